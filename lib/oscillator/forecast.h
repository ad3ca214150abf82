/* Refusing a hopeless order quickly. */
#ifndef PEND_OSCILLATOR_CURVE_FORECAST_H
#define PEND_OSCILLATOR_CURVE_FORECAST_H

#include "oscillator/numeric_curve.h"

/* At a high order even the potential's coefficients take long, and the proper estimate of memory
 * needs them. This extrapolates from two low orders, and refuses `job` only by a clear margin. */
Status curve_forecast(Potential *v, CurveKind kind, RowUse use, long order, const char *job);

#endif
