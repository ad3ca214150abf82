/* How large the diagonal of a series with symbols will be. */
#include "algebra/diagonal.h"

#include "algebra/census.h"
#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

/* Counts past this are as good as endless, and are not worth the time to refine. */
static const double countless = 1e18;

/* The extremes of exponent/j for one symbol, over the terms of every g[j]. */
typedef struct {
    Variable symbol;
    double least, most;
    size_t terms;
} Spread;

typedef struct {
    Spread *items;
    size_t length, capacity;
    size_t terms; /* in all of G */
} Spreads;

/* With more symbols than this, counting partitions gives the smaller estimate. */
enum { MOST_SPREADS = 64 };

static void note_power(Spreads *spreads, Power power, long j)
{
    const double slope = power.exponent / (double)j;
    for (size_t i = 0; i < spreads->length; i++) {
        Spread *s = spreads->items + i;
        if (s->symbol == power.variable) {
            *s = (Spread){s->symbol, fmin(s->least, slope), fmax(s->most, slope), s->terms + 1};
            return;
        }
    }
    if (spreads->length == MOST_SPREADS)
        return;
    spreads->items =
        memory_grow(spreads->items, &spreads->capacity, spreads->length + 1, sizeof(Spread));
    spreads->items[spreads->length++] = (Spread){power.variable, slope, slope, 1};
}

/* The monomials in the box that holds the exponents of [y^k] of any power of 1 + G; or, with
 * `lower`, of the lower powers of y too. */
static double box_count(const Spreads *spreads, long k, bool lower)
{
    double count = 1;
    for (size_t i = 0; i < spreads->length; i++) {
        const Spread *s = spreads->items + i;
        const bool always = !lower && s->terms == spreads->terms;
        const double width = always ? s->most - s->least : fmax(s->most, 0) - fmin(s->least, 0);
        count = fmin(count * (floor(width * (double)k) + 1), countless);
    }
    return spreads->length == MOST_SPREADS ? countless : count;
}

static size_t rational_bits(mpq_srcptr x)
{
    return mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2);
}

/* The count at y^k, once each term of the weight has shifted it. */
static double weighted_count(const Diagonal *d, const double *count, long k)
{
    double sum = d->weight ? 0 : count[k];
    for (long j = 0; d->weight && j <= k; j++)
        sum += (double)d->weight[j].length * count[k - j];
    return sum;
}

DiagonalSize diagonal_size(const Diagonal *d)
{
    const long top = diagonal_top(d);
    /* Products of terms of G with total index k: of any terms, and of those with symbols. */
    double *any = memory_new((size_t)top + 1, sizeof *any);
    double *symbolic = memory_new((size_t)top + 1, sizeof *symbolic);
    any[0] = symbolic[0] = 1;
    Spreads spreads = {0};
    double growth = 0;
    long first_number = 0;
    for (long j = 1; j <= top; j++) {
        for (size_t i = 0; i < d->g[j].length; i++, spreads.terms++) {
            const Term *term = d->g[j].terms + i;
            census_allow_part(any, j, top);
            if (term->count || !first_number)
                census_allow_part(symbolic, j, top);
            if (!term->count && !first_number)
                first_number = j;
            for (size_t k = 0; k < term->count; k++)
                note_power(&spreads, term->powers[k], j);
            growth = fmax(growth, (double)rational_bits(term->coefficient) / (double)j);
        }
    }
    double longest = 1;
    for (long j = 0; d->weight && j <= top; j++)
        longest = fmax(longest, (double)d->weight[j].length);
    DiagonalSize size = {.terms = 1, .partitions = 1, .bits = (growth + 4) * (double)top};
    for (long k = d->stride; k <= top && !budget_stopped(); k += d->stride) {
        size.terms += fmin(weighted_count(d, symbolic, k),
                           longest * box_count(&spreads, k, d->weight != NULL));
        size.partitions += weighted_count(d, any, k);
    }
    memory_free(any);
    memory_free(symbolic);
    memory_free(spreads.items);
    return size;
}

double diagonal_bytes(DiagonalSize size)
{
    /* A term, its three allocations, and a typical coefficient, which is not the longest. */
    return size.terms * ((double)sizeof(Term) + 160 + size.bits / 16);
}
