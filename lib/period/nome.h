/* The nome of an oscillator whose period obeys an equation of order 2. */
#ifndef PEND_PERIOD_NOME_H
#define PEND_PERIOD_NOME_H

#include "guess/equation.h"
#include "oscillator/potential.h"

/* alpha exp(g/f), where f log(alpha) + g is the second solution of `e`, and g is 0 at alpha = 0.
 * It is known through alpha^(order + 1). Fails unless `e`, which it may round, has the order 2 and
 * such a solution. */
Status nome_series(Series *out, Equation *e, Potential *v, long order);

#endif
