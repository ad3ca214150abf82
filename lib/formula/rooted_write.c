/* From polynomials in roots to formulas. */
#include "formula/rooted.h"

#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "formula/formula_builder.h"
#include "formula/quotient.h"

/* A sum may hold other roots. */
void poly_expand_roots(Poly *out, const Poly *p)
{
    for (poly_reduce_roots(out, p); poly_has_divisor(out) && !budget_stopped();
         poly_reduce_roots(out, out))
        poly_expand_divisors(out, out);
}

typedef Formula *Writer(Builder *b, const Poly *p);

static Formula *write_leaf(Builder *b, const Poly *p);

/* Takes out the roots below `end`, which stand at most to the first power. */
static Formula *split_at_root(Builder *b, const Poly *p, Variable end, Writer *write)
{
    Variable root = VAR_GRADE;
    if (!poly_next_variable(&root, p) || root >= end)
        return write(b, p);
    Poly part = {0};
    poly_coefficient(&part, p, root, 0);
    Formula *even = split_at_root(b, &part, end, write);
    poly_coefficient(&part, p, root, 1);
    Formula *odd = split_at_root(b, &part, end, write);
    root_square(&part, root);
    odd = times(b, odd, apply(b, FN_SQRT, write_leaf(b, &part)));
    poly_clear(&part);
    return combine(b, FORMULA_ADD, even, odd);
}

static Formula *write_leaf(Builder *b, const Poly *p)
{
    Poly reduced = {0};
    poly_expand_roots(&reduced, p);
    if (!b->status)
        b->status = budget_check();
    Formula *result = b->status ? NULL : split_at_root(b, &reduced, VAR_EPSILON, leaf);
    poly_clear(&reduced);
    return result;
}

static Formula *write_roots(Builder *b, const Formula *f)
{
    if (f->kind == FORMULA_POLY)
        return write_leaf(b, &f->poly);
    Formula *left = write_roots(b, f->left);
    return combine(b, f->kind, left, write_roots(b, f->right));
}

static Formula *write_quotient(Builder *b, Poly *p)
{
    Formula *f = NULL;
    if (poly_has_root_of_sum(p, 0)) {
        poly_cancel(p, p);
        poly_reduce_roots(p, p);
    }
    if (!b->status)
        b->status = quotient_to_formula(&f, p);
    return b->status ? NULL : write_roots(b, hold(b, f));
}

/* Halves the terms between two monomials, so that the sum is not deep. */
static Formula *write_quotients(Builder *b, const Poly *p)
{
    if (!poly_has_divisor(p) && !poly_has_root_of_sum(p, 0))
        return write_leaf(b, p);
    Poly coefficient = {0}, monomial = {0};
    size_t middle = 0, next = 0;
    while (next < p->length && (!middle || 2 * middle < p->length)) {
        middle = next;
        poly_next_coefficient(&coefficient, &next, p);
    }
    Formula *result = NULL;
    if (middle) {
        result =
            write_quotients(b, &(Poly){.terms = p->terms + middle, .length = p->length - middle});
        result = combine(b, FORMULA_ADD, result,
                         write_quotients(b, &(Poly){.terms = p->terms, .length = middle}));
    } else {
        const Term built_in = term_built_in_part(p->terms);
        mpq_set_ui(poly_push_monomial(&monomial, &built_in, 0, 0)->coefficient, 1, 1);
        result = times(b, write_quotient(b, &coefficient), leaf(b, &monomial));
    }
    poly_clear(&coefficient);
    poly_clear(&monomial);
    return result;
}

Status formula_from_rooted(Formula **out, const Poly *p)
{
    Variable root = VAR_GRADE;
    if (!poly_has_divisor(p) && (!poly_next_variable(&root, p) || !variable_square(root))) {
        *out = formula_from_poly(p);
        return OK;
    }
    Builder b = {0};
    Poly reduced = {0};
    poly_reduce_roots_below(&reduced, p, VAR_ROOT);
    Formula *result = split_at_root(&b, &reduced, VAR_ROOT, write_quotients);
    poly_clear(&reduced);
    return builder_finish(out, &b, result);
}
