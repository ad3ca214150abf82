/* Work on single terms, for the files that implement algebra/poly.h. */
#ifndef PEND_ALGEBRA_POLY_TERMS_H
#define PEND_ALGEBRA_POLY_TERMS_H

#include "algebra/poly.h"

/* Appends a term with coefficient 0 and room for `count` powers, none of them in use.
 * Pointers to the other terms of `p` no longer hold. */
Term *poly_push(Poly *p, size_t count);

/* Appends a copy of `term`, times x^exponent. */
Term *poly_push_shifted(Poly *p, const Term *term, Variable x, long exponent);

/* The same with the coefficient 0. */
Term *poly_push_monomial(Poly *p, const Term *term, Variable x, long exponent);
void term_clear(Term *term);

/* poly_error.c. Makes the radius in a term positive, and its VAR_ERROR a first power. */
void term_settle_error(Term *term);
/* Shortens the midpoints and radii of sorted terms. */
void poly_round(Poly *p);
bool poly_invert_decimal(Poly *out, Decimal x);
/* The cases of poly_dot. The second lets errors of opposite signs cancel. */
void poly_dot_decimals(Poly *out, const Poly *const *a, const Poly *const *b, size_t count);
void poly_dot_exactly(Poly *out, const Poly *const *a, const Poly *const *b, size_t count);

/* Divides a term whose coefficient is whole. */
void term_divide(Term *term, mpz_srcptr denominator);

/* Writes the product of two monomials, and returns its length. */
size_t powers_multiply(Power *out, const Power *a, size_t a_count, const Power *b, size_t b_count);

/* How many of its powers are of constants. They come first. */
size_t term_count_constants(const Term *term);
/* Its other powers; and those of the variables from VAR_ALPHA on. Borrowed, without a coefficient.
 */
Term term_symbolic_part(const Term *term);
Term term_built_in_part(const Term *term);
/* What multiplies that part of term *next; *next moves past the terms that share it. */
void poly_next_coefficient(Poly *out, size_t *next, const Poly *p);

/* Normalizes `built` and moves it to `out`. */
void poly_finish(Poly *out, Poly *built);

#endif
