/* The real zeros of a formula in q. */
#ifndef PEND_ANALYSIS_FORMULA_ROOT_H
#define PEND_ANALYSIS_FORMULA_ROOT_H

#include "formula/formula.h"

/* The zero nearest to a point. The formula holds no other symbol. Of two zeros that are equally
 * near, it takes the greater. `out` is a proved enclosure, except that a multiple zero may rest on
 * an assumption (algebra/retry.h). *is_exact says whether `exact` has been proved to be the zero.
 * With `close`, the search starts in small steps. */
Status formula_root(Real *out, Poly *exact, bool *is_exact, Formula *f, const Real *near,
                    bool close);
/* root_between (number/root.h) for a formula in q. Its derivative may be NULL. */
Status formula_root_between(Real *out, Formula *f, Formula *slope, mpfr_srcptr below,
                            mpfr_srcptr above);

#endif
