/* Baby steps and giant steps, as modseries_diagonal takes them, on series of irrational numbers. */
#include "lagrange/diagonal.h"

#include "base/budget.h"
#include "base/memory.h"
#include "series/series_internal.h"

#include <math.h>

static void set_series(Series *out, const Poly *terms, long top)
{
    series_prepare(out, VAR_Q, 0, top + 1);
    for (long j = 0; j <= top; j++)
        poly_set(out->coefficients + j, terms + j);
}

/* babies[i] = (1 + G)^i for i <= steps, and the giant step for the last coefficient. */
static Status take_first_steps(Series *babies, long steps, Series *giant, const Diagonal *d)
{
    set_series(babies + 1, d->g, diagonal_top(d));
    poly_set_si(babies[1].coefficients, 1, 1);
    series_normalize(babies + 1);
    TRY(series_pow_si(babies, babies + 1, 0));
    for (long i = 2; i <= steps; i++)
        TRY(series_mul(babies + i, babies + i - 1, babies + 1));
    Poly exponent = {0};
    Series weight = {0};
    poly_set_si(&exponent, -2 * d->order - d->halves, 2);
    Status status = series_pow(giant, babies + 1, &exponent);
    if (!status && d->weight) {
        set_series(&weight, d->weight, diagonal_top(d));
        series_normalize(&weight);
        status = series_mul(giant, giant, &weight);
    }
    poly_clear(&exponent);
    series_clear(&weight);
    return status;
}

Status diagonal_by_steps(Poly *out, const Diagonal *d)
{
    const long steps = 1 + (long)sqrt((double)d->order / 3);
    Series *babies = memory_new((size_t)steps + 1, sizeof *babies), giant = {0};
    Status status = take_first_steps(babies, steps, &giant, d);
    for (long n = d->order, baby = 0; n >= 0 && !status; n--, baby++) {
        budget_progress(d->job, 1 - pow((double)(n + 1) / (double)(d->order + 1), 3));
        if (baby == steps) {
            series_set_order(&giant, d->stride * n + 1);
            status = series_mul(&giant, &giant, babies + steps);
            baby = 0;
        }
        const Support support = support_new(babies[baby].coefficients, 0, babies[baby].length);
        series_convolve(out + n, &support, giant.coefficients, giant.length,
                        d->stride * n - giant.start);
        memory_free(support.indices);
    }
    budget_progress(d->job, 1);
    for (long i = 0; i <= steps; i++)
        series_clear(babies + i);
    memory_free(babies);
    series_clear(&giant);
    return status;
}
