#include "curve/weights.h"

#include "base/budget.h"
#include "base/memory.h"

Weight weight_of(CurveKind kind, bool even, long n)
{
    const long d = even ? 2 * n : n;
    if (kind == CURVE_PSI)
        return (Weight){d, 1, d + 1, d + 1, 0};
    if (kind == CURVE_PHIDOT)
        return (Weight){d, -1, 2 * d, d, 1};
    return (Weight){d, -1, 1, d + 2, 0};
}

/* C(-a/2, i) = -C(-a/2, i - 1) (a + 2i - 2)/(2i) */
void weight_values(mpq_ptr out, Weight weight, long most)
{
    mpq_set_ui(out, 0, 1);
    for (long m = weight.lag; m <= most; m++) {
        const long i = m - weight.lag;
        if (i == 0) {
            mpq_set_si(out + m, weight.sign, (unsigned long)weight.divisor);
            continue;
        }
        mpq_set_si(out + m, -(weight.twice_power + 2 * i - 2), 2 * (unsigned long)i);
        mpq_canonicalize(out + m);
        mpq_mul(out + m, out + m, out + m - 1);
    }
}

void weight_apply(PowersRow *row, Weight weight, const FactorBase *base)
{
    Exponent *size = exponents_new(base);
    exponents_mul_small(size, weight.divisor, -1, base);
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        const long i = m - weight.lag;
        if (i > 0) {
            exponents_mul_small(size, weight.twice_power + 2 * i - 2, 1, base);
            exponents_mul_small(size, 2 * i, -1, base);
        }
        Factored *entry = &row->entries[m];
        if (mpz_sgn(entry->integer) == 0)
            continue;
        exponents_mul(entry->exponents, size, 1, base);
        if ((weight.sign < 0) != (i % 2 == 1))
            mpz_neg(entry->integer, entry->integer);
    }
    memory_free(size);
}
