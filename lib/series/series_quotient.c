/* Quotients of series. */
#include "series/series_internal.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "number/number.h"

#include <math.h>

/* q = a/u obeys q_n = a_n - sum of u_k q_(n-k). `q` is prepared, and a starts where it does. */
static void divide_plainly(Series *q, const Series *a, const Series *u)
{
    const Support tail = support_new(u->coefficients, 1, u->length);
    for (long n = 0; n < q->length && !budget_stopped(); n++) {
        Poly *next = &q->coefficients[n];
        series_convolve(next, &tail, q->coefficients, n, n);
        poly_sub(next, series_at(a, a->start + n), next);
        constant_condense(next, ALIKE_IN_ELEMENTARY);
    }
    memory_free(tail.indices);
}

static Status divide_by_unit(Series *out, const Series *a, const Series *u);

Status series_invert_unit(Series *out, const Series *u, long order)
{
    Poly constant = {0};
    poly_set_si(&constant, 1, 1);
    const Series one = {u->variable, 0, 1, order, &constant};
    Status status = divide_by_unit(out, &one, u);
    poly_clear(&constant);
    return status;
}

/* Newton's step r -> r - r (u r - 1) doubles the order to which r is 1/u. */
static Status invert_by_newton(Series *r, const Series *u, long order)
{
    Series error = {0};
    Poly minus_one = {0};
    poly_set_si(&minus_one, -1, 1);
    Status status = OK;
    while (!status && r->order < order) {
        series_set_order(r, smaller(2 * r->order, order));
        status = series_mul(&error, u, r);
        if (!status)
            status = series_add_poly(&error, &error, &minus_one);
        if (!status)
            status = series_mul(&error, &error, r);
        if (!status)
            status = series_sub(r, r, &error);
    }
    poly_clear(&minus_one);
    series_clear(&error);
    return status;
}

static double most_bits(const Series *s)
{
    double bits = 0;
    for (long i = 0; i < s->length; i++)
        bits = fmax(bits, number_bits(poly_rational(&s->coefficients[i])));
    return bits;
}

/* The bound on a quotient grows geometrically, where its terms may not, as for a q-series. Then
 * products, whose bounds follow the true sizes, are quicker. The start of 1/u tells, and is left in
 * `start` if it is so. */
static Status find_slow_growth(Series *start, const Series *u, long length)
{
    enum { LONG_SERIES = 1024, FEW_TERMS = 24, SAMPLE = 8, SLACK = 4 };
    if (length <= LONG_SERIES || operand_terms(series_operand(u)) <= FEW_TERMS ||
        !series_is_rational(u))
        return OK;
    TRY(series_invert_unit(start, u, length / SAMPLE));
    const Lift lift = lift_quotient((Operand){u->coefficients, 1}, series_operand(u), start->order);
    Plan plan;
    if (plan_init(&plan, &lift))
        plan_clear(&plan);
    if (SLACK * most_bits(start) > plan.primes * residue_bits())
        series_clear(start);
    return OK;
}

/* Fills a prepared q, which starts where a does. */
static Status choose_division(Series *q, Series *scratch, const Series *a, const Series *u)
{
    TRY(find_slow_growth(scratch, u, q->length));
    if (scratch->length) {
        TRY(invert_by_newton(scratch, u, q->length));
        return series_mul(q, a, scratch);
    }
    const Lift lift = lift_quotient(series_operand(a), series_operand(u), q->length);
    Plan plan;
    if (plan_if_quicker(&plan, &lift, operand_terms(lift.operation.operands[1]), 0))
        return plan_run(q->coefficients, &plan);
    divide_plainly(q, a, u);
    return OK;
}

static Status divide_by_unit(Series *out, const Series *a, const Series *u)
{
    Series q = {0}, scratch = {0};
    TRY(series_begin(&q, a->variable, a->start, smaller(a->order, a->start + u->order)));
    Status status = choose_division(&q, &scratch, a, u);
    series_clear(&scratch);
    return series_finish(out, &q, status);
}

Status series_div(Series *out, const Series *a, const Series *b)
{
    Series unit = {0};
    Poly leader = {0};
    long start = 0;
    Status status = series_split_unit(&unit, &leader, &start, b);
    if (status && status->kind == FAILURE_PRECISION)
        status = status_prefix(status, "division by zero: ");
    if (!status)
        status = series_check_variables(a, b);
    if (!status)
        status = divide_by_unit(&unit, a, &unit);
    if (!status && !poly_is_one(&leader) && poly_invert(&leader, &leader))
        status = series_scale(&unit, &unit, &leader);
    series_shift(&unit, &unit, -start);
    poly_clear(&leader);
    return series_finish(out, &unit, status);
}
