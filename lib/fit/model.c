#include "fit/model.h"

#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "period/period.h"

#include <math.h>

enum { BITS = 80, SERIES_ORDER = 64, SERIES_BITS = 40, NEWTON_STEPS = 60, WALK_STEPS = 200 };

void oscillator_clear(Oscillator *oscillator)
{
    potential_release(oscillator->potential);
    well_clear(&oscillator->well);
    *oscillator = (Oscillator){0};
}

static Status find_scale(Oscillator *out, Potential *v)
{
    double curvature = 1, first = 0;
    bool even = false, geometric = false;
    TRY(well_constant(&curvature, potential_curvature(v)));
    TRY(potential_is_even(&even, v, 1));
    if (even) {
        mpq_t ratio;
        mpq_init(ratio);
        Poly coefficient = {0};
        Status status = potential_is_geometric(&geometric, ratio, v, potential_probe_order(v));
        if (!status)
            status = potential_coefficient(&coefficient, v, FAMILY_EPSILON, 1);
        if (!status)
            status = well_constant(&first, &coefficient);
        poly_clear(&coefficient);
        mpq_clear(ratio);
        TRY(status);
    }
    out->top = geometric && first < 0 ? -2 / first : 0;
    out->scale = out->top > 0 || first == -2 ? 1 / sqrt(-first * curvature) : 1;
    return OK;
}

Status oscillator_init(Oscillator *out, Potential *v)
{
    *out = (Oscillator){.potential = potential_retain(v)};
    if (potential_hamiltonian(v))
        return fail("a recording holds one angle and no momentum, so its law must be a potential "
                    "V(q) for p^2/(2*m) + V(q), and the declared system is not of that form: "
                    "declare one, such as `potential pendulum`");
    TRY(well_check_numeric(v));
    TRY(find_scale(out, v));
    out->law = (Law){.kind = out->top > 0 ? LAW_PENDULUM : LAW_TABULATED, .top = out->top};
    law_set_name(&out->law, "exact");
    if (out->top > 0)
        return OK;
    return potential_formula(v) ? well_from_formula(&out->well, v)
                                : well_from_series(&out->well, v, SERIES_ORDER, SERIES_BITS);
}

static Status evaluate(Real *out, const Oscillator *oscillator, int derivative, double angle)
{
    if (!(fabs(angle * oscillator->scale) <= oscillator->well.reach))
        return fail("the series of the potential does not reach an angle of %.3g; declare it by a "
                    "formula",
                    angle);
    Real x;
    real_init(&x, BITS);
    ball_set_double(&x, angle * oscillator->scale);
    const Status status = well_evaluate(out, &oscillator->well, derivative, &x);
    real_clear(&x);
    return status;
}

/* V(angle) - V(other), or the derivative by the angle. */
static Status potential_at(double *out, const Oscillator *oscillator, int derivative, double angle,
                           double other)
{
    Real value, base;
    real_init(&value, 2 * BITS);
    real_init(&base, 2 * BITS);
    Status status = evaluate(&value, oscillator, derivative, angle);
    if (!status && !derivative)
        status = evaluate(&base, oscillator, 0, other);
    real_sub(&value, &value, &base);
    *out = ball_to_double(&value) * (derivative ? oscillator->scale : 1);
    real_clear(&value);
    real_clear(&base);
    return status;
}

static Status refuse_amplitude(double amplitude)
{
    return fail("the potential has no swing with an amplitude of %.4g radians (%.4g degrees); "
                "check the potential and the unit of the angle",
                amplitude, amplitude * 180 / M_PI);
}

/* Newton's method for the turning point x with V(x) = V(x - 2 amplitude). */
static Status sample_energy(double *out, double amplitude, void *context)
{
    const Oscillator *oscillator = context;
    double x = amplitude, step = INFINITY, right = 0, left = 0;
    for (int i = 0; i < NEWTON_STEPS && fabs(step) > 1e-12 * amplitude; i++) {
        double excess = 0;
        TRY(potential_at(&excess, oscillator, 0, x, x - 2 * amplitude));
        TRY(potential_at(&right, oscillator, 1, x, 0));
        TRY(potential_at(&left, oscillator, 1, x - 2 * amplitude, 0));
        step =
            excess == 0 ? 0 : copysign(fmin(amplitude / 8, fabs(excess / (right - left))), excess);
        x -= step;
    }
    /* A formula may have its value at the minimum only as a limit. */
    TRY(potential_at(out, oscillator, 0, x, 1e-9 * amplitude));
    if (!(fabs(step) <= 1e-9 * amplitude && right > 0 && left < 0 && *out > 0))
        return refuse_amplitude(amplitude);
    *out /= amplitude * amplitude;
    return OK;
}

double oscillator_energy(const Oscillator *oscillator, double amplitude)
{
    if (oscillator->top > 0)
        return amplitude < M_PI ? oscillator->top * pow(sin(amplitude / 2), 2) : NAN;
    return amplitude * amplitude * interpolant_at(&oscillator->energy, amplitude);
}

Status oscillator_assign_energies(Oscillator *oscillator, Cycles *cycles)
{
    double largest = 1e-3;
    for (size_t i = 0; i < cycles->count; i++)
        largest = fmax(largest, cycles->items[i].amplitude);
    if (oscillator->top == 0)
        TRY(interpolant_make(&oscillator->energy, 0, largest, sample_energy, oscillator));
    if (!(oscillator_energy(oscillator, largest) <
          (oscillator->top > 0 ? oscillator->top : INFINITY)))
        return refuse_amplitude(largest);
    for (Cycle *cycle = cycles->items; cycles->count && cycle < cycles->items + cycles->count;
         cycle++)
        if (!isnan(cycle->amplitude))
            cycle->alpha = oscillator_energy(oscillator, cycle->amplitude);
    return OK;
}

static Status sample_period(double *out, double alpha, void *context)
{
    const Oscillator *oscillator = context;
    Real period;
    mpq_t energy;
    real_init(&period, 53);
    mpq_init(energy);
    mpq_set_d(energy, alpha);
    const Status status = orbit_period(&period, oscillator->potential, energy);
    *out = ball_to_double(&period);
    mpq_clear(energy);
    real_clear(&period);
    return status;
}

static Status find_theory(Oscillator *oscillator)
{
    Series f = {0};
    Status status = period_series(&f, oscillator->potential, DEGREE_MOST);
    for (long k = 0; k <= DEGREE_MOST && !status; k++)
        status = well_constant(&oscillator->theory[k], series_at(&f, k));
    series_clear(&f);
    return status;
}

Status oscillator_prepare_law(Oscillator *oscillator, double alpha)
{
    TRY(find_theory(oscillator));
    if (oscillator->top == 0)
        return interpolant_make(&oscillator->law.table, 0, fmax(alpha, 1e-6), sample_period,
                                oscillator);
    if (!(alpha < oscillator->top))
        return fail("alpha = %g is past the top of the pendulum's swing, %g", alpha,
                    oscillator->top);
    return OK;
}

static Status sample_force(double *out, double angle, void *context)
{
    const Oscillator *oscillator = context;
    TRY(potential_at(out, oscillator, 1, angle, 0));
    *out /= oscillator->well.curvature * oscillator->scale * oscillator->scale;
    return OK;
}

Status oscillator_prepare_force(Oscillator *oscillator, double release)
{
    if (oscillator->top > 0)
        return fabs(release) < M_PI ? OK : refuse_amplitude(release);
    /* Walks down from the release, and up the other side until it is as high again. */
    double angle = release, height = -1, slope = 0;
    for (int i = 0; height < 0; i++) {
        TRY(potential_at(&slope, oscillator, 1, angle, 0));
        if (i == 10 * WALK_STEPS || !(slope * angle > 0))
            return fail("released from %.4g radians, the motion would not swing about the minimum",
                        release);
        angle = release * (1 - (i + 1.25) / (WALK_STEPS / 2.0));
        TRY(potential_at(&height, oscillator, 0, angle, release));
    }
    return interpolant_make(&oscillator->force, fmin(angle, 1.005 * release),
                            fmax(angle, 1.005 * release), sample_force, oscillator);
}

bool oscillator_try_force(Oscillator *oscillator, double release)
{
    return status_succeeded(oscillator_prepare_force(oscillator, release));
}

double oscillator_force(const Oscillator *oscillator, double angle)
{
    const Interpolant *force = &oscillator->force;
    return oscillator->top > 0 ? sin(angle)
                               : interpolant_at(force, fmax(force->from, fmin(force->to, angle)));
}
