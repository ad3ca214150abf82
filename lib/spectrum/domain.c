#include "spectrum/domain.h"

#include "base/budget.h"
#include "number/ball.h"
#include "spectrum/inertia.h"

#include <math.h>

enum {
    RESOLUTION = 128,  /* bits to which a point must be singular to count as such */
    FINEST = 2048,     /* and the most of those, where a tiny coefficient may hide a pole */
    NEAR_WORK = 20000, /* intervals in the search for a wall, within the reach */
    FAR_WORK = 1500,   /* and beyond it */
    HORIZON = 32,      /* doublings of the reach that are searched */
    FARTHEST = 1024,   /* and that are sampled */
    SAMPLES = 6,
};

typedef struct {
    Profile *p;
    End *end;
    int side;
    long bits, resolution, work;
    Interval *value;
} Scan;

/* U d^2 at the distance d = 2^distance from a point, inwards (-1) or outwards. It is NaN where U
 * is not real. */
static void strength_beside(mpfr_ptr out, Scan *s, mpfr_srcptr point, int direction, long distance)
{
    mpfr_t q;
    mpfr_init(q);
    step_exactly(q, point, (long)direction * s->side, distance);
    profile_at(s->value, s->p, q, profile_scale(s->p), 16);
    mpfr_srcptr nearer =
        mpfr_cmpabs(s->value->low, s->value->high) < 0 ? s->value->low : s->value->high;
    mpfr_mul_2si(out, nearer, 2 * distance, MPFR_RNDN);
    if (s->value->texture == INTERVAL_EMPTY)
        mpfr_set_nan(out);
    mpfr_clear(q);
}

/* Whether U grows at least as 1/d towards the point. It leaves the strength close to it. */
static bool has_pole(mpfr_ptr strength, Scan *s, mpfr_srcptr point, int direction, long size)
{
    enum { CLOSE = 8, APART = 48 };
    MPFR_DECL_INIT(further, 32);
    strength_beside(further, s, point, direction, size + CLOSE + APART);
    strength_beside(strength, s, point, direction, size + CLOSE);
    return mpfr_regular_p(strength) &&
           size_of(strength) >= smaller(size_of(further) - APART - 1, 0);
}

/* Whether the singular sliver that starts at `point` ends the domain. */
static bool judge_sliver(Scan *s, mpfr_srcptr point, long size)
{
    MPFR_DECL_INIT(inner, 32);
    MPFR_DECL_INIT(outer, 32);
    if (mpfr_zero_p(point))
        return false;
    const bool pole = has_pole(inner, s, point, -1, size);
    if (pole || has_pole(outer, s, point, 1, size))
        s->end->kind = mpfr_cmp_d(inner, -0.25 - 1e-6) < 0 ? END_FALLS : END_WALL;
    else if (mpfr_nan_p(outer))
        s->end->kind = END_EDGE;
    else
        return false;
    mpfr_set_prec(s->end->place, mpfr_get_prec(point));
    mpfr_set(s->end->place, point, MPFR_RNDN);
    s->end->sliver = size + 8;
    /* A cut at the distance d from a wall moves a level by d^power. */
    const double strength = mpfr_nan_p(inner) ? 0 : mpfr_get_d(inner, MPFR_RNDN);
    s->end->critical = strength < -0.19;
    const double power = s->end->critical ? 2 : 2 * sqrt(strength + 0.25);
    s->resolution = (long)((double)s->bits / power) + DOMAIN_SLIVER_BITS + 24;
    return true;
}

static bool is_free(Scan *s, mpfr_srcptr from, mpfr_srcptr middle, long size)
{
    mpfr_t to;
    mpfr_init(to);
    step_exactly(to, from, s->side, size);
    profile_at(s->value, s->p, middle, profile_scale(s->p), 16);
    const mpfr_prec_t precision =
        larger(mpfr_get_prec(s->value->low), profile_precision(s->p, middle, size));
    const bool real = interval_is_bounded(s->value);
    profile_over(s->value, s->p, from, to, precision);
    mpfr_clear(to);
    long bound = 0;
    return s->value->texture == INTERVAL_SMOOTH ||
           (interval_is_bounded(s->value) && !s->p->partial) ||
           (real && profile_is_analytic(&bound, s->p, middle, size - 1, precision));
}

/* Searches the 2^size outwards of `from`, nearest first. */
static bool find_wall(Scan *s, mpfr_srcptr from, long size)
{
    if (--s->work < 0 || budget_stopped())
        return false;
    mpfr_t middle;
    mpfr_init(middle);
    step_exactly(middle, from, s->side, size - 1);
    /* A weak pole rules U only very close to it, so what seems no wall is judged again there. */
    const long depth = s->p->width - size;
    const long finest =
        larger(smaller(RESOLUTION + s->p->greatest - s->p->least, FINEST), s->resolution);
    const bool found =
        !is_free(s, from, middle, size) &&
        (((depth == s->resolution || depth >= finest) && judge_sliver(s, from, size)) ||
         (depth < finest && (find_wall(s, from, size - 1) || find_wall(s, middle, size - 1))));
    mpfr_clear(middle);
    return found;
}

/* Cells are split down to the last bit of the place, so it keeps none below 2^size. */
static void coarsen(End *end, long size)
{
    size = smaller(size, size_of(end->place) - 2L * DOMAIN_SLIVER_BITS);
    if (size + 8 <= end->sliver)
        return;
    mpfr_prec_round(end->place, size_of(end->place) - size, MPFR_RNDZ);
    end->sliver = size + 8;
}

/* A weak wall is searched for again, more finely. The domain then ends a little short of it, so
 * that the distance between the two is well known. */
static bool place_wall(Scan *s, mpfr_srcptr from, long size)
{
    if (!find_wall(s, from, size))
        return false;
    End *end = s->end;
    mpfr_t point;
    mpfr_init(point);
    if (s->resolution > s->p->width - end->sliver + 8 && end->kind != END_FALLS) {
        step_exactly(point, end->place, 0, end->sliver);
        s->work = NEAR_WORK + 8 * s->resolution;
        find_wall(s, point, end->sliver);
    }
    coarsen(end, s->p->width - larger(RESOLUTION, s->resolution));
    end->sliver += DOMAIN_SLIVER_BITS;
    step_exactly(point, end->place, -s->side, end->sliver);
    mpfr_swap(point, end->place);
    mpfr_clear(point);
    return true;
}

static void enclose_beyond(Scan *s, long distance, mpfr_prec_t precision)
{
    MPFR_DECL_INIT(from, 8);
    MPFR_DECL_INIT(to, 8);
    mpfr_set_si_2exp(from, s->side, distance, MPFR_RNDN);
    mpfr_set_inf(to, s->side);
    profile_over(s->value, s->p, from, to, precision);
}

static bool search_side(Scan *s, bool periodic)
{
    MPFR_DECL_INIT(from, 8);
    mpfr_set_zero(from, 1);
    s->work = NEAR_WORK;
    if (place_wall(s, from, periodic ? 0 : s->p->reach))
        return true;
    s->end->doubtful = s->work < 0;
    s->work = periodic ? 0 : FAR_WORK;
    for (long size = s->p->reach; s->work > 0 && size < s->p->reach + HORIZON; size++) {
        enclose_beyond(s, size, s->p->precision);
        if (s->value->texture == INTERVAL_SMOOTH)
            break;
        mpfr_set_si_2exp(from, s->side, size, MPFR_RNDN);
        profile_at(s->value, s->p, from, profile_scale(s->p), 16);
        if (s->value->texture == INTERVAL_ROUGH && !interval_is_bounded(s->value))
            break; /* it has overflowed */
        if (place_wall(s, from, size))
            return true;
    }
    return false;
}

static bool is_vast(const Scan *s, mpfr_srcptr x, int sign)
{
    return mpfr_sgn(x) * sign > 0 &&
           size_of(x) > larger(profile_scale(s->p), size_of(s->p->bottom)) + FARTHEST;
}

static bool is_settled(const Scan *s, const Interval *x)
{
    return interval_is_bounded(x) &&
           size_of_width(x) <=
               larger(size_of(x->low), profile_scale(s->p)) - DOMAIN_LIMIT_BITS - 16;
}

/* Says whether the values in s->value, from far out, show how U ends. */
static bool judge_values(Scan *s)
{
    if (s->value->texture == INTERVAL_EMPTY)
        return false;
    if (is_vast(s, s->value->low, 1) || is_vast(s, s->value->high, -1)) {
        s->end->kind = mpfr_sgn(s->value->low) > 0 ? END_RISES : END_FALLS;
        return true;
    }
    if (!is_settled(s, s->value))
        return false;
    s->end->kind = END_LEVELS;
    interval_to_real(&s->end->limit, s->value);
    return true;
}

/* The least and greatest of some values at about this distance. False where they overflow. */
static bool sample_at(Interval *out, Scan *s, long distance)
{
    MPFR_DECL_INIT(q, 32);
    for (long i = 0; i < SAMPLES; i++) {
        mpfr_set_si_2exp(q, s->side * (1048583 + 170003 * i + 977 * i * i), distance - 21,
                         MPFR_RNDN);
        profile_at(s->value, s->p, q, profile_scale(s->p) - DOMAIN_LIMIT_BITS - 32,
                   DOMAIN_LIMIT_BITS + 32);
        if (!is_settled(s, s->value) && !is_vast(s, s->value->low, 1) &&
            !is_vast(s, s->value->high, -1))
            return false;
        if (i == 0)
            interval_set(out, s->value);
        mpfr_min(out->low, out->low, s->value->low, MPFR_RNDD);
        mpfr_max(out->high, out->high, s->value->high, MPFR_RNDU);
    }
    return true;
}

/* From samples at three distances, each about the square of the last. */
static void judge_trend(Scan *s, Interval *tiers)
{
    MPFR_DECL_INIT(first, 32);
    MPFR_DECL_INIT(second, 32);
    interval_set(s->value, tiers + 2);
    if (judge_values(s) && s->end->kind != END_LEVELS)
        return;
    mpfr_sub(first, tiers[1].low, tiers[0].low, MPFR_RNDN);
    mpfr_sub(second, tiers[2].low, tiers[1].low, MPFR_RNDA);
    const bool settled = is_settled(s, tiers + 2);
    if (!settled && mpfr_cmpabs(second, first) > 0 &&
        size_of(second) > size_of_width(tiers + 1) + (s->p->waves ? 3 : 0)) {
        s->end->kind = mpfr_sgn(second) > 0 ? END_RISES : END_FALLS;
        return;
    }
    const bool waves = s->p->waves && size_of_width(tiers + 2) >= size_of_width(tiers + 1) - 4;
    s->end->kind = waves && !settled ? END_WAVES : END_LEVELS;
    interval_to_real(&s->end->limit, tiers + 2);
    if (!settled)
        real_add_error(&s->end->limit, second);
    if (s->end->kind == END_WAVES)
        ball_set_mpfr(&s->end->limit, tiers[2].low);
}

static void judge_tail(Scan *s)
{
    const mpfr_prec_t precision = real_precision(&s->end->limit);
    enclose_beyond(s, s->p->reach + 4 * FARTHEST, precision);
    if (judge_values(s))
        return;
    Interval *tiers = intervals_new(4, precision), *whole = tiers + 3;
    interval_set(whole, s->value);
    long far = FARTHEST;
    while (far >= 4 && !sample_at(tiers + 2, s, s->p->reach + far))
        far -= far > 32 ? far / 2 : 1;
    s->end->kind = END_RISES;
    if (far >= 4 && sample_at(tiers + 1, s, s->p->reach + far / 2) &&
        sample_at(tiers, s, s->p->reach + far / 4))
        judge_trend(s, tiers);
    if (s->end->kind == END_WAVES && mpfr_number_p(whole->low))
        ball_set_mpfr(&s->end->limit, whole->low);
    if (s->end->kind == END_LEVELS)
        s->end->far = s->p->reach + far - 1;
    intervals_free(tiers, 4);
}

/* Whether U < limit - 1/(4 q^2) far out. */
static bool attracts(Scan *s)
{
    const long distance = smaller(s->p->reach + HORIZON, s->end->far);
    MPFR_DECL_INIT(x, 32);
    mpfr_set_si_2exp(x, s->side, distance, MPFR_RNDN);
    profile_at(s->value, s->p, x, -2 * distance - 32, real_precision(&s->end->limit));
    mpfr_sub(x, s->end->limit.mid, s->value->high, MPFR_RNDD);
    mpfr_sub(x, x, s->end->limit.radius, MPFR_RNDD);
    return mpfr_cmp_ui_2exp(x, 1, -2 * distance - 2) > 0;
}

void end_init(End *out, Profile *p, int side, bool periodic, long bits)
{
    *out = (End){.kind = END_REPEATS, .far = p->reach + 4 * FARTHEST};
    mpfr_init2(out->place, 8);
    mpfr_set_inf(out->place, side);
    real_init(&out->limit, p->precision + DOMAIN_LIMIT_BITS + 48);
    Scan s = {p, out, side, bits, RESOLUTION, 0, intervals_new(1, real_precision(&out->limit))};
    if ((p->degree >= 0 || !search_side(&s, periodic)) && !periodic)
        judge_tail(&s);
    if (size_of(out->limit.mid) < profile_scale(p) - 2L * DOMAIN_LIMIT_BITS) {
        real_add_error(&out->limit, out->limit.mid);
        mpfr_set_zero(out->limit.mid, 1);
    }
    out->attracts = out->kind == END_LEVELS && attracts(&s);
    intervals_free(s.value, 1);
}

void end_clear(End *end)
{
    mpfr_clear(end->place);
    real_clear(&end->limit);
}
