/* What spares modes/normal.c the Lie series, or the symbols in them. */
#ifndef PEND_MODES_SHORTCUTS_H
#define PEND_MODES_SHORTCUTS_H

#include "lagrange/grading.h"
#include "modes/normal.h"

/* Whether K is better had as revert(area), for one degree of freedom. */
bool normal_form_suits_area(const Potential *v, const NormalRequest *request);
/* Refuses `job` where the inverse cannot fit, without waiting for the area. */
Status normal_form_reserve_area(Potential *v, const NormalRequest *request, const char *job);
/* K so, from the modes. */
Status normal_form_from_area(NormalForm *out, Potential *v, NormalGoal goal);

/* Where the part of H of each degree d is m^(d - 2) times one without symbols, for a monomial m,
 * that only rescales the coordinates. The first takes it out if so, and the second puts it into the
 * results. */
void taylor_strip_scale(Grading *out, Poly *taylor, long degree);
void normal_form_attach_scale(NormalForm *form, const Grading *scale);

#endif
