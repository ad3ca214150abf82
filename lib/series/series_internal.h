/* What the files that implement series/series.h share. */
#ifndef PEND_SERIES_SERIES_INTERNAL_H
#define PEND_SERIES_SERIES_INTERNAL_H

#include "base/extremes.h"
#include "series/series.h"
#include "series/series_lifts.h"

Status series_check_variables(const Series *a, const Series *b);

/* Fails unless its constant term is known, and it has no pole. */
Status series_check_argument(const Series *s, Elementary fn);

/* series_prepare, within the limits on span and degree. */
Status series_begin(Series *out, Variable x, long start, long order);

/* Normalizes `built` and moves it to `out`, unless `status` or the budget has failed. */
Status series_finish(Series *out, Series *built, Status status);

/* Gives `s` another order: a lower one drops terms, a higher one takes the unknown terms for 0. */
void series_set_order(Series *s, long order);

/* The coefficients of a series that are not 0, borrowed; so that a long gap costs nothing. */
typedef struct {
    const Poly *terms;
    long *indices; /* rising; for memory_free */
    size_t count;
} Support;

Support support_new(const Poly *terms, long first, long length);
/* The sum of a[i] b[n - i], over the support, for 0 <= n - i < b_length. */
void series_convolve(Poly *out, const Support *a, const Poly *b, long b_length, long n);

/* The stored coefficients, as if they began at power 0. */
static inline Operand series_operand(const Series *s)
{
    return (Operand){s->coefficients, s->length};
}

/* Those from power 0, for a series without a pole. They are borrowed: memory_free the array. */
Poly *series_borrow(const Series *s);

/* Writes s as leader x^start unit, where unit = 1 + ... */
Status series_split_unit(Series *unit, Poly *leader, long *start, const Series *s);

/* 1/u + O(x^order), for such a unit. */
Status series_invert_unit(Series *out, const Series *u, long order);

/* A copy whose leading coefficient is certainly not 0 and has its constants collected. */
Status series_with_leader(Series *out, const Series *s);

/* The methods between which series_mul chooses, where it does not lift. The second needs rational
 * coefficients. */
Status series_mul_classical(Series *out, const Series *a, const Series *b);
Status series_mul_rational(Series *out, const Series *a, const Series *b);

#endif
