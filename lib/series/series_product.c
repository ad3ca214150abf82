/* Products of series. */
#include "series/series_internal.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/integers.h"
#include "number/number.h"

#include <math.h>

Support support_new(const Poly *terms, long first, long length)
{
    Support support = {terms, memory_new((size_t)length, sizeof(long)), 0};
    for (long i = first; i < length; i++)
        if (!poly_is_zero(terms + i))
            support.indices[support.count++] = i;
    return support;
}

void series_convolve(Poly *out, const Support *a, const Poly *b, long b_length, long n)
{
    const size_t room = a->count;
    const Poly **pairs = memory_resize(NULL, 2 * room, sizeof *pairs);
    size_t count = 0;
    for (const long *i = a->indices; i < a->indices + room && *i <= n; i++)
        if (n - *i < b_length && !poly_is_zero(&b[n - *i])) {
            pairs[count] = &a->terms[*i];
            pairs[room + count++] = &b[n - *i];
        }
    if (count == 1)
        poly_mul(out, pairs[0], pairs[room]);
    else
        poly_dot(out, pairs, pairs + room, count);
    memory_free(pairs);
}

static Status begin_product(Series *built, const Series *a, const Series *b)
{
    TRY(series_check_variables(a, b));
    return series_begin(built, a->variable, a->start + b->start,
                        smaller(a->start + b->order, b->start + a->order));
}

Status series_mul_classical(Series *out, const Series *a, const Series *b)
{
    Series built = {0};
    TRY(begin_product(&built, a, b));
    const bool first = operand_terms(series_operand(a)) <= operand_terms(series_operand(b));
    const Series *few = first ? a : b, *many = first ? b : a;
    const Support support = support_new(few->coefficients, 0, few->length);
    for (long n = 0; n < smaller(built.length, a->length + b->length) && !budget_stopped(); n++)
        series_convolve(&built.coefficients[n], &support, many->coefficients, many->length, n);
    memory_free(support.indices);
    return series_finish(out, &built, OK);
}

static mpz_ptr to_integers(mpz_ptr denominator, const Series *s, size_t count)
{
    mpq_ptr borrowed = memory_new(count, sizeof *borrowed);
    for (size_t i = 0; i < count; i++)
        borrowed[i] = *poly_rational(series_at(s, s->start + (long)i));
    mpz_ptr integers = integers_new(count);
    integers_from_rationals(integers, denominator, borrowed, count);
    memory_free(borrowed);
    return integers;
}

Status series_mul_rational(Series *out, const Series *a, const Series *b)
{
    Series built = {0};
    TRY(begin_product(&built, a, b));
    const size_t count = (size_t)smaller(built.length, a->length + b->length);
    const size_t a_count = (size_t)smaller(a->length, built.length);
    const size_t b_count = (size_t)smaller(b->length, built.length);
    mpz_t denominator, other;
    mpz_inits(denominator, other, NULL);
    mpz_ptr left = to_integers(denominator, a, a_count), right = to_integers(other, b, b_count);
    mpz_ptr product = integers_new(count);
    number_watch_coefficient(integers_bits(left, a_count) + integers_bits(right, b_count));
    integers_mullow(product, count, left, a_count, a == b ? left : right, b_count);
    mpz_mul(denominator, denominator, other);
    for (size_t i = 0; i < count && !budget_stopped(); i++) {
        if (mpz_sgn(product + i) == 0)
            continue;
        mpq_ptr c = poly_push(&built.coefficients[i], 0)->coefficient;
        mpq_set_num(c, product + i);
        mpq_set_den(c, denominator);
        mpq_canonicalize(c);
    }
    integers_free(left, a_count);
    integers_free(right, b_count);
    integers_free(product, count);
    mpz_clears(denominator, other, NULL);
    return series_finish(out, &built, OK);
}

static Status mul_by_plan(Series *out, const Series *a, const Series *b, Plan *plan)
{
    Series built = {0};
    Status status = begin_product(&built, a, b);
    if (status)
        plan_clear(plan);
    return series_finish(out, &built, status ? status : plan_run(built.coefficients, plan));
}

Status series_mul(Series *out, const Series *a, const Series *b)
{
    /* GMP's product of packed integers costs about as much as one by a few terms. Lifting takes a
     * time that grows as the square of the primes, and that product does not. */
    enum { SHORT = 6, PACKED_TERMS = 10, MOST_PRIMES = 3000 };
    const bool rational =
        smaller(a->length, b->length) > SHORT && series_is_rational(a) && series_is_rational(b);
    const long span = smaller(a->order - a->start, b->order - b->start);
    const Lift lift = lift_product(series_operand(a), series_operand(b),
                                   smaller(span, a->length + b->length - 1));
    const double terms = operand_terms(lift.operation.operands[0]);
    const double others = operand_terms(lift.operation.operands[1]);
    const double fewer = rational ? fmin(fmin(terms, others), PACKED_TERMS) : fmin(terms, others);
    Plan plan;
    if (fewer > 0 && plan_if_quicker(&plan, &lift, fewer, fmax(terms, others))) {
        if (!rational || plan.primes <= MOST_PRIMES)
            return mul_by_plan(out, a, b, &plan);
        plan_clear(&plan);
    }
    return rational ? series_mul_rational(out, a, b) : series_mul_classical(out, a, b);
}
