/* A walk from the minimum, over cells that double after a success and halve after a failure. */
#include "motion/turning_point.h"

#include "analysis/continuation.h"
#include "base/budget.h"
#include "number/ball.h"
#include "number/root.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_CELLS = 20000,
    FAR_BITS = 6, /* a walk that tires this far beyond the harmonic amplitude has escaped */
    MOST_LOGARITHM = 1024,
    MODEL_BITS = 4,
    MOST_SCALE = 16384, /* log2 of the amplitude, at an ordinary energy */
    MOST_WORK = 2000000 /* cells times the terms of the formula */
};

enum { LEVEL, START, NEAR, FAR, WIDTH, CELL, CENTRE, OFFSET, HEIGHT, SLOPE, SPARE, COUNT };

typedef struct {
    const Well *well;
    Swing *swing;
    Real *w;
    long energy; /* its size */
    long cells_left;
    bool has_height, has_slope; /* whether V - level and V' are bounded on the cell */
} Walk;

/* Whether a value came out. A failure here only means that V is singular, or overflows. */
static bool is_bounded(Status status, const Real *value)
{
    const bool bounded = !status && real_is_finite(value);
    status_free(status);
    return bounded;
}

static Status open_cell(Walk *walk)
{
    Real *w = walk->w;
    if (--walk->cells_left < 0)
        return fail_as(FAILURE_PRECISION,
                       "at this energy the potential cannot be followed past q = %.6g: it varies "
                       "too fast there, or its terms cancel",
                       walk->well->minimum + ball_to_double(w + NEAR));
    real_add(w + CENTRE, w + NEAR, w + FAR);
    ball_scale(w + CENTRE, w + CENTRE, -1);
    real_sub(w + SPARE, w + FAR, w + CENTRE);
    real_set_si(w + OFFSET, 0);
    ball_widen(w + OFFSET, w + SPARE);
    real_add(w + CELL, w + CENTRE, w + OFFSET);
    return budget_check();
}

/* Takes SPARE for V on the cell, if that is the tighter bound. */
static void tighten_height(Walk *walk)
{
    Real *w = walk->w;
    real_sub(w + SPARE, w + SPARE, w + LEVEL);
    if (!walk->has_height || mpfr_less_p(w[SPARE].radius, w[HEIGHT].radius))
        real_set(w + HEIGHT, w + SPARE);
    walk->has_height = true;
}

static void bound_directly(Walk *walk)
{
    Real *w = walk->w;
    if (well_enclose(w + SPARE, walk->well, 0, w + CELL))
        tighten_height(walk);
}

/* The derivative of a logarithm is bounded even where the logarithm has no value, so this only
 * improves a bound. */
static void bound_by_slope(Walk *walk)
{
    Real *w = walk->w;
    walk->has_slope = walk->has_height && well_enclose(w + SLOPE, walk->well, 1, w + CELL);
    if (!walk->has_slope ||
        !is_bounded(well_evaluate(w + SPARE, walk->well, 0, w + CENTRE), w + SPARE))
        return;
    real_mul(w + OFFSET, w + OFFSET, w + SLOPE);
    real_add(w + SPARE, w + SPARE, w + OFFSET);
    tighten_height(walk);
}

/* For where terms cancel, or have only a limit at 0. Of the slope it keeps only the sign. */
static void bound_by_model(Walk *walk)
{
    Real *w = walk->w;
    const bool anchored = !walk->well->regular && !real_sign(w + NEAR);
    real_set_si(w + OFFSET, 0);
    mpfr_mul_d(w[OFFSET].mid, w[WIDTH].mid, anchored ? 2.01 : 1.01, MPFR_RNDN);
    const Region region = {w + (anchored ? NEAR : CENTRE), w + OFFSET, anchored, NULL,
                           real_precision(w)};
    Disc v;
    if (continuation_model(&v, walk->well->continuation, &region)) {
        disc_enclose(w + SPARE, &v, 0);
        tighten_height(walk);
        disc_enclose(w + SLOPE, &v, 1);
        walk->has_slope = !anchored;
    }
    disc_clear(&v);
}

/* The sign of V - level at a point; 0 where it is not certain. */
static int sign_at(Walk *walk, const Real *x)
{
    Real *value = walk->w + SPARE;
    if (!is_bounded(well_evaluate(value, walk->well, 0, x), value))
        return 0;
    real_sub(value, value, walk->w + LEVEL);
    return real_sign(value);
}

/* How many bits narrower the cell is than its distance from the minimum, or than the first cell. */
static long narrowness(const Real *w)
{
    return ball_size(real_sign(w + NEAR) ? w + NEAR : w + START) - ball_size(w + WIDTH);
}

/* Where no cell is narrow enough. Far out, a formula that overflows counts as an escape. */
static Status get_stuck(Walk *walk, long distance)
{
    const double q = walk->well->minimum + ball_to_double(walk->w + NEAR);
    const double shown = fabs(q) < 1e-12 * fabs(walk->well->minimum) ? 0 : q;
    Status status = well_evaluate(walk->w + SPARE, walk->well, 0, walk->w + CELL);
    const bool overflows = status && status->kind == FAILURE_LIMIT;
    status_free(status);
    if (overflows && distance > FAR_BITS) {
        walk->swing->end = SWING_ESCAPES;
        return budget_check();
    }
    if (overflows)
        return fail("at q = %.6g a part of the potential's formula is too large to hold", shown);
    if (!walk->has_height || !walk->has_slope || ball_size(walk->w + HEIGHT) > walk->energy - 16)
        return fail("at this energy the motion reaches q = %.6g, where the potential is singular",
                    shown);
    return fail_as(FAILURE_PRECISION,
                   "the potential is level at q = %.6g with this very energy, as far as can be "
                   "told: on a separatrix the period is infinite",
                   shown);
}

/* A bound on a cell leaves out its points where V is not real. */
static bool ends_outside(Walk *walk)
{
    Status status = well_evaluate(walk->w + SPARE, walk->well, 0, walk->w + FAR);
    const bool outside = status && status->kind == FAILURE_ERROR;
    status_free(status);
    return outside;
}

/* 1 where the cell holds the turn, -1 where V stays below the level on it, else 0. */
static int judge_cell(Walk *walk)
{
    static void (*const bounds[])(Walk *) = {bound_directly, bound_by_slope, bound_by_model};
    const Real *w = walk->w;
    walk->has_height = walk->has_slope = false;
    /* Halving a wide cell is cheaper than a model. */
    for (int i = 0; i < (narrowness(w) < MODEL_BITS ? 2 : 3); i++) {
        bounds[i](walk);
        if (walk->has_height && real_sign(w + HEIGHT) < 0)
            return ends_outside(walk) ? 0 : -1;
        if (walk->has_slope && real_sign(w + SLOPE))
            return sign_at(walk, w + FAR);
    }
    return 0;
}

static Status find_turn(Walk *walk, long depth)
{
    Real *w = walk->w;
    Swing *swing = walk->swing;
    for (int verdict = 0; verdict <= 0;) {
        const double reach = walk->well->reach, here = fabs(ball_to_double(w + NEAR));
        real_set(swing->bracket, w + NEAR);
        const long distance = ball_size(w + NEAR) - ball_size(w + START);
        const bool escaped = distance > (walk->cells_left > 0 ? depth : FAR_BITS);
        if (isfinite(reach) ? here >= reach : escaped) {
            swing->end = isfinite(reach) ? SWING_OUT_OF_REACH : SWING_ESCAPES;
            return OK;
        }
        while (here + fabs(ball_to_double(w + WIDTH)) > 1.001 * reach)
            ball_scale(w + WIDTH, w + WIDTH, -1);
        mpfr_add(w[FAR].mid, w[NEAR].mid, w[WIDTH].mid, MPFR_RNDN);
        TRY(open_cell(walk));
        verdict = judge_cell(walk);
        if (verdict < 0)
            real_set(w + NEAR, w + FAR);
        else if (!verdict && narrowness(w) > depth)
            return get_stuck(walk, distance);
        ball_scale(w + WIDTH, w + WIDTH, verdict < 0 ? 1 : -1);
    }
    real_set(swing->bracket + 1, w + FAR);
    swing->end = SWING_TURNS;
    return OK;
}

/* The size of V - V(0) at 2^exponent, which is large where V has no value. */
static long rise_at(Walk *walk, const Real *bottom, int side, long exponent)
{
    Real *w = walk->w;
    mpfr_set_si_2exp(w[START].mid, side * 741457L, exponent - 20, MPFR_RNDN);
    if (!is_bounded(well_evaluate(w + SPARE, walk->well, 0, w + START), w + SPARE))
        return -BALL_TINY;
    real_sub(w + SPARE, w + SPARE, bottom);
    return real_sign(w + SPARE) ? ball_size(w + SPARE) : BALL_TINY;
}

/* log2 of about how far the motion goes: the harmonic amplitude, or without a curvature, the first
 * place where V nears the energy or stops growing as a power. */
static long amplitude(Walk *walk, const Real *bottom, int side, long depth)
{
    if (isnormal(walk->well->curvature))
        return (walk->energy - ilogb(walk->well->curvature)) / 2;
    const long most = 8 * depth + MOST_SCALE;
    long exponent = 0;
    while (exponent > -most && rise_at(walk, bottom, side, exponent) > walk->energy)
        exponent -= 4;
    for (long rise = rise_at(walk, bottom, side, exponent); exponent < most; exponent += 8) {
        const long next = rise_at(walk, bottom, side, exponent + 8);
        if (next > walk->energy || (next <= rise && rise > BALL_TINY))
            break;
        rise = next;
    }
    return exponent;
}

/* The width of the first cell has a few odd bits, so that no end of a cell falls on a round number
 * such as a turning point. */
static Status walk_out(Walk *walk, mpq_srcptr energy, int side, long depth)
{
    Real *w = walk->w;
    TRY(well_level(w + LEVEL, walk->well, energy));
    real_set_rational(w + HEIGHT, energy);
    real_sub(w + HEIGHT, w + LEVEL, w + HEIGHT);
    const long size = amplitude(walk, w + HEIGHT, side, depth);
    mpfr_set_si_2exp(w[START].mid, side * 741457L, size - 20, MPFR_RNDN);
    real_set(w + WIDTH, w + START);
    return find_turn(walk, depth);
}

static long formula_terms(const Formula *f)
{
    if (f->kind == FORMULA_POLY)
        return (long)f->poly.length;
    return 1 + formula_terms(f->left) + (f->right ? formula_terms(f->right) : 0);
}

Status swing_find(Swing *out, const Well *well, mpq_srcptr energy, int side)
{
    /* An energy of n bits is hardly nearer than 2^-2n to a top that it does not equal, and a well
     * that opens as a power of q has turned by q = 2^2n. A logarithm takes bits as the energy. */
    const double unit = isnormal(well->curvature) ? well->curvature : 1;
    const double logarithm = fmin(MOST_LOGARITHM, 8 * mpq_get_d(energy) / unit);
    const long depth = 2 * rational_bits(energy) + 96 + (long)logarithm;
    const mpfr_prec_t precision = 2 * depth + 64 + well->floor_bits;
    swing_clear(out);
    out->bracket = balls_new(2, precision);
    const long affordable = MOST_WORK / (1 + formula_terms(well->derivatives[2]));
    Walk walk = {well, out, balls_new(COUNT, precision), .energy = rational_size(energy)};
    walk.cells_left = (affordable < MOST_CELLS ? affordable : MOST_CELLS) + 8 * depth;
    Status status = walk_out(&walk, energy, side, depth);
    balls_free(walk.w, COUNT);
    return status;
}

void swing_clear(Swing *swing)
{
    balls_free(swing->bracket, 2);
    *swing = (Swing){0};
}

typedef struct {
    const Well *well;
    const Real *level;
} Equation;

static Status equation_value(Real *value, Real *slope, const Real *x, void *context)
{
    const Equation *equation = context;
    TRY(well_evaluate(value, equation->well, 0, x));
    real_sub(value, value, equation->level);
    /* At a kink there is no slope, and without one the search bisects. */
    if (slope && !is_bounded(well_evaluate(slope, equation->well, 1, x), slope))
        real_set_si(slope, 0);
    return OK;
}

Status swing_turning_point(Real *out, const Swing *swing, const Well *well, const Real *level)
{
    return root_between(out, equation_value, &(Equation){well, level}, swing->bracket[0].mid,
                        swing->bracket[1].mid);
}

bool swing_holds(const Swing *swing, const Real *x)
{
    Real gap;
    real_init(&gap, real_precision(x));
    real_sub(&gap, x, swing->bracket);
    const int side = real_sign(&gap);
    real_sub(&gap, swing->bracket + 1, x);
    const bool holds = side && side == real_sign(&gap);
    real_clear(&gap);
    return holds;
}
