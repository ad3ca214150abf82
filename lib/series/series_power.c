/* Powers of series. */
#include "series/series_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "number/number.h"

static bool symbols_are_positive;

void series_set_positive_symbols(bool positive)
{
    symbols_are_positive = positive;
}

Status series_with_leader(Series *out, const Series *s)
{
    series_set(out, s);
    for (long start = s->start - 1; out->length && out->start != start;) {
        start = out->start;
        TRY(constant_collect(out->coefficients, out->coefficients));
        series_normalize(out);
    }
    if (out->length == 0)
        return fail_as(FAILURE_PRECISION, "the series is zero as far as it is known");
    return OK;
}

Status series_split_unit(Series *unit, Poly *leader, long *start, const Series *s)
{
    TRY(series_with_leader(unit, s));
    *start = unit->start;
    poly_set(leader, unit->coefficients);
    Poly inverse = {0};
    if (!poly_make_invertible(leader, leader) || !poly_invert(&inverse, leader))
        return fail("cannot divide by the first coefficient of the series: it holds an angle, or "
                    "is a sum of symbols with decimals");
    series_shift(unit, unit, -*start);
    Status status = series_scale(unit, unit, &inverse);
    if (!status)
        poly_set_si(unit->coefficients, 1, 1);
    poly_clear(&inverse);
    return status;
}

/* For u = 1 + ..., r = u^a obeys n r_n = (a + 1) sum of k u_k r_(n-k), less n sum of u_k r_(n-k).
 */
static Status unit_power(Series *out, const Series *u, const Poly *a)
{
    Series r = {0};
    TRY(series_begin(&r, u->variable, 0, u->order));
    Poly *weighted = poly_array_new((size_t)u->length), factor = {0}, sum = {0};
    for (long k = 1; k < u->length; k++)
        poly_scale_si(&weighted[k], &u->coefficients[k], k, 1);
    const Support tail = support_new(u->coefficients, 1, u->length);
    const Support rates = {weighted, tail.indices, tail.count};
    poly_set_si(r.coefficients, 1, 1);
    poly_add(&factor, a, r.coefficients);
    for (long n = 1; n < r.length && !budget_stopped(); n++) {
        Poly *next = &r.coefficients[n];
        if (!poly_is_zero(&factor)) {
            series_convolve(next, &rates, r.coefficients, n, n);
            poly_mul(next, next, &factor);
            poly_scale_si(next, next, 1, n);
        }
        series_convolve(&sum, &tail, r.coefficients, n, n);
        poly_sub(next, next, &sum);
        constant_condense(next, ALIKE_IN_ELEMENTARY);
    }
    poly_clear(&factor);
    poly_clear(&sum);
    memory_free(tail.indices);
    poly_array_free(weighted, (size_t)u->length);
    return series_finish(out, &r, OK);
}

static Status choose_unit_power(Series *out, const Series *u, const Poly *a)
{
    enum { MOST_EXPONENT_BITS = 64 };
    mpq_srcptr exponent = poly_rational(a);
    if (!exponent || number_bits(exponent) > MOST_EXPONENT_BITS)
        return unit_power(out, u, a);
    if (mpq_cmp_si(exponent, -1, 1) == 0)
        return series_invert_unit(out, u, u->order);
    const Lift lift = lift_power(series_operand(u), exponent, u->order);
    Plan plan;
    if (!plan_if_quicker(&plan, &lift, operand_terms(series_operand(u)), 0))
        return unit_power(out, u, a);
    Series r = {0};
    series_prepare(&r, u->variable, 0, u->order);
    return series_finish(out, &r, plan_run(r.coefficients, &plan));
}

/* (leader x^start)^exponent, as a new leader and start. */
static Status leading_power(Poly *leader, long *start, const Poly *exponent)
{
    if (*start) {
        Poly power = {0};
        poly_scale_si(&power, exponent, *start, 1);
        const bool whole = poly_as_long(start, &power);
        poly_clear(&power);
        if (!whole)
            return fail("a root of a series that starts at this power is not analytic");
        if (*start > LIMIT_DEGREE || *start < -LIMIT_DEGREE)
            return fail_as(FAILURE_LIMIT, "a power in the series is too large: the limit is 10^8");
    }
    bool done = poly_is_one(leader);
    if (!done)
        TRY(poly_raise(leader, &done, leader, exponent));
    if (!done && symbols_are_positive && poly_rational(exponent))
        TRY(poly_pow_positive(leader, &done, leader, poly_rational(exponent)));
    return done ? OK
                : fail("that power of the series' first coefficient is no polynomial: divide the "
                       "series by that coefficient first");
}

static Status power_by_squaring(Series *out, const Series *s, long exponent)
{
    Series base = {0}, result = {0};
    series_set(&base, s);
    Status status = series_begin(&result, s->variable, 0, s->length ? s->order - s->start : 1);
    if (!status)
        poly_set_si(result.coefficients, 1, 1);
    series_normalize(&result);
    for (; exponent && !status; exponent /= 2) {
        if (exponent % 2)
            status = series_mul(&result, &result, &base);
        if (exponent > 1 && !status)
            status = series_mul(&base, &base, &base);
    }
    series_clear(&base);
    return series_finish(out, &result, status);
}

Status series_pow(Series *out, const Series *s, const Poly *exponent)
{
    long whole = 0;
    if (poly_as_long(&whole, exponent) && whole >= 0) {
        if (s->length && poly_rational(s->coefficients))
            TRY(number_check_bits(number_bits(poly_rational(s->coefficients)) * (double)whole));
        return power_by_squaring(out, s, whole);
    }
    Series unit = {0};
    Poly leader = {0};
    long start = 0;
    Status status = series_split_unit(&unit, &leader, &start, s);
    if (status && status->kind == FAILURE_PRECISION && whole < 0)
        status = status_prefix(status, "division by zero: ");
    if (!status)
        status = leading_power(&leader, &start, exponent);
    if (!status)
        status = choose_unit_power(&unit, &unit, exponent);
    if (!status)
        status = series_scale(&unit, &unit, &leader);
    if (!status)
        series_shift(&unit, &unit, start);
    poly_clear(&leader);
    return series_finish(out, &unit, status);
}

Status series_pow_si(Series *out, const Series *s, long exponent)
{
    Poly power = {0};
    poly_set_si(&power, exponent, 1);
    Status status = series_pow(out, s, &power);
    poly_clear(&power);
    return status;
}
