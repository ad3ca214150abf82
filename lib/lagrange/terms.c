#include "lagrange/terms.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "lagrange/partition.h"

#include <math.h>

static int64_t add_counts(int64_t a, int64_t b)
{
    return b > TERMS_LIMIT - a ? TERMS_LIMIT : a + b;
}

long rows_first(Rows rows)
{
    return rows == ROWS_SINGLE || rows == ROWS_HARMONICS || rows == ROWS_PARTITION_SUMS ? 0 : 1;
}

int64_t rows_length(Rows rows, long row)
{
    int64_t sum = 0;
    switch (rows) {
    case ROWS_SINGLE:
        return 1;
    case ROWS_HARMONICS:
        return row + 1;
    case ROWS_COSINES:
        return row;
    case ROWS_EVEN_SINES:
        return 2 * row;
    case ROWS_SINES:
        return (3 * row + 1) / 2;
    case ROWS_PARTITIONS:
        return add_counts(0, partition_count(row));
    case ROWS_EVEN_PARTITIONS:
        return add_counts(0, partition_count(2 * row));
    case ROWS_PARTITION_SUMS:
        for (long i = 0; i <= row && sum < TERMS_LIMIT; i++)
            sum = add_counts(sum, partition_count(i));
    }
    return sum;
}

int64_t rows_start(Rows rows, long row)
{
    int64_t start = 0;
    for (long n = rows_first(rows); n < row && start < TERMS_LIMIT; n++)
        start = add_counts(start, rows_length(rows, n));
    return start;
}

long rows_find(Rows rows, int64_t position)
{
    long row = rows_first(rows);
    for (; row <= 2 * LIMIT_ORDER && position >= rows_length(rows, row); row++)
        position -= rows_length(rows, row);
    return row;
}

typedef struct {
    Run run;
    size_t ready, room; /* terms initialised, and allocated */
    Text text;
} Slot;

typedef struct {
    const TermSource *source;
    const Receiver *receiver;
    Selection selection;
    Run next; /* where the next run starts */
    Slot *slots;
} Stream;

static bool claim_run(void *context, size_t index)
{
    Stream *stream = context;
    const TermSource *source = stream->source;
    Run *next = &stream->next;
    if (next->position >= stream->selection.to)
        return false;
    if (next->column == next->row_length) {
        next->column = 0;
        next->row_length = rows_length(source->rows, ++next->row);
    }
    int64_t count = next->row_length - next->column;
    if (count > stream->selection.to - next->position)
        count = stream->selection.to - next->position;
    if (source->longest && count > (int64_t)source->longest)
        count = (int64_t)source->longest;

    Slot *slot = &stream->slots[index];
    next->count = (size_t)count;
    next->terms = memory_grow(slot->run.terms, &slot->room, next->count, sizeof(mpq_t));
    for (; slot->ready < next->count; slot->ready++)
        mpq_init(next->terms + slot->ready);
    slot->run = *next;
    if (source->claim)
        source->claim(source->context, index, &slot->run);
    next->position += count;
    next->column += count;
    return true;
}

static void keep_part(Run *run, Part part)
{
    for (size_t i = 0; part != PART_WHOLE && i < run->count; i++) {
        if (part == PART_DENOMINATOR)
            mpz_swap(mpq_numref(run->terms + i), mpq_denref(run->terms + i));
        mpz_set_ui(mpq_denref(run->terms + i), 1);
    }
}

static void make_run(void *context, size_t index)
{
    const Stream *stream = context;
    Slot *slot = &stream->slots[index];
    stream->source->fill(stream->source->context, index, &slot->run);
    if (budget_stopped())
        return;
    keep_part(&slot->run, stream->selection.part);
    text_truncate(&slot->text, 0);
    if (stream->receiver->render)
        stream->receiver->render(&slot->text, &slot->run, stream->receiver->context);
}

static Status deliver_run(void *context, size_t index)
{
    const Stream *stream = context;
    const Slot *slot = &stream->slots[index];
    TRY(stream->receiver->receive(&slot->run, &slot->text, stream->receiver->context));
    const double growth = stream->source->growth;
    const double before = pow((double)stream->selection.from, growth);
    const double done = pow((double)slot->run.position + (double)slot->run.count, growth) - before;
    const double share = done / (pow((double)stream->selection.to, growth) - before);
    if (share < 1)
        budget_progress(stream->source->job, share);
    return OK;
}

Status terms_stream(const TermSource *source, Selection selection, const Receiver *receiver)
{
    Stream stream = {source, receiver, selection, {0}, memory_new(source->slots, sizeof(Slot))};
    stream.next.row = rows_find(source->rows, selection.from);
    stream.next.position = selection.from;
    stream.next.column = selection.from - rows_start(source->rows, stream.next.row);
    stream.next.row_length = rows_length(source->rows, stream.next.row);
    Status status =
        pipeline_run(&(Pipeline){source->slots, claim_run, make_run, deliver_run, &stream});
    budget_progress(source->job, 1);
    for (size_t i = 0; i < source->slots; i++) {
        for (size_t j = 0; j < stream.slots[i].ready; j++)
            mpq_clear(stream.slots[i].run.terms + j);
        memory_free(stream.slots[i].run.terms);
        text_clear(&stream.slots[i].text);
    }
    memory_free(stream.slots);
    return status;
}
