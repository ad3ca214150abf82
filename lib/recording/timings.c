/* Turns the rows of a table into amplitudes, lengths in metres and single periods in seconds. */
#include "recording/columns.h"

#include "recording/plausible.h"

#include <math.h>

/* In seconds. Past these, an entry is more likely the time of several periods. */
enum { LONG_TIMING = 3, LONG_PERIOD = 4, ABSURD_PERIOD = 10, ABSURD_TIMING = 200 };
enum { TITLE_ROWS = 12 };

static const double metre_period = 2.1; /* few pendulums are longer */

/* The column that says how many periods each row times, if nothing else does. A column headed as
 * the period is divided by it where it grows with it, or is too long for one period. */
static size_t find_counts(const Reader *reader, size_t at)
{
    const Grid *grid = reader->grid;
    const Column *period = &grid->columns[at];
    const Heading *heading = &period->heading;
    const size_t column = roles_find(grid, ROLE_SWINGS, 0);
    if (column == grid->width || heading->swings > 0 || reader->options->swings > 0 ||
        heading->frequency)
        return NO_COLUMN;
    const Trend trend = table_trend(grid, column, at, add_logarithms);
    const bool slow = heading->unit <= UNIT_SECOND && !reader->options->time_unit &&
                      !(reader->options->rate > 0) &&
                      period->least > (heading->capital_t ? LONG_PERIOD : ABSURD_PERIOD);
    return heading->only_timed || slow || trend_slope(&trend) > 0.7 ? column : NO_COLUMN;
}

static double time_of_entry(const Heading *heading, double entry)
{
    return heading->frequency ? 1 / entry : heading->squared ? sqrt(entry) : entry;
}

/* The count in a title, as "time of 10 swings", for entries too long to be one period; else 0. */
static double swings_in_titles(const Grid *grid, const Column *period)
{
    if (period->least <= LONG_PERIOD ||
        !(period->heading.capital_t || period->heading.only_timed) || period->heading.squared)
        return 0;
    for (size_t i = grid->body; i-- > 0 && grid->body - i <= TITLE_ROWS;) {
        Span text = sheet_text_from(grid->sheet, &grid->sheet->rows[i]);
        const double swings = i + 1 == grid->header ? 0 : heading_read(take_line(&text)).swings;
        if (swings > 1 && is_usual_period(period->least / swings))
            return swings;
    }
    return 0;
}

/* The seconds of one period for each unit of an entry. */
static Status find_scale(double *scale, Reader *reader, const Run *run, size_t counts)
{
    const LoadOptions *options = reader->options;
    const Column *period = &reader->grid->columns[run->time];
    const Heading *heading = &period->heading;
    Remarks *remarks = &reader->recording->remarks;
    const Unit written = unit_is_time(heading->unit) ? heading->unit : UNIT_NONE;
    const Unit unit = options->time_unit ? options->time_unit : written;
    double swings = options->swings > 0 ? options->swings : heading->swings;
    if (swings == 0 && counts == NO_COLUMN && unit <= UNIT_SECOND && !(options->rate > 0))
        swings = swings_in_titles(reader->grid, period);
    reader->recording->time_unit = unit ? unit : UNIT_SECOND;
    *scale = (options->rate > 0 ? 1 / options->rate : unit_size(unit)) / (swings > 0 ? swings : 1);
    reader->recording->swings =
        counts == NO_COLUMN ? (swings > 0 ? swings : 1) : reader->grid->columns[counts].least;
    if (counts != NO_COLUMN && !heading->only_timed)
        remark(remarks, REMARK_NOTE,
               "dividing each entry by the number of periods in column %zu; add swings = 1 if not",
               counts + 1);
    if (options->swings > 0 || counts != NO_COLUMN)
        return OK;
    const bool unsaid = heading->only_timed && swings == 0;
    const double seconds =
        *scale * time_of_entry(heading, heading->frequency ? period->greatest : period->least);
    /* Beside lengths, a fit can tell how many periods each entry times. */
    const bool lengths =
        run->length != NO_COLUMN && column_varies(&reader->grid->columns[run->length]);
    if (unsaid ? seconds > (lengths ? ABSURD_TIMING : LONG_TIMING)
               : seconds > ABSURD_PERIOD && !unit)
        return fail("a period would take %.3g s: add swings = N, the periods that each entry "
                    "times, or time_unit or rate if they are not in seconds",
                    seconds);
    const int bound = heading->capital_t ? LONG_TIMING : LONG_PERIOD;
    if (seconds > bound && swings == 0)
        remark(remarks, REMARK_WARNING,
               "every period is over %d s: add swings = N if each entry times N of them", bound);
    if (unsaid || (heading->capital_t && swings == 0 && seconds > metre_period && seconds <= bound))
        remark(remarks, REMARK_NOTE, "taking each time for one period; add swings = N if not");
    else if (swings > 0 && swings != 1)
        remark(remarks, REMARK_NOTE,
               "by the heading, each entry is the time of %g periods; add swings = N if not",
               swings);
    return OK;
}

static Status find_amplitude_unit(Unit *unit, Reader *reader, const Column *amplitude)
{
    Recording *recording = reader->recording;
    const LoadOptions *options = reader->options;
    const Unit written = amplitude->heading.unit;
    *unit = settle_angle_unit(written, options, &recording->remarks);
    if (!*unit && (written == UNIT_LENGTH || options->length > 0)) {
        *unit = UNIT_LENGTH;
        if (fmax(-amplitude->least, amplitude->greatest) > options->length)
            return fail("the amplitudes are distances from the rest position: add length = L, the "
                        "pendulum's, in the same unit and no less than any of them; or unit = "
                        "\"deg\" if they are angles");
        if (written != UNIT_LENGTH)
            remark(&recording->remarks, REMARK_NOTE,
                   "taking the amplitudes for distances, since length is given; add unit = \"deg\" "
                   "if they are angles");
    }
    recording->energies = amplitude->heading.role == ROLE_ALPHA && !*unit &&
                          (amplitude->greatest < 1 || options->columns[ROLE_ALPHA].count);
    if (recording->energies && !options->columns[ROLE_ALPHA].count)
        remark(&recording->remarks, REMARK_NOTE,
               "taking alpha for the energy; if it is an angle, add unit = \"rad\"");
    return OK;
}

/* The metres in each unit of the lengths: by the option, or the heading unless it makes gravity far
 * too strong, or by which gives the Earth's, or by their size. Too weak a gravity proves nothing,
 * since each entry may time several periods. */
static double find_length_unit(Reader *reader, const Column *column, double gravity)
{
    static const char *const names[] = {"m", "cm", "mm", "in"};
    enum { NAMES = sizeof names / sizeof *names };
    const double written = column->heading.metres;
    if (reader->options->length_unit > 0)
        return reader->options->length_unit;
    size_t found = 0;
    while (found < NAMES && fabs(gravity * unit_metres(names[found]) / STANDARD_GRAVITY - 1) > 0.2)
        found++;
    if (written > 0 && (found == NAMES || unit_metres(names[found]) > written / 5))
        return written;
    /* Centimetres with ten swings give the same gravity as metres with one. */
    if (found == NAMES || column->greatest * unit_metres(names[found]) > 12)
        found = (size_t)(column->greatest > 12) + (column->greatest > 300);
    remark(&reader->recording->remarks, written > 0 ? REMARK_WARNING : REMARK_NOTE,
           "%s: assuming %s; add length_unit = \"%s\" or another if that is wrong",
           written > 0 ? "the lengths do not fit the periods in the unit of their heading"
                       : "the length has no unit",
           names[found], names[!found]);
    return unit_metres(names[found]);
}

static void convert_lengths(Reader *reader, const Column *column, size_t first)
{
    Timing *timings = reader->recording->timings;
    const size_t count = reader->recording->timing_count;
    if (first == count)
        return;
    double gravity = 0;
    for (size_t i = first; i < count; i++)
        gravity += log(timings[i].length * pow(2 * M_PI / timings[i].period, 2));
    if (reader->metres == 0)
        reader->metres = find_length_unit(reader, column, exp(gravity / (double)(count - first)));
    for (size_t i = first; i < count; i++)
        timings[i].length *= reader->metres;
}

/* 0 where it has none. A length may be written only once for all its rows, as in merged cells. */
static double length_of_row(double *above, const Reader *reader, const Run *run, const Row *row)
{
    const Column *lengths = &reader->grid->columns[run->length];
    if (!column_varies(lengths))
        return lengths->least;
    double length;
    const Entry entry = read_number(&length, reader, row, run->length);
    if (entry == ENTRY_ABSENT &&
        3 * lengths->numbers < 2 * reader->grid->columns[run->time].numbers)
        return *above;
    return *above = entry == ENTRY_WHOLE ? length : 0;
}

Status read_timings(Reader *reader, const Run *run)
{
    const Column *columns = reader->grid->columns, *period = &columns[run->time];
    const size_t counts = find_counts(reader, run->time), first = reader->recording->timing_count;
    const Column *lengths = run->length == NO_COLUMN ? NULL : &columns[run->length];
    const LoadOptions *options = reader->options;
    const double metres = options->length_unit > 0 ? options->length_unit : 1;
    const double common = run->signal_count ? 0 : options->length * metres;
    double above = 0;
    double scale;
    Unit unit = UNIT_NONE;
    TRY(find_scale(&scale, reader, run, counts));
    if (run->signal_count)
        TRY(find_amplitude_unit(&unit, reader, &columns[run->signals[0]]));
    for (size_t i = reader->grid->body; i < reader->sheet->row_count; i++) {
        const Row *row = &reader->sheet->rows[i];
        Sample sample = {.value = {NAN}};
        const Entry entry = read_entry(&sample, reader, run, row);
        double count = 1;
        const double length = lengths ? length_of_row(&above, reader, run, row) : common;
        if (entry != ENTRY_WHOLE || sample.time <= 0 ||
            (counts != NO_COLUMN &&
             (read_number(&count, reader, row, counts) != ENTRY_WHOLE || count <= 0)) ||
            (lengths && !(length > 0))) {
            reader->skipped[i] |= entry != ENTRY_ABSENT;
            continue;
        }
        Timing timing = {.amplitude = fabs(sample.value[0]),
                         .period = time_of_entry(&period->heading, sample.time) * scale / count,
                         .line = row->line,
                         .unit = unit,
                         .length = length};
        if (unit == UNIT_LENGTH) {
            timing.amplitude = asin(timing.amplitude / options->length);
            timing.unit = UNIT_RADIAN;
        }
        recording_add_timing(reader->recording, timing);
    }
    if (lengths)
        convert_lengths(reader, lengths, first);
    return OK;
}
