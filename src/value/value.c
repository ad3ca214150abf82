/* The life of values: the pool, references, copies, lists and records. */
#include "value/value.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "syntax/source.h"

#include <string.h>

static Value **pool;
static size_t pool_length, pool_capacity;

Value *pool_hold(Value *value)
{
    pool = memory_grow(pool, &pool_capacity, pool_length + 1, sizeof *pool);
    return pool[pool_length++] = value_retain(value);
}

size_t pool_mark(void)
{
    return pool_length;
}

void pool_drain(size_t mark, Value *keep)
{
    if (keep)
        value_retain(keep);
    while (pool_length > mark)
        value_release(pool[--pool_length]);
    if (keep) {
        value_release(pool_hold(keep));
    } else if (pool_length == 0) {
        memory_free(pool);
        pool = NULL;
        pool_capacity = 0;
    }
}

Value *value_new(ValueKind kind)
{
    Value *value = memory_new(1, sizeof *value);
    value->kind = kind;
    if (kind == VALUE_NUMBER)
        mpq_init(value->number);
    if (kind == VALUE_REAL) {
        real_init(&value->real.ball, constant_precision());
        value->traits.decimal = true;
    }
    return pool_hold(value);
}

Value *value_retain(Value *value)
{
    value->references++;
    return value;
}

static void items_clear(Items *list)
{
    for (size_t i = 0; i < list->length; i++) {
        value_release(list->items[i]);
        if (list->names)
            memory_free(list->names[i]);
    }
    memory_free(list->items);
    memory_free(list->names);
    value_release(list->columns);
}

void value_release(Value *value)
{
    if (!value || --value->references > 0)
        return;
    switch (value->kind) {
    case VALUE_NUMBER:
        mpq_clear(value->number);
        break;
    case VALUE_REAL:
        real_clear(&value->real.ball);
        poly_clear(&value->real.exact);
        break;
    case VALUE_POLY:
        poly_clear(&value->poly);
        break;
    case VALUE_SERIES:
        series_clear(&value->series);
        break;
    case VALUE_FORMULA:
        formula_release(value->formula);
        break;
    case VALUE_TEXT:
    case VALUE_SEQUENCE:
        memory_free(value->text);
        break;
    case VALUE_LIST:
    case VALUE_RECORD:
        items_clear(&value->list);
        break;
    case VALUE_FUNCTION:
        source_release(value->function.source);
        break;
    default:
        break;
    }
    potential_release(value->traits.origin);
    memory_free(value);
}

void list_add(Value *list, Value *item)
{
    Items *items = &list->list;
    if (item->depth >= LIMIT_NESTING) {
        budget_raise("lists are nested too deeply: the limit is 1000 levels");
        item = value_new(VALUE_NOTHING);
    }
    if (items->length >= LIMIT_LIST_LENGTH)
        budget_raise("the list is too large: the limit is 10 million items");
    items->items = memory_grow(items->items, &items->capacity, items->length + 1, sizeof(Value *));
    items->items[items->length++] = value_retain(item);
    list->depth = item->depth >= list->depth ? item->depth + 1 : list->depth;
}

void list_set_columns(Value *list, const char *const *names, size_t count)
{
    value_release(list->list.columns);
    list->list.columns = value_retain(value_new(VALUE_LIST));
    for (size_t i = 0; i < count; i++)
        list_add(list->list.columns, value_text(names[i]));
}

void record_add(Value *record, const char *name, Value *item)
{
    Items *items = &record->list;
    items->names = memory_resize(items->names, items->length + 1, sizeof *items->names);
    items->names[items->length] = memory_string(name);
    list_add(record, item);
}

Value *record_field(const Value *record, const char *name)
{
    for (size_t i = 0; i < record->list.length; i++)
        if (strcmp(record->list.names[i], name) == 0)
            return record->list.items[i];
    return NULL;
}

static void copy_items(Value *copy, const Items *list)
{
    for (size_t i = 0; i < list->length; i++) {
        if (list->names)
            record_add(copy, list->names[i], list->items[i]);
        else
            list_add(copy, list->items[i]);
    }
    copy->list.columns = list->columns ? value_retain(list->columns) : NULL;
}

Value *value_copy(const Value *value)
{
    Value *copy = value_new(value->kind);
    value_inherit(copy, value);
    switch (value->kind) {
    case VALUE_BOOLEAN:
        copy->boolean = value->boolean;
        break;
    case VALUE_NUMBER:
        mpq_set(copy->number, value->number);
        break;
    case VALUE_REAL:
        real_set(&copy->real.ball, &value->real.ball);
        poly_set(&copy->real.exact, &value->real.exact);
        break;
    case VALUE_POLY:
        poly_set(&copy->poly, &value->poly);
        break;
    case VALUE_SERIES:
        series_set(&copy->series, &value->series);
        break;
    case VALUE_FORMULA:
        copy->formula = formula_retain(value->formula);
        break;
    case VALUE_TEXT:
    case VALUE_SEQUENCE:
        copy->text = memory_string(value->text);
        break;
    case VALUE_LIST:
    case VALUE_RECORD:
        copy_items(copy, &value->list);
        break;
    case VALUE_FUNCTION:
        copy->function = value->function;
        if (copy->function.source)
            source_retain(copy->function.source);
        break;
    default:
        break;
    }
    return copy;
}

void value_inherit(Value *fresh, const Value *operand)
{
    Traits *traits = &fresh->traits;
    traits->decimal |= operand->traits.decimal;
    traits->estimate |= operand->traits.estimate;
    traits->fourier |= operand->traits.fourier;
    if (fresh->kind != operand->kind)
        return;
    traits->from_zero |= operand->traits.from_zero;
    traits->layout = traits->layout ? traits->layout : operand->traits.layout;
    if (!traits->origin && operand->traits.origin)
        traits->origin = potential_retain(operand->traits.origin);
}

Status value_map(Value **out, const Value *list, ValueMap *function, const void *context)
{
    Value *result = value_new(list->kind);
    result->traits.from_zero = list->traits.from_zero;
    result->list.columns = list->list.columns ? value_retain(list->list.columns) : NULL;
    for (size_t i = 0; i < list->list.length; i++) {
        const size_t mark = pool_mark();
        Value *item = NULL;
        TRY(function(&item, list->list.items[i], context));
        if (list->list.names)
            record_add(result, list->list.names[i], item);
        else
            list_add(result, item);
        pool_drain(mark, NULL);
        TRY(budget_check());
    }
    *out = result;
    return OK;
}

const char *value_kind_name(const Value *value)
{
    static const char *const names[] = {
        [VALUE_NOTHING] = "nothing",      [VALUE_BOOLEAN] = "true or false",
        [VALUE_NUMBER] = "a number",      [VALUE_REAL] = "an inexact number",
        [VALUE_POLY] = "a polynomial",    [VALUE_SERIES] = "a series",
        [VALUE_FORMULA] = "a formula",    [VALUE_TEXT] = "a text",
        [VALUE_SEQUENCE] = "an A-number", [VALUE_LIST] = "a list",
        [VALUE_RECORD] = "a record",      [VALUE_FUNCTION] = "a function"};
    return names[value->kind];
}
