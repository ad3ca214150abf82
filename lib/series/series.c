/* Making, inspecting, adding and scaling series. */
#include "series/series_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

void series_clear(Series *s)
{
    poly_array_free(s->coefficients, (size_t)s->length);
    *s = (Series){0};
}

void series_swap(Series *a, Series *b)
{
    const Series held = *a;
    *a = *b;
    *b = held;
}

void series_prepare(Series *out, Variable x, long start, long order)
{
    series_clear(out);
    start = smaller(start, order);
    *out = (Series){x, start, order - start, order, poly_array_new((size_t)(order - start))};
}

Status series_check_span(long start, long order)
{
    if (order - start <= LIMIT_SPAN)
        return OK;
    return fail_as(FAILURE_LIMIT,
                   "the series is too large: it would span %ld powers, and the limit is %d",
                   order - start, LIMIT_SPAN);
}

Status series_begin(Series *out, Variable x, long start, long order)
{
    TRY(series_check_span(start, order));
    if (labs(start) > LIMIT_DEGREE || labs(order) > LIMIT_DEGREE)
        return fail_as(FAILURE_LIMIT, "a power in the series is too large: the limit is 10^8");
    series_prepare(out, x, start, order);
    return OK;
}

void series_normalize(Series *s)
{
    while (s->length && poly_is_zero(&s->coefficients[s->length - 1]))
        poly_clear(&s->coefficients[--s->length]);
    long zeros = 0;
    while (zeros < s->length && poly_is_zero(&s->coefficients[zeros]))
        poly_clear(&s->coefficients[zeros++]);
    s->length -= zeros;
    s->start = s->length ? s->start + zeros : s->order;
    if (zeros)
        memmove(s->coefficients, s->coefficients + zeros, (size_t)s->length * sizeof(Poly));
}

Status series_finish(Series *out, Series *built, Status status)
{
    for (long i = 0; rounding_precision() && i < built->length && !status; i++) {
        Poly *c = &built->coefficients[i];
        if (built->start + i ? poly_has_constant(c) : poly_has_error(c))
            status = poly_to_decimals(c, c, rounding_precision());
    }
    if (!status)
        status = budget_check();
    if (!status) {
        series_normalize(built);
        series_swap(out, built);
    }
    series_clear(built);
    return status;
}

void series_set_order(Series *s, long order)
{
    while (s->length && s->start + s->length > order)
        poly_clear(&s->coefficients[--s->length]);
    s->order = order;
    series_normalize(s);
}

void series_set(Series *out, const Series *s)
{
    if (out == s)
        return;
    series_prepare(out, s->variable, s->start, s->start + s->length);
    out->order = s->order;
    for (long i = 0; i < s->length; i++)
        poly_set(&out->coefficients[i], &s->coefficients[i]);
}

void series_set_rationals(Series *out, Variable x, mpq_srcptr coefficients, long count)
{
    series_prepare(out, x, 0, count);
    for (long i = 0; i < count; i++)
        poly_set_rational(&out->coefficients[i], coefficients + i);
    series_normalize(out);
}

/* For the cosine and sine of x, and for a divisor that holds it. */
static Status expand_by_substitution(Series *out, const Poly *p, Variable x, long order)
{
    Series angle = {0};
    series_prepare(&angle, x, 1, 2);
    poly_set_si(angle.coefficients, 1, 1);
    angle.order = (order > 0 ? order : 0) + 2 - smaller(poly_low_degree(p, x), 0);
    Status status = series_substitute_in_poly(&angle, p, x, &angle);
    series_truncate(&angle, &angle, order);
    return series_finish(out, &angle, status);
}

Status series_from_poly(Series *out, const Poly *p, Variable x, long order)
{
    if (poly_divides_by(p, x) || (variable_is_angle(x) && (poly_depends_on(p, variable_cosine(x)) ||
                                                           poly_depends_on(p, variable_sine(x)))))
        return expand_by_substitution(out, p, x, order);
    Series built = {0};
    TRY(series_begin(&built, x, poly_low_degree(p, x), smaller(order, poly_degree(p, x) + 1)));
    built.order = order;
    for (size_t i = 0; i < p->length; i++) {
        const long power = term_exponent(&p->terms[i], x);
        if (power < order)
            poly_push_shifted(&built.coefficients[power - built.start], &p->terms[i], x, -power);
    }
    for (long i = 0; i < built.length; i++)
        poly_normalize(&built.coefficients[i]);
    return series_finish(out, &built, OK);
}

void series_to_poly(Poly *out, const Series *s)
{
    Poly built = {0};
    for (long i = 0; i < s->length; i++)
        poly_append_multiple(&built, s->coefficients + i, NULL, s->variable, s->start + i);
    poly_finish(out, &built);
}

const Poly *series_at(const Series *s, long power)
{
    static const Poly zero;
    return power < s->start || power >= s->start + s->length ? &zero
                                                             : &s->coefficients[power - s->start];
}

Poly *series_borrow(const Series *s)
{
    const long count = s->length ? s->start + s->length : 0;
    Poly *array = poly_array_new((size_t)count);
    for (long k = s->start; k < count; k++)
        array[k] = *series_at(s, k);
    return array;
}

bool series_is_rational(const Series *s)
{
    for (long i = 0; i < s->length; i++)
        if (!poly_rational(&s->coefficients[i]))
            return false;
    return true;
}

static bool agrees_on_its_terms(const Series *a, const Series *b)
{
    for (long k = a->start; k < smaller(a->start + a->length, b->order); k++)
        if (!poly_equal(series_at(a, k), series_at(b, k)))
            return false;
    return true;
}

bool series_equal(const Series *a, const Series *b)
{
    return agrees_on_its_terms(a, b) && agrees_on_its_terms(b, a);
}

void series_truncate(Series *out, const Series *s, long order)
{
    series_set(out, s);
    series_set_order(out, smaller(order, out->order));
}

void series_shift(Series *out, const Series *s, long by)
{
    series_set(out, s);
    out->start += by;
    out->order += by;
}

void series_neg(Series *out, const Series *s)
{
    series_set(out, s);
    for (long i = 0; i < out->length; i++)
        poly_neg(&out->coefficients[i], &out->coefficients[i]);
}

Status series_scale(Series *out, const Series *s, const Poly *c)
{
    Series built = {0};
    series_prepare(&built, s->variable, s->start, s->start + s->length);
    built.order = s->order;
    for (long i = 0; i < s->length; i++)
        poly_mul(&built.coefficients[i], &s->coefficients[i], c);
    return series_finish(out, &built, OK);
}

Status series_check_variables(const Series *a, const Series *b)
{
    return a->variable == b->variable ? OK : fail("the two series are in different variables");
}

static Status combine(Series *out, const Series *a, const Series *b,
                      void (*operation)(Poly *, const Poly *, const Poly *))
{
    TRY(series_check_variables(a, b));
    Series built = {0};
    TRY(series_begin(&built, a->variable, smaller(a->start, b->start),
                     smaller(a->order, b->order)));
    for (long i = 0, k = built.start; i < built.length && !budget_stopped(); i++, k++)
        operation(&built.coefficients[i], series_at(a, k), series_at(b, k));
    return series_finish(out, &built, OK);
}

Status series_add(Series *out, const Series *a, const Series *b)
{
    return combine(out, a, b, poly_add);
}

Status series_sub(Series *out, const Series *a, const Series *b)
{
    return combine(out, a, b, poly_sub);
}

Status series_add_poly(Series *out, const Series *s, const Poly *p)
{
    Series other = {0};
    Status status = series_from_poly(&other, p, s->variable, s->order);
    if (!status)
        status = series_add(&other, s, &other);
    return series_finish(out, &other, status);
}

Status series_mul_poly(Series *out, const Series *s, const Poly *p)
{
    if (!poly_depends_on(p, s->variable))
        return series_scale(out, s, p);
    Series other = {0};
    const long order = poly_low_degree(p, s->variable) + s->order - s->start;
    Status status = series_from_poly(&other, p, s->variable, order);
    if (!status)
        status = series_mul(&other, s, &other);
    return series_finish(out, &other, status);
}

Status series_diff(Series *out, const Series *s, Variable x)
{
    Series built = {0};
    series_shift(&built, s, x == s->variable ? -1 : 0);
    for (long i = 0; i < built.length; i++) {
        Poly *c = &built.coefficients[i];
        if (x == s->variable)
            poly_scale_si(c, c, s->start + i, 1);
        else
            poly_diff(c, c, x);
    }
    return series_finish(out, &built, OK);
}

Status series_integral(Series *out, const Series *s, Variable x)
{
    if (x == s->variable && s->order < 0)
        return fail_as(FAILURE_PRECISION, "the power -1 of the series is not known");
    if (x == s->variable && !poly_is_zero(series_at(s, -1)))
        return fail("the integral of the power -1 is a logarithm, not a power");
    Series built = {0};
    series_shift(&built, s, x == s->variable ? 1 : 0);
    Status status = OK;
    for (long i = 0; i < built.length && !status; i++) {
        Poly *c = &built.coefficients[i];
        if (x != s->variable)
            status = poly_integral(c, c, x);
        else if (!poly_is_zero(c))
            poly_scale_si(c, c, 1, built.start + i);
    }
    return series_finish(out, &built, status);
}
