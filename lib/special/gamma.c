/* The gamma function, and the derivatives of its logarithm. */
#include "special/families.h"

#include "base/budget.h"
#include "number/ball.h"
#include "number/integers.h"

#include <math.h>

void distance_to_poles(mpfr_ptr out, const Real *x)
{
    Real gap;
    real_init(&gap, real_precision(x));
    if (mpfr_sgn(x->mid) < 0)
        mpfr_round(gap.mid, x->mid);
    real_sub(&gap, x, &gap);
    ball_sizes(out, NULL, &gap);
    real_clear(&gap);
}

static Status check_poles(const Real *x, const char *name)
{
    MPFR_DECL_INIT(distance, 32);
    distance_to_poles(distance, x);
    if (!mpfr_zero_p(distance))
        return OK;
    return mpfr_zero_p(x->radius)
               ? fail("%s is infinite at 0 and at the negative integers", name)
               : fail_as(FAILURE_PRECISION, "the argument cannot be told from a pole of %s", name);
}

/* With x = top/bottom, the sum over k of n^k/(x (x + 1) ... (x + k)). */
typedef struct {
    const Real *top, *bottom;
    long n, factor_bits;
    mpfr_prec_t precision;
} LowerSum;

enum { ABOVE, BELOW, TOTAL, PART_COUNT };

/* By binary splitting: above/below is the product of n/(x + k) over the range, and total/below the
 * sum of its partial products. For a small fraction x, a short range has short exact numbers. */
static Real *split(const LowerSum *sum, long first, long end)
{
    const double bits = (double)(end - first) * (double)sum->factor_bits + 64;
    Real *out = balls_new(PART_COUNT, (mpfr_prec_t)fmin(bits, (double)sum->precision));
    if (end - first == 1 || budget_stopped()) {
        real_scale(out + ABOVE, sum->bottom, sum->n, 1);
        real_scale(out + BELOW, sum->bottom, first, 1);
        real_add(out + BELOW, out + BELOW, sum->top);
        real_set(out + TOTAL, out + ABOVE);
        return out;
    }
    Real *left = split(sum, first, (first + end) / 2), *right = split(sum, (first + end) / 2, end);
    real_mul(out + TOTAL, left + TOTAL, right + BELOW);
    real_mul(out + ABOVE, left + ABOVE, right + TOTAL);
    real_add(out + TOTAL, out + TOTAL, out + ABOVE);
    real_mul(out + ABOVE, left + ABOVE, right + ABOVE);
    real_mul(out + BELOW, left + BELOW, right + BELOW);
    balls_free(left, PART_COUNT);
    balls_free(right, PART_COUNT);
    return out;
}

/* Multiplies by n^(x - 1) e^-n. */
static Status scale_sum(Real *out, const LowerSum *sum)
{
    Real *n = balls_new(3, sum->precision), *power = n + 1, *exponent = n + 2;
    real_set_si(n, sum->n);
    real_sub(exponent, sum->top, sum->bottom);
    Status status = real_div(exponent, exponent, sum->bottom);
    if (!status)
        status = real_apply(power, FN_LOG, n);
    real_mul(power, power, exponent);
    real_sub(power, power, n);
    if (!status)
        status = real_apply(power, FN_EXP, power);
    real_mul(out, out, power);
    balls_free(n, 3);
    return status;
}

/* Gamma is n^(x - 1) e^-n times total/below, plus the integral from n on, which is less than twice
 * that factor for n >= 2 |x|. The terms left out at least halve. */
static Status by_lower_sum(Real *out, const Real *x, mpq_srcptr exact)
{
    const mpfr_prec_t precision = real_precision(out) + 48;
    const double size = fabs(ball_to_double(x));
    const long n = lround(0.7 * (double)precision + (size + 1) * log((double)precision));
    Real top, bottom;
    real_init(&top, exact ? rational_bits(exact) : real_precision(x));
    real_init(&bottom, exact ? rational_bits(exact) : MPFR_PREC_MIN);
    if (exact) {
        mpfr_set_z(top.mid, mpq_numref(exact), MPFR_RNDN);
        mpfr_set_z(bottom.mid, mpq_denref(exact), MPFR_RNDN);
    } else {
        ball_set_mpfr(&top, x->mid);
        real_set_si(&bottom, 1);
    }
    const LowerSum sum = {&top, &bottom, n, real_precision(&top) + 32, precision};
    Real *parts = split(&sum, 0, lround(2.72 * (double)n + 2 * size));
    ball_widen(parts + TOTAL, parts + ABOVE);
    Status status = budget_stopped() ? budget_check() : real_div(out, parts + TOTAL, parts + BELOW);
    real_set_si(parts + ABOVE, 2);
    ball_widen(out, parts + ABOVE);
    if (!status)
        status = scale_sum(out, &sum);
    balls_free(parts, PART_COUNT);
    real_clear(&top);
    real_clear(&bottom);
    return status;
}

/* At the distance d from a pole, the slope of log |gamma| is below log(|x| + 2) + 1/d + 2 in size.
 */
static Status add_slope_error(Real *out, const Real *x)
{
    MPFR_DECL_INIT(slope, 32);
    MPFR_DECL_INIT(other, 32);
    ball_sizes(NULL, slope, x);
    mpfr_add_ui(slope, slope, 2, MPFR_RNDU);
    mpfr_log(slope, slope, MPFR_RNDU);
    mpfr_add_ui(slope, slope, 2, MPFR_RNDU);
    distance_to_poles(other, x);
    mpfr_ui_div(other, 1, other, MPFR_RNDU);
    mpfr_add(slope, slope, other, MPFR_RNDU);
    Real change;
    real_init(&change, real_precision(out));
    mpfr_mul(change.radius, slope, x->radius, MPFR_RNDU);
    const bool small = ball_error(&change) < -8; /* then exp is within twice that of 1 */
    Status status = small ? OK : real_apply(&change, FN_EXP, &change);
    if (small) {
        ball_scale(&change, &change, 1);
        set_complement(&change, &change);
    }
    real_mul(out, out, &change);
    real_clear(&change);
    status_free(status);
    return status ? fail_as(FAILURE_PRECISION, "the argument is too uncertain") : OK;
}

/* From gamma(1 - x), in place: the product of the two is pi/sin(pi x). */
static Status reflect(Real *value, mpfr_srcptr x)
{
    Real *turns = balls_new(1, mpfr_get_prec(x));
    Real *pi = balls_new(2, real_precision(value) + 8), *sine = pi + 1;
    mpfr_round(turns->mid, x);
    mpfr_sub(sine->mid, x, turns->mid, MPFR_RNDN);
    real_add_rounding(sine, 1);
    mpfr_div_2ui(turns->mid, turns->mid, 1, MPFR_RNDN);
    real_scale(sine, sine, mpfr_integer_p(turns->mid) ? 1 : -1, 1);
    real_set_pi(pi);
    real_mul(sine, sine, pi);
    Status status = real_apply(sine, FN_SIN, sine);
    real_mul(sine, sine, value);
    if (!status)
        status = real_div(value, pi, sine);
    balls_free(turns, 1);
    balls_free(pi, 2);
    return status;
}

/* MPFR gets a positive argument, little longer than the result. Beside an integer it would need as
 * many bits as the argument has, to round the result. */
static Status by_mpfr(Real *out, mpfr_srcptr x)
{
    const bool negative = mpfr_sgn(x) < 0;
    Real point;
    real_init(&point, real_precision(out) + 40);
    real_add_rounding(&point, negative ? mpfr_ui_sub(point.mid, 1, x, MPFR_RNDN)
                                       : mpfr_set(point.mid, x, MPFR_RNDN));
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_gamma(out->mid, point.mid, MPFR_RNDN));
    Status status = OK;
    if (!mpfr_regular_p(out->mid))
        status =
            fail_as(FAILURE_LIMIT, "the result is too %s to hold", negative ? "small" : "large");
    else if (!mpfr_zero_p(point.radius))
        status = add_slope_error(out, &point);
    real_clear(&point);
    return status || !negative ? status : reflect(out, x);
}

Status gamma_function(Real *out, const Real *x, mpq_srcptr exact)
{
    /* MPFR's time grows with the cube of the precision, and it cannot be interrupted. */
    enum { MOST_FOR_MPFR = 4000, LARGE = 24 };
    TRY(check_poles(x, "gamma"));
    const bool summed = real_precision(out) > MOST_FOR_MPFR && ball_size(x) < LARGE &&
                        fabs(ball_to_double(x)) < (double)real_precision(out);
    TRY(summed ? by_lower_sum(out, x, exact) : by_mpfr(out, x->mid));
    return mpfr_zero_p(x->radius) || (summed && exact) ? OK : add_slope_error(out, x);
}

/* 1, 2, 16, 272, ..., by the recurrence of Knuth and Buckholtz. */
static mpz_ptr tangent_numbers(long count)
{
    mpz_ptr t = integers_new((size_t)count);
    mpz_set_ui(t, 1);
    for (long k = 1; k < count; k++)
        mpz_mul_ui(t + k, t + k - 1, (unsigned long)k);
    for (long k = 1; k < count && !budget_stopped(); k++)
        for (long j = k; j < count; j++) {
            mpz_mul_ui(t + j, t + j, (unsigned long)(j - k + 2));
            mpz_addmul_ui(t + j, t + j - 1, (unsigned long)(j - k));
        }
    return t;
}

enum { POINT, SUM, POWER, TERM, SPARE, WORK_COUNT };

/* The count of terms of Euler and Maclaurin's formula that fill the precision, at a = 2^size. */
static long count_corrections(long s, long size, mpfr_prec_t precision)
{
    long count = 1;
    for (double bits = 0; bits < (double)precision + 16; count++)
        bits += 2 * ((double)size + log2(2 * M_PI) - log2((double)(s + 2 * count)));
    return count + 1;
}

/* Adds zeta(s, a) for a large, with -log a for its divergent part if s = 1. The error is less than
 * the first term left out, and |B_2k| = 2 k T_k/(4^k (4^k - 1)). */
static Status add_far_terms(Real *w, long s)
{
    const Real *a = w + POINT;
    TRY(s == 1 ? real_apply(w + TERM, FN_LOG, a) : real_pow_si(w + TERM, a, 1 - s));
    real_scale(w + TERM, w + TERM, s == 1 ? -1 : 1, s == 1 ? 1 : s - 1);
    real_add(w + SUM, w + SUM, w + TERM);
    TRY(real_pow_si(w + POWER, a, -s));
    ball_scale(w + TERM, w + POWER, -1);
    real_add(w + SUM, w + SUM, w + TERM);
    const long count = count_corrections(s, ball_size(a) - 1, real_precision(w + SUM));
    TRY(real_div(w + POWER, w + POWER, a));
    real_scale(w + POWER, w + POWER, s, 4);
    TRY(real_pow_si(w + POINT, a, -2));
    mpz_ptr tangents = tangent_numbers(count);
    Status status = OK;
    for (long k = 1; k <= count && !status; k++) {
        real_set_si(w + SPARE, 1);
        ball_scale(w + SPARE, w + SPARE, 2 * k);
        set_complement(w + SPARE, w + SPARE);
        real_set_si(w + TERM, 0);
        real_add_rounding(w + TERM, mpfr_set_z(w[TERM].mid, tangents + k - 1, MPFR_RNDN));
        real_mul(w + TERM, w + TERM, w + POWER);
        status = budget_stopped() ? budget_check() : real_div(w + TERM, w + TERM, w + SPARE);
        if (k < count)
            real_sub(w + SUM, w + SUM, w + TERM);
        real_mul(w + POWER, w + POWER, w + POINT);
        real_scale(w + POWER, w + POWER, -(s + 2 * k - 1) * (s + 2 * k), 8 * k * (2 * k + 1));
    }
    ball_widen(w + SUM, w + TERM);
    integers_free(tangents, (size_t)count);
    return status;
}

/* Adds sign times the sum over j >= 0 of (x + j)^-s, for x > 0. */
static Status add_hurwitz(Real *total, long sign, long s, const Real *x)
{
    Real *w = balls_new(WORK_COUNT, real_precision(total));
    const double far = (double)real_precision(total) / 2 + (double)s + 32;
    Status status = OK;
    real_set(w + POINT, x);
    for (real_set_si(w + SPARE, 1); !status && ball_to_double(w + POINT) < far;) {
        status = budget_stopped() ? budget_check() : real_pow_si(w + TERM, w + POINT, -s);
        real_add(w + SUM, w + SUM, w + TERM);
        real_add(w + POINT, w + POINT, w + SPARE);
    }
    if (!status)
        status = add_far_terms(w, s);
    real_scale(w + SUM, w + SUM, sign, 1);
    real_add(total, total, w + SUM);
    balls_free(w, WORK_COUNT);
    return status;
}

/* For x < 0 with the fractional part f, the negative terms are those from 1 - f to -x, mirrored. */
Status polygamma_function(Real *out, long k, const Real *x)
{
    TRY(check_poles(x, "polygamma"));
    const bool negative = real_sign(x) < 0;
    Real *part = balls_new(2, real_precision(out) + real_precision(x)), *mirrored = part + 1;
    if (negative)
        mpfr_floor(part->mid, x->mid);
    real_sub(part, x, part);
    real_set_si(out, 0);
    Status status = add_hurwitz(out, k % 2 ? 1 : -1, k + 1, part);
    for (int i = 0; i < 2 && negative && !status; i++) {
        real_set_si(mirrored, 1);
        if (!i) /* not from f, which may have lost a tiny x */
            mpfr_ceil(mirrored->mid, x->mid);
        real_sub(mirrored, mirrored, x);
        status = add_hurwitz(out, i ? -1 : 1, k + 1, mirrored);
    }
    for (long j = 2; j <= k; j++)
        real_scale(out, out, j, 1);
    balls_free(part, 2);
    return status;
}
