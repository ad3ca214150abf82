/* A Taylor series in several coordinates, as one in the distance along a ray. For the files that
 * implement oscillator/hamiltonian.h. */
#ifndef PEND_OSCILLATOR_RAY_H
#define PEND_OSCILLATOR_RAY_H

#include "formula/formula.h"

/* Measures the coordinates from the point. */
Status ray_centre(Formula **f, int modes, const Poly *point);
/* Puts q q_i for each q_i, and q p_i for each p_i; q and p count as q_1 and p_1. */
Status ray_grade(Formula **f, int modes);
/* Gives a coefficient of a graded formula its own coordinates back. Fails unless it is a polynomial
 * in them. */
Status ray_ungrade(Poly *part, int modes);
/* All three, with the expansion between the last two. */
Status ray_expand(Series *out, Formula *g, int modes, const Poly *point, long order,
                  bool with_constant);
/* Rewords a failure of those for the user. */
Status ray_explain(Status status, const char *what);

#endif
