/* The classical picture of -kinetic d^2/dq^2 + V, for a confining polynomial V with all its wells:
 * where in phase space its lowest states lie. It serves only to choose a basis. */
#ifndef PEND_SPECTRUM_LANDSCAPE_H
#define PEND_SPECTRUM_LANDSCAPE_H

#include "number/real.h"

/* V has the coefficients c[0] to c[degree]. The degree is even; c[degree] and kinetic exceed 0. */
typedef struct {
    mpq_srcptr kinetic, c;
    long degree;
} Hamiltonian;

typedef struct Landscape Landscape;

/* Fails where the wells are too many of their own widths apart, or would take too long to find. */
Status landscape_new(Landscape **out, const Hamiltonian *h);
void landscape_free(Landscape *landscape);

/* The part of phase space below an energy, which lies in the box |q - centre| <= half_width,
 * |p|/hbar <= wavenumber. */
typedef struct {
    mpfr_t energy, height; /* the height is above the lowest minimum */
    mpfr_t centre, half_width, wavenumber;
} PhaseBox;

/* The region whose area holds about `states` states. It lasts until the next call. */
const PhaseBox *landscape_region(Landscape *landscape, double states);

#endif
