#include "terminal/shorten.h"

#include "base/utf8.h"

#include <string.h>

enum { INDENT = 2, LEAST_COLUMNS = 20, LEAST_ROWS = 4 };

/* Whether the line may break at the space at `at`: not before an operator, nor in a gap. */
static bool may_break(const char *line, size_t length, size_t at)
{
    if (at == 0 || at + 1 >= length || line[at] != ' ' || line[at + 1] == ' ')
        return false;
    return !(at + 2 < length && strchr("+-=", line[at + 1]) && line[at + 2] == ' ');
}

/* The bytes up to the next break outside quotes, and the columns that they fill. */
static size_t piece_length(const char *line, size_t length, size_t *width)
{
    bool quoted = false;
    size_t at = 0;
    for (*width = 0; at < length && (quoted || !may_break(line, length, at)); at++) {
        quoted ^= line[at] == '"' && (at == 0 || line[at - 1] != '\\');
        *width += utf8_starts_character(line[at]);
    }
    return at;
}

static void add_wrapped(Text *out, const char *line, size_t length, size_t columns)
{
    size_t column = 0;
    for (size_t at = 0; at < length;) {
        size_t width = 0;
        const size_t size = piece_length(line + at, length - at, &width);
        if (at && column + 1 + width > columns) {
            text_printf(out, "\n%*s", INDENT, "");
            column = INDENT;
        } else if (at) {
            text_add_char(out, ' ');
            column++;
        }
        text_add_bytes(out, line + at, size);
        column = (column + width - 1) % columns + 1;
        at += size + 1;
    }
    text_add_char(out, '\n');
}

/* A place to cut near `at`: between terms, if there is one less than `reach` before it. */
static size_t cut_near(const char *line, size_t length, size_t at, size_t reach)
{
    for (size_t place = at; place > at - reach; place--)
        if (may_break(line, length, place))
            return place + 1;
    while (!utf8_starts_character(line[at]))
        at++;
    return at;
}

static void add_shortened(Text *out, const char *line, size_t length, size_t columns, size_t rows)
{
    const size_t quarter = rows / 4 * columns;
    const size_t head = cut_near(line, length, 2 * quarter, quarter);
    const size_t tail = cut_near(line, length, length - quarter / 2 + INDENT, quarter);
    add_wrapped(out, line, line[head - 1] == ' ' ? head - 1 : head, columns);
    text_printf(out, "%*s... %zu characters left out; `whole` shows them ...\n%*s", INDENT, "",
                tail - head, INDENT, "");
    add_wrapped(out, line + tail, length - tail, columns - INDENT);
}

static void add_start(Text *out, const char *line, size_t length, size_t columns)
{
    static const char mark[] = "... left out: see `whole`\n";
    const size_t room = columns > 2 * sizeof mark ? columns - sizeof mark : columns / 2;
    text_add_bytes(out, line, cut_near(line, length, room, room / 2));
    text_add(out, mark);
}

bool fit_text(Text *out, const char *text, size_t columns, size_t rows)
{
    columns = columns < LEAST_COLUMNS ? LEAST_COLUMNS : columns;
    rows = rows ? rows : 1;
    bool shortened = false;
    for (bool more = true; more;) {
        const size_t length = strcspn(text, "\n");
        if (length > rows * columns) {
            if (rows < LEAST_ROWS)
                add_start(out, text, length, columns);
            else
                add_shortened(out, text, length, columns, rows);
            shortened = true;
        } else {
            add_wrapped(out, text, length, columns);
        }
        more = text[length] != '\0';
        text += length + 1;
    }
    return shortened;
}
