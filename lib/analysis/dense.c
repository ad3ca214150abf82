#include "analysis/dense.h"

#include "algebra/constant.h"
#include "number/ball.h"

bool dense_suits(const Poly *p)
{
    return poly_low_degree(p, VAR_Q) >= 0 && poly_degree(p, VAR_Q) <= 4 * (long)p->length;
}

Status dense_prepare(Dense *dense, const Poly *p, mpfr_prec_t precision)
{
    if (dense->count && real_precision(dense->coefficients) >= precision)
        return OK;
    dense_clear(dense);
    dense->count = poly_degree(p, VAR_Q) + 1;
    dense->coefficients = balls_new((size_t)dense->count, precision);
    Poly c = {0};
    Status status = OK;
    for (long i = 0; !status && i < dense->count; i++) {
        poly_coefficient(&c, p, VAR_Q, i);
        status = poly_evaluate(dense->coefficients + i, &c, VAR_Q, NULL);
    }
    poly_clear(&c);
    if (status)
        dense_clear(dense);
    return status;
}

void dense_clear(Dense *dense)
{
    balls_free(dense->coefficients, (size_t)dense->count);
    *dense = (Dense){0};
}
