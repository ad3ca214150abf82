#include "curve/powers.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"

#include <math.h>

enum { SPARSE_TERMS = 16, SPARSE_SLACK_BITS = 128 };

/* g[j] = ratio^j 2^(j+1)/(2j+2)!, so g[j] (j+1) (2j+1) = ratio g[j-1], and ratio = 6 g[1]. */
bool powers_are_geometric(const PowersJob *job)
{
    bool geometric = job->even && job->top >= 1 && mpq_sgn(job->g + 1) != 0;
    mpq_t expected;
    mpq_init(expected);
    for (long j = 2; geometric && j <= job->top; j++) {
        mpq_set_ui(expected, 6, (unsigned long)((j + 1) * (2 * j + 1)));
        mpq_canonicalize(expected);
        mpq_mul(expected, expected, job->g + 1);
        mpq_mul(expected, expected, job->g + j - 1);
        geometric = mpq_equal(expected, job->g + j);
    }
    mpq_clear(expected);
    return geometric;
}

/* The sparse method puts every term over one denominator, so that must not be far too large for
 * any of them. */
static bool is_sparse(const PowersJob *job)
{
    size_t terms = 0, least_bits = SIZE_MAX;
    mpz_t common;
    mpz_init_set_ui(common, 1);
    for (long j = 1; j <= job->top && terms <= SPARSE_TERMS; j++) {
        if (mpq_sgn(job->g + j) == 0)
            continue;
        const size_t bits = mpz_sizeinbase(mpq_denref(job->g + j), 2);
        least_bits = bits < least_bits ? bits : least_bits;
        mpz_lcm(common, common, mpq_denref(job->g + j));
        terms++;
    }
    const size_t common_bits = mpz_sizeinbase(common, 2);
    mpz_clear(common);
    return !terms || (terms <= SPARSE_TERMS && common_bits <= SPARSE_SLACK_BITS + 4 * least_bits);
}

const PowersMethod *powers_choose(const PowersJob *job)
{
    if (powers_are_geometric(job))
        return &powers_recurrence;
    return is_sparse(job) ? &powers_sparse : &powers_dense;
}

Status powers_open(Powers *powers, PowersJob job, const PowersMethod *method)
{
    *powers = (Powers){.job = job, .method = method};
    power_bounds_init(&powers->bounds, job.g, job.top);
    TRY(budget_check());
    if (power_bounds_widest(&powers->bounds, job.top) > LIMIT_NUMBER_BITS)
        return fail_as(FAILURE_LIMIT, "the numbers in row %ld would be too large: past %d bits",
                       job.top, LIMIT_NUMBER_BITS);
    return OK;
}

static void advance(Powers *powers)
{
    powers->known++;
    powers->method->advance(powers);
}

Status powers_start(Powers *powers, long first)
{
    static const char job[] = "the rows before the first";
    powers->method->open(powers);
    while (powers->method->advance && powers->known + 1 < first && !budget_stopped()) {
        advance(powers);
        budget_progress(job, pow((double)powers->known / (double)first, 3.2));
    }
    budget_progress(job, 1);
    return budget_check();
}

void powers_close(Powers *powers)
{
    if (powers->state)
        powers->method->close(powers);
    power_bounds_clear(&powers->bounds);
}

void powers_claim(Powers *powers, PowersRow *row, long n)
{
    if (!row->entries) {
        row->capacity = (size_t)powers->job.top + 1;
        row->entries = factored_array_new(row->capacity);
    }
    for (long m = 1; m <= row->n; m++)
        if (mpz_sgn(row->entries[m].integer) != 0)
            mpz_set_ui(row->entries[m].integer, 0);
    row->n = n;
    if (!powers->method->advance)
        return;
    while (powers->known < n && !budget_stopped())
        advance(powers);
    powers->method->claim(powers, row);
}

void powers_fill(const Powers *powers, PowersRow *row)
{
    powers->method->fill(powers, row);
}

void powers_row_clear(PowersRow *row)
{
    factored_array_free(row->entries, row->capacity);
    *row = (PowersRow){0};
}

void powers_tighten(const Powers *powers, PowersRow *row)
{
    if (powers->method == &powers_dense)
        return;
    const FactorBase *base = &powers->bounds.base;
    Exponent *excess = exponents_new(base);
    Product divisor;
    product_init(&divisor, base);
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        Factored *entry = &row->entries[m];
        if (mpz_sgn(entry->integer) == 0)
            continue;
        factored_take_twos(entry);
        power_bounds_denominator(excess, &powers->bounds, row->n, m);
        Exponent *e = entry->exponents;
#pragma omp simd
        for (size_t i = 1; i < base->count; i++) {
            const Exponent tight = excess[i] > e[i] ? excess[i] : e[i];
            excess[i] = tight - e[i];
            e[i] = tight;
        }
        mpz_divexact(entry->integer, entry->integer, product_odd(&divisor, excess, 1));
    }
    product_clear(&divisor);
    memory_free(excess);
}
