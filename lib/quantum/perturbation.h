/* The Hamiltonian H = -(eta^2/2k) d^2/dq^2 + V as a perturbed harmonic oscillator. With q = ell x
 * and ell^2 = eta/k,
 *     H/eta = -(1/2) d^2/dx^2 + x^2/2 + sum over j >= 1 of w[j] lambda^j x^(j+2).
 * For an uneven potential lambda is ell. For an even one lambda^2 is eta, and w holds k. */
#ifndef PEND_QUANTUM_PERTURBATION_H
#define PEND_QUANTUM_PERTURBATION_H

#include "oscillator/potential.h"

enum { LIMIT_QUANTUM_ORDER = 10000 };

/* Start from {0}. */
typedef struct {
    bool even;
    long order;
    Poly *w;       /* w[0] = 0 to w[2 order] */
    long *support; /* the j whose w[j] is not 0, rising */
    long support_count;
} Perturbation;

/* As far as states through eta^order, and levels through eta^(order + 1), need it. */
Status perturbation_from_potential(Perturbation *out, Potential *v, long order);
void perturbation_clear(Perturbation *h);

/* Whether each w[j] is a rational times m^j, for one monomial m whose exponents may be fractions.
 * A rescaling of lambda then removes every symbol, as from q^2/2 + g q^4. */
bool perturbation_is_scalable(const Perturbation *h);
/* That rational, for a j in the support. */
static inline mpq_srcptr perturbation_strength(const Perturbation *h, long j)
{
    return h->w[j].terms->coefficient;
}
/* Multiplies `p` by m^power, for a scalable `h` that reaches that power of lambda. */
void perturbation_restore_scale(Poly *p, const Perturbation *h, long power);

/* Roughly the bytes of one coefficient of lambda^(2 order), from below. */
double perturbation_coefficient_bytes(const Perturbation *h);

#endif
