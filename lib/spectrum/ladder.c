#include "spectrum/ladder.h"

#include "base/budget.h"
#include "number/floats.h"

#include <math.h>

Basis ladder_basis(const Plane *h, long level)
{
    const long stride = plane_is_even(h, true, true) ? 2 : 1;
    return (Basis){0, level % stride, stride, plane_is_even(h, false, true) ? 1 : 2, HASTY};
}

void ladder_symbol(Plane *h, mpfr_srcptr scale)
{
    mpq_t by;
    mpq_init(by);
    mpfr_get_q(by, scale);
    plane_scale(h, AXIS_Q, by);
    mpq_mul_2exp(by, by, 1);
    mpq_inv(by, by);
    plane_scale(h, AXIS_P, by);
    mpq_clear(by);
}

double ladder_size(const Plane *symbol, double states)
{
    const double reach = log2(2 * sqrt(states + (double)symbol->degree + 2));
    return plane_size(symbol, reach, reach);
}

/* H is the sum of c a'^(k + rise) a^k, and of their adjoints for rise > 0. */
typedef struct {
    long degree;
    mpfr_ptr c;
} Ordered;

/* Part 0 is the real one, and part 1 the imaginary. */
static mpfr_ptr coefficients(const Ordered *h, long rise, long part)
{
    return h->c + (2 * rise + part) * (h->degree / 2 + 1);
}

/* Adds c x^a y^b = c i^b (a' + a)^a (a' - a)^b, with each a' to the left. */
static void add_monomial(const Ordered *h, long a, long b, mpq_srcptr c, mpfr_ptr term)
{
    long product[LADDER_MOST_DEGREE + 1] = {b % 4 < 2 ? 1 : -1};
    for (long i = 0; i < a + b; i++)
        for (long k = i + 1; k > 0; k--)
            product[k] += i < a ? product[k - 1] : -product[k - 1];
    for (long k = 0; 2 * k <= a + b; k++) {
        mpfr_ptr sum = coefficients(h, a + b - 2 * k, b % 2) + k;
        mpfr_set_q(term, c, MPFR_RNDN);
        mpfr_mul_si(term, term, product[k], MPFR_RNDN);
        mpfr_add(sum, sum, term, MPFR_RNDN);
    }
}

/* The element from state n to n + rise, over the root of (n + rise)!/n!. */
static void sum_element(mpfr_ptr out, const Ordered *h, long n, long rise, long part)
{
    mpfr_srcptr c = coefficients(h, rise, part);
    long k = smaller((h->degree - rise) / 2, n);
    mpfr_set(out, c + k, MPFR_RNDN);
    while (k-- > 0) {
        mpfr_mul_si(out, out, n - k, MPFR_RNDN);
        mpfr_add(out, out, c + k, MPFR_RNDN);
    }
}

/* Fills in the column of one state. roots[i] is the root of (n + (i + 1) stride)!/(n + i stride)!.
 */
static void fill_column(Band *band, const Ordered *h, Basis basis, long column, mpfr_srcptr roots,
                        mpfr_ptr factor)
{
    const long n = basis.first + column * basis.stride, copies = basis.copies;
    mpfr_set_ui(factor, 1, MPFR_RNDN);
    for (long i = 0; i * basis.stride <= h->degree && (column + i) * copies < band->size; i++) {
        const long row = (column + i) * copies;
        mpfr_ptr real = band_entry(band, row, i * copies);
        sum_element(real, h, n, i * basis.stride, 0);
        mpfr_mul(real, real, factor, MPFR_RNDN);
        if (copies == 2)
            mpfr_set(band_entry(band, row + 1, 2 * i), real, MPFR_RNDN);
        if (copies == 2 && i > 0) {
            mpfr_ptr imaginary = band_entry(band, row + 1, 2 * i + 1);
            sum_element(imaginary, h, n, i * basis.stride, 1);
            mpfr_mul(imaginary, imaginary, factor, MPFR_RNDN);
            mpfr_neg(band_entry(band, row, 2 * i - 1), imaginary, MPFR_RNDN);
        }
        mpfr_mul(factor, factor, roots + i, MPFR_RNDN);
    }
}

static void fill(Band *band, const Plane *normal, Basis basis)
{
    const long degree = normal->degree, count = 2 * (degree + 1) * (degree / 2 + 1);
    const long columns = band->size / basis.copies;
    const Ordered h = {degree, floats_new(count, band->precision)};
    mpfr_ptr roots = floats_new(columns + 1, band->precision), spare = roots + columns;
    for (long a = 0; a <= degree; a++)
        for (long b = 0; a + b <= degree; b++)
            if (mpq_sgn(plane_at(normal, a, b)))
                add_monomial(&h, a, b, plane_at(normal, a, b), spare);
    for (long i = columns - 1; i >= 0 && !budget_stopped(); i--) {
        const unsigned long next = (unsigned long)(basis.first + i * basis.stride + 1);
        mpfr_sqrt_ui(roots + i, basis.stride == 2 ? next * (next + 1) : next, MPFR_RNDN);
        fill_column(band, &h, basis, i, roots + i, spare);
    }
    floats_free(roots, columns + 1);
    floats_free(h.c, count);
}

Status ladder_matrix(Band *out, const Plane *symbol, Basis basis, long error)
{
    enum { LEAST_BITS = 32 };
    const long copies = basis.copies;
    Plane normal = plane_copy(symbol);
    plane_smooth(&normal, 1);
    /* Fewer than 2 (degree + 2) roundings meet in an entry. */
    const double rounding =
        ladder_size(&normal, basis.states) + log2((double)symbol->degree + 2) + 6;
    Status status =
        band_prepare(out, (double)copies * ceil(basis.states / (double)basis.stride),
                     copies * (symbol->degree / basis.stride + 1) - 1,
                     (long)fmax(ceil(rounding) - (double)error, LEAST_BITS), basis.patience);
    if (!status) {
        out->error = error;
        fill(out, &normal, basis);
    }
    plane_clear(&normal);
    return status;
}
