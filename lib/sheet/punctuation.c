#include "sheet/punctuation.h"

#include <string.h>

enum { SAMPLE_LINES = 120, SAMPLE_BYTES = 600, GROUPED_COLUMNS = 16 };

typedef struct {
    Span lines[SAMPLE_LINES];
    size_t count;
    Span header; /* the last line of words above the numbers */
} Sample;

/* How well a dialect reads the sample. */
typedef struct {
    TableDialect dialect;
    size_t digits;  /* in the cells that are numbers */
    size_t numbers; /* such cells */
    size_t rows;    /* with a number */
    size_t wordy;   /* of those, rows with text as well */
    size_t figures; /* the digits of the numbers in those, as in a heading "Trial 1" */
    size_t uneven;  /* rows with as many numbers as the last, spread over more or fewer cells */
} Score;

static size_t count_bytes(Span text, char least, char most)
{
    size_t count = 0;
    for (; text.start < text.end; text.start++)
        count += *text.start >= least && *text.start <= most;
    return count;
}

static Span find_header(Span text)
{
    Span header = {text.start, text.start};
    for (int i = 0; i < SAMPLE_LINES && text.start < text.end; i++) {
        Span line = take_line(&text);
        double stamp;
        take_stamp(&line, &stamp);
        if (count_bytes(line, 'A', 'z') > count_bytes(line, '0', '9'))
            header = line;
    }
    return header;
}

/* Lines from all over the text, so that a long preamble does not decide. */
static void take_sample(Sample *sample, Span text)
{
    const size_t stride = span_length(text) / SAMPLE_LINES;
    sample->count = 0;
    sample->header = find_header(text);
    while (text.start < text.end && sample->count < SAMPLE_LINES) {
        const char *next = span_length(text) > stride ? text.start + stride : text.end;
        Span line = take_line(&text);
        double stamp;
        take_stamp(&line, &stamp);
        if (span_length(line) > SAMPLE_BYTES)
            for (line.end = line.start + SAMPLE_BYTES; line.end > line.start + SAMPLE_BYTES / 2;)
                if (*--line.end == ';' || *line.end == '\t' || *line.end == ' ')
                    break;
        if (take_comment_mark(&line) || !count_bytes(line, '0', '9'))
            continue;
        sample->lines[sample->count++] = line;
        if (next > text.start) {
            text.start = next - 1;
            take_line(&text);
        }
    }
}

/* The mark that the cell shows to be decimal, or 0. "1,234" shows nothing. */
static char sure_decimal(Span cell)
{
    const bool point = cell_read(cell, '.').kind == CELL_NUMBER;
    const bool comma = cell_read(cell, ',').kind == CELL_NUMBER;
    return (char)(point == comma ? 0 : point ? '.' : ',');
}

/* Where no cell is sure: 980 and 1,020 in one column show that the comma groups thousands. */
static char decimal_by_grouping(const Sample *sample, char separator)
{
    bool hundreds[GROUPED_COLUMNS] = {false};
    for (size_t i = 0; i < sample->count; i++) {
        Splitter splitter = {.dialect = {separator, 0, false}, .rest = sample->lines[i]};
        Span cell;
        for (size_t k = 0; k < GROUPED_COLUMNS && splitter_next(&splitter, &cell); k++) {
            cell = span_trim(cell);
            if (hundreds[k] && span_length(cell) == 5 && count_bytes(cell, '0', '9') == 4 &&
                (cell.start[1] == ',' || cell.start[1] == '.'))
                return cell.start[1] == ',' ? '.' : ',';
            hundreds[k] |= span_length(cell) == 3 && count_bytes(cell, '0', '9') == 3;
        }
    }
    return 0;
}

static char find_decimal(const Sample *sample, char separator)
{
    size_t points = 0, commas = 0;
    for (size_t i = 0; i < sample->count; i++) {
        Splitter splitter = {.dialect = {separator, 0, false}, .rest = sample->lines[i]};
        for (Span cell; splitter_next(&splitter, &cell);) {
            const char mark = sure_decimal(cell);
            points += mark == '.';
            commas += mark == ',';
        }
    }
    if (separator == SEPARATOR_LABELS)
        return commas > 10 * points ? ',' : '.';
    if (!points && !commas)
        return decimal_by_grouping(sample, separator);
    return (char)(points && !commas ? '.' : commas && !points ? ',' : 0);
}

static Score score_dialect(const Sample *sample, char separator, char decimal)
{
    Score score = {.dialect = {separator, decimal, false}};
    if (!decimal)
        score.dialect.decimal = find_decimal(sample, separator);
    size_t last_numbers = 0, last_cells = 0, last_end = 0;
    for (size_t i = 0; i < sample->count; i++) {
        Splitter splitter = {.dialect = score.dialect, .rest = sample->lines[i]};
        size_t numbers = 0, texts = 0, cells = 0, digits = 0, end = 0;
        for (Span cell; splitter_next(&splitter, &cell); cells++) {
            const CellKind kind = cell_read(cell, score.dialect.decimal).kind;
            texts += kind == CELL_TEXT;
            numbers += kind >= CELL_CLOCK;
            end = kind >= CELL_CLOCK ? cells : end;
            digits += kind >= CELL_CLOCK ? count_bytes(cell, '0', '9') : 0;
        }
        score.digits += digits;
        score.numbers += numbers;
        score.rows += numbers > 0;
        score.wordy += numbers && texts;
        score.figures += texts ? digits : 0;
        score.uneven +=
            numbers && numbers == last_numbers && cells != last_cells && end != last_end;
        last_numbers = numbers;
        last_cells = cells;
        last_end = end;
    }
    return score;
}

static bool is_common(const Sample *sample, char separator)
{
    size_t lines = 0;
    for (size_t i = 0; i < sample->count; i++)
        lines += count_bytes(sample->lines[i], separator, separator) > 0;
    return 2 * lines > sample->count;
}

static TableDialect best_dialect(const Sample *sample, char decimal)
{
    /* The commas of JSON also part the items of its lists. */
    if (sample->count && *span_trim(sample->lines[sample->count / 2]).start == '{')
        return score_dialect(sample, SEPARATOR_LABELS, decimal).dialect;
    Score best = {.dialect = {',', '.', false}};
    for (const char *separator = ";\t|,"; *separator; separator++) {
        if (!is_common(sample, *separator))
            continue;
        const Score score = score_dialect(sample, *separator, decimal);
        if (score.digits > best.digits + best.digits / 50)
            best = score;
    }
    const Score blanks = score_dialect(sample, SEPARATOR_BLANKS, decimal);
    const bool aligned_by_tabs = best.dialect.separator == '\t' && best.uneven && !blanks.wordy;
    /* Blanks also split a date from its time, and a text cell into words and numbers. */
    const bool has_columns = best.rows && 2 * best.numbers >= 3 * best.rows;
    const bool plain = 2 * blanks.wordy <= blanks.rows;
    /* A figure in a heading is no reason to overrule a separator that shows columns. */
    const size_t margin = !has_columns                     ? 0
                          : best.dialect.separator != '\t' ? best.digits / 4
                          : best.uneven                    ? 0
                                                           : blanks.figures;
    if (aligned_by_tabs || (blanks.digits > best.digits + margin && (plain || !has_columns)))
        best = blanks;
    if (best.dialect.separator == SEPARATOR_BLANKS ? plain && best.rows : has_columns)
        if (2 * best.rows > sample->count)
            return best.dialect;
    const Score labels = score_dialect(sample, SEPARATOR_LABELS, decimal);
    const bool wordy = best.dialect.separator == SEPARATOR_BLANKS && !plain;
    return wordy || labels.digits > best.digits + best.digits / 10 ? labels.dialect : best.dialect;
}

/* What speaks for and against reading "0,033,-12,5" as two numbers. */
typedef struct {
    size_t rows, paired_rows; /* rows that can be read so */
    size_t padded;            /* cells such as "033" and "-0", which no program writes alone */
    size_t wider;             /* rows with more cells than the header */
    size_t falls;             /* of the first cell, from one row to the next */
    size_t most_cells;
    bool has_point;
} Pairing;

static void weigh_row(Pairing *pairing, Span line, size_t header_cells)
{
    Splitter splitter = {.dialect = {',', '.', false}, .rest = line};
    size_t cells = 0;
    bool possible = true;
    for (Span cell; splitter_next(&splitter, &cell);) {
        if (cell.start == cell.end)
            continue;
        const bool padded =
            span_length(cell) > 1 && cell.start[0] == '0' && is_digit(cell.start[1]);
        pairing->padded += padded || (span_length(cell) == 2 && memcmp(cell.start, "-0", 2) == 0);
        possible &= cells++ % 2 ? is_digit(*cell.start) && cell.start[-1] == ',' : !padded;
    }
    pairing->rows++;
    pairing->paired_rows += possible && cells % 2 == 0;
    pairing->wider += header_cells && cells > header_cells;
    pairing->most_cells = cells > pairing->most_cells ? cells : pairing->most_cells;
    pairing->has_point |= count_bytes(line, '.', '.') || count_bytes(line, '"', '"');
}

static Status find_pairing(TableDialect *dialect, const Sample *sample, bool comma_is_decimal)
{
    const size_t commas = count_bytes(sample->header, ',', ',');
    Pairing pairing = {0};
    double last = 0, first = 0;
    for (size_t i = 0; i < sample->count; i++) {
        if (!scan_number(&first, span_trim(sample->lines[i]), '.'))
            continue;
        weigh_row(&pairing, sample->lines[i], commas ? commas + 1 : 0);
        pairing.falls += pairing.rows > 1 && first < last;
        last = first;
    }
    const bool wider = 2 * pairing.wider > pairing.rows;
    if (pairing.has_point || !pairing.rows || (commas && !wider))
        return OK;
    const bool one_column = pairing.most_cells == 2 && 5 * pairing.falls > pairing.rows;
    const bool doubled = wider && pairing.most_cells == 2 * commas + 2;
    if (!comma_is_decimal && !one_column && !pairing.padded && !doubled)
        return OK;
    if (5 * pairing.paired_rows >= 4 * pairing.rows)
        *dialect = (TableDialect){',', ',', true};
    else if (wider || comma_is_decimal)
        return fail("commas seem to serve both as separators and as decimal marks, so the columns "
                    "cannot be told apart; export it again with semicolons or tabs");
    return OK;
}

Status dialect_find(TableDialect *dialect, Span text)
{
    Sample sample;
    take_sample(&sample, text);
    const char decimal = dialect->decimal;
    *dialect = dialect->separator ? score_dialect(&sample, dialect->separator, decimal).dialect
                                  : best_dialect(&sample, decimal);
    if (dialect->separator != ',' || decimal == '.')
        return OK;
    return find_pairing(dialect, &sample, decimal == ',');
}
