/* Proved bounds on the coefficients e[a] of a level (quantum/hypervirial.h), for a scalable
 * perturbation with its symbols set to 1. They tell how many primes determine the fractions. */
#ifndef PEND_QUANTUM_HEIGHT_H
#define PEND_QUANTUM_HEIGHT_H

#include "quantum/perturbation.h"

/* For a < count, e[a] denominators[a] is an integer below 2^bits[a] in size. */
typedef struct {
    size_t count;
    mpz_ptr denominators;
    double *bits, most_bits;
} Heights;

/* They hold for every level up to `level`. */
Heights heights_new(const Perturbation *h, long level);
void heights_clear(Heights *heights);

#endif
