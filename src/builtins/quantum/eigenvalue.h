/* The built-ins eigenvalue and resonance. */
#ifndef PEND_BUILTINS_QUANTUM_EIGENVALUE_H
#define PEND_BUILTINS_QUANTUM_EIGENVALUE_H

#include "lang/builtin.h"

Status run_eigenvalue(Call *call);
Status run_resonance(Call *call);

/* The second argument; or else hbar sqrt(k/mass) from the options, which it reads as those two do.
 * The well has a curvature k. */
Status read_eta(Value **out, Call *call, const Potential *v);

#endif
