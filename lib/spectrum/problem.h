/* The equation -kinetic y'' + V y = E y that a question poses, and its plain form -y'' + U y = x y,
 * in which any period is 1. For a general Hamiltonian there is only v, which is H(q, hbar p). */
#ifndef PEND_SPECTRUM_PROBLEM_H
#define PEND_SPECTRUM_PROBLEM_H

#include "formula/formula_builder.h"
#include "spectrum/eigenvalue.h"

/* All the formulas are numbers but v and u. Start from {0}. */
typedef struct {
    Potential *potential; /* borrowed */
    bool absolute;        /* whether the question gave hbar and mass */
    bool has_eta;         /* whether V has terms in eta */
    Formula *v, *kinetic;
    Formula *eta_squared; /* NULL where nothing needs it */
    Formula *floor;       /* of a pendulum: its least energy, as the question counts it */
    Formula *u, *period;  /* the period is NULL where there is none */
    Formula *origin;      /* the q of the user at which that of v is 0 */
    Formula *unit;        /* E/x */
    Builder parts;        /* owns them all */
} Problem;

Status problem_pose(Problem *out, Potential *v, const Question *question);
/* Finds the plain form. */
Status problem_scale(Problem *problem);
void problem_clear(Problem *problem);

/* From the plain form back to the user's energy, and from `sign` times its q to the user's. */
Status problem_energy(Real *out, const Problem *problem, const Real *x);
double problem_place(const Problem *problem, mpfr_srcptr q, int sign);

#endif
