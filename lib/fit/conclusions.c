/* What follows from the period of small swings: the quality, and gravity. */
#include "fit/fit.h"

#include "recording/plausible.h"

#include <math.h>

/* The length that every row of a table gives, or 0. */
static double common_length(const Cycles *cycles)
{
    for (size_t i = 1; i < cycles->count; i++)
        if (cycles->items[i].length != cycles->items[0].length)
            return 0;
    return cycles->items[0].length;
}

/* The number of periods in each that was timed, if g shows one; else 1. People count round numbers.
 */
static double hidden_swings(Measured gravity)
{
    static const double counts[] = {2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 100};
    const double found = sqrt(STANDARD_GRAVITY / gravity.value);
    double best = 1;
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        best = fabs(log(found / counts[i])) < fabs(log(found / best)) ? counts[i] : best;
    if (fabs(found / best - 1) < 0.06 + gravity.error / gravity.value)
        return best;
    return found > 4 ? round(found) : 1;
}

static Status check_gravity(Fit *fit, const Recording *recording)
{
    const double g = fit->gravity.value, swings = hidden_swings(fit->gravity);
    const bool is_table = recording->timing_count && recording->timings[0].time == 0;
    const double taken = recording->swings > 0 ? recording->swings : 1;
    if (swings > 1 && is_table && !recording->swings_given)
        return fail(
            "g comes out as %.3g m/s^2, about %g^2 times too small. If each entry is the time of "
            "%g periods, load the table with swings = %g; swings = %g takes it as it is",
            g, swings, swings * taken, swings * taken, taken);
    if (fabs(g - STANDARD_GRAVITY) < 0.15 * STANDARD_GRAVITY + 3 * fit->gravity.error)
        return OK;
    const char *hint = "the length is in metres, and for a rigid body it is that of the equivalent "
                       "simple pendulum";
    if (is_table && fabs(g / STANDARD_GRAVITY - 4) < 0.6)
        hint = "if half periods were timed, load the table with swings = 1/2";
    else if (recording->lengths)
        hint = "check length_unit and swings in load";
    remark(&fit->remarks, REMARK_WARNING, "g is %.3g times that on Earth: %s", g / STANDARD_GRAVITY,
           hint);
    return OK;
}

Status fit_conclude(Fit *fit, const Recording *recording, const FitOptions *options)
{
    if (fit->lengths)
        return check_gravity(fit, recording);
    fit->period = fit->staged && !options->model_count
                      ? (Measured){fit->T0, fit->T0_error}
                      : (Measured){fit->laws[0].T0, fit->laws[0].T0_error};
    const double period = fit->period.value, doubt = fit->period.error / period;
    if (fit->decay.measured) {
        const double tau = 1 / fit->decay.rate, quality = M_PI * tau / period;
        fit->tau = (Measured){tau, tau * tau * fit->decay.rate_error};
        fit->quality = (Measured){quality, quality * hypot(fit->tau.error / tau, doubt)};
    }
    const Measured length = fit->length =
        options->length.value > 0 ? options->length : (Measured){common_length(&fit->used), 0};
    if (length.value == 0)
        return OK;
    const double g = length.value * pow(2 * M_PI / period, 2);
    fit->gravity = (Measured){g, g * hypot(2 * doubt, length.error / length.value)};
    return check_gravity(fit, recording);
}
