/* A piece of the level curve H(q, p) = a, as the graph of an analytic function, with a proof.
 *
 * A point is origin + s along + w across, and the arc is 0 <= s <= 1. On the complex disc
 * |s - 1/2| <= 7/8 a polynomial g, the guide, nearly solves H = a for w. Taylor models show, for
 * every such s, that |H - a| <= e at w = g; and that all over the tube |w - g| <= r, with
 * r >= 4e/m, dH/dw is at least m in size and within m/3 of a function D of s alone. Then
 * w - (H - a)/D contracts the tube by half. So the tube holds just one solution w(s), which is
 * analytic and within 3r/4 of g. Along it, dt/ds = (along x across)/(dH/dw), which m bounds. */
#ifndef PEND_MOTION_ARC_H
#define PEND_MOTION_ARC_H

#include "analysis/circuit.h"
#include "number/quadrature.h"

/* The equation H = a at one precision, and at ever lower ones for Newton's method. */
typedef struct Gauge {
    Registers registers; /* of a circuit from q and p to H, dH/dq and dH/dp */
    Real *energy, *w;
    struct Gauge *coarser;
} Gauge;

/* `lost` bits cancel in H - a. Start from {0}, and clear it even after a failure. */
Status gauge_prepare(Gauge *out, const Circuit *circuit, const Real *energy, mpfr_prec_t precision,
                     long lost);
void gauge_clear(Gauge *gauge);

typedef struct {
    Real *origin, *along, *across; /* exact pairs, which the caller sets */
    Real *turn;                    /* along x across, which is positive */
    Real *width, *floor;           /* r and m */
    Disc guide;                    /* in y, with s = 1/2 + 7y/8 */
} Arc;

void arc_init(Arc *arc, mpfr_prec_t precision);
void arc_clear(Arc *arc);

/* Finds the guide and the tube. Returns the share of m by which dH/dw may differ from D, or
 * infinity; the arc is proved if that is at most ARC_STRAIN. A shorter one may do. */
double arc_prove(Arc *arc, Gauge *gauge);
#define ARC_STRAIN 0.33

/* The point of the curve at s, as two balls. */
Status arc_point(Real *point, const Arc *arc, Gauge *gauge, double s);
/* Whether a point of the level curve is shown to be on this arc's, at s from -1/8 to 9/8. */
bool arc_locate(Real *s, const Arc *arc, const Real *point);
/* The time between two such s, to about 2^-bits of the arc's. The rule has at least *points points,
 * and sets that to what it took, so that arcs share their rules. */
Status arc_time(Real *out, const Arc *arc, Gauge *gauge, const Real *ends, Quadrature *quadrature,
                long *points, long bits);

#endif
