/* A system without symbols as a vector field on phase space. A point is [q..., p...], measured from
 * the equilibrium, and the energy is 0 there. About a maximum it is that of -H. */
#ifndef PEND_MOTION_FLOW_H
#define PEND_MOTION_FLOW_H

#include "analysis/circuit.h"
#include "motion/turning_point.h"

enum { MOST_COORDINATES = 2 * LIMIT_MODES };

/* For one degree of freedom: near 0 the energy is (k q^2 + c (p + shear q)^2)/2. */
typedef struct {
    double k, c, shear;
} PhaseFrame;

/* Fails where a double cannot hold them. */
Status frame_read(PhaseFrame *out, Potential *v);

/* Start from {0}. */
typedef struct {
    int degrees, count; /* of freedom; and of the coordinates */
    Variable variables[MOST_COORDINATES];
    Formula *formulas[1 + MOST_COORDINATES]; /* the energy, then its gradient */
    Circuit energy, gradient;
    Float centre[MOST_COORDINATES]; /* the equilibrium, in the coordinates that were declared */
    Float noise[MOST_COORDINATES];  /* the rounding error of the velocity there */
    long floor_bits;                /* that cancel in the energy of a general H */
    int direction;                  /* -1 about a maximum, else 1 */
} Flow;

/* Fails for a rule that has no closed form. */
Status flow_prepare(Flow *out, Potential *v);
void flow_clear(Flow *flow);

/* Neither is finite where H has no real value. The velocity is that of the H that was declared. */
Float flow_energy(const Flow *flow, const Float *point);
void flow_velocity(Float *out, const Flow *flow, const Float *point);

/* For one degree of freedom: the first point of a positive energy on the ray phi = quarter pi/2,
 * as two balls. *found is false where the ray stays below it as far as it is followed. */
Status flow_cross_ray(Real *point, bool *found, const Flow *flow, Potential *v, int quarter,
                      mpq_srcptr energy);

#endif
