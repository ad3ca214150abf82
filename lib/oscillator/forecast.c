#include "oscillator/curve_forecast.h"

#include "base/budget.h"
#include "oscillator/symbolic_curve.h"

#include <math.h>

enum { PILOT_ORDER = 250, FORECAST_FROM = 4 * PILOT_ORDER };

/* No numeric table grows faster than this power of its order. */
static const double steepest = 3.2;
static const double margin = 1.5;

static Status bytes_at(double *out, Potential *v, CurveKind kind, RowUse use, long order)
{
    Shape shape = {0};
    TRY(potential_shape(&shape, v, order));
    Status status = OK;
    if (shape.numeric)
        status = numeric_curve_bytes(out, &shape, kind, use);
    else
        *out = symbolic_bytes(&shape, use == USE_SERIES);
    shape_clear(&shape);
    return status;
}

Status curve_forecast(Potential *v, CurveKind kind, RowUse use, long order, const char *job)
{
    if (order < FORECAST_FROM)
        return OK;
    double half = 0, pilot = 0;
    TRY(bytes_at(&half, v, kind, use, PILOT_ORDER / 2));
    TRY(bytes_at(&pilot, v, kind, use, PILOT_ORDER));
    const double growth = fmin(log2((pilot + 1) / (half + 1)), steepest);
    const double bytes = pilot * pow((double)order / PILOT_ORDER, growth);
    return bytes > margin * (double)budget_memory() ? budget_reserve(bytes, "%s", job) : OK;
}
