/* Real numbers as balls: the true value lies within `radius` of `mid`.
 * As in MPFR, a result takes the precision of its output, which may be an input. */
#ifndef PEND_NUMBER_REAL_H
#define PEND_NUMBER_REAL_H

#include "base/text.h"
#include "number/elementary.h"

#include <mpfr.h>
#include <stdbool.h>

typedef struct {
    mpfr_t mid, radius;
} Real;

/* The working precision for results of `digits` digits, with guard bits for what follows. */
mpfr_prec_t real_precision_for(long digits);

/* Starts as exactly 0. */
void real_init(Real *x, mpfr_prec_t precision);
void real_clear(Real *x);
mpfr_prec_t real_precision(const Real *x);

void real_set(Real *out, const Real *x);
/* The same, with the precision of x. */
void real_copy(Real *out, const Real *x);
void real_set_si(Real *out, long x);
void real_set_rational(Real *out, mpq_srcptr x);
/* From an approximation with a relative error of at most 2^-good_bits. */
void real_set_approximation(Real *out, mpfr_srcptr x, mpfr_prec_t good_bits);
void real_set_pi(Real *out);
/* Widens the ball by |error|. */
void real_add_error(Real *x, mpfr_srcptr error);
/* Widens it by the last place of its midpoint, if MPFR reported a rounding. */
void real_add_rounding(Real *x, int inexact);

/* -1 or 1 where the sign is certain, and 0 where the ball holds 0. */
int real_sign(const Real *x);
/* Whether it is exactly 0. */
static inline bool real_is_zero(const Real *x)
{
    return mpfr_zero_p(x->mid) && mpfr_zero_p(x->radius);
}
/* Whether neither midpoint nor radius has overflowed. */
bool real_is_finite(const Real *x);
Status real_check_finite(const Real *x);
/* The count of significant decimal digits that the radius leaves; LONG_MAX where it is 0. */
long real_good_digits(const Real *x);

void real_neg(Real *out, const Real *x);
void real_add(Real *out, const Real *a, const Real *b);
void real_sub(Real *out, const Real *a, const Real *b);
void real_mul(Real *out, const Real *a, const Real *b);
/* x top/bottom, for bottom > 0. */
void real_scale(Real *out, const Real *x, long top, long bottom);

/* These fail outside their domain, and with FAILURE_PRECISION on a ball astride a pole.
 * A ball astride the end of the domain of sqrt, asin, acos or acosh is cut there. */
Status real_div(Real *out, const Real *a, const Real *b);
Status real_pow_si(Real *out, const Real *x, long exponent);
Status real_pow(Real *out, const Real *x, const Real *exponent);
Status real_apply(Real *out, Elementary fn, const Real *x);
/* Whether real_apply would cut the ball. */
bool real_is_at_edge(Elementary fn, const Real *x);

/* Carries the radii of inputs through a smooth function of exact arguments, to first order: it
 * runs `function` at the midpoints, and once more for each inexact input, moved by its radius.
 * The argument i is exact[i], or inexact[i] where that is NULL. A ball astride the end of the
 * function's domain gives FAILURE_PRECISION, if its midpoint is outside. */
typedef Status RealFunction(Real *out, mpq_srcptr arguments, void *context);
Status real_propagate(Real *out, RealFunction *function, void *context, const mpq_srcptr *exact,
                      const Real *const *inexact, size_t count);

#endif
