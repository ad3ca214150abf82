#include "resum/borel_transform.h"

#include "algebra/constant.h"
#include "number/ball.h"
#include "number/floats.h"
#include "number/integers.h"
#include "resum/distance.h"
#include "resum/radius.h"

#include <limits.h>
#include <math.h>

enum { FEWEST_FOR_GROWTH = 10, TERMS_FOR_A_FACTORIAL = 8, MOST_GROWTH = 32, STEADY_BITS = 7 };

static Status read_coefficient(mpq_ptr out, BorelTransform *t, const Poly *c, mpfr_prec_t precision)
{
    if (poly_is_zero(c))
        return OK;
    if (poly_rational(c)) {
        mpq_set(out, poly_rational(c));
        return OK;
    }
    Real value;
    real_init(&value, precision);
    Status status = poly_evaluate(&value, c, VAR_Q, NULL);
    if (!status) {
        mpfr_get_q(out, value.mid);
        if (ball_good_bits(&value) < t->good_bits)
            t->good_bits = ball_good_bits(&value);
    }
    real_clear(&value);
    return status;
}

/* The g for which terms up to `last` curve upwards as (g i)! does; not a number if one is 0. */
static double apparent_growth(const BorelTransform *t, long last)
{
    const long gap = last / 4;
    double own = 0, factorial = 0;
    for (long k = 0; k < 3; k++) {
        const long i = last - k * gap;
        own += (k == 1 ? -2 : 1) * (mpq_sgn(t->b + i) ? log2_rational(t->b + i) : NAN);
        factorial += (k == 1 ? -2 : 1) * (double)i * log2((double)i);
    }
    return own / factorial;
}

static long find_growth(const BorelTransform *t)
{
    if (t->count < FEWEST_FOR_GROWTH)
        return t->stride;
    const long last = t->count - 1, ends[] = {last, last - 1, last - last / 4};
    const double growth = round(apparent_growth(t, last));
    for (int i = 0; i < 3; i++)
        if (!(fabs(apparent_growth(t, ends[i]) - growth) < 0.25))
            return t->stride;
    /* The integral reaches further out with each factorial, where few terms say nothing. */
    const bool enough = (double)t->count >= TERMS_FOR_A_FACTORIAL * growth;
    return enough && growth > (double)t->stride && growth <= MOST_GROWTH ? (long)growth : t->stride;
}

/* As apparent_growth, but over all the terms, so that irregular ones show theirs too. */
static double rough_growth(const BorelTransform *t)
{
    const long third = (t->count - 1) / 3;
    double own = 0, factorial = 0;
    for (long i = t->count - 3 * third; i < t->count - 2 * third; i++) {
        if (!mpq_sgn(t->b + i) || !mpq_sgn(t->b + i + third) || !mpq_sgn(t->b + i + 2 * third))
            continue;
        for (long k = 0; k < 3; k++) {
            const long j = i + k * third;
            own += (k == 1 ? -2 : 1) * log2_rational(t->b + j);
            factorial += (k == 1 ? -2 : 1) * (double)j * log2((double)j);
        }
    }
    return factorial > 0 ? own / factorial : 0;
}

/* Approximants of a series that outgrows (2 i)! may settle on the wrong value. Then only its least
 * term bounds the error. */
static double find_doubt(const BorelTransform *t)
{
    if (t->count < FEWEST_FOR_GROWTH || rough_growth(t) < (double)t->growth + 1.5)
        return -INFINITY;
    double least = INFINITY;
    for (long i = 1; i < t->count; i++)
        if (mpq_sgn(t->b + i))
            least = fmin(least, log2_rational(t->b + i) + (double)i * log2_rational(t->y));
    return least;
}

Status borel_read(BorelTransform *t, const Series *s, mpq_srcptr x, mpfr_prec_t precision)
{
    t->b = rationals_new((size_t)t->count);
    t->good_bits = LONG_MAX;
    t->log_size = INFINITY;
    t->sign = mpq_sgn(x);
    mpq_init(t->y);
    TRY(stride_power(t->y, x, t->stride));
    for (long i = 0; i < t->count; i++)
        TRY(read_coefficient(t->b + i, t, &s->coefficients[i * t->stride], precision));
    t->growth = find_growth(t);
    t->doubt = find_doubt(t);
    mpq_t factorial;
    mpq_init(factorial);
    for (long i = 1; i < t->count; i++) {
        const long n = i * t->growth;
        mpz_fac_ui(mpq_numref(factorial), (unsigned long)n);
        mpq_div(t->b + i, t->b + i, factorial);
        if (2 * i >= t->count && mpq_sgn(t->b + i) != 0) {
            long fall = rational_size(t->b) - rational_size(t->b + i);
            t->log_size = fmin(t->log_size, (double)fall / (double)n);
        }
    }
    mpq_clear(factorial);
    return OK;
}

void borel_clear(BorelTransform *t)
{
    rationals_free(t->b, (size_t)t->count);
    mpq_clear(t->y);
}

double borel_first_pole(const BorelTransform *t, const Pade *pade)
{
    enum { STEPS = 64 };
    mpfr_t u, value;
    mpfr_inits2(real_precision(pade->denominator), u, value, (mpfr_ptr)NULL);
    double pole = 0;
    for (int i = -3 * STEPS; i <= 5 * STEPS && pole == 0 && fabs(t->log_size) < 1000; i++) {
        double z = t->sign * exp2(t->log_size + (double)i / STEPS);
        mpfr_set_d(u, z, MPFR_RNDN);
        mpfr_pow_si(u, u, t->growth, MPFR_RNDN);
        mpfr_setsign(u, u, mpq_sgn(t->y) < 0, MPFR_RNDN);
        mpfr_set_zero(value, 1);
        for (long k = pade->denominator_length - 1; k >= 0; k--)
            mpfr_fma(value, value, u, pade->denominator[k].mid, MPFR_RNDN);
        if (mpfr_sgn(value) <= 0)
            pole = z;
    }
    mpfr_clears(u, value, (mpfr_ptr)NULL);
    return pole;
}

/* b[i - 1]/b[i], with the sign that y gives it. */
static double term_ratio(const BorelTransform *t, long i)
{
    if (mpq_sgn(t->b + i) == 0)
        return 0;
    mpq_t ratio;
    mpq_init(ratio);
    mpq_div(ratio, t->b + i - 1, t->b + i);
    const double value = mpq_get_d(ratio);
    mpq_clear(ratio);
    return mpq_sgn(t->y) * value;
}

double borel_singularity_on_path(const BorelTransform *t)
{
    const long last = t->count - 1, middle = last / 2 > 2 ? last / 2 : 2;
    for (long i = middle; i <= last; i++)
        if (!(term_ratio(t, i) > 0))
            return 0;
    const double most_growth = last < 16 ? 1.15 : 1.6; /* an entire function nears 2 */
    if (last <= middle || term_ratio(t, last) > most_growth * term_ratio(t, middle))
        return 0;
    return t->sign * pow(term_ratio(t, last), 1 / (double)t->growth);
}

bool borel_singularity_behind(mpfr_ptr sigma, const BorelTransform *t)
{
    const long last = t->count - 1;
    for (long i = last / 2; i <= last; i++)
        if (!(term_ratio(t, i) < 0))
            return false;
    const Coefficients c = {balls_new((size_t)t->count, 64 + 8 * MOST_STAGES), NULL};
    for (long i = 0; i <= last; i++)
        real_set_rational(c.balls + i, t->b + i);
    MPFR_DECL_INIT(change, 64);
    const bool found =
        distance_by_ratios(sigma, &c, last) && distance_by_ratios(change, &c, last - last / 4);
    balls_free(c.balls, (size_t)t->count);
    mpfr_sub(change, change, sigma, MPFR_RNDN);
    mpfr_setsign(sigma, sigma, mpq_sgn(t->y) < 0, MPFR_RNDN);
    return found && float_size(change) < float_size(sigma) - STEADY_BITS;
}
