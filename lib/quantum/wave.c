#include "quantum/wave.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "numeric/ball.h"
#include "quantum/state.h"

struct Wave {
    Real *coefficients; /* of the polynomial in x, normalised */
    long count;
};

void wave_free(Wave *wave)
{
    if (wave)
        balls_free(wave->coefficients, (size_t)wave->count);
    memory_free(wave);
}

static Status read_number(Real *out, const Poly *p)
{
    if (!poly_is_number(p))
        return fail("a wavefunction has values only for a potential without symbols");
    return poly_evaluate(out, p, VAR_Q, NULL);
}

/* eta, or ell = sqrt(eta/k). */
static Status expansion_parameter(Real *out, Potential *v, Variable x, mpq_srcptr eta)
{
    real_set_rational(out, eta);
    if (x == VAR_ETA || mpq_sgn(eta) == 0)
        return OK;
    Real curvature;
    real_init(&curvature, real_precision(out));
    Status status = read_number(&curvature, potential_curvature(v));
    if (!status)
        status = real_div(out, out, &curvature);
    real_clear(&curvature);
    return status ? status : real_apply(out, FN_SQRT, out);
}

/* Horner's rule in the parameter, for each power of q. */
static Status sum_state(Wave *wave, const Series *state, const Real *parameter)
{
    Real term;
    Poly part = {0};
    real_init(&term, real_precision(parameter));
    Status status = OK;
    for (long power = state->order - 1; power >= 0; power--)
        for (long m = 0; m < wave->count && !status; m++) {
            Real *sum = &wave->coefficients[m];
            poly_coefficient(&part, series_at(state, power), VAR_Q, m);
            status = budget_stopped() ? budget_check() : read_number(&term, &part);
            real_mul(sum, sum, parameter);
            real_add(sum, sum, &term);
        }
    real_clear(&term);
    poly_clear(&part);
    return status;
}

enum { NORM, MOMENT, SQUARE, TERM, BALL_COUNT };

/* The integral of x^m exp(-x^2) is sqrt(pi) (1/2) (3/2) ... ((m-1)/2), for even m. */
static Status normalise(Wave *wave, Real *w)
{
    Real *c = wave->coefficients;
    real_set_pi(w + MOMENT);
    TRY(real_apply(w + MOMENT, FN_SQRT, w + MOMENT));
    for (long m = 0; m <= 2 * (wave->count - 1); m += 2) {
        real_set_si(w + SQUARE, 0);
        for (long i = m < wave->count ? 0 : m - wave->count + 1; i <= m / 2; i++) {
            real_mul(w + TERM, c + i, c + m - i);
            ball_scale(w + TERM, w + TERM, 2 * i < m);
            real_add(w + SQUARE, w + SQUARE, w + TERM);
        }
        real_mul(w + SQUARE, w + SQUARE, w + MOMENT);
        real_add(w + NORM, w + NORM, w + SQUARE);
        ball_set_double(w + TERM, (double)(m + 1) / 2);
        real_mul(w + MOMENT, w + MOMENT, w + TERM);
        TRY(budget_check());
    }
    TRY(real_apply(w + NORM, FN_SQRT, w + NORM));
    for (long i = 0; i < wave->count; i++)
        TRY(real_div(c + i, c + i, w + NORM));
    return OK;
}

Status wave_from_state(Wave **out, Potential *v, const Series *state, mpq_srcptr eta,
                       mpfr_prec_t precision)
{
    if (mpq_sgn(eta) < 0)
        return fail("eta must not be negative");
    long degree = state_degree(state);
    /* The powers of x in a Hermite polynomial cancel, by up to 3.2 bits a degree in the norm. */
    precision += 32 + 4 * degree;
    Wave *wave = memory_new(1, sizeof *wave);
    *wave = (Wave){balls_new((size_t)degree + 1, precision), degree + 1};
    Real *work = balls_new(BALL_COUNT, precision);
    Status status = expansion_parameter(work + TERM, v, state->variable, eta);
    if (!status)
        status = sum_state(wave, state, work + TERM);
    if (!status)
        status = normalise(wave, work);
    balls_free(work, BALL_COUNT);
    if (status)
        wave_free(wave);
    else
        *out = wave;
    return status;
}

Status wave_new(Wave **out, Potential *v, long level, long order, mpq_srcptr eta,
                mpfr_prec_t precision)
{
    Series state = {0};
    Status status = state_series(&state, v, level, order);
    if (!status)
        status = wave_from_state(out, v, &state, eta, precision);
    series_clear(&state);
    return status;
}

Status wave_evaluate(Real *out, const Wave *wave, mpq_srcptr x)
{
    Real *work = balls_new(2, real_precision(wave->coefficients)), *at = work, *sum = work + 1;
    real_set_rational(at, x);
    ball_horner(sum, wave->coefficients, wave->count, at);
    real_mul(at, at, at);
    real_neg(at, at);
    ball_scale(at, at, -1);
    Status status = real_apply(at, FN_EXP, at);
    real_mul(out, sum, at);
    balls_free(work, 2);
    return status;
}
