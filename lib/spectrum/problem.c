#include "spectrum/problem.h"

#include "algebra/constant.h"
#include "base/extremes.h"
#include "equilibrium/minimum.h"
#include "number/ball.h"
#include "number/integers.h"
#include "oscillator/hamiltonian.h"
#include "spectrum/plane.h"
#include "spectrum/profile.h"
#include "spectrum/repeat.h"

#include <limits.h>
#include <math.h>

/* Hands over the failure of the builder, if it has one. */
static Status take_status(Builder *b)
{
    Status status = b->status;
    b->status = OK;
    return status;
}

/* eta^2 = 2 k kinetic, with k the curvature. */
static Status find_units(Problem *p, const Question *question)
{
    Builder *b = &p->parts;
    Formula *k = NULL;
    if (p->absolute)
        p->kinetic = over(b, square(b, question->hbar), times(b, integer(b, 2), question->mass));
    if (p->absolute && !p->has_eta && !question->ratio)
        return OK;
    TRY(minimum_curvature(&k, p->potential));
    if (!hold(b, k) || poly_is_zero(&k->poly))
        return fail("eta is hbar times the frequency of small swings, and this well has none: %s",
                    p->has_eta ? "write its terms in eta with numbers, and give hbar and mass"
                               : "give hbar and mass, as in eigenvalue(0, hbar = 1, mass = 1)");
    Formula *twice = times(b, integer(b, 2), k);
    p->eta_squared = p->absolute ? times(b, twice, p->kinetic) : square(b, question->eta);
    if (!p->absolute)
        p->kinetic = over(b, p->eta_squared, twice);
    return OK;
}

static Formula *coefficient_of(Builder *b, const Poly *h, long of_q, long of_p)
{
    Formula *c = leaf(b, h);
    poly_coefficient(&c->poly, &c->poly, VAR_Q, of_q);
    poly_coefficient(&c->poly, &c->poly, VAR_P, of_p);
    return c;
}

/* eta^2 = hbar^2 (4 a c - m^2), for H = a q^2 + m q p + c p^2 + ... */
static Status pose_hamiltonian(Problem *p, Formula *h, const Question *question)
{
    if (h->kind != FORMULA_POLY || plane_degree_of(&h->poly) < 0)
        return fail("eigenvalue needs a Hamiltonian that is a polynomial, or p^2/(2*m) + V(q), and "
                    "this one is neither; borel(level(k), eta) sums the series of its levels");
    Builder *b = &p->parts;
    Formula *hbar = question->hbar;
    if (question->eta) {
        Formula *ac =
            times(b, coefficient_of(b, &h->poly, 2, 0), coefficient_of(b, &h->poly, 0, 2));
        Formula *determinant = combine(b, FORMULA_SUB, times(b, integer(b, 4), ac),
                                       square(b, coefficient_of(b, &h->poly, 1, 1)));
        hbar = over(b, question->eta, apply(b, FN_SQRT, determinant));
        h = combine(b, FORMULA_SUB, h, coefficient_of(b, &h->poly, 0, 0));
    }
    Formula *momentum = times(b, hbar, variable(b, VAR_P));
    TRY(take_status(b));
    TRY(formula_substitute(&p->v, h, VAR_P, momentum));
    hold(b, p->v);
    return OK;
}

static Status pose_potential(Problem *p, const Question *question)
{
    Builder *b = &p->parts;
    Formula *w = potential_eta_formula(p->potential, 1),
            *u = potential_eta_formula(p->potential, 2);
    p->has_eta = w || u;
    TRY(find_units(p, question));
    if (!p->absolute || question->ratio) {
        TRY(minimum_value(&p->floor, p->potential));
        hold(b, p->floor);
    }
    if (!p->absolute) {
        p->v = combine(b, FORMULA_SUB, p->v, p->floor);
        p->floor = integer(b, 0);
    }
    if (w) {
        Formula *eta = p->absolute ? apply(b, FN_SQRT, p->eta_squared) : question->eta;
        p->v = combine(b, FORMULA_ADD, p->v, times(b, eta, w));
    }
    if (u)
        p->v = combine(b, FORMULA_ADD, p->v, times(b, p->eta_squared, u));
    return take_status(b);
}

/* The methods start from a point that the states reach. That is the minimum, moved inwards until it
 * is as far from each wall as a state is wide, or well between them. */
static Status choose_origin(Poly *shift, Formula *u, Formula *const *walls)
{
    enum { RIGHT, LEFT, ROOM, PLACE, COUNT };
    Profile profile = {0};
    Real *w = balls_new(COUNT, constant_precision());
    Status status = profile_init(&profile, u, LONG_MAX);
    for (int i = RIGHT; i <= LEFT && !status; i++)
        status = walls[i] ? formula_evaluate(w + i, walls[i], VAR_Q, NULL) : OK;
    long room = profile.width;
    if (!status && walls[RIGHT] && walls[LEFT]) {
        real_sub(w + ROOM, w + RIGHT, w + LEFT);
        if (real_sign(w + ROOM) <= 0)
            status = fail_as(real_sign(w + ROOM) || mpfr_zero_p(w[ROOM].radius) ? FAILURE_ERROR
                                                                                : FAILURE_PRECISION,
                             "there is no room between the walls: left must be less than right");
        room = smaller(room, size_of(w[ROOM].mid) - 2);
    }
    for (int i = RIGHT; i <= LEFT && !status; i++) {
        mpfr_set_si_2exp(w[ROOM].mid, i == LEFT ? 1 : -1, room, MPFR_RNDN);
        mpfr_add(w[i].mid, w[i].mid, w[ROOM].mid, MPFR_RNDN);
        if (walls[i])
            (i == LEFT ? mpfr_max : mpfr_min)(w[PLACE].mid, w[PLACE].mid, w[i].mid, MPFR_RNDN);
    }
    mpq_ptr place = rationals_new(1);
    mpfr_prec_round(w[PLACE].mid, larger(size_of(w[PLACE].mid) - room, 0) + 8, MPFR_RNDN);
    mpfr_get_q(place, w[PLACE].mid);
    poly_set_rational(shift, place);
    if (!status && mpq_sgn(place))
        status = status_prefix(formula_evaluate(w, u, VAR_Q, w + PLACE),
                               "the potential has no value just inside the wall: ");
    rationals_free(place, 1);
    balls_free(w, COUNT);
    profile_clear(&profile);
    return status;
}

/* A state ends where V stops being real. So a wall is the term 0 sqrt(the distance from it). */
static Status build_walls(Problem *p, Formula *const *places)
{
    Builder *b = &p->parts;
    Formula *walls[2] = {0}, *shift = integer(b, 0), *q = variable(b, VAR_Q), *moved = NULL;
    for (int i = 0; i < 2; i++)
        walls[i] = places[i] ? combine(b, FORMULA_SUB, places[i], p->origin) : NULL;
    Formula *u = over(b, p->v, p->kinetic);
    TRY(take_status(b));
    TRY(choose_origin(&shift->poly, u, walls));
    p->origin = combine(b, FORMULA_ADD, p->origin, shift);
    q = combine(b, FORMULA_ADD, q, shift);
    TRY(take_status(b));
    TRY(formula_substitute(&moved, p->v, VAR_Q, q));
    p->v = hold(b, moved);
    for (int i = 0; i < 2; i++) {
        if (!walls[i])
            continue;
        Formula *term = NULL;
        Formula *root =
            apply(b, FN_SQRT, combine(b, FORMULA_SUB, i ? q : walls[i], i ? walls[i] : q));
        TRY(take_status(b));
        TRY(formula_branch(&term, FORMULA_MUL, integer(b, 0), root));
        p->v = combine(b, FORMULA_ADD, p->v, hold(b, term));
    }
    return take_status(b);
}

Status problem_pose(Problem *out, Potential *v, const Question *question)
{
    Formula *written = potential_formula(v) ? potential_formula(v) : question->closed;
    *out = (Problem){.potential = v, .absolute = !question->eta, .v = written};
    out->origin = leaf(&out->parts, potential_minimum(v));
    if (potential_hamiltonian(v))
        return pose_hamiltonian(out, potential_hamiltonian(v), question);
    if (!written)
        return fail("eigenvalue needs the potential as a formula, and this one is a rule for its "
                    "coefficients; borel(level(k), eta) sums the series of any potential");
    TRY(pose_potential(out, question));
    return question_has_walls(question) ? build_walls(out, question->walls) : OK;
}

Status problem_scale(Problem *p)
{
    Builder *b = &p->parts;
    Formula *stretched = p->v;
    p->unit = p->kinetic;
    p->period = repeat_least_period(b, p->v);
    if (p->period) {
        stretched = repeat_stretch(b, p->v, p->period);
        p->unit = over(b, p->kinetic, square(b, p->period));
    }
    p->u = over(b, stretched, p->unit);
    return take_status(b);
}

void problem_clear(Problem *p)
{
    Formula *none = NULL;
    status_free(builder_finish(&none, &p->parts, NULL));
    *p = (Problem){0};
}

Status problem_energy(Real *out, const Problem *problem, const Real *x)
{
    Real *unit = balls_new(1, real_precision(out) + 8);
    Status status = formula_evaluate(unit, problem->unit, VAR_Q, NULL);
    real_mul(out, x, unit);
    balls_free(unit, 1);
    return status;
}

/* What cancels against the place of the minimum is 0. */
double problem_place(const Problem *problem, mpfr_srcptr q, int sign)
{
    Real *w = balls_new(2, 64);
    real_set_si(w, 1);
    if (problem->period)
        status_free(formula_evaluate(w, problem->period, VAR_Q, NULL));
    status_free(formula_evaluate(w + 1, problem->origin, VAR_Q, NULL));
    const double minimum = ball_to_double(w + 1);
    const double place = minimum + sign * ball_to_double(w) * mpfr_get_d(q, MPFR_RNDN);
    balls_free(w, 2);
    return fabs(place) < 1e-14 * fabs(minimum) ? 0 : place;
}
