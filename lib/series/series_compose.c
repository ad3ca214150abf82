/* Substitution, composition and reversion. Where they are not lifted, the last two take baby
 * steps and giant steps, so that n terms cost about 2 sqrt(n) products of series. */
#include "series/series_internal.h"

#include "algebra/divisor.h"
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

static Status substitute_in_quotient(Series *out, const Poly *p, Variable x, const Series *value)
{
    Poly above = {0}, below = {0};
    Series numerator = {0}, denominator = {0};
    poly_split_quotient(&above, &below, p);
    poly_expand_divisors(&below, &below);
    Status status = budget_check();
    if (!status)
        status = series_substitute_in_poly(&numerator, &above, x, value);
    if (!status)
        status = series_substitute_in_poly(&denominator, &below, x, value);
    if (!status)
        status = series_div(&numerator, &numerator, &denominator);
    poly_clear(&above);
    poly_clear(&below);
    series_clear(&denominator);
    return series_finish(out, &numerator, status);
}

Status series_substitute_in_poly(Series *out, const Poly *p, Variable x, const Series *value)
{
    if (poly_divides_by(p, x))
        return substitute_in_quotient(out, p, x, value);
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

/* Adds a polynomial in `inner` to a sum of that order, by Horner's rule in a power of it. */
static Status add_in_blocks(Series *sum, Operand outer, const Series *inner)
{
    const long span = sum->order;
    Powers powers = {0};
    series_normalize(sum);
    Status status = powers_make(&powers, inner, outer.length, span);
    for (long at = (outer.length - 1) / powers.step * powers.step; at >= 0 && !status;
         at -= powers.step) {
        status = series_mul(sum, sum, &powers.items[powers.step]);
        series_set_order(sum, span - at * inner->start); /* inner^at is yet to multiply it */
        if (!status)
            status =
                add_block(sum, outer.terms + at, smaller(powers.step, outer.length - at), &powers);
    }
    powers_clear(&powers);
    return status;
}

/* How many terms the steps bring to bear on each one of the result, over `count` powers of s. */
static double terms_in_steps(const Series *s, long count, long span)
{
    const double terms = operand_terms(series_operand(s)), steps = sqrt((double)count);
    return steps * fmin(1 + (terms - 1) * steps, fmax(terms, (double)span));
}

/* Fills a prepared sum with a polynomial in `inner`. */
static Status sum_of_powers(Series *sum, Operand outer, const Series *inner)
{
    Poly *terms = series_borrow(inner);
    const Lift lift =
        lift_composition(outer, (Operand){terms, inner->start + inner->length}, sum->length);
    Plan plan;
    Status status =
        plan_if_quicker(&plan, &lift, terms_in_steps(inner, outer.length, sum->length), 0)
            ? plan_run(sum->coefficients, &plan)
            : add_in_blocks(sum, outer, inner);
    memory_free(terms);
    series_normalize(sum);
    return status;
}

/* outer(inner) up to O(x^order), as inner^start times a polynomial in inner. */
static Status compose_dense(Series *out, const Series *outer, const Series *inner, long order)
{
    const long span = order - inner->start * outer->start;
    const long count = smaller(outer->length, (span + inner->start - 1) / inner->start);
    Series sum = {0}, head = {0};
    TRY(series_begin(&sum, inner->variable, 0, span));
    Status status = sum_of_powers(&sum, (Operand){outer->coefficients, count}, inner);
    series_set(&head, inner);
    series_set_order(&head, inner->start + span);
    if (!status)
        status = series_pow_si(&head, &head, outer->start);
    if (!status)
        status = series_mul(&sum, &sum, &head);
    series_clear(&head);
    return series_finish(out, &sum, status);
}

/* The same for an inner series of one term, which only moves and scales the coefficients. */
static Status compose_monomial(Series *out, const Series *outer, const Series *inner, long order)
{
    const long step = inner->start;
    Series sum = {0}, head = {0};
    TRY(series_begin(&sum, inner->variable, step * outer->start, order));
    Poly power = {0};
    Status status = series_pow_si(&head, inner, outer->start);
    if (!status)
        poly_set(&power, series_at(&head, sum.start));
    for (long i = 0; !status && i < outer->length && i * step < sum.length && !budget_stopped();
         i++) {
        poly_mul(sum.coefficients + i * step, outer->coefficients + i, &power);
        poly_mul(&power, &power, inner->coefficients);
    }
    poly_clear(&power);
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
            order = smaller(order, (power - 1) * inner->start + inner->order);
        plain = plain || poly_depends_on(&outer->coefficients[i], inner->variable);
    }
    if (!plain)
        return (inner->length == 1 ? compose_monomial : compose_dense)(out, outer, inner, order);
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
        const Support support = support_new(baby->coefficients, 0, baby->length);
        series_convolve(c, &support, giant.coefficients, giant.length, n - 1);
        memory_free(support.indices);
        poly_scale_si(c, c, 1, n);
    }
    series_clear(&giant);
    powers_clear(&powers);
    return status;
}

/* Fills a prepared result with the inverse of x unit. It may change the unit. */
static Status revert_unit(Series *result, Series *unit)
{
    const Lift lift = lift_reversion(series_operand(unit), unit->order);
    const double terms =
        fmax(operand_terms(series_operand(unit)), unit->length > 1 ? (double)unit->order : 0);
    Plan plan;
    if (plan_if_quicker(&plan, &lift, terms * sqrt((double)unit->order), 0))
        return plan_run(result->coefficients, &plan);
    TRY(series_pow_si(unit, unit, -1));
    return lagrange(result, unit);
}

Status series_revert(Series *out, const Series *s)
{
    Series unit = {0}, result = {0};
    Poly leader = {0}, power = {0};
    long start = 0;
    Status status = series_with_leader(&unit, s);
    if (!status && unit.start != 1)
        status = fail("only a series that starts with its first power can be reverted");
    if (!status)
        status = series_split_unit(&unit, &leader, &start, &unit);
    if (!status)
        status = series_begin(&result, s->variable, 1, s->order);
    if (!status)
        status = revert_unit(&result, &unit);
    /* The inverse of leader x unit is that one, at x/leader. */
    const bool scaled = !status && !poly_is_one(&leader) && poly_invert(&leader, &leader);
    poly_set_si(&power, 1, 1);
    for (long i = 0; scaled && i < result.length && !budget_stopped(); i++) {
        poly_mul(&power, &power, &leader);
        poly_mul(&result.coefficients[i], &result.coefficients[i], &power);
    }
    poly_clear(&leader);
    poly_clear(&power);
    series_clear(&unit);
    return series_finish(out, &result, status);
}
