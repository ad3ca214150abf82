/* The elementary functions, where they take a polynomial to a polynomial. */
#include "algebra/constant.h"

#include "algebra/rounding.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "base/limits.h"
#include "number/ball.h"
#include "number/number.h"

#include <stdlib.h>

/* Takes k times the angle out of `rest`, for an integer k, and returns k. */
static long take_multiple(Poly *rest, Variable angle)
{
    enum { MOST_MULTIPLE = 10000 };
    Poly part = {0};
    poly_coefficient(&part, rest, angle, 1);
    long k = 0;
    if (!poly_as_long(&k, &part) || labs(k) > MOST_MULTIPLE)
        k = 0;
    poly_set_power(&part, angle, 1);
    poly_scale_si(&part, &part, k, 1);
    poly_sub(rest, rest, &part);
    poly_clear(&part);
    return k;
}

/* Adds k times the angle. */
static void rotate(Turn *turn, Variable angle, long k)
{
    Turn step = {0};
    trig_cos(&step.cosine, angle, k);
    trig_sin(&step.sine, angle, k);
    turn_add(turn, &step, true);
    turn_clear(&step);
}

/* The sine or cosine of whole multiples of angles, plus a number. */
static Status apply_to_angles(Poly *out, bool *done, Elementary fn, const Poly *p)
{
    Poly rest = {0};
    Turn turn = {0};
    poly_set(&rest, p);
    long multiples[(VAR_END - VAR_PHI) / ANGLE_STEP] = {0};
    for (Variable x = VAR_PHI - 1; poly_next_variable(&x, p);)
        if (variable_is_angle(x))
            multiples[(x - VAR_PHI) / ANGLE_STEP] = take_multiple(&rest, x);
    Status status = OK;
    if (poly_is_number(&rest)) {
        status = poly_apply(&turn.cosine, done, FN_COS, &rest);
        if (!status)
            status = poly_apply(&turn.sine, done, FN_SIN, &rest);
        for (Variable x = VAR_PHI; x < VAR_END; x += ANGLE_STEP)
            if (multiples[(x - VAR_PHI) / ANGLE_STEP])
                rotate(&turn, x, multiples[(x - VAR_PHI) / ANGLE_STEP]);
        poly_swap(out, fn == FN_COS ? &turn.cosine : &turn.sine);
    }
    poly_clear(&rest);
    turn_clear(&turn);
    return status ? status : budget_check();
}

/* fn(p), or p^exponent where there is an exponent, as a new constant. */
static Status apply_to_number(Poly *out, Elementary fn, const Poly *p, const Poly *exponent)
{
    Lineage *operand = terms_lineage(p->terms, p->length);
    Lineage *power = exponent ? terms_lineage(exponent->terms, exponent->length) : NULL;
    Lineage *lineage =
        power ? lineage_combine(FORMULA_POW, operand, power) : lineage_apply(fn, operand);
    Real *x = balls_new(3, constant_precision()), *y = x + 1, *result = x + 2;
    const bool irrational = exponent && !poly_rational(exponent);
    Status status = retry(x, poly_evaluate(x, p, 0, NULL), operand, RETRY_ANY);
    if (!status && irrational)
        status = retry(y, poly_evaluate(y, exponent, 0, NULL), power, RETRY_ANY);
    if (!status)
        status = retry_step(result, lineage, x, irrational ? y : NULL);
    if (!status && real_is_zero(result))
        poly_clear(out);
    else if (!status)
        constant_from_real(out, result, lineage);
    balls_free(x, 3);
    lineage_release(lineage);
    return status;
}

Status poly_apply(Poly *out, bool *done, Elementary fn, const Poly *p)
{
    *done = poly_is_number(p);
    if (*done)
        return poly_apply_exactly(out, fn, p) ? OK : apply_to_number(out, fn, p, NULL);
    return fn == FN_SIN || fn == FN_COS ? apply_to_angles(out, done, fn, p) : OK;
}

Status poly_raise(Poly *out, bool *done, const Poly *p, const Poly *exponent)
{
    mpq_srcptr ratio = poly_rational(exponent);
    Poly inverse = {0};
    long whole = 0;
    const bool by_products = poly_as_long(&whole, exponent) &&
                             (whole >= 0 || poly_is_zero(p) || poly_invert(&inverse, p));
    poly_clear(&inverse);
    *done = by_products || (poly_is_number(p) && poly_is_number(exponent));
    if (by_products)
        return poly_pow(out, p, whole);
    if (!*done)
        return ratio && number_is_integer(ratio) && !whole
                   ? fail_as(FAILURE_LIMIT, "the exponent is too large")
                   : OK;
    if (poly_is_one(p))
        poly_set(out, p);
    else if (!ratio || !poly_pow_exactly(out, p, ratio))
        return apply_to_number(out, FN_EXP, p, exponent);
    return budget_check();
}

/* The symbols of the first term, and their power. False where an exponent of that is no integer. */
static bool raise_symbols(Poly *symbols, Poly *power, const Term *term, mpq_srcptr exponent)
{
    bool whole = mpz_fits_sint_p(mpq_numref(exponent)) && mpz_fits_sint_p(mpq_denref(exponent));
    const long top = mpz_get_si(mpq_numref(exponent)), bottom = mpz_get_si(mpq_denref(exponent));
    poly_set_si(symbols, 1, 1);
    poly_set_si(power, 1, 1);
    for (size_t i = 0; i < term->count && whole; i++) {
        const Power x = term->powers[i];
        if (variable_is_constant(x.variable))
            continue;
        whole = x.variable < VAR_DIVISOR && x.exponent % bottom == 0 &&
                labs(x.exponent / bottom * top) <= LIMIT_DEGREE;
        poly_shift(symbols, symbols, x.variable, x.exponent);
        poly_shift(power, power, x.variable, whole ? x.exponent / bottom * top : 0);
    }
    return whole;
}

static Status raise_decimal(Poly *out, const Poly *p, mpq_srcptr exponent)
{
    Real *x = balls_new(2, constant_precision());
    real_set_rational(x + 1, exponent);
    Status status = poly_evaluate(x, p, 0, NULL);
    if (!status && !(status = real_pow(x, x, x + 1)))
        poly_set_real(out, x);
    balls_free(x, 2);
    return status;
}

Status poly_pow_positive(Poly *out, bool *done, const Poly *p, mpq_srcptr exponent)
{
    Poly symbols = {0}, power = {0}, number = {0}, ratio = {0};
    poly_set_rational(&ratio, exponent);
    Status status = OK;
    *done = p->length && raise_symbols(&symbols, &power, p->terms, exponent) &&
            poly_divide(&number, p, &symbols) && poly_is_number(&number);
    if (*done) {
        status = poly_has_error(&number) ? raise_decimal(&number, &number, exponent)
                                         : poly_raise(&number, done, &number, &ratio);
        poly_mul(out, &number, &power);
        if (!poly_is_one(&symbols))
            retry_assume(ASSUMED_POSITIVE, NULL);
    }
    poly_clear(&symbols);
    poly_clear(&power);
    poly_clear(&number);
    poly_clear(&ratio);
    return status;
}
