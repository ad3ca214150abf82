/* Gauss's transformation (DLMF 22.7.1-3). With a, b a step of the arithmetic-geometric mean of 1
 * and sqrt(1 - m), and k = (a - b)/(a + b), the functions s, c, d, e of v = u/(1 + k) and k^2 give
 *     sn = (1 + k) s/(1 + k s^2),   cn = c d/(1 + k s^2),   dn = (1 - k s^2)/(1 + k s^2),
 *     epsilon = 2 (e + k s cn)/(1 + k) - (1 - k) v.
 * It holds for m < 0 too, where the first k is negative. Once m is tiny, the amplitude and epsilon
 * are within |m u| of u, because their derivatives dn and dn^2 are within |m| of 1. */
#include "special/families.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "number/ball.h"

#include <stdlib.h>

enum { MOST_STEPS = 64, MOST_ARGUMENT_BITS = 1 << 20 };

/* The first four are in the order of the functions. */
enum { S, C, D, E, A, B, U, ONE, LEFT, RIGHT, ROOT, MODULI, WORK_COUNT = MODULI + MOST_STEPS };

/* Runs the mean, with each k into the moduli, until k^2 u is lost in the precision. */
static Status descend(Real *w, int *steps)
{
    const long negligible = -real_precision(w) - larger(ball_size(w + U), 0);
    for (*steps = 0; *steps < MOST_STEPS;) {
        Real *k = w + MODULI + (*steps)++;
        real_add(w + LEFT, w + A, w + B);
        real_sub(k, w + A, w + B);
        TRY(real_div(k, k, w + LEFT));
        const bool last = !real_sign(k) || 2 * ball_size(k) < negligible;
        if (!last) {
            real_mul(w + B, w + A, w + B);
            TRY(real_apply(w + B, FN_SQRT, w + B));
        }
        ball_scale(w + A, w + LEFT, -1);
        TRY(budget_check());
        if (last)
            return OK;
    }
    return fail_as(FAILURE_PRECISION, "the arithmetic-geometric mean does not settle");
}

static void start_from_circle(Real *w, const Real *k)
{
    real_mul(w + U, w + U, w + A);
    real_mul(w + LEFT, k, k);
    real_set_si(w + D, 1);
    ball_widen(w + D, w + LEFT);
    real_mul(w + LEFT, w + LEFT, w + U);
    real_set(w + E, w + U);
    ball_widen(w + E, w + LEFT);
    mpfr_sin_cos(w[S].mid, w[C].mid, w[E].mid, MPFR_RNDN);
    for (int i = S; i <= C; i++) {
        real_set_approximation(w + i, w[i].mid, real_precision(w) - 1);
        real_add_error(w + i, w[E].radius);
    }
}

/* With w[A] = k s. It takes w[U] from v to u. */
static Status ascend_epsilon(Real *w, const Real *k)
{
    real_mul(w + A, w + A, w + C);
    real_add(w + E, w + E, w + A);
    real_add(w + A, w + ONE, k);
    TRY(real_div(w + E, w + E, w + A));
    ball_scale(w + E, w + E, 1);
    set_complement(w + B, k);
    real_mul(w + B, w + B, w + U);
    real_sub(w + E, w + E, w + B);
    real_mul(w + U, w + U, w + A);
    return OK;
}

static Status ascend(Real *w, const Real *k, Elementary fn)
{
    real_mul(w + A, k, w + S);
    real_mul(w + RIGHT, w + A, w + S);
    real_add(w + S, w + S, w + A);
    real_add(w + LEFT, w + ONE, w + RIGHT);
    TRY(real_div(w + S, w + S, w + LEFT));
    if (fn == FN_SN)
        return OK;
    real_mul(w + C, w + C, w + D);
    real_sub(w + D, w + ONE, w + RIGHT);
    TRY(real_div(w + C, w + C, w + LEFT));
    TRY(real_div(w + D, w + D, w + LEFT));
    return fn == FN_EPSILON ? ascend_epsilon(w, k) : OK;
}

/* At w[U], with w[B] = 1 - m > 0. */
static Status transform(Real *w, Elementary fn)
{
    real_set_si(w + ONE, 1);
    real_set_si(w + A, 1);
    TRY(real_apply(w + B, FN_SQRT, w + B));
    int steps = 0;
    TRY(descend(w, &steps));
    start_from_circle(w, w + MODULI + steps - 1);
    while (steps > 0)
        TRY(ascend(w, w + MODULI + --steps, fn));
    return OK;
}

/* For m > 1, from the functions of u sqrt(m) and 1/m (DLMF 22.17.2-4): sn is divided by sqrt(m),
 * cn and dn change places, and epsilon is sqrt(m) e + (1 - m) u. */
static Status reciprocal(Real *w, Elementary fn, mpfr_srcptr u, const Real *m)
{
    TRY(real_apply(w + ROOT, FN_SQRT, m));
    real_mul(w + U, w + U, w + ROOT);
    TRY(real_div(w + B, w + B, m));
    real_neg(w + B, w + B);
    TRY(transform(w, fn));
    ball_swap(w + C, w + D);
    ball_set_mpfr(w + U, u);
    set_complement(w + B, m);
    real_mul(w + U, w + U, w + B);
    real_mul(w + E, w + E, w + ROOT);
    real_add(w + E, w + E, w + U);
    return real_div(w + S, w + S, w + ROOT);
}

/* At m = 1, sn and epsilon are tanh, and the other two are sech. For m >= 0, Gronwall's lemma keeps
 * each within |1 - m| exp(2 |u|) of that. */
static Status hyperbolic(Real *w, Elementary fn)
{
    Real *out = w + (fn - FN_SN);
    const bool odd = fn == FN_SN || fn == FN_EPSILON, exact = mpfr_zero_p(w[B].radius);
    if (!exact && (ball_size(w + B) > 0 || ball_size(w + U) > 24))
        return fail_as(FAILURE_PRECISION, "the parameter is too uncertain");
    if (!odd && ball_size(w + U) > 29)
        return fail("at m = 1 the value is 1/cosh(u), which is too small to hold");
    TRY(real_apply(out, odd ? FN_TANH : FN_COSH, w + U));
    if (!odd)
        TRY(real_pow_si(out, out, -1));
    if (exact)
        return OK;
    TRY(real_apply(w + U, FN_ABS, w + U));
    ball_scale(w + U, w + U, 1);
    TRY(real_apply(w + U, FN_EXP, w + U));
    real_mul(w + U, w + U, w + B);
    ball_widen(out, w + U);
    return OK;
}

/* The slopes are cn dn, -sn dn, -m sn cn and dn^2, where dn^2 is at most max(1, 1 - m). */
static void add_slope_error(Real *out, Elementary fn, const Real *u, const Real *m)
{
    MPFR_DECL_INIT(slope, 32);
    MPFR_DECL_INIT(most, 32);
    ball_ends(slope, most, m);
    mpfr_ui_sub(slope, 1, slope, MPFR_RNDU);
    if (mpfr_cmp_ui(slope, 1) < 0)
        mpfr_set_ui(slope, 1, MPFR_RNDU);
    if (fn == FN_DN)
        ball_sizes(NULL, slope, m);
    else if (fn != FN_EPSILON)
        mpfr_sqrt(slope, slope, MPFR_RNDU);
    mpfr_mul(slope, slope, u->radius, MPFR_RNDU);
    real_add_error(out, slope);
}

Status jacobi_function(Real *out, Elementary fn, const Real *u, const Real *m)
{
    const long size = larger(ball_size(u) + larger(ball_size(m), 0) / 2, 0);
    if (size > MOST_ARGUMENT_BITS + 2)
        return fail_as(FAILURE_LIMIT, "the argument is too large to reduce by the period: the "
                                      "limit is 2^20 bits, about 300,000 digits");
    /* 1 - k s^2 can be as small as the root of 1 - m, or of its inverse. */
    set_complement(out, m);
    const int side = real_sign(out);
    const long lost = side ? labs(ball_size(out)) / 2 : 0;
    Real *w = balls_new(WORK_COUNT, real_precision(out) + size + smaller(lost, real_precision(m)));
    ball_set_mpfr(w + U, u->mid);
    set_complement(w + B, m);
    Status status = side > 0   ? transform(w, fn)
                    : side < 0 ? reciprocal(w, fn, u->mid, m)
                               : hyperbolic(w, fn);
    real_set(out, w + (fn - FN_SN));
    add_slope_error(out, fn, u, m);
    if (fn <= FN_CN && mpfr_cmp_ui(out->radius, 1) > 0) {
        real_set_si(out, 0);
        mpfr_set_ui(out->radius, 1, MPFR_RNDU);
    }
    balls_free(w, WORK_COUNT);
    return status;
}
