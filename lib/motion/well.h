/* A potential without symbols, as a function of the distance x from its minimum. */
#ifndef PEND_MOTION_WELL_H
#define PEND_MOTION_WELL_H

#include "oscillator/potential.h"

/* Start from {0}. */
typedef struct {
    Formula *derivatives[3]; /* V, V' and V''; V(0) is not dropped */
    double reach;            /* it stands for V where |x| is at most this */
    double minimum;          /* the q of x = 0, for messages */
    double curvature;        /* 0 at a flat minimum or a kink */
    long floor_bits;         /* of V(0) before its point, which cancel in V - V(0) */
    bool regular;            /* false where the formula, or a derivative, has no value at 0 */
    struct Continuation *continuation; /* of V */
    bool dense;                        /* whether V is a polynomial that Horner's rule suits */
    struct Prepared *prepared;
} Well;

/* Fails, saying so, where the system, of any kind, holds a symbol. */
Status well_check_numeric(Potential *v);

/* The value of a coefficient, the curvature or the minimum, with the same failure. */
Status well_constant(double *out, const Poly *p);

/* For a formula in x alone, which has a minimum at 0 of any kind. */
Status well_from_function(Well *out, Formula *formula);
/* It leaves the well empty for a rule that has no closed form (motion/orbit.h). */
Status well_from_formula(Well *out, Potential *v);
/* The Taylor polynomial of degree 2 order + 2, which reaches as far as its last terms stay below
 * 2^-bits of its first. */
Status well_from_series(Well *out, Potential *v, long order, mpfr_prec_t bits);
void well_clear(Well *well);

/* A derivative of V at a point or a narrow ball. `out` is not x. */
Status well_evaluate(Real *out, const Well *well, int derivative, const Real *x);
/* The same over a wide ball: slower, and tighter. False where it finds no bound. */
bool well_enclose(Real *out, const Well *well, int derivative, const Real *x);
/* V(0) + energy, where V(0) may be a limit. */
Status well_level(Real *out, const Well *well, mpq_srcptr energy);

/* The bits that cancel where this value at the minimum is subtracted. */
long well_floor_bits(const Real *value);

#endif
