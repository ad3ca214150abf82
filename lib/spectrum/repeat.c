#include "spectrum/repeat.h"

#include "algebra/constant.h"
#include "analysis/recognise.h"
#include "base/budget.h"
#include "number/ball.h"
#include "spectrum/cell.h"

enum {
    SAME_BITS = 1024, /* beyond the working precision, to which equal numbers must agree */
    RATIO_BITS = 48,  /* of the ratio of two periods */
    PRIMES_BELOW = 100,
    MOST_POINTS = 1000,
    SMALLEST = -48, /* the size of a cell that is compared */
};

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
    Real *w = balls_new(2, constant_precision() + SAME_BITS);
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
           (profile_is_wave(f->fn) && share_period(b, d, over(b, own_period(b, f), slope)));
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

Formula *repeat_stretch(Builder *b, Formula *f, Formula *factor)
{
    Formula *q = times(b, factor, variable(b, VAR_Q)), *stretched = NULL;
    if (!b->status)
        b->status = formula_substitute(&stretched, f, VAR_Q, q);
    return hold(b, stretched);
}

/* For a formula of period 1. */
typedef struct {
    Profile profile;
    long parts, points;
    long swing; /* the size of its changes */
} Comparison;

static bool differs_at(Comparison *c, mpfr_srcptr point, mpfr_prec_t precision)
{
    Interval *w = intervals_new(3, precision), *moved = w + 2;
    mpfr_set_ui(moved->low, 1, MPFR_RNDN);
    mpfr_div_si(moved->high, moved->low, c->parts, MPFR_RNDU);
    mpfr_div_si(moved->low, moved->low, c->parts, MPFR_RNDD);
    mpfr_add(moved->low, moved->low, point, MPFR_RNDD);
    mpfr_add(moved->high, moved->high, point, MPFR_RNDU);
    profile_over(w, &c->profile, point, point, precision);
    profile_over(w + 1, &c->profile, moved->low, moved->high, precision);
    interval_sub(w, w, w + 1);
    const bool differs = interval_sign(w) != 0;
    intervals_free(w, 3);
    return differs;
}

/* A narrow feature makes a formula huge on a complex disc around it, so cells are split until
 * none is. */
static bool differs_in(Comparison *c, Cells *cells, Cell *cell)
{
    mpfr_t point;
    mpfr_init(point);
    step_exactly(point, cell->centre, 77, cell->size - 8);
    const bool differs =
        differs_at(c, point, 128) || differs_at(c, point, constant_precision() + SAME_BITS);
    mpfr_clear(point);
    long bound = 0;
    if (differs || cell->size <= SMALLEST || c->points-- <= 0 || budget_stopped() ||
        (profile_is_analytic(&bound, &c->profile, cell->centre, cell->size + 1, 128) &&
         bound <= c->swing + 2))
        return differs;
    return differs_in(c, cells, cell_half(cells, cell, 0)) ||
           differs_in(c, cells, cell_half(cells, cell, 1));
}

/* The count of repeats in a formula of period 1. */
static Status count_repeats(long *out, Formula *f)
{
    Comparison c = {0};
    Cells cells = {.profile = &c.profile};
    Cell *root = cell_root(1, 0, false);
    Status status = profile_init(&c.profile, f, -2);
    if (!status) {
        cell_survey(&cells, root);
        c.swing = interval_is_bounded(root->range) ? size_of_width(root->range)
                                                   : size_of(root->middle->low) + 8;
    }
    for (long factor = 2; !status && factor < PRIMES_BELOW && *out < 1L << 20;) {
        c.parts = *out * factor;
        c.points = MOST_POINTS;
        if (differs_in(&c, &cells, root))
            factor += factor == 2 ? 1 : 2;
        else
            *out = c.parts;
    }
    cell_free(root);
    profile_clear(&c.profile);
    return status ? status : budget_check();
}

Formula *repeat_least_period(Builder *b, Formula *f)
{
    Drift d = {0};
    if (!drift_of(b, &d, f) || !d.period || d.slope)
        return NULL;
    Formula *unit = repeat_stretch(b, f, d.period);
    Real *length = balls_new(1, 64);
    long repeats = 1;
    if (!b->status && !(b->status = formula_evaluate(length, d.period, VAR_Q, NULL)))
        b->status = count_repeats(&repeats, unit);
    repeats *= real_sign(length);
    balls_free(length, 1);
    return over(b, d.period, integer(b, repeats));
}
