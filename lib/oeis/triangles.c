#include "oeis/streams.h"

#include "base/pipeline.h"
#include "curve/partition_terms.h"
#include "curve/weights.h"

/* [b^(2n)] f has C(2n, n)/4^n C(-n - 1/2, m) G^m. The entry counts each v_i in units of 2^i,
 * which gives 4^(n+m), and is halved. */
static void weigh_period(mpq_ptr weights, long row, long total, const void *context)
{
    (void)context;
    weight_values(weights, (Weight){.sign = 1, .divisor = 2, .twice_power = total + 1}, total);
    mpq_t central;
    mpq_init(central);
    mpz_bin_uiui(mpq_numref(central), (unsigned long)total, (unsigned long)row);
    for (long m = 0; m <= total; m++) {
        mpq_mul(weights + m, weights + m, central);
        mpq_mul_2exp(weights + m, weights + m, 2 * (mp_bitcnt_t)m);
    }
    mpq_clear(central);
}

Status stream_general_period(Selection selection, const Receiver *receiver)
{
    const PartitionTriangle triangle = {
        .job = "the general period", .rows = ROWS_EVEN_PARTITIONS, .weigh = weigh_period};
    return partition_terms_stream(&triangle, selection, receiver);
}

/* The weight of dt, times the coefficient of q^(n-i) in 1/(1 + q)^2. */
static void weigh_quotient(mpq_ptr weights, long row, long total, const void *context)
{
    (void)context;
    Weight weight = weight_of(CURVE_DT, false, row);
    weight.sign *= (row - total) % 2 ? -(row - total + 1) : row - total + 1;
    weight_values(weights, weight, total);
}

Status stream_general_quotient(Selection selection, const Receiver *receiver)
{
    const PartitionTriangle triangle = {
        .job = "dt/(1 + q)^2", .rows = ROWS_PARTITION_SUMS, .weigh = weigh_quotient};
    return partition_terms_stream(&triangle, selection, receiver);
}

/* (z + 1/z)^n has C(n, (n + k)/2) (z^k + z^-k), for k of the parity of n. */
static void fill_cosine_powers(void *context, size_t slot, Run *run)
{
    (void)context;
    (void)slot;
    const unsigned long n = (unsigned long)run->row;
    unsigned long j = (n + (unsigned long)run->column + 1) / 2;
    mpz_t binomial;
    mpz_init(binomial);
    mpz_bin_uiui(binomial, n, j);
    for (size_t i = 0; i < run->count; i++) {
        const unsigned long k = (unsigned long)run->column + i;
        mpq_set_ui(run->terms + i, 0, 1);
        if ((n + k) % 2)
            continue;
        mpz_mul_ui(mpq_numref(run->terms + i), binomial, k ? 2 : 1);
        mpz_mul_ui(binomial, binomial, n - j);
        mpz_divexact_ui(binomial, binomial, ++j);
    }
    mpz_clear(binomial);
}

Status stream_cosine_powers(Selection selection, const Receiver *receiver)
{
    enum { RUN_LENGTH = 512 };
    const long last = rows_find(ROWS_HARMONICS, selection.to - 1);
    TermSource source = {"the powers of the cosine",
                         ROWS_HARMONICS,
                         1,
                         RUN_LENGTH,
                         1.6,
                         NULL,
                         fill_cosine_powers,
                         NULL};
    TRY(pipeline_plan(&source.slots, 0, RUN_LENGTH * (double)last, last < RUN_LENGTH, source.job));
    return terms_stream(&source, selection, receiver);
}
