/* How large the diagonal of a series with symbols will be. */
#include "lagrange/diagonal.h"

#include "base/budget.h"
#include "base/memory.h"
#include "lagrange/census.h"
#include "number/ball.h"

#include <math.h>

/* Counts past this are as good as endless, and are not worth the time to refine. */
static const double countless = 1e18;

/* The extremes of 0 and of exponent/j for one symbol, over the terms of every g[j]. */
typedef struct {
    Variable symbol;
    double least, most;
} Spread;

typedef struct {
    Spread *items;
    size_t length, capacity;
} Spreads;

/* With more symbols than this, counting partitions gives the smaller estimate. */
enum { MOST_SPREADS = 64 };

static void note_power(Spreads *spreads, Power power, long j)
{
    const double slope = power.exponent / (double)j;
    for (size_t i = 0; i < spreads->length; i++) {
        Spread *s = spreads->items + i;
        if (s->symbol == power.variable) {
            *s = (Spread){s->symbol, fmin(s->least, slope), fmax(s->most, slope)};
            return;
        }
    }
    if (spreads->length == MOST_SPREADS)
        return;
    spreads->items =
        memory_grow(spreads->items, &spreads->capacity, spreads->length + 1, sizeof(Spread));
    spreads->items[spreads->length++] = (Spread){power.variable, fmin(slope, 0), fmax(slope, 0)};
}

/* The monomials in the box that holds the exponents of any power of 1 + G, through y^k. */
static double box_count(const Spreads *spreads, long k)
{
    double count = 1;
    for (size_t i = 0; i < spreads->length; i++) {
        const Spread *s = spreads->items + i;
        count = fmin(count * (floor((s->most - s->least) * (double)k) + 1), countless);
    }
    return spreads->length == MOST_SPREADS ? countless : count;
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
    /* Products of terms of G with total index k, and how many monomials they give. */
    double *products = memory_new((size_t)top + 1, sizeof *products);
    double *monomials = census_monomials(d->g, top, false);
    products[0] = 1;
    Spreads spreads = {0};
    double growth = 0;
    for (long j = 1; j <= top; j++) {
        for (size_t i = 0; i < d->g[j].length; i++) {
            const Term *term = d->g[j].terms + i;
            if (term_is_error(term))
                continue;
            census_allow_part(products, j, top);
            for (size_t k = 0; k < term->count; k++)
                if (!variable_is_radical(term->powers[k].variable))
                    note_power(&spreads, term->powers[k], j);
            growth = fmax(growth, (double)rational_bits(term->coefficient) / (double)j);
        }
    }
    double longest = 1;
    for (long j = 0; d->weight && j <= top; j++)
        longest = fmax(longest, (double)d->weight[j].length);
    DiagonalSize size = {.terms = 1, .partitions = 1, .bits = (growth + 4) * (double)top};
    for (long k = d->stride; k <= top && !budget_stopped(); k += d->stride) {
        size.terms += fmin(weighted_count(d, monomials, k), longest * box_count(&spreads, k));
        size.partitions += weighted_count(d, products, k);
    }
    memory_free(products);
    memory_free(monomials);
    memory_free(spreads.items);
    return size;
}

double diagonal_bytes(DiagonalSize size)
{
    /* A term, its three allocations, and a typical coefficient, which is not the longest. */
    return size.terms * ((double)sizeof(Term) + 160 + size.bits / 16);
}
