/* Levels and means without states. With X(m) the mean of x^m in the level, and e = E/eta without
 * the offsets, the hypervirial and Hellmann-Feynman theorems give
 *     m X(m) = 2 (m-1) e X(m-2) + (m-1)(m-2)(m-3)/4 X(m-4) - sum (2m-2+p) w lambda^j X(m-2+p),
 *     lambda de/dlambda = sum j w lambda^j X(p),
 * where each sum is over the couplings w lambda^j x^p. The coefficient of lambda^l in X(m) lies on
 * the diagonal d = (m+l)/2, and needs only lower diagonals and higher m: a coupling of tier t looks
 * t diagonals down. The cost does not depend on the level. */
#ifndef PEND_QUANTUM_HYPERVIRIAL_H
#define PEND_QUANTUM_HYPERVIRIAL_H

#include "quantum/perturbation.h"

/* Asks for e, or for the mean of the sum of g[m] (lambda x)^m over m <= 2 order. */
typedef struct {
    const Perturbation *h;
    const Poly *g;     /* NULL for e; 0 at each odd m where `h` is even */
    long first, count; /* the levels */
    bool slope;        /* for hypervirial_solve_modular: de/dn at one level, in the place of e */
} Question;

/* out[i (order + 1) + a] is the coefficient of lambda^(2a) in the answer, for the level first + i.
 * The first function chooses among the others. */
Status hypervirial_solve(Poly *out, const Question *question);
/* On balls of so many bits, where hypervirial_decimal_bits allows; for 0, on polynomials. */
Status hypervirial_solve_plain(Poly *out, const Question *question, long bits);
/* For a scalable perturbation: modulo as many primes as a proved bound on the result asks for. */
Status hypervirial_solve_modular(Poly *out, const Question *question);

/* Where the couplings suit balls (quantum/stock.h), the bits that they have; else 0. */
long hypervirial_decimal_bits(const Perturbation *h);

static inline long hypervirial_last_diagonal(const Question *question)
{
    return question->h->order + !question->g;
}

/* For messages. */
static inline const char *hypervirial_job(const Question *question)
{
    return question->g ? "averages" : "levels";
}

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
