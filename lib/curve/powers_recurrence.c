/* For epsilon_n = p^n, the potential obeys V'^2 = 2V + pV^2, and so each row follows from the one
 * before. With W = cosh(q) - 1 - q^2/2 and k = 2n + 2m, the rows kept are the integers
 *     B(n, m) = k!/m! [q^k] W^m,   so that   T(n, m) = p^n 2^(n+m) m!/k! B(n, m). */
#include "curve/powers.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/integers.h"
#include "number/multiples.h"

#include <math.h>

typedef struct {
    mpz_ptr row, before; /* the last two, by m */
    /* p is the factors with these exponents, times an integer free of them. */
    Exponent *ratio_exponents;
    mpz_t ratio_rest;
} Recurrence;

/* The middle of row n has about log2 (3n)!/(n/2)! bits an entry. */
static double row_bytes(const Powers *powers)
{
    const double n = (double)powers->job.top + 1;
    return n * (2.5 * n * log2(n) / 8 + 32);
}

static double shared_bytes(const Powers *powers)
{
    return 2 * row_bytes(powers);
}

static void open_recurrence(Powers *powers)
{
    Recurrence *state = powers->state = memory_new(1, sizeof *state);
    state->row = integers_new((size_t)powers->job.top + 1);
    state->before = integers_new((size_t)powers->job.top + 1);
    mpz_set_ui(state->row, 1);

    const FactorBase *base = &powers->bounds.base;
    state->ratio_exponents = exponents_new(base);
    mpz_init_set(state->ratio_rest, mpq_denref(powers->job.g + 1));
    exponents_absorb(state->ratio_exponents, state->ratio_rest, -1, base);
    mpz_mul_ui(state->ratio_rest, mpq_numref(powers->job.g + 1), 6);
    exponents_absorb(state->ratio_exponents, state->ratio_rest, 1, base);
}

static void close_recurrence(Powers *powers)
{
    Recurrence *state = powers->state;
    integers_free(state->row, (size_t)powers->job.top + 1);
    integers_free(state->before, (size_t)powers->job.top + 1);
    memory_free(state->ratio_exponents);
    mpz_clear(state->ratio_rest);
    memory_free(state);
}

static long pairs(long k)
{
    return k * (k - 1) / 2;
}

/* With k = 2n + 2m - 2,
 *     B(n, m) = C(k, 2) ((2m - 1) B(n-1, m-1) + C(k - 2, 2) B(n-1, m-2))
 *               + m^2 B(n-1, m) - 2 (k + 1 - m) B(n, m-1). */
static void advance_recurrence(Powers *powers)
{
    Recurrence *state = powers->state;
    mpz_ptr before = state->row, row = state->before;
    const long n = powers->known;
    mpz_set_ui(row, 0);
    for (long m = 1; m <= n && !budget_stopped(); m++) {
        const long k = 2 * n + 2 * m - 2;
        const Multiple terms[] = {
            {before + m - 1, (2 * m - 1) * (__int128_t)pairs(k)},
            {m > 1 ? before + m - 2 : row, pairs(k - 2) * (__int128_t)pairs(k)},
            {before + m, m * m},
            {row + m - 1, -2 * (k + 1 - m)}};
        multiples_sum(row + m, terms);
    }
    state->row = row;
    state->before = before;
}

/* K = 2 (W'' - W'/q), and W'' = p (W + q^2/2). So with k = 2n + 2m the marked entry is 2/m times
 *     C(k, 2) (m B(n-1, m) + C(k - 2, 2) B(n-1, m-1)) - (n + m) B(n, m),
 * on the scale of B. */
static void mark_entry(mpz_ptr out, const Recurrence *state, long n, long m)
{
    const long k = 2 * n + 2 * m;
    const Multiple terms[] = {{state->before + m, m * (__int128_t)pairs(k)},
                              {state->before + m - 1, pairs(k - 2) * (__int128_t)pairs(k)},
                              {state->row + m, 0},
                              {state->row + m, -(n + m)}};
    multiples_sum(out, terms);
}

static void claim_recurrence(const Powers *powers, PowersRow *row)
{
    const Recurrence *state = powers->state;
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        if (powers->job.marked)
            mark_entry(row->entries[m].integer, state, row->n, m);
        else
            multiples_copy(row->entries[m].integer, state->row + m);
    }
}

static void fill_recurrence(const Powers *powers, PowersRow *row)
{
    const Recurrence *state = powers->state;
    const FactorBase *base = &powers->bounds.base;
    const long n = row->n;
    mpz_t rest;
    mpz_init(rest);
    mpz_pow_ui(rest, state->ratio_rest, (unsigned long)n);
    Exponent *scale = exponents_new(base);
    exponents_mul(scale, state->ratio_exponents, n, base);
    exponents_mul_small(scale, 2, n + powers->job.marked, base);
    exponents_mul_factorial(scale, 2 * n, -1, base);
    for (long m = 1; m <= n && !budget_stopped(); m++) {
        Factored *entry = &row->entries[m];
        exponents_mul_small(scale, m - powers->job.marked, 1, base);
        exponents_mul_small(scale, n + m, -1, base);
        exponents_mul_small(scale, 2 * n + 2 * m - 1, -1, base);
        exponents_set(factored_exponents(entry, base), scale, base);
        if (mpz_cmp_si(rest, -1) == 0)
            mpz_neg(entry->integer, entry->integer);
        else if (mpz_cmp_ui(rest, 1) != 0)
            mpz_mul(entry->integer, entry->integer, rest);
    }
    memory_free(scale);
    mpz_clear(rest);
}

const PowersMethod powers_recurrence = {shared_bytes,       row_bytes,        open_recurrence,
                                        advance_recurrence, claim_recurrence, fill_recurrence,
                                        close_recurrence};
