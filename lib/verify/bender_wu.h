/* The recursion of Bender and Wu. With the state exp(-x^2/2) times the sum of
 * A[l][i] ell^l x^(n+i), scaled so that A[l][0] = 0 for l > 0,
 *     i A[l][i] = (n+i+2)(n+i+1)/2 A[l][i+2] + sum e[j] A[l-j][i] - sum w A[l-j][i-p],
 * over the terms w ell^j x^p of H/eta. It is polynomial in n, so n may be any number. Only i of the
 * parity of l occur.
 *
 * By the theorem of Hellmann and Feynman, the mean of g is the derivative of e by the size of a
 * term g in H/eta. The derivatives of A and e follow from the derivative of the recursion.
 *
 * verify/position.h has it for any Hamiltonian. This form for a potential is several times as fast,
 * so it needs no limit on its work, and it checks roots exactly. */
#ifndef PEND_VERIFY_BENDER_WU_H
#define PEND_VERIFY_BENDER_WU_H

#include "algebra/poly_modular.h"

/* w ell^j x^p, with j > 0 */
typedef struct {
    long j, p;
    Poly w;
} Push;

typedef struct {
    Push *terms;
    size_t count, capacity;
} Pushes;

/* The state, and its derivative. */
typedef enum { BRANCH_STATE, BRANCH_SLOPE, BRANCH_COUNT } Branch;

typedef struct {
    Pushes pushes[BRANCH_COUNT]; /* of H/eta, and of g */
    Branch wanted;
    long top;  /* the last l */
    long step; /* 2 where every j is even, else 1 */
} Recursion;

/* The most by which l orders raise i. A row holds A[l][i] at the place (highest(l) - i)/2. */
static inline long recursion_highest(const Recursion *r, long l)
{
    return r->step == 2 ? 2 * l : 3 * l;
}

/* Each row ends at i = -highest(top - l), since no lower i can reach a later e. */
static inline long recursion_row_length(const Recursion *r)
{
    return recursion_highest(r, r->top) / 2 + 1;
}

/* How many places a term of order j moves a row on, where it raises i by p. */
static inline long recursion_offset(const Recursion *r, long j, long p)
{
    return (recursion_highest(r, j) - p) / 2;
}

/* These fill e[l] of the wanted branch, for 0 < l <= top. The prime is from 2^61 to 2^62. `one` is
 * 1, or a decimal that holds 1, which makes all of the work decimal. */
Status bender_wu_residues(uint64_t *e, const Recursion *r, uint64_t n, const ModPoint *point);
Status bender_wu_plain(Poly *e, const Recursion *r, const Poly *n, const Poly *one);

#endif
