/* Headings that stand in each row, before its numbers, as in "t = 20 ms, angle = 1.5". */
#include "recording/grid.h"

#include <string.h>

/* Takes the unit of the last number off the text between two numbers: " ms, angle = ". */
static Span take_unit(Span *label)
{
    Span word = span_trim(*label);
    const char *end = word.start;
    while (end < word.end && !strchr(" \t,;|:=", *end))
        end++;
    const Span rest = span_trim((Span){end, word.end});
    word.end = end;
    if (!unit_read(word) || (span_length(rest) && strchr(":=", *rest.start)))
        return span_of("");
    label->start = end;
    return word;
}

static Span without_punctuation(Span label)
{
    while (label.start < label.end && strchr(" \t,;|:=\"'{>])", *label.start))
        label.start++;
    while (label.start < label.end && strchr(" \t,;|:=\"'", label.end[-1]))
        label.end--;
    return label;
}

/* Returns the column after the last that the line fills. */
static size_t read_labels(Grid *grid, Span line, size_t column)
{
    double stamp;
    column += take_stamp(&line, &stamp);
    Splitter splitter = {.dialect = grid->sheet->dialect, .rest = line};
    Span cell;
    Text name = {0};
    Span list = span_of(""); /* the label of a list, as in "gyro": [1, 2, 3] */
    size_t item = 0;
    for (bool more = splitter_next(&splitter, &cell); more && column < grid->width; column++) {
        const Span label = without_punctuation(splitter.label);
        if (span_length(label)) {
            const bool opens = label.end[-1] == '[' || label.end[-1] == '(';
            list = opens ? without_punctuation((Span){label.start, label.end - 1}) : span_of("");
            item = 0;
        }
        text_truncate(&name, 0);
        if (span_length(list) && item < 3)
            text_printf(&name, "%.*s %c", (int)span_length(list), list.start, "xyz"[item++]);
        else
            span_append(&name, label);
        more = splitter_next(&splitter, &cell);
        const Span unit = take_unit(&splitter.label);
        if (name.length || span_length(unit))
            column_set_heading(&grid->columns[column], span_of_text(&name), unit);
    }
    text_clear(&name);
    return column;
}

void grid_read_labels(Grid *grid)
{
    const Sheet *sheet = grid->sheet;
    Span text = sheet_text_from(sheet, &sheet->rows[grid->body]);
    const size_t column = read_labels(grid, take_line(&text), 0);
    if (sheet->folded)
        read_labels(grid, span_trim(text), column);
}
