#include "recording/markup.h"

#include "recording/heading.h"

#include <string.h>

enum { REPORT_BYTES = 1 << 20, TRANSPOSED_ROWS = 12 };

static void take_blanks(Span *text)
{
    while (span_take(text, " "))
        continue;
}

static bool take_digits(Span *text)
{
    const char *start = text->start;
    while (text->start < text->end && is_digit(*text->start))
        text->start++;
    return text->start > start;
}

/* After the backslash. A command that only sets the style leaves nothing. */
static void add_command(Text *out, Span *line)
{
    static const char *const meanings[][2] = {
        {"pm", "±"},         {"circ", "°"},  {"degree", "°"},   {"deg", "°"},
        {"textdegree", "°"}, {"theta", "θ"}, {"vartheta", "θ"}, {"phi", "φ"},
        {"varphi", "φ"},     {"alpha", "α"}, {"Delta", "Δ"},    {"delta", "δ"},
        {"sigma", "σ"},      {"omega", "ω"}, {"second", "s"},   {"radian", "rad"}};
    Span name = {line->start, line->start};
    while (name.end < line->end && is_letter(*name.end))
        name.end++;
    line->start = name.end + (name.end == name.start && name.end < line->end);
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++)
        if (span_length(name) == strlen(meanings[i][0]) && span_holds(name, meanings[i][0]))
            text_add(out, meanings[i][1]);
}

static void add_without_commands(Text *out, Span line, bool is_latex)
{
    if (span_holds(line, "\\begin") || span_holds(line, "\\end") || span_holds(line, "\\caption"))
        return;
    while (line.start < line.end) {
        if (span_take(&line, "\\") || span_take(&line, "^\\") || span_take(&line, "^{\\"))
            add_command(out, &line);
        else if (span_take(&line, "+/-"))
            text_add(out, "±");
        else if (is_latex && span_take(&line, "&"))
            text_add_char(out, '|');
        else if (strchr("${}", *line.start))
            line.start++;
        else
            text_add_char(out, *line.start++);
    }
}

static bool take_plus_minus(Span *line)
{
    span_take(line, "°");
    take_blanks(line);
    const bool found = span_take(line, "±");
    take_blanks(line);
    return found;
}

/* Whether anything but commas parts its cells. */
static bool has_other_separator(Span line)
{
    for (const char *at = line.start; at + 1 < line.end; at++)
        if (strchr(";\t|\"", *at) ||
            (at > line.start && *at == ' ' && is_digit(at[1]) &&
             (is_digit(at[-1]) || is_letter(at[-1]) || strchr(" )", at[-1]))))
            return true;
    return false;
}

/* What follows the last digit of a number, if it is that number's uncertainty. With `parted`, a
 * comma ends it, but for that of "±0,5". */
static bool take_uncertainty(Span *line, const char *decimal, bool parted)
{
    Span rest = *line;
    if (span_take(&rest, "(")) {
        if (!take_digits(&rest) || !span_take(&rest, ")"))
            return false;
    } else {
        if (!take_plus_minus(&rest))
            return false;
        const bool zero = rest.start < rest.end && *rest.start == '0';
        const bool whole = take_digits(&rest);
        Span fraction = rest;
        const bool more = span_take(&fraction, decimal) && take_digits(&fraction);
        Span after = fraction;
        if (more && (!parted || zero) && !take_plus_minus(&after))
            rest = fraction;
        else if (!whole)
            return false;
    }
    *line = rest;
    return true;
}

static void add_without_uncertainties(Text *out, Span line)
{
    const char *decimal = span_holds(line, ".") ? "." : ",";
    const bool parted = *decimal == ',' && !has_other_separator(line);
    size_t open = SIZE_MAX; /* the bracket of "(1.52 ± 0.01) s" */
    while (line.start < line.end) {
        const char c = *line.start++;
        if (!is_digit(c) && !strchr(".,-", c))
            open = c == '(' ? out->length : SIZE_MAX;
        text_add_char(out, c);
        if (is_digit(c) && take_uncertainty(&line, decimal, parted) && open != SIZE_MAX &&
            span_take(&line, ")"))
            out->bytes[open] = ' ';
    }
}

static bool has_bracketed_digit(Span text)
{
    for (const char *at = text.start + 1; at + 1 < text.end; at++)
        if (*at == '(' && is_digit(at[-1]) && is_digit(at[1]))
            return true;
    return false;
}

bool markup_strip(Text *out, Span text)
{
    if (span_length(text) > REPORT_BYTES)
        return false;
    const bool is_latex = span_holds(text, "&") && span_holds(text, "\\\\");
    if (!is_latex && !span_holds(text, "$") && !span_holds(text, "±") && !span_holds(text, "+/-") &&
        !has_bracketed_digit(text))
        return false;
    Text plain = {0};
    while (text.start < text.end) {
        const Span line = take_line(&text);
        text_truncate(&plain, 0);
        add_without_commands(&plain, line, is_latex);
        add_without_uncertainties(out, span_of_text(&plain));
        text_add(out, line.end < text.end ? "\n" : "");
    }
    text_clear(&plain);
    return true;
}

static Splitter splitter_of(const Sheet *sheet, const Row *row)
{
    TableDialect dialect = sheet->dialect;
    if (dialect.separator == SEPARATOR_LABELS)
        dialect.separator = SEPARATOR_BLANKS;
    return (Splitter){.dialect = dialect, .rest = sheet_text_from(sheet, row)};
}

/* The text before the first number of the row. The splitter is left at that number. */
static Span take_label(Splitter *splitter)
{
    Span label = {splitter->rest.start, splitter->rest.start}, cell;
    for (Splitter ahead = *splitter; splitter_next(&ahead, &cell); *splitter = ahead) {
        if (cell_read(cell, ahead.dialect.decimal).kind >= CELL_CLOCK)
            break;
        label = (Span){span_length(label) ? label.start : cell.start, cell.end};
    }
    return label;
}

bool markup_transpose(Text *out, const Sheet *sheet)
{
    Splitter rows[TRANSPOSED_ROWS];
    Span labels[TRANSPOSED_ROWS];
    size_t count = 0;
    bool causes = false, periods = false;
    for (const Row *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
        if (row->numbers < 3)
            continue;
        if (count == TRANSPOSED_ROWS)
            return false;
        rows[count] = splitter_of(sheet, row);
        labels[count] = take_label(&rows[count]);
        const Heading heading = heading_read(labels[count++]);
        causes |= heading.role == ROLE_AMPLITUDE || heading.role == ROLE_ANGLE ||
                  heading.role == ROLE_LENGTH;
        periods |= heading.role == ROLE_PERIOD || (heading.capital_t && row->numbers < 20);
    }
    if (!causes || !periods)
        return false;
    for (bool more = true; more;) {
        more = false;
        for (size_t i = 0; i < count; i++) {
            span_append(out, labels[i]);
            text_add_char(out, i + 1 < count ? '\t' : '\n');
            if (splitter_next(&rows[i], &labels[i]))
                more = true;
            else
                labels[i] = span_of("");
        }
    }
    return true;
}
