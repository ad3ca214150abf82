/* Recognises a table of periods, however its timings are headed. */
#include "recording/plausible.h"
#include "recording/roles.h"

#include <math.h>

enum { TIMED_ROWS = 100 };

/* All its numbers are positive, and within this factor of each other. */
static bool is_steady(const Column *column, double factor)
{
    return column->least > 0 && column->greatest < factor * column->least &&
           column->kind == CELL_NUMBER;
}

static const Column *find_amplitudes(const Grid *grid)
{
    size_t at = roles_find(grid, ROLE_AMPLITUDE, 0);
    at = at < grid->width ? at : roles_find(grid, ROLE_ANGLE, 0);
    return at < grid->width ? &grid->columns[at] : NULL;
}

Trend table_trend(const Grid *grid, size_t cause, size_t effect, TrendAdder *add)
{
    Trend trend = {0};
    const Sheet *sheet = grid->sheet;
    for (const Row *row = sheet->rows + grid->body; row < sheet->rows + sheet->row_count; row++) {
        const Cell x = sheet_cell(sheet, row, cause), y = sheet_cell(sheet, row, effect);
        if (x.kind == CELL_NUMBER && y.kind == CELL_NUMBER && y.value > 0 && grid_aligns(grid, row))
            add(&trend, x.value, y.value);
    }
    return trend;
}

double table_ratio(const Grid *grid, size_t a, size_t b)
{
    const Trend trend = table_trend(grid, b, a, add_logarithms);
    return exp(trend.mean_y - trend.mean_x);
}

size_t table_lengths(const Grid *grid)
{
    size_t best = NO_COLUMN;
    for (size_t i = 0; (i = roles_find(grid, ROLE_LENGTH, i)) < grid->width; i++) {
        const Column *column = &grid->columns[i];
        if (best == NO_COLUMN || column->heading.trust > grid->columns[best].heading.trust ||
            (!lengths_differ(grid->columns[best].least, grid->columns[best].greatest) &&
             lengths_differ(column->least, column->greatest)))
            best = i;
    }
    return best;
}

/* Whether the column grows about as the root of the lengths beside it. */
static bool follows_lengths(const Grid *grid, const Column *column)
{
    const size_t lengths = table_lengths(grid);
    if (lengths == NO_COLUMN || column->numbers > TABLE_ROWS || column->heading.instant ||
        words_match(span_of_text(&column->name), "q"))
        return false;
    const Column *length = &grid->columns[lengths];
    const Trend trend =
        table_trend(grid, lengths, (size_t)(column - grid->columns), add_logarithms);
    /* A short timing is rough, and so is a count of swings that changes from row to row. */
    return lengths_differ(length->least, length->greatest) &&
           (grows_as_root(&trend, column->named == ROLE_UNKNOWN ? 0.15 : 0.3) ||
            (column->named == ROLE_TIME && roles_count(grid, ROLE_SWINGS)));
}

/* "T" heads the periods of a table as often as the times of a trace. */
bool table_heads_periods(const Grid *grid, const Column *column, const LoadOptions *options)
{
    if (options->columns[ROLE_TIME].count)
        return false;
    if (follows_lengths(grid, column))
        return column->heading.capital_t;
    if (!is_steady(column, 3))
        return false;
    const Column *angle = find_amplitudes(grid);
    const bool decays = angle && angle->least > 0 && angle->falls > 2 * angle->rises + 3;
    if (decays && !column->falls)
        return false;
    if (options->swings > 0 || options->columns[ROLE_AMPLITUDE].count ||
        options->columns[ROLE_ALPHA].count)
        return true;
    if (!column->heading.capital_t || column->numbers > TABLE_ROWS)
        return false;
    return column->falls || !angle || !angle->falls || !angle->rises;
}

/* In a trace the time only rises, while the angle goes both ways. */
static bool holds_timings(const Grid *grid, const Column *column, const Column *angle)
{
    const Role role = column->heading.role;
    const bool counted = roles_count(grid, ROLE_SWINGS) > 0;
    const bool open = role == ROLE_TIME || role == ROLE_UNKNOWN;
    if (open && follows_lengths(grid, column))
        return true;
    if (!angle || (!open && !column->heading.frequency) || column->numbers > TIMED_ROWS ||
        !column->fractions || column->heading.instant || !is_steady(column, counted ? 100 : 1.6))
        return false;
    return 8 * column->falls > column->numbers || !angle->falls ||
           (!angle->rises && !column->rises);
}

/* The 10 of "T10" counts periods, unless there is a "T9" as well. */
static void read_suffix(const Grid *grid, Heading *heading)
{
    for (size_t i = 0; i < grid->width; i++)
        if (grid->columns[i].heading.suffix + 1 == heading->suffix)
            return;
    if (heading->suffix > 2 && heading->swings == 0)
        heading->swings = (double)heading->suffix;
}

/* Of the columns that stay the same, a period is the theory's, and "N" counts the periods timed. */
static void sort_out_constants(Grid *grid, const LoadOptions *options)
{
    bool varied = false;
    for (const Column *column = grid->columns; column < grid->columns + grid->width; column++)
        varied |= column->heading.role == ROLE_PERIOD && column->least < column->greatest;
    for (Column *column = grid->columns; column < grid->columns + grid->width; column++) {
        Role *role = &column->heading.role;
        const bool constant = column->least == column->greatest;
        if (*role == ROLE_PERIOD && constant && varied && !options->columns[ROLE_PERIOD].count)
            *role = ROLE_OTHER;
        if (*role == ROLE_OTHER && constant && column->least >= 2 && !column->fractions &&
            words_match(span_of_text(&column->name), "n") >= MATCH_WORDS)
            *role = ROLE_SWINGS;
    }
}

/* As "T1" or "Trial 2", but not "T0" or "T^2". */
static bool is_numbered(const Column *column)
{
    Words words;
    words_split(&words, span_of_text(&column->name));
    return words_hold(&words, 0, words.count, "1 2 3 4 5 6 7 8 9") && !column->heading.squared;
}

/* A coarse clock may give one trial the same timing in every row. */
static void keep_constant_trials(Grid *grid)
{
    Column *end = grid->columns + grid->width;
    for (Column *column = grid->columns; column < end; column++) {
        if (column->heading.role != ROLE_OTHER || column_varies(column) ||
            column->numbers <= column->texts || !is_numbered(column))
            continue;
        for (const Column *kin = grid->columns; kin < end; kin++)
            if (kin->heading.role == ROLE_PERIOD && !kin->chosen &&
                kin->heading.stem == column->heading.stem && column->least > 0.9 * kin->least &&
                column->least < 1.1 * kin->greatest)
                column->heading = kin->heading;
    }
}

void table_find_periods(Grid *grid, const LoadOptions *options)
{
    sort_out_constants(grid, options);
    const Column *angle = find_amplitudes(grid);
    const bool sought = !roles_count(grid, ROLE_PERIOD) && !options->columns[ROLE_TIME].count &&
                        !(options->rate > 0);
    double swings_above = 0; /* from a title that spans several columns */
    for (Column *column = grid->columns; column < grid->columns + grid->width; column++) {
        Heading *heading = &column->heading;
        if (sought && holds_timings(grid, column, angle)) {
            const Heading title = heading_read(span_of_text(&column->title));
            heading->swings = swings_above = title.swings > 0 ? title.swings : swings_above;
            heading->role = ROLE_PERIOD;
            heading->only_timed = !heading->frequency;
        }
        read_suffix(grid, heading);
    }
    keep_constant_trials(grid);
    /* With nothing more direct beside lengths, a square, a frequency or a "Δt" will do. */
    for (Column *column = grid->columns; column < grid->columns + grid->width; column++) {
        Heading *heading = &column->heading;
        if (!sought || table_lengths(grid) == NO_COLUMN || roles_count(grid, ROLE_PERIOD) ||
            column->least <= 0)
            continue;
        const bool derived = heading->squared || heading->frequency;
        heading->only_timed =
            !derived && unit_is_time(heading->unit) && follows_lengths(grid, column);
        heading->role = derived || heading->only_timed ? ROLE_PERIOD : heading->role;
    }
}
