/* Reads the text that evemu-record writes: "E: seconds type code value", with the type and code in
 * hexadecimal. */
#include "recording/track.h"

#include "base/memory.h"
#include "recording/overruns.h"
#include "recording/readers.h"

#include <math.h>
#include <string.h>

enum { TYPE_RELATIVE = 2, AXES = 16 };

typedef struct {
    double time, value;
    int type, code;
} Event;

static bool is_event(Span line)
{
    line = span_trim(line);
    return span_length(line) > 3 && memcmp(line.start, "E: ", 3) == 0;
}

static int hexadecimal(Span text)
{
    int value = span_length(text) == 4 ? 0 : -1;
    for (const char *at = text.start; at < text.end && value >= 0; at++) {
        const int letter = (*at | 0x20) - 'a';
        value = is_digit(*at)               ? 16 * value + (*at - '0')
                : letter >= 0 && letter < 6 ? 16 * value + 10 + letter
                                            : -1;
    }
    return value;
}

static bool read_event(Event *event, Span line)
{
    Splitter splitter = {.dialect = {SEPARATOR_BLANKS, '.', false}, .rest = line};
    Span fields[5];
    for (size_t i = 0; i < 5; i++)
        if (!splitter_next(&splitter, &fields[i]))
            return false;
    event->type = hexadecimal(fields[2]);
    event->code = hexadecimal(fields[3]);
    return scan_number(&event->time, fields[1], 0) == fields[1].end && event->type >= 0 &&
           event->code >= 0 && scan_number(&event->value, fields[4], '.') == fields[4].end;
}

bool is_event_log(Span text)
{
    for (int i = 0; i < 2000 && text.start < text.end; i++) {
        const Span line = take_line(&text);
        Event event;
        if (is_event(line) && read_event(&event, line))
            return true;
    }
    return false;
}

/* Call it for every event, in turn. */
static bool is_motion(const Event *event, Overruns *overruns)
{
    return !overruns_spoil(overruns, event->type, event->code) && event->type == TYPE_RELATIVE;
}

static const char *axis_name(int axis)
{
    static const char *const names[AXES] = {
        "X",    "Y",     "Z",    "RX", "RY",           "RZ",           "HWHEEL",
        "DIAL", "WHEEL", "MISC", NULL, "WHEEL_HI_RES", "HWHEEL_HI_RES"};
    return names[axis] ? names[axis] : "OTHER";
}

/* The axis that the option `angle` names, or else the one that moves most. */
static Status choose_axis(int *axis, Span text, const ColumnChoice *choice)
{
    double travel[AXES] = {0};
    Overruns overruns = {0};
    while (text.start < text.end) {
        const Span line = take_line(&text);
        Event event;
        if (is_event(line) && read_event(&event, line) && is_motion(&event, &overruns) &&
            event.code < AXES)
            travel[event.code] += fabs(event.value);
    }
    const char *wanted = choice->count ? choice->names[0].heading : NULL;
    *axis = -1;
    for (int i = 0; i < AXES; i++) {
        Text name = {0};
        text_printf(&name, "REL_%s", axis_name(i));
        const bool allowed = wanted ? words_match(span_of_text(&name), wanted) != MATCH_NONE
                                    : !choice->count || choice->names[0].number == (size_t)i + 1;
        text_clear(&name);
        if (allowed && travel[i] > (*axis < 0 ? 0 : travel[*axis]))
            *axis = i;
    }
    if (*axis < 0)
        return fail("it is a log of input events, but holds no relative motion%s",
                    choice->count ? " along that axis; try angle = \"x\" or \"y\"" : "");
    return OK;
}

Status read_event_log(Recording *recording, Span text, const LoadOptions *options)
{
    int axis;
    TRY(choose_axis(&axis, text, &options->columns[ROLE_ANGLE]));
    text_printf(&recording->layout, "input events, angle from the sum of REL_%s", axis_name(axis));
    Track track = {.signal_count = 1, .unit = UNIT_COUNT, .time_unit = UNIT_SECOND};
    double position = 0;
    Overruns overruns = {0};
    uint32_t first_bad = 0, bad = 0;
    for (uint32_t number = 1; text.start < text.end; number++) {
        const Span line = take_line(&text);
        Event event;
        if (!is_event(line))
            continue;
        if (!read_event(&event, line)) {
            first_bad = bad++ ? first_bad : number;
        } else if (is_motion(&event, &overruns) && event.code == axis && event.value != 0) {
            position += event.value;
            const uint32_t index = (uint32_t)track.count;
            *track_add(&track) = (Sample){event.time, {position}, number, index, BREAK_NONE};
        }
    }
    overruns_warn(&overruns, &recording->remarks);
    if (bad)
        remark(&recording->remarks, REMARK_WARNING,
               "skipped %u damaged or unfinished event%s; the first is line %u", bad, plural(bad),
               first_bad);
    const Status status = track_finish(&track, recording, options);
    memory_free(track.samples);
    return status;
}
