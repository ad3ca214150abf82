#include "builtins/algebra/expansion.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/limits.h"
#include "lang/state.h"
#include "value/arithmetic.h"

#include <stdlib.h>
#include <string.h>

/* A change of the variable: x becomes shift + sign x^power. */
typedef struct {
    long shift, sign, power;
} Change;

static bool helps(Formula *f, Variable x, Change change, const Poly *logarithm)
{
    enum { ORDER = 4 };
    Poly p = {0}, shift = {0};
    poly_set_power(&p, x, change.power);
    poly_scale_si(&p, &p, change.sign, 1);
    poly_set_si(&shift, change.shift, 1);
    poly_add(&p, &p, &shift);
    Formula *value = formula_from_poly(&p), *changed = NULL;
    Series series = {0};
    Status status = budget_stopped() ? budget_check() : formula_substitute(&changed, f, x, value);
    if (!status)
        status = formula_expand_with(&series, changed, x, ORDER, logarithm);
    series_clear(&series);
    formula_release(changed);
    formula_release(value);
    poly_clear(&shift);
    poly_clear(&p);
    return status_succeeded(status);
}

/* The first change without a shift that gives a series, with a symbol for the logarithm or not. */
static bool find_change(Change *change, bool *with_log, Formula *f, Variable x)
{
    enum { MOST_POWER = 60 };
    Poly logarithm = {0};
    poly_set_power(&logarithm, VAR_EPSILON, 1); /* no script can write epsilon_0 */
    bool found = false;
    for (long i = 0; i < 4 * (MOST_POWER + 2) && !found; i++) {
        const long power = i / 4 + 1;
        *change = (Change){0, i % 4 < 2 ? 1 : -1, power <= MOST_POWER ? power : MOST_POWER - power};
        *with_log = i % 2;
        found = helps(f, x, *change, *with_log ? &logarithm : NULL);
    }
    poly_clear(&logarithm);
    return found;
}

/* A name for the logarithm that the script does not use. */
static void name_logarithm(Text *out, Interp *in)
{
    text_add(out, "L");
    for (int i = 1; variable_find(in, name_for(in, text_string(out))); i++) {
        text_truncate(out, 0);
        text_printf(out, "L%d", i);
    }
}

static void write_command(Text *out, Call *call, const char *x, Change change, const char *log)
{
    const bool same = !change.shift && change.sign == 1 && change.power == 1;
    if (log && !call_option(call, "log"))
        text_printf(out, "symbol %s; ", log);
    text_add(out, same ? "series(" : "series(subs(");
    arg_spelling(out, call_argument(call, 0));
    if (!same) {
        text_printf(out, ", %s, %s%s%s%s", x, change.shift ? "1 + " : "",
                    change.sign < 0 ? "-" : "", change.power < 0 ? "1/" : "", x);
        text_printf(out, labs(change.power) > 1 ? "^%ld)" : ")", labs(change.power));
    }
    text_printf(out, ", %s", x);
    if (call->count > 2) {
        text_add(out, ", ");
        arg_spelling(out, call_argument(call, 2));
    }
    if (log)
        text_printf(out, ", log = %s", log);
    text_add(out, ")");
}

static bool is_singular(Status status)
{
    return status && status->kind == FAILURE_ERROR && strstr(status->message, "not analytic");
}

/* Adds to a failure the command that does give a series, having tried it. */
static Status advise(Call *call, Status status, Formula *f, Variable x)
{
    const Change shift = {1, 1, 1};
    Change change = shift;
    bool with_log = false;
    if (!is_singular(status) || !call->arguments->node)
        return status;
    const bool found = find_change(&change, &with_log, f, x);
    if (found ? !with_log && change.sign == 1 && change.power == 1 : !helps(f, x, shift, NULL))
        return status;
    Text name = {0}, log = {0}, advice = {0};
    arg_spelling(&name, call_argument(call, 1));
    if (call_option(call, "log"))
        arg_spelling(&log, call_option(call, "log"));
    else
        name_logarithm(&log, call->in);
    const char *variable = text_string(&name);
    if (!found)
        text_add(&advice, "expand about another point");
    else if (change.power < 0)
        text_printf(&advice, "expand about infinity%s", with_log ? ", and " : "");
    else if (change.sign != 1 || change.power != 1)
        text_printf(&advice, "substitute for %s%s", variable, with_log ? ", and " : "");
    if (found && with_log)
        text_printf(&advice, "let a symbol stand for log(%s)", variable);
    text_add(&advice, ", as in `");
    write_command(&advice, call, variable, found ? change : shift,
                  found && with_log ? text_string(&log) : NULL);
    Status advised = fail("%s; %s`", status->message, text_string(&advice));
    status_free(status);
    text_clear(&name);
    text_clear(&log);
    text_clear(&advice);
    return advised;
}

Status advise_on_function(Call *call, Status status, Elementary fn)
{
    const Value *s = call->arguments[0].value;
    if (!is_singular(status) || s->kind != VALUE_SERIES || (fn != FN_SQRT && fn != FN_LOG))
        return status;
    const Notation notation = interp_notation(call->in, DIALECT_PEND);
    Text name = {0}, argument = {0};
    status_free(notation_write(&name, value_variable(s->series.variable), &notation));
    const char *x = text_string(&name);
    if (call->arguments[0].node)
        arg_spelling(&argument, call->arguments);
    else
        text_add(&argument, "s");
    Real leader;
    real_init(&leader, constant_precision());
    status_free(poly_evaluate(&leader, series_at(&s->series, s->series.start), 0, NULL));
    const char *minus = real_sign(&leader) < 0 ? "-" : "";
    real_clear(&leader);
    Status advised = fn == FN_SQRT
                         ? fail("%s; substitute for %s, as in `sqrt(subs(%s, %s, %s%s^2))`",
                                status->message, x, text_string(&argument), x, minus, x)
                         : fail("%s; it is log(%s%s^%ld) plus the series `log((%s)/(%s%s^%ld))`",
                                status->message, minus, x, s->series.start, text_string(&argument),
                                minus, x, s->series.start);
    status_free(status);
    text_clear(&name);
    text_clear(&argument);
    return advised;
}

static Status read_logarithm(Call *call, const Poly **out, const Formula *f, Variable x)
{
    Argument *option = call_option(call, "log");
    Variable symbol = 0;
    if (!option)
        return OK;
    TRY(arg_symbol(call, option, &symbol));
    if (symbol == x || formula_depends_on(f, symbol))
        return arg_fail(call, option,
                        "the logarithm needs a symbol that is not otherwise in use here");
    *out = &value_variable(symbol)->poly;
    return OK;
}

static Status expand(Call *call, Series *out, Value *subject, Variable x, long order)
{
    if (subject->kind == VALUE_SERIES) {
        const Series *s = &subject->series;
        if (s->variable != x)
            return arg_fail(call, call_argument(call, 1),
                            "that is already a series in another symbol");
        if (s->order < order)
            interp_warn(call->in,
                        "a truncated series went into this, so it is known only through "
                        "power %ld",
                        s->order - 1);
        series_truncate(out, s, order);
        return OK;
    }
    Formula *f = NULL;
    bool two_sided = true;
    TRY(arg_formula(call, call_argument(call, 0), "what is expanded", &f));
    const Poly *logarithm = NULL;
    TRY(read_logarithm(call, &logarithm, f, x));
    TRY(advise(call, formula_expand_with(out, f, x, order, logarithm), f, x));
    if (!logarithm)
        TRY(formula_is_two_sided(&two_sided, f, out));
    if (!two_sided)
        interp_warn(call->in, "this series holds only where its variable is positive");
    return OK;
}

Status run_series(Call *call)
{
    Value *subject = NULL, *result = value_new(VALUE_SERIES);
    Variable x = 0;
    long top = interp_order(call->in);
    TRY(arg_value(call, call_argument(call, 0), &subject));
    TRY(arg_symbol(call, call_argument(call, 1), &x));
    TRY(arg_long(call, call_argument(call, 2), "the order", -LIMIT_DEGREE, LIMIT_DEGREE - 1, &top));
    TRY(expand(call, &result->series, subject, x, top + 1));
    TRY(series_check_span(result->series.start, result->series.order));
    return value_finish(&call->result, result, subject, NULL);
}
