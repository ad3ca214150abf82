#include "formula/quotient.h"

#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "number/ball.h"
#include "number/number.h"

#include <math.h>

/* *f becomes itself combined with `right`, or `right` if it was NULL. It releases `right`. */
static Status attach(Formula **f, FormulaKind kind, Formula *right)
{
    Formula *left = *f;
    Status status = left ? formula_branch(f, kind, left, right) : OK;
    if (!left)
        *f = formula_retain(right);
    else if (!status)
        formula_release(left);
    formula_release(right);
    return status;
}

Status quotient_to_formula(Formula **out, const Poly *p)
{
    Poly numerator = {0}, powers = {0}, exponent = {0};
    poly_split_quotient(&numerator, &powers, p);
    Formula *above = formula_from_poly(&numerator), *below = NULL;
    Status status = budget_check();
    for (Variable x = 0; !status && poly_next_variable(&x, &powers);) {
        Formula *factor = formula_from_poly(divisor_value(x));
        poly_set_si(&exponent, poly_degree(&powers, x), 1);
        if (!poly_is_one(&exponent))
            status = attach(&factor, FORMULA_POW, formula_from_poly(&exponent));
        if (status)
            formula_release(factor);
        else
            status = attach(&below, FORMULA_MUL, factor);
    }
    if (!status && below)
        status = attach(&above, FORMULA_DIV, formula_retain(below));
    if (!status)
        *out = formula_retain(above);
    formula_release(above);
    formula_release(below);
    poly_clear(&numerator);
    poly_clear(&powers);
    poly_clear(&exponent);
    return status;
}

bool quotient_divide(Poly *p, const Poly *divisor)
{
    Poly inverse = {0};
    const bool done = poly_make_invertible(&inverse, divisor) && poly_invert(&inverse, &inverse);
    poly_mul(p, p, &inverse);
    poly_clear(&inverse);
    return done;
}

Status quotient_from_formula(Poly *out, bool *done, const Formula *f)
{
    Poly below = {0};
    Status status = formula_as_quotient(out, &below, done, f);
    *done = *done && !status && quotient_divide(out, &below);
    poly_clear(&below);
    return status ? status : budget_check();
}

/* Bounds on the numerator and denominator that a formula has before anything cancels. */
typedef struct {
    double degree, symbols; /* the degree is infinite where it is not to be reduced */
} Extent;

static Extent extent_of(const Formula *f)
{
    Extent extent = {0};
    if (f->kind == FORMULA_POLY) {
        for (Variable x = -1; poly_next_variable(&x, &f->poly); extent.symbols++) {
            const bool plain =
                !variable_is_constant(x) && !variable_is_divisor(x) && variable_base(x) == x;
            const double span = fmax((double)poly_degree(&f->poly, x), 0) -
                                fmin((double)poly_low_degree(&f->poly, x), 0);
            extent.degree = plain ? fmax(extent.degree, span) : INFINITY;
        }
        return extent;
    }
    mpq_srcptr power = f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    if (f->kind > FORMULA_DIV && (!power || !number_is_integer(power)))
        return (Extent){INFINITY, 0};
    extent = extent_of(f->left);
    if (power || isinf(extent.degree))
        return (Extent){extent.degree * (power ? fmax(fabs(mpq_get_d(power)), 1) : 1),
                        extent.symbols};
    const Extent right = extent_of(f->right);
    return (Extent){extent.degree + right.degree, fmax(extent.symbols, right.symbols)};
}

/* Of its leaves, with a word for each monomial. */
static double bits_of(const Formula *f)
{
    double bits = f->left ? bits_of(f->left) + (f->right ? bits_of(f->right) : 0) : 0;
    for (size_t i = 0; i < f->poly.length; i++)
        bits += 64 + (double)rational_bits(f->poly.terms[i].coefficient);
    return bits;
}

/* A long sum or product of quotients would take an ever larger gcd for each item, so what combines
 * quotients has a lower bound than one polynomial over another. */
static bool is_modest(const Formula *f)
{
    enum { MOST_DEPTH = 8, MOST_DEGREE = 2000, MOST_TERMS = 1000000 };
    enum { MOST_COMBINED_DEGREE = 200, MOST_COMBINED_BITS = 1 << 16 };
    if (f->kind == FORMULA_POLY || f->depth > MOST_DEPTH)
        return false;
    const bool single = f->left->kind == FORMULA_POLY && f->right && f->right->kind == FORMULA_POLY;
    if (!single && bits_of(f) > MOST_COMBINED_BITS)
        return false;
    const Extent extent = extent_of(f);
    return extent.degree <= (single ? MOST_DEGREE : MOST_COMBINED_DEGREE) &&
           lgamma(extent.degree + extent.symbols + 1) - lgamma(extent.degree + 1) -
                   lgamma(extent.symbols + 1) <=
               log(MOST_TERMS);
}

/* Multiplies both by the monomial that leaves no negative exponent, and no symbol in common. */
static void balance_monomials(Poly *above, Poly *below)
{
    for (int side = 0; side < 2; side++)
        for (Variable x = -1; poly_next_variable(&x, side ? below : above);) {
            const long low = smaller(poly_low_degree(above, x), poly_low_degree(below, x));
            poly_shift(above, above, x, -low);
            poly_shift(below, below, x, -low);
        }
}

static bool holds_divisor(const Formula *f)
{
    return f && (poly_has_divisor(&f->poly) || holds_divisor(f->left) || holds_divisor(f->right));
}

static Formula *reduced_by_divisors(Formula *f)
{
    Poly p = {0};
    Formula *result = NULL;
    bool done = false;
    Status status = quotient_from_formula(&p, &done, f);
    status_free(!status && done ? quotient_to_formula(&result, &p) : status);
    poly_clear(&p);
    return result ? result : formula_retain(f);
}

Formula *quotient_reduced(Formula *f)
{
    if (f->kind != FORMULA_POLY && holds_divisor(f))
        return reduced_by_divisors(f);
    if (!is_modest(f))
        return formula_retain(f);
    Poly above = {0}, below = {0}, common = {0};
    bool done = false;
    Status status = formula_as_quotient(&above, &below, &done, f);
    Formula *result = NULL;
    if (!status && done) {
        poly_gcd(&common, &above, &below);
        done = poly_divide(&above, &above, &common) && poly_divide(&below, &below, &common);
    }
    if (!status && done) {
        balance_monomials(&above, &below);
        Formula *left = formula_from_poly(&above), *right = formula_from_poly(&below);
        status = formula_combine(&result, FORMULA_DIV, left, right);
        formula_release(left);
        formula_release(right);
    }
    status_free(status); /* the formula stays as it is, and the budget keeps its flag */
    poly_clear(&above);
    poly_clear(&below);
    poly_clear(&common);
    return result ? result : formula_retain(f);
}
