/* Guesses at the exact form of a number from its digits. Nothing here is a proof. */
#ifndef PEND_ANALYSIS_RECOGNISE_H
#define PEND_ANALYSIS_RECOGNISE_H

#include "algebra/poly.h"
#include "number/real.h"

/* The fraction in the ball with the least denominator, and then the nearest to 0. False where that
 * has more than `most_bits` bits. */
bool recognise_fraction(mpq_ptr out, const Real *x, long most_bits);

/* Whether the ball holds a fraction, a root of one (algebra/radical.h) or a + b sqrt(d), that is
 * far shorter than its digits. */
bool recognise_algebraic(Poly *out, const Real *x);

#endif
