/* The period, the phase area and time averages, as series in alpha. */
#ifndef PEND_PERIOD_PERIOD_H
#define PEND_PERIOD_PERIOD_H

#include "oscillator/potential.h"

/* f = T/T0, through alpha^order. */
Status period_series(Series *out, Potential *v, long order);

/* The same from the coefficients of V alone, with no use of a differential equation. */
Status period_series_direct(Series *out, Potential *v, long order);

/* The integral of f, through alpha^(order + 1). */
Status area_series(Series *out, Potential *v, long order);

/* The time average of g over one period, through alpha^order or as far as g determines it.
 * g is a series without negative powers in the distance from the minimum. Its coefficients may
 * hold alpha. */
Status average_series(Series *out, Potential *v, const Series *g, long order);

/* The same for a series as potential_expand makes it. */
Status average_in_plane(Series *out, Potential *v, const Series *g, long order);

/* The same for a formula in the system's own q and p. Fails where it is not analytic at the
 * minimum. */
Status average_of_formula(Series *out, Potential *v, Formula *g, long order);

/* Fills epsilon[0] to epsilon[f->order - 2], which are 0, with epsilon_1, epsilon_2, ... of the
 * even potential that has the period series f. Fails unless f starts with 1. */
Status period_invert(Poly *epsilon, const Series *f);

#endif
