/* Energy levels as numbers, by methods that owe nothing to the series. */
#ifndef PEND_SPECTRUM_EIGENVALUE_H
#define PEND_SPECTRUM_EIGENVALUE_H

#include "oscillator/potential.h"
#include "spectrum/kept.h"

/* The first is for polynomials and pendulums, and the others for the rest. */
enum { LIMIT_EIGENVALUE_LEVEL = 1000000, LIMIT_MESH_LEVEL = 5000, LIMIT_MESH_DIGITS = 400 };

/* With `eta`, the operator is -(eta^2/2k) d^2/dq^2 + V - V(minimum). Otherwise it is
 * -(hbar^2/2 mass) d^2/dq^2 + V. A general H is taken in Weyl's ordering, and has no mass. The
 * formulas are borrowed. */
typedef struct {
    long level;                 /* counted from 0 */
    Formula *eta, *hbar, *mass; /* positive numbers; NULL for the first, or for the other two */
    Formula *bloch;             /* a number, or NULL */
    Formula *walls[2];          /* the q of a hard wall on the right, and on the left; or NULL */
    Formula *closed;            /* V, for a potential that has no formula of its own; or NULL */
    mpq_srcptr
        ratio; /* where V is known to be a pendulum, as for potential_is_geometric; or NULL */
} Question;

static inline bool question_has_walls(const Question *question)
{
    return question->walls[0] || question->walls[1];
}

/* What the user should be told. */
typedef struct {
    bool doubtful; /* a narrow well or a pole may have been missed */
    bool unproved; /* the operator of a general H may be lower far out than H is */
    int edge_count;
    double edges[2]; /* where V stops being real, which is taken for a wall: right, then left */
} Remarks;

/* To the precision of `out`, for a potential without symbols. A level that does not exist fails
 * with the reason. */
Status eigenvalue_of_potential(Real *out, Remarks *remarks, Kept *kept, Potential *v,
                               const Question *question);

#endif
