/* From the user's question to an equation and its method. */
#include "spectrum/eigenvalue.h"

#include "base/budget.h"
#include "number/ball.h"
#include "number/number.h"
#include "oscillator/hamiltonian.h"
#include "spectrum/band.h"
#include "spectrum/confined.h"
#include "spectrum/mathieu.h"
#include "spectrum/problem.h"
#include "spectrum/refusal.h"
#include "spectrum/weyl.h"

#include <math.h>
#include <stdlib.h>

enum {
    ZERO_BITS = 128,                 /* that a level close to 0 may need besides */
    LIMIT_POLYNOMIAL_WORK = 4000000, /* (level + bits) (degree + 4), times the cost of a product */
};

/* With V = (1 - cos 2z)/|ratio|, the equation is Mathieu's for q = 4/(ratio eta)^2, and the energy
 * is (a + 2q)/(2 q |ratio|). The solutions of period pi are a_0, b_2, a_2, b_4, ... The height
 * a + 2q belongs to a sum of two positive operators, so its relative error is at most that of q. */
static Status pendulum_energy(Real *out, Real *w, mpq_ptr exact, const Problem *problem,
                              const Question *question)
{
    enum { RATIO, Q, SPARE };
    const long level = question->level;
    real_set_rational(w + RATIO, question->ratio);
    TRY(formula_evaluate(w + Q, problem->eta_squared, VAR_Q, NULL));
    real_mul(w + Q, w + Q, w + RATIO);
    real_mul(w + Q, w + Q, w + RATIO);
    real_set_si(w + SPARE, 4);
    TRY(real_div(w + Q, w + SPARE, w + Q));
    TRY(number_check_bits((double)labs(ball_size(w + Q))));
    mpfr_get_q(exact, w[Q].mid);
    TRY(mathieu_height(out, level % 2 ? MATHIEU_B : MATHIEU_A, level + level % 2, exact));
    ball_set_mpfr(w + SPARE, w[Q].mid);
    TRY(real_div(w + SPARE, w + Q, w + SPARE));
    real_mul(out, out, w + SPARE);
    real_mul(w + Q, w + Q, w + RATIO);
    real_scale(w + Q, w + Q, -2, 1);
    TRY(real_div(out, out, w + Q));
    TRY(formula_evaluate(w + SPARE, problem->floor, VAR_Q, NULL));
    real_add(out, out, w + SPARE);
    return OK;
}

static Status pendulum_eigenvalue(Real *out, const Problem *problem, const Question *question)
{
    Real *w = balls_new(3, real_precision(out) + 8);
    mpq_t exact;
    mpq_init(exact);
    Status status = pendulum_energy(out, w, exact, problem, question);
    mpq_clear(exact);
    balls_free(w, 3);
    return status;
}

static bool is_whole(const Formula *number)
{
    mpq_srcptr exact = number ? poly_rational(&number->poly) : NULL;
    return !number || (exact && mpz_cmp_ui(mpq_denref(exact), 1) == 0);
}

static Status check_limits(const Formula *v, long level, mpfr_prec_t precision)
{
    if (v->kind == FORMULA_POLY)
        return OK;
    if (level > LIMIT_MESH_LEVEL)
        return fail_as(FAILURE_LIMIT, "the level is too high for this potential: the limit is %d",
                       LIMIT_MESH_LEVEL);
    if (precision > real_precision_for(LIMIT_MESH_DIGITS))
        return fail_as(FAILURE_LIMIT, "eigenvalue gives at most %d digits for this potential",
                       LIMIT_MESH_DIGITS);
    return OK;
}

/* For a polynomial on cells. */
static Status check_work(long degree, long level, mpfr_prec_t precision)
{
    const double each = (double)(smaller(degree, precision) + 4) * product_cost(precision);
    const double most = floor(LIMIT_POLYNOMIAL_WORK / each) - (double)precision;
    if (degree < 0 || (double)level <= most)
        return OK;
    return most < 0
               ? fail_as(FAILURE_LIMIT,
                         "these digits are too costly for a polynomial of degree %ld", degree)
               : fail_as(FAILURE_LIMIT,
                         "this level is too costly for a polynomial of degree %ld at these digits",
                         degree);
}

/* By a small matrix; else on cells; and where those are too costly, by a large matrix. */
static Status find_level(Real *out, Verdict *verdict, Operator *op, long level)
{
    bool done = false;
    TRY(confined_eigenvalue(out, &done, op, level, HASTY));
    if (done)
        return OK;
    Status status = check_work(op->profile.degree, level, real_precision(out));
    if (!status)
        status = level_find(out, verdict, op, level);
    if (!status || status->kind != FAILURE_LIMIT || budget_stopped())
        return status;
    Status last = confined_eigenvalue(out, &done, op, level, PATIENT);
    if (!last && !done)
        return status;
    status_free(status);
    *verdict = (Verdict){0};
    return last;
}

static Status solve(Real *out, Remarks *remarks, Operator *op, const Problem *problem,
                    const Question *question)
{
    const long level = question->level;
    Verdict verdict = {0};
    TRY(find_level(out, &verdict, op, level));
    remarks->doubtful = verdict.outcome != LEVEL_LEAKS && op->doubtful;
    for (int i = 0; i < 2; i++) {
        const End *end = &op->sides[i % op->side_count].end;
        remarks->doubtful = remarks->doubtful || end->doubtful;
        if (end->kind == END_EDGE && !question->walls[i])
            remarks->edges[remarks->edge_count++] =
                problem_place(problem, end->place, i < op->side_count ? 1 : -1);
    }
    if (verdict.outcome != LEVEL_FOUND && remarks->doubtful)
        return fail_as(
            FAILURE_LIMIT,
            "eigenvalue finds no such level, but could not bound the potential everywhere");
    return verdict.outcome != LEVEL_FOUND ? refuse_level(&verdict, problem, level)
                                          : problem_energy(out, problem, out);
}

static Status general_eigenvalue(Real *out, Remarks *remarks, Kept *kept, Problem *problem,
                                 const Question *question)
{
    TRY(check_limits(problem->v, question->level, real_precision(out)));
    TRY(problem_scale(problem));
    if (question->bloch && !problem->period)
        return fail("bloch is for a periodic potential, and pend sees no period in this one: leave "
                    "the option out");
    Formula *zero = formula_from_poly(&(Poly){0});
    const Formula *bloch = !problem->period ? NULL : question->bloch ? question->bloch : zero;
    Status status = kept_prepare(kept, problem->u, bloch, real_precision(out) + ZERO_BITS);
    if (!status)
        status = solve(out, remarks, kept->op, problem, question);
    kept_review(kept, status);
    formula_release(zero);
    return status;
}

/* About a maximum, the problem is that of -H. */
static Status hamiltonian_eigenvalue(Real *out, Remarks *remarks, const Problem *problem,
                                     long level)
{
    bool proved = false;
    TRY(weyl_eigenvalue(out, &proved, problem, level));
    remarks->unproved = !proved;
    if (problem->absolute && potential_is_maximum(problem->potential))
        real_scale(out, out, -1, 1);
    return OK;
}

Status eigenvalue_of_potential(Real *out, Remarks *remarks, Kept *kept, Potential *v,
                               const Question *question)
{
    Problem problem = {0};
    *remarks = (Remarks){0};
    Status status = problem_pose(&problem, v, question);
    bool general = !question->ratio || problem.has_eta || !is_whole(question->bloch) ||
                   question_has_walls(question);
    if (!status && !general) {
        status = pendulum_eigenvalue(out, &problem, question);
        general = status && status->kind == FAILURE_LIMIT && !budget_stopped() &&
                  question->level <= LIMIT_MESH_LEVEL &&
                  real_precision(out) <= real_precision_for(LIMIT_MESH_DIGITS);
        if (general) { /* its states are too narrow for Fourier terms */
            status_free(status);
            status = OK;
        }
    }
    if (!status && general)
        status = potential_hamiltonian(v)
                     ? hamiltonian_eigenvalue(out, remarks, &problem, question->level)
                     : general_eigenvalue(out, remarks, kept, &problem, question);
    problem_clear(&problem);
    return status;
}
