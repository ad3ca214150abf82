/* Lagrange inversion gives each curve from the table of powers. Where row n goes with b^degree,
 * its coefficient of cos(phi)^(degree + 2m) is T(n, m) times
 *     sign/divisor C(-twice_power/2, m - lag),
 * and the table is the marked one where lag = 1. */
#ifndef PEND_CURVE_WEIGHTS_H
#define PEND_CURVE_WEIGHTS_H

#include "curve/curve.h"
#include "curve/powers.h"

typedef struct {
    long degree;
    long sign, divisor, twice_power, lag;
} Weight;

/* Time takes the weights of dt, and is integrated afterwards. */
Weight weight_of(CurveKind kind, bool even, long n);

/* out[m], for m from 0 to `most`. */
void weight_values(mpq_ptr out, Weight weight, long most);
/* Multiplies each entry by its weight. */
void weight_apply(PowersRow *row, Weight weight, const FactorBase *base);

#endif
