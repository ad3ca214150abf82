#include "algebra/rounding.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/limits.h"
#include "number/integers.h"

#include <math.h>
#include <stdlib.h>

static mpfr_prec_t rounding;

void rounding_set(mpfr_prec_t precision)
{
    rounding = precision;
}

mpfr_prec_t rounding_precision(void)
{
    return rounding;
}

static bool fits_a_fraction(mpfr_srcptr x)
{
    return mpfr_zero_p(x) || (mpfr_number_p(x) && labs(mpfr_get_exp(x)) < LIMIT_NUMBER_BITS);
}

void poly_set_real(Poly *out, const Real *x)
{
    mpq_t midpoint, radius;
    mpq_inits(midpoint, radius, NULL);
    if (fits_a_fraction(x->mid) && fits_a_fraction(x->radius)) {
        mpfr_get_q(midpoint, x->mid);
        mpfr_get_q(radius, x->radius);
    } else {
        budget_raise("a decimal coefficient is too far from 1: the limit is 20 million digits");
    }
    poly_set_decimal(out, midpoint, radius);
    mpq_clears(midpoint, radius, NULL);
}

void poly_set_wide(Poly *out, const Wide *x)
{
    mpq_t midpoint, radius;
    mpq_inits(midpoint, radius, NULL);
    wide_get(midpoint, radius, x);
    poly_set_decimal(out, midpoint, radius);
    mpq_clears(midpoint, radius, NULL);
}

/* Appends the terms from `first` on that are alike, as one decimal. */
static Status add_group(Poly *built, const Term *first, size_t length, Real *value)
{
    Poly number = {0};
    for (const Term *term = first; term < first + length; term++)
        poly_append(&number, term->coefficient, term->powers, term_count_constants(term));
    poly_normalize(&number);
    Decimal plain;
    Status status = OK;
    if (!poly_as_decimal(&plain, &number) && !(status = poly_evaluate(value, &number, 0, NULL)))
        poly_set_real(&number, value);
    const Term symbols = term_symbolic_part(first);
    for (size_t i = 0; i < number.length; i++) {
        const Term *part = &number.terms[i];
        Term *term = poly_push(built, part->count + symbols.count);
        mpq_set(term->coefficient, part->coefficient);
        if (term->powers)
            term->count = powers_multiply(term->powers, part->powers, part->count, symbols.powers,
                                          symbols.count);
    }
    poly_clear(&number);
    return status;
}

Status poly_to_decimals(Poly *out, const Poly *p, mpfr_prec_t precision)
{
    Poly built = {0};
    Real value;
    real_init(&value, precision);
    Status status = OK;
    for (size_t i = 0, length = 0; i < p->length && !status; i += length)
        status = add_group(&built, &p->terms[i], length = poly_count_alike(p, i), &value);
    poly_finish(out, &built);
    real_clear(&value);
    return status ? status : budget_check();
}

/* Of the midpoint over the radius that term i is. */
static double good_bits(const Poly *p, size_t i)
{
    const Term *error = &p->terms[i];
    if (i == 0 || !term_is_midpoint_of(error - 1, error))
        return 0;
    return log2_rational(error[-1].coefficient) - log2_rational(error->coefficient);
}

void shortfall_add(Shortfall *shortfall, const Poly *p, long wanted_bits)
{
    for (size_t i = 0; i < p->length; i++) {
        if (!term_is_error(&p->terms[i]))
            continue;
        const long bits = (long)good_bits(p, i);
        if (bits < 1)
            shortfall->unsigned_count++;
        else if (wanted_bits - bits > shortfall->lacking)
            shortfall->lacking = wanted_bits - bits;
    }
}

Status poly_may_be_zero(bool *zero, const Poly *p)
{
    Poly plain = {0};
    poly_cancel(&plain, p);
    Status status = poly_has_error(&plain) ? poly_to_decimals(&plain, &plain, constant_precision())
                                           : budget_check();
    *zero = true;
    for (size_t i = 0; *zero && i < plain.length; i++) {
        const Term *term = &plain.terms[i];
        *zero =
            term_is_error(term) || (i + 1 < plain.length && term_is_midpoint_of(term, term + 1) &&
                                    good_bits(&plain, i + 1) <= 0.01);
    }
    poly_clear(&plain);
    return status;
}

double poly_largest(const Poly *p, bool radii)
{
    double largest = -INFINITY;
    for (size_t i = 0; i < p->length; i++)
        if (term_is_error(&p->terms[i]) == radii)
            largest = fmax(largest, log2_rational(p->terms[i].coefficient));
    return largest;
}
