/* The Borel transform of a series, and what its terms show of its singularities. */
#ifndef PEND_RESUM_BOREL_TRANSFORM_H
#define PEND_RESUM_BOREL_TRANSFORM_H

#include "resum/pade.h"
#include "series/series.h"

/* The series is x^start times the sum of b[i] (growth i)! y^i, with y = x^stride. The growth is the
 * stride, unless the terms clearly grow as a higher power of the factorial. The transform is the
 * sum of b[i] u^i, and places are given by z, with |u| = |z|^growth and the sign of x. */
typedef struct {
    mpq_ptr b;
    long count, stride, growth;
    double doubt;    /* log2 of an error that the rivals cannot see, or -INFINITY */
    long good_bits;  /* of the worst irrational coefficient */
    double log_size; /* log2 of the distance to the nearest singularity in z, roughly */
    int sign;        /* of x */
    mpq_t y;
} BorelTransform;

/* For a transform that has its count and stride. Clear it even after a failure. */
Status borel_read(BorelTransform *t, const Series *s, mpq_srcptr x, mpfr_prec_t precision);
void borel_clear(BorelTransform *t);

/* The first z on the path at which the denominator changes sign, on a fine grid around the nearest
 * singularity; else 0. */
double borel_first_pole(const BorelTransform *t, const Pade *pade);

/* Terms of one sign put the nearest singularity on the path (Pringsheim's theorem), even where the
 * approximants' poles are not yet steady. Gives its place; or 0 where the later terms change sign,
 * or their ratios grow as those of an entire function do. */
double borel_singularity_on_path(const BorelTransform *t);

/* Whether the later terms alternate, with ratios that settle. Then the nearest singularity lies
 * opposite the path, at u = -sigma. */
bool borel_singularity_behind(mpfr_ptr sigma, const BorelTransform *t);

#endif
