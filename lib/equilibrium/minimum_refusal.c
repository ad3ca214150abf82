/* Why a formula makes no well, and what to write instead. */
#include "equilibrium/minimum_internal.h"

#include "algebra/constant.h"
#include "number/ball.h"

static void write_place(Text *out, const Map *map)
{
    Real *place = balls_new(1, map->terrain.precision);
    char *digits = NULL;
    map_locate(place, map, &map->survey.dips->place);
    mpfr_asprintf(&digits, "%.*Rg", (int)map_digits(map), place->mid);
    text_add(out, digits);
    mpfr_free_str(digits);
    balls_free(place, 1);
}

/* Whether a brief search finds a minimum of `v` plus c q^power, or for c = 0 of -v. */
static bool would_have_one(Formula *v, long c, long power)
{
    Formula *term = formula_from_poly(&(Poly){0}), *changed = NULL;
    poly_set_power(&term->poly, VAR_Q, power);
    poly_scale_si(&term->poly, &term->poly, c, 1);
    Map map = {0};
    Status status = formula_combine(&changed, c ? FORMULA_ADD : FORMULA_SUB, term, v);
    if (!status)
        status = map_make(&map, changed, NULL, true);
    const bool found = !status && map.survey.count && !map.survey.tired;
    status_free(status);
    map_clear(&map);
    formula_release(changed);
    formula_release(term);
    return found;
}

/* Each remedy has been tried. */
static void suggest_change(Text *out, Formula *v)
{
    enum { STIFFEST = 1000000 };
    const PointKind origin = point_classify(v, &(Poly){0});
    if (origin == POINT_POLE)
        text_add(out, "; at 0 it has a pole");
    if (origin == POINT_EDGE)
        text_add(out, "; at 0 it is not analytic, and its domain ends");
    if (would_have_one(v, 0, 0)) {
        text_add(out, "; it has a maximum, so check its sign");
    } else if (origin == POINT_POLE && would_have_one(v, 1, -2)) {
        text_add(out, "; with a centrifugal term such as + 1/q^2 it would have one; for an s state "
                      "take a tiny one, as + 1e-30/q^2");
    } else {
        long c = 1;
        while (c <= STIFFEST && !would_have_one(v, c, 2))
            c *= 100;
        if (c == 1)
            text_add(out, "; with a term such as + q^2 it would have one");
        else if (c <= STIFFEST)
            text_printf(out, "; with a term such as + %ld*q^2 it would have one", c);
        else if (would_have_one(v, 1, -2))
            text_add(out, "; with a term such as + 1/q^2 it would have one");
    }
}

Status refuse_no_minimum(const Survey *survey, Formula *v)
{
    if (!survey->real)
        return fail("%s: check the signs under its roots and logarithms",
                    survey->complete
                        ? "the potential is not real at any q, so it has no minimum"
                        : "pend finds no minimum, nor a q at which the potential is real");
    Text text = {0};
    text_add(&text, survey->complete ? "the potential has no minimum"
                                     : "pend finds no minimum of the potential");
    if (survey->rises != survey->falls)
        text_printf(&text, ": its slope %s %s",
                    survey->complete ? "is nowhere" : "was nowhere seen to be",
                    survey->rises ? "negative" : "positive");
    suggest_change(&text, v);
    if (survey->tired)
        text_add(&text, ". The search ran out of work: if there is one, say where with near = x");
    Status status = fail("%s", text_string(&text));
    text_clear(&text);
    return status;
}

Status refuse_many_wells(Formula *v)
{
    Map map = {0};
    Text place = {0};
    Status status = map_make(&map, v, &(Poly){0}, true);
    if (!status && map.survey.count)
        write_place(&place, &map);
    if (!status)
        status = fail("the potential has many minima, and pend cannot tell that any is the lowest: "
                      "choose one, as with near = %s",
                      place.length ? text_string(&place) : "x");
    text_clear(&place);
    map_clear(&map);
    return status;
}

Status refuse_given_place(Formula *v, const Poly *at, PointKind kind)
{
    static const char *const causes[] = {
        [POINT_SLOPE] = "has no minimum there: its slope is not zero",
        [POINT_MAXIMUM] = "has a maximum there, not a minimum",
        [POINT_SHOULDER] = "is level there, but falls on one side, so that is no minimum",
        [POINT_POLE] = "has a pole there, not a minimum",
        [POINT_EDGE] = "is not real on one side of that place, so that is no minimum",
        [POINT_OUTSIDE] = "is not real there, so that is no minimum"};
    const bool symbols = formula_has_symbol_besides(v, VAR_Q);
    const Poly *near = poly_is_number(at) || symbols ? at : NULL;
    Text remedy = {0};
    Map map = {0};
    Finding finding = {0};
    Poly place = {0};
    Status status =
        symbols ? minimum_with_symbols(&place, &finding, v, near) : map_make(&map, v, near, false);
    if (!status && !symbols && !map.survey.count)
        status = refuse_no_minimum(&map.survey, v);
    if (symbols && status && status->kind == FAILURE_ERROR) {
        status_free(status);
        status = OK;
        text_add(
            &remedy,
            "with symbols, at must be exact; or give them values, and write near in place of at");
    } else if (!status) {
        text_add(&remedy, near ? "write near in place of at" : "leave at out");
        text_add(&remedy, symbols ? ", and pend finds it" : ", to take the minimum at q = ");
        if (!symbols)
            write_place(&remedy, &map);
    }
    if (!status)
        status = fail("the potential %s; %s", causes[kind], text_string(&remedy));
    else if (status->kind == FAILURE_ERROR)
        status = status_prefix(status, "the potential %s. Indeed, ", causes[kind]);
    poly_clear(&place);
    finding_clear(&finding);
    map_clear(&map);
    text_clear(&remedy);
    return status;
}

Status refuse_vague_place(const Map *map)
{
    Text text = {0};
    write_place(&text, map);
    const char *place = text_string(&text);
    Status status =
        map->survey.dips->simple
            ? fail("the minimum is so close to q = %s that pend cannot hold the difference: leave "
                   "out the terms that are vanishingly small there",
                   place)
        : map->survey.dips->smooth
            ? fail(
                  "the well has a floor about q = %s that is level, as far as pend can tell, so no "
                  "one place is its minimum: add a small term, such as + 1e-20*(q %c %s)^2",
                  place, *place == '-' ? '+' : '-', place + (*place == '-'))
            : fail("the potential has neither a value nor a series at its minimum near q = %s: "
                   "round off its singular part, as with sqrt(q^2 + 1e-20) for abs(q)",
                   place);
    text_clear(&text);
    return status;
}

Status refuse_found_place(Status status, Formula *v, const Poly *place)
{
    Real x;
    real_init(&x, 64);
    if (status && status->kind <= FAILURE_PRECISION && poly_is_number(place) &&
        point_classify(v, place) == POINT_UNKNOWN) {
        status_free(status);
        status_free(poly_evaluate(&x, place, VAR_Q, NULL));
        status =
            fail("the potential has no series at its minimum near q = %.6g, so pend cannot prove "
                 "its exact place: name that with at",
                 mpfr_get_d(x.mid, MPFR_RNDN));
    }
    real_clear(&x);
    return status;
}
