/* Reads trials that lie in rows: one of times, then one or more of angles. */
#include "recording/track.h"

#include "base/memory.h"
#include "recording/readers.h"

enum { ROW_SAMPLES = 20 };

static bool holds_times(const Sheet *sheet, const Row *row)
{
    size_t rises = 0, falls = 0;
    const double *values = sheet->values + row->first;
    for (size_t i = 1; i < row->count && 50 * falls <= row->count + 30; i++) {
        if (sheet_cell(sheet, row, i).kind >= CELL_CLOCK &&
            sheet_cell(sheet, row, i - 1).kind >= CELL_CLOCK) {
            rises += values[i] > values[i - 1];
            falls += values[i] < values[i - 1];
        }
    }
    return row->numbers >= ROW_SAMPLES && 4 * rises > row->numbers && 50 * falls <= rises + 30;
}

bool has_trials_in_rows(const Sheet *sheet)
{
    const Row *first = NULL;
    size_t rows = 0;
    for (const Row *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
        first = first || row->numbers < ROW_SAMPLES ? first : row;
        rows += row->numbers > 0;
    }
    return first && (rows < first->numbers || first->numbers > LIMIT_COLUMNS) &&
           holds_times(sheet, first);
}

/* Empty where the row starts with a number. */
static Span label_of(const Sheet *sheet, const Row *row)
{
    Splitter splitter = {.dialect = sheet->dialect, .rest = sheet_text_from(sheet, row)};
    Span label;
    if (sheet_cell(sheet, row, 0).kind != CELL_TEXT || !splitter_next(&splitter, &label))
        return span_of("");
    return label;
}

static Unit unit_of_row(const Sheet *sheet, const Row *row)
{
    const Unit unit = heading_read(label_of(sheet, row)).unit;
    return unit ? unit : sheet_cell(sheet, row, 0).unit;
}

/* By its label, it is no velocity, coordinate or sum of the rows above. */
static bool may_hold_angles(const Sheet *sheet, const Row *row)
{
    const Span label = label_of(sheet, row);
    Words words;
    words_split(&words, label);
    if (words_at(&words, 0, "total sum* mean average avg *mittel moyenne media"))
        return false;
    const Role role = heading_read(label).role;
    return role == ROLE_ANGLE || role == ROLE_AMPLITUDE || role == ROLE_ALPHA || role == ROLE_RUN ||
           role == ROLE_UNKNOWN;
}

static Status gather_pair(Track *track, const Sheet *sheet, const Row *times, const Row *angles,
                          Remarks *remarks)
{
    const bool cut = angles->count <= times->count && sheet_is_cut_at(sheet, angles) &&
                     angles->numbers < times->numbers;
    if (angles->count > times->count + 1 || (!cut && angles->count + 1 < times->count))
        return fail("line %u has %u times, but line %u has %u angles", times->line, times->numbers,
                    angles->line, angles->numbers);
    if (cut)
        remark(remarks, REMARK_WARNING, "the file seems to be cut off in line %u, after %u angles",
               angles->line, angles->numbers);
    size_t skipped = 0;
    for (uint32_t i = 0; i + cut < (cut ? angles->count : times->count); i++) {
        const Cell time = sheet_cell(sheet, times, i), angle = sheet_cell(sheet, angles, i);
        if (time.kind >= CELL_CLOCK && angle.kind == CELL_NUMBER) {
            *track_add(track) = (Sample){time.value, {angle.value}, times->line, i, BREAK_NONE};
            track->clock = time.kind == CELL_CLOCK;
        } else {
            skipped += time.kind >= CELL_CLOCK || angle.kind >= CELL_CLOCK;
        }
    }
    if (skipped)
        remark(remarks, REMARK_WARNING, "skipped %zu sample%s without a number in lines %u and %u",
               skipped, plural(skipped), times->line, angles->line);
    track->time_unit = unit_of_row(sheet, times);
    track->unit = unit_of_row(sheet, angles);
    return OK;
}

static Status read_pairs(Track *track, Recording *recording, const Sheet *sheet,
                         const LoadOptions *options)
{
    const Row *times = NULL;
    bool used = true;
    for (const Row *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
        if (!row->numbers)
            continue;
        const bool are_times = holds_times(sheet, row);
        if (are_times && !used)
            return fail("line %u holds times, but no angles follow them", times->line);
        if (are_times) {
            times = row;
            used = false;
        } else if (!times || !may_hold_angles(sheet, row) || (used && row->numbers < ROW_SAMPLES)) {
            remark(&recording->remarks, REMARK_WARNING, "skipped line %u, which is no trial",
                   row->line);
        } else {
            TRY(gather_pair(track, sheet, times, row, &recording->remarks));
            TRY(track_finish(track, recording, options));
            used = true;
        }
    }
    if (!used)
        remark(&recording->remarks, REMARK_WARNING,
               "the file seems to be cut off: no angles follow the times in line %u", times->line);
    return OK;
}

Status read_rows(Recording *recording, const Sheet *sheet, const LoadOptions *options)
{
    for (int role = 0; role < CHOSEN_ROLES; role++)
        if (options->columns[role].count)
            return fail("its trials lie in rows, so the option %s, for a column, does not apply",
                        role_name((Role)role));
    text_add(&recording->layout, "a row of times, then a row of angles, for each trial");
    Track track = {.reading = READING_ANGLE, .signal_count = 1, .counted = options->rate > 0};
    const Status status = read_pairs(&track, recording, sheet, options);
    memory_free(track.samples);
    return status;
}
