/* Values from the engine's types, and back. */
#include "value/value.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/radical.h"
#include "base/budget.h"
#include "base/memory.h"
#include "formula/quotient.h"
#include "number/number.h"
#include "value/inexact.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

Value *value_boolean(bool truth)
{
    Value *value = value_new(VALUE_BOOLEAN);
    value->boolean = truth;
    return value;
}

Value *value_rational(mpq_srcptr x)
{
    Small small;
    if (number_as_small(&small, x))
        return value_small(small);
    Value *value = value_new(VALUE_NUMBER);
    mpq_set(value->number, x);
    return value;
}

Value *value_double(double x, int digits)
{
    if (!isfinite(x))
        return value_new(VALUE_NOTHING);
    char literal[48];
    snprintf(literal, sizeof literal, "%.*e",
             digits < 1    ? 0
             : digits > 17 ? 16
                           : digits - 1,
             fabs(x));
    Value *value = value_new(VALUE_NUMBER);
    status_free(number_parse(value->number, literal)); /* a double is never too large */
    if (x < 0)
        mpq_neg(value->number, value->number);
    value->traits.decimal = true;
    return value;
}

Value *value_text(const char *string)
{
    Value *value = value_new(VALUE_TEXT);
    value->text = memory_string(string);
    return value;
}

Value *value_variable(Variable x)
{
    Value *value = value_new(VALUE_POLY);
    poly_set_power(&value->poly, x, 1);
    return value;
}

static Value *value_quotient(const Poly *p)
{
    Formula *f = NULL;
    Status status = quotient_to_formula(&f, p);
    if (status && !budget_stopped())
        budget_raise("a quotient has too many different divisors");
    status_free(status);
    Value *value = f ? value_formula_as_written(f) : value_long(0);
    formula_release(f);
    return value;
}

/* One term in pi and roots of primes, or a few square roots; and not so long that an iteration
 * would grow without end. */
static bool stays_exact(const Poly *p)
{
    enum { MOST_BITS = 4096, MOST_ROOTS = 8 };
    bool exact = poly_is_exact_number(p) || (p->length <= MOST_ROOTS && poly_is_surd(p));
    for (size_t i = 0; exact && i < p->length; i++)
        exact = number_bits(p->terms[i].coefficient) <= MOST_BITS;
    return exact;
}

Value *value_poly(const Poly *p)
{
    if (poly_has_divisor(p))
        return value_quotient(p);
    if (poly_rational(p))
        return value_rational(poly_rational(p));
    if (poly_is_number(p)) {
        Value *value = value_new(VALUE_REAL);
        Status status = poly_evaluate(&value->real.ball, p, 0, NULL);
        if (!status && stays_exact(p))
            poly_set(&value->real.exact, p);
        else
            status = value_record(value, status, terms_lineage(p->terms, p->length));
        if (status && !budget_stopped())
            budget_raise("an irrational coefficient is too large, or too close to a pole");
        status_free(status);
        return value;
    }
    Value *value = value_new(VALUE_POLY);
    poly_set(&value->poly, p);
    value->traits.decimal = value->traits.irrational = poly_has_constant(p);
    return value;
}

static bool formula_has_constant(const Formula *f)
{
    return f && (poly_has_constant(&f->poly) || formula_has_constant(f->left) ||
                 formula_has_constant(f->right));
}

Value *value_formula_as_written(Formula *f)
{
    if (f->kind == FORMULA_POLY)
        return value_poly(&f->poly);
    Value *value = value_new(VALUE_FORMULA);
    value->formula = formula_retain(f);
    value->traits.decimal = value->traits.irrational = formula_has_constant(f);
    return value;
}

Value *value_formula(Formula *f)
{
    Formula *reduced = quotient_reduced(f);
    Value *value = value_formula_as_written(reduced);
    formula_release(reduced);
    return value;
}

bool value_has_constant(const Value *value)
{
    if (value->kind == VALUE_POLY)
        return poly_has_constant(&value->poly);
    if (value->kind == VALUE_FORMULA)
        return formula_has_constant(value->formula);
    for (long i = 0; value->kind == VALUE_SERIES && i < value->series.length; i++)
        if (poly_has_constant(&value->series.coefficients[i]))
            return true;
    for (size_t i = 0; value_has_items(value) && i < value->list.length && !budget_stopped(); i++)
        if (value_has_constant(value->list.items[i]))
            return true;
    return false;
}

bool value_as_poly(Poly *out, const Value *value)
{
    value = value_unrounded(value);
    if (value->kind == VALUE_NUMBER) {
        poly_set_rational(out, value->number);
    } else if (value->kind == VALUE_POLY) {
        poly_set(out, &value->poly);
    } else if (value->kind != VALUE_REAL) {
        return false;
    } else if (value->real.exact.length) {
        poly_set(out, &value->real.exact);
    } else {
        constant_from_real(out, value_ball(value), value_lineage(value));
    }
    return true;
}

Formula *value_as_formula(const Value *value)
{
    if (value->kind == VALUE_FORMULA)
        return formula_retain(value->formula);
    Formula *leaf = formula_from_poly(&(Poly){0});
    if (value_as_poly(&leaf->poly, value))
        return leaf;
    formula_release(leaf);
    return NULL;
}

bool value_as_real(Real *out, const Value *value)
{
    if (value->kind == VALUE_NUMBER)
        real_set_rational(out, value->number);
    else if (value->kind == VALUE_REAL)
        real_set(out, &value->real.ball);
    return value_is_number(value);
}

bool value_as_double(double *out, const Value *value)
{
    status_free(value_narrow(value, DBL_MANT_DIG));
    Real x;
    real_init(&x, DBL_MANT_DIG);
    if (value_as_real(&x, value))
        *out = mpfr_get_d(x.mid, MPFR_RNDN);
    real_clear(&x);
    return value_is_number(value);
}

bool value_as_long(long *out, const Value *value)
{
    if (value->kind == VALUE_REAL)
        value = value_whole(value);
    return value->kind == VALUE_NUMBER && number_as_long(out, value->number);
}
