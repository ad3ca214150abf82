#include "sheet/punctuation.h"

#include <string.h>

enum { QUOTED_BYTES = 2000 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool starts_with(Span text, const char *start)
{
    return span_take(&text, start);
}

Span take_line(Span *text)
{
    const char *end = memchr(text->start, '\n', span_length(*text));
    const Span line = {text->start, end ? end : text->end};
    text->start = end ? end + 1 : text->end;
    return line;
}

bool take_stamp(Span *text, double *seconds)
{
    static const char *const ends[] = {" -> ", " ->", " > ", "] ", "]"};
    const bool bracketed = starts_with(*text, "[");
    const char *end = scan_clock(seconds, (Span){text->start + bracketed, text->end});
    for (size_t i = 0; end && i < sizeof ends / sizeof *ends; i++) {
        if (starts_with((Span){end, text->end}, ends[i])) {
            text->start = end + strlen(ends[i]);
            return true;
        }
    }
    return false;
}

bool take_comment_mark(Span *text)
{
    Span rest = *text;
    while (rest.start < rest.end && *rest.start == ' ')
        rest.start++;
    const char *mark = rest.start;
    if (!starts_with(rest, "#") && !starts_with(rest, "%") && !starts_with(rest, "//"))
        return false;
    static const char *const errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (starts_with(rest, errors[i]))
            return false;
    while (rest.start < rest.end && *rest.start == *mark)
        rest.start++;
    *text = rest;
    return true;
}

static bool ends_cell(const Splitter *splitter, const char *at)
{
    const char separator = splitter->dialect.separator;
    return at == splitter->rest.end || *at == '\n' || *at == separator ||
           (separator == SEPARATOR_BLANKS && *at == '\t');
}

/* Where the cell ends, or NULL: a quote that is never closed is an ordinary character. */
static const char *scan_quoted(const Splitter *splitter, const char *open, Span *cell)
{
    const char *end = splitter->rest.end;
    for (const char *at = open + 1; at < end && at - open < QUOTED_BYTES; at++) {
        if (*at != '"')
            continue;
        if (at + 1 < end && at[1] == '"') {
            at++;
            continue;
        }
        *cell = (Span){open + 1, at++};
        while (!ends_cell(splitter, at) && *at == ' ')
            at++;
        return ends_cell(splitter, at) ? at : NULL;
    }
    return NULL;
}

static const char *scan_plain(const Splitter *splitter, const char *start, Span *cell)
{
    const char *at = start, *end = splitter->rest.end;
    while (!ends_cell(splitter, at))
        at++;
    if (splitter->dialect.paired && at > start && is_digit(at[-1]) && end - at > 1 && *at == ',' &&
        is_digit(at[1]))
        for (at++; !ends_cell(splitter, at);)
            at++;
    *cell = (Span){start, at};
    return at;
}

static bool next_labelled(Splitter *splitter, Span *cell)
{
    const char *start = splitter->rest.start, *end = splitter->rest.end, *at = start;
    for (; at < end && *at != '\n'; at++) {
        if (at > start && (is_letter(at[-1]) || is_digit(at[-1]) || at[-1] == '_' || at[-1] == '^'))
            continue;
        double value;
        const char *stop = scan_clock(&value, (Span){at, end});
        if (!stop)
            stop = scan_number(&value, (Span){at, end}, splitter->dialect.decimal);
        if (stop) {
            const bool typeset_minus = at - start >= 3 && memcmp(at - 3, "−", 3) == 0;
            *cell = (Span){typeset_minus ? at - 3 : at, stop};
            splitter->label = (Span){start, cell->start};
            splitter->rest.start = stop;
            return true;
        }
    }
    splitter->label = (Span){start, at};
    splitter->rest.start = at;
    return false;
}

bool splitter_next(Splitter *splitter, Span *cell)
{
    const char separator = splitter->dialect.separator;
    if (separator == SEPARATOR_LABELS)
        return next_labelled(splitter, cell);
    if (splitter->done)
        return false;
    const char *at = splitter->rest.start, *end = splitter->rest.end;
    while (at < end && (separator == SEPARATOR_BLANKS ? is_blank(*at) : *at == ' '))
        at++;
    if (separator == SEPARATOR_BLANKS && (at == end || *at == '\n')) {
        splitter->rest.start = at;
        return false;
    }
    const char *stop = at < end && *at == '"' ? scan_quoted(splitter, at, cell) : NULL;
    if (!stop)
        stop = scan_plain(splitter, at, cell);
    splitter->done = stop == end || *stop == '\n';
    splitter->rest.start = stop + !splitter->done;
    return true;
}
