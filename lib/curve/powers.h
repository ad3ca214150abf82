/* The table of powers T(n, m) = [x^n] G^m, 1 <= m <= n, for a series G with rational coefficients
 * and no constant term. doc/methods/classical.md explains the methods.
 *
 * The marked table is [x^n] K G^(m-1), where K is G with its coefficient j times power_mark. */
#ifndef PEND_CURVE_POWERS_H
#define PEND_CURVE_POWERS_H

#include "curve/power_bounds.h"
#include "number/factored.h"

typedef struct {
    mpq_srcptr g; /* g[0] = 0 to g[top], borrowed until powers_close */
    long top;
    bool even; /* x stands for q^2/2, not for q */
    bool marked;
} PowersJob;

/* d (d + 2), where d is the power of q that goes with x^j. */
static inline long power_mark(long j, bool even)
{
    return even ? 4 * j * (j + 1) : j * (j + 2);
}

/* The working storage for one row at a time. Start from {0}. */
typedef struct {
    long n;
    Factored *entries; /* by m */
    size_t capacity;
} PowersRow;

typedef struct Powers Powers;

typedef struct {
    /* The memory that `open` and `claim` need, and the share of one row in flight. */
    double (*shared_bytes)(const Powers *powers);
    double (*row_bytes)(const Powers *powers);
    void (*open)(Powers *powers);
    /* For a method whose rows need those before them: one moves on to row `known`, and the other
     * copies that row out. */
    void (*advance)(Powers *powers);
    void (*claim)(const Powers *powers, PowersRow *row);
    void (*fill)(const Powers *powers, PowersRow *row);
    void (*close)(Powers *powers);
} PowersMethod;

/* The dense and sparse methods take any G. The recurrence needs powers_are_geometric. */
extern const PowersMethod powers_sparse, powers_recurrence, powers_dense;

/* Whether G comes from epsilon_n = ratio^n with ratio != 0. */
bool powers_are_geometric(const PowersJob *job);
const PowersMethod *powers_choose(const PowersJob *job);

struct Powers {
    PowersJob job;
    PowerBounds bounds; /* its base holds every prime up to 4 top + 4 */
    const PowersMethod *method;
    void *state; /* the method's */
    long known;
};

/* Works out the bounds, which is quick, so that the caller can weigh the job before powers_start.
 * Close it even after a failure. */
Status powers_open(Powers *powers, PowersJob job, const PowersMethod *method);
/* Does the work that comes before row `first`, and reports its progress. */
Status powers_start(Powers *powers, long first);
void powers_close(Powers *powers);

/* A row takes two steps. Claims go one at a time, by rising n; rows may be skipped.
 * Any number of threads may fill their own rows. */
void powers_claim(Powers *powers, PowersRow *row, long n);
void powers_fill(const Powers *powers, PowersRow *row);
void powers_row_clear(PowersRow *row);

/* Cancels what the bounds show an entry to have in excess, which factored_reduce would have to
 * search for. */
void powers_tighten(const Powers *powers, PowersRow *row);

#endif
