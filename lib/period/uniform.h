/* The motion against the uniform angle theta = -t/f, which is 0 at the right turning point.
 * Series in alpha for an even potential, else in b, through alpha^order.
 *
 * A potential has a method of its own, since that of curve/polar.h is several times slower. */
#ifndef PEND_PERIOD_UNIFORM_H
#define PEND_PERIOD_UNIFORM_H

#include "oscillator/potential.h"

/* q/b, with q measured from the minimum: the Lindstedt-Poincare series. */
Status position_series(Series *out, Potential *v, long order);

/* phi, the inverse of theta(phi). */
Status angle_series(Series *out, Potential *v, long order);

#endif
