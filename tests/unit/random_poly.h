/* Seeded random polynomials and series. */
#ifndef PEND_TESTS_RANDOM_POLY_H
#define PEND_TESTS_RANDOM_POLY_H

#include "unit.h"

#include "series/series.h"

/* Up to `terms` terms in the `count` variables, each to at most `degree`. */
static inline void random_poly(Poly *out, const Variable *variables, size_t count, long terms,
                               long degree)
{
    Power powers[8];
    mpq_t c;
    mpq_init(c);
    poly_clear(out);
    for (long left = test_random(1, terms); left > 0; left--) {
        for (size_t i = 0; i < count; i++)
            powers[i] = (Power){variables[i], (int32_t)test_random(0, degree)};
        test_random_rational(c, 30);
        poly_append(out, c, powers, count);
    }
    poly_normalize(out);
    mpq_clear(c);
}

/* x^start + ... + O(x^order) in alpha, with rational coefficients or polynomials in n. */
static inline void random_series(Series *out, long start, long order, bool symbolic)
{
    series_prepare(out, VAR_ALPHA, start, order);
    poly_set_si(out->coefficients, 1, 1);
    for (long i = 1; i < out->length; i++)
        random_poly(&out->coefficients[i], (const Variable[]){VAR_N}, symbolic, 2, 2);
    series_normalize(out);
}

#endif
