/* What the files that implement algebra/series.h share. */
#ifndef PEND_ALGEBRA_SERIES_INTERNAL_H
#define PEND_ALGEBRA_SERIES_INTERNAL_H

#include "algebra/series.h"

static inline long least_of(long a, long b)
{
    return a < b ? a : b;
}

/* series_prepare, within the limits on span and degree. */
Status series_begin(Series *out, Variable x, long start, long order);

/* Normalizes `built` and moves it to `out`, unless `status` or the budget has failed. */
Status series_finish(Series *out, Series *built, Status status);

/* Gives `s` another order: a lower one drops terms, a higher one takes the unknown terms for 0. */
void series_set_order(Series *s, long order);

/* The sum over i of a[i] b[n - i], for i from `first` to the least of n and a_length - 1,
 * and n - i < b_length. */
void series_convolve(Poly *out, const Poly *a, long a_length, const Poly *b, long b_length,
                     long first, long n);

/* A copy whose leading coefficient is certainly not 0 and has its constants collected. */
Status series_with_leader(Series *out, const Series *s);

/* The methods between which series_mul chooses. The second needs rational coefficients. */
Status series_mul_classical(Series *out, const Series *a, const Series *b);
Status series_mul_rational(Series *out, const Series *a, const Series *b);

#endif
