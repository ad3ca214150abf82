/* The special functions, on the simplest kind that holds their arguments. */
#include "value/operands.h"

#include "formula/series_special.h"
#include "value/inexact.h"

static Status call_on_items(Value **out, Value *const *items, const void *fn)
{
    return value_call(out, *(const Elementary *)fn, items);
}

/* The others are expanded as far as `first`, the first series among them. */
static Status call_on_series(Value **out, Elementary fn, Value *const *arguments, int count,
                             const Series *first)
{
    Series series[MOST_ARGUMENTS] = {0}; /* borrowed */
    Value *zero = value_new(VALUE_SERIES), *expanded = NULL;
    series_prepare(&zero->series, first->variable, first->order, first->order);
    for (int i = 0; i < count; i++) {
        expanded = arguments[i];
        if (expanded->kind != VALUE_SERIES)
            TRY(value_combine(&expanded, FORMULA_ADD, zero, expanded));
        series[i] = expanded->series;
    }
    return series_call(&(*out = value_new(VALUE_SERIES))->series, fn, series, NULL);
}

/* With `by_rule`, *out stays NULL where no rule applies. */
static Status call_on_formulas(Value **out, Elementary fn, Value *const *arguments, int count,
                               bool by_rule)
{
    Formula *formulas[MOST_ARGUMENTS] = {0}, *result = NULL;
    for (int i = 0; i < count; i++)
        formulas[i] = value_as_formula(arguments[i]);
    Status status = (by_rule ? formula_call_by_rule : formula_call)(&result, fn, formulas);
    if (!status && result)
        *out = value_formula(result);
    formula_release(result);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        formula_release(formulas[i]);
    return status;
}

static Status call_on_numbers(Value **out, Elementary fn, Value *const *arguments, int count)
{
    Number numbers[MOST_ARGUMENTS] = {0};
    bool exact = true, estimate = false;
    for (int i = 0; i < count; i++) {
        const Value *x = arguments[i];
        numbers[i] = x->kind == VALUE_NUMBER ? (Number){.exact = x->number}
                                             : (Number){.ball = value_ball(x)};
        exact = exact && is_known_exactly(x);
        estimate = estimate || x->traits.estimate;
    }
    if (exact)
        TRY(call_on_formulas(out, fn, arguments, count, true));
    if (*out)
        return OK;
    Real *ball = &(*out = value_new(VALUE_REAL))->real.ball;
    if (estimate)
        return special_apply(ball, NULL, fn, numbers);
    Lineage *operands[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < count; i++)
        operands[i] = lineage_retain(value_lineage(arguments[i]));
    Lineage *lineage = lineage_special(fn, operands);
    return value_record(*out, retry_special(ball, lineage, numbers), lineage);
}

Status value_call(Value **out, Elementary fn, Value *const *arguments)
{
    if (!function_is_special(fn))
        return value_apply(out, fn, arguments[0]);
    const int count = function_arity(fn);
    const Value *series = NULL;
    bool numbers = true, lists = false;
    for (int i = count - 1; i >= 0; i--) {
        const Value *x = arguments[i];
        if (!value_is_plain_list(x) && !value_is_expression(x))
            return fail("cannot take %s of %s: it needs a number, a series or a formula",
                        elementary_name(fn), value_kind_name(x));
        lists = lists || x->kind == VALUE_LIST;
        series = x->kind == VALUE_SERIES ? x : series;
        numbers = numbers && value_is_number(x);
    }
    Value *result = NULL;
    TRY(lists     ? item_by_item(&result, arguments, count, call_on_items, &fn)
        : series  ? call_on_series(&result, fn, arguments, count, &series->series)
        : numbers ? call_on_numbers(&result, fn, arguments, count)
                  : call_on_formulas(&result, fn, arguments, count, false));
    for (int i = 0; i < count; i++)
        TRY(value_finish(out, result, arguments[i], NULL));
    return OK;
}
