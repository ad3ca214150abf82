#include "algebra/combine.h"

#include "base/limits.h"
#include "number/number.h"

#include <math.h>

Status combine_rationals(mpq_ptr out, FormulaKind kind, mpq_srcptr a, mpq_srcptr b)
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

Status combine_reals(Real *out, FormulaKind kind, const Real *a, const Real *b)
{
    if (kind == FORMULA_DIV)
        return real_div(out, a, b);
    if (kind == FORMULA_POW)
        return real_pow(out, a, b);
    (kind == FORMULA_ADD ? real_add : kind == FORMULA_SUB ? real_sub : real_mul)(out, a, b);
    return real_check_finite(out);
}
