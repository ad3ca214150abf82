/* The inside of verify/exact.h: the defect of each claim. */
#ifndef PEND_VERIFY_PROOF_H
#define PEND_VERIFY_PROOF_H

#include "verify/claims.h"
#include "verify/energy.h"

/* Each check works out a defect. That is 0 below the claim's first wrong power, and not 0 there. */
typedef struct {
    EnergyLaw law;
    bool at_an_angle;                 /* that of the law */
    const Series *whole[CLAIM_COUNT]; /* as they are claimed */
    const Series *claim[CLAIM_COUNT]; /* the same, at that angle if there is one */
    Series store[CLAIM_COUNT], placed[CLAIM_COUNT];
    Series defect, momentum, left, right;
    Poly poly;
} Proof;

typedef struct {
    Claim claim, rests_on; /* which comes earlier in the list, or is the claim itself */
    Status (*defect)(Proof *proof);
} Check;

/* For a potential, and for any other Hamiltonian. The first prove the paper's own equations, and
 * check the motion without putting the angle into psi. */
extern const Check potential_checks[CLAIM_COUNT], polar_checks[CLAIM_COUNT];

/* The defects that those share. */
Status psi_defect(Proof *proof);
Status time_defect(Proof *proof);
Status area_defect(Proof *proof);
Status period_defect(Proof *proof);

/* Puts values for the cosine and sine of an angle. */
Status proof_set_angle(Series *out, const Series *s, Variable angle, const Poly *cosine,
                       const Poly *sine);
/* The lowest power whose coefficient is certainly not 0, or the order. */
Status proof_first_term(long *power, const Series *s);

#endif
