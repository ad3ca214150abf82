/* A narrow interval is taken as a ball. On a wide one, or beside a pole of gamma, a function that
 * is monotonic or convex is worked out at the ends. */
#include "special/ranges.h"

#include "number/ball.h"
#include "special/special.h"

#include <math.h>

static void set_sized(Interval *out, double size, Texture texture)
{
    mpfr_set_d(out->low, -size, MPFR_RNDD);
    mpfr_set_d(out->high, size, MPFR_RNDU);
    out->texture = texture;
}

/* Over the arguments, or with `ends`, at those points. A ball that is wholly outside is empty. */
static void evaluate(Interval *out, Elementary fn, const Interval *arguments,
                     const mpfr_srcptr *ends)
{
    const size_t count = (size_t)function_arity(fn);
    Real *w = balls_new(count + 2, mpfr_get_prec(out->low)), *value = w + count, *edge = value + 1;
    Number numbers[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; i < count; i++) {
        if (ends)
            ball_set_mpfr(w + i, ends[i]);
        else
            interval_to_real(w + i, arguments + i);
        numbers[i].ball = w + i;
    }
    Status status = special_apply(value, edge, fn, numbers);
    const bool outside = status && status->kind == FAILURE_ERROR;
    interval_set_result(out, value, status);
    if (outside || !mpfr_zero_p(edge->radius))
        out->texture = outside ? INTERVAL_EMPTY : INTERVAL_ROUGH;
    balls_free(w, count + 2);
}

/* With c and m at the ends that take them towards the edge of the domain, or away from it. */
static void integral_at(Interval *out, Elementary fn, const Interval *arguments, mpfr_srcptr x,
                        bool towards)
{
    mpfr_srcptr ends[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < function_arity(fn); i++)
        ends[i] = towards ? arguments[i].high : arguments[i].low;
    if (x)
        ends[function_arity(fn) - 2] = x;
    evaluate(out, fn, arguments, ends);
}

/* It rises with x and has its sign. In size it rises with c and m, but E falls with m. */
static void integral_range(Interval *out, Interval *at, Elementary fn, const Interval *arguments)
{
    const Interval *m = arguments + function_arity(fn) - 1;
    const Interval *x = integral_is_complete(fn) ? NULL : m - 1;
    set_sized(out, INFINITY, INTERVAL_SMOOTH);
    for (int side = -1; side <= 1; side += 2) {
        mpfr_srcptr end = !x ? NULL : side < 0 ? x->low : x->high;
        const bool larger = (end && mpfr_sgn(end) < 0 ? -1 : 1) == side;
        integral_at(at, fn, arguments, end, larger == (integral_kind(fn) != 2));
        mpfr_ptr bound = side < 0 ? out->low : out->high;
        if (interval_is_bounded(at))
            mpfr_set(bound, side < 0 ? at->low : at->high, side < 0 ? MPFR_RNDD : MPFR_RNDU);
        else if (!larger)
            mpfr_set_zero(bound, 1);
    }
    if (mpfr_cmp_ui(m->high, 1) < 0 &&
        (integral_kind(fn) < 3 || mpfr_cmp_ui(arguments->high, 1) < 0))
        return;
    const bool rising = x && mpfr_cmpabs(x->low, x->high) < 0;
    integral_at(at, fn, arguments, !x ? NULL : rising ? x->high : x->low, true);
    out->texture = at->texture == INTERVAL_SMOOTH ? INTERVAL_SMOOTH : INTERVAL_ROUGH;
    if (out->texture == INTERVAL_SMOOTH || (x && !interval_sign(x)))
        return;
    integral_at(at, fn, arguments, !x ? NULL : rising ? x->low : x->high, false);
    if (at->texture == INTERVAL_EMPTY)
        out->texture = INTERVAL_EMPTY;
}

/* Whether it lies on one side of an integer, within 1/64. If that is a pole, its term outweighs
 * the rest of the slope, which for log gamma is about log |x| < 44. */
static bool is_beside_integer(const Interval *x)
{
    if (!mpfr_fits_slong_p(x->low, MPFR_RNDN))
        return false;
    const long nearest = mpfr_get_si(x->low, MPFR_RNDN);
    MPFR_DECL_INIT(low, 32);
    MPFR_DECL_INIT(high, 32);
    mpfr_sub_si(low, x->low, nearest, MPFR_RNDD);
    mpfr_sub_si(high, x->high, nearest, MPFR_RNDU);
    return mpfr_sgn(low) * mpfr_sgn(high) > 0 && mpfr_cmp_d(low, -0x1p-6) > 0 &&
           mpfr_cmp_d(high, 0x1p-6) < 0;
}

/* Beside a pole both are monotonic. So is polygamma for x > 0, where gamma falls to 0.8856,
 * at 1.4616, and then rises. */
static void gamma_range(Interval *out, Interval *at, Elementary fn, const Interval *arguments)
{
    const Interval *x = arguments + (fn == FN_POLYGAMMA);
    set_sized(out, -INFINITY, INTERVAL_SMOOTH);
    for (int i = 0; i < 2; i++) {
        const mpfr_srcptr ends[] = {arguments->low, i ? x->high : x->low};
        evaluate(at, fn, arguments, ends + (fn == FN_GAMMA));
        if (!interval_is_bounded(at) && fn == FN_GAMMA &&
            interval_sign(x) > 0) /* it has overflowed */
            mpfr_set_d(at->low, 0x1p1000, MPFR_RNDD);
        if (mpfr_inf_p(ends[1]) && fn == FN_POLYGAMMA) {
            mpfr_set_d(at->low, mpfr_zero_p(ends[0]) ? INFINITY : 0, MPFR_RNDD);
            mpfr_set(at->high, at->low, MPFR_RNDU);
        }
        mpfr_min(out->low, out->low, at->low, MPFR_RNDD);
        mpfr_max(out->high, out->high, at->high, MPFR_RNDU);
    }
    if (fn == FN_GAMMA && mpfr_cmp_d(x->low, 1.4617) < 0 && mpfr_cmp_d(x->high, 1.4616) > 0)
        mpfr_set_d(out->low, 0.8856, MPFR_RNDD);
}

static bool is_narrow(const Interval *x)
{
    MPFR_DECL_INIT(width, 32);
    interval_width(width, x);
    return interval_is_bounded(x) && mpfr_cmp_d(width, 0x1p-16) < 0;
}

void special_range(Interval *out, Elementary fn, const Interval *arguments)
{
    const int count = function_arity(fn);
    Texture worst = INTERVAL_SMOOTH;
    bool narrow = true, bounded = true;
    for (int i = 0; i < count; i++) {
        worst = arguments[i].texture > worst ? arguments[i].texture : worst;
        narrow = narrow && is_narrow(arguments + i);
        bounded = bounded && interval_is_bounded(arguments + i);
    }
    set_sized(out, INFINITY, INTERVAL_ROUGH);
    if (bounded && (narrow || !function_is_integral(fn)))
        evaluate(out, fn, arguments, NULL);
    Interval *at = intervals_new(1, mpfr_get_prec(out->low));
    const bool open = worst != INTERVAL_EMPTY && (!narrow || out->texture == INTERVAL_ROUGH);
    const bool steep = fn <= FN_POLYGAMMA && worst != INTERVAL_EMPTY && (open || !is_narrow(out));
    const Interval *last = arguments + count - 1;
    if (open && function_is_integral(fn))
        integral_range(out, at, fn, arguments);
    else if (steep && (interval_sign(last) > 0 || is_beside_integer(last)))
        gamma_range(out, at, fn, arguments);
    else if (open && function_is_jacobi(fn) && !interval_is_bounded(out))
        set_sized(out, fn <= FN_CN ? 1 : INFINITY, INTERVAL_SMOOTH);
    out->texture = worst > out->texture ? worst : out->texture;
    intervals_free(at, 1);
}
