/* Lists the readings of a grid as times and signals: what the headings name, and then every column
 * that they leave open, as an angle, as a velocity, and with each other as x and y. */
#include "recording/times.h"

#include <math.h>

enum {
    PRIOR_GUESSED_VELOCITY,
    PRIOR_GUESSED_ANGLE,
    PRIOR_GUESSED_POSITION, /* two columns hardly lie on an arc by chance */
    PRIOR_ALPHA,
    PRIOR_AMPLITUDE = 20, /* a heading that is meant for a table */
    PRIOR_VELOCITY = 40,
    PRIOR_POLAR_ANGLE = 60, /* a tracker's own is about its origin, which is rarely the pivot */
    PRIOR_POSITION = 80,
    PRIOR_ANGLE = 100,
};

enum { GUESSES_MOST = 40, PAIR_REACH = 6 };

typedef struct {
    Layouts *list;
    const Grid *grid;
    const LoadOptions *options;
    Times times;
} Lister;

static bool has(const Grid *grid, Role role)
{
    return roles_find(grid, role, 0) < grid->width;
}

static Layout new_layout(const Lister *lister, Reading reading, int prior)
{
    const size_t runs = roles_find(lister->grid, ROLE_RUN, 0);
    return (Layout){.reading = reading,
                    .run_column = runs < lister->grid->width ? runs : NO_COLUMN,
                    .prior = prior,
                    .guessed = prior <= PRIOR_GUESSED_POSITION,
                    .contested = prior <= PRIOR_GUESSED_POSITION};
}

/* Whether two columns are the same quantity in two runs: headed alike, or without headings in the
 * same place beside their times. */
static bool are_kin(const Lister *lister, size_t a, size_t b)
{
    const Heading *first = &lister->grid->columns[a].heading;
    const Heading *second = &lister->grid->columns[b].heading;
    return first->role == second->role && first->stem == second->stem &&
           (first->stem || first->role != ROLE_UNKNOWN ||
            a - lister->times.of[a] == b - lister->times.of[b]);
}

static bool leads_its_kin(const Lister *lister, size_t column)
{
    for (size_t i = 0; i < column; i++)
        if (are_kin(lister, i, column))
            return false;
    return true;
}

static int angle_merit(const Column *column)
{
    const Unit unit = column->heading.unit;
    return 8 * column_varies(column) + 4 * (column->heading.trust == TRUST_MEASURED) +
           (unit != UNIT_COUNT) + (unit_is_angle(unit) && unit != UNIT_COUNT);
}

/* Of the signals like `lead` that share the time of `column`: kin of the lead, else the best. The
 * rest are the same motion again: raw, filtered or in another unit. */
static size_t stand_in(const Lister *lister, size_t lead, size_t column)
{
    const Grid *grid = lister->grid;
    size_t best = NO_COLUMN;
    for (size_t i = 0; (i = roles_find(grid, grid->columns[lead].heading.role, i)) < grid->width;
         i++) {
        if (lister->times.of[i] != lister->times.of[column])
            continue;
        if (are_kin(lister, i, lead))
            return i;
        if (best == NO_COLUMN || angle_merit(&grid->columns[i]) > angle_merit(&grid->columns[best]))
            best = i;
    }
    return best == NO_COLUMN ? column : best;
}

/* Whether the angle turns just as the line from the origin to (x, y) does, in either unit. */
static bool is_polar(const Grid *grid, size_t at)
{
    const Sheet *sheet = grid->sheet;
    const size_t xs = roles_find(grid, ROLE_X, 0), ys = roles_find(grid, ROLE_Y, 0);
    size_t steps = 0, alike = 0;
    double last_angle = NAN, last_bearing = NAN;
    for (const Row *row = sheet->rows + grid->body; row < sheet->rows + sheet->row_count; row++) {
        const Cell angle = sheet_cell(sheet, row, at);
        const Cell x = sheet_cell(sheet, row, xs), y = sheet_cell(sheet, row, ys);
        if (angle.kind != CELL_NUMBER || x.kind != CELL_NUMBER || y.kind != CELL_NUMBER)
            continue;
        const double bearing = atan2(y.value, x.value);
        const double ratio = fabs((angle.value - last_angle) / (bearing - last_bearing));
        steps += ratio > 0;
        alike += fabs(ratio - 1) < 0.03 || fabs(ratio * unit_size(UNIT_DEGREE) - 1) < 0.03;
        last_angle = angle.value;
        last_bearing = bearing;
    }
    return 2 * alike > steps;
}

/* One reading for each family of columns with that role. */
static void list_columns(Lister *lister, Role role, Reading reading, int prior)
{
    const Grid *grid = lister->grid;
    const bool positions = has(grid, ROLE_X) && has(grid, ROLE_Y);
    size_t listed = 0;
    for (size_t lead = 0; (lead = roles_find(grid, role, lead)) < grid->width; lead++) {
        const Column *column = &grid->columns[lead];
        if (!leads_its_kin(lister, lead) || listed++ >= GUESSES_MOST)
            continue;
        const bool polar = role == ROLE_ANGLE && positions && column->heading.from_origin;
        Layout layout = new_layout(lister, reading, polar ? PRIOR_POLAR_ANGLE : prior);
        layout.prior += layout.guessed ? 0 : angle_merit(column);
        layout.polar = role == ROLE_ANGLE && positions && !column->chosen && is_polar(grid, lead);
        layout.contested |= column->heading.has_axis;
        for (size_t i = 0; (i = roles_find(grid, role, i)) < grid->width; i++)
            if (column->chosen || are_kin(lister, i, stand_in(lister, lead, i)))
                layout_add_run(&layout, lister->times.of[i], i);
        layouts_add(lister->list, layout);
    }
}

static void list_positions(Lister *lister)
{
    const Grid *grid = lister->grid;
    const bool has_length = lister->options->length > 0;
    Layout layout = new_layout(lister, READING_POSITION, PRIOR_POSITION);
    for (size_t x = 0, y = 0; (x = roles_find(grid, ROLE_X, x)) < grid->width; x++, y++) {
        y = roles_find(grid, ROLE_Y, y < grid->width ? y : grid->width);
        const Run *last = layout.count ? &layout.runs[layout.count - 1] : NULL;
        /* Trackers repeat the same point in pixels. */
        if (last && last->time == lister->times.of[x] && !grid->columns[x].chosen &&
            !are_kin(lister, last->signals[0], x))
            continue;
        if (!has_length && y == grid->width)
            break;
        Run *run = layout_add_run(&layout, lister->times.of[x], x);
        if (!has_length)
            run->signals[run->signal_count++] = y;
    }
    layouts_add(lister->list, layout);
}

/* Velocities that share a time and are headed differently are the axes of one gyroscope. */
static void list_velocities(Lister *lister)
{
    const Grid *grid = lister->grid;
    const bool positions = has(grid, ROLE_X) && has(grid, ROLE_Y);
    Layout layout =
        new_layout(lister, READING_VELOCITY, positions ? PRIOR_VELOCITY : PRIOR_POSITION + 1);
    Run *run = NULL;
    for (size_t i = 0; (i = roles_find(grid, ROLE_VELOCITY, i)) < grid->width; i++) {
        const Heading *now = &grid->columns[i].heading;
        const Heading *first = run ? &grid->columns[run->signals[0]].heading : NULL;
        if (!run || run->time != lister->times.of[i] || (first->stem && first->stem == now->stem))
            run = layout_add_run(&layout, lister->times.of[i], i);
        else if (run->signal_count < SIGNALS_MOST && now->unit == first->unit)
            run->signals[run->signal_count++] = i;
    }
    layouts_add(lister->list, layout);
}

/* Three bare axes may be any sensor's, and an accelerometer's also draw something like an arc. */
static bool may_be_coordinate(const Grid *grid, size_t at)
{
    const Heading *heading = &grid->columns[at].heading;
    const bool axis = heading->role == ROLE_X || heading->role == ROLE_Y || heading->role == ROLE_Z;
    return heading->role == ROLE_UNKNOWN ||
           (axis && (!has(grid, ROLE_Z) || heading->unit == UNIT_LENGTH));
}

static void guess_pair(Lister *lister, size_t x, size_t y)
{
    const Grid *grid = lister->grid;
    Layout layout = new_layout(lister, READING_POSITION, PRIOR_GUESSED_POSITION);
    layout.least_bow = roles_may_hold_one_g(grid) ? 4 : 1;
    for (size_t i = x; i + (y - x) < grid->width; i++) {
        const size_t partner = i + (y - x), time = lister->times.of[i];
        if (are_kin(lister, i, x) && are_kin(lister, partner, y) &&
            i - time == x - lister->times.of[x]) {
            Run *run = layout_add_run(&layout, time, i);
            run->signals[run->signal_count++] = partner;
        }
    }
    layouts_add(lister->list, layout);
}

static void guess_pairs(Lister *lister)
{
    const Grid *grid = lister->grid;
    size_t listed = 0, time = NO_COLUMN;
    for (size_t x = 0; x < grid->width; x++) {
        for (size_t y = x + 1; y < grid->width && y <= x + PAIR_REACH; y++) {
            if (!may_be_coordinate(grid, x) || !may_be_coordinate(grid, y) ||
                lister->times.of[x] != lister->times.of[y] ||
                (listed && lister->times.of[x] != time))
                continue;
            time = lister->times.of[x];
            if (listed++ < GUESSES_MOST)
                guess_pair(lister, x, y);
        }
    }
}

static void guess_gyroscope(Lister *lister)
{
    const size_t first = roles_find(lister->grid, ROLE_UNKNOWN, 0);
    if (roles_count(lister->grid, ROLE_UNKNOWN) != SIGNALS_MOST ||
        !roles_may_be_gyroscope(lister->grid, first))
        return;
    Layout layout = new_layout(lister, READING_VELOCITY, PRIOR_GUESSED_ANGLE);
    Run *run = layout_add_run(&layout, lister->times.of[first], first);
    for (; run->signal_count < SIGNALS_MOST; run->signal_count++)
        run->signals[run->signal_count] = first + run->signal_count;
    layouts_add(lister->list, layout);
}

/* What the headings show to be missing, or OK. */
static Status find_doubt(const Lister *lister)
{
    const Grid *grid = lister->grid;
    const bool x = has(grid, ROLE_X), y = has(grid, ROLE_Y);
    const bool named = has(grid, ROLE_ANGLE) || has(grid, ROLE_VELOCITY);
    if (named || (x && (y || lister->options->length > 0) && !has(grid, ROLE_Z)) ||
        (lister->options->columns[ROLE_X].count && (y || lister->options->length > 0)))
        return OK;
    if ((x || y) && has(grid, ROLE_Z))
        return fail_with_columns(grid, "it is unclear what x, y and z measure: add velocity = "
                                       "COLUMN for a gyroscope, or x and y for positions");
    if (x)
        return fail_with_columns(grid, "one coordinate alone does not give the angle: add x and y; "
                                       "or length = L, the pendulum's, in the same unit; or "
                                       "counts_per_turn = N; or angle = COLUMN if it is one");
    if (y)
        return fail_with_columns(grid, "the height repeats twice in each period, so y alone will "
                                       "not do: add x = COLUMN for the horizontal position, with "
                                       "y or length = L; or angle = COLUMN if it is one");
    if (roles_count(grid, ROLE_ACCELERATION) > has(grid, ROLE_UNKNOWN))
        return fail_with_columns(grid, "it holds an acceleration but no angle, so the amplitude is "
                                       "missing: record the gyroscope or an angle, or add angle = "
                                       "COLUMN, or x and y, if it has them");
    if (roles_may_hold_one_g(grid))
        return fail_with_columns(
            grid, "three columns seem to be an acceleration in g, which gives no amplitude: for "
                  "the columns that do, add angle = COLUMN, or x and y, or velocity");
    if (has(grid, ROLE_GATE))
        return fail_with_columns(grid, "it is a light gate's log, so the amplitude is missing: "
                                       "make a table of amplitude and period");
    return OK;
}

static void list_signals(Lister *lister, bool doubted)
{
    const Grid *grid = lister->grid;
    const LoadOptions *options = lister->options;
    list_columns(lister, ROLE_ANGLE, READING_ANGLE, PRIOR_ANGLE);
    list_velocities(lister);
    if (!has(grid, ROLE_Z) || options->columns[ROLE_X].count)
        list_positions(lister);
    list_columns(lister, ROLE_AMPLITUDE, READING_ANGLE, PRIOR_AMPLITUDE);
    list_columns(lister, ROLE_ALPHA, READING_ANGLE, PRIOR_ALPHA);
    if (roles_given(options) || (options->length > 0 && has(grid, ROLE_X)))
        return;
    guess_pairs(lister);
    /* Beside a position or another sensor, a column that swings is as likely one of theirs. */
    if (doubted || has(grid, ROLE_X) || has(grid, ROLE_Y))
        return;
    list_columns(lister, ROLE_UNKNOWN, READING_ANGLE, PRIOR_GUESSED_ANGLE);
    guess_gyroscope(lister);
    list_columns(lister, ROLE_UNKNOWN, READING_VELOCITY, PRIOR_GUESSED_VELOCITY);
}

void layouts_of_traces(Layouts *list, Grid *grid, const LoadOptions *options)
{
    Layouts signals = {0};
    Lister lister = {.list = &signals, .grid = grid, .options = options};
    roles_for_trace(grid, options);
    times_find(&lister.times, grid);
    Status doubt = find_doubt(&lister);
    list_signals(&lister, doubt != OK);
    for (size_t i = 0; i < signals.count; i++)
        times_list(list, &signals.items[i], &lister.times, grid, options);
    if (!doubt && signals.count && !list->count)
        doubt = fail_with_columns(grid, "no column of times was found: add rate = "
                                        "SAMPLES_A_SECOND, or time = COLUMN");
    if (list->doubt)
        status_free(doubt);
    else
        list->doubt = doubt;
    layouts_clear(&signals);
}
