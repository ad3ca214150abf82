#include "motion/critical.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "number/ball.h"
#include "number/complex.h"
#include "number/integers.h"
#include "oscillator/taylor.h"

#include <math.h>

enum { MOST_DEGREE = 64, MOST_SWEEPS = 400 };

static void evaluate(Complex *out, const Poly *p, const Complex *z, mpfr_ptr spare)
{
    complex_set_zero(out);
    size_t left = p->length;
    for (long power = poly_degree(p, VAR_Q); power >= 0; power--) {
        complex_mul(out, out, z, spare);
        if (left && term_exponent(p->terms + left - 1, VAR_Q) == power)
            mpfr_add_q(out->re, out->re, p->terms[--left].coefficient, MPFR_RNDN);
    }
}

static void remove_common_factor(Poly *p, const Poly *other)
{
    Poly common = {0};
    poly_gcd(&common, p, other);
    poly_divide(p, p, &common);
    poly_clear(&common);
}

/* The monic polynomial whose simple roots are the zeros of V', other than 0. */
static void critical_polynomial(Poly *out, const Poly *numerator, const Poly *denominator)
{
    Poly other = {0};
    poly_partial(out, numerator, VAR_Q);
    poly_mul(out, out, denominator);
    poly_partial(&other, denominator, VAR_Q);
    poly_mul(&other, &other, numerator);
    poly_sub(out, out, &other);
    poly_shift(out, out, VAR_Q, -poly_low_degree(out, VAR_Q));
    poly_partial(&other, out, VAR_Q);
    if (!poly_is_zero(&other))
        remove_common_factor(out, &other);
    remove_common_factor(out, denominator);
    poly_coefficient(&other, out, VAR_Q, poly_degree(out, VAR_Q));
    if (poly_invert(&other, &other))
        poly_mul(out, out, &other);
    poly_clear(&other);
}

enum { STEP, PRODUCT, GAP, SPARE, WORK_COUNT };

/* One round of the method of Weierstrass, Durand and Kerner. Returns the bits that every root
 * kept. */
static long sweep(Complex *roots, long count, const Poly *p, Complex *w)
{
    long kept = mpfr_get_prec(w->re);
    for (Complex *z = roots; z < roots + count; z++) {
        evaluate(w + STEP, p, z, w[SPARE].re);
        mpfr_set_ui(w[PRODUCT].re, 1, MPFR_RNDN);
        mpfr_set_zero(w[PRODUCT].im, 1);
        for (const Complex *other = roots; other < roots + count; other++) {
            complex_sub(w + GAP, z, other);
            if (other != z)
                complex_mul(w + PRODUCT, w + PRODUCT, w + GAP, w[SPARE].re);
        }
        complex_invert(w + PRODUCT, w + PRODUCT, w[SPARE].re);
        complex_mul(w + STEP, w + STEP, w + PRODUCT, w[SPARE].re);
        complex_sub(z, z, w + STEP);
        mpfr_hypot(w[GAP].re, w[STEP].re, w[STEP].im, MPFR_RNDN);
        mpfr_hypot(w[GAP].im, z->re, z->im, MPFR_RNDN);
        mpfr_div(w[GAP].re, w[GAP].re, w[GAP].im, MPFR_RNDN);
        if (!mpfr_number_p(w[GAP].re))
            kept = 0;
        else if (!mpfr_zero_p(w[GAP].re) && -mpfr_get_exp(w[GAP].re) < kept)
            kept = -mpfr_get_exp(w[GAP].re);
    }
    return kept;
}

static bool find_roots(Complex *roots, long count, const Poly *p, Complex *w, mpfr_prec_t bits)
{
    const long size = rational_size(p->terms[0].coefficient) / count;
    for (long i = 0; i < count; i++) {
        const double angle = (2 * M_PI * (double)i + 0.7) / (double)count;
        mpfr_set_d(roots[i].re, cos(angle), MPFR_RNDN);
        mpfr_set_d(roots[i].im, sin(angle), MPFR_RNDN);
        mpfr_mul_2si(roots[i].re, roots[i].re, size, MPFR_RNDN);
        mpfr_mul_2si(roots[i].im, roots[i].im, size, MPFR_RNDN);
    }
    for (int round = 0; round < MOST_SWEEPS && !budget_stopped(); round++)
        if (sweep(roots, count, p, w) >= bits)
            return true;
    return false;
}

/* For V = numerator/denominator that is 0 at its minimum. The last size is that at infinity, or 0.
 */
static void fill_sizes(Real *sizes, const Poly *critical, const Poly *numerator,
                       const Poly *denominator)
{
    const long count = poly_degree(critical, VAR_Q);
    const mpfr_prec_t bits = real_precision(sizes);
    Complex *w = complexes_new(WORK_COUNT + count, bits + 128 + 4 * count);
    Complex *roots = w + WORK_COUNT;
    const bool found = count && find_roots(roots, count, critical, w, bits + 16);
    for (long i = 0; found && i < count; i++) {
        evaluate(w + STEP, numerator, roots + i, w[SPARE].re);
        evaluate(w + PRODUCT, denominator, roots + i, w[SPARE].re);
        complex_invert(w + PRODUCT, w + PRODUCT, w[SPARE].re);
        complex_mul(w + STEP, w + STEP, w + PRODUCT, w[SPARE].re);
        mpfr_hypot(w[GAP].re, w[STEP].re, w[STEP].im, MPFR_RNDN);
        real_set_approximation(sizes + i, w[GAP].re, bits);
    }
    complexes_free(w, WORK_COUNT + count);
    if (poly_degree(numerator, VAR_Q) != poly_degree(denominator, VAR_Q))
        return;
    mpq_t limit;
    mpq_init(limit);
    mpq_div(limit, numerator->terms[numerator->length - 1].coefficient,
            denominator->terms[denominator->length - 1].coefficient);
    mpq_abs(limit, limit);
    real_set_rational(sizes + count, limit);
    mpq_clear(limit);
}

static bool is_plain(const Poly *p)
{
    for (const Term *term = p->terms; term != p->terms + p->length; term++)
        if (term->count > 1 || (term->count && term->powers[0].variable != VAR_Q))
            return false;
    return poly_low_degree(p, VAR_Q) >= 0 && poly_degree(p, VAR_Q) <= MOST_DEGREE;
}

/* About an irrational minimum the coefficients are irrational, though those of V may not be. So it
 * measures q from a short fraction beside the minimum, and takes a long one for V at the minimum.
 */
static Status move_off_minimum(Formula **out, mpq_ptr bottom, const Potential *v, mpfr_prec_t bits)
{
    enum { SHORT_BITS = 16 };
    Real *w = balls_new(3, 2 * bits + 128), *place = w + 1, *value = w + 2;
    Poly shift = {0};
    Status status = poly_evaluate(place, potential_minimum(v), VAR_Q, NULL);
    mpfr_prec_round(place->mid, SHORT_BITS, MPFR_RNDN);
    mpfr_get_q(bottom, place->mid);
    poly_set_rational(&shift, bottom);
    poly_sub(&shift, &shift, potential_minimum(v));
    if (!status)
        status = formula_evaluate(value, potential_formula(v), VAR_Q, w);
    if (!status) {
        mpfr_get_q(bottom, value->mid);
        status = taylor_centre(out, potential_formula(v), &shift);
    }
    poly_clear(&shift);
    balls_free(w, 3);
    return status;
}

/* V less its value at the minimum. */
static Status as_quotient(Poly *numerator, Poly *denominator, bool *done, const Potential *v,
                          mpfr_prec_t bits)
{
    Formula *moved = NULL;
    mpq_ptr bottom = rationals_new(1);
    Status status = formula_as_quotient(numerator, denominator, done, potential_formula(v));
    if (!status && *done && !poly_rational(potential_minimum(v)) &&
        !(is_plain(numerator) && is_plain(denominator)) &&
        !(status = move_off_minimum(&moved, bottom, v, bits)))
        status = formula_as_quotient(numerator, denominator, done, moved);
    *done = !status && *done && is_plain(numerator) && is_plain(denominator);
    if (*done && !moved && poly_low_degree(numerator, VAR_Q) == poly_low_degree(denominator, VAR_Q))
        mpq_div(bottom, numerator->terms[0].coefficient, denominator->terms[0].coefficient);
    mpq_neg(bottom, bottom);
    poly_append_multiple(numerator, denominator, bottom, VAR_Q, 0);
    poly_normalize(numerator);
    formula_release(moved);
    rationals_free(bottom, 1);
    return status;
}

Status critical_sizes(Real **sizes, size_t *count, const Potential *v, mpfr_prec_t precision)
{
    Poly numerator = {0}, denominator = {0}, critical = {0};
    bool rational = false;
    *sizes = NULL;
    *count = 0;
    Status status = as_quotient(&numerator, &denominator, &rational, v, precision);
    if (rational) {
        critical_polynomial(&critical, &numerator, &denominator);
        status = budget_check();
    }
    if (!status && !poly_is_zero(&critical)) {
        *count = (size_t)poly_degree(&critical, VAR_Q) + 1;
        *sizes = balls_new(*count, precision);
        fill_sizes(*sizes, &critical, &numerator, &denominator);
    }
    poly_clear(&numerator);
    poly_clear(&denominator);
    poly_clear(&critical);
    return status ? status : budget_check();
}
