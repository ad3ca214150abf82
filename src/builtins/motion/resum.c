#include "builtins/motion/resum.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "builtins/motion/estimate.h"
#include "lang/interp.h"
#include "number/ball.h"
#include "number/floats.h"
#include "resum/radius.h"

#include <math.h>

enum { RADIUS_ORDER = 128, ROUGH_ORDER = 32, ROUGH_BITS = 64 };

static Status report_radius(Call *call, RadiusKind kind, const char *what)
{
    if (kind == RADIUS_INFINITE)
        return fail("the radius is infinite: %s is a constant", what);
    if (kind == RADIUS_UNSEEN)
        return fail("the known coefficients of %s show no singularity: the radius may be infinite, "
                    "or later ones may show it",
                    what);
    if (kind == RADIUS_UNKNOWN)
        return fail("the coefficients of %s are too few or too irregular to show a radius", what);
    Real *radius = &call->result->real.ball;
    if (kind == RADIUS_PERHAPS_ZERO)
        interp_warn(call->in,
                    "this radius of 0 is not certain: the coefficients of %s grow ever faster, "
                    "but later ones may not",
                    what);
    if (kind != RADIUS_FINITE) {
        call->result = value_long(0);
    } else if (estimate_lacks_digits(radius)) {
        interp_warn(call->in, "no digit of this radius is certain: its error %s",
                    estimate_error_words(radius->radius, real_sign(radius) != 0).text);
        estimate_show_two_digits(radius);
    }
    return OK;
}

Status run_radius(Call *call)
{
    RadiusKind kind = RADIUS_UNKNOWN;
    call->result = value_new(VALUE_REAL);
    call->result->traits.estimate = true;
    Real *radius = &call->result->real.ball;
    Argument *arg = call_argument(call, 0);
    Value *series = NULL;
    TRY(arg_kind(call, arg, "the argument", VALUE_SERIES, &series));
    if (!series) {
        TRY(radius_of_period(radius, &kind, interp_potential(call->in), RADIUS_ORDER,
                             RADIUS_CAREFUL));
        return report_radius(call, kind, "f");
    }
    TRY(arg_blame(call, arg, radius_of_series(radius, &kind, &series->series, RADIUS_CAREFUL)));
    /* The quantum series of a polynomial diverge. */
    Potential *origin = series->traits.origin;
    if (kind == RADIUS_PERHAPS_ZERO && series->series.variable == VAR_ETA && origin &&
        potential_degree(origin) > 2)
        kind = RADIUS_ZERO;
    return arg_blame(call, arg, report_radius(call, kind, "this series"));
}

typedef struct {
    Potential *potential; /* a reference */
    double radius;
} Known;

static void known_clear(void *state)
{
    potential_release(((Known *)state)->potential);
}

static const StateKind known_kind = {sizeof(Known), known_clear};

/* A radius that cannot be found is no reason to stop a sum or a plot. */
static Status take_radius(double *out, Status status, RadiusKind kind, Real *radius)
{
    const bool zero = kind == RADIUS_ZERO || kind == RADIUS_PERHAPS_ZERO;
    *out = !status && kind == RADIUS_FINITE ? ball_to_double(radius)
           : !status && zero                ? 0
                                            : INFINITY;
    status_free(status);
    real_clear(radius);
    return budget_check();
}

Status rough_radius(Interp *in, Potential *v, double *out)
{
    Known *known = interp_state(in, &known_kind);
    if (known->potential != v) {
        Real radius;
        real_init(&radius, ROUGH_BITS);
        RadiusKind kind = RADIUS_UNKNOWN;
        Status status = radius_of_period(&radius, &kind, v, ROUGH_ORDER, RADIUS_ROUGH);
        TRY(take_radius(out, status, kind, &radius));
        potential_release(known->potential);
        *known = (Known){potential_retain(v), *out};
    }
    *out = known->radius;
    return OK;
}

static bool is_outside(double x, double radius)
{
    return x != 0 && fabs(x) >= radius * (1 - 1e-12);
}

Status warn_of_energy(Interp *in, Potential *v, double energy)
{
    double radius = INFINITY;
    TRY(rough_radius(in, v, &radius));
    if (is_outside(energy, radius))
        interp_warn(in,
                    "this series diverges there: its radius of convergence is alpha = %.4g. "
                    "period(a) needs no series, and pade(s, a) continues one",
                    radius);
    return OK;
}

/* The size of the largest term of power first to last - 1, in bits. */
static double largest_term(const Series *s, long first, long last, double x)
{
    double largest = -INFINITY;
    for (long i = first; i < last; i++) {
        const Poly *c = s->coefficients + i;
        for (const Term *term = c->terms; term != c->terms + c->length; term++)
            largest =
                fmax(largest, (double)rational_size(term->coefficient) + (double)i * log2(fabs(x)));
    }
    return largest;
}

/* What a series' own coefficients show: *side is 1 where x is clearly outside its radius, -1 where
 * it is clearly inside, and else 0. */
static Status judge_terms(int *side, double *radius, const Series *s, double x)
{
    const long half = s->length / 2;
    /* Late terms that are tiny beside the early ones spare the estimate. */
    *side = -1;
    if (half >= 4 && largest_term(s, half, s->length, x) < largest_term(s, 0, half, x) - 24)
        return OK;
    Real ball;
    real_init(&ball, ROUGH_BITS);
    RadiusKind kind = RADIUS_UNKNOWN;
    Status status = radius_of_series(&ball, &kind, s, RADIUS_ROUGH);
    const double error = kind == RADIUS_FINITE ? mpfr_get_d(ball.radius, MPFR_RNDU) : 0;
    TRY(take_radius(radius, status, kind, &ball));
    const double excess = fabs(x) - *radius, doubt = error + 1e-9 * *radius;
    *side = excess > doubt ? 1 : -excess > 2 * doubt + 0.1 * *radius ? -1 : 0;
    return OK;
}

/* Whether the terms are numbers, and the last that is known is larger at x than each before it. */
static bool ends_with_largest(const Series *s, double x)
{
    if (s->length < 2 || s->order - s->start - s->length >= stride_of_series(s, 0))
        return false;
    Real *c = balls_new(1, ROUGH_BITS);
    double last = -INFINITY, before = -INFINITY;
    bool numbers = true;
    for (long i = 0; i < s->length && numbers; i++) {
        numbers = status_succeeded(poly_evaluate(c, s->coefficients + i, s->variable, NULL));
        before = fmax(before, last);
        last = float_size(c->mid) + (double)i * log2(fabs(x));
    }
    balls_free(c, 1);
    return numbers && last > before;
}

/* A series made from a quantity has that quantity's origin, but may have another radius, as
 * f(alpha/16) has. So its own terms have the last word. */
Status warn_before_sum(Interp *in, const Value *series, const Value *at)
{
    const Variable variable = series->series.variable;
    Potential *origin = series->traits.origin;
    double x = 0, radius = INFINITY, known = INFINITY;
    int side = 0;
    if (!value_as_double(&x, at) || x == 0 || variable == VAR_ETA || variable == VAR_ELL)
        return OK;
    TRY(judge_terms(&side, &radius, &series->series, x));
    mpq_srcptr curvature = origin ? poly_rational(potential_curvature(origin)) : NULL;
    if (side >= 0 && curvature && (variable == VAR_ALPHA || variable == VAR_B)) {
        const double energy = variable == VAR_B ? mpq_get_d(curvature) * x * x / 2 : x;
        TRY(rough_radius(in, origin, &known));
        if (is_outside(energy, known))
            return warn_of_energy(in, origin, energy);
    }
    if (side > 0 && !(radius > 0.8 * known && isfinite(known)))
        interp_warn(in,
                    "this series seems to diverge there: its coefficients show a radius of "
                    "convergence of about %.3g. pade(s, x) continues a series",
                    radius);
    if (isinf(radius) && isinf(known) && side == 0 && ends_with_largest(&series->series, x))
        interp_warn(in,
                    "the last known term of this series is its largest there, so the sum may be "
                    "far off, and more orders may not help");
    return OK;
}
