/* Declaring the oscillator, and showing its quantities. */
#include "builtins/library.h"

#include "algebra/constant.h"
#include "base/limits.h"
#include "builtins/oscillator/hamiltonian.h"
#include "builtins/oscillator/minimum.h"
#include "lang/state.h"

#include <string.h>

static Potential *named_potential(Call *call)
{
    const char *word = arg_word(call_argument(call, 0));
    if (!word || interp_variable(call->in, word))
        return NULL;
    if (strcmp(word, "pendulum") == 0)
        return potential_pendulum();
    if (strcmp(word, "even") == 0 || strcmp(word, "general") == 0)
        return potential_generic(*word == 'e' ? FAMILY_EPSILON : FAMILY_V);
    return NULL;
}

static Status suggest_name(Call *call)
{
    static const char *const names[] = {"pendulum", "even", "general"};
    Argument *arg = call_argument(call, 0);
    const char *word = arg_word(arg);
    size_t score = 0;
    for (size_t i = 0; word && !interp_variable(call->in, word) && i < 3; i++)
        if (is_near(word, names[i], &score))
            return arg_fail(call, arg, "unknown name %s; did you mean %s?", word, names[i]);
    return OK;
}

/* What does not depend on q is dropped. That is seldom meant where it takes a whole symbol with it,
 * or a term in p. */
static void warn_of_dropped_terms(Interp *in, Formula *v, Formula *centred)
{
    for (size_t i = 0; i < in->symbol_count; i++) {
        const Variable x = VAR_USER + (Variable)i;
        if (!formula_depends_on(v, x))
            continue;
        Formula *slope = NULL, *bottom = NULL, *zero = formula_from_poly(&(Poly){0});
        Status no_slope = formula_diff(&slope, v, VAR_Q);
        Status no_bottom = formula_substitute(&bottom, centred, VAR_Q, zero);
        const bool in_force = no_slope || formula_depends_on(slope, x);
        const bool in_constant = !no_bottom && formula_depends_on(bottom, x);
        if (strcmp(in->symbols[i], "p") == 0 && (in_constant || !in_force))
            interp_warn(in, "p is a parameter here, not the momentum, and its terms without q are "
                            "dropped as a constant: the kinetic energy is always p^2/2, and is not "
                            "written in the potential");
        else if (!in_force)
            interp_warn(in,
                        "%s has no effect: its terms do not depend on q, so they are dropped as "
                        "a constant. The kinetic energy is not written in the potential",
                        in->symbols[i]);
        status_free(no_slope);
        status_free(no_bottom);
        formula_release(slope);
        formula_release(bottom);
        formula_release(zero);
    }
}

/* Leaves *out NULL where it has declared several modes. */
static Status formula_potential(Call *call, Potential **out)
{
    Argument *arg = call_argument(call, 0);
    Value *value = NULL;
    TRY(suggest_name(call));
    TRY(arg_value(call, arg, &value));
    if (value->kind == VALUE_FUNCTION) {
        TRY(interp_apply(call->in, value, (Value *[]){value_variable(VAR_Q)}, 1, &arg->value));
    } else if (value_is_number(value) && interp_variable(call->in, "q")) {
        return arg_fail(call, arg, "a variable hides the symbol q: `symbol q` brings it back");
    }
    Formula *formula = NULL;
    TRY(arg_formula(call, arg, "the potential", &formula));
    if (is_in_modes(call->in, formula))
        return declare_modes(call, formula);
    if (formula_depends_on(formula, VAR_P))
        return arg_fail(
            call, arg,
            "a potential is written in q alone, without the kinetic energy: declare "
            "the whole energy with hamiltonian. If p is a parameter, it needs `symbol p` first");
    TRY(arg_blame(call, arg, check_one_mode(formula)));
    TRY(declare_well(call, formula, out));
    note_assumed_signs(call->in, *out);
    warn_of_dropped_terms(call->in, formula, potential_formula(*out));
    call->in->constants_pinned |= constant_count() > 0;
    return OK;
}

static Status run_potential(Call *call)
{
    if (call->count == 0 && call->option_count == 0)
        return call->show ? interp_show_text(call->in, interp_potential_text(call->in)) : OK;
    if (call->count == 0)
        return fail("%s goes with a formula; write %s", call->arguments->name,
                    call->builtin->usage);
    Potential *potential = call->option_count ? NULL : named_potential(call);
    if (!potential)
        TRY(formula_potential(call, &potential));
    if (potential)
        set_potential(call->in, potential);
    return OK;
}

static Status run_order(Call *call)
{
    long order = interp_order(call->in);
    if (call->count == 0)
        return call->show ? interp_show(call->in, "N", value_long(order)) : OK;
    Argument *arg = call_argument(call, 0);
    if (arg->value->kind == VALUE_NUMBER && mpq_cmp_ui(arg->value->number, LIMIT_ORDER, 1) > 0)
        return arg_fail(call, arg, "the order is too large to fit in memory: the limit is %d",
                        LIMIT_ORDER);
    TRY(arg_long(call, arg, "the order", 0, LIMIT_ORDER, &order));
    set_order(call->in, order);
    return OK;
}

static Status read_order(Call *call)
{
    call->result = value_long(interp_order(call->in));
    return OK;
}

static Status run_derive(Call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        Argument *arg = call_argument(call, i);
        const char *word = arg_word(arg);
        const Builtin *builtin = word ? interp_builtin(call->in, word) : NULL;
        Value *value = NULL;
        if (builtin && builtin->kind == BUILTIN_QUANTITY)
            TRY(arg_blame(call, arg, interp_quantity(call->in, word, &value)));
        else
            TRY(arg_value(call, arg, &value));
        if (value->kind == VALUE_FUNCTION && value->function.builtin)
            return arg_fail(call, arg, "this is a function; write %s",
                            value->function.builtin->usage);
        remember_result(call->in, value);
        Text label = {0};
        arg_spelling(&label, arg);
        Status status =
            call->show ? interp_show(call->in, word ? word : text_string(&label), value) : OK;
        text_clear(&label);
        TRY(status);
    }
    return OK;
}

static void explain(Text *lines)
{
    text_add(lines,
             "A potential can also be declared by its coefficients:\n"
             "  epsilon_n = (-2)^n     by rule, for V = q^2/2 + sum epsilon_n q^(2n+2)/(2n+2)!\n"
             "  epsilon = [-2, 4]      by list; the rest are 0\n"
             "  epsilon_1 = 24         one coefficient, also as epsilon[k] = ...\n"
             "  v_i = 1/i, v_3 = -1/4  the same for V = q^2/2 + sum 2 v_i q^i\n");
}

static const Builtin builtins[] = {
    {.name = "potential",
     .kind = BUILTIN_VERB,
     .run = run_potential,
     .most = 1,
     .options = "at near",
     .lazy = true,
     .usage = "potential formula, near = x",
     .help = "Declares the potential by a formula in q, which may hold symbols. Its minimum is the "
             "one at 0, or else the lowest, which pend finds; near = x takes the one nearest to x, "
             "and at = x names its exact place. In place of a formula, pendulum means epsilon_n = "
             "(-2)^n, even leaves every epsilon_n a symbol, and general every v_i. Alone, it shows "
             "the declaration. A formula in q_1, q_2, ... has several degrees of freedom, with "
             "unit masses; at and near are then lists.",
     .example = "potential 1/q^12 - 2/q^6, near = 1.1\nderive f"},
    {.name = "hamiltonian",
     .kind = BUILTIN_VERB,
     .run = run_hamiltonian,
     .most = 1,
     .options = "at near",
     .lazy = true,
     .recent = true,
     .usage = "hamiltonian formula, at = [q0, p0]",
     .help = "Declares the system by its energy, a formula in q and p with a minimum or a maximum. "
             "About a maximum, alpha is measured downwards. That point is the origin, or else one "
             "that pend finds; near = [q0, p0] takes the nearest, and at names its exact place. A "
             "formula in q_i and p_i has several degrees of freedom, and needs a stable "
             "equilibrium, at = [q_1, q_2, ..., p_1, p_2, ...].",
     .example = "hamiltonian q - log(q) + 3*(p - log(p)), at = [1, 1]\nprint minimum"},
    {.name = "minimum",
     .kind = BUILTIN_QUANTITY,
     .run = read_minimum,
     .usage = "minimum",
     .help =
         "The record [at, value, curvature] of the well: the place of its minimum, V there, and "
         "V'' there. At a kink the curvature is nothing. For a Hamiltonian that is not p^2/(2*m) + "
         "V(q), at lists every coordinate of the equilibrium.",
     .example = "potential q + q^2\nprint minimum"},
    {.name = "order",
     .kind = BUILTIN_VERB,
     .run = run_order,
     .most = 1,
     .usage = "order 5",
     .help = "Sets the order N: quantities are worked out through alpha^N, which is b^(2N). The "
             "default is 3. Alone, it shows the order.",
     .example = "potential pendulum\norder 5\nderive f"},
    {.name = "N",
     .kind = BUILTIN_VARIABLE,
     .run = read_order,
     .usage = "N",
     .help = "The current order.",
     .example = "potential pendulum\nprint [f[k] for k in 0..N]"},
    {.name = "derive",
     .kind = BUILTIN_VERB,
     .run = run_derive,
     .least = 1,
     .most = ANY_COUNT,
     .lazy = true,
     .usage = "derive name, ...",
     .help = "Computes quantities, and shows each under its name. Any expression may stand in the "
             "place of a name.",
     .example = "potential pendulum\nderive f, area"},
    {0},
};

const Topic oscillator_topic = {
    .name = "oscillator", .title = "The oscillator", .builtins = builtins, .explain = explain};
