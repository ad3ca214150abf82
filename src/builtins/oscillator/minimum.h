/* The minimum of a declared formula, as the user sees it. */
#ifndef PEND_BUILTINS_OSCILLATOR_MINIMUM_H
#define PEND_BUILTINS_OSCILLATOR_MINIMUM_H

#include "lang/builtin.h"

/* With the options of `potential`, with a note where the minimum had to be found. */
Status declare_well(Call *call, Formula *formula, Potential **out);
/* The same with the places given, either or both of which may be NULL. */
Status declare_well_at(Call *call, Formula *formula, const Poly *at, const Poly *near,
                       Potential **out);

/* Says which second derivatives had to be taken for positive, unless positive symbols make them so.
 */
void note_assumed_signs(Interp *in, Potential *v);
/* The same for one condition. */
void note_sign(Interp *in, const Potential *v, const Poly *c);

/* The place of a potential's minimum, or the list of a Hamiltonian's coordinates there. */
Value *equilibrium_value(const Potential *v);
Status read_minimum(Call *call);

#endif
