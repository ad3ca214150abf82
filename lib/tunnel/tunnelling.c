#include "tunnel/tunnelling.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "number/ball.h"
#include "quantum/interpolation.h"
#include "quantum/perturbation.h"
#include "tunnel/crossing.h"
#include "tunnel/forms.h"
#include "tunnel/identity.h"

enum {
    ARITHMETIC_BITS = 48, /* beyond those that are shown, for what the script does with them */
    SPARE_BITS = 12,
    BITS_FOR_AN_ORDER = 4, /* about what cancellation takes */
    MOST_TRIES = 5,
    ROUGH_BITS = 48,
};

void tunnelling_clear(Tunnelling *t)
{
    formula_release(t->action);
    formula_release(t->prefactor);
    series_clear(&t->series);
    *t = (Tunnelling){0};
}

static Formula *number_of(const Real *x)
{
    Poly p = {0};
    poly_set_real(&p, x);
    Formula *f = formula_from_poly(&p);
    poly_clear(&p);
    return f;
}

/* `leading` gets the action and the prefactor. */
static Status cross_level(Series *out, Real *leading, const Barrier *barrier, long level,
                          long order, mpfr_prec_t bits)
{
    const size_t count = (size_t)order + 2;
    Real *numbers = balls_new(count, real_precision(leading));
    Status status = barrier_cross(numbers, barrier, level, order, bits);
    series_prepare(out, VAR_ETA, 0, order + 1);
    poly_set_si(out->coefficients, 1, 1);
    for (long j = 1; j <= order && !status; j++)
        poly_set_real(out->coefficients + j, numbers + 1 + j);
    series_normalize(out);
    real_set(leading, numbers);
    real_set(leading + 1, numbers + 1);
    balls_free(numbers, count);
    return status;
}

/* In the logarithm of the series, the coefficient of eta^j has the degree j + 1 in n. `leading`
 * gets the action, and the prefactors of the levels 0 and 1. */
static Status cross_all_levels(Series *out, Real *leading, const Barrier *barrier, long order,
                               mpfr_prec_t bits)
{
    const long levels = order + 2;
    Poly *values = poly_array_new((size_t)(levels * order));
    Status status = OK;
    for (long level = levels - 1; level >= 0 && !status; level--) {
        real_set(leading + 2, leading + 1);
        status = cross_level(out, leading, barrier, level, order, bits);
        if (!status)
            status = series_apply(out, FN_LOG, out);
        for (long j = 1; j <= order && !status; j++)
            poly_set(values + level * order + j - 1, series_at(out, j));
        budget_progress("tunnelling", (double)(levels - level) / (double)levels);
    }
    if (!status && order > 0) {
        series_prepare(out, VAR_ETA, 1, order + 1);
        interpolate(out->coefficients, values, &(Interpolation){.count = order, .lowest = 2});
        series_normalize(out);
    }
    poly_array_free(values, (size_t)(levels * order));
    return status ? status : series_apply(out, FN_EXP, out);
}

static Status set_leading(Tunnelling *out, Real *leading, long level)
{
    out->action = number_of(leading);
    if (level != EVERY_LEVEL) {
        out->prefactor = number_of(leading + 1);
        return OK;
    }
    TRY(real_div(leading + 2, leading + 2, leading + 1));
    Formula *first = number_of(leading + 1), *base = number_of(leading + 2);
    Status status = prefactor_of_level(&out->prefactor, first, base, level);
    formula_release(first);
    formula_release(base);
    return status;
}

static Shortfall measure(const Series *s, const Real *leading, long wanted)
{
    Shortfall shortfall = {0};
    for (int i = 0; i < 2; i++)
        if (wanted - ball_good_bits(leading + i) > shortfall.lacking)
            shortfall.lacking = wanted - ball_good_bits(leading + i);
    for (long j = 0; j < s->length; j++)
        shortfall_add(&shortfall, s->coefficients + j, wanted);
    return shortfall;
}

/* A coefficient that has no sign where all others have their digits may be 0 in truth. */
static Status decimal_tunnelling(Tunnelling *out, const Barrier *barrier, long level, long order)
{
    const long wanted = retry_bits_to_show() + ARITHMETIC_BITS;
    mpfr_prec_t bits = wanted + SPARE_BITS + BITS_FOR_AN_ORDER * order;
    for (int tries = 1;; tries++) {
        Real *leading = balls_new(3, bits + SPARE_BITS);
        Status status = level == EVERY_LEVEL
                            ? cross_all_levels(&out->series, leading, barrier, order, bits)
                            : cross_level(&out->series, leading, barrier, level, order, bits);
        const Shortfall now = measure(&out->series, leading, wanted);
        const bool done = status || now.lacking <= 0 || tries == MOST_TRIES;
        if (done && !status)
            status = set_leading(out, leading, level);
        balls_free(leading, 3);
        if (done)
            return status;
        bits += SPARE_BITS + (now.unsigned_count || now.lacking > bits ? bits : now.lacking);
    }
}

static Status check_decimal_limits(long level, long order)
{
    const int most = level == EVERY_LEVEL ? LIMIT_DECIMAL_ORDER_OF_ALL : LIMIT_DECIMAL_ORDER;
    if (order > most)
        return fail_as(FAILURE_LIMIT,
                       "order %ld is too high for %s of this well, which is no cubic, even quartic "
                       "or cosine: the limit is %d",
                       order, level == EVERY_LEVEL ? "tunnelling(n)" : "the tunnelling", most);
    if (level > LIMIT_DECIMAL_LEVEL)
        return fail_as(FAILURE_LIMIT,
                       "level %ld is too high for the tunnelling of this well: the limit is %d. "
                       "tunnelling(n) holds for every level",
                       level, LIMIT_DECIMAL_LEVEL);
    return OK;
}

Status tunnelling_through(Tunnelling *out, const Barrier *barrier, long level, long order)
{
    tunnelling_clear(out);
    if (barrier->form == FORM_OTHER) {
        TRY(check_decimal_limits(level, order));
        return decimal_tunnelling(out, barrier, level, order);
    }
    if (order >= LIMIT_QUANTUM_ORDER)
        return fail_as(FAILURE_LIMIT, "order %ld is too high for tunnelling: the limit is %d",
                       order, LIMIT_QUANTUM_ORDER - 1);
    return form_tunnelling(out, barrier, level, order);
}

static Status compare_actions(int *sign, const Barrier *pair, mpfr_prec_t bits)
{
    Real *first = balls_new(4, bits), *second = first + 2;
    Status status = barrier_cross(first, pair, 0, 0, bits);
    if (!status)
        status = barrier_cross(second, pair + 1, 0, 0, bits);
    real_sub(first, first, second);
    *sign = real_sign(first);
    balls_free(first, 4);
    return status;
}

Status barriers_ranked(Barriers *barriers, Potential *v)
{
    TRY(barriers_find(barriers, v));
    if (barriers->count < 2)
        return OK;
    int sign = 0;
    TRY(compare_actions(&sign, barriers->list, ROUGH_BITS));
    if (!sign)
        TRY(compare_actions(&sign, barriers->list, identity_precision() / 2));
    const Barrier other = barriers->list[sign <= 0];
    barriers->list[0] = barriers->list[sign > 0];
    barriers->list[1] = other;
    return sign ? OK
                : fail("the two barriers of this well differ, but their actions cannot be told "
                       "apart, so neither gives the leading effect alone");
}

Status tunnelling_factor(Real *out, const Tunnelling *t, long level, const Real *eta)
{
    Real *w = balls_new(2, real_precision(out));
    Status status = formula_evaluate(w, t->action, VAR_Q, NULL);
    real_neg(w, w);
    if (!status && !(status = real_div(w, w, eta)) && !(status = real_apply(w + 1, FN_LOG, eta))) {
        real_scale(w + 1, w + 1, 1 - 2 * level, 2);
        real_add(w, w, w + 1);
        status = real_apply(w, FN_EXP, w);
    }
    if (!status)
        status = formula_evaluate(out, t->prefactor, VAR_Q, NULL);
    real_mul(out, out, w);
    balls_free(w, 2);
    return status;
}
