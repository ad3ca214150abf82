#include "lab/track.h"

#include "base/budget.h"
#include "base/memory.h"
#include "lab/statistics.h"

#include <math.h>

enum { TRIAL_SAMPLES = 8, FILL_MOST = 200 };

Sample *track_add(Track *track)
{
    if (track->count == track->capacity)
        track->samples =
            memory_grow(track->samples, &track->capacity, track->count + 256, sizeof(Sample));
    track->samples[track->count] = (Sample){0};
    return &track->samples[track->count++];
}

Unit settle_angle_unit(Unit written, const LoadOptions *options, Remarks *remarks)
{
    const Unit given = options->counts_per_turn > 0 ? UNIT_COUNT : options->unit;
    written = unit_is_angle(written) || written == UNIT_RPM ? written : UNIT_NONE;
    if (given && written && given != written)
        remark(remarks, REMARK_WARNING,
               "the heading gives the angle in %s, but it is read in %s, as the option says",
               unit_name(written), unit_name(given));
    return given ? given : written;
}

/* An angle that is kept within one turn jumps by nearly that turn, which also shows its unit. */
static void unwrap(Trial *trial, double counts_per_turn)
{
    double *angle = trial->angle, least = angle[0], greatest = angle[0], jump = 0;
    for (size_t i = 1; i < trial->length; i++) {
        least = angle[i] < least ? angle[i] : least;
        greatest = angle[i] > greatest ? angle[i] : greatest;
        jump = fabs(angle[i] - angle[i - 1]) > jump ? fabs(angle[i] - angle[i - 1]) : jump;
    }
    const struct {
        Unit unit;
        double turn;
    } turns[] = {{UNIT_RADIAN, 2 * M_PI},
                 {UNIT_DEGREE, 360},
                 {UNIT_TURN, 1},
                 {UNIT_COUNT, counts_per_turn},
                 {UNIT_COUNT, 0x1p16}};
    for (size_t k = 0; k < (trial->unit ? 5 : 2); k++) {
        const double turn = turns[k].turn;
        if ((trial->unit && trial->unit != turns[k].unit) || jump < 0.9 * turn ||
            greatest - least > 1.001 * turn || fmax(-least, greatest) > 1.001 * turn)
            continue;
        for (size_t i = 1; i < trial->length; i++)
            angle[i] -= turn * round((angle[i] - angle[i - 1]) / turn);
        trial->unit = turns[k].unit;
        return;
    }
}

/* A sample that leaps away from both neighbours and back: a tracker's slip, or a garbled line. */
static bool is_spike(const double *angle, double noise)
{
    const double out = angle[0] - angle[-1], back = angle[1] - angle[0];
    if (out * back >= 0)
        return false;
    const double usual = fmax(fabs(angle[-1] - angle[-2]), fabs(angle[2] - angle[1]));
    return fmin(fabs(out), fabs(back)) > fmax(3 * usual, 12 * noise);
}

static void drop_spikes(Trial *trial, const Sample *samples, Remarks *remarks)
{
    const double noise = trace_noise(trial->time, trial->angle, trial->length);
    double *angle = trial->angle;
    size_t kept = 2, dropped = 0;
    uint32_t first_line = 0;
    for (size_t i = 2; i < trial->length; i++) {
        if (i + 2 < trial->length && is_spike(&angle[i], noise)) {
            first_line = dropped++ ? first_line : samples[i].line;
            angle[i] = (angle[i - 1] + angle[i + 1]) / 2;
            continue;
        }
        trial->time[kept] = trial->time[i];
        angle[kept++] = angle[i];
    }
    trial->length = kept;
    if (dropped)
        remark(remarks, REMARK_WARNING,
               "skipped %zu sample%s far from both neighbours; the first is on line %u", dropped,
               plural(dropped), first_line);
}

/* The smallest change of an angle that is written only when it changes; else 0. */
static double change_logged(const Trial *trial)
{
    double quantum = INFINITY;
    size_t least_changes = 0;
    for (size_t i = 1; i < trial->length && quantum > 0; i++)
        quantum = fmin(quantum, fabs(trial->angle[i] - trial->angle[i - 1]));
    for (size_t i = 1; i < trial->length && quantum > 0; i++)
        least_changes += fabs(trial->angle[i] - trial->angle[i - 1]) < 1.2 * quantum;
    return 50 * least_changes > trial->length ? quantum : 0;
}

static size_t silent_steps(const Trial *trial, size_t i, double step, double quantum)
{
    if (i + 1 == trial->length || fabs(trial->angle[i + 1] - trial->angle[i]) > 1.2 * quantum)
        return 0;
    return (size_t)fmax(0, fmin(FILL_MOST, (trial->time[i + 1] - trial->time[i]) / step - 0.5));
}

/* Such a log is silent at the turning points. The silence says that the angle stayed. */
static void fill_silences(Trial *trial)
{
    const double quantum = change_logged(trial);
    if (quantum == 0)
        return;
    const double step = trace_step(trial->time, trial->length);
    size_t length = trial->length;
    for (size_t i = 0; i < trial->length; i++)
        length += silent_steps(trial, i, step, quantum);
    if (length == trial->length || length > 20 * trial->length)
        return;
    double *time = memory_new(length, sizeof *time), *angle = memory_new(length, sizeof *angle);
    for (size_t i = 0, at = 0; i < trial->length; i++) {
        const size_t silent = silent_steps(trial, i, step, quantum);
        for (size_t k = 0; k <= silent; k++, at++) {
            time[at] = trial->time[i] + (double)k * step;
            angle[at] = trial->angle[i];
        }
    }
    memory_free(trial->time);
    memory_free(trial->angle);
    trial->time = time;
    trial->angle = angle;
    trial->length = length;
}

static Status angles_from_offset(Trial *trial, const Sample *samples, double length)
{
    swings_find(&trial->swings, trial->time, trial->angle, trial->length);
    const Swings swings = trial->swings;
    swings_clear(&trial->swings);
    if (swings.largest > length)
        return fail("from line %u on, the position swings by %g, which is more than the length, "
                    "%g; give both in the same unit",
                    samples->line, swings.largest, length);
    /* Without swings there is no rest position to measure from. */
    trial->length = swings.cycles ? trial->length : 0;
    for (size_t i = 0; i < trial->length; i++)
        trial->angle[i] = asin(fmax(-1, fmin(1, (trial->angle[i] - swings.rest) / length)));
    return OK;
}

static Status find_angles(Trial *trial, const Track *track, const Sample *samples,
                          Recording *recording, const LoadOptions *options)
{
    if (track->reading == READING_VELOCITY) {
        angles_from_velocity(trial, samples, track->signal_count);
        return OK;
    }
    recording->geometric |= track->reading == READING_POSITION;
    if (track->reading == READING_ANGLE)
        unwrap(trial, options->counts_per_turn);
    else if (track->signal_count == 2)
        TRY(angles_from_circle(trial, samples, &recording->remarks));
    drop_spikes(trial, samples, &recording->remarks);
    if (track->reading == READING_POSITION && track->signal_count == 1)
        TRY(angles_from_offset(trial, samples, options->length));
    fill_silences(trial);
    return OK;
}

static Status add_trial(Recording *recording, const Track *track, size_t from, size_t count,
                        const LoadOptions *options)
{
    const Sample *samples = track->samples + from;
    Trial trial = {.time = memory_resize(NULL, count, sizeof(double)),
                   .angle = memory_resize(NULL, count, sizeof(double)),
                   .length = count,
                   .whole_numbers = true};
    trial.unit = track->reading == READING_POSITION
                     ? UNIT_RADIAN
                     : settle_angle_unit(track->unit, options, &recording->remarks);
    for (size_t i = 0; i < count; i++) {
        trial.time[i] = samples[i].time;
        trial.angle[i] = samples[i].value[0];
        trial.whole_numbers = trial.whole_numbers && trial.angle[i] == floor(trial.angle[i]);
    }
    const Status status =
        count < TRIAL_SAMPLES ? OK : find_angles(&trial, track, samples, recording, options);
    if (!status)
        swings_find(&trial.swings, trial.time, trial.angle, trial.length);
    if (status || !trial.swings.cycles) {
        if (!status)
            remark(&recording->remarks, REMARK_WARNING,
                   "skipped the %zu sample%s from line %u on: no oscillation was found in them",
                   count, plural(count), samples->line);
        trial_clear(&trial);
        return status;
    }
    recording->trials = memory_grow(recording->trials, &recording->trial_capacity,
                                    recording->trial_count + 1, sizeof trial);
    recording->trials[recording->trial_count++] = trial;
    recording->samples += count;
    return OK;
}

Status track_finish(Track *track, Recording *recording, const LoadOptions *options)
{
    if (track->count)
        TRY(track_settle_time(track, recording, options));
    for (size_t from = 0, to; from < track->count; from = to) {
        for (to = from + 1; to < track->count && track->samples[to].before != BREAK_SURE;)
            to++;
        const Status status = add_trial(recording, track, from, to - from, options);
        track->no_arc = status && track->reading == READING_POSITION;
        TRY(status ? status : budget_check());
    }
    track->count = 0;
    return OK;
}
