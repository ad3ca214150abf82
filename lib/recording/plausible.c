#include "recording/plausible.h"

#include <math.h>

enum { BLOCK_CYCLES = 5 };

bool is_usual_period(double seconds)
{
    return seconds >= PERIOD_USUAL_LEAST && seconds <= 10;
}

/* It is 1/agm(1, sqrt(1 - m)). */
double pendulum_period(double m)
{
    double a = 1, b = sqrt(1 - m);
    while (fabs(a - b) > 1e-8 * a) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return 2 / (a + b);
}

void add_growth(Trend *trend, double amplitude, double period)
{
    if (fabs(amplitude) < 3.1)
        trend_add(trend, pendulum_period(pow(sin(amplitude / 2), 2)) - 1, period);
}

Trend recording_growth(const Recording *recording, double radians)
{
    Trend trend = {0};
    for (size_t i = 0; i < recording->timing_count; i++)
        add_growth(&trend, radians * recording->timings[i].amplitude, recording->timings[i].period);
    const Swings *swings = NULL;
    for (size_t i = 0; i < recording->trial_count; i++)
        if (!swings || recording->trials[i].swings.largest > swings->largest)
            swings = &recording->trials[i].swings;
    for (size_t s = 0; swings && s < swings->stretch_count; s++) {
        const Crossing *crossings = swings->crossings + swings->stretches[s].first;
        const size_t count = swings->stretches[s].count;
        /* Several cycles together are timed far better. */
        const size_t cycles = count >= 30 * BLOCK_CYCLES ? BLOCK_CYCLES : 1 + count / 30;
        /* Friction and noise decide the period of the smallest swings. */
        for (size_t i = cycles; i + cycles < count; i += 2 * cycles)
            if (crossings[i].amplitude > 0.2 * swings->largest)
                add_growth(&trend, radians * crossings[i].amplitude,
                           (crossings[i + cycles].time - crossings[i - cycles].time) /
                               (double)cycles);
    }
    return trend;
}

/* The standard error of the slope; infinite with too few points. */
static double slope_error(const Trend *trend)
{
    if (trend->count < 4 || !(trend->xx > 0))
        return INFINITY;
    const double rest = fmax(0, trend->yy - trend->xy * trend_slope(trend));
    return sqrt(rest / (trend->count - 2) / trend->xx);
}

bool grows_as_pendulum(const Trend *trend, double factor)
{
    const double slope = trend_slope(trend), expected = trend_at(trend, 0);
    return factor * slope > expected && slope < factor * expected && slope > 4 * slope_error(trend);
}

bool stays_level(const Trend *trend)
{
    return fabs(trend_slope(trend)) + 3 * slope_error(trend) < 0.15 * trend_at(trend, 0);
}

void add_logarithms(Trend *trend, double x, double y)
{
    if (x > 0 && y > 0)
        trend_add(trend, log(x), log(y));
}

bool grows_as_root(const Trend *trend, double margin)
{
    return trend->count >= 2 && fabs(trend_slope(trend) - 0.5) < margin &&
           trend->xy * trend->xy > 0.5 * trend->xx * trend->yy;
}

bool lengths_differ(double least, double greatest)
{
    return least > 0 && greatest >= 1.01 * least;
}

static void add_to_outline(Outline *outline, size_t cycles, double period, double amplitude,
                           Unit unit)
{
    outline->unit = !outline->cycles || outline->unit == unit ? unit : UNIT_NONE;
    outline->cycles += cycles;
    outline->period += (double)cycles * period;
    outline->amplitude = fmax(outline->amplitude, amplitude);
}

/* The radians in its unit, or in the one that its size suggests. */
static double unit_of(const Outline *outline)
{
    const bool degrees = !outline->unit && outline->amplitude > RADIANS_MOST;
    return unit_size(degrees ? UNIT_DEGREE : outline->unit);
}

static Lawfulness judge_law(const Recording *recording, const Outline *outline)
{
    if (outline->unit == UNIT_COUNT || !recording->trial_count ||
        (!outline->unit && recording->trials[0].whole_numbers))
        return LAW_UNSURE;
    const Trend trend = recording_growth(recording, unit_of(outline));
    const double slope = trend_slope(&trend), margin = 3 * slope_error(&trend);
    if (LAW_FACTOR * (slope + margin) < outline->period ||
        slope - margin > LAW_FACTOR * outline->period)
        return LAW_BROKEN;
    return grows_as_pendulum(&trend, 1.5) ? LAW_OBEYED : LAW_UNSURE;
}

Outline outline_of(const Recording *recording)
{
    Outline outline = {0};
    double seconds = 0;
    for (size_t i = 0; i < recording->trial_count; i++) {
        const Trial *trial = &recording->trials[i];
        const Swings *swings = &trial->swings;
        add_to_outline(&outline, swings->cycles, swings->period, swings->largest, trial->unit);
        seconds += trial->time[trial->length - 1] - trial->time[0];
    }
    for (size_t i = 0; i < recording->timing_count; i++) {
        const Timing *timing = &recording->timings[i];
        add_to_outline(&outline, 1, timing->period, timing->amplitude, timing->unit);
    }
    outline.share = seconds > 0 ? outline.period / seconds : 1;
    outline.period /= fmax(1, (double)outline.cycles);
    outline.law = judge_law(recording, &outline);
    return outline;
}

bool outlines_agree(const Outline *a, const Outline *b)
{
    return fabs(a->period - b->period) <= 0.03 * a->period &&
           fabs(b->amplitude * unit_of(b) / (a->amplitude * unit_of(a)) - 1) <= 0.12;
}

void outline_describe(Text *out, const Outline *outline)
{
    text_printf(out, " (a period of %.3g s", outline->period);
    if (outline->amplitude > 0)
        text_printf(out, ", swings up to %.3g%s%s", outline->amplitude, outline->unit ? " " : "",
                    outline->unit ? unit_name(outline->unit) : "");
    text_add_char(out, ')');
}
