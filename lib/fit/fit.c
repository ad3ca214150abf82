#include "fit/fit.h"

#include "base/memory.h"
#include "recording/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

void fit_clear(Fit *fit)
{
    cycles_clear(&fit->used);
    cycles_clear(&fit->unused);
    decay_clear(&fit->decay);
    memory_free(fit->bins);
    remarks_clear(&fit->remarks);
    memset(fit, 0, sizeof *fit);
}

double series_through(const double *coefficients, size_t degree, double alpha)
{
    double sum = 0;
    for (size_t k = degree; k > 0; k--)
        sum = (sum + coefficients[k]) * alpha;
    return 1 + sum;
}

double fit_polynomial(const Fit *fit, size_t degree, double alpha)
{
    const double own = series_through(fit->c, degree, alpha);
    if (fit->bare_polynomial)
        return own;
    return own + law_at(&fit->declared, alpha) - series_through(fit->theory, degree, alpha);
}

double truncation_error(const Law *law, const double *theory, size_t degree, double alpha)
{
    return fabs(1 - series_through(theory, degree, alpha) / law_at(law, alpha));
}

void choose_splits(FitOptions *options, const Oscillator *oscillator, double reach)
{
    for (size_t k = 1; k < options->degree; k++) {
        double low = k > 1 ? options->splits[k - 2] : 0, high = fmax(reach, oscillator->top);
        for (int i = 0; i < 50; i++) {
            const double middle = (low + high) / 2;
            if (truncation_error(&oscillator->law, oscillator->theory, k, middle) < 1e-3)
                low = middle;
            else
                high = middle;
        }
        options->splits[k - 1] = high;
    }
}

double fit_natural_size(const Fit *fit, size_t k)
{
    double size = fabs(fit->theory[k]);
    for (size_t j = 1; size == 0 && j <= DEGREE_MOST; j++)
        size = pow(fabs(fit->theory[j]), (double)k / (double)j);
    return size > 0 ? size : 0.25;
}

Status fit_begin(Fit *fit, const Cycles *cycles, const Oscillator *oscillator,
                 const FitOptions *options)
{
    memset(fit, 0, sizeof *fit);
    fit->declared = oscillator->law;
    fit->energy = oscillator->energy;
    fit->bare_polynomial = options->bare_polynomial;
    memcpy(fit->theory, oscillator->theory, sizeof fit->theory);
    fit->law_count = options->model_count ? options->model_count : 1;
    for (size_t k = 0; k < fit->law_count; k++) {
        const Law *law = options->model_count ? &options->models[k] : &oscillator->law;
        fit->laws[k].law = *law;
        for (size_t i = 0; i < cycles->count; i++) {
            const double alpha = cycles->items[i].alpha, value = law_at(law, alpha);
            if (alpha <= options->alpha_max && !(value > 0 && value < 1e6))
                return fail("the model %s gives no period at alpha = %.4g", law->name, alpha);
        }
    }
    return OK;
}

void fit_survey(Fit *fit)
{
    const Cycles *used = &fit->used;
    fit->alpha_least = INFINITY;
    for (size_t i = 0; i < used->count; i++) {
        const Cycle *cycle = &used->items[i];
        fit->alpha_least = fmin(fit->alpha_least, cycle->alpha);
        fit->alpha_greatest = fmax(fit->alpha_greatest, cycle->alpha);
        fit->friction = fmax(fit->friction, fabs(cycle->friction));
        fit->trials += i == 0 || cycle->trial != cycle[-1].trial;
    }
}

bool fit_has_range(const Fit *fit)
{
    return fit->alpha_greatest > 1.2 * fit->alpha_least;
}

void fit_measure(Fit *fit)
{
    const Cycles *used = &fit->used;
    for (size_t i = 0; i < used->count; i++) {
        const Cycle *cycle = &used->items[i];
        const double period = cycle_free_period(cycle);
        fit->scatter += pow(period - fit->T0 * fit_polynomial(fit, fit->degree, cycle->alpha), 2);
        for (LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++)
            law->scatter += pow(period - law->T0 * law_at(&law->law, cycle->alpha), 2);
    }
    fit->scatter = sqrt(fit->scatter / (double)used->count);
    for (size_t k = 0; k < fit->law_count; k++) {
        fit->laws[k].scatter = sqrt(fit->laws[k].scatter / (double)used->count);
        fit->best_law = fit->laws[k].chi2 < fit->laws[fit->best_law].chi2 ? k : fit->best_law;
    }
}

/* The median relative distance of the periods from the law, with every angle multiplied by the
 * factor; infinite where the law does not reach. In a table it is the ninth decile, since half of
 * the periods may be rounded to one value, which would favour a level law. */
static double misfit(const Cycles *cycles, bool is_table, const Oscillator *oscillator,
                     double factor, double *work)
{
    for (size_t i = 0; i < cycles->count; i++) {
        const Cycle *cycle = &cycles->items[i];
        const double alpha = oscillator_energy(oscillator, factor * cycle->amplitude);
        work[i] = cycle->period / law_at(&oscillator->law, alpha);
        if (!isfinite(work[i]))
            return INFINITY;
    }
    const double typical = median(work, cycles->count);
    for (size_t i = 0; i < cycles->count; i++)
        work[i] = fabs(work[i] / typical - 1);
    return is_table ? gsl_stats_select(work, 1, cycles->count, 9 * (cycles->count - 1) / 10)
                    : median(work, cycles->count);
}

/* The most that the clock of a table can have rounded a period by, as a share of it: half the least
 * step between two periods, or half that of the coarsest clock. */
static double rounding_of(const Cycles *cycles, double *work)
{
    for (size_t i = 0; i < cycles->count; i++)
        work[i] = cycles->items[i].period;
    gsl_sort(work, 1, cycles->count);
    double step = TICK_MOST;
    for (size_t i = 1; i < cycles->count; i++)
        if (work[i] > work[i - 1])
            step = fmin(step, work[i] / work[i - 1] - 1);
    return step / 2;
}

typedef struct {
    Unit unit; /* in which the angle was read; UNIT_NONE for any, in a table */
    double factor;
    const char *advice;
} Slip;

static const Slip slips[] = {
    {UNIT_RADIAN, 2 * M_PI, "turns: load it with unit = \"turn\""},
    {UNIT_RADIAN, M_PI / 180, "degrees: load it with unit = \"deg\""},
    {UNIT_DEGREE, 180 / M_PI, "radians: load it with unit = \"rad\""},
    {UNIT_DEGREE, 360, "turns: load it with unit = \"turn\""},
    {UNIT_TURN, 1 / (2 * M_PI), "radians: load it with unit = \"rad\""},
    {UNIT_COUNT, 2, "counts, of which half as many make a turn: check counts_per_turn"},
    {UNIT_COUNT, 4, "counts, of which a quarter as many make a turn: check counts_per_turn"},
    {UNIT_COUNT, 0.5, "counts, of which twice as many make a turn: check counts_per_turn"},
    {UNIT_COUNT, 0.25, "counts, of which four times as many make a turn: check counts_per_turn"},
    {UNIT_NONE, 0.5, "the whole swing from side to side, which is twice the amplitude"},
};

bool fit_check_unit(Fit *fit, const Recording *recording, const Oscillator *oscillator)
{
    const Cycles *cycles = &fit->used;
    const bool is_table = recording->timing_count > 0;
    double *work = memory_new(cycles->count, sizeof *work);
    const double own = misfit(cycles, is_table, oscillator, 1, work);
    const bool may_slip = !recording->geometric && !recording->energies && cycles->count >= 5 &&
                          !(is_table && own < rounding_of(cycles, work));
    double best = own / 2.5;
    const Slip *found = NULL;
    for (const Slip *slip = slips; may_slip && slip < slips + sizeof slips / sizeof *slips;
         slip++) {
        if (slip->unit ? slip->unit != recording->angle_unit : !is_table)
            continue;
        const double distance = misfit(cycles, is_table, oscillator, slip->factor, work);
        if (distance < best) {
            best = distance;
            found = slip;
        }
    }
    memory_free(work);
    const bool off =
        fit->degree ? fabs(fit->c[1] - fit->theory[1]) > 3 * fit->c_error[1] : fit->steepness != 0;
    if (found && off)
        remark(&fit->remarks, REMARK_WARNING,
               "c1 is off by just the factor that another unit explains. The angle was read in %s, "
               "but the periods fit the theory if it is in %s",
               unit_name(recording->angle_unit), found->advice);
    else if (fit->steepness != 0)
        remark(&fit->remarks, REMARK_WARNING,
               "the period changes %.0f times as fast with alpha as a pendulum's, so no "
               "coefficient is given: check whether the angle is in radians, degrees or turns, or "
               "declare the potential",
               fabs(fit->steepness));
    return (found && off) || fit->steepness != 0;
}
