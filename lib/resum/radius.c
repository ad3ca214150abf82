#include "resum/radius.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "motion/critical.h"
#include "motion/orbit.h"
#include "motion/well.h"
#include "number/ball.h"
#include "number/floats.h"
#include "number/integers.h"
#include "number/number.h"
#include "oscillator/hamiltonian.h"
#include "period/period.h"
#include "resum/distance.h"
#include "resum/pade.h"
#include "resum/rivals.h"

#include <math.h>

enum {
    FEWEST_TERMS = 8,
    FEWEST_CERTAIN = 9, /* terms, for a certain digit */
    FEWEST_FOR_ZERO = 20,
    MOST_POLE_POWER = 80,
};

typedef struct {
    Distance *distance;
    double safety, trust; /* for rivals_error; a safety of 0 if it never gives a certain digit */
    long bits;            /* of its arithmetic, or 0 for those of the result */
} Method;

static const Method methods[] = {
    {distance_by_ratios, 8, 0.25, 0},
    {distance_by_alternate_ratios, 16, 0, 0},
    {distance_by_determinants, 6, 0.25, 40},
    {distance_by_envelope, 0, 0, 40},
};

enum { METHODS = sizeof methods / sizeof *methods };

/* Sizes, which are infinite where the method does not suit the series. */
typedef struct {
    double spread, error;
} Finding;

static Finding apply_method(Real *value, const Method *method, const Coefficients *c, long n)
{
    Finding finding = {INFINITY, INFINITY};
    Rivals rivals = rivals_new(value->mid, n);
    mpfr_t other;
    mpfr_init2(other, real_precision(value));
    bool found = method->distance(value->mid, c, n);
    for (long last = n; found && last > n / 2 + 1 && rivals_next(&rivals, last);) {
        last = rivals_next(&rivals, last);
        last = last > n / 2 ? last : n / 2 + 1;
        found = method->distance(other, c, last);
        if (found)
            rivals_add(&rivals, other, last);
    }
    mpfr_clear(other);
    const double size = float_size(value->mid), spread = rivals_spread(&rivals, MOST_RIVALS) + 1;
    if (!found || spread >= size) {
        real_set_si(value, 0);
        return finding;
    }
    const double rounding =
        size - (double)(method->bits ? method->bits : real_precision(value) - 2);
    finding.spread = fmax(spread, rounding);
    if (method->safety > 0 && n + 1 >= FEWEST_CERTAIN)
        finding.error = fmax(rivals_error(&rivals, method->safety, method->trust), rounding);
    return finding;
}

/* The size of an estimate, or NaN. */
static double size_by(Distance *distance, const Coefficients *c, long n)
{
    MPFR_DECL_INIT(value, 64);
    return distance(value, c, n) ? float_size(value) : NAN;
}

/* The size of the gap from `radius` in to a singularity that it has missed. The last approximants
 * then all have a pole inside it, which more terms do not bring out. */
static double missed_singularity(double radius, const Coefficients *c, long n)
{
    n = n < MOST_POLE_POWER ? n : MOST_POLE_POWER;
    double gap = 1; /* in units of the radius */
    for (long last = n; last > n - NEAR_RIVALS; last--) {
        const double own = 1 - exp2(size_by(distance_by_poles, c, last) - radius);
        if (!(own > ldexp(1, 4 - POLE_BITS)))
            return -INFINITY;
        gap = fmin(gap, own);
    }
    const double early_gap = 1 - exp2(size_by(distance_by_poles, c, n / 2 + 1) - radius);
    return early_gap > 10 * gap ? -INFINITY : radius + log2(2 * gap);
}

/* The error of the finding `best`, once the others have had their say. */
static double error_among(const Finding *findings, const Real *values, int best)
{
    double error = findings[best].error;
    MPFR_DECL_INIT(difference, 64);
    for (int i = 0; i < METHODS; i++) {
        mpfr_sub(difference, values[i].mid, values[best].mid, MPFR_RNDN);
        if (float_size(difference) > fmax(findings[i].error, findings[best].error) + 1)
            error = fmax(error, float_size(difference));
    }
    return error;
}

/* Under a factorial, or its root, the envelope's estimate goes as a power of n, and so does the
 * nearest pole. Under a power of j it drifts too, but ever less, and by a few times 1/n. */
static RadiusKind judge_drift(RadiusKind otherwise, const Coefficients *c, long n)
{
    enum { MARKS = 4 };
    const long marks[MARKS] = {n, n - n / 4, n / 2, n / 3};
    double sizes[MARKS], powers[MARKS];
    for (int i = 0; i < MARKS; i++) {
        sizes[i] = size_by(distance_by_envelope, c, marks[i]);
        if (i > 0)
            powers[i] = (sizes[i] - sizes[i - 1]) / log2((double)marks[i - 1] / (double)marks[i]);
    }
    const double drift = (sizes[0] - sizes[2]) * log(2);
    if (!(fabs(drift) > fmax(0.3, 6 / (double)n)))
        return otherwise;
    if (drift > 0)
        return RADIUS_UNSEEN;
    bool steady = n >= FEWEST_FOR_ZERO;
    for (int i = 2; i < MARKS; i++)
        steady =
            steady && powers[i] > 0.3 && powers[1] > 0.8 * powers[i] && powers[1] < 2 * powers[i];
    if (steady && c->fractions && n <= MOST_POLE_POWER)
        steady =
            size_by(distance_by_poles, c, n / 2) - size_by(distance_by_poles, c, n) > powers[1] / 2;
    return steady ? RADIUS_ZERO : RADIUS_PERHAPS_ZERO;
}

static RadiusKind estimate(Real *out, const Coefficients *c, long n, RadiusCare care)
{
    Real *values = balls_new(METHODS, real_precision(out));
    Finding findings[METHODS];
    int surest = 0, steadiest = 0;
    for (int i = 0; i < METHODS; i++) {
        findings[i] = apply_method(values + i, methods + i, c, n);
        steadiest = findings[i].spread < findings[steadiest].spread ? i : steadiest;
        surest = findings[i].error < findings[surest].error ? i : surest;
    }
    const bool sure = findings[surest].error < float_size(values[surest].mid) - SURE_BITS;
    const int best = sure && care == RADIUS_CAREFUL ? surest : steadiest;
    const double size = float_size(values[best].mid), spread = findings[best].spread;
    RadiusKind kind = spread < size ? RADIUS_FINITE : RADIUS_UNKNOWN;
    if (!sure && spread > size - 3)
        kind = judge_drift(kind, c, n);
    double error = care == RADIUS_ROUGH ? spread : error_among(findings, values, best);
    if (sure && c->fractions)
        error = fmax(error, missed_singularity(size, c, n));
    real_set(out, values + best);
    if (kind == RADIUS_UNKNOWN && care == RADIUS_CAREFUL && distance_by_envelope(out->mid, c, n))
        kind = RADIUS_FINITE; /* but with no estimate of its error */
    float_set_size(out->radius, fmin(error, float_size(out->mid) + 1));
    balls_free(values, METHODS);
    return kind;
}

long stride_of_series(const Series *s, long first)
{
    long stride = 0;
    for (long i = first; i < s->length; i++)
        if (!poly_is_zero(s->coefficients + i))
            stride = gcd_long(s->length - 1 - i, stride);
    return stride ? stride : s->length ? s->length : 1;
}

Status stride_power(mpq_ptr out, mpq_srcptr x, long stride)
{
    mpz_t exponent;
    mpz_init_set_si(exponent, stride);
    Status status = number_pow(out, x, exponent);
    mpz_clear(exponent);
    return status;
}

/* From the radius in x^stride to that in x. The ball may hold 0, so it goes by its first order. */
static void take_root(Real *radius, long stride)
{
    const double share = float_size(radius->radius) - float_size(radius->mid);
    const int inexact = mpfr_rootn_ui(radius->mid, radius->mid, (unsigned long)stride, MPFR_RNDN);
    float_set_size(radius->radius,
                   float_size(radius->mid) + share - (share < -1 ? log2((double)stride) : 0));
    real_add_rounding(radius, inexact);
}

Status radius_of_series(Real *out, RadiusKind *kind, const Series *s, RadiusCare care)
{
    for (long i = 0; i < s->length; i++)
        if (!poly_is_number(s->coefficients + i))
            return fail("a radius needs coefficients that are numbers, and these hold a symbol");
    const long span = s->order - s->start;
    *kind = span >= 2 * FEWEST_TERMS && 2 * s->length < span ? RADIUS_UNSEEN : RADIUS_UNKNOWN;
    if (*kind == RADIUS_UNSEEN || !s->length)
        return OK;
    const long stride = stride_of_series(s, s->length / 3), count = (s->length - 1) / stride + 1;
    if (count < FEWEST_TERMS)
        return OK;
    const bool exact = care == RADIUS_CAREFUL && series_is_rational(s);
    const Coefficients c = {balls_new((size_t)count, real_precision(out) + 8 * MOST_STAGES),
                            exact ? rationals_new((size_t)count) : NULL};
    const Poly *first = s->coefficients + (s->length - 1) % stride;
    Status status = OK;
    for (long i = 0; !status && i < count; i++) {
        status = poly_evaluate(c.balls + i, first + i * stride, s->variable, NULL);
        if (exact && !poly_is_zero(first + i * stride))
            mpq_set(c.fractions + i, poly_rational(first + i * stride));
    }
    if (!status)
        *kind = estimate(out, &c, count - 1, care);
    if (*kind == RADIUS_FINITE)
        take_root(out, stride);
    balls_free(c.balls, (size_t)count);
    rationals_free(c.fractions, exact ? (size_t)count : 0);
    return status ? status : budget_check();
}

static bool overlap(const Real *a, const Real *b)
{
    Real difference;
    real_init(&difference, real_precision(a));
    real_sub(&difference, a, b);
    const bool overlaps = !real_sign(&difference);
    real_clear(&difference);
    return overlaps;
}

/* Where the ball holds just one of the critical sizes, it becomes that. */
static bool sharpen(Real *out, const Real *sizes, size_t count)
{
    const Real *chosen = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!overlap(sizes + i, out))
            continue;
        if (chosen && !overlap(chosen, sizes + i))
            return false;
        chosen = sizes + i;
    }
    if (chosen)
        real_set(out, chosen);
    return chosen != NULL;
}

/* A rough estimate is enough to pick out a critical size that has no close neighbour. */
static Status radius_among_sizes(Real *out, RadiusKind *kind, const Series *f, Potential *v,
                                 RadiusCare care)
{
    TRY(radius_of_series(out, kind, f, RADIUS_ROUGH));
    Real *sizes = NULL;
    size_t count = 0;
    Status status = potential_formula(v) && *kind == RADIUS_FINITE
                        ? critical_sizes(&sizes, &count, v, real_precision(out))
                        : OK;
    if (care == RADIUS_CAREFUL)
        float_set_size(out->radius,
                       fmax(float_size(out->radius), float_size(out->mid) - SURE_BITS));
    if (!status && !sharpen(out, sizes, count) && care == RADIUS_CAREFUL) {
        status = radius_of_series(out, kind, f, care);
        const bool known = !status && *kind == RADIUS_FINITE && real_sign(out);
        if (known && potential_hamiltonian(v)) /* that search may miss some, so it comes last */
            status = critical_sizes_near(&sizes, &count, v, out);
        if (known && !status)
            sharpen(out, sizes, count);
    }
    balls_free(sizes, count);
    return status;
}

/* A term q^(2n+2) first shows in f at alpha^n, and then only in every nth coefficient. But where H
 * has many terms in each degree, or irrational ones, f costs the fourth power of its order. */
static Status choose_order(long *order, Potential *v)
{
    enum { PROBE_DEGREE = 12, FEW_TERMS = 6, LEAST_ORDER = 20 };
    const Formula *h = potential_hamiltonian(v);
    Poly part = {0};
    Status status = h ? potential_taylor(&part, v, PROBE_DEGREE) : OK;
    const bool costly = h && (part.length > FEW_TERMS || potential_is_irrational(v));
    const long sparse = h && h->poly.length > FEW_TERMS
                            ? 0
                            : 4 * FEWEST_TERMS * potential_hamiltonian_degree(v) / 2;
    if (costly)
        *order = *order * 3 / 8 > LEAST_ORDER ? *order * 3 / 8 : LEAST_ORDER;
    else if (sparse > *order && sparse < 16 * *order)
        *order = sparse;
    poly_clear(&part);
    return status;
}

Status radius_of_period(Real *out, RadiusKind *kind, Potential *v, long order, RadiusCare care)
{
    TRY(well_check_numeric(v));
    if (potential_modes(v))
        return potential_check_series(v);
    mpq_t ratio;
    mpq_init(ratio);
    bool elliptic = false;
    Status status = orbit_is_elliptic(&elliptic, ratio, v, real_precision(out));
    if (!status && elliptic) {
        mpq_inv(ratio, ratio);
        mpq_abs(ratio, ratio);
        mpq_mul_2exp(ratio, ratio, 1);
        real_set_rational(out, ratio);
        *kind = RADIUS_FINITE;
    }
    mpq_clear(ratio);
    if (status || elliptic)
        return status;

    const long degree = potential_hamiltonian_degree(v);
    Series f = {0};
    TRY(choose_order(&order, v));
    potential_sharpen(v, real_precision(out) + 4 * order); /* decimals cancel at each order */
    status = period_series(&f, v, order);
    if (!status)
        status = radius_among_sizes(out, kind, &f, v, care);
    series_clear(&f);
    if (!status && *kind == RADIUS_UNSEEN && degree >= 0)
        *kind = degree > 2 ? RADIUS_UNKNOWN : RADIUS_INFINITE;
    return status;
}
