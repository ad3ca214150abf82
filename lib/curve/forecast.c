#include "curve/forecast.h"

#include "base/budget.h"
#include "curve/symbolic_curve.h"
#include "lagrange/diagonal.h"
#include "oscillator/hamiltonian.h"

#include <math.h>
#include <stdio.h>

enum { JOB_LENGTH = 64, PILOT_ORDER = 250, FORECAST_FROM = 4 /* times the pilot */ };

/* No numeric table grows faster than this power of its order. */
static const double steepest = 3.2;
static const double margin = 1.5;

typedef struct {
    Potential *v;
    bool is_period; /* else a curve */
    CurveKind kind;
    RowUse use;
} Task;

static Status task_bytes(double *out, long order, void *context)
{
    const Task *task = context;
    Shape shape = {0};
    TRY(potential_shape(&shape, task->v, order));
    Status status = OK;
    if (task->is_period) {
        *out = diagonal_memory(
            &(Diagonal){.g = shape.g, .stride = shape.even ? 1 : 2, .halves = 1, .order = order});
    } else if (shape.numeric) {
        status = numeric_curve_bytes(out, &shape, task->kind, task->use);
    } else {
        const SymbolicSize size = symbolic_size(&shape, task->kind);
        *out = task->use == USE_SERIES ? size.all : size.row;
    }
    shape_clear(&shape);
    return status;
}

Status forecast_memory(BytesAt *bytes_at, void *context, long pilot, long order, const char *job)
{
    if (order < FORECAST_FROM * pilot)
        return OK;
    double half = 0, whole = 0;
    TRY(bytes_at(&half, pilot / 2, context));
    TRY(bytes_at(&whole, pilot, context));
    const double growth = fmin(log2((whole + 1) / (half + 1)), steepest);
    const double bytes = whole * pow((double)order / (double)pilot, growth);
    return bytes > margin * (double)budget_memory() ? budget_reserve(bytes, "%s", job) : OK;
}

static Status forecast(Task task, long order, const char *job)
{
    return potential_hamiltonian(task.v)
               ? OK
               : forecast_memory(task_bytes, &task, PILOT_ORDER, order, job);
}

Status forecast_curve(Potential *v, CurveKind kind, RowUse use, long order, const char *job)
{
    return forecast((Task){v, .kind = kind, .use = use}, order, job);
}

Status forecast_period(Potential *v, long order, const char *name)
{
    /* A polynomial has its coefficients at once, and its method may change with the order. */
    if (potential_degree(v) >= 0)
        return OK;
    char job[JOB_LENGTH];
    snprintf(job, sizeof job, "%s at order %ld", name, order);
    return forecast((Task){v, .is_period = true}, order, job);
}
