#include "oscillator/taylor.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "formula/formula_builder.h"
#include "number/ball.h"

Status taylor_move(Formula **f, Variable x, const Poly *at)
{
    enum { MOST_DEGREE = 10000 }; /* the room that a shift takes grows as its square */
    const char *name = variable_name(x);
    if (poly_has_constant(at) && poly_degree(&(*f)->poly, x) > MOST_DEGREE)
        return fail_as(FAILURE_LIMIT,
                       "the degree is too high to expand about an irrational minimum: the limit is "
                       "%d. Write a higher power as exp(n*log(%s)) or exp(n/2*log(%s^2))",
                       MOST_DEGREE, name, name);
    Poly moved = {0};
    poly_set_power(&moved, x, 1);
    poly_add(&moved, &moved, at);
    Status status = formula_replace(f, x, &moved);
    poly_clear(&moved);
    return status;
}

Status taylor_centre(Formula **out, Formula *formula, const Poly *at)
{
    if (poly_depends_on(at, VAR_Q))
        return fail("the place of the minimum cannot depend on q");
    Formula *moved = formula_retain(formula);
    Status status = taylor_move(&moved, VAR_Q, at);
    if (status)
        formula_release(moved);
    else
        *out = moved;
    return status;
}

static Status expand_analytic(Series *out, Formula *formula, long order)
{
    TRY(status_prefix(formula_expand(out, formula, VAR_Q, order),
                      "the potential cannot be expanded about its minimum: "));
    bool two_sided = true;
    TRY(formula_is_two_sided(&two_sided, formula, out));
    if (!two_sided)
        return fail("the potential is not analytic at its minimum: its two sides differ");
    if (out->start < 0)
        return fail("the potential is not analytic there: it has a pole, not a minimum");
    return OK;
}

Status taylor_expand(Series *out, Formula *formula, long order, bool with_constant)
{
    Series result = {0};
    Formula *slope = NULL;
    Status status = OK;
    series_set_positive_symbols(true);
    if (!with_constant && formula->kind != FORMULA_POLY && formula_has_parameter(formula)) {
        /* By way of V', since V(0) may be no polynomial in the symbols, as log(g) is not. */
        status = formula_diff(&slope, formula, VAR_Q);
        if (!status)
            status = expand_analytic(&result, slope, order - 1);
        if (!status)
            status = series_integral(&result, &result, VAR_Q);
    } else {
        status = expand_analytic(&result, formula, order);
    }
    series_set_positive_symbols(false);
    if (!status)
        series_swap(out, &result);
    formula_release(slope);
    series_clear(&result);
    return status;
}

/* The sign of a term's symbols, or 0. */
static int monomial_sign(const Term *term, bool positive_symbols)
{
    int sign = 1;
    for (size_t i = 0; i < term->count; i++) {
        const Power x = term->powers[i];
        if (x.exponent % 2 && !variable_is_constant(x.variable))
            sign *= variable_is_divisor(x.variable)
                        ? taylor_sign(divisor_value(x.variable), positive_symbols)
                        : positive_symbols;
    }
    return sign;
}

int taylor_sign(const Poly *c, bool positive_symbols)
{
    Real *value = balls_new(1, constant_precision());
    int sign = 0;
    bool certain = true;
    for (size_t i = 0, length = 1; i < c->length && certain; i += length) {
        const Term *first = c->terms + i;
        length = poly_count_alike(c, i);
        const int symbols = monomial_sign(first, positive_symbols);
        certain = symbols && status_succeeded(constant_group_value(value, first, length));
        const int own = symbols * real_sign(value);
        certain = certain && own * sign >= 0;
        sign = own ? own : sign;
    }
    balls_free(value, 1);
    return certain ? sign : 0;
}

Status taylor_split(Formula *parts[ETA_POWERS], Formula *formula)
{
    Builder b = {0};
    Formula *rest = formula;
    bool holds_eta = true;
    for (long j = 0; j < ETA_POWERS && holds_eta && !b.status; j++) {
        if (j > 0)
            rest =
                times(&b, over(&b, integer(&b, 1), integer(&b, j)), derivative(&b, rest, VAR_ETA));
        if (b.status)
            break;
        parts[j] = formula_retain(rest);
        holds_eta = formula_depends_on(rest, VAR_ETA);
        if (holds_eta)
            b.status = formula_replace(parts + j, VAR_ETA, &(Poly){0});
    }
    Status status = builder_finish(&rest, &b, NULL);
    if (status ? status->kind != FAILURE_ERROR : !holds_eta)
        return status;
    status_free(status);
    return fail("a potential may hold eta only as V + eta*W + eta^2*U; for any other "
                "parameter, use a symbol of your own");
}

Status taylor_curvature(Poly *out, const Series *taylor)
{
    TRY(constant_collect(out, series_at(taylor, 1)));
    if (!poly_is_zero(out))
        return fail("the potential has no minimum there: its slope is not zero");
    TRY(constant_collect(out, series_at(taylor, 2)));
    poly_scale_si(out, out, 2, 1);
    if (poly_is_zero(out))
        return fail("the potential has zero curvature there");
    if (taylor_is_negative(out))
        return fail("the potential has a maximum there, not a minimum");
    if (!poly_make_invertible(out, out))
        return fail("the curvature of the potential holds an angle, or mixes symbols with the "
                    "decimals of an earlier result");
    return OK;
}
