/* Refusing a hopeless order quickly. */
#ifndef PEND_CURVE_FORECAST_H
#define PEND_CURVE_FORECAST_H

#include "curve/numeric_curve.h"

typedef Status BytesAt(double *out, long order, void *context);

/* At a high order even the potential's coefficients take long, and the proper estimate of memory
 * needs them. From four times the order `pilot` on, this extrapolates from that and half of it, and
 * refuses `job` only by a clear margin. */
Status forecast_memory(BytesAt *bytes_at, void *context, long pilot, long order, const char *job);

/* The same for a curve. */
Status forecast_curve(Potential *v, CurveKind kind, RowUse use, long order, const char *job);
/* The same for the direct method behind f, in the quantity of that name. */
Status forecast_period(Potential *v, long order, const char *name);

#endif
