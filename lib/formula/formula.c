/* Building formulas, and the questions that their form answers. */
#include "formula/formula.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"

static Formula *node_new(FormulaKind kind)
{
    Formula *f = memory_new(1, sizeof *f);
    *f = (Formula){.kind = kind, .references = 1};
    return f;
}

Formula *formula_from_poly(const Poly *p)
{
    Formula *f = node_new(FORMULA_POLY);
    poly_set(&f->poly, p);
    return f;
}

Formula *formula_retain(Formula *f)
{
    f->references++;
    return f;
}

void formula_release(Formula *f)
{
    if (!f || --f->references > 0)
        return;
    poly_clear(&f->poly);
    formula_release(f->left);
    formula_release(f->right);
    memory_free(f);
}

Status formula_branch(Formula **out, FormulaKind kind, Formula *left, Formula *right)
{
    const long depth = 1 + (right && right->depth > left->depth ? right : left)->depth;
    const long size = 1 + left->size + (right ? right->size : 0);
    if (depth > LIMIT_NESTING || size > LIMIT_FORMULA_SIZE)
        return fail_as(FAILURE_LIMIT,
                       "the formula is too large: the limits are %d operations, %d deep",
                       LIMIT_FORMULA_SIZE, LIMIT_NESTING);
    Formula *f = *out = node_new(kind);
    f->left = formula_retain(left);
    f->right = right ? formula_retain(right) : NULL;
    f->depth = depth;
    f->size = size;
    return OK;
}

/* Moves `p` into a leaf, unless the work on it failed. */
static Status leaf_finish(Formula **out, Poly *p, Status status)
{
    if (!status)
        status = budget_check();
    if (!status) {
        *out = node_new(FORMULA_POLY);
        poly_swap(&(*out)->poly, p);
    }
    poly_clear(p);
    return status;
}

static Status divide_leaves(Poly *out, bool *done, const Poly *a, const Poly *b)
{
    TRY(constant_collect(out, b));
    if (poly_is_zero(out))
        return fail("division by zero");
    *done = poly_divide(out, a, out);
    return OK;
}

static Status combine_leaves(Poly *out, bool *done, FormulaKind kind, const Poly *a, const Poly *b)
{
    if (kind == FORMULA_DIV)
        return divide_leaves(out, done, a, b);
    if (kind == FORMULA_POW)
        return poly_raise(out, done, a, b);
    (kind == FORMULA_ADD ? poly_add : kind == FORMULA_SUB ? poly_sub : poly_mul)(out, a, b);
    *done = true;
    return OK;
}

static bool is_zero(const Formula *f)
{
    return f->kind == FORMULA_POLY && poly_is_zero(&f->poly);
}

static bool is_one(const Formula *f)
{
    return f->kind == FORMULA_POLY && poly_is_one(&f->poly);
}

/* The operand that the result equals, as for x + 0 and 0 x; else NULL. */
static Formula *trivial_result(FormulaKind kind, Formula *a, Formula *b)
{
    if (kind == FORMULA_ADD || kind == FORMULA_SUB)
        return is_zero(b) ? a : kind == FORMULA_ADD && is_zero(a) ? b : NULL;
    if (is_one(b) || (kind != FORMULA_POW && is_zero(a)))
        return a;
    return kind == FORMULA_MUL && (is_one(a) || is_zero(b)) ? b : NULL;
}

Status formula_combine(Formula **out, FormulaKind kind, Formula *a, Formula *b)
{
    if (kind == FORMULA_PAIR)
        return formula_branch(out, kind, a, b);
    if (kind == FORMULA_DIV && is_zero(b))
        return fail("division by zero");
    if (a->kind == FORMULA_POLY && b->kind == FORMULA_POLY) {
        Poly result = {0};
        bool done = false;
        Status status = combine_leaves(&result, &done, kind, &a->poly, &b->poly);
        if (status || done)
            return leaf_finish(out, &result, status);
        poly_clear(&result);
    }
    if (kind == FORMULA_SUB && is_zero(a)) {
        Formula *minus_one = node_new(FORMULA_POLY);
        poly_set_si(&minus_one->poly, -1, 1);
        Status status = formula_branch(out, FORMULA_MUL, minus_one, b);
        formula_release(minus_one);
        return status;
    }
    Formula *same = trivial_result(kind, a, b);
    if (!same)
        return formula_branch(out, kind, a, b);
    *out = formula_retain(same);
    return OK;
}

Status formula_apply(Formula **out, Elementary fn, Formula *f)
{
    if (function_is_special(fn)) {
        TRY(formula_reduce_call(out, fn, f));
        if (*out)
            return OK;
    } else if (f->kind == FORMULA_POLY) {
        Poly result = {0};
        bool done = false;
        Status status = poly_apply(&result, &done, fn, &f->poly);
        if (status || done)
            return leaf_finish(out, &result, status);
        poly_clear(&result);
    }
    TRY(formula_branch(out, FORMULA_APPLY, f, NULL));
    (*out)->fn = fn;
    return OK;
}

bool formula_is_number(const Formula *f)
{
    return f->kind == FORMULA_POLY && poly_is_number(&f->poly);
}

mpq_srcptr formula_rational(const Formula *f)
{
    return f->kind == FORMULA_POLY ? poly_rational(&f->poly) : NULL;
}

bool formula_as_long(long *out, const Formula *f)
{
    return f->kind == FORMULA_POLY && poly_as_long(out, &f->poly);
}

bool formula_is_step(const Formula *f)
{
    return f->kind == FORMULA_DIV && f->right->kind == FORMULA_APPLY && f->right->fn == FN_ABS &&
           f->right->left == f->left;
}

bool formula_equal(const Formula *a, const Formula *b)
{
    if (!a || !b || a == b)
        return a == b;
    return a->kind == b->kind && a->fn == b->fn && poly_equal(&a->poly, &b->poly) &&
           formula_equal(a->left, b->left) && formula_equal(a->right, b->right);
}

bool formula_depends_on(const Formula *f, Variable x)
{
    if (f->kind == FORMULA_POLY)
        return poly_depends_on(&f->poly, x);
    return formula_depends_on(f->left, x) || (f->right && formula_depends_on(f->right, x));
}

bool formula_other_symbol(Variable *out, const Formula *f, Variable x, Variable y)
{
    if (f->kind != FORMULA_POLY)
        return formula_other_symbol(out, f->left, x, y) ||
               (f->right && formula_other_symbol(out, f->right, x, y));
    for (size_t i = 0; i < f->poly.length; i++)
        for (size_t j = 0; j < f->poly.terms[i].count; j++) {
            *out = variable_base(f->poly.terms[i].powers[j].variable);
            if (!variable_is_constant(*out) && *out != x && *out != y)
                return true;
        }
    return false;
}

bool formula_has_parameter(const Formula *f)
{
    if (f->kind != FORMULA_POLY)
        return formula_has_parameter(f->left) || (f->right && formula_has_parameter(f->right));
    for (Variable x = VAR_USER - 1; poly_next_variable(&x, &f->poly);)
        if (!variable_is_coordinate(x))
            return true;
    return false;
}

bool formula_has_symbol_besides(const Formula *f, Variable x)
{
    return formula_other_symbol(&(Variable){0}, f, x, x);
}

static int leaf_parity(const Poly *p, Variable x)
{
    int all = 1;
    if (poly_divides_by(p, x))
        return 0;
    for (size_t i = 0; i < p->length; i++) {
        long exponent = term_exponent(&p->terms[i], x);
        if (variable_is_angle(x))
            exponent += term_exponent(&p->terms[i], variable_sine(x));
        const int one = exponent % 2 ? -1 : 1;
        if (i > 0 && one != all)
            return 0;
        all = one;
    }
    return all;
}

/* 1 for even, -1 for odd, 0 where the form does not tell. */
static int parity(const Formula *f, Variable x)
{
    static const int of_function[FN_COUNT] = {
        [FN_SIN] = -1,  [FN_COS] = 1,     [FN_TAN] = -1,    [FN_ASIN] = -1,    [FN_ATAN] = -1,
        [FN_SINH] = -1, [FN_COSH] = 1,    [FN_TANH] = -1,   [FN_ASINH] = -1,   [FN_ATANH] = -1,
        [FN_ABS] = 1,   [FN_ELLIPF] = -1, [FN_ELLIPE] = -1, [FN_ELLIPPI] = -1, [FN_SN] = -1,
        [FN_CN] = 1,    [FN_DN] = 1,      [FN_EPSILON] = -1};
    if (f->kind == FORMULA_POLY)
        return leaf_parity(&f->poly, x);
    const int left = parity(f->left, x);
    if (f->kind == FORMULA_APPLY)
        return left < 0 ? of_function[f->fn] : left;
    const int right = parity(f->right, x);
    if (f->kind == FORMULA_MUL || f->kind == FORMULA_DIV)
        return left * right;
    if (f->kind == FORMULA_PAIR) /* only the last argument but one may be odd */
        return f->right->kind == FORMULA_PAIR ? (left > 0) * right : left * (right > 0);
    long exponent = 0;
    if (f->kind == FORMULA_POW && left < 0)
        return !formula_as_long(&exponent, f->right) ? 0 : exponent % 2 ? -1 : 1;
    return left == right ? left : 0;
}

bool formula_looks_even(const Formula *f, Variable x)
{
    return parity(f, x) == 1;
}

/* top/bottom becomes itself combined with other_top/other_bottom. */
static void combine_quotients(Poly *top, Poly *bottom, FormulaKind kind, Poly *other_top,
                              Poly *other_bottom)
{
    if (kind == FORMULA_DIV)
        poly_swap(other_top, other_bottom);
    if (kind == FORMULA_SUB)
        poly_neg(other_top, other_top);
    if (kind == FORMULA_MUL || kind == FORMULA_DIV)
        poly_mul(top, top, other_top);
    else
        poly_dot(top, (const Poly *[]){top, bottom}, (const Poly *[]){other_bottom, other_top}, 2);
    poly_mul(bottom, bottom, other_bottom);
}

Status formula_as_quotient(Poly *numerator, Poly *denominator, bool *done, const Formula *f)
{
    long exponent = 0;
    *done = f->kind != FORMULA_APPLY &&
            (f->kind != FORMULA_POW || formula_as_long(&exponent, f->right));
    if (!*done || f->kind == FORMULA_POLY) {
        poly_set(numerator, &f->poly);
        poly_set_si(denominator, 1, 1);
        return OK;
    }
    TRY(formula_as_quotient(numerator, denominator, done, f->left));
    if (*done && f->kind == FORMULA_POW) {
        if (exponent < 0)
            poly_swap(numerator, denominator);
        TRY(poly_pow(numerator, numerator, exponent < 0 ? -exponent : exponent));
        TRY(poly_pow(denominator, denominator, exponent < 0 ? -exponent : exponent));
    } else if (*done) {
        Poly top = {0}, bottom = {0};
        Status status = formula_as_quotient(&top, &bottom, done, f->right);
        combine_quotients(numerator, denominator, f->kind, &top, &bottom);
        poly_clear(&top);
        poly_clear(&bottom);
        TRY(status);
    }
    TRY(budget_check());
    return *done && poly_is_zero(denominator) ? fail("division by zero") : OK;
}
