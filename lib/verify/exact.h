/* Proof of the claims, by substituting them in the paper's equations. The cost grows as the fifth
 * power of the order, or faster. */
#ifndef PEND_VERIFY_EXACT_H
#define PEND_VERIFY_EXACT_H

#include "verify/claims.h"

/* Checks the wanted claims and those that they rest on. A failure names the first wrong power. */
Status verify_exactly(const Claims *claims);

/* Fails unless `position` is an even function of theta, so that it starts at rest. */
Status verify_starts_at_rest(const Series *position);

#endif
