/* Powers of the cosine in multiple angles, for long integer coefficients. */
#ifndef PEND_CURVE_COSINE_SUM_H
#define PEND_CURVE_COSINE_SUM_H

#include <gmp.h>

/* With u = z + 1/z = 2 cos(phi), expands the sum over j < count of a[j] u^(lowest + 2j).
 * out[i] becomes the coefficient of z^k and of z^-k, for k = 2i + lowest % 2 and
 * i < lowest/2 + count. It needs count >= 1 and lowest >= 2, and gives up once budget_stopped. */
void cosine_sum(mpz_ptr out, mpz_srcptr a, long count, long lowest);

#endif
