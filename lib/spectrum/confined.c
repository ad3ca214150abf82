#include "spectrum/confined.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "number/ball.h"
#include "number/floats.h"
#include "number/integers.h"
#include "spectrum/ladder.h"
#include "spectrum/landscape.h"
#include "spectrum/level.h"
#include "spectrum/ritz.h"

#include <math.h>

enum {
    QUICK_DEGREE = 10,
    MOST_DEGREE = 100,
    MOST_IDLE = 12, /* states in the basis, for each that the region holds */
    PROOF_BITS = 12,
};

typedef struct {
    const Hamiltonian *h;
    Operator *op;
    long level;
    Landscape *landscape;
    Plane centred; /* H about the centre of the basis */
    Basis basis;
} Confined;

static void move_centre(Confined *problem, mpq_srcptr centre)
{
    for (long i = 0; i <= problem->h->degree; i++)
        mpq_set(plane_at(&problem->centred, i, 0), problem->h->c + i);
    mpq_set(plane_at(&problem->centred, 0, 2), problem->h->kinetic);
    plane_shift(&problem->centred, AXIS_Q, centre);
}

/* V can be even only about the mean of its zeros. */
static void look_for_symmetry(Confined *problem)
{
    const Hamiltonian *h = problem->h;
    mpq_t centre;
    mpq_init(centre);
    mpq_set_si(centre, -1, (unsigned long)h->degree);
    mpq_mul(centre, centre, h->c + h->degree - 1);
    mpq_div(centre, centre, h->c + h->degree);
    move_centre(problem, centre);
    mpq_clear(centre);
    problem->basis = ladder_basis(&problem->centred, problem->level);
}

/* How many states the first basis covers. Under a wall like q^d, a state falls by 2^-bits within
 * the room of about d bits/12 more states; and the height of N states goes as N^(2d/(d + 2)). */
static double first_cover(Confined *problem, long bits)
{
    const double degree = (double)problem->h->degree, own = (double)problem->level + degree;
    const double least = own + (double)bits / 5;
    const double low = float_size(landscape_region(problem->landscape, least / 4)->height);
    const double rise = float_size(landscape_region(problem->landscape, least)->height) - low;
    const double wall = rise < 4 ? fmin(2 * rise / (4 - rise), degree) : degree;
    return fmax(least, own + wall * (double)bits / 12);
}

/* The states below N fill the ellipse with half-axes 2 scale sqrt(N) and sqrt(N)/scale. The one
 * chosen passes through the corners of the region's box, so that no well in it is missed. */
static Status build_matrix(Band *out, long stage, long bits, long error, void *context)
{
    Confined *problem = context;
    const double covered = first_cover(problem, bits) * pow(1.4, (double)stage);
    const PhaseBox *region = landscape_region(problem->landscape, covered);
    TRY(budget_check());
    MPFR_DECL_INIT(scale, 24);
    mpfr_mul(scale, region->half_width, region->wavenumber, MPFR_RNDU);
    double states = fmin(mpfr_get_d(scale, MPFR_RNDU), 1e18);
    if (problem->basis.patience == HASTY && states > MOST_IDLE * covered)
        return fail_as(FAILURE_LIMIT, "the wells are too far apart for one basis");
    mpfr_div(scale, region->half_width, region->wavenumber, MPFR_RNDN);
    mpfr_div_2ui(scale, scale, 1, MPFR_RNDN);
    mpfr_sqrt(scale, scale, MPFR_RNDN);
    if (problem->basis.stride == 1) {
        mpq_t centre;
        mpq_init(centre);
        mpfr_get_q(centre, region->centre);
        move_centre(problem, centre);
        mpq_clear(centre);
    }
    Plane symbol = plane_copy(&problem->centred);
    ladder_symbol(&symbol, scale);
    problem->basis.states = states;
    Status status = ladder_matrix(out, &symbol, problem->basis, error);
    plane_clear(&symbol);
    return status;
}

static Status prove_bound(bool *proved, long *error, Band *band, mpfr_srcptr x, long tolerance,
                          void *context)
{
    (void)band;
    const Confined *problem = context;
    *error = BALL_TINY;
    return level_is_bounded(proved, problem->op, problem->level, -1, x, tolerance - PROOF_BITS);
}

static Status solve(Real *out, Confined *problem)
{
    const PhaseBox *region = landscape_region(problem->landscape, (double)problem->level + 0.5);
    TRY(budget_check());
    mpfr_t start;
    mpfr_init2(start, mpfr_get_prec(region->energy));
    mpfr_set(start, region->energy, MPFR_RNDN);
    RitzProblem ritz = {
        .build = build_matrix,
        .prove = prove_bound,
        .context = problem,
        .index = ladder_index(problem->basis, problem->level),
        .start = start,
        .most_added = poly_has_constant(&problem->op->profile.formula->poly) ? RITZ_ZERO_BITS : 0,
        .spread = mpfr_get_exp(region->height) - 4,
        .size = mpfr_get_exp(mpfr_cmpabs(start, region->height) > 0 ? start : region->height)};
    Status status = ritz_eigenvalue(out, &ritz);
    mpfr_clear(start);
    return status;
}

/* The coefficients, of which the irrational are rounded. False where they are too uncertain. */
static bool read_coefficients(mpq_ptr c, const Profile *p, mpfr_prec_t bits)
{
    const Poly *u = &p->formula->poly;
    for (size_t i = 0; i < u->length; i++)
        mpq_set(c + term_exponent(u->terms + i, VAR_Q), u->terms[i].coefficient);
    if (!poly_has_constant(u))
        return true;
    Real *value = balls_new(1, 2 * bits + p->precision + p->degree * (p->reach - p->width));
    Poly coefficient = {0};
    bool certain = true;
    for (long i = 0; certain && i <= p->degree; i++) {
        poly_coefficient(&coefficient, u, VAR_Q, i);
        Status status = poly_evaluate(value, &coefficient, VAR_Q, NULL);
        certain = !status && ball_error(value) + i * p->reach < profile_scale(p) - bits;
        if (!real_sign(value) || ball_size(value) + i * p->reach < profile_scale(p) - 2 * bits)
            real_set_si(value, 0);
        mpfr_get_q(c + i, value->mid);
        status_free(status);
    }
    poly_clear(&coefficient);
    balls_free(value, 1);
    return certain;
}

/* The matrix of rounded coefficients gives no bound from above, so a count must. */
static Status bound_from_above(bool *shown, Real *value, Operator *op, long level)
{
    mpfr_t x;
    mpfr_init2(x, real_precision(value) + 8);
    mpfr_add(x, value->mid, value->radius, MPFR_RNDD);
    Status status = level_is_bounded(shown, op, level, 1, x, ball_error(value) - 2 - PROOF_BITS);
    mpfr_clear(x);
    return status;
}

static Status solve_polynomial(Real *out, const Hamiltonian *h, Operator *op, long level,
                               Patience patience)
{
    Confined problem = {.h = h, .op = op, .level = level};
    TRY(landscape_new(&problem.landscape, h));
    problem.centred = plane_new(h->degree);
    look_for_symmetry(&problem);
    problem.basis.patience = patience;
    Status status = solve(out, &problem);
    plane_clear(&problem.centred);
    landscape_free(problem.landscape);
    return status;
}

Status confined_eigenvalue(Real *out, bool *done, Operator *op, long level, Patience patience)
{
    const Profile *p = &op->profile;
    *done = p->degree >= 2 && p->degree <= (patience == HASTY ? QUICK_DEGREE : MOST_DEGREE) &&
            p->degree % 2 == 0;
    if (!*done)
        return OK;
    mpq_ptr c = rationals_new((size_t)p->degree + 2), kinetic = c + p->degree + 1;
    mpq_set_ui(kinetic, 1, 1);
    *done = read_coefficients(c, p, real_precision(out)) && mpq_sgn(c + p->degree) > 0;
    Status status =
        *done ? solve_polynomial(out, &(Hamiltonian){kinetic, c, p->degree}, op, level, patience)
              : OK;
    rationals_free(c, (size_t)p->degree + 2);
    if (status && status->kind == FAILURE_LIMIT) {
        *done = false;
        status_free(status);
        return budget_check();
    }
    return !status && *done && poly_has_constant(&p->formula->poly)
               ? bound_from_above(done, out, op, level)
               : status;
}
