#include "output/csv_table.h"

#include "base/budget.h"

#include <string.h>

static bool same_fields(const Value *a, const Value *b)
{
    bool same =
        a->kind == VALUE_RECORD && b->kind == VALUE_RECORD && a->list.length == b->list.length;
    for (size_t i = 0; same && i < a->list.length; i++)
        same = strcmp(a->list.names[i], b->list.names[i]) == 0;
    return same;
}

/* The heads of the columns: the list's own, or the fields of its records. NULL for neither. */
static Status csv_header(Value **out, const Value *table)
{
    *out = table->list.columns;
    const Value *record = NULL;
    for (size_t i = 0; !record && i < table->list.length; i++)
        if (table->list.items[i]->kind == VALUE_RECORD)
            record = table->list.items[i];
    if (!record)
        return OK;
    for (size_t i = 0; i < table->list.length; i++)
        if (!same_fields(record, table->list.items[i]))
            return fail("the rows of a CSV table need the same fields, and row %zu differs; "
                        "format = \"json\" takes any value",
                        i + 1);
    *out = value_new(VALUE_LIST);
    for (size_t i = 0; i < record->list.length; i++)
        list_add(*out, value_text(record->list.names[i]));
    return OK;
}

/* Adds each term inside `value` as a field, named by its path, such as models[1].T0. */
static void spread(Value *record, Text *path, Value *value)
{
    if (!value_has_items(value)) {
        record_add(record, text_string(path), value);
        return;
    }
    const size_t length = path->length;
    for (size_t i = 0; i < value->list.length && !budget_stopped(); i++) {
        if (value->kind == VALUE_RECORD)
            text_printf(path, "%s%s", length ? "." : "", value->list.names[i]);
        else
            text_printf(path, "[%zu]", i + 1);
        spread(record, path, value->list.items[i]);
        text_truncate(path, length);
    }
}

/* A list of rows, in which each record is flat. */
static Value *csv_rows(Value *value)
{
    const bool is_list = value->kind == VALUE_LIST;
    Value *table = value_new(VALUE_LIST);
    if (is_list && value->list.columns)
        table->list.columns = value_retain(value->list.columns);
    Text path = {0};
    for (size_t i = 0; i < (is_list ? value->list.length : 1); i++) {
        Value *given = is_list ? value->list.items[i] : value, *row = given;
        if (given->kind == VALUE_RECORD)
            spread(row = value_new(VALUE_RECORD), &path, given);
        list_add(table, row);
    }
    text_clear(&path);
    return table;
}

Status csv_table(Value **rows, Value **header, Value *value)
{
    *rows = csv_rows(value);
    return csv_header(header, *rows);
}
