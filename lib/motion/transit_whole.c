/* Chebyshev's rule on the whole swing. In the coordinate z that runs from -1 to 1 between the
 * turning points, it takes the mean of g = sqrt((1 - z^2)/G). The search is for a wide ellipse on
 * which g has a bound, since the wider that is, the fewer points the rule needs. */
#include "motion/transit_internal.h"

#include "base/budget.h"
#include "number/ball.h"
#include "number/floats.h"

#include <math.h>

enum { MIDDLE, HALF, CENTRE, RADIUS, ZERO, X, TOP, WORK_COUNT };

typedef struct {
    Transit *t;
    Real *w;
    mpfr_prec_t precision; /* of the models */
    long discs;            /* tried so far */
} Whole;

/* Bounds g on the disc |z - centre| <= radius, or a slightly larger one. */
static bool bound_on_disc(double *size, Whole *whole, double centre, double radius)
{
    Real *w = whole->w;
    /* A turning point must be well inside the disc, or well outside. */
    for (int round = 0; round < 2; round++)
        for (int side = -1; side <= 1; side += 2)
            if (fabs(side - centre) > 0.9 * radius && fabs(side - centre) < 1.15 * radius)
                radius = fabs(side - centre) / 0.899;
    ball_set_double(w + CENTRE, centre);
    real_mul(w + CENTRE, w + CENTRE, w + HALF);
    real_add(w + CENTRE, w + CENTRE, w + MIDDLE);
    mpfr_mul_d(w[RADIUS].mid, w[HALF].mid, radius, MPFR_RNDN);
    const Region region = {w + CENTRE, w + RADIUS, .precision = whole->precision};
    Disc g;
    bool bounded = transit_model(&g, whole->t, &region);
    double top = 0;
    for (int side = -1; bounded && side <= 1; side += 2) {
        if (fabs(side - centre) > 0.95 * radius) {
            top += log2(fabs(side - centre) + radius);
            continue;
        }
        real_sub(w + ZERO, whole->t->turns + (side > 0), w + CENTRE);
        status_free(real_div(w + ZERO, w + ZERO, w + RADIUS));
        disc_deflate(&g, w + ZERO);
        top += log2(radius);
    }
    bounded = bounded && disc_avoids_zero(&g);
    if (bounded)
        *size = fmax(*size, (top - float_size(g.floor)) / 2 + 0.1);
    disc_clear(&g);
    whole->discs++;
    return bounded;
}

/* Covers the part of the ellipse with from <= Re z/A <= to. The square of the distance from a real
 * point to the arc is convex in Re z, so a disc through the ends of the arc holds all of it. */
static bool cover(Ellipse *ellipse, Whole *whole, double from, double to)
{
    const double a = ellipse->axis, minor = sqrt((a - 1) * (a + 1));
    const double centre = (from + to) / (2 * a);
    const double height = minor * sqrt(1 - from * from);
    if (bound_on_disc(&ellipse->size, whole, centre, 1.01 * hypot(a * from - centre, height)))
        return true;
    if (to - from < minor || budget_stopped())
        return false;
    const double middle = (from + to) / 2;
    return cover(ellipse, whole, middle, to) &&
           ((whole->t->even && middle <= 0) || cover(ellipse, whole, from, middle));
}

/* Tries the ellipse with log2 rho = rate, and keeps it if it needs fewer points than `best`. */
static bool try_rate(Ellipse *best, double *points, Whole *whole, double rate, double error)
{
    Ellipse ellipse = {cosh(rate * M_LN2), -INFINITY};
    if (!cover(&ellipse, whole, -1, 1))
        return false;
    if (quadrature_points(ellipse, error) < *points) {
        *points = quadrature_points(ellipse, error);
        *best = ellipse;
    }
    return true;
}

/* Returns the count of points, or infinity. A model costs as much as some 10 points of few digits,
 * and the search ends when a next step would cost more than it could save. */
static double choose_ellipse(Ellipse *best, Whole *whole, double error)
{
    const double bits = (double)whole->t->bits, cost = 10 / (1 + bits * bits / 1e6);
    const double least = bits < 1000 ? 0.3 : 0.1, most = 480;
    double points = INFINITY, good = 0, bad = INFINITY, rate = 1.6;
    while (rate >= least && rate <= most) {
        const long before = whole->discs;
        if (try_rate(best, &points, whole, rate, error))
            good = rate;
        else
            bad = rate;
        rate = isinf(bad) ? 2 * good : good > 0 ? sqrt(good * bad) : bad / 2;
        const double saving = bits / 2 * (1 / good - 1 / rate) / (whole->t->even ? 2 : 1);
        if (saving < 2 * cost * (double)(whole->discs - before) || saving < 0.02 * points)
            break;
    }
    return points;
}

/* At z = 2 s - 1. */
static Status integrand(Real *out, const Real *s, void *context)
{
    const Whole *whole = context;
    Real *w = whole->w;
    real_mul(w + X, s, w + HALF);
    ball_scale(w + X, w + X, 1);
    real_add(w + X, w + X, whole->t->turns);
    real_set_si(w + TOP, 1);
    real_sub(w + TOP, w + TOP, s);
    real_mul(w + TOP, w + TOP, s);
    ball_scale(w + TOP, w + TOP, 2);
    return transit_slowness(out, whole->t, w + TOP, w + X);
}

static Status integrate(Real *out, bool *done, Whole *whole)
{
    Transit *t = whole->t;
    Real *w = whole->w;
    /* The probe is off the origin, where a formula may have no value. */
    mpfr_mul_d(w[X].mid, t->turns[1].mid, M_1_PI, MPFR_RNDN);
    TRY(transit_gap(out, t, w + X));
    const long lost = transit_lost(out);
    whole->precision = 64 + lost;
    const double error = -(double)ball_size(out) / 2 - (double)t->bits;
    Ellipse ellipse = {0};
    const double points = choose_ellipse(&ellipse, whole, error);
    *done = points < 16 * (double)t->bits;
    if (!*done)
        return budget_check();
    Real mean;
    real_init(&mean, transit_precision(t, t->bits + lost));
    Status status =
        quadrature_mean(&mean, &t->quadrature, t->even ? WEIGHT_MIRRORED : WEIGHT_TWO_ENDS,
                        (long)points, integrand, whole);
    real_set_pi(out);
    real_mul(out, out, w + HALF);
    transit_add_error(t, out, quadrature_error(ellipse, (long)points));
    real_mul(out, out, &mean);
    real_clear(&mean);
    return status;
}

Status transit_whole(Real *out, bool *done, Transit *t)
{
    Whole whole = {t, balls_new(WORK_COUNT, real_precision(out)), 0, 0};
    Real *w = whole.w;
    real_sub(w + HALF, t->turns + 1, t->turns);
    ball_scale(w + HALF, w + HALF, -1);
    real_add(w + MIDDLE, t->turns, w + HALF);
    Status status = ball_good_bits(w + HALF) < 32
                        ? fail_as(FAILURE_PRECISION, "too few digits are left of a turning point")
                        : integrate(out, done, &whole);
    balls_free(w, WORK_COUNT);
    return status;
}
