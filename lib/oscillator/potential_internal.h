/* The inside of a potential, for the files that implement oscillator/potential.h. */
#ifndef PEND_OSCILLATOR_POTENTIAL_INTERNAL_H
#define PEND_OSCILLATOR_POTENTIAL_INTERNAL_H

#include "oscillator/potential.h"
#include "oscillator/taylor.h"

/* A coefficient that was set singly, at the power of q that it belongs to. */
typedef struct {
    long power;
    Family family;
    Poly value;
} Override;

/* V, W or U. */
typedef struct {
    Formula *formula;
    Series taylor;  /* of a formula that is no polynomial, as far as it has been needed */
    Series rounded; /* the same in decimals */
} EtaPart;

/* What a system has that is not p^2/2m + V(q). */
typedef struct {
    int modes;
    bool maximum;
    Poly *point;
    Formula *centred;
    EtaPart graded;        /* H along a ray: q is the distance, and q_i, p_i the direction */
    Poly stiffness, shear; /* c and h/c, exactly */
} PhaseSpace;

struct Potential {
    PhaseSpace *phase; /* NULL for a potential */
    Poly mass;         /* where a Hamiltonian has given one */
    long references;
    Potential *root; /* what the overrides are laid over; itself where there are none */
    Override *overrides;
    size_t override_count;
    Poly correction; /* what they add to the root's formula */

    Family family; /* of a rule, list or generic potential; a formula counts as FAMILY_V */
    bool generic;
    Rule rule;
    EtaPart parts[ETA_POWERS];
    Poly curvature, minimum;
    bool decimal;                  /* whether its formula's coefficients are rounded */
    Poly exact_curvature;          /* where they are */
    bool irrational, rounds;       /* whether any coefficient so far has been that, or a decimal */
    mpfr_prec_t precision, wanted; /* of its decimals; what has been asked for */
    char *no_series;               /* why it has none, or NULL */
    Poly **known;                  /* the values of the rule so far, by index */
    size_t known_count;
};

Potential *potential_new(Family family);
/* Gives `v` to the caller, or releases it where `status` or the budget has failed. */
Status potential_finish(Potential **out, Potential *v, Status status);
/* Fails, with the end of a sentence, where it holds a symbol of the expansions. */
Status potential_check_symbols(const Poly *c);

/* expansion.c. The coefficient of q^power in V, W or U. */
Status expansion_coefficient(Poly *out, Potential *v, int j, long power);
/* The same in any part, whose constant term is wanted or not; it may hold any symbol. */
Status expansion_of_part(Poly *out, Potential *v, EtaPart *part, long power, bool with_constant);
bool holds_transcendental(const Poly *c);
/* From now on its coefficients are decimals. */
Status expansion_use_decimals(Potential *v);
/* As potential_from_formula, at 0, where the slope is known to vanish though no digits may show it.
 */
Status potential_from_level_formula(Potential **out, Formula *formula);
/* Looks at the first coefficients of a formula, and chooses their kind. */
Status expansion_begin(Potential *v);
/* Brings the decimals to the precision that is wanted now. */
Status expansion_refresh(Potential *v);
/* Rounds a coefficient that holds a constant other than a root. */
Status expansion_round(Poly *c, Potential *v);

/* shape.c. Multiplies terms[n] by (2/k)^n, which turns powers of b^2 into powers of alpha. */
void potential_rescale_to_energy(Poly *terms, long top, const Potential *v);

/* hamiltonian.c. Accepts NULL. */
void phase_space_free(PhaseSpace *phase);

#endif
