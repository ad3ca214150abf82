/* When a result with decimal coefficients is worked out again, and at what precision. */
#ifndef PEND_ALGEBRA_SHARPENING_H
#define PEND_ALGEBRA_SHARPENING_H

#include "algebra/rounding.h"

/* Start from {0}. */
typedef struct {
    Shortfall now, before;
    bool repeated;
} Sharpening;

/* Takes in a part of this round's result. Each decimal is to have the digits that are shown, and
 * some to spare for a script's own arithmetic. */
void sharpening_add(Sharpening *s, const Poly *p);

/* Ends a round that ran at that precision. Gives the next one, or 0 where no more is needed or
 * would help. `s->before` is then what that round lacked.
 *
 * A coefficient may be 0 in truth. So the precision is doubled for those without a sign only where
 * `may_double`, as long as that helps, and once more. */
mpfr_prec_t sharpening_next(Sharpening *s, mpfr_prec_t precision, bool may_double);

#endif
