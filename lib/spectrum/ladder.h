/* The matrix of a polynomial H(q, p), in Weyl's ordering with [q, p] = i, among oscillator states.
 * With a and a' the ladder operators, its symbol is the same polynomial in x = a + a' and
 * y = i (a' - a). State n lies near the circle x^2 + y^2 = 4 n. */
#ifndef PEND_SPECTRUM_LADDER_H
#define PEND_SPECTRUM_LADDER_H

#include "spectrum/band.h"
#include "spectrum/plane.h"

enum { LADDER_MOST_DEGREE = 20 };

/* The states first, first + stride, ... below `states`. The stride is 1, or 2 for a symbol that
 * stays the same when both x and y change sign. Odd powers of y make the matrix complex, and need
 * two copies of each state to make it real; it then has each eigenvalue twice. */
typedef struct {
    double states;
    long first, stride, copies;
    Patience patience;
} Basis;

/* With no states yet, for a level of H. */
Basis ladder_basis(const Plane *h, long level);

/* Its place among the eigenvalues of the matrix. */
static inline long ladder_index(Basis basis, long level)
{
    return level / basis.stride * basis.copies;
}

/* In place: from H to its symbol, for q = scale x and p = y/(2 scale). */
void ladder_symbol(Plane *h, mpfr_srcptr scale);
/* log2 of about the most that the symbol can be among so many states. */
double ladder_size(const Plane *symbol, double states);

/* With rounding of at most 2^error. It prepares `out` as band_prepare does. */
Status ladder_matrix(Band *out, const Plane *symbol, Basis basis, long error);

#endif
