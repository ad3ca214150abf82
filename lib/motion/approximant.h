/* The order-N approximations of Jacobi's functions (Klee, section IV A). On the pendulum's curve
 * at alpha = m, with psi, t and f cut after alpha^N and y = sqrt(m) psi cos(phi),
 *     sn = sin(y)/sqrt(m),   cn = psi sin(phi),   dn = cos(y),   at u = t + f pi/2. */
#ifndef PEND_MOTION_APPROXIMANT_H
#define PEND_MOTION_APPROXIMANT_H

#include "algebra/poly.h"
#include "special/elliptic.h"

/* Polynomials in phi, its cosine and its sine. Start from {0}. */
typedef struct {
    Poly m, psi, dt, u;
    Poly f; /* the approximate period is 2 pi f */
} Approximant;

Status approximant_prepare(Approximant *out, mpq_srcptr m, long order);
void approximant_clear(Approximant *a);

/* The value of the approximation, to the precision of `out`. */
Status approximant_evaluate(Real *out, const Approximant *a, Elementary which, mpq_srcptr u);
/* The point of the graphs of sn, cn and dn at an angle, which falls from pi/2 as u grows from 0. */
Status approximant_at_angle(double *u, double values[3], const Approximant *a, double phi);

#endif
