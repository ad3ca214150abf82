/* A potential V(q) with a minimum. Its meaning never changes, so it is shared by count; it keeps
 * the coefficients that it has worked out. For the main thread only.
 *
 * With k the curvature and q measured from the minimum,
 *     V   = k q^2/2 + sum over n >= 1 of epsilon_n k^(n+1) q^(2n+2)/(2n+2)!   where it is even,
 *     V/k = q^2/2 + sum over i >= 3 of 2 v_i q^i  =  (q^2/2) (1 + G).
 * alpha is the energy above the minimum, and b^2 = 2 alpha/k. Only a formula has k other than 1. */
#ifndef PEND_OSCILLATOR_POTENTIAL_H
#define PEND_OSCILLATOR_POTENTIAL_H

#include "formula/formula.h"

typedef struct Potential Potential;

typedef enum { FAMILY_EPSILON, FAMILY_V } Family;

/* The lowest index of a family: 1 or 3. */
long family_first(Family family);

/* A source of coefficients. The potential calls `release` when it is freed. */
typedef struct {
    Status (*coefficient)(Poly *out, long index, void *context);
    void (*release)(void *context);
    void *context;
} Rule;

/* Every coefficient of the family is its own symbol. */
Potential *potential_generic(Family family);
/* epsilon_n = (-2)^n */
Potential *potential_pendulum(void);
Potential *potential_from_rule(Family family, Rule rule);
/* The first `count` coefficients; the rest are 0. */
Status potential_from_list(Potential **out, Family family, const Poly *coefficients, size_t count);
/* A formula in q, with a minimum at q = at. Fails where that is none. It may hold eta, as
 * V + eta W + eta^2 U; all but the two functions on eta below see V alone. */
Status potential_from_formula(Potential **out, Formula *formula, const Poly *at);
/* `base` with one coefficient changed. */
Status potential_with(Potential **out, Potential *base, Family family, long index,
                      const Poly *value);

Potential *potential_retain(Potential *v);
/* Accepts NULL. */
void potential_release(Potential *v);

/* Fails, saying why, for a minimum that is flat or not analytic. Such a well has a formula and a
 * minimum, but no coefficients, and its curvature is 0. */
Status potential_check_series(const Potential *v);

/* W for j = 1 and U for j = 2, with q measured from the minimum; or NULL. Borrowed. */
Formula *potential_eta_formula(const Potential *v, int j);
/* The coefficient of q^power in that, from power 0 on. */
Status potential_eta_coefficient(Poly *out, Potential *v, int j, long power);

/* epsilon_index or v_index. Neither holds q, alpha, b, eta, ell, n or an angle. */
Status potential_coefficient(Poly *out, Potential *v, Family family, long index);
/* Decimal coefficients are worked out at the working precision, or at a higher one that has been
 * asked for. It never falls, and is 0 until there is such a coefficient. */
void potential_sharpen(Potential *v, mpfr_prec_t precision);
mpfr_prec_t potential_precision(const Potential *v);
/* Whether a coefficient so far has held an irrational number. */
bool potential_is_irrational(const Potential *v);
/* k, in a form that poly_invert takes. */
const Poly *potential_curvature(const Potential *v);
/* The same before it is rounded. */
const Poly *potential_exact_curvature(const Potential *v);
/* Where the minimum lies in the formula's own q; 0 for the others. */
const Poly *potential_minimum(const Potential *v);
/* V in closed form, with q measured from the minimum and V(0) not yet dropped; NULL for a rule
 * or a generic potential. It is a leaf where V is a polynomial. Borrowed. */
Formula *potential_formula(const Potential *v);
/* The degree of V where it is known to be a polynomial, else -1. */
long potential_degree(const Potential *v);
/* Whether it came unchanged from potential_generic, and of which family. */
bool potential_is_generic(const Potential *v, Family *family);
/* Whether it came unchanged from potential_pendulum, so that its pattern holds for every n. */
bool potential_is_pendulum(const Potential *v);

/* An order past every coefficient that was set singly, and at least 32: how far to look before
 * taking a pattern in the coefficients for a property of V. */
long potential_probe_order(const Potential *v);
/* Whether V is even: exactly for a polynomial or a family of epsilon_n, else as far as the
 * greater of `order` and the probe order shows. */
Status potential_is_even(bool *even, Potential *v, long order);
/* Whether V is even with epsilon_n = ratio^n, a rational, for n <= order. That is
 * V'^2 = k (2 V + ratio V^2): the pendulum for a negative ratio, sinh^2 for a positive one. */
Status potential_is_geometric(bool *geometric, mpq_ptr ratio, Potential *v, long order);

/* G, as far as work through alpha^order needs it. Start from {0}. */
typedef struct {
    bool even;
    bool numeric; /* every g[j] is rational */
    long top;     /* order if even, else 2 order */
    /* g[0] = 0 to g[top]. If even, g[j] = epsilon_j 2^(j+1)/(2j+2)!, which goes with alpha^j and
     * has the curvature in it. Otherwise g[j] = 4 v_(j+2), which goes with b^j. */
    Poly *g;
} Shape;

Status potential_shape(Shape *out, Potential *v, long order);
/* The second form, whether or not V is even. */
Status potential_general_shape(Shape *out, Potential *v, long order);
void shape_clear(Shape *shape);

#endif
