/* Identities between formulas, tested at sample points and sample values of their symbols, to over
 * 300 digits beyond the working precision. They are no proofs. */
#ifndef PEND_TUNNEL_IDENTITY_H
#define PEND_TUNNEL_IDENTITY_H

#include "formula/formula.h"

mpfr_prec_t identity_precision(void);

/* Whether f(x) = g(shift + sign x), for x from -span/2 to 3 span/2, wherever either has a value.
 * A NULL shift is 0, and a NULL span is 1. */
bool identity_holds(Formula *f, Formula *g, const Real *shift, int sign, const Real *span);

/* The sign of a formula without q, where each symbol is positive; 0 if it changes with them. */
int steady_sign(Formula *f);

#endif
