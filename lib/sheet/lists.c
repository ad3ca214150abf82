#include "sheet/lists.h"

#include "sheet/punctuation.h"

#include <string.h>

enum { CELLS_MOST = 64, ITEMS_MOST = 16, PROBES = 30 };

/* The cells of a line, and the numbers that each holds if it is a list. */
typedef struct {
    Span cells[CELLS_MOST];
    size_t items[CELLS_MOST];
    size_t count, lists;
    char separator;
} Line;

static bool is_opening(char c)
{
    return c == '(' || c == '[';
}

static bool is_closing(char c)
{
    return c == ')' || c == ']';
}

/* The first separator outside brackets and quotes, or the end. */
static const char *find_outside(Span text, char separator)
{
    int depth = 0;
    bool quoted = false;
    for (; text.start < text.end; text.start++) {
        const char c = *text.start;
        quoted ^= c == '"';
        depth += is_opening(c) - is_closing(c);
        if (c == separator && depth <= 0 && !quoted)
            break;
    }
    return text.start;
}

static Span unquote(Span cell)
{
    cell = span_trim(cell);
    if (span_length(cell) >= 2 && *cell.start == '"' && cell.end[-1] == '"')
        return span_trim((Span){cell.start + 1, cell.end - 1});
    return cell;
}

/* Takes the next number of a list. Python writes np.float64(1.5), and nan or None for a gap. */
static bool take_item(Span *list, Span *item)
{
    while (list->start < list->end) {
        const char *end = list->start;
        while (end < list->end && !strchr(" ,;()[]", *end))
            end++;
        *item = (Span){list->start, end};
        list->start = end + (end < list->end);
        if (span_length(*item) && !(end < list->end && *end == '('))
            return true;
    }
    return false;
}

/* 0 unless the cell is a list of two or more numbers. */
static size_t count_items(Span cell)
{
    if (span_length(cell) < 5 || !is_opening(*cell.start) || !is_closing(cell.end[-1]))
        return 0;
    size_t count = 0;
    for (Span item; take_item(&cell, &item); count++)
        if (count == ITEMS_MOST || cell_read(item, '.').kind == CELL_TEXT)
            return 0;
    return count > 1 ? count : 0;
}

/* False where it has too many cells. */
static bool split(Line *line, Span text, char separator)
{
    line->count = line->lists = 0;
    line->separator = separator;
    for (bool more = true; more; line->count++) {
        if (line->count == CELLS_MOST)
            return false;
        text = separator == ' ' ? span_trim(text) : text;
        const char *end = find_outside(text, separator);
        line->cells[line->count] = unquote((Span){text.start, end});
        line->items[line->count] = count_items(line->cells[line->count]);
        line->lists += line->items[line->count] > 0;
        more = end < text.end;
        text.start = end + more;
    }
    return true;
}

/* Whether the line is a row with a list, and without labels among its numbers. */
static bool split_row(Line *line, Span text)
{
    const char *separator = "\t;,| ";
    while (separator[1] && find_outside(text, *separator) == text.end)
        separator++;
    if (!split(line, text, *separator))
        return false;
    for (size_t i = 0; i < line->count; i++)
        if (!line->items[i] && cell_read(line->cells[i], 0).kind == CELL_TEXT &&
            (span_holds(line->cells[i], ":") || span_holds(line->cells[i], "=") ||
             span_holds(line->cells[i], ">")))
            return false;
    return line->lists > 0;
}

/* A row from the text that shows which cells are lists. Two thirds must have one: a negative number
 * in an account, "(2,5)", comes only half the time. */
static bool find_model(Line *model, Span text)
{
    size_t rows = 0, listed = 0;
    const size_t stride = span_length(text) / PROBES;
    while (text.start < text.end) {
        const char *next = span_length(text) > stride ? text.start + stride : text.end;
        const Span row = span_trim(take_line(&text));
        if (!span_length(row))
            continue;
        Line line;
        if (split_row(&line, row) && (!listed++ || line.lists > model->lists))
            *model = line;
        rows++;
        if (next > text.start) {
            text.start = next - 1;
            take_line(&text);
        }
    }
    return listed > 1 && 3 * listed > 2 * rows;
}

/* The axis stands before any unit. */
static void add_heading(Text *out, Span heading, size_t k, size_t count)
{
    const char *bracket = heading.start;
    while (bracket < heading.end && !is_opening(*bracket))
        bracket++;
    const Span name = span_trim((Span){heading.start, bracket});
    span_append(out, name);
    text_add(out, span_length(name) ? " " : "");
    if (count <= 3)
        text_add_char(out, "xyz"[k]);
    else
        text_printf(out, "%zu", k + 1);
    text_add(out, bracket < heading.end ? " " : "");
    span_append(out, (Span){bracket, heading.end});
}

static void add_cell(Text *out, Span cell, size_t items, size_t width, bool heads)
{
    for (size_t k = 0; k < width; k++) {
        Span item;
        text_add(out, k ? "\t" : "");
        if (items == width && take_item(&cell, &item))
            span_append(out, item);
        else if (heads && span_length(cell))
            add_heading(out, cell, k, width);
    }
}

static void add_line(Text *out, Span text, const Line *model, bool *heads)
{
    Line line;
    if (!split(&line, text, model->separator) ||
        (*heads && !line.lists && line.count == 1 && model->count == 1 && span_holds(text, ","))) {
        span_append(out, text);
        return;
    }
    *heads &= !line.lists;
    for (size_t i = 0; i < line.count; i++) {
        const size_t width =
            line.count == model->count || line.lists ? model->items[i % model->count] : 0;
        text_add(out, i ? "\t" : "");
        if (width)
            add_cell(out, line.cells[i], line.items[i], width, *heads);
        else
            span_append(out, line.cells[i]);
    }
}

/* "[(0.0, 1.2), (0.1, 1.1), ...]" gives a row for each inner list. */
static bool flatten_nested(Text *out, Span text)
{
    text = span_trim(text);
    if (!span_length(text) || !is_opening(*text.start) ||
        memchr(text.start, '\n', span_length(text)))
        return false;
    size_t rows = 0, width = 0;
    for (const char *at = text.start, *open = NULL; at < text.end; at++) {
        open = is_opening(*at) ? at : open;
        if (!is_closing(*at) || !open)
            continue;
        const Span cell = {open, at + 1};
        const size_t items = count_items(cell);
        width = rows++ ? width : items;
        if (!items || items != width) {
            rows = 0;
            break;
        }
        add_cell(out, cell, items, width, false);
        text_add_char(out, '\n');
        open = NULL;
    }
    if (rows < 2)
        text_truncate(out, 0);
    return rows >= 2;
}

bool lists_flatten(Text *out, Span text)
{
    Line model = {.count = 1};
    if (!find_model(&model, text))
        return flatten_nested(out, text);
    for (bool heads = true; text.start < text.end;) {
        const Span line = take_line(&text);
        add_line(out, line, &model, &heads);
        text_add(out, line.end < text.end ? "\n" : "");
    }
    return true;
}
