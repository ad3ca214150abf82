/* What the two methods of motion/transit.h share. They integrate dx/sqrt(G). */
#ifndef PEND_MOTION_TRANSIT_INTERNAL_H
#define PEND_MOTION_TRANSIT_INTERNAL_H

#include "analysis/continuation.h"
#include "motion/well.h"
#include "number/quadrature.h"

typedef struct {
    const Well *well;
    bool even;         /* whether V is */
    mpfr_prec_t bits;  /* wanted */
    mpfr_prec_t guard; /* what a sum may lose, beyond what G is seen to lose */
    Real *level;       /* these have the working precision */
    Real *turns;       /* left and right */
    Quadrature quadrature;
    Real *error; /* of the rules, which no higher precision would lessen */
    bool proved;
} Transit;

/* G(x), which is positive. It fails with FAILURE_PRECISION where that cannot be told. */
Status transit_gap(Real *out, const Transit *t, const Real *x);
/* sqrt(top/G(x)), or with NULL for a top of 1. */
Status transit_slowness(Real *out, const Transit *t, const Real *top, const Real *x);
/* A model of G, as continuation_model gives one of V. */
long transit_model(Disc *out, const Transit *t, const Region *region);
/* The bits of its precision that a value of G has lost. */
long transit_lost(const Real *gap);
/* That of a sum which needs `bits`, with those that G loses. */
mpfr_prec_t transit_precision(const Transit *t, long bits);
/* Adds width 2^error to the error. */
void transit_add_error(Transit *t, const Real *width, double error);

/* Leaves *done false where no ellipse will do. */
Status transit_whole(Real *out, bool *done, Transit *t);
Status transit_pieces(Real *out, Transit *t);

#endif
