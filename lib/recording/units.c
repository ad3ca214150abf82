#include "recording/units.h"

#include "recording/plausible.h"

#include <math.h>

/* The periods, in seconds, for which a unit of time is believed. */
static const double shortest_period = 0.05, longest_period = 40;
/* For times that may count frames. It is that of a pendulum of 2.5 mm. */
static const double shortest_unless_frames = 0.1;

Status units_check_time(Unit *better, Recording *recording, const LoadOptions *options)
{
    *better = UNIT_NONE;
    if (options->time_unit || options->rate > 0)
        return OK;
    double least = INFINITY;
    for (size_t i = 0; i < recording->trial_count; i++) {
        const double period = recording->trials[i].swings.period;
        if (period >= (recording->frames ? shortest_unless_frames : shortest_period) &&
            period <= longest_period) {
            least = fmin(least, period);
            continue;
        }
        const double written = period / unit_size(recording->time_unit);
        for (int unit = UNIT_SECOND; unit <= UNIT_NANOSECOND && !options->likely_time_unit; unit++)
            if (is_usual_period(written * unit_size((Unit)unit)))
                *better = (Unit)unit;
        /* Frames of a fast camera would pass for seconds as little as for milliseconds. */
        if (*better && !(recording->frames && *better == UNIT_SECOND))
            return OK;
        return fail("a swing would take %.3g s, so the unit of time is in doubt: add rate = %s, "
                    "or time_unit = \"s\", \"ms\" or \"us\"",
                    period,
                    recording->frames ? "FRAMES_A_SECOND if the times count frames"
                                      : "SAMPLES_A_SECOND");
    }
    if (recording->frames && least < PERIOD_USUAL_LEAST)
        remark(&recording->remarks, REMARK_WARNING,
               "a swing takes only %.3g s: add rate = FRAMES_A_SECOND if the times count frames, "
               "or time_unit = \"ms\" if it is so fast",
               least);
    return OK;
}

static void set_unit(Recording *recording, Unit unit)
{
    for (size_t i = 0; i < recording->trial_count; i++)
        recording->trials[i].unit = unit;
    for (size_t i = 0; i < recording->timing_count; i++)
        recording->timings[i].unit = unit;
}

void units_check_angle(Recording *recording, const LoadOptions *options)
{
    const Outline outline = outline_of(recording);
    const Unit written = outline.unit, other = written == UNIT_DEGREE ? UNIT_RADIAN : UNIT_DEGREE;
    if (options->unit || recording->geometric || recording->simulated ||
        !(written == UNIT_DEGREE   ? outline.amplitude <= RADIANS_MOST
          : written == UNIT_RADIAN ? outline.amplitude > RADIANS_MOST
                                   : false))
        return;
    const Trend trend = recording_growth(recording, unit_size(other));
    /* The other unit would be off by a factor of 3283, so a tracker's false origin does no harm. */
    if (grows_as_pendulum(&trend, 8)) {
        remark(&recording->remarks, REMARK_WARNING,
               "the heading gives the angle in %s, but it is read in %s, since the period grows "
               "with the amplitude as only then it would; add unit = \"%s\" if that is wrong",
               unit_name(written), unit_name(other), other == UNIT_DEGREE ? "rad" : "deg");
        set_unit(recording, other);
    } else if (written == UNIT_DEGREE && outline.amplitude < 1 && !stays_level(&trend)) {
        remark(&recording->remarks, REMARK_WARNING,
               "the swings reach only %.2g degrees: add unit = \"rad\" if they are radians",
               outline.amplitude);
    }
}

/* The angles that have no unit, in all files together: a small swing alone would mislead. */
typedef struct {
    double largest, rest;
    bool any, whole_numbers, whole_amplitudes;
} Unnamed;

static Unnamed survey_unnamed(const Recording *recording)
{
    Unnamed found = {.whole_numbers = recording->trial_count > 0,
                     .whole_amplitudes = recording->timing_count > 0};
    for (const Trial *trial = recording->trials;
         trial && trial < recording->trials + recording->trial_count; trial++) {
        if (trial->unit)
            continue;
        found.any = true;
        found.whole_numbers &= trial->whole_numbers;
        found.largest = fmax(found.largest, trial->swings.largest);
        found.rest = fabs(trial->swings.rest);
    }
    for (size_t i = 0; i < recording->timing_count && !recording->energies; i++) {
        if (!recording->timings[i].unit && !isnan(recording->timings[i].amplitude)) {
            found.any = true;
            const double amplitude = recording->timings[i].amplitude;
            found.largest = fmax(found.largest, amplitude);
            found.whole_amplitudes &= amplitude == floor(amplitude);
        }
    }
    return found;
}

static Status assume_unit(Unit *unit, Recording *recording)
{
    const Unnamed found = survey_unnamed(recording);
    if (!found.any)
        return OK;
    if (found.whole_numbers || found.largest > DEGREES_MOST)
        return fail("the angles, which swing by %.0f, look like raw counts: add counts_per_turn = "
                    "N%s",
                    found.largest,
                    found.largest > DEGREES_MOST ? "" : ", or unit = \"deg\" if they are degrees");
    const bool rests_square = found.rest > 45 && fabs(remainder(found.rest, 90)) < 10;
    *unit = found.largest > RADIANS_MOST || rests_square || found.whole_amplitudes ? UNIT_DEGREE
                                                                                   : UNIT_RADIAN;
    remark(&recording->remarks, REMARK_NOTE,
           "the angle has no unit: assuming %s, since the amplitude reaches %.3g; add unit = "
           "\"%s\" or \"turn\" if that is wrong",
           unit_name(*unit), found.largest, *unit == UNIT_DEGREE ? "rad" : "deg");
    /* No pendulum keeps its period past a right angle, but a wheel on a spring does. */
    const Trend trend = recording_growth(recording, 1);
    if (*unit == UNIT_RADIAN && found.largest > M_PI / 2 && stays_level(&trend))
        remark(&recording->remarks, REMARK_WARNING,
               "a pendulum's period would change over such wide swings, and this one does not: add "
               "unit = \"deg\" if the angles are degrees, or \"rad\" if it is no pendulum");
    return OK;
}

static Status radians_of(double *size, Unit unit, const LoadOptions *options)
{
    if (unit == UNIT_COUNT && !(options->counts_per_turn > 0))
        return fail("the angles are raw counts: add counts_per_turn = N");
    *size = unit == UNIT_COUNT ? 2 * M_PI / options->counts_per_turn : unit_size(unit);
    return OK;
}

static Status convert_trial(Trial *trial, Unit assumed, const LoadOptions *options)
{
    double size = 1;
    trial->unit = trial->unit ? trial->unit : assumed;
    TRY(radians_of(&size, trial->unit, options));
    for (size_t i = 0; i < trial->length; i++)
        trial->angle[i] *= size;
    swings_scale(&trial->swings, size);
    return OK;
}

Status units_convert_angles(Recording *recording, const LoadOptions *options)
{
    Unit assumed = UNIT_NONE;
    TRY(assume_unit(&assumed, recording));
    for (size_t i = recording->trial_count; i-- > 0;) {
        TRY(convert_trial(&recording->trials[i], assumed, options));
        recording->angle_unit = recording->trials[i].unit;
    }
    for (size_t i = recording->timing_count; i-- > 0;) {
        Timing *timing = &recording->timings[i];
        double size = 1;
        recording->angle_unit = timing->unit = timing->unit ? timing->unit : assumed;
        TRY(radians_of(&size, timing->unit, options));
        timing->amplitude *= size;
    }
    recording->counts_per_turn = options->counts_per_turn;
    return OK;
}
