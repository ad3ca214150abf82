/* Formulas such as sin(x)^2 and 1/cosh(2 x), which are rational functions of one z = exp(c x).
 * Such a function of degree d cannot vanish at x = 0 to an order above d, unless it is 0: so
 * finitely many Taylor coefficients prove an identity between them. */
#ifndef PEND_ANALYSIS_EXPONENTIAL_H
#define PEND_ANALYSIS_EXPONENTIAL_H

#include "formula/formula.h"

/* A bound on the degrees of its numerator and denominator in z. It is -1 where the formula does
 * not show itself to be such a function, or the bound is past `most`. */
long exponential_degree(const Formula *f, Variable x, long most);

/* Writes functions such as sin(2 x + 1) and exp(-x) as quotients (algebra/divisor.h) in one
 * t = tan(c x/2) or tanh(c x/2), and gives dt/dx up to a constant factor. False where they are not
 * all of one kind, with frequencies from c to `most` c. */
bool exponential_parametrize(Poly *out, Poly *speed, Formula *const *functions, size_t count,
                             Variable x, Variable t, long most);

#endif
