/* What the solver claims for a potential, and so what there is to check. */
#ifndef PEND_VERIFY_CLAIMS_H
#define PEND_VERIFY_CLAIMS_H

#include "base/text.h"
#include "curve/curve.h"

/* Each is checked against the potential or against one that comes before it. */
typedef enum {
    CLAIM_PSI,
    CLAIM_DT,
    CLAIM_PHIDOT,
    CLAIM_TIME,
    CLAIM_AREA,
    CLAIM_PERIOD,
    CLAIM_POSITION,
    CLAIM_ANGLE,
    CLAIM_COUNT,
} Claim;

typedef struct {
    Potential *v;
    long order;
    bool wanted[CLAIM_COUNT];
    /* The series to check, at that order. Where it is NULL, the solver is asked. */
    const Series *given[CLAIM_COUNT];
    /* Whether to sample a curve's terms before the solver cancels their common factors. */
    bool uncancelled;
} Claims;

/* The quantity's name in the paper: "psi". */
const char *claim_name(Claim claim);

/* Area and f hold no angle, and are always series in alpha. */
static inline bool claim_is_mean(Claim claim)
{
    return claim == CLAIM_AREA || claim == CLAIM_PERIOD;
}

/* For the claims up to CLAIM_TIME. */
CurveKind claim_curve(Claim claim);

/* The variable of the curve, VAR_ALPHA or VAR_B, and its highest power. */
Status claims_variable(Variable *z, long *top, const Claims *claims);

/* Lends the given series, or the solver's, which it puts in `store`. Fails where the series has
 * the wrong variable or too few terms, or does not start as the harmonic oscillator's does. */
Status claims_series(const Series **out, Series *store, const Claims *claims, Claim claim);

/* A given series is of the full order, so a check at a lower one asks the solver. */
Claims claims_at_order(const Claims *claims, long order);

/* Writes the last power of a claim at that order: "b^6". */
void claim_write_power(Text *report, Claim claim, Variable z, long order);

/* The failure that names a claim's first wrong coefficient. */
Status claim_wrong(Claim claim, Variable variable, long power) __attribute__((returns_nonnull));

#endif
