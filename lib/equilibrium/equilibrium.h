/* Declaring a Hamiltonian: finding its equilibrium, or saying why a point is none. */
#ifndef PEND_EQUILIBRIUM_EQUILIBRIUM_H
#define PEND_EQUILIBRIUM_EQUILIBRIUM_H

#include "oscillator/hamiltonian.h"

typedef struct {
    Formula *h;
    int modes;
    bool minimum_only;     /* no other point is searched for */
    const Poly *at, *near; /* either or both may be NULL */
} Declaration;

/* The system about `at`; or else about the equilibrium nearest to `near` that was found; or with
 * neither, about the origin, or failing that the lowest minimum found, or the highest maximum.
 * *found is the count of those that a search found, or 0 where there was none. A place is exact
 * where that can be proved, and otherwise a constant with a lineage. */
Status equilibrium_declare(Potential **out, long *found, const Declaration *d);

#endif
