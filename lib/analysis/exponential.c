#include "analysis/exponential.h"

#include "algebra/constant.h"
#include "algebra/trig.h"
#include "formula/quotient.h"
#include "number/number.h"

#include <math.h>
#include <stdlib.h>

/* Frequencies are counted in units of the first one that is met. */
typedef struct {
    Variable x;
    Poly unit;
    bool circular; /* of sin, cos and tan, whose frequencies are imaginary */
    mpq_t step;    /* the greatest frequency of which all so far are multiples */
} Frequencies;

static void include_frequency(mpq_ptr step, mpq_srcptr frequency)
{
    mpz_gcd(mpq_numref(step), mpq_numref(step), mpq_numref(frequency));
    mpz_lcm(mpq_denref(step), mpq_denref(step), mpq_denref(frequency));
}

/* For fn(slope x + constant). */
static bool measure_function(mpq_ptr span, Frequencies *all, Elementary fn, const Formula *inner)
{
    const bool circular = fn == FN_SIN || fn == FN_COS || fn == FN_TAN;
    if (!circular && fn != FN_EXP && fn != FN_SINH && fn != FN_COSH && fn != FN_TANH)
        return false;
    if (inner->kind != FORMULA_POLY || poly_degree(&inner->poly, all->x) != 1 ||
        poly_low_degree(&inner->poly, all->x) < 0)
        return false;
    Poly slope = {0}, ratio = {0};
    poly_coefficient(&slope, &inner->poly, all->x, 1);
    if (poly_is_zero(&all->unit)) {
        poly_set(&all->unit, &slope);
        all->circular = circular;
    }
    const bool commensurable = circular == all->circular &&
                               poly_divide(&ratio, &slope, &all->unit) && poly_rational(&ratio);
    if (commensurable) {
        mpq_abs(span, poly_rational(&ratio));
        include_frequency(all->step, span);
        mpq_mul_2exp(span, span, fn != FN_EXP); /* the others hold both z and 1/z */
    }
    poly_clear(&slope);
    poly_clear(&ratio);
    return commensurable;
}

/* The span is the degree times the frequency of z. Each of the four operations at most adds the
 * degrees of its operands. */
static bool measure(mpq_ptr span, Frequencies *all, const Formula *f)
{
    mpq_set_ui(span, 0, 1);
    if (!formula_depends_on(f, all->x))
        return true;
    if (f->kind == FORMULA_POLY)
        return false;
    if (f->kind == FORMULA_APPLY)
        return measure_function(span, all, f->fn, f->left);
    if (!measure(span, all, f->left))
        return false;
    if (f->kind == FORMULA_POW) {
        mpq_srcptr exponent = formula_rational(f->right);
        if (!exponent || !number_is_integer(exponent))
            return false;
        mpq_mul(span, span, exponent);
        mpq_abs(span, span);
        return true;
    }
    mpq_t other;
    mpq_init(other);
    const bool rational = measure(other, all, f->right);
    mpq_add(span, span, other);
    mpq_clear(other);
    return rational;
}

long exponential_degree(const Formula *f, Variable x, long most)
{
    Frequencies all = {.x = x};
    mpq_t span;
    mpq_inits(span, all.step, NULL);
    long degree = -1;
    if (measure(span, &all, f)) {
        if (mpq_sgn(all.step))
            mpq_div(span, span, all.step);
        if (mpq_cmp_si(span, most, 1) <= 0)
            degree = mpz_get_si(mpq_numref(span));
    }
    mpq_clears(span, all.step, NULL);
    poly_clear(&all.unit);
    return degree;
}

/* The turn by a constant. Only its exponential counts for exp, so that stands for its cosine. */
static bool constant_turn(Turn *out, Elementary fn, const Poly *angle, bool circular)
{
    bool done = false;
    const Elementary first = fn == FN_EXP ? FN_EXP : circular ? FN_COS : FN_COSH;
    if (!status_succeeded(poly_apply(&out->cosine, &done, first, angle)) || !done)
        return false;
    return fn == FN_EXP ||
           (status_succeeded(poly_apply(&out->sine, &done, circular ? FN_SIN : FN_SINH, angle)) &&
            done);
}

static bool is_tangent(Elementary fn)
{
    return fn == FN_TAN || fn == FN_TANH;
}

/* The argument of a function, but twice that of a tangent: tan(a) = sin(2 a)/(1 + cos(2 a)) needs
 * only half the degree. A new reference. */
static Formula *angle_of(const Formula *f)
{
    Formula *angle = formula_from_poly(&f->left->poly);
    poly_scale_si(&angle->poly, &angle->poly, is_tangent(f->fn) ? 2 : 1, 1);
    return angle;
}

/* The whole number k of an angle k c x + constant, or 0 past `most`. */
static long harmonic_of(const Poly *angle, const Frequencies *all, long most)
{
    Poly ratio = {0};
    poly_coefficient(&ratio, angle, all->x, 1);
    poly_divide(&ratio, &ratio, &all->unit);
    const double k = mpq_get_d(poly_rational(&ratio)) / mpq_get_d(all->step);
    poly_clear(&ratio);
    return fabs(k) <= (double)most ? lround(k) : 0;
}

/* The turn by c x is (2 - speed, 2 t)/speed. */
static bool parametrize(Poly *out, Elementary fn, const Poly *angle, long k, const Frequencies *all,
                        const Poly *speed, Variable t)
{
    Turn turn = {0}, step = {0};
    Poly below = {0};
    poly_coefficient(out, angle, all->x, 0);
    bool done = constant_turn(&turn, fn, out, all->circular);
    poly_set_si(&step.cosine, 2, 1);
    poly_sub(&step.cosine, &step.cosine, speed);
    poly_set_power(&step.sine, t, 1);
    poly_scale_si(&step.sine, &step.sine, k < 0 ? -2 : 2, 1);
    poly_set_si(&below, 1, 1);
    for (long i = 0; i < labs(k); i++) {
        turn_add(&turn, &step, all->circular);
        poly_mul(&below, &below, speed);
    }
    poly_set(out, fn == FN_COS || fn == FN_COSH ? &turn.cosine : &turn.sine);
    if (fn == FN_EXP)
        poly_add(out, out, &turn.cosine);
    if (is_tangent(fn))
        poly_add(&below, &below, &turn.cosine);
    done = done && quotient_divide(out, &below);
    turn_clear(&turn);
    turn_clear(&step);
    poly_clear(&below);
    return done;
}

bool exponential_parametrize(Poly *out, Poly *speed, Formula *const *functions, size_t count,
                             Variable x, Variable t, long most)
{
    for (size_t i = 0; i < count; i++)
        if (functions[i]->kind != FORMULA_APPLY || functions[i]->left->kind != FORMULA_POLY)
            return false;
    Frequencies all = {.x = x};
    mpq_t span;
    mpq_inits(span, all.step, NULL);
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        Formula *angle = angle_of(functions[i]);
        done = measure_function(span, &all, functions[i]->fn, angle);
        formula_release(angle);
    }
    poly_set_si(speed, 1, 1);
    mpq_set_si(span, all.circular ? 1 : -1, 1);
    poly_append(speed, span, &(Power){t, 2}, 1);
    poly_normalize(speed);
    for (size_t i = 0; done && i < count; i++) {
        Formula *angle = angle_of(functions[i]);
        const long k = harmonic_of(&angle->poly, &all, most);
        done = k && parametrize(out + i, functions[i]->fn, &angle->poly, k, &all, speed, t);
        formula_release(angle);
    }
    mpq_clears(span, all.step, NULL);
    poly_clear(&all.unit);
    return done;
}
