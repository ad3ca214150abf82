/* The complete integral K and Jacobi's functions at fractions, with the parameter m = k^2.
 * Each result fills the precision of its output, and its radius is a proved bound. */
#ifndef PEND_SPECIAL_ELLIPTIC_H
#define PEND_SPECIAL_ELLIPTIC_H

#include "number/real.h"

/* Fails for m >= 1, where K is infinite or complex. */
Status elliptic_k(Real *out, mpq_srcptr m);

/* FN_SN, FN_CN or FN_DN, for every u and m, short of u sqrt(|m|) having a million bits before the
 * point. */
Status elliptic_jacobi(Real *out, Elementary which, mpq_srcptr u, mpq_srcptr m);

#endif
