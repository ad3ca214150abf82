#include "value/graded.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "formula/quotient.h"
#include "formula/rooted.h"
#include "modes/display.h"
#include "value/arithmetic.h"

Value *graded_new(void)
{
    Value *graded = value_new(VALUE_LIST);
    graded->traits.graded = graded->traits.from_zero = true;
    return graded;
}

void graded_add(Value *graded, Formula *part)
{
    Value *value = value_formula_as_written(part);
    value->traits.roots = true;
    if (value->kind == VALUE_REAL)
        value->traits.decimal = value->traits.irrational = true;
    list_add(graded, value);
}

Status graded_tidy(Value **x)
{
    Poly p = {0};
    Formula *tidy = NULL;
    bool done = false;
    Status status =
        (*x)->kind == VALUE_FORMULA ? rooted_from_formula(&p, &done, (*x)->formula) : OK;
    if (!status && done && !(status = display_poly(&tidy, &p))) {
        Value *value = value_formula_as_written(tidy);
        value_inherit(value, *x);
        *x = value;
    }
    formula_release(tidy);
    poly_clear(&p);
    return status;
}

static Status add_tidily(Value *graded, Value *part)
{
    TRY(graded_tidy(&part));
    list_add(graded, part);
    return OK;
}

Value *graded_truncate(const Value *graded, size_t top)
{
    Value *result = graded_new();
    for (size_t i = 0; i <= top && i < graded->list.length; i++)
        list_add(result, graded->list.items[i]);
    return result;
}

Status graded_total(Value **out, const Value *graded)
{
    *out = value_long(0);
    return graded->list.length
               ? value_fold(out, FORMULA_ADD, graded->list.items, graded->list.length)
               : OK;
}

Status graded_part(Value **out, const Value *graded, long degree)
{
    if (degree >= (long)graded->list.length)
        return fail("the part of degree %ld is past the order: this is known through degree %ld",
                    degree, (long)graded->list.length - 1);
    *out = degree < 0 ? value_long(0) : pool_hold(graded->list.items[degree]);
    return OK;
}

int variable_degree(Variable x)
{
    return variable_is_coordinate(x) ? 1 : x >= VAR_J_1 && x < VAR_J_1 + LIMIT_MODES ? 2 : 0;
}

static bool formula_has_degree(const Formula *f)
{
    if (f->kind != FORMULA_POLY)
        return formula_has_degree(f->left) || (f->right && formula_has_degree(f->right));
    Variable x = VAR_J_1 - 1;
    return poly_next_variable(&x, &f->poly) && variable_degree(x);
}

/* Whether it is a number, polynomial or formula without coordinates and actions. */
static bool is_scalar(const Value *x)
{
    Formula *f = value_is_number(x) ? NULL : value_as_formula(x);
    const bool scalar = f ? !formula_has_degree(f) : value_is_number(x);
    formula_release(f);
    return scalar;
}

static Status refuse(const char *reason)
{
    return fail("%s; truncate(...) makes a graded sum a plain one", reason);
}

/* Gives each term the power of VAR_GRADE that its degree is. */
static Status mark_degrees(Formula **out, Formula *f)
{
    if (f->kind != FORMULA_POLY) {
        Formula *left = NULL, *right = NULL;
        Status status = mark_degrees(&left, f->left);
        if (!status && f->right)
            status = mark_degrees(&right, f->right);
        if (!status && !(status = formula_branch(out, f->kind, left, right)))
            (*out)->fn = f->fn;
        formula_release(left);
        formula_release(right);
        return status;
    }
    Poly *marked = &(*out = formula_from_poly(&(Poly){0}))->poly;
    for (const Term *term = f->poly.terms; f->poly.length && term < f->poly.terms + f->poly.length;
         term++) {
        long degree = 0;
        for (const Power *x = term->powers; term->count && x < term->powers + term->count; x++)
            degree += (long)x->exponent * (variable_square(x->variable)
                                               ? variable_degree(variable_square(x->variable)) / 2
                                               : variable_degree(x->variable));
        poly_push_shifted(marked, term, VAR_GRADE, degree);
    }
    poly_normalize(marked);
    return OK;
}

/* Each of these makes a series in VAR_GRADE. */
static Status expand_plain(Series *out, const Value *x, long order)
{
    Formula *f = value_as_formula(x), *rooted = NULL, *marked = NULL;
    if (!f)
        return status_prefix(refuse(value_kind_name(x)), "cannot combine a graded sum with ");
    Status status = formula_to_rooted(&rooted, f);
    if (!status)
        status = mark_degrees(&marked, rooted);
    if (!status)
        status = formula_expand(
            out, marked, VAR_GRADE,
            order + (f->kind == FORMULA_POLY ? poly_degree(&marked->poly, VAR_GRADE) : 0));
    formula_release(f);
    formula_release(rooted);
    formula_release(marked);
    if (!status || status->kind > FAILURE_PRECISION)
        return status;
    status_free(status);
    return refuse("that has no parts by degree in the coordinates and actions");
}

static Status expand_graded(Series *out, const Value *x)
{
    series_prepare(out, VAR_GRADE, 0, (long)x->list.length);
    Status status = OK;
    for (size_t i = 0; i < x->list.length && !status; i++) {
        Formula *f = value_as_formula(x->list.items[i]);
        bool done = false;
        status = rooted_from_formula(out->coefficients + i, &done, f);
        formula_release(f);
        if (!status && !done)
            status = refuse("a part is no quotient of polynomials");
    }
    series_normalize(out);
    return status;
}

static Status expand(Series **out, const Value *x, long order)
{
    *out = &value_new(VALUE_SERIES)->series;
    return x->traits.graded ? expand_graded(*out, x) : expand_plain(*out, x, order);
}

static Status collect(Value **out, const Series *s)
{
    if (s->start < 0 && s->length)
        return refuse("that has a part of negative degree");
    *out = graded_new();
    for (long degree = 0; degree < s->order; degree++) {
        Formula *part = NULL;
        TRY(display_poly(&part, series_at(s, degree)));
        graded_add(*out, part);
        formula_release(part);
    }
    return budget_check();
}

/* A part of the result is marked as a decimal where one of the operand is. */
static void inherit_marks(Value *result, const Value *operand)
{
    const size_t count = operand->traits.graded ? operand->list.length : 1;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < result->list.length; j++)
            value_inherit(result->list.items[j],
                          operand->traits.graded ? operand->list.items[i] : operand);
}

static Status as_graded(Value **out, Value *x, long order)
{
    Series *s = NULL;
    *out = x;
    if (x->traits.graded)
        return OK;
    TRY(expand(&s, x, order));
    series_truncate(s, s, order);
    TRY(collect(out, s));
    inherit_marks(*out, x);
    return OK;
}

/* Part by part, where `b` may be a scalar. */
static Status combine_parts(Value **out, FormulaKind op, const Value *a, Value *b)
{
    *out = graded_new();
    for (size_t i = 0; i < a->list.length && (!b->traits.graded || i < b->list.length); i++) {
        Value *part = NULL;
        TRY(value_combine(&part, op, a->list.items[i], b->traits.graded ? b->list.items[i] : b));
        TRY(add_tidily(*out, part));
    }
    return OK;
}

Status graded_combine(Value **out, FormulaKind op, Value *a, Value *b)
{
    const long order = (long)(a->traits.graded ? a : b)->list.length;
    if (op == FORMULA_ADD || op == FORMULA_SUB) {
        TRY(as_graded(&a, a, order));
        TRY(as_graded(&b, b, order));
        return combine_parts(out, op, a, b);
    }
    if (op != FORMULA_POW && is_scalar(b))
        return combine_parts(out, op, a, b);
    if (op == FORMULA_MUL && is_scalar(a))
        return combine_parts(out, op, b, a);
    Series *left = NULL, *right = NULL;
    TRY(expand(&left, a, order + 2));
    TRY(expand(&right, b, order + 2));
    if (op == FORMULA_POW && is_scalar(b))
        TRY(series_pow(left, left, series_at(right, 0)));
    else
        TRY(formula_combine_series(left, op, left, right));
    TRY(collect(out, left));
    inherit_marks(*out, a);
    inherit_marks(*out, b);
    return OK;
}

Status graded_apply(Value **out, Elementary fn, Value *x)
{
    Series *s = NULL;
    TRY(expand(&s, x, 0));
    TRY(series_apply(s, fn, s));
    TRY(collect(out, s));
    inherit_marks(*out, x);
    return OK;
}

/* Whether each term of the value has the degree of x. */
static bool keeps_degree(const Value *value, Variable x)
{
    if (value_is_zero(value) || is_scalar(value))
        return value_is_zero(value) || !variable_degree(x);
    Formula *f = value->kind == VALUE_POLY ? value_as_formula(value) : NULL, *marked = NULL;
    const bool keeps = f && status_succeeded(mark_degrees(&marked, f)) &&
                       poly_degree(&marked->poly, VAR_GRADE) == variable_degree(x) &&
                       poly_low_degree(&marked->poly, VAR_GRADE) == variable_degree(x);
    formula_release(f);
    formula_release(marked);
    return keeps;
}

Status graded_substitute(Value **out, Value *target, Variable x, Value *value)
{
    if (value->traits.graded)
        return refuse("a graded sum cannot take the place of a symbol");
    *out = graded_new();
    bool varies = !variable_degree(x);
    for (size_t i = 0; i < target->list.length; i++) {
        Value *part = target->list.items[i];
        if (!value_is_number(part))
            TRY(value_substitute(&part, part, x, value));
        TRY(add_tidily(*out, part));
        varies = varies || !is_scalar((*out)->list.items[i]);
    }
    return varies && keeps_degree(value, x) ? OK : graded_total(out, *out);
}

Status graded_shift(Value **graded, long down)
{
    const Items parts = (*graded)->list;
    *graded = graded_new();
    for (long i = down < 0 ? down : 0; i < (long)parts.length; i++)
        if (i >= down)
            TRY(add_tidily(*graded, i < 0 ? value_long(0) : parts.items[i]));
        else if (!value_is_zero(parts.items[i]))
            return refuse("that has a part of negative degree");
    return OK;
}
