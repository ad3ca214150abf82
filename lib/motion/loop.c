#include "motion/loop.h"

#include "base/budget.h"
#include "base/memory.h"
#include "motion/arc.h"
#include "motion/flow.h"
#include "number/ball.h"
#include "number/floats.h"

#include <math.h>
#include <stdlib.h>

enum {
    SURVEY_BITS = 64, /* that the survey keeps of H - a, beside what cancels */
    MOST_LOST = 1200, /* the bits that may cancel near a separatrix */
    MOST_ARCS = 3000, /* and ARCS_A_BIT more for each of those */
    ARCS_A_BIT = 12,
    FARTHEST = 28, /* log2 of the distance at which a curve is taken to be open, beside the rays' */
    SHORTEST = -128,  /* and of the length of an arc, as a share of its distance */
    STANDSTILL = -32, /* and of a speed that is taken to be near a stationary point */
};

typedef struct {
    Flow flow;
    PhaseFrame frame;
    Circuit circuit;
    Gauge gauge;
    Real *start, *energy; /* at the highest precision that the survey may take */
    long lost, most_lost; /* bits */
    Arc *arcs;
    size_t count, capacity;
    double step;        /* log2 of the next arc's time, in units of 1/omega_0 */
    double rise;        /* the most that it may grow by after a success */
    double speed, size; /* log2 of the greatest speed so far, and of the longest ray */
    double turning;     /* of the tangent */
} Loop;

/* log2 of the length of a vector, in the plane where small orbits are circles; and its angle. */
static double measure(double *angle, const PhaseFrame *frame, const Real *vector)
{
    MPFR_DECL_INIT(x, 64);
    MPFR_DECL_INIT(y, 64);
    MPFR_DECL_INIT(result, 64);
    mpfr_mul_d(y, vector->mid, frame->shear, MPFR_RNDN);
    mpfr_add(y, y, vector[1].mid, MPFR_RNDN);
    mpfr_mul_d(y, y, sqrt(frame->c), MPFR_RNDN);
    mpfr_mul_d(x, vector->mid, sqrt(frame->k), MPFR_RNDN);
    if (angle) {
        mpfr_atan2(result, y, x, MPFR_RNDN);
        *angle = mpfr_get_d(result, MPFR_RNDN);
    }
    mpfr_hypot(result, x, y, MPFR_RNDN);
    return float_size(result);
}

/* Any ray that stays below the energy shows that no curve goes round. One that only touches the
 * curve, or meets a kink first, leaves the matter to the others. */
static Status find_start(Loop *loop, Potential *v, mpq_srcptr energy)
{
    Real *other = balls_new(2, real_precision(loop->start));
    bool started = false, open = false;
    for (int quarter = 0; quarter < 4 && !open && !budget_stopped(); quarter++) {
        Real *point = started ? other : loop->start;
        bool found = false;
        const bool followed =
            status_succeeded(flow_cross_ray(point, &found, &loop->flow, v, quarter, energy));
        if (followed && found)
            loop->size = fmax(loop->size, measure(NULL, &loop->frame, point));
        open = followed && !found;
        started = started || followed;
    }
    balls_free(other, 2);
    TRY(budget_check());
    if (open)
        return fail("this energy is too high: no level curve closes round the extremum, as far as "
                    "H can be followed");
    return started ? OK
                   : fail("this energy is that of a separatrix, where the period is infinite, or "
                          "H is singular before it is reached");
}

static Status fail_at(const Loop *loop, const Real *point, FailureKind kind, const char *before,
                      const char *after)
{
    double shown[2];
    for (int i = 0; i < 2; i++)
        shown[i] = (double)loop->flow.centre[i] + ball_to_double(point + i);
    for (int i = 0; i < 2; i++)
        shown[i] = fabs(shown[i]) < 1e-9 * exp2(loop->size) ? 0 : shown[i];
    return fail_as(kind, "%s q = %.6g, p = %.6g%s", before, shown[0], shown[1], after);
}

/* Where the arcs have become too short. */
static Status explain_halt(const Loop *loop, const Real *point, double speed, bool for_precision)
{
    if (speed < loop->speed + STANDSTILL / (for_precision ? 8.0 : 1))
        return fail_at(loop, point, FAILURE_PRECISION, "H is stationary at",
                       " with this very energy, as far as can be told: on a separatrix the "
                       "period is infinite");
    return fail_at(loop, point, for_precision ? FAILURE_PRECISION : FAILURE_ERROR,
                   "at this energy the motion reaches",
                   ", where the formula of H is singular, has a kink, or varies too fast to be "
                   "followed");
}

/* Lays the arc along the velocity, and across it along the gradient in the plane of `measure`. The
 * registers hold the gradient. */
static void orient(Arc *arc, const Loop *loop)
{
    const PhaseFrame *frame = &loop->frame;
    mpfr_srcptr by_q = registers_output(&loop->gauge.registers, 1)->mid;
    mpfr_srcptr by_p = registers_output(&loop->gauge.registers, 2)->mid;
    mpfr_ptr x = arc->across[0].mid, y = arc->across[1].mid;
    const double ratio = sqrt(frame->c) / sqrt(frame->k);
    MPFR_DECL_INIT(factor, 64);
    mpfr_mul_d(x, by_p, -frame->shear, MPFR_RNDN);
    mpfr_add(x, x, by_q, MPFR_RNDN);
    mpfr_mul_d(x, x, ratio, MPFR_RNDN);
    mpfr_mul_d(factor, x, frame->shear, MPFR_RNDN);
    mpfr_div_d(y, by_p, ratio, MPFR_RNDN);
    mpfr_sub(y, y, factor, MPFR_RNDN);
    float_set_size(factor, loop->step - (log2(frame->k) + log2(frame->c)) / 2);
    mpfr_mul(arc->along[0].mid, by_p, factor, MPFR_RNDN);
    mpfr_mul(arc->along[1].mid, by_q, factor, MPFR_RNDN);
    mpfr_neg(arc->along[1].mid, arc->along[1].mid, MPFR_RNDN);
}

/* One try at the next arc, from `joint`. It may instead raise loop->lost. */
static Status try_arc(double *strain, Arc *arc, Loop *loop, Real *joint)
{
    Registers *r = &loop->gauge.registers;
    if (loop->count)
        TRY(arc_point(joint, loop->arcs + loop->count - 1, &loop->gauge, 1));
    for (int i = 0; i < 2; i++) {
        if (!loop->count)
            real_set(joint + i, loop->start + i);
        mpfr_set(arc->origin[i].mid, joint[i].mid, MPFR_RNDN);
        real_set(r->balls + i, arc->origin + i);
        real_add_rounding(r->balls + i, 1);
    }
    if (!status_succeeded(registers_run(r)))
        return explain_halt(loop, joint, INFINITY, false);
    orient(arc, loop);
    const double length = measure(NULL, &loop->frame, arc->along), speed = length - loop->step;
    const double scale = length + speed; /* the change in H over such a distance */
    const double lacking = float_size(registers_output(r, 0)->radius) - scale + SURVEY_BITS - 8;
    loop->speed = fmax(loop->speed, speed);
    if (lacking + (double)loop->lost > (double)loop->most_lost ||
        (mpfr_cmp_ui(loop->energy->radius, 0) > 0 && float_size(loop->energy->radius) > scale - 4))
        return explain_halt(loop, joint, speed, true);
    if (length < measure(NULL, &loop->frame, joint) + SHORTEST && speed > loop->speed + STANDSTILL)
        return explain_halt(loop, joint, speed, false);
    if (lacking > 0) {
        loop->lost += (long)lacking + 16;
        *strain = NAN;
        return gauge_prepare(&loop->gauge, &loop->circuit, loop->energy, SURVEY_BITS + loop->lost,
                             loop->lost);
    }
    *strain = arc_prove(arc, &loop->gauge);
    if (*strain <= ARC_STRAIN && !arc_locate(joint + 2, arc, joint))
        *strain = INFINITY;
    return budget_check();
}

/* The step falls ever faster after failures, and rises ever faster after successes. */
static Status add_arc(Loop *loop)
{
    loop->arcs = memory_grow(loop->arcs, &loop->capacity, loop->count + 1, sizeof *loop->arcs);
    Arc *arc = loop->arcs + loop->count;
    for (double fall = 0.5, strain = 0;;) {
        const mpfr_prec_t bits = SURVEY_BITS + loop->lost;
        Real *joint = balls_new(3, bits);
        arc_init(arc, bits);
        Status status = try_arc(&strain, arc, loop, joint);
        balls_free(joint, 3);
        if (!status && strain <= ARC_STRAIN) {
            loop->step += fmin(loop->rise, log2(ARC_STRAIN / 2 / strain) / 8);
            loop->rise = fmin(2, 0.15 + 1.25 * loop->rise);
            loop->count++;
            return OK;
        }
        arc_clear(arc);
        TRY(status);
        if (!isnan(strain)) {
            loop->rise = 0;
            loop->step -= fall;
            fall = fmin(1.5 * fall, 8);
        }
    }
}

/* An arc is a graph, so its tangent turns by less than half a turn. */
static void add_turning(Loop *loop, const Arc *from, const Arc *to)
{
    double before = 0, after = 0;
    measure(&before, &loop->frame, from->along);
    measure(&after, &loop->frame, to->along);
    loop->turning += remainder(after - before, 2 * M_PI);
}

static bool has_closed(const Loop *loop)
{
    Real *s = balls_new(1, SURVEY_BITS + loop->lost);
    const bool closed = loop->count > 1 &&
                        arc_locate(s, loop->arcs + loop->count - 1, loop->start) &&
                        ball_to_double(s) > 0;
    balls_free(s, 1);
    return closed;
}

/* The extremum is on the lower side of the curve, which is its inside if the motion is clockwise.
 */
static Status survey(Loop *loop)
{
    TRY(gauge_prepare(&loop->gauge, &loop->circuit, loop->energy, SURVEY_BITS + loop->lost, 0));
    while (!has_closed(loop)) {
        TRY(add_arc(loop));
        const Arc *arc = loop->arcs + loop->count - 1;
        if (loop->count > 1)
            add_turning(loop, arc - 1, arc);
        if (measure(NULL, &loop->frame, arc->origin) > loop->size + FARTHEST ||
            (long)loop->count > MOST_ARCS + ARCS_A_BIT * loop->lost)
            return fail_at(loop, arc->origin, FAILURE_ERROR,
                           "at this energy the level curve is open, or has not closed by", "");
    }
    add_turning(loop, loop->arcs + loop->count - 1, loop->arcs);
    const long turns = lround(loop->turning / (2 * M_PI));
    if (turns == 1)
        return fail("this energy is past a separatrix: the nearest level curve goes round another "
                    "point, and not round the extremum");
    return turns == -1 ? OK : fail_as(FAILURE_PRECISION, "the energy is too uncertain");
}

/* Each arc is timed from where the one before it ends. The last ends where the first begins. */
static Status add_times(Real *out, Loop *loop, Real *w)
{
    Real *first = w, *joint = w + 2, *ends = w + 4, *time = w + 6;
    Quadrature quadrature = {.bits = real_precision(out) + 16};
    long points = 0;
    real_set_si(out, 0);
    Status status = arc_point(first, loop->arcs, &loop->gauge, 0);
    for (size_t i = 0; !status && i < loop->count; i++) {
        const Arc *arc = loop->arcs + i;
        real_set_si(ends + 1, 1);
        if ((i && !arc_locate(ends, arc, joint)) ||
            (i + 1 == loop->count && !arc_locate(ends + 1, arc, first)))
            status = fail_as(FAILURE_PRECISION, "the arcs of the level curve do not meet");
        if (!status)
            status =
                arc_time(time, arc, &loop->gauge, ends, &quadrature, &points, real_precision(out));
        real_add(out, out, time);
        if (!status)
            status = arc_point(joint, arc, &loop->gauge, 1);
        budget_progress("period", (double)i / (double)loop->count);
    }
    budget_progress("period", 1);
    quadrature_clear(&quadrature);
    return status;
}

static Status measure_loop(Real *out, Loop *loop, Potential *v, mpq_srcptr low, mpq_srcptr high)
{
    enum { WORK_COUNT = 7 };
    real_set_rational(loop->start, low);
    real_set_rational(loop->start + 1, high);
    ball_hull(loop->energy, loop->start, loop->start + 1);
    TRY(frame_read(&loop->frame, v));
    TRY(circuit_compile(&loop->circuit, loop->flow.formulas, 3, loop->flow.variables, 2));
    TRY(find_start(loop, v, low));
    TRY(survey(loop));
    const mpfr_prec_t bits = real_precision(out) + loop->lost + 16;
    TRY(gauge_prepare(&loop->gauge, &loop->circuit, loop->energy, bits, loop->lost));
    Real *w = balls_new(WORK_COUNT, bits);
    Status status = add_times(out, loop, w);
    balls_free(w, WORK_COUNT);
    return status;
}

Status loop_time(Real *out, Potential *v, mpq_srcptr low, mpq_srcptr high)
{
    /* An energy of n bits is hardly nearer than 2^-2n to a separatrix that it does not lie on. */
    const long near = 2 * rational_bits(low) + 128;
    const long small = labs(rational_size(low));
    Loop loop = {.lost = 32,
                 .step = -1,
                 .speed = -INFINITY,
                 .size = -INFINITY,
                 .most_lost = small + (near < MOST_LOST ? near : MOST_LOST)};
    Status status = flow_prepare(&loop.flow, v);
    loop.lost += loop.flow.floor_bits;
    loop.most_lost += loop.flow.floor_bits;
    loop.start = balls_new(3, real_precision(out) + loop.most_lost + 2L * SURVEY_BITS);
    loop.energy = loop.start + 2;
    if (!status)
        status = measure_loop(out, &loop, v, low, high);
    for (size_t i = 0; i < loop.count; i++)
        arc_clear(loop.arcs + i);
    memory_free(loop.arcs);
    balls_free(loop.start, 3);
    gauge_clear(&loop.gauge);
    circuit_clear(&loop.circuit);
    flow_clear(&loop.flow);
    return status;
}
