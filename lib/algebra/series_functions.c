/* Elementary functions of series, each from its differential equation. */
#include "algebra/series_internal.h"

#include "algebra/constant.h"
#include "base/budget.h"

#include <math.h>

static Status at_constant_term(Poly *out, Elementary fn, const Series *s)
{
    bool done = false;
    TRY(poly_apply(out, &done, fn, series_at(s, 0)));
    return done ? OK
                : fail("%s of the series' constant term is no polynomial, since that term holds a "
                       "symbol",
                       elementary_name(fn));
}

/* Solves y' = s' z and z' = sign s' y from their constant terms. z may be y. */
static void solve_pair(Series *y, Series *z, const Series *s, long sign)
{
    const long count = s->start + s->length;
    Poly *weighted = poly_array_new((size_t)count);
    for (long k = s->start; k < count; k++)
        poly_scale_si(&weighted[k], series_at(s, k), k, 1);
    const long length = s->length ? count : 0;
    for (long n = 1; n < y->length && !budget_stopped(); n++) {
        series_convolve(&y->coefficients[n], weighted, length, z->coefficients, n, 1, n);
        poly_scale_si(&y->coefficients[n], &y->coefficients[n], 1, n);
        if (z == y)
            continue;
        series_convolve(&z->coefficients[n], weighted, length, y->coefficients, n, 1, n);
        poly_scale_si(&z->coefficients[n], &z->coefficients[n], sign, n);
    }
    poly_array_free(weighted, (size_t)count);
}

static Status begin_solution(Series *out, Elementary fn, const Series *s)
{
    /* With s = x^v + ..., the terms hold the factorials up to (order/v)!; so does a product. */
    long first = 1;
    while (first < s->start + s->length && poly_is_zero(series_at(s, first)))
        first++;
    const double count = s->length > (s->start == 0) ? (double)s->order / (double)first : 0;
    TRY(budget_reserve(count * count * log2(count + 1) / 8, "the series of %s to power %ld",
                       elementary_name(fn), s->order - 1));
    TRY(series_begin(out, s->variable, 0, s->order));
    return at_constant_term(out->coefficients, fn, s);
}

static Status exponential(Series *out, const Series *s)
{
    Series y = {0};
    Status status = begin_solution(&y, FN_EXP, s);
    if (!status)
        solve_pair(&y, &y, s, 1);
    return series_finish(out, &y, status);
}

/* sin, cos and tan, or their hyperbolic kin. */
static Status circular(Series *out, Elementary fn, const Series *s)
{
    const bool hyperbolic = fn == FN_SINH || fn == FN_COSH || fn == FN_TANH;
    Series sine = {0}, cosine = {0};
    Status status = begin_solution(&sine, hyperbolic ? FN_SINH : FN_SIN, s);
    if (!status)
        status = begin_solution(&cosine, hyperbolic ? FN_COSH : FN_COS, s);
    if (!status)
        solve_pair(&sine, &cosine, s, hyperbolic ? 1 : -1);
    series_normalize(&sine);
    series_normalize(&cosine);
    if (fn == FN_COS || fn == FN_COSH)
        series_swap(&sine, &cosine);
    if (!status && (fn == FN_TAN || fn == FN_TANH))
        status = series_div(&sine, &sine, &cosine);
    series_clear(&cosine);
    return series_finish(out, &sine, status);
}

/* The derivative of log, atan, asin or acos, at s. */
static Status slope(Series *out, Elementary fn, const Series *s)
{
    if (fn == FN_LOG)
        return series_pow_si(out, s, -1);
    TRY(series_mul(out, s, s));
    if (fn != FN_ATAN)
        series_neg(out, out);
    Poly number = {0};
    poly_set_si(&number, 1, 1);
    Status status = series_add_poly(out, out, &number);
    poly_set_si(&number, -1, fn == FN_ATAN ? 1 : 2);
    if (!status)
        status = series_pow(out, out, &number);
    if (fn == FN_ACOS)
        series_neg(out, out);
    poly_clear(&number);
    return status;
}

static Status by_integration(Series *out, Elementary fn, const Series *s)
{
    if (fn == FN_LOG && s->start > 0)
        return fail("log is not analytic where its argument is zero");
    Series result = {0}, derivative = {0};
    Poly constant = {0};
    Status status = at_constant_term(&constant, fn, s);
    if (!status)
        status = slope(&result, fn, s);
    if (!status)
        status = series_diff(&derivative, s, s->variable);
    if (!status)
        status = series_mul(&result, &result, &derivative);
    if (!status)
        status = series_integral(&result, &result, s->variable);
    if (!status)
        status = series_add_poly(&result, &result, &constant);
    poly_clear(&constant);
    series_clear(&derivative);
    return series_finish(out, &result, status);
}

static Status absolute(Series *out, const Series *s)
{
    Series result = {0};
    Real leader;
    real_init(&leader, constant_precision());
    Status status = series_with_leader(&result, s);
    if (!status)
        status = status_prefix(poly_evaluate(&leader, result.coefficients, 0, NULL),
                               "abs needs the sign of the first coefficient, but ");
    if (real_sign(&leader) < 0)
        series_neg(&result, &result);
    real_clear(&leader);
    return series_finish(out, &result, status);
}

static Status square_root(Series *out, const Series *s)
{
    Poly half = {0};
    poly_set_si(&half, 1, 2);
    Status status = series_pow(out, s, &half);
    poly_clear(&half);
    return status;
}

Status series_apply(Series *out, Elementary fn, const Series *s)
{
    if (fn == FN_ABS)
        return absolute(out, s);
    if (fn == FN_SQRT)
        return square_root(out, s);
    if (s->length && s->start < 0)
        return fail("%s is not analytic where its argument has a pole", elementary_name(fn));
    if (s->order <= 0)
        return fail_as(FAILURE_PRECISION, "%s needs the constant term, which is not known",
                       elementary_name(fn));
    if (fn == FN_EXP)
        return exponential(out, s);
    if (fn == FN_LOG || fn == FN_ASIN || fn == FN_ACOS || fn == FN_ATAN)
        return by_integration(out, fn, s);
    return circular(out, fn, s);
}
