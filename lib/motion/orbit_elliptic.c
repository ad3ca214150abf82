/* The wells whose period is an elliptic integral.
 *
 * Sums and products of polynomials and of exp, sin, cos, sinh and cosh of linear functions solve
 * linear differential equations with constant coefficients, of an order that their form bounds.
 * Such a function is 0 if that many of its Taylor coefficients are. So for a quotient of them,
 * finitely many coefficients prove that it is the pendulum, with no bump hidden anywhere. */
#include "motion/orbit.h"

#include "algebra/constant.h"
#include "formula/formula_builder.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "special/elliptic.h"

#include <math.h>

enum { MOST_EQUATION = 400 };

/* The orders of the equations for a numerator and a denominator; infinite where none is known. */
typedef struct {
    double top, bottom;
} Orders;

static Orders orders_of_function(const Formula *f)
{
    const Poly *p = &f->left->poly;
    const bool linear = f->left->kind == FORMULA_POLY && poly_low_degree(p, VAR_Q) >= 0 &&
                        poly_degree(p, VAR_Q) <= 1;
    static const Orders known[FN_COUNT] = {
        [FN_EXP] = {1, 1},  [FN_SIN] = {2, 1}, [FN_COS] = {2, 1}, [FN_SINH] = {2, 1},
        [FN_COSH] = {2, 1}, [FN_TAN] = {2, 2}, [FN_TANH] = {2, 2}};
    return linear && known[f->fn].top > 0 ? known[f->fn] : (Orders){INFINITY, INFINITY};
}

/* The count of products of `power` solutions. */
static double order_of_power(double order, long power)
{
    double count = 1;
    for (long k = 1; k <= power && order > 1 && count <= MOST_EQUATION; k++)
        count = count * (order + (double)k - 1) / (double)k;
    return count;
}

static Orders orders_of(const Formula *f)
{
    if (f->kind == FORMULA_POLY) {
        const double pole = fmax(0, -(double)poly_low_degree(&f->poly, VAR_Q));
        return (Orders){(double)poly_degree(&f->poly, VAR_Q) + pole + 1, pole + 1};
    }
    if (f->kind == FORMULA_APPLY)
        return orders_of_function(f);
    const Orders a = orders_of(f->left);
    if (f->kind == FORMULA_POW) {
        long n = 0;
        if (!formula_as_long(&n, f->right))
            return (Orders){INFINITY, INFINITY};
        return n < 0 ? (Orders){order_of_power(a.bottom, -n), order_of_power(a.top, -n)}
                     : (Orders){order_of_power(a.top, n), order_of_power(a.bottom, n)};
    }
    const Orders b = orders_of(f->right);
    if (f->kind == FORMULA_MUL)
        return (Orders){a.top * b.top, a.bottom * b.bottom};
    if (f->kind == FORMULA_DIV)
        return (Orders){a.top * b.bottom, a.bottom * b.top};
    return (Orders){a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom};
}

Status orbit_is_elliptic(bool *elliptic, mpq_ptr ratio, Potential *v, mpfr_prec_t bits)
{
    const Formula *formula = potential_formula(v);
    *elliptic = potential_is_pendulum(v);
    mpq_set_si(ratio, -2, 1);
    if (*elliptic || potential_hamiltonian(v) || potential_degree(v) >= 0 ||
        poly_is_zero(potential_curvature(v)))
        return OK;
    /* Of a rule nothing is known but its coefficients. Below the separatrix, one of index n moves
     * V by some 1/(2n)! of its size. */
    long order = potential_probe_order(v) + 96 + bits / 12;
    if (formula) {
        /* The pendulum's own equation has order 3. */
        const Orders orders = orders_of(formula);
        if (orders.top + 3 * orders.bottom > MOST_EQUATION)
            return OK;
        order = (long)(orders.top + 3 * orders.bottom) / 2 + 1;
    }
    TRY(potential_is_geometric(elliptic, ratio, v, 2));
    if (*elliptic)
        TRY(potential_is_geometric(elliptic, ratio, v, order));
    *elliptic = *elliptic && mpq_sgn(ratio);
    return OK;
}

/* Above the separatrix, two turns take 2 K(1/m)/(pi sqrt(m)). */
static Status elliptic_period(Real *out, Real *factor, mpq_ptr m)
{
    const int side = mpq_cmp_ui(m, 1, 1);
    if (side == 0)
        return fail("this is the energy of the separatrix, where the period is infinite");
    real_set_si(factor, 1);
    if (side > 0) {
        mpq_inv(m, m);
        real_set_rational(factor, m);
        TRY(real_apply(factor, FN_SQRT, factor));
    }
    TRY(elliptic_k(out, m));
    real_mul(out, out, factor);
    ball_scale(out, out, 1);
    real_set_pi(factor);
    return real_div(out, out, factor);
}

Status orbit_period_elliptic(Real *out, mpq_srcptr ratio, mpq_srcptr energy)
{
    mpq_t m;
    mpq_init(m);
    mpq_mul(m, ratio, energy);
    mpq_div_2exp(m, m, 1);
    mpq_neg(m, m);
    Real factor;
    real_init(&factor, real_precision(out));
    Status status = elliptic_period(out, &factor, m);
    real_clear(&factor);
    mpq_clear(m);
    return status;
}

/* V = (cosh(sqrt(k ratio) q) - 1)/ratio; with cos for a negative ratio. */
static Status elliptic_formula(Formula **out, Potential *v, mpq_srcptr exact)
{
    Builder b = {0};
    Formula *ratio = integer(&b, 0), *q = variable(&b, VAR_Q);
    poly_set_rational(&ratio->poly, exact);
    Formula *size = times(&b, ratio, integer(&b, mpq_sgn(exact)));
    Formula *rate = apply(&b, FN_SQRT, times(&b, size, leaf(&b, potential_curvature(v))));
    Formula *wave = apply(&b, mpq_sgn(exact) < 0 ? FN_COS : FN_COSH, times(&b, rate, q));
    return builder_finish(out, &b, over(&b, combine(&b, FORMULA_SUB, wave, integer(&b, 1)), ratio));
}

Status orbit_closed_form(Formula **out, Potential *v)
{
    *out = potential_formula(v) ? formula_retain(potential_formula(v)) : NULL;
    if (*out)
        return OK;
    mpq_t ratio;
    mpq_init(ratio);
    bool elliptic = false;
    Status status = orbit_is_elliptic(&elliptic, ratio, v, constant_precision());
    if (!status && elliptic)
        status = elliptic_formula(out, v, ratio);
    mpq_clear(ratio);
    return status;
}
