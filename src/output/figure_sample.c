#include "output/figure_sample.h"

#include "base/budget.h"
#include "base/memory.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { MOST_HALVINGS = 10, POINTS_A_STEP = 16 };

typedef struct {
    const Sampling *sampling;
    Trace *trace;
    Status first_failure;
    double width, height; /* of the bulk of the points */
    long spare;           /* points that refinement may still add */
} Sampler;

static bool is_gap(Point p)
{
    return !isfinite(p.x) || !isfinite(p.y);
}

/* `share` runs from 0 to 1. */
static Status take_point(Point *out, Sampler *s, double share)
{
    const Sampling *how = s->sampling;
    const double t = how->logarithmic ? pow(how->from, 1 - share) * pow(how->to, share)
                                      : how->from * (1 - share) + how->to * share;
    *out = (Point){0};
    Status status = how->point(out, t, how->context);
    if (!status)
        return budget_check();
    if (status->kind != FAILURE_ERROR && status->kind != FAILURE_PRECISION)
        return status;
    *out = (Point){NAN, NAN, 0, 0};
    if (s->first_failure)
        status_free(status);
    else
        s->first_failure = status;
    return budget_check();
}

static double chord(const Sampler *s, Point a, Point b)
{
    return fmax(fabs(a.x - b.x) / s->width, fabs(a.y - b.y) / s->height);
}

/* Adds the points strictly between a and b. */
static Status fill_between(Sampler *s, Point a, Point b, double from, double to, int halvings)
{
    const bool ends = is_gap(a) != is_gap(b);
    if (s->spare <= 0 || (!ends && !(chord(s, a, b) > 0.03)))
        return OK;
    if (halvings == MOST_HALVINGS) {
        if (!ends && chord(s, a, b) > 0.1)
            trace_add_gap(s->trace);
        return OK;
    }
    Point middle;
    const double share = (from + to) / 2;
    s->spare--;
    TRY(take_point(&middle, s, share));
    /* A straight stretch needs no more, however long. */
    const Point mean = {(a.x + b.x) / 2, (a.y + b.y) / 2, 0, 0};
    const bool straight =
        !ends && !is_gap(middle) && chord(s, middle, mean) < 0.02 * chord(s, a, b);
    if (!straight)
        TRY(fill_between(s, a, middle, from, share, halvings + 1));
    trace_add(s->trace, middle.x, middle.y);
    return straight ? OK : fill_between(s, middle, b, share, to, halvings + 1);
}

/* The range of one coordinate without its outer `trim` at each end; empty if there is no point. */
static Axis trimmed_range(const Point *points, size_t count, bool of_y, double trim)
{
    double *values = memory_new(count + 1, sizeof *values);
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        if (!is_gap(points[i]))
            values[known++] = of_y ? points[i].y : points[i].x;
    gsl_sort(values, 1, known);
    const size_t skipped = (size_t)(trim * (double)known);
    const Axis range = {.from = values[skipped], .to = values[known ? known - 1 - skipped : 0]};
    memory_free(values);
    return range;
}

static Status join_points(Sampler *s, Axis *bulk, const Point *points, size_t count)
{
    const Axis x = trimmed_range(points, count, false, 0);
    const Axis y = trimmed_range(points, count, true, 0),
               most = trimmed_range(points, count, true, 0.04);
    s->width = x.to > x.from ? x.to - x.from : 1;
    s->height = y.to > y.from ? fmax(most.to - most.from, (y.to - y.from) / 50) : 1;
    const double step = 1 / (double)(count - 1);
    const size_t first = s->trace->count;
    for (size_t i = 0; i < count; i++) {
        if (i)
            TRY(fill_between(s, points[i - 1], points[i], (double)(i - 1) * step, (double)i * step,
                             0));
        trace_add(s->trace, points[i].x, points[i].y);
    }
    /* Only towards a pole do the added points go far beyond the even ones. */
    const Axis all = trimmed_range(s->trace->points + first, s->trace->count - first, true, 0);
    const double room = (most.to - most.from) / 4;
    if (all.to - all.from > 4 * (y.to - y.from))
        *bulk = (Axis){.from = fmax(all.from - room / 4, most.from - room),
                       .to = fmin(all.to + room / 4, most.to + room)};
    return OK;
}

Status trace_sample(Trace *trace, Axis *bulk, const Sampling *sampling)
{
    const size_t count = (size_t)sampling->count + 1;
    Sampler s = {sampling, trace, .spare = sampling->refine ? POINTS_A_STEP * sampling->count : 0};
    Point *points = memory_new(count, sizeof *points);
    Status status = OK;
    bool found = false;
    *bulk = (Axis){0};
    for (size_t i = 0; !status && i < count; i++) {
        status = take_point(points + i, &s, (double)i / (double)sampling->count);
        found = found || !is_gap(points[i]);
        budget_progress("plot", (double)i / (double)count);
    }
    if (!status && found)
        status = join_points(&s, bulk, points, count);
    budget_progress("plot", 1);
    memory_free(points);
    if (!status && !found)
        return s.first_failure ? s.first_failure : fail("it has no finite value in this range");
    status_free(s.first_failure);
    return status;
}
