/* The place of a minimum that was found as a number: as a constant that can be had at any
 * precision, and exactly where a guess at its form can be proved. */
#include "equilibrium/minimum_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "analysis/recognise.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/integers.h"

enum { GUARD_BITS = 32, MOST_FORMS = 12 };

typedef struct {
    Terrain terrain;
    Interval *bracket;
    bool simple;
} Descent;

static Status descend_once(Real *out, void *context)
{
    const Descent *descent = context;
    return terrain_descend(out, &descent->terrain, descent->bracket);
}

/* At a flat minimum the slope is lost in rounding long before the place is. */
static Status descend(Real *out, const Descent *descent)
{
    return ball_refine(out, descend_once, (void *)descent, GUARD_BITS + descent->terrain.bits,
                       (descent->simple ? 2 : 8) * real_precision(out));
}

static Status compute_place(Real *out, void *context)
{
    const Descent *descent = context;
    const mpfr_prec_t asked = real_precision(out);
    Real *place = balls_new(1, descent->simple ? asked : retry_for_costly(asked));
    Status status = descend(place, descent);
    real_set(out, place);
    balls_free(place, 1);
    return status;
}

static void release_descent(void *context)
{
    Descent *descent = context;
    terrain_clear(&descent->terrain);
    intervals_free(descent->bracket, 1);
    memory_free(descent);
}

static Descent *descent_new(const Terrain *terrain, const Dip *dip)
{
    Descent *descent = memory_new(1, sizeof *descent);
    *descent = (Descent){*terrain, intervals_new(1, real_precision(&dip->place)), dip->simple};
    for (int i = 0; i < 3; i++)
        formula_retain(terrain->derivatives[i]);
    interval_set(descent->bracket, dip->tight);
    return descent;
}

Status place_as_constant(Poly *out, const Map *map)
{
    Descent *descent = descent_new(&map->terrain, map->survey.dips);
    Lineage *lineage = lineage_computed(
        (Computation){compute_place, release_descent, descent, !descent->simple}, NULL, 0);
    Status status = lineage_evaluate(lineage, constant_precision());
    if (!status)
        constant_from_real(out, lineage_known(lineage), lineage);
    poly_add(out, out, &map->centre);
    lineage_release(lineage);
    return status;
}

/* A linear function of q that the formula suggests, whose value may be simpler than q's. */
typedef struct {
    Poly u;
    bool exponent, angle; /* whether it stands in such a function */
} Form;

typedef struct {
    Form items[MOST_FORMS];
    size_t count;
} Forms;

/* A linear leaf as it is, and for a higher degree q less the mean of its roots. */
static void add_form(Forms *forms, const Poly *leaf, const Formula *user)
{
    const long degree = poly_degree(leaf, VAR_Q);
    if (degree < 1 || poly_low_degree(leaf, VAR_Q) < 0)
        return;
    Poly u = {0}, mean = {0};
    poly_set(&u, leaf);
    if (degree > 1) {
        poly_set_power(&u, VAR_Q, 1);
        if (mean_root(&mean, leaf))
            poly_sub(&u, &u, &mean);
    }
    Form *form = forms->items;
    while (form < forms->items + forms->count && !poly_equal(&form->u, &u))
        form++;
    if (form < forms->items + MOST_FORMS) {
        const Elementary fn =
            degree == 1 && user && user->kind == FORMULA_APPLY ? user->fn : FN_ABS;
        forms->count += form == forms->items + forms->count;
        poly_swap(&form->u, &u);
        form->exponent |= fn == FN_EXP || fn == FN_SINH || fn == FN_COSH || fn == FN_TANH;
        form->angle |= fn == FN_SIN || fn == FN_COS || fn == FN_TAN;
    }
    poly_clear(&u);
    poly_clear(&mean);
}

static void collect_forms(Forms *forms, const Formula *f, const Formula *user)
{
    if (!f)
        return;
    if (f->kind == FORMULA_POLY)
        add_form(forms, &f->poly, user);
    collect_forms(forms, f->left, f);
    collect_forms(forms, f->right, f);
}

/* Each guess is at an exact form of w. */
typedef bool Guess(Poly *out, const Real *w);

/* On a level floor any point is a minimum, so even a wide ball will do. */
static bool guess_fraction(Poly *out, const Real *w)
{
    mpq_ptr fraction = rationals_new(1);
    const bool found = ball_good_bits(w) < real_precision(w) / 2 &&
                       recognise_fraction(fraction, w, real_precision(w));
    poly_set_rational(out, fraction);
    rationals_free(fraction, 1);
    return found;
}

static bool guess_multiple_of_pi(Poly *out, const Real *w)
{
    Real *ratio = balls_new(1, real_precision(w));
    real_set_pi(ratio);
    const bool found =
        status_succeeded(real_div(ratio, w, ratio)) && recognise_algebraic(out, ratio);
    poly_shift(out, out, VAR_PI, 1);
    balls_free(ratio, 1);
    return found;
}

/* inverse(y), where y = fn(w) looks algebraic. */
static bool guess_inverse(Poly *out, const Real *w, Elementary fn, Elementary inverse)
{
    Real *y = balls_new(1, real_precision(w));
    bool done = false;
    const bool found = status_succeeded(real_apply(y, fn, w)) && real_sign(y) &&
                       recognise_algebraic(out, y) &&
                       status_succeeded(poly_apply(out, &done, inverse, out));
    balls_free(y, 1);
    return found;
}

static bool guess_logarithm(Poly *out, const Real *w)
{
    return guess_inverse(out, w, FN_EXP, FN_LOG);
}

/* k pi + (-1)^k asin(y) */
static bool guess_angle(Poly *out, const Real *w)
{
    Real *turns = balls_new(1, real_precision(w));
    mpq_ptr k = rationals_new(1);
    Poly pi = {0};
    real_set_pi(turns);
    const bool found =
        status_succeeded(real_div(turns, w, turns)) && guess_inverse(out, w, FN_SIN, FN_ASIN);
    if (found)
        mpfr_get_z(mpq_numref(k), turns->mid, MPFR_RNDN);
    poly_scale_si(out, out, mpz_odd_p(mpq_numref(k)) ? -1 : 1, 1);
    poly_set_power(&pi, VAR_PI, 1);
    poly_scale(&pi, &pi, k);
    poly_add(out, out, &pi);
    poly_clear(&pi);
    rationals_free(k, 1);
    balls_free(turns, 1);
    return found;
}

typedef struct {
    Formula *v;
    const Sample *sample;
    const Map *map;
    Real *place; /* to many digits */
} Trial;

static bool evaluate_at_sample(Real *out, const Trial *trial, const Poly *p)
{
    Formula *leaf = formula_from_poly(p), *sampled = NULL;
    const bool done = status_succeeded(sample_apply(&sampled, trial->sample, leaf)) &&
                      status_succeeded(formula_evaluate(out, sampled, VAR_Q, trial->place));
    formula_release(sampled);
    formula_release(leaf);
    return done;
}

/* Whether it is the minimum that was found, and not another. */
static bool is_in_bracket(const Trial *trial, const Poly *at)
{
    const Interval *bracket = trial->map->survey.dips->bracket;
    Real *x = balls_new(1, real_precision(trial->place));
    Poly offset = {0};
    poly_sub(&offset, at, &trial->map->centre);
    const bool inside = evaluate_at_sample(x, trial, &offset) &&
                        mpfr_lessequal_p(bracket->low, x->mid) &&
                        mpfr_lessequal_p(x->mid, bracket->high);
    poly_clear(&offset);
    balls_free(x, 1);
    return inside;
}

/* `value` becomes the q at which the linear u has that value. */
static bool solve_form(Poly *value, const Poly *u)
{
    Poly part = {0};
    poly_coefficient(&part, u, VAR_Q, 0);
    poly_sub(value, value, &part);
    poly_coefficient(&part, u, VAR_Q, 1);
    const bool done = poly_make_invertible(&part, &part) && poly_divide(value, value, &part);
    poly_clear(&part);
    return done;
}

static bool try_form(Poly *out, const Trial *trial, const Form *form)
{
    Guess *const guesses[] = {recognise_algebraic, guess_fraction, guess_multiple_of_pi,
                              form->exponent ? guess_logarithm : NULL,
                              form->angle ? guess_angle : NULL};
    Real *w = balls_new(1, real_precision(trial->place));
    const bool known = evaluate_at_sample(w, trial, &form->u);
    bool proved = false;
    for (size_t i = 0; known && !proved && i < sizeof guesses / sizeof *guesses; i++) {
        if (budget_stopped() || !guesses[i] || !guesses[i](out, w))
            continue;
        sample_lift(out, trial->sample);
        proved = solve_form(out, &form->u) && is_in_bracket(trial, out) &&
                 point_is_proved(trial->v, out);
    }
    balls_free(w, 1);
    return proved;
}

bool place_exactly(Poly *out, Formula *v, const Sample *sample, const Map *map)
{
    Descent *descent = descent_new(&map->terrain, map->survey.dips);
    Real *w = balls_new(2, 256 + 4 * map->terrain.bits);
    const Trial trial = {v, sample, map, w};
    Forms forms = {.count = 1};
    poly_set_power(&forms.items->u, VAR_Q, 1);
    collect_forms(&forms, v, NULL);
    const bool known =
        status_succeeded(descent->simple ? descend(w + 1, descent) : descend_once(w + 1, descent));
    map_locate(trial.place, map, w + 1);
    bool proved = false;
    for (size_t i = 0; i < forms.count; i++) {
        proved = proved || (known && try_form(out, &trial, forms.items + i));
        poly_clear(&forms.items[i].u);
    }
    balls_free(w, 2);
    release_descent(descent);
    return proved;
}
