#include "builtins/oscillator/average.h"

#include "builtins/quantum/memo.h"
#include "period/period.h"
#include "quantum/levels.h"
#include "quantum/observable.h"

/* What is averaged: a formula, or else a series. */
typedef struct {
    Formula *formula;
    const Series *series;
} Subject;

static bool subject_depends_on(Subject g, Variable x)
{
    bool found = g.formula && formula_depends_on(g.formula, x);
    for (long i = 0; g.series && i < g.series->length && !found; i++)
        found = poly_depends_on(g.series->coefficients + i, x);
    return found;
}

static Status read_subject(Subject *g, Call *call, Argument *arg)
{
    /* These vary along the orbit or with its size, but would pass for constants. */
    static const Variable moving[] = {VAR_B, VAR_PHI, VAR_THETA};
    if (arg->value->kind == VALUE_SERIES)
        g->series = &arg->value->series;
    else
        TRY(arg_formula(call, arg, "what is averaged", &g->formula));
    if (g->series && g->series->variable != VAR_Q)
        return fail("average takes a formula or a series in q, not in another symbol");
    for (Variable x = VAR_P; g->series && variable_is_coordinate(x); x++)
        if (subject_depends_on(*g, x))
            return fail(
                "a series in q that holds %s cannot be averaged; average the formula itself",
                variable_name(x));
    if (g->series && !poly_is_zero(potential_minimum(interp_potential(call->in))))
        return fail("this series is about q = 0, but the minimum is elsewhere; average the formula "
                    "itself");
    for (size_t i = 0; i < sizeof moving / sizeof *moving; i++)
        if (subject_depends_on(*g, moving[i]))
            return fail(
                "average takes a formula in q and p, which may hold alpha and symbols, but not "
                "b, phi or theta");
    return OK;
}

static Status classical_average(Value **out, Interp *in, Subject g)
{
    Potential *v = interp_potential(in);
    *out = quantum_new_series(in);
    return g.series ? average_series(&(*out)->series, v, g.series, interp_order(in))
                    : average_of_formula(&(*out)->series, v, g.formula, interp_order(in));
}

static Value *name_average(const Argument *arg, long level)
{
    Text text = {0};
    text_add(&text, "average(");
    arg_spelling(&text, arg);
    if (level == EVERY_LEVEL)
        text_add(&text, ", level = n)");
    else
        text_printf(&text, ", level = %ld)", level);
    Value *name = value_text(text_string(&text));
    text_clear(&text);
    return name;
}

static Status quantum_average(Value **out, Interp *in, Subject g, long level, Value *name)
{
    Potential *v = interp_potential(in);
    if (subject_depends_on(g, VAR_ELL))
        return fail("an average in a level goes by powers of eta, and cannot hold ell: write "
                    "ell^2 as eta over the curvature");
    Value *observable = value_new(VALUE_SERIES);
    const long order = interp_order(in);
    TRY(g.series ? observable_from_series(&observable->series, v, g.series, level, order)
                 : observable_from_formula(&observable->series, v, g.formula, level, order));
    TRY(memo_average(out, in, level, observable, name));
    *out = value_copy(*out); /* whose traits are this call's own */
    return OK;
}

Status run_average(Call *call)
{
    Argument *arg = call_argument(call, 0), *option = call_option(call, "level");
    Value *value = NULL;
    Subject g = {0};
    long level = 0;
    TRY(arg_value(call, arg, &value));
    TRY(arg_blame(call, arg, read_subject(&g, call, arg)));
    if (option)
        TRY(quantum_read_level(&level, call, option, LIMIT_SERIES_LEVEL));
    TRY(arg_blame(call, arg,
                  option
                      ? quantum_average(&call->result, call->in, g, level, name_average(arg, level))
                      : classical_average(&call->result, call->in, g)));
    call->result->traits.decimal = value->traits.decimal || value->kind == VALUE_REAL;
    return OK;
}
