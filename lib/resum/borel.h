/* Borel-Pade summation: the sum of s[n] x^n is taken as the integral over t > 0 of exp(-t) B(x t),
 * with B a Pade approximant to the sum of s[n] z^n/n!. Faster growth takes a higher factorial
 * (resum/borel_transform.h), and a conformal map may follow (resum/conformal.h). */
#ifndef PEND_RESUM_BOREL_H
#define PEND_RESUM_BOREL_H

#include "number/real.h"
#include "series/series.h"

/* What there is to say about a sum. */
typedef struct {
    long top, bottom; /* the degrees of the approximant */
    bool terminates;  /* the series ends in zeros, and the unknown terms were taken as 0 too */
    bool obstructed;  /* a pole lies on the path or beside it: the sum is a principal value */
    bool hopeless;    /* the approximants differ by more than half of the sum */
    double pole;      /* where the first one is, in z; 0 if that is not known */
} BorelReport;

/* The radius is an estimate, not a proof: it comes from approximants with fewer terms. With an
 * `imaginary`, this is the lateral sum at x + i0. With NULL, the radius takes that part in. Fails
 * where a coefficient holds a symbol, or too few terms are known. */
Status borel_sum(Real *out, Real *imaginary, BorelReport *report, const Series *s, mpq_srcptr x);

#endif
