#include "oscillator/point.h"

#include "algebra/constant.h"
#include "number/ball.h"
#include "oscillator/taylor.h"

enum { MOST_GRAIN = 120, MOST_POWER = 128, MOST_UNSEEN = 8 };
enum { CLOSENESS = 1024 }; /* in bits, of a place just beside the point */

/* V(at + direction t^grain) - V(at) = c t^power/power + ..., or c log(t) for the power 0. */
typedef struct {
    Poly c;
    long power;
} Side;

/* A degree for which every root in the formula has a series, where its argument has a simple zero;
 * or one past MOST_GRAIN. */
static long grain_of(const Formula *f)
{
    if (!f || f->kind == FORMULA_POLY)
        return 1;
    const long left = grain_of(f->left), right = grain_of(f->right);
    long grain = left;
    while (grain % right && grain <= MOST_GRAIN)
        grain += left;
    mpq_srcptr exponent = f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    if (f->kind == FORMULA_APPLY && (f->fn == FN_SQRT || f->fn == FN_ASIN || f->fn == FN_ACOS))
        grain *= 2;
    else if (exponent && mpz_cmp_ui(mpq_denref(exponent), MOST_GRAIN) <= 0)
        grain *= mpz_get_si(mpq_denref(exponent));
    return grain <= MOST_GRAIN ? grain : MOST_GRAIN + 1;
}

/* The slope and not V, since V(at) may be no polynomial in the symbols. */
static Status slope_along(Formula **out, Formula *v, const Poly *at, long direction, long grain)
{
    Poly path = {0};
    poly_set_power(&path, VAR_Q, grain);
    poly_scale_si(&path, &path, direction, 1);
    poly_add(&path, &path, at);
    Formula *moved = formula_retain(v);
    Status status = formula_replace(&moved, VAR_Q, &path);
    if (!status)
        status = formula_diff(out, moved, VAR_Q);
    formula_release(moved);
    poly_clear(&path);
    return status;
}

static Status find_first_term(Side *out, const Formula *slope, long grain)
{
    const bool whole = slope->kind == FORMULA_POLY;
    Series series = {0};
    Status status = OK;
    bool zero = true;
    long power = whole ? poly_low_degree(&slope->poly, VAR_Q) : 0;
    if (!whole && !(status = formula_expand(&series, slope, VAR_Q, 2 * grain)))
        power = series.start;
    const long last = whole ? poly_degree(&slope->poly, VAR_Q) : MOST_POWER + 4 * grain;
    /* Far out on a plateau, as of tanh(q - 10^5) at 0, every coefficient is too small to see. */
    for (int unseen = 0; !status && zero && power <= last && unseen < MOST_UNSEEN; power++) {
        if (whole)
            poly_coefficient(&out->c, &slope->poly, VAR_Q, power);
        else if (power < series.order ||
                 !(status = formula_expand(&series, slope, VAR_Q, 2 * power + 2)))
            poly_set(&out->c, series_at(&series, power));
        if (!status)
            status = poly_vanishes(&zero, &out->c);
        unseen += !poly_is_zero(&out->c);
    }
    out->power = power;
    if (zero)
        poly_clear(&out->c);
    series_clear(&series);
    return status;
}

/* Whether it has an expansion. Where that is 0 as far as it was taken, so is c. */
static bool look_to_side(Side *out, Formula *v, const Poly *at, long direction, long grain)
{
    Formula *slope = NULL;
    Status status = slope_along(&slope, v, at, direction, grain);
    if (!status)
        status = find_first_term(out, slope, grain);
    formula_release(slope);
    return status_succeeded(status);
}

static PointKind compare_sides(const Side *sides, long grain)
{
    Poly sum = {0};
    bool opposite = false;
    poly_add(&sum, &sides[0].c, &sides[1].c);
    if (sides[0].power == sides[1].power)
        status_free(poly_vanishes(&opposite, &sum));
    poly_clear(&sum);
    const int falling = taylor_is_negative(&sides[0].c) + taylor_is_negative(&sides[1].c);
    if (opposite || falling == 1)
        return sides[0].power > grain && sides[1].power > grain ? POINT_SHOULDER : POINT_SLOPE;
    return falling ? POINT_MAXIMUM : POINT_MINIMUM;
}

/* For a formula without symbols: whether it certainly has no real value, at the point or just to
 * one side of it. */
static bool is_outside(const Formula *v, const Poly *at, int direction)
{
    Real *w = balls_new(3, CLOSENESS + constant_precision()), *x = w + 1, *step = w + 2;
    Status status = poly_evaluate(x, at, VAR_Q, NULL);
    mpfr_set_si_2exp(step->mid, direction, (real_sign(x) ? ball_size(x) : 0) - CLOSENESS,
                     MPFR_RNDN);
    real_add(x, x, step);
    if (!status)
        status = formula_evaluate(w, v, VAR_Q, x);
    const bool outside = status && status->kind == FAILURE_ERROR;
    status_free(status);
    balls_free(w, 3);
    return outside;
}

PointKind point_classify(Formula *v, const Poly *at)
{
    const long grain = grain_of(v);
    const bool numeric =
        v->kind != FORMULA_POLY && poly_is_number(at) && !formula_has_symbol_besides(v, VAR_Q);
    Side sides[2] = {0};
    bool known = true, pole = false;
    int outside = 0;
    for (int i = 0; i < 2; i++) {
        const bool found =
            look_to_side(sides + i, v, at, i ? 1 : -1, grain) && !poly_is_zero(&sides[i].c);
        known = known && found;
        pole = pole || (found && sides[i].power <= 0);
        outside += numeric && is_outside(v, at, i ? 1 : -1);
    }
    const PointKind kind = outside == 2 ? POINT_OUTSIDE
                           : pole       ? POINT_POLE
                           : outside    ? POINT_EDGE
                           : known      ? compare_sides(sides, grain)
                                        : POINT_UNKNOWN;
    poly_clear(&sides[0].c);
    poly_clear(&sides[1].c);
    return kind;
}

/* Whether V has a value at 0, certainly falls just before it, and rises just after. */
static bool turns_at_zero(Formula *v)
{
    Formula *slope = NULL;
    Real *x = balls_new(2, 4 * CLOSENESS), *value = x + 1;
    bool turns = status_succeeded(formula_evaluate(value, v, VAR_Q, x)) &&
                 status_succeeded(formula_diff(&slope, v, VAR_Q));
    for (int side = -1; side <= 1 && turns; side += 2) {
        mpfr_set_si_2exp(x->mid, side, -CLOSENESS, MPFR_RNDN);
        turns =
            status_succeeded(formula_evaluate(value, slope, VAR_Q, x)) && real_sign(value) == side;
    }
    balls_free(x, 2);
    formula_release(slope);
    return turns;
}

bool point_is_minimum_at_zero(Formula *v)
{
    const PointKind kind = point_classify(v, &(Poly){0});
    return kind == POINT_MINIMUM || (kind == POINT_UNKNOWN && turns_at_zero(v));
}

bool point_curvature(Poly *out, Formula *v)
{
    const long grain = grain_of(v);
    Side sides[2] = {0};
    bool exists = true;
    for (int i = 0; i < 2; i++) {
        exists = exists && look_to_side(sides + i, v, &(Poly){0}, i ? 1 : -1, grain) &&
                 sides[i].power >= 2 * grain;
        poly_scale_si(&sides[i].c, &sides[i].c, sides[i].power == 2 * grain, grain);
    }
    poly_sub(&sides[0].c, &sides[0].c, &sides[1].c);
    if (exists)
        status_free(poly_vanishes(&exists, &sides[0].c));
    poly_swap(out, &sides[1].c);
    poly_clear(&sides[0].c);
    poly_clear(&sides[1].c);
    return exists;
}

bool point_is_proved(Formula *v, const Poly *at)
{
    retry_forget_assumptions();
    const bool proved = point_classify(v, at) == POINT_MINIMUM && !retry_has_assumed();
    retry_forget_assumptions();
    return proved;
}

/* At 0, for a formula such as abs(q)^pi that exact arithmetic cannot take there. */
static bool value_as_number(Formula **out, const Formula *v)
{
    Real *w = balls_new(2, constant_precision());
    Status status = formula_evaluate(w + 1, v, VAR_Q, w);
    if (!status) {
        Lineage *zero = terms_lineage(NULL, 0), *lineage = formula_lineage(v, VAR_Q, zero);
        *out = formula_from_poly(&(Poly){0});
        constant_from_real(&(*out)->poly, w + 1, lineage);
        lineage_release(lineage);
        lineage_release(zero);
    }
    balls_free(w, 2);
    status_free(status);
    return !status;
}

Status point_value(Formula **out, Formula *v, const Poly *at)
{
    Formula *place = formula_from_poly(at), *centred = NULL;
    Status status = formula_substitute(out, v, VAR_Q, place);
    formula_release(place);
    if (!status || status->kind > FAILURE_PRECISION)
        return status;
    status_free(status);
    TRY(taylor_centre(&centred, v, at));
    Series start = {0};
    const bool done = value_as_number(out, centred);
    status = done ? OK : formula_expand(&start, centred, VAR_Q, 1);
    if (!done && !status)
        *out = formula_from_poly(series_at(&start, 0));
    series_clear(&start);
    formula_release(centred);
    return status;
}
