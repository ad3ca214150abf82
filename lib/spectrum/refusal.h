/* Why a level does not exist, in the user's units. */
#ifndef PEND_SPECTRUM_REFUSAL_H
#define PEND_SPECTRUM_REFUSAL_H

#include "spectrum/level.h"
#include "spectrum/problem.h"

/* The failure for any outcome but LEVEL_FOUND. */
Status refuse_level(const Verdict *verdict, const Problem *problem, long level);
/* For a polynomial of degree 2 at most that does not confine. */
Status refuse_no_well(void);

#endif
