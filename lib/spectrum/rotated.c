#include "spectrum/rotated.h"

#include "base/budget.h"

enum { SOLUTIONS_A_SHIFT = 2 };

/* `spare` is two numbers to work in. */
static void dot(Complex *out, const Complex *u, const Complex *v, long size, Complex *spare)
{
    complex_set_zero(out);
    for (long i = 0; i < size; i++) {
        complex_mul(spare, u + i, v + i, spare[1].re);
        complex_add(out, out, spare);
    }
}

void eigenpair_prepare(Eigenpair *out, const Eigenpair *from, long size, mpfr_prec_t precision)
{
    Eigenpair pair = {size, complexes_new(size + 1, precision), NULL};
    pair.vector = pair.value + 1;
    mpfr_set_ui(pair.vector[0].re, 1, MPFR_RNDN);
    mpfr_set_ui(pair.vector[1].re, 1, MPFR_RNDN);
    for (long i = 0; from->size && i <= (from->size == size ? size : 0); i++)
        complex_set(pair.value + i, from->value + i);
    eigenpair_clear(out);
    *out = pair;
}

void eigenpair_clear(Eigenpair *pair)
{
    if (pair->size)
        complexes_free(pair->value, pair->size + 1);
    *pair = (Eigenpair){0};
}

/* The matrix less the shift is L D L', without pivoting. */
typedef struct {
    long size, width;
    Complex *rows;   /* of L, each with the inverse of its pivot at offset 0 */
    Complex *scaled; /* the present row of L D */
    Complex *last;   /* the vector before a solution */
    Complex *shift, *sum, *inverse, *spare;
} Factors;

static Complex *entry(const Factors *f, long row, long offset)
{
    return f->rows + row * (f->width + 1) + offset;
}

/* Four rounded products are quicker than complex_mul, whose own are exact. */
static void subtract_product(const Factors *f, Complex *out, const Complex *a, const Complex *b)
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) {
            mpfr_ptr part = complex_part(out, i != j);
            mpfr_mul(f->spare->re, i ? a->im : a->re, j ? b->im : b->re, MPFR_RNDN);
            (i && j ? mpfr_add : mpfr_sub)(part, part, f->spare->re, MPFR_RNDN);
        }
}

static void factor(const Factors *f, const Band *parts)
{
    for (long row = 0; row < f->size && !budget_stopped(); row++) {
        const long reach = smaller(row, f->width);
        for (long offset = reach; offset >= 0; offset--) {
            Complex *sum = f->scaled + offset;
            for (int i = 0; i < 2; i++)
                mpfr_set(complex_part(sum, i), band_entry(parts + i, row, offset), MPFR_RNDN);
            for (long further = reach; further > offset; further--)
                subtract_product(f, sum, f->scaled + further,
                                 entry(f, row - offset, further - offset));
            if (offset)
                complex_mul(entry(f, row, offset), sum, entry(f, row - offset, 0), f->spare->re);
        }
        complex_sub(f->scaled, f->scaled, f->shift);
        if (mpfr_zero_p(f->scaled->re) && mpfr_zero_p(f->scaled->im))
            mpfr_set_ui_2exp(f->scaled->re, 1, parts->error, MPFR_RNDN);
        complex_invert(entry(f, row, 0), f->scaled, f->spare->re);
    }
}

static void solve(const Factors *f, Complex *v)
{
    for (long row = 0; row < f->size && !budget_stopped(); row++)
        for (long offset = smaller(row, f->width); offset > 0; offset--)
            subtract_product(f, v + row, entry(f, row, offset), v + row - offset);
    for (long row = f->size - 1; row >= 0 && !budget_stopped(); row--) {
        complex_mul(v + row, v + row, entry(f, row, 0), f->spare->re);
        for (long offset = smaller(f->size - 1 - row, f->width); offset > 0; offset--)
            subtract_product(f, v + row, entry(f, row + offset, offset), v + row + offset);
    }
}

/* If (H - shift) v = u, Rayleigh's quotient for v is shift + u v/v^2. Gives log2 of its move. */
static double iterate(const Factors *f, Eigenpair *pair)
{
    for (long i = 0; i < f->size; i++)
        complex_set(f->last + i, pair->vector + i);
    solve(f, pair->vector);
    dot(f->sum, pair->vector, pair->vector, f->size, f->spare);
    complex_invert(f->inverse, f->sum, f->spare->re);
    dot(f->sum, f->last, pair->vector, f->size, f->spare);
    complex_mul(f->sum, f->sum, f->inverse, f->spare->re);
    complex_add(f->sum, f->sum, f->shift);
    complex_sub(f->spare, pair->value, f->sum);
    complex_set(pair->value, f->sum);
    return mpfr_number_p(f->spare->re) ? complex_size(f->spare) : INFINITY;
}

bool eigenpair_settle(Eigenpair *pair, const Band *parts, long tolerance, int steps)
{
    enum { SHIFT, SUM, INVERSE, SPARE, SINGLES = SPARE + 2 };
    Factors f = {.size = pair->size, .width = parts->width};
    const long count = SINGLES + (f.size + 1) * (f.width + 1) + f.size;
    Complex *all = complexes_new(count, mpfr_get_prec(pair->value->re));
    f.shift = all + SHIFT;
    f.sum = all + SUM;
    f.inverse = all + INVERSE;
    f.spare = all + SPARE;
    f.rows = all + SINGLES;
    f.scaled = entry(&f, f.size, 0);
    f.last = entry(&f, f.size + 1, 0);
    bool settled = false;
    for (int i = 0; i < steps && !settled && !budget_stopped(); i++) {
        if (i % SOLUTIONS_A_SHIFT == 0) {
            complex_set(f.shift, pair->value);
            factor(&f, parts);
        }
        settled = iterate(&f, pair) < (double)tolerance && i > 0;
    }
    /* Each solution has made the vector far longer. */
    mpfr_set_ui_2exp(f.spare->re, 1, settled ? (long)(complex_size(f.inverse) / 2) : 0, MPFR_RNDN);
    for (long i = 0; i < f.size; i++)
        complex_scale(pair->vector + i, pair->vector + i, f.spare->re);
    complexes_free(all, count);
    return settled;
}

double eigenpair_distance(const Eigenpair *a, const Eigenpair *b)
{
    Complex *gap = complexes_new(1, 32);
    complex_sub(gap, a->value, b->value);
    const double distance = complex_size(gap);
    complexes_free(gap, 1);
    return distance;
}

double eigenpair_angle(const Eigenpair *a, const Eigenpair *b)
{
    enum { X, SQUARES, SPARE, COUNT = SPARE + 2 };
    Complex *w = complexes_new(COUNT, mpfr_get_prec(a->value->re));
    dot(w + X, a->vector, a->vector, a->size, w + SPARE);
    dot(w + SQUARES, b->vector, b->vector, a->size, w + SPARE);
    complex_mul(w + SQUARES, w + SQUARES, w + X, w[SPARE].re);
    dot(w + X, a->vector, b->vector, a->size, w + SPARE);
    complex_mul(w + X, w + X, w + X, w[SPARE].re);
    complex_sub(w + X, w + X, w + SQUARES);
    const double angle = exp2(complex_size(w + X) - complex_size(w + SQUARES));
    complexes_free(w, COUNT);
    return angle;
}

double eigenpair_tail(const Eigenpair *pair, long count)
{
    Complex *w = complexes_new(3, mpfr_get_prec(pair->value->re));
    dot(w, pair->vector, pair->vector, pair->size, w + 1);
    double most = -INFINITY;
    for (long i = pair->size - count; i < pair->size; i++)
        most = fmax(most, complex_size(pair->vector + i));
    const double tail = 2 * most - complex_size(w);
    complexes_free(w, 3);
    return tail;
}
