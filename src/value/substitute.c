/* Putting a value in the place of a symbol. */
#include "value/arithmetic.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "value/inexact.h"

bool value_main_symbol(Variable *out, const Value *value)
{
    if (value->kind == VALUE_SERIES) {
        *out = value->series.variable;
        return true;
    }
    Formula *f = value_is_number(value) ? NULL : value_as_formula(value);
    const bool found =
        f && formula_other_symbol(out, f, 0, 0) && !formula_has_symbol_besides(f, *out);
    formula_release(f);
    return found;
}

static Status formula_at_series(Value **out, const Formula *f, Variable x, Value *value)
{
    if (f->kind == FORMULA_POLY && !formula_depends_on(f, x)) {
        *out = value_poly(&f->poly);
        return OK;
    }
    if (f->kind == FORMULA_POLY) {
        *out = value_new(VALUE_SERIES);
        return series_substitute_in_poly(&(*out)->series, &f->poly, x, &value->series);
    }
    if (f->kind == FORMULA_APPLY) {
        Formula *arguments[MOST_ARGUMENTS];
        Value *values[MOST_ARGUMENTS] = {0};
        formula_arguments(arguments, f->fn, f->left);
        for (int i = 0; i < function_arity(f->fn); i++)
            TRY(formula_at_series(values + i, arguments[i], x, value));
        return value_call(out, f->fn, values);
    }
    Value *left = NULL, *right = NULL;
    TRY(formula_at_series(&left, f->left, x, value));
    TRY(formula_at_series(&right, f->right, x, value));
    return value_combine(out, f->kind, left, right);
}

static Status substitute_in_formula(Value **out, Formula *f, Variable x, Value *value)
{
    if (value->kind == VALUE_SERIES)
        return formula_at_series(out, f, x, value);
    if (value->kind == VALUE_REAL && !value->real.exact.length && formula_depends_on(f, x) &&
        !formula_has_symbol_besides(f, x)) {
        *out = value_new(VALUE_REAL);
        Status status = formula_evaluate(&(*out)->real.ball, f, x, value_ball(value));
        return value->traits.estimate
                   ? status
                   : value_record(*out, status, formula_lineage(f, x, value_lineage(value)));
    }
    Formula *inner = value_as_formula(value), *result = NULL;
    if (!inner)
        return fail("cannot put %s in the place of a symbol", value_kind_name(value));
    Status status = formula_substitute(&result, f, x, inner);
    if (!status)
        *out = value_formula(result);
    formula_release(inner);
    formula_release(result);
    return status;
}

static Status substitute_in_known_terms(Value **out, const Series *s, Variable x, Value *value)
{
    Formula *known = formula_from_poly(&(Poly){0});
    series_to_poly(&known->poly, s);
    Status status = substitute_in_formula(out, known, x, value);
    formula_release(known);
    return status;
}

static Status sum_at_rational(Value **out, const Series *s, mpq_srcptr at)
{
    Poly sum = {0}, power = {0};
    poly_set_rational(&power, at);
    for (long i = s->length; i-- > 0 && !budget_stopped();) {
        poly_mul(&sum, &sum, &power);
        poly_add(&sum, &sum, &s->coefficients[i]);
    }
    Status status = poly_pow(&power, &power, s->length ? s->start : 0);
    poly_mul(&sum, &sum, &power);
    *out = value_poly(&sum);
    poly_clear(&sum);
    poly_clear(&power);
    return status;
}

/* Whether it holds just one of the symbols that pend's own series are in. */
static bool find_small_symbol(Variable *out, const Formula *f)
{
    int count = 0;
    for (Variable x = VAR_ALPHA; x <= VAR_HBAR; x++)
        if (formula_depends_on(f, x)) {
            *out = x;
            count++;
        }
    return count == 1;
}

static Status compose(Series *out, const Series *s, const Value *value)
{
    if (value->kind == VALUE_SERIES)
        return series_compose(out, s, &value->series);
    Formula *inner = value_as_formula(value);
    if (!inner)
        return fail("cannot evaluate a series at %s", value_kind_name(value));
    Variable x = s->variable;
    Status status = OK;
    if (!formula_depends_on(inner, x) && !value_main_symbol(&x, value) &&
        !find_small_symbol(&x, inner))
        status = fail("that holds several symbols: say which one is small, with series(..., x, N)");
    if (!status)
        status = expand_to_span(out, inner, x, 1);
    const long span = s->order - (s->start < 0 ? s->start : 0);
    if (!status && out->length && out->start > 0)
        status = expand_to_span(out, inner, x, out->start * (span > 0 ? span : 1));
    if (!status)
        status = series_compose(out, s, out);
    formula_release(inner);
    return status;
}

static Status evaluate_series(Value **out, const Series *s, Value *value)
{
    if (value->kind == VALUE_NUMBER)
        return sum_at_rational(out, s, value->number);
    if (value->kind == VALUE_REAL)
        return substitute_in_known_terms(out, s, s->variable, value);
    *out = value_new(VALUE_SERIES);
    return compose(&(*out)->series, s, value);
}

/* Whether the value has a pole where the variable of the series is 0, or a known term gets one. */
static bool brings_in_pole(const Series *s, Variable x, const Series *value)
{
    if (value->start < 0 || value->order < 1)
        return value->start < 0;
    Value *first = value_poly(series_at(value, 0));
    return !status_succeeded(substitute_in_known_terms(&(Value *){NULL}, s, x, first));
}

static Status substitute_in_coefficients(Value **out, const Series *s, Variable x, Value *value)
{
    Value *tail = value_new(VALUE_SERIES), *expanded = NULL, *known = NULL;
    series_prepare(&tail->series, s->variable, 1, 1);
    const bool mixes =
        value->kind == VALUE_SERIES ||
        (value->kind == VALUE_POLY && poly_depends_on(&value->poly, s->variable)) ||
        (value->kind == VALUE_FORMULA && formula_depends_on(value->formula, s->variable));
    if (mixes)
        TRY(value_combine(&expanded, FORMULA_ADD, value, tail));
    /* The unknown terms may hold any power of x, so a pole would bring them down. */
    const bool pole = mixes && brings_in_pole(s, x, &expanded->series);
    TRY(budget_check());
    if (pole)
        return fail("that brings in a pole, so the unknown terms of the series would count");
    series_prepare(&tail->series, s->variable, s->order, s->order);
    TRY(substitute_in_known_terms(&known, s, x, value));
    return value_combine(out, FORMULA_ADD, known, tail);
}

Status value_substitute(Value **out, Value *target, Variable x, Value *value)
{
    Value *result = NULL;
    if (target->kind == VALUE_SERIES && target->series.variable == x) {
        TRY(evaluate_series(&result, &target->series, value));
        /* In another variable, what the series remembers of its rows and radius is void. */
        Value *bare = value_decimal_mark(target);
        bare->traits.fourier = target->traits.fourier;
        return value_finish(out, result, bare, value);
    }
    if (target->kind == VALUE_SERIES) {
        TRY(substitute_in_coefficients(&result, &target->series, x, value));
        TRY(value_finish(out, result, target, value));
        if (x >= VAR_EPSILON && x < VAR_ALPHA)
            (*out)->traits.layout &= ~(unsigned)LAYOUT_PARTITIONS;
        return OK;
    }
    Formula *f = value_as_formula(target);
    if (!f)
        return fail("cannot substitute in %s", value_kind_name(target));
    Status status = substitute_in_formula(&result, f, x, value);
    formula_release(f);
    return status ? status : value_finish(out, result, target, value);
}
