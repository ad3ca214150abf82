#include "spectrum/repeat.h"

#include "algebra/constant.h"
#include "analysis/periodic.h"
#include "base/budget.h"
#include "number/ball.h"
#include "spectrum/cell.h"

enum {
    PRIMES_BELOW = 100,
    MOST_POINTS = 1000,
    SMALLEST = -48, /* the size of a cell that is compared */
};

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
    const bool differs = differs_at(c, point, 128) ||
                         differs_at(c, point, constant_precision() + PERIODIC_SAME_BITS);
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
    Formula *period = periodic_by_form(b, f);
    if (!period)
        return NULL;
    Formula *unit = repeat_stretch(b, f, period);
    Real *length = balls_new(1, 64);
    long repeats = 1;
    if (!b->status && !(b->status = formula_evaluate(length, period, VAR_Q, NULL)))
        b->status = count_repeats(&repeats, unit);
    repeats *= real_sign(length);
    balls_free(length, 1);
    return over(b, period, integer(b, repeats));
}
