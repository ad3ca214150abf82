#include "verify/tunnel_internal.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "number/floats.h"
#include "spectrum/resonance.h"

#include <math.h>

enum {
    BITS = 320,
    MOST_LEVEL = 20,
    MOST_EXPONENT = 500,  /* the action over eta */
    RESONANCE_DEGREE = 8, /* past it, that route is slow */
    MORE_TERMS = 6,       /* past those that are checked; the last two give the tolerance */
    EXACT_TERMS = 40,
    DECIMAL_TERMS = 20,
    SAFETY_BITS = 4,
    TESTED_BITS = 10, /* by which a term exceeds the tolerance, to count as tested */
};

enum { NUMBERS = 6 };

void trial_add_terms(const Trial *c)
{
    real_set_si(c->sum, 0);
    for (long j = 0; j < c->count; j++) {
        real_add(c->sum, c->sum, c->terms + j);
        ball_scale(c->spare, c->terms + j, SAFETY_BITS);
        if (j >= c->count - 2)
            ball_widen(c->sum, c->spare);
    }
}

Status trial_judge(const Trial *c, const char *route)
{
    c->out->route = route;
    real_sub(c->spare, c->found, c->sum);
    if (real_sign(c->spare))
        return fail("tunnelling(%ld) disagrees with %s, by %.2g of the leading term", c->level,
                    route, ball_to_double(c->spare));
    const double tolerance = float_size(c->spare->radius);
    c->out->digits = (long)((float_size(c->sum->mid) - tolerance) * log10(2));
    c->out->through = -1;
    for (long j = 0; j < c->given; j++)
        if (float_size(c->terms[j].mid) > tolerance + TESTED_BITS)
            c->out->through = j;
    if (c->out->through < 0 || c->out->digits < 2)
        c->out->skipped = "what the series leaves out is too large beside it";
    return OK;
}

/* Its width, as a gap that starts at its energy. */
static Status find_resonance(Real *ends, Potential *v, const Question *question)
{
    Real *found = balls_new(2, BITS / 2);
    Status status = resonance_of_potential(found, v, question);
    ball_set_mpfr(ends, found->mid);
    real_add(ends + 1, ends, found + 1);
    balls_free(found, 2);
    return status;
}

/* The two ends of the gap. */
static Status find_ends(Real *ends, const Trial *c)
{
    const TunnelKind kind = c->barriers.list->kind;
    const bool band = kind == TUNNEL_BAND;
    Poly number = {0};
    Formula *closed = NULL;
    Kept kept = {0};
    Remarks remarks;
    mpq_t exact;
    mpq_init(exact);
    Status status = orbit_closed_form(&closed, c->v);
    mpfr_get_q(exact, c->eta->mid);
    poly_set_rational(&number, exact);
    Question question = {.level = c->level, .eta = formula_from_poly(&number), .closed = closed};
    if (!status && kind == TUNNEL_DECAY)
        status = find_resonance(ends, c->v, &question);
    for (long i = 0; i < 2 && !status && kind != TUNNEL_DECAY; i++) {
        poly_set_si(&number, i, 2);
        question.bloch = band ? formula_from_poly(&number) : NULL;
        question.level = band ? c->level : 2 * c->level + i;
        status = eigenvalue_of_potential(ends + i, &remarks, &kept, c->v, &question);
        formula_release(question.bloch);
    }
    formula_release(question.eta);
    mpq_clear(exact);
    kept_clear(&kept);
    formula_release(closed);
    poly_clear(&number);
    return status;
}

/* Whether the eigenvalue is this well's level, and not one of another well. */
static Status is_own_level(bool *own, const Trial *c, const Real *energy)
{
    Series level = {0};
    Poly terms = {0};
    Status status = level_series(&level, c->v, c->level, 2);
    series_to_poly(&terms, &level);
    if (!status)
        status = poly_evaluate(c->spare, &terms, VAR_ETA, c->eta);
    real_sub(c->spare, c->spare, energy);
    *own = float_size(c->spare->mid) < float_size(c->eta->mid) - 4;
    series_clear(&level);
    poly_clear(&terms);
    return status;
}

/* `found` holds the leading factor, and becomes the gap over it. */
static Status measure_gap(const Trial *c)
{
    const double size = float_size(c->found->mid) - float_size(c->eta->mid);
    Real *ends =
        balls_new(2, real_precision_for(4) - (mpfr_prec_t)(size + float_size(c->sum->radius)));
    bool own = false;
    Status status = find_ends(ends, c);
    if (status && !budget_stopped()) {
        c->out->skipped = "the levels of this well cannot be had as numbers, to enough digits";
        status_free(status);
        status = OK;
    } else if (!status && !(status = is_own_level(&own, c, ends)) && !own) {
        c->out->skipped = "the levels of another well lie among its own";
    } else if (!status) {
        real_sub(ends, ends + 1, ends);
        mpfr_abs(ends->mid, ends->mid, MPFR_RNDN);
        status = real_div(c->found, ends, c->found);
    }
    balls_free(ends, 2);
    return status;
}

/* Further crossings weigh less than 2^-200 there. It is smaller where the terms grow quickly, as
 * far as the digits of the second route allow. */
static void choose_eta(const Trial *c)
{
    const double action = float_size(c->action->mid);
    double size = action - log2(100 + 20 * (double)c->level);
    for (long j = 1; j < c->count; j++)
        size = fmin(size, -float_size(c->coefficients[j].mid) / (double)j - 3);
    MPFR_DECL_INIT(eta, 10);
    float_set_size(eta, fmax(size, action - log2(MOST_EXPONENT)));
    ball_set_mpfr(c->eta, eta);
}

static Status trial_by_gap(Trial *c, const char *route)
{
    choose_eta(c);
    c->out->eta = ball_to_double(c->eta);
    for (long j = 0; j < c->count; j++) {
        TRY(real_pow_si(c->spare, c->eta, j));
        real_mul(c->terms + j, c->coefficients + j, c->spare);
    }
    trial_add_terms(c);
    ball_set_double(c->spare, 0x1p-200);
    ball_widen(c->sum, c->spare);
    TRY(tunnelling_factor(c->found, &c->own, c->level, c->eta));
    if (c->barriers.count == 2) {
        TRY(tunnelling_through(&c->second, c->barriers.list + 1, c->level, 0));
        TRY(tunnelling_factor(c->spare, &c->second, c->level, c->eta));
        TRY(real_div(c->spare, c->spare, c->found));
        ball_scale(c->spare, c->spare, SAFETY_BITS);
        ball_widen(c->sum, c->spare);
    }
    TRY(measure_gap(c));
    return c->out->skipped ? OK : trial_judge(c, route);
}

static Status compare(Trial *c, const Series *series)
{
    const Barrier *barrier = c->barriers.list;
    TRY(tunnelling_through(&c->own, barrier, c->level, c->count - 1));
    TRY(formula_evaluate(c->action, c->own.action, VAR_Q, NULL));
    for (long j = 0; j < c->count; j++)
        TRY(poly_evaluate(c->coefficients + j, series_at(j < c->given ? series : &c->own.series, j),
                          VAR_Q, NULL));
    if (barrier->kind != TUNNEL_DECAY)
        return trial_by_gap(c, "the gap between eigenvalues");
    const long degree = potential_degree(c->v);
    const bool direct = barrier->form == FORM_OTHER && degree > 0 && degree <= RESONANCE_DEGREE;
    if (direct)
        TRY(trial_by_gap(c, "the width of the resonance"));
    if (direct && !c->out->skipped)
        return OK;
    *c->out = (TunnelCheck){0};
    return trial_by_growth(c);
}

static Status run_check(Trial *c, const Series *series)
{
    TRY(barriers_ranked(&c->barriers, c->v));
    if (!status_succeeded(well_check_numeric(c->v)))
        c->out->skipped = "the second route needs a potential without symbols";
    else if (c->level > MOST_LEVEL)
        c->out->skipped = "the second route reaches only to level 20";
    if (c->out->skipped)
        return budget_check();
    const long most = c->barriers.list->form == FORM_OTHER ? DECIMAL_TERMS : EXACT_TERMS;
    c->given = series->order <= most ? series->order : most + 1;
    c->count = c->given + MORE_TERMS;
    const size_t count = 2 * (size_t)c->count + NUMBERS;
    Real *w = balls_new(count, BITS);
    c->action = w;
    c->eta = w + 1;
    c->sum = w + 2;
    c->found = w + 3;
    c->spare = w + 4;
    c->coefficients = w + NUMBERS;
    c->terms = c->coefficients + c->count;
    Status status = compare(c, series);
    balls_free(w, count);
    return status;
}

Status check_tunnelling(TunnelCheck *out, Potential *v, const Series *series, long level)
{
    Trial c = {.out = out, .v = v, .level = level};
    *out = (TunnelCheck){0};
    Status status = run_check(&c, series);
    tunnelling_clear(&c.own);
    tunnelling_clear(&c.second);
    barriers_clear(&c.barriers);
    return status;
}
