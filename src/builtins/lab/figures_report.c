/* The pictures of a lab report, each with its fitted law in the legend. */
#include "builtins/lab/figures.h"

#include "builtins/lab/laboratory.h"
#include "builtins/plots/pictures.h"
#include "fit/report.h"
#include "recording/statistics.h"

#include <math.h>
#include <string.h>

enum { BARS_MOST = 100, BINS = 40 };

/* As in the report, but with the sign that a picture can show. */
static Measure pretty(Measured x)
{
    Measure out = measure_of(x);
    char *sign = strstr(out.text, "+-");
    for (size_t i = 0; sign && i < 2; i++)
        sign[i] = "±"[i];
    return out;
}

static Panel *report_panel(Call *call, Figure *figure, const char *title, const char *x_label,
                           const char *y_label)
{
    Panel *panel = laboratory_panel(call, figure, title, x_label, y_label);
    panel->legend_inside = true;
    return panel;
}

/* The amplitude of any other potential is no angle. */
static double amplitude_scale(const Fit *fit)
{
    return fit->declared.top > 0 ? 180 / M_PI : 1;
}

static const char *amplitude_label(const Fit *fit)
{
    return fit->declared.top > 0 ? "amplitude (degrees)" : "amplitude";
}

/* A table of energies has no amplitudes, but a pendulum's follow from them. */
static double amplitude_of(const Fit *fit, const Cycle *cycle)
{
    return isnan(cycle->amplitude) ? 2 * asin(sqrt(cycle->alpha / fit->declared.top))
                                   : cycle->amplitude;
}

static void add_periods(Trace *trace, const Fit *fit, const Cycles *cycles)
{
    const LawFit *law = &fit->laws[0];
    for (size_t i = 0; i < cycles->count; i++) {
        const Cycle *cycle = &cycles->items[i];
        const double period = cycle_free_period(cycle);
        const double error = trace->style != TRACE_ERROR_BARS ? 0
                             : fit->staged                    ? law->scatter
                                                              : cycle->error;
        if (cycles == &fit->used ||
            fabs(period - law->T0 * law_at(&law->law, cycle->alpha)) < 20 * law->scatter)
            trace_add_errors(trace, amplitude_scale(fit) * amplitude_of(fit, cycle), period, 0,
                             error);
    }
}

/* The mean of each bin, with its standard error. */
static void add_means(Trace *trace, const Fit *fit, double largest)
{
    Trend bins[BINS] = {{0}};
    double errors[BINS] = {0};
    for (const Cycle *cycle = fit->used.items; cycle < fit->used.items + fit->used.count; cycle++) {
        const size_t bin = (size_t)((BINS - 1e-9) * amplitude_of(fit, cycle) / largest);
        trend_add(&bins[bin], amplitude_of(fit, cycle), cycle_free_period(cycle));
        errors[bin] += pow(fit->staged ? fit->laws[0].scatter : cycle->error, 2);
    }
    for (size_t k = 0; k < BINS; k++)
        if (bins[k].count > 0)
            trace_add_errors(trace, amplitude_scale(fit) * bins[k].mean_x, bins[k].mean_y, 0,
                             sqrt(errors[k]) / bins[k].count);
}

/* Whether single error bars would hide each other. */
static bool is_crowded(const Cycles *cycles)
{
    for (size_t i = 1; i < cycles->count && i <= BARS_MOST; i++)
        for (size_t j = 0; j < i; j++)
            if (cycles->items[i].alpha == cycles->items[j].alpha)
                return true;
    return cycles->count > BARS_MOST;
}

static void add_law(Panel *panel, const Fit *fit, size_t k, double largest)
{
    const LawFit *law = &fit->laws[k];
    const Oscillator oscillator = {.top = fit->declared.top, .energy = fit->energy};
    const bool elliptic = law->law.kind == LAW_PENDULUM;
    Trace *curve =
        picture_trace(panel, k ? TRACE_DASHED : TRACE_LINE, colour_distinct(k), "%s%s, T₀ = %s s",
                      elliptic ? "T = T₀ (2/π) K(sin²(θ₀/2))" : law->law.name,
                      elliptic ? "" : " law", pretty((Measured){law->T0, law->T0_error}).text);
    for (int i = 0; i <= CURVE_POINTS; i++) {
        const double amplitude = largest * i / CURVE_POINTS;
        trace_add(curve, amplitude_scale(fit) * amplitude,
                  law->T0 * law_at(&law->law, oscillator_energy(&oscillator, amplitude)));
    }
}

Status amplitude_figure(Call *call, Figure *figure)
{
    const Fit *fit;
    TRY(laboratory_fit(&fit, call));
    if (fit->lengths)
        return fail("this fit is against length: plot \"length\"");
    if (isnan(fit->used.items[0].amplitude) && fit->declared.top == 0)
        return fail("this table has energies, and no amplitudes: plot \"fit\"");
    double largest = 1e-9;
    for (size_t i = 0; i < fit->used.count; i++)
        largest = fmax(largest, amplitude_of(fit, &fit->used.items[i]));
    Panel *panel =
        report_panel(call, figure, "Period against amplitude", amplitude_label(fit), "period (s)");
    const bool many = is_crowded(&fit->used);
    if (fit->unused.count && !fit->staged)
        add_periods(panel_add_trace(panel, fit->unused.count > BINS ? TRACE_DOTS : TRACE_RINGS,
                                    colour_distinct(4), "left out"),
                    fit, &fit->unused);
    if (many)
        add_periods(panel_add_trace(panel, TRACE_DOTS, COLOUR_GREY, "periods"), fit, &fit->used);
    for (size_t k = 0; k < fit->law_count; k++)
        add_law(panel, fit, k, largest);
    Trace *bars =
        panel_add_trace(panel, TRACE_ERROR_BARS, COLOUR_BLACK, many ? "means" : "measured");
    if (many)
        add_means(bars, fit, largest);
    else
        add_periods(bars, fit, &fit->used);
    return OK;
}

Status decay_figure(Call *call, Figure *figure)
{
    const Fit *fit;
    TRY(laboratory_fit(&fit, call));
    const Decay *decay = &fit->decay;
    if (!decay->measured)
        return fail("this fit has no decay to draw: %s",
                    fit->staged    ? "use the default method"
                    : decay->count ? "the amplitude does not fall clearly"
                                   : "it takes amplitudes with their times");
    size_t count = 0;
    for (size_t from = 0; from < decay->count; from = decay_release_end(decay, from))
        if (decay->heights[from].trial < decay->heights[0].trial + TRIALS_SHOWN)
            count = decay_release_end(decay, from);
    Panel *panel = report_panel(call, figure,
                                count < decay->count ? "Decay of the amplitude, in the first trials"
                                                     : "Decay of the amplitude",
                                "time (s)", amplitude_label(fit));
    Trace *points = panel_add_trace(panel, count > MANY_CYCLES ? TRACE_DOTS : TRACE_RINGS,
                                    COLOUR_BLACK, "measured");
    Trace *exponential =
        picture_trace(panel, TRACE_LINE, colour_distinct(0), "A₀ exp(−t/τ), τ = %s s, Q = %s",
                      pretty(fit->tau).text, pretty(fit->quality).text);
    Trace *friction = decay->exponential ? NULL
                                         : panel_add_trace(panel, TRACE_DASHED, colour_distinct(1),
                                                           "viscous, dry and air friction");
    const double scale = amplitude_scale(fit);
    for (const Height *h = decay->heights; h < decay->heights + count; h++) {
        trace_add(points, h->time, scale * h->amplitude);
        if (!h->joins)
            trace_add_gap(exponential);
        trace_add(exponential, h->time, scale * h->exponential);
        if (friction && !h->joins)
            trace_add_gap(friction);
        if (friction)
            trace_add(friction, h->time, scale * h->by_friction);
    }
    return OK;
}

Status length_figure(Call *call, Figure *figure)
{
    const Fit *fit;
    TRY(laboratory_fit(&fit, call));
    if (!fit->lengths)
        return fail(
            "this fit is not against length: load a table of lengths and periods, then run fit");
    const Cycle *first = fit->used.items, *end = first + fit->used.count;
    Panel *panel =
        report_panel(call, figure, "Square of the period against length", "length (m)", "T² (s²)");
    Trace *out = fit->unused.count
                     ? panel_add_trace(panel, TRACE_RINGS, colour_distinct(4), "left out")
                     : NULL;
    for (size_t i = 0; i < fit->unused.count; i++)
        if (fit->unused.items[i].period < 1.5 * end[-1].period)
            trace_add(out, fit->unused.items[i].length, pow(fit->unused.items[i].period, 2));
    Trace *rows = fit->used.count > fit->lengths
                      ? panel_add_trace(panel, TRACE_DOTS, COLOUR_GREY, "timings")
                      : NULL;
    Trace *line = picture_trace(panel, TRACE_LINE, colour_distinct(0), "T² = 4π²L/g, g = %s m/s²",
                                pretty(fit->gravity).text);
    for (int i = 0; i <= CURVE_POINTS; i++) {
        const double length = end[-1].length * i / CURVE_POINTS;
        trace_add(line, length, 4 * M_PI * M_PI * length / fit->gravity.value);
    }
    Trace *means =
        panel_add_trace(panel, TRACE_ERROR_BARS, COLOUR_BLACK, rows ? "means" : "measured");
    Trend group = {0};
    for (const Cycle *row = first; row < end; row++) {
        trend_add(&group, row->length, row->period);
        if (rows)
            trace_add(rows, row->length, row->period * row->period);
        if (row + 1 < end && row[1].length == row->length)
            continue;
        const double spread = group.count > 2 ? sqrt(group.yy / (group.count - 1)) : row->error;
        trace_add_errors(means, row->length, group.mean_y * group.mean_y, 0,
                         2 * group.mean_y * spread / sqrt(group.count));
        group = (Trend){0};
    }
    return OK;
}
