/* Coefficients of any kind as the numbers of a field, and square matrices of them. A result is in
 * lowest terms, and is a plain decimal if it holds an error. An output may be an input, but for
 * matrices. */
#ifndef PEND_MODES_FIELD_H
#define PEND_MODES_FIELD_H

#include "algebra/poly.h"

/* Enough bits to keep all that is known of its decimals. */
long field_precision(const Poly *x);
void field_settle(Poly *x);
bool field_is_zero(const Poly *x);
/* With every symbol positive; 0 where that does not decide it. */
int field_sign(const Poly *x);
/* These fail for a divisor that mixes a sum of symbols with decimals. */
Status field_invert(Poly *out, const Poly *x);
Status field_divide(Poly *out, const Poly *a, const Poly *b);
/* Its value, with each symbol at a fixed place near 1 that makes no accident likely. */
long double field_estimate(const Poly *x);

/* Whether x is a positive number times the square of a quotient of polynomials; then `out` is its
 * root. That of the number is exact if it is rational, or if `radicals` and it can be. If not,
 * *missing is a root (formula/rooted.h) that would help, or 0. */
bool field_root(Poly *out, Variable *missing, const Poly *x, bool radicals, long precision);

/* The sum of a[i a_step] b[i b_step]. */
void field_dot(Poly *out, const Poly *a, size_t a_step, const Poly *b, size_t b_step, size_t count);
void matrix_multiply(Poly *out, const Poly *a, const Poly *b, size_t size);
void matrix_trace_of_product(Poly *out, const Poly *a, const Poly *b, size_t size);

#endif
