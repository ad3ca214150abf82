#include "motion/transit.h"

#include "motion/transit_internal.h"
#include "number/ball.h"

#include <math.h>

enum { FIRST_GUARD = 48 };

Status transit_gap(Real *out, const Transit *t, const Real *x)
{
    Status status = well_evaluate(out, t->well, 0, x);
    if (status)
        return status_prefix(status, "at q = %.6g: ", t->well->minimum + ball_to_double(x));
    real_sub(out, t->level, out);
    if (real_sign(out) <= 0 || ball_good_bits(out) < 16)
        return fail_as(FAILURE_PRECISION, "too few digits are left near a turning point");
    return OK;
}

Status transit_slowness(Real *out, const Transit *t, const Real *top, const Real *x)
{
    TRY(transit_gap(out, t, x));
    if (top) {
        TRY(real_div(out, out, top));
        if (ball_good_bits(out) < 8)
            return fail_as(FAILURE_PRECISION, "too few digits are left near a turning point");
    }
    /* The relative error at most halves, and a bit more. */
    mpfr_div(out->radius, out->radius, out->mid, MPFR_RNDU);
    const int inexact = mpfr_rec_sqrt(out->mid, out->mid, MPFR_RNDN);
    mpfr_mul(out->radius, out->radius, out->mid, MPFR_RNDU);
    real_add_rounding(out, inexact);
    return OK;
}

long transit_model(Disc *out, const Transit *t, const Region *region)
{
    const long root = continuation_model(out, t->well->continuation, region);
    disc_neg(out);
    disc_add_real(out, t->level);
    return root;
}

long transit_lost(const Real *gap)
{
    const long lost = real_precision(gap) - ball_good_bits(gap);
    return lost > 0 ? lost : 0;
}

mpfr_prec_t transit_precision(const Transit *t, long bits)
{
    return bits + t->guard < real_precision(t->level) ? bits + t->guard : real_precision(t->level);
}

void transit_add_error(Transit *t, const Real *width, double error)
{
    Real bound;
    real_init(&bound, 64);
    ball_scale(&bound, width, (long)ceil(error));
    ball_widen(t->error, &bound);
    real_clear(&bound);
}

typedef struct {
    Transit transit;
    const Swing *swings;
    mpq_srcptr energy;
    mpfr_prec_t first; /* precision */
} Job;

static Status integrate(Real *out, Job *job)
{
    Transit *t = &job->transit;
    TRY(well_level(t->level, t->well, job->energy));
    TRY(swing_turning_point(t->turns + 1, job->swings + 1, t->well, t->level));
    if (t->even)
        real_neg(t->turns, t->turns + 1);
    else
        TRY(swing_turning_point(t->turns, job->swings, t->well, t->level));
    bool done = false;
    TRY(transit_whole(out, &done, t));
    return done ? OK : transit_pieces(out, t);
}

static Status attempt(Real *out, void *context)
{
    Job *job = context;
    Transit *t = &job->transit;
    t->level = balls_new(3, real_precision(out));
    t->turns = t->level + 1;
    t->guard = FIRST_GUARD + real_precision(out) - job->first;
    t->proved = true;
    real_set_si(t->error, 0);
    Status status = integrate(out, job);
    balls_free(t->level, 3);
    return status;
}

Status transit_time(Real *out, bool *proved, const Well *well, const Swing *swings,
                    mpq_srcptr energy)
{
    const mpfr_prec_t bits = real_precision(out);
    /* A small energy cancels with V(0). What it shares with the top of a barrier cancels too: at
     * worst all of its digits, and half as many again by way of the turning point. */
    const long small = rational_size(energy) < 0 ? -rational_size(energy) : 0;
    const long extra = 64 + small + well->floor_bits + rational_bits(energy) * 3 / 4;
    Real *w = balls_new(2, bits), *error = w, *half = w + 1;
    Job job = {{.well = well,
                .even = formula_looks_even(well->derivatives[0], VAR_Q),
                .bits = bits,
                .quadrature = {.bits = bits + FIRST_GUARD},
                .error = error},
               swings,
               energy,
               bits + extra};
    Status status = ball_refine(out, attempt, &job, extra, 4 * (bits + extra) + 512);
    *proved = *proved && job.transit.proved;
    ball_widen(out, error);
    ball_set_double(half, 0.5);
    if (!status)
        status = real_apply(half, FN_SQRT, half);
    real_mul(out, out, half);
    quadrature_clear(&job.transit.quadrature);
    balls_free(w, 2);
    return status;
}
