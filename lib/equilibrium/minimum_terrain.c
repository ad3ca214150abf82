/* A formula without symbols, as numbers. */
#include "equilibrium/minimum_internal.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "number/ball.h"
#include "number/root.h"
#include "oscillator/taylor.h"

#include <stdlib.h>

enum { LEAST_PRECISION = 128, MOST_BITS = 4096 };

/* A long or a tiny coefficient can put two features close together. */
static long coefficient_bits(const Formula *f)
{
    if (!f)
        return 0;
    const long left = coefficient_bits(f->left), right = coefficient_bits(f->right);
    long bits = left > right ? left : right;
    Real *value = balls_new(1, constant_precision());
    Poly number = {0};
    for (size_t i = 0; i < f->poly.length; i++) {
        const Poly term = {.terms = f->poly.terms + i, .length = 1};
        poly_coefficient(&number, &term, VAR_Q, term_exponent(term.terms, VAR_Q));
        Status status = poly_evaluate(value, &number, VAR_Q, NULL);
        const long size = !status && real_sign(value) ? labs(ball_size(value)) : 0;
        const long length = rational_bits(term.terms->coefficient);
        bits = size > bits ? size : bits;
        bits = length > bits ? length : bits;
        status_free(status);
    }
    poly_clear(&number);
    balls_free(value, 1);
    return bits < MOST_BITS ? bits : MOST_BITS;
}

static Status terrain_prepare(Terrain *out, Formula *v)
{
    const long bits = coefficient_bits(v);
    *out = (Terrain){{formula_retain(v)}, bits, LEAST_PRECISION + bits};
    TRY(formula_diff(out->derivatives + 1, v, VAR_Q));
    return formula_diff(out->derivatives + 2, out->derivatives[1], VAR_Q);
}

void terrain_clear(Terrain *terrain)
{
    for (int i = 0; i < 3; i++)
        formula_release(terrain->derivatives[i]);
    *terrain = (Terrain){0};
}

/* At a kink itself there is neither. A value of 0 ends the descent, and such a slope bisects. */
static Status slope_and_curvature(Real *value, Real *slope, const Real *x, void *context)
{
    const Terrain *terrain = context;
    for (int i = 0; i < (slope ? 2 : 1); i++) {
        Real *out = i ? slope : value;
        Status status = formula_evaluate(out, terrain->derivatives[i + 1], VAR_Q, x);
        if (status || (i && real_sign(out) <= 0))
            real_set_si(out, 0);
        status_free(status);
    }
    return budget_check();
}

static int slope_at(const Terrain *terrain, const Real *x)
{
    Real *slope = balls_new(1, real_precision(x));
    status_free(slope_and_curvature(slope, NULL, x, (void *)terrain));
    const int sign = real_sign(slope);
    balls_free(slope, 1);
    return sign;
}

/* Narrows a bracket on one side of 0 by its exponents, since the place may be as small as
 * exp(-10^6). `x` is to work in. */
static void find_scale(Interval *bracket, Real *x, const Terrain *terrain)
{
    const bool negative = mpfr_sgn(bracket->low) < 0;
    mpfr_srcptr inner = negative ? bracket->high : bracket->low;
    mpfr_srcptr outer = negative ? bracket->low : bracket->high;
    for (long leap = 2; mpfr_zero_p(inner) || mpfr_get_exp(outer) - mpfr_get_exp(inner) > 2;
         leap *= 2) {
        const long least = mpfr_zero_p(inner) ? mpfr_get_emin() : mpfr_get_exp(inner);
        const long half = (mpfr_get_exp(outer) - least) / 2;
        leap = leap < half ? leap : half;
        mpfr_div_2si(x->mid, outer, leap, MPFR_RNDN);
        const int sign = leap ? slope_at(terrain, x) : 0;
        if (!sign)
            return;
        mpfr_set(sign < 0 ? bracket->low : bracket->high, x->mid, MPFR_RNDN);
    }
}

Status terrain_descend(Real *out, const Terrain *terrain, const Interval *bracket)
{
    Interval *narrow = intervals_new(1, real_precision(out) + mpfr_get_prec(bracket->low));
    interval_set(narrow, bracket);
    interval_to_real(out, bracket);
    mpfr_set_zero(out->radius, 1);
    const bool floor = !mpfr_zero_p(out->mid) && !slope_at(terrain, out);
    real_set_si(out, 0);
    const int at_zero = interval_sign(bracket) ? -interval_sign(bracket) : slope_at(terrain, out);
    if (!interval_sign(bracket) && at_zero)
        mpfr_set_zero(at_zero < 0 ? narrow->low : narrow->high, 1);
    Status status = OK;
    if (at_zero)
        find_scale(narrow, out, terrain);
    /* No precision would be enough to close in on 0 itself; but 0 may be the mere edge of a floor.
     */
    if (at_zero || floor)
        status = root_between(out, slope_and_curvature, (void *)terrain, narrow->low, narrow->high);
    else
        mpfr_set_ui_2exp(out->radius, 1, -real_precision(out), MPFR_RNDU);
    MPFR_DECL_INIT(width, 32);
    interval_width(width, narrow);
    mpfr_min(out->radius, out->radius, width, MPFR_RNDU);
    intervals_free(narrow, 1);
    return status ? status : budget_check();
}

void map_clear(Map *map)
{
    survey_clear(&map->survey);
    terrain_clear(&map->terrain);
    poly_clear(&map->centre);
}

bool mean_root(Poly *out, const Poly *p)
{
    const long degree = poly_degree(p, VAR_Q);
    Poly leader = {0};
    poly_coefficient(&leader, p, VAR_Q, degree);
    poly_scale_si(&leader, &leader, -degree, 1);
    poly_coefficient(out, p, VAR_Q, degree - 1);
    const bool done =
        degree > 0 && poly_low_degree(p, VAR_Q) >= 0 && poly_divide(out, out, &leader);
    poly_clear(&leader);
    return done;
}

/* About the count of its terms after a shift of q. */
static long extent(const Formula *f)
{
    return f ? labs(poly_degree(&f->poly, VAR_Q)) + labs(poly_low_degree(&f->poly, VAR_Q)) +
                   extent(f->left) + extent(f->right)
             : 0;
}

static long count_terms(const Formula *f)
{
    return f ? (long)f->poly.length + count_terms(f->left) + count_terms(f->right) : 0;
}

/* V with q measured from `centre`. */
typedef struct {
    Formula *v;
    Poly centre;
    int tries;
} Frame;

/* A formula in q - c comes with its powers multiplied out, and its poles and limits away from 0,
 * where they are slow to resolve. So the mean root of each leaf is tried as the centre. */
static void shorten(Frame *frame, Formula *whole, const Formula *part)
{
    enum { MOST_TRIES = 4 };
    if (!part)
        return;
    Poly mean = {0};
    Formula *moved = NULL;
    if (frame->tries < MOST_TRIES && mean_root(&mean, &part->poly) && !poly_is_zero(&mean) &&
        !poly_equal(&mean, &frame->centre)) {
        frame->tries++;
        status_free(taylor_centre(&moved, whole, &mean));
    }
    if (moved && count_terms(moved) < count_terms(frame->v)) {
        formula_release(frame->v);
        frame->v = formula_retain(moved);
        poly_swap(&frame->centre, &mean);
    }
    formula_release(moved);
    poly_clear(&mean);
    shorten(frame, whole, part->left);
    shorten(frame, whole, part->right);
}

static Status survey_about_centre(Map *map, const Poly *near, bool brief)
{
    Terrain *terrain = &map->terrain;
    Real *home = balls_new(2, terrain->precision + 2 * MOST_BITS), *target = home + 1;
    Status status = poly_evaluate(home, &map->centre, VAR_Q, NULL);
    if (!status && near)
        status = poly_evaluate(target, near, VAR_Q, NULL);
    real_neg(home, home);
    real_add(target, target, home);
    const long size = ball_size(target) > 0 ? ball_size(target) : 0;
    if (!status && near && size > MOST_BITS)
        status = fail("that place is too far out to search: the limit is 1e1200");
    terrain->bits += size < MOST_BITS ? size : MOST_BITS;
    terrain->precision = LEAST_PRECISION + terrain->bits;
    if (!status)
        status = survey_run(&map->survey, terrain, (Goal){near ? target : NULL, home, brief});
    balls_free(home, 2);
    return status;
}

Status map_make(Map *map, Formula *v, const Poly *near, bool brief)
{
    enum { MOST_EXTENT = 500 };
    Frame frame = {.v = formula_retain(v)};
    if (extent(v) <= MOST_EXTENT)
        shorten(&frame, v, v);
    map->centre = frame.centre;
    Status status = terrain_prepare(&map->terrain, frame.v);
    formula_release(frame.v);
    return status ? status : survey_about_centre(map, near, brief);
}

void map_locate(Real *out, const Map *map, const Real *x)
{
    status_free(poly_evaluate(out, &map->centre, VAR_Q, NULL)); /* map_make has done it */
    real_add(out, out, x);
}

long map_digits(const Map *map)
{
    enum { SHOWN_DIGITS = 6 };
    const Survey *survey = &map->survey;
    Real *place = balls_new(2, map->terrain.precision), *gap = place + 1;
    map_locate(place, map, &survey->dips->place);
    long bits = 0;
    for (size_t i = 0; i < survey->count; i++) {
        real_set(gap, &survey->dips->place);
        if (i)
            real_sub(gap, gap, &survey->dips[i].place);
        const long shared = ball_size(place) - ball_size(gap);
        if (real_sign(gap) && shared > bits && (i || shared < LEAST_PRECISION / 2))
            bits = shared;
    }
    balls_free(place, 2);
    return SHOWN_DIGITS + (bits > 10 ? bits * 3 / 10 : 0);
}
