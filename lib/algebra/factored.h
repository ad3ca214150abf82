/* Fractions whose denominators are known as products, so that lowest terms need no gcd. */
#ifndef PEND_ALGEBRA_FACTORED_H
#define PEND_ALGEBRA_FACTORED_H

#include "algebra/factor_base.h"
#include "algebra/terms.h"

/* The integer times each factor of a base to its exponent. The exponents of 0 mean nothing, and
 * are NULL until factored_exponents makes them. */
typedef struct {
    mpz_t integer;
    Exponent *exponents;
} Factored;

/* `count` zeros. */
Factored *factored_array_new(size_t count);
void factored_array_free(Factored *array, size_t count);
Exponent *factored_exponents(Factored *x, const FactorBase *base);

/* The product of the factors whose exponents have the given sign, 1 or -1, each to the magnitude
 * of its exponent. */
void exponents_product(mpz_ptr out, const Exponent *e, int sign, const FactorBase *base);

/* Writes x in lowest terms, and uses x up. Only `part` of the result is set. It is fastest where
 * little cancels. */
void factored_reduce(mpq_ptr out, Factored *x, Part part, const FactorBase *base);

/* The factors of a base, and their inverses, modulo a prime. */
typedef struct {
    const FactorBase *base;
    uint64_t prime;
    uint64_t *factors, *inverses;
} Reducer;

/* False where the prime divides a factor. Clear it all the same. */
bool reducer_init(Reducer *reducer, const FactorBase *base, uint64_t prime);
void reducer_clear(Reducer *reducer);
/* The sum of terms[i] x^i. It is fastest where neighbours differ in few exponents. */
uint64_t reducer_sum(const Reducer *reducer, const Factored *terms, size_t count, uint64_t x);

#endif
