#include "verify/sample.h"

#include "base/limits.h"

#include <math.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

enum { PRIME_BITS = 62 };

/* The generator SplitMix64, of Steele, Lea and Flood. */
static uint64_t next_word(uint64_t *state)
{
    uint64_t x = *state += UINT64_C(0x9E3779B97F4A7C15);
    x = (x ^ x >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    x = (x ^ x >> 27) * UINT64_C(0x94D049BB133111EB);
    return x ^ x >> 31;
}

uint64_t sample_fresh_seed(void)
{
    uint64_t state = 0;
    if (getentropy(&state, sizeof state) != 0)
        state = (uint64_t)time(NULL) << 24 ^ (uint64_t)getpid();
    return next_word(&state) >> 2;
}

/* Trying fresh numbers, not stepping to the next prime, makes every prime as likely. */
static uint64_t next_prime(uint64_t *state)
{
    for (;;) {
        const uint64_t odd =
            next_word(state) >> (64 - PRIME_BITS) | UINT64_C(1) << (PRIME_BITS - 1) | 1;
        if (word_is_prime(odd))
            return odd;
    }
}

static uint64_t next_unit(uint64_t *state, uint64_t p)
{
    for (;;) {
        const uint64_t x = next_word(state) >> (64 - PRIME_BITS);
        if (x && x < p)
            return x;
    }
}

static SampleAngle next_angle(uint64_t *state, uint64_t p)
{
    SampleAngle out = {.angle = next_unit(state, p)};
    while (!out.cosine) {
        /* u is the tangent of half the angle. */
        const uint64_t u = next_unit(state, p), square = mod_mul(u, u, p);
        const uint64_t inverse = mod_invert(mod_add(1, square, p), p);
        out.cosine = mod_mul(mod_sub(1, square, p), inverse, p);
        out.sine = mod_mul(mod_add(u, u, p), inverse, p);
    }
    return out;
}

Sample sample_draw(uint64_t *state)
{
    Sample sample = {.prime = next_prime(state)};
    sample.phi = next_angle(state, sample.prime);
    sample.theta = next_angle(state, sample.prime);
    sample.key = next_word(state);
    return sample;
}

static uint64_t value_at(const ModPoint *point, Variable x)
{
    const Sample *sample = point->context;
    if (variable_is_angle(variable_base(x))) {
        const SampleAngle *at = variable_base(x) == VAR_PHI ? &sample->phi : &sample->theta;
        return variable_is_cosine(x) ? at->cosine : variable_is_sine(x) ? at->sine : at->angle;
    }
    uint64_t state = (uint64_t)x;
    state = next_word(&state) ^ sample->key;
    return next_unit(&state, sample->prime);
}

ModPoint sample_point(const Sample *sample)
{
    return (ModPoint){.prime = sample->prime, .value = value_at, .context = sample};
}

Status sample_evaluate(uint64_t *out, const Poly *c, const ModPoint *point)
{
    if (!mod_poly(out, c, point))
        return fail(
            "a denominator vanishes at the random point of the check: verify with another seed");
    return OK;
}

/* Either the prime divides the numerator of a chosen coefficient, which has room for few of the
 * primes on offer, or the point is a root (Schwartz and Zippel); the degree doubles in u. */
double sample_miss_chance(void)
{
    const double least = ldexp(1, PRIME_BITS - 1), primes = least / 44;
    const double divisors = (2.0 * LIMIT_NUMBER_BITS + 1) / (PRIME_BITS - 1);
    return divisors / primes + 2.0 * LIMIT_DEGREE / least;
}
