#include "motion/evolve.h"

#include "algebra/constant.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "base/memory.h"
#include "motion/turning_point.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"

#include <math.h>

enum { BITS = 128, MOST_ORDER = 512 };

/* Sums exactly, and goes to multiple angles before rounding: powers of the cosine would cancel. */
static Status sum_harmonics(Harmonics *out, const Series *s, double at, double scale)
{
    Poly sum = {0}, value = {0};
    Fourier fourier = {0};
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, at);
    poly_set_rational(&value, exact);
    series_to_poly(&sum, s);
    Status status = poly_substitute(&sum, &sum, s->variable, &value);
    if (!status)
        fourier_from_poly(&fourier, &sum, VAR_PHI);
    *out =
        (Harmonics){memory_new(fourier.length + 1, sizeof *out->amplitudes), fourier.length, false};
    for (size_t k = 0; !status && k < fourier.length; k++)
        for (int sine = 0; !status && sine < 2; sine++) {
            status = well_constant(out->amplitudes[k] + sine,
                                   (sine ? fourier.sine : fourier.cosine) + k);
            out->amplitudes[k][sine] *= scale;
            out->has_sines = out->has_sines || (sine && out->amplitudes[k][sine] != 0);
        }
    fourier_clear(&fourier);
    poly_clear(&sum);
    poly_clear(&value);
    mpq_clear(exact);
    return status ? status : budget_check();
}

/* Clenshaw's recurrence. */
static double harmonics_at(const Harmonics *h, double phi)
{
    const double c = cos(phi);
    double sum = 0;
    for (int sine = 0; sine <= h->has_sines; sine++) {
        double next = 0, after = 0;
        for (size_t k = h->length; k-- > 1;) {
            const double current = h->amplitudes[k][sine] + 2 * c * next - after;
            after = next;
            next = current;
        }
        sum += sine ? next * sin(phi) : h->amplitudes[0][0] + c * next - after;
    }
    return sum;
}

Status chart_read(Chart *out, Potential *v)
{
    PhaseFrame frame = {0};
    *out = (Chart){.scale = 1, .direction = potential_is_maximum(v) ? -1 : 1};
    TRY(well_constant(&out->centre.q, potential_equilibrium(v, 0)));
    if (!potential_hamiltonian(v) && !potential_mass(v))
        return poly_is_zero(potential_curvature(v)) ? OK : frame_read(&frame, v);
    TRY(frame_read(&frame, v));
    out->scale = sqrt(frame.k) / sqrt(frame.c);
    out->shear = frame.shear;
    return well_constant(&out->centre.p, potential_equilibrium(v, 1));
}

static State chart_place(const Chart *chart, State normal)
{
    return (State){chart->centre.q + normal.q,
                   chart->centre.p + (chart->scale * normal.p - chart->shear * normal.q)};
}

Status surface_prepare(Surface *out, Potential *v, const Series *psi, const Series *phidot,
                       double energy)
{
    double curvature = 1;
    surface_clear(out);
    TRY(well_constant(&curvature, potential_curvature(v)));
    TRY(chart_read(&out->chart, v));
    const double b = sqrt(2 * energy / curvature), at = psi->variable == VAR_B ? b : energy;
    if (!isfinite(b))
        return fail("the energy is too large for steps in double precision");
    TRY(sum_harmonics(&out->radius, psi, at, b));
    return phidot ? sum_harmonics(&out->rate, phidot, at, 1) : OK;
}

void surface_clear(Surface *surface)
{
    memory_free(surface->radius.amplitudes);
    memory_free(surface->rate.amplitudes);
    *surface = (Surface){0};
}

State surface_state(const Surface *surface, double phi)
{
    const double radius = harmonics_at(&surface->radius, phi);
    return chart_place(&surface->chart, (State){radius * cos(phi), radius * sin(phi)});
}

static double mean_rate(const Harmonics *rate, Method method, double phi, double step)
{
    const double k1 = harmonics_at(rate, phi);
    if (method == METHOD_EULER)
        return k1;
    const double k2 = harmonics_at(rate, phi + step * k1 / 2);
    const double k3 = harmonics_at(rate, phi + step * k2 / 2);
    const double k4 = harmonics_at(rate, phi + step * k3);
    return (k1 + 2 * (k2 + k3) + k4) / 6;
}

static Status check_state(State state, double time)
{
    if (!isfinite(state.q) || !isfinite(state.p))
        return fail("the motion runs out of all bounds by t = %.6g", time);
    return budget_check();
}

static void record(Trajectory *out, size_t row, State state)
{
    out->points[2 * row] = state.q;
    out->points[2 * row + 1] = state.p;
}

Status evolve_on_surface(Trajectory *out, const Surface *surface, Method method, double step)
{
    const double own = surface->chart.direction * step;
    double phi = 0;
    for (size_t i = 0; i <= out->steps; i++) {
        const State state = surface_state(surface, phi);
        record(out, i, state);
        TRY(check_state(state, (double)i * step));
        phi = remainder(phi + own * mean_rate(&surface->rate, method, phi, own), 2 * M_PI);
    }
    return OK;
}

enum { X, VALUE, LEVEL, WORK_COUNT };

typedef struct {
    Well well;
    Real *w;
} Force;

/* V'/k, or (V - level)/k. */
static Status force_at(double *out, Force *force, int derivative, double x)
{
    Real *w = force->w;
    if (!(fabs(x) <= force->well.reach))
        return fail("the motion leaves the range where the potential's power series sums");
    ball_set_double(w + X, x);
    TRY(status_prefix(well_evaluate(w + VALUE, &force->well, derivative, w + X),
                      "at q = %.6g: ", force->well.minimum + x));
    if (derivative == 0)
        real_sub(w + VALUE, w + VALUE, w + LEVEL);
    *out = ball_to_double(w + VALUE) / force->well.curvature;
    return OK;
}

/* Three leapfrog steps, the middle one backwards. */
static Status forest_ruth(State *state, Force *force, double step)
{
    const double outer = 1 / (2 - cbrt(2)), shares[] = {outer, 1 - 2 * outer, outer};
    for (int i = 0; i < 3; i++) {
        double slope = 0;
        state->q += shares[i] * step * state->p / 2;
        if (!isfinite(state->q))
            return OK;
        TRY(force_at(&slope, force, 1, state->q));
        state->p -= shares[i] * step * slope;
        state->q += shares[i] * step * state->p / 2;
    }
    return OK;
}

static Status find_swings(Swing *swings, Well *well, Potential *v, mpq_srcptr energy)
{
    TRY(well_from_formula(well, v));
    if (well->derivatives[0])
        return swing_find(swings, well, energy, 1);
    for (long order = potential_probe_order(v);; order *= 2) {
        TRY(well_from_series(well, v, order, 53));
        TRY(swing_find(swings, well, energy, 1));
        TRY(swing_find(swings + 1, well, energy, -1));
        if (swings[0].end != SWING_OUT_OF_REACH && swings[1].end != SWING_OUT_OF_REACH)
            return OK;
        if (order >= MOST_ORDER)
            return fail("at this energy the motion leaves the range where the potential's power "
                        "series sums: give it as a formula");
    }
}

static Status find_start(State *start, Flight *flight, Force *force, Potential *v, double energy)
{
    Swing swings[2] = {{0}, {0}};
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, energy);
    Status status = find_swings(swings, &force->well, v, exact);
    const long cancelled = force->well.floor_bits + (energy < 1 ? -ilogb(energy) : 0);
    Real *w = force->w = balls_new(WORK_COUNT, BITS + cancelled);
    /* On a separatrix there is no turning point to start from, but there is a motion. */
    if (status && status->kind == FAILURE_PRECISION && isinf(force->well.reach)) {
        status_free(status);
        status = OK;
        swings[0].end = SWING_ESCAPES;
    }
    if (!status)
        status = well_level(w + LEVEL, &force->well, exact);
    flight->turns = swings[0].end == SWING_TURNS;
    if (!status && flight->turns)
        status = swing_turning_point(w + X, swings, &force->well, w + LEVEL);
    *start = flight->turns ? (State){ball_to_double(w + X), 0}
                           : (State){0, sqrt(2 * energy / force->well.curvature)};
    mpq_clear(exact);
    swing_clear(swings);
    swing_clear(swings + 1);
    return status;
}

static Status fly(Trajectory *out, Flight *flight, Force *force, Potential *v, double energy,
                  double step)
{
    const size_t steps = out->steps;
    State state = {0, 0};
    Chart chart;
    TRY(chart_read(&chart, v));
    for (size_t i = 0; energy == 0 && i <= steps; i++)
        record(out, i, chart.centre);
    if (energy == 0)
        return OK;
    TRY(find_start(&state, flight, force, v, energy));
    record(out, 0, chart_place(&chart, state));
    for (size_t i = 1; i <= steps; i++) {
        double excess = 0;
        TRY(forest_ruth(&state, force, step));
        TRY(check_state(state, (double)i * step));
        TRY(force_at(&excess, force, 0, state.q));
        excess += state.p * state.p / 2;
        flight->drift = fmax(flight->drift, fabs(excess) * force->well.curvature / energy);
        record(out, i, chart_place(&chart, state));
        if (i % 4096 == 0)
            budget_progress("evolve", (double)i / (double)steps);
    }
    return OK;
}

Status evolve_symplectic(Trajectory *out, Flight *flight, Potential *v, const Real *energy,
                         const Real *duration)
{
    *flight = (Flight){true, 0};
    TRY(status_prefix(potential_check_series(v), "there is no unit of time: "));
    if (potential_hamiltonian(v))
        return trajectory_from_energy(out, &flight->turns, v, energy, duration);
    const double a = ball_to_double(energy);
    Force force = {0};
    Status status = fly(out, flight, &force, v, a, ball_to_double(duration) / (double)out->steps);
    budget_progress("evolve", 1);
    well_clear(&force.well);
    balls_free(force.w, WORK_COUNT);
    return status;
}
