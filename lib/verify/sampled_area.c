/* The area of any Hamiltonian modulo random primes: Newton's method finds the radius in each of
 * many directions, and the area is the mean of its square. */
#include "verify/sampled.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/modseries.h"
#include "oscillator/hamiltonian.h"
#include "period/conic.h"
#include "verify/reference.h"

enum { FRAME_K, FRAME_C, FRAME_SHEAR, FRAME_SIZE, PARALLEL_LENGTH = 24 };

typedef struct {
    size_t length, step, directions;
    Poly *parts; /* of H, and then the frame */
    Sample sample;
    Forms forms;
    uint64_t b_squared, ratio, shear;
} Plane;

static Status read_parts(bool *residues, Plane *plane, Potential *v)
{
    Poly *frame = plane->parts + plane->length;
    for (size_t j = plane->length; j-- > 0;)
        TRY(potential_taylor(plane->parts + j, v, (long)(plane->step * j + 2)));
    TRY(potential_frame(frame + FRAME_C, frame + FRAME_SHEAR, v));
    poly_set(frame + FRAME_K, potential_curvature(v));
    *residues = true;
    for (size_t j = 0; j < plane->length + FRAME_SIZE; j++)
        *residues = *residues && poly_has_residue(plane->parts + j);
    return OK;
}

static bool try_sample(Plane *plane, uint64_t *state)
{
    plane->sample = sample_draw(state);
    const ModPoint point = sample_point(&plane->sample);
    const uint64_t p = point.prime;
    uint64_t frame[FRAME_SIZE] = {0};
    for (size_t i = 0; i < FRAME_SIZE; i++)
        if (!mod_poly(frame + i, plane->parts + plane->length + i, &point))
            return false;
    plane->b_squared = mod_mul(2, mod_invert(frame[FRAME_K], p), p);
    plane->ratio = mod_mul(frame[FRAME_K], mod_invert(frame[FRAME_C], p), p);
    plane->shear = frame[FRAME_SHEAR];
    forms_clear(&plane->forms);
    return conic_has_points(plane->directions, plane->ratio, p) &&
           forms_reduce(&plane->forms, plane->parts, plane->length, 2, plane->step, &point);
}

/* False where the quadratic part of H is not k/2 at the point. */
static bool square_radius(uint64_t *out, const Plane *plane, ConicPoint at)
{
    const uint64_t p = plane->sample.prime;
    const size_t n = plane->length;
    Reference ray = {.sample = {.prime = p, .phi.cosine = 1},
                     .length = n,
                     .step = plane->step,
                     .g = modseries_new(n),
                     .virial = modseries_new(n)};
    forms_evaluate(ray.g, &plane->forms, (ConicPoint){at.q, mod_sub(at.slope, plane->shear, p)});
    uint64_t factor = plane->b_squared;
    for (size_t j = 0; j < n; j++) {
        ray.g[j] = mod_mul(ray.g[j], factor, p);
        ray.virial[j] = mod_mul(mod_mul(ray.g[j], plane->step * j + 2, p), p / 2 + 1, p);
        factor = plane->step == 2 ? mod_mul(factor, plane->b_squared, p) : factor;
    }
    const bool circular = ray.g[0] == 1;
    ray.g[0] = ray.virial[0] = 0;
    reference_psi(out, &ray);
    modseries_mul(out, out, out, n, p);
    reference_clear(&ray);
    return circular;
}

/* out[n] is the coefficient of alpha^(n+1). */
static Status find_area(uint64_t *out, const Plane *plane, long order)
{
    const uint64_t p = plane->sample.prime;
    ConicPoint *points = memory_new(plane->directions, sizeof *points);
    uint64_t *sum = modseries_new(plane->length);
    conic_points(points, plane->directions, plane->ratio, p);
    bool circular = true;
    size_t done = 0;
#pragma omp parallel for num_threads(plane->length > PARALLEL_LENGTH ? budget_threads() : 1)
    for (size_t i = 0; i < plane->directions; i++) {
        uint64_t *square = modseries_new(plane->length);
        const bool right = budget_stopped() || square_radius(square, plane, points[i]);
#pragma omp critical(sampled_area)
        {
            circular = circular && right;
            modseries_addmul_scalar(sum, square, 1, plane->length, p);
            budget_progress("verify", (double)++done / (double)plane->directions);
        }
        memory_free(square);
    }
    uint64_t factor = mod_invert(plane->directions, p);
    for (size_t n = 0; n <= (size_t)order; n++) {
        out[n] = mod_mul(sum[2 * n / plane->step], factor, p);
        factor = plane->step == 1 ? mod_mul(factor, plane->b_squared, p) : factor;
    }
    memory_free(points);
    memory_free(sum);
    TRY(budget_check());
    return circular ? OK : claim_wrong(CLAIM_PSI, plane->step == 1 ? VAR_B : VAR_ALPHA, 0);
}

static Status compare(const Series *s, Claim claim, const uint64_t *area, const Plane *plane)
{
    const ModPoint point = sample_point(&plane->sample);
    for (long n = 0; n < s->order; n++) {
        const uint64_t expected = claim == CLAIM_PERIOD
                                      ? mod_mul(area[n], (uint64_t)n + 1, point.prime)
                                  : n ? area[n - 1]
                                      : 0;
        uint64_t claimed = 0;
        if (!mod_poly(&claimed, series_at(s, n), &point) || claimed != expected)
            return claim_wrong(claim, VAR_ALPHA, n);
    }
    return OK;
}

static Status check(Plane *plane, Lottery *lottery, const Claims *claims)
{
    Series stores[2] = {0};
    const Series *series[2] = {0};
    uint64_t state = lottery->seed, *area = modseries_new((size_t)claims->order + 1);
    Status status = OK;
    for (Claim claim = CLAIM_AREA; claim <= CLAIM_PERIOD && !status; claim++)
        if (claims->wanted[claim])
            status = claims_series(series + (claim - CLAIM_AREA), stores + (claim - CLAIM_AREA),
                                   claims, claim);
    for (size_t i = 0; i < lottery->count && !status; i++) {
        while (!status && !try_sample(plane, &state))
            status = budget_check();
        lottery->primes[i] = plane->sample.prime;
        status = status ? status : find_area(area, plane, claims->order);
        for (Claim claim = CLAIM_AREA; claim <= CLAIM_PERIOD && !status; claim++)
            if (series[claim - CLAIM_AREA])
                status = compare(series[claim - CLAIM_AREA], claim, area, plane);
    }
    series_clear(stores);
    series_clear(stores + 1);
    memory_free(area);
    return status;
}

Status verify_area_residues(bool *done, Lottery *lottery, const Claims *claims)
{
    Variable z = VAR_ALPHA;
    long top = 0;
    TRY(claims_variable(&z, &top, claims));
    Plane plane = {.length = (size_t)top + 1,
                   .step = z == VAR_ALPHA ? 2 : 1,
                   .directions = conic_count(claims->order + top)};
    TRY(budget_reserve(budget_threads() * modseries_compose_bytes(plane.length),
                       "a check at order %ld", claims->order));
    plane.parts = poly_array_new(plane.length + FRAME_SIZE);
    Status status = read_parts(done, &plane, claims->v);
    if (!status && *done)
        status = check(&plane, lottery, claims);
    poly_array_free(plane.parts, plane.length + FRAME_SIZE);
    forms_clear(&plane.forms);
    return status;
}
