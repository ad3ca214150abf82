/* Powers and elementary functions of balls. */
#include "number/real.h"

#include "number/integers.h"
#include "number/number.h"

#include <math.h>
#include <stdlib.h>

typedef int MpfrFunction(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/* For a function that is monotonic from `least` to `most`: the ball around its values at the two
 * ends of x, cut to that domain. */
static void apply_monotonic(Real *out, MpfrFunction *function, const Real *x, double least,
                            double most)
{
    if (mpfr_zero_p(x->radius)) {
        mpfr_set_zero(out->radius, 1);
        real_add_rounding(out, function(out->mid, x->mid, MPFR_RNDN));
        return;
    }
    const mpfr_prec_t inner = real_precision(x), outer = real_precision(out);
    mpfr_t low, high;
    mpfr_inits2((inner > outer ? inner : outer) + 8, low, high, (mpfr_ptr)NULL);
    mpfr_sub(low, x->mid, x->radius, MPFR_RNDD);
    mpfr_add(high, x->mid, x->radius, MPFR_RNDU);
    if (mpfr_cmp_d(low, least) < 0)
        mpfr_set_d(low, least, MPFR_RNDN);
    if (mpfr_cmp_d(high, most) > 0)
        mpfr_set_d(high, most, MPFR_RNDN);
    function(low, low, MPFR_RNDN);
    function(high, high, MPFR_RNDN);
    mpfr_sub(out->radius, high, low, MPFR_RNDA);
    mpfr_abs(out->radius, out->radius, MPFR_RNDU);
    mpfr_mul_d(out->radius, out->radius, 0.51, MPFR_RNDU);
    mpfr_add(out->mid, low, high, MPFR_RNDN);
    mpfr_div_2ui(out->mid, out->mid, 1, MPFR_RNDN);
    real_add_rounding(out, 1);
    mpfr_clears(low, high, (mpfr_ptr)NULL);
}

/* For a function whose slope is at most 1. */
static void apply_gentle(Real *out, MpfrFunction *function, const Real *x)
{
    mpfr_set(out->radius, x->radius, MPFR_RNDU);
    real_add_rounding(out, function(out->mid, x->mid, MPFR_RNDN));
}

static int absolute(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_abs(out, x, rounding);
}

static Status apply_circular(Real *out, Elementary fn, const Real *x)
{
    enum { MOST_EXPONENT = 1 << 20 }; /* reducing the angle takes that many bits of pi */
    if (!mpfr_zero_p(x->mid) && mpfr_get_exp(x->mid) > MOST_EXPONENT)
        return fail_as(FAILURE_LIMIT, "the angle is too large for %s", elementary_name(fn));
    if (fn != FN_TAN) {
        apply_gentle(out, fn == FN_SIN ? mpfr_sin : mpfr_cos, x);
        return OK;
    }
    Real cosine;
    real_init(&cosine, real_precision(out));
    apply_gentle(&cosine, mpfr_cos, x);
    apply_gentle(out, mpfr_sin, x);
    Status status = status_prefix(real_div(out, out, &cosine), "tan has a pole here: ");
    real_clear(&cosine);
    return status;
}

/* The sign of |x| - 1, or 0 where the ball leaves it open. */
static int side_of_one(const Real *x)
{
    Real excess;
    real_init(&excess, real_precision(x));
    apply_gentle(&excess, absolute, x);
    real_add_rounding(&excess, mpfr_sub_ui(excess.mid, excess.mid, 1, MPFR_RNDN));
    const int side = real_sign(&excess);
    real_clear(&excess);
    return side;
}

bool real_is_at_edge(Elementary fn, const Real *x)
{
    if (mpfr_zero_p(x->radius))
        return false;
    if (fn == FN_SQRT)
        return real_sign(x) == 0;
    return (fn == FN_ASIN || fn == FN_ACOS || (fn == FN_ACOSH && real_sign(x) >= 0)) &&
           !side_of_one(x);
}

static Status check_domain(Elementary fn, const Real *x)
{
    const int sign = real_sign(x);
    if ((fn == FN_SQRT || fn == FN_LOG) && sign < 0)
        return fail("%s of a negative number is not real", elementary_name(fn));
    if (fn == FN_LOG && sign == 0)
        return mpfr_zero_p(x->radius)
                   ? fail("log of zero is infinite")
                   : fail_as(FAILURE_PRECISION, "log of a number that cannot be told from zero");
    if ((fn == FN_ASIN || fn == FN_ACOS || fn == FN_ATANH) && side_of_one(x) > 0)
        return fail("%s of a number outside -1 to 1 is not real", elementary_name(fn));
    if (fn == FN_ACOSH && (sign < 0 || side_of_one(x) < 0))
        return fail("acosh of a number below 1 is not real");
    if (fn == FN_ATANH && !side_of_one(x))
        return mpfr_zero_p(x->radius)
                   ? fail("atanh of 1 or -1 is infinite")
                   : fail_as(FAILURE_PRECISION,
                             "atanh of a number that cannot be told from 1 or -1");
    return function_is_special(fn) ? fail("%s cannot be used here", elementary_name(fn)) : OK;
}

Status real_apply(Real *out, Elementary fn, const Real *x)
{
    static MpfrFunction *const monotonic[FN_COUNT] = {
        [FN_SQRT] = mpfr_sqrt,   [FN_EXP] = mpfr_exp,    [FN_LOG] = mpfr_log,
        [FN_ASIN] = mpfr_asin,   [FN_ACOS] = mpfr_acos,  [FN_ATAN] = mpfr_atan,
        [FN_SINH] = mpfr_sinh,   [FN_TANH] = mpfr_tanh,  [FN_ASINH] = mpfr_asinh,
        [FN_ACOSH] = mpfr_acosh, [FN_ATANH] = mpfr_atanh};
    TRY(real_check_finite(x));
    TRY(check_domain(fn, x));
    if (fn == FN_SIN || fn == FN_COS || fn == FN_TAN)
        return apply_circular(out, fn, x);
    if (fn == FN_ABS || fn == FN_COSH) {
        apply_gentle(out, absolute, x);
        if (fn == FN_COSH)
            apply_monotonic(out, mpfr_cosh, out, 0, INFINITY);
    } else {
        const double most = fn == FN_ASIN || fn == FN_ACOS ? 1 : INFINITY;
        apply_monotonic(out, monotonic[fn], x,
                        fn == FN_SQRT    ? 0
                        : fn == FN_ACOSH ? 1
                                         : -most,
                        most);
    }
    return real_check_finite(out);
}

Status real_pow_si(Real *out, const Real *x, long exponent)
{
    Real base;
    real_init(&base, real_precision(out));
    real_set(&base, x);
    real_set_si(out, 1);
    Status status = exponent < 0 ? real_div(&base, out, &base) : OK;
    for (unsigned long left = (unsigned long)labs(exponent); left; left /= 2) {
        if (left % 2)
            real_mul(out, out, &base);
        if (left > 1)
            real_mul(&base, &base, &base);
    }
    real_clear(&base);
    return status ? status : real_check_finite(out);
}

/* As exp(exponent log(x)). */
static Status raise_positive(Real *out, const Real *x, const Real *exponent)
{
    Real logarithm;
    real_init(&logarithm, real_precision(out) + 32);
    Status status = real_apply(&logarithm, FN_LOG, x);
    real_mul(&logarithm, &logarithm, exponent);
    if (!status)
        status = real_apply(out, FN_EXP, &logarithm);
    real_clear(&logarithm);
    return status;
}

/* A long integer needs more bits to show that it is one. */
static Status raise_negative(Real *out, const Real *x, const Real *exponent)
{
    if (mpfr_cmp_d(exponent->radius, 0.5) >= 0)
        return fail_as(FAILURE_PRECISION,
                       "the exponent of a negative number cannot be told from an integer");
    if (!mpfr_zero_p(exponent->radius) || !mpfr_integer_p(exponent->mid))
        return fail("a negative number to a power is not real, unless that is an exact integer");
    const bool odd = mpfr_min_prec(exponent->mid) == mpfr_get_exp(exponent->mid);
    Real size;
    real_init(&size, real_precision(x));
    real_neg(&size, x);
    Status status = raise_positive(out, &size, exponent);
    if (odd)
        real_neg(out, out);
    real_clear(&size);
    return status;
}

Status real_pow(Real *out, const Real *x, const Real *exponent)
{
    if (mpfr_zero_p(exponent->radius) && mpfr_integer_p(exponent->mid) &&
        mpfr_cmpabs_ui(exponent->mid, 1UL << 62) < 0)
        return real_pow_si(out, x, mpfr_get_si(exponent->mid, MPFR_RNDN));
    TRY(real_check_finite(x));
    if (real_sign(x))
        return (real_sign(x) > 0 ? raise_positive : raise_negative)(out, x, exponent);
    if (!real_is_zero(x))
        return fail_as(FAILURE_PRECISION, "the base of a power cannot be told from zero");
    const int sign = real_sign(exponent);
    if (sign == 0)
        return fail_as(FAILURE_PRECISION, "0 to a power that cannot be told from zero");
    real_set_si(out, 0);
    return sign > 0 ? OK : fail("division by zero: 0 to a negative power");
}

static Status to_rational(mpq_ptr out, mpfr_srcptr x)
{
    if (!mpfr_zero_p(x))
        TRY(number_check_bits(fabs((double)mpfr_get_exp(x))));
    mpfr_get_q(out, x);
    return OK;
}

/* Widens `out` by twice the change as `argument` moves by `radius`: up, or down where up leaves
 * the function's domain. */
static Status add_sensitivity(Real *out, RealFunction *function, void *context, mpq_ptr arguments,
                              mpq_ptr argument, mpfr_srcptr radius)
{
    mpq_t centre, step;
    mpq_inits(centre, step, NULL);
    mpq_set(centre, argument);
    Real moved;
    real_init(&moved, real_precision(out));
    Status status = to_rational(step, radius);
    if (!status) {
        mpq_add(argument, centre, step);
        status = function(&moved, arguments, context);
    }
    if (status && status->kind == FAILURE_ERROR) {
        status_free(status);
        mpq_sub(argument, centre, step);
        status = function(&moved, arguments, context);
    }
    mpfr_sub(moved.mid, moved.mid, out->mid, MPFR_RNDA);
    mpfr_mul_2ui(moved.mid, moved.mid, 1, MPFR_RNDA);
    real_add_error(out, moved.mid);
    mpq_set(argument, centre);
    real_clear(&moved);
    mpq_clears(centre, step, NULL);
    return status;
}

/* Whether the function, which fails at the midpoints, has a value at either end of this one. */
static bool is_astride(RealFunction *function, void *context, mpq_ptr arguments, mpq_ptr argument,
                       const Real *x, Real *scratch)
{
    mpq_t centre, step;
    mpq_inits(centre, step, NULL);
    mpq_set(centre, argument);
    Status status = to_rational(step, x->radius);
    bool found = false;
    for (int side = 0; side < 2 && !status && !found; side++) {
        (side ? mpq_add : mpq_sub)(argument, centre, step);
        Status there = function(scratch, arguments, context);
        found = !there || there->kind == FAILURE_PRECISION;
        status_free(there);
    }
    status_free(status);
    mpq_set(argument, centre);
    mpq_clears(centre, step, NULL);
    return found;
}

Status real_propagate(Real *out, RealFunction *function, void *context, const mpq_srcptr *exact,
                      const Real *const *inexact, size_t count)
{
    mpq_ptr arguments = rationals_new(count);
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        if (exact[i])
            mpq_set(arguments + i, exact[i]);
        else if (mpfr_cmp_d(inexact[i]->radius, 1e-3) > 0) /* first order would not bound it */
            status = fail_as(FAILURE_PRECISION, "an argument is too uncertain");
        else
            status = to_rational(arguments + i, inexact[i]->mid);
    }
    if (!status)
        status = function(out, arguments, context);
    for (size_t i = 0; i < count && status && status->kind == FAILURE_ERROR; i++)
        if (!exact[i] && !mpfr_zero_p(inexact[i]->radius) &&
            is_astride(function, context, arguments, arguments + i, inexact[i], out)) {
            status->kind = FAILURE_PRECISION;
            status_prefix(status, "the argument cannot be told from the end of its domain: ");
        }
    for (size_t i = 0; i < count && !status; i++)
        if (!exact[i] && !mpfr_zero_p(inexact[i]->radius))
            status = add_sensitivity(out, function, context, arguments, arguments + i,
                                     inexact[i]->radius);
    rationals_free(arguments, count);
    return status;
}
