/* Levels without states. With X(m) the mean of x^m in the level and e = E/eta, the hypervirial
 * and Hellmann-Feynman theorems give
 *     m X(m) = 2 (m-1) e X(m-2) + (m-1)(m-2)(m-3)/4 X(m-4) - sum (2m+j) w[j] lambda^j X(m+j),
 *     lambda de/dlambda = sum j w[j] lambda^j X(j+2).
 * The coefficient of lambda^l in X(m) lies on the diagonal d = (m+l)/2, and needs only lower
 * diagonals and higher m. The cost does not depend on the level. */
#ifndef PEND_QUANTUM_HYPERVIRIAL_H
#define PEND_QUANTUM_HYPERVIRIAL_H

#include "quantum/perturbation.h"

/* out[i (order + 1) + a] is the coefficient of lambda^(2a) in e, for the level first + i with
 * i < count. The first function chooses between the other two. */
Status hypervirial_levels(Poly *out, const Perturbation *h, long first, long count);
Status hypervirial_levels_plain(Poly *out, const Perturbation *h, long first, long count);
/* For a scalable `h`: modulo as many primes as a proved bound on the result asks for. */
Status hypervirial_levels_modular(Poly *out, const Perturbation *h, long first, long count);

/* X(m) is stored from this index of a triangle, by the half of l, rounded down. */
static inline long hypervirial_column(const Perturbation *h, long m)
{
    long pair = (m + 1) / 2, height = h->order + 2;
    long above = pair * height - pair * (pair - 1) / 2; /* the even columns before 2 pair */
    return h->even ? above : 2 * above - (m % 2) * (height - pair);
}

static inline size_t hypervirial_triangle_size(const Perturbation *h)
{
    return (size_t)hypervirial_column(h, 2 * h->order + 4);
}

#endif
