#include "lagrange/stored.h"

#include "base/memory.h"
#include "base/pipeline.h"

typedef struct {
    const mpq_srcptr *terms;
    int64_t from;
    mpq_srcptr divisor; /* or NULL */
} Store;

static void fill_from_store(void *context, size_t slot, Run *run)
{
    (void)slot;
    const Store *store = context;
    for (size_t i = 0; i < run->count; i++) {
        mpq_set(run->terms + i, store->terms[(size_t)(run->position - store->from) + i]);
        if (store->divisor)
            mpq_div(run->terms + i, run->terms + i, store->divisor);
    }
}

static Status stream(const mpq_srcptr *terms, mpq_srcptr divisor, Rows rows, Selection selection,
                     const Receiver *receiver)
{
    size_t limbs = 0;
    for (int64_t i = 0; i < selection.to - selection.from; i++)
        limbs += mpz_size(mpq_numref(terms[i])) + mpz_size(mpq_denref(terms[i]));
    Store store = {terms, selection.from, divisor};
    TermSource source = {"the terms", rows, 1, 0, 2.5, NULL, fill_from_store, &store};
    const bool small = !receiver->render || limbs < TERMS_PARALLEL_LIMBS;
    TRY(pipeline_plan(&source.slots, 0, 0, small, source.job));
    return terms_stream(&source, selection, receiver);
}

Status terms_stream_array(const mpq_srcptr *terms, Rows rows, Selection selection,
                          const Receiver *receiver)
{
    return stream(terms, NULL, rows, selection, receiver);
}

Status terms_stream_series(const Series *s, long divisor, Selection selection,
                           const Receiver *receiver)
{
    mpq_srcptr *terms = memory_new((size_t)(selection.to - selection.from), sizeof(mpq_srcptr));
    for (long n = selection.from; n < selection.to; n++)
        terms[n - selection.from] = poly_rational(series_at(s, n));
    mpq_t by;
    mpq_init(by);
    mpq_set_si(by, divisor, 1);
    Status status = stream(terms, divisor == 1 ? NULL : by, ROWS_SINGLE, selection, receiver);
    mpq_clear(by);
    memory_free(terms);
    return status;
}
