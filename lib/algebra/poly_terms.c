/* Terms, and the normal form of a sum of them. */
#include "algebra/poly_terms.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>

static int32_t checked_exponent(long exponent)
{
    if (labs(exponent) <= LIMIT_DEGREE)
        return (int32_t)exponent;
    budget_raise("the exponent of a symbol is too large: the limit is 10^8");
    return 1;
}

size_t powers_multiply(Power *out, const Power *a, size_t a_count, const Power *b, size_t b_count)
{
    size_t i = 0, j = 0, count = 0;
    while (i < a_count || j < b_count) {
        if (j == b_count || (i < a_count && a[i].variable < b[j].variable)) {
            out[count++] = a[i++];
        } else if (i == a_count || b[j].variable < a[i].variable) {
            out[count++] = b[j++];
        } else {
            const int32_t exponent = checked_exponent((long)a[i].exponent + b[j++].exponent);
            if (exponent)
                out[count++] = (Power){a[i].variable, exponent};
            i++;
        }
    }
    return count;
}

Term *poly_push(Poly *p, size_t count)
{
    p->terms = memory_grow(p->terms, &p->capacity, p->length + 1, sizeof *p->terms);
    Term *term = &p->terms[p->length++];
    mpq_init(term->coefficient);
    term->powers = count ? memory_resize(NULL, count, sizeof *term->powers) : NULL;
    term->count = 0;
    return term;
}

Term *poly_push_monomial(Poly *p, const Term *term, Variable x, long exponent)
{
    const Power shift = {x, checked_exponent(exponent)};
    const size_t extra = exponent != 0;
    Term *copy = poly_push(p, term->count + extra);
    if (term->count + extra)
        copy->count = powers_multiply(copy->powers, term->powers, term->count, &shift, extra);
    return copy;
}

Term *poly_push_shifted(Poly *p, const Term *term, Variable x, long exponent)
{
    Term *copy = poly_push_monomial(p, term, x, exponent);
    mpq_set(copy->coefficient, term->coefficient);
    return copy;
}

void poly_append(Poly *p, mpq_srcptr c, const Power *powers, size_t count)
{
    Term *term = poly_push(p, count);
    mpq_set(term->coefficient, c);
    Power *sorted = term->powers;
    for (size_t i = 0; i < count; i++) {
        size_t at = i;
        for (; at > 0 && sorted[at - 1].variable > powers[i].variable; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = powers[i];
    }
    for (size_t i = 0; i < count;) {
        const Variable x = sorted[i].variable;
        long exponent = 0;
        for (; i < count && sorted[i].variable == x; i++)
            exponent += sorted[i].exponent;
        if (exponent)
            sorted[term->count++] = (Power){x, checked_exponent(exponent)};
    }
}

void poly_append_multiple(Poly *p, const Poly *a, mpq_srcptr c, Variable x, long exponent)
{
    for (size_t i = 0; i < a->length; i++) {
        Term *term = poly_push_shifted(p, &a->terms[i], x, exponent);
        if (c)
            mpq_mul(term->coefficient, term->coefficient, c);
    }
}

long term_exponent(const Term *term, Variable x)
{
    for (size_t i = term->count; i-- > 0 && term->powers[i].variable >= x;)
        if (term->powers[i].variable == x)
            return term->powers[i].exponent;
    return 0;
}

int term_compare(const Term *a, const Term *b)
{
    size_t i = a->count, j = b->count;
    for (; i && j; i--, j--) {
        const Power x = a->powers[i - 1], y = b->powers[j - 1];
        if (x.variable > y.variable)
            return x.exponent > 0 ? 1 : -1;
        if (x.variable < y.variable)
            return y.exponent > 0 ? -1 : 1;
        if (x.exponent != y.exponent)
            return x.exponent > y.exponent ? 1 : -1;
    }
    if (i)
        return a->powers[i - 1].exponent > 0 ? 1 : -1;
    if (j)
        return b->powers[j - 1].exponent > 0 ? -1 : 1;
    return 0;
}

static int compare_for_sort(const void *a, const void *b)
{
    return term_compare(a, b);
}

void term_clear(Term *term)
{
    mpq_clear(term->coefficient);
    memory_free(term->powers);
}

void poly_clear(Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        term_clear(&p->terms[i]);
    memory_free(p->terms);
    *p = (Poly){0};
}

/* Appends term `at` with sin^(2h) written as the sum of C(h, j) (-cos^2)^j, and zeroes it. */
static void rewrite_sine(Poly *p, size_t at, Variable angle)
{
    const long half = term_exponent(&p->terms[at], variable_sine(angle)) / 2;
    if (half <= 0 || mpq_sgn(p->terms[at].coefficient) == 0)
        return;
    Poly rest = {0};
    Term *term = poly_push_shifted(&rest, &p->terms[at], variable_sine(angle), -2 * half);
    mpq_set_ui(p->terms[at].coefficient, 0, 1);
    for (long j = 0; j <= half && !budget_stopped(); j++) {
        poly_push_shifted(p, term, variable_cosine(angle), 2 * j);
        mpz_mul_si(mpq_numref(term->coefficient), mpq_numref(term->coefficient), j - half);
        mpz_mul_si(mpq_denref(term->coefficient), mpq_denref(term->coefficient), j + 1);
        mpq_canonicalize(term->coefficient);
    }
    poly_clear(&rest);
}

/* Moves the whole powers of primes from their roots into the coefficient. */
static void reduce_radicals(Term *term)
{
    size_t kept = 0;
    for (size_t i = 0; i < term->count; i++) {
        Power power = term->powers[i];
        if (variable_is_radical(power.variable) &&
            (power.exponent < 0 || power.exponent >= RADICAL_DEGREE)) {
            const int32_t rest =
                (power.exponent % RADICAL_DEGREE + RADICAL_DEGREE) % RADICAL_DEGREE;
            const long whole = (power.exponent - rest) / RADICAL_DEGREE;
            mpq_t factor;
            mpq_init(factor);
            mpz_ui_pow_ui(mpq_numref(factor), (unsigned long)power.variable,
                          (unsigned long)labs(whole));
            (whole < 0 ? mpq_div : mpq_mul)(term->coefficient, term->coefficient, factor);
            mpq_clear(factor);
            power.exponent = rest;
        }
        if (power.exponent)
            term->powers[kept++] = power;
    }
    term->count = kept;
}

void poly_normalize(Poly *p)
{
    bool sorted = true, inexact = false;
    for (size_t i = 0; i < p->length; i++) {
        if (p->terms[i].count && variable_is_constant(p->terms[i].powers->variable))
            reduce_radicals(&p->terms[i]);
        for (size_t j = p->terms[i].count; j-- > 0 && p->terms[i].powers[j].variable > VAR_PHI;)
            if (variable_is_sine(p->terms[i].powers[j].variable))
                rewrite_sine(p, i, variable_base(p->terms[i].powers[j].variable));
        if (term_is_error(&p->terms[i])) {
            term_settle_error(&p->terms[i]);
            inexact = true;
        }
        sorted = sorted && (i == 0 || term_compare(&p->terms[i - 1], &p->terms[i]) <= 0);
    }
    if (!sorted && !budget_stopped())
        qsort(p->terms, p->length, sizeof *p->terms, compare_for_sort);
    size_t kept = 0;
    for (size_t i = 0; i < p->length;) {
        Term sum = p->terms[i];
        for (i++; i < p->length && term_compare(&sum, &p->terms[i]) == 0; i++) {
            mpq_add(sum.coefficient, sum.coefficient, p->terms[i].coefficient);
            term_clear(&p->terms[i]);
        }
        if (mpq_sgn(sum.coefficient))
            p->terms[kept++] = sum;
        else
            term_clear(&sum);
    }
    p->length = kept;
    if (inexact)
        poly_round(p);
}

void poly_finish(Poly *out, Poly *built)
{
    poly_normalize(built);
    poly_swap(out, built);
    poly_clear(built);
}

static size_t count_below(const Term *term, Variable end)
{
    size_t count = 0;
    while (count < term->count && term->powers[count].variable < end)
        count++;
    return count;
}

static Term part_from(const Term *term, Variable first)
{
    const size_t skipped = count_below(term, first);
    if (skipped >= term->count)
        return (Term){.count = 0};
    return (Term){.powers = term->powers + skipped, .count = term->count - skipped};
}

size_t term_count_constants(const Term *term)
{
    return count_below(term, VAR_USER);
}

Term term_symbolic_part(const Term *term)
{
    return part_from(term, VAR_USER);
}

Term term_built_in_part(const Term *term)
{
    return part_from(term, VAR_ALPHA);
}

void poly_next_coefficient(Poly *out, size_t *next, const Poly *p)
{
    const Term monomial = term_built_in_part(p->terms + *next);
    Poly built = {0};
    for (; *next < p->length; ++*next) {
        const Term *term = p->terms + *next, own = term_built_in_part(term);
        if (term_compare(&own, &monomial) != 0)
            break;
        poly_append(&built, term->coefficient, term->powers, term->count - own.count);
    }
    poly_finish(out, &built);
}
