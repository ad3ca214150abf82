#include "spectrum/band.h"

#include "base/budget.h"
#include "number/floats.h"

#include <math.h>

enum {
    LIMIT_BAND_WORK = 30000000, /* rows times the square of the entries in each */
    QUICK_BAND_WORK = 6000000,  /* the same, times the cost of a product */
    LATER_ALLOWANCE = 3,
};

double product_cost(mpfr_prec_t precision)
{
    return 1 + pow((double)precision / 720, 1.6);
}

Status band_prepare(Band *out, double size, long width, mpfr_prec_t precision, Patience patience)
{
    const double columns = (double)width + 1;
    const double quick =
        QUICK_BAND_WORK * (out->size ? LATER_ALLOWANCE : 1) / product_cost(precision);
    const double most =
        floor((patience == PATIENT ? LIMIT_BAND_WORK : quick) / (columns * columns));
    band_clear(out);
    if (!(size <= most))
        return fail_as(FAILURE_LIMIT,
                       "these digits cannot be reached: the basis that they need is too large. For "
                       "this problem and these digits, the limit is %.0f states",
                       most);
    TRY(budget_reserve(size * columns * (64 + (double)precision / 8), "a basis of %.0f states",
                       size));
    *out = (Band){.size = (long)size, .width = width, .precision = precision};
    out->entries = floats_new(out->size * (width + 1), precision);
    return OK;
}

void band_clear(Band *band)
{
    floats_free(band->entries, band->size * (band->width + 1));
    *band = (Band){0};
}

/* The last width + 1 rows of L, each with the inverse of its pivot at offset 0. */
typedef struct {
    const Band *band;
    mpfr_ptr rows, scaled; /* scaled[offset] is the present row of L D */
    mpfr_t product;
    long growth; /* the largest exponent on the diagonal of |L| |D| |L'| */
} Factors;

static mpfr_ptr factor_row(const Factors *f, long row)
{
    long columns = f->band->width + 1;
    return f->rows + row % columns * columns;
}

static void note_growth(Factors *f, mpfr_srcptr x)
{
    if (mpfr_regular_p(x))
        f->growth = larger(f->growth, mpfr_get_exp(x));
}

/* Leaves the pivot in scaled[0]. */
static void eliminate_row(Factors *f, long row, mpfr_srcptr x)
{
    long reach = row < f->band->width ? row : f->band->width;
    mpfr_ptr own = factor_row(f, row), pivot = f->scaled;
    mpfr_sub(pivot, band_entry(f->band, row, 0), x, MPFR_RNDN);
    note_growth(f, pivot);
    for (long offset = reach; offset >= 1; offset--) {
        mpfr_srcptr other = factor_row(f, row - offset);
        mpfr_ptr sum = f->scaled + offset;
        mpfr_set(sum, band_entry(f->band, row, offset), MPFR_RNDN);
        for (long further = reach; further > offset; further--) {
            mpfr_mul(f->product, f->scaled + further, other + further - offset, MPFR_RNDN);
            mpfr_sub(sum, sum, f->product, MPFR_RNDN);
        }
        mpfr_mul(own + offset, sum, other, MPFR_RNDN);
        mpfr_mul(f->product, own + offset, sum, MPFR_RNDN);
        note_growth(f, f->product);
        mpfr_sub(pivot, pivot, f->product, MPFR_RNDN);
    }
    if (mpfr_zero_p(pivot))
        mpfr_set_ui_2exp(pivot, 1, f->band->error, MPFR_RNDN);
    mpfr_ui_div(own, 1, pivot, MPFR_RNDN);
}

void band_probe(Probe *probe, const Band *band)
{
    long columns = band->width + 1;
    Factors f = {.band = band,
                 .rows = floats_new(columns * columns, band->precision),
                 .scaled = floats_new(columns, band->precision),
                 .growth = band->error};
    mpfr_init2(f.product, band->precision);
    mpfr_set_ui(probe->mantissa, 1, MPFR_RNDN);
    probe->exponent = probe->below = 0;
    for (long row = 0; row < band->size && !budget_stopped(); row++) {
        eliminate_row(&f, row, probe->x);
        probe->below += mpfr_sgn(f.scaled) < 0;
        mpfr_mul(probe->mantissa, probe->mantissa, f.scaled, MPFR_RNDN);
        probe->exponent += mpfr_get_exp(probe->mantissa);
        mpfr_set_exp(probe->mantissa, 0);
    }
    /* The backward error of elimination is at most about `columns` roundings of |L| |D| |L'|,
     * whose entries have `columns` terms each, and whose rows have twice as many entries. */
    long rounding = f.growth - band->precision + 3 * (ilogb((double)columns) + 1) + 4;
    probe->error = larger(rounding, band->error) + 2;
    mpfr_clear(f.product);
    floats_free(f.rows, columns * columns);
    floats_free(f.scaled, columns);
}

long band_count_below(long *error, const Band *band, mpfr_srcptr x)
{
    Probe probe;
    probe_init(&probe, band->precision);
    mpfr_set(probe.x, x, MPFR_RNDN);
    band_probe(&probe, band);
    probe_clear(&probe);
    *error = probe.error;
    return probe.below;
}

static Status count_in_band(Probe *probe, void *context)
{
    band_probe(probe, *(const Band **)context);
    return budget_check();
}

Status band_eigenvalue(Real *out, const Band *band, Aim aim)
{
    if (aim.index >= band->size)
        return fail("a matrix of %ld rows has no eigenvalue %ld", band->size, aim.index);
    aim.tolerance = larger(aim.tolerance, band->error + 4);
    return inertia_search(out, &(Counter){count_in_band, &band, band->precision}, &aim);
}
