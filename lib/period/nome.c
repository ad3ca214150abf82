/* The slope of log(alpha) + g/f is W/f^2, where the Wronskian W has W'/W = -c_1/c_2. So the second
 * solution itself, whose denominators grow as lcm(1, ..., n), is never needed. */
#include "period/nome.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "period/period.h"

/* Turns alpha y'/y, which starts with 1, into y/alpha. */
static Status undo_logarithmic_slope(Series *s)
{
    poly_clear(s->coefficients);
    series_normalize(s);
    series_shift(s, s, -1);
    TRY(series_integral(s, s, VAR_ALPHA));
    return series_apply(s, FN_EXP, s);
}

static Status starts_with_one(bool *answer, const Series *s)
{
    Poly difference = {0};
    poly_set_si(&difference, 1, 1);
    poly_sub(&difference, &difference, series_at(s, 0));
    Status status = poly_vanishes(answer, &difference);
    *answer = *answer && s->start == 0;
    poly_clear(&difference);
    return status;
}

/* 1/(alpha W) + O(alpha^order): often a polynomial, and so quick to divide by. */
static Status inverse_wronskian(Series *out, const Poly *c, long order)
{
    const long known = order + poly_low_degree(c + 2, VAR_ALPHA);
    Series below = {0};
    Status status = series_from_poly(out, c + 1, VAR_ALPHA, known - 1);
    if (!status)
        status = series_from_poly(&below, c + 2, VAR_ALPHA, known);
    if (!status)
        status = series_div(out, out, &below);
    series_clear(&below);
    TRY(status);
    series_shift(out, out, 1);
    bool logarithmic = false;
    TRY(starts_with_one(&logarithmic, out));
    return logarithmic ? undo_logarithmic_slope(out)
                       : fail("there is no nome: no solution of picard_fuchs is f log(alpha) plus "
                              "a power series");
}

/* Drops the coefficients that are taken for 0, and makes the rest decimals where those of f are. */
static Status round_equation(Equation *e, mpfr_prec_t precision)
{
    Poly rest = {0}, c = {0};
    Status status = OK;
    for (Poly *item = e->coefficients + 1; item < e->coefficients + e->length; item++) {
        poly_swap(&rest, item);
        for (long exponent = 0; rest.length;) {
            bool zero = false;
            poly_take_leading(&c, &exponent, &rest, VAR_ALPHA);
            status = status ? status : poly_vanishes(&zero, &c);
            if (!status && precision)
                status = poly_to_decimals(&c, &c, precision);
            if (!zero)
                poly_append_multiple(item, &c, NULL, VAR_ALPHA, exponent);
        }
        poly_normalize(item);
    }
    poly_clear(&rest);
    poly_clear(&c);
    return status;
}

Status nome_series(Series *out, Equation *e, Potential *v, long order)
{
    if (e->length != 3)
        return fail("the nome needs a Picard-Fuchs equation of order 2, and this one has order %zu",
                    e->length - 1);
    Series f = {0};
    Status status = period_series(&f, v, order);
    if (!status)
        status = round_equation(e, potential_precision(v));
    if (!status)
        status = inverse_wronskian(out, e->coefficients, order + 1);
    if (!status)
        status = series_pow_si(&f, &f, -2);
    if (!status)
        status = series_div(out, &f, out);
    series_clear(&f);
    TRY(status);
    TRY(undo_logarithmic_slope(out));
    series_shift(out, out, 1);
    return OK;
}
