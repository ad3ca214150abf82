#include "builtins/tables/subject.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "builtins/oscillator/curves.h"
#include "lagrange/stored.h"
#include "lang/interp.h"
#include "output/tabulate.h"
#include "syntax/source.h"

#include <string.h>

/* How a curve is written in the argument. */
typedef struct {
    CurveKind kind;
    Part part;
    long divisor;
} Spelling;

static bool is_halved(const Node *node)
{
    return node->kind == NODE_DIVIDE && node->children[1]->kind == NODE_NUMBER &&
           strcmp(node->children[1]->text, "2") == 0;
}

/* Sees through table(), one numerators() or denominators(), and minus signs or one /2, to a
 * curve. */
static bool names_curve(const Call *call, const Argument *arg, Spelling *found)
{
    const bool negated = arg->node && arg->node->kind == NODE_NEGATE && found->divisor != 2;
    if (negated || (arg->node && is_halved(arg->node) && found->divisor == 1)) {
        found->divisor = negated ? -found->divisor : 2;
        return names_curve(call, &(Argument){.node = arg->node->children[0]}, found);
    }
    Argument inner;
    const Builtin *outer = arg_unwrap(call, arg, &inner);
    if (!outer)
        return builtin_is_curve(arg_builtin(call, arg), &found->kind);
    if (outer->run != subject_run_table)
        return false;
    if (outer->variant != PART_WHOLE) {
        if (found->part != PART_WHOLE || found->divisor != 1)
            return false;
        found->part = outer->variant;
    }
    return names_curve(call, &inner, found);
}

static bool is_plain_and_exact(const Value *value)
{
    if (value->kind != VALUE_SERIES || value->traits.decimal || value->traits.layout)
        return false;
    const Series *s = &value->series;
    bool exact = s->start >= 0 && s->order > 0 && s->order <= LIMIT_ORDER;
    for (long i = 0; exact && i < s->length; i++)
        exact = poly_rational(s->coefficients + i) != NULL;
    return exact;
}

Status subject_of_entry(Subject *out, Interp *in, const char *name)
{
    *out = (Subject){.in = in};
    TRY(entry_find(&out->entry, name));
    out->rows = out->entry.rows;
    out->offset = out->entry.offset;
    out->selection.to = rows_start(out->rows, rows_first(out->rows) + out->entry.default_rows);
    return OK;
}

static Status read_value(Subject *out, Value *value, Part part)
{
    if (value->kind == VALUE_SEQUENCE) {
        TRY(subject_of_entry(out, out->in, value->text));
        out->selection.part = part;
        return OK;
    }
    if (is_plain_and_exact(value)) {
        *out = (Subject){.series = &value->series,
                         .divisor = 1,
                         .rows = ROWS_SINGLE,
                         .selection = {0, value->series.order, part}};
        return OK;
    }
    TRY(tabulate(&value, value));
    TRY(tabulate_part(&out->value, value, part));
    out->offset = !value->traits.from_zero;
    return OK;
}

/* Sets out->series for a quantity over 2 that is a plain series, which is then not copied. */
static Status read_half(Subject *out, Call *call, const Argument *arg, Part part)
{
    if (!arg->node || !is_halved(arg->node))
        return OK;
    Argument whole = {.node = arg->node->children[0]};
    const Builtin *quantity = arg_builtin(call, &whole);
    Value *value = NULL;
    if (!quantity || quantity->kind != BUILTIN_QUANTITY)
        return OK;
    TRY(arg_value(call, &whole, &value));
    if (!is_plain_and_exact(value))
        return OK;
    TRY(read_value(out, value, part));
    out->divisor = 2;
    return OK;
}

Status subject_read(Subject *out, Call *call, Argument *arg, Part part)
{
    *out = (Subject){.in = call->in, .offset = 1};
    Spelling found = {.part = part, .divisor = 1};
    if (names_curve(call, arg, &found))
        TRY(curve_table(&out->curve, interp_potential(call->in), found.kind,
                        interp_order(call->in)));
    if (out->curve.rational) {
        out->rows = out->curve.rows;
        out->selection = (Selection){0, rows_start(out->rows, out->curve.last_row + 1), found.part};
        out->divisor = found.divisor;
        return OK;
    }
    TRY(read_half(out, call, arg, part));
    if (out->series)
        return OK;
    Argument inner;
    const Builtin *outer = arg->value || part != PART_WHOLE ? NULL : arg_unwrap(call, arg, &inner);
    if (outer && outer->run == subject_run_table && outer->variant != PART_WHOLE) {
        /* The parts of a plain series are streamed too, and so not copied. */
        TRY(subject_read(out, call, &inner, outer->variant));
        if (out->series)
            return OK;
        TRY(subject_value(&arg->value, out));
        *out = (Subject){.in = call->in};
    }
    Value *value;
    TRY(arg_value(call, arg, &value));
    return arg_blame(call, arg, read_value(out, value, part));
}

/* The selected terms of a list, up to the first that is no exact number. */
typedef struct {
    mpq_srcptr *terms;
    Selection selection;
    int64_t position;
    const Value *misfit;
} Gathering;

static void gather(Gathering *g, const Value *value)
{
    if (g->misfit || g->position >= g->selection.to)
        return;
    if (value->kind == VALUE_LIST) {
        for (size_t i = 0; i < value->list.length && !budget_stopped(); i++)
            gather(g, value->list.items[i]);
    } else if (g->position < g->selection.from) {
        g->position++;
    } else if (value->kind == VALUE_NUMBER) {
        g->terms[g->position++ - g->selection.from] = value->number;
    } else {
        g->misfit = value;
    }
}

static Status stream_value(const Subject *subject, const Receiver *receiver)
{
    Gathering g = {.selection = subject->selection};
    g.terms = memory_new((size_t)(g.selection.to - g.selection.from), sizeof(mpq_srcptr));
    gather(&g, subject->value);
    g.selection.to = g.position;
    Status status = budget_check();
    if (!status && g.selection.from < g.selection.to)
        status = terms_stream_array(g.terms, subject->rows, g.selection, receiver);
    memory_free(g.terms);
    return status || !g.misfit
               ? status
               : fail("the term of the sequence at index %ld is %s, not an integer",
                      subject->offset + (long)g.position, value_kind_name(g.misfit));
}

Status subject_stream(const Subject *subject, const Receiver *receiver)
{
    const Selection selection = subject->selection;
    if (subject->value)
        return stream_value(subject, receiver);
    if (subject->entry.recipe)
        return entry_stream(subject->in, &subject->entry, selection.from, selection.to, receiver,
                            NULL);
    if (subject->series)
        return terms_stream_series(subject->series, subject->divisor, selection, receiver);
    return curve_stream(&subject->curve, subject->divisor, selection, receiver);
}

typedef struct {
    Value *table;
    Value *row; /* the one that is being filled, or NULL */
    const Subject *subject;
} Collector;

/* Terms tend to grow, so those still to come take at least as much each as this run's. */
static Status reserve_rest(const Run *run, Selection selection)
{
    size_t limbs = 0;
    for (size_t i = 0; i < run->count; i++)
        limbs += mpz_size(mpq_numref(run->terms + i)) + mpz_size(mpq_denref(run->terms + i));
    const double each = sizeof(Value) + (double)(limbs * sizeof(mp_limb_t)) / (double)run->count;
    return budget_reserve((double)(selection.to - run->position) * each, "a table of %.3g terms",
                          (double)(selection.to - selection.from));
}

static Status collect_run(const Run *run, const Text *rendered, void *context)
{
    (void)rendered;
    Collector *collector = context;
    TRY(reserve_rest(run, collector->subject->selection));
    const bool flat = collector->subject->rows == ROWS_SINGLE;
    if (!collector->row)
        collector->row = flat ? collector->table : value_new(VALUE_LIST);
    for (size_t i = 0; i < run->count; i++)
        list_add(collector->row, value_rational(run->terms + i));
    const int64_t count = (int64_t)run->count;
    if (!flat && (run->column + count == run->row_length ||
                  run->position + count == collector->subject->selection.to)) {
        list_add(collector->table, collector->row);
        collector->row = NULL;
    }
    return OK;
}

Status subject_value(Value **out, const Subject *subject)
{
    *out = subject->value;
    if (*out)
        return OK;
    const int64_t count = subject->selection.to - subject->selection.from;
    TRY(budget_reserve((double)count * (sizeof(Value) + 100), "a table of %.3g terms",
                       (double)count));
    Value *table = value_new(VALUE_LIST);
    table->traits.from_zero = subject->offset == 0;
    Collector collector = {table, NULL, subject};
    TRY(subject_stream(subject, &(Receiver){NULL, collect_run, &collector}));
    return tabulate_part(out, table, subject->entry.recipe ? subject->selection.part : PART_WHOLE);
}

Status subject_run_table(Call *call)
{
    Subject subject;
    TRY(subject_read(&subject, call, call_argument(call, 0), call->builtin->variant));
    if (call->builtin->variant == PART_WHOLE && subject.value && subject.value->kind != VALUE_LIST)
        return arg_fail(call, call_argument(call, 0),
                        "table takes a series, a list or an A-number, not %s",
                        value_kind_name(subject.value));
    TRY(subject_select(&subject, call));
    return subject_value(&call->result, &subject);
}
