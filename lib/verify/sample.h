/* A random prime, with a random value modulo it for every variable. */
#ifndef PEND_VERIFY_SAMPLE_H
#define PEND_VERIFY_SAMPLE_H

#include "algebra/poly_modular.h"

/* cosine^2 + sine^2 = 1, and none is 0. */
typedef struct {
    uint64_t angle, cosine, sine;
} SampleAngle;

typedef struct {
    uint64_t prime; /* uniform among the primes from 2^61 to 2^62 */
    SampleAngle phi, theta;
    uint64_t key; /* from which the symbols take their values, none 0 */
} Sample;

/* A seed that differs from run to run. It is below 2^62. */
uint64_t sample_fresh_seed(void);

/* Draws from the generator whose state is *state, which starts as the seed. */
Sample sample_draw(uint64_t *state);

/* The point borrows the sample. */
ModPoint sample_point(const Sample *sample);

/* mod_poly, which fails where a denominator vanishes. */
Status sample_evaluate(uint64_t *out, const Poly *c, const ModPoint *point);

/* A bound on the chance that a polynomial other than 0 vanishes at one sample, if its total degree
 * is at most LIMIT_DEGREE and its numbers are differences of two within LIMIT_NUMBER_BITS. */
double sample_miss_chance(void);

#endif
