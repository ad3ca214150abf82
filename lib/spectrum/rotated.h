/* One eigenvalue of a complex symmetric band matrix, by inverse iteration. A product of vectors
 * takes no conjugate. */
#ifndef PEND_SPECTRUM_ROTATED_H
#define PEND_SPECTRUM_ROTATED_H

#include "number/complex.h"
#include "spectrum/band.h"

/* Start from {0}. */
typedef struct {
    long size;
    Complex *value, *vector;
} Eigenpair;

/* Its value is that of `from`, or 0; its vector is that of `from` if the sizes agree, else a guess.
 * `from` may be `out`. */
void eigenpair_prepare(Eigenpair *out, const Eigenpair *from, long size, mpfr_prec_t precision);
void eigenpair_clear(Eigenpair *pair);

/* Improves the pair, for the matrix parts[0] + i parts[1]. False unless its value moves by less
 * than 2^tolerance within so many steps. */
bool eigenpair_settle(Eigenpair *pair, const Band *parts, long tolerance, int steps);

/* log2 |a - b|, for the values, to within 1. */
double eigenpair_distance(const Eigenpair *a, const Eigenpair *b);
/* |1 - (u v)^2/(u^2 v^2)|: 0 for one eigenvector, and 1 for two of one matrix. */
double eigenpair_angle(const Eigenpair *a, const Eigenpair *b);
/* log2 of the share of v^2 that the largest of its last `count` items has. */
double eigenpair_tail(const Eigenpair *pair, long count);

#endif
