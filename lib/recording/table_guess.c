/* Finds a table of periods that no heading names, by two columns that obey a law of the pendulum.
 */
#include "recording/layout.h"

#include "base/memory.h"
#include "recording/plausible.h"

#include <math.h>

enum { TIME_ROWS = 100, LONGEST_TABLE = 5000, GUESSED_COLUMNS = 12 };

static void add_degrees(Trend *trend, double amplitude, double period)
{
    add_growth(trend, amplitude * M_PI / 180, period);
}

static bool is_open(const Column *column)
{
    return column->kind == CELL_NUMBER && column->numbers > column->texts &&
           column_varies(column) &&
           (column->named == ROLE_UNKNOWN || column->named == ROLE_X || column->named == ROLE_Y);
}

static bool is_like_time(const Column *column)
{
    return column->least >= 0 && !column->falls && column->numbers > TIME_ROWS;
}

static bool may_hold_periods(const Grid *grid, const Column *column)
{
    if (roles_count(grid, ROLE_PERIOD))
        return column->heading.role == ROLE_PERIOD;
    const bool timed = column->named == ROLE_TIME || column->named == ROLE_RUN;
    return (is_open(column) || (timed && column->kind == CELL_NUMBER)) &&
           (!column->heading.unit || unit_is_time(column->heading.unit)) &&
           !column->heading.instant && column->least > 0 && column->fractions &&
           column->greatest <= 100 && !is_like_time(column);
}

/* Whether two columns span the same numbers. Timings of about 2 s that are repeated would else pass
 * for amplitudes in radians, with which the period grows about as it should. */
static bool are_repeats(const Column *a, const Column *b)
{
    return fabs(a->least / b->least - 1) < 0.1 && fabs(a->greatest / b->greatest - 1) < 0.1;
}

/* What the first column is, if the second holds periods: ROLE_LENGTH or ROLE_AMPLITUDE where they
 * obey that law, and else ROLE_UNKNOWN. */
static Role find_cause(const Grid *grid, size_t cause, size_t period)
{
    const Column *column = &grid->columns[cause];
    const Trend root = table_trend(grid, cause, period, add_logarithms);
    const bool length = column->named == ROLE_LENGTH;
    if ((length || is_open(column)) && column->least > 0 &&
        column->greatest > 1.5 * column->least && root.count >= 4 && grows_as_root(&root, 0.08) &&
        root.xy * root.xy > 0.9 * root.xx * root.yy)
        return ROLE_LENGTH;
    const double widest = fmax(-column->least, column->greatest);
    const Trend growth =
        table_trend(grid, cause, period, widest > RADIANS_MOST ? add_degrees : add_growth);
    return !length && column->heading.unit <= UNIT_DEGREE && widest < 180 &&
                   grows_as_pendulum(&growth, LAW_FACTOR)
               ? ROLE_AMPLITUDE
               : ROLE_UNKNOWN;
}

static void add_alpha(Trend *trend, double alpha, double period)
{
    if (alpha >= 0 && alpha < 1)
        add_growth(trend, 2 * asin(sqrt(alpha)), period);
}

static void hint_at_table(Layouts *list, const Grid *grid, size_t cause, size_t period)
{
    const Column *first = &grid->columns[cause], *second = &grid->columns[period];
    if (list->hint.length || first->named == ROLE_LENGTH || first->heading.unit > UNIT_TURN ||
        second->heading.role == ROLE_PERIOD || fmax(-first->least, first->greatest) > 180 ||
        second->greatest >= 2.5 * second->least)
        return;
    const Trend trend = table_trend(grid, cause, period, add_alpha);
    const bool energies =
        first->least >= 0 && first->greatest < 1 && grows_as_pendulum(&trend, 1.5);
    text_printf(&list->hint, "if it is a table of %s and periods, add %s = %zu, period = %zu",
                energies ? "energies" : "amplitudes", energies ? "alpha" : "amplitude", cause + 1,
                period + 1);
}

/* Columns beside the periods that are headed alike and nearly equal are repeats. */
static void list_guessed(Layouts *list, Grid *grid, size_t cause, size_t period, Role role)
{
    Layout layout = {.reading = READING_PERIODS, .run_column = NO_COLUMN, .guessed = true};
    for (size_t i = period; i < grid->width; i++) {
        Column *column = &grid->columns[i];
        if (i == cause || !may_hold_periods(grid, column) ||
            column->heading.stem != grid->columns[period].heading.stem ||
            fabs(table_ratio(grid, i, period) - 1) > 0.1)
            continue;
        column->heading.only_timed |= column->heading.role != ROLE_PERIOD;
        layout_add_run(&layout, i, role == ROLE_LENGTH ? NO_COLUMN : cause)->length =
            role == ROLE_LENGTH ? cause : NO_COLUMN;
    }
    layouts_add(list, layout);
}

static bool swings_down_rows(const Grid *grid, size_t at)
{
    const Sheet *sheet = grid->sheet;
    double *rows = memory_new(sheet->row_count, sizeof *rows);
    double *values = memory_new(sheet->row_count, sizeof *values);
    size_t count = 0;
    for (size_t i = grid->body; i < sheet->row_count; i++) {
        const Cell cell = sheet_cell(sheet, &sheet->rows[i], at);
        rows[count] = (double)count;
        values[count] = cell.value;
        count += cell.kind == CELL_NUMBER;
    }
    Swings swings;
    swings_find(&swings, rows, values, count);
    const bool found = 4 * (double)swings.cycles * swings.period > (double)count;
    swings_clear(&swings);
    memory_free(rows);
    memory_free(values);
    return found;
}

/* The x and y of a trace lie on a parabola, much as periods against amplitudes do. */
static bool are_coordinates(const Grid *grid, size_t cause, size_t period)
{
    for (size_t i = 0; i < grid->width; i++) {
        const Column *column = &grid->columns[i];
        const bool time = column->named == ROLE_TIME && column->numbers > SHORT_TRACE &&
                          4 * column->falls < column->rises;
        if (i != cause && !are_repeats(column, &grid->columns[period]) &&
            (time || (is_like_time(column) && column_varies(column))))
            return true;
    }
    return swings_down_rows(grid, cause) || swings_down_rows(grid, period);
}

bool layouts_guess_table(Layouts *list, Grid *grid)
{
    const size_t width = grid->width < GUESSED_COLUMNS ? grid->width : GUESSED_COLUMNS;
    for (size_t cause = 0; cause < width; cause++) {
        const Column *column = &grid->columns[cause];
        const bool named = column->named == ROLE_ANGLE || column->named == ROLE_AMPLITUDE ||
                           column->named == ROLE_LENGTH;
        if (is_like_time(column) || column->numbers > LONGEST_TABLE ||
            !(is_open(column) || (named && column->numbers)))
            continue;
        for (size_t period = 0; period < width; period++) {
            if (period == cause || !may_hold_periods(grid, &grid->columns[period]) ||
                are_repeats(column, &grid->columns[period]) || are_coordinates(grid, cause, period))
                continue;
            /* Numbers that count the rows prove nothing. */
            const Role role = column->heading.role == ROLE_INDEX || column->numbers > TABLE_ROWS
                                  ? ROLE_UNKNOWN
                                  : find_cause(grid, cause, period);
            if (role != ROLE_UNKNOWN) {
                list_guessed(list, grid, cause, period, role);
                text_clear(&list->hint);
                return true;
            }
            hint_at_table(list, grid, cause, period);
        }
    }
    return false;
}
