#include "builtins/oscillator/hamiltonian.h"

#include "algebra/constant.h"
#include "builtins/oscillator/minimum.h"
#include "equilibrium/equilibrium.h"
#include "lang/state.h"
#include "modes/linear.h"
#include "value/arithmetic.h"

/* The built-in symbol that symbol i of the script hides, or 0. */
static Variable hidden_by(const Interp *in, size_t i)
{
    return variable_named(in->symbols[i]);
}

static bool holds(const Interp *in, const Formula *f, Variable x)
{
    for (size_t i = 0; i < in->symbol_count; i++)
        if (hidden_by(in, i) == x && formula_depends_on(f, VAR_USER + (Variable)i))
            return true;
    return formula_depends_on(f, x);
}

static int count_modes(const Interp *in, const Formula *f)
{
    int modes = LIMIT_MODES;
    while (modes && !holds(in, f, variable_mode(MODE_Q, modes)) &&
           !holds(in, f, variable_mode(MODE_P, modes)))
        modes--;
    return modes;
}

bool is_in_modes(const Interp *in, const Formula *v)
{
    return !formula_depends_on(v, VAR_Q) && count_modes(in, v);
}

/* Whether a symbol of the script, of the same name, stands for x in this system. */
static bool is_adopted(Variable x, int modes)
{
    return modes ? variable_is_coordinate(x) && x > VAR_P : x == VAR_P;
}

static Status adopt_in_formula(Formula **h, const Interp *in, int modes)
{
    Poly x = {0};
    Status status = OK;
    for (size_t i = 0; i < in->symbol_count && !status; i++)
        if (is_adopted(hidden_by(in, i), modes)) {
            poly_set_power(&x, hidden_by(in, i), 1);
            status = formula_replace(h, VAR_USER + (Variable)i, &x);
        }
    poly_clear(&x);
    return status;
}

static Status adopt_in_value(Value **out, Value *value, const void *context)
{
    const Variable *pair = context;
    if (value->kind == VALUE_LIST)
        return value_map(out, value, adopt_in_value, pair);
    *out = value;
    const bool symbolic =
        value->kind == VALUE_POLY || value->kind == VALUE_FORMULA || value->kind == VALUE_SERIES;
    return symbolic ? value_substitute(out, value, pair[0], value_variable(pair[1])) : OK;
}

/* So that the script's p, and what it has built from that, mean the momentum from now on. */
static void adopt_in_variables(Interp *in, int modes)
{
    for (size_t i = 0; i < in->symbol_count; i++) {
        const Variable pair[] = {VAR_USER + (Variable)i, hidden_by(in, i)};
        for (size_t j = 0; is_adopted(pair[1], modes) && j < in->names.capacity; j++) {
            Name *name = in->names.slots[j];
            Value *old = name ? scope_get(&in->globals, name) : NULL, *new = NULL;
            if (old && status_succeeded(adopt_in_value(&new, old, pair)) && new != old)
                global_set(in, name, new);
        }
    }
}

static Status refuse_mixture(Variable x)
{
    return fail(
        "this holds both %s and numbered coordinates: write it in q and p, or in q_i and p_i",
        variable_name(x > VAR_P ? VAR_Q : x));
}

Status check_one_mode(const Formula *f)
{
    for (Variable x = VAR_Q_1; variable_is_coordinate(x); x++)
        if (formula_depends_on(f, x))
            return refuse_mixture(x);
    return OK;
}

static Status check_symbols(const Formula *h, int modes, bool is_potential)
{
    if (!modes && !formula_depends_on(h, VAR_Q) && !formula_depends_on(h, VAR_P))
        return fail("a Hamiltonian is written in the coordinate q and its momentum p, or in q_i "
                    "and p_i, and this holds none of them");
    for (Variable x = VAR_ALPHA; x < VAR_END; x++) {
        const bool own = variable_is_coordinate(x) && (modes > 0) == (x > VAR_P);
        if (own && is_potential && x >= VAR_P_1 && formula_depends_on(h, x))
            return fail("a potential cannot hold the momentum %s: declare the whole energy with "
                        "hamiltonian",
                        variable_name(x));
        if (own || !formula_depends_on(h, x))
            continue;
        if (variable_is_coordinate(x))
            return refuse_mixture(x);
        return fail("this holds %s, which the expansions use: %s", variable_name(x),
                    x == VAR_ETA ? "only p^2/(2*m) + V(q) may have terms in eta"
                                 : "give that symbol another name");
    }
    for (int i = 0; i < (is_potential ? modes : 2 * modes_degrees(modes)); i++)
        if (!formula_depends_on(h, modes_coordinate(modes, i)))
            return fail("this does not depend on %s, so every equilibrium is degenerate%s",
                        variable_name(modes_coordinate(modes, i)),
                        i < modes_degrees(modes)
                            ? ""
                            : ": write the kinetic energy too, or declare a potential");
    return OK;
}

/* A list of the coordinates; the momenta may be left out, and are then 0. *out stays NULL where the
 * option is not given, and lasts until the built-in returns. */
static Status arg_point(Call *call, const char *name, int modes, Poly *point, const Poly **out)
{
    Argument *arg = call_option(call, name);
    Value *value = NULL;
    if (!arg)
        return OK;
    TRY(arg_value(call, arg, &value));
    const size_t degrees = (size_t)modes_degrees(modes),
                 count = value->kind == VALUE_LIST ? value->list.length : 1;
    if (count != degrees && count != 2 * degrees)
        return arg_fail(call, arg, "%s must be a list of %zu coordinates: %s", name, 2 * degrees,
                        modes ? "the q_i, and then the p_i, which may be left out where they are 0"
                              : "[q, p]");
    for (size_t i = 0; i < count; i++) {
        Poly *x = &value_new(VALUE_POLY)->poly;
        Variable y = VAR_ALPHA - 1;
        if (!status_succeeded(
                as_coefficient(x, value->kind == VALUE_LIST ? value->list.items[i] : value)) ||
            poly_next_variable(&y, x))
            return arg_fail(call, arg,
                            "each coordinate of %s must be a number, or a quotient of polynomials "
                            "in your own symbols",
                            name);
        point[i] = *x;
    }
    *out = point;
    return OK;
}

static void note_place(Interp *in, const Potential *v, long found, bool nearest)
{
    enum { DIGITS = 10 };
    Notation notation = interp_notation(in, DIALECT_PEND);
    notation.digits = DIGITS;
    Text text = {0};
    status_free(notation_write(&text, equilibrium_value(v), &notation));
    if (found == 1)
        text_add(&text, ", and no other was found");
    else
        text_printf(&text, ", %s of %ld that were found%s", nearest ? "the nearest" : "one", found,
                    nearest ? "" : "; near = [...] takes another");
    interp_note(in, "the %s is at %s",
                potential_modes(v)        ? "equilibrium"
                : potential_is_maximum(v) ? "maximum"
                                          : "minimum",
                text_string(&text));
    text_clear(&text);
}

static Status declare_general(Potential **out, Call *call, const Declaration *d)
{
    long found = 0;
    report_assumptions(call->in);
    TRY(equilibrium_declare(out, &found, d));
    if (found)
        note_place(call->in, *out, found, d->near != NULL);
    Poly *conditions = poly_array_new(LIMIT_MODES);
    Status status = d->modes ? modes_check_stability(conditions, *out) : OK;
    for (int i = 0; i < LIMIT_MODES && !status; i++)
        note_sign(call->in, *out, conditions + i);
    poly_array_free(conditions, LIMIT_MODES);
    if (status)
        potential_release(*out);
    return status;
}

/* Leaves *out NULL unless H is p^2/2m + V(q), about a point at rest. */
static Status declare_separable(Potential **out, Call *call, const Declaration *d)
{
    Formula *v = NULL;
    Poly *mass = &value_new(VALUE_POLY)->poly;
    if (d->modes || (d->at && !poly_is_zero(d->at + 1)) || !hamiltonian_separates(&v, mass, d->h))
        return OK;
    Status status = declare_well_at(call, v, d->at, d->near, out);
    formula_release(v);
    if (!status)
        potential_set_mass(*out, mass);
    else if (!d->near && hamiltonian_has_saddle(d->h, d->at))
        status = status_prefix(status, "the Hamiltonian has a saddle %s; as p^2/(2*m) + V(q), ",
                               d->at ? "there" : "at the origin");
    return status;
}

static Status declare_system(Call *call, Formula **h, bool is_potential)
{
    Interp *in = call->in;
    Poly at[2 * LIMIT_MODES] = {0}, near[2 * LIMIT_MODES] = {0};
    Declaration d = {.modes = is_in_modes(in, *h) ? count_modes(in, *h) : 0,
                     .minimum_only = is_potential};
    Argument *arg = call_argument(call, 0);
    TRY(arg_point(call, "at", d.modes, at, &d.at));
    TRY(arg_point(call, "near", d.modes, near, &d.near));
    if (d.at && d.near)
        return arg_fail(
            call, call_option(call, "near"),
            "give either at, for the exact place of the equilibrium, or near, not both");
    TRY(adopt_in_formula(h, in, d.modes));
    TRY(d.modes ? OK : arg_blame(call, arg, check_one_mode(*h)));
    Potential *v = NULL;
    d.h = *h;
    TRY(arg_blame(call, arg, declare_separable(&v, call, &d)));
    if (!v) {
        TRY(arg_blame(call, arg, check_symbols(*h, d.modes, is_potential)));
        TRY(is_potential ? hamiltonian_add_kinetic(h, d.modes) : OK);
        d.h = *h;
        TRY(arg_blame(call, arg, declare_general(&v, call, &d)));
    }
    note_assumed_signs(in, v);
    adopt_in_variables(in, d.modes);
    in->constants_pinned |= constant_count() > 0;
    set_potential(in, v);
    return OK;
}

static Status declare_formula(Call *call, Formula *formula, bool is_potential)
{
    Formula *h = formula_retain(formula);
    Status status = declare_system(call, &h, is_potential);
    formula_release(h);
    return status;
}

Status declare_modes(Call *call, Formula *v)
{
    return declare_formula(call, v, true);
}

Status run_hamiltonian(Call *call)
{
    if (call->count == 0 && call->option_count == 0)
        return call->show ? interp_show_text(call->in, interp_potential_text(call->in)) : OK;
    if (call->count == 0)
        return fail("%s goes with a formula; write %s", call->arguments->name,
                    call->builtin->usage);
    Argument *arg = call_argument(call, 0);
    Value *value = NULL;
    Formula *h = NULL;
    TRY(arg_value(call, arg, &value));
    if (value->kind == VALUE_FUNCTION)
        TRY(interp_apply(call->in, value, (Value *[]){value_variable(VAR_Q), value_variable(VAR_P)},
                         2, &arg->value));
    TRY(arg_formula(call, arg, "the Hamiltonian", &h));
    for (Variable x = VAR_Q; x <= VAR_P && !count_modes(call->in, h); x++)
        if (!holds(call->in, h, x) && interp_variable(call->in, variable_name(x)))
            return arg_fail(call, arg, "a variable hides the symbol %s: `symbol %s` brings it back",
                            variable_name(x), variable_name(x));
    return declare_formula(call, h, false);
}
