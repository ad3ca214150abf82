/* The period of a Hamiltonian from those of potentials, which costs a power of the order less. */
#include "period/polar_period.h"

#include "base/budget.h"
#include "formula/formula_builder.h"
#include "number/integers.h"
#include "oscillator/potential_internal.h"
#include "period/period.h"

static Formula *with(Builder *s, Formula *f, Variable x, Formula *value)
{
    Formula *result = NULL;
    s->status = s->status ? s->status : formula_substitute(&result, f, x, value);
    return hold(s, result);
}

/* f of a formula in q, times the average of `weight` unless that is NULL; with the decimals of v.
 */
static Status period_of(Series *out, Formula *formula, Formula *weight, Potential *v, long order)
{
    Potential *part = NULL;
    Series mean = {0};
    TRY(potential_from_level_formula(&part, formula));
    potential_sharpen(part, v->precision);
    Status status = period_series(out, part, order);
    if (!status && weight && !(status = average_of_formula(&mean, part, weight, order)))
        status = series_mul(out, out, &mean);
    for (long i = 1; !status && i < out->length; i++)
        status = expansion_round(out->coefficients + i, v);
    series_clear(&mean);
    potential_release(part);
    return status;
}

static void scale_by_factorials(Series *f, bool divide)
{
    mpq_ptr factor = rationals_new(1);
    mpq_set_ui(factor, 1, 1);
    mpz_ptr factorial = divide ? mpq_denref(factor) : mpq_numref(factor);
    for (long n = 1; n < f->length && !budget_stopped(); n++) {
        mpz_mul_ui(factorial, factorial, (unsigned long)n);
        poly_scale(f->coefficients + n, f->coefficients + n, factor);
    }
    rationals_free(factor, 1);
}

/* The Laplace transform of f is the integral of exp(-beta H), which is a product here. */
static Status separate(Series *out, Builder *s, Potential *v, long order)
{
    Formula *h = potential_hamiltonian(v), *zero = integer(s, 0), *q = leaf(s, &(Poly){0});
    poly_set_power(&q->poly, VAR_Q, 1);
    Formula *potential = with(s, h, VAR_P, zero),
            *kinetic = with(s, with(s, h, VAR_Q, zero), VAR_P, q);
    if (s->status)
        return OK;
    Series other = {0};
    Status status = period_of(out, potential, NULL, v, order);
    if (!status)
        status = period_of(&other, kinetic, NULL, v, order);
    scale_by_factorials(out, false);
    scale_by_factorials(&other, false);
    if (!status)
        status = series_mul(out, out, &other);
    scale_by_factorials(out, true);
    series_clear(&other);
    return status;
}

/* A p^2/2 + B p + C moves as in the potential C - B^2/2A, with each time divided by sqrt(A). */
static Status complete_square(Series *out, Builder *s, Formula *speed, Formula *a, Potential *v,
                              long order)
{
    Formula *zero = integer(s, 0), *two = integer(s, 2);
    Formula *shift = over(s, square(s, with(s, speed, VAR_P, zero)), times(s, two, a));
    Formula *potential =
        combine(s, FORMULA_SUB, with(s, potential_hamiltonian(v), VAR_P, zero), shift);
    Formula *weight =
        combine(s, FORMULA_POW, over(s, a, with(s, a, VAR_Q, zero)), over(s, integer(s, -1), two));
    return s->status
               ? OK
               : period_of(out, potential, formula_depends_on(a, VAR_Q) ? weight : NULL, v, order);
}

/* A formula that these steps cannot take is left to the general method. */
Status polar_period_reduced(Series *out, bool *done, Potential *v, long order)
{
    Builder s = {0};
    Formula *speed = derivative(&s, potential_hamiltonian(v), VAR_P),
            *bend = derivative(&s, speed, VAR_P);
    const bool separable = !s.status && !formula_depends_on(speed, VAR_Q),
               quadratic = !s.status && !formula_depends_on(bend, VAR_P);
    Status status = expansion_refresh(v);
    if (!status && (separable || quadratic))
        status = quadratic ? complete_square(out, &s, speed, bend, v, order)
                           : separate(out, &s, v, order);
    *done = (separable || quadratic) && !s.status && !status && out->order == order + 1;
    status_free(builder_finish(&(Formula *){NULL}, &s, NULL));
    if (status && status->kind > FAILURE_PRECISION)
        return status;
    status_free(status);
    return budget_check();
}
