#include "builtins/lab/figures.h"

#include "builtins/lab/laboratory.h"

#include <math.h>
#include <stdio.h>

enum { POINTS_SHOWN = 20000, LAW_POINTS = 200 };

static const double degrees = 180 / M_PI;

Panel *laboratory_panel(Call *call, Figure *figure, const char *title, const char *x_label,
                        const char *y_label)
{
    Text whole = {0};
    text_printf(&whole, "%s%s", title,
                laboratory(call->in)->recording.simulated ? " (simulated)" : "");
    Panel *panel = figure_add_panel(figure, text_string(&whole), x_label, y_label);
    text_clear(&whole);
    return panel;
}

Status laboratory_fit(const Fit **out, Call *call)
{
    *out = laboratory(call->in)->fit;
    return *out ? OK : fail("there is no fit to draw: load a recording, then run fit");
}

/* A long trace is thinned to the extremes of each run of samples, which keeps its envelope. */
static void add_samples(Trace *trace, const Trial *trial, double from, double to)
{
    const size_t run = 1 + trial->length / (POINTS_SHOWN / 2);
    for (size_t i = 0; i < trial->length; i += run) {
        if (trial->time[i] < from || trial->time[i] > to)
            continue;
        size_t low = i, high = i;
        for (size_t j = i; j < i + run && j < trial->length; j++) {
            low = trial->angle[j] < trial->angle[low] ? j : low;
            high = trial->angle[j] > trial->angle[high] ? j : high;
        }
        const size_t ends[] = {low < high ? low : high, low < high ? high : low};
        if (i && trial->time[i] - trial->time[i - 1] > trial->swings.period / 2)
            trace_add_gap(trace);
        for (size_t k = low == high; k < 2; k++)
            trace_add(trace, trial->time[ends[k]],
                      degrees * (trial->angle[ends[k]] - trial->swings.rest));
    }
    trace_add_gap(trace);
}

/* The stretches that give cycles are in colour, and the rest is grey. */
static void add_trial(Panel *panel, const Trial *trial, size_t index, bool labelled)
{
    char label[32];
    snprintf(label, sizeof label, "trial %zu", index + 1);
    Trace *rest = panel_add_trace(panel, TRACE_THIN, COLOUR_GREY, NULL);
    Trace *used =
        panel_add_trace(panel, TRACE_THIN, colour_distinct(index), labelled ? label : NULL);
    double from = -INFINITY;
    for (size_t s = 0; s < trial->swings.stretch_count; s++) {
        const Stretch *stretch = &trial->swings.stretches[s];
        add_samples(rest, trial, from, stretch->from + trial->swings.period / 4);
        add_samples(used, trial, stretch->from, stretch->to);
        from = stretch->to - trial->swings.period / 4;
    }
    add_samples(rest, trial, from, INFINITY);
}

Status recording_figure(Call *call, Figure *figure)
{
    const Recording *recording;
    TRY(laboratory_recording(&recording, call->in));
    const size_t shown = recording->trial_count > TRIALS_SHOWN ? 1 : recording->trial_count;
    Text title = {0};
    text_add(&title, shown ? "Angle against time" : "The periods as read");
    if (shown < recording->trial_count)
        text_printf(&title, ", trial 1 of %zu", recording->trial_count);
    const char *size = recording->lengths    ? "length (m)"
                       : recording->energies ? "alpha"
                                             : "amplitude (degrees)";
    Panel *panel = laboratory_panel(call, figure, text_string(&title), shown ? "time (s)" : size,
                                    shown ? "angle (degrees)" : "period (s)");
    text_clear(&title);
    for (size_t i = 0; i < shown; i++)
        add_trial(panel, &recording->trials[i], i, shown > 1);
    Trace *rows = shown ? NULL : panel_add_trace(panel, TRACE_POINTS, colour_distinct(0), NULL);
    for (size_t i = 0; rows && i < recording->timing_count; i++) {
        const Timing *row = &recording->timings[i];
        trace_add(rows,
                  recording->lengths ? row->length
                                     : row->amplitude * (recording->energies ? 1 : degrees),
                  row->period);
    }
    return OK;
}

/* With `law`, the residuals about it in milliseconds; else the periods. Cycles that were left out
 * are drawn only where they do not stretch the axis far. */
static void add_cycles(Trace *trace, const Fit *fit, const Cycles *cycles, const LawFit *law)
{
    const LawFit *first = &fit->laws[0];
    for (size_t i = 0; i < cycles->count; i++) {
        const Cycle *cycle = &cycles->items[i];
        const double period = cycle_free_period(cycle);
        const double residual = period - first->T0 * law_at(&first->law, cycle->alpha);
        if (cycles == &fit->used || fabs(residual) < 20 * first->scatter)
            trace_add(trace, cycle->alpha, law ? 1000 * residual : period);
    }
}

static void add_cloud(Panel *panel, const Fit *fit, const LawFit *law)
{
    const TraceStyle style = fit->used.count > MANY_CYCLES ? TRACE_DOTS : TRACE_POINTS;
    if (fit->unused.count && !fit->staged)
        add_cycles(panel_add_trace(panel, style, colour_distinct(4), law ? NULL : "left out"), fit,
                   &fit->unused, law);
    add_cycles(panel_add_trace(panel, style, COLOUR_GREY, law ? NULL : "cycles"), fit, &fit->used,
               law);
}

static double alpha_at(const Fit *fit, int i)
{
    return fit->alpha_greatest * i / LAW_POINTS;
}

static void add_stages(Panel *panel, const Fit *fit)
{
    Trace *marks = panel_add_trace(panel, TRACE_MARKS, COLOUR_GREY, NULL);
    for (size_t k = 1; k <= fit->degree; k++) {
        char label[32];
        snprintf(label, sizeof label, "degree %zu", k);
        Trace *curve = panel_add_trace(panel, k < fit->degree ? TRACE_DASHED : TRACE_LINE,
                                       colour_distinct(fit->degree - k), label);
        for (int i = 0; i <= LAW_POINTS; i++)
            trace_add(curve, alpha_at(fit, i), fit->T0 * fit_polynomial(fit, k, alpha_at(fit, i)));
        if (k < fit->degree)
            trace_add(marks, fit->splits[k - 1], fit->T0);
    }
    Trace *bins = panel_add_trace(panel, TRACE_ERROR_BARS, COLOUR_BLACK, "bins");
    for (const Bin *bin = fit->bins; bin < fit->bins + fit->bin_count; bin++)
        trace_add_errors(bins, bin->alpha, bin->period, bin->alpha_spread, bin->period_spread);
}

static void add_laws(Panel *periods, Panel *residuals, const Fit *fit)
{
    const LawFit *first = &fit->laws[0];
    for (size_t k = 0; k < fit->law_count; k++) {
        const LawFit *law = &fit->laws[k];
        const TraceStyle style = k ? TRACE_DASHED : TRACE_LINE;
        Trace *curve = panel_add_trace(periods, style, colour_distinct(k), law->law.name);
        Trace *difference = panel_add_trace(residuals, style, colour_distinct(k), NULL);
        for (int i = 0; i <= LAW_POINTS; i++) {
            const double alpha = alpha_at(fit, i), period = law->T0 * law_at(&law->law, alpha);
            trace_add(curve, alpha, period);
            trace_add(difference, alpha, 1000 * (period - first->T0 * law_at(&first->law, alpha)));
        }
    }
}

Status fit_figure(Call *call, Figure *figure)
{
    const Fit *fit;
    TRY(laboratory_fit(&fit, call));
    if (fit->lengths)
        return length_figure(call, figure);
    Panel *periods = laboratory_panel(call, figure, "Period against energy", "alpha", "period (s)");
    add_cloud(periods, fit, NULL);
    if (fit->staged) {
        add_stages(periods, fit);
        return OK;
    }
    Panel *residuals = figure_add_panel(figure, NULL, "alpha", "residual (ms)");
    add_cloud(residuals, fit, &fit->laws[0]);
    add_laws(periods, residuals, fit);
    return OK;
}
