/* How far a patch holds: by its last terms, and by V itself, of which they may show too little. */
#include "tunnel/patch.h"

#include "analysis/continuation.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/float_series.h"
#include "number/floats.h"

#include <math.h>

enum { STEP_BITS = 5, MOST_HALVINGS = 200, MODEL_BITS = 128, SLACK_BITS = 8 };

/* The size of the greatest t at which the last eighth of a series is negligible. */
static double reach_of_series(mpfr_srcptr c, long length, mpfr_prec_t bits)
{
    const long tail = length - length / 8;
    double *sizes = memory_new((size_t)length, sizeof *sizes), reach = INFINITY;
    for (long m = 0; m < length; m++)
        sizes[m] = float_size(c + m);
    for (long m = tail; m < length; m++) {
        double own = -INFINITY;
        for (long i = 0; i < tail; i++)
            own = fmax(own, (sizes[i] - sizes[m] - (double)bits) / (double)(m - i));
        if (isfinite(own))
            reach = fmin(reach, own);
    }
    memory_free(sizes);
    return reach;
}

/* Whether the formula is analytic on the complex disc of twice the distance, and no wilder there
 * than its first terms. A narrow bump on the way would be. */
static bool is_tame(const Patch *p, Formula *f, mpfr_srcptr distance)
{
    Real *w = balls_new(3, MODEL_BITS + p->transport->precision);
    const bool regular = status_succeeded(formula_evaluate(w + 2, f, VAR_Q, w));
    ball_set_mpfr(w, p->centre);
    mpfr_mul_2ui(w[1].mid, distance, 1, MPFR_RNDN);
    const Region region = {w, w + 1, p->kind == PATCH_WELL, NULL, real_precision(w)};
    Continuation *continuation = continuation_new(f, regular);
    Disc disc;
    bool tame = continuation_model(&disc, continuation, &region) == 1;
    double size = -INFINITY;
    for (long i = 0; i < disc.length; i++)
        size = fmax(size, float_size(disc.c[i].mid));
    tame = tame && (f->kind == FORMULA_POLY || float_size(disc.rest) <= size + SLACK_BITS);
    disc_clear(&disc);
    continuation_free(continuation);
    balls_free(w, 3);
    return tame;
}

/* Whether the Taylor series of a part has its value at that distance from the centre. */
static bool matches(const Patch *p, int part, mpfr_srcptr distance)
{
    enum { PLACE, VALUE, SUM, COUNT };
    mpfr_srcptr taylor = p->taylor + part * p->known;
    Real *w = balls_new(COUNT, p->transport->precision);
    mpfr_add(w[PLACE].mid, p->centre, distance, MPFR_RNDN);
    floats_horner(w[SUM].mid, taylor, p->known, distance);
    const bool known = status_succeeded(
        formula_evaluate(w + VALUE, p->transport->side->parts[part], VAR_Q, w + PLACE));
    double size = -INFINITY;
    for (long m = 0; m < p->known; m++)
        size = fmax(size, float_size(taylor + m) + (double)m * float_size(distance));
    real_sub(w + VALUE, w + VALUE, w + SUM);
    const bool close = !real_sign(w + VALUE) ||
                       float_size(w[VALUE].mid) <= size - (double)p->transport->bits + SLACK_BITS;
    balls_free(w, COUNT);
    return known && close;
}

static bool holds_at(const Patch *p, mpfr_srcptr t)
{
    MPFR_DECL_INIT(distance, 2 * STEP_BITS);
    mpfr_set(distance, t, MPFR_RNDN);
    if (p->kind == PATCH_TURN) {
        mpfr_sqr(distance, t, MPFR_RNDN);
        mpfr_neg(distance, distance, MPFR_RNDN);
    }
    Formula *const *parts = p->transport->side->parts;
    for (int j = 0; j < ETA_POWERS && parts[j]; j++)
        if (!is_tame(p, parts[j], distance) || !matches(p, j, distance))
            return false;
    return true;
}

Status patch_reach(mpfr_ptr out, const Patch *p, double most)
{
    const Transport *transport = p->transport;
    double reach = fmin(most, reach_of_series(p->u, p->length, transport->bits));
    for (long j = 0; j <= transport->order; j++)
        reach = fmin(reach, reach_of_series(p->c + j * p->length, p->length, transport->bits));
    MPFR_DECL_INIT(t, STEP_BITS);
    float_set_size(t, reach);
    for (int i = 0; i < MOST_HALVINGS && mpfr_regular_p(t); i++) {
        mpfr_set(out, t, MPFR_RNDN);
        if (holds_at(p, t))
            return OK;
        TRY(budget_check());
        mpfr_div_2ui(t, t, 1, MPFR_RNDN);
    }
    return fail("the state cannot be continued under the barrier: the potential is not analytic "
                "at the distance %.3g from its minimum",
                mpfr_get_d(p->centre, MPFR_RNDN));
}
