/* A vector of fractions, recovered from its residues modulo one prime after another. */
#ifndef PEND_GUESS_RECOVERY_H
#define PEND_GUESS_RECOVERY_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    mpz_ptr residues;
    mpz_t modulus;
    size_t length;
} Remainders;

void remainders_init(Remainders *r, size_t length);
void remainders_clear(Remainders *r);

/* Takes in the vector modulo a new prime. The entries before `first` are not read, and mean nothing
 * afterwards. */
void remainders_add_from(Remainders *r, size_t first, const uint64_t *residues, uint64_t prime);

static inline void remainders_add(Remainders *r, const uint64_t *residues, uint64_t prime)
{
    remainders_add_from(r, 0, residues, prime);
}

enum { REMAINDERS_MARGIN_BITS = 64 };

/* Entry i, if the modulus is 2^64 times as large as is needed to single it out: a wrong one passes
 * about once in 2^60 times. `common` is a guess at a multiple of its denominator, at first 1, and
 * takes in what it lacked. With a good guess, the modulus has only to exceed the numerator over
 * that. */
bool remainders_fraction(mpq_ptr out, mpz_ptr common, const Remainders *r, size_t i);

/* The whole vector, times its least common denominator. Its margin is far smaller, so the caller
 * must check the result. False where the modulus is still too small. */
bool remainders_recover(mpz_ptr out, const Remainders *r);

#endif
