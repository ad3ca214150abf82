/* Points where the slope of a formula in several coordinates is 0, as numbers. */
#ifndef PEND_EQUILIBRIUM_STATIONARY_H
#define PEND_EQUILIBRIUM_STATIONARY_H

#include "formula/formula.h"

typedef enum { STATIONARY_MINIMUM, STATIONARY_MAXIMUM, STATIONARY_SADDLE } StationaryKind;

/* A formula with its first and second derivatives. It is shared by count. */
typedef struct {
    long references;
    int modes, count; /* as in oscillator/hamiltonian.h; the count of the coordinates */
    Formula *value, **slope, **bend;
} Relief;

/* Release it even after a failure. */
Status relief_new(Relief **out, Formula *h, int modes);
void relief_release(Relief *s);
/* The formula or one of its derivatives at x. False outside its domain. */
bool relief_evaluate(Real *out, const Relief *s, const Formula *f, const Real *x);

/* Newton's method from the midpoints of `x`, at their precision. With a `descent` of 1 or -1, each
 * step lowers or raises the formula. False where it does not settle. */
bool stationary_approach(Real *x, const Relief *s, int descent);
/* Widens the midpoints of `x` into balls that are proved to hold one such point, and no other. */
bool stationary_prove(Real *x, StationaryKind *kind, const Relief *s);

#endif
