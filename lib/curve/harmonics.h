/* A row of dt, integrated from phi = 0: in powers of the cosine, or in multiple angles. */
#ifndef PEND_CURVE_HARMONICS_H
#define PEND_CURVE_HARMONICS_H

#include "algebra/poly.h"
#include "curve/powers.h"

/* As poly_integral, but in one pass, for a polynomial that holds phi only through its cosine. */
void harmonics_integrate_powers(Poly *p);

/* The row stands for the sum of entries[m] cos(phi)^(degree + 2m), and is used up.
 * Sets terms[i], for i < count, to the coefficient of sin(k phi) in its integral, where k is the
 * positive number of rank first + i, from 0, with the parity of `degree`. */
void harmonics_integrate(mpq_ptr terms, long first, long count, Part part, PowersRow *row,
                         long degree, Canceller *canceller);

#endif
