/* The value of a formula at a number, and its lineage. */
#include "formula/formula.h"

#include "number/ball.h"
#include "number/number.h"
#include "special/special.h"

static Status evaluate_special(Real *out, const Formula *f, Assignment at)
{
    const size_t count = (size_t)function_arity(f->fn);
    Formula *arguments[MOST_ARGUMENTS];
    formula_arguments(arguments, f->fn, f->left);
    Real *balls = balls_new(count, real_precision(out));
    Number numbers[MOST_ARGUMENTS] = {0};
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        numbers[i] = (Number){formula_rational(arguments[i]), balls + i};
        if (!numbers[i].exact)
            status = formula_evaluate_at(balls + i, arguments[i], at);
    }
    if (!status)
        status = special_apply(out, NULL, f->fn, numbers);
    balls_free(balls, count);
    return status;
}

/* Whether it is abs(u)^e, where u may be 0 and e is positive and not known to be whole. */
static bool is_power_at_zero(const Formula *f, const Real *base, const Real *exponent)
{
    mpq_srcptr exact = formula_rational(f->right);
    return f->kind == FORMULA_POW && !(exact && number_is_integer(exact)) &&
           f->left->kind == FORMULA_APPLY && f->left->fn == FN_ABS && !real_sign(base) &&
           !real_is_zero(base) && real_sign(exponent) > 0;
}

/* The exponent becomes a ball about 0 that holds that power. It changes the base. */
static Status raise_at_zero(Real *exponent, Real *base)
{
    mpfr_abs(base->mid, base->mid, MPFR_RNDU);
    mpfr_add(base->mid, base->mid, base->radius, MPFR_RNDU);
    mpfr_set_zero(base->radius, 1);
    TRY(real_pow(exponent, base, exponent));
    real_add_error(exponent, exponent->mid);
    mpfr_set_zero(exponent->mid, 1);
    return OK;
}

Status formula_evaluate_at(Real *out, const Formula *f, Assignment at)
{
    if (f->kind == FORMULA_POLY)
        return poly_evaluate_at(out, &f->poly, at);
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn))
        return evaluate_special(out, f, at);
    Real left;
    real_init(&left, real_precision(out));
    Status status = formula_evaluate_at(&left, f->left, at);
    if (!status && f->right)
        status = formula_evaluate_at(out, f->right, at);
    if (!status && f->right && is_power_at_zero(f, &left, out))
        status = raise_at_zero(out, &left);
    else if (!status)
        status = f->right ? combine_reals(out, f->kind, &left, out) : real_apply(out, f->fn, &left);
    real_clear(&left);
    return status;
}

Status formula_evaluate(Real *out, const Formula *f, Variable x, const Real *at)
{
    return formula_evaluate_at(out, f, (Assignment){x, at != NULL, at});
}

Lineage *formula_lineage(const Formula *f, Variable x, Lineage *at)
{
    if (f->kind == FORMULA_POLY)
        return poly_lineage(&f->poly, x, at);
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn)) {
        Formula *arguments[MOST_ARGUMENTS];
        Lineage *operands[MOST_ARGUMENTS] = {0};
        formula_arguments(arguments, f->fn, f->left);
        for (int i = 0; i < function_arity(f->fn); i++)
            operands[i] = formula_lineage(arguments[i], x, at);
        return lineage_special(f->fn, operands);
    }
    Lineage *left = formula_lineage(f->left, x, at);
    return f->right ? lineage_combine(f->kind, left, formula_lineage(f->right, x, at))
                    : lineage_apply(f->fn, left);
}
