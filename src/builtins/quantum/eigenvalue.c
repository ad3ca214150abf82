#include "builtins/quantum/eigenvalue.h"

#include "algebra/constant.h"
#include "equilibrium/minimum.h"
#include "lang/interp.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "spectrum/resonance.h"
#include "value/arithmetic.h"
#include "value/inexact.h"

enum { ETA, HBAR, MASS, BLOCH, RIGHT, LEFT, NUMBER_COUNT };

typedef struct {
    Potential *v;
    Kept *kept; /* for eigenvalue */
    Real *pair; /* for resonance: the energy and the width, */
    int part;   /* and which is wanted now */
    Question question;
    Remarks remarks;
    Value *numbers[NUMBER_COUNT]; /* NULL for those that are absent */
    bool uncertain[NUMBER_COUNT];
} Request;

static void clear_kept(void *state)
{
    kept_clear(state);
}

static const StateKind kept_kind = {sizeof(Kept), clear_kept};

static Status read_positive(Value **out, Call *call, Argument *arg, const char *what)
{
    TRY(arg_number(call, arg, what, out));
    if (!arg)
        return OK;
    const Real *ball = (*out)->kind == VALUE_NUMBER ? NULL : value_ball(*out);
    if (ball && !real_sign(ball))
        return fail_as(FAILURE_PRECISION, "%s cannot be told from zero", what);
    return (ball ? real_sign(ball) : mpq_sgn((*out)->number)) > 0
               ? OK
               : arg_fail(call, arg, "%s must be positive", what);
}

/* Fills in ETA, or else HBAR and MASS. */
static Status read_units(Value **numbers, Call *call, const Potential *v)
{
    const char *name = call->builtin->name;
    Argument *eta = call_argument(call, 1), *hbar = call_option(call, "hbar"),
             *mass = call_option(call, "mass");
    if (eta && (hbar || mass))
        return arg_fail(call, hbar ? hbar : mass,
                        "eta already holds hbar and the mass: give either eta, or these");
    if (!eta && !hbar && !mass)
        return fail("%s needs eta, or else hbar and mass: write %s(k, eta) or %s(k, hbar = 1%s)",
                    name, name, name,
                    potential_hamiltonian(v) || potential_mass(v) ? "" : ", mass = 1");
    numbers[HBAR] = numbers[MASS] = eta ? NULL : value_long(1);
    if (!eta && !mass && potential_mass(v)) {
        if (!poly_is_number(potential_mass(v)))
            return fail(
                "the mass in this Hamiltonian holds a symbol: give a number, as in mass = 1");
        numbers[MASS] = value_poly(potential_mass(v));
    }
    TRY(read_positive(numbers + ETA, call, eta, "eta"));
    TRY(read_positive(numbers + HBAR, call, hbar, "hbar"));
    return read_positive(numbers + MASS, call, mass, "the mass");
}

Status read_eta(Value **out, Call *call, const Potential *v)
{
    Value *numbers[NUMBER_COUNT] = {0};
    TRY(read_units(numbers, call, v));
    if ((*out = numbers[ETA]))
        return OK;
    Formula *k = NULL;
    TRY(minimum_curvature(&k, v));
    *out = value_formula(k);
    formula_release(k);
    if (!value_is_number(*out))
        return fail(
            "the curvature of this well holds a symbol, so hbar and the mass do not fix eta: "
            "give eta itself");
    TRY(value_combine(out, FORMULA_DIV, *out, numbers[MASS]));
    TRY(value_apply(out, FN_SQRT, *out));
    return value_combine(out, FORMULA_MUL, numbers[HBAR], *out);
}

static Status read_request(Request *out, Call *call, long most)
{
    static const char *const options[NUMBER_COUNT] = {
        [MASS] = "mass", [BLOCH] = "bloch", [RIGHT] = "right", [LEFT] = "left"};
    Value **numbers = out->numbers;
    TRY(arg_long(call, call_argument(call, 0), "the level", 0, most, &out->question.level));
    for (int i = MASS; i < NUMBER_COUNT && potential_hamiltonian(out->v); i++)
        if (call_option(call, options[i]))
            return arg_fail(call, call_option(call, options[i]),
                            "%s is for p^2/(2*m) + V(q), and this Hamiltonian is not of "
                            "that form: give eta or hbar alone",
                            options[i]);
    TRY(read_units(numbers, call, out->v));
    TRY(arg_number(call, call_option(call, "bloch"), "the option bloch", numbers + BLOCH));
    for (int i = RIGHT; i <= LEFT; i++)
        TRY(arg_number(call, call_option(call, options[i]), "the place of a wall", numbers + i));
    if (numbers[BLOCH] && (numbers[RIGHT] || numbers[LEFT]))
        return arg_fail(call, call_option(call, "bloch"),
                        "a potential with a wall is not periodic: leave out bloch, or the walls");
    return OK;
}

/* The arguments stand for the uncertain numbers, in their order. */
static Status compute(Real *out, mpq_srcptr arguments, void *context)
{
    Request *request = context;
    Question *question = &request->question;
    Formula **slots[NUMBER_COUNT] = {&question->eta,   &question->hbar, &question->mass,
                                     &question->bloch, question->walls, question->walls + 1};
    Poly number = {0};
    for (int i = 0; i < NUMBER_COUNT; i++)
        if (request->uncertain[i]) {
            poly_set_rational(&number, arguments++);
            *slots[i] = formula_from_poly(&number);
        } else {
            *slots[i] = request->numbers[i] ? value_as_formula(request->numbers[i]) : NULL;
        }
    Status status = request->pair ? resonance_of_potential(request->pair, request->v, question)
                                  : eigenvalue_of_potential(out, &request->remarks, request->kept,
                                                            request->v, question);
    if (request->pair)
        real_set(out, request->pair + request->part);
    for (int i = 0; i < NUMBER_COUNT; i++)
        formula_release(*slots[i]);
    poly_clear(&number);
    return status;
}

/* A number that is known to the full precision goes in as a constant, whose error is bounded. That
 * of a rougher one is carried to first order. */
static Status answer(Real *out, Request *request)
{
    Value *rough[NUMBER_COUNT];
    size_t count = 0;
    for (int i = 0; i < NUMBER_COUNT; i++) {
        Value *number = request->numbers[i];
        request->uncertain[i] = number && number->kind == VALUE_REAL &&
                                (number->traits.estimate ||
                                 ball_good_bits(value_ball(number)) < real_precision(out) / 2);
        if (request->uncertain[i])
            rough[count++] = number;
    }
    return values_propagate(out, compute, request, rough, count);
}

static Status check_numeric(Potential *v, const char *name)
{
    if (potential_modes(v))
        return fail(
            "%s is for one degree of freedom, in q and p; for several, level gives a series "
            "in hbar",
            name);
    if (potential_hamiltonian(v))
        return formula_has_parameter(potential_hamiltonian(v))
                   ? fail("%s needs a Hamiltonian without symbols: declare one with numbers", name)
                   : OK;
    Status status = potential_is_pendulum(v) ? OK : well_check_numeric(v);
    bool symbolic = status && status->kind == FAILURE_ERROR && potential_formula(v);
    for (int j = 1; j <= 2; j++)
        symbolic = symbolic || (potential_eta_formula(v, j) &&
                                formula_has_symbol_besides(potential_eta_formula(v, j), VAR_Q));
    if (!symbolic && !potential_is_generic(v, NULL))
        return status;
    status_free(status);
    return fail("%s needs a potential without symbols: declare one with numbers", name);
}

/* A pendulum has a quicker method. It and sinh^2 have a formula even where a rule declared them. */
static Status recognise(Question *question, mpq_ptr ratio, Potential *v)
{
    bool elliptic = false;
    TRY(orbit_is_elliptic(&elliptic, ratio, v, constant_precision()));
    question->ratio = elliptic && mpq_sgn(ratio) < 0 ? ratio : NULL;
    return elliptic ? orbit_closed_form(&question->closed, v) : OK;
}

static void pass_on(Interp *in, const Remarks *remarks)
{
    if (remarks->edge_count == 1)
        interp_note_once(in,
                         "the potential is not real past q = %.6g, so eigenvalue puts a wall there",
                         remarks->edges[0]);
    if (remarks->edge_count == 2)
        interp_note_once(
            in, "the potential is not real past q = %.6g and %.6g, so eigenvalue puts walls there",
            remarks->edges[1], remarks->edges[0]);
    if (remarks->unproved)
        interp_warn(in, "eigenvalue could not prove that Weyl's ordering keeps this Hamiltonian "
                        "high far out: if it does not, there are lower levels");
    if (remarks->doubtful)
        interp_warn(in,
                    "eigenvalue could not bound the potential everywhere: if it has another well "
                    "or a pole that was missed, this level is wrong");
}

Status run_eigenvalue(Call *call)
{
    Request request = {.v = interp_potential(call->in), .kept = interp_state(call->in, &kept_kind)};
    TRY(check_numeric(request.v, call->builtin->name));
    TRY(read_request(&request, call, LIMIT_EIGENVALUE_LEVEL));
    mpq_t ratio;
    mpq_init(ratio);
    call->result = value_new(VALUE_REAL);
    Status status = recognise(&request.question, ratio, request.v);
    if (!status)
        status = answer(&call->result->real.ball, &request);
    if (!status)
        pass_on(call->in, &request.remarks);
    mpq_clear(ratio);
    formula_release(request.question.closed);
    return status ? status : real_check_finite(&call->result->real.ball);
}

Status run_resonance(Call *call)
{
    Request request = {.v = interp_potential(call->in)};
    TRY(check_numeric(request.v, call->builtin->name));
    if (potential_hamiltonian(request.v) || !potential_formula(request.v))
        return fail("resonance needs p^2/(2*m) + V(q), with V a polynomial; "
                    "borel(level(k), eta) sums the series of any other well");
    TRY(read_request(&request, call, LIMIT_RESONANCE_LEVEL));
    Value *energy = value_new(VALUE_REAL), *width = value_new(VALUE_REAL);
    request.pair = balls_new(2, real_precision(&energy->real.ball));
    Status status = answer(&energy->real.ball, &request);
    real_set(&width->real.ball, request.pair + ++request.part);
    /* An uncertain argument is carried through each part by itself. */
    if (!status && (request.uncertain[ETA] || request.uncertain[HBAR] || request.uncertain[MASS]))
        status = answer(&width->real.ball, &request);
    balls_free(request.pair, 2);
    TRY(status);
    call->result = value_new(VALUE_RECORD);
    record_add(call->result, "energy", energy);
    record_add(call->result, "width", width);
    return OK;
}
