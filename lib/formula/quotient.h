/* Rational functions, between their two forms: formulas, and polynomials in divisors. */
#ifndef PEND_FORMULA_QUOTIENT_H
#define PEND_FORMULA_QUOTIENT_H

#include "formula/formula.h"

/* In lowest terms, with the denominator as a product of powers. A leaf where that is 1. */
Status quotient_to_formula(Formula **out, const Poly *p);
/* Divides `p` by anything that poly_make_invertible takes; else false. */
bool quotient_divide(Poly *p, const Poly *divisor);
/* *done is false for a formula that is no rational function, or divides by an angle. */
Status quotient_from_formula(Poly *out, bool *done, const Formula *f);

/* One polynomial over another in lowest terms, where the formula is a rational function with
 * rational coefficients and of modest size; else the formula itself. A new reference. */
Formula *quotient_reduced(Formula *f);

#endif
