#include "tunnel/forms.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "formula/formula_builder.h"
#include "formula/quotient.h"
#include "motion/orbit.h"
#include "quantum/hypervirial.h"
#include "tunnel/identity.h"

/* Each well of a form is its model with q and V rescaled, which only rescales eta and the action.
 * The amount starts as  copies (growth action/eta)^(n + 1/2) eta/(sqrt(2 pi) n!). */
typedef struct {
    TunnelKind kind;
    long v[2];      /* 2 v_3 and 4 v_4 of the model; for the cosine, that is the pendulum */
    long action[2]; /* of the model, as a fraction */
    long copies, growth;
} Model;

static const Model models[] = {
    [FORM_CUBIC] = {TUNNEL_DECAY, {-1, 0}, {2, 15}, 1, 60},
    [FORM_QUARTIC] = {TUNNEL_DECAY, {0, -2}, {1, 3}, 2, 12},
    [FORM_DOUBLE_WELL] = {TUNNEL_SPLITTING, {-1, 1}, {1, 6}, 2, 12},
    [FORM_COSINE] = {TUNNEL_BAND, {0, 0}, {4, 1}, 4, 4},
};

enum { TOP = 4 };

/* NULL where it has no value. */
static Formula *at_minimum(Builder *b, Formula *f)
{
    Formula *value = NULL;
    if (!b->status)
        status_free(formula_substitute(&value, f, VAR_Q, integer(b, 0)));
    return hold(b, value);
}

/* Of any other function, a narrow feature could hide between the samples. */
static bool has_only_waves(const Formula *f)
{
    if (!f || !formula_depends_on(f, VAR_Q))
        return true;
    if (f->kind == FORMULA_APPLY)
        return (f->fn == FN_SIN || f->fn == FN_COS) && f->left->kind == FORMULA_POLY;
    if (f->kind == FORMULA_POW && formula_depends_on(f->right, VAR_Q))
        return false;
    return has_only_waves(f->left) && has_only_waves(f->right);
}

static bool are_equal(Builder *b, Formula *f, Formula *g)
{
    return !b->status && identity_holds(f, g, NULL, 1, NULL);
}

/* d[j] is derivative j of V, and c[j] its value at the minimum. */
static Form classify(Builder *b, Formula *const *d, Formula *const *c)
{
    Formula *zero = integer(b, 0);
    const bool level = are_equal(b, c[3], zero);
    if (formula_depends_on(d[TOP], VAR_Q))
        return level && steady_sign(c[4]) < 0 &&
                       are_equal(b, times(b, c[2], d[3]), times(b, c[4], d[1]))
                   ? FORM_COSINE
                   : FORM_OTHER;
    if (level)
        return steady_sign(c[4]) < 0 ? FORM_QUARTIC : FORM_OTHER;
    if (are_equal(b, c[4], zero))
        return FORM_CUBIC;
    return are_equal(b, times(b, integer(b, 3), times(b, c[2], c[4])), square(b, c[3]))
               ? FORM_DOUBLE_WELL
               : FORM_OTHER;
}

static Formula *action_of(Builder *b, Form form, Formula *const *c)
{
    Formula *k_squared = square(b, c[2]);
    if (form == FORM_QUARTIC || form == FORM_COSINE)
        return over(b, times(b, integer(b, -8), k_squared), c[4]);
    Formula *factor = form == FORM_CUBIC ? over(b, integer(b, 24), integer(b, 5)) : integer(b, 6);
    return over(b, times(b, factor, times(b, k_squared, c[2])), square(b, c[3]));
}

static Status recognise_formula(Barrier *out, Formula *v)
{
    Builder b = {0};
    Formula *d[TOP + 1] = {v}, *c[TOP + 1] = {0};
    bool known = has_only_waves(v);
    for (int j = 1; j <= TOP && known; j++) {
        d[j] = derivative(&b, d[j - 1], VAR_Q);
        known = (c[j] = at_minimum(&b, d[j])) != NULL;
    }
    out->form = known ? classify(&b, d, c) : FORM_OTHER;
    return builder_finish(&out->action, &b, out->form ? action_of(&b, out->form, c) : NULL);
}

static Status recognise_rule(Barrier *out, Potential *v)
{
    mpq_t ratio;
    mpq_init(ratio);
    bool elliptic = false;
    Status status = orbit_is_elliptic(&elliptic, ratio, v, constant_precision());
    if (!status && elliptic && mpq_sgn(ratio) < 0) {
        Poly action = {0};
        mpq_inv(ratio, ratio);
        poly_set_rational(&action, ratio);
        poly_scale_si(&action, &action, -8, 1);
        *out = (Barrier){.form = FORM_COSINE, .action = formula_from_poly(&action)};
        poly_clear(&action);
    }
    mpq_clear(ratio);
    return status;
}

Status form_recognise(Barrier *out, Potential *v)
{
    for (int j = 1; j < ETA_POWERS && potential_eta_formula(v, j); j++)
        if (formula_depends_on(potential_eta_formula(v, j), VAR_Q))
            return OK;
    TRY(potential_formula(v) ? recognise_formula(out, potential_formula(v))
                             : recognise_rule(out, v));
    out->kind = models[out->form].kind;
    return budget_check();
}

static Status model_potential(Potential **out, Form form)
{
    if (form == FORM_COSINE) {
        *out = potential_pendulum();
        return OK;
    }
    Poly *v = poly_array_new(2);
    poly_set_si(v, models[form].v[0], 2);
    poly_set_si(v + 1, models[form].v[1], 4);
    Status status = potential_from_list(out, FAMILY_V, v, 2);
    poly_array_free(v, 2);
    return status;
}

/* D, through eta^order. */
static Status level_slope(Series *out, Potential *v, long level, long order)
{
    if (level == EVERY_LEVEL) {
        TRY(energy_series(out, v, order));
        series_shift(out, out, -1);
        return series_diff(out, out, VAR_N);
    }
    Perturbation h = {0};
    TRY(perturbation_from_potential(&h, v, order));
    series_prepare(out, VAR_ETA, 0, order + 1);
    const Question question = {.h = &h, .first = level, .count = 1, .slope = true};
    Status status = hypervirial_solve_modular(out->coefficients, &question);
    series_normalize(out);
    perturbation_clear(&h);
    return status;
}

static Status model_series(Series *out, Form form, long level, long order)
{
    const long *action = models[form].action;
    Potential *v = NULL;
    TRY(model_potential(&v, form));
    Series slope = {0};
    Status status = level_slope(&slope, v, level, order + 1);
    if (!status) {
        series_prepare(out, VAR_ETA, 0, order + 1);
        for (long j = 1; j <= order; j++)
            poly_scale_si(out->coefficients + j, series_at(&slope, j + 1), action[0],
                          action[1] * j);
        series_normalize(out);
        status = series_apply(out, FN_EXP, out);
    }
    if (!status)
        status = series_mul(out, out, &slope);
    series_clear(&slope);
    potential_release(v);
    return status;
}

/* The model's eta, over the well's own, in a form whose powers stay short. */
static Status find_ratio(Poly *out, const Barrier *barrier, long order)
{
    const long *action = models[barrier->form].action;
    Builder b = {0};
    Formula *ratio = NULL;
    TRY(builder_finish(
        &ratio, &b,
        over(&b, over(&b, integer(&b, action[0]), integer(&b, action[1])), barrier->action)));
    bool done = false;
    Status status = quotient_from_formula(out, &done, ratio);
    formula_release(ratio);
    TRY(status);
    if (out->length > 1 && poly_is_number(out) && !poly_is_surd(out))
        return poly_to_decimals(out, out, 2 * constant_precision() + order);
    return done && (poly_is_number(out) || poly_make_invertible(out, out))
               ? OK
               : fail("the action of this barrier is no quotient of polynomials in its symbols");
}

static Status rescale(Series *s, const Barrier *barrier)
{
    Poly ratio = {0}, power = {0};
    Status status = find_ratio(&ratio, barrier, s->order);
    poly_set_si(&power, 1, 1);
    for (long j = 1; j < s->length && !status; j++) {
        poly_mul(&power, &power, &ratio);
        poly_mul(s->coefficients + j, s->coefficients + j, &power);
        status = budget_check();
    }
    poly_clear(&ratio);
    poly_clear(&power);
    return status;
}

Status prefactor_of_level(Formula **out, Formula *first, Formula *base, long level)
{
    Builder b = {0};
    Formula *k = level == EVERY_LEVEL ? variable(&b, VAR_N) : integer(&b, level);
    Formula *factorial = apply(&b, FN_GAMMA, combine(&b, FORMULA_ADD, k, integer(&b, 1)));
    return builder_finish(out, &b,
                          over(&b, times(&b, first, combine(&b, FORMULA_POW, base, k)), factorial));
}

Status form_tunnelling(Tunnelling *out, const Barrier *barrier, long level, long order)
{
    const Model *model = models + barrier->form;
    TRY(model_series(&out->series, barrier->form, level, order));
    TRY(rescale(&out->series, barrier));
    out->action = formula_retain(barrier->action);
    Builder b = {0};
    Formula *base = times(&b, integer(&b, model->growth), barrier->action);
    Formula *root =
        apply(&b, FN_SQRT, over(&b, base, times(&b, integer(&b, 2), variable(&b, VAR_PI))));
    Formula *first = times(&b, integer(&b, model->copies), root);
    if (!b.status)
        b.status = prefactor_of_level(&out->prefactor, first, base, level);
    return builder_finish(&first, &b, NULL);
}
