#include "tunnel/walk.h"

#include "analysis/continuation.h"
#include "analysis/enclosure.h"
#include "analysis/formula_root.h"
#include "base/budget.h"
#include "number/ball.h"
#include "tunnel/identity.h"

#include <math.h>

enum {
    WALK_BITS = 256,
    FINEST = 100,    /* a step is not halved below 2^-FINEST of its place */
    FARTHEST = 1000, /* as an exponent of 2, also for the shortest first step */
    MOST_STEPS = 6000,
};

typedef struct {
    Side *side;
    Formula *formulas[3]; /* V and its derivatives */
    Enclosure *enclosures[3];
    Continuation *models[3];
    mpfr_t from, to, step;
    int sign; /* of V at `from` */
    bool ended;
    Sighting *sighting;
} Walk;

Status side_end(Real *out, const Side *side)
{
    return side->meets_well
               ? formula_root_between(out, side->slope, side->bend, side->near, side->far)
               : formula_root_between(out, side->parts[0], side->slope, side->far, side->near);
}

/* What an interval shows of a derivative, from the start of the step up to `to`. */
typedef struct {
    int sign;
    bool smooth, bounded;
} Glance;

static Glance glance(const Walk *walk, int derivative, mpfr_srcptr to)
{
    Interval *q = intervals_new(2, WALK_BITS), *value = q + 1;
    interval_set_ends(q, walk->from, to);
    enclosure_over(value, walk->enclosures[derivative], q);
    const bool real = value->texture != INTERVAL_EMPTY;
    const Glance seen = {real ? interval_sign(value) : 0, value->texture == INTERVAL_SMOOTH,
                         real && interval_is_bounded(value)};
    intervals_free(q, 2);
    return seen;
}

/* 0 unless the derivative is also smooth on the step. A Taylor model sees what cancels. */
static int sign_on_step(const Walk *walk, int derivative)
{
    const Glance seen = glance(walk, derivative, walk->to);
    if (seen.smooth && seen.sign)
        return seen.sign;
    enum { CENTRE, RADIUS, VALUE, COUNT };
    Real *w = balls_new(COUNT, WALK_BITS);
    const bool first = mpfr_zero_p(walk->from);
    mpfr_mul_2si(w[RADIUS].mid, walk->step, first, MPFR_RNDN);
    mpfr_mul_d(w[CENTRE].mid, walk->step, first ? 0 : 0.5, MPFR_RNDN);
    mpfr_add(w[CENTRE].mid, w[CENTRE].mid, walk->from, MPFR_RNDN);
    const Region region = {w + CENTRE, w + RADIUS, first, NULL, WALK_BITS};
    Disc disc;
    if (continuation_model(&disc, walk->models[derivative], &region) == 1)
        disc_enclose(w + VALUE, &disc, 0);
    const int sign = real_sign(w + VALUE);
    disc_clear(&disc);
    balls_free(w, COUNT);
    return sign;
}

static int sign_at(const Walk *walk, int derivative, mpfr_srcptr x)
{
    Real *w = balls_new(2, WALK_BITS);
    ball_set_mpfr(w, x);
    const bool known =
        status_succeeded(formula_evaluate(w + 1, walk->formulas[derivative], VAR_Q, w));
    const int sign = known ? real_sign(w + 1) : 0;
    balls_free(w, 2);
    return sign;
}

static void arrive(Walk *walk, Reach reach, mpfr_srcptr place)
{
    walk->sighting->reach = reach;
    walk->sighting->distance = mpfr_get_d(place, MPFR_RNDN);
    walk->ended = true;
}

static void set_bracket(Walk *walk, bool well)
{
    walk->side->meets_well = well;
    mpfr_set(walk->side->near, walk->from, MPFR_RNDN);
    mpfr_set(walk->side->far, walk->to, MPFR_RNDN);
}

/* V changes its sign once on the step. */
static void cross(Walk *walk)
{
    if (walk->sign < 0) {
        arrive(walk, REACH_LOWER, walk->to);
        return;
    }
    set_bracket(walk, false);
    walk->sign = -1;
}

/* The step holds one minimum, and V is convex there. */
static Status pass_dip(Walk *walk)
{
    Real *place = balls_new(2, identity_precision()), *value = place + 1;
    set_bracket(walk, true);
    Status status = side_end(place, walk->side);
    if (!status)
        status = formula_evaluate(value, walk->formulas[0], VAR_Q, place);
    if (!status && real_sign(value) < 0 && sign_at(walk, 0, walk->to) < 0)
        cross(walk);
    else if (!status && real_sign(value) <= 0)
        arrive(walk, real_sign(value) ? REACH_LOWER : REACH_WELL, place->mid);
    balls_free(place, 2);
    return status;
}

/* Says whether the walk may go on from the end of the step. */
static Status try_step(bool *passed, Walk *walk)
{
    if (mpfr_zero_p(walk->from)) {
        *passed = sign_on_step(walk, 2) > 0;
        return OK;
    }
    if ((*passed = sign_on_step(walk, 0) == walk->sign))
        return OK;
    if (sign_on_step(walk, 1)) {
        const int sign = sign_at(walk, 0, walk->to);
        if (sign == -walk->sign)
            cross(walk);
        *passed = sign != 0;
        return OK;
    }
    *passed = walk->sign > 0 && sign_at(walk, 1, walk->from) < 0 &&
              sign_at(walk, 1, walk->to) > 0 && sign_on_step(walk, 2) > 0;
    return *passed ? pass_dip(walk) : OK;
}

/* A step that can shrink no more holds a kink, which the walk passes; or a wall, or a flat zero. */
static bool pass_obstacle(Walk *walk)
{
    const Glance seen = glance(walk, 0, walk->to);
    if (seen.bounded && seen.sign == walk->sign) {
        if (walk->sign > 0 && walk->sighting->kink == 0)
            walk->sighting->kink = mpfr_get_d(walk->to, MPFR_RNDN);
        return true;
    }
    if (seen.smooth && seen.bounded)
        arrive(walk, REACH_LOST, walk->to);
    else if (walk->sign < 0)
        arrive(walk, REACH_LOWER, walk->to);
    else
        arrive(walk, REACH_NOTHING, walk->to);
    return false;
}

static void look_ahead(Walk *walk)
{
    MPFR_DECL_INIT(infinity, 32);
    mpfr_set_inf(infinity, 1);
    const Glance seen = glance(walk, 0, infinity);
    if ((seen.sign == walk->sign && (seen.smooth || walk->sign > 0)) ||
        mpfr_get_exp(walk->from) > FARTHEST)
        arrive(walk, walk->sign > 0 ? REACH_NOTHING : REACH_OPEN, infinity);
}

static Status advance(Walk *walk)
{
    bool passed = false;
    mpfr_add(walk->to, walk->from, walk->step, MPFR_RNDN);
    TRY(try_step(&passed, walk));
    const bool first = mpfr_zero_p(walk->from);
    const bool stuck =
        !passed && mpfr_get_exp(walk->step) < (first ? -FARTHEST : mpfr_get_exp(walk->to) - FINEST);
    if (stuck && first)
        arrive(walk, REACH_LOST, walk->from);
    else if (stuck)
        passed = pass_obstacle(walk);
    mpfr_mul_2si(walk->step, walk->step, passed ? 1 : -1, MPFR_RNDN);
    if (passed && !walk->ended) {
        mpfr_set(walk->from, walk->to, MPFR_RNDN);
        look_ahead(walk);
    }
    return budget_check();
}

Status side_walk(Sighting *out, Side *side)
{
    Walk walk = {side, {side->parts[0], side->slope, side->bend}, .sign = 1, .sighting = out};
    *out = (Sighting){0};
    mpfr_inits2(WALK_BITS, walk.from, walk.to, walk.step, (mpfr_ptr)NULL);
    mpfr_set_prec(side->near, WALK_BITS);
    mpfr_set_prec(side->far, WALK_BITS);
    mpfr_set_zero(walk.from, 1);
    mpfr_set_d(walk.step, (sqrt(5) - 1) / 2, MPFR_RNDN); /* so that no step ends on a zero */
    for (int i = 0; i < 3; i++) {
        walk.enclosures[i] = enclosure_new(walk.formulas[i], WALK_BITS);
        walk.models[i] = continuation_new(walk.formulas[i], sign_at(&walk, 2, walk.from) > 0);
    }
    Status status = OK;
    for (int i = 0; i < MOST_STEPS && !walk.ended && !status; i++)
        status = advance(&walk);
    if (!walk.ended)
        arrive(&walk, REACH_LOST, walk.from);
    for (int i = 0; i < 3; i++) {
        enclosure_free(walk.enclosures[i]);
        continuation_free(walk.models[i]);
    }
    mpfr_clears(walk.from, walk.to, walk.step, (mpfr_ptr)NULL);
    return status;
}
