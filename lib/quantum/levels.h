/* Energy levels and expectation values as series in eta = hbar omega, by Rayleigh-Schroedinger
 * theory. */
#ifndef PEND_QUANTUM_LEVELS_H
#define PEND_QUANTUM_LEVELS_H

#include "oscillator/potential.h"

#define LIMIT_SERIES_LEVEL 1000000000000000L

/* In the place of a level: each coefficient of the result is a polynomial in n. */
enum { EVERY_LEVEL = -1 };

/* Refuses, from the order alone, a level or a mean that cannot fit or is past the limit; since the
 * coefficients that a closer estimate needs would take long there. */
Status levels_reserve(const Potential *v, long level, long order, const char *job);

/* A level from 0 to LIMIT_SERIES_LEVEL, through eta^(order + 1). */
Status level_series(Series *out, Potential *v, long level, long order);
/* That for EVERY_LEVEL. */
Status energy_series(Series *out, Potential *v, long order);

/* The expectation value of an observable, to the observable's own order. That is a series in eta
 * whose coefficients are polynomials in q and p, measured from the minimum. It may leave out what
 * the mean does not need, which counts q^2 and p^2 as powers of eta. */
Status mean_series(Series *out, Potential *v, const Series *observable, long level);

/* Whether that takes Weyl's ordering, since H is no potential or the observable holds p. */
bool mean_is_general(const Potential *v, const Series *observable);

/* The order to which that needs the state. */
static inline long observable_reach(const Series *observable)
{
    return observable->length ? observable->order - observable->start - 1 : 0;
}

/* A series whose coefficients hold n, at n = level. */
Status energy_at_level(Series *out, const Series *energy, long level);

/* area(energy)/eta - n, through eta^order, from the energy_series of that order. */
Status maslov_series(Series *out, Potential *v, const Series *energy);

#endif
