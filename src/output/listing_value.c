#include "output/listing.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/pipeline.h"
#include "number/decimal.h"
#include "output/cells.h"
#include "output/csv_table.h"
#include "output/spreadsheet.h"

enum { FLUSH_BYTES = 1 << 16, LONG_TERM_LIMBS = 32 };
/* jq 1.6 reads 256 levels, and counts two for an object. */
enum { JSON_DEPTH = 128 };

typedef struct {
    Listing *listing;
    Text text;
    int64_t count; /* of the terms visited, since the start of the line or file */
} Writer;

static Status flush(Writer *writer, size_t least)
{
    if (writer->text.length < least)
        return OK;
    TRY(budget_check());
    Status status = sink_write(writer->listing->sink, writer->text.bytes, writer->text.length);
    text_truncate(&writer->text, 0);
    return status;
}

typedef Status Visit(Writer *writer, const Value *term);

/* Visits the terms of nested lists, in order. */
static Status each_term(Writer *writer, const Value *value, Visit *visit)
{
    TRY(budget_check());
    if (value->kind != VALUE_LIST) {
        TRY(visit(writer, value));
        writer->count++;
        return flush(writer, FLUSH_BYTES);
    }
    for (size_t i = 0; i < value->list.length; i++)
        TRY(each_term(writer, value->list.items[i], visit));
    return OK;
}

static Status add_to_line(Writer *writer, const Value *term)
{
    text_add(&writer->text, writer->count ? ", " : "");
    return cell_add_value(&writer->text, term, &writer->listing->notation);
}

static Status write_line(Writer *writer, const Value *value)
{
    writer->count = 0;
    TRY(each_term(writer, value, add_to_line));
    text_add_char(&writer->text, '\n');
    return OK;
}

static Status write_triangle(Writer *writer, const Value *value)
{
    if (value->kind != VALUE_LIST)
        return write_line(writer, value);
    for (size_t i = 0; i < value->list.length; i++)
        TRY(write_line(writer, value->list.items[i]));
    return OK;
}

static Status check_bfile_term(Writer *writer, const Value *term)
{
    return listing_check_bfile_term(writer->listing,
                                    term->kind == VALUE_NUMBER ? term->number : NULL,
                                    writer->listing->from + writer->count);
}

static Status add_bfile_line(Writer *writer, const Value *term)
{
    const Listing *listing = writer->listing;
    listing_add_index(&writer->text, listing->offset + listing->from + writer->count);
    decimal_add_rational(&writer->text, term->number);
    text_add_char(&writer->text, '\n');
    return OK;
}

/* Every line gets `width` fields, since many readers refuse a ragged table. */
static void end_csv_line(Writer *writer, size_t fields, size_t width)
{
    for (size_t i = fields ? fields : 1; i < width; i++)
        text_add_char(&writer->text, ',');
    text_add_char(&writer->text, '\n');
}

static Status add_scalar(Writer *writer, const Value *value)
{
    const Listing *listing = writer->listing;
    if (value->kind == VALUE_NUMBER && !value->traits.decimal)
        listing_check_term(listing, value->number);
    if (listing->format == LISTING_JSON)
        return json_add_scalar(&writer->text, value, &listing->notation);
    if (listing->format == LISTING_SPREADSHEET)
        return spreadsheet_add_value(&writer->text, value, &listing->notation);
    return csv_add_value(&writer->text, value, &listing->notation);
}

static Status write_csv_line(Writer *writer, Value *row, size_t width)
{
    Value *const *cells = value_has_items(row) ? row->list.items : &row;
    const size_t count = value_has_items(row) ? row->list.length : 1;
    for (size_t i = 0; i < count; i++) {
        text_add(&writer->text, i ? "," : "");
        TRY(add_scalar(writer, cells[i]));
        TRY(flush(writer, FLUSH_BYTES));
    }
    end_csv_line(writer, count, width);
    return OK;
}

static Status write_csv(Writer *writer, Value *value)
{
    Value *table, *header;
    TRY(csv_table(&table, &header, value));
    size_t width = header ? header->list.length : 0;
    for (size_t i = 0; i < table->list.length; i++) {
        const Value *row = table->list.items[i];
        if (value_has_items(row) && row->list.length > width)
            width = row->list.length;
    }
    if (writer->listing->format == LISTING_SPREADSHEET)
        spreadsheet_begin(&writer->text, table);
    if (header)
        TRY(write_csv_line(writer, header, width));
    for (size_t i = 0; i < table->list.length; i++)
        TRY(write_csv_line(writer, table->list.items[i], width));
    return OK;
}

static void break_line(Writer *writer, int depth)
{
    text_printf(&writer->text, "\n%*s", 2 * depth, "");
}

/* The key of an item: its field's name, or the head of its column; NULL in an array. */
static const char *json_key(const Value *value, const Value *columns, size_t index)
{
    if (value->kind == VALUE_RECORD)
        return value->list.names[index];
    return columns ? columns->list.items[index]->text : NULL;
}

/* A row under named columns is an object. What holds only scalars stays on one line. */
static Status write_json(Writer *writer, Value *value, const Value *columns, int depth)
{
    TRY(budget_check());
    TRY(flush(writer, FLUSH_BYTES));
    if (!value_has_items(value))
        return add_scalar(writer, value);
    if (depth >= JSON_DEPTH)
        notation_caveat(&writer->listing->notation, CAVEAT_JSON_DEPTH);
    if (columns && columns->list.length != value->list.length)
        columns = NULL;
    const bool object = value->kind == VALUE_RECORD || columns;
    bool nested = false;
    for (size_t i = 0; i < value->list.length; i++)
        nested = nested || value_has_items(value->list.items[i]);
    text_add_char(&writer->text, object ? '{' : '[');
    for (size_t i = 0; i < value->list.length; i++) {
        text_add(&writer->text, i == 0 ? "" : nested ? "," : ", ");
        if (nested)
            break_line(writer, depth + 1);
        if (object) {
            json_add_text(&writer->text, json_key(value, columns, i));
            text_add(&writer->text, ": ");
        }
        TRY(write_json(writer, value->list.items[i], value->list.columns, depth + 1));
    }
    if (nested)
        break_line(writer, depth);
    text_add_char(&writer->text, object ? '}' : ']');
    return OK;
}

static Status write_value(Writer *writer, Value *value)
{
    switch (writer->listing->format) {
    case LISTING_DATA:
        return write_line(writer, value);
    case LISTING_TRIANGLE:
        return write_triangle(writer, value);
    case LISTING_BFILE:
        return each_term(writer, value, add_bfile_line);
    case LISTING_CSV:
    case LISTING_SPREADSHEET:
        return write_csv(writer, value);
    case LISTING_JSON:
        break;
    }
    TRY(write_json(writer, value, NULL, 0));
    text_add_char(&writer->text, '\n');
    return OK;
}

/* Whether it is a flat list of exact numbers that are long enough to share among threads. */
static bool is_long_sequence(const Value *value)
{
    if (value->kind != VALUE_LIST || value->list.columns || value->list.length > LIMIT_ORDER + 1)
        return false;
    size_t limbs = 0;
    for (size_t i = 0; i < value->list.length; i++) {
        const Value *item = value->list.items[i];
        if (item->kind != VALUE_NUMBER || item->traits.decimal)
            return false;
        limbs += mpz_size(mpq_numref(item->number)) + mpz_size(mpq_denref(item->number));
    }
    return limbs >= TERMS_PARALLEL_LIMBS && limbs >= LONG_TERM_LIMBS * value->list.length;
}

static void fill_from_list(void *context, size_t slot, Run *run)
{
    (void)slot;
    mpq_set(run->terms, ((const Value *)context)->list.items[run->row]->number);
}

static Status stream_sequence(Listing *listing, Value *list)
{
    TermSource source = {"the terms", ROWS_SINGLE, 1, 0, 2.5, NULL, fill_from_list, list};
    TRY(pipeline_plan(&source.slots, 0, 0, false, source.job));
    const Selection all = {0, (int64_t)list->list.length, PART_WHOLE};
    listing->offset += listing->from;
    const Receiver receiver = listing_begin(listing, ROWS_SINGLE, all);
    TRY(terms_stream(&source, all, &receiver));
    return listing_end(listing);
}

Status listing_write_value(Listing *listing, Value *value)
{
    if (listing->format == LISTING_BFILE)
        TRY(each_term(&(Writer){.listing = listing}, value, check_bfile_term));
    if (is_long_sequence(value))
        return stream_sequence(listing, value);
    Writer writer = {.listing = listing};
    Status status = write_value(&writer, value);
    if (!status)
        status = flush(&writer, 1);
    text_clear(&writer.text);
    return status;
}
