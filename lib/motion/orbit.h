/* The period at a given energy, without a series in the energy. A potential takes the integral of
 * motion/transit.h. The level curves of motion/loop.h, which serve any other H, are over 100 times
 * slower, and pass no kink. */
#ifndef PEND_MOTION_ORBIT_H
#define PEND_MOTION_ORBIT_H

#include "motion/well.h"

/* What the radius of a period rests on. */
typedef enum {
    BOUND_PROVED,
    BOUND_OF_RULE,     /* a rule, of which only finitely many coefficients were seen */
    BOUND_OUT_OF_WORK, /* an estimate, where the pieces of motion/transit.h ran out */
} Bound;

/* T/T0, to about the precision of `out`. For the pendulum above its separatrix it is the time of
 * two turns. It fails where the motion is not periodic, and for a potential with symbols. */
Status orbit_period(Real *out, Potential *v, mpq_srcptr energy);

/* The same for an energy from `low` to `high`, or with `absolute` the time T for unit mass, which
 * needs no curvature. It fails with FAILURE_PRECISION where a critical energy may lie between the
 * two. Else T is smooth there, and their difference is carried to first order. */
typedef struct {
    mpq_srcptr low, high;
    bool absolute;
} Energies;
Status orbit_time(Real *out, Bound *bound, Potential *v, const Energies *energies);

/* omega_0, for H as it was declared, with its mass. */
Status orbit_frequency(Real *out, Potential *v);

/* For V'^2 = k (2 V + ratio V^2), T/T0 is 2 K(m)/pi with m = -ratio energy/2. */
Status orbit_period_elliptic(Real *out, mpq_srcptr ratio, mpq_srcptr energy);
/* Whether V is of that form: by a proof for a formula, and for a rule by as many coefficients as
 * matter to `bits`. */
Status orbit_is_elliptic(bool *elliptic, mpq_ptr ratio, Potential *v, mpfr_prec_t bits);
/* V as a new reference: its own formula, or for a rule that of such a well, with V(0) = 0. NULL for
 * any other rule. */
Status orbit_closed_form(Formula **out, Potential *v);

#endif
