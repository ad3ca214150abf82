#include "analysis/periodic.h"

#include "algebra/constant.h"
#include "analysis/recognise.h"
#include "number/ball.h"

enum { RATIO_BITS = 48 }; /* of the ratio of two periods */

/* slope q + a function of this period. NULL stands for no slope, and for a constant. */
typedef struct {
    Formula *slope, *period;
} Drift;

/* Makes d->period a multiple of another, which may be NULL. False where they have no common one. */
static bool share_period(Builder *b, Drift *d, Formula *other)
{
    if (!d->period || !other) {
        d->period = other ? other : d->period;
        return true;
    }
    Real *w = balls_new(2, constant_precision() + PERIODIC_SAME_BITS);
    mpq_t ratio;
    mpq_init(ratio);
    if (!b->status && !(b->status = formula_evaluate(w, other, VAR_Q, NULL)) &&
        !(b->status = formula_evaluate(w + 1, d->period, VAR_Q, NULL)))
        b->status = real_div(w, w, w + 1);
    const bool shared = !b->status && recognise_fraction(ratio, w, RATIO_BITS);
    if (shared)
        d->period = times(b, d->period, integer(b, mpz_get_si(mpq_numref(ratio))));
    mpq_clear(ratio);
    balls_free(w, 2);
    return shared;
}

/* A period of the function in its first argument. */
static Formula *own_period(Builder *b, const Formula *f)
{
    if (function_is_jacobi(f->fn)) {
        Formula *quarter = NULL;
        if (!b->status)
            b->status = formula_quarter_period(&quarter, f->left->right);
        return times(b, hold(b, quarter), integer(b, 4));
    }
    return times(b, variable(b, VAR_PI), integer(b, 2));
}

static bool drift_of_function(Builder *b, Drift *d, const Formula *f)
{
    Formula *slope = d->slope;
    d->slope = NULL;
    return !slope ||
           (function_is_wave(f->fn) && share_period(b, d, over(b, own_period(b, f), slope)));
}

static bool combine_slopes(Builder *b, Drift *d, Formula *right, const Formula *f)
{
    if (!d->slope && !right)
        return true;
    if (f->kind == FORMULA_ADD || f->kind == FORMULA_SUB) {
        Formula *zero = integer(b, 0);
        d->slope = combine(b, f->kind, d->slope ? d->slope : zero, right ? right : zero);
    } else if (f->kind == FORMULA_MUL && formula_is_number(f->left)) {
        d->slope = times(b, right, f->left);
    } else if (f->kind == FORMULA_POW || !formula_is_number(f->right)) {
        return false;
    } else if (f->kind != FORMULA_PAIR) {
        d->slope = combine(b, f->kind, d->slope, f->right);
    }
    if (d->slope && poly_is_zero(&d->slope->poly))
        d->slope = NULL;
    return true;
}

/* False where f is not of that form. */
static bool drift_of(Builder *b, Drift *d, const Formula *f)
{
    if (f->kind == FORMULA_POLY) {
        Formula *slope = integer(b, 0);
        poly_coefficient(&slope->poly, &f->poly, VAR_Q, 1);
        d->slope = poly_is_zero(&slope->poly) ? NULL : slope;
        return poly_low_degree(&f->poly, VAR_Q) >= 0 && poly_degree(&f->poly, VAR_Q) <= 1;
    }
    if (!drift_of(b, d, f->left))
        return false;
    if (f->kind == FORMULA_APPLY)
        return drift_of_function(b, d, f);
    Drift right = {0};
    return drift_of(b, &right, f->right) && combine_slopes(b, d, right.slope, f) &&
           share_period(b, d, right.period);
}

Formula *periodic_by_form(Builder *b, const Formula *f)
{
    Drift d = {0};
    return drift_of(b, &d, f) && !d.slope ? d.period : NULL;
}
