#include "recording/roles.h"

enum { COLUMNS_TO_LIST = 12 };

const char *role_name(Role role)
{
    static const char *const names[CHOSEN_ROLES] = {
        "time", "angle", "x", "y", "velocity", "amplitude", "period", "alpha", "lengths"};
    return names[role];
}

size_t roles_find(const Grid *grid, Role role, size_t from)
{
    while (from < grid->width && grid->columns[from].heading.role != role)
        from++;
    return from;
}

size_t roles_count(const Grid *grid, Role role)
{
    size_t count = 0;
    for (size_t i = 0; i < grid->width; i++)
        count += grid->columns[i].heading.role == role;
    return count;
}

Status fail_with_columns(const Grid *grid, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    size_t listed = 0;
    for (size_t i = 0; i < grid->width && listed <= COLUMNS_TO_LIST; i++) {
        if (!grid->columns[i].name.length)
            continue;
        text_add(&message, listed ? ", " : "; the columns are ");
        if (listed++ == COLUMNS_TO_LIST) {
            text_add(&message, "...");
        } else {
            text_printf(&message, "%zu ", i + 1);
            grid_name_column(&message, grid, i);
        }
    }
    if (!listed)
        text_printf(&message, "; it has %zu column%s and no headings", grid->width,
                    plural(grid->width));
    const Status status = fail("%s", text_string(&message));
    text_clear(&message);
    return status;
}

static Match match(const Column *column, const char *heading)
{
    const Match by_name = words_match(span_of_text(&column->name), heading);
    const Match by_title = words_match(span_of_text(&column->title), heading);
    return by_name > by_title ? by_name : by_title;
}

static Status give_role(Grid *grid, size_t at, Role role)
{
    Column *column = &grid->columns[at];
    if (!column->numbers)
        return fail("column %zu, given for %s, holds no numbers", at + 1, role_name(role));
    if (column->chosen && column->heading.role != role)
        return fail("column %zu is given for both %s and %s", at + 1,
                    role_name(column->heading.role), role_name(role));
    column->heading.role = role;
    column->chosen = true;
    return OK;
}

/* A heading picks every column that it fits best, since runs side by side repeat theirs. */
static Status choose(Grid *grid, ColumnName name, Role role)
{
    if (!name.heading) {
        if (name.number < 1 || name.number > grid->width)
            return fail_with_columns(grid, "there is no column %zu for %s", name.number,
                                     role_name(role));
        return give_role(grid, name.number - 1, role);
    }
    Match best = MATCH_NONE;
    for (size_t i = 0; i < grid->width; i++)
        if (match(&grid->columns[i], name.heading) > best)
            best = match(&grid->columns[i], name.heading);
    if (!best)
        return fail_with_columns(grid, "no column is headed \"%s\"", name.heading);
    size_t first = NO_COLUMN;
    for (size_t i = 0; i < grid->width; i++) {
        if (match(&grid->columns[i], name.heading) != best)
            continue;
        first = first == NO_COLUMN ? i : first;
        if (best == MATCH_PART &&
            grid->columns[i].heading.stem != grid->columns[first].heading.stem)
            return fail_with_columns(grid, "\"%s\" fits columns %zu and %zu: give a number",
                                     name.heading, first + 1, i + 1);
        if (grid->columns[i].numbers || i == first)
            TRY(give_role(grid, i, role));
    }
    return OK;
}

/* The user's columns replace those that the headings offer for the same purpose. */
static bool is_displaced(Role role, const LoadOptions *options)
{
    const ColumnChoice *given = options->columns;
    if (role > ROLE_LENGTH)
        return false;
    if (given[role].count)
        return true;
    if (role == ROLE_PERIOD)
        return given[ROLE_TIME].count || given[ROLE_VELOCITY].count || given[ROLE_X].count;
    if (role == ROLE_TIME || role == ROLE_LENGTH)
        return false;
    if (role == ROLE_X || role == ROLE_Y)
        return given[ROLE_ANGLE].count || given[ROLE_VELOCITY].count;
    return given[ROLE_ANGLE].count || given[ROLE_VELOCITY].count || given[ROLE_X].count ||
           given[ROLE_Y].count || given[ROLE_AMPLITUDE].count || given[ROLE_ALPHA].count;
}

static bool numbers_runs(const Column *column)
{
    return !column->fractions && 10 * column->falls <= column->numbers;
}

static bool has_better(const Grid *grid, const Column *column, Role role)
{
    for (size_t i = 0; (i = roles_find(grid, role, i)) < grid->width; i++)
        if (grid->columns[i].heading.trust > column->heading.trust && grid->columns[i].numbers)
            return true;
    return false;
}

static void correct_role(Grid *grid, Column *column, const LoadOptions *options)
{
    Role *role = &column->heading.role;
    if (*role == ROLE_TIME && table_heads_periods(grid, column, options))
        *role = ROLE_PERIOD;
    const bool tabled = *role == ROLE_PERIOD || *role == ROLE_AMPLITUDE || *role == ROLE_ANGLE ||
                        *role == ROLE_SWINGS || *role == ROLE_LENGTH;
    const bool counts_no_swings =
        *role == ROLE_SWINGS && (column->least <= 0 || column->unit_steps + 1 == column->numbers);
    if (column->numbers <= column->texts || (!column_varies(column) && !tabled) ||
        is_displaced(*role, options) || counts_no_swings ||
        (column->heading.trust < TRUST_PLAIN && has_better(grid, column, *role)))
        *role = ROLE_OTHER;
    else if (*role == ROLE_UNKNOWN && column_counts_rows(column))
        *role = ROLE_INDEX;
    else if (*role == ROLE_INDEX ? !column_keeps_rising(column)
                                 : *role == ROLE_RUN && !numbers_runs(column))
        *role = ROLE_UNKNOWN;
}

Status roles_assign(Grid *grid, const LoadOptions *options)
{
    for (int role = 0; role < CHOSEN_ROLES; role++)
        for (size_t i = 0; i < options->columns[role].count; i++)
            TRY(choose(grid, options->columns[role].names[i], (Role)role));
    for (size_t i = 0; i < grid->width; i++)
        if (!grid->columns[i].chosen)
            correct_role(grid, &grid->columns[i], options);
    table_find_periods(grid, options);
    return OK;
}

bool roles_given(const LoadOptions *options)
{
    for (int role = ROLE_ANGLE; role < CHOSEN_ROLES; role++)
        if (options->columns[role].count)
            return true;
    return false;
}
