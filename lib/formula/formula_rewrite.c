/* Substitution in formulas, and their derivatives. */
#include "formula/formula_builder.h"

#include "algebra/divisor.h"
#include "formula/pattern.h"
#include "formula/quotient.h"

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
    if (f->kind == FORMULA_POLY && poly_divides_by(&f->poly, x)) {
        Formula *quotient = NULL;
        if (!b->status)
            b->status = quotient_to_formula(&quotient, &f->poly);
        return b->status ? NULL : substitute(b, hold(b, quotient), x, value);
    }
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
    case FN_ATANH:
        return over(b, one,
                    combine(b, f->fn == FN_ATAN ? FORMULA_ADD : FORMULA_SUB, one, square(b, u)));
    case FN_ASINH:
    case FN_ACOSH:
        return over(
            b, one,
            apply(b, FN_SQRT,
                  combine(b, f->fn == FN_ASINH ? FORMULA_ADD : FORMULA_SUB, square(b, u), one)));
    case FN_SINH:
    case FN_COSH:
        return apply(b, f->fn == FN_SINH ? FN_COSH : FN_SINH, u);
    default:
        return over(b, u, f);
    }
}

/* The derivative of a special function by the argument at that position. */
static Formula *special_slope(Builder *b, Formula *f, Formula *const *arguments, int position)
{
    Formula *u = arguments[position];
    if (f->fn == FN_GAMMA)
        return times(b, f, call(b, FN_POLYGAMMA, (Formula *[]){integer(b, 0), u}));
    if (f->fn == FN_POLYGAMMA)
        return call(b, f->fn,
                    (Formula *[]){combine(b, FORMULA_ADD, arguments[0], integer(b, 1)), u});
    const char *pattern = pattern_of_slope(f->fn, position);
    if (!pattern && !b->status)
        b->status =
            fail("the derivative of %s has no closed form: expand it with series(...) first",
                 elementary_name(f->fn));
    return pattern ? build_pattern(b, pattern, f->fn, arguments) : NULL;
}

static Formula *differentiate(Builder *b, Formula *f, Variable x);

static Formula *differentiate_special(Builder *b, Formula *f, Variable x)
{
    Formula *arguments[MOST_ARGUMENTS], *sum = integer(b, 0);
    formula_arguments(arguments, f->fn, f->left);
    for (int i = 0; i < function_arity(f->fn); i++)
        if (formula_depends_on(arguments[i], x))
            sum = combine(
                b, FORMULA_ADD, sum,
                times(b, differentiate(b, arguments[i], x), special_slope(b, f, arguments, i)));
    return sum;
}

static Formula *differentiate(Builder *b, Formula *f, Variable x)
{
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn))
        return differentiate_special(b, f, x);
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

Status formula_replace(Formula **f, Variable x, const Poly *value)
{
    Formula *leaf = formula_from_poly(value), *result = NULL;
    Status status = formula_substitute(&result, *f, x, leaf);
    if (!status) {
        formula_release(*f);
        *f = result;
    }
    formula_release(leaf);
    return status;
}
