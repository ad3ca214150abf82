/* Legendre's three integrals, from Carlson's. With s = sin x for |x| <= pi/2,
 * and the arguments (1 - s^2, 1 - m s^2, 1),
 *     F = s R_F,    E = F - m s^3 R_D/3,    Pi = F + c s^3 R_J(1 - c s^2)/3.
 * Each half turn more adds twice the complete integral. */
#include "special/families.h"

#include "base/extremes.h"
#include "number/ball.h"
#include "special/carlson.h"

#include <stdlib.h>

enum { MOST_POLE_BITS = 3324 }; /* each costs Carlson's method half a step more */

typedef struct {
    int kind;
    const Real *c, *x, *m;
    Real *edge, *w;
} Integral;

enum { SINE, COSINE, TURNS, WHOLE, PART, S, X, Y, P, RF, RJ, SPARE, WORK_COUNT };

static Status refuse_parameter(const Integral *in, const Real *y)
{
    static const char *const names[][2] = {
        {"K(m)", "F(x, m)"}, {"E(m)", "E(x, m)"}, {"Pi(c, m)", "Pi(c, x, m)"}};
    const char *name = names[in->kind - 1][in->x != NULL];
    const char *range = in->x ? ", once |x| reaches pi/2" : "";
    if (real_is_zero(y))
        return fail("%s is infinite at m = 1%s", name, range);
    if (!real_sign(y))
        return fail_as(FAILURE_PRECISION,
                       "the argument cannot be told from the separatrix, m = 1%s, where %s is "
                       "infinite",
                       in->x ? " and |x| = pi/2" : "", name);
    if (in->x)
        return fail("%s is not real for m > 1, once |x| passes asin(1/sqrt(m))", name);
    return fail("%s is not real for m > 1%s", name,
                in->kind == 1   ? "; its real part is ellipk(1/m)/sqrt(m)"
                : in->kind == 2 ? "; its real part is sqrt(m)*(ellipe(1/m) - (1 - 1/m)*ellipk(1/m))"
                                : "");
}

static Status refuse_pole(const Integral *in, const Real *p)
{
    if (!real_sign(p) && !real_is_zero(p))
        return fail_as(FAILURE_PRECISION, "the arguments cannot be told from those at which "
                                          "ellippi is infinite, where c sin(x)^2 = 1");
    if (in->x)
        return fail("Pi(c, x, m) diverges for c >= 1, once |x| reaches asin(1/sqrt(c))");
    if (!real_sign(p))
        return fail("Pi(c, m) is infinite at c = 1");
    return fail("Pi(c, m) diverges for c > 1; its principal value is ellipk(m) - ellippi(m/c, m)");
}

/* 1 - factor s^2, as cos^2 + (1 - factor) s^2, which loses nothing for a factor up to 1. */
static void set_radicand(Real *out, const Real *w, const Real *factor)
{
    set_complement(out, factor);
    real_mul(out, out, w + S);
    real_mul(out, out, w + S);
    real_add(out, out, w + X);
}

static void note_edge(const Integral *in, const Real *doubtful)
{
    if (in->edge)
        real_add_error(in->edge, doubtful->radius);
}

/* E where m cannot be told from 1. It is within (pi/2) sqrt|1 - m| of s. */
static Status beside_separatrix(Real *out, const Integral *in)
{
    Real *w = in->w;
    set_complement(w + SPARE, in->m);
    note_edge(in, w + SPARE);
    real_set_si(w + P, 0);
    ball_sizes(NULL, w[P].mid, w + SPARE);
    TRY(real_apply(w + P, FN_SQRT, w + P));
    ball_scale(w + P, w + P, 1);
    real_set(out, w + S);
    ball_widen(out, w + P);
    return OK;
}

/* Up to the amplitude whose sine is w[S], with w[X] the square of its cosine. */
static Status within_quarter(Real *out, const Integral *in)
{
    Real *w = in->w;
    set_radicand(w + Y, w, in->m);
    set_complement(w + SPARE, in->m);
    const bool corner = real_sign(w + X) <= 0 && !real_sign(w + Y);
    if (in->kind == 2 && !real_sign(w + SPARE) && (corner || real_is_zero(w + SPARE)))
        return beside_separatrix(out, in);
    if (real_sign(w + Y) < 0 || corner)
        return refuse_parameter(in, w + Y);
    if (!real_sign(w + Y))
        note_edge(in, w + Y);
    if (in->kind == 3)
        set_radicand(w + P, w, in->c);
    else
        real_set_si(w + P, 1);
    if (real_sign(w + P) <= 0)
        return refuse_pole(in, w + P);
    if (labs(ball_size(w + P)) > MOST_POLE_BITS)
        return fail_as(FAILURE_LIMIT, "ellippi needs 1 - c sin(x)^2 to be from 1e-1000 to 1e1000");
    TRY(carlson(w + RF, in->kind > 1 ? w + RJ : NULL, w + X, w + Y, w + P));
    if (in->kind > 1) {
        real_mul(w + RJ, w + RJ, in->kind == 2 ? in->m : in->c);
        real_mul(w + RJ, w + RJ, w + S);
        real_mul(w + RJ, w + RJ, w + S);
        real_scale(w + RJ, w + RJ, in->kind == 2 ? -1 : 1, 3);
        real_add(w + RF, w + RF, w + RJ);
    }
    real_mul(out, w + RF, w + S);
    return OK;
}

/* K on plain floats, where 1 - m is clearly positive. The mean magnifies no relative error, so four
 * roundings cost under 3 bits. */
static bool by_rounded_mean(Real *out, const Real *m)
{
    enum { LEAST_BITS = 64 };
    const long precision = real_precision(out);
    Real y;
    real_init(&y, precision);
    set_complement(&y, m);
    const long good = smaller(ball_good_bits(&y), precision);
    const bool done = real_sign(&y) > 0 && good >= LEAST_BITS;
    if (done) {
        mpfr_sqrt(y.mid, y.mid, MPFR_RNDN);
        mpfr_set_ui(out->mid, 1, MPFR_RNDN);
        mpfr_agm(y.mid, y.mid, out->mid, MPFR_RNDN);
        mpfr_const_pi(out->mid, MPFR_RNDN);
        mpfr_div(y.mid, out->mid, y.mid, MPFR_RNDN);
        mpfr_div_2ui(y.mid, y.mid, 1, MPFR_RNDN);
        real_set_approximation(out, y.mid, smaller(good - 1, precision - 4));
    }
    real_clear(&y);
    return done;
}

static Status complete(Real *out, const Integral *in)
{
    if (in->kind == 1 && by_rounded_mean(out, in->m))
        return OK;
    real_set_si(in->w + S, 1);
    real_set_si(in->w + X, 0);
    return within_quarter(out, in);
}

/* Takes the nearest count of half turns out of the midpoint of x. */
static Status reduce(const Integral *in)
{
    Real *w = in->w;
    TRY(real_apply(w + SINE, FN_SIN, in->x));
    TRY(real_apply(w + COSINE, FN_COS, in->x));
    mpfr_t turns;
    mpfr_init2(turns, 64 + larger(ball_size(in->x), 0));
    mpfr_const_pi(turns, MPFR_RNDN);
    mpfr_div(turns, in->x->mid, turns, MPFR_RNDN);
    mpfr_round(turns, turns);
    mpfr_div_2ui(turns, turns, 1, MPFR_RNDN);
    int sign = mpfr_integer_p(turns) ? 1 : -1;
    if (sign * mpfr_sgn(w[COSINE].mid) < 0) { /* just past the middle */
        mpfr_add_d(turns, turns, 0.5 * sign * mpfr_sgn(w[SINE].mid), MPFR_RNDN);
        sign = -sign;
    }
    real_scale(w + SINE, w + SINE, sign, 1);
    ball_set_mpfr(w + TURNS, turns);
    ball_scale(w + TURNS, w + TURNS, 1);
    mpfr_clear(turns);
    return OK;
}

static Status incomplete(Real *out, const Integral *in)
{
    Real *w = in->w;
    TRY(reduce(in));
    const bool astride = !real_sign(w + COSINE);
    real_set(w + S, w + SINE);
    real_mul(w + X, w + COSINE, w + COSINE);
    TRY(within_quarter(w + PART, in));
    if (astride || real_sign(w + TURNS))
        TRY(complete(w + WHOLE, in));
    if (astride) { /* the other side of the quarter turn mirrors this one */
        real_scale(w + RF, w + WHOLE, mpfr_sgn(w[SINE].mid), 1);
        real_sub(w + SPARE, w + RF, w + PART);
        ball_widen(w + RF, w + SPARE);
        ball_swap(w + PART, w + RF);
    }
    ball_scale(w + WHOLE, w + WHOLE, 1);
    real_mul(out, w + TURNS, w + WHOLE);
    real_add(out, out, w + PART);
    return OK;
}

/* Each rises with the amplitude. */
static Status between_ends(Real *out, const Integral *in)
{
    Real *ends = balls_new(2, real_precision(in->x)), *values = in->w;
    ball_ends(ends[0].mid, ends[1].mid, in->x);
    Status status = OK;
    for (int i = 0; i < 2 && !status; i++)
        status = legendre_integral(values + i, in->edge, in->kind, in->c, ends + i, in->m);
    ball_hull(out, values, values + 1);
    balls_free(ends, 2);
    status_free(status);
    return status ? fail_as(FAILURE_PRECISION, "the amplitude is too uncertain") : OK;
}

Status legendre_integral(Real *out, Real *edge, int kind, const Real *c, const Real *x,
                         const Real *m)
{
    if (kind == 1 && !x && by_rounded_mean(out, m)) /* which needs no room to work */
        return OK;
    /* For a large c, the two terms of Pi cancel. */
    const long lost =
        kind == 3 && ball_size(c) > 0 && ball_size(c) < 2 * MOST_POLE_BITS ? ball_size(c) / 2 : 0;
    const Integral in = {kind, c, x, m, edge, balls_new(WORK_COUNT, real_precision(out) + lost)};
    Status status = !x                   ? complete(out, &in)
                    : ball_error(x) > -2 ? between_ends(out, &in)
                                         : incomplete(out, &in);
    balls_free(in.w, WORK_COUNT);
    return status;
}
