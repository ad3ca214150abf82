#include "verify/sampled.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/modseries.h"
#include "verify/exact.h"
#include "verify/printed.h"
#include "verify/reference.h"

enum { PARALLEL_LENGTH = 100 };

/* For each sample, the check of a claim leaves two arrays that should be equal. */
typedef struct {
    const Claims *claims;
    size_t count, length;
    Variable z;
    Reference references[MOST_PRIMES];
    ModPoint points[MOST_PRIMES];
    uint64_t *claimed[MOST_PRIMES], *expected[MOST_PRIMES];
    uint64_t *position[MOST_PRIMES], *momentum[MOST_PRIMES];
    Series store, slope;
} Trial;

static void trial_clear(Trial *trial)
{
    for (size_t i = 0; i < trial->count; i++) {
        reference_clear(&trial->references[i]);
        memory_free(trial->claimed[i]);
        memory_free(trial->expected[i]);
        memory_free(trial->position[i]);
        memory_free(trial->momentum[i]);
    }
    series_clear(&trial->store);
    series_clear(&trial->slope);
}

static Status trial_start(Trial *trial, Lottery *lottery)
{
    long top = 0;
    TRY(claims_variable(&trial->z, &top, trial->claims));
    trial->length = (size_t)top + 1;
    TRY(budget_reserve((double)trial->count * modseries_compose_bytes(trial->length),
                       "a check at order %ld", trial->claims->order));
    uint64_t state = lottery->seed;
    for (size_t i = 0; i < trial->count; i++) {
        TRY(reference_set(&trial->references[i], &state, trial->claims->v, trial->z, top));
        trial->references[i].reports_progress = i == 0;
        trial->points[i] = sample_point(&trial->references[i].sample);
        lottery->primes[i] = trial->points[i].prime;
        trial->claimed[i] = modseries_new(trial->length + 1);
        trial->expected[i] = modseries_new(trial->length + 1);
        trial->position[i] = modseries_new(trial->length);
        trial->momentum[i] = modseries_new(trial->length);
    }
    return OK;
}

static int threads_for(const Trial *trial)
{
    return trial->length < PARALLEL_LENGTH ? 1 : budget_threads();
}

/* The denominators of a right answer hold only small primes and those of the potential. */
static Status reduce(uint64_t *const *out, const Trial *trial, const Series *s, Claim claim)
{
    long undefined = s->order;
#pragma omp parallel for num_threads(threads_for(trial)) schedule(dynamic) reduction(min           \
                                                                                     : undefined)
    for (long n = 0; n < s->order; n++)
        for (size_t i = 0; i < trial->count && !budget_stopped(); i++)
            if (!mod_poly(&out[i][n], series_at(s, n), &trial->points[i]) && n < undefined)
                undefined = n;
    TRY(budget_check());
    return undefined < s->order ? claim_wrong(claim, s->variable, undefined) : OK;
}

static Status reduce_claim(Trial *trial, Claim claim)
{
    const Claims *claims = trial->claims;
    if (claim <= CLAIM_TIME && !claims->given[claim])
        return curve_residues(trial->claimed, trial->points, trial->count, claims->v,
                              claim_curve(claim), claims->order);
    const Series *s = NULL;
    TRY(claims_series(&s, &trial->store, trial->claims, claim));
    if (claim != CLAIM_POSITION)
        return reduce(trial->claimed, trial, s, claim);
    TRY(verify_starts_at_rest(s));
    TRY(series_diff(&trial->slope, s, VAR_THETA));
    TRY(reduce(trial->position, trial, s, claim));
    return reduce(trial->momentum, trial, &trial->slope, claim);
}

static void expect_period(uint64_t *out, Reference *reference)
{
    const uint64_t p = reference->sample.prime;
    reference_period(out, reference);
    uint64_t scale = 1;
    for (size_t n = 0; reference->step == 1 && 2 * n < reference->length; n++) {
        out[n] = mod_mul(out[2 * n], scale, p);
        scale = mod_mul(scale, reference->b_squared, p);
    }
}

static void expect_area(uint64_t *out, Reference *reference)
{
    out[0] = 0;
    expect_period(out + 1, reference);
    modseries_euler_inverse(out, out, reference->length + 1, reference->sample.prime);
}

/* The kinetic energy, against alpha - V. `momentum` starts as x', and becomes p/b = -x'/f. */
static void balance_energy(Trial *trial, size_t i)
{
    Reference *reference = &trial->references[i];
    uint64_t *momentum = trial->momentum[i], *rest = trial->expected[i];
    const uint64_t p = reference->sample.prime;
    const size_t n = trial->length;
    reference_period(rest, reference);
    modseries_div(momentum, momentum, rest, n, p);
    modseries_scale(momentum, momentum, p - 1, n, p);
    modseries_mul(trial->claimed[i], momentum, momentum, n, p);
    reference_energy(rest, reference, trial->position[i]);
    modseries_scale(rest, rest, p - 1, n, p);
    rest[0] = mod_add(rest[0], 1, p);
}

/* tan(angle) = p/q, so at a fixed theta d angle = d(p/q)/(1 + (p/q)^2). */
static void expect_angle(Trial *trial, size_t i)
{
    uint64_t *tangent = trial->momentum[i], *angle = trial->expected[i];
    const uint64_t p = trial->points[i].prime;
    const size_t n = trial->length;
    modseries_div(tangent, tangent, trial->position[i], n, p);
    modseries_euler(angle, tangent, n, p);
    modseries_mul(tangent, tangent, tangent, n, p);
    tangent[0] = mod_add(tangent[0], 1, p);
    modseries_div(angle, angle, tangent, n, p);
    modseries_euler_inverse(angle, angle, n, p);
    angle[0] = trial->references[i].sample.theta.angle;
}

static void expect(Trial *trial, size_t i, Claim claim)
{
    static void (*const direct[CLAIM_COUNT])(uint64_t * out, Reference * reference) = {
        [CLAIM_PSI] = reference_psi,       [CLAIM_DT] = reference_dt,
        [CLAIM_PHIDOT] = reference_phidot, [CLAIM_TIME] = reference_time,
        [CLAIM_AREA] = expect_area,        [CLAIM_PERIOD] = expect_period,
    };
    if (claim == CLAIM_POSITION)
        balance_energy(trial, i);
    else if (claim == CLAIM_ANGLE)
        expect_angle(trial, i);
    else
        direct[claim](trial->expected[i], &trial->references[i]);
}

static void expect_all(Trial *trial, Claim claim)
{
#pragma omp parallel for num_threads(threads_for(trial))
    for (size_t i = 0; i < trial->count; i++)
        expect(trial, i, claim);
}

static Status compare(const Trial *trial, Claim claim, size_t first)
{
    TRY(budget_check());
    const bool in_alpha = claim_is_mean(claim);
    const size_t terms =
        in_alpha ? (size_t)trial->claims->order + 1 + (claim == CLAIM_AREA) : trial->length;
    for (size_t n = first; n < terms; n++)
        for (size_t i = 0; i < trial->count; i++)
            if (trial->claimed[i][n] != trial->expected[i][n])
                return claim_wrong(claim, in_alpha ? VAR_ALPHA : trial->z, (long)n);
    return OK;
}

static Status check_series(Trial *trial, Claim claim)
{
    TRY(reduce_claim(trial, claim));
    expect_all(trial, claim);
    return compare(trial, claim, 0);
}

/* The solver makes the series of t and its table by different routes, so both are checked.
 * The table lacks the term -f phi. */
static Status check_time(Trial *trial, const CurveTable *table)
{
    TRY(check_series(trial, CLAIM_TIME));
    for (size_t i = 0; i < trial->count; i++) {
        Reference *reference = &trial->references[i];
        reference_period(trial->claimed[i], reference);
        modseries_addmul_scalar(trial->expected[i], trial->claimed[i], reference->sample.phi.angle,
                                trial->length, reference->sample.prime);
    }
    TRY(printed_residues(trial->claimed, trial->points, trial->count, table));
    return compare(trial, CLAIM_TIME, 1);
}

static Status check(Trial *trial, Claim claim)
{
    const Claims *claims = trial->claims;
    CurveTable table = {0};
    if (claim <= CLAIM_TIME && !claims->uncancelled)
        TRY(curve_table(&table, claims->v, claim_curve(claim), claims->order));
    if (claim == CLAIM_TIME && printed_is_numeric(&table))
        return check_time(trial, &table);
    if (claims->given[claim] || !printed_is_numeric(&table))
        return check_series(trial, claim);
    TRY(printed_residues(trial->claimed, trial->points, trial->count, &table));
    expect_all(trial, claim);
    return compare(trial, claim, 1);
}

Status verify_residues(Lottery *lottery, const Claims *claims)
{
    Trial trial = {.claims = claims, .count = lottery->count};
    Status status = trial_start(&trial, lottery);
    for (Claim claim = 0; claim < CLAIM_COUNT && !status; claim++)
        if (claims->wanted[claim] || (claim == CLAIM_POSITION && claims->wanted[CLAIM_ANGLE]))
            status = check(&trial, claim);
    trial_clear(&trial);
    return status;
}
