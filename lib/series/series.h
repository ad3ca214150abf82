/* Truncated Laurent series with polynomial coefficients, which do not hold the series' variable.
 * Each result carries the order to which its inputs determine it, and no more.
 * An output may be one of the inputs. A function that returns OK has passed budget_check. */
#ifndef PEND_SERIES_SERIES_H
#define PEND_SERIES_SERIES_H

#include "algebra/poly.h"
#include "number/elementary.h"

/* The sum over i < length of coefficients[i] x^(start + i), plus O(x^order). The first and last
 * stored coefficients are not 0; with none, start = order. Start from {0}. */
typedef struct {
    Variable variable;
    long start, length, order;
    Poly *coefficients;
} Series;

void series_clear(Series *s);
void series_swap(Series *a, Series *b);
void series_set(Series *out, const Series *s);

/* To build a series: series_prepare makes zero coefficients for the powers from `start` up to
 * order - 1; fill them in; then series_normalize. */
void series_prepare(Series *out, Variable x, long start, long order);
/* Refuses more than LIMIT_SPAN powers. */
Status series_check_span(long start, long order);
void series_normalize(Series *s);

/* The sum over i < count of coefficients[i] x^i, plus O(x^count). */
void series_set_rationals(Series *out, Variable x, mpq_srcptr coefficients, long count);
/* p + O(x^order), expanding the cosine and sine of x too. */
Status series_from_poly(Series *out, const Poly *p, Variable x, long order);
/* The known terms. */
void series_to_poly(Poly *out, const Series *s);

/* The coefficient of x^power, borrowed, for power < order. */
const Poly *series_at(const Series *s, long power);
/* Whether every coefficient is rational. */
bool series_is_rational(const Series *s);
/* Whether two series in one variable agree as far as both are known. */
bool series_equal(const Series *a, const Series *b);

/* Lowers the order to at most `order`. */
void series_truncate(Series *out, const Series *s, long order);
/* s x^by */
void series_shift(Series *out, const Series *s, long by);
void series_neg(Series *out, const Series *s);
/* s c, for a polynomial free of the series' variable. */
Status series_scale(Series *out, const Series *s, const Poly *c);

/* Two series must share their variable. The polynomial is exact, and may hold that variable. */
Status series_add(Series *out, const Series *a, const Series *b);
Status series_sub(Series *out, const Series *a, const Series *b);
Status series_mul(Series *out, const Series *a, const Series *b);
Status series_add_poly(Series *out, const Series *s, const Poly *p);
Status series_mul_poly(Series *out, const Series *s, const Poly *p);

/* These need a leading coefficient with an inverse. Where no term is known to be nonzero, they
 * fail with FAILURE_PRECISION. */
Status series_div(Series *out, const Series *a, const Series *b);
Status series_pow_si(Series *out, const Series *s, long exponent);
/* The exponent is free of the series' variable, and may hold symbols if s starts with 1. */
Status series_pow(Series *out, const Series *s, const Poly *exponent);
/* While that is set, it takes the symbols of a first coefficient to be positive. */
void series_set_positive_symbols(bool positive);
/* Fails where fn is not analytic at the constant term. */
Status series_apply(Series *out, Elementary fn, const Series *s);

/* By the series' variable or by a symbol of its coefficients. The integral is from 0. */
Status series_diff(Series *out, const Series *s, Variable x);
Status series_integral(Series *out, const Series *s, Variable x);

/* outer(inner), for an inner series without a constant term. */
Status series_compose(Series *out, const Series *outer, const Series *inner);
/* p with `value` for x, and with its cosine and sine if x is an angle. */
Status series_substitute_in_poly(Series *out, const Poly *p, Variable x, const Series *value);
/* The inverse under composition of a series that starts with its first power. */
Status series_revert(Series *out, const Series *s);

#endif
