#include "verify/exact.h"

#include "algebra/trig.h"
#include "verify/energy.h"

/* Each check works out a defect. That is 0 below the claim's first wrong power, and not 0 there. */
typedef struct {
    EnergyLaw law;
    const Series *claim[CLAIM_COUNT];
    Series store[CLAIM_COUNT];
    Series defect, momentum, left, right;
    Poly poly;
} Proof;

static void proof_clear(Proof *proof)
{
    energy_law_clear(&proof->law);
    for (size_t i = 0; i < CLAIM_COUNT; i++)
        series_clear(&proof->store[i]);
    series_clear(&proof->defect);
    series_clear(&proof->momentum);
    series_clear(&proof->left);
    series_clear(&proof->right);
    poly_clear(&proof->poly);
}

static Status times_variable(Series *out, Proof *proof, const Series *s, Variable x)
{
    poly_set_power(&proof->poly, x, 1);
    return series_scale(out, s, &proof->poly);
}

static Status plus_integer(Series *out, Proof *proof, const Series *s, long n)
{
    poly_set_si(&proof->poly, n, 1);
    return series_add_poly(out, s, &proof->poly);
}

/* Eqs. 18 and 19: H = alpha. */
static Status psi_defect(Proof *proof)
{
    return energy_law_residual(&proof->defect, &proof->law, proof->claim[CLAIM_PSI]);
}

/* Eq. 27: (dt + 1) psi sin(phi) = psi' cos(phi). */
static Status dt_defect(Proof *proof)
{
    const Series *psi = proof->claim[CLAIM_PSI];
    TRY(plus_integer(&proof->left, proof, proof->claim[CLAIM_DT], 1));
    TRY(series_mul(&proof->left, &proof->left, psi));
    TRY(times_variable(&proof->left, proof, &proof->left, VAR_SIN_PHI));
    TRY(series_diff(&proof->right, psi, VAR_PHI));
    TRY(times_variable(&proof->right, proof, &proof->right, VAR_COS_PHI));
    return series_sub(&proof->defect, &proof->left, &proof->right);
}

/* Eq. 31 with Hamilton's equations: (q^2 + p^2) phidot = -q V'(q) - p^2. */
static Status phidot_defect(Proof *proof)
{
    const Series *psi = proof->claim[CLAIM_PSI];
    poly_set_power(&proof->poly, VAR_SIN_PHI, 1);
    poly_mul(&proof->poly, &proof->poly, &proof->poly);
    TRY(series_add_poly(&proof->left, proof->claim[CLAIM_PHIDOT], &proof->poly));
    TRY(series_mul(&proof->left, &proof->left, psi));
    TRY(series_mul(&proof->left, &proof->left, psi));
    TRY(times_variable(&proof->right, proof, psi, VAR_COS_PHI));
    TRY(energy_law_virial(&proof->right, &proof->law, &proof->right));
    return series_add(&proof->defect, &proof->left, &proof->right);
}

static Status at_zero_angle(Poly *out, const Poly *p)
{
    Poly one = {0};
    poly_set_si(&one, 1, 1);
    poly_coefficient(out, p, VAR_PHI, 0);
    poly_coefficient(out, out, VAR_SIN_PHI, 0);
    Status status = poly_substitute(out, out, VAR_COS_PHI, &one);
    poly_clear(&one);
    return status;
}

/* Eq. 30: t' = dt, and t = 0 at phi = 0. */
static Status time_defect(Proof *proof)
{
    const Series *t = proof->claim[CLAIM_TIME];
    series_prepare(&proof->right, t->variable, 0, t->order);
    for (long n = 0; n < t->order; n++)
        TRY(at_zero_angle(&proof->right.coefficients[n], series_at(t, n)));
    series_normalize(&proof->right);
    TRY(series_diff(&proof->left, t, VAR_PHI));
    TRY(series_sub(&proof->defect, &proof->left, proof->claim[CLAIM_DT]));
    if (proof->right.start < proof->defect.start)
        series_swap(&proof->defect, &proof->right);
    return OK;
}

static void mean_over_phi(Poly *out, const Poly *p)
{
    Fourier harmonics = {0};
    fourier_from_poly(&harmonics, p, VAR_PHI);
    poly_clear(out);
    if (harmonics.length)
        poly_set(out, &harmonics.cosine[0]);
    fourier_clear(&harmonics);
}

/* Eq. 22a: the area is alpha times the mean of psi^2. */
static Status area_defect(Proof *proof)
{
    const Series *area = proof->claim[CLAIM_AREA], *psi = proof->claim[CLAIM_PSI];
    const bool in_b = psi->variable == VAR_B;
    TRY(series_mul(&proof->left, psi, psi));
    series_prepare(&proof->right, VAR_ALPHA, 1, area->order);
    for (long n = 0; n + 1 < area->order; n++) {
        Poly *mean = &proof->right.coefficients[n];
        mean_over_phi(mean, series_at(&proof->left, in_b ? 2 * n : n));
        TRY(poly_pow(&proof->poly, &proof->law.b_squared, in_b ? n : 0));
        poly_mul(mean, mean, &proof->poly);
    }
    series_normalize(&proof->right);
    return series_sub(&proof->defect, area, &proof->right);
}

/* Eq. 13: the period is the derivative of the area. */
static Status period_defect(Proof *proof)
{
    TRY(series_diff(&proof->right, proof->claim[CLAIM_AREA], VAR_ALPHA));
    return series_sub(&proof->defect, proof->claim[CLAIM_PERIOD], &proof->right);
}

/* H = alpha again, with p/b = -x'/f, since t = -f theta. */
static Status position_defect(Proof *proof)
{
    const Series *x = proof->claim[CLAIM_POSITION];
    TRY(energy_law_from_alpha(&proof->right, &proof->law, proof->claim[CLAIM_PERIOD]));
    TRY(series_diff(&proof->left, x, VAR_THETA));
    series_neg(&proof->left, &proof->left);
    TRY(series_div(&proof->momentum, &proof->left, &proof->right));
    TRY(series_mul(&proof->left, &proof->momentum, &proof->momentum));
    TRY(energy_law_potential(&proof->right, &proof->law, x));
    TRY(series_add(&proof->left, &proof->left, &proof->right));
    return plus_integer(&proof->defect, proof, &proof->left, -1);
}

/* out = a z db/dz */
static Status times_euler(Series *out, const Series *a, const Series *b)
{
    TRY(series_diff(out, b, b->variable));
    series_shift(out, out, 1);
    return series_mul(out, out, a);
}

/* tan(angle) = p/q, in the form (q^2 + p^2) d angle = q dp - p dq at a fixed theta. */
static Status angle_defect(Proof *proof)
{
    const Series *x = proof->claim[CLAIM_POSITION], *p = &proof->momentum;
    TRY(series_mul(&proof->left, x, x));
    TRY(series_mul(&proof->right, p, p));
    TRY(series_add(&proof->left, &proof->left, &proof->right));
    TRY(times_euler(&proof->defect, &proof->left, proof->claim[CLAIM_ANGLE]));
    TRY(times_euler(&proof->left, x, p));
    TRY(times_euler(&proof->right, p, x));
    TRY(series_sub(&proof->defect, &proof->defect, &proof->left));
    return series_add(&proof->defect, &proof->defect, &proof->right);
}

static const struct {
    Status (*defect)(Proof *proof);
    Claim rests_on;
} checks[CLAIM_COUNT] = {
    [CLAIM_PSI] = {psi_defect, CLAIM_PSI},
    [CLAIM_DT] = {dt_defect, CLAIM_PSI},
    [CLAIM_PHIDOT] = {phidot_defect, CLAIM_PSI},
    [CLAIM_TIME] = {time_defect, CLAIM_DT},
    [CLAIM_AREA] = {area_defect, CLAIM_PSI},
    [CLAIM_PERIOD] = {period_defect, CLAIM_AREA},
    [CLAIM_POSITION] = {position_defect, CLAIM_PERIOD},
    [CLAIM_ANGLE] = {angle_defect, CLAIM_POSITION},
};

Status verify_starts_at_rest(const Series *position)
{
    for (long n = 0; n < position->order; n++) {
        const Poly *x = series_at(position, n);
        if (poly_degree(x, VAR_SIN_THETA) || poly_degree(x, VAR_THETA))
            return claim_wrong(CLAIM_POSITION, position->variable, n);
    }
    return OK;
}

static Status check(Proof *proof, const Claims *claims, Claim claim)
{
    TRY(claims_series(&proof->claim[claim], &proof->store[claim], claims, claim));
    const Series *s = proof->claim[claim];
    if (claim == CLAIM_POSITION)
        TRY(verify_starts_at_rest(s));
    TRY(checks[claim].defect(proof));
    /* A defect without terms starts at its order, so one that is known too briefly fails too. */
    if (proof->defect.start < s->order)
        return claim_wrong(claim, s->variable, proof->defect.start);
    return OK;
}

Status verify_exactly(const Claims *claims)
{
    bool needed[CLAIM_COUNT] = {false};
    for (size_t i = CLAIM_COUNT; i-- > 0;) {
        needed[i] |= claims->wanted[i];
        needed[checks[i].rests_on] |= needed[i];
    }
    Variable z = VAR_ALPHA;
    long top = 0;
    TRY(claims_variable(&z, &top, claims));
    Proof proof = {0};
    Status status = energy_law_set(&proof.law, claims->v, z, top);
    for (Claim claim = 0; claim < CLAIM_COUNT && !status; claim++)
        if (needed[claim])
            status = check(&proof, claims, claim);
    proof_clear(&proof);
    return status;
}
