/* Any G, modulo many primes. With G = x^low H and m - 1 = i + stride j, an entry is one
 * coefficient of the product of a baby step H^(i+1) and a giant step H^(stride j). So each row
 * stands alone, and only about 2 sqrt(top) series are kept for each prime. */
#include "curve/powers.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "modular/modseries.h"

#include <math.h>

enum { PARALLEL_TOP = 40 };

typedef struct {
    ResidueSystem system;
    long stride, giants, length;
    /* For each prime: `stride` baby steps, backwards, and then the giant steps. The first factor
     * of a baby step is marked in a marked table. */
    uint64_t **steps;
} Dense;

static size_t primes_needed(const Powers *powers, const Exponent *denominator, long n, long m)
{
    const double mark = powers->job.marked ? (double)power_mark(n, powers->job.even) : 1;
    return residues_needed(power_bounds_bits(&powers->bounds, denominator, n, m) + log2(mark));
}

static size_t most_primes(const Powers *powers, long first_row)
{
    const PowerBounds *bounds = &powers->bounds;
    size_t most = 1;
#pragma omp parallel num_threads(budget_threads())                                                 \
    reduction(max                                                                                  \
              : most) if (powers->job.top - first_row >= PARALLEL_TOP)
    {
        Exponent *denominator = exponents_new(&bounds->base);
#pragma omp for schedule(dynamic)
        for (long n = first_row; n <= powers->job.top; n++) {
            const long last = budget_stopped() ? 0 : power_bounds_most(bounds, n);
            for (long m = power_bounds_least(bounds, n); m <= last; m++) {
                power_bounds_denominator(denominator, bounds, n, m);
                const size_t count = primes_needed(powers, denominator, n, m);
                most = count > most ? count : most;
            }
        }
        memory_free(denominator);
    }
    return most;
}

static Dense dimensions(const Powers *powers)
{
    const long most = power_bounds_most(&powers->bounds, powers->job.top);
    const long stride = (long)sqrt((double)most / 2) + 1;
    return (Dense){.stride = stride,
                   .giants = most / stride + 1,
                   .length = powers->job.top - powers->bounds.low + 1};
}

static double row_bytes(const Powers *powers)
{
    return 12.0 * (double)most_primes(powers, powers->job.top) * (double)powers->job.top;
}

static double shared_bytes(const Powers *powers)
{
    const Dense dense = dimensions(powers);
    const double primes = (double)most_primes(powers, powers->job.top);
    return 8 * primes * ((double)(dense.stride + dense.giants) * (double)dense.length + primes / 2);
}

/* Fills the baby steps first H^i, for i < stride. */
static void make_baby_steps(uint64_t *steps, const Dense *dense, const uint64_t *first,
                            const uint64_t *h, uint64_t p)
{
    const long length = dense->length;
    uint64_t *product = memory_new((size_t)length, sizeof(uint64_t));
    for (long i = 0; i < dense->stride && !budget_stopped(); i++) {
        if (i > 0)
            modseries_mul(product, i > 1 ? product : first, h, (size_t)length, p);
        modseries_reverse(steps + i * length, i > 0 ? product : first, (size_t)length);
    }
    memory_free(product);
}

static uint64_t *make_steps(const Powers *powers, uint64_t p)
{
    const Dense *dense = powers->state;
    const long length = dense->length, low = powers->bounds.low;
    uint64_t *steps = memory_new((size_t)((dense->stride + dense->giants) * length), sizeof *steps);
    uint64_t *h = modseries_new(3 * (size_t)length), *marked = h + length;
    for (long k = 0; k < length; k++) {
        /* The prime divides no factor of the base, and so no denominator. */
        mod_rational(&h[k], powers->job.g + low + k, p);
        marked[k] = mod_mul(h[k], (uint64_t)power_mark(low + k, powers->job.even), p);
    }
    make_baby_steps(steps, dense, h, h, p);
    uint64_t *giant = steps + dense->stride * length;
    uint64_t *leap = marked + length;
    modseries_reverse(leap, giant - length, (size_t)length);
    giant[0] = 1;
    for (long j = 1; j < dense->giants && j * dense->stride * low < length; j++, giant += length)
        if (!budget_stopped())
            modseries_mul(giant + length, giant, leap, (size_t)(length - j * dense->stride * low),
                          p);
    if (powers->job.marked)
        make_baby_steps(steps, dense, marked, h, p);
    memory_free(h);
    return steps;
}

static void open_dense(Powers *powers)
{
    Dense *dense = powers->state = memory_new(1, sizeof *dense);
    *dense = dimensions(powers);
    const size_t count = most_primes(powers, 1);
    const FactorBase *base = &powers->bounds.base;
    residues_init(&dense->system, count, base->rough, base->count - base->prime_count);
    dense->steps = memory_new(count, sizeof *dense->steps);
    size_t done = 0;
#pragma omp parallel for num_threads(budget_threads())                                             \
    schedule(dynamic) if (powers->job.top >= PARALLEL_TOP)
    for (size_t i = 0; i < count; i++) {
        if (budget_stopped())
            continue;
        dense->steps[i] = make_steps(powers, dense->system.primes[i]);
#pragma omp critical
        budget_progress("the powers modulo each prime", (double)done++ / (double)count);
    }
}

static void close_dense(Powers *powers)
{
    Dense *dense = powers->state;
    for (size_t i = 0; i < dense->system.count; i++)
        memory_free(dense->steps[i]);
    memory_free(dense->steps);
    residues_clear(&dense->system);
    memory_free(dense);
}

static uint64_t entry_residue(const Powers *powers, size_t prime, long n, long m)
{
    const Dense *dense = powers->state;
    const long length = dense->length, k = n - m * powers->bounds.low;
    const uint64_t *baby = dense->steps[prime] + (m - 1) % dense->stride * length;
    const uint64_t *giant =
        dense->steps[prime] + (dense->stride + (m - 1) / dense->stride) * length;
    return mod_dot(giant, baby + (length - 1 - k), (size_t)k + 1, dense->system.primes[prime]);
}

/* Sets the integer to D T(n, m), given the exponents of 1/D and the residues of T(n, m). */
static void combine_entry(Factored *entry, uint64_t *residues, size_t count,
                          const ResidueSystem *system, Product *denominator)
{
    product_whole(entry->integer, denominator, entry->exponents, -1);
    for (size_t i = 0; i < count; i++) {
        const uint64_t p = system->primes[i];
        residues[i] = mod_mul(residues[i], mpz_fdiv_ui(entry->integer, p), p);
    }
    residues_combine(entry->integer, residues, count, system);
}

static void fill_dense(const Powers *powers, PowersRow *row)
{
    const PowerBounds *bounds = &powers->bounds;
    const ResidueSystem *system = &((const Dense *)powers->state)->system;
    const size_t primes = system->count;
    const long n = row->n, least = power_bounds_least(bounds, n);
    const long most = power_bounds_most(bounds, n);
    size_t *counts = memory_new((size_t)most + 1, sizeof *counts);
    uint64_t *residues = memory_resize(NULL, ((size_t)most + 1) * primes, sizeof *residues);
    for (long m = least; m <= most && !budget_stopped(); m++) {
        Exponent *denominator = factored_exponents(&row->entries[m], &bounds->base);
        power_bounds_denominator(denominator, bounds, n, m);
        counts[m] = primes_needed(powers, denominator, n, m);
    }
    /* One prime's steps stay in the cache while it serves the whole row. */
    for (size_t i = 0; i < primes && !budget_stopped(); i++)
        for (long m = least; m <= most; m++)
            if (i < counts[m])
                residues[m * primes + i] = entry_residue(powers, i, n, m);
    Product denominator;
    product_init(&denominator, &bounds->base);
    for (long m = least; m <= most && !budget_stopped(); m++)
        combine_entry(&row->entries[m], residues + m * primes, counts[m], system, &denominator);
    product_clear(&denominator);
    memory_free(counts);
    memory_free(residues);
}

const PowersMethod powers_dense = {shared_bytes, row_bytes,  open_dense, NULL,
                                   NULL,         fill_dense, close_dense};
