/* A formula in q, continued from the real line to a complex disc, as a Taylor model.
 *
 * A formula may be singular at an anchor, the centre of its disc: abs(u) and its powers where u is
 * 0, and whatever has only a limit at q = 0, as sin(q)/q. There each part of the formula is kept as
 * y^order times a model, and it is the side y > 0 that is continued. With fractional orders the
 * result is analytic in a root of y, for which all the bounds of number/disc.h hold as well. */
#ifndef PEND_ANALYSIS_CONTINUATION_H
#define PEND_ANALYSIS_CONTINUATION_H

#include "formula/formula.h"
#include "number/disc.h"

typedef struct Continuation Continuation;

/* `regular` is false where the formula may be singular at 0. */
Continuation *continuation_new(Formula *formula, bool regular);
/* Accepts NULL. */
void continuation_free(Continuation *c);

typedef struct {
    const Real *centre, *radius; /* q = centre + radius y; the radius is exact, of either sign */
    bool at_origin;              /* an anchor at 0 */
    const Formula *vanishing;    /* or at a zero of this part of the formula; or NULL */
    mpfr_prec_t precision;
} Region;

/* Initializes `out`, whatever the answer. Returns d where the formula is shown to be analytic in
 * y^(1/d), which is 1 without an anchor, and otherwise 0. */
long continuation_model(Disc *out, Continuation *c, const Region *region);

#endif
