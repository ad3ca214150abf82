/* Sparse polynomials over Q. A symbol may have a negative exponent. The cosine and sine of an
 * angle are variables too, with sin^2 rewritten as 1 - cos^2, so equal functions have equal terms.
 *
 * A coefficient may be a decimal, which every operation carries with its error (poly_error.c), or a
 * quotient (algebra/divisor.h). Then equal values may have different terms: see poly_may_be_zero.
 *
 * An output may be one of the inputs. Products give up once budget_stopped (base/budget.h). */
#ifndef PEND_ALGEBRA_POLY_H
#define PEND_ALGEBRA_POLY_H

#include "algebra/variable.h"
#include "base/status.h"
#include "number/dyadic.h"

#include <gmp.h>

typedef struct {
    Variable variable;
    int32_t exponent;
} Power;

typedef struct {
    mpq_t coefficient;
    Power *powers; /* by rising variable; no exponent is 0 */
    size_t count;
} Term;

/* Terms rise in lexicographic order, the last variable weighing most. None is 0.
 * A zeroed Poly is the polynomial 0, and a Poly may be moved by assignment. */
typedef struct {
    Term *terms;
    size_t length, capacity;
} Poly;

/* Frees the terms and leaves 0. */
void poly_clear(Poly *p);
Poly *poly_array_new(size_t count);
void poly_array_free(Poly *array, size_t count);

void poly_swap(Poly *a, Poly *b);
void poly_set(Poly *out, const Poly *p);
void poly_set_si(Poly *out, long numerator, unsigned long denominator);
void poly_set_rational(Poly *out, mpq_srcptr c);
void poly_set_power(Poly *out, Variable x, long exponent);

/* To build a polynomial, append terms in any order, then normalize before any other use.
 * `powers` may come in any order, with repeats and zero exponents; `c` is in lowest terms. */
void poly_append(Poly *p, mpq_srcptr c, const Power *powers, size_t count);
/* Appends c x^exponent times each term of `a`, which is not `p`. NULL stands for c = 1. */
void poly_append_multiple(Poly *p, const Poly *a, mpq_srcptr c, Variable x, long exponent);
void poly_normalize(Poly *p);

long term_exponent(const Term *term, Variable x);
/* Orders the monomials, as strcmp does. */
int term_compare(const Term *a, const Term *b);

static inline bool poly_is_zero(const Poly *p)
{
    return p->length == 0;
}
bool poly_is_one(const Poly *p);
bool poly_equal(const Poly *a, const Poly *b);
/* The value of a rational constant, borrowed from `p`; NULL for any other polynomial. */
mpq_srcptr poly_rational(const Poly *p);
/* Whether it is an integer that fits, with room to negate it. */
bool poly_as_long(long *out, const Poly *p);
/* Whether `p` is one variable, to the first power. */
bool poly_is_variable(const Poly *p, Variable *x);
/* Moves *x to the next higher variable that occurs, if there is one. */
bool poly_next_variable(Variable *x, const Poly *p);
/* Whether x occurs, or its cosine or sine, or a divisor that holds it. */
bool poly_depends_on(const Poly *p, Variable x);
/* The least common denominator; a term times such a multiple. */
void poly_denominator(mpz_ptr out, const Poly *p);
void term_numerator(mpz_ptr out, const Term *term, mpz_srcptr denominator);
/* The highest and lowest exponents of x; 0 for the polynomial 0. */
long poly_degree(const Poly *p, Variable x);
long poly_low_degree(const Poly *p, Variable x);

bool term_is_error(const Term *term);
bool poly_has_error(const Poly *p);
/* Whether `error` is the radius of that term, which comes just before it if it is there. */
bool term_is_midpoint_of(const Term *term, const Term *error);
void poly_set_decimal(Poly *out, mpq_srcptr midpoint, mpq_srcptr radius);
/* Whether it is a decimal or a rational. */
bool poly_as_decimal(Decimal *out, const Poly *p);
/* Whether it is a sum of square roots of fractions. */
bool poly_is_surd(const Poly *p);

void poly_neg(Poly *out, const Poly *p);
void poly_add(Poly *out, const Poly *a, const Poly *b);
void poly_sub(Poly *out, const Poly *a, const Poly *b);
void poly_scale(Poly *out, const Poly *p, mpq_srcptr c);
void poly_scale_si(Poly *out, const Poly *p, long numerator, long denominator);
/* p x^exponent */
void poly_shift(Poly *out, const Poly *p, Variable x, long exponent);
void poly_mul(Poly *out, const Poly *a, const Poly *b);
/* out += a b */
void poly_addmul(Poly *out, const Poly *a, const Poly *b);
/* The sum of a[i] b[i], far faster than product by product. */
void poly_dot(Poly *out, const Poly *const *a, const Poly *const *b, size_t count);

/* These have an inverse: a single term without a cosine or sine, and such a monomial times a sum
 * of square roots or a decimal that is not 0. */
bool poly_invert(Poly *out, const Poly *p);
/* Whether b divides a; then `out` is the quotient. */
bool poly_divide(Poly *out, const Poly *a, const Poly *b);
/* p = content primitive, for p != 0. The second has whole coefficients without a common factor, the
 * last of them positive, and each symbol's lowest exponent is 0. */
void poly_split_content(Poly *content, Poly *primitive, const Poly *p);
/* The greatest primitive polynomial that divides both, for b != 0. It may be a smaller one where
 * they are huge, or hold errors, or b holds a constant or a sine. */
void poly_gcd(Poly *out, const Poly *a, const Poly *b);
/* Fails where the result is too large, or a negative power has no inverse. */
Status poly_pow(Poly *out, const Poly *p, long exponent);

/* These treat an angle, its cosine and its sine as unrelated variables. All but substitution
 * also take a divisor for one. */
void poly_coefficient(Poly *out, const Poly *p, Variable x, long exponent);
/* Takes the terms of highest degree in x out of `p`, and gives that degree and their coefficient.
 */
void poly_take_leading(Poly *coefficient, long *exponent, Poly *p, Variable x);
Status poly_substitute(Poly *out, const Poly *p, Variable x, const Poly *value);
void poly_partial(Poly *out, const Poly *p, Variable x);

/* The derivative, with the chain rule for an angle. */
void poly_diff(Poly *out, const Poly *p, Variable x);
/* The integral from x = 0, also over an angle. A negative power gives its plain
 * antiderivative, and 1/x fails. */
Status poly_integral(Poly *out, const Poly *p, Variable x);

#endif
