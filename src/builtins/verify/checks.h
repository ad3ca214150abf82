/* What the topics that add to `verify` share. */
#ifndef PEND_BUILTINS_VERIFY_CHECKS_H
#define PEND_BUILTINS_VERIFY_CHECKS_H

#include "lang/interp.h"
#include "verify/sample.h"

/* The sample of the running `verify`, from its seed. */
Sample verify_sample(Interp *in);

/* The current order, or a lower one at which everything about a system with a potential_hamiltonian
 * is quick to check. */
long verify_cheap_order(Interp *in);

#endif
