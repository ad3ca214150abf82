/* Operators and elementary functions. Each works on the simplest kind that holds its operands:
 * exact numbers, balls, formulas (which include polynomials), or series. */
#include "value/operands.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "number/decimal.h"
#include "number/number.h"
#include "value/graded.h"
#include "value/inexact.h"

#include <stdlib.h>

Status value_finish(Value **out, Value *result, const Value *operand, const Value *other)
{
    TRY(budget_check());
    value_inherit(result, operand);
    if (other)
        value_inherit(result, other);
    Traits *traits = &result->traits;
    if (result->kind == VALUE_SERIES && (!traits->decimal || traits->irrational))
        traits->decimal = traits->irrational = value_has_constant(result);
    *out = result;
    return OK;
}

static bool raise_surd(Poly *p, const Value *exponent)
{
    enum { MOST_EXPONENT = 1000 };
    long whole = 0;
    if (p->length < 2 || !value_as_long(&whole, exponent) || labs(whole) > MOST_EXPONENT)
        return false;
    return status_succeeded(poly_pow(p, p, whole));
}

Status raise_to_real(Value **out, Value *a, Value *b)
{
    Poly exact = {0};
    const bool done = is_known_exactly(a) && b->kind == VALUE_NUMBER && value_as_poly(&exact, a) &&
                      (poly_pow_exactly(&exact, &exact, b->number) || raise_surd(&exact, b));
    if (done)
        *out = value_poly(&exact);
    poly_clear(&exact);
    return done ? OK : combine_as_reals(out, FORMULA_POW, a, b);
}

static Status combine_formulas(Value **out, FormulaKind op, Formula *a, Formula *b)
{
    Formula *result = NULL;
    TRY(formula_combine(&result, op, a, b));
    *out = value_formula(result);
    formula_release(result);
    return OK;
}

Status expand_to_span(Series *out, const Formula *f, Variable x, long span)
{
    enum { MOST_ZEROS = 256 };
    long order = (f->kind == FORMULA_POLY ? poly_low_degree(&f->poly, x) : 0) + span;
    TRY(formula_expand(out, f, x, order));
    for (long zeros = 4; out->length == 0 && zeros <= MOST_ZEROS; zeros *= 4)
        TRY(formula_expand(out, f, x, order += zeros));
    return out->length && out->start + span > order ? formula_expand(out, f, x, out->start + span)
                                                    : OK;
}

static Status divide_coefficients(Series *out, const Series *s, const Poly *divisor)
{
    Poly collected = {0};
    Status status = constant_collect(&collected, divisor);
    if (!status && poly_is_zero(&collected))
        status = fail("division by zero");
    Poly inverse = {0};
    series_set(out, s);
    for (long i = 0; i < out->length && !status; i++) {
        Poly *c = &out->coefficients[i];
        if (!inverse.length && poly_divide(c, c, &collected))
            continue;
        if (inverse.length ||
            (poly_make_invertible(&inverse, &collected) && poly_invert(&inverse, &inverse)))
            poly_mul(c, c, &inverse);
        else
            status = fail("the coefficients of the series are not divisible by that polynomial");
    }
    poly_clear(&inverse);
    poly_clear(&collected);
    return status;
}

/* s op f, or f op s where `reversed`. */
static Status combine_series_with(Series *out, FormulaKind op, const Series *s, const Formula *f,
                                  bool reversed)
{
    const bool scalar = f->kind == FORMULA_POLY && !formula_depends_on(f, s->variable);
    if (scalar && op == FORMULA_MUL)
        return series_scale(out, s, &f->poly);
    if (scalar && !reversed && op == FORMULA_DIV)
        return divide_coefficients(out, s, &f->poly);
    if (scalar && !reversed && op == FORMULA_POW)
        return series_pow(out, s, &f->poly);
    const long span = op == FORMULA_POW && s->start > 0 ? s->order : s->order - s->start;
    if (op == FORMULA_ADD || op == FORMULA_SUB)
        TRY(formula_expand(out, f, s->variable, s->order));
    else
        TRY(expand_to_span(out, f, s->variable, span > 0 ? span : 1));
    return formula_combine_series(out, op, reversed ? out : s, reversed ? s : out);
}

/* A series in alpha as one in b, by alpha = k b^2/2 with k the curvature. */
static Status alpha_to_b(Series *out, const Series *s, const Potential *v)
{
    Series inner = {0};
    series_prepare(&inner, VAR_B, 2, 3);
    poly_scale_si(inner.coefficients, potential_curvature(v), 1, 2);
    inner.order = 2 * (s->order - s->start) + 3 + (s->start > 0 ? 2 * s->start : 0);
    Status status = series_compose(out, s, &inner);
    series_clear(&inner);
    return status;
}

static Status combine_two_series(Series *out, FormulaKind op, const Value *a, const Value *b)
{
    const Series *left = &a->series, *right = &b->series;
    const bool left_in_alpha = left->variable == VAR_ALPHA && right->variable == VAR_B;
    if (!left_in_alpha && !(left->variable == VAR_B && right->variable == VAR_ALPHA))
        return formula_combine_series(out, op, left, right);
    const Potential *v = (left_in_alpha ? b : a)->traits.origin;
    if (!v)
        return fail("one series is in alpha and the other in b: write the one in alpha as "
                    "s(k*b^2/2), with k the curvature");
    TRY(alpha_to_b(out, left_in_alpha ? left : right, v));
    return formula_combine_series(out, op, left_in_alpha ? out : left, left_in_alpha ? right : out);
}

static Status mismatch(FormulaKind op, const Value *a, const Value *b)
{
    static const char *const phrases[][2] = {[FORMULA_ADD] = {"add", "and"},
                                             [FORMULA_SUB] = {"subtract", "and"},
                                             [FORMULA_MUL] = {"multiply", "by"},
                                             [FORMULA_DIV] = {"divide", "by"},
                                             [FORMULA_POW] = {"raise", "to"}};
    return fail("cannot %s %s %s %s", phrases[op][0], value_kind_name(a), phrases[op][1],
                value_kind_name(b));
}

static Status combine_symbolic(Value **out, FormulaKind op, const Value *a, const Value *b)
{
    Formula *left = value_as_formula(a), *right = value_as_formula(b);
    Status status = OK;
    if (left && right) {
        status = combine_formulas(out, op, left, right);
    } else {
        Series *result = &(*out = value_new(VALUE_SERIES))->series;
        if ((!left && a->kind != VALUE_SERIES) || (!right && b->kind != VALUE_SERIES))
            status = mismatch(op, a, b);
        else if (left || right)
            status = combine_series_with(result, op, &(left ? b : a)->series, left ? left : right,
                                         left != NULL);
        else
            status = combine_two_series(result, op, a, b);
    }
    formula_release(left);
    formula_release(right);
    return status;
}

Status item_by_item(Value **out, Value *const *operands, int count, OnItems *operation,
                    const void *context)
{
    const Items *list = NULL;
    for (int i = 0; i < count; i++) {
        if (!value_is_plain_list(operands[i]))
            continue;
        list = list ? list : &operands[i]->list;
        if (operands[i]->list.length != list->length)
            return fail("the lists have different lengths, %zu and %zu", list->length,
                        operands[i]->list.length);
    }
    Value *result = *out = value_new(VALUE_LIST);
    result->list.columns = list && list->columns ? value_retain(list->columns) : NULL;
    for (size_t k = 0; list && k < list->length; k++) {
        const size_t mark = pool_mark();
        Value *items[MOST_ARGUMENTS] = {0}, *item = NULL;
        for (int i = 0; i < count; i++)
            items[i] = value_is_plain_list(operands[i]) ? operands[i]->list.items[k] : operands[i];
        TRY(operation(&item, items, context));
        list_add(result, item);
        pool_drain(mark, NULL);
    }
    return OK;
}

static Status combine_items(Value **out, Value *const *items, const void *op)
{
    return value_combine(out, *(const FormulaKind *)op, items[0], items[1]);
}

static bool add_to_text(Text *text, const Value *part)
{
    if (part->kind == VALUE_TEXT)
        text_add(text, part->text);
    else if (part->kind == VALUE_NUMBER && number_is_integer(part->number))
        decimal_add_rational(text, part->number);
    else
        return false;
    return true;
}

static Status join_texts(Value **out, FormulaKind op, const Value *a, const Value *b)
{
    Text text = {0};
    const bool joined = op == FORMULA_ADD && add_to_text(&text, value_whole(a)) &&
                        add_to_text(&text, value_whole(b));
    (*out = value_new(VALUE_TEXT))->text = text_take(&text);
    return joined ? OK : mismatch(op, a, b);
}

Status combine_any(Value **out, FormulaKind op, Value *a, Value *b)
{
    const bool numbers = value_is_number(a) && value_is_number(b);
    Value *result = NULL;
    if (value_is_plain_list(a) || value_is_plain_list(b))
        TRY(item_by_item(&result, (Value *[]){a, b}, 2, combine_items, &op));
    else if (a->traits.graded || b->traits.graded)
        TRY(graded_combine(&result, op, a, b));
    else if (a->kind == VALUE_TEXT || b->kind == VALUE_TEXT)
        TRY(join_texts(&result, op, a, b));
    else if (numbers && op == FORMULA_POW)
        TRY(raise_to_real(&result, a, value_whole(b)));
    else if (numbers && !(is_known_exactly(a) && is_known_exactly(b)))
        TRY(combine_as_reals(&result, op, a, b));
    else
        TRY(combine_symbolic(&result, op, a, b));
    return value_finish(out, result, a, b);
}

Status value_fold(Value **out, FormulaKind op, Value *const *items, size_t count)
{
    const size_t mark = pool_mark();
    /* A text joins what follows it, so from there on the order of steps matters. */
    bool in_order = count <= FOLD_IN_ORDER;
    for (size_t i = 0; i < count && !in_order; i++)
        in_order = items[i]->kind == VALUE_TEXT;
    Value *result = items[0], *right = NULL;
    for (size_t i = 1; in_order && i < count; i++) {
        TRY(value_combine(&result, op, result, items[i]));
        pool_drain(mark, result);
    }
    if (!in_order) {
        TRY(value_fold(&result, op, items, count / 2));
        TRY(value_fold(&right, op, items + count / 2, count - count / 2));
        TRY(value_combine(&result, op, result, right));
        pool_drain(mark, result);
    }
    *out = result;
    return OK;
}

Status value_negate(Value **out, Value *x)
{
    if (!value_is_expression(x) && x->kind != VALUE_LIST)
        return fail("cannot negate or subtract %s", value_kind_name(x));
    return value_combine(out, FORMULA_MUL, value_long(-1), x);
}

static Status apply_to_number(Value **out, Elementary fn, const Value *x)
{
    Poly exact = {0};
    const bool done =
        is_known_exactly(x) && value_as_poly(&exact, x) && poly_apply_exactly(&exact, fn, &exact);
    if (done)
        *out = value_poly(&exact);
    poly_clear(&exact);
    return done ? OK : apply_as_real(out, fn, x);
}

static Status apply_to_item(Value **out, Value *item, const void *fn)
{
    return value_apply(out, *(const Elementary *)fn, item);
}

Status value_apply(Value **out, Elementary fn, Value *x)
{
    Value *result = NULL;
    if (x->traits.graded)
        return graded_apply(out, fn, x);
    if (x->kind == VALUE_LIST)
        return value_map(out, x, apply_to_item, &fn);
    if (x->kind == VALUE_NUMBER && fn == FN_ABS)
        return value_combine(out, FORMULA_MUL, value_long(mpq_sgn(x->number)), x);
    if (value_is_number(x)) {
        TRY(apply_to_number(&result, fn, x));
        if (result->kind == VALUE_NUMBER && x->kind == VALUE_REAL) { /* cos(pi/3) is 1/2 */
            *out = result;
            return OK;
        }
    } else if (x->kind == VALUE_SERIES) {
        result = value_new(VALUE_SERIES);
        TRY(series_apply(&result->series, fn, &x->series));
    } else {
        Formula *argument = value_as_formula(x), *applied = NULL;
        if (!argument)
            return fail("cannot take %s of %s", elementary_name(fn), value_kind_name(x));
        Status status = formula_apply(&applied, fn, argument);
        formula_release(argument);
        TRY(status);
        result = value_formula(applied);
        formula_release(applied);
    }
    return value_finish(out, result, x, NULL);
}
