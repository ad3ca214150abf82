/* The declared system as a Hamiltonian. A potential is the case p^2/2m + V(q).
 *
 * With one degree of freedom, and H = (a q^2 + 2 h q p + c p^2)/2 + ... about the minimum, the
 * curvature is k = a - h^2/c. With Q = q and P = (p + h q/c) sqrt(c/k), H = k (Q^2 + P^2)/2 + ....
 * About a maximum, all of this describes -H. */
#ifndef PEND_OSCILLATOR_HAMILTONIAN_H
#define PEND_OSCILLATOR_HAMILTONIAN_H

#include "oscillator/potential.h"

/* The count of degrees of freedom, where `modes` is 0 for a system in q and p. */
static inline int modes_degrees(int modes)
{
    return modes ? modes : 1;
}

/* Coordinate i from 0, in the order [q..., p...]. */
static inline Variable modes_coordinate(int modes, int i)
{
    return !modes ? VAR_Q + i : i < modes ? VAR_Q_1 + i : VAR_P_1 + i - modes;
}

/* The system of a formula in those coordinates, about a point where its slope is 0. With one degree
 * of freedom in q and p, it fails at a saddle or a degenerate point. */
Status potential_from_hamiltonian(Potential **out, Formula *h, int modes, const Poly *point);
/* Whether its slope is 0 at the point. Fails where it is not analytic. */
Status hamiltonian_is_level(bool *level, Formula *h, int modes, const Poly *point);
/* Whether H is p^2/2m + V(q), with m not negative for positive symbols. Then it gives m, and V as a
 * new reference. */
bool hamiltonian_separates(Formula **v, Poly *mass, Formula *h);
/* Whether H(q, p) has a saddle at the point, or at the origin for NULL. */
bool hamiltonian_has_saddle(Formula *h, const Poly *point);
/* Adds the sum of p_i^2/2. */
Status hamiltonian_add_kinetic(Formula **h, int modes);
/* For a potential that has just been made. */
void potential_set_mass(Potential *v, const Poly *mass);

/* 0 for a system in q and p. */
int potential_modes(const Potential *v);
/* H with its coordinates measured from the equilibrium, and its value there not dropped. NULL where
 * H is p^2/2m + V(q). Borrowed. */
Formula *potential_hamiltonian(const Potential *v);
/* Whether that is minus the formula that was declared. */
bool potential_is_maximum(const Potential *v);
/* m where `hamiltonian` declared p^2/2m + V(q), else NULL. poly_invert takes it. */
const Poly *potential_mass(const Potential *v);
/* Coordinate i of the equilibrium. Borrowed. */
const Poly *potential_equilibrium(const Potential *v, int i);
/* For a system with a potential_hamiltonian: the value there of the formula that was declared, as
 * a new reference. */
Status hamiltonian_value(Formula **out, Potential *v);

/* The homogeneous part of H of a degree from 2 on, for every kind of system; without terms in eta.
 * Ask for the highest degree first, so that a formula is expanded once. */
Status potential_taylor(Poly *out, Potential *v, long degree);
/* The degree of H where it is known to be a polynomial, else -1. */
long potential_hamiltonian_degree(const Potential *v);
/* Whether H(-q, -p) = H(q, p), for one degree of freedom, as far as potential_is_even would look.
 */
Status potential_is_symmetric(bool *symmetric, Potential *v, long order);

/* These are for one degree of freedom. The frame is c, which poly_invert takes, and h/c. */
Status potential_frame(Poly *c, Poly *shear, Potential *v);
/* k/c. */
Status potential_axis_ratio(Poly *out, Potential *v);
/* The part of H/k in Q and p + h q/c, as q and p. It takes no root. */
Status potential_sheared_taylor(Poly *out, Potential *v, long degree);
/* Turns a polynomial in q and p into one in Q and p + h q/c. */
Status potential_shear(Poly *out, Potential *v, const Poly *p);
/* Turns that into one in Q and P. Odd powers of p need the root of k/c, so with symbols it fails
 * unless that is a square. */
Status potential_balance(Poly *out, Potential *v, const Poly *sheared);
/* Whether some term is. */
bool is_odd_in_p(const Poly *p);
/* Puts cos(phi) for Q and sin(phi) for P. */
void potential_on_circle(Poly *p);

/* The terms of g of total degree below `order` in the coordinates, which are measured from the
 * equilibrium: a series in q, whose coefficients are homogeneous polynomials in the coordinates. */
Status potential_expand(Series *out, Potential *v, Formula *g, long order);
/* g there, with q for the distance along a ray, and q_i and p_i for its direction. */
Status potential_along_ray(Formula **out, const Potential *v, Formula *g);

#endif
