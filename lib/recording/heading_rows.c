/* Finds the heading of each column of a grid. */
#include "recording/grid.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { HEADER_ROWS = 3, ROWS_TO_SEARCH = 12, LONE_HEADING_WORDS = 5 };

typedef struct {
    Span *cells; /* one for each column */
    size_t width;
    size_t count; /* through the last cell that is not empty; may pass the width */
    size_t filled;
} Line;

static void add_heading(Line *line, size_t column, Span cell)
{
    cell = span_trim(cell);
    if (cell.start == cell.end)
        return;
    if (column < line->width)
        line->cells[column] = cell;
    line->count = column + 1;
    line->filled++;
}

static void restart(Line *line)
{
    for (size_t i = 0; i < line->width; i++)
        line->cells[i] = span_of("");
    line->count = line->filled = 0;
}

static void split_at(Line *line, Span text, char separator, size_t column)
{
    restart(line);
    Splitter splitter = {.dialect = {separator, '.', false}, .rest = text};
    for (Span cell; splitter_next(&splitter, &cell);)
        add_heading(line, column++, cell);
}

/* Splits at runs of at least `least` blanks outside brackets. A unit stays with its name, and with
 * `figures` so does a number. */
static void split_at_blanks(Line *line, Span text, size_t least, bool figures, size_t column)
{
    restart(line);
    text = span_trim(take_line(&text));
    const char *start = text.start;
    int depth = 0;
    for (const char *at = start; at < text.end; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        const char *next = span_trim((Span){at, text.end}).start;
        if (depth > 0 || next == at)
            continue;
        const bool after_name = !strchr("([", *start);
        const bool joins =
            (after_name && strchr("([/", *next)) || at[-1] == '/' || (figures && is_digit(*next));
        if ((*at == '\t' || (size_t)(next - at) >= least) && !joins) {
            add_heading(line, column++, (Span){start, at});
            start = next;
        }
        at = next - 1;
    }
    add_heading(line, column, (Span){start, text.end});
}

/* Above a single column, a sentence or a line with a figure in it is a title. */
static bool is_lone_heading(Span cell)
{
    Words words;
    words_split(&words, cell);
    for (size_t i = 0; i + 1 < words.count; i++)
        if (is_digit(words.word[i][0]))
            return false;
    return words.count <= LONE_HEADING_WORDS;
}

static Span without_brackets(Span text)
{
    if (span_length(text) > 1 && strchr("([", *text.start) && strchr(")]", text.end[-1]))
        return (Span){text.start + 1, text.end - 1};
    return text;
}

/* Whether the row can be read as a heading for each column. The headings need not be separated
 * as the numbers are. */
static bool split_headings(Line *line, const Grid *grid, const Row *row)
{
    Span text = sheet_text_from(grid->sheet, row);
    double stamp;
    const size_t first = take_stamp(&text, &stamp) || grid->columns[0].kind == CELL_STAMP;
    const bool comment = take_comment_mark(&text);
    const char separator = grid->sheet->dialect.separator;
    if (grid->width == first + 1) {
        split_at(line, text, separator == ',' ? ',' : '\t', first);
        return line->filled == 1 && line->count == grid->width &&
               is_lone_heading(line->cells[first]);
    }
    if (separator != SEPARATOR_BLANKS && separator != SEPARATOR_LABELS) {
        split_at(line, text, separator, first);
        if (comment ? line->count + 1 >= grid->width && line->filled > 1 : line->count > 1 + first)
            return true;
        /* In a line of units, only the first column may have one. */
        const Span lone = line->cells[first], unit = without_brackets(lone);
        if (line->filled == 1 && unit.start > lone.start && unit_read(unit))
            return true;
    }
    /* A remark may follow the headings, after a bar. */
    Span rest = text, names = take_line(&rest);
    const char *bar = memchr(names.start, '|', span_length(names));
    if (bar && separator == SEPARATOR_BLANKS) {
        split_at_blanks(line, (Span){names.start, bar}, 1, false, first);
        if (line->count == grid->width && heading_read(line->cells[grid->width - 1]).role < ROLE_Z)
            return true;
    }
    for (const char *other = "\t;,|"; *other; other++) {
        split_at(line, text, *other, first);
        if (line->count == grid->width && line->filled > 1)
            return true;
    }
    for (size_t way = 0; way < 2; way++) {
        split_at_blanks(line, text, way ? 1 : 2, way == 1 && row->numbers, first);
        if (line->count == grid->width)
            return true;
    }
    return false;
}

/* Blanks make numbers of the figures in "Trial 1  Trial 2". Settings look much the same, but name
 * no time and no repeats. */
static bool split_header_row(Line *line, const Grid *grid, const Row *row)
{
    const char separator = grid->sheet->dialect.separator;
    if ((row->numbers && separator != SEPARATOR_BLANKS) || !split_headings(line, grid, row))
        return false;
    bool headed = !row->numbers;
    for (size_t i = 0; row->numbers && i < grid->width; i++) {
        const Span cell = line->cells[i];
        if (cell_read(cell, 0).kind >= CELL_CLOCK || span_holds(cell, "=") || span_holds(cell, ":"))
            return false;
        const Heading heading = heading_read(cell);
        headed |= heading.role == ROLE_TIME || heading.role == ROLE_PERIOD ||
                  (i && heading.stem && heading.stem == heading_read(line->cells[i - 1]).stem);
    }
    for (size_t i = 0; i < row->count; i++) {
        const Cell cell = sheet_cell(grid->sheet, row, i);
        headed &= cell.kind < CELL_CLOCK || cell.value == floor(cell.value);
    }
    return headed;
}

static Line line_new(const Grid *grid)
{
    return (Line){memory_new(grid->width, sizeof(Span)), grid->width, 0, 0};
}

bool grid_is_header(const Grid *grid, const Row *row)
{
    if (row->numbers || !row->count)
        return false;
    Line line = line_new(grid);
    bool known = false;
    if (split_headings(&line, grid, row))
        for (size_t i = 0; i < grid->width; i++)
            known |= heading_read(line.cells[i]).role < ROLE_ALPHA;
    memory_free(line.cells);
    return known;
}

Status grid_check_header(const Grid *grid, const Row *row)
{
    Line line = line_new(grid);
    bool differs = false, timed = false, other_cause = false;
    if (grid->header && split_headings(&line, grid, row) && line.filled == grid->width) {
        for (size_t i = 0; i < grid->width; i++) {
            const Heading old = grid->columns[i].heading, now = heading_read(line.cells[i]);
            timed |= now.role == ROLE_PERIOD || now.capital_t;
            other_cause |= (old.role == ROLE_ANGLE || old.role == ROLE_AMPLITUDE) &&
                           (now.role == ROLE_LENGTH || now.role == ROLE_OTHER);
            if (old.role <= ROLE_VELOCITY && now.role <= ROLE_VELOCITY)
                differs |= old.role != now.role || (old.unit && now.unit && old.unit != now.unit);
        }
    }
    memory_free(line.cells);
    if (differs || (timed && other_cause))
        return fail("line %u starts a table with other columns or units; put each table in a file "
                    "of its own",
                    row->line);
    return OK;
}

void column_set_heading(Column *column, Span name, Span unit)
{
    text_truncate(&column->name, 0);
    span_append(&column->name, name);
    if (span_length(unit))
        text_printf(&column->name, "%s(%.*s)", span_length(name) ? " " : "", (int)span_length(unit),
                    unit.start);
    column->heading = heading_read(span_of_text(&column->name));
}

/* The lines run upwards. The nearest one that names a quantity counts. */
static void combine_lines(Column *column, const Line *lines, size_t count, size_t at)
{
    Span unit = without_brackets(lines[0].cells[at]);
    const bool has_unit = count > 1 && (unit.start > lines[0].cells[at].start || unit_read(unit));
    size_t chosen = has_unit;
    for (size_t i = count; i-- > (size_t)has_unit;) {
        const Span cell = lines[i].cells[at];
        const Role role = heading_read(cell).role;
        if ((role != ROLE_UNKNOWN && (role != ROLE_RUN || i == 0)) ||
            !span_length(lines[chosen].cells[at]))
            chosen = i;
        text_printf(&column->title, "%.*s ", (int)span_length(cell), cell.start);
    }
    column_set_heading(column, lines[chosen].cells[at], has_unit ? unit : span_of(""));
}

static bool names_numbers(const Line *line, const Grid *grid)
{
    size_t named = 0;
    for (size_t i = 0; i < grid->width; i++)
        named += grid->columns[i].numbers && span_length(line->cells[i]);
    return named > 0;
}

/* A line that is drawn, as "|---|:-:|" or "=====". */
static bool is_rule(const Grid *grid, const Row *row)
{
    Span text = sheet_text_from(grid->sheet, row);
    const Span line = take_line(&text);
    for (const char *at = line.start; at < line.end; at++)
        if (!strchr("-=:+|,; \t", *at))
            return false;
    return true;
}

static void read_header_rows(Grid *grid)
{
    const Row *rows = grid->sheet->rows;
    Line lines[HEADER_ROWS];
    for (size_t i = 0; i < HEADER_ROWS; i++)
        lines[i] = line_new(grid);
    size_t count = 0;
    for (size_t i = grid->body; i-- > 0 && grid->body - i <= ROWS_TO_SEARCH;) {
        if (count == HEADER_ROWS || (count && rows[i].line + 1 < rows[i + 1].line))
            break;
        if (is_rule(grid, &rows[i]))
            continue;
        if (split_header_row(&lines[count], grid, &rows[i]) && names_numbers(&lines[count], grid))
            grid->header = count++ ? grid->header : i + 1;
        else if (count)
            break;
    }
    for (size_t i = 0; count && i < grid->width; i++)
        combine_lines(&grid->columns[i], lines, count, i);
    for (size_t i = 0; i < HEADER_ROWS; i++)
        memory_free(lines[i].cells);
}

void grid_read_headings(Grid *grid)
{
    for (size_t i = 0; i < grid->width; i++)
        grid->columns[i].heading.role = ROLE_UNKNOWN;
    read_header_rows(grid);
    if (grid->sheet->dialect.separator == SEPARATOR_LABELS)
        grid_read_labels(grid);
    for (size_t i = 0; i < grid->width; i++) {
        Heading *heading = &grid->columns[i].heading;
        const Unit unit = grid->columns[i].cell_unit;
        heading->unit = unit ? unit : heading->unit;
        if (heading->role == ROLE_UNKNOWN && unit)
            heading->role = unit_is_time(unit)    ? ROLE_TIME
                            : unit_is_angle(unit) ? ROLE_ANGLE
                                                  : ROLE_UNKNOWN;
        grid->columns[i].named = heading->role;
    }
}
