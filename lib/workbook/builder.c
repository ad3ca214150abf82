#include "workbook/builder.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DAY = 86400 };

void strings_add(Strings *strings, Span text)
{
    span_append(&strings->pool, text);
    strings->ends =
        memory_grow(strings->ends, &strings->capacity, strings->count + 1, sizeof *strings->ends);
    strings->ends[strings->count++] = strings->pool.length;
}

Span strings_at(const Strings *strings, size_t index)
{
    const char *pool = text_string(&strings->pool);
    if (index >= strings->count)
        return (Span){pool, pool};
    return (Span){pool + (index ? strings->ends[index - 1] : 0), pool + strings->ends[index]};
}

void strings_clear(Strings *strings)
{
    text_clear(&strings->pool);
    memory_free(strings->ends);
    *strings = (Strings){0};
}

Status check_unpacked(double bytes)
{
    if (bytes <= LIMIT_UNPACKED_BYTES)
        return OK;
    return fail_as(FAILURE_LIMIT,
                   "unpacked, it is larger than the limit of %d MB; export the sheet as CSV",
                   LIMIT_UNPACKED_BYTES >> 20);
}

Status refuse_password(void)
{
    return fail("it is protected by a password; save a copy without one");
}

Status refuse_sheets(void)
{
    return fail_as(FAILURE_LIMIT, "it has more than %d sheets", LIMIT_SHEETS);
}

void builder_clear(Builder *builder)
{
    memory_free(builder->places);
    strings_clear(&builder->cells);
    strings_clear(&builder->shared);
    text_clear(&builder->clock_styles);
}

static Status spend(Builder *builder, double bytes)
{
    TRY(check_unpacked(builder->bytes += bytes));
    return budget_stopped() ? budget_check() : OK;
}

static void add_place(Builder *builder, Place place)
{
    builder->places =
        memory_grow(builder->places, &builder->capacity, builder->count + 1, sizeof place);
    builder->places[builder->count++] = place;
}

Status builder_add(Builder *builder, uint32_t row, uint32_t column, Span text)
{
    text = span_trim(text);
    if (!span_length(text))
        return OK;
    TRY(spend(builder, (double)(span_length(text) + sizeof(Place))));
    add_place(builder, (Place){row, column, (uint32_t)builder->cells.count});
    strings_add(&builder->cells, text);
    return OK;
}

void add_clock(Text *out, double seconds)
{
    const long long micros = isfinite(seconds) ? llround(fmod(fabs(seconds), DAY) * 1e6) : 0;
    const long long whole = micros / 1000000;
    text_printf(out, "%02lld:%02lld:%02lld.%06lld", whole / 3600 % 24, whole / 60 % 60, whole % 60,
                micros % 1000000);
}

Status builder_add_number(Builder *builder, uint32_t row, uint32_t column, double number,
                          uint32_t style)
{
    Text text = {0};
    if (style < builder->clock_styles.length && builder->clock_styles.bytes[style] && number >= 0)
        add_clock(&text, fmod(number, 1) * DAY);
    else
        text_printf(&text, "%.15g", number);
    const Status status = builder_add(builder, row, column, span_of_text(&text));
    text_clear(&text);
    return status;
}

Status builder_repeat(Builder *builder, size_t first, uint32_t times)
{
    const size_t end = builder->count;
    double bytes = 0;
    for (size_t i = first; i < end; i++)
        bytes += (double)(span_length(strings_at(&builder->cells, builder->places[i].string)) +
                          sizeof(Place));
    TRY(spend(builder, bytes * times));
    for (uint32_t k = 0; k < times && first < end; k++) {
        for (size_t i = first; i < end; i++) {
            Place place = builder->places[i];
            place.row += k + 1;
            add_place(builder, place);
        }
    }
    return budget_check();
}

static int compare_places(const void *first, const void *second)
{
    const Place *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

static void sort_places(Builder *builder)
{
    for (size_t i = 1; i < builder->count; i++) {
        if (compare_places(&builder->places[i - 1], &builder->places[i]) > 0) {
            qsort(builder->places, builder->count, sizeof(Place), compare_places);
            return;
        }
    }
}

static void add_repeated(Text *out, char c, size_t count)
{
    memset(text_reserve(out, count), c, count);
    out->bytes[out->length += count] = '\0';
}

/* A line end or a tab in a cell would move those after it. */
static void add_cell(Text *out, Span cell)
{
    const size_t start = out->length;
    span_append(out, cell);
    for (size_t i = start; i < out->length; i++)
        if ((unsigned char)out->bytes[i] < ' ')
            out->bytes[i] = ' ';
}

Status builder_end_sheet(Builder *builder, Span name)
{
    Page *page;
    TRY(workbook_add_page(&page, builder->book, name));
    sort_places(builder);
    Place at = {0};
    for (size_t i = 0; i < builder->count; i++) {
        const Place place = builder->places[i];
        if (i && !compare_places(&place, &at))
            continue;
        const size_t lines = place.row - at.row, tabs = place.column - (lines ? 0 : at.column);
        TRY(spend(builder, (double)lines + (double)tabs));
        add_repeated(&page->text, '\n', lines);
        add_repeated(&page->text, '\t', tabs);
        add_cell(&page->text, strings_at(&builder->cells, place.string));
        page->tabbed |= place.column > 0;
        at = place;
    }
    text_add_char(&page->text, '\n');
    builder->count = 0;
    strings_clear(&builder->cells);
    return OK;
}

void builder_add_format(Builder *builder, uint32_t id, Span code)
{
    bool quoted = false, clock = false;
    for (const char *at = code.start; at + 1 < code.end; at++) {
        const int now = *at | 0x20, next = at[1] | 0x20;
        quoted ^= *at == '"';
        clock |= !quoted &&
                 ((now == 's' && next == 's') || (*at == ':' && (next == 'm' || next == 's')));
    }
    if (id < FORMAT_IDS)
        builder->clock_formats[id] = clock;
}

void builder_add_style(Builder *builder, uint32_t format)
{
    /* Those that are built in. */
    const bool clock = (format >= 18 && format <= 22) || (format >= 45 && format <= 47);
    text_add_char(&builder->clock_styles,
                  (char)(clock || (format < FORMAT_IDS && builder->clock_formats[format])));
}

Status workbook_add_page(Page **out, Workbook *workbook, Span name)
{
    if (workbook->count == LIMIT_SHEETS)
        return refuse_sheets();
    workbook->pages =
        memory_grow(workbook->pages, &workbook->capacity, workbook->count + 1, sizeof(Page));
    *out = &workbook->pages[workbook->count++];
    **out = (Page){.name = memory_substring(name.start, span_length(name))};
    return OK;
}
