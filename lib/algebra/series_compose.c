/* Substitution, composition and reversion. The last two take baby steps and giant steps, so that
 * n terms cost about 2 sqrt(n) products of series. */
#include "algebra/series_internal.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

/* Variables, and the series that replace them. */
typedef struct {
    Variable variables[3];
    Series values[3];
    size_t count;
} Replacement;

/* The inexact part of a sum, once there is one, and its exact part. */
typedef struct {
    Series series;
    bool started;
    Poly exact;
} Sum;

static Status sum_add(Sum *sum, const Series *factor, const Poly *p)
{
    if (!factor) {
        poly_add(&sum->exact, &sum->exact, p);
        return OK;
    }
    Series term = {0};
    Status status = series_mul_poly(&term, factor, p);
    if (!status && sum->started)
        status = series_add(&term, &term, &sum->series);
    sum->started = true;
    return series_finish(&sum->series, &term, status);
}

/* Adds `factor` (NULL for 1) times p, with the variables from number `next` on replaced. */
static Status add_replaced(Sum *sum, const Series *factor, const Poly *p, const Replacement *r,
                           size_t next)
{
    if (next == r->count)
        return sum_add(sum, factor, p);
    Poly rest = {0}, coefficient = {0};
    Series power = {0};
    poly_set(&rest, p);
    Status status = OK;
    while (!status && rest.length) {
        long exponent = 0;
        poly_take_leading(&coefficient, &exponent, &rest, r->variables[next]);
        if (exponent)
            status = series_pow_si(&power, &r->values[next], exponent);
        if (exponent && factor && !status)
            status = series_mul(&power, &power, factor);
        if (!status)
            status = add_replaced(sum, exponent ? &power : factor, &coefficient, r, next + 1);
    }
    poly_clear(&rest);
    poly_clear(&coefficient);
    series_clear(&power);
    return status;
}

static Status replace_also(Replacement *r, Variable x, Elementary fn, const Poly *p)
{
    if (!poly_depends_on(p, x))
        return OK;
    r->variables[r->count] = x;
    return series_apply(&r->values[r->count++], fn, &r->values[0]);
}

Status series_substitute_in_poly(Series *out, const Poly *p, Variable x, const Series *value)
{
    Replacement r = {.variables = {x}, .count = 1};
    series_set(&r.values[0], value);
    Status status = variable_is_angle(x) ? replace_also(&r, variable_cosine(x), FN_COS, p) : OK;
    if (!status && variable_is_angle(x))
        status = replace_also(&r, variable_sine(x), FN_SIN, p);
    Sum sum = {0};
    series_prepare(&sum.series, value->variable, value->order, value->order);
    if (!status)
        status = add_replaced(&sum, NULL, p, &r, 0);
    if (!status)
        status = series_add_poly(&sum.series, &sum.series, &sum.exact);
    poly_clear(&sum.exact);
    for (size_t i = 0; i < r.count; i++)
        series_clear(&r.values[i]);
    return series_finish(out, &sum.series, status);
}

/* s^0 to s^step, each up to O(x^order). The unknown terms of s are taken for 0. */
typedef struct {
    Series *items;
    long step;
} Powers;

static Status powers_make(Powers *powers, const Series *s, long count, long order)
{
    powers->step = (long)ceil(sqrt((double)count));
    Series *items = powers->items = memory_new((size_t)powers->step + 1, sizeof *items);
    series_prepare(&items[0], s->variable, 0, 1);
    poly_set_si(items[0].coefficients, 1, 1);
    series_set(&items[1], s);
    for (long j = 0; j <= powers->step; j++) {
        if (j > 1)
            TRY(series_mul(&items[j], &items[j - 1], &items[1]));
        series_set_order(&items[j], order);
    }
    return OK;
}

static void powers_clear(Powers *powers)
{
    for (long j = 0; j <= powers->step; j++)
        series_clear(&powers->items[j]);
    memory_free(powers->items);
}

/* Adds the sum over j < count of weights[j] s^j. */
static Status add_block(Series *sum, const Poly *weights, long count, const Powers *powers)
{
    Series block = {0};
    TRY(series_begin(&block, sum->variable, 0, sum->order));
    const Poly **pairs = memory_new(2 * (size_t)count, sizeof *pairs);
    for (long n = 0; n < block.length && !budget_stopped(); n++) {
        for (long j = 0; j < count; j++) {
            pairs[j] = &weights[j];
            pairs[count + j] = series_at(&powers->items[j], n);
        }
        poly_dot(&block.coefficients[n], pairs, pairs + count, (size_t)count);
    }
    memory_free(pairs);
    series_normalize(&block);
    Status status = series_add(sum, sum, &block);
    series_clear(&block);
    return status;
}

/* outer(inner) up to O(x^order), as inner^start times a polynomial in inner. */
static Status compose_in_blocks(Series *out, const Series *outer, const Series *inner, long order)
{
    const long span = order - inner->start * outer->start;
    const long count = least_of(outer->length, (span + inner->start - 1) / inner->start);
    Series sum = {0}, head = {0};
    TRY(series_begin(&sum, inner->variable, 0, span));
    series_normalize(&sum);
    Powers powers = {0};
    Status status = powers_make(&powers, inner, count, span);
    for (long at = (count - 1) / powers.step * powers.step; at >= 0 && !status; at -= powers.step) {
        status = series_mul(&sum, &sum, &powers.items[powers.step]);
        series_set_order(&sum, span);
        if (!status)
            status = add_block(&sum, outer->coefficients + at, least_of(powers.step, count - at),
                               &powers);
    }
    series_set(&head, inner);
    series_set_order(&head, inner->start + span);
    if (!status)
        status = series_pow_si(&head, &head, outer->start);
    if (!status)
        status = series_mul(&sum, &sum, &head);
    powers_clear(&powers);
    series_clear(&head);
    return series_finish(out, &sum, status);
}

Status series_compose(Series *out, const Series *outer, const Series *inner)
{
    if (inner->start < 1)
        return fail("a truncated series can only be composed with one that has no constant term "
                    "and no pole");
    long order = outer->order * inner->start;
    bool plain = !inner->length || !outer->length;
    for (long i = 0; i < outer->length; i++) {
        const long power = outer->start + i;
        if (power && !poly_is_zero(&outer->coefficients[i]))
            order = least_of(order, (power - 1) * inner->start + inner->order);
        plain = plain || poly_depends_on(&outer->coefficients[i], inner->variable);
    }
    if (!plain)
        return compose_in_blocks(out, outer, inner, order);
    Series result = {0};
    Poly known = {0};
    series_to_poly(&known, outer);
    Status status = series_substitute_in_poly(&result, &known, outer->variable, inner);
    /* A pole in the known coefficients may be in the unknown ones too. */
    if (!status && outer->variable != inner->variable &&
        poly_low_degree(&known, inner->variable) < 0)
        status = fail("cannot compose: the coefficients have a pole in the new variable");
    series_truncate(&result, &result, order);
    poly_clear(&known);
    return series_finish(out, &result, status);
}

/* Lagrange: with h = x/s, the coefficient of x^n is [x^(n-1)] h^n / n. */
static Status lagrange(Series *result, const Series *h)
{
    Powers powers = {0};
    Series giant = {0};
    Status status = powers_make(&powers, h, h->order, h->order);
    series_set(&giant, &powers.items[0]);
    for (long n = 1; n <= h->order && !status && !budget_stopped(); n++) {
        if (n % powers.step == 0)
            status = series_mul(&giant, &giant, &powers.items[powers.step]);
        const Series *baby = &powers.items[n % powers.step];
        Poly *c = &result->coefficients[n - 1];
        series_convolve(c, baby->coefficients, baby->length, giant.coefficients, giant.length, 0,
                        n - 1);
        poly_scale_si(c, c, 1, n);
    }
    series_clear(&giant);
    powers_clear(&powers);
    return status;
}

Status series_revert(Series *out, const Series *s)
{
    Series h = {0}, result = {0};
    Status status = series_with_leader(&h, s);
    if (!status && h.start != 1)
        status = fail("only a series that starts with its first power can be reverted");
    series_shift(&h, &h, -1);
    if (!status)
        status = series_pow_si(&h, &h, -1);
    if (!status)
        status = series_begin(&result, s->variable, 1, s->order);
    if (!status)
        status = lagrange(&result, &h);
    series_clear(&h);
    return series_finish(out, &result, status);
}
