#include "oscillator/taylor.h"

#include "algebra/constant.h"

Status taylor_centre(Formula **out, Formula *formula, const Poly *at)
{
    if (!formula_depends_on(formula, VAR_Q))
        return fail("the potential does not depend on q, so it has no minimum: write it in q");
    if (poly_depends_on(at, VAR_Q))
        return fail("the place of the minimum cannot depend on q");
    Poly moved = {0};
    poly_set_power(&moved, VAR_Q, 1);
    poly_add(&moved, &moved, at);
    Formula *value = formula_from_poly(&moved);
    Status status = formula_substitute(out, formula, VAR_Q, value);
    formula_release(value);
    poly_clear(&moved);
    return status;
}

static Status expand_analytic(Series *out, Formula *formula, long order)
{
    TRY(status_prefix(formula_expand(out, formula, VAR_Q, order),
                      "cannot expand the potential about its minimum: "));
    bool two_sided = true;
    TRY(formula_is_two_sided(&two_sided, formula, out));
    if (!two_sided)
        return fail("the potential is not analytic at its minimum: its two sides differ");
    if (out->start < 0)
        return fail("the potential is not analytic there: it has a pole, not a minimum; name the "
                    "minimum with at = ...");
    return OK;
}

Status taylor_expand(Series *out, Formula *formula, long order)
{
    Series result = {0};
    Formula *slope = NULL;
    Status status = OK;
    if (formula->kind != FORMULA_POLY && formula_has_symbol_besides(formula, VAR_Q)) {
        /* By way of V', since V(0) may be no polynomial in the symbols, as log(g) is not. */
        status = formula_diff(&slope, formula, VAR_Q);
        if (!status)
            status = expand_analytic(&result, slope, order - 1);
        if (!status)
            status = series_integral(&result, &result, VAR_Q);
    } else {
        status = expand_analytic(&result, formula, order);
    }
    if (!status)
        series_swap(out, &result);
    formula_release(slope);
    series_clear(&result);
    return status;
}

Status taylor_curvature(Poly *out, const Series *taylor)
{
    TRY(constant_collect(out, series_at(taylor, 1)));
    if (!poly_is_zero(out))
        return fail("the potential has no minimum there: its slope is not zero; name the exact "
                    "place of the minimum with at = ...");
    TRY(constant_collect(out, series_at(taylor, 2)));
    poly_scale_si(out, out, 2, 1);
    if (poly_is_zero(out))
        return fail("the potential has zero curvature there, so its small oscillations are not "
                    "harmonic and have no series of this kind");
    if (out->length > 1)
        return fail("the curvature of the potential is a sum of symbols: name that sum by one "
                    "symbol");
    const Term *term = out->terms;
    bool sign_known = !poly_has_constant(out);
    for (size_t i = 0; i < term->count; i++)
        sign_known = sign_known && term->powers[i].exponent % 2 == 0;
    if (sign_known && mpq_sgn(term->coefficient) < 0)
        return fail("the potential has a maximum there, not a minimum; name the minimum with "
                    "at = ...");
    return OK;
}
