#include "quantum/eigenvalue.h"

#include "algebra/constant.h"
#include "base/memory.h"
#include "numeric/ball.h"
#include "quantum/confined.h"
#include "quantum/mathieu.h"

/* A rule is taken for the pendulum's if it is that as far as this order. */
enum { PENDULUM_PROBE_ORDER = 100 };

static Status refuse_symbol(void)
{
    return fail("eigenvalue needs a potential without symbols: declare one with numbers");
}

typedef struct {
    long level, degree;
} Polynomial;

/* The arguments are the kinetic factor, then the coefficients of V. */
static Status solve_polynomial(Real *out, mpq_srcptr arguments, void *context)
{
    const Polynomial *problem = context;
    Hamiltonian h = {arguments, arguments + 1, problem->degree};
    if (h.degree % 2 != 0 || mpq_sgn(h.c + h.degree) <= 0)
        return fail("this potential is not confining: its term in q^%ld falls without bound, so it "
                    "has no eigenvalues; level(k) and borel describe its long-lived states",
                    h.degree);
    return confined_eigenvalue(out, &h, problem->level);
}

/* eta^2/(2k), then the coefficients of V = k (q^2/2 + sum 2 v_i q^i). */
static Status read_polynomial(Poly *out, Potential *v, long degree, mpq_srcptr eta)
{
    const Poly *curvature = potential_curvature(v);
    poly_invert(&out[0], curvature);
    poly_scale(&out[0], &out[0], eta);
    poly_scale(&out[0], &out[0], eta);
    poly_scale_si(&out[0], &out[0], 1, 2);
    Poly *c = out + 1;
    poly_scale_si(&c[2], curvature, 1, 2);
    for (long i = 3; i <= degree; i++) {
        TRY(potential_coefficient(&c[i], v, FAMILY_V, i));
        poly_mul(&c[i], &c[i], curvature);
        poly_scale_si(&c[i], &c[i], 2, 1);
    }
    return OK;
}

/* Coefficients such as pi are balls, whose radii are carried through. */
static Status solve_with_constants(Real *out, Polynomial *problem, const Poly *inputs, size_t count)
{
    mpq_t zero;
    mpq_init(zero);
    mpq_srcptr *exact = memory_new(count, sizeof *exact);
    const Real **inexact = memory_new(count, sizeof *inexact);
    Real *balls = balls_new(count, real_precision(out));
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        exact[i] = poly_is_zero(&inputs[i]) ? zero : poly_rational(&inputs[i]);
        inexact[i] = &balls[i];
        if (!exact[i])
            status = poly_is_number(&inputs[i]) ? poly_evaluate(&balls[i], &inputs[i], VAR_Q, NULL)
                                                : refuse_symbol();
    }
    if (!status)
        status = real_propagate(out, solve_polynomial, problem, exact, inexact, count);
    balls_free(balls, count);
    memory_free(inexact);
    memory_free(exact);
    mpq_clear(zero);
    return status;
}

static Status polynomial_eigenvalue(Real *out, Potential *v, long level, mpq_srcptr eta)
{
    Polynomial problem = {level, potential_degree(v)};
    if (problem.degree > LIMIT_EIGENVALUE_DEGREE)
        return fail_as(FAILURE_LIMIT, "the degree %ld is too large for eigenvalue: the limit is %d",
                       problem.degree, LIMIT_EIGENVALUE_DEGREE);
    size_t count = (size_t)problem.degree + 2;
    Poly *inputs = poly_array_new(count);
    Status status = read_polynomial(inputs, v, problem.degree, eta);
    if (!status)
        status = solve_with_constants(out, &problem, inputs, count);
    poly_array_free(inputs, count);
    return status;
}

enum { ANGLE, POINT, VALUE, FLOOR, FREQUENCY, RATIO, BALL_COUNT };

/* Whether the formula is V(0) + (cos(q sqrt(-ratio k)) - 1)/ratio at points around the circle. */
static Status compare_with_cosine(bool *same, Real *w, Potential *v, mpq_srcptr ratio)
{
    const Formula *formula = potential_formula(v);
    TRY(formula_evaluate(w + FLOOR, formula, VAR_Q, w + POINT));
    TRY(poly_evaluate(w + FREQUENCY, potential_curvature(v), VAR_Q, NULL));
    real_set_rational(w + RATIO, ratio);
    real_mul(w + FREQUENCY, w + FREQUENCY, w + RATIO);
    real_neg(w + FREQUENCY, w + FREQUENCY);
    TRY(real_apply(w + FREQUENCY, FN_SQRT, w + FREQUENCY));
    for (long angle = -7; angle <= 7 && *same; angle += 2) {
        real_set_si(w + ANGLE, angle);
        TRY(real_div(w + POINT, w + ANGLE, w + FREQUENCY));
        TRY(formula_evaluate(w + VALUE, formula, VAR_Q, w + POINT));
        real_sub(w + VALUE, w + VALUE, w + FLOOR);
        real_mul(w + VALUE, w + VALUE, w + RATIO);
        TRY(real_apply(w + ANGLE, FN_COS, w + ANGLE));
        real_sub(w + VALUE, w + VALUE, w + ANGLE);
        real_set_si(w + ANGLE, 1);
        real_add(w + VALUE, w + VALUE, w + ANGLE);
        *same = real_sign(w + VALUE) == 0;
    }
    return OK;
}

/* No count of Taylor coefficients settles this for a formula, so its values are compared too. */
static Status is_pendulum(bool *pendulum, mpq_ptr ratio, Potential *v, mpfr_prec_t precision)
{
    long order = potential_probe_order(v);
    if (!potential_formula(v) && order < PENDULUM_PROBE_ORDER)
        order = PENDULUM_PROBE_ORDER;
    TRY(potential_is_geometric(pendulum, ratio, v, order));
    *pendulum = *pendulum && mpq_sgn(ratio) < 0;
    if (!*pendulum || !potential_formula(v))
        return OK;
    Real *work = balls_new(BALL_COUNT, precision);
    Status status = compare_with_cosine(pendulum, work, v, ratio);
    balls_free(work, BALL_COUNT);
    return status;
}

/* With V = (1 - cos 2z)/|ratio|, the equation is Mathieu's for q = 4/(ratio eta)^2, and the energy
 * is (a + 2q)/(2 q |ratio|). The solutions of period pi are a_0, b_2, a_2, b_4, ... */
static Status pendulum_eigenvalue(Real *out, mpq_srcptr ratio, long level, mpq_srcptr eta)
{
    mpq_t q;
    mpq_init(q);
    mpq_mul(q, ratio, eta);
    mpq_mul(q, q, q);
    mpq_inv(q, q);
    mpq_mul_2exp(q, q, 2);
    Status status = mathieu_height(out, level % 2 ? MATHIEU_B : MATHIEU_A, level + level % 2, q);
    mpq_mul(q, q, ratio);
    mpq_mul_2exp(q, q, 1);
    mpq_abs(q, q);
    mpq_inv(q, q);
    Real factor;
    real_init(&factor, real_precision(out));
    real_set_rational(&factor, q);
    real_mul(out, out, &factor);
    real_clear(&factor);
    mpq_clear(q);
    return status;
}

static Status refuse_shape(Potential *v)
{
    Shape shape = {0};
    Status status = potential_shape(&shape, v, 2);
    for (long j = 1; !status && j <= shape.top; j++)
        if (!poly_is_number(&shape.g[j]))
            status = refuse_symbol();
    shape_clear(&shape);
    return status ? status
                  : fail("eigenvalue treats a confining polynomial potential or a pendulum, and "
                         "this is neither; borel(level(k), eta) sums the series of any potential");
}

Status eigenvalue_of_potential(Real *out, Potential *v, long level, mpq_srcptr eta)
{
    if (mpq_sgn(eta) <= 0)
        return fail("eta must be positive");
    if (potential_degree(v) >= 0)
        return polynomial_eigenvalue(out, v, level, eta);
    bool pendulum = false;
    mpq_t ratio;
    mpq_init(ratio);
    Status status = is_pendulum(&pendulum, ratio, v, real_precision(out));
    if (!status)
        status = pendulum ? pendulum_eigenvalue(out, ratio, level, eta) : refuse_shape(v);
    mpq_clear(ratio);
    return status;
}
