/* Elementary functions of Taylor models. With f = u + h and u its constant term, each is a Taylor
 * series about u, summed at h, with a bound on the terms left out. Where that bound says less than
 * one on the size of the result, only the size is kept. */
#include "number/disc.h"

#include "number/ball.h"

#include <math.h>
#include <stdlib.h>

/* A Taylor series about the constant term of a model. */
typedef struct {
    Real *a;
    long count;
    mpfr_t spread; /* at least |h| */
    mpfr_t tail;
} Expansion;

enum { U, FIRST, SECOND, ALPHA, SPARE, TERM, WORK_COUNT };

/* Also makes the working balls, which follow the coefficients. */
static Real *expansion_init(Expansion *e, const Disc *f)
{
    e->count = f->room;
    e->a = balls_new((size_t)e->count + WORK_COUNT, real_precision(f->c));
    mpfr_inits2(DISC_BOUND_BITS, e->spread, e->tail, (mpfr_ptr)NULL);
    disc_norm(e->spread, f, 1);
    real_set(e->a + e->count + U, f->c);
    return e->a + e->count;
}

static bool expansion_finish(Expansion *e, Status status)
{
    balls_free(e->a, (size_t)(e->count) + WORK_COUNT);
    mpfr_clears(e->spread, e->tail, (mpfr_ptr)NULL);
    return status_succeeded(status);
}

static bool is_linear(const Disc *f)
{
    return f->length == 2 && mpfr_zero_p(f->rest);
}

static void compose(Disc *f, const Expansion *e)
{
    if (is_linear(f)) {
        Real *slope = e->a + e->count + SPARE, *power = e->a + e->count + TERM;
        real_set(slope, f->c + 1);
        real_set_si(power, 1);
        disc_reset(f, e->count);
        for (long k = 0; k < e->count; k++) {
            real_mul(f->c + k, e->a + k, power);
            real_mul(power, power, slope);
        }
        mpfr_set(f->rest, e->tail, MPFR_RNDU);
        return;
    }
    Disc sum;
    disc_init_like(&sum, f);
    real_set_si(f->c, 0);
    mpfr_set_zero(f->floor, 1);
    for (long k = e->count - 1; k >= 0; k--) {
        if (k < e->count - 1)
            disc_mul(&sum, f);
        disc_add_real(&sum, e->a + k);
    }
    mpfr_add(sum.rest, sum.rest, e->tail, MPFR_RNDU);
    disc_swap(f, &sum);
    disc_clear(&sum);
}

/* The solution of F'' = sign F, from a[0] and a[1]. No derivative at u is larger than `size`, so
 * the tail is at most size e^s s^n/n!, for s = |h|. */
static void sum_exponential(Disc *f, Expansion *e, int sign, mpfr_ptr size)
{
    MPFR_DECL_INIT(ceiling, DISC_BOUND_BITS);
    mpfr_exp(ceiling, e->spread, MPFR_RNDU);
    mpfr_mul(ceiling, ceiling, size, MPFR_RNDU);
    mpfr_pow_ui(e->tail, e->spread, (unsigned long)e->count, MPFR_RNDU);
    for (long k = 2; k <= e->count; k++)
        mpfr_div_si(e->tail, e->tail, k, MPFR_RNDU);
    if (mpfr_cmp_d(e->tail, 0.25) > 0) {
        disc_set_bounded(f, ceiling);
        return;
    }
    mpfr_mul(e->tail, e->tail, ceiling, MPFR_RNDU);
    for (long k = 2; k < e->count; k++)
        ball_div_si(e->a + k, e->a + k - 2, sign * k * (k - 1));
    compose(f, e);
}

static bool exponential(Disc *f)
{
    Expansion e;
    const Real *w = expansion_init(&e, f);
    MPFR_DECL_INIT(least, 64);
    MPFR_DECL_INIT(most, 64);
    ball_ends(least, most, w + U);
    mpfr_sub(least, least, e.spread, MPFR_RNDD);
    mpfr_exp(least, least, MPFR_RNDD);
    Status status = OK;
    if (mpfr_cmp_si(e.spread, e.count) > 0) {
        mpfr_add(most, most, e.spread, MPFR_RNDU);
        mpfr_exp(most, most, MPFR_RNDU);
        disc_set_bounded(f, most);
    } else {
        status = real_apply(e.a, FN_EXP, w + U);
        real_set(e.a + 1, e.a);
        ball_sizes(NULL, most, e.a);
        sum_exponential(f, &e, 1, most);
    }
    mpfr_set(f->floor, least, MPFR_RNDD);
    return expansion_finish(&e, status);
}

/* sin, cos, sinh or cosh. The last two are at least sinh |Re f| in size. */
static bool wave(Disc *f, Elementary fn)
{
    static const Elementary partner[FN_COUNT] = {
        [FN_SIN] = FN_COS, [FN_COS] = FN_SIN, [FN_SINH] = FN_COSH, [FN_COSH] = FN_SINH};
    const bool circular = fn == FN_SIN || fn == FN_COS;
    Expansion e;
    const Real *w = expansion_init(&e, f);
    MPFR_DECL_INIT(least, 64);
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    Status status = real_apply(e.a, fn, w + U);
    if (!status)
        status = real_apply(e.a + 1, partner[fn], w + U);
    if (fn == FN_COS)
        real_neg(e.a + 1, e.a + 1);
    if (circular)
        mpfr_set_ui(size, 1, MPFR_RNDU);
    else
        ball_sizes(NULL, size, e.a + (fn == FN_SINH));
    sum_exponential(f, &e, circular ? -1 : 1, size);
    ball_sizes(least, NULL, w + U);
    mpfr_dim(least, least, e.spread, MPFR_RNDD);
    if (!circular)
        mpfr_sinh(f->floor, least, MPFR_RNDD);
    return expansion_finish(&e, status);
}

/* The series of P^alpha, from a[0], for P = w[U] + w[FIRST] h + w[SECOND] h^2. */
static Status expand_power(Real *a, long count, Real *w)
{
    TRY(real_div(w + FIRST, w + FIRST, w + U));
    TRY(real_div(w + SECOND, w + SECOND, w + U));
    for (long k = 1; k < count; k++) {
        for (long j = 1; j <= 2 && j <= k; j++) {
            ball_scale(w + TERM, w + ALPHA, j - 1);
            real_set_si(w + SPARE, j - k);
            real_add(w + TERM, w + TERM, w + SPARE);
            real_mul(w + TERM, w + TERM, w + (j == 1 ? FIRST : SECOND));
            real_mul(w + TERM, w + TERM, a + k - j);
            real_add(a + k, a + k, w + TERM);
        }
        ball_div_si(a + k, a + k, k);
    }
    return OK;
}

/* Sets the tail to |term| ratio^power/(1 - ratio), if the ratio is less than 1. */
static bool geometric_tail(Expansion *e, mpfr_srcptr term, mpfr_ptr ratio, long power)
{
    mpfr_pow_si(e->tail, ratio, power, MPFR_RNDU);
    mpfr_mul(e->tail, e->tail, term, MPFR_RNDU);
    mpfr_ui_sub(ratio, 1, ratio, MPFR_RNDD);
    mpfr_div(e->tail, e->tail, ratio, MPFR_RNDU);
    return mpfr_cmp_ui(ratio, 0) > 0;
}

/* Makes w the polynomial P with fn' = P^alpha, and finds how far its zeros are from u. */
static void describe_slope(mpfr_ptr distance, Real *w, Elementary fn)
{
    const bool imaginary = fn == FN_ATAN || fn == FN_ASINH; /* its zeros are i and -i */
    real_set_si(w + FIRST, fn == FN_ACOSH ? -1 : 1);
    real_set_si(w + SECOND, fn != FN_LOG);
    real_scale(w + SPARE, w + U, mpfr_signbit(w[U].mid) ? -1 : 1, 1);
    real_sub(w + SPARE, w + SPARE, w + SECOND);
    ball_sizes(distance, NULL, w + SPARE);
    ball_set_double(w + ALPHA, fn == FN_LOG || fn == FN_ATAN || fn == FN_ATANH ? -1 : -0.5);
    if (fn != FN_LOG) {
        real_set_si(w + SECOND, imaginary || fn == FN_ACOSH ? 1 : -1);
        real_mul(w + TERM, w + SECOND, w + U);
        real_mul(w + U, w + U, w + TERM);
        real_add(w + U, w + U, w + FIRST);
        ball_scale(w + FIRST, w + TERM, 1);
    }
    if (imaginary) {
        ball_sizes(distance, NULL, w + U);
        mpfr_sqrt(distance, distance, MPFR_RNDD);
    }
}

/* log, or an inverse circular or hyperbolic function. With D that distance, the series of
 * fn'/fn'(u) is dominated by that of (1 - h/D)^-2, so the coefficient k of fn is at most |fn'(u)|
 * D^(1 - k). */
static bool inverse_function(Disc *f, Elementary fn)
{
    Expansion e;
    Real *w = expansion_init(&e, f);
    MPFR_DECL_INIT(distance, DISC_BOUND_BITS);
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    Status status = real_apply(e.a, fn, w + U);
    describe_slope(distance, w, fn);
    if (!status)
        status = real_pow(e.a + 1, w + U, w + ALPHA);
    if (fn == FN_ACOS)
        real_neg(e.a + 1, e.a + 1);
    if (!status)
        status = expand_power(e.a + 1, e.count - 1, w);
    for (long k = 2; k < e.count; k++)
        ball_div_si(e.a + k, e.a + k, k);
    ball_sizes(NULL, size, e.a + 1);
    mpfr_mul(size, size, distance, MPFR_RNDU);
    bool near = mpfr_cmp_ui(distance, 0) > 0;
    mpfr_div(distance, e.spread, distance, MPFR_RNDU);
    near = near && geometric_tail(&e, size, distance, e.count);
    if (near)
        compose(f, &e);
    return expansion_finish(&e, status) && near;
}

/* The binomial series, where it converges quickly. From the term n on, each is at most
 * max(1, (n - p)/(n + 1), (p - n)/(n + 1)) |h/u| times the one before. */
static bool binomial(Disc *f, const Real *exponent)
{
    Expansion e;
    Real *w = expansion_init(&e, f);
    MPFR_DECL_INIT(ratio, DISC_BOUND_BITS);
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    const long n = e.count - 1;
    real_set(w + ALPHA, exponent);
    real_set_si(w + FIRST, 1);
    Status status = real_pow(e.a, w + U, exponent);
    if (!status)
        status = expand_power(e.a, e.count, w);
    ball_sizes(size, NULL, w + U);
    mpfr_div(ratio, e.spread, size, MPFR_RNDU);
    const double growth = 1.001 * fabs((double)n - ball_to_double(exponent)) / (double)(n + 1);
    mpfr_mul_d(ratio, ratio, fmax(1, growth), MPFR_RNDU);
    mpfr_pow_si(e.tail, e.spread, n, MPFR_RNDU);
    ball_sizes(NULL, size, e.a + n);
    mpfr_mul(size, size, e.tail, MPFR_RNDU);
    const bool near = !status && ball_error(exponent) < -16 && mpfr_cmp_d(ratio, 0.9) < 0 &&
                      geometric_tail(&e, size, ratio, 1);
    if (near)
        compose(f, &e);
    return expansion_finish(&e, status) && near;
}

bool disc_pow(Disc *f, const Real *exponent)
{
    if (!disc_avoids_zero(f))
        return false;
    if (binomial(f, exponent))
        return true;
    Real *w = balls_new(2, 64);
    disc_norm(w[0].mid, f, 0);
    mpfr_set(w[1].mid, f->floor, MPFR_RNDD);
    Status status = real_pow(w, w, exponent);
    if (!status)
        status = real_pow(w + 1, w + 1, exponent);
    const int sign = real_sign(exponent);
    disc_reset(f, 1);
    ball_sizes(NULL, f->rest, w + (sign < 0));
    ball_sizes(f->floor, NULL, w + (sign > 0));
    balls_free(w, 2);
    return status_succeeded(status) && sign;
}

bool disc_pow_si(Disc *f, long exponent)
{
    if (exponent < -1 && is_linear(f)) {
        Real power;
        real_init(&power, 64);
        real_set_si(&power, exponent);
        const bool done = binomial(f, &power);
        real_clear(&power);
        if (done)
            return true;
    }
    if (exponent < 0 && !disc_invert(f))
        return false;
    Disc base;
    disc_init_like(&base, f);
    disc_swap(f, &base);
    real_set_si(f->c, 1);
    for (unsigned long left = (unsigned long)labs(exponent); left; left /= 2) {
        if (left % 2)
            disc_mul(f, &base);
        if (left > 1)
            disc_mul(&base, &base);
    }
    disc_clear(&base);
    return true;
}

static bool tangent(Disc *f)
{
    Disc cosine;
    disc_init_like(&cosine, f);
    disc_set(&cosine, f);
    const bool done = wave(&cosine, FN_COS) && disc_invert(&cosine) && wave(f, FN_SIN);
    disc_mul(f, &cosine);
    disc_clear(&cosine);
    return done;
}

/* As 2/(1 + exp(-2 |f|)) - 1, which stays tight far from 0. */
static bool hyperbolic_tangent(Disc *f)
{
    const int sign = mpfr_signbit(f->c->mid) ? -1 : 1;
    Disc factor;
    disc_init_like(&factor, f);
    real_set_si(factor.c, -2L * sign);
    disc_mul(f, &factor);
    bool done = exponential(f);
    real_set_si(factor.c, 1);
    disc_add(f, &factor);
    done = done && disc_invert(f);
    real_set_si(factor.c, 2L * sign);
    disc_mul(f, &factor);
    real_set_si(factor.c, -sign);
    disc_add(f, &factor);
    disc_clear(&factor);
    return done;
}

static bool absolute(Disc *f)
{
    if (!disc_avoids_zero(f))
        return false;
    Real middle;
    real_init(&middle, real_precision(f->c));
    real_set(&middle, f->c);
    real_add_error(&middle, f->rest);
    if (!real_sign(&middle))
        disc_blur(f);
    else if (real_sign(&middle) < 0)
        disc_neg(f);
    real_clear(&middle);
    return true;
}

static bool square_root(Disc *f)
{
    Real half;
    real_init(&half, 64);
    ball_set_double(&half, 0.5);
    const bool done = disc_pow(f, &half);
    real_clear(&half);
    return done;
}

bool disc_apply(Disc *f, Elementary fn)
{
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    disc_norm(size, f, 0);
    if (!mpfr_number_p(size))
        return false;
    if (fn == FN_SIN || fn == FN_COS || fn == FN_SINH || fn == FN_COSH)
        return wave(f, fn);
    if (function_is_inverse(fn))
        return inverse_function(f, fn);
    static bool (*const others[FN_COUNT])(Disc *) = {[FN_EXP] = exponential,
                                                     [FN_SQRT] = square_root,
                                                     [FN_TAN] = tangent,
                                                     [FN_TANH] = hyperbolic_tangent,
                                                     [FN_ABS] = absolute};
    return others[fn] && others[fn](f);
}
