/* The period as an abelian integral,
 *
 *     f = constant * the integral around a cycle of G(x) dx/sqrt(P(x) (alpha E(x) - U(x))),
 *
 * with polynomials, here written in q for x. For a potential, G and E are 1. */
#ifndef PEND_PERIOD_ABELIAN_H
#define PEND_PERIOD_ABELIAN_H

#include "guess/equation.h"
#include "oscillator/potential.h"

typedef enum {
    ABELIAN_NONE,
    ABELIAN_POLYNOMIAL, /* V = U(x), with x = q and P = 1; or, if even, x = k q^2/2 and P = x */
    ABELIAN_SLOPE,      /* V'^2 = 2 k P(V), with x = U = V */
    ABELIAN_QUADRATIC,  /* H is quadratic in p, and rational in q or in one exponential of q */
} AbelianKind;

/* The first of some variables that no script can name: it is past the index of any v_i. */
enum { ABELIAN_STAND_IN = VAR_DIVISOR - (1 << 10) };

enum {
    ABELIAN_MOST_DEGREE = 16, /* of U */
    ABELIAN_MOST_SLOPE_DEGREE = 8,
};

/* Start from {0}. */
typedef struct {
    AbelianKind kind;
    Poly radicand, energy; /* P and U */
    Poly numerator, scale; /* G and E */
    Poly bottom;           /* 0, or an irrational number that is yet to be added to alpha */
    /* 0 where the form is proved for the whole of V. Otherwise it is a pattern that holds through
     * epsilon_checked, and so gives f through alpha^checked. */
    long checked;
    /* Whether there are no symbols, or they only rescale alpha. Then P and U are free of them, and
     * the integral gives f with each symbol set to 1. */
    bool graded;
    Grading grading;
} Abelian;

void abelian_clear(Abelian *a);

/* The form of this potential's period, valid through alpha^order at least; or ABELIAN_NONE, as
 * for a polynomial past the limit. */
Status abelian_find(Abelian *out, Potential *v, long order);

/* The part of abelian_find that works from the formula itself, for a system that `hamiltonian`
 * declared, a minimum at an irrational place, or a polynomial with quotients for coefficients. It
 * leaves `out` as it is where it finds no form. */
Status abelian_from_hamiltonian(Abelian *out, Potential *v);

/* That of P, plus that of alpha E - U. */
long abelian_degree(const Abelian *a);

/* Hermite reduction: the differential equation of the lowest order that the integral obeys around
 * every cycle. Its coefficients are whole and coprime; the last has a positive leading term. */
Status abelian_equation(Equation *out, const Abelian *a);

#endif
