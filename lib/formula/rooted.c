#include "formula/rooted.h"

#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "formula/formula_builder.h"
#include "formula/quotient.h"

static bool is_action(Variable x)
{
    return x >= VAR_J_1 && x < VAR_J_1 + LIMIT_MODES;
}

Variable variable_root(Variable x)
{
    if (variable_is_divisor(x))
        return 2L * (x - VAR_DIVISOR) < VAR_EPSILON - VAR_SUM_ROOT
                   ? VAR_SUM_ROOT + 2 * (x - VAR_DIVISOR)
                   : 0;
    if (is_action(x))
        return VAR_ROOT - LIMIT_MODES + x - VAR_J_1;
    return x >= VAR_USER && x - VAR_USER < VAR_SUM_ROOT - VAR_ROOT ? VAR_ROOT + x - VAR_USER : 0;
}

Variable variable_square(Variable root)
{
    if (root <= VAR_GRADE || root >= VAR_EPSILON)
        return 0;
    if (root >= VAR_SUM_ROOT)
        return VAR_DIVISOR + (root - VAR_SUM_ROOT) / 2;
    return root < VAR_ROOT ? root - VAR_ROOT + LIMIT_MODES + VAR_J_1 : root - VAR_ROOT + VAR_USER;
}

static bool is_of_negative(Variable root)
{
    return root >= VAR_SUM_ROOT && root % 2;
}

void root_square(Poly *out, Variable root)
{
    if (root >= VAR_SUM_ROOT)
        poly_scale_si(out, divisor_value(variable_square(root)), is_of_negative(root) ? -1 : 1, 1);
    else
        poly_set_power(out, variable_square(root), 1);
}

Variable poly_missing_root(const Poly *p)
{
    Poly product = {0};
    Variable root = 0;
    const Term *term = poly_make_invertible(&product, p) ? product.terms : NULL;
    for (size_t i = 0; term && !root && i < term->count; i++)
        root = term->powers[i].exponent % 2 ? variable_root(term->powers[i].variable) : 0;
    root += root >= VAR_SUM_ROOT && mpq_sgn(term->coefficient) < 0;
    poly_clear(&product);
    return root;
}

/* A symbol that stands only to the first power, in one term: the shortest such. */
bool root_eliminates(Variable *x, Poly *value, Variable root)
{
    Poly square = {0}, slope = {0}, inverse = {0};
    root_square(&square, root);
    *x = 0;
    for (Variable y = VAR_USER - 1; poly_next_variable(&y, &square) && y < VAR_GRADE;) {
        poly_coefficient(&slope, &square, y, 1);
        if (poly_degree(&square, y) == 1 && slope.length == 1 &&
            (!*x || slope.terms->count <= inverse.terms->count) && poly_invert(&inverse, &slope))
            *x = y;
    }
    poly_coefficient(&square, &square, *x, 0);
    poly_set_power(value, root, 2);
    poly_sub(value, value, &square);
    poly_mul(value, value, &inverse);
    poly_clear(&square);
    poly_clear(&slope);
    poly_clear(&inverse);
    return *x != 0;
}

bool poly_has_root_of_sum(const Poly *p, Variable x)
{
    for (Variable y = VAR_SUM_ROOT - 1; poly_next_variable(&y, p) && y < VAR_ALPHA;) {
        const Variable divisor = variable_is_divisor(y) ? y : variable_square(y);
        const Poly *sum = divisor ? divisor_value(divisor) : NULL;
        if (sum && divisor != y &&
            (!x || poly_depends_on(sum, x) ||
             (variable_root(x) && poly_depends_on(sum, variable_root(x)))))
            return true;
        if (sum && poly_has_root_of_sum(sum, x))
            return true;
    }
    return false;
}

/* Whether f is an odd power of the root of a polynomial. */
static bool is_root(const Formula *f)
{
    mpq_srcptr exponent = f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    const bool root = exponent ? mpz_cmp_ui(mpq_denref(exponent), 2) == 0
                               : f->kind == FORMULA_APPLY && f->fn == FN_SQRT;
    return root && f->left->kind == FORMULA_POLY;
}

/* NULL unless it is one positive term. */
static const Term *only_term(const Poly *p)
{
    return p->length == 1 && mpq_sgn(p->terms->coefficient) > 0 ? p->terms : NULL;
}

/* `found` is a product of the symbols. No action is negative. */
static void find_symbols(Poly *found, const Formula *f)
{
    if (f->kind == FORMULA_POLY)
        return;
    const Term *term = is_root(f) ? only_term(&f->left->poly) : NULL;
    size_t others = 0;
    for (size_t i = 0; term && i < term->count; i++)
        others += term->powers[i].variable >= VAR_USER && !is_action(term->powers[i].variable);
    for (size_t i = 0; term && i < term->count; i++) {
        const Power power = term->powers[i];
        if (!is_action(power.variable) &&
            (others > 1 || power.exponent % 2 == 0 || power.variable >= VAR_GRADE ||
             !variable_root(power.variable)))
            continue;
        poly_shift(found, found, power.variable, 1);
    }
    find_symbols(found, f->left);
    if (f->right)
        find_symbols(found, f->right);
}

/* The root of a term whose only symbols are roots; else NULL. */
static Formula *take_root(Builder *b, const Term *term)
{
    const size_t constants = term_count_constants(term);
    for (size_t i = constants; i < term->count; i++)
        if (!variable_square(term->powers[i].variable) || term->powers[i].exponent % 2)
            return NULL;
    Poly number = {0}, half = {0};
    poly_append(&number, term->coefficient, term->powers, constants);
    Term *monomial = poly_push(&half, term->count);
    mpq_set_ui(monomial->coefficient, 1, 1);
    for (size_t i = constants; i < term->count; i++)
        monomial->powers[monomial->count++] =
            (Power){term->powers[i].variable, term->powers[i].exponent / 2};
    Formula *root = times(b, apply(b, FN_SQRT, leaf(b, &number)), leaf(b, &half));
    poly_clear(&number);
    poly_clear(&half);
    return root;
}

/* The same for a polynomial, which may be such a term times a sum of symbols. */
static Formula *take_root_of(Builder *b, const Poly *p)
{
    Poly product = {0}, square = {0};
    Variable x = VAR_ALPHA - 1;
    const Variable root = p->length > 1 && !poly_next_variable(&x, p) ? poly_missing_root(p) : 0;
    if (root >= VAR_SUM_ROOT && poly_make_invertible(&product, p)) {
        poly_set_power(&square, root, 2);
        poly_scale_si(&square, &square, is_of_negative(root) ? -1 : 1, 1);
        status_free(poly_substitute(&product, &product, variable_square(root), &square));
        p = &product;
    }
    Formula *result = only_term(p) ? take_root(b, p->terms) : NULL;
    poly_clear(&product);
    poly_clear(&square);
    return result;
}

static Formula *put_roots(Builder *b, Formula *f, const Poly *symbols)
{
    if (f->kind == FORMULA_POLY) {
        Poly p = {0}, value = {0};
        poly_set(&p, &f->poly);
        for (Variable x = 0; !b->status && poly_next_variable(&x, symbols);) {
            poly_set_power(&value, variable_root(x), 2);
            b->status = poly_substitute(&p, &p, x, &value);
        }
        Formula *result = leaf(b, &p);
        poly_clear(&p);
        poly_clear(&value);
        return result;
    }
    Formula *left = put_roots(b, f->left, symbols);
    Formula *right = f->right ? put_roots(b, f->right, symbols) : NULL;
    Formula *root = !b->status && is_root(f) ? take_root_of(b, &left->poly) : NULL;
    if (root)
        return right ? combine(b, FORMULA_POW, root, times(b, integer(b, 2), right)) : root;
    return f->kind == FORMULA_APPLY ? apply(b, f->fn, left) : combine(b, f->kind, left, right);
}

Status formula_to_rooted(Formula **out, Formula *f)
{
    Builder b = {0};
    Poly symbols = {0};
    poly_set_si(&symbols, 1, 1);
    find_symbols(&symbols, f);
    Formula *result = f->kind == FORMULA_POLY ? f : put_roots(&b, f, &symbols);
    poly_clear(&symbols);
    return builder_finish(out, &b, result);
}

/* The terms of a sum keep their own denominators. */
static Status add_quotients(Poly *sum, bool *done, const Formula *f, bool negative)
{
    if (f->kind == FORMULA_ADD || f->kind == FORMULA_SUB) {
        TRY(add_quotients(sum, done, f->left, negative));
        return *done ? add_quotients(sum, done, f->right, negative != (f->kind == FORMULA_SUB))
                     : OK;
    }
    Poly term = {0};
    Status status = quotient_from_formula(&term, done, f);
    (negative ? poly_sub : poly_add)(sum, sum, &term);
    poly_clear(&term);
    return status;
}

Status rooted_from_formula(Poly *out, bool *done, Formula *f)
{
    Formula *rooted = NULL;
    TRY(formula_to_rooted(&rooted, f));
    poly_clear(out);
    Status status = rooted ? add_quotients(out, done, rooted, false) : OK;
    formula_release(rooted);
    return status;
}

void poly_reduce_roots_below(Poly *out, const Poly *p, Variable end)
{
    Poly built = {0};
    for (const Term *term = p->terms; p->length && term < p->terms + p->length; term++) {
        Power *powers = memory_new(2 * term->count, sizeof *powers);
        bool negated = false;
        for (size_t i = 0; i < term->count; i++) {
            const Power x = powers[2 * i] = term->powers[i];
            if (x.variable >= end || !variable_square(x.variable))
                continue;
            powers[2 * i].exponent = x.exponent % 2 != 0;
            powers[2 * i + 1] =
                (Power){variable_square(x.variable), (x.exponent - powers[2 * i].exponent) / 2};
            negated ^= is_of_negative(x.variable) && powers[2 * i + 1].exponent % 2;
        }
        poly_append(&built, term->coefficient, powers, 2 * term->count);
        if (negated)
            mpq_neg(built.terms[built.length - 1].coefficient, term->coefficient);
        memory_free(powers);
    }
    poly_finish(out, &built);
}

void poly_reduce_roots(Poly *out, const Poly *p)
{
    poly_reduce_roots_below(out, p, VAR_EPSILON);
}
