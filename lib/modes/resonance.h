/* Whole combinations of the frequencies, and those among them that vanish. */
#ifndef PEND_MODES_RESONANCE_H
#define PEND_MODES_RESONANCE_H

#include "modes/linear.h"

#include <stdlib.h>

typedef struct {
    int16_t k[LIMIT_MODES]; /* 0 past the last mode */
} Combination;

/* The sum of the sizes of its entries. */
static inline long combination_order(const Combination *c)
{
    int order = 0;
    for (int i = 0; i < LIMIT_MODES; i++)
        order += abs(c->k[i]);
    return order;
}

/* The sign of its first entry that is not 0. */
int combination_sign(const Combination *c);
/* Divides by the common factor, and makes that sign positive. */
void combination_reduce(Combination *c);
/* The sum of k_i omega_i. */
void combination_frequency(Poly *out, const Combination *c, const Modes *modes);
/* Whether that is a number below a twentieth of each frequency in it. */
bool combination_is_small(const Combination *c, const Modes *modes);
/* As "omega_1 - 2*omega_2"; and as "[1, -2]". */
void combination_write(Text *out, const Combination *c);
void combination_write_list(Text *out, const Combination *c, int modes);

/* The highest order, up to that one, of a combination whose frequency is 0 and that has no k_i
 * below -depths[i]; or 0. It reads only the frequencies of the modes. */
long resonance_longest(const Modes *modes, const long *depths, long order);

/* A space of combinations. */
typedef struct {
    int modes, rank;
    Combination basis[LIMIT_MODES];
    long conditions[LIMIT_MODES][LIMIT_MODES]; /* modes - rank rows, which vanish just on it */
    long largest[LIMIT_MODES];                 /* the size of an entry in each */
} Resonances;

/* The span of the combinations up to that order whose frequency is 0, by rising order, and of
 * those to keep. A decimal that cannot be told from 0 counts as 0. */
Status resonances_find(Resonances *out, const Modes *modes, long order, const Combination *keep,
                       size_t keep_count);
/* True if a combination of order `reach` or less leads from `c` into the space; it may be true
 * otherwise too. For the reach 0, it says exactly whether `c` lies there. */
bool resonances_reach(const Resonances *r, const Combination *c, long reach);

#endif
