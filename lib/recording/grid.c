#include "recording/grid.h"

#include "base/memory.h"

#include <math.h>

enum { EXCERPT_CHARACTERS = 48, STALE_ROWS = 20 };

void grid_clear(Grid *grid)
{
    for (size_t i = 0; grid->columns && i < grid->width; i++) {
        text_clear(&grid->columns[i].name);
        text_clear(&grid->columns[i].title);
    }
    memory_free(grid->columns);
    *grid = (Grid){0};
}

void quote_excerpt(Text *out, Span text)
{
    text = span_trim(text);
    text_add_char(out, '"');
    for (size_t count = 0; text.start < text.end && count < EXCERPT_CHARACTERS; count++) {
        const char *start = text.start;
        const uint32_t code = span_take_character(&text);
        if (code < ' ' || (code >= 0x7F && code < 0xA0))
            text_add_char(out, ' ');
        else
            text_add_bytes(out, start, (size_t)(text.start - start));
    }
    text_add(out, text.start < text.end ? "...\"" : "\"");
}

void grid_name_column(Text *out, const Grid *grid, size_t column)
{
    const Text *name = &grid->columns[column].name;
    if (name->length)
        quote_excerpt(out, span_of_text(name));
    else
        text_printf(out, "column %zu", column + 1);
}

bool column_keeps_rising(const Column *column)
{
    return column->rises >= 2 && column->rises >= 20 * column->falls &&
           200 * column->rises >= column->numbers;
}

bool column_counts_rows(const Column *column)
{
    return !column->fractions && 10 * column->unit_steps >= 9 * column->rises &&
           2 * column->rises >= column->numbers && column_keeps_rising(column);
}

/* Without a mark for an empty cell, a missing number shifts those after it. */
static bool shifts_cells(const Sheet *sheet)
{
    const TableDialect dialect = sheet->dialect;
    return dialect.paired || dialect.separator == SEPARATOR_BLANKS ||
           dialect.separator == SEPARATOR_LABELS;
}

static size_t last_number(const Sheet *sheet, const Row *row)
{
    size_t count = row->count;
    while (count && sheet_cell(sheet, row, count - 1).kind < CELL_CLOCK)
        count--;
    return count;
}

/* The most cells that a fair share of the rows has. */
static Status find_width(Grid *grid)
{
    const Sheet *sheet = grid->sheet;
    size_t *rows_of = memory_new(LIMIT_COLUMNS + 2, sizeof *rows_of);
    size_t rows = 0, votes = 0;
    for (const Row *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
        if (!row->numbers)
            continue;
        const size_t count = shifts_cells(sheet) ? last_number(sheet, row) : row->count;
        rows_of[count <= LIMIT_COLUMNS ? count : LIMIT_COLUMNS + 1]++;
        rows++;
        /* Boyer and Moore's vote for the majority. */
        grid->shape = votes ? grid->shape : row->shape;
        votes = row->shape == grid->shape ? votes + 1 : votes - 1;
    }
    const size_t needed = shifts_cells(sheet) ? (rows + 2) / 3 : rows < 3 ? 1 : 2 + rows / 20;
    size_t width = LIMIT_COLUMNS + 1;
    for (size_t wider = rows_of[width]; width && wider < needed;)
        wider += rows_of[--width];
    memory_free(rows_of);
    if (!rows)
        return fail("it holds no rows of numbers");
    if (width > LIMIT_COLUMNS)
        return fail_as(FAILURE_LIMIT, "it has more than %d columns", LIMIT_COLUMNS);
    grid->width = width;
    return OK;
}

bool grid_aligns(const Grid *grid, const Row *row)
{
    const Sheet *sheet = grid->sheet;
    if (sheet->dialect.separator == SEPARATOR_LABELS && row->shape != grid->shape)
        return false;
    if (row->count == grid->width)
        return true;
    return row->count < grid->width ? !shifts_cells(sheet) : last_number(sheet, row) <= grid->width;
}

static void count_cell(Column *column, Cell cell)
{
    column->texts += cell.kind == CELL_TEXT;
    if (cell.kind < CELL_STAMP)
        return;
    if (!column->numbers++) {
        column->least = column->greatest = column->last = cell.value;
        column->cell_unit = cell.unit;
        column->kind = cell.kind;
    }
    column->rises += cell.value > column->last;
    column->falls += cell.value < column->last;
    column->unit_steps += cell.value == column->last + 1;
    column->fractions += cell.value != floor(cell.value);
    column->least = cell.value < column->least ? cell.value : column->least;
    column->greatest = cell.value > column->greatest ? cell.value : column->greatest;
    column->last = cell.value;
    column->sum += cell.value;
}

static void count_columns(Grid *grid)
{
    const Sheet *sheet = grid->sheet;
    for (size_t i = 0; i < grid->width; i++)
        grid->columns[i] = (Column){0};
    for (const Row *row = sheet->rows + grid->body; row < sheet->rows + sheet->row_count; row++)
        if (row->numbers && grid_aligns(grid, row))
            for (size_t i = 0; i < grid->width && i < row->count; i++)
                count_cell(&grid->columns[i], sheet_cell(sheet, row, i));
}

static bool is_data(const Grid *grid, const Row *row)
{
    size_t numbers = 0;
    for (size_t i = 0; row->numbers && i < grid->width; i++) {
        const Column *column = &grid->columns[i];
        const CellKind kind = sheet_cell(grid->sheet, row, i).kind;
        /* A column with few numbers holds someone's notes. */
        if (column->numbers <= column->texts || 20 * column->numbers < grid->sheet->row_count)
            continue;
        if (kind == CELL_TEXT)
            return false;
        numbers += kind >= CELL_CLOCK;
    }
    return numbers && grid_aligns(grid, row);
}

static size_t next_data(const Grid *grid, size_t row)
{
    while (row < grid->sheet->row_count && !is_data(grid, &grid->sheet->rows[row]))
        row++;
    return row;
}

/* A few numbers above a line of headings are settings, or were left in a serial buffer. */
static void find_body(Grid *grid)
{
    const Sheet *sheet = grid->sheet;
    const size_t first = next_data(grid, 0), count = sheet->row_count;
    for (grid->body = 0; first == count && !sheet->rows[grid->body].numbers;)
        grid->body++;
    if (first == count)
        return;
    grid->body = first;
    for (size_t i = first; i < first + STALE_ROWS && i < first + (count - first) / 4; i++)
        if (grid_is_header(grid, &sheet->rows[i]) && next_data(grid, i) < count)
            grid->body = next_data(grid, i);
}

Status grid_read(Grid *out, const Sheet *sheet)
{
    *out = (Grid){.sheet = sheet};
    TRY(find_width(out));
    out->columns = memory_new(out->width, sizeof *out->columns);
    count_columns(out);
    find_body(out);
    bool has_preamble = false;
    for (size_t i = 0; i < out->body; i++)
        has_preamble |= sheet->rows[i].numbers > 0;
    if (has_preamble)
        count_columns(out);
    grid_read_headings(out);
    return OK;
}
