/* Sums, products and quotients of balls hold for complex discs too, since their radii come from the
 * triangle inequality. */
#include "special/bounds.h"

#include "number/ball.h"
#include "special/families.h"

enum { SIZE, SQUARE, PATH, LEFT, RIGHT, RATE, WORK_COUNT };

static void set_size(Real *out, const Real *x)
{
    real_set_si(out, 0);
    ball_sizes(NULL, out->mid, x);
}

static Status not_shown(void)
{
    return fail_as(FAILURE_PRECISION, "the disc is too large");
}

/* The path runs along the real axis, where sin^2 is from 0 to w[PATH], and then within the disc,
 * where it is in w[SQUARE]: sin^2 (x + h) - sin^2 x = sin h (sin 2x cos h + cos 2x sin h). */
static Status bound_sine(Real *w, const Real *x)
{
    real_set_si(w + PATH, 1);
    real_set_si(w + SQUARE, 1);
    if (!x)
        return OK;
    ball_set_mpfr(w + LEFT, x->mid);
    TRY(real_apply(w + SQUARE, FN_SIN, w + LEFT));
    real_mul(w + SQUARE, w + SQUARE, w + SQUARE);
    if (mpfr_cmp_d(x->mid, -1.57) > 0 && mpfr_cmp_d(x->mid, 1.57) < 0)
        real_set(w + PATH, w + SQUARE);
    ball_scale(w + LEFT, w + LEFT, 1);
    TRY(real_apply(w + LEFT, FN_SIN, w + LEFT));
    set_size(w + RATE, w + LEFT);
    ball_set_mpfr(w + RIGHT, x->radius);
    TRY(real_apply(w + LEFT, FN_COSH, w + RIGHT));
    TRY(real_apply(w + RIGHT, FN_SINH, w + RIGHT));
    real_mul(w + LEFT, w + LEFT, w + RATE);
    real_add(w + LEFT, w + LEFT, w + RIGHT);
    real_mul(w + LEFT, w + LEFT, w + RIGHT);
    ball_widen(w + SQUARE, w + LEFT);
    return OK;
}

/* Multiplies the size by a bound on |1 - factor sin^2|^(halves/2) along the path. */
static Status bound_factor(Real *w, const Real *factor, int halves)
{
    MPFR_DECL_INIT(least, 32);
    MPFR_DECL_INIT(most, 32);
    real_set_si(w + RIGHT, 1);
    for (int i = SQUARE; i <= PATH; i++) {
        real_mul(w + LEFT, factor, w + i);
        set_complement(w + LEFT, w + LEFT);
        if (real_sign(w + LEFT) <= 0)
            return not_shown();
        ball_sizes(least, most, w + LEFT);
        (halves < 0 ? mpfr_min : mpfr_max)(w[RIGHT].mid, w[RIGHT].mid, halves < 0 ? least : most,
                                           MPFR_RNDN);
    }
    TRY(real_apply(w + RIGHT, FN_SQRT, w + RIGHT));
    TRY(real_pow_si(w + RIGHT, w + RIGHT, halves));
    real_mul(w + SIZE, w + SIZE, w + RIGHT);
    return OK;
}

/* The length of the path, times the largest integrand on it. */
static Status bound_integral(Real *w, Elementary fn, const Real *discs)
{
    const Real *m = discs + function_arity(fn) - 1, *x = integral_is_complete(fn) ? NULL : m - 1;
    TRY(bound_sine(w, x));
    real_set_si(w + SIZE, 2);
    if (x)
        set_size(w + SIZE, x);
    if (integral_kind(fn) == 3)
        TRY(bound_factor(w, discs, -2));
    return bound_factor(w, m, integral_kind(fn) == 2 ? 1 : -1);
}

/* Let B = sqrt(max(1, 1 - m)) bound sn, cn and dn on the real axis, and K = max(1, |m|). By
 * Gronwall's lemma a change d of m moves them by at most d B^2 |u| exp(3 K B |u|), so long as that
 * is below B/2. */
static Status allow_for_parameter(Real *w, const Real *u, const Real *m)
{
    ball_set_mpfr(w + PATH, u->mid);
    TRY(real_apply(w + PATH, FN_ABS, w + PATH));
    real_mul(w + PATH, w + PATH, w + SIZE);
    real_mul(w + LEFT, w + PATH, w + RATE);
    real_scale(w + LEFT, w + LEFT, 3, 1);
    TRY(real_apply(w + LEFT, FN_EXP, w + LEFT));
    real_mul(w + LEFT, w + LEFT, w + PATH);
    ball_set_mpfr(w + RIGHT, m->radius);
    real_mul(w + LEFT, w + LEFT, w + RIGHT);
    real_scale(w + SIZE, w + SIZE, 3, 2);
    real_mul(w + RATE, w + RATE, w + SIZE);
    return ball_size(w + LEFT) <= -1 ? OK : not_shown();
}

static void raise_to_one(Real *x)
{
    if (mpfr_cmp_ui(x->mid, 1) < 0)
        mpfr_set_ui(x->mid, 1, MPFR_RNDN);
}

/* Each of the three has a product of the others for its slope, so B/(1 - rate h) dominates their
 * Taylor series. The rate is K B; for a real m, where sn is at most 1/sqrt(m), it is the larger of
 * B and sqrt(K). */
static Status bound_jacobi(Real *w, Elementary fn, const Real *u, const Real *m)
{
    ball_set_mpfr(w + LEFT, m->mid);
    set_complement(w + SIZE, w + LEFT);
    raise_to_one(w + SIZE);
    TRY(real_apply(w + SIZE, FN_SQRT, w + SIZE));
    set_size(w + RATE, m);
    raise_to_one(w + RATE);
    if (!mpfr_zero_p(m->radius)) {
        TRY(allow_for_parameter(w, u, m));
    } else if (mpfr_sgn(m->mid) < 0) {
        real_set(w + RATE, w + SIZE);
    } else {
        TRY(real_apply(w + RATE, FN_SQRT, w + RATE));
    }
    ball_set_mpfr(w + LEFT, u->radius);
    real_mul(w + LEFT, w + LEFT, w + RATE);
    set_complement(w + LEFT, w + LEFT);
    if (real_sign(w + LEFT) <= 0)
        return not_shown();
    TRY(real_div(w + SIZE, w + SIZE, w + LEFT));
    if (fn == FN_EPSILON) {
        real_mul(w + SIZE, w + SIZE, w + SIZE);
        real_mul(w + SIZE, w + SIZE, u);
    }
    return OK;
}

/* The slope is (k + 1)! times a sum of (x + j)^(-k - 2), whose terms are largest on the real axis.
 * With d the distance to a pole there, the sum is below 2 d^(-k - 2) + 4. */
static Status bound_polygamma(Real *w, long k, const Real *x)
{
    TRY(polygamma_function(w + SIZE, k, x));
    distance_to_poles(w[RIGHT].mid, x);
    TRY(real_pow_si(w + RIGHT, w + RIGHT, -k - 2));
    real_set_si(w + LEFT, 2);
    real_add(w + RIGHT, w + RIGHT, w + LEFT);
    ball_set_mpfr(w + LEFT, x->radius);
    real_mul(w + RIGHT, w + RIGHT, w + LEFT);
    for (long j = 1; j <= k + 1; j++)
        real_scale(w + RIGHT, w + RIGHT, j == 1 ? 2 : j, 1);
    ball_widen(w + SIZE, w + RIGHT);
    return OK;
}

bool special_bound(Real *out, Elementary fn, const Real *discs)
{
    Real *w = balls_new(WORK_COUNT, 64);
    Status status = OK;
    if (function_is_integral(fn))
        status = bound_integral(w, fn, discs);
    else if (function_is_jacobi(fn))
        status = bound_jacobi(w, fn, discs, discs + 1);
    else if (fn == FN_GAMMA) /* it is largest on the real axis */
        status = gamma_function(w + SIZE, discs, NULL);
    else if (fn == FN_POLYGAMMA)
        status = bound_polygamma(w, mpfr_get_si(discs->mid, MPFR_RNDN), discs + 1);
    else
        status = not_shown();
    real_set(out, w + SIZE);
    balls_free(w, WORK_COUNT);
    return status_succeeded(status) && real_is_finite(out);
}
