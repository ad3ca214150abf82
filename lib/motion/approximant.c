#include "motion/approximant.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "curve/curve.h"
#include "number/ball.h"
#include "number/root.h"

#include <stdlib.h>

static Status sum_curve(Poly *out, Potential *pendulum, CurveKind kind, long order, const Poly *m)
{
    Series s = {0};
    Status status = curve_series(&s, pendulum, kind, order);
    if (!status) {
        series_to_poly(out, &s);
        status = poly_substitute(out, out, VAR_ALPHA, m);
    }
    series_clear(&s);
    return status;
}

Status approximant_prepare(Approximant *out, mpq_srcptr m, long order)
{
    Potential *pendulum = potential_pendulum();
    poly_set_rational(&out->m, m);
    Status status = sum_curve(&out->psi, pendulum, CURVE_PSI, order, &out->m);
    if (!status)
        status = sum_curve(&out->dt, pendulum, CURVE_DT, order, &out->m);
    potential_release(pendulum);
    TRY(status);
    TRY(poly_integral(&out->u, &out->dt, VAR_PHI));
    poly_coefficient(&out->f, &out->u, VAR_PHI, 1);
    poly_neg(&out->f, &out->f);
    TRY(budget_check());
    if (mpq_sgn(poly_rational(&out->f)) <= 0)
        return fail("the approximation has no period at this m, far outside -1 < m < 1");

    Poly quarter = {0};
    poly_set_power(&quarter, VAR_PI, 1);
    poly_scale_si(&quarter, &quarter, 1, 2);
    poly_addmul(&out->u, &quarter, &out->f);
    poly_clear(&quarter);
    return budget_check();
}

void approximant_clear(Approximant *a)
{
    poly_clear(&a->m);
    poly_clear(&a->psi);
    poly_clear(&a->dt);
    poly_clear(&a->u);
    poly_clear(&a->f);
}

typedef struct {
    const Approximant *a;
    Elementary which;
    mpq_srcptr u;
} Request;

static Status time_past(Real *value, Real *slope, const Real *phi, void *context)
{
    const Request *request = context;
    TRY(poly_evaluate(value, &request->a->u, VAR_PHI, phi));
    Real u;
    real_init(&u, real_precision(value));
    real_set_rational(&u, request->u);
    real_sub(value, value, &u);
    real_clear(&u);
    return slope ? poly_evaluate(slope, &request->a->dt, VAR_PHI, phi) : OK;
}

enum { PHI, PSI, EARLY, LATE, QUARTER, ROOT, WORK_COUNT };

/* u = j f pi/2 at phi = (1 - j) pi/2, so whole quarter turns bracket the angle. */
static Status find_angle(Real *w, Request *request)
{
    real_set_pi(w + QUARTER);
    ball_scale(w + QUARTER, w + QUARTER, -1);
    real_set_rational(w + LATE, poly_rational(&request->a->f));
    real_mul(w + LATE, w + LATE, w + QUARTER);
    real_set_rational(w + PHI, request->u);
    TRY(real_div(w + PHI, w + PHI, w + LATE));
    mpfr_round(w[PHI].mid, w[PHI].mid);
    mpfr_ui_sub(w[EARLY].mid, 2, w[PHI].mid, MPFR_RNDN);
    mpfr_neg(w[LATE].mid, w[PHI].mid, MPFR_RNDN);
    real_mul(w + EARLY, w + EARLY, w + QUARTER);
    real_mul(w + LATE, w + LATE, w + QUARTER);
    return root_between(w + PHI, time_past, request, w[EARLY].mid, w[LATE].mid);
}

static Status value_at_angle(Real *out, Real *w, const Request *request)
{
    TRY(poly_evaluate(w + PSI, &request->a->psi, VAR_PHI, w + PHI));
    TRY(real_apply(out, request->which == FN_CN ? FN_SIN : FN_COS, w + PHI));
    real_mul(out, out, w + PSI);
    mpq_srcptr m = poly_rational(&request->a->m);
    if (request->which == FN_CN || (request->which == FN_SN && !mpq_sgn(m)))
        return OK;
    real_set_rational(w + ROOT, m);
    if (mpq_sgn(m) < 0)
        real_neg(w + ROOT, w + ROOT);
    TRY(real_apply(w + ROOT, FN_SQRT, w + ROOT));
    real_mul(out, out, w + ROOT);
    if (request->which == FN_DN)
        return real_apply(out, mpq_sgn(m) < 0 ? FN_COSH : FN_COS, out);
    TRY(real_apply(out, mpq_sgn(m) < 0 ? FN_SINH : FN_SIN, out));
    return real_div(out, out, w + ROOT);
}

static Status evaluate_once(Real *out, void *context)
{
    Real *w = balls_new(WORK_COUNT, real_precision(out));
    Status status = find_angle(w, context);
    if (!status)
        status = value_at_angle(out, w, context);
    balls_free(w, WORK_COUNT);
    return status;
}

Status approximant_evaluate(Real *out, const Approximant *a, Elementary which, mpq_srcptr u)
{
    if (!mpq_sgn(u)) {
        real_set_si(out, which != FN_SN);
        return OK;
    }
    Request request = {a, which, u};
    const long extra = 32 + labs(rational_size(u)) + (long)a->psi.length;
    return ball_refine(out, evaluate_once, &request, extra, 4 * extra + 2 * rational_bits(u));
}

Status approximant_at_angle(double *u, double values[3], const Approximant *a, double phi)
{
    Real *w = balls_new(WORK_COUNT, 64 + (mpfr_prec_t)a->psi.length);
    ball_set_double(w + PHI, phi);
    Status status = poly_evaluate(w + LATE, &a->u, VAR_PHI, w + PHI);
    *u = ball_to_double(w + LATE);
    for (int which = FN_SN; !status && which <= FN_DN; which++) {
        status = value_at_angle(w + LATE, w, &(Request){a, (Elementary)which, NULL});
        values[which - FN_SN] = ball_to_double(w + LATE);
    }
    balls_free(w, WORK_COUNT);
    return status;
}
