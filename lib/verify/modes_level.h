/* Levels and means of a Hamiltonian of any shape, against the recursion of verify/position.h. */
#ifndef PEND_VERIFY_MODES_LEVEL_H
#define PEND_VERIFY_MODES_LEVEL_H

#include "verify/quantum_series.h"

typedef struct {
    Potential *v;
    const Series *series;
    const long *level;        /* the quanta of each mode; NULL where the series holds them */
    const Series *observable; /* NULL for a level */
} LevelClaim;

/* *through is the last power that was compared, which falls short of the series where the rest
 * would take long. The message of a wrong series lacks its subject. */
Status check_any_level(Rigour *rigour, long *through, const LevelClaim *claim,
                       const ModPoint *point);

/* modes_limit.c: the terms of highest degree in the quanta of a vibration_series of every level are
 * the normal form, with hbar n_i for J_i. */
Status check_vibration_limit(Potential *v, const Series *energy);

#endif
