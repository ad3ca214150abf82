#include "builtins/oscillator/minimum.h"

#include "algebra/constant.h"
#include "base/memory.h"
#include "equilibrium/minimum.h"
#include "formula/quotient.h"
#include "lang/state.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "oscillator/taylor.h"

#include <math.h>
#include <string.h>

static void write_place(Text *out, Interp *in, const Poly *place, long digits)
{
    enum { SHORT_BITS = 40 };
    Notation notation = interp_notation(in, DIALECT_PEND);
    notation.digits = digits ? digits : notation.digits;
    Value *value = value_copy(value_poly(place));
    value->traits.decimal |=
        poly_rational(place) && rational_bits(poly_rational(place)) > SHORT_BITS;
    status_free(notation_write(out, value, &notation));
}

static void describe_rank(Text *out, const Finding *finding, bool nearest)
{
    const char *best = nearest ? "nearest" : "lowest";
    const char *found = finding->proved_best ? "" : " that was found";
    if (finding->rank == RANK_ONLY)
        text_add(out, ", and there is no other");
    else if (finding->rank == RANK_ONLY_FOUND)
        text_add(out, ", and no other was found");
    else if (finding->rank == RANK_SYMBOLIC)
        text_add(out,
                 ", where the slope is zero for all values of the symbols; there may be others");
    else if (finding->rank == RANK_PERIODIC)
        text_printf(out, ", the %s%s; the wells repeat without end", best, found);
    else if (finding->rank == RANK_TILTED)
        text_printf(out, ", the nearest%s%s; the wells repeat on a slope, so none is the lowest",
                    nearest ? "" : " to 0", found);
    else if (finding->count)
        text_printf(out, ", the %s of %ld", best, finding->count);
    else
        text_printf(out, ", the %s%s; there are others", best, found);
}

static void note_finding(Interp *in, const Potential *v, const Finding *finding, bool nearest)
{
    Text text = {0};
    write_place(&text, in, potential_minimum(v), finding->digits);
    if (finding->rank != RANK_TIED)
        describe_rank(&text, finding, nearest);
    if (finding->has_other) {
        text_add(&text, "; near = ");
        write_place(&text, in, &finding->other, finding->digits);
        text_printf(&text, " takes %s",
                    finding->rank == RANK_TIED ? "another, which cannot be told from it in depth"
                    : finding->other_is_lower  ? "a lower one"
                    : finding->count == 2      ? "the other"
                                               : "another");
    }
    if (finding->rank == RANK_TIED)
        text_add(&text,
                 finding->proved_best ? ", and none is lower" : ", and none lower was found");
    interp_note(in, "the minimum is at q = %s", text_string(&text));
    text_clear(&text);
}

/* Whether V seems to fall without bound as q falls to 0, as a radial potential may. */
static bool falls_at_origin(const Formula *v)
{
    enum { CLOSE = -100, CLOSER = -200 };
    Real *x = balls_new(3, constant_precision());
    ball_set_double(x, ldexp(1, CLOSE));
    bool falls = status_succeeded(formula_evaluate(x + 1, v, VAR_Q, x));
    ball_set_double(x, ldexp(1, CLOSER));
    falls = falls && status_succeeded(formula_evaluate(x + 2, v, VAR_Q, x)) &&
            real_sign(x + 2) < 0 && ball_size(x + 2) > ball_size(x + 1) + 8 && ball_size(x + 2) > 0;
    balls_free(x, 3);
    return falls;
}

static void warn_of_far_side(Interp *in, const Formula *formula, const Potential *v)
{
    double at = 0;
    if (value_as_double(&at, value_poly(potential_minimum(v))) && at < 0 &&
        falls_at_origin(formula))
        interp_warn(in, "this minimum lies at a negative q, past a pole at 0 that attracts and is "
                        "no minimum. If q is a radius, add a centrifugal term, as small as "
                        "1e-30/q^2 for an s state, and near = 1");
}

static const char *unused_name(const Interp *in)
{
    static const char *const names[] = {"r", "q0", "place"};
    size_t i = 0;
    while (i < 2 && interp_variable(in, names[i]))
        i++;
    return names[i];
}

static void describe_tuning(Text *out, Interp *in, const Finding *finding)
{
    Notation notation = interp_notation(in, DIALECT_PEND);
    const char **names = memory_new(notation.symbol_count, sizeof *names);
    memcpy(names, notation.symbols, notation.symbol_count * sizeof *names);
    const char *place = unused_name(in), *traded = names[finding->symbol - VAR_USER];
    names[finding->symbol - VAR_USER] = place;
    notation.symbols = names;
    text_printf(out, "make that place a new symbol %s: write (", place);
    status_free(notation_write(out, value_formula(finding->tuning), &notation));
    text_printf(out, ") for %s, and add at = %s", traded, place);
    memory_free(names);
}

/* What to write, where the symbols kept the minimum from being found. */
static Status add_remedy(Interp *in, Status status, const Finding *finding)
{
    if (!status || !finding->needs_place)
        return status;
    Text text = {0};
    if (finding->has_other) {
        text_add(&text, "choose one, as with at = ");
        write_place(&text, in, &finding->other, 0);
    } else if (finding->tuning) {
        describe_tuning(&text, in, finding);
    } else {
        text_add(&text, "give the symbols values, or name the place with at, if need be by writing "
                        "the potential in terms of it");
    }
    Status whole = fail("%s; %s", status->message, text_string(&text));
    text_clear(&text);
    status_free(status);
    return whole;
}

/* Leaves *out NULL where the option is not given. It lasts until the built-in returns. */
static Status arg_place(Call *call, const char *name, const Poly **out)
{
    Argument *arg = call_option(call, name);
    Formula *place = NULL;
    TRY(arg_formula(call, arg, name, &place));
    if (!place)
        return OK;
    Poly *p = &value_new(VALUE_POLY)->poly;
    bool done = false;
    TRY(arg_blame(call, arg, quotient_from_formula(p, &done, place)));
    *out = p;
    return done ? OK
                : arg_fail(call, arg,
                           "%s must be a number, or a quotient of polynomials in symbols", name);
}

Status declare_well(Call *call, Formula *formula, Potential **out)
{
    const Poly *at = NULL, *near = NULL;
    TRY(arg_place(call, "at", &at));
    TRY(arg_place(call, "near", &near));
    if (at && near)
        return arg_fail(call, call_option(call, "near"),
                        "give either at, for the exact place of the minimum, or near, not both");
    return declare_well_at(call, formula, at, near, out);
}

Status declare_well_at(Call *call, Formula *formula, const Poly *at, const Poly *near,
                       Potential **out)
{
    report_assumptions(call->in);
    Finding finding = {0};
    Status status =
        add_remedy(call->in, minimum_declare(out, &finding, formula, at, near), &finding);
    if (!status && finding.rank != RANK_GIVEN) {
        note_finding(call->in, *out, &finding, near != NULL);
        warn_of_far_side(call->in, formula, *out);
    }
    finding_clear(&finding);
    return arg_blame(call, call_argument(call, 0), status);
}

void note_sign(Interp *in, const Potential *v, const Poly *c)
{
    if (poly_is_number(c) || taylor_sign(c, true) > 0)
        return;
    const Notation notation = interp_notation(in, DIALECT_PEND);
    Text text = {0};
    if (status_succeeded(notation_write(&text, value_poly(c), &notation)))
        interp_note(in, "%s is taken to be positive; otherwise this is no %s", text_string(&text),
                    potential_modes(v)        ? "stable equilibrium"
                    : potential_is_maximum(v) ? "maximum"
                                              : "minimum");
    text_clear(&text);
}

void note_assumed_signs(Interp *in, Potential *v)
{
    Poly c = {0}, shear = {0};
    if (potential_mass(v))
        note_sign(in, v, potential_mass(v));
    else if (potential_hamiltonian(v) && status_succeeded(potential_frame(&c, &shear, v)))
        note_sign(in, v, &c);
    note_sign(in, v, potential_exact_curvature(v));
    poly_clear(&c);
    poly_clear(&shear);
}

Value *equilibrium_value(const Potential *v)
{
    if (!potential_hamiltonian(v))
        return value_poly(potential_minimum(v));
    Value *list = value_new(VALUE_LIST);
    for (int i = 0; i < 2 * modes_degrees(potential_modes(v)); i++)
        list_add(list, value_poly(potential_equilibrium(v, i)));
    return list;
}

Status read_minimum(Call *call)
{
    Potential *v = interp_potential(call->in);
    Formula *value = NULL, *curvature = NULL;
    TRY(minimum_value(&value, v));
    call->result = value_new(VALUE_RECORD);
    record_add(call->result, "at", equilibrium_value(v));
    record_add(call->result, "value", value_formula(value));
    formula_release(value);
    TRY(minimum_curvature(&curvature, v));
    record_add(call->result, "curvature",
               curvature ? value_formula(curvature) : value_new(VALUE_NOTHING));
    formula_release(curvature);
    return OK;
}
