/* The gamma function of a series, and the derivatives of its logarithm. At a pole, each is moved to
 * 1 by its recurrence. */
#include "formula/series_families.h"

#include "number/number.h"
#include "special/special.h"

/* The count of steps from a pole to 1; else 0. */
static Status steps_from_pole(long *steps, const Series *s)
{
    enum { MOST_STEPS = 100000 };
    mpq_srcptr start = poly_rational(series_at(s, 0));
    *steps = 0;
    if (!start || !number_is_integer(start) || mpq_sgn(start) > 0)
        return OK;
    if (mpq_cmp_si(start, -MOST_STEPS, 1) < 0)
        return fail_as(FAILURE_LIMIT, "gamma is expanded at no pole below -%d", MOST_STEPS);
    *steps = 1 - mpz_get_si(mpq_numref(start));
    return OK;
}

static Status add_integer(Series *out, const Series *s, long n)
{
    Poly integer = {0};
    poly_set_si(&integer, n, 1);
    Status status = series_add_poly(out, s, &integer);
    poly_clear(&integer);
    return status;
}

/* The sum of polygamma(k + j, s_0) h^j/j!, at h = s - s_0. */
static Status regular_polygamma(Series *out, long k, const Series *s)
{
    Series h = {0}, index = {0}, sum = {0};
    Poly factor = {0};
    poly_neg(&factor, series_at(s, 0));
    Status status = series_add_poly(&h, s, &factor);
    const long count = (s->order + h.start - 1) / h.start;
    if (!status && k + count > LIMIT_POLYGAMMA)
        status =
            fail_as(FAILURE_LIMIT, "that needs polygamma past its limit of %d", LIMIT_POLYGAMMA);
    series_prepare(&sum, s->variable, 0, status ? 0 : count);
    series_prepare(&index, s->variable, 0, 1);
    poly_set_si(&factor, 1, 1);
    for (long j = 0; j < count && !status; j++) {
        poly_set_si(index.coefficients, k + j, 1);
        status = call_at_start(sum.coefficients + j, FN_POLYGAMMA, (const Series *[]){&index, s});
        poly_mul(sum.coefficients + j, sum.coefficients + j, &factor);
        poly_scale_si(&factor, &factor, 1, j + 1);
    }
    series_normalize(&sum);
    if (!status)
        status = series_compose(&sum, &sum, &h);
    poly_clear(&factor);
    series_clear(&h);
    series_clear(&index);
    return series_finish(out, &sum, status);
}

/* polygamma(k, s) = polygamma(k, s + 1) - (-1)^k k!/s^(k + 1) */
Status series_polygamma(Series *out, long k, const Series *s)
{
    long steps = 0;
    TRY(steps_from_pole(&steps, s));
    TRY(add_integer(out, s, steps));
    TRY(regular_polygamma(out, k, out));
    Series term = {0};
    Poly factor = {0};
    poly_set_si(&factor, -1, 1);
    for (long j = 1; steps && j <= k; j++)
        poly_scale_si(&factor, &factor, -j, 1);
    Status status = OK;
    for (long j = 0; j < steps && !status; j++) {
        status = add_integer(&term, s, j);
        if (!status)
            status = series_pow_si(&term, &term, -k - 1);
        if (!status)
            status = series_scale(&term, &term, &factor);
        if (!status)
            status = series_add(out, out, &term);
    }
    poly_clear(&factor);
    series_clear(&term);
    return status;
}

/* y' = polygamma(0, s) s' y */
static Status regular_gamma(Series *out, const Series *s)
{
    Series y = {0}, rate = {0}, slope = {0};
    series_prepare(&y, s->variable, 0, s->order);
    Status status = call_at_start(y.coefficients, FN_GAMMA, &s);
    if (!status)
        status = regular_polygamma(&rate, 0, s);
    if (!status)
        status = series_diff(&slope, s, s->variable);
    if (!status)
        status = series_mul(&rate, &rate, &slope);
    if (!status)
        status = solve_equations(&(Equation){&y, &rate, &y, NULL}, 1);
    series_clear(&rate);
    series_clear(&slope);
    return series_finish(out, &y, status);
}

Status series_gamma(Series *out, const Series *s)
{
    long steps = 0;
    TRY(steps_from_pole(&steps, s));
    TRY(add_integer(out, s, steps));
    TRY(regular_gamma(out, out));
    Series factor = {0};
    Status status = OK;
    for (long j = 0; j < steps && !status; j++) {
        status = add_integer(&factor, s, j);
        if (!status)
            status = series_div(out, out, &factor);
        series_tidy(out);
    }
    series_clear(&factor);
    return status;
}
