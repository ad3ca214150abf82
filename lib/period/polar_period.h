/* The period, means and motion of a Hamiltonian that is not p^2/2m + V(q), from curve/polar.h. */
#ifndef PEND_PERIOD_POLAR_PERIOD_H
#define PEND_PERIOD_POLAR_PERIOD_H

#include "curve/polar.h"

/* Each fills out[n], which is 0, with the mean over the ellipse of [r^(2n)] weight (1 + G)^(-n -
 * 1). That is the coefficient of f average(weight): of alpha^n for an even shape, and of b^(2n)
 * otherwise. The first chooses among the others. */
Status polar_means(Poly *out, const Polar *polar, Potential *v, const char *job);
/* In polynomials, for any coefficients. */
Status polar_means_plain(Poly *out, const Polar *polar, Potential *v, const char *job);
/* At evenly spaced angles, for numbers. */
Status polar_means_decimal(Poly *out, const Polar *polar, mpfr_prec_t precision, const char *job);
/* The same modulo primes, for fractions. */
Status polar_means_modular(Poly *out, const Polar *polar, const char *job);

/* f from potentials, where H is T(p) + V(q) or quadratic in p. *done says whether it is. */
Status polar_period_reduced(Series *out, bool *done, Potential *v, long order);

/* As in period/uniform.h, with theta = 0 at phi = 0. */
Status polar_angle(Series *out, Potential *v, long order);
Status polar_position(Series *out, Potential *v, long order);

#endif
