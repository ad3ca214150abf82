#include "algebra/factored.h"

#include "algebra/modular.h"
#include "base/budget.h"
#include "base/memory.h"

#include <stdlib.h>

Factored *factored_array_new(size_t count)
{
    Factored *array = memory_new(count, sizeof *array);
    for (size_t i = 0; i < count; i++)
        mpz_init(array[i].integer);
    return array;
}

void factored_array_free(Factored *array, size_t count)
{
    for (size_t i = 0; array && i < count; i++) {
        mpz_clear(array[i].integer);
        memory_free(array[i].exponents);
    }
    memory_free(array);
}

Exponent *factored_exponents(Factored *x, const FactorBase *base)
{
    if (!x->exponents)
        x->exponents = exponents_new(base);
    return x->exponents;
}

static void multiply_by_power(mpz_ptr x, mpz_srcptr factor, long exponent)
{
    mpz_t power;
    mpz_init(power);
    mpz_pow_ui(power, factor, (unsigned long)exponent);
    mpz_mul(x, x, power);
    mpz_clear(power);
}

/* Past this many words, a power is cheaper by squaring than word by word. */
enum { LONG_POWER = 24 };

/* Multiplies x by the odd primes whose exponents have that sign, a word at a time. */
static void multiply_by_odd_primes(mpz_ptr x, const Exponent *e, int sign, const FactorBase *base)
{
    uint64_t word = 1;
    for (size_t i = 1; i < base->prime_count; i++) {
        const SmallPrime *prime = &base->primes[i];
        Exponent left = sign * e[i];
        if (left <= 0)
            continue;
        if (left > LONG_POWER * prime->most) {
            mpz_t factor;
            multiply_by_power(x, mpz_roinit_n(factor, &prime->value, 1), left);
            continue;
        }
        for (; left > prime->most; left -= prime->most)
            mpz_mul_ui(x, x, prime->powers[prime->most]);
        uint64_t grown;
        if (__builtin_mul_overflow(word, prime->powers[left], &grown)) {
            mpz_mul_ui(x, x, word);
            grown = prime->powers[left];
        }
        word = grown;
    }
    mpz_mul_ui(x, x, word);
}

static void multiply_by_rough(mpz_ptr x, const Exponent *e, int sign, const FactorBase *base)
{
    for (size_t i = base->prime_count; i < base->count; i++)
        if (sign * e[i] > 0)
            multiply_by_power(x, base->rough + (i - base->prime_count), sign * e[i]);
}

static void multiply_by_primes(mpz_ptr x, const Exponent *e, int sign, const FactorBase *base)
{
    multiply_by_odd_primes(x, e, sign, base);
    if (sign * e[0] > 0)
        mpz_mul_2exp(x, x, (mp_bitcnt_t)abs(e[0]));
}

void exponents_product(mpz_ptr out, const Exponent *e, int sign, const FactorBase *base)
{
    mpz_set_ui(out, 1);
    multiply_by_rough(out, e, sign, base);
    multiply_by_primes(out, e, sign, base);
}

/* Odd primes that are tried against one remainder, each up to its depth. */
typedef struct {
    struct {
        uint32_t index;
        Exponent depth;
    } members[40];
    size_t count;
    uint64_t modulus;
} Group;

/* Cancels all of one prime that the denominator holds. */
static void cancel_deeply(Factored *x, size_t index, const SmallPrime *prime)
{
    Exponent *e = &x->exponents[index];
    for (int round = 0; *e < 0; round++) {
        if (round == LONG_POWER) {
            mpz_t factor;
            mpz_roinit_n(factor, &prime->value, 1);
            *e += (Exponent)mpz_remove(x->integer, x->integer, factor);
            return;
        }
        uint64_t remainder = mpz_tdiv_ui(x->integer, prime->powers[prime->most]);
        Exponent found = 0;
        for (; found < prime->most && remainder * prime->inverse <= prime->quotient_limit; found++)
            remainder *= prime->inverse;
        if (found)
            mpz_divexact_ui(x->integer, x->integer, prime->powers[found]);
        *e += found;
        if (found < prime->most)
            return;
    }
}

/* Dividing by other primes changes no valuation, so the divisions wait in *divisor until it is
 * full. */
static void cancel_group(Factored *x, Group *group, uint64_t *divisor, const FactorBase *base)
{
    const uint64_t remainder = mpz_tdiv_ui(x->integer, group->modulus);
    for (size_t i = 0; i < group->count; i++) {
        const size_t index = group->members[i].index;
        const Exponent depth = group->members[i].depth;
        const SmallPrime *prime = &base->primes[index];
        Exponent found = 0;
        for (uint64_t r = remainder; found < depth && r * prime->inverse <= prime->quotient_limit;
             r *= prime->inverse)
            found++;
        if (found == depth && x->exponents[index] + found < 0) {
            cancel_deeply(x, index, prime);
        } else if (found) {
            uint64_t grown;
            if (__builtin_mul_overflow(*divisor, prime->powers[found], &grown)) {
                mpz_divexact_ui(x->integer, x->integer, *divisor);
                grown = prime->powers[found];
            }
            *divisor = grown;
            x->exponents[index] += found;
        }
    }
    group->count = 0;
    group->modulus = 1;
}

static void cancel_odd_primes(Factored *x, const FactorBase *base)
{
    Group group;
    group.count = 0;
    group.modulus = 1;
    uint64_t divisor = 1;
    for (size_t i = 1; i < base->prime_count; i++) {
        if (x->exponents[i] >= 0)
            continue;
        /* Deep enough that a prime seldom has to be tried again. */
        const SmallPrime *prime = &base->primes[i];
        Exponent depth = (prime->most + 2) / 3;
        if (depth > -x->exponents[i])
            depth = -x->exponents[i];
        if ((__uint128_t)group.modulus * prime->powers[depth] >> 62)
            cancel_group(x, &group, &divisor, base);
        group.modulus *= prime->powers[depth];
        group.members[group.count].index = (uint32_t)i;
        group.members[group.count++].depth = depth;
    }
    if (group.count)
        cancel_group(x, &group, &divisor, base);
    if (divisor > 1)
        mpz_divexact_ui(x->integer, x->integer, divisor);
}

void factored_reduce(mpq_ptr out, Factored *x, Part part, const FactorBase *base)
{
    if (mpz_sgn(x->integer) == 0) {
        mpq_set_ui(out, 0, 1);
        return;
    }
    const mp_bitcnt_t twos = mpz_scan1(x->integer, 0);
    mpz_tdiv_q_2exp(x->integer, x->integer, twos);
    x->exponents[0] += (Exponent)twos;
    cancel_odd_primes(x, base);

    /* A rough factor may cancel in part, which only a gcd can find. */
    mpz_swap(mpq_numref(out), x->integer);
    mpz_set_ui(mpq_denref(out), 1);
    multiply_by_rough(mpq_denref(out), x->exponents, -1, base);
    if (mpz_cmp_ui(mpq_denref(out), 1) != 0)
        mpq_canonicalize(out);
    if (part != PART_DENOMINATOR) {
        multiply_by_rough(mpq_numref(out), x->exponents, 1, base);
        multiply_by_primes(mpq_numref(out), x->exponents, 1, base);
    }
    if (part != PART_NUMERATOR)
        multiply_by_primes(mpq_denref(out), x->exponents, -1, base);
}

bool reducer_init(Reducer *reducer, const FactorBase *base, uint64_t prime)
{
    *reducer = (Reducer){base, prime, memory_new(base->count, sizeof(uint64_t)),
                         memory_new(base->count, sizeof(uint64_t))};
    for (size_t i = 0; i < base->count; i++) {
        reducer->factors[i] = factor_base_residue(base, i, prime);
        reducer->inverses[i] = mod_invert(reducer->factors[i], prime);
        if (!reducer->factors[i])
            return false;
    }
    return true;
}

void reducer_clear(Reducer *reducer)
{
    memory_free(reducer->factors);
    memory_free(reducer->inverses);
}

/* The residue of the quotient of two products. `before` is NULL for the number 1. */
static uint64_t quotient_residue(const Reducer *reducer, const Exponent *e, const Exponent *before)
{
    uint64_t quotient = 1;
    for (size_t i = 0; i < reducer->base->count; i++) {
        const long change = (long)e[i] - (before ? before[i] : 0);
        if (!change)
            continue;
        uint64_t power = change > 0 ? reducer->factors[i] : reducer->inverses[i];
        if (labs(change) > 1)
            power = mod_pow(power, (uint64_t)labs(change), reducer->prime);
        quotient = mod_mul(quotient, power, reducer->prime);
    }
    return quotient;
}

uint64_t reducer_sum(const Reducer *reducer, const Factored *terms, size_t count, uint64_t x)
{
    const uint64_t p = reducer->prime;
    const Exponent *before = NULL;
    uint64_t sum = 0, product = 1;
    for (size_t i = count; i-- > 0 && !budget_stopped();) {
        sum = mod_mul(sum, x, p);
        if (mpz_sgn(terms[i].integer) == 0)
            continue;
        product = mod_mul(product, quotient_residue(reducer, terms[i].exponents, before), p);
        before = terms[i].exponents;
        sum = mod_add(sum, mod_mul(mpz_fdiv_ui(terms[i].integer, p), product, p), p);
    }
    return sum;
}
