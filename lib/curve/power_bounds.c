#include "curve/power_bounds.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/integers.h"

#include <math.h>
#include <string.h>

enum { SIZE_UNIT = 16, SAMPLES = 16 };

/* The step to each denominator of a coefficient that is not 0. */
static size_t denominator_steps(mpz_ptr steps, mpq_srcptr g, long top)
{
    size_t count = 0;
    mpz_t last;
    mpz_init_set(last, mpq_denref(g));
    for (long j = 1; j <= top && !budget_stopped(); j++)
        if (mpq_sgn(g + j))
            integers_step(steps + 2 * count++, last, mpq_denref(g + j));
    mpz_clear(last);
    return 2 * count;
}

static void make_envelopes(PowerBounds *bounds, mpq_srcptr g, long top, mpz_ptr steps)
{
    const FactorBase *base = &bounds->base;
    Exponent *denominator = exponents_new(base);
    for (long j = 1; j <= top && !budget_stopped(); j++) {
        size_t *through = &bounds->factors_through[j];
        *through = through[-1];
        if (mpq_sgn(g + j) == 0)
            continue;
        bounds->low = bounds->low ? bounds->low : j;
        bounds->high = j;
        const double bits = log2_integer(mpq_numref(g + j)) - log2_integer(mpq_denref(g + j));
        envelope_add(&bounds->size, j, (long)ceil(SIZE_UNIT * bits + 0.01));
        exponents_absorb(denominator, steps++, 1, base);
        exponents_absorb(denominator, steps++, -1, base);
        for (size_t i = 0; i < base->count; i++) {
            envelope_add(&bounds->denominators[i], j, denominator[i]);
            if (denominator[i] && i >= *through)
                *through = i + 1;
        }
    }
    memory_free(denominator);
}

void power_bounds_init(PowerBounds *bounds, mpq_srcptr g, long top)
{
    *bounds = (PowerBounds){0};
    mpz_ptr steps = integers_new(2 * (size_t)top);
    factor_base_init(&bounds->base, 4 * top + 4, steps, denominator_steps(steps, g, top));
    bounds->denominators = memory_new(bounds->base.count, sizeof(Envelope));
    bounds->factors_through = memory_new((size_t)top + 1, sizeof(size_t));
    make_envelopes(bounds, g, top, steps);
    integers_free(steps, 2 * (size_t)top);

    bounds->factorial_bits = memory_new((size_t)top + 1, sizeof(double));
    for (long k = 2; k <= top; k++)
        bounds->factorial_bits[k] = bounds->factorial_bits[k - 1] + log2((double)k);
}

void power_bounds_clear(PowerBounds *bounds)
{
    for (size_t i = 0; i < bounds->base.count; i++)
        envelope_clear(&bounds->denominators[i]);
    memory_free(bounds->denominators);

    memory_free(bounds->factors_through);
    memory_free(bounds->factorial_bits);
    envelope_clear(&bounds->size);
    factor_base_clear(&bounds->base);
}

long power_bounds_least(const PowerBounds *bounds, long n)
{
    return bounds->high && n ? (n + bounds->high - 1) / bounds->high : 1;
}

long power_bounds_most(const PowerBounds *bounds, long n)
{
    return bounds->low ? n / bounds->low : 0;
}

void power_bounds_denominator(Exponent *out, const PowerBounds *bounds, long n, long m)
{
    /* The other m - 1 parts leave no room for a larger one. */
    const size_t count = bounds->factors_through[n - (m - 1) * bounds->low];
    for (size_t i = 0; i < count; i++)
        out[i] = (Exponent)-envelope_bound(&bounds->denominators[i], n, m);
    memset(out + count, 0, (bounds->base.count - count) * sizeof *out);
}

/* At least log2 |T(n, m)|. */
static double size_bits(const PowerBounds *bounds, long n, long m)
{
    const double *factorial = bounds->factorial_bits;
    const double products = factorial[n - 1] - factorial[m - 1] - factorial[n - m];
    return products + (double)(envelope_bound(&bounds->size, n, m) + 1) / SIZE_UNIT + 1;
}

double power_bounds_bits(const PowerBounds *bounds, const Exponent *denominator, long n, long m)
{
    double bits = size_bits(bounds, n, m);
    for (size_t i = 0; i < bounds->base.count; i++)
        bits -= denominator[i] * bounds->base.bits[i];
    return fmax(bits, 0);
}

long power_bounds_entries(const PowerBounds *bounds, long n)
{
    const long count = power_bounds_most(bounds, n) - power_bounds_least(bounds, n) + 1;
    return count > 0 ? count : 0;
}

/* The curve's binomial weights add a few bits for each unit of n + m. */
static double sample_bits(const PowerBounds *bounds, long n, long sample)
{
    const long m = power_bounds_least(bounds, n) +
                   sample * (power_bounds_entries(bounds, n) - 1) / (SAMPLES - 1);
    double denominator = 0;
    for (size_t i = 0; i < bounds->base.count; i++)
        denominator +=
            (double)envelope_bound(&bounds->denominators[i], n, m) * bounds->base.bits[i];
    return denominator + fmax(size_bits(bounds, n, m) + denominator, 0) + (double)(n + m);
}

double power_bounds_row_bits(const PowerBounds *bounds, long n)
{
    double sum = 0;
    for (long sample = 0; sample < SAMPLES && power_bounds_entries(bounds, n); sample++)
        sum += sample_bits(bounds, n, sample);
    return sum / SAMPLES * (double)power_bounds_entries(bounds, n);
}

double power_bounds_widest(const PowerBounds *bounds, long n)
{
    while (n > 0 && !power_bounds_entries(bounds, n))
        n--;
    double widest = 0;
    for (long sample = 0; sample < SAMPLES && n > 0; sample++)
        widest = fmax(widest, sample_bits(bounds, n, sample));
    return widest;
}
