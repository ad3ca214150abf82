#include "equilibrium/minimum_internal.h"

#include "algebra/constant.h"
#include "algebra/constant_unfold.h"
#include "base/budget.h"
#include "formula/quotient.h"
#include "number/ball.h"
#include "number/integers.h"
#include "oscillator/hamiltonian.h"
#include "oscillator/taylor.h"

void finding_clear(Finding *finding)
{
    poly_clear(&finding->other);
    formula_release(finding->tuning);
    *finding = (Finding){0};
}

static void rank_best(Finding *finding, const Map *map, bool by_depth)
{
    const Survey *survey = &map->survey;
    const Dip *other = NULL;
    for (const Dip *dip = survey->dips + 1; dip < survey->dips + survey->count; dip++)
        if (!other || mpfr_less_p(dip->value->high, other->value->low))
            other = dip;
    const bool repeats = survey->periodic || survey->tilted;
    finding->rank = repeats  ? (survey->periodic ? RANK_PERIODIC : RANK_TILTED)
                    : !other ? (survey->complete ? RANK_ONLY : RANK_ONLY_FOUND)
                    : by_depth && dips_are_tied(survey->dips, other) ? RANK_TIED
                                                                     : RANK_BEST;
    finding->proved_best = survey->proved_best;
    finding->count = survey->complete && !repeats ? (long)survey->count : 0;
    finding->digits = map_digits(map);
    finding->has_other = other && !repeats;
    if (finding->has_other) {
        finding->other_is_lower = mpfr_less_p(other->value->high, survey->dips->value->low);
        Real *place = balls_new(1, map->terrain.precision);
        mpq_ptr fraction = rationals_new(1);
        map_locate(place, map, &other->place);
        mpfr_get_q(fraction, place->mid);
        poly_set_rational(&finding->other, fraction);
        rationals_free(fraction, 1);
        balls_free(place, 1);
    }
}

static bool is_sharp(const Poly *number)
{
    Real *value = balls_new(1, constant_precision());
    Status status = poly_evaluate(value, number, VAR_Q, NULL);
    const bool sharp = !status && ball_good_bits(value) >= retry_bits_to_show();
    status_free(status);
    balls_free(value, 1);
    return sharp;
}

/* A place near 0 loses digits to the centre of the map, though its offset has them all. */
static Status place_inexactly(Poly *out, const Map *map)
{
    TRY(place_as_constant(out, map));
    Poly offset = {0};
    poly_sub(&offset, out, &map->centre);
    const bool sharp = is_sharp(out) || is_sharp(&offset);
    poly_clear(&offset);
    TRY(budget_check());
    return sharp ? OK : refuse_vague_place(map);
}

static Status search_numbers(Poly *out, Finding *finding, Formula *v, const Poly *near)
{
    enum { MANY = 8 };
    if (near && !poly_is_number(near))
        return fail("near must be a number, since the potential holds no symbol");
    Map map = {0};
    const Survey *survey = &map.survey;
    Status status = map_make(&map, v, near, false);
    if (!status && !survey->count)
        status = refuse_no_minimum(survey, v);
    if (!status && !near && !survey->tilted && (survey->tired || survey->endless) &&
        survey->count >= MANY)
        status = refuse_many_wells(v);
    if (!status)
        rank_best(finding, &map, !near);
    if (!status && !place_exactly(out, v, &(Sample){0}, &map))
        status = place_inexactly(out, &map);
    map_clear(&map);
    return status ? status : budget_check();
}

/* What V does at a place where it has failed to make a potential. POINT_MINIMUM where that is not
 * the cause, or there was no failure. */
static PointKind kind_after(Status status, Formula *v, const Poly *at)
{
    return status && !budget_stopped() && !poly_depends_on(at, VAR_Q) ? point_classify(v, at)
                                                                      : POINT_MINIMUM;
}

static Status declare_given(Potential **out, Formula *formula, Formula *v, const Poly *at)
{
    Unfolded exact = {0};
    const Poly *place = constant_unfold(&exact, at) && !exact.count ? &exact.rest : at;
    Status status = potential_from_formula(out, formula, place);
    const PointKind kind = kind_after(status, v, place);
    unfolded_clear(&exact);
    if (kind == POINT_MINIMUM || kind == POINT_UNKNOWN)
        return status;
    status_free(status);
    TRY(budget_check());
    return refuse_given_place(v, at, kind);
}

/* Leaves *out NULL where there is no minimum at 0. */
static Status declare_at_zero(Potential **out, Formula *formula, Formula *v)
{
    Status status = potential_from_formula(out, formula, &(Poly){0});
    if (kind_after(status, v, &(Poly){0}) == POINT_MINIMUM)
        return status;
    status_free(status);
    return budget_check();
}

static Status declare_found(Potential **out, Finding *finding, Formula *formula, Formula *v,
                            const Poly *near)
{
    Poly place = {0};
    Status status = formula_has_symbol_besides(v, VAR_Q)
                        ? minimum_with_symbols(&place, finding, v, near)
                        : search_numbers(&place, finding, v, near);
    if (!status)
        status = refuse_found_place(potential_from_formula(out, formula, &place), v, &place);
    retry_forget_assumptions(); /* the slope there is 0, though no digits can show it */
    poly_clear(&place);
    return status;
}

Status minimum_declare(Potential **out, Finding *finding, Formula *formula, const Poly *at,
                       const Poly *near)
{
    Formula *parts[ETA_POWERS] = {0};
    *out = NULL;
    Status status = taylor_split(parts, formula);
    if (!status && !formula_depends_on(parts[0], VAR_Q))
        status = potential_from_formula(out, formula, &(Poly){0});
    else if (!status && near && poly_depends_on(near, VAR_Q))
        status = fail("near cannot depend on q");
    else if (!status && !near)
        status = at ? declare_given(out, formula, parts[0], at)
                    : declare_at_zero(out, formula, parts[0]);
    if (!status && !*out)
        status = declare_found(out, finding, formula, parts[0], near);
    for (int j = 0; j < ETA_POWERS; j++)
        formula_release(parts[j]);
    return status;
}

Status minimum_value(Formula **out, Potential *v)
{
    if (potential_hamiltonian(v))
        return hamiltonian_value(out, v);
    if (potential_formula(v))
        return point_value(out, potential_formula(v), &(Poly){0});
    *out = formula_from_poly(&(Poly){0});
    return OK;
}

Status minimum_curvature(Formula **out, const Potential *v)
{
    Poly k = {0};
    poly_set(&k, potential_exact_curvature(v));
    *out = NULL;
    const bool exists =
        !potential_modes(v) && (!poly_is_zero(&k) || point_curvature(&k, potential_formula(v)));
    Status status = exists ? quotient_to_formula(out, &k) : OK;
    poly_clear(&k);
    return status;
}
