/* Balls and their four operations. Radii have 32 bits and are rounded up. */
#include "number/real.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { RADIUS_BITS = 32, GUARD_BITS = 96 };

mpfr_prec_t real_precision_for(long digits)
{
    return (mpfr_prec_t)ceil((double)digits * log2(10)) + GUARD_BITS;
}

void real_init(Real *x, mpfr_prec_t precision)
{
    mpfr_init2(x->mid, precision);
    mpfr_init2(x->radius, RADIUS_BITS);
    mpfr_set_zero(x->mid, 1);
    mpfr_set_zero(x->radius, 1);
}

void real_clear(Real *x)
{
    mpfr_clear(x->mid);
    mpfr_clear(x->radius);
}

mpfr_prec_t real_precision(const Real *x)
{
    return mpfr_get_prec(x->mid);
}

void real_add_error(Real *x, mpfr_srcptr error)
{
    if (mpfr_sgn(error) < 0)
        mpfr_sub(x->radius, x->radius, error, MPFR_RNDU);
    else
        mpfr_add(x->radius, x->radius, error, MPFR_RNDU);
}

/* Widens by |mid| 2^-bits, or by the least positive number after an underflow. */
static void add_relative_error(Real *x, mpfr_prec_t bits)
{
    MPFR_DECL_INIT(error, RADIUS_BITS);
    mpfr_mul_2si(error, x->mid, -bits, MPFR_RNDA);
    if (mpfr_zero_p(error))
        mpfr_nextabove(error);
    real_add_error(x, error);
}

void real_add_rounding(Real *x, int inexact)
{
    if (inexact)
        add_relative_error(x, real_precision(x) - 1);
}

void real_set(Real *out, const Real *x)
{
    mpfr_set(out->radius, x->radius, MPFR_RNDU);
    real_add_rounding(out, mpfr_set(out->mid, x->mid, MPFR_RNDN));
}

void real_copy(Real *out, const Real *x)
{
    mpfr_set_prec(out->mid, real_precision(x));
    real_set(out, x);
}

void real_set_si(Real *out, long x)
{
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_set_si(out->mid, x, MPFR_RNDN));
}

void real_set_rational(Real *out, mpq_srcptr x)
{
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_set_q(out->mid, x, MPFR_RNDN));
}

void real_set_approximation(Real *out, mpfr_srcptr x, mpfr_prec_t good_bits)
{
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_set(out->mid, x, MPFR_RNDN));
    if (!mpfr_zero_p(out->mid))
        add_relative_error(out, good_bits);
}

void real_set_pi(Real *out)
{
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_const_pi(out->mid, MPFR_RNDN));
}

int real_sign(const Real *x)
{
    if (mpfr_cmpabs(x->mid, x->radius) <= 0)
        return 0;
    return mpfr_sgn(x->mid) < 0 ? -1 : 1;
}

bool real_is_finite(const Real *x)
{
    return mpfr_number_p(x->mid) && mpfr_number_p(x->radius);
}

long real_good_digits(const Real *x)
{
    if (mpfr_zero_p(x->radius))
        return LONG_MAX;
    if (!real_is_finite(x) || real_sign(x) == 0)
        return 0;
    /* The radius must be at most half a unit in the last of these digits. */
    MPFR_DECL_INIT(lead, 64);
    MPFR_DECL_INIT(unit, 64);
    mpfr_abs(lead, x->mid, MPFR_RNDZ);
    mpfr_log10(lead, lead, MPFR_RNDD);
    mpfr_mul_2ui(unit, x->radius, 1, MPFR_RNDU);
    mpfr_log10(unit, unit, MPFR_RNDU);
    const long digits = mpfr_get_si(lead, MPFR_RNDD) - mpfr_get_si(unit, MPFR_RNDU) + 1;
    return digits > 0 ? digits : 0;
}

void real_neg(Real *out, const Real *x)
{
    real_set(out, x);
    mpfr_neg(out->mid, out->mid, MPFR_RNDN);
}

void real_add(Real *out, const Real *a, const Real *b)
{
    mpfr_add(out->radius, a->radius, b->radius, MPFR_RNDU);
    real_add_rounding(out, mpfr_add(out->mid, a->mid, b->mid, MPFR_RNDN));
}

void real_sub(Real *out, const Real *a, const Real *b)
{
    mpfr_add(out->radius, a->radius, b->radius, MPFR_RNDU);
    real_add_rounding(out, mpfr_sub(out->mid, a->mid, b->mid, MPFR_RNDN));
}

/* |a| radius(b) + |b| radius(a) */
static void cross_error(mpfr_ptr out, const Real *a, const Real *b)
{
    MPFR_DECL_INIT(other, RADIUS_BITS);
    mpfr_abs(out, a->mid, MPFR_RNDU);
    mpfr_mul(out, out, b->radius, MPFR_RNDU);
    mpfr_abs(other, b->mid, MPFR_RNDU);
    mpfr_fma(out, other, a->radius, out, MPFR_RNDU);
}

void real_mul(Real *out, const Real *a, const Real *b)
{
    MPFR_DECL_INIT(error, RADIUS_BITS);
    cross_error(error, a, b);
    mpfr_fma(out->radius, a->radius, b->radius, error, MPFR_RNDU);
    real_add_rounding(out, mpfr_mul(out->mid, a->mid, b->mid, MPFR_RNDN));
}

void real_scale(Real *out, const Real *x, long top, long bottom)
{
    mpfr_mul_ui(out->radius, x->radius, (unsigned long)labs(top), MPFR_RNDU);
    real_add_rounding(out, mpfr_mul_si(out->mid, x->mid, top, MPFR_RNDN));
    if (bottom == 1)
        return;
    mpfr_div_ui(out->radius, out->radius, (unsigned long)bottom, MPFR_RNDU);
    real_add_rounding(out, mpfr_div_si(out->mid, out->mid, bottom, MPFR_RNDN));
}

Status real_div(Real *out, const Real *a, const Real *b)
{
    if (real_is_zero(b))
        return fail("division by zero");
    if (real_sign(b) == 0)
        return fail_as(FAILURE_PRECISION, "division by a number that cannot be told from zero");
    /* The error is at most cross_error/(|b| (|b| - radius(b))). */
    MPFR_DECL_INIT(error, RADIUS_BITS);
    MPFR_DECL_INIT(size, RADIUS_BITS);
    cross_error(error, a, b);
    mpfr_abs(size, b->mid, MPFR_RNDD);
    mpfr_div(error, error, size, MPFR_RNDU);
    if (real_sign(b) < 0)
        mpfr_add(size, b->mid, b->radius, MPFR_RNDZ);
    else
        mpfr_sub(size, b->mid, b->radius, MPFR_RNDZ);
    mpfr_abs(size, size, MPFR_RNDD);
    mpfr_div(out->radius, error, size, MPFR_RNDU);
    real_add_rounding(out, mpfr_div(out->mid, a->mid, b->mid, MPFR_RNDN));
    return real_check_finite(out);
}

Status real_check_finite(const Real *x)
{
    return real_is_finite(x) ? OK : fail_as(FAILURE_LIMIT, "the result is too large to hold");
}
