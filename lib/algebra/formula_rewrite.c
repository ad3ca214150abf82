/* Substitution in formulas, and their derivatives. */
#include "algebra/formula.h"

#include "base/memory.h"

/* Lets a formula be written as one nested call. It holds every part, and the first failure; after
 * that failure, each step gives NULL. */
typedef struct {
    Formula **parts;
    size_t count, capacity;
    Status status;
} Builder;

static Formula *hold(Builder *b, Formula *f)
{
    b->parts = memory_grow(b->parts, &b->capacity, b->count + 1, sizeof *b->parts);
    return b->parts[b->count++] = f;
}

static Formula *leaf(Builder *b, const Poly *p)
{
    return hold(b, formula_from_poly(p));
}

static Formula *integer(Builder *b, long n)
{
    Poly p = {0};
    poly_set_si(&p, n, 1);
    Formula *f = leaf(b, &p);
    poly_clear(&p);
    return f;
}

static Formula *combine(Builder *b, FormulaKind kind, Formula *left, Formula *right)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_combine(&f, kind, left, right);
    return hold(b, f);
}

static Formula *apply(Builder *b, Elementary fn, Formula *argument)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_apply(&f, fn, argument);
    return hold(b, f);
}

static Formula *times(Builder *b, Formula *left, Formula *right)
{
    return combine(b, FORMULA_MUL, left, right);
}

static Formula *over(Builder *b, Formula *left, Formula *right)
{
    return combine(b, FORMULA_DIV, left, right);
}

static Formula *square(Builder *b, Formula *f)
{
    return combine(b, FORMULA_POW, f, integer(b, 2));
}

static Status builder_finish(Formula **out, Builder *b, Formula *result)
{
    if (!b->status)
        *out = formula_retain(result);
    for (size_t i = 0; i < b->count; i++)
        formula_release(b->parts[i]);
    memory_free(b->parts);
    return b->status;
}

/* `p` with `value` for the variables from y down to x: a sine, a cosine, then x itself. */
static Formula *substitute_in_leaf(Builder *b, const Poly *p, Variable y, Variable x,
                                   Formula *value)
{
    if (y < x)
        return leaf(b, p);
    if (poly_degree(p, y) == 0 && poly_low_degree(p, y) == 0)
        return substitute_in_leaf(b, p, y - 1, x, value);
    Formula *base = y == x ? value : apply(b, variable_is_sine(y) ? FN_SIN : FN_COS, value);
    Poly rest = {0}, coefficient = {0};
    if (!b->status && y == x && base->kind == FORMULA_POLY && poly_low_degree(p, y) >= 0) {
        b->status = poly_substitute(&rest, p, y, &base->poly);
        Formula *result = leaf(b, &rest);
        poly_clear(&rest);
        return result;
    }
    Formula *sum = integer(b, 0);
    poly_set(&rest, p);
    while (!b->status && rest.length) {
        long exponent = 0;
        poly_take_leading(&coefficient, &exponent, &rest, y);
        Formula *term = substitute_in_leaf(b, &coefficient, y - 1, x, value);
        if (exponent)
            term = times(b, term, combine(b, FORMULA_POW, base, integer(b, exponent)));
        sum = combine(b, FORMULA_ADD, sum, term);
    }
    poly_clear(&rest);
    poly_clear(&coefficient);
    return sum;
}

static Formula *substitute(Builder *b, Formula *f, Variable x, Formula *value)
{
    if (f->kind == FORMULA_POLY)
        return substitute_in_leaf(b, &f->poly, variable_is_angle(x) ? variable_sine(x) : x, x,
                                  value);
    Formula *left = substitute(b, f->left, x, value);
    if (f->kind == FORMULA_APPLY)
        return apply(b, f->fn, left);
    return combine(b, f->kind, left, substitute(b, f->right, x, value));
}

Status formula_substitute(Formula **out, Formula *f, Variable x, Formula *value)
{
    Builder b = {0};
    return builder_finish(out, &b, substitute(&b, f, x, value));
}

/* fn'(u), where f = fn(u). */
static Formula *slope(Builder *b, Formula *f)
{
    Formula *u = f->left, *one = integer(b, 1);
    switch (f->fn) {
    case FN_SQRT:
        return over(b, one, times(b, integer(b, 2), f));
    case FN_EXP:
        return f;
    case FN_LOG:
        return over(b, one, u);
    case FN_SIN:
        return apply(b, FN_COS, u);
    case FN_COS:
        return times(b, integer(b, -1), apply(b, FN_SIN, u));
    case FN_TAN:
    case FN_TANH:
        return combine(b, f->fn == FN_TAN ? FORMULA_ADD : FORMULA_SUB, one, square(b, f));
    case FN_ASIN:
    case FN_ACOS:
        return over(b, integer(b, f->fn == FN_ASIN ? 1 : -1),
                    apply(b, FN_SQRT, combine(b, FORMULA_SUB, one, square(b, u))));
    case FN_ATAN:
        return over(b, one, combine(b, FORMULA_ADD, one, square(b, u)));
    case FN_SINH:
    case FN_COSH:
        return apply(b, f->fn == FN_SINH ? FN_COSH : FN_SINH, u);
    default:
        return over(b, u, f);
    }
}

static Formula *differentiate(Builder *b, Formula *f, Variable x)
{
    if (f->kind == FORMULA_POLY) {
        Poly p = {0};
        poly_diff(&p, &f->poly, x);
        Formula *result = leaf(b, &p);
        poly_clear(&p);
        return result;
    }
    Formula *u = f->left, *v = f->right, *du = differentiate(b, u, x);
    if (f->kind == FORMULA_APPLY)
        return times(b, du, slope(b, f));
    Formula *dv = differentiate(b, v, x);
    if (f->kind == FORMULA_MUL)
        return combine(b, FORMULA_ADD, times(b, du, v), times(b, u, dv));
    if (f->kind == FORMULA_DIV)
        return combine(b, FORMULA_SUB, over(b, du, v), over(b, times(b, u, dv), square(b, v)));
    if (f->kind != FORMULA_POW)
        return combine(b, f->kind, du, dv);
    Formula *lower = combine(b, FORMULA_POW, u, combine(b, FORMULA_SUB, v, integer(b, 1)));
    Formula *by_base = times(b, times(b, v, du), lower);
    if (!formula_depends_on(v, x))
        return by_base;
    return combine(b, FORMULA_ADD, by_base, times(b, times(b, dv, apply(b, FN_LOG, u)), f));
}

Status formula_diff(Formula **out, Formula *f, Variable x)
{
    Builder b = {0};
    return builder_finish(out, &b, differentiate(&b, f, x));
}
