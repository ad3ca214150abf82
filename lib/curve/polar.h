/* The series of a Hamiltonian that is not p^2/2m + V(q). Methods: doc/methods/classical.md.
 *
 * Along a ray of the phase plane H is a potential: H/k = (r^2/2) (1 + G(r)), where the coefficients
 * of G depend on the direction. */
#ifndef PEND_CURVE_POLAR_H
#define PEND_CURVE_POLAR_H

#include "curve/curve.h"
#include "oscillator/hamiltonian.h"

/* A Shape whose g[j] are homogeneous polynomials in q and p + h q/c, which are taken on the ellipse
 * q^2 + p^2/ratio = 1. Start from {0}. */
typedef struct {
    Shape shape;
    Poly ratio;   /* k/c */
    Poly *weight; /* like g, from weight[0] on, but of a degree 2 lower; or NULL for 1 */
    long order;
} Polar;

/* `weight` is NULL, or a series whose coefficients are homogeneous in q and p, and known through 2
 * order. It serves a potential too. */
Status polar_set(Polar *out, Potential *v, const Series *weight, long order, const char *job);
void polar_clear(Polar *polar);
/* Half the highest degree in q and p that goes with alpha^n. */
long polar_half_degree(const Polar *polar, long n);

Status polar_curve(Series *out, Potential *v, CurveKind kind, long order);

#endif
