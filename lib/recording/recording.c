#include "recording/recording.h"

#include "base/memory.h"
#include "recording/plausible.h"

#include <math.h>

void trial_clear(Trial *trial)
{
    memory_free(trial->time);
    memory_free(trial->angle);
    swings_clear(&trial->swings);
    *trial = (Trial){0};
}

void recording_add_timing(Recording *recording, Timing timing)
{
    recording->timings = memory_grow(recording->timings, &recording->timing_capacity,
                                     recording->timing_count + 1, sizeof timing);
    recording->timings[recording->timing_count++] = timing;
}

void recording_clear(Recording *recording)
{
    for (size_t i = 0; i < recording->trial_count; i++)
        trial_clear(&recording->trials[i]);
    memory_free(recording->trials);
    memory_free(recording->timings);
    memory_free(recording->name);
    text_clear(&recording->layout);
    remarks_clear(&recording->remarks);
    *recording = (Recording){0};
}

static bool has_amplitudes(const Recording *recording)
{
    return recording->timing_count && !isnan(recording->timings[0].amplitude);
}

bool recording_is_like(const Recording *a, const Recording *b)
{
    return !a->trial_count == !b->trial_count && a->energies == b->energies &&
           has_amplitudes(a) == has_amplitudes(b);
}

void recording_absorb(Recording *recording, Recording *part)
{
    if (!recording->trial_count && !recording->timing_count) {
        recording->energies = part->energies;
        recording->swings = part->swings;
    }
    recording->time_unit = recording->time_unit ? recording->time_unit : part->time_unit;
    recording->trials = memory_grow(recording->trials, &recording->trial_capacity,
                                    recording->trial_count + part->trial_count, sizeof(Trial));
    for (size_t i = 0; i < part->trial_count; i++)
        recording->trials[recording->trial_count++] = part->trials[i];
    part->trial_count = 0;
    for (size_t i = 0; i < part->timing_count; i++)
        recording_add_timing(recording, part->timings[i]);
    recording->geometric |= part->geometric;
    recording->shallow |= part->shallow;
    recording->simulated |= part->simulated;
    recording->guessed |= part->guessed;
    recording->frames |= part->frames;
    recording->samples += part->samples;
    if (!recording->layout.length)
        text_add(&recording->layout, text_string(&part->layout));
    remarks_absorb(&recording->remarks, &part->remarks);
    recording_clear(part);
}

Status recording_join(Recording *recording, Recording *part, const char *first)
{
    if ((recording->trial_count || recording->timing_count) && !recording_is_like(recording, part))
        return fail("it holds another kind of measurement than %s", first);
    recording_absorb(recording, part);
    return OK;
}

static void describe_units(Text *out, const Recording *recording)
{
    text_printf(out, "%s in %s", recording->timing_count ? "period" : "time",
                unit_name(recording->time_unit));
    if (recording->geometric)
        text_add(out, ", angle from the positions");
    else if (recording->angle_unit == UNIT_COUNT)
        text_printf(out, ", angle in counts, %g a turn", recording->counts_per_turn);
    else if (recording->angle_unit)
        text_printf(out, ", angle in %s", unit_name(recording->angle_unit));
    text_add_char(out, '\n');
}

static void describe_range(Text *out, const Recording *recording)
{
    double least = INFINITY, greatest = 0;
    size_t cycles = 0;
    for (size_t i = 0; i < recording->trial_count; i++) {
        const Swings *swings = &recording->trials[i].swings;
        least = fmin(least, swings->smallest);
        greatest = fmax(greatest, swings->largest);
        cycles += swings->cycles;
    }
    for (size_t i = 0; i < recording->timing_count; i++) {
        const Timing *timing = &recording->timings[i];
        const double cause = recording->lengths ? timing->length : timing->amplitude;
        least = fmin(least, cause);
        greatest = fmax(greatest, cause);
    }
    if (recording->timing_count)
        text_printf(out, "%zu period%s", recording->timing_count, plural(recording->timing_count));
    else
        text_printf(out, "%zu trial%s, %zu samples, %zu cycle%s", recording->trial_count,
                    plural(recording->trial_count), recording->samples, cycles, plural(cycles));
    if (recording->lengths && lengths_differ(least, greatest))
        text_printf(out, ", length from %.3g to %.3g m\n", least, greatest);
    else if (recording->lengths)
        text_printf(out, ", at a length of %.3g m\n", least);
    else if (recording->energies)
        text_printf(out, ", alpha from %.3g to %.3g\n", least, greatest);
    else
        text_printf(out, ", amplitude from %.1f to %.1f degrees\n", least * 180 / M_PI,
                    greatest * 180 / M_PI);
}

void recording_describe(Text *out, const Recording *recording)
{
    text_add(out, recording->name);
    if (recording->files > 1)
        text_printf(out, " and %zu more file%s", recording->files - 1,
                    plural(recording->files - 1));
    text_printf(out, "%s: %s\n", recording->simulated ? " (simulated)" : "",
                text_string(&recording->layout));
    describe_units(out, recording);
    describe_range(out, recording);
}
