#include "curve/partition_terms.h"

#include "base/pipeline.h"
#include "curve/powers.h"
#include "lagrange/partition.h"
#include "number/integers.h"

enum { RUN_LENGTH = 2048, BYTES_PER_TERM = 2000 };

/* The general potential has g[j] = 4 v_(j+2), so its factor 4^m goes into the weights. */
static void make_weights(mpq_ptr weights, const PartitionTriangle *triangle, long row, long total)
{
    triangle->weigh(weights, row, total, triangle->context);
    for (long m = 1; m <= total && !triangle->even; m++)
        mpq_mul_2exp(weights + m, weights + m, 2 * (mp_bitcnt_t)m);
}

/* The even potential has g[j] = epsilon_j 2^(j+1)/(2j+2)!. */
static void apply_even_units(mpq_ptr term, const Partition *z, mpz_ptr scratch)
{
    mpz_mul_2exp(mpq_numref(term), mpq_numref(term), (mp_bitcnt_t)(z->total + z->parts));
    for (size_t i = 0; i < z->length; i++) {
        mpz_fac_ui(scratch, 2 * (unsigned long)z->blocks[i].part + 2);
        mpz_pow_ui(scratch, scratch, (unsigned long)z->blocks[i].times);
        mpz_mul(mpq_denref(term), mpq_denref(term), scratch);
    }
}

/* Each part comes first equally often, so the marked table takes the mean of the marks. */
static void apply_marks(mpq_ptr term, const Partition *z, bool even)
{
    long marks = 0;
    for (size_t i = 0; i < z->length; i++)
        marks += z->blocks[i].times * power_mark(z->blocks[i].part, even);
    mpz_mul_si(mpq_numref(term), mpq_numref(term), marks);
    mpz_mul_si(mpq_denref(term), mpq_denref(term), z->parts);
}

static void make_term(mpq_ptr term, const PartitionTriangle *triangle, const Partition *z,
                      mpq_srcptr weight, mpz_ptr scratch)
{
    partition_orderings(scratch, z);
    mpz_mul(mpq_numref(term), mpq_numref(weight), scratch);
    mpz_set(mpq_denref(term), mpq_denref(weight));
    if (triangle->even)
        apply_even_units(term, z, scratch);
    if (triangle->marked)
        apply_marks(term, z, triangle->even);
    if (mpz_cmp_ui(mpq_denref(term), 1) != 0)
        mpq_canonicalize(term);
}

static void find_partition(Partition *out, Rows rows, long row, int64_t column)
{
    long total = rows == ROWS_PARTITION_SUMS ? 0 : rows == ROWS_EVEN_PARTITIONS ? 2 * row : row;
    while (column >= partition_count(total))
        column -= partition_count(total++);
    partition_at(out, total, column);
}

static void fill_run(void *context, size_t slot, Run *run)
{
    (void)slot;
    const PartitionTriangle *triangle = context;
    const size_t room = 2 * (size_t)run->row + 1;
    mpq_ptr weights = rationals_new(room);
    mpz_t scratch;
    mpz_init(scratch);
    Partition z = {0};
    find_partition(&z, triangle->rows, run->row, run->column);
    make_weights(weights, triangle, run->row, z.total);
    for (size_t i = 0; i < run->count; i++) {
        if (i > 0 && !partition_next(&z)) {
            partition_at(&z, z.total + 1, 0);
            make_weights(weights, triangle, run->row, z.total);
        }
        make_term(run->terms + i, triangle, &z, weights + z.parts, scratch);
    }
    partition_clear(&z);
    mpz_clear(scratch);
    rationals_free(weights, room);
}

#define MOST_AT_ONCE INT64_C(1000000000000)

Status partition_terms_stream(const PartitionTriangle *triangle, Selection selection,
                              const Receiver *receiver)
{
    if (selection.to >= TERMS_LIMIT || selection.to - selection.from > MOST_AT_ONCE)
        return fail_as(FAILURE_LIMIT,
                       "%s is too large for any memory or disk: it has more than 10^12 terms; "
                       "choose fewer with rows or terms",
                       triangle->job);
    PartitionTriangle own = *triangle;
    TermSource source = {own.job, own.rows, 1, RUN_LENGTH, 1, NULL, fill_run, &own};
    TRY(pipeline_plan(&source.slots, 0, (double)RUN_LENGTH * BYTES_PER_TERM,
                      selection.to - selection.from < 4 * RUN_LENGTH, own.job));
    return terms_stream(&source, selection, receiver);
}
