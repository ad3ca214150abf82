#include "value/identity.h"

#include "base/budget.h"
#include "value/inexact.h"

#include <string.h>

static bool same_traits(const Traits *a, const Traits *b)
{
    return a->decimal == b->decimal && a->irrational == b->irrational && a->roots == b->roots &&
           a->estimate == b->estimate && a->fourier == b->fourier && a->from_zero == b->from_zero &&
           a->graded == b->graded && a->layout == b->layout && a->origin == b->origin;
}

static bool same_items(const Items *a, const Items *b)
{
    bool same = a->length == b->length && value_identical(a->columns, b->columns);
    for (size_t i = 0; same && i < a->length; i++)
        same = value_identical(a->items[i], b->items[i]) && !budget_stopped() &&
               (!a->names || strcmp(a->names[i], b->names[i]) == 0);
    return same;
}

bool value_identical(const Value *a, const Value *b)
{
    if (a == b || !a || !b || a->kind != b->kind || !same_traits(&a->traits, &b->traits))
        return a == b;
    switch (a->kind) {
    case VALUE_BOOLEAN:
        return a->boolean == b->boolean;
    case VALUE_NUMBER:
        return mpq_equal(a->number, b->number);
    case VALUE_REAL:
        return poly_equal(&a->real.exact, &b->real.exact) &&
               lineage_same(value_lineage(a), value_lineage(b));
    case VALUE_POLY:
        return poly_equal(&a->poly, &b->poly);
    case VALUE_SERIES:
        return a->series.variable == b->series.variable && a->series.order == b->series.order &&
               series_equal(&a->series, &b->series);
    case VALUE_FORMULA:
        return formula_equal(a->formula, b->formula);
    case VALUE_TEXT:
    case VALUE_SEQUENCE:
        return strcmp(a->text, b->text) == 0;
    case VALUE_LIST:
    case VALUE_RECORD:
        return same_items(&a->list, &b->list);
    case VALUE_FUNCTION:
        return a->function.builtin == b->function.builtin &&
               a->function.definition == b->function.definition;
    default:
        return true;
    }
}

static uint64_t hash_integer(uint64_t hash, mpz_srcptr x)
{
    for (size_t i = 0; i < mpz_size(x); i++)
        hash = hash_word(hash, mpz_getlimbn(x, (mp_size_t)i));
    return hash + (mpz_sgn(x) < 0);
}

static uint64_t hash_rational(uint64_t hash, mpq_srcptr x)
{
    return hash_integer(hash_integer(hash, mpq_numref(x)), mpq_denref(x));
}

/* Only the first bits, which a retry is unlikely to change. */
static uint64_t hash_real(uint64_t hash, const Real *x)
{
    long exponent = 0;
    const double fraction = mpfr_get_d_2exp(&exponent, x->mid, MPFR_RNDN);
    return hash_word(hash_word(hash, (uint64_t)exponent), (uint64_t)(int64_t)(fraction * 0x1p53));
}

static uint64_t hash_poly(uint64_t hash, const Poly *p)
{
    for (const Term *term = p->terms; p->length && term < p->terms + p->length; term++) {
        hash = hash_rational(hash, term->coefficient);
        for (size_t i = 0; i < term->count; i++)
            hash = hash_word(hash_word(hash, (uint64_t)term->powers[i].variable),
                             (uint64_t)term->powers[i].exponent);
    }
    return hash;
}

static uint64_t hash_formula(uint64_t hash, const Formula *f)
{
    if (!f)
        return hash;
    hash = hash_poly(hash_word(hash, f->kind * FN_COUNT + f->fn), &f->poly);
    return hash_formula(hash_formula(hash, f->left), f->right);
}

uint64_t value_hash(uint64_t hash, const Value *value)
{
    hash = hash_word(hash, value->kind);
    switch (value->kind) {
    case VALUE_BOOLEAN:
        return hash_word(hash, value->boolean);
    case VALUE_NUMBER:
        return hash_rational(hash, value->number);
    case VALUE_REAL:
        return hash_real(hash, &value->real.ball);
    case VALUE_POLY:
        return hash_poly(hash, &value->poly);
    case VALUE_SERIES:
        for (long i = 0; i < value->series.length; i++)
            hash = hash_poly(hash, &value->series.coefficients[i]);
        return hash_word(hash, (uint64_t)(value->series.start + value->series.order));
    case VALUE_FORMULA:
        return hash_formula(hash, value->formula);
    case VALUE_TEXT:
    case VALUE_SEQUENCE:
        return hash_text(hash, value->text);
    case VALUE_LIST:
    case VALUE_RECORD:
        for (size_t i = 0; i < value->list.length && !budget_stopped(); i++)
            hash = value_hash(hash, value->list.items[i]);
        return hash;
    default:
        return hash;
    }
}
