/* Reads a table whose columns are times and signals, and accounts for the rows that it skips. */
#include "recording/columns.h"

#include "base/memory.h"
#include "recording/readers.h"

Entry read_number(double *out, const Reader *reader, const Row *row, size_t column)
{
    const Cell cell = sheet_cell(reader->sheet, row, column);
    const Column *about = &reader->grid->columns[column];
    *out = cell.value;
    if (cell.kind == CELL_EMPTY)
        return ENTRY_ABSENT;
    const bool same_unit = !cell.unit || cell.unit == about->heading.unit;
    return cell.kind == about->kind && same_unit ? ENTRY_WHOLE : ENTRY_BAD;
}

Entry read_entry(Sample *sample, const Reader *reader, const Run *run, const Row *row)
{
    if (!row->numbers || !grid_aligns(reader->grid, row) ||
        (reader->cut && row == &reader->sheet->rows[reader->sheet->row_count - 1]))
        return row->count ? ENTRY_BAD : ENTRY_ABSENT;
    size_t found[ENTRY_BAD + 1] = {0};
    if (run->time != NO_COLUMN)
        found[read_number(&sample->time, reader, row, run->time)]++;
    for (size_t k = 0; k < run->signal_count; k++)
        found[read_number(&sample->value[k], reader, row, run->signals[k])]++;
    if (found[ENTRY_BAD] || !found[ENTRY_ABSENT])
        return found[ENTRY_BAD] ? ENTRY_BAD : ENTRY_WHOLE;
    return found[ENTRY_WHOLE] ? ENTRY_PARTIAL : ENTRY_ABSENT;
}

static Break break_before(const Reader *reader, const Row *last, const Row *row)
{
    const size_t column = reader->layout->run_column;
    if (column != NO_COLUMN) {
        const Cell old = sheet_cell(reader->sheet, last, column);
        const Cell now = sheet_cell(reader->sheet, row, column);
        if (old.kind == now.kind && old.value != now.value)
            return BREAK_SURE;
    }
    return row->line > last->line + 1 + reader->sheet->folded ? BREAK_POSSIBLE : BREAK_NONE;
}

/* Runs side by side differ in length and in rate, so there a blank is no loss. */
static void gather_run(Reader *reader, const Run *run)
{
    const Sheet *sheet = reader->sheet;
    const bool alone = reader->layout->count == 1;
    const Row *last = NULL;
    uint32_t index = 0;
    for (size_t i = reader->grid->body; i < sheet->row_count; i++) {
        const Row *row = &sheet->rows[i];
        Sample sample = {.time = index, .line = row->line, .index = index};
        index += row->count > 0;
        const Entry entry = read_entry(&sample, reader, run, row);
        if (entry != ENTRY_WHOLE) {
            const bool inside =
                last && reader->grid->columns[run->signals[0]].numbers > reader->track.count;
            reader->skipped[i] |=
                entry == ENTRY_BAD || (alone && row->count) || (entry == ENTRY_PARTIAL && inside);
            continue;
        }
        sample.before = last ? break_before(reader, last, row) : BREAK_NONE;
        /* The headings of the next trial are not lost data. */
        if (last && sample.time < reader->track.samples[reader->track.count - 1].time)
            for (const Row *between = last + 1; between < row; between++)
                reader->skipped[between - sheet->rows] &= between->numbers > 0;
        *track_add(&reader->track) = sample;
        last = row;
    }
}

static Status read_trace(Reader *reader, const Run *run)
{
    const Column *columns = reader->grid->columns;
    const Column *time = run->time == NO_COLUMN ? NULL : &columns[run->time];
    Track *track = &reader->track;
    track->reading = reader->layout->reading;
    track->least_bow = reader->layout->least_bow;
    track->no_arc = false;
    track->signal_count = run->signal_count;
    track->unit = columns[run->signals[0]].heading.unit;
    track->time_unit = time ? time->heading.unit : UNIT_NONE;
    track->counted = reader->options->rate > 0;
    track->clock = time && time->kind != CELL_NUMBER && !track->counted;
    gather_run(reader, run);
    const Status status = track_finish(track, reader->recording, reader->options);
    /* Of several tracked points, one may be the pivot or a mark on the wall. */
    if (!status || status->kind != FAILURE_ERROR || !track->no_arc || reader->layout->count == 1 ||
        reader->layout->guessed)
        return status;
    remark(&reader->recording->remarks, REMARK_WARNING, "skipped the point in column %zu: %s",
           run->signals[0] + 1, status->message);
    status_free(status);
    track->count = 0;
    return OK;
}

static void report_skipped(Reader *reader)
{
    const Sheet *sheet = reader->sheet;
    Remarks *remarks = &reader->recording->remarks;
    const Row *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i + reader->cut < sheet->row_count; i++) {
        const Row *row = &sheet->rows[i];
        /* Above the data, a row with words in it is a title or a setting. */
        const bool lost =
            i < reader->grid->body
                ? row->numbers && (row->numbers == row->count ||
                                   (reader->grid->header && i >= reader->grid->header))
                : reader->skipped[i];
        first = first || !lost ? first : row;
        count += lost;
    }
    if (first) {
        Text excerpt = {0};
        Span text = sheet_text_from(sheet, first);
        quote_excerpt(&excerpt, take_line(&text));
        remark(remarks, REMARK_WARNING,
               "skipped %zu row%s without the numbers needed%s line %u, %s", count, plural(count),
               count > 1 ? "; the first is" : ":", first->line, text_string(&excerpt));
        text_clear(&excerpt);
    }
    if (reader->cut && sheet->rows)
        remark(remarks, REMARK_WARNING, "skipped line %u, where the file seems to be cut off",
               sheet->rows[sheet->row_count - 1].line);
}

/* A last line without its end is cut off if it lacks a cell, or if its time has lost digits. */
static bool is_cut_off(const Reader *reader)
{
    const Sheet *sheet = reader->sheet;
    const Row *last = &sheet->rows[sheet->row_count - 1];
    if (sheet->row_count < reader->grid->body + 2 || !sheet_is_cut_at(sheet, last) ||
        !last->numbers)
        return false;
    Sample now = {0}, before = {0};
    const Run *run = &reader->layout->runs[0];
    if (read_entry(&before, reader, run, last - 1) != ENTRY_WHOLE)
        return false;
    if (read_entry(&now, reader, run, last) != ENTRY_WHOLE)
        return reader->layout->count == 1;
    return reader->layout->reading != READING_PERIODS && run->time + 1 == last->count &&
           now.time < before.time;
}

static Status read_runs(Reader *reader)
{
    const Layout *layout = reader->layout;
    reader->cut = is_cut_off(reader);
    for (const Run *run = layout->runs; run < layout->runs + layout->count; run++)
        TRY(layout->reading == READING_PERIODS ? read_timings(reader, run)
                                               : read_trace(reader, run));
    report_skipped(reader);
    return refuse_stillness(reader->recording, reader->sheet->text, reader->options);
}

Status read_layout(Recording *recording, const Grid *grid, const Layout *layout,
                   const LoadOptions *options)
{
    Reader reader = {.recording = recording,
                     .options = options,
                     .sheet = grid->sheet,
                     .grid = grid,
                     .layout = layout,
                     .skipped = memory_new(grid->sheet->row_count, sizeof(bool))};
    recording->guessed = layout->guessed;
    layout_describe(&recording->layout, layout, grid);
    const Status status = read_runs(&reader);
    memory_free(reader.skipped);
    memory_free(reader.track.samples);
    return status;
}
