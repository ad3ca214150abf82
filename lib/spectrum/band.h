/* Symmetric band matrices, and their eigenvalues by index. The index is enforced by counting: by
 * Sylvester's law, A - x = L D L' has as many negative pivots as A has eigenvalues below x.
 * Errors and tolerances are absolute, and are given as exponents of 2. */
#ifndef PEND_SPECTRUM_BAND_H
#define PEND_SPECTRUM_BAND_H

#include "spectrum/inertia.h"

/* Start from {0}. */
typedef struct {
    long size, width; /* `width` entries on each side of the diagonal */
    long error;       /* bounds the rounding of the entries, in norm, and of any eigenvalue */
    mpfr_prec_t precision;
    mpfr_ptr entries;
} Band;

/* The time of a product of this precision, over that of a short one. */
double product_cost(mpfr_prec_t precision);

typedef enum {
    HASTY,   /* for seconds of work; somewhat more once it is under way */
    PATIENT, /* for any matrix up to a limit on its size, whatever its precision */
} Patience;

/* A matrix of zeros. It refuses one that would take too long to solve. Work is under way where
 * `out` holds an earlier one. */
Status band_prepare(Band *out, double size, long width, mpfr_prec_t precision, Patience patience);
void band_clear(Band *band);

/* The entry (row, row - offset), for 0 <= offset <= width. */
static inline mpfr_ptr band_entry(const Band *band, long row, long offset)
{
    return band->entries + row * (band->width + 1) + offset;
}

/* Fills in the probe for its x. */
void band_probe(Probe *probe, const Band *band);
/* How many eigenvalues lie below x, for some matrix within 2^*error of the true one. */
long band_count_below(long *error, const Band *band, mpfr_srcptr x);

/* As inertia_search does, with the precision of the matrix. */
Status band_eigenvalue(Real *out, const Band *band, Aim aim);

#endif
