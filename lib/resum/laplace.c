#include "resum/laplace.h"

#include "base/budget.h"
#include "number/ball.h"
#include "number/complex.h"
#include "number/legendre.h"

#include <math.h>

enum { MOST_PANELS = 20000, MOST_DEPTH = 60, GUARD_BITS = 48 };

enum { TWICE_REAL, NORM, LAST, BEFORE_LAST, SPARE, Y, ERROR, FLOAT_COUNT };
enum { POINT, CENTRE, STEP, POWER, VALUE, FACTOR, TOTAL, COMPLEX_COUNT };

typedef struct {
    const Laplace *integral;
    mpfr_prec_t precision;
    LegendreRule rule;
    long panels;
    long tolerance; /* the exponent of the error allowed in a panel */
    mpfr_ptr f;
    Complex *z;
    Complex *decay, *turn; /* the integrand has the factor exp(-decay); these need fewer bits */
} Path;

/* An exponent with |z| below its power of 2. */
static long exponent_of(const Complex *z)
{
    mpfr_srcptr part = mpfr_cmpabs(z->re, z->im) > 0 ? z->re : z->im;
    return mpfr_regular_p(part) ? mpfr_get_exp(part) + 1
           : mpfr_zero_p(part)  ? BALL_TINY
                                : -BALL_TINY;
}

/* In place, for z off the negative axis. */
static void take_root(Complex *z, mpfr_ptr spare)
{
    mpfr_hypot(spare, z->re, z->im, MPFR_RNDN);
    mpfr_add(z->re, z->re, spare, MPFR_RNDN);
    mpfr_div_2ui(z->re, z->re, 1, MPFR_RNDN);
    mpfr_sqrt(z->re, z->re, MPFR_RNDN);
    mpfr_div(z->im, z->im, z->re, MPFR_RNDN);
    mpfr_div_2ui(z->im, z->im, 1, MPFR_RNDN);
}

/* out -= factor log z */
static void subtract_log(Complex *out, const Complex *z, double factor, Complex *spare)
{
    mpfr_hypot(spare->re, z->re, z->im, MPFR_RNDN);
    mpfr_log(spare->re, spare->re, MPFR_RNDN);
    mpfr_atan2(spare->im, z->im, z->re, MPFR_RNDN);
    mpfr_mul_d(spare->re, spare->re, factor, MPFR_RNDN);
    mpfr_mul_d(spare->im, spare->im, factor, MPFR_RNDN);
    complex_sub(out, out, spare);
}

static void halve(Complex *z)
{
    mpfr_div_2ui(z->re, z->re, 1, MPFR_RNDN);
    mpfr_div_2ui(z->im, z->im, 1, MPFR_RNDN);
}

/* A real polynomial at u, from its remainder by (z - u)(z - conj u): two products a term. */
static void evaluate_polynomial(Complex *out, const Real *c, long count, const Complex *u,
                                mpfr_ptr f)
{
    mpfr_ptr last = f + LAST, before = f + BEFORE_LAST;
    mpfr_set_zero(last, 1);
    mpfr_set_zero(before, 1);
    for (long i = count - 1; i >= 0; i--) {
        mpfr_mul(before, before, f + NORM, MPFR_RNDN);
        mpfr_sub(before, c[i].mid, before, MPFR_RNDN);
        mpfr_mul(f + SPARE, last, f + TWICE_REAL, MPFR_RNDN);
        mpfr_add(before, before, f + SPARE, MPFR_RNDN);
        mpfr_swap(before, last);
    }
    complex_scale(out, u, before);
    mpfr_sub(out->re, last, out->re, MPFR_RNDN);
}

/* z[POWER] goes from u/sigma to w. With s = sqrt(1 + u/sigma), 1/(1 - w) is (1 + s)/2. */
static void map_to_disc(Path *path)
{
    const Mapping *mapping = path->integral->mapping;
    Complex *w = path->z + POWER;
    mpfr_add_ui(w->re, w->re, 1, MPFR_RNDN);
    take_root(w, path->f + SPARE);
    mpfr_add_ui(w->re, w->re, 1, MPFR_RNDN);
    halve(w);
    subtract_log(path->decay, w, mapping->exponent, path->turn);
    subtract_log(path->decay, path->z + POINT, (double)mapping->shift, path->turn);
    complex_invert(w, w, path->f + SPARE);
    mpfr_neg(w->im, w->im, MPFR_RNDN);
    mpfr_ui_sub(w->re, 1, w->re, MPFR_RNDN);
}

/* z[VALUE] = the integrand at z[POINT]. */
static void evaluate_integrand(Path *path)
{
    const Pade *ratio = path->integral->ratio;
    Complex *z = path->z;
    mpfr_ptr f = path->f;
    Complex *decay = path->decay, *turn = path->turn;
    complex_set(decay, z + POINT);
    complex_scale(z + POWER, z + POINT, f + Y);
    for (long i = 1; i < path->integral->growth; i++)
        complex_mul(z + POWER, z + POWER, z + POINT, f + SPARE);
    if (path->integral->mapping)
        map_to_disc(path);
    mpfr_mul_2ui(f + TWICE_REAL, z[POWER].re, 1, MPFR_RNDN);
    mpfr_fmma(f + NORM, z[POWER].re, z[POWER].re, z[POWER].im, z[POWER].im, MPFR_RNDN);
    evaluate_polynomial(z + VALUE, ratio->numerator, ratio->numerator_length, z + POWER, f);
    evaluate_polynomial(z + FACTOR, ratio->denominator, ratio->denominator_length, z + POWER, f);
    /* Dividing by the denominator and by exp(t) is multiplying by their conjugates. */
    mpfr_fmma(f + NORM, z[FACTOR].re, z[FACTOR].re, z[FACTOR].im, z[FACTOR].im, MPFR_RNDN);
    mpfr_neg(z[FACTOR].im, z[FACTOR].im, MPFR_RNDN);
    complex_mul(z + VALUE, z + VALUE, z + FACTOR, f + SPARE);
    mpfr_exp(turn->re, decay->re, MPFR_RNDN);
    mpfr_mul(f + NORM, f + NORM, turn->re, MPFR_RNDN);
    mpfr_sin_cos(turn->im, turn->re, decay->im, MPFR_RNDN);
    mpfr_neg(turn->im, turn->im, MPFR_RNDN);
    complex_mul(z + VALUE, z + VALUE, turn, f + SPARE);
    mpfr_ui_div(f + NORM, 1, f + NORM, MPFR_RNDN);
    complex_scale(z + VALUE, z + VALUE, f + NORM);
}

static void apply_rule(Complex *sum, Path *path, const Complex *from, const Complex *to)
{
    Complex *z = path->z;
    complex_set_zero(sum);
    complex_sub(z + STEP, to, from);
    halve(z + STEP);
    complex_add(z + CENTRE, from, z + STEP);
    for (long i = 0; i < 2 * path->rule.pairs && !budget_stopped(); i++) {
        complex_scale(z + POINT, z + STEP, path->rule.points[i / 2].mid);
        (i % 2 ? complex_add : complex_sub)(z + POINT, z + CENTRE, z + POINT);
        evaluate_integrand(path);
        complex_scale(z + VALUE, z + VALUE, path->rule.weights[i / 2].mid);
        complex_add(sum, sum, z + VALUE);
    }
    complex_mul(sum, sum, z + STEP, path->f + SPARE);
    path->panels++;
}

static void add_error(Path *path, long exponent)
{
    mpfr_set_ui_2exp(path->f + SPARE, 1, exponent, MPFR_RNDU);
    mpfr_add(path->f + ERROR, path->f + ERROR, path->f + SPARE, MPFR_RNDU);
}

/* Adds the panel to the total, halving it until the halves agree with the `whole`. */
static void add_panel(Path *path, const Complex *from, const Complex *to, const Complex *whole,
                      int depth)
{
    enum { MIDDLE, FIRST, SECOND, CHANGE, COUNT };
    Complex *z = complexes_new(COUNT, path->precision);
    complex_add(z + MIDDLE, from, to);
    halve(z + MIDDLE);
    apply_rule(z + FIRST, path, from, z + MIDDLE);
    apply_rule(z + SECOND, path, z + MIDDLE, to);
    complex_sub(z + CHANGE, whole, z + FIRST);
    complex_sub(z + CHANGE, z + CHANGE, z + SECOND);
    long change = exponent_of(z + CHANGE);
    if (change <= path->tolerance || depth == MOST_DEPTH || path->panels > MOST_PANELS ||
        budget_stopped()) {
        complex_add(path->z + TOTAL, path->z + TOTAL, z + FIRST);
        complex_add(path->z + TOTAL, path->z + TOTAL, z + SECOND);
        add_error(path, change > path->tolerance ? change + 4 : path->tolerance);
    } else {
        add_panel(path, from, z + MIDDLE, z + FIRST, depth + 1);
        add_panel(path, z + MIDDLE, to, z + SECOND, depth + 1);
    }
    complexes_free(z, COUNT);
}

/* From 0 up to the height of the path, then on in panels that grow fourfold, until exp(-t) and
 * the last panel are both negligible. */
static void follow_path(Path *path)
{
    const mpfr_prec_t bits = path->integral->bits;
    Complex *from = complexes_new(3, path->precision), *to = from + 1, *whole = from + 2;
    mpfr_set_ui_2exp(to->im, 1, path->integral->lift, MPFR_RNDN);
    mpfr_mul_2ui(to->re, to->im, 2, MPFR_RNDN);
    path->tolerance = BALL_TINY;
    for (bool done = false; !done && path->panels <= MOST_PANELS && !budget_stopped();) {
        apply_rule(whole, path, from, to);
        long size = exponent_of(whole);
        if (size - bits > path->tolerance)
            path->tolerance = size - bits;
        add_panel(path, from, to, whole, 0);
        complex_set(path->z + POINT, to);
        evaluate_integrand(path);
        done = mpfr_cmp_d(to->re, (double)bits * log(2)) > 0 &&
               exponent_of(path->z + VALUE) <= path->tolerance;
        complex_set(from, to);
        mpfr_mul_2ui(to->re, to->re, mpfr_cmp_ui(to->re, 32) < 0 ? 2 : 1, MPFR_RNDN);
    }
    add_error(path, path->tolerance + 4);
    complexes_free(from, 3);
}

mpfr_prec_t laplace_precision(mpfr_prec_t bits, long count)
{
    /* Polynomials with their zeros near the path cancel by up to 3 bits a degree. */
    return bits + GUARD_BITS + 2 * count;
}

static Status report(Real *real, Real *imaginary, const Path *path)
{
    TRY(budget_check());
    const Complex *total = path->z + TOTAL;
    if (path->panels > MOST_PANELS || !mpfr_number_p(total->re) || !mpfr_number_p(total->im))
        return fail("these digits cannot be reached: the Borel integral does not settle");
    ball_set_mpfr(real, total->re);
    ball_set_mpfr(imaginary, total->im);
    real_add_error(real, path->f + ERROR);
    real_add_error(imaginary, path->f + ERROR);
    return OK;
}

Status laplace_integral(Real *real, Real *imaginary, const Laplace *integral)
{
    const Pade *ratio = integral->ratio;
    Path path = {.integral = integral};
    TRY(legendre_rule(&path.rule, integral->bits / 8 + 2, integral->bits + GUARD_BITS));
    path.precision =
        laplace_precision(integral->bits, ratio->numerator_length + ratio->denominator_length);
    path.f = floats_new(FLOAT_COUNT, path.precision);
    path.z = complexes_new(COMPLEX_COUNT, path.precision);
    path.decay = complexes_new(2, integral->bits + GUARD_BITS);
    path.turn = path.decay + 1;
    mpfr_set_q(path.f + Y, integral->y, MPFR_RNDN);
    if (integral->mapping)
        mpfr_div(path.f + Y, path.f + Y, integral->mapping->sigma, MPFR_RNDN);
    follow_path(&path);
    Status status = report(real, imaginary, &path);
    complexes_free(path.decay, 2);
    complexes_free(path.z, COMPLEX_COUNT);
    floats_free(path.f, FLOAT_COUNT);
    legendre_clear(&path.rule);
    return status;
}
