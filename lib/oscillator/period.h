/* The period and the phase area, as series in alpha. */
#ifndef PEND_OSCILLATOR_PERIOD_H
#define PEND_OSCILLATOR_PERIOD_H

#include "oscillator/potential.h"

/* f = T/T0, through alpha^order. */
Status period_series(Series *out, Potential *v, long order);

/* The integral of f, through alpha^(order + 1). */
Status area_series(Series *out, Potential *v, long order);

#endif
