/* The kinks that abs puts in a formula in q. */
#ifndef PEND_MOTION_KINK_H
#define PEND_MOTION_KINK_H

#include "formula/formula.h"

/* Looks for an abs(u) whose u has opposite signs at two points. Then *vanishing is u, and `out`
 * holds a point between them where its sign changes. Otherwise *vanishing is NULL. */
Status kink_between(Real *out, const Formula **vanishing, const Formula *f, const Real *from,
                    const Real *to);

#endif
