/* Periods against the length of the pendulum: gravity, the free power, and an offset of the
 * lengths. */
#include "fit/joint.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS_LEAST = 3, ITERATIONS = 40 };

static int by_length(const void *a, const void *b)
{
    const Cycle *x = &((const Observation *)a)->cycle, *y = &((const Observation *)b)->cycle;
    return x->length != y->length ? (x->length > y->length) - (x->length < y->length)
                                  : (x->line > y->line) - (x->line < y->line);
}

/* T = k (L + offset)^power */
typedef struct {
    double power, offset;
    bool moves_offset; /* else the power is the one left free */
} Root;

static double shape_at(const Root *shape, double length)
{
    return pow(length + shape->offset, shape->power);
}

/* The shape, and its derivative by what is left free. */
static void shape_basis(double *row, const Observation *point, const void *context)
{
    const Root *shape = context;
    const double length = point->cycle.length + shape->offset;
    row[0] = shape_at(shape, point->cycle.length);
    row[1] = row[0] * (shape->moves_offset ? shape->power / length : log(length));
}

/* Few lengths, or one far from the rest, leave residuals that may be small by chance. So where
 * least squares gives the last unknown a greater error than resampling does, that stands. */
static void doubt_resampling(Estimate *estimate)
{
    const size_t last = estimate->size - 1;
    if (estimate->plain[last][last] > estimate->covariance[last][last])
        memcpy(estimate->covariance, estimate->plain, sizeof estimate->plain);
}

/* By Gauss and Newton, from the square root. The error is 0 where it fails. */
static Measured free_shape(Estimate *out, Regression *regression, bool moves_offset)
{
    Root shape = {.power = 0.5, .moves_offset = moves_offset};
    double *moving = moves_offset ? &shape.offset : &shape.power;
    const double shortest = regression->points[0].cycle.length;
    for (int i = 0; i < ITERATIONS && regress(out, regression, 2, shape_basis, &shape, false);
         i++) {
        const double step = out->values[1] / out->values[0];
        *moving +=
            moves_offset ? fmax(step, -(shortest + shape.offset) / 2) : fmax(-0.5, fmin(0.5, step));
        if (fabs(step) < 1e-9 && regress(out, regression, 2, shape_basis, &shape, true)) {
            doubt_resampling(out);
            Measured found = {*moving, 0};
            estimate_ratio(&found.error, out, 1);
            return found;
        }
    }
    return (Measured){0};
}

static Measured gravity_of(const Estimate *estimate)
{
    const double g = pow(2 * M_PI / estimate->values[0], 2);
    return (Measured){g, 2 * g * estimate_error(estimate, 0) / estimate->values[0]};
}

/* Timings of one length share the error of that length, so they are resampled together. */
static void group_by_length(Fit *fit, Regression *regression)
{
    Observation *points = regression->points;
    for (size_t i = 0; i < regression->count; i++) {
        fit->lengths += i == 0 || points[i].cycle.length != points[i - 1].cycle.length;
        points[i].cycle.trial = fit->lengths - 1;
    }
    regression->block = fit->block = fit->lengths < ROWS_LEAST;
}

static void free_shapes(Fit *fit, Regression *regression)
{
    Estimate estimate;
    const Measured exponent = free_shape(&estimate, regression, false);
    /* Some power passes through any two points, so equal repeats leave only rounding errors. */
    if (!(exponent.error > (fit->lengths > 2 ? 0 : 1e-9) && exponent.error < 0.25))
        return;
    fit->exponent = exponent;
    fit->power_factor = estimate.values[0];
    const Measured offset = free_shape(&estimate, regression, true);
    const Measured gravity = offset.error > 0 ? gravity_of(&estimate) : offset;
    if (gravity.error < 0.25 * gravity.value) {
        fit->offset = offset;
        fit->offset_gravity = gravity;
    }
    /* With few lengths, the error itself is rough. */
    const double sigmas = fabs(exponent.value - 0.5) / exponent.error;
    if (sigmas > 3 + 12 / (double)(fit->block ? regression->count - 2 : fit->lengths - 2) &&
        fabs(exponent.value - 0.5) > 1e-3)
        remark(
            &fit->remarks, REMARK_WARNING,
            "the period does not go as the root of the length (%.0f sigma), which the error of g "
            "does not cover; were the lengths measured from the pivot to the centre of the bob?",
            sigmas);
}

static Status fit_rows(Fit *fit, Regression *regression, const Recording *recording)
{
    const bool narrowed = regression->count < recording->timing_count;
    qsort(regression->points, regression->count, sizeof(Observation), by_length);
    drop_outliers(regression, fit, true);
    Estimate estimate;
    group_by_length(fit, regression);
    if (regression->count < ROWS_LEAST ||
        !regress_polynomial(&estimate, regression, (Polynomial){0}, true))
        return fail("too few periods: %s has %zu%s%s, and a fit against length needs %d",
                    recording->name, regression->count, narrowed ? " in that range of alpha" : "",
                    fit->unused.count ? " that agree" : "", ROWS_LEAST);
    doubt_resampling(&estimate);
    fit->gravity = gravity_of(&estimate);
    fit->scatter = sqrt(estimate.sum_of_squares / (double)regression->count);
    for (size_t i = 0; i < regression->count; i++) {
        Cycle cycle = regression->points[i].cycle;
        cycle.error = sqrt(estimate_noise(&estimate, regression));
        cycles_add(&fit->used, cycle);
    }
    if (fit->lengths > 1)
        free_shapes(fit, regression);
    else if (fit->scatter < 1e-9)
        remark(&fit->remarks, REMARK_WARNING,
               "all the periods are equal, so the error of g is unknown: it is that of the clock's "
               "last digit or more");
    return budget_check();
}

Status fit_lengths(Fit *out, const Recording *recording, const Cycles *cycles,
                   const Oscillator *oscillator, const FitOptions *options)
{
    TRY(fit_begin(out, cycles, oscillator, options));
    Regression regression = {.points = memory_new(cycles->count, sizeof(Observation)),
                             .seed = options->seed};
    out->small_swings = true;
    for (size_t i = 0; i < cycles->count; i++) {
        Cycle cycle = cycles->items[i];
        if (cycle.alpha < options->alpha_min || cycle.alpha > options->alpha_max)
            continue;
        out->small_swings &= cycle.alpha == 0;
        cycle.period /= law_at(&out->laws[0].law, cycle.alpha);
        cycle.alpha = 0;
        regression.points[regression.count++] = (Observation){
            .cycle = cycle, .value = cycle.period, .law = sqrt(cycle.length), .variance = 1};
    }
    const Status status = fit_rows(out, &regression, recording);
    memory_free(regression.points);
    return status;
}
