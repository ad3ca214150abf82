/* T(n, m) is the sum over j of g[j] T(n - j, m - 1). With d the common denominator of G, the
 * last few rows are kept as the integers d^m T(n, m). */
#include "curve/powers.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/integers.h"

#include <math.h>

typedef struct {
    long j;
    mpz_t plain, marked; /* d g[j], and that times its mark */
} SparseTerm;

typedef struct {
    SparseTerm *terms;
    size_t term_count;
    Exponent *denominator;
    /* Row n is rows[n % depth]. It starts at the least m that can be nonzero. */
    mpz_ptr *rows;
    long depth, width;
} Sparse;

static long row_width(const Powers *powers)
{
    const PowerBounds *bounds = &powers->bounds;
    return bounds->high ? powers->job.top / bounds->low - powers->job.top / bounds->high + 2 : 1;
}

static double row_bytes(const Powers *powers)
{
    double bits = 0;
    mpz_t common;
    mpz_init_set_ui(common, 1);
    for (long j = 1; j <= powers->bounds.high; j++) {
        bits = fmax(bits, (double)mpz_sizeinbase(mpq_numref(powers->job.g + j), 2));
        mpz_lcm(common, common, mpq_denref(powers->job.g + j));
    }
    bits += (double)mpz_sizeinbase(common, 2);
    mpz_clear(common);
    const double most = (double)power_bounds_most(&powers->bounds, powers->job.top);
    return (double)row_width(powers) * (most * bits / 12 + 32);
}

static double shared_bytes(const Powers *powers)
{
    return (double)(powers->bounds.high + 1) * row_bytes(powers);
}

static void gather_terms(Sparse *sparse, const Powers *powers)
{
    mpq_srcptr g = powers->job.g;
    mpz_t common;
    mpz_init_set_ui(common, 1);
    for (long j = 1; j <= powers->bounds.high; j++)
        mpz_lcm(common, common, mpq_denref(g + j));
    sparse->terms = memory_new((size_t)powers->bounds.high, sizeof(SparseTerm));
    for (long j = 1; j <= powers->bounds.high; j++) {
        if (mpq_sgn(g + j) == 0)
            continue;
        SparseTerm *term = &sparse->terms[sparse->term_count++];
        term->j = j;
        mpz_inits(term->plain, term->marked, NULL);
        mpz_divexact(term->plain, common, mpq_denref(g + j));
        mpz_mul(term->plain, term->plain, mpq_numref(g + j));
        mpz_mul_si(term->marked, term->plain, power_mark(j, powers->job.even));
    }
    sparse->denominator = exponents_new(&powers->bounds.base);
    exponents_absorb(sparse->denominator, common, 1, &powers->bounds.base);
    mpz_clear(common);
}

static void open_sparse(Powers *powers)
{
    Sparse *sparse = powers->state = memory_new(1, sizeof *sparse);
    gather_terms(sparse, powers);
    sparse->depth = powers->bounds.high + 1;
    sparse->width = row_width(powers);
    sparse->rows = memory_new((size_t)sparse->depth, sizeof(mpz_ptr));
    for (long i = 0; i < sparse->depth; i++)
        sparse->rows[i] = integers_new((size_t)sparse->width);
}

static void close_sparse(Powers *powers)
{
    Sparse *sparse = powers->state;
    for (size_t i = 0; i < sparse->term_count; i++)
        mpz_clears(sparse->terms[i].plain, sparse->terms[i].marked, NULL);
    for (long i = 0; i < sparse->depth; i++)
        integers_free(sparse->rows[i], (size_t)sparse->width);
    memory_free(sparse->terms);
    memory_free(sparse->rows);
    memory_free(sparse->denominator);
    memory_free(sparse);
}

/* NULL where the bounds show the entry to be 0. */
static mpz_ptr stored(const Powers *powers, long n, long m)
{
    const Sparse *sparse = powers->state;
    const long least = power_bounds_least(&powers->bounds, n);
    if (m < least || m > power_bounds_most(&powers->bounds, n))
        return NULL;
    return sparse->rows[n % sparse->depth] + (m - least);
}

static void compute_entry(mpz_ptr out, const Powers *powers, long n, long m, bool marked)
{
    const Sparse *sparse = powers->state;
    mpz_set_ui(out, 0);
    for (size_t i = 0; i < sparse->term_count && sparse->terms[i].j <= n; i++) {
        const SparseTerm *term = &sparse->terms[i];
        mpz_srcptr factor = marked ? term->marked : term->plain;
        mpz_srcptr before = stored(powers, n - term->j, m - 1);
        if (before)
            mpz_addmul(out, before, factor);
        else if (m == 1 && term->j == n)
            mpz_set(out, factor);
    }
}

static void advance_sparse(Powers *powers)
{
    const long n = powers->known, most = power_bounds_most(&powers->bounds, n);
    for (long m = power_bounds_least(&powers->bounds, n); m <= most && !budget_stopped(); m++)
        compute_entry(stored(powers, n, m), powers, n, m, false);
}

static void claim_sparse(const Powers *powers, PowersRow *row)
{
    const long n = row->n, most = power_bounds_most(&powers->bounds, n);
    for (long m = power_bounds_least(&powers->bounds, n); m <= most && !budget_stopped(); m++) {
        if (powers->job.marked)
            compute_entry(row->entries[m].integer, powers, n, m, true);
        else
            mpz_set(row->entries[m].integer, stored(powers, n, m));
    }
}

static void fill_sparse(const Powers *powers, PowersRow *row)
{
    const Sparse *sparse = powers->state;
    const FactorBase *base = &powers->bounds.base;
    for (long m = 1; m <= row->n; m++) {
        if (mpz_sgn(row->entries[m].integer) == 0)
            continue;
        Exponent *exponents = factored_exponents(&row->entries[m], base);
        exponents_set_one(exponents, base);
        exponents_mul(exponents, sparse->denominator, -m, base);
    }
}

const PowersMethod powers_sparse = {shared_bytes, row_bytes,   open_sparse, advance_sparse,
                                    claim_sparse, fill_sparse, close_sparse};
