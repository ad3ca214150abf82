/* Elementary functions of series, each from its differential equation. */
#include "series/series_internal.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"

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
    const Support rates = support_new(weighted, 1, s->length ? count : 0);
    for (long n = 1; n < y->length && !budget_stopped(); n++) {
        series_convolve(&y->coefficients[n], &rates, z->coefficients, n, n);
        poly_scale_si(&y->coefficients[n], &y->coefficients[n], 1, n);
        constant_condense(&y->coefficients[n], ALIKE_IN_ELEMENTARY);
        if (z == y)
            continue;
        series_convolve(&z->coefficients[n], &rates, y->coefficients, n, n);
        poly_scale_si(&z->coefficients[n], &z->coefficients[n], sign, n);
        constant_condense(&z->coefficients[n], ALIKE_IN_ELEMENTARY);
    }
    memory_free(rates.indices);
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

/* Sets *lifted, and if that is true, `out` to fn(s - s[0]). */
static Status lift_tail(Series *out, bool *lifted, Elementary fn, const Series *s)
{
    Poly *tail = series_borrow(s);
    const Operand operand = {tail, s->length ? s->start + s->length : 0};
    if (s->length)
        tail[0] = (Poly){0};
    const Lift lift = lift_function(&fn, operand, s->order);
    Plan plan;
    Status status = OK;
    if ((*lifted = plan_if_quicker(&plan, &lift, operand_terms(operand), 0))) {
        Series built = {0};
        series_prepare(&built, s->variable, 0, s->order);
        status = series_finish(out, &built, plan_run(built.coefficients, &plan));
    }
    memory_free(tail);
    return status;
}

static Status exponential(Series *out, const Series *s)
{
    Series y = {0}, tail = {0};
    bool lifted = false;
    Status status = begin_solution(&y, FN_EXP, s);
    if (!status)
        status = lift_tail(&tail, &lifted, FN_EXP, s);
    if (!status && lifted)
        status = series_scale(&y, &tail, y.coefficients);
    else if (!status)
        solve_pair(&y, &y, s, 1);
    series_clear(&tail);
    return series_finish(out, &y, status);
}

/* out = a x + b y */
static Status mix(Series *out, const Poly *a, const Series *x, const Poly *b, const Series *y)
{
    Series left = {0}, right = {0};
    Status status = series_scale(&left, x, a);
    if (!status)
        status = series_scale(&right, y, b);
    if (!status)
        status = series_add(out, &left, &right);
    series_clear(&left);
    series_clear(&right);
    return status;
}

/* Completes a sine and cosine from their constant terms: by the addition theorems, where those of
 * the tail are lifted. */
static Status complete_pair(Series *sine, Series *cosine, const Series *s, bool hyperbolic)
{
    Series odd = {0}, even = {0};
    Poly at_zero = {0};
    bool lifted = false;
    Status status = s->start ? OK : lift_tail(&odd, &lifted, hyperbolic ? FN_SINH : FN_SIN, s);
    if (!status && lifted)
        status = lift_tail(&even, &lifted, hyperbolic ? FN_COSH : FN_COS, s);
    if (!status && !lifted)
        solve_pair(sine, cosine, s, hyperbolic ? 1 : -1);
    poly_scale_si(&at_zero, sine->coefficients, hyperbolic ? 1 : -1, 1);
    if (!status && lifted)
        status = mix(sine, sine->coefficients, &even, cosine->coefficients, &odd);
    if (!status && lifted)
        status = mix(cosine, cosine->coefficients, &even, &at_zero, &odd);
    series_clear(&odd);
    series_clear(&even);
    poly_clear(&at_zero);
    return status;
}

/* sin, cos and tan, or their hyperbolic kin. */
static Status circular(Series *out, Elementary fn, const Series *s)
{
    const bool hyperbolic = fn == FN_SINH || fn == FN_COSH || fn == FN_TANH;
    Series sine = {0}, cosine = {0};
    bool lifted = false;
    Status status = begin_solution(&sine, hyperbolic ? FN_SINH : FN_SIN, s);
    if (!status && s->start > 0)
        status = lift_tail(&sine, &lifted, fn, s);
    if (status || lifted)
        return series_finish(out, &sine, status);
    status = begin_solution(&cosine, hyperbolic ? FN_COSH : FN_COS, s);
    if (!status)
        status = complete_pair(&sine, &cosine, s, hyperbolic);
    series_normalize(&sine);
    series_normalize(&cosine);
    if (fn == FN_COS || fn == FN_COSH)
        series_swap(&sine, &cosine);
    if (!status && (fn == FN_TAN || fn == FN_TANH))
        status = series_div(&sine, &sine, &cosine);
    series_clear(&cosine);
    return series_finish(out, &sine, status);
}

/* Multiplies s' by the derivative of log or of another inverse function at s. */
static Status apply_chain_rule(Series *slope, Elementary fn, const Series *s)
{
    if (fn == FN_LOG)
        return series_div(slope, slope, s);
    Series square = {0};
    Poly number = {0};
    const bool rational = fn == FN_ATAN || fn == FN_ATANH;
    poly_set_si(&number, fn == FN_ACOSH ? -1 : 1, 1);
    Status status = series_mul(&square, s, s);
    if (fn == FN_ASIN || fn == FN_ACOS || fn == FN_ATANH)
        series_neg(&square, &square);
    if (!status)
        status = series_add_poly(&square, &square, &number);
    poly_set_si(&number, -1, 2);
    if (!status && !rational)
        status = series_pow(&square, &square, &number);
    if (!status)
        status = (rational ? series_div : series_mul)(slope, slope, &square);
    if (fn == FN_ACOS)
        series_neg(slope, slope);
    poly_clear(&number);
    series_clear(&square);
    return status;
}

static Status by_integration(Series *out, Elementary fn, const Series *s)
{
    if (fn == FN_LOG && s->start > 0)
        return fail("log is not analytic where its argument is zero");
    mpq_srcptr first = poly_rational(series_at(s, 0));
    if (fn == FN_ATANH && first && mpz_cmpabs(mpq_numref(first), mpq_denref(first)) == 0)
        return fail("atanh is not analytic at 1 or -1, where it has a logarithm");
    Series result = {0};
    Poly constant = {0};
    Status status = at_constant_term(&constant, fn, s);
    if (!status)
        status = series_diff(&result, s, s->variable);
    if (!status)
        status = apply_chain_rule(&result, fn, s);
    if (!status)
        status = series_integral(&result, &result, s->variable);
    if (!status)
        status = series_add_poly(&result, &result, &constant);
    poly_clear(&constant);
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

Status series_check_argument(const Series *s, Elementary fn)
{
    if (s->length && s->start < 0)
        return fail("%s is not analytic where its argument has a pole", elementary_name(fn));
    if (s->order <= 0)
        return fail_as(FAILURE_PRECISION, "%s needs the constant term, which is not known",
                       elementary_name(fn));
    return OK;
}

Status series_apply(Series *out, Elementary fn, const Series *s)
{
    if (fn == FN_ABS)
        return absolute(out, s);
    if (fn == FN_SQRT)
        return square_root(out, s);
    TRY(series_check_argument(s, fn));
    if (fn == FN_EXP)
        return exponential(out, s);
    if (function_is_inverse(fn))
        return by_integration(out, fn, s);
    return circular(out, fn, s);
}
