/* Irrational coefficients. Pi and the roots of primes are exact. Any other real number enters a
 * polynomial as a variable that stands for its ball, so the algebra stays exact and the error is
 * worked out when the number is needed, with a retry (algebra/retry.h) where it is too large. The
 * table of these constants belongs to the process, and to its main thread. */
#ifndef PEND_ALGEBRA_CONSTANT_H
#define PEND_ALGEBRA_CONSTANT_H

#include "algebra/poly.h"
#include "algebra/retry.h"

/* The precision of the constants that series and formulas make for themselves. */
void constant_set_precision(mpfr_prec_t precision);
mpfr_prec_t constant_precision(void);

size_t constant_count(void);
/* Empties the table. No polynomial in use may hold a constant from it. */
void constant_forget_all(void);

/* The constant whose value is x. With a lineage, which may be NULL, it can be had at any precision.
 */
void constant_from_real(Poly *out, const Real *x, Lineage *lineage);

/* A new reference, for a variable from VAR_BALL on. */
Lineage *constant_lineage(Variable x);

/* Whether `p` holds an irrational constant; whether it holds nothing else. */
bool poly_has_constant(const Poly *p);
bool poly_is_number(const Poly *p);

/* The value at x = at (which may be NULL), through the cosine and sine too if x is an angle.
 * Fails where another symbol is left. */
Status poly_evaluate(Real *out, const Poly *p, Variable x, const Real *at);
/* Values for `count` neighbouring variables. */
typedef struct {
    Variable first;
    int count;
    const Real *values;
} Assignment;

Status poly_evaluate_at(Real *out, const Poly *p, Assignment at);
/* The lineage of the value at x = at, as a new reference. `p` holds no other symbol. */
Lineage *poly_lineage(const Poly *p, Variable x, Lineage *at);
/* That of a sum of terms without their symbols. */
Lineage *terms_lineage(const Term *terms, size_t length);

/* Terms are alike where they differ only in their constants. Such terms stand together. */
bool terms_are_alike(const Term *a, const Term *b);
/* How many there are, from term `first` on. */
size_t poly_count_alike(const Poly *p, size_t first);
/* The sum of their coefficients and constants, to be shown. Where it cannot be told from zero, it
 * is put on record as taken for zero. */
Status constant_group_value(Real *out, const Term *terms, size_t length);

/* Leaves one term, decimal or sum of square roots for each monomial in the symbols, and drops those
 * that are taken for zero. */
Status constant_collect(Poly *out, const Poly *p);
/* The same, but only where products of inexact constants have made more than `most` alike terms.
 * Recurrences call it, so that those do not multiply without end. The elementary functions leave
 * more, which may still cancel exactly. */
void constant_condense(Poly *p, size_t most);
enum { ALIKE_IN_ELEMENTARY = 16, ALIKE_IN_SPECIAL = 4 };
/* Whether constant_collect would leave none. */
Status poly_vanishes(bool *zero, const Poly *p);

/* fn(p) and p^exponent where those are polynomials again, as sqrt(4), exp(1) and cos(2 phi) are.
 * *done says whether they are. A result is rational wherever a rule shows that it is. */
Status poly_apply(Poly *out, bool *done, Elementary fn, const Poly *p);
Status poly_raise(Poly *out, bool *done, const Poly *p, const Poly *exponent);

/* A power of a number times a product of the user's symbols, which are taken to be positive; that
 * is put on record. The number may be a decimal. */
Status poly_pow_positive(Poly *out, bool *done, const Poly *p, mpq_srcptr exponent);

/* The same as poly_apply and poly_raise, only where a rule gives an exact number
 * (algebra/radical.h). */
bool poly_apply_exactly(Poly *out, Elementary fn, const Poly *p);
bool poly_pow_exactly(Poly *out, const Poly *p, mpq_srcptr exponent);
bool poly_root_exactly(Poly *out, const Poly *p, long degree);

#endif
