#include "spectrum/profile.h"

#include "algebra/constant.h"
#include "analysis/continuation.h"
#include "analysis/periodic.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "spectrum/inertia.h"

#include <limits.h>

enum {
    FARTHEST = 1 << 24, /* exponent of a width */
    MOST_SPAN = 4096,   /* bits from the width to the reach */
    MOST_LOST = 16384,  /* bits that may cancel in a value */
    MOST_ORDER = 32,
    ROOM = 6, /* the reach is at least 2^ROOM widths */
};

/* The formula, made ready for one precision. */
typedef struct Prepared {
    mpfr_prec_t precision;
    Enclosure *enclosure;
    struct Prepared *next;
} Prepared;

long size_of(mpfr_srcptr x)
{
    return mpfr_regular_p(x) ? mpfr_get_exp(x) : mpfr_zero_p(x) ? BALL_TINY : -BALL_TINY;
}

long size_of_width(const Interval *x)
{
    MPFR_DECL_INIT(width, 32);
    interval_width(width, x);
    return x->texture == INTERVAL_EMPTY ? -BALL_TINY : size_of(width);
}

void step_exactly(mpfr_ptr out, mpfr_srcptr x, long count, long exponent)
{
    MPFR_DECL_INIT(step, 64);
    mpfr_set_si_2exp(step, count, exponent, MPFR_RNDN);
    const long last = mpfr_zero_p(x) ? exponent : mpfr_get_exp(x) - mpfr_min_prec(x);
    mpfr_set_prec(out, larger(size_of(x), larger(size_of(step), exponent)) + 2 -
                           smaller(last, exponent));
    mpfr_add(out, x, step, MPFR_RNDN);
}

/* The precisions are few, so that each is used again. */
static Prepared *prepare(Profile *p, mpfr_prec_t least)
{
    mpfr_prec_t precision = 64;
    while (precision < least)
        precision += 64 * (1 + precision / 256);
    for (Prepared *known = p->prepared; known; known = known->next)
        if (known->precision == precision)
            return known;
    Prepared *made = memory_new(1, sizeof *made);
    *made = (Prepared){precision, enclosure_new(p->formula, precision), p->prepared};
    return p->prepared = made;
}

mpfr_prec_t profile_precision(const Profile *p, mpfr_srcptr centre, long size)
{
    return p->precision + p->order * larger(size_of(centre) - size, 0);
}

void profile_over(Interval *out, Profile *p, mpfr_srcptr a, mpfr_srcptr b, mpfr_prec_t precision)
{
    const Prepared *prepared = prepare(p, precision);
    Interval *q = intervals_new(1, prepared->precision);
    const bool rising = mpfr_less_p(a, b);
    interval_set_ends(q, rising ? a : b, rising ? b : a);
    mpfr_set_prec(out->low, prepared->precision);
    mpfr_set_prec(out->high, prepared->precision);
    enclosure_over(out, prepared->enclosure, q);
    intervals_free(q, 1);
}

void profile_at(Interval *out, Profile *p, mpfr_srcptr q, long error, long bits)
{
    const long needed = smaller(larger(size_of(p->bottom), profile_scale(p)) - error, bits) + 16;
    mpfr_prec_t precision = larger(larger(p->precision, mpfr_min_prec(q) + 16), needed);
    const mpfr_prec_t most = 16 * precision + MOST_LOST;
    for (long last = -BALL_TINY; precision <= most && !budget_stopped();) {
        profile_over(out, p, q, q, precision);
        const long width = size_of_width(out),
                   missing = width - larger(error, size_of(out->low) - bits);
        if (!interval_is_bounded(out) ? out->texture != INTERVAL_ROUGH
                                      : missing <= 0 || width > last - 4)
            return;
        precision = mpfr_get_prec(out->low);
        precision += interval_is_bounded(out) ? smaller(missing, 4 * precision) + 16 : precision;
        last = width;
    }
}

bool profile_is_analytic(long *bound, Profile *p, mpfr_srcptr centre, long radius,
                         mpfr_prec_t precision)
{
    Real *w = balls_new(2, precision);
    ball_set_mpfr(w, centre);
    mpfr_set_ui_2exp(w[1].mid, 1, radius, MPFR_RNDN);
    Disc disc;
    MPFR_DECL_INIT(spread, 32);
    const Region region = {.centre = w, .radius = w + 1, .precision = precision};
    const bool analytic = continuation_model(&disc, p->continuation, &region) != 0;
    disc_norm(spread, &disc, 1);
    *bound = size_of(spread);
    disc_clear(&disc);
    balls_free(w, 2);
    return analytic && mpfr_number_p(spread);
}

/* By Fujiwara's bound on the points where the polynomial is 0; or of size 1, if it is an argument.
 * It also notes the sizes of the coefficients.
 */
static Status find_reach(Profile *p, const Poly *leaf, bool argument)
{
    Poly rest = {0}, coefficient = {0};
    Real *value = balls_new(1, 64);
    Status status = OK;
    long degree = 0, leading = 0;
    poly_set(&rest, leaf);
    /* Over a common denominator, a tiny term shows only in the last digits of a coefficient. */
    for (size_t i = 0; i < leaf->length; i++)
        p->least = smaller(p->least, -rational_bits(leaf->terms[i].coefficient));
    for (bool first = true; !status && rest.length; first = false) {
        long power = 0;
        poly_take_leading(&coefficient, &power, &rest, VAR_Q);
        status = poly_evaluate(value, &coefficient, VAR_Q, NULL);
        if (!status && real_sign(value)) {
            p->least = smaller(p->least, ball_size(value));
            p->greatest = larger(p->greatest, ball_size(value));
        }
        if (first) {
            degree = power;
            leading = ball_size(value);
        } else {
            p->reach = larger(p->reach, (ball_size(value) - leading) / (degree - power) + 3);
        }
    }
    if (argument && degree > 0)
        p->reach = larger(p->reach, -leading / degree + 3);
    balls_free(value, 1);
    poly_clear(&rest);
    poly_clear(&coefficient);
    return status;
}

static Status read_form(Profile *p, const Formula *f, bool argument)
{
    static const bool total[FN_COUNT] = {
        [FN_EXP] = true,  [FN_SIN] = true,  [FN_COS] = true,  [FN_TAN] = true,   [FN_ATAN] = true,
        [FN_SINH] = true, [FN_COSH] = true, [FN_TANH] = true, [FN_ASINH] = true, [FN_ABS] = true,
        [FN_SN] = true,   [FN_CN] = true,   [FN_DN] = true};
    if (f->kind == FORMULA_POLY) {
        if (p->degree < 0)
            p->order = larger(p->order, smaller((long)f->poly.length - 1, MOST_ORDER));
        return find_reach(p, &f->poly, argument);
    }
    if (f->kind == FORMULA_APPLY) {
        p->waves = p->waves || function_is_wave(f->fn);
        p->special = p->special || function_is_special(f->fn);
        p->partial = p->partial || !total[f->fn];
    } else if (f->kind == FORMULA_POW) {
        mpq_srcptr power = formula_rational(f->right);
        p->partial = p->partial || !power || mpz_cmp_ui(mpq_denref(power), 1) != 0;
    }
    argument = argument || f->kind == FORMULA_APPLY || f->kind == FORMULA_POW;
    TRY(read_form(p, f->left, argument));
    return f->right ? read_form(p, f->right, argument) : OK;
}

/* U(0); or where that is only a limit, a value close by, and false. */
static bool find_bottom(Profile *p, Interval *value, long width)
{
    MPFR_DECL_INIT(q, 8);
    mpfr_set_zero(q, 1);
    profile_at(value, p, q, -2 * width - 8, LONG_MAX / 2);
    mpfr_set_ui_2exp(q, 1, smaller(width, 0) - 128, MPFR_RNDN);
    const bool regular = interval_is_bounded(value);
    if (!regular)
        profile_at(value, p, q, -2 * width - 8, LONG_MAX / 2);
    mpfr_set_prec(p->bottom, mpfr_get_prec(value->low));
    mpfr_set(p->bottom, value->low, MPFR_RNDN);
    return regular;
}

/* Whether U may have moved by the kinetic energy of a state of this width. */
static bool is_wide_enough(Profile *p, Interval *value, long width)
{
    MPFR_DECL_INIT(q, 16);
    MPFR_DECL_INIT(rise, 16);
    p->width = width;
    find_bottom(p, value, width);
    for (int side = -1; side <= 1; side += 2) {
        mpfr_set_si_2exp(q, side * 181L, width - 8, MPFR_RNDN);
        profile_at(value, p, q, -2 * width - 4, 8 + larger(size_of(p->bottom) + 2 * width, 0));
        mpfr_sub(rise, value->low, p->bottom, MPFR_RNDN);
        if (larger(size_of(rise), size_of_width(value)) > -2 * width)
            return true;
    }
    return false;
}

static void find_width(Profile *p, long widest)
{
    Interval *value = intervals_new(1, 64);
    long wide = smaller(widest, 0), narrow = wide;
    if (is_wide_enough(p, value, wide))
        for (long stride = 2; narrow > -FARTHEST && is_wide_enough(p, value, narrow -= stride);
             stride += stride / 2)
            wide = narrow;
    else
        for (long stride = 2; wide < smaller(widest, FARTHEST) &&
                              !is_wide_enough(p, value, wide = smaller(wide + stride, widest));
             stride += stride / 2)
            narrow = wide;
    while (wide - narrow > 1) {
        const long middle = narrow + (wide - narrow) / 2;
        *(is_wide_enough(p, value, middle) ? &wide : &narrow) = middle;
    }
    p->width = wide < FARTHEST ? wide : 0;
    p->continuation = continuation_new(p->formula, find_bottom(p, value, p->width));
    intervals_free(value, 1);
}

Status profile_init(Profile *out, Formula *formula, long widest)
{
    const bool polynomial =
        formula->kind == FORMULA_POLY && poly_low_degree(&formula->poly, VAR_Q) >= 0;
    *out = (Profile){.formula = formula_retain(formula),
                     .degree = polynomial ? poly_degree(&formula->poly, VAR_Q) : -1,
                     .reach = BALL_TINY,
                     .order = 2,
                     .precision = 64};
    mpfr_init2(out->bottom, 64);
    mpfr_set_zero(out->bottom, 1);
    TRY(read_form(out, formula, false));
    find_width(out, widest);
    TRY(budget_check());
    if (!mpfr_number_p(out->bottom))
        return fail("the potential has no finite value at its minimum");
    out->reach = larger(out->reach, out->width + ROOM);
    out->precision += larger(size_of(out->bottom) - profile_scale(out), 0);
    if (out->width <= -FARTHEST || out->reach - out->width > MOST_SPAN ||
        out->precision > MOST_LOST)
        return fail_as(FAILURE_LIMIT, "these digits cannot be reached: the width of a state is too "
                                      "small for the other scales of this potential");
    return OK;
}

void profile_clear(Profile *p)
{
    while (p->prepared) {
        Prepared *first = p->prepared;
        p->prepared = first->next;
        enclosure_free(first->enclosure);
        memory_free(first);
    }
    continuation_free(p->continuation);
    mpfr_clear(p->bottom);
    formula_release(p->formula);
}
