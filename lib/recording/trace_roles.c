/* The roles that only a trace has use for: times without a heading, and the axes of sensors. */
#include "recording/plausible.h"
#include "recording/roles.h"

#include <math.h>

enum { SHORTEST_TRACE = 16 };

static bool is_motion(Role role)
{
    return role >= ROLE_ANGLE && role <= ROLE_VELOCITY;
}

static bool is_named_time(const Column *column)
{
    return column->heading.role == ROLE_TIME && column->kind != CELL_STAMP &&
           (column->chosen || 4 * column->falls <= column->rises || !column->rises);
}

/* Nothing that swings only rises. Where no other column could be the time, the headings are those
 * of some other table, or of a plot's axes. */
static bool has_false_headings(const Grid *grid, const LoadOptions *options)
{
    bool rises = false;
    for (const Column *column = grid->columns; column < grid->columns + grid->width; column++) {
        const Role role = column->heading.role;
        if (is_named_time(column) || (role == ROLE_UNKNOWN && column_keeps_rising(column)))
            return false;
        rises |= is_motion(role) && !column->chosen && column_keeps_rising(column) &&
                 column->numbers >= SHORTEST_TRACE;
    }
    return rises && !options->columns[ROLE_TIME].count;
}

static bool is_unknown_triple(const Grid *grid, size_t at)
{
    for (size_t i = at; i < at + 3; i++)
        if (i >= grid->width || grid->columns[i].heading.role != ROLE_UNKNOWN)
            return false;
    /* Those that are headed alike are runs. */
    const unsigned stem = grid->columns[at].heading.stem;
    return !stem || stem != grid->columns[at + 1].heading.stem;
}

/* The length of the mean of three columns, and the greatest of their ranges. */
static double measure_triple(const Column *columns, double *range)
{
    double square = 0;
    *range = 0;
    for (const Column *column = columns; column < columns + 3; column++) {
        square += pow(column->sum / (double)column->numbers, 2);
        *range = fmax(*range, column->greatest - column->least);
    }
    return sqrt(square);
}

static bool is_about(double x, double expected, double margin)
{
    return fabs(x / expected - 1) < margin;
}

bool roles_may_be_gyroscope(const Grid *grid, size_t at)
{
    double range = 0;
    return at < grid->width && is_unknown_triple(grid, at) &&
           measure_triple(&grid->columns[at], &range) < 0.1 * range;
}

bool roles_may_hold_one_g(const Grid *grid)
{
    double range;
    for (size_t at = 0; at < grid->width; at++)
        if (is_unknown_triple(grid, at) &&
            is_about(measure_triple(&grid->columns[at], &range), 1, 0.12))
            return true;
    return false;
}

/* In a wide swing, the pull along the string varies about as much as gravity, and shifts the mean.
 */
static bool is_pulled(const Column *columns, double gravity, double range)
{
    bool found = false;
    for (const Column *column = columns; column < columns + 3; column++)
        found |= column->greatest - column->least == range && range > 0.7 * gravity &&
                 fabs(column->sum / (double)column->numbers) > 0.9 * gravity;
    return found && (is_about(gravity, 1, 0.8) || is_about(gravity, STANDARD_GRAVITY, 0.8));
}

/* Three columns whose mean is gravity are an accelerometer's, and three beside them whose mean is
 * nothing are a gyroscope's. A mean of 1 g counts only if both are there. */
static void find_unnamed_sensors(Grid *grid)
{
    for (size_t at = 0; at < grid->width; at++) {
        if (!is_unknown_triple(grid, at))
            continue;
        double range;
        const double gravity = measure_triple(&grid->columns[at], &range);
        const size_t other = is_unknown_triple(grid, at + 3) ? at + 3 : at - 3;
        const bool turns = roles_may_be_gyroscope(grid, other);
        if (!is_about(gravity, STANDARD_GRAVITY, 0.12) &&
            !(turns &&
              (is_about(gravity, 1, 0.12) || is_pulled(&grid->columns[at], gravity, range))))
            continue;
        for (size_t k = 0; k < 3; k++) {
            grid->columns[at + k].heading.role = ROLE_ACCELERATION;
            if (turns)
                grid->columns[other + k].heading = (Heading){.role = ROLE_VELOCITY};
        }
    }
}

/* A mouse's log has two coordinates, of which the wheel moves one. */
static void take_counts_from_position(Grid *grid)
{
    Column *widest = NULL;
    for (Column *column = grid->columns; column < grid->columns + grid->width; column++)
        if ((column->heading.role == ROLE_X || column->heading.role == ROLE_Y) &&
            (!widest || column->greatest - column->least > widest->greatest - widest->least))
            widest = column;
    if (widest)
        widest->heading.role = ROLE_ANGLE;
}

void roles_for_trace(Grid *grid, const LoadOptions *options)
{
    Column *end = grid->columns + grid->width;
    const bool misled = has_false_headings(grid, options);
    bool named = false;
    for (Column *column = grid->columns; column < end; column++) {
        if (misled && !column->chosen && column->heading.role <= ROLE_Z) {
            column->heading =
                (Heading){.role = column_counts_rows(column) ? ROLE_INDEX : ROLE_UNKNOWN};
            column->named = ROLE_UNKNOWN;
        }
        named |= is_named_time(column);
    }
    for (Column *column = grid->columns; column < end; column++) {
        Heading *heading = &column->heading;
        if (heading->role == ROLE_UNKNOWN && column_keeps_rising(column))
            heading->role = named ? ROLE_OTHER : ROLE_TIME;
        if (heading->role == ROLE_AMPLITUDE && heading->unit == UNIT_LENGTH && !column->chosen)
            heading->role = roles_count(grid, ROLE_X) ? ROLE_OTHER : ROLE_X;
    }
    if (!roles_count(grid, ROLE_ANGLE) && options->counts_per_turn > 0)
        take_counts_from_position(grid);
    if (!roles_given(options))
        find_unnamed_sensors(grid);
}
