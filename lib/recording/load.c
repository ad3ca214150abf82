#include "recording/load.h"

#include "base/memory.h"
#include "base/textfile.h"
#include "recording/markup.h"
#include "recording/plausible.h"
#include "recording/readers.h"
#include "recording/units.h"
#include "sheet/lists.h"

#include <math.h>

static bool says_simulated(Span text)
{
    return words_match(take_line(&text), "simulated") != MATCH_NONE;
}

static bool is_markup(Span text)
{
    Words words;
    text = span_trim(text);
    const Span line = take_line(&text);
    words_split(&words, line);
    return *line.start == '<' && words_at(&words, 0, "xml doctype html document table phyphox");
}

static Status read_table(Recording *recording, Span text, const LoadOptions *options)
{
    Sheet sheet;
    Text columns = {0};
    Status status = lists_flatten(&columns, text)
                        ? sheet_read(&sheet, span_of_text(&columns), (TableDialect){'\t', 0, false})
                        : sheet_read(&sheet, text, options->dialect);
    Text turned = {0};
    if (!status && markup_transpose(&turned, &sheet)) {
        const TableDialect tabs = {'\t', sheet.dialect.decimal, false};
        remark(&recording->remarks, REMARK_NOTE,
               "the table lies on its side, so its columns are counted as lines");
        sheet_clear(&sheet);
        status = sheet_read(&sheet, span_of_text(&turned), tabs);
    }
    if (!status)
        status = has_trials_in_rows(&sheet) ? read_rows(recording, &sheet, options)
                                            : read_columns(recording, &sheet, options);
    sheet_clear(&sheet);
    text_clear(&columns);
    text_clear(&turned);
    return status;
}

static Status read_once(Recording *recording, Span text, const LoadOptions *options)
{
    if (!span_length(span_trim(text)))
        return fail("it is empty");
    if (is_markup(text))
        return fail("it is XML or HTML, not a table; export the data as CSV or text from the "
                    "program that wrote it, such as Tracker or Logger Pro");
    recording->simulated = says_simulated(text);
    Text plain = {0};
    const Status status = is_event_log(text) ? read_event_log(recording, text, options)
                          : markup_strip(&plain, text)
                              ? read_table(recording, span_of_text(&plain), options)
                              : read_table(recording, text, options);
    text_clear(&plain);
    return status ? status : refuse_stillness(recording, text, options);
}

/* It reads again where the period shows another unit of time. */
Status read_text(Recording *recording, Span text, const LoadOptions *options)
{
    TRY(read_once(recording, text, options));
    LoadOptions again = *options;
    TRY(units_check_time(&again.likely_time_unit, recording, options));
    if (again.likely_time_unit) {
        recording_clear(recording);
        TRY(read_once(recording, text, &again));
        Unit another;
        TRY(units_check_time(&another, recording, &again));
    }
    units_check_angle(recording, options);
    return OK;
}

static size_t count_lines(Span text)
{
    size_t count = 0;
    for (; text.start < text.end; count++)
        take_line(&text);
    return count;
}

Status refuse_stillness(const Recording *recording, Span text, const LoadOptions *options)
{
    if (recording->trial_count || recording->timing_count)
        return OK;
    return fail("no oscillation was found in lines 1 to %zu%s, or too few cycles: it takes three "
                "regular swings, with 5 samples or more a cycle (%s; for a table of periods, add "
                "amplitude = COLUMN, period = COLUMN)",
                count_lines(text), options->from < options->to ? " within the window" : "",
                text_string(&recording->layout));
}

static Status read_bytes(Recording *recording, Text *bytes, const LoadOptions *options)
{
    Workbook book = {0};
    Text text = {0};
    const bool packed = is_workbook(span_of_text(bytes));
    Status status =
        packed ? workbook_read(&book, span_of_text(bytes)) : textfile_adopt(&text, bytes);
    text_clear(bytes);
    if (!status && packed)
        status = read_workbook(recording, &book, options);
    else if (!status && options->sheets.count)
        status = fail("it is plain text, which has no sheets to choose from");
    else if (!status)
        status = read_text(recording, span_of_text(&text), options);
    workbook_clear(&book);
    text_clear(&text);
    return status;
}

Status recording_add_file(Recording *recording, const char *name, Text *bytes,
                          const LoadOptions *options)
{
    Recording part = {0};
    Status status = read_bytes(&part, bytes, options);
    recording->remarks.subject = name;
    if (!status)
        status = recording_join(recording, &part, recording->name);
    recording->remarks.subject = NULL;
    if (!status && !recording->files++)
        recording->name = memory_string(name);
    recording_clear(&part);
    return status_prefix(status, "cannot load %s: ", name);
}

/* Several files of one length each may also make a table of lengths. So does one length without
 * amplitudes. */
static bool is_against_length(const Recording *recording)
{
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < recording->timing_count; i++) {
        least = fmin(least, recording->timings[i].length);
        greatest = fmax(greatest, recording->timings[i].length);
    }
    return lengths_differ(least, greatest) ||
           (recording->timing_count && least > 0 && isnan(recording->timings[0].amplitude));
}

Status recording_finish(Recording *recording, const LoadOptions *options)
{
    if (!recording->files)
        return fail("there is no file to load");
    recording->lengths = is_against_length(recording);
    return status_prefix(units_convert_angles(recording, options),
                         "cannot load %s: ", recording->name);
}
