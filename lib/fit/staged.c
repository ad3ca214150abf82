/* The recursive analysis of section V B of Klee's paper. */
#include "fit/fit.h"

#include "base/budget.h"
#include "base/memory.h"
#include "fit/regression.h"
#include "recording/statistics.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

enum { BINS_MOST = 10000, LINEAR_BINS = 3, ITERATIONS = 50, DRAWS = 300 };

typedef struct {
    double count, alpha, period, alpha_squares, period_squares;
} Sums;

typedef struct {
    const FitOptions *options;
    const Cycles *cycles;
    size_t *slots; /* the bin of each cycle */
    size_t slot_count;
    Sums *sums;
    Bin *bins; /* those that are not empty */
    size_t count;
    double lone_spread; /* stands in where all the periods in a bin are equal */
    double *x, *y, *weights;
} Binning;

typedef struct {
    size_t degree;
    double T0, T0_error, chi2;
    double c[DEGREE_MOST + 1], c_error[DEGREE_MOST + 1];
} Stages;

static double rounded(double x, int decimals)
{
    return decimals < 0 ? x : round(x * pow(10, decimals)) / pow(10, decimals);
}

/* From sums of the distances to a nearby point, so that little cancels. */
static double spread_of(double sum, double squares, double count)
{
    const double variance = squares / count - pow(sum / count, 2);
    return variance > 1e-13 * squares / count ? sqrt(variance) : 0;
}

static void add_cycles(Binning *binning, size_t from, size_t to)
{
    const Cycle *cycles = binning->cycles->items;
    for (size_t i = from; i < to; i++) {
        Sums *sums = &binning->sums[binning->slots[i]];
        const double alpha = cycles[i].alpha, period = cycles[i].period - cycles[0].period;
        sums->count++;
        sums->alpha += alpha;
        sums->period += period;
        sums->alpha_squares += alpha * alpha;
        sums->period_squares += period * period;
    }
}

/* Turns the sums into bins, and empties them. */
static void close_bins(Binning *binning)
{
    const int decimals = binning->options->decimals;
    size_t spreads = 0;
    binning->count = 0;
    for (const Sums *sums = binning->sums; sums < binning->sums + binning->slot_count; sums++) {
        if (sums->count == 0)
            continue;
        const Bin bin = {
            rounded(sums->alpha / sums->count, decimals),
            rounded(binning->cycles->items[0].period + sums->period / sums->count, decimals),
            rounded(spread_of(sums->alpha, sums->alpha_squares, sums->count), decimals),
            rounded(spread_of(sums->period, sums->period_squares, sums->count), decimals),
            (size_t)sums->count};
        binning->bins[binning->count++] = bin;
        binning->x[spreads] = bin.period_spread;
        spreads += bin.period_spread > 0;
    }
    binning->lone_spread = spreads ? median(binning->x, spreads) : 1e-3 * binning->bins[0].period;
    memset(binning->sums, 0, binning->slot_count * sizeof *binning->sums);
}

static double weight_of(const Binning *binning, const Bin *bin, double slope)
{
    const double spread = bin->period_spread > 0 ? bin->period_spread : binning->lone_spread;
    return 1 / (spread * spread + pow(slope * bin->alpha_spread, 2));
}

static void weigh_bins(Binning *binning, const Stages *stages, size_t degree, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double slope = 0;
        for (size_t k = degree; k > 0; k--)
            slope = slope * binning->bins[i].alpha + (double)k * stages->c[k];
        binning->weights[i] = weight_of(binning, &binning->bins[i], stages->T0 * slope);
    }
}

static void fit_line(Stages *stages, Binning *binning, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        binning->x[i] = binning->bins[i].alpha;
        binning->y[i] = binning->bins[i].period;
    }
    double last = INFINITY, slope = 0, v00 = 0, v01 = 0, v11 = 0;
    for (int i = 0; i < ITERATIONS && fabs(stages->c[1] - last) > 1e-10; i++) {
        last = i ? stages->c[1] : INFINITY;
        weigh_bins(binning, stages, 1, count);
        gsl_fit_wlinear(binning->x, 1, binning->weights, 1, binning->y, 1, count, &stages->T0,
                        &slope, &v00, &v01, &v11, &stages->chi2);
        stages->c[1] = slope / stages->T0;
    }
    const double c = stages->c[1], scale = stages->chi2 / (double)(count - 2);
    stages->T0_error = sqrt(scale * v00);
    stages->c_error[1] = sqrt(scale * (v11 - 2 * c * v01 + c * c * v00)) / fabs(stages->T0);
}

/* Coefficient k alone, with the lower ones held. */
static void fit_term(Stages *stages, Binning *binning, size_t k, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double term = stages->T0;
        binning->y[i] = binning->bins[i].period;
        for (size_t j = 0; j < k; j++) {
            binning->y[i] -= j ? stages->c[j] * term : term;
            term *= binning->bins[i].alpha;
        }
        binning->x[i] = term;
    }
    double last = INFINITY, variance = 0;
    for (int i = 0; i < ITERATIONS && fabs(stages->c[k] - last) > 1e-10; i++) {
        last = stages->c[k];
        weigh_bins(binning, stages, k, count);
        gsl_fit_wmul(binning->x, 1, binning->weights, 1, binning->y, 1, count, &stages->c[k],
                     &variance, &stages->chi2);
    }
    stages->c_error[k] = sqrt(variance * stages->chi2 / (double)(count - 1));
}

/* Stops at the first stage that brings no new bin. */
static Stages fit_stages(Binning *binning)
{
    const FitOptions *options = binning->options;
    Stages stages = {0};
    for (size_t k = 1, count = 0; k <= options->degree; k++) {
        const size_t before = count;
        while (count < binning->count &&
               (k == options->degree || binning->bins[count].alpha < options->splits[k - 1]))
            count++;
        if (count == before || count < LINEAR_BINS)
            break;
        if (k == 1)
            fit_line(&stages, binning, count);
        else
            fit_term(&stages, binning, k, count);
        if (!isfinite(stages.c[k] + stages.c_error[k]))
            break;
        stages.degree = k;
    }
    return stages;
}

static void fit_law(LawFit *law, Binning *binning)
{
    double variance = 0;
    for (int iteration = 0; iteration < ITERATIONS / 5; iteration++) {
        for (size_t i = 0; i < binning->count; i++) {
            const Bin *bin = &binning->bins[i];
            binning->x[i] = law_at(&law->law, bin->alpha);
            binning->y[i] = bin->period;
            binning->weights[i] =
                weight_of(binning, bin, law->T0 * law_slope(&law->law, bin->alpha));
        }
        gsl_fit_wmul(binning->x, 1, binning->weights, 1, binning->y, 1, binning->count, &law->T0,
                     &variance, &law->chi2);
    }
    law->T0_error = sqrt(variance * law->chi2 / (double)(binning->count - 1));
}

/* The whole analysis again, on trials drawn with replacement; or on cycles, for few trials. */
static void resample(Fit *fit, Binning *binning)
{
    const Cycles *cycles = binning->cycles;
    size_t *starts = memory_new(cycles->count + 1, sizeof *starts), groups = 0;
    fit->block = fit->trials < TRIALS_TO_RESAMPLE;
    for (size_t i = 0; i < cycles->count; i++)
        if (i == 0 || fit->block || cycles->items[i].trial != cycles->items[i - 1].trial)
            starts[groups++] = i;
    starts[groups] = cycles->count;
    Trend spreads[DEGREE_MOST + 1] = {{0}};
    gsl_rng *random = random_new(binning->options->seed);
    for (int draw = 0; draw < DRAWS && !budget_stopped(); draw++) {
        for (size_t i = 0; i < groups; i++) {
            const size_t group = gsl_rng_uniform_int(random, groups);
            add_cycles(binning, starts[group], starts[group + 1]);
        }
        close_bins(binning);
        const Stages stages = fit_stages(binning);
        for (size_t k = 1; k <= stages.degree; k++)
            trend_add(&spreads[k], stages.c[k], 0);
    }
    for (size_t k = 1; k <= fit->degree; k++)
        fit->c_spread[k] = sqrt(spreads[k].xx / fmax(1, spreads[k].count - 1));
    gsl_rng_free(random);
    memory_free(starts);
}

/* The paper's method shows rough coefficients too. One goes, with those after it, only where its
 * error exceeds both its expected size and a third of itself, or the bins span next to no range. */
static size_t count_determined(const Fit *fit, const Stages *stages)
{
    size_t k = 1;
    while (k <= stages->degree && fit_has_range(fit) &&
           stages->c_error[k] < fmax(fit_natural_size(fit, k), fabs(stages->c[k]) / 3))
        k++;
    return k - 1;
}

static Status fit_bins(Fit *fit, Binning *binning)
{
    add_cycles(binning, 0, binning->cycles->count);
    close_bins(binning);
    fit_survey(fit);
    const Stages stages = fit_stages(binning);
    if (!stages.degree)
        return fail(
            "the first stage needs %d bins below the first split; make bin smaller, or move "
            "the splits up",
            LINEAR_BINS);
    fit->bin_count = binning->count;
    fit->bins = memory_new(binning->count, sizeof(Bin));
    memcpy(fit->bins, binning->bins, binning->count * sizeof(Bin));
    memcpy(fit->c, stages.c, sizeof fit->c);
    memcpy(fit->c_error, stages.c_error, sizeof fit->c_error);
    memcpy(fit->splits, binning->options->splits, sizeof fit->splits);
    fit->degree = count_determined(fit, &stages);
    fit->T0 = stages.T0;
    fit->T0_error = stages.T0_error;
    fit->chi2 = stages.chi2;
    for (size_t k = 0; k < fit->law_count; k++)
        fit_law(&fit->laws[k], binning);
    if (!fit->degree) {
        fit->T0 = fit->laws[0].T0;
        fit->T0_error = fit->laws[0].T0_error;
        fit->bare_polynomial = false;
    }
    fit_measure(fit);
    resample(fit, binning);
    return budget_check();
}

static void check_cycles(Fit *fit)
{
    const Cycles *used = &fit->used;
    double *periods = memory_new(used->count, sizeof *periods);
    for (size_t i = 0; i < used->count; i++)
        periods[i] = used->items[i].period / law_at(&fit->declared, used->items[i].alpha);
    const double typical = median(periods, used->count);
    size_t wild = 0;
    for (size_t i = 0; i < used->count; i++)
        wild += fabs(periods[i] / typical - 1) > 0.3;
    memory_free(periods);
    if (wild)
        remark(&fit->remarks, REMARK_WARNING,
               "%zu of the %zu periods are more than 30 %% off, as noise or a gap leaves them, and "
               "the staged fit keeps them all; add cycles = \"waveform\"",
               wild, used->count);
}

Status fit_staged(Fit *out, const Recording *recording, const Cycles *cycles,
                  const Oscillator *oscillator, const FitOptions *options)
{
    TRY(fit_begin(out, cycles, oscillator, options));
    out->staged = out->bare_polynomial = true;
    double greatest = 0;
    for (size_t i = 0; i < cycles->count; i++) {
        Cycle cycle = cycles->items[i];
        const bool inside = cycle.alpha >= options->alpha_min && cycle.alpha <= options->alpha_max;
        cycle.friction = 0;
        cycles_add(inside ? &out->used : &out->unused, cycle);
        greatest = inside ? fmax(greatest, cycle.alpha) : greatest;
    }
    if (out->used.count < LINEAR_BINS)
        return fail("too few cycles: %s has %zu from alpha_min = %g %s, and a fit needs %d",
                    recording->name, out->used.count, options->alpha_min,
                    isinf(options->alpha_max) ? "on" : "to alpha_max", LINEAR_BINS);
    if ((greatest - options->alpha_min) / options->bin >= BINS_MOST)
        return fail_as(FAILURE_LIMIT, "bin = %g would make more than %d bins", options->bin,
                       BINS_MOST);
    const size_t slots = (size_t)((greatest - options->alpha_min) / options->bin) + 1;
    double *work = memory_new(3 * slots, sizeof *work);
    Binning binning = {.options = options,
                       .cycles = &out->used,
                       .slots = memory_new(out->used.count, sizeof(size_t)),
                       .slot_count = slots,
                       .sums = memory_new(slots, sizeof(Sums)),
                       .bins = memory_new(slots, sizeof(Bin)),
                       .x = work,
                       .y = work + slots,
                       .weights = work + 2 * slots};
    for (size_t i = 0; i < out->used.count; i++)
        binning.slots[i] = (size_t)((out->used.items[i].alpha - options->alpha_min) / options->bin);
    const Status status = fit_bins(out, &binning);
    memory_free(work);
    memory_free(binning.slots);
    memory_free(binning.sums);
    memory_free(binning.bins);
    if (!status) {
        check_cycles(out);
        fit_check_unit(out, recording, oscillator);
    }
    return status;
}
