/* Means over an ellipse q^2 + p^2/ratio = 1, modulo a prime.
 *
 * Its points form a cyclic group, as the angles do. So the mean of a polynomial of even degree 2 d
 * is the mean of its values at any count > d of evenly spaced points on half of it, and takes no
 * root. */
#ifndef PEND_PERIOD_CONIC_H
#define PEND_PERIOD_CONIC_H

#include "algebra/poly_modular.h"

/* A point, as q and p/q. */
typedef struct {
    uint64_t q, slope;
} ConicPoint;

/* The least power of 2 that serves polynomials through degree 2 half. */
size_t conic_count(long half);
/* Whether the ellipse has that many such points modulo p. */
bool conic_has_points(size_t count, uint64_t ratio, uint64_t p);
/* The first 2^k of them are evenly spaced too. */
void conic_points(ConicPoint *out, size_t count, uint64_t ratio, uint64_t p);

/* Homogeneous polynomials in q and p, modulo a prime: form j has the degree first + j step. */
typedef struct {
    uint64_t prime;
    size_t count, first, step;
    uint64_t *coefficients; /* of each form in turn, by rising power of p */
    size_t *starts;         /* of each form there, and the end */
} Forms;

/* The other symbols take their values from the point. False where a denominator vanishes; clear it
 * even so. */
bool forms_reduce(Forms *out, const Poly *polys, size_t count, size_t first, size_t step,
                  const ModPoint *point);
void forms_clear(Forms *forms);
/* out[j] is the value of form j. */
void forms_evaluate(uint64_t *out, const Forms *forms, ConicPoint at);

#endif
