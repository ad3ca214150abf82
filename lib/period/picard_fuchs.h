/* The linear differential equation of the period f, in alpha. */
#ifndef PEND_PERIOD_PICARD_FUCHS_H
#define PEND_PERIOD_PICARD_FUCHS_H

#include "period/abelian.h"

/* Start from {0}, and clear the equation. */
typedef struct {
    Equation equation;
    AbelianKind proof; /* ABELIAN_NONE for a guess */
    /* For a proof: 0, or the last epsilon_n in which the pattern that it rests on was seen.
     * For a guess: the last power of alpha in f that it was checked on. */
    long checked;
    long spare; /* the conditions that a guess met beyond those that fixed it */
} PicardFuchs;

/* Proves the equation where the period is an abelian integral, and otherwise guesses it. Either way
 * it holds for f through alpha^order. Fails, saying how far it looked, where it finds none. */
Status picard_fuchs_find(PicardFuchs *out, Potential *v, long order);

#endif
