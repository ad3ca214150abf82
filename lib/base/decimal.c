/* A number is cut into chunks of 56 bits. A table holds each chunk's place value in base 10^19,
 * so each digit in that base is one sum of products, and one division. */
#include "base/decimal.h"

#include "base/words.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64, "chunks are cut from limbs of 64 bits");

/* With fewer than 2^8 chunks, a sum stays below 2^64 BASE, so its carry fits in a word. */
enum { CHUNK_BITS = 56, CHUNKS = 255, WORDS = 228, WORD_DIGITS = 19, EIGHT_DIGITS = 100000000 };
#define BASE UINT64_C(10000000000000000000)

/* place[j][i] is word j of 2^(56 i), which is 0 for i < first[j]. */
static uint64_t place[WORDS][CHUNKS];
static size_t first[WORDS];
static pthread_once_t table_made = PTHREAD_ONCE_INIT;

/* Division by a reciprocal: Moller and Granlund, "Improved division by invariant integers". */
static uint64_t divide_by_base(uint64_t *remainder, __uint128_t x)
{
    const uint64_t reciprocal = (uint64_t)(~(__uint128_t)0 / BASE);
    const __uint128_t estimate = (x >> 64) * reciprocal + x;
    uint64_t quotient = (uint64_t)(estimate >> 64) + 1;
    uint64_t rest = (uint64_t)x - quotient * BASE;
    const uint64_t over = -(uint64_t)(rest > (uint64_t)estimate);
    quotient += over;
    rest += over & BASE;
    if (rest >= BASE) {
        quotient++;
        rest -= BASE;
    }
    *remainder = rest;
    return quotient;
}

static void make_table(void)
{
    size_t length = 1;
    place[0][0] = 1;
    for (size_t i = 1; i < CHUNKS; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; j < length; j++)
            carry =
                divide_by_base(&place[j][i], ((__uint128_t)place[j][i - 1] << CHUNK_BITS) + carry);
        if (carry) {
            first[length] = i;
            place[length++][i] = carry;
        }
    }
    while (length < WORDS)
        first[length++] = CHUNKS;
}

/* Splits x < 10^8 into halves, quarters and eighths, side by side in one word. Each byte ends as
 * a digit's value, with the first digit lowest. */
static inline uint64_t split_eight(uint64_t x)
{
    const uint64_t halves = x / 10000 | (x % 10000) << 32;
    const uint64_t hundreds = (halves * 10486 >> 20) & UINT64_C(0x7f0000007f);
    const uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
    const uint64_t tens = (quarters * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (quarters - 10 * tens) << 8;
}

/* Writes 8 bytes, of which the first `count` are kept. */
static inline char *put_digits(char *out, uint64_t digits, int count)
{
    digits += UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(out, &digits, sizeof digits);
    return out + count;
}

static inline char *put_word(char *out, uint64_t x)
{
    const uint64_t upper = x / EIGHT_DIGITS, top = upper / EIGHT_DIGITS;
    const uint64_t tens = top * 205 >> 11, hundreds = top * 41 >> 12;
    out = put_digits(out, hundreds | (tens - 10 * hundreds) << 8 | (top - 10 * tens) << 16, 3);
    out = put_digits(out, split_eight(upper - top * EIGHT_DIGITS), 8);
    return put_digits(out, split_eight(x - upper * EIGHT_DIGITS), 8);
}

/* Without zeros in front. */
static char *put_first_word(char *out, uint64_t x)
{
    if (x >= EIGHT_DIGITS)
        return put_digits(put_first_word(out, x / EIGHT_DIGITS), split_eight(x % EIGHT_DIGITS), 8);
    const uint64_t digits = split_eight(x);
    const int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    return put_digits(out, digits >> 8 * zeros, 8 - zeros);
}

/* The words come least first. */
static void add_words(Text *out, bool negative, const uint64_t *words, size_t count)
{
    char *next = text_reserve(out, count * WORD_DIGITS + 1 + sizeof(uint64_t));
    *next = '-';
    next = put_first_word(next + negative, words[--count]);
    while (count > 0)
        next = put_word(next, words[--count]);
    out->length = (size_t)(next - out->bytes);
}

void decimal_add_long(Text *out, long x)
{
    const uint64_t size = x < 0 ? -(uint64_t)x : (uint64_t)x;
    add_words(out, x < 0, &size, 1);
}

static size_t cut_chunks(uint64_t *chunks, mpz_srcptr x)
{
    const mp_limb_t *limbs = mpz_limbs_read(x);
    const size_t size = mpz_size(x);
    size_t count = 0;
    for (size_t bit = 0; bit < 64 * size; bit += CHUNK_BITS) {
        const __uint128_t above = bit / 64 + 1 < size ? limbs[bit / 64 + 1] : 0;
        const uint64_t window = (uint64_t)((above << 64 | limbs[bit / 64]) >> bit % 64);
        chunks[count++] = window & ((UINT64_C(1) << CHUNK_BITS) - 1);
    }
    return count;
}

void decimal_add_integer(Text *out, mpz_srcptr x)
{
    if (mpz_size(x) * 64 > (size_t)CHUNKS * CHUNK_BITS) {
        text_add_integer(out, x);
        return;
    }
    uint64_t chunks[CHUNKS], words[WORDS + 1];
    size_t length = 0;
    uint64_t carry = mpz_getlimbn(x, 0);
    if (mpz_size(x) > 1 || carry >= BASE) {
        pthread_once(&table_made, make_table);
        const size_t count = cut_chunks(chunks, x);
        /* A denominator often ends in many zero bits. */
        const size_t zeros = mpz_scan1(x, 0) / CHUNK_BITS;
        for (carry = 0; first[length] < count; length++) {
            const size_t i = first[length] > zeros ? first[length] : zeros;
            const __uint128_t sum = words_dot(chunks + i, place[length] + i, count - i);
            carry = divide_by_base(&words[length], sum + carry);
        }
    }
    words[length++] = carry;
    while (length > 1 && words[length - 1] == 0)
        length--;
    add_words(out, mpz_sgn(x) < 0, words, length);
}

void decimal_add_rational(Text *out, mpq_srcptr x)
{
    decimal_add_integer(out, mpq_numref(x));
    if (mpz_cmp_ui(mpq_denref(x), 1) != 0) {
        text_add_char(out, '/');
        decimal_add_integer(out, mpq_denref(x));
    }
}
