/* The options `rows` and `terms`. A count takes the first so many; a range goes by the rows'
 * numbers, or by the terms' b-file indices. */
#include "builtins/tables/subject.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "base/limits.h"

/* What an option may choose from. */
typedef struct {
    const char *unit; /* "row" or "term" */
    long first;       /* the number of the first one */
    int64_t count;
} Stock;

static Status too_many(Call *call, const Argument *option, const Subject *subject, Stock stock)
{
    if (subject->entry.recipe)
        return arg_fail(call, option, "that much of %s is too large: the limit is %ld %ss",
                        subject->entry.name, (long)stock.count, stock.unit);
    const Value *given = call_argument(call, 0)->value;
    const bool follows_order = !subject->value || (given && given->kind == VALUE_SERIES);
    return arg_fail(call, option, "there %s only %ld %s%s%s", stock.count == 1 ? "is" : "are",
                    (long)stock.count, stock.unit, stock.count == 1 ? "" : "s",
                    follows_order ? " at this order; raise `order` for more" : "");
}

/* The chosen ones are from <= i < to, counted from 0. */
static Status read_choice(int64_t *from, int64_t *to, Call *call, Argument *option,
                          const Subject *subject, Stock stock)
{
    long first, last;
    bool is_range;
    TRY(arg_range(call, option, option->name, &first, &last, &is_range));
    const long origin = is_range ? stock.first : 1;
    if (last < first)
        return arg_fail(call, option, "%s must take in at least one %s", option->name, stock.unit);
    if (first < origin)
        return arg_fail(call, option, "the first %s is number %ld, not %ld", stock.unit, origin,
                        first);
    if (last >= origin + stock.count)
        return too_many(call, option, subject, stock);
    *from = first - origin;
    *to = last - origin + 1;
    return OK;
}

static int64_t count_terms(const Value *value)
{
    if (value->kind != VALUE_LIST)
        return 1;
    int64_t count = 0;
    for (size_t i = 0; i < value->list.length && !budget_stopped(); i++)
        count += count_terms(value->list.items[i]);
    return count;
}

static long last_row(const Subject *stream)
{
    if (stream->entry.recipe)
        return smaller(rows_find(stream->rows, TERMS_LIMIT - 1) - 1, LIMIT_ORDER);
    return stream->series ? stream->series->order - 1 : stream->curve.last_row;
}

int64_t subject_length(const Subject *subject)
{
    return subject->value ? count_terms(subject->value)
                          : rows_start(subject->rows, last_row(subject) + 1);
}

static Status select_in_stream(Subject *subject, Call *call, Argument *option, bool by_rows)
{
    const Rows rows = subject->rows;
    Selection *selection = &subject->selection;
    const long first = rows_first(rows);
    const Stock stock = by_rows ? (Stock){"row", first, last_row(subject) - first + 1}
                                : (Stock){"term", subject->offset, subject_length(subject)};
    TRY(read_choice(&selection->from, &selection->to, call, option, subject, stock));
    if (by_rows) {
        selection->from = rows_start(rows, first + selection->from);
        selection->to = rows_start(rows, first + selection->to);
    }
    if (selection->from >= TERMS_LIMIT)
        return arg_fail(call, option,
                        "that row is too far out: 10^18 terms or more come before it");
    return OK;
}

static Value *empty_like(const Value *list)
{
    Value *copy = value_new(VALUE_LIST);
    copy->traits.from_zero = list->traits.from_zero;
    copy->list.columns = list->list.columns ? value_retain(list->list.columns) : NULL;
    return copy;
}

/* The terms at from <= position < to, in their rows. *position counts those that it has passed. */
static Value *slice_terms(const Value *list, int64_t *position, int64_t from, int64_t to)
{
    Value *slice = empty_like(list);
    for (size_t i = 0; i < list->list.length && *position < to && !budget_stopped(); i++) {
        Value *item = list->list.items[i];
        if (item->kind == VALUE_LIST)
            item = slice_terms(item, position, from, to);
        if (item->kind == VALUE_LIST ? item->list.length > 0 : (*position)++ >= from)
            list_add(slice, item);
    }
    return slice;
}

static Status select_in_value(Subject *subject, Call *call, Argument *option, bool by_rows)
{
    const Value *table = subject->value;
    if (table->kind != VALUE_LIST)
        return arg_fail(call, option, "%s has no %s to choose from", value_kind_name(table),
                        option->name);
    const Stock stock = by_rows
                            ? (Stock){"row", !table->traits.from_zero, (int64_t)table->list.length}
                            : (Stock){"term", subject->offset, count_terms(table)};
    int64_t from = 0, to = 0, position = 0;
    TRY(read_choice(&from, &to, call, option, subject, stock));
    if (!by_rows) {
        subject->selection.from = from;
        subject->value = slice_terms(table, &position, from, to);
        return budget_check();
    }
    subject->value = empty_like(table);
    for (int64_t i = 0; i < from; i++)
        subject->selection.from += count_terms(table->list.items[i]);
    for (int64_t i = from; i < to; i++)
        list_add(subject->value, table->list.items[i]);
    return budget_check();
}

Status subject_select(Subject *subject, Call *call)
{
    Argument *rows = call_option(call, "rows"), *terms = call_option(call, "terms");
    if (rows && terms)
        return arg_fail(call, terms, "give rows or terms, not both");
    Argument *option = rows ? rows : terms;
    if (!option)
        return OK;
    return subject->value ? select_in_value(subject, call, option, rows != NULL)
                          : select_in_stream(subject, call, option, rows != NULL);
}
