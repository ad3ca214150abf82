#include "resum/origin.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "motion/well.h"
#include "number/ball.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"

#include <math.h>

enum {
    FEWEST_SHOWN = 3, /* orders in a term of V, for a series to tell of the later ones */
    /* From this power on, a level's series outgrows (3n)!, and the approximants may settle on a
     * wrong value (Carleman's condition fails). They then do no better than the least term. */
    WILD_POWER = 10,
    LEVEL_CHECK_ORDER = 4,
    RULE_ORDER = 32,
    RULE_BITS = 16,
    SAMPLE_BITS = 192,
    SAMPLES_AN_OCTAVE = 16,
    INNER_OCTAVES = 12, /* below the harmonic amplitude, where the samples start */
    MOST_SAMPLES = SAMPLES_AN_OCTAVE * (INNER_OCTAVES + 20),
    TOP_ROUNDS = 60,
    POLE_BITS = 20, /* a top so far above the samples beside it is a pole */
};

typedef struct {
    double curvature, energy, eta;
} Motion;

/* The size of the share that a term of V, W or U has in a sum, at this order in the term. In a
 * quantum state a high power of q is felt far out, in the tails. */
static double share_of_term(const Term *term, int tier, long times, const Motion *motion)
{
    const double n = (double)term_exponent(term, VAR_Q), m = (double)times;
    const double reach = (2 * motion->energy + m * n * motion->eta / 2) / motion->curvature;
    return m * ((double)rational_size(term->coefficient) + log2(2 * n / motion->curvature) +
                (n / 2 - 1) * log2(reach) + (tier ? tier * log2(motion->eta) : 0));
}

static double unseen_share(const Formula *formula, int tier, long order, const Motion *motion)
{
    double most = -INFINITY;
    for (size_t i = 0; formula && formula->kind == FORMULA_POLY && i < formula->poly.length; i++) {
        const Term *term = formula->poly.terms + i;
        /* eta counts as q^2. */
        const long own = term_exponent(term, VAR_Q), power = own + 2L * tier;
        if (own <= 0 || power <= 2 || (power <= 4 && order > 0))
            continue;
        const long shown = 2 * order / (power - 2); /* orders in this term */
        if (shown >= FEWEST_SHOWN && (motion->eta == 0 || own < WILD_POWER))
            continue;
        double share = share_of_term(term, tier, shown + 1, motion);
        for (long times = 1; motion->eta != 0 && times <= shown; times++)
            share = fmin(share, share_of_term(term, tier, times, motion));
        most = fmax(most, share);
    }
    return most;
}

double origin_unseen_share(Potential *v, long order, double energy, double eta)
{
    Motion motion = {0, fabs(energy), fabs(eta)};
    double most = -INFINITY;
    status_free(well_constant(&motion.curvature, potential_curvature(v)));
    for (int tier = 0; motion.curvature > 0 && tier < (eta != 0 ? TIERS : 1); tier++) {
        const Formula *part = tier ? potential_eta_formula(v, tier) : potential_formula(v);
        most = fmax(most, unseen_share(part, tier, order, &motion));
    }
    return most;
}

/* Fills in `out` if s is a multiple of level k, as far as its first few rational coefficients show.
 */
static Status try_level(LevelMatch *out, Potential *v, const Series *s, long k)
{
    const long known = s->order - s->start - 1;
    Series own = {0};
    Poly wanted = {0}, found = {0};
    double first = 0, own_first = 0;
    Status status = level_series(&own, v, k, known < LEVEL_CHECK_ORDER ? known : LEVEL_CHECK_ORDER);
    bool same = !status && own.length > 0;
    for (long i = 1; same && own.start + i < own.order; i++) {
        poly_mul(&wanted, series_at(&own, own.start + i), s->coefficients);
        poly_mul(&found, series_at(s, s->start + i), own.coefficients);
        same = !poly_rational(&wanted) || poly_equal(&wanted, &found);
    }
    if (same && !(status = well_constant(&first, s->coefficients)) &&
        !(status = well_constant(&own_first, own.coefficients)))
        *out = (LevelMatch){k, s->start - own.start, first / own_first};
    series_clear(&own);
    poly_clear(&wanted);
    poly_clear(&found);
    return status;
}

/* A level starts as u eta + (a u^2 + c u + b) eta^2, with u = k + lowest. So the ratio of those two
 * terms leaves two values of u, whatever the scale. They are NaN where it tells nothing. */
static Status solve_for_quanta(double *quanta, Potential *v, const Series *s, double first,
                               double lowest)
{
    double second[4] = {0, 0, 0, 0};
    Series own = {0};
    Status status = well_constant(second + 3, series_at(s, s->start + 1));
    for (long k = 0; k < 3 && !status; k++) {
        status = level_series(&own, v, k, 1);
        if (!status)
            status = well_constant(second + k, series_at(&own, 2));
    }
    series_clear(&own);
    const double a = (second[2] - 2 * second[1] + second[0]) / 2;
    const double c = second[1] - second[0] - a * (2 * lowest + 1);
    const double b = second[0] - (a * lowest + c) * lowest, ratio = second[3] / first - c;
    const double half = (ratio + copysign(sqrt(fabs(ratio * ratio - 4 * a * b)), ratio)) / 2;
    quanta[0] = half / a;
    quanta[1] = b / half;
    return status;
}

double origin_lowest_quanta(Potential *v)
{
    Poly constant = {0};
    double value = 0;
    status_free(potential_eta_coefficient(&constant, v, 1, 0));
    status_free(well_constant(&value, &constant));
    poly_clear(&constant);
    return 0.5 + value;
}

Status origin_find_level(LevelMatch *out, Potential *v, const Series *s)
{
    out->level = -1;
    double first = 0;
    if (s->variable != VAR_ETA || !s->length || !poly_is_number(s->coefficients))
        return OK;
    Status status = well_constant(&first, s->coefficients);
    const double lowest = origin_lowest_quanta(v);
    double quanta[4] = {first, NAN, NAN, lowest > 0 ? NAN : 0};
    if (!status && s->order > s->start + 1)
        status = solve_for_quanta(quanta + 1, v, s, first, lowest);
    for (int i = 0; i < 4 && !status && out->level < 0; i++) {
        const double k = floor(quanta[i] - lowest + 0.5);
        if (k >= 0 && k < (double)LIMIT_SERIES_LEVEL)
            status = try_level(out, v, s, (long)k);
    }
    status_free(status); /* s may have lost a symbol that `v` still holds */
    return budget_check();
}

/* V + eta W + eta^2 U above its value at a centre, or with `flip` below it, at distances x to one
 * side, for as long as that does not fall. */
typedef struct {
    const Well *well;
    const Potential *v;
    double eta, centre;
    const Real *bottom;
    bool flip;
    int sign, count;
    double x[MOST_SAMPLES], height[MOST_SAMPLES];
    double rim, summit; /* the greatest height, and its distance */
} Slope;

static Status value_at(Real *out, const Slope *slope, double q)
{
    enum { AT, ETA, PART, COUNT };
    Real *w = balls_new(COUNT, real_precision(out));
    ball_set_double(w + AT, q);
    ball_set_double(w + ETA, slope->eta);
    Status status = well_evaluate(out, slope->well, 0, w + AT);
    for (int tier = 1; tier < TIERS && !status && potential_eta_formula(slope->v, tier); tier++) {
        status = formula_evaluate(w + PART, potential_eta_formula(slope->v, tier), VAR_Q, w + AT);
        for (int i = 0; i < tier; i++)
            real_mul(w + PART, w + PART, w + ETA);
        real_add(out, out, w + PART);
    }
    balls_free(w, COUNT);
    return status;
}

/* Infinite where there is no value, or none that is known: that counts as a wall. */
static double height_at(const Slope *slope, double x)
{
    Real *w = balls_new(1, real_precision(slope->bottom));
    Status status = value_at(w, slope, slope->centre + slope->sign * x);
    real_sub(w, w, slope->bottom);
    const bool known = !status && real_is_finite(w) && x <= slope->well->reach;
    const double height = known ? ball_to_double(w) : INFINITY;
    status_free(status);
    balls_free(w, 1);
    return slope->flip ? -height : height;
}

/* Closes in on the top, which tells a barrier from a pole. */
static double top_between(Slope *slope, double near, double far)
{
    double top = 0;
    for (int round = 0; round < TOP_ROUNDS; round++) {
        const double third = (far - near) / 3;
        const double first = height_at(slope, near + third), last = height_at(slope, far - third);
        top = fmax(first, last);
        near += first < last ? third : 0;
        far -= first < last ? 0 : third;
    }
    slope->summit = near;
    return top;
}

static void climb(Slope *slope, double start)
{
    slope->rim = 0;
    for (int i = 0; i < MOST_SAMPLES && isfinite(slope->rim) && !budget_stopped(); i++) {
        const double x = start * exp2((double)i / SAMPLES_AN_OCTAVE), height = height_at(slope, x);
        if (i >= 2 && height < slope->rim * (1 - 1e-9)) {
            const double top = top_between(slope, slope->x[i - 2], x);
            if (top > ldexp(slope->rim, POLE_BITS))
                slope->height[i - 1] = slope->rim = INFINITY;
            slope->rim = fmax(slope->rim, top);
            return;
        }
        slope->rim = fmax(slope->rim, height);
        slope->x[i] = x;
        slope->height[i] = height;
        slope->count = i + 1;
    }
}

/* The integral of the root of sign (V - energy), where that is positive. */
static double action(const Slope *slope, double energy, int sign)
{
    double sum = 0, last = 0;
    for (int i = 0; i < slope->count; i++) {
        const double root = sqrt(fmax(0, sign * (slope->height[i] - energy)));
        sum += i ? (root + last) / 2 * (slope->x[i] - slope->x[i - 1]) : root * slope->x[0];
        last = root;
    }
    return sum;
}

/* Climbs both sides from the centre, whose value goes in `bottom`. V(0) may be only a limit. */
static Status climb_sides(Slope *slopes, Real *bottom, double centre, bool flip, double start)
{
    TRY(value_at(bottom, slopes, centre + ldexp(start, -20)));
    for (Slope *slope = slopes; slope < slopes + 2; slope++) {
        slope->centre = centre;
        slope->flip = flip;
        slope->summit = NAN;
        climb(slope, start);
    }
    return OK;
}

/* The terms in eta move the minimum. *base is its energy, or NaN where they leave none. */
static Status climb_well(double *base, Slope *slopes, Real *bottom, double start)
{
    if (!potential_eta_formula(slopes->v, 1))
        return climb_sides(slopes, bottom, 0, false, start);
    TRY(climb_sides(slopes, bottom, 0, true, start));
    const Slope *down = slopes + (slopes[1].rim > slopes[0].rim);
    *base = NAN;
    if (isnan(down->summit) || !isfinite(down->rim))
        return OK;
    const double centre = down->rim > 0 ? down->sign * down->summit : 0;
    TRY(climb_sides(slopes, bottom, centre, false, start));
    const Slope classical = {.well = slopes->well, .v = slopes->v, .bottom = bottom, .sign = 1};
    *base = -height_at(&classical, ldexp(start, -20));
    return OK;
}

static Status survey(Capacity *out, Potential *v, const Well *well, double energy, double eta)
{
    const double start = ldexp(sqrt(fmax(eta, energy) / well->curvature), -INNER_OCTAVES);
    Real *bottom = balls_new(1, SAMPLE_BITS + well->floor_bits);
    Slope slopes[2] = {{well, v, eta, .bottom = bottom, .sign = -1},
                       {well, v, eta, .bottom = bottom, .sign = 1}};
    double base = 0;
    Status status = climb_well(&base, slopes, bottom, start);
    balls_free(bottom, 1);
    if (isnan(base)) {
        *out = (Capacity){0, 0, -INFINITY};
        return status;
    }
    energy -= base;
    const double rim = fmin(slopes[0].rim, slopes[1].rim);
    const double wavenumber = sqrt(2 * well->curvature) / eta;
    if (status || !isfinite(rim))
        return status;
    /* The far side of a barrier is taken to be like the near one. */
    const double barrier = 2 * fmin(action(slopes, energy, 1), action(slopes + 1, energy, 1));
    out->rim = base + rim;
    out->states = wavenumber * (action(slopes, rim, -1) + action(slopes + 1, rim, -1)) / M_PI;
    out->tunnelling = log2(eta) - wavenumber * barrier / log(2);
    return OK;
}

Status origin_capacity(Capacity *out, Potential *v, double energy, double eta)
{
    *out = (Capacity){INFINITY, INFINITY, -INFINITY};
    if (!isnormal(eta) || eta < 0 || !isfinite(energy))
        return OK;
    Well well = {0};
    Status status = potential_formula(v) ? well_from_formula(&well, v)
                                         : well_from_series(&well, v, RULE_ORDER, RULE_BITS);
    if (!status)
        status = survey(out, v, &well, energy, eta);
    well_clear(&well);
    status_free(status); /* a well that cannot be surveyed is no reason to stop a sum */
    return budget_check();
}
