/* Seeded random potentials, for the tests of periods and their equations. */
#ifndef PEND_TESTS_RANDOM_WELLS_H
#define PEND_TESTS_RANDOM_WELLS_H

#include "oscillator/potential.h"
#include "unit.h"

typedef enum {
    MIX_NUMBERS,
    MIX_GRADED,  /* a number times g^j/h^(2j), at the index j */
    MIX_SYMBOLS, /* a number, or a number times g or h, or a sum of those */
    MIX_COUNT,
} Mix;

/* A nonzero coefficient for the index j. */
static inline void random_coefficient(Poly *out, Mix mix, long j)
{
    mpq_t c;
    mpq_init(c);
    poly_clear(out);
    for (long left = mix == MIX_SYMBOLS ? test_random(1, 2) : 1; left > 0; left--) {
        do
            test_random_rational(c, 9);
        while (mpq_sgn(c) == 0);
        const Power graded[] = {{VAR_USER, (int32_t)j}, {VAR_USER + 1, (int32_t)(-2 * j)}};
        const Power single = {VAR_USER + (Variable)left - 1, (int32_t)(left + test_random(-1, 0))};
        if (mix == MIX_SYMBOLS)
            poly_append(out, c, &single, 1);
        else
            poly_append(out, c, graded, mix == MIX_GRADED ? 2 : 0);
    }
    poly_normalize(out);
    mpq_clear(c);
}

/* A polynomial potential with a random curvature, and up to `count` more terms; the last is there.
 */
static inline Potential *random_well(bool even, long count, Mix mix)
{
    Poly sum = {0}, c = {0}, power = {0};
    poly_set_power(&sum, VAR_Q, 2);
    poly_scale_si(&sum, &sum, test_random(1, 5), test_random(1, 5));
    for (long j = 1; j <= count; j++) {
        random_coefficient(&c, mix, j);
        poly_set_power(&power, VAR_Q, 2 + (even ? 2 * j : j));
        if (j == count || test_random(0, 4))
            poly_addmul(&sum, &c, &power);
    }
    if (mix != MIX_NUMBERS && test_random(0, 1)) {
        poly_set_power(&power, VAR_USER + 2, 1);
        poly_mul(&sum, &sum, &power);
    }
    Formula *formula = formula_from_poly(&sum);
    Potential *v = NULL;
    EXPECT_OK(potential_from_formula(&v, formula, &(Poly){0}));
    formula_release(formula);
    poly_clear(&sum);
    poly_clear(&c);
    poly_clear(&power);
    return v;
}

#endif
