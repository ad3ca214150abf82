/* The coefficients of a polynomial in q as balls, kept from one use to the next. */
#ifndef PEND_ANALYSIS_DENSE_H
#define PEND_ANALYSIS_DENSE_H

#include "algebra/poly.h"
#include "number/real.h"

/* Start from {0}. */
typedef struct Dense {
    Real *coefficients; /* from power 0 */
    long count;
} Dense;

/* Whether `p` has no negative power, and not many that are missing. */
bool dense_suits(const Poly *p);
/* Works them out, unless they already have this precision. */
Status dense_prepare(Dense *dense, const Poly *p, mpfr_prec_t precision);
void dense_clear(Dense *dense);

#endif
