#include "motion/orbit.h"

#include "algebra/constant.h"
#include "motion/loop.h"
#include "motion/transit.h"
#include "number/ball.h"
#include "number/integers.h"
#include "oscillator/hamiltonian.h"

#include <math.h>

enum { MOST_RULE_ORDER = 1024 };

/* The motion at one energy. */
typedef struct {
    Well well;
    Swing swings[2]; /* to the left and to the right */
    Bound bound;
} Orbit;

static void orbit_clear(Orbit *orbit)
{
    well_clear(&orbit->well);
    swing_clear(orbit->swings);
    swing_clear(orbit->swings + 1);
}

/* Leaves *reached false where the well's series gives out before a turning point. */
static Status follow(Real *out, bool *reached, Orbit *orbit, mpq_srcptr energy)
{
    const Well *well = &orbit->well;
    *reached = false;
    for (int side = 0; side < 2; side++) {
        Swing *swing = orbit->swings + side;
        TRY(swing_find(swing, well, energy, side ? 1 : -1));
        if (swing->end == SWING_OUT_OF_REACH)
            return OK;
        if (swing->end == SWING_ESCAPES)
            return fail("this energy is too high for the well: the motion escapes, or has not "
                        "turned by q = %.3g",
                        well->minimum + fmax(-1e300, fmin(1e300, ball_to_double(swing->bracket))));
    }
    *reached = true;
    bool proved = true;
    TRY(transit_time(out, &proved, well, orbit->swings, energy));
    ball_scale(out, out, 1);
    if (!proved)
        orbit->bound = BOUND_OUT_OF_WORK;
    return OK;
}

/* Doubles the degree of V's Taylor polynomial until the period stays as it is. */
static Status time_by_series(Real *out, Orbit *orbit, Potential *v, mpq_srcptr energy)
{
    const mpfr_prec_t bits = real_precision(out);
    Real previous;
    real_init(&previous, bits);
    bool reached = false, agreed = false, compared = false;
    Status status = OK;
    const long first = potential_probe_order(v);
    for (long order = first; !status && !agreed && order <= MOST_RULE_ORDER + 2 * first;
         order *= 2) {
        const bool had_value = reached;
        real_set(&previous, out);
        status = well_from_series(&orbit->well, v, order, bits / 2);
        if (!status)
            status = follow(out, &reached, orbit, energy);
        compared = !status && reached && had_value;
        real_sub(&previous, &previous, out);
        agreed = compared && (!real_sign(&previous) || ball_size(&previous) < 19 - bits);
    }
    ball_widen(out, &previous);
    real_clear(&previous);
    if (status || compared)
        return status;
    return fail("at this energy the motion goes to about %.3g from the minimum or beyond, where "
                "the potential's power series no longer sums: give it as a formula, or try "
                "pade(f, x)",
                orbit->well.reach);
}

/* The root of k c, where c counts as 1 for a potential unless it is `weighed`. */
static Status find_frequency(Real *out, Potential *v, bool weighed)
{
    Poly square = {0}, shear = {0};
    poly_set_si(&square, 1, 1);
    potential_sharpen(v, potential_hamiltonian(v) ? real_precision(out) : 0);
    Status status = weighed ? potential_frame(&square, &shear, v) : OK;
    poly_mul(&square, &square, potential_curvature(v));
    if (!status)
        status = poly_evaluate(out, &square, VAR_Q, NULL);
    poly_clear(&square);
    poly_clear(&shear);
    return status ? status : real_apply(out, FN_SQRT, out);
}

Status orbit_frequency(Real *out, Potential *v)
{
    return find_frequency(out, v, true);
}

/* Multiplies by T0 = 2 pi/omega_0, or divides by it. */
static Status convert(Real *time, Potential *v, bool to_absolute)
{
    Real *w = balls_new(2, real_precision(time)), *root = w, *turn = w + 1;
    Status status = find_frequency(root, v, potential_hamiltonian(v));
    real_set_pi(turn);
    ball_scale(turn, turn, 1);
    real_mul(time, time, to_absolute ? turn : root);
    if (!status)
        status = real_div(time, time, to_absolute ? root : turn);
    balls_free(w, 2);
    return status;
}

typedef struct {
    Potential *v;
    mpq_srcptr ratio; /* NULL unless the well is elliptic */
    bool absolute;
} Question;

static Status time_at(Real *out, Orbit *orbit, const Question *question, mpq_srcptr energy)
{
    Potential *v = question->v;
    if (mpq_sgn(energy) < 0)
        return fail("the energy is measured from the minimum, so it cannot be negative");
    if (!mpq_sgn(energy) && poly_is_zero(potential_curvature(v)))
        return fail("at a minimum that is flat or not analytic, a period needs a positive energy");
    if (mpq_sgn(energy) && !potential_formula(v) && !potential_is_pendulum(v))
        orbit->bound = BOUND_OF_RULE;
    if (!mpq_sgn(energy) || question->ratio) {
        real_set_si(out, 1);
        if (mpq_sgn(energy))
            TRY(orbit_period_elliptic(out, question->ratio, energy));
        return question->absolute ? convert(out, v, true) : OK;
    }
    bool reached = false;
    if (potential_formula(v)) {
        TRY(well_from_formula(&orbit->well, v));
        TRY(follow(out, &reached, orbit, energy));
    } else {
        TRY(time_by_series(out, orbit, v, energy));
    }
    return question->absolute ? OK : convert(out, v, false);
}

/* Whether V rises all the way from the lower turning point to the higher, on both sides. */
static Status turns_alike(bool *alike, const Orbit *orbits, const Energies *energies)
{
    enum { LEVEL, LOW, HIGH, BETWEEN, SLOPE, COUNT };
    Real *w = balls_new(COUNT, real_precision(orbits[1].swings->bracket));
    Status status = OK;
    for (int side = 0; !status && *alike && side < 2; side++) {
        for (int i = 0; !status && i < 2; i++) {
            status = well_level(w + LEVEL, &orbits[i].well, i ? energies->high : energies->low);
            if (!status)
                status = swing_turning_point(w + LOW + i, orbits[i].swings + side, &orbits[i].well,
                                             w + LEVEL);
        }
        ball_hull(w + BETWEEN, w + LOW, w + HIGH);
        *alike = swing_holds(orbits[0].swings + side, w + BETWEEN);
        if (!status && !*alike)
            *alike =
                well_enclose(w + SLOPE, &orbits[1].well, 1, w + BETWEEN) && real_sign(w + SLOPE);
    }
    balls_free(w, COUNT);
    return status;
}

/* The separatrix of an elliptic well is at -2/ratio. */
static bool holds_separatrix(mpq_srcptr ratio, const Energies *energies)
{
    mpq_ptr top = rationals_new(1);
    mpq_set_si(top, -2, 1);
    mpq_div(top, top, ratio);
    const bool holds = mpq_cmp(energies->low, top) <= 0 && mpq_cmp(top, energies->high) <= 0;
    rationals_free(top, 1);
    return holds;
}

static Status critical_failure(void)
{
    return fail_as(FAILURE_PRECISION, "the energy cannot be told from that of a separatrix, or "
                                      "from the highest that the well holds: give it exactly");
}

static Status time_between(Real *out, Real *w, Orbit *orbits, const Question *question,
                           const Energies *energies)
{
    if (question->ratio && holds_separatrix(question->ratio, energies))
        return critical_failure();
    TRY(time_at(w, orbits, question, energies->low));
    Status status = time_at(w + 1, orbits + 1, question, energies->high);
    if (status && status->kind != FAILURE_ERROR)
        return status;
    bool alike = !status;
    status_free(status);
    if (alike && orbits[0].swings->bracket)
        TRY(turns_alike(&alike, orbits, energies));
    if (!alike)
        return critical_failure();
    ball_hull(out, w, w + 1);
    mpfr_mul_2ui(out->radius, out->radius, 1, MPFR_RNDU);
    return OK;
}

/* Where the energy cannot be told from 0, the period is between 1 and that of the highest. */
static Status general_time(Real *out, Potential *v, const Energies *energies)
{
    if (mpq_sgn(energies->low) < 0)
        return fail("the energy is measured %s, so it cannot be negative",
                    potential_is_maximum(v) ? "down from the maximum" : "from the minimum");
    Real *w = balls_new(1, real_precision(out));
    real_set_si(w, 1);
    real_set_si(out, 1);
    const bool from_zero = !mpq_sgn(energies->low), moves = mpq_sgn(energies->high);
    Status status =
        moves ? loop_time(out, v, from_zero ? energies->high : energies->low, energies->high) : OK;
    if (!status && moves)
        status = convert(out, v, false);
    if (from_zero) {
        real_sub(w, w, out);
        ball_widen(out, w);
    }
    balls_free(w, 1);
    return status || !energies->absolute ? status : convert(out, v, true);
}

Status orbit_time(Real *out, Bound *bound, Potential *v, const Energies *energies)
{
    if (potential_modes(v))
        return fail("a system of several modes has no one period: see `frequencies` and `evolve`");
    TRY(well_check_numeric(v));
    if (!energies->absolute)
        TRY(status_prefix(potential_check_series(v), "there is no T0 to divide by: "));
    if (potential_hamiltonian(v))
        return general_time(out, v, energies);
    Orbit orbits[2] = {0};
    mpq_ptr ratio = rationals_new(1);
    Real *w = balls_new(2, real_precision(out));
    bool elliptic = false;
    Status status = mpq_sgn(energies->high) > 0
                        ? orbit_is_elliptic(&elliptic, ratio, v, real_precision(out))
                        : OK;
    const Question question = {v, elliptic ? ratio : NULL, energies->absolute};
    if (!status)
        status = mpq_equal(energies->low, energies->high)
                     ? time_at(out, orbits, &question, energies->low)
                     : time_between(out, w, orbits, &question, energies);
    *bound = orbits[0].bound ? orbits[0].bound : orbits[1].bound;
    orbit_clear(orbits);
    orbit_clear(orbits + 1);
    balls_free(w, 2);
    rationals_free(ratio, 1);
    return status;
}

Status orbit_period(Real *out, Potential *v, mpq_srcptr energy)
{
    Bound bound = BOUND_PROVED;
    return orbit_time(out, &bound, v, &(Energies){energy, energy, false});
}
