#include "builtins/motion/evolution.h"

#include "base/budget.h"
#include "builtins/motion/resum.h"
#include "lang/interp.h"
#include "motion/evolve.h"
#include "number/ball.h"
#include "number/floats.h"
#include "oscillator/hamiltonian.h"

#include <float.h>
#include <math.h>

enum {
    MOST_STEPS = 2000000,
    STATE_DIGITS = 14,
    LEAST_DIGITS = 5, /* so many are shown, right or not, so that the rows can still be drawn */
    BYTES_A_NUMBER = 300,
    INPUT_BITS = 256,
};

#define MOST_DRIFT 0.05
#define SMALL_ENERGY 1e-12 /* below it, rounding may hide the energy of a point */

typedef struct {
    Call *call;
    Potential *v;
    Real *duration, *start; /* the point, or the energy alone */
    double time, energy;
    Trajectory motion;
} Evolution;

static Status follow_surface(Evolution *e, Method method)
{
    Interp *in = e->call->in;
    Value *psi = NULL, *phidot = NULL;
    TRY(interp_quantity(in, "psi", &psi));
    TRY(interp_quantity(in, "phidot", &phidot));
    TRY(warn_of_energy(in, e->v, e->energy));
    Surface surface = {0};
    Status status = surface_prepare(&surface, e->v, &psi->series, &phidot->series, e->energy);
    if (!status)
        status = evolve_on_surface(&e->motion, &surface, method, e->time / (double)e->motion.steps);
    surface_clear(&surface);
    /* psi may diverge well inside the radius of f, where the curve is not star-shaped. */
    double drift = 0;
    if (!status && potential_hamiltonian(e->v) && e->energy > SMALL_ENERGY)
        status = trajectory_drift(&drift, &e->motion, e->v, e->energy);
    if (drift > MOST_DRIFT)
        interp_warn(in,
                    "the energy along psi is off by as much as %.2g %%: method = \"symplectic\" "
                    "needs no series",
                    100 * drift);
    return status;
}

static Status follow_hamiltonian(Evolution *e)
{
    Interp *in = e->call->in;
    Flight flight = {0};
    if (!potential_hamiltonian(e->v)) { /* its steps are taken in double precision */
        ball_set_double(e->start, e->energy);
        ball_set_double(e->duration, e->time);
    }
    TRY(evolve_symplectic(&e->motion, &flight, e->v, e->start, e->duration));
    if (!flight.turns)
        interp_note(in, "at this energy the motion does not turn at phi = 0, so it starts %s",
                    potential_hamiltonian(e->v) ? "at phi = pi/2"
                                                : "from the minimum, towards greater q");
    if (flight.drift > MOST_DRIFT)
        interp_warn(in, "the steps are too long: the energy is off by as much as %.2g %%",
                    100 * flight.drift);
    return OK;
}

/* How a point of this system is written. */
static void add_point(Text *out, int modes)
{
    for (int i = 0; i < 2 * modes_degrees(modes); i++)
        text_printf(out, "%s%s", i ? ", " : "[", variable_name(modes_coordinate(modes, i)));
    text_add(out, "]");
}

static Status ask_for_point(const Evolution *e, const char *why)
{
    Text point = {0};
    add_point(&point, potential_modes(e->v));
    Status status = arg_fail(e->call, call_argument(e->call, 0), "%s %s", why, text_string(&point));
    text_clear(&point);
    return status;
}

/* Rows are doubles, which lose their digits below about 1e-308. */
static Status check_start(const Evolution *e, int count)
{
    enum { FEWEST_START_BITS = 24 };
    double size = -INFINITY;
    for (int i = 0; i < count; i++)
        size = fmax(size, real_sign(e->start + i) ? float_size(e->start[i].mid) : -INFINITY);
    if (isinf(size) || size >= DBL_MIN_EXP)
        return OK;
    if (size < DBL_MIN_EXP - DBL_MANT_DIG + FEWEST_START_BITS)
        return arg_fail(e->call, call_argument(e->call, 0),
                        "this is too small for double precision: change the units");
    interp_warn(e->call->in,
                "double precision holds only about %d digits of so small a start: "
                "change the units for more",
                (int)((size - DBL_MIN_EXP + DBL_MANT_DIG) * log10(2)));
    return OK;
}

static Status start_at_energy(Evolution *e, Value *energy, int method)
{
    Argument *arg = call_argument(e->call, 0);
    TRY(arg_double(e->call, arg, "the energy", &e->energy));
    if (potential_modes(e->v))
        return ask_for_point(e, "an energy does not fix a motion of several modes: give the point");
    if (e->energy < 0)
        return arg_fail(e->call, arg, "the energy is measured %s, so it cannot be negative",
                        potential_is_maximum(e->v) ? "down from the maximum" : "from the minimum");
    TRY(well_check_numeric(e->v));
    value_as_real(e->start, energy);
    TRY(check_start(e, 1));
    return method == METHOD_SYMPLECTIC ? follow_hamiltonian(e) : follow_surface(e, (Method)method);
}

static Status start_at_point(Evolution *e, const Items *point, int method)
{
    bool good = point->length == (size_t)e->motion.count;
    for (size_t i = 0; good && i < point->length; i++)
        good =
            value_as_real(e->start + i, point->items[i]) && isfinite(ball_to_double(e->start + i));
    if (!good)
        return ask_for_point(e, "the point must be a list of the numbers");
    if (method != METHOD_SYMPLECTIC)
        return arg_fail(e->call, call_option(e->call, "method"),
                        "from a point the method is \"symplectic\": the others follow psi, from "
                        "an energy");
    TRY(check_start(e, e->motion.count));
    return trajectory_from_point(&e->motion, e->v, e->start, e->duration);
}

/* Rounding errors are a share of the whole orbit's size, so digits are counted from that. */
static Value *coordinate(double x, double size, int digits)
{
    const double lost = x == 0 ? INFINITY : floor(log10(size)) - floor(log10(fabs(x)));
    return lost < digits ? value_double(x, digits - (int)lost) : value_double(0, 1);
}

/* Those of the size that an error leaves. */
static int right_digits(double size, double error)
{
    const double digits = floor(log10(size)) + 1 - ceil(log10(2 * error));
    return digits < STATE_DIGITS && size > 0 ? (int)fmax(digits, 0) : STATE_DIGITS;
}

static Status make_rows(const Evolution *e)
{
    const Trajectory *m = &e->motion;
    const size_t count = (size_t)m->count;
    const char *columns[1 + MOST_COORDINATES] = {"t"};
    double sizes[MOST_COORDINATES] = {0}, largest = 0, doubted = NAN;
    for (size_t i = 0; i < (m->steps + 1) * count; i++)
        sizes[i % count] = fmax(sizes[i % count], fabs(m->points[i]));
    for (int i = 0; i < m->count; i++) {
        columns[1 + i] = variable_name(modes_coordinate(potential_modes(e->v), i));
        largest = fmax(largest, sizes[i]);
    }
    Value *rows = e->call->result = value_new(VALUE_LIST);
    list_set_columns(rows, columns, 1 + count);
    for (size_t step = 0; step <= m->steps && !budget_stopped(); step++) {
        const double time = (double)step * (e->time / (double)m->steps);
        Value *row = value_new(VALUE_LIST);
        list_add(row, value_double(time, STATE_DIGITS));
        for (size_t i = 0, at = step * count; i < count; i++, at++) {
            const int digits = m->errors ? right_digits(sizes[i], m->errors[at]) : STATE_DIGITS;
            /* A coordinate that is 0 but for rounding is shown as 0. */
            const bool lost =
                digits < LEAST_DIGITS && right_digits(largest, m->errors[at]) < STATE_DIGITS;
            doubted = lost && isnan(doubted) ? time : doubted;
            list_add(row, coordinate(m->points[at], sizes[i], lost ? LEAST_DIGITS : digits));
        }
        list_add(rows, row);
    }
    if (!isnan(doubted))
        interp_warn(
            e->call->in,
            "from t = %.6g on, the digits shown may be wrong: rounding errors have grown to "
            "that size, as they soon do in a chaotic motion",
            doubted);
    return budget_check();
}

Status run_evolve(Call *call)
{
    static const char *const methods[] = {"rk4", "euler", "symplectic", NULL};
    Evolution e = {.call = call, .v = interp_potential(call->in)};
    Value *start = NULL, *duration = NULL;
    long steps = 0;
    TRY(arg_value(call, call_argument(call, 0), &start));
    int method = start->kind == VALUE_LIST ? METHOD_SYMPLECTIC : METHOD_RK4;
    TRY(arg_double(call, call_argument(call, 1), "the duration", &e.time));
    TRY(arg_value(call, call_argument(call, 1), &duration));
    TRY(arg_long(call, call_argument(call, 2), "the count of steps", 1, MOST_STEPS, &steps));
    TRY(arg_choice(call, call_option(call, "method"), "the method", methods, &method));
    const int count = 2 * modes_degrees(potential_modes(e.v));
    TRY(budget_reserve((double)steps * (count + 1) * BYTES_A_NUMBER, "a list of %ld steps", steps));
    e.motion = trajectory_new(count, (size_t)steps);
    e.duration = balls_new(1 + (size_t)count, INPUT_BITS);
    e.start = e.duration + 1;
    value_as_real(e.duration, duration);
    Status status = start->kind == VALUE_LIST ? start_at_point(&e, &start->list, method)
                                              : start_at_energy(&e, start, method);
    if (!status)
        status = make_rows(&e);
    balls_free(e.duration, 1 + (size_t)count);
    trajectory_clear(&e.motion);
    return status;
}
