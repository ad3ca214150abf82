#include "fit/joint.h"

#include "base/budget.h"
#include "base/memory.h"
#include "recording/statistics.h"

#include <math.h>

/* Of alpha, as the greatest over the least. */
static const double wide_range = 2;
/* A pendulum whose alpha seems so many times too small has its angle in another unit. */
static const double absurd = 20;

/* T0 law + d (other - law), and optionally a relative change of the angle's scale. */
typedef struct {
    const Law *law, *other;
    const Oscillator *oscillator; /* set where the scale is free */
} Blend;

static void blend_basis(double *row, const Observation *point, const void *context)
{
    const Blend *blend = context;
    const Cycle *cycle = &point->cycle;
    size_t size = 0;
    row[size++] = law_at(blend->law, cycle->alpha);
    if (blend->other)
        row[size++] = law_at(blend->other, cycle->alpha) - row[0];
    if (blend->oscillator) {
        const double shrink = 1e-4;
        const double less =
            isnan(cycle->amplitude)
                ? cycle->alpha * (1 - 2 * shrink)
                : oscillator_energy(blend->oscillator, cycle->amplitude * (1 - shrink));
        row[size] = (row[0] - law_at(blend->law, less)) / shrink;
    }
}

static bool regress_blend(Estimate *out, Regression *regression, Blend blend, bool resample)
{
    const size_t size = (size_t)1 + (blend.other != NULL) + (blend.oscillator != NULL);
    return regress(out, regression, size, blend_basis, &blend, resample);
}

static Placement place_between(Regression *regression, Blend blend)
{
    Placement placement = {0, INFINITY};
    Estimate estimate;
    if (regress_blend(&estimate, regression, blend, true))
        placement.place = estimate_ratio(&placement.error, &estimate, 1);
    return placement;
}

/* Fits the scale of the angle to periods that follow the other law exactly. */
static double find_imitation(const Regression *regression, Blend blend)
{
    Regression ideal = *regression;
    ideal.points = memory_new(ideal.count, sizeof *ideal.points);
    for (size_t i = 0; i < ideal.count; i++) {
        ideal.points[i] = regression->points[i];
        ideal.points[i].value = law_at(blend.other, ideal.points[i].cycle.alpha);
    }
    blend.other = NULL;
    Estimate estimate;
    const bool solved = regress_blend(&estimate, &ideal, blend, false);
    memory_free(ideal.points);
    return solved ? estimate.values[1] / estimate.values[0] : INFINITY;
}

static void compare_laws(Fit *fit, Regression *regression, const Oscillator *oscillator)
{
    for (size_t k = 0; k < fit->law_count; k++) {
        if (k == fit->best_law)
            continue;
        LawFit *law = &fit->laws[k];
        Blend blend = {&fit->laws[fit->best_law].law, &law->law, NULL};
        law->fixed = place_between(regression, blend);
        blend.oscillator = oscillator;
        law->free = place_between(regression, blend);
        law->imitation = find_imitation(regression, blend);
    }
}

static Status fit_laws(Fit *fit, Regression *regression, double noise)
{
    for (LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++) {
        Estimate estimate;
        if (!regress_blend(&estimate, regression, (Blend){.law = &law->law}, true))
            return fail("the model %s cannot be fitted to these cycles", law->law.name);
        law->T0 = estimate.values[0];
        law->T0_error = estimate_error(&estimate, 0);
        law->chi2 = estimate.sum_of_squares / noise;
    }
    return OK;
}

/* A coefficient is determined if its error is well below its expected size. That test does not look
 * at a plausible value, so that choosing the degree does not bias it. The error is the greater of
 * the two, since few blocks may agree by chance, and is not divided by a T0 that may be far off
 * itself.
 *
 * Where the potential is not the declared one, a coefficient may be large. Then an error far below
 * its own size will do; but over a narrow range, any drift of the period would pass for that. */
static bool is_determined(const Fit *fit, const Estimate *estimate, size_t k, double value)
{
    const double error =
        fmax(estimate_error(estimate, k), sqrt(estimate->plain[k][k])) / fit->laws[0].T0;
    const double natural = fit_natural_size(fit, k), range = fit->alpha_greatest / fit->alpha_least;
    if (range > wide_range)
        return error < 0.4 * natural || error < fabs(value) / (k == 1 ? 6 : 10);
    return error < 0.4 * natural &&
           fabs(value - fit->theory[k]) < (fit_has_range(fit) ? 2 * natural : 3 * error);
}

static bool take_polynomial(Fit *fit, Regression *regression, size_t degree, double noise)
{
    Estimate estimate;
    const Polynomial polynomial = {.degree = degree, .bare = fit->bare_polynomial};
    if ((degree && regression->count < 2 * degree + 2) ||
        !regress_polynomial(&estimate, regression, polynomial, true))
        return false;
    double c[DEGREE_MOST + 1], errors[DEGREE_MOST + 1];
    for (size_t k = 1; k <= degree; k++) {
        c[k] = estimate_ratio(&errors[k], &estimate, k) + (polynomial.bare ? 0 : fit->theory[k]);
        if (!is_determined(fit, &estimate, k, c[k]))
            return false;
    }
    if (degree && fit->declared.top > 0 && fabs(c[1]) > absurd * fit->theory[1]) {
        fit->steepness = c[1] / fit->theory[1];
        return false;
    }
    for (size_t k = 1; k <= degree; k++) {
        fit->c[k] = c[k];
        fit->c_error[k] = errors[k];
    }
    fit->degree = degree;
    fit->steepness = degree ? 0 : fit->steepness;
    fit->T0 = estimate.values[0];
    fit->T0_error = estimate_error(&estimate, 0);
    fit->chi2 = estimate.sum_of_squares / noise;
    return true;
}

/* The residuals about the first law have a trend if one more power of alpha explains much of them.
 */
static bool check_trend(Fit *fit, Regression *regression)
{
    const LawFit *law = &fit->laws[0];
    for (size_t i = 0; i < regression->count; i++)
        regression->points[i].law = law_at(&law->law, regression->points[i].cycle.alpha);
    for (size_t degree = 1; degree <= 2 && 5 * degree <= regression->count; degree++) {
        Estimate estimate;
        double error, largest = 0;
        if (!regress_polynomial(&estimate, regression, (Polynomial){.degree = degree}, true))
            break;
        const double sigmas = fabs(estimate_ratio(&error, &estimate, degree)) / error;
        for (const Observation *point = regression->points;
             point < regression->points + regression->count; point++)
            largest =
                fmax(largest, fabs(1 - law->T0 * point->law / (point->value - point->residual)));
        if (sigmas > 4 && largest > 1e-6 + fit->friction / 10) {
            remark(&fit->remarks, REMARK_WARNING,
                   "the residuals have a trend with alpha (%.0f sigma): the periods stray from the "
                   "%s law by up to %.2g %%, which the error of T0 does not cover",
                   sigmas, law->law.name, 100 * largest);
            return true;
        }
    }
    return false;
}

/* After a warning of a trend, only what a polynomial leaves over is news. */
static void check_strays(Fit *fit, Regression *regression, bool has_trend)
{
    Estimate estimate;
    if (!regress_polynomial(&estimate, regression, (Polynomial){.degree = has_trend ? 2 : 0},
                            false))
        return;
    const Stray stray = find_stray(regression, false);
    if (stray.count)
        remark(
            &fit->remarks, REMARK_WARNING,
            "from alpha = %.2g to %.2g, %zu periods run %s by %.2g %% on average, which the errors "
            "do not cover; see plot \"fit\", and choose a range with alpha_min and alpha_max",
            stray.from, stray.to, stray.count, stray.mean > 0 ? "long" : "short",
            100 * fabs(stray.mean));
}

/* With two to four trials, blocks would hide a difference between the trials. */
static void check_trials(Fit *fit, Regression *regression)
{
    if (!regression->block || fit->trials < 2)
        return;
    Regression by_trial = *regression;
    by_trial.block = 0;
    bool differ = false;
    for (LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++) {
        Estimate estimate;
        if (!regress_blend(&estimate, &by_trial, (Blend){.law = &law->law}, true) ||
            estimate_error(&estimate, 0) < 2.5 * law->T0_error)
            continue;
        law->T0_error = estimate_error(&estimate, 0);
        differ |= law == fit->laws;
    }
    if (differ)
        remark(&fit->remarks, REMARK_NOTE,
               "the trials differ by more than their noise, so the error of T0 is taken from "
               "their spread");
}

/* On flawless simulations the method itself errs by about this much, which no resampling shows. */
static void add_method_error(Fit *fit)
{
    double *sizes = memory_new(fit->used.count, sizeof *sizes);
    for (size_t i = 0; i < fit->used.count; i++)
        sizes[i] = fabs(fit->used.items[i].friction);
    const double friction = median(sizes, fit->used.count);
    memory_free(sizes);
    const double share = friction > 0 ? 2e-7 + 0.005 * friction : 0;
    for (LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++)
        law->T0_error = hypot(law->T0_error, share * law->T0);
}

static void measure_excess(Fit *fit)
{
    double count = 0;
    for (size_t i = 0; i < fit->unused.count; i++) {
        const Cycle *cycle = &fit->unused.items[i];
        const double expected = fit->T0 * fit_polynomial(fit, fit->degree, cycle->alpha);
        const double excess = cycle_free_period(cycle) / expected - 1;
        if (cycle->alpha < fit->cut && fabs(excess) < 0.4)
            fit->excess += (excess - fit->excess) / ++count;
    }
}

static Status fit_selected(Fit *fit, Regression *regression, const Oscillator *oscillator,
                           const FitOptions *options)
{
    Estimate flexible;
    regress_flexibly(&flexible, regression);
    const double noise = estimate_noise(&flexible, regression);
    for (Observation *point = regression->points; point < regression->points + regression->count;
         point++) {
        point->cycle.error = sqrt(noise * point->variance * (1 + regression->own_share));
        cycles_add(&fit->used, point->cycle);
    }
    fit->block = regression->block;
    fit_survey(fit);
    TRY(fit_laws(fit, regression, noise));
    for (size_t degree = options->degree;
         !take_polynomial(fit, regression, degree, noise) && degree;)
        degree--;
    fit_measure(fit);
    measure_excess(fit);
    check_trials(fit, regression);
    add_method_error(fit);
    compare_laws(fit, regression, oscillator);
    return budget_check();
}

Status fit_jointly(Fit *out, const Recording *recording, const Cycles *cycles,
                   const Oscillator *oscillator, const FitOptions *options)
{
    TRY(fit_begin(out, cycles, oscillator, options));
    Cycles calibrated = {0};
    for (size_t i = 0; i < cycles->count; i++)
        cycles_add(&calibrated, cycles->items[i]);
    decay_fit(&out->decay, cycles, oscillator, options->alpha_min, options->alpha_max,
              options->seed);
    calibrate_friction(&calibrated, oscillator, out->decay.friction);
    Regression regression;
    Status status = select_cycles(&regression, out, recording, &calibrated, oscillator, options);
    cycles_clear(&calibrated);
    if (!status)
        status = fit_selected(out, &regression, oscillator, options);
    if (!status && !fit_check_unit(out, recording, oscillator))
        check_strays(out, &regression, check_trend(out, &regression));
    memory_free(regression.points);
    return status;
}
