/* One local minimum, as numbers. */
#include "equilibrium/minimum_stretch.h"

#include "analysis/recognise.h"
#include "number/ball.h"
#include "number/integers.h"

bool dips_are_tied(const Dip *a, const Dip *b)
{
    return interval_compare(a->value, b->value) == 0;
}

void dip_clear(Dip *dip)
{
    intervals_free(dip->bracket, 3);
    real_clear(&dip->place);
}

static void measure_depth(Dip *dip, const Terrain *terrain, const Gauge *gauge)
{
    Interval *w = intervals_new(4, terrain->precision);
    Interval *place = w, *middle = w + 1, *slope = w + 2, *value = w + 3;
    interval_set_real(place, &dip->place);
    interval_set_ends(middle, dip->place.mid, dip->place.mid);
    gauge_enclose(dip->value, gauge, 0, place);
    gauge_enclose(slope, gauge, 2, place);
    dip->simple = dip->value->texture == INTERVAL_SMOOTH && interval_sign(slope) > 0;
    gauge_enclose(slope, gauge, 1, place);
    gauge_enclose(value, gauge, 0, middle);
    dip->smooth = value->texture == INTERVAL_SMOOTH;
    interval_sub(place, place, middle);
    interval_mul(slope, slope, place);
    interval_add(value, value, slope);
    interval_intersect(dip->value, value);
    intervals_free(w, 4);
}

/* Where V has only a limit at its minimum, as -sin(q)/q has, only an exact place shows it. */
static bool measure_limit(Dip *dip, const Terrain *terrain)
{
    Formula *v = terrain->derivatives[0];
    mpq_ptr fraction = rationals_new(1);
    Poly at = {0};
    bool proved = recognise_fraction(fraction, &dip->place, terrain->precision);
    poly_set_rational(&at, fraction);
    proved = proved && point_is_proved(v, &at);
    Formula *value = NULL;
    Real *ball = balls_new(1, terrain->precision);
    Status status = proved ? point_value(&value, v, &at) : OK;
    if (value)
        interval_set_result(dip->value, ball, formula_evaluate(ball, value, VAR_Q, NULL));
    status_free(status);
    formula_release(value);
    balls_free(ball, 1);
    poly_clear(&at);
    rationals_free(fraction, 1);
    return proved;
}

Status dip_find(Dip *out, bool *found, const Terrain *terrain, const Gauge *gauge,
                const Interval *bracket, bool bottomless)
{
    *out = (Dip){.bracket = intervals_new(3, terrain->precision)};
    out->tight = out->bracket + 1;
    out->value = out->bracket + 2;
    real_init(&out->place, terrain->precision);
    interval_set(out->bracket, bracket);
    TRY(terrain_descend(&out->place, terrain, bracket));
    measure_depth(out, terrain, gauge);
    /* A ball about 0 is not proved to hold the place. */
    if (out->simple && real_sign(&out->place))
        interval_set_real(out->tight, &out->place);
    else
        interval_set(out->tight, bracket);
    *found = (!bottomless && interval_is_bounded(out->value)) || measure_limit(out, terrain);
    return OK;
}
