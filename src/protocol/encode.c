#include "protocol/encode.h"

#include "base/budget.h"
#include "output/cells.h"

#include <string.h>

enum { TABLE_ROWS = 200, TABLE_COLUMNS = 50 };

static Status add_notation(Text *out, Interp *in, const Value *value, Dialect dialect)
{
    const Notation notation = interp_notation(in, dialect);
    Text text = {0};
    Status status = notation_write(&text, value, &notation);
    json_add_text(out, text_string(&text));
    text_clear(&text);
    return status;
}

Status encode_text(Text *out, Interp *in, Value *value)
{
    return add_notation(out, in, value, DIALECT_PEND);
}

static bool is_mathematics(const Value *value)
{
    bool all = value->kind == VALUE_LIST;
    for (size_t i = 0; all && i < value->list.length; i++)
        all = is_mathematics(value->list.items[i]);
    return all || value_is_expression(value);
}

/* A value that the other system cannot write is null there, and the result still comes. */
static Status add_if_possible(Text *out, Interp *in, const Value *value, Dialect dialect)
{
    const size_t start = out->length;
    if (is_mathematics(value) && status_succeeded(add_notation(out, in, value, dialect)))
        return OK;
    text_truncate(out, start);
    text_add(out, "null");
    return budget_check();
}

Status encode_latex(Text *out, Interp *in, Value *value)
{
    return add_if_possible(out, in, value, DIALECT_LATEX);
}

static Status add_cell(Text *out, Interp *in, Value *cell)
{
    text_add(out, "{\"text\":");
    if (cell->kind == VALUE_TEXT)
        json_add_text(out, cell->text);
    else
        TRY(encode_text(out, in, cell));
    text_add(out, ",\"latex\":");
    TRY(encode_latex(out, in, cell));
    text_add_char(out, '}');
    return OK;
}

static Status add_row(Text *out, Interp *in, Value *const *cells, size_t count)
{
    text_add_char(out, '[');
    for (size_t i = 0; i < count; i++) {
        text_add(out, i ? "," : "");
        TRY(add_cell(out, in, cells[i]));
    }
    text_add_char(out, ']');
    return OK;
}

static bool is_table(const Value *value)
{
    bool rows = value->kind == VALUE_LIST && value->list.length;
    for (size_t i = 0; rows && i < value->list.length; i++)
        rows = value->list.items[i]->kind == VALUE_LIST &&
               value->list.items[i]->list.length <= TABLE_COLUMNS;
    return rows || value->kind == VALUE_RECORD;
}

static Status add_columns(Text *out, Interp *in, const Value *table)
{
    text_add(out, "\"columns\":");
    if (table->list.columns)
        return encode_value(out, in, table->list.columns);
    text_add(out, "null");
    return OK;
}

Status encode_table(Text *out, Interp *in, Value *value)
{
    if (!is_table(value)) {
        text_add(out, "null");
        return OK;
    }
    text_add_char(out, '{');
    TRY(add_columns(out, in, value));
    text_printf(out, ",\"length\":%zu,\"rows\":[", value->list.length);
    for (size_t i = 0; i < value->list.length && i < TABLE_ROWS; i++) {
        Value *item = value->list.items[i];
        text_add(out, i ? "," : "");
        TRY(value->kind == VALUE_RECORD
                ? add_row(out, in, (Value *[]){value_text(value->list.names[i]), item}, 2)
                : add_row(out, in, item->list.items, item->list.length));
    }
    text_add(out, "]}");
    return OK;
}

/* In base 16, which every language reads quickly, and at any length. */
static void add_integer(Text *out, const char *name, mpz_srcptr x)
{
    text_printf(out, ",\"%s\":\"", name);
    char *digits = text_reserve(out, mpz_sizeinbase(x, 16) + 2);
    out->length += strlen(mpz_get_str(digits, 16, x));
    text_add_char(out, '"');
}

static Status add_items(Text *out, Interp *in, const Value *value)
{
    const bool record = value->kind == VALUE_RECORD;
    text_add(out, record                ? "{\"kind\":\"record\",\"fields\":{"
                  : value->list.columns ? "{\"kind\":\"table\","
                                        : "[");
    if (!record && value->list.columns) {
        TRY(add_columns(out, in, value));
        text_add(out, ",\"rows\":[");
    }
    for (size_t i = 0; i < value->list.length; i++) {
        text_add(out, i ? "," : "");
        if (record) {
            json_add_text(out, value->list.names[i]);
            text_add_char(out, ':');
        }
        TRY(encode_value(out, in, value->list.items[i]));
    }
    text_add(out, record ? "}}" : value->list.columns ? "]}" : "]");
    return OK;
}

static Status add_terms(Text *out, Interp *in, const Value *value)
{
    const Series *s = &value->series;
    text_add(out, ",\"variable\":");
    TRY(encode_text(out, in, value_variable(s->variable)));
    text_printf(out, ",\"start\":%ld,\"order\":%ld,\"coefficients\":[", s->start, s->order);
    for (long i = 0; i < s->length; i++) {
        const size_t mark = pool_mark();
        Value *coefficient = value_copy(value_poly(s->coefficients + i));
        value_inherit(coefficient, value);
        text_add(out, i ? "," : "");
        TRY(encode_value(out, in, coefficient));
        pool_drain(mark, NULL);
    }
    text_add_char(out, ']');
    return OK;
}

static Status add_object(Text *out, Interp *in, Value *value)
{
    const bool root = value->kind == VALUE_REAL && value->traits.roots && value->real.exact.length;
    const bool fraction = value->kind == VALUE_NUMBER && !value->traits.decimal;
    const bool decimal = value_is_number(value) && !fraction && !root;
    text_printf(out, "{\"kind\":\"%s\"",
                fraction                      ? "fraction"
                : decimal                     ? "decimal"
                : value->kind == VALUE_SERIES ? "series"
                                              : "expression");
    if (fraction) {
        add_integer(out, "numerator", mpq_numref(value->number));
        add_integer(out, "denominator", mpq_denref(value->number));
    } else if (value->kind == VALUE_SERIES) {
        TRY(add_terms(out, in, value));
    } else {
        text_add(out, ",\"text\":");
        TRY(encode_text(out, in, value));
    }
    if (!fraction && !decimal && value->kind != VALUE_SERIES) {
        text_add(out, ",\"sympy\":");
        TRY(add_if_possible(out, in, value, DIALECT_SYMPY));
    }
    text_add_char(out, '}');
    return OK;
}

Status encode_value(Text *out, Interp *in, Value *value)
{
    TRY(budget_check());
    if (value_has_items(value))
        return add_items(out, in, value);
    if (value->kind == VALUE_TEXT)
        json_add_text(out, value->text);
    else if (value->kind == VALUE_NOTHING || value->kind == VALUE_BOOLEAN)
        text_add(out, value->kind == VALUE_NOTHING ? "null" : value->boolean ? "true" : "false");
    else
        return add_object(out, in, value);
    return OK;
}
