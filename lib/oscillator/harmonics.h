/* A row of dt, integrated into multiple angles. */
#ifndef PEND_OSCILLATOR_HARMONICS_H
#define PEND_OSCILLATOR_HARMONICS_H

#include "oscillator/powers.h"

/* The row stands for the sum of entries[m] cos(phi)^(degree + 2m), and is used up.
 * Sets terms[i], for i < count, to the coefficient of sin(k phi) in its integral, where k is the
 * positive number of rank first + i, from 0, with the parity of `degree`. */
void harmonics_integrate(mpq_ptr terms, long first, long count, Part part, PowersRow *row,
                         long degree, Canceller *canceller);

#endif
