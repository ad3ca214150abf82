#include "verify/quantum_series.h"

#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "period/period.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"
#include "quantum/state.h"
#include "verify/sample.h"

#include <inttypes.h>

void rigour_write(Text *out, Rigour rigour, const ModPoint *point)
{
    if (rigour == RIGOUR_RESIDUES)
        text_printf(out, "modulo the random prime %" PRIu64 " (chance of a miss below %.0e)",
                    point->prime, sample_miss_chance());
    else
        text_add(out, rigour == RIGOUR_DIGITS ? "to all digits" : "exactly");
}

Status hamiltonian_coefficient(Poly *out, Potential *v, int tier, long j)
{
    const long power = j + 2 - 2L * tier;
    poly_clear(out);
    if (tier == 0 && j > 0) {
        TRY(potential_coefficient(out, v, FAMILY_V, power));
        poly_scale_si(out, out, 2, 1);
    } else if (tier > 0 && power >= 0) {
        TRY(potential_eta_coefficient(out, v, tier, power));
        if (tier == 2)
            poly_mul(out, out, potential_curvature(v));
    }
    return OK;
}

/* The part of (H - E)/eta with this power of the state's variable, without the oscillator. */
static Status residual_term(Poly *out, Potential *v, const Series *energy, Variable x, long power)
{
    long j = x == VAR_ETA ? 2 * power : power;
    Poly part = {0}, unit = {0};
    Status status = OK;
    for (int tier = 0; tier < TIERS && !status; tier++) {
        status = hamiltonian_coefficient(&part, v, tier, j);
        poly_set_power(&unit, VAR_Q, j + 2 - 2L * tier);
        poly_addmul(out, &part, &unit);
    }
    if (!status) /* eta = k ell^2 */
        status = poly_pow(&unit, potential_curvature(v), x == VAR_ETA ? -power : power / 2);
    poly_clear(&part);
    if (j % 2 == 0)
        poly_set(&part, series_at(energy, j / 2 + 1));
    Poly *scaled = x == VAR_ETA ? out : &part;
    poly_mul(scaled, scaled, &unit);
    poly_sub(out, out, &part);
    poly_clear(&part);
    poly_clear(&unit);
    return status;
}

/* The harmonic Hamiltonian on exp(-q^2/2) u, without that factor: -u''/2 + q u' + u/2. */
static void apply_oscillator(Poly *out, const Poly *u)
{
    Poly slope = {0}, part = {0};
    poly_diff(&slope, u, VAR_Q);
    poly_diff(&part, &slope, VAR_Q);
    poly_sub(out, u, &part);
    poly_scale_si(out, out, 1, 2);
    poly_set_power(&part, VAR_Q, 1);
    poly_addmul(out, &part, &slope);
    poly_clear(&slope);
    poly_clear(&part);
}

/* *wrong is the first power with a residual, or -1. */
static Status find_residual(long *wrong, Potential *v, const Series *state, const Series *energy)
{
    size_t count = (size_t)state->order;
    Poly *terms = poly_array_new(count), sum = {0}, part = {0};
    const Poly **left = memory_new(count, sizeof *left), **right = memory_new(count, sizeof *right);
    Status status = OK;
    *wrong = -1;
    for (long power = 0; power < state->order && *wrong < 0 && !status; power++) {
        status = residual_term(&terms[power], v, energy, state->variable, power);
        for (long j = 0; j <= power; j++) {
            left[j] = &terms[j];
            right[j] = series_at(state, power - j);
        }
        poly_dot(&sum, left, right, (size_t)power + 1);
        apply_oscillator(&part, series_at(state, power));
        poly_add(&sum, &sum, &part);
        bool zero = true;
        status = status ? status : poly_may_be_zero(&zero, &sum);
        *wrong = zero ? -1 : power;
    }
    memory_free(left);
    memory_free(right);
    poly_clear(&sum);
    poly_clear(&part);
    poly_array_free(terms, count);
    return status;
}

/* The first power whose part along H_level is not 1, 0, 0, ...; or -1. By Rodrigues' formula that
 * part is the Gaussian mean of the level-th derivative, over 2^level level!. */
static Status find_overlap(long *wrong, const Series *state, long level)
{
    Poly p = {0}, expected = {0};
    Status status = OK;
    *wrong = -1;
    for (long power = 0; power < state->order && *wrong < 0 && !status; power++) {
        poly_set(&p, series_at(state, power));
        for (long i = 1; i <= level && !budget_stopped(); i++) {
            poly_diff(&p, &p, VAR_Q);
            poly_scale_si(&p, &p, 1, 2 * i);
        }
        gaussian_mean(&p, &p);
        poly_set_si(&expected, power == 0, 1);
        poly_sub(&p, &p, &expected);
        bool zero = true;
        status = poly_may_be_zero(&zero, &p);
        *wrong = zero ? -1 : power;
    }
    poly_clear(&p);
    poly_clear(&expected);
    return status;
}

Status check_state(Potential *v, const Series *state, const Series *energy, long level)
{
    const char *name = state->variable == VAR_ETA ? "eta" : "ell";
    long wrong;
    TRY(find_residual(&wrong, v, state, energy));
    if (wrong >= 0)
        return fail("wavefunction(%ld) leaves a Schroedinger residual at %s^%ld", level, name,
                    wrong);
    TRY(find_overlap(&wrong, state, level));
    if (wrong >= 0)
        return fail("wavefunction(%ld) has the wrong part along its Hermite polynomial at %s^%ld",
                    level, name, wrong);
    return OK;
}

static Status classical_terms_agree(const Series *energy, const Series *normal_form)
{
    Poly leading = {0};
    Status status = OK;
    for (long power = 0; power < energy->order && !status; power++) {
        const Poly *c = series_at(energy, power);
        bool same = true;
        poly_coefficient(&leading, c, VAR_N, power);
        poly_sub(&leading, &leading, series_at(normal_form, power));
        status = poly_may_be_zero(&same, &leading);
        if (!status && (!same || poly_degree(c, VAR_N) > power))
            status =
                fail("the classical limit of energy differs from revert(area) at eta^%ld", power);
    }
    poly_clear(&leading);
    return status;
}

static Status maslov_agrees(const Series *maslov, const Series *energy, const Series *normal_form)
{
    long level = energy->order;
    Series action = {0}, expected = {0};
    Poly n = {0};
    poly_set_si(&n, level, 1);
    Status status = energy_at_level(&action, maslov, level);
    if (!status)
        status = series_add_poly(&action, &action, &n);
    series_shift(&action, &action, 1);
    if (!status)
        status = series_compose(&action, normal_form, &action);
    if (!status)
        status = energy_at_level(&expected, energy, level);
    if (!status)
        status = series_sub(&action, &action, &expected);
    for (long power = action.start; !status && power < action.order; power++) {
        bool zero = true;
        status = poly_may_be_zero(&zero, series_at(&action, power));
        if (!status && !zero)
            status = fail("maslov does not lead back to energy: it is wrong at eta^%ld", power - 1);
    }
    poly_clear(&n);
    series_clear(&action);
    series_clear(&expected);
    return status;
}

Status check_classical_limit(Potential *v, const Series *energy, const Series *maslov)
{
    Series normal_form = {0};
    Status status = area_series(&normal_form, v, energy->order - 2);
    if (!status)
        status = series_revert(&normal_form, &normal_form);
    if (!status)
        status = classical_terms_agree(energy, &normal_form);
    if (!status && maslov)
        status = maslov_agrees(maslov, energy, &normal_form);
    series_clear(&normal_form);
    return status;
}
