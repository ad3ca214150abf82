/* Closed formulas such as (1 - exp(-q))^2: immutable trees over polynomials, shared by count.
 * An operation whose result is a polynomial gives a leaf. Every output is a new reference. */
#ifndef PEND_FORMULA_FORMULA_H
#define PEND_FORMULA_FORMULA_H

#include "algebra/combine.h"
#include "algebra/constant.h"
#include "series/series.h"

typedef struct Formula {
    FormulaKind kind;
    Poly poly;                    /* of a leaf */
    Elementary fn;                /* FORMULA_APPLY is fn(left) */
    struct Formula *left, *right; /* the operands */
    long references, depth, size; /* the last two count operations */
} Formula;

Formula *formula_from_poly(const Poly *p) __attribute__((returns_nonnull));
Formula *formula_retain(Formula *f);
/* Accepts NULL. */
void formula_release(Formula *f);

/* `kind` is one of the five operators, or FORMULA_PAIR. */
Status formula_combine(Formula **out, FormulaKind kind, Formula *a, Formula *b);
/* The same as a new node, whatever its operands are. */
Status formula_branch(Formula **out, FormulaKind kind, Formula *left, Formula *right);
Status formula_combine_series(Series *out, FormulaKind kind, const Series *a, const Series *b);

Status formula_apply(Formula **out, Elementary fn, Formula *f);
/* The same, from as many formulas as the function has arguments. */
Status formula_call(Formula **out, Elementary fn, Formula *const *arguments);
/* Those that `f` holds for fn: it is the `left` of an application. Borrowed. */
void formula_arguments(Formula **out, Elementary fn, Formula *f);
/* A special function of `f` as a number or by a rule, as sn(u, 0) is sin(u); else *out is NULL. */
Status formula_reduce_call(Formula **out, Elementary fn, Formula *f);
/* The same by a rule alone. */
Status formula_call_by_rule(Formula **out, Elementary fn, Formula *const *arguments);

/* A quarter of the period in u of sn, cn and dn, for a number m; it fails at m = 1. */
Status formula_quarter_period(Formula **out, Formula *m);

Status formula_substitute(Formula **out, Formula *f, Variable x, Formula *value);
/* The same in place, with a polynomial. */
Status formula_replace(Formula **f, Variable x, const Poly *value);
Status formula_diff(Formula **out, Formula *f, Variable x);

bool formula_is_number(const Formula *f);
/* As poly_rational and poly_as_long, for a leaf. */
mpq_srcptr formula_rational(const Formula *f);
bool formula_as_long(long *out, const Formula *f);
/* Whether it is u/abs(u), as the derivative of abs writes it. */
bool formula_is_step(const Formula *f);
/* Whether they are written alike. Accepts NULL. */
bool formula_equal(const Formula *a, const Formula *b);
bool formula_depends_on(const Formula *f, Variable x);
/* Whether it holds a symbol other than x. */
bool formula_has_symbol_besides(const Formula *f, Variable x);
/* The same for a symbol other than x and y; then *out is one. */
bool formula_other_symbol(Variable *out, const Formula *f, Variable x, Variable y);
/* Whether it holds a symbol that is no coordinate. */
bool formula_has_parameter(const Formula *f);

/* Writes a rational function as a quotient of polynomials, not in lowest terms.
 * *done is false for any other formula. */
Status formula_as_quotient(Poly *numerator, Poly *denominator, bool *done, const Formula *f);

/* The value at x = at. Fails where another symbol is left. */
Status formula_evaluate(Real *out, const Formula *f, Variable x, const Real *at);

Status formula_evaluate_at(Real *out, const Formula *f, Assignment at);
/* The lineage of the value at x = at, as a new reference. It holds no other symbol. */
Lineage *formula_lineage(const Formula *f, Variable x, Lineage *at);

/* The expansion about x = 0 up to O(x^order). The working order rises where terms cancel.
 * Roots and abs are expanded for x > 0. */
Status formula_expand(Series *out, const Formula *f, Variable x, long order);
/* The same, where `logarithm`, unless it is NULL, stands for log(x) in the coefficients. */
Status formula_expand_with(Series *out, const Formula *f, Variable x, long order,
                           const Poly *logarithm);

/* The same for f(-x). */
Status formula_expand_mirrored(Series *out, Formula *f, Variable x, long order);

/* Whether such an expansion holds for x < 0 too. */
Status formula_is_two_sided(bool *two_sided, Formula *f, const Series *expansion);

/* Whether its form alone shows that it is even in x. */
bool formula_looks_even(const Formula *f, Variable x);

#endif
