/* Decides which cycles the default fit trusts, and how far. */
#include "fit/joint.h"

#include "base/budget.h"
#include "base/memory.h"
#include "recording/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { CYCLES_LEAST = 2, FEW_CYCLES = 5, TAIL_CYCLES = 30, OUTLIER_ROUNDS = 4 };

static void polynomial_basis(double *row, const Observation *point, const void *context)
{
    const Polynomial *polynomial = context;
    row[0] = polynomial->bare ? 1 : point->law;
    double power = 1;
    for (size_t k = 1; k <= polynomial->degree; k++)
        row[k] = power *= point->cycle.alpha;
    if (polynomial->tail)
        row[polynomial->degree + 1] = 1 / point->cycle.alpha;
}

bool regress_polynomial(Estimate *out, Regression *regression, Polynomial polynomial, bool resample)
{
    return regress(out, regression, polynomial.degree + 1 + polynomial.tail, polynomial_basis,
                   &polynomial, resample);
}

Polynomial regress_flexibly(Estimate *out, Regression *regression)
{
    const size_t count = regression->count;
    Polynomial polynomial = {.degree = (size_t)(count >= 5) + (count >= 10) + (count >= 20)};
    while (!regress_polynomial(out, regression, polynomial, false) && polynomial.degree)
        polynomial.degree--;
    return polynomial;
}

/* An error in the time of a knot lengthens one period and shortens the next. An error in its
 * amplitude moves the expected period of each by its lever, which is carried to the next call. */
static Observation observe(const Cycle *cycle, const Oscillator *oscillator, double *lever)
{
    Observation point = {.cycle = *cycle,
                         .value = cycle_free_period(cycle),
                         .law = law_at(&oscillator->law, cycle->alpha),
                         .variance = 1};
    if (cycle->start.doubt.time == 0)
        return point;
    const double step = 1e-4 * cycle->amplitude, last = *lever;
    const double less = oscillator_energy(oscillator, cycle->amplitude - step);
    *lever = cycle->period * (1 - law_at(&oscillator->law, less) / point.law) / step / 2;
    point.variance = cycle->start.doubt.time + cycle->end.doubt.time +
                     *lever * *lever * (cycle->start.doubt.amplitude + cycle->end.doubt.amplitude);
    if (cycle->follows)
        point.covariance = last * *lever * cycle->start.doubt.amplitude - cycle->start.doubt.time;
    return point;
}

/* Periods that are far off, such as two cycles taken for one, would spoil the first regression. */
static void mark_wild(Regression *regression, double *work)
{
    for (size_t i = 0; i < regression->count; i++)
        work[i] = regression->points[i].value / regression->points[i].law;
    const double typical = median(work, regression->count);
    for (size_t i = 0; i < regression->count; i++) {
        Observation *point = &regression->points[i];
        const double ratio = point->value / point->law / typical;
        point->whitened = ratio < 0.6 || ratio > 1.6 ? NAN : 0;
    }
}

typedef struct {
    double least, greatest; /* of the periods */
    double least_law, greatest_law;
    size_t count;
} Level;

static int by_period(const void *a, const void *b)
{
    const double x = ((const Level *)a)->least, y = ((const Level *)b)->least;
    return (x > y) - (x < y);
}

/* The step of a coarse clock, as when frames are counted; or 0. It shows as two sharp levels of the
 * period at the same amplitudes. Most rows may lie on one, and the rest are no outliers. */
static double find_tick(const Regression *regression)
{
    Level *levels = memory_new(regression->count, sizeof *levels);
    for (size_t i = 0; i < regression->count; i++) {
        const Observation *point = &regression->points[i];
        levels[i] = (Level){point->value, point->value, point->law, point->law, 1};
    }
    qsort(levels, regression->count, sizeof *levels, by_period);
    size_t last = 0;
    for (const Level *row = levels + 1; row < levels + regression->count; row++) {
        Level *level = &levels[last];
        if (row->least > 1.002 * level->greatest)
            levels[++last] = *row;
        else
            *level = (Level){level->least, row->least, fmin(level->least_law, row->least_law),
                             fmax(level->greatest_law, row->least_law), level->count + 1};
    }
    double tick = 0;
    size_t best = regression->count / 3; /* the most rows on two neighbouring levels */
    for (const Level *low = levels, *high = low + 1; low < levels + last; low++, high++) {
        const double gap = high->least - low->greatest;
        if (low->count > 1 && high->count > 1 && low->count + high->count > best &&
            low->greatest_law >= high->least_law && gap < TICK_MOST * low->least &&
            high->greatest - low->least < 1.25 * gap) {
            best = low->count + high->count;
            tick = gap;
        }
    }
    memory_free(levels);
    return tick;
}

static double outlier_bound(const Regression *regression, bool weighted, double *work)
{
    const size_t count = regression->count;
    for (size_t i = 0; i < count; i++)
        work[i] = fabs(weighted ? regression->points[i].whitened : regression->points[i].residual);
    return (4.5 + 30 / (double)count) * MEDIAN_TO_DEVIATION * median(work, count);
}

/* A cycle that the hand disturbed fits its waveform badly, and so has an error large enough to
 * excuse anything. Hence the second test, without weights. */
static void mark_outliers(Regression *regression, double *work)
{
    Estimate estimate;
    regress_flexibly(&estimate, regression);
    const double weighted = outlier_bound(regression, true, work);
    const double plain = outlier_bound(regression, false, work);
    for (size_t i = 0; i < regression->count; i++) {
        Observation *point = &regression->points[i];
        const double size = fabs(point->residual);
        if (size > 2 * regression->tick &&
            ((fabs(point->whitened) > weighted && size > 1e-3 * point->value) ||
             (size > plain && size > 0.02 * point->value)))
            point->whitened = NAN;
    }
}

void drop_outliers(Regression *regression, Fit *fit, bool is_table)
{
    double *work = memory_new(regression->count, sizeof *work);
    const size_t before = fit->unused.count;
    mark_wild(regression, work);
    regression_drop_marked(regression, &fit->unused);
    regression->tick = is_table ? find_tick(regression) : 0;
    for (int round = 0; round < OUTLIER_ROUNDS && regression->count > FEW_CYCLES; round++) {
        mark_outliers(regression, work);
        if (!regression_drop_marked(regression, &fit->unused))
            break;
    }
    memory_free(work);
    const size_t count = fit->unused.count - before;
    if (!count)
        return;
    const Cycle *first = &fit->unused.items[before];
    for (const Cycle *cycle = first; cycle < fit->unused.items + fit->unused.count; cycle++)
        if (cycle->trial < first->trial ||
            (cycle->trial == first->trial &&
             (is_table ? cycle->line < first->line : cycle->time < first->time)))
            first = cycle;
    Text place = {0};
    if (is_table)
        text_printf(&place, "on line %zu", first->line);
    else
        text_printf(&place, "at %.1f s in trial %zu", first->time, first->trial + 1);
    remark(&fit->remarks, REMARK_NOTE, "left out %zu period%s far from the others%s %.4g s, %s",
           count, plural(count), count > 1 ? "; the first is" : ":", first->period,
           text_string(&place));
    text_clear(&place);
}

static void choose_own_share(Regression *regression)
{
    Estimate estimate;
    const Polynomial polynomial = regress_flexibly(&estimate, regression);
    regression->own_share = SHARE_INDEPENDENT;
    regression_choose_share(regression, estimate.size, polynomial_basis, &polynomial, 0);
}

static void choose_groups(Regression *regression, bool is_table)
{
    Estimate estimate;
    regress_flexibly(&estimate, regression);
    regression_choose_groups(regression, is_table);
}

/* Backlash in the sensor and play in the pivot disturb small swings, about as 1/alpha. */
static bool has_tail(Regression *regression, double least)
{
    Estimate estimate;
    Polynomial polynomial = regress_flexibly(&estimate, regression);
    polynomial.tail = true;
    if (!regress_polynomial(&estimate, regression, polynomial, true))
        return false;
    double error;
    const double size = fabs(estimate_ratio(&error, &estimate, polynomial.degree + 1));
    return size > 3.5 * error && size / least > 1e-4;
}

static size_t mark_below(Regression *regression, double alpha)
{
    size_t count = 0;
    for (size_t i = 0; i < regression->count; i++) {
        const bool below = regression->points[i].cycle.alpha < alpha;
        regression->points[i].whitened = below ? NAN : 0;
        count += below;
    }
    return count;
}

/* The next cut, or 0. A run of small swings that strays goes whole; a term in 1/alpha doubles the
 * least alpha. */
static double next_cut(Regression *regression, double least, double greatest)
{
    Estimate estimate;
    regress_flexibly(&estimate, regression);
    const Stray stray = find_stray(regression, true);
    if (stray.count && stray.to < greatest / 8)
        return nextafter(stray.to, INFINITY);
    const bool room = least > 0 && 2 * least < greatest / 8 && regression->count >= TAIL_CYCLES;
    return room && has_tail(regression, least) ? 2 * least : 0;
}

/* Raises the least alpha until no such disturbance is left, but keeps most of the range. */
static void cut_tail(Regression *regression, Fit *fit, bool is_table)
{
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < regression->count; i++) {
        least = fmin(least, regression->points[i].cycle.alpha);
        greatest = fmax(greatest, regression->points[i].cycle.alpha);
    }
    const size_t all = regression->count;
    while (!budget_stopped() && (least = next_cut(regression, least, greatest)) > 0) {
        if (regression->count - mark_below(regression, least) < all / 3)
            break;
        fit->cut = least;
        regression_drop_marked(regression, &fit->unused);
        choose_groups(regression, is_table);
    }
}

Status select_cycles(Regression *regression, Fit *fit, const Recording *recording,
                     const Cycles *cycles, const Oscillator *oscillator, const FitOptions *options)
{
    *regression = (Regression){.points = memory_new(cycles->count, sizeof(Observation)),
                               .count = cycles->count,
                               .own_share = SHARE_INDEPENDENT,
                               .seed = options->seed};
    double lever = 0;
    for (size_t i = 0; i < cycles->count; i++) {
        const Cycle *cycle = &cycles->items[i];
        if (cycle->alpha < options->alpha_min || cycle->alpha > options->alpha_max)
            regression->points[i] = (Observation){.cycle = *cycle, .whitened = NAN};
        else
            regression->points[i] = observe(cycle, oscillator, &lever);
    }
    const size_t outside = regression_drop_marked(regression, &fit->unused);
    const bool is_table = recording->timing_count > 0;
    drop_outliers(regression, fit, is_table);
    if (regression->count < CYCLES_LEAST)
        return fail("too few cycles: %s has %zu%s, and a fit needs %d", recording->name,
                    regression->count, outside ? " in that range of alpha" : "", CYCLES_LEAST);
    if (regression->count == CYCLES_LEAST)
        remark(&fit->remarks, REMARK_WARNING,
               "with only two cycles, the error of T0 is a rough guess");
    choose_own_share(regression);
    choose_groups(regression, is_table);
    if (isnan(options->alpha_min))
        cut_tail(regression, fit, is_table);
    if (fit->cut > 0) {
        choose_own_share(regression);
        choose_groups(regression, is_table);
    }
    return budget_check();
}
