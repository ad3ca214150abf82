#include "motion/trajectory.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "motion/collocation.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    START_BITS = 192,
    SAFETY = 8,     /* the error is taken to be so many times the distance from the rival */
    STRETCH = 8192, /* steps, after which the pace is judged */
};

Trajectory trajectory_new(int count, size_t steps)
{
    return (Trajectory){count, steps, memory_new((steps + 1) * (size_t)count, sizeof(double)),
                        NULL};
}

void trajectory_clear(Trajectory *t)
{
    memory_free(t->points);
    memory_free(t->errors);
    *t = (Trajectory){0};
}

Status trajectory_drift(double *out, const Trajectory *t, Potential *v, double energy)
{
    Flow flow = {0};
    Status status = flow_prepare(&flow, v);
    *out = 0;
    for (size_t row = 0; !status && row <= t->steps && !budget_stopped(); row++) {
        Float point[MOST_COORDINATES];
        for (int i = 0; i < t->count; i++)
            point[i] = t->points[row * (size_t)t->count + (size_t)i] - flow.centre[i];
        const double share = fabs((double)flow_energy(&flow, point) / energy - 1);
        *out = fmax(*out, isnan(share) ? INFINITY : share);
    }
    flow_clear(&flow);
    return status;
}

typedef struct {
    Stepper stepper;
    Float duration, time, mark; /* `mark` is the time at the last multiple of STRETCH steps */
    Float first_size, unit;     /* times are shown divided by `unit` */
    long steps;
} Runner;

static Float greatest(const Float *x, int count)
{
    Float most = 0;
    for (int i = 0; i < count; i++)
        most = fmaxl(most, fabsl(x[i]));
    return most;
}

static Status explain_stop(const Runner *r)
{
    const Stepper *s = &r->stepper;
    const double time = (double)(r->time / r->unit);
    TRY(budget_check());
    if (!(greatest(s->point, s->flow->count) < 1e6L * r->first_size))
        return fail("the motion runs out of all bounds by t = %.6g", time);
    return fail("at t = %.6g the motion reaches a point where H is singular, or has no real value",
                time);
}

static Status judge_pace(Runner *r, double share)
{
    const Float covered = fabsl(r->time - r->mark), left = fabsl(r->duration - r->time);
    r->mark = r->time;
    budget_progress("evolve", share);
    if (left * STRETCH <= covered * LIMIT_FLIGHT_STEPS)
        return OK;
    if (covered < 1e-4L * r->stepper.longest)
        return explain_stop(r);
    return fail_as(FAILURE_LIMIT,
                   "at its pace by t = %.6g, this motion would take more than %d steps: give a "
                   "shorter duration",
                   (double)(r->time / r->unit), LIMIT_FLIGHT_STEPS);
}

/* The time that is left is kept as a sum of two floats, so that many steps add no error to it. */
static Status run_row(Runner *r, size_t rows)
{
    Float left = r->duration / (Float)rows, carry = 0;
    for (bool arrived = left == 0; !arrived;) {
        const Float limit = left + carry;
        if (!stepper_advance(&r->stepper, limit) ||
            !(greatest(r->stepper.point, r->stepper.flow->count) < DBL_MAX / 2))
            return explain_stop(r);
        const Float step = r->stepper.last, before = left;
        arrived = step == limit;
        left -= step;
        carry += (before - left) - step;
        r->time += step;
        if (++r->steps % STRETCH == 0)
            TRY(judge_pace(r, (double)(r->time / r->duration)));
    }
    return OK;
}

/* With `moved`, by its radius and that many times the rounding of a float. */
static Float to_float(const Real *x, int moved)
{
    const Float value = mpfr_get_ld(x->mid, MPFR_RNDN);
    const Float error = abs(moved) * ROUNDING * fabsl(value) + mpfr_get_ld(x->radius, MPFR_RNDU);
    return moved ? value + copysignl(error, moved) : value;
}

/* Each coordinate is given its own greatest gap so far, or the greatest share of its size that any
 * has been off by. A formula that cancels adds an error that both runs have. */
static Status run_both(Trajectory *out, Runner *runners)
{
    const Stepper *s = &runners->stepper;
    const Flow *flow = s->flow;
    Float share = 0, gaps[MOST_COORDINATES] = {0};
    for (size_t row = 0; row <= out->steps; row++) {
        for (int i = 0; row && i < 2; i++)
            TRY(run_row(runners + i, out->steps));
        const Float least = SMALLEST_SHARE * greatest(s->size, flow->count);
        for (int i = 0; i < flow->count && least > 0; i++) {
            const Float gap = SAFETY * fabsl(s->point[i] - runners[1].stepper.point[i]) +
                              flow->noise[i] * fabsl(runners->time);
            gaps[i] = fmaxl(gaps[i], gap);
            share = fmaxl(share, gap / fmaxl(s->size[i], least));
        }
        for (int i = 0; i < flow->count; i++) {
            const size_t at = row * (size_t)flow->count + (size_t)i;
            out->points[at] = (double)(flow->centre[i] + s->point[i]);
            out->errors[at] = (double)fmaxl(gaps[i], share * s->size[i]);
        }
    }
    return OK;
}

/* `start` is measured from the equilibrium. */
static Status fly(Trajectory *out, const Flow *flow, const Real *start, const Real *duration,
                  Float unit)
{
    Tableau tableau;
    TRY(tableau_prepare(&tableau));
    Runner runners[2];
    for (int rival = 0; rival < 2; rival++) {
        Float point[MOST_COORDINATES];
        for (int i = 0; i < flow->count; i++)
            point[i] = to_float(start + i, rival * (i % 3 == 1 ? -1 : 1) * (24 + 5 * i));
        runners[rival] = (Runner){.duration = to_float(duration, 4 * rival),
                                  .first_size = 1 + greatest(point, flow->count),
                                  .unit = unit};
        stepper_start(&runners[rival].stepper, flow, &tableau, point,
                      ROUNDING * (rival ? 16 : 0.25L));
        bool finite = isfinite(flow_energy(flow, point));
        for (int i = 0; i < flow->count; i++)
            finite = finite && isfinite(runners[rival].stepper.velocity[i]);
        if (!finite)
            return fail("at the starting point the formula of H or of its gradient is singular, or "
                        "has no real value");
    }
    memory_free(out->errors);
    out->errors = memory_new((out->steps + 1) * (size_t)out->count, sizeof *out->errors);
    Status status = run_both(out, runners);
    budget_progress("evolve", 1);
    return status;
}

Status trajectory_from_point(Trajectory *out, Potential *v, const Real *start, const Real *duration)
{
    Flow flow = {0};
    Real *offset = balls_new((size_t)out->count, START_BITS + real_precision(start));
    Status status = flow_prepare(&flow, v);
    for (int i = 0; !status && i < out->count; i++) {
        status = poly_evaluate(offset + i, potential_equilibrium(v, i), VAR_Q, NULL);
        real_sub(offset + i, start + i, offset + i);
        if (!real_sign(offset + i) && ball_size(offset + i) < ball_size(start + i) - 80)
            real_set_si(offset + i, 0);
    }
    if (!status)
        status = fly(out, &flow, offset, duration, 1);
    balls_free(offset, (size_t)out->count);
    flow_clear(&flow);
    return status;
}

/* The balls hold the points of the least and the greatest energy. */
static bool meets_ray(Real *start, const Flow *flow, Potential *v, int quarter, const Real *energy)
{
    Real *w = balls_new(6, real_precision(start)), *ends = w + 4;
    mpq_t exact;
    mpq_init(exact);
    ball_ends(ends[0].mid, ends[1].mid, energy);
    bool found = true;
    for (int i = 0; found && i < 2; i++) {
        mpfr_get_q(exact, ends[i].mid);
        if (mpq_sgn(exact) > 0 &&
            !status_succeeded(flow_cross_ray(w + 2L * i, &found, flow, v, quarter, exact)))
            found = false;
    }
    for (int i = 0; i < 2; i++)
        ball_hull(start + i, w + i, w + 2 + i);
    mpq_clear(exact);
    balls_free(w, 6);
    return found;
}

static Status find_start(Real *start, bool *turns, const Flow *flow, Potential *v,
                         const Real *energy)
{
    *turns = meets_ray(start, flow, v, 0, energy);
    if (*turns || meets_ray(start, flow, v, 1, energy))
        return OK;
    TRY(budget_check());
    return fail("the level curve of this energy is met neither at phi = 0 nor at phi = pi/2: start "
                "from a point, as in evolve([q, p], duration, steps)");
}

Status trajectory_from_energy(Trajectory *out, bool *turns, Potential *v, const Real *energy,
                              const Real *duration)
{
    Flow flow = {0};
    const long cancelled = real_sign(energy) && ball_size(energy) < 0 ? -ball_size(energy) : 0;
    Status status = flow_prepare(&flow, v);
    Real *start = balls_new(4, START_BITS + cancelled + flow.floor_bits);
    Real *time = start + 2, *frequency = start + 3;
    if (!status)
        status = find_start(start, turns, &flow, v, energy);
    if (!status)
        status = orbit_frequency(frequency, v);
    if (!status)
        status = real_div(time, duration, frequency);
    if (!status)
        status = fly(out, &flow, start, time, 1 / to_float(frequency, 0));
    balls_free(start, 4);
    flow_clear(&flow);
    return status;
}
