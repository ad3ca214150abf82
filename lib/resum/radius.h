/* Radii of convergence, estimated from coefficients. A singularity too weak to show in them is
 * missed. */
#ifndef PEND_RESUM_RADIUS_H
#define PEND_RESUM_RADIUS_H

#include "oscillator/potential.h"

typedef enum {
    RADIUS_FINITE, /* only then is the ball set */
    RADIUS_INFINITE,
    RADIUS_UNSEEN, /* the terms end, or fall as an entire function's: a later one may not */
    RADIUS_ZERO,
    RADIUS_PERHAPS_ZERO, /* the terms grow ever faster, but not yet as steadily as a factorial */
    RADIUS_UNKNOWN,      /* too few terms, or too irregular */
} RadiusKind;

typedef enum {
    RADIUS_ROUGH,   /* quick; the ball is as wide as estimates from fewer coefficients differ */
    RADIUS_CAREFUL, /* the ball is the estimated error, or holds 0 where there is no estimate */
} RadiusCare;

/* The common step, at least 1, between the powers that occur from coefficients[first] on. */
long stride_of_series(const Series *s, long first);

/* x^stride, within the limit on numbers. */
Status stride_power(mpq_ptr out, mpq_srcptr x, long stride);

/* Fails where a coefficient holds a symbol. */
Status radius_of_series(Real *out, RadiusKind *kind, const Series *s, RadiusCare care);

/* Of f, from about `order` coefficients. f is singular only at energies where V' = 0, at a complex
 * q or at infinity. Where V is a pendulum or a rational function, or H a polynomial, and the
 * estimate picks out one such energy, that is the result, to the precision of `out`. */
Status radius_of_period(Real *out, RadiusKind *kind, Potential *v, long order, RadiusCare care);

#endif
