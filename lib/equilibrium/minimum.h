/* Declaring a well: finding the minimum of a formula, or saying why a point is none. */
#ifndef PEND_EQUILIBRIUM_MINIMUM_H
#define PEND_EQUILIBRIUM_MINIMUM_H

#include "oscillator/potential.h"

/* How the minimum that was taken stands among the others. */
typedef enum {
    RANK_GIVEN,      /* there was no search: it is at 0, or where it was said to be */
    RANK_ONLY,       /* there is no other */
    RANK_ONLY_FOUND, /* no other was found */
    RANK_BEST,       /* the lowest, or the nearest */
    RANK_TIED,       /* `other` cannot be told from it in depth, and none is lower */
    RANK_PERIODIC,   /* V is periodic */
    RANK_TILTED,     /* V' is but V is not, so it is the nearest to 0 */
    RANK_SYMBOLIC,   /* its slope is 0 for all values of the symbols */
} Rank;

/* Start from {0}. Places are for showing, and may be rounded. */
typedef struct {
    Rank rank;
    bool proved_best; /* or else it is only the best of those that were found */
    long count;       /* of all the minima, or 0 where that is not known */
    bool has_other;
    bool other_is_lower;
    Poly other;  /* the place of the lowest of the rest */
    long digits; /* that tell the places apart */
    /* After a failure with symbols, `other` may be a minimum that is not known to be the lowest. Or
     * there is one at q = r if `symbol` has the value `tuning`, in which it stands for r. */
    bool needs_place;
    Formula *tuning;
    Variable symbol;
} Finding;

void finding_clear(Finding *finding);

/* The potential of a formula in q. Its minimum is at `at`; or else it is the one nearest to `near`;
 * or with NULL for both it is the one at 0, or failing that the lowest. The place is exact where
 * that can be proved, and otherwise a constant with a lineage.
 *
 * It empties the record of assumptions (algebra/retry.h) if it has to search. */
Status minimum_declare(Potential **out, Finding *finding, Formula *formula, const Poly *at,
                       const Poly *near);

/* V or H at the equilibrium, as a new reference. */
Status minimum_value(Formula **out, Potential *v);
/* The same for the curvature, also in a well without a series. NULL at a kink, where there is none,
 * and for several modes. */
Status minimum_curvature(Formula **out, const Potential *v);

#endif
