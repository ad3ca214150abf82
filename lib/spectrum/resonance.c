#include "spectrum/resonance.h"

#include "base/budget.h"
#include "number/ball.h"
#include "number/floats.h"
#include "number/integers.h"
#include "spectrum/leak.h"
#include "spectrum/refusal.h"

#include <math.h>

enum {
    SPARE_BITS = 24, /* of the precision, which its guard bits can do without */
    ZERO_BITS = 96,  /* that an energy may lose by being close to 0 */
    NEAR_BITS = 15,  /* of the gaps: a value that moves by more may be another level's */
    MOST_FAILURES = 4,
};

/* The bits by which the barriers on one side weaken the state's square, as far as `most`. */
static double barrier_bits(const Leak *leak, int side, double most)
{
    const double ratio = 1.01, length = -(double)leak->unit / 2;
    mpfr_t q, height;
    mpfr_inits2(64, q, height, (mpfr_ptr)NULL);
    double bits = 0;
    for (int i = 0; i < 3000 && bits < most; i++) {
        const double place = length + i * log2(ratio);
        float_set_size(q, place);
        mpfr_mul_si(q, q, side, MPFR_RNDN);
        mpfr_set_zero(height, 1);
        for (long j = leak->u.degree; j > 0; j--) {
            mpfr_add_q(height, height, plane_at(&leak->u, j, 0), MPFR_RNDN);
            mpfr_mul(height, height, q, MPFR_RNDN);
        }
        mpfr_dim(height, height, leak->pair.value->re, MPFR_RNDN);
        bits += 2 * log2(ratio) * exp2(float_size(height) / 2 + place);
    }
    mpfr_clears(q, height, (mpfr_ptr)NULL);
    return bits;
}

static Status check_digits(const Leak *leak, mpfr_prec_t precision)
{
    const double most = (double)(real_precision_for(LIMIT_RESONANCE_DIGITS) - precision);
    if (most < 0)
        return fail_as(FAILURE_LIMIT, "resonance gives at most %d digits", LIMIT_RESONANCE_DIGITS);
    if (fmin(barrier_bits(leak, 1, most), barrier_bits(leak, -1, most)) <= most)
        return OK;
    return fail_as(FAILURE_LIMIT,
                   "this width is too small for resonance: at these digits the limit is about "
                   "1e-%.0f of the gap between levels; %s",
                   most * log10(2),
                   mpq_sgn(plane_at(&leak->u, 2, 0))
                       ? "tunnelling(k, eta) gives it from a series"
                       : "for the energy, add a wall such as 1e-30/(q - x)^2 at a point x of each "
                         "barrier, and use eigenvalue");
}

/* The error that would leave `bits` of the energy and the width, as far as the pair shows them. */
static double goal_for(const Leak *leak, long bits)
{
    MPFR_DECL_INIT(energy, 32);
    mpfr_add_q(energy, leak->pair.value->re, leak->floor, MPFR_RNDN);
    const double size = fmax(float_size(energy), (double)(leak->unit - ZERO_BITS));
    return fmin(size, float_size(leak->pair.value->im)) - (double)bits;
}

/* Ever larger bases, until two agree. Gives the size of the error. */
static Status refine(double *error, Leak *leak, long bits)
{
    *error = (double)(leak->unit - LEAK_BITS);
    for (int failures = 0; *error > goal_for(leak, bits);) {
        const double had = (double)leak->unit - *error;
        const bool seen = float_size(leak->pair.value->im) > *error;
        const double hoped = *error - had - 2 * LEAK_BITS;
        const long tolerance = (long)fmax(hoped, seen ? goal_for(leak, bits) - 4 : hoped);
        leak->basis.states *= 1.3;
        leak->guard += 4;
        TRY(leak_prepare(leak, 1, tolerance));
        const bool settled = eigenpair_settle(&leak->trial, leak->parts, tolerance, LEAK_SOLUTIONS);
        const double move = eigenpair_distance(&leak->trial, &leak->pair);
        TRY(budget_check());
        if (settled && move < (double)(leak->unit - NEAR_BITS)) {
            *error = fmax(move, (double)tolerance) + 1;
            leak_accept(leak);
        } else if (++failures < MOST_FAILURES) {
            leak->guard *= 2;
        } else {
            return fail_as(FAILURE_LIMIT,
                           "these digits cannot be reached: the resonance does not settle");
        }
    }
    return OK;
}

/* An error in U moves the energy by as much, and the width by its share of the gaps. */
static void enclose(Real *out, const Leak *leak, double error)
{
    Plane errors = leak_symbol(leak, &leak->errors);
    const double floor_error = plane_size(&errors, -1e9, -1e9);
    mpq_set_ui(errors.c, 0, 1);
    const double rough = ladder_size(&errors, leak->basis.states);
    plane_clear(&errors);
    MPFR_DECL_INIT(radius, 32);
    mpfr_set_zero(out->radius, 1);
    real_add_rounding(out, mpfr_add_q(out->mid, leak->pair.value->re, leak->floor, MPFR_RNDN));
    float_set_size(radius, fmax(error, fmax(rough, floor_error)) + 2);
    real_add_error(out, radius);
    ball_set_mpfr(out + 1, leak->pair.value->im);
    float_set_size(radius,
                   fmax(error, rough + 4 - (double)leak->unit + float_size(out[1].mid)) + 1);
    real_add_error(out + 1, radius);
    real_scale(out + 1, out + 1, -2, 1);
}

/* Whether U is even about the mean of its zeros, but for rounding, and that is another place. */
static bool has_mirror_image(const Leak *leak)
{
    enum { SAME_BITS = 100 };
    const long degree = leak->u.degree;
    Plane h = plane_copy(&leak->u);
    mpq_t centre;
    mpq_init(centre);
    mpq_set_si(centre, -1, (unsigned long)degree);
    mpq_mul(centre, centre, plane_at(&h, degree - 1, 0));
    mpq_div(centre, centre, plane_at(&h, degree, 0));
    plane_shift(&h, AXIS_Q, centre);
    const double distance = mpq_sgn(centre) ? log2_rational(centre) : -INFINITY;
    bool mirrored = degree % 2 == 0 && distance > -(double)leak->unit / 2;
    for (long j = 0; j <= degree; j += 2)
        mpq_set_ui(plane_at(&h, j, 0), 0, 1);
    mirrored = mirrored && plane_size(&h, distance, 0) < (double)(leak->unit - SAME_BITS);
    mpq_clear(centre);
    plane_clear(&h);
    return mirrored;
}

static Status solve(Real *out, Leak *leak)
{
    mpq_srcptr leading = plane_at(&leak->u, leak->u.degree, 0);
    if (leak->u.degree < 2 || (leak->u.degree == 2 && mpq_sgn(leading) < 0))
        return refuse_no_well();
    if (!mpq_sgn(leading))
        return fail_as(FAILURE_PRECISION, "the leading coefficient cannot be told from zero");
    if (leak->u.degree % 2 == 0 && mpq_sgn(leading) > 0)
        return fail("this potential is confining, so nothing leaks from it: eigenvalue, with the "
                    "same arguments, gives its levels");
    mpq_swap(leak->floor, leak->u.c);
    leak_start(leak);
    if (has_mirror_image(leak))
        return fail("this well has a mirror image, so each of its levels is a pair of resonances, "
                    "which resonance does not tell apart; borel(level(k), eta) gives their middle");
    TRY(leak_identify(leak));
    TRY(check_digits(leak, real_precision(out)));
    double error = 0;
    Status status = refine(&error, leak, real_precision(out) - SPARE_BITS);
    if (!status)
        enclose(out, leak, error);
    return status;
}

static Status solve_problem(Real *out, Problem *problem, long level)
{
    const long degree = problem->v->kind == FORMULA_POLY ? plane_degree_of(&problem->v->poly) : -1;
    if (degree < 0)
        return fail("resonance needs a potential that is a polynomial; for any other, "
                    "borel(level(k), eta) gives the energy, and tunnelling(k, eta) the width if V "
                    "falls below its minimum past the barrier");
    if (degree > LIMIT_RESONANCE_DEGREE)
        return fail_as(FAILURE_LIMIT,
                       "the degree of this potential is too high for resonance: the limit is %d",
                       LIMIT_RESONANCE_DEGREE);
    TRY(problem_scale(problem));
    Leak leak = {.level = level};
    mpq_init(leak.floor);
    Status status = plane_read(&leak.u, &leak.errors, &problem->u->poly, real_precision(out));
    if (!status)
        status = solve(out, &leak);
    budget_progress("resonance", 1);
    for (int i = 0; i < 2; i++) {
        if (!status)
            status = problem_energy(out + i, problem, out + i);
        band_clear(leak.parts + i);
    }
    eigenpair_clear(&leak.pair);
    eigenpair_clear(&leak.trial);
    plane_clear(&leak.u);
    plane_clear(&leak.errors);
    mpq_clear(leak.floor);
    return status;
}

Status resonance_of_potential(Real *out, Potential *v, const Question *question)
{
    Problem problem = {0};
    Status status = problem_pose(&problem, v, question);
    if (!status)
        status = solve_problem(out, &problem, question->level);
    problem_clear(&problem);
    return status;
}
