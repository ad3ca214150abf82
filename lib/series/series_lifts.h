/* The operations of series/series.h as lifts, each with its bound and its image modulo a prime.
 * Each gives `length` coefficients. A unit is a series that starts with 1. */
#ifndef PEND_SERIES_SERIES_LIFTS_H
#define PEND_SERIES_SERIES_LIFTS_H

#include "number/elementary.h"
#include "series/lift.h"

Lift lift_product(Operand a, Operand b, long length);
Lift lift_quotient(Operand a, Operand unit, long length);
/* The exponent is borrowed. */
Lift lift_power(Operand unit, mpq_srcptr exponent, long length);
/* exp, or sin, cos, tan or their hyperbolic kin, where a[0] is 0. `fn` is borrowed. */
Lift lift_function(const Elementary *fn, Operand a, long length);
/* inner[0] is 0. */
Lift lift_composition(Operand outer, Operand inner, long length);
/* The inverse of x unit, over x. */
Lift lift_reversion(Operand unit, long length);

#endif
