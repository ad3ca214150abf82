#include "builtins/algebra/root.h"

#include "algebra/constant.h"
#include "analysis/formula_root.h"
#include "base/limits.h"
#include "base/memory.h"
#include "formula/series_special.h"
#include "lang/state.h"
#include "value/arithmetic.h"
#include "value/inexact.h"

typedef struct {
    Formula *formula;
    Real near;
    Poly exact;
    bool is_exact, found; /* once it is found, `near` is the zero */
} Request;

static Status find(Real *out, void *context)
{
    Request *r = context;
    TRY(formula_root(out, &r->exact, &r->is_exact, r->formula, &r->near, r->found));
    real_copy(&r->near, out);
    r->found = true;
    return OK;
}

static void release(void *context)
{
    Request *request = context;
    formula_release(request->formula);
    real_clear(&request->near);
    poly_clear(&request->exact);
    memory_free(request);
}

/* The zero of a formula in x alone. */
static Status zero_near(Value **out, Call *call, Value *formula, Variable x, Value *near)
{
    Value *in_q = NULL;
    TRY(value_substitute(&in_q, formula, x, value_variable(VAR_Q)));
    if (value_is_number(in_q))
        return arg_fail(call, call_argument(call, 0), "this does not depend on the unknown%s",
                        call_option(call, "order") ? ", where the other symbol is 0" : "");
    Request *request = memory_new(1, sizeof *request);
    request->formula = value_as_formula(in_q);
    real_init(&request->near, constant_precision());
    value_as_real(&request->near, near);
    call->in->constants_pinned = call->in->constants_pinned || value_has_constant(in_q);
    Lineage *lineage = lineage_computed((Computation){find, release, request, false}, NULL, 0);
    Value *zero = value_new(VALUE_REAL);
    TRY(value_record(zero, find(&zero->real.ball, request), lineage));
    *out = request->is_exact ? value_poly(&request->exact) : zero;
    return OK;
}

/* One of Newton's steps, which makes a series right below that order, at most twice its own. Only
 * its new terms change, so that no rounding is left in the old. */
static Status improve(Value **zero, Value *formula, Value *slope, Variable x, long order)
{
    const Series *old = &(*zero)->series;
    Value *guess = value_new(VALUE_SERIES), *miss = NULL, *rate = NULL;
    series_set(&guess->series, old);
    guess->series.order = order;
    guess->series.start = old->length ? old->start : order;
    TRY(value_substitute(&miss, formula, x, guess));
    TRY(value_substitute(&rate, slope, x, guess));
    TRY(value_combine(&miss, FORMULA_DIV, miss, rate));
    Series *step = &(miss = value_copy(miss))->series;
    for (long i = 0; i < step->length && step->start + i < old->order; i++)
        poly_clear(step->coefficients + i);
    series_tidy(step);
    return value_combine(zero, FORMULA_SUB, guess, miss);
}

static Status zero_as_series(Value **out, Call *call, Formula *f, Variable x, Variable small,
                             Value *near)
{
    long top = 0;
    TRY(arg_long(call, call_option(call, "order"), "the order", 0, LIMIT_ORDER, &top));
    Value *formula = value_formula(f), *unperturbed = NULL, *first = NULL, *rate = NULL;
    TRY(value_substitute(&unperturbed, formula, small, value_long(0)));
    TRY(zero_near(&first, call, unperturbed, x, near));
    Formula *derivative = NULL;
    TRY(formula_diff(&derivative, f, x));
    Value *slope = value_formula(derivative);
    formula_release(derivative);
    int sign = 0;
    TRY(value_substitute(&rate, slope, small, value_long(0)));
    TRY(value_substitute(&rate, rate, x, first));
    TRY(value_order(&sign, rate, value_long(0), ASSUMED_EQUAL));
    if (!sign)
        return fail("this is a multiple zero where the other symbol is 0, so it has no single "
                    "series in that symbol");
    series_prepare(&(*out = value_new(VALUE_SERIES))->series, small, 1, 1);
    TRY(value_combine(out, FORMULA_ADD, *out, first));
    for (long order = 1; order <= top;) {
        order = 2 * order <= top ? 2 * order : top + 1;
        TRY(improve(out, formula, slope, x, order));
    }
    return OK;
}

Status run_root(Call *call)
{
    Formula *f = NULL;
    Value *near = value_long(0), *subject = call->arguments[0].value, *zero = NULL;
    Variable x = 0, other = 0;
    TRY(arg_formula(call, call_argument(call, 0), "the formula", &f));
    TRY(arg_number(call, call_option(call, "near"), "near", &near));
    TRY(arg_symbol(call, call_argument(call, 1), &x));
    if (call->count == 1 && !value_is_number(subject) && !value_main_symbol(&x, subject))
        return arg_fail(call, call_argument(call, 0),
                        "this holds several symbols: give numbers to all but one, or for a series "
                        "in a second, write root(formula, x, near = x0, order = N)");
    if (value_is_number(subject) || !formula_depends_on(f, x))
        return arg_fail(call, call_argument(call, 0), "this does not depend on the unknown");
    if (!formula_other_symbol(&other, f, x, x)) {
        if (call_option(call, "order"))
            return arg_fail(call, call_option(call, "order"),
                            "there is no second symbol to expand in");
        TRY(zero_near(&zero, call, subject, x, near));
    } else if (!call_option(call, "order") || formula_other_symbol(&(Variable){0}, f, x, other)) {
        return arg_fail(call, call_argument(call, 0),
                        "this holds other symbols: give them numbers, or leave one, and add "
                        "`order = N` for a series in it");
    } else {
        TRY(zero_as_series(&zero, call, f, x, other, near));
    }
    return value_finish(&call->result, zero, value_decimal_mark(subject), NULL);
}
