/* The normal modes of a linearly stable equilibrium. Each has complex coordinates z and w, with
 *
 *     {z, w} = i,    J = z w,    z = X - i Y,    w = (scale/2) (X + i Y),    H = sum omega J + ...
 *
 * X and Y are real, and become a canonical pair when multiplied by the root of the scale. So no
 * root is taken but the frequency. Polynomials hold z_i as q_i, and w_i as p_i, from i = 1. */
#ifndef PEND_MODES_LINEAR_H
#define PEND_MODES_LINEAR_H

#include "base/text.h"
#include "oscillator/hamiltonian.h"

typedef struct {
    Poly re, im;
} Complex;

Complex *complex_array_new(size_t count);
void complex_array_free(Complex *array, size_t count);

/* The exponents of [q..., p...] in a term. */
void term_exponents(int *out, const Term *term, int modes);

enum { MOST_ROOTED = 4 * LIMIT_MODES };

/* Start from {0}. */
typedef struct {
    int count;
    Poly frequencies[LIMIT_MODES]; /* with their signs */
    Poly scales[LIMIT_MODES];      /* positive */
    /* Row j gives coordinate j of [q..., p...] in [z..., w...]; the second is its inverse. */
    Complex *matrix, *inverse;
    Variable rooted[MOST_ROOTED]; /* the roots that have each replaced a symbol: formula/rooted.h */
    int rooted_count;
} Modes;

/* The modes of the Hamiltonian as it was declared, with decimals of about that precision where a
 * frequency is irrational. Unless `roots`, it fails where one is a root of symbols. The failure
 * for an unstable or degenerate equilibrium gives its eigenvalues. */
Status modes_find(Modes *out, Potential *v, mpfr_prec_t precision, bool roots);
void modes_clear(Modes *modes);

/* Fails only where the equilibrium is shown to be unstable or degenerate. Unless NULL,
 * `conditions` has room for LIMIT_MODES, and gets what must be positive for it to be stable. */
Status modes_check_stability(Poly *conditions, Potential *v);

/* Writes it in the roots that the modes have taken. */
Status modes_put_roots(Poly *p, const Modes *modes);
/* The part of that Hamiltonian of a degree, always in q_i and p_i, and in the roots of symbols. */
Status modes_taylor(Poly *out, const Modes *modes, Potential *v, long degree);
/* The same in z and w. `out` starts from {0}. */
Status modes_complex_taylor(Complex *out, const Modes *modes, Potential *v, long degree);

#endif
