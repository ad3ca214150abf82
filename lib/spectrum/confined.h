/* Eigenvalues in a confining polynomial potential, on the whole line, from its band matrix in a
 * basis of oscillator states that is fitted to the classical region of the level.
 *
 * Two general methods cover these too, and are slower: the cells by up to 4 times at a high level,
 * and spectrum/weyl.h by up to 7 times with irrational coefficients. */
#ifndef PEND_SPECTRUM_CONFINED_H
#define PEND_SPECTRUM_CONFINED_H

#include "spectrum/band.h"
#include "spectrum/operator.h"

/* The eigenvalue `level`, counted from 0 over all the wells, to the precision of `out`. *done is
 * false where U is no such polynomial of low degree, or the basis would be too large; and if HASTY,
 * also from degree 12 on, and where the basis would be mostly idle. */
Status confined_eigenvalue(Real *out, bool *done, Operator *op, long level, Patience patience);

#endif
