#include "modes/field.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "algebra/radical.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "formula/rooted.h"

#include <math.h>

long field_precision(const Poly *x)
{
    const double good = poly_largest(x, false) - poly_largest(x, true);
    return constant_precision() + (!isfinite(good) ? constant_precision() : (long)fmax(good, 0));
}

void field_settle(Poly *x)
{
    if (poly_has_divisor(x))
        poly_cancel(x, x);
    Decimal plain;
    if (!poly_as_decimal(&plain, x) && poly_has_error(x))
        status_free(poly_to_decimals(x, x, field_precision(x)));
}

bool field_is_zero(const Poly *x)
{
    bool zero = true;
    status_free(poly_may_be_zero(&zero, x));
    return zero;
}

int field_sign(const Poly *x)
{
    Poly plain = {0};
    status_free(poly_to_decimals(&plain, x, 2 * constant_precision()));
    int sign = 0;
    bool mixed = field_is_zero(x);
    for (size_t i = 0; i < plain.length; i++) {
        const int next = term_is_error(plain.terms + i) ? 0 : mpq_sgn(plain.terms[i].coefficient);
        mixed = mixed || next * sign < 0;
        sign = next ? next : sign;
    }
    poly_clear(&plain);
    return mixed ? 0 : sign;
}

Status field_invert(Poly *out, const Poly *x)
{
    const bool done = poly_make_invertible(out, x) && poly_invert(out, out);
    field_settle(out);
    TRY(budget_check());
    return done ? OK
                : fail("the frequencies mix symbols with decimals, which a number such as pi makes "
                       "of every coefficient: give the symbols values, or write such numbers as "
                       "symbols too");
}

Status field_divide(Poly *out, const Poly *a, const Poly *b)
{
    Poly inverse = {0};
    Status status = field_invert(&inverse, b);
    poly_mul(out, a, &inverse);
    field_settle(out);
    poly_clear(&inverse);
    return status ? status : budget_check();
}

static long double estimate_variable(Variable x)
{
    if (variable_is_divisor(x))
        return field_estimate(divisor_value(x));
    if (variable_square(x))
        return sqrtl(fabsl(estimate_variable(variable_square(x))));
    return 1 + fmodl(sqrtl((long double)x) * 1000, 1) / 16;
}

long double field_estimate(const Poly *x)
{
    Poly plain = {0};
    status_free(poly_to_decimals(&plain, x, constant_precision()));
    mpfr_t coefficient;
    mpfr_init2(coefficient, 64);
    long double sum = 0;
    for (size_t i = 0; i < plain.length; i++) {
        const Term *term = plain.terms + i;
        if (term_is_error(term))
            continue;
        mpfr_set_q(coefficient, term->coefficient, MPFR_RNDN);
        long double product = mpfr_get_ld(coefficient, MPFR_RNDN);
        for (size_t j = 0; j < term->count; j++)
            product *= powl(estimate_variable(term->powers[j].variable), term->powers[j].exponent);
        sum += product;
    }
    mpfr_clear(coefficient);
    poly_clear(&plain);
    return sum;
}

/* Halves the exponents of a term's symbols, and drops all else. False if one is odd. */
static bool halve_symbols(Poly *out, const Term *term)
{
    bool even = true;
    Poly built = {0};
    Term *half = poly_push(&built, term->count);
    mpq_set_ui(half->coefficient, 1, 1);
    for (size_t i = 0; i < term->count; i++) {
        const Power power = term->powers[i];
        if (variable_is_constant(power.variable))
            continue;
        even = even && power.exponent % 2 == 0;
        if (power.exponent / 2)
            half->powers[half->count++] = (Power){power.variable, power.exponent / 2};
    }
    poly_finish(out, &built);
    return even;
}

/* Of a polynomial whose last term is 1, term by term from there. */
static bool root_of_sum(Poly *out, const Poly *p)
{
    Poly rest = {0}, step = {0};
    poly_set_si(out, 1, 1);
    for (size_t i = 0; i <= 2 * p->length && !budget_stopped(); i++) {
        poly_mul(&rest, out, out);
        poly_sub(&rest, p, &rest);
        if (poly_is_zero(&rest))
            break;
        poly_scale_si(&step, &(Poly){.terms = rest.terms + rest.length - 1, .length = 1}, 1, 2);
        poly_add(out, out, &step);
    }
    const bool done = poly_is_zero(&rest);
    poly_clear(&rest);
    poly_clear(&step);
    return done;
}

static bool root_of_number(Poly *out, const Poly *x, bool radicals, long precision)
{
    if (field_sign(x) <= 0)
        return false;
    mpq_t half;
    mpq_init(half);
    mpq_set_ui(half, 1, 2);
    mpq_srcptr fraction = poly_rational(x);
    bool done = fraction && mpz_perfect_square_p(mpq_numref(fraction)) &&
                mpz_perfect_square_p(mpq_denref(fraction));
    if (done) {
        mpz_sqrt(mpq_numref(half), mpq_numref(fraction));
        mpz_sqrt(mpq_denref(half), mpq_denref(fraction));
        poly_set_rational(out, half);
    }
    done = done || (radicals && radical_pow(out, x, half));
    mpq_clear(half);
    if (done)
        return true;
    Real value;
    real_init(&value, precision);
    done = status_succeeded(poly_evaluate(&value, x, 0, NULL)) &&
           status_succeeded(real_apply(&value, FN_SQRT, &value));
    poly_set_real(out, &value);
    real_clear(&value);
    return done;
}

/* The terms that are alike with the last. */
static Poly last_group(const Poly *p)
{
    size_t first = p->length - 1;
    while (first && terms_are_alike(p->terms + first - 1, p->terms + first))
        first--;
    return (Poly){.terms = p->terms + first, .length = p->length - first};
}

/* x = above/below, so its root is that of (above below), over below. */
bool field_root(Poly *out, Variable *missing, const Poly *x, bool radicals, long precision)
{
    enum { SQUARE, BELOW, SUM, MONOMIAL, NUMBER, COUNT };
    Poly *w = poly_array_new(COUNT);
    poly_split_quotient(w + SQUARE, w + BELOW, x);
    poly_expand_divisors(w + SUM, w + BELOW);
    poly_mul(w + SQUARE, w + SQUARE, w + SUM);
    bool done = !poly_is_zero(w + SQUARE);
    if (done) {
        const Poly last = last_group(w + SQUARE);
        poly_set_si(w + SUM, 1, 1);
        done = last.length == w[SQUARE].length ||
               (!poly_has_error(w + SQUARE) &&
                status_succeeded(field_divide(w + NUMBER, w + SQUARE, &last)) &&
                root_of_sum(w + SUM, w + NUMBER));
        done = done && halve_symbols(w + MONOMIAL, last.terms);
        poly_mul(w + NUMBER, w + MONOMIAL, w + MONOMIAL);
        done = done && status_succeeded(field_divide(w + NUMBER, &last, w + NUMBER)) &&
               root_of_number(out, w + NUMBER, radicals, precision);
    }
    if (done) {
        poly_mul(out, out, w + SUM);
        poly_mul(out, out, w + MONOMIAL);
        done = status_succeeded(field_divide(out, out, w + BELOW));
    }
    *missing = done ? 0 : poly_missing_root(x);
    poly_array_free(w, COUNT);
    return done;
}

void field_dot(Poly *out, const Poly *a, size_t a_step, const Poly *b, size_t b_step, size_t count)
{
    const Poly **left = memory_new(2 * count, sizeof *left), **right = left + count;
    size_t used = 0;
    for (size_t i = 0; i < count; i++, a += a_step, b += b_step)
        if (!poly_is_zero(a) && !poly_is_zero(b)) {
            left[used] = a;
            right[used++] = b;
        }
    poly_dot(out, left, right, used);
    field_settle(out);
    memory_free(left);
}

void matrix_multiply(Poly *out, const Poly *a, const Poly *b, size_t size)
{
    for (size_t i = 0; i < size * size && !budget_stopped(); i++)
        field_dot(out + i, a + i / size * size, 1, b + i % size, size, size);
}

void matrix_trace_of_product(Poly *out, const Poly *a, const Poly *b, size_t size)
{
    Poly entry = {0};
    poly_clear(out);
    for (size_t i = 0; i < size; i++) {
        field_dot(&entry, a + i * size, 1, b + i, size, size);
        poly_add(out, out, &entry);
    }
    field_settle(out);
    poly_clear(&entry);
}
