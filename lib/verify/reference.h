/* The oscillator solved afresh at a sample, by substitution in the energy equation of
 * verify/energy.h. Each series is `length` residues, from power 0 of z. The work gives up once
 * budget_stopped. */
#ifndef PEND_VERIFY_REFERENCE_H
#define PEND_VERIFY_REFERENCE_H

#include "oscillator/potential.h"
#include "verify/sample.h"

/* Start from {0}. */
typedef struct {
    Sample sample;
    size_t length;
    size_t step;           /* z is b^step, up to a factor: 2 for alpha, 1 for b */
    uint64_t b_squared;    /* b^2/alpha */
    uint64_t *g, *virial;  /* V/alpha and q V'/(2 alpha) are x^2 (1 + these, of y) */
    uint64_t *psi, *reach; /* at the sample's phi, and at phi = 0; NULL until they are needed */
    bool reports_progress;
} Reference;

/* Draws samples until the prime divides no denominator of the potential. */
Status reference_set(Reference *out, uint64_t *random_state, Potential *v, Variable z, long top);
void reference_clear(Reference *reference);

/* At the sample's phi. */
void reference_psi(uint64_t *out, Reference *reference);
void reference_phidot(uint64_t *out, Reference *reference);
void reference_dt(uint64_t *out, Reference *reference);
void reference_time(uint64_t *out, Reference *reference);

/* f, in z. */
void reference_period(uint64_t *out, Reference *reference);

/* V/alpha at the position b x. */
void reference_energy(uint64_t *out, const Reference *reference, const uint64_t *x);

#endif
