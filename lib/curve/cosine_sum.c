/* Horner's rule in u^2 = z^2 + 2 + z^-2, which takes only additions. The integers are cut into
 * digits with room to spare, so a digit can take several steps without a carry, side by side for
 * all the harmonics, in the processor's vector units and its nearest cache. */
#include "curve/cosine_sum.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/limbs.h"
#include "number/integers.h"

#include <stdbool.h>
#include <string.h>

/* A step multiplies by at most 4, so 7 of them, each with a new term, stay below 2^63. */
enum { DIGIT_BITS = 48, STEPS = 7 };
#define DIGIT_MASK ((UINT64_C(1) << DIGIT_BITS) - 1)

/* The loops are compiled once more inside expand_with_avx2. */
#define INLINED static inline __attribute__((always_inline))

/* Digits are in two's complement. A line holds one digit of every harmonic, with a spare place at
 * each end. */
typedef struct {
    mpz_srcptr a;
    long count, width;
    size_t digits;
    uint64_t *lines, *spare, *carries;
} Expansion;

static uint64_t *line_of(const Expansion *x, size_t digit)
{
    return x->lines + digit * (size_t)(x->width + 2) + 1;
}

/* Takes a line, of which `from` + 1 harmonics are in use, through the steps before `to`. */
INLINED const uint64_t *take_steps(const Expansion *x, size_t digit, long from, long to)
{
    uint64_t *line = line_of(x, digit), *next = x->spare + 1;
    memset(next + from, 0, (size_t)(to - from + 2) * sizeof *next);
    for (long step = from; step < to; step++) {
        if (step < x->count) {
            mpz_srcptr term = x->a + (x->count - 1 - step);
            const uint64_t bits =
                words_window(mpz_limbs_read(term), mpz_size(term), digit * DIGIT_BITS);
            line[0] += (uint64_t)mpz_sgn(term) * (bits & DIGIT_MASK);
        }
        line[-1] = line[1];
#pragma omp simd
        for (long i = 0; i < step + 2; i++)
            next[i] = line[i - 1] + 2 * line[i] + line[i + 1];
        uint64_t *const old = line;
        line = next;
        next = old;
    }
    return line;
}

/* Leaves the digits in [0, 2^48). What passes the last one is only the sign. */
INLINED void carry(uint64_t *line, const uint64_t *sums, uint64_t *carries, long length)
{
    const uint64_t bias = UINT64_C(1) << 63;
#pragma omp simd
    for (long i = 0; i < length; i++) {
        const uint64_t sum = sums[i] + carries[i];
        carries[i] = ((sum + bias) >> DIGIT_BITS) - (bias >> DIGIT_BITS);
        line[i] = sum & DIGIT_MASK;
    }
}

INLINED void expand(const Expansion *x)
{
    const long steps = x->width - 1;
    for (long from = 0; from < steps && !budget_stopped(); from += STEPS) {
        const long to = from + STEPS < steps ? from + STEPS : steps;
        memset(x->carries, 0, (size_t)x->width * sizeof(uint64_t));
        for (size_t digit = 0; digit < x->digits; digit++)
            carry(line_of(x, digit), take_steps(x, digit, from, to), x->carries, to + 1);
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void expand_with_avx2(const Expansion *x)
{
    expand(x);
}
#endif

static void expand_fastest(const Expansion *x)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        expand_with_avx2(x);
        return;
    }
#endif
    expand(x);
}

static void join_digits(mpz_ptr out, const Expansion *x, long harmonic)
{
    const size_t size = x->digits * DIGIT_BITS / 64;
    mp_ptr limbs = mpz_limbs_write(out, (mp_size_t)size);
    for (size_t i = 0; i < size; i++) {
        const size_t digit = 64 * i / DIGIT_BITS, used = 64 * i % DIGIT_BITS;
        limbs[i] = line_of(x, digit)[harmonic] >> used | line_of(x, digit + 1)[harmonic]
                                                             << (DIGIT_BITS - used);
    }
    const bool negative = limbs[size - 1] >> 63;
    if (negative)
        mpn_neg(limbs, limbs, (mp_size_t)size);
    mpz_limbs_finish(out, negative ? -(mp_size_t)size : (mp_size_t)size);
}

void cosine_sum(mpz_ptr out, mpz_srcptr a, long count, long lowest)
{
    const long steps = lowest / 2 + count - 1;
    /* Four digits make three limbs. */
    const size_t bits = integers_bits(a, (size_t)count) + 2 * (size_t)steps + 2;
    Expansion x = {a, count, steps + 1, 4 * (bits / DIGIT_BITS / 4 + 1), NULL, NULL, NULL};
    x.lines = memory_new((x.digits + 2) * (size_t)(x.width + 2), sizeof(uint64_t));
    x.spare = line_of(&x, x.digits) - 1;
    x.carries = line_of(&x, x.digits + 1);
    expand_fastest(&x);
    for (long i = 0; i < x.width && !budget_stopped(); i++)
        join_digits(out + i, &x, i);
    for (long i = 0; lowest % 2 && i + 1 < x.width; i++)
        mpz_add(out + i, out + i, out + i + 1);
    memory_free(x.lines);
}
