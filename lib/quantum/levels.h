/* Energy levels as series in eta = hbar omega, by Rayleigh-Schroedinger theory. */
#ifndef PEND_QUANTUM_LEVELS_H
#define PEND_QUANTUM_LEVELS_H

#include "oscillator/potential.h"

#define LIMIT_SERIES_LEVEL 1000000000000000L

/* One level, from 0 to LIMIT_SERIES_LEVEL, through eta^(order + 1). */
Status level_series(Series *out, Potential *v, long level, long order);

/* The same for every level at once: each coefficient is a polynomial in n. */
Status energy_series(Series *out, Potential *v, long order);

/* A series whose coefficients hold n, at n = level. */
Status energy_at_level(Series *out, const Series *energy, long level);

/* area(energy)/eta - n, through eta^order, from the energy_series of that order. */
Status maslov_series(Series *out, Potential *v, const Series *energy);

#endif
