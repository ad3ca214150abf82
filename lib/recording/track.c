#include "recording/track.h"

#include "base/budget.h"
#include "base/memory.h"
#include "recording/plausible.h"
#include "recording/repair.h"

#include <math.h>

enum { TRIAL_SAMPLES = 8 };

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
        angles_from_velocity(trial, samples, track->signal_count, &recording->remarks);
        return OK;
    }
    if (track->reading == READING_ANGLE)
        trial_unwrap(trial, options->counts_per_turn);
    else if (track->signal_count == 2)
        TRY(angles_from_circle(trial, samples, track->least_bow, recording));
    recording->geometric |= track->reading == READING_POSITION;
    trial_drop_spikes(trial, samples, &recording->remarks);
    if (track->reading == READING_POSITION && track->signal_count == 1)
        TRY(angles_from_offset(trial, samples, options->length));
    trial_fill_silences(trial);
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
        trial_find_swings(&trial, &recording->remarks);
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

/* Handling between releases hides the swings, passes for some, or tilts the axis of the whole log.
 * Where it does any of that, each release becomes a trial. */
static Status add_releases(Recording *recording, const Track *track, size_t from, size_t count,
                           const LoadOptions *options)
{
    Recording whole = {0}, parts = {0};
    Release *releases;
    const size_t found =
        find_releases(&releases, track->samples + from, count, track->signal_count);
    Status status = add_trial(&whole, track, from, count, options);
    bool tilted = false, handled = true;
    for (size_t i = 0; i < found; i++)
        handled &= 10 * releases[i].count < 9 * count;
    for (size_t i = 0; i < found && handled && !status; i++) {
        const size_t before = parts.trial_count;
        status = add_trial(&parts, track, from + releases[i].first, releases[i].count, options);
        tilted |= parts.trial_count > before && releases[i].alignment < 0.99 &&
                  parts.trials[before].swings.largest > 0.2 * outline_of(&parts).amplitude;
    }
    const Outline all = outline_of(&whole), loose = outline_of(&parts);
    const bool split =
        loose.cycles && (tilted || loose.cycles > all.cycles ||
                         (all.amplitude > 1.5 * loose.amplitude && all.cycles < 2 * loose.cycles));
    if (split)
        remark(&parts.remarks, REMARK_NOTE,
               "the gyroscope was also handled: taking its %zu release%s alone", parts.trial_count,
               plural(parts.trial_count));
    recording_absorb(recording, split ? &parts : &whole);
    recording_clear(split ? &whole : &parts);
    memory_free(releases);
    return status;
}

Status track_finish(Track *track, Recording *recording, const LoadOptions *options)
{
    if (track->count && track->reading == READING_POSITION && track->signal_count == 2)
        track_drop_lost(track, &recording->remarks);
    if (track->count)
        TRY(track_settle_time(track, recording, options));
    TRY(track_take_peaks(track, recording, options));
    for (size_t from = 0, to; from < track->count; from = to) {
        for (to = from + 1; to < track->count && track->samples[to].before != BREAK_SURE;)
            to++;
        const Status status = (track->reading == READING_VELOCITY ? add_releases : add_trial)(
            recording, track, from, to - from, options);
        track->no_arc = status && track->reading == READING_POSITION;
        TRY(status ? status : budget_check());
    }
    track->count = 0;
    return OK;
}
