/* Square roots of symbols and of their sums, by a change of variables: the root is a new variable,
 * which the algebra takes for a symbol like any other. None reaches a value of the language. */
#ifndef PEND_FORMULA_ROOTED_H
#define PEND_FORMULA_ROOTED_H

#include "formula/formula.h"

enum {
    VAR_ROOT = VAR_USER + (1 << 23), /* + the number of a script's symbol; below it, the actions' */
    /* Counts the degree, while that is the variable of a series. */
    VAR_GRADE = VAR_ROOT - LIMIT_MODES - 1,
    VAR_SUM_ROOT = VAR_ROOT + (1 << 22), /* + twice the number of a divisor, + 1 for minus it */
};

/* The root of a script's symbol, an action or a divisor; 0 for any other variable. */
Variable variable_root(Variable x);
/* The reverse, but for the sign of a divisor; 0 for what is no root. */
Variable variable_square(Variable root);
/* Its square, with a sum written out. */
void root_square(Poly *out, Variable root);
/* A root that p lacks to be a square, or 0: that of a symbol, or else of a sum. */
Variable poly_missing_root(const Poly *p);
/* A script's symbol, and its value in terms of that root. False for a sum that gives none. */
bool root_eliminates(Variable *x, Poly *value, Variable root);
/* Whether a root in p is that of a sum which holds x; or of any sum, for x = 0. */
bool poly_has_root_of_sum(const Poly *p, Variable x);

/* As quotient_from_formula, but it writes in its root each symbol that f shows not to be negative,
 * by taking its root alone. The roots of products of such symbols then vanish, and functions of
 * polynomials are taken anew. The root of a sum of symbols becomes a variable too. */
Status rooted_from_formula(Poly *out, bool *done, Formula *f);
/* That change alone, for any formula. */
Status formula_to_rooted(Formula **out, Formula *f);
/* Writes each power of a root as one of its symbol, times the root or not; but not in divisors. */
void poly_reduce_roots(Poly *out, const Poly *p);
void poly_reduce_roots_below(Poly *out, const Poly *p, Variable end);
/* The same with the sums written out, where none is divided by, nor its root. */
void poly_expand_roots(Poly *out, const Poly *p);
/* With sqrt for the roots. Each monomial in the built-in symbols has its own denominator. */
Status formula_from_rooted(Formula **out, const Poly *p);

#endif
