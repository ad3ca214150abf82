/* The states that matter to one level of a Ladder, and the orders at which they do.
 *
 * The level's state is the sum of c(l, m) lambda^l z^(k + m), with c(l, 0) = 0 for l > 0. Then
 *     (omega . m) c(l, m) = sum over j of e(j) c(l - j, m) - (the terms of order j on c(l - j))(m),
 * which for m = 0 gives the coefficient e(l) of the level. A state is kept from the first order at
 * which the terms reach it, to the last from which they can lead back to the level or to a partner:
 * a state of the same energy.
 *
 * At a partner the right side must be 0, or else the resonance ties the two levels. To find c
 * there, each omega is moved by a small `detuning`, and every quantity is a jet: a short series in
 * that change. Each division at a partner takes one term off the jets. With one mode there is no
 * partner, and the jets' variable is the size of an observable, which so has its mean for the slope
 * of e. */
#ifndef PEND_QUANTUM_LATTICE_H
#define PEND_QUANTUM_LATTICE_H

#include "quantum/ladder.h"

/* The real or the imaginary part of the c of one m. Site 0 is the level. */
typedef struct {
    int32_t shift[LIMIT_MODES];
    bool imaginary, partner;
    int32_t first, last; /* its orders, which go in steps of 2 */
    size_t cell;         /* the number of the first among all the sites' orders */
    size_t leaving;      /* where its links start in Lattice.links */
    size_t arriving;     /* and in Lattice.arrivals */
} Site;

typedef struct {
    uint32_t jump;
    uint32_t arrival; /* its place among the arrivals */
} Link;

/* From the order `ready` on, it brings the cells from `cell` on. */
typedef struct {
    size_t cell;
    int32_t ready;
    bool slope;
} Arrival;

typedef struct {
    const Ladder *h;
    const long *level;
    long top;    /* the last order */
    Site *sites; /* and one more, where the lists end */
    Link *links; /* by source, and then by jump */
    Arrival *arrivals;
    size_t site_count, link_count, cell_count;
    long *jets; /* how many terms c needs at each order; the right side needs jets[l - 1] */
    long detuning[LIMIT_MODES];
} Lattice;

/* It borrows `h` and the level. Clear it even after a failure. */
Status lattice_init(Lattice *out, const Ladder *h, const long *level, long top);
void lattice_clear(Lattice *lattice);

static inline bool site_has_order(const Site *site, long l)
{
    return site->first <= l && l <= site->last && (l - site->first) % 2 == 0;
}

static inline size_t site_cell(const Site *site, long l)
{
    return site->cell + (size_t)(l - site->first) / 2;
}

static inline size_t arrival_cell(const Arrival *arrival, long l)
{
    return arrival->cell + (size_t)(l - arrival->ready) / 2;
}

/* How much the detuning moves a site's energy against the level's; never 0 for a partner. */
long lattice_detuning(const Lattice *lattice, const Site *site);

/* The greatest a + b in a mode, among the terms that leave a site. */
long lattice_degree(const Lattice *lattice, const Site *site);

#endif
