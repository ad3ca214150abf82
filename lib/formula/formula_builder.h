/* For the files that rewrite formulas. */
#ifndef PEND_FORMULA_FORMULA_BUILDER_H
#define PEND_FORMULA_FORMULA_BUILDER_H

#include "base/memory.h"
#include "formula/formula.h"

/* Lets a formula be written as one nested call. It holds every part, and the first failure; after
 * that failure, each step gives NULL. */
typedef struct {
    Formula **parts;
    size_t count, capacity;
    Status status;
} Builder;

static inline Formula *hold(Builder *b, Formula *f)
{
    b->parts = memory_grow(b->parts, &b->capacity, b->count + 1, sizeof *b->parts);
    return b->parts[b->count++] = f;
}

static inline Formula *leaf(Builder *b, const Poly *p)
{
    return hold(b, formula_from_poly(p));
}

static inline Formula *integer(Builder *b, long n)
{
    Poly p = {0};
    poly_set_si(&p, n, 1);
    Formula *f = leaf(b, &p);
    poly_clear(&p);
    return f;
}

static inline Formula *variable(Builder *b, Variable x)
{
    Formula *f = integer(b, 0);
    poly_set_power(&f->poly, x, 1);
    return f;
}

static inline Formula *combine(Builder *b, FormulaKind kind, Formula *left, Formula *right)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_combine(&f, kind, left, right);
    return hold(b, f);
}

static inline Formula *apply(Builder *b, Elementary fn, Formula *argument)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_apply(&f, fn, argument);
    return hold(b, f);
}

static inline Formula *call(Builder *b, Elementary fn, Formula *const *arguments)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_call(&f, fn, arguments);
    return hold(b, f);
}

static inline Formula *derivative(Builder *b, Formula *f, Variable x)
{
    Formula *slope = NULL;
    if (!b->status)
        b->status = formula_diff(&slope, f, x);
    return hold(b, slope);
}

static inline Formula *times(Builder *b, Formula *left, Formula *right)
{
    return combine(b, FORMULA_MUL, left, right);
}

static inline Formula *over(Builder *b, Formula *left, Formula *right)
{
    return combine(b, FORMULA_DIV, left, right);
}

static inline Formula *square(Builder *b, Formula *f)
{
    return combine(b, FORMULA_POW, f, integer(b, 2));
}

static inline Status builder_finish(Formula **out, Builder *b, Formula *result)
{
    if (!b->status)
        *out = result ? formula_retain(result) : NULL;
    for (size_t i = 0; i < b->count; i++)
        formula_release(b->parts[i]);
    memory_free(b->parts);
    return b->status;
}

/* A pattern (formula/pattern.h), with its letters read for fn at these arguments. */
Formula *build_pattern(Builder *b, const char *pattern, Elementary fn, Formula *const *arguments);

#endif
