#include "spectrum/mathieu.h"

#include "number/ball.h"
#include "spectrum/ritz.h"

#include <math.h>

typedef struct {
    MathieuKind kind;
    long k, lowest; /* the basis is cos(m z) or sin(m z), for m = lowest, lowest + 2, ... */
    mpq_srcptr q;
    double strength;  /* |q|, kept within the range of a double */
    bool from_bottom; /* whether 2 |q| is added to the diagonal */
} Mathieu;

/* About the height of the value above -2 |q|, and seldom less. */
static double estimate_height(const Mathieu *problem)
{
    double k = (double)problem->k, q = problem->strength;
    return k * k > 4 * q ? k * k + 2 * q + q * q / (k * k) : fmin(4 * k + 2, 8 * sqrt(q)) * sqrt(q);
}

/* Past the height, each Fourier coefficient is smaller than the last by the factor exp(-t), with
 * cosh t = 1 + (m^2 - height)/(2 |q|). The error in the value is the square of the last one. */
static double count_rows(const Mathieu *problem, double bits)
{
    const double hopeless = 1e7; /* past what band_prepare accepts */
    double height = estimate_height(problem), m = fmax(sqrt(height), (double)problem->k);
    for (double decay = 0; decay < bits * log(2) / 2 && m < hopeless;) {
        m += 2;
        double excess = (m * m - height) / (2 * problem->strength);
        decay += 2 * asinh(sqrt(excess / 2));
    }
    return floor(m / 2) + 3;
}

static void fill_rows(Band *band, const Mathieu *problem)
{
    mpfr_t q, offset;
    mpfr_inits2(band->precision, q, offset, (mpfr_ptr)NULL);
    mpfr_set_q(q, problem->q, MPFR_RNDN);
    mpfr_mul_si(offset, q, problem->from_bottom ? 2 * mpq_sgn(problem->q) : 0, MPFR_RNDN);
    for (long row = 0; row < band->size; row++) {
        long m = problem->lowest + 2 * row;
        mpfr_add_si(band_entry(band, row, 0), offset, m * m, MPFR_RNDN);
        mpfr_set(band_entry(band, row, 1), q, MPFR_RNDN);
    }
    /* cos(2z) sends cos(z) and sin(z) partly to themselves, and the constant has its own norm. */
    if (problem->lowest == 1) {
        mpfr_mul_si(offset, q, problem->kind == MATHIEU_A ? 1 : -1, MPFR_RNDN);
        mpfr_add(band_entry(band, 0, 0), band_entry(band, 0, 0), offset, MPFR_RNDN);
    } else if (problem->lowest == 0) {
        mpfr_sqrt_ui(offset, 2, MPFR_RNDN);
        mpfr_mul(band_entry(band, 1, 1), q, offset, MPFR_RNDN);
    }
    mpfr_clears(q, offset, (mpfr_ptr)NULL);
}

static Status build_matrix(Band *out, long stage, long bits, long error, void *context)
{
    const Mathieu *problem = context;
    double rows = count_rows(problem, (double)(bits + 32) * pow(1.5, (double)stage));
    rows += 2 * (double)stage;
    long norm = ilogb(4 * rows * rows + 6 * problem->strength) + 2;
    TRY(band_prepare(out, rows, 1, norm - error + 3, PATIENT));
    out->error = error;
    fill_rows(out, problem);
    return OK;
}

/* An entry q beside the diagonal adds at least -|q| to each of its two rows. So where the diagonal
 * past the matrix exceeds x by 2 |q|, all those rows add at most -|q| to its last. */
static Status prove_bound(bool *proved, long *error, Band *band, mpfr_srcptr x, long tolerance,
                          void *context)
{
    (void)tolerance;
    const Mathieu *problem = context;
    const long m = problem->lowest + 2 * band->size;
    mpfr_t q, least;
    mpfr_inits2(band->precision, q, least, (mpfr_ptr)NULL);
    mpfr_set_q(q, problem->q, MPFR_RNDA);
    mpfr_abs(q, q, MPFR_RNDU);
    mpfr_mul_si(least, q, problem->from_bottom ? 0 : -2, MPFR_RNDD);
    mpfr_add_si(least, least, m * m, MPFR_RNDD);
    mpfr_ptr last = band_entry(band, band->size - 1, 0);
    mpfr_sub(last, last, q, MPFR_RNDD);
    *proved = mpfr_greaterequal_p(least, x) &&
              band_count_below(error, band, x) <= (problem->k - problem->lowest) / 2;
    mpfr_clears(q, least, (mpfr_ptr)NULL);
    return OK;
}

/* The exponent of the size that the value may be expected to have. */
static long estimate_size(const Mathieu *problem, double value)
{
    if (problem->k > 0 || problem->strength >= 1)
        return ilogb(fmax(1, fabs(value)));
    /* a_0 = -q^2/2 + ... */
    long q = rational_size(problem->q);
    return problem->from_bottom ? q : 2 * q - 2;
}

static Status solve(Real *out, MathieuKind kind, long k, mpq_srcptr q, bool from_bottom)
{
    if (mpq_sgn(q) == 0) {
        real_set_si(out, k);
        real_mul(out, out, out);
        return OK;
    }
    long lowest = k % 2 ? 1 : kind == MATHIEU_A ? 0 : 2;
    Mathieu problem = {kind, k, lowest, q, 0, from_bottom};
    mpfr_t start;
    mpfr_init2(start, 53);
    mpfr_set_q(start, q, MPFR_RNDN);
    problem.strength = fmin(fmax(fabs(mpfr_get_d(start, MPFR_RNDN)), 1e-250), 1e100);
    double height = estimate_height(&problem);
    double value = from_bottom ? height : height - 2 * problem.strength;
    mpfr_set_d(start, value, MPFR_RNDN);
    RitzProblem ritz = {.build = build_matrix,
                        .prove = prove_bound,
                        .context = &problem,
                        .index = (k - lowest) / 2,
                        .start = start,
                        .spread = ilogb(fmax(fmin(height, problem.strength), 1)) - 2,
                        .size = estimate_size(&problem, value)};
    Status status = ritz_eigenvalue(out, &ritz);
    mpfr_clear(start);
    return status;
}

Status mathieu_value(Real *out, MathieuKind kind, long k, mpq_srcptr q)
{
    return solve(out, kind, k, q, false);
}

Status mathieu_height(Real *out, MathieuKind kind, long k, mpq_srcptr q)
{
    return solve(out, kind, k, q, true);
}
