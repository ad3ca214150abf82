/* The theory of Rayleigh and Schroedinger for one level, on its lattice (quantum/lattice.h). */
#ifndef PEND_QUANTUM_RAYLEIGH_H
#define PEND_QUANTUM_RAYLEIGH_H

#include "quantum/lattice.h"

/* The first order at which the level is tied to a partner, or 0. */
typedef struct {
    long order;
    int32_t shift[LIMIT_MODES];
} Tie;

typedef struct {
    Poly *e; /* e[a] is the coefficient of lambda^(2a) in the level, or in the mean; for a > 0 */
    Tie tie; /* where there is one, e means nothing */
    long rounded; /* the last a for which balls have made a decimal of a fraction, or 0 */
    const char *job;
    double done, share; /* of the job: what came before, and what this level is */
} LevelAnswer;

/* On balls of so many bits, where ladder_decimal_bits allows; for 0, on polynomials. */
Status rayleigh_plain(LevelAnswer *out, const Lattice *lattice, long bits);

/* The residues of a rational Ladder, which its levels share. Start from {0}. */
typedef struct {
    struct LadderImage {
        uint64_t prime;
        uint64_t *coefficients; /* of the terms; then the frequencies, and the unit's square */
    } * images;
    size_t count, capacity, tried;
} LadderImages;

void ladder_images_clear(LadderImages *images);

/* Fills in e as a LevelAnswer has it, in any thread. False where the prime divides a gap. */
bool rayleigh_prime(uint64_t *e, Tie *tie, const Lattice *l, const struct LadderImage *image);

/* Modulo ever more primes, until each fraction shows (guess/recovery.h). */
Status rayleigh_modular(LevelAnswer *out, const Lattice *lattice, LadderImages *images);

/* Modulo the first of them alone. */
Status rayleigh_residues(LevelAnswer *out, const Lattice *lattice, LadderImages *images);

#endif
