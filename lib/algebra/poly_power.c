/* Inverses, exact quotients, powers and substitution. */
#include "algebra/poly_terms.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/limits.h"
#include "number/number.h"

#include <math.h>
#include <stdlib.h>

static void invert_term(Poly *out, const Term *term)
{
    Poly built = {0};
    Term *inverse = poly_push_shifted(&built, term, 0, 0);
    mpq_inv(inverse->coefficient, inverse->coefficient);
    for (size_t i = 0; i < inverse->count; i++)
        inverse->powers[i].exponent = -inverse->powers[i].exponent;
    poly_finish(out, &built);
}

/* Multiplies both by the conjugate of the divisor, which then has no x: a sine or a square root. */
static void remove_by_conjugate(Poly *dividend, Poly *divisor, Variable x)
{
    if (poly_degree(divisor, x) == 0)
        return;
    Poly conjugate = {0};
    poly_set(&conjugate, divisor);
    for (size_t i = 0; i < conjugate.length; i++)
        if (term_exponent(&conjugate.terms[i], x))
            mpq_neg(conjugate.terms[i].coefficient, conjugate.terms[i].coefficient);
    poly_mul(dividend, dividend, &conjugate);
    poly_mul(divisor, divisor, &conjugate);
    poly_clear(&conjugate);
}

/* Each product with a conjugate removes one root. */
static bool invert_surd(Poly *out, const Poly *p)
{
    enum { MOST_ROOTS = 10 };
    int roots = 0;
    for (Variable x = 0; poly_next_variable(&x, p);)
        roots++;
    if (roots > MOST_ROOTS)
        return false;
    Poly above = {0}, below = {0};
    poly_set_si(&above, 1, 1);
    poly_set(&below, p);
    for (Variable x = 0; poly_next_variable(&x, &below);)
        remove_by_conjugate(&above, &below, x);
    if (below.length) {
        invert_term(&below, below.terms);
        poly_mul(out, &above, &below);
    }
    poly_clear(&above);
    poly_clear(&below);
    return true;
}

/* A number times a monomial in the symbols. */
static bool invert_multiple(Poly *out, const Poly *p)
{
    Poly monomial = {0}, number = {0};
    const Term symbols = term_symbolic_part(p->terms);
    mpq_set_ui(poly_push_monomial(&monomial, &symbols, 0, 0)->coefficient, 1, 1);
    bool done = poly_invert(&monomial, &monomial);
    if (done)
        poly_mul(&number, p, &monomial);
    Decimal x;
    done = done &&
           (poly_as_decimal(&x, &number) ? x.radius && poly_invert_decimal(&number, x)
                                         : poly_is_surd(&number) && invert_surd(&number, &number));
    if (done)
        poly_mul(out, &number, &monomial);
    poly_clear(&monomial);
    poly_clear(&number);
    return done;
}

bool poly_invert(Poly *out, const Poly *p)
{
    if (p->length != 1)
        return p->length && terms_are_alike(p->terms, &p->terms[p->length - 1]) &&
               invert_multiple(out, p);
    for (size_t i = 0; i < p->terms->count; i++) {
        const Variable x = p->terms->powers[i].variable;
        if (variable_base(x) != x || x == VAR_ERROR)
            return false;
    }
    invert_term(out, p->terms);
    return true;
}

/* Whether the degrees of a and b leave room for this term in a/b. */
static bool fits_quotient(const Term *term, const Poly *a, const Poly *b)
{
    for (size_t i = 0; i < term->count; i++) {
        const Variable x = term->powers[i].variable;
        const long exponent = term->powers[i].exponent;
        if (exponent < poly_low_degree(a, x) - poly_low_degree(b, x) ||
            exponent > poly_degree(a, x) - poly_degree(b, x) ||
            (exponent < 0 && variable_is_cosine(x)))
            return false;
    }
    return true;
}

/* Long division by a polynomial without sines. */
static bool divide_plain(Poly *out, const Poly *a, const Poly *b)
{
    enum { MOST_TERMS = 10000 };
    Poly rest = {0}, quotient = {0}, inverse = {0}, step = {0};
    poly_set(&rest, a);
    invert_term(&inverse, &b->terms[b->length - 1]);
    while (rest.length && quotient.length < MOST_TERMS) {
        const Poly leading = {.terms = &rest.terms[rest.length - 1], .length = 1};
        poly_mul(&step, &leading, &inverse);
        if (budget_stopped() || !fits_quotient(step.terms, a, b))
            break;
        poly_push_shifted(&quotient, step.terms, 0, 0);
        poly_mul(&step, &step, b);
        poly_sub(&rest, &rest, &step);
    }
    const bool exact = poly_is_zero(&rest);
    if (exact)
        poly_finish(out, &quotient);
    poly_clear(&rest);
    poly_clear(&quotient);
    poly_clear(&inverse);
    poly_clear(&step);
    return exact;
}

bool poly_divide(Poly *out, const Poly *a, const Poly *b)
{
    Poly dividend = {0}, divisor = {0};
    bool exact = poly_invert(&divisor, b);
    if (exact) {
        poly_mul(out, a, &divisor);
    } else if (!poly_has_error(a) && !poly_has_error(b)) {
        poly_set(&dividend, a);
        poly_set(&divisor, b);
        for (Variable x = VAR_PHI; poly_next_variable(&x, &divisor);)
            if (variable_is_sine(x))
                remove_by_conjugate(&dividend, &divisor, x);
        exact = divisor.length && divide_plain(out, &dividend, &divisor);
    }
    poly_clear(&dividend);
    poly_clear(&divisor);
    return exact;
}

/* A power of t terms has at most C(e + t - 1, e) terms, and at most as many as its degrees allow.
 * Each has about e (log2 t + the bits of a coefficient) bits. */
static Status check_power_size(const Poly *p, double exponent)
{
    const double length = (double)p->length;
    double bits = 0, box = 1, sines = 0;
    for (size_t i = 0; i < p->length; i++) {
        bits = fmax(bits, number_bits(p->terms[i].coefficient));
        for (size_t j = 0; j < p->terms[i].count; j++) {
            const Power power = p->terms[i].powers[j];
            if (exponent * abs(power.exponent) > LIMIT_DEGREE)
                return fail_as(FAILURE_LIMIT, "the power is too large: the limit of a degree is %d",
                               LIMIT_DEGREE);
            sines = variable_is_sine(power.variable) ? 1 : sines;
        }
    }
    for (Variable x = -1; isfinite(box) && poly_next_variable(&x, p);) {
        const double span = (double)(poly_degree(p, x) - poly_low_degree(p, x));
        box *= variable_is_sine(x) ? 2 : exponent * span + 1;
    }
    double terms = 1;
    for (size_t k = 1; k < p->length && terms < box; k++)
        terms *= (exponent + (double)k) / (double)k;
    terms = fmax(fmin(terms, box), sines * exponent / 2);
    bits = exponent * (bits + log2(length + sines));
    TRY(number_check_bits(bits));
    return budget_reserve(terms * (bits / 8 + 150), "the power");
}

/* (a + b)^n, each term from the one before. False unless these are two exact terms. */
static bool raise_binomial(Poly *out, const Poly *p, long n)
{
    enum { WORTH_FROM = 64 };
    Poly ratio = {0}, term = {0}, sum = {0};
    if (n < WORTH_FROM || p->length != 2 || poly_has_error(p))
        return false;
    const Poly a = {.terms = p->terms, .length = 1}, b = {.terms = p->terms + 1, .length = 1};
    const bool done = poly_invert(&ratio, &a) && status_succeeded(poly_pow(&term, &a, n));
    poly_mul(&ratio, &ratio, &b);
    for (long k = 0; done && k <= n && !budget_stopped(); k++) {
        poly_append_multiple(&sum, &term, NULL, 0, 0);
        poly_scale_si(&term, &term, n - k, k + 1);
        poly_mul(&term, &term, &ratio);
    }
    if (done)
        poly_finish(out, &sum);
    poly_clear(&ratio);
    poly_clear(&term);
    return done;
}

Status poly_pow(Poly *out, const Poly *p, long exponent)
{
    Decimal number;
    if ((exponent > 1 || exponent < -1) &&
        !(poly_as_decimal(&number, p) && number.radius && labs(exponent) <= LIMIT_ORDER * 4L))
        TRY(p->length ? check_power_size(p, fabs((double)exponent)) : OK);
    if (raise_binomial(out, p, exponent))
        return budget_check();
    Poly base = {0};
    if (exponent >= 0)
        poly_set(&base, p);
    else if (!poly_invert(&base, p))
        return poly_is_zero(p) ? fail("division by zero")
                               : fail("cannot divide by a sum of symbols, a sine or a cosine here");
    poly_set_si(out, 1, 1);
    for (unsigned long left = (unsigned long)labs(exponent); left; left /= 2) {
        if (left % 2)
            poly_mul(out, out, &base);
        if (left > 1)
            poly_mul(&base, &base, &base);
    }
    poly_clear(&base);
    return budget_check();
}

static Status substitute_variable(Poly *out, const Poly *p, Variable x, const Poly *value)
{
    Poly rest = {0}, sum = {0}, coefficient = {0}, power = {0};
    poly_set(&rest, p);
    Status status = OK;
    long above = poly_degree(p, x);
    /* Horner's rule, stepping over the powers that are absent. */
    while (!status && rest.length) {
        long exponent = 0;
        poly_take_leading(&coefficient, &exponent, &rest, x);
        status = poly_pow(&power, value, above - exponent);
        poly_mul(&sum, &sum, &power);
        poly_add(&sum, &sum, &coefficient);
        above = exponent;
    }
    if (!status)
        status = poly_pow(&power, value, above);
    if (!status)
        poly_mul(out, &sum, &power);
    poly_clear(&rest);
    poly_clear(&sum);
    poly_clear(&coefficient);
    poly_clear(&power);
    return status ? status : budget_check();
}

/* In the numerator, and in each divisor by itself. */
static Status substitute_in_quotient(Poly *out, const Poly *p, Variable x, const Poly *value)
{
    Poly numerator = {0}, powers = {0}, factor = {0};
    poly_split_quotient(&numerator, &powers, p);
    Status status = substitute_variable(&numerator, &numerator, x, value);
    for (Variable y = 0; !status && poly_next_variable(&y, &powers);) {
        status = substitute_variable(&factor, divisor_value(y), x, value);
        if (!status && !poly_is_zero(&factor))
            status = constant_collect(&factor, &factor);
        poly_make_invertible(&factor, &factor);
        if (!status)
            status = poly_pow(&factor, &factor, -poly_degree(&powers, y));
        poly_mul(&numerator, &numerator, &factor);
    }
    if (!status)
        poly_swap(out, &numerator);
    poly_clear(&numerator);
    poly_clear(&powers);
    poly_clear(&factor);
    return status;
}

Status poly_substitute(Poly *out, const Poly *p, Variable x, const Poly *value)
{
    Poly invertible = {0};
    if (poly_low_degree(p, x) < 0 && poly_make_invertible(&invertible, value))
        value = &invertible;
    Status status =
        (poly_divides_by(p, x) ? substitute_in_quotient : substitute_variable)(out, p, x, value);
    poly_clear(&invertible);
    return status;
}
