/* Making, inspecting, adding and scaling polynomials. */
#include "algebra/poly_terms.h"

#include "algebra/divisor.h"
#include "base/memory.h"
#include "number/number.h"

Poly *poly_array_new(size_t count)
{
    return memory_new(count, sizeof(Poly));
}

void poly_array_free(Poly *array, size_t count)
{
    for (size_t i = 0; array && i < count; i++)
        poly_clear(&array[i]);
    memory_free(array);
}

void poly_swap(Poly *a, Poly *b)
{
    const Poly held = *a;
    *a = *b;
    *b = held;
}

void poly_set(Poly *out, const Poly *p)
{
    if (out == p)
        return;
    poly_clear(out);
    if (p->length)
        out->terms = memory_grow(NULL, &out->capacity, p->length, sizeof *out->terms);
    for (size_t i = 0; i < p->length; i++)
        poly_push_shifted(out, &p->terms[i], 0, 0);
}

void poly_set_rational(Poly *out, mpq_srcptr c)
{
    Poly built = {0};
    poly_append(&built, c, NULL, 0);
    poly_finish(out, &built);
}

void poly_set_si(Poly *out, long numerator, unsigned long denominator)
{
    Poly built = {0};
    mpq_ptr c = poly_push(&built, 0)->coefficient;
    mpq_set_si(c, numerator, denominator);
    mpq_canonicalize(c);
    poly_finish(out, &built);
}

void poly_shift(Poly *out, const Poly *p, Variable x, long exponent)
{
    Poly built = {0};
    poly_append_multiple(&built, p, NULL, x, exponent);
    poly_finish(out, &built);
}

void poly_set_power(Poly *out, Variable x, long exponent)
{
    poly_set_si(out, 1, 1);
    poly_shift(out, out, x, exponent);
}

mpq_srcptr poly_rational(const Poly *p)
{
    static mp_limb_t limb = 1;
    static const mpq_t zero = {{{0, 0, &limb}, {0, 1, &limb}}};
    if (p->length == 0)
        return zero;
    return p->length == 1 && p->terms->count == 0 ? p->terms->coefficient : NULL;
}

bool poly_as_long(long *out, const Poly *p)
{
    return poly_rational(p) && number_as_long(out, poly_rational(p));
}

bool poly_is_one(const Poly *p)
{
    mpq_srcptr c = poly_rational(p);
    return c && mpq_cmp_ui(c, 1, 1) == 0;
}

bool poly_equal(const Poly *a, const Poly *b)
{
    if (a->length != b->length)
        return false;
    for (size_t i = 0; i < a->length; i++)
        if (term_compare(&a->terms[i], &b->terms[i]) != 0 ||
            !mpq_equal(a->terms[i].coefficient, b->terms[i].coefficient))
            return false;
    return true;
}

bool poly_is_variable(const Poly *p, Variable *x)
{
    if (p->length != 1 || p->terms->count != 1 || p->terms->powers->exponent != 1 ||
        mpq_cmp_ui(p->terms->coefficient, 1, 1) != 0)
        return false;
    *x = p->terms->powers->variable;
    return true;
}

bool poly_next_variable(Variable *x, const Poly *p)
{
    Variable next = VAR_END;
    for (size_t i = 0; i < p->length; i++)
        for (size_t j = p->terms[i].count; j-- > 0 && p->terms[i].powers[j].variable > *x;)
            next = p->terms[i].powers[j].variable < next ? p->terms[i].powers[j].variable : next;
    *x = next;
    return next != VAR_END;
}

bool poly_is_surd(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        for (size_t j = 0; j < p->terms[i].count; j++) {
            const Power power = p->terms[i].powers[j];
            if (!variable_is_radical(power.variable) || power.exponent != RADICAL_DEGREE / 2)
                return false;
        }
    return true;
}

bool poly_depends_on(const Poly *p, Variable x)
{
    for (size_t i = 0; i < p->length; i++)
        for (size_t j = 0; j < p->terms[i].count; j++) {
            const Variable y = p->terms[i].powers[j].variable;
            if (y == x || variable_base(y) == x ||
                (variable_is_divisor(y) && poly_depends_on(divisor_value(y), x)))
                return true;
        }
    return false;
}

static long extreme_degree(const Poly *p, Variable x, long direction)
{
    long extreme = 0;
    for (size_t i = 0; i < p->length; i++) {
        const long exponent = term_exponent(&p->terms[i], x);
        if (i == 0 || direction * exponent > direction * extreme)
            extreme = exponent;
    }
    return extreme;
}

long poly_degree(const Poly *p, Variable x)
{
    return extreme_degree(p, x, 1);
}

long poly_low_degree(const Poly *p, Variable x)
{
    return extreme_degree(p, x, -1);
}

void poly_neg(Poly *out, const Poly *p)
{
    poly_set(out, p);
    for (size_t i = 0; i < out->length; i++)
        if (!term_is_error(&out->terms[i]))
            mpq_neg(out->terms[i].coefficient, out->terms[i].coefficient);
}

/* Merges the terms in order, which leaves poly_normalize nothing to sort. */
static void add_signed(Poly *out, const Poly *a, const Poly *b, bool subtract)
{
    Poly built = {0};
    for (size_t i = 0, j = 0; i < a->length || j < b->length;) {
        if (j == b->length || (i < a->length && term_compare(&a->terms[i], &b->terms[j]) <= 0)) {
            poly_push_shifted(&built, &a->terms[i++], 0, 0);
        } else {
            mpq_ptr c = poly_push_shifted(&built, &b->terms[j++], 0, 0)->coefficient;
            if (subtract)
                mpq_neg(c, c);
        }
    }
    poly_finish(out, &built);
}

void poly_add(Poly *out, const Poly *a, const Poly *b)
{
    add_signed(out, a, b, false);
}

void poly_sub(Poly *out, const Poly *a, const Poly *b)
{
    add_signed(out, a, b, true);
}

void poly_scale(Poly *out, const Poly *p, mpq_srcptr c)
{
    Poly built = {0};
    poly_append_multiple(&built, p, c, 0, 0);
    poly_finish(out, &built);
}

void poly_scale_si(Poly *out, const Poly *p, long numerator, long denominator)
{
    mpq_t c;
    mpq_init(c);
    mpz_set_si(mpq_numref(c), numerator);
    mpz_set_si(mpq_denref(c), denominator);
    mpq_canonicalize(c);
    poly_scale(out, p, c);
    mpq_clear(c);
}

void poly_coefficient(Poly *out, const Poly *p, Variable x, long exponent)
{
    Poly built = {0};
    for (size_t i = 0; i < p->length; i++)
        if (term_exponent(&p->terms[i], x) == exponent)
            poly_push_shifted(&built, &p->terms[i], x, -exponent);
    poly_finish(out, &built);
}

void poly_take_leading(Poly *coefficient, long *exponent, Poly *p, Variable x)
{
    *exponent = poly_degree(p, x);
    Poly taken = {0};
    size_t kept = 0;
    for (size_t i = 0; i < p->length; i++) {
        if (term_exponent(&p->terms[i], x) != *exponent) {
            p->terms[kept++] = p->terms[i];
            continue;
        }
        taken.terms = memory_grow(taken.terms, &taken.capacity, taken.length + 1, sizeof(Term));
        taken.terms[taken.length++] = p->terms[i];
    }
    p->length = kept;
    poly_coefficient(coefficient, &taken, x, *exponent);
    poly_clear(&taken);
}
