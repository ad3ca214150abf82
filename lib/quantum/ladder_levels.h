/* The levels of a Ladder, one or all. */
#ifndef PEND_QUANTUM_LADDER_LEVELS_H
#define PEND_QUANTUM_LADDER_LEVELS_H

#include "modes/resonance.h"
#include "quantum/ladder.h"

typedef enum {
    LADDER_BEST,
    LADDER_PLAIN,     /* on polynomials, for the tests */
    LADDER_ONE_PRIME, /* for whole coefficients: an answer that is right modulo residue_prime(0) */
} LadderMethod;

typedef struct {
    const Ladder *h;
    const long *level; /* the quanta of each mode, or NULL for every level */
    long order;
    /* For every level of one mode: whether the answer is in n, not n_1; and then whether each
     * coefficient is even or odd in n + 1/2. */
    bool single, parity;
    LadderMethod method;
    /* Optional. It gets the shortest small divisor of those modes that the answer holds. */
    const Modes *modes;
    Combination *small;
} LadderQuestion;

/* out[a], for a <= order, is the coefficient of lambda^(2a) in H/lambda^2; or in the mean of the
 * observable, if there is one. `name` is that of the job. Fails, naming the resonance, where one
 * ties a level to another. */
Status ladder_levels(Poly *out, const LadderQuestion *question, const char *name);

/* From below, the memory that links the states of a level at that order by the jumps of `h`. */
double ladder_link_bytes(const Ladder *h, long order);

#endif
