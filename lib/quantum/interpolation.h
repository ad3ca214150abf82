/* Polynomials in the quanta, from their values at the lowest levels. With `parity`, for one mode,
 * each is known to be even or odd in n + 1/2 as its degree is, and half as many levels serve. */
#ifndef PEND_QUANTUM_INTERPOLATION_H
#define PEND_QUANTUM_INTERPOLATION_H

#include "algebra/poly.h"

/* Polynomial a has the degree lowest + a, for a < count. */
typedef struct {
    int modes; /* as potential_modes counts them: for 0 the variable is n, and else the n_i */
    long count, lowest;
    bool parity;
} Interpolation;

/* It takes all the levels up to some sum of quanta, in lexicographic order. The first is 0; the
 * second function steps on. */
double interpolation_levels(const Interpolation *job);
void interpolation_next(long *level, const Interpolation *job);

/* Refuses a table of values that cannot fit, as one of the `name` at the order count - 1. */
Status interpolation_reserve(const Interpolation *job, const char *name);

/* out[a] is values[i count + a] at level number i. It uses the values up. */
void interpolate(Poly *out, Poly *values, const Interpolation *job);

#endif
