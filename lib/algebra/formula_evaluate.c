/* The operators on numbers, and the value of a formula at a number. */
#include "algebra/formula.h"

#include "algebra/constant.h"
#include "base/limits.h"
#include "number/ball.h"
#include "number/number.h"
#include "special/special.h"

#include <math.h>

Status formula_combine_rationals(mpq_ptr out, FormulaKind kind, mpq_srcptr a, mpq_srcptr b)
{
    if (kind == FORMULA_DIV && mpq_sgn(b) == 0)
        return fail("division by zero");
    if (kind == FORMULA_DIV) {
        mpq_div(out, a, b);
    } else if (number_is_integer(a) && number_is_integer(b) && number_is_integer(out)) {
        (kind == FORMULA_ADD   ? mpz_add
         : kind == FORMULA_SUB ? mpz_sub
                               : mpz_mul)(mpq_numref(out), mpq_numref(a), mpq_numref(b));
    } else {
        (kind == FORMULA_ADD ? mpq_add : kind == FORMULA_SUB ? mpq_sub : mpq_mul)(out, a, b);
    }
    const size_t limbs = mpz_size(mpq_numref(out)) + mpz_size(mpq_denref(out));
    return limbs * GMP_NUMB_BITS <= LIMIT_NUMBER_BITS ? OK : number_check_bits(number_bits(out));
}

bool decimal_outgrows(FormulaKind kind, mpq_srcptr a, mpq_srcptr b, long bits)
{
    const double left = number_bits(a), right = number_bits(b);
    if (kind != FORMULA_POW)
        return left + right > (double)bits;
    return right > 900 ? left > 0 : left * fabs(mpq_get_d(b)) > (double)bits;
}

Status formula_combine_reals(Real *out, FormulaKind kind, const Real *a, const Real *b)
{
    if (kind == FORMULA_DIV)
        return real_div(out, a, b);
    if (kind == FORMULA_POW)
        return real_pow(out, a, b);
    (kind == FORMULA_ADD ? real_add : kind == FORMULA_SUB ? real_sub : real_mul)(out, a, b);
    return real_check_finite(out);
}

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
    if (!status)
        status = f->right ? formula_combine_reals(out, f->kind, &left, out)
                          : real_apply(out, f->fn, &left);
    real_clear(&left);
    return status;
}

Status formula_evaluate(Real *out, const Formula *f, Variable x, const Real *at)
{
    return formula_evaluate_at(out, f, (Assignment){x, at != NULL, at});
}
