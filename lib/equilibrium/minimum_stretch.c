#include "equilibrium/minimum_stretch.h"

#include "analysis/continuation.h"
#include "base/memory.h"
#include "number/ball.h"

#include <stdlib.h>

/* In bits, beyond those of the coefficients. */
enum {
    REACH = 1000,    /* of the sizes of q that are searched */
    RESOLUTION = 64, /* of the narrowest stretch, beside its place */
    COARSE = 24,     /* the same at a pole, or where no slope shows */
};

enum { SLOPE, CURVATURE, AT_CUT, SPARE, WORK_COUNT };

struct Gauge {
    const Terrain *terrain;
    Enclosure *enclosures[3];
    Continuation *slope;
    bool limit; /* whether V' may have only a limit at 0, which makes the models slower */
    Interval *w;
};

Gauge *gauge_new(const Terrain *terrain)
{
    Gauge *g = memory_new(1, sizeof *g);
    g->terrain = terrain;
    g->w = intervals_new(WORK_COUNT, terrain->precision);
    for (int i = 0; i < 3; i++)
        g->enclosures[i] = enclosure_new(terrain->derivatives[i], terrain->precision);
    gauge_enclose(g->w + SLOPE, g, 1, g->w + SPARE);
    g->limit = !interval_is_bounded(g->w + SLOPE) &&
               point_classify(terrain->derivatives[0], &(Poly){0}) < POINT_POLE;
    g->slope = continuation_new(terrain->derivatives[1], !g->limit);
    return g;
}

void gauge_free(Gauge *gauge)
{
    for (int i = 0; i < 3; i++)
        enclosure_free(gauge->enclosures[i]);
    continuation_free(gauge->slope);
    intervals_free(gauge->w, WORK_COUNT);
    memory_free(gauge);
}

void gauge_enclose(Interval *out, const Gauge *gauge, int derivative, const Interval *q)
{
    enclosure_over(out, gauge->enclosures[derivative], q);
}

/* Leaves V there in AT_CUT. V may have a limit at 0 and no value. */
static Post post_at(Gauge *g, mpfr_srcptr q)
{
    Interval *point = g->w + SPARE, *value = g->w + AT_CUT, *slope = g->w + CURVATURE;
    if (mpfr_inf_p(q))
        return (Post){0};
    interval_set_ends(point, q, q);
    gauge_enclose(value, g, 0, point);
    if (value->texture == INTERVAL_EMPTY)
        return (Post){.outside = true};
    gauge_enclose(slope, g, 1, point);
    return (Post){.slope = interval_sign(slope)};
}

/* A wide stretch is cut by its exponents, so that a few cuts reach any scale. The odd factors keep
 * the cuts off round numbers, where the minima and poles of many formulas lie. */
static void choose_cut(Stretch *s)
{
    const bool negative = mpfr_sgn(s->q->low) < 0;
    mpfr_srcptr inner = negative ? s->q->high : s->q->low,
                outer = negative ? s->q->low : s->q->high;
    mpfr_ptr cut = s->cut->low;
    mpfr_mul_2ui(cut, inner, 2, MPFR_RNDN);
    if (mpfr_zero_p(inner) && mpfr_cmpabs_ui(outer, 2) > 0) {
        mpfr_set_d(cut, 1.0371, MPFR_RNDN);
    } else if (mpfr_zero_p(inner) || mpfr_inf_p(outer)) {
        mpfr_sqr(cut, mpfr_zero_p(inner) ? outer : inner, MPFR_RNDN);
        mpfr_mul_d(cut, cut, mpfr_zero_p(inner) ? 0.3713 : 2.7137, MPFR_RNDN);
    } else if (mpfr_cmpabs(outer, cut) > 0) {
        mpfr_mul(cut, inner, outer, MPFR_RNDN);
        mpfr_sqrt(cut, cut, MPFR_RNDN);
    } else {
        mpfr_sub(cut, outer, inner, MPFR_RNDN);
        mpfr_mul_d(cut, cut, 0.4871, MPFR_RNDN);
        mpfr_add(cut, cut, inner, MPFR_RNDN);
    }
    mpfr_setsign(cut, cut, negative, MPFR_RNDN);
    interval_set_ends(s->cut, cut, cut);
}

/* Narrows the slope and the curvature by a Taylor model, in which terms cancel as they do in V. */
static bool model_slope(Gauge *g, const Stretch *s)
{
    enum { CENTRE, RADIUS, VALUE, COUNT };
    Real *w = balls_new(COUNT, g->terrain->precision);
    interval_to_real(w + CENTRE, s->q);
    mpfr_mul_2ui(w[RADIUS].mid, w[CENTRE].radius, 1, MPFR_RNDU);
    mpfr_set_zero(w[CENTRE].radius, 1);
    const Region region = {w + CENTRE, w + RADIUS, .precision = g->terrain->precision};
    Disc model;
    const bool analytic = continuation_model(&model, g->slope, &region) == 1;
    for (int derivative = 0; analytic && derivative < 2; derivative++) {
        disc_enclose(w + VALUE, &model, derivative);
        interval_set_result(g->w + SPARE, w + VALUE,
                            derivative ? real_div(w + VALUE, w + VALUE, w + RADIUS)
                                       : real_check_finite(w + VALUE));
        interval_intersect(g->w + SLOPE + derivative, g->w + SPARE);
    }
    disc_clear(&model);
    balls_free(w, COUNT);
    return analytic;
}

/* A model is slow, and seldom of use on a stretch that is wide beside its place. */
static bool suits_model(const Gauge *g, const Stretch *s)
{
    MPFR_DECL_INIT(width, 32);
    interval_width(width, s->q);
    mpfr_mul_2ui(width, width, 2, MPFR_RNDN);
    return interval_sign(s->q) ? mpfr_cmpabs(width, s->cut->low) < 0
                               : g->limit && mpfr_number_p(width);
}

/* A slope that may be 0 will do, if an end shows which way V goes. */
static bool is_settled(const Gauge *g, const Stretch *s, bool smooth)
{
    const Interval *slope = g->w + SLOPE;
    const bool monotonic = mpfr_sgn(slope->low) >= 0 || mpfr_sgn(slope->high) <= 0;
    if (slope->texture != INTERVAL_EMPTY && monotonic &&
        (s->ends[0].slope || s->ends[1].slope || (interval_sign(slope) && !s->at_cut.slope)))
        return true;
    return smooth && interval_sign(g->w + CURVATURE) && interval_is_bounded(s->q) &&
           (s->ends[0].slope || s->ends[1].slope);
}

/* By the mean value theorem. */
static void narrow_value(Gauge *g, Stretch *s)
{
    Interval *value = g->w + SPARE;
    interval_sub(value, s->q, s->cut);
    interval_mul(value, value, g->w + SLOPE);
    interval_add(value, value, g->w + AT_CUT);
    interval_intersect(s->value, value);
}

static bool is_beyond_reach(const Gauge *g, const Stretch *s)
{
    MPFR_DECL_INIT(width, 32);
    MPFR_DECL_INIT(noise, 32);
    const long bits = g->terrain->bits, size = mpfr_get_exp(s->cut->low);
    const bool signless = !s->ends[0].slope && !s->ends[1].slope && !s->at_cut.slope;
    const bool pole = !interval_is_bounded(s->value);
    const bool endless =
        mpfr_zero_p(s->q->low) || mpfr_zero_p(s->q->high) || !interval_is_bounded(s->q);
    interval_width(width, s->q);
    if (endless ? labs(size) > 2 * (REACH + bits)
                : mpfr_get_exp(width) < size - bits - (signless || pole ? COARSE : RESOLUTION))
        return true;
    interval_width(width, s->value);
    interval_width(noise, g->w + AT_CUT);
    mpfr_mul_2ui(noise, noise, 8, MPFR_RNDU);
    return !s->at_cut.outside && mpfr_lessequal_p(width, noise) && (signless || !mpfr_inf_p(noise));
}

static void examine(Stretch *s, Gauge *g)
{
    gauge_enclose(s->value, g, 0, s->q);
    bool smooth = s->value->texture == INTERVAL_SMOOTH;
    s->progress = STRETCH_SETTLED;
    s->bottomless = true;
    s->at_cut = (Post){.outside = true};
    if (s->value->texture == INTERVAL_EMPTY)
        return;
    choose_cut(s);
    s->at_cut = post_at(g, s->cut->low);
    gauge_enclose(g->w + SLOPE, g, 1, s->q);
    gauge_enclose(g->w + CURVATURE, g, 2, s->q);
    if (!is_settled(g, s, smooth) && (smooth || g->limit) && !s->at_cut.outside &&
        suits_model(g, s))
        smooth = model_slope(g, s) || smooth;
    if (smooth)
        narrow_value(g, s);
    s->bottomless = !smooth && (mpfr_inf_p(s->value->low) || s->at_cut.outside);
    if (!is_settled(g, s, smooth))
        s->progress = is_beyond_reach(g, s) ? STRETCH_GIVEN_UP : STRETCH_OPEN;
}

static Stretch *stretch_new(const Gauge *g)
{
    Stretch *s = memory_new(1, sizeof *s);
    s->q = intervals_new(3, g->terrain->precision);
    s->value = s->q + 1;
    s->cut = s->q + 2;
    return s;
}

void stretch_cut(Stretch *s, Gauge *gauge)
{
    Stretch *right = stretch_new(gauge);
    interval_set_ends(right->q, s->cut->low, s->q->high);
    mpfr_set(s->q->high, s->cut->low, MPFR_RNDN);
    right->ends[1] = s->ends[1];
    right->ends[0] = s->ends[1] = s->at_cut;
    right->depth = ++s->depth;
    right->beside[0] = s;
    right->beside[1] = s->beside[1];
    if (s->beside[1])
        s->beside[1]->beside[0] = right;
    s->beside[1] = right;
    examine(s, gauge);
    examine(right, gauge);
}

Stretch *stretches_new(Gauge *gauge, const Interval *range)
{
    Stretch *s = stretch_new(gauge);
    interval_set(s->q, range);
    s->ends[0] = post_at(gauge, range->low);
    s->ends[1] = post_at(gauge, range->high);
    if (mpfr_sgn(range->low) < 0 && mpfr_sgn(range->high) > 0) {
        s->at_cut = (Post){.slope = post_at(gauge, s->cut->low).slope};
        stretch_cut(s, gauge);
    } else {
        examine(s, gauge);
    }
    return s;
}

void stretches_free(Stretch *first)
{
    for (Stretch *next = NULL; first; first = next) {
        next = first->beside[1];
        intervals_free(first->q, 3);
        memory_free(first);
    }
}
