/* The squares of the frequencies of a linear flow x' = A x, as the eigenvalues of M = -A^2.
 *
 * The polynomials P_k that are orthogonal under tr(P(M) Q(M)) obey
 * P_(k+1) = (x - a_k) P_k - b_k P_(k-1). M has real eigenvalues and a basis of eigenvectors just
 * where their norms are positive until P_count(M) = 0. The zeros of that one are the eigenvalues,
 * each once, so that equal frequencies need no case of their own. */
#ifndef PEND_MODES_SQUARES_H
#define PEND_MODES_SQUARES_H

#include "algebra/poly.h"

typedef enum { FLOW_STABLE, FLOW_DEGENERATE, FLOW_UNSTABLE } Stability;

/* Start from {0}. */
typedef struct {
    size_t size;
    int count;
    Poly *matrices[LIMIT_MODES + 1]; /* P_k(M) */
    Poly a[LIMIT_MODES], b[LIMIT_MODES], norms[LIMIT_MODES];
    /* What each a_k is a number times, as b_k is of its square; 0 where there is no such thing. */
    Poly unit;
    /* Stable unless a sign shows otherwise, with positive symbols. The first `count` conditions are
     * what must then be positive. */
    Stability stability;
    Poly conditions[LIMIT_MODES];
} Squares;

/* Fails where symbols are in the way of the eigenvalues. */
Status squares_begin(Squares *out, const Poly *flow, size_t size);
void squares_clear(Squares *s);

/* These are for a stable flow. The first gives `count` values, each exact if it is rational;
 * *missing is as field_root has it. */
Status squares_solve(Poly *out, Variable *missing, const Squares *s, long precision);
/* A multiple of the projector on an eigenspace, and the count of modes in that. */
Status squares_projector(Poly *out, int *modes, const Squares *s, const Poly *square);

/* unstable.c: the failure for a flow that is not stable, with its eigenvalues. */
Status flow_refusal(const Poly *flow, size_t size, Stability stability);
Status flow_has_symbols(void);

#endif
