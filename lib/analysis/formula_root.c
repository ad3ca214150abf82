/* Two walks go outwards from the point, in steps that grow and shrink. A step is clear where an
 * enclosure of f holds no 0. Otherwise let f^(k) be the first derivative that keeps its sign on the
 * step. If f^(k-1) has a zero there at which all lower derivatives vanish too, then by Rolle's
 * theorem that is the only zero of f. Failing both, the step is halved. */
#include "analysis/formula_root.h"

#include "algebra/retry.h"
#include "analysis/enclosure.h"
#include "analysis/recognise.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "number/ball.h"
#include "number/root.h"

enum {
    MOST_DERIVATIVES = 64, /* of a polynomial */
    OF_A_FORMULA = 6,
    MOST_WORK = 1 << 24, /* in operations on a word, beyond what long coefficients need */
    FINEST = 100,        /* a step is not halved below 2^-FINEST of its place, */
    SMALLEST = -400,     /* or below 2^SMALLEST, less the bits of the coefficients */
    FARTHEST = 1 << 12,  /* a walk ends at 2^FARTHEST, plus those bits */
    BITS = FINEST + 28,  /* of the arithmetic, plus those bits: enough to resolve such a step */
};

typedef struct {
    Formula *derivatives[MOST_DERIVATIVES + 1];
    int top;
    long bits; /* of the longest coefficient */
    double work;
    long halvings;
    Enclosure *enclosure;
    mpfr_prec_t precision; /* of the zero */
} Search;

typedef struct {
    Real place, step, zero; /* the first two are exact; the step has the sign of the walk */
    Poly exact;
    int multiplicity; /* of the zero that it has found, or 0 */
    bool is_exact, ended;
} Walk;

static long longest_coefficient(const Formula *f)
{
    if (!f)
        return 0;
    long bits = larger(longest_coefficient(f->left), longest_coefficient(f->right));
    for (size_t i = 0; i < f->poly.length; i++)
        bits = larger(bits, rational_bits(f->poly.terms[i].coefficient));
    return bits;
}

/* abs(u), sqrt(u) and positive powers of u have the zeros of u. */
static Formula *innermost(Formula *f)
{
    mpq_srcptr power = f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    const bool same = (f->kind == FORMULA_APPLY && (f->fn == FN_ABS || f->fn == FN_SQRT)) ||
                      (power && mpq_sgn(power) > 0);
    return same ? innermost(f->left) : f;
}

static void search_prepare(Search *s, Formula *f, mpfr_prec_t precision)
{
    enum { MOST_SIZE = 2000 };
    *s = (Search){.derivatives = {formula_retain(f)}, .bits = longest_coefficient(f)};
    s->precision = larger(precision, 4 * s->bits + BITS);
    s->enclosure = enclosure_new(f, BITS + s->bits);
    const int most = f->kind == FORMULA_POLY ? MOST_DERIVATIVES : OF_A_FORMULA;
    while (s->top < most && formula_depends_on(f, VAR_Q) && (!s->top || f->size < MOST_SIZE) &&
           status_succeeded(formula_diff(s->derivatives + s->top + 1, f, VAR_Q)))
        f = s->derivatives[++s->top];
}

static double cost_of(const Formula *f)
{
    if (!f)
        return 0;
    const double own = f->kind != FORMULA_APPLY ? 1 : function_is_special(f->fn) ? 100 : 5;
    return own + (double)f->poly.length + cost_of(f->left) + cost_of(f->right);
}

static bool evaluates(Real *out, Search *s, int k, const Real *x)
{
    s->work += cost_of(s->derivatives[k]) * (double)real_precision(out) / (double)(64 + s->bits);
    return status_succeeded(formula_evaluate(out, s->derivatives[k], VAR_Q, x));
}

/* Unlike a ball, an interval stays clear of 0 however fast f grows. */
static bool is_plainly_clear(Search *s, const Real *span)
{
    s->work += 4 * cost_of(s->derivatives[0]);
    const long good = ball_good_bits(span);
    Interval *q = intervals_new(2, 64 + s->bits + larger(good, 0)), *value = q + 1;
    interval_set_real(q, span);
    enclosure_over(value, s->enclosure, q);
    const bool clear = value->texture == INTERVAL_EMPTY || interval_sign(value);
    intervals_free(q, 2);
    return clear;
}

/* The first derivative that keeps its sign, or -1. Each is enclosed by its value in the middle and
 * the enclosure of the next, where that is tighter. */
static int first_signed(Search *s, const Real *span)
{
    /* The derivatives of a formula grow quickly, so it takes some halvings to earn each. */
    const long earned = s->derivatives[0]->kind == FORMULA_POLY ? s->top : 1 + s->halvings / 12;
    Real *values = balls_new((size_t)s->top + 3, real_precision(span));
    Real *middle = values + s->top + 1, *other = middle + 1;
    ball_set_mpfr(middle, span->mid);
    int k = 0;
    while (k <= s->top && k <= earned && evaluates(values + k, s, k, span) &&
           !real_sign(values + k++)) {
    }
    int first = k && real_sign(values + k - 1) ? k - 1 : -1;
    for (k -= 2; k >= 0 && evaluates(other, s, k, middle); k--) {
        MPFR_DECL_INIT(change, 32);
        ball_sizes(NULL, change, values + k + 1);
        mpfr_mul(change, change, span->radius, MPFR_RNDU);
        real_add_error(other, change);
        if (mpfr_less_p(other->radius, values[k].radius))
            ball_swap(other, values + k);
        first = real_sign(values + k) ? k : first;
    }
    balls_free(values, (size_t)s->top + 3);
    return first;
}

static Status value_and_slope(Real *value, Real *slope, const Real *x, void *context)
{
    Formula *const *f = context;
    if (slope && !(f[1] && status_succeeded(formula_evaluate(slope, f[1], VAR_Q, x))))
        real_set_si(slope, 0);
    return formula_evaluate(value, f[0], VAR_Q, x);
}

/* From the bracket that a third of the precision gives, Newton's method needs few steps. */
Status formula_root_between(Real *out, Formula *f, Formula *slope, mpfr_srcptr below,
                            mpfr_srcptr above)
{
    Formula *both[] = {f, slope};
    if (real_precision(out) < 512)
        return root_between(out, value_and_slope, both, below, above);
    Real *rough = balls_new(3, real_precision(out) / 3), *ends = rough + 1;
    Status status = formula_root_between(rough, f, slope, below, above);
    ball_ends(ends[0].mid, ends[1].mid, rough);
    const bool rising = mpfr_less_p(below, above);
    if (mpfr_greater_p(ends[0].mid, rising ? below : above) &&
        mpfr_less_p(ends[1].mid, rising ? above : below)) {
        below = ends[!rising].mid;
        above = ends[rising].mid;
    }
    if (!status)
        status = root_between(out, value_and_slope, both, below, above);
    balls_free(rough, 3);
    return status;
}

static bool vanishes_exactly(Formula *f, const Poly *at)
{
    Formula *place = formula_from_poly(at), *value = NULL;
    const bool zero = status_succeeded(formula_substitute(&value, f, VAR_Q, place)) &&
                      value->kind == FORMULA_POLY && poly_is_zero(&value->poly);
    formula_release(place);
    formula_release(value);
    return zero;
}

/* A fraction, a root or a multiple of pi in the ball, where the first `count` derivatives are 0. */
static bool find_exactly(Poly *out, const Search *s, const Real *x, int count)
{
    Real ratio;
    real_init(&ratio, real_precision(x));
    real_set_pi(&ratio);
    bool found = recognise_algebraic(out, x);
    if (!found && status_succeeded(real_div(&ratio, x, &ratio)) &&
        (found = recognise_algebraic(out, &ratio)))
        poly_shift(out, out, VAR_PI, 1);
    for (int k = 0; k < count && found; k++)
        found = vanishes_exactly(s->derivatives[k], out);
    real_clear(&ratio);
    return found;
}

/* Whether the zero of derivative k - 1 between the ends, where that is negative and positive,
 * cannot be told from a zero of the lower ones. */
static Status locate(Walk *walk, Search *s, int k, const Real *below, const Real *above)
{
    Real *x = &walk->zero, value;
    real_init(&value, s->precision);
    const mpfr_prec_t farther = s->precision + real_precision_for(RETRY_ZERO_DIGITS);
    Status status = OK;
    bool open = true;
    for (int round = 0; round < 2 && open && !status && !walk->multiplicity; round++) {
        mpfr_set_prec(x->mid, round ? farther : s->precision);
        mpfr_set_prec(value.mid, real_precision(x));
        status = formula_root_between(x, s->derivatives[k - 1], s->derivatives[k], below->mid,
                                      above->mid);
        for (int j = k - 2; j >= 0 && open && !status; j--)
            open = evaluates(&value, s, j, x) && !real_sign(&value);
        if (!status && open && !round)
            walk->is_exact = find_exactly(&walk->exact, s, x, k);
        if (!status && open && (round || k == 1 || walk->is_exact))
            walk->multiplicity = k;
    }
    if (walk->multiplicity > 1 && !walk->is_exact)
        retry_assume(ASSUMED_EQUAL, &value);
    real_clear(&value);
    return status;
}

/* By the signs of derivative k - 1 at the ends of the span. */
static Status look_between(bool *clear, Walk *walk, Search *s, int k, const Real *span)
{
    Real *ends = balls_new(3, real_precision(span)), *value = ends + 2;
    ball_ends(ends[0].mid, ends[1].mid, span);
    int signs[2] = {0};
    for (int i = 0; i < 2; i++)
        signs[i] = evaluates(value, s, k - 1, ends + i) ? real_sign(value) : 0;
    *clear = k == 1 && signs[0] * signs[1] > 0;
    Status status = signs[0] * signs[1] < 0
                        ? locate(walk, s, k, ends + (signs[0] > 0), ends + (signs[0] < 0))
                        : OK;
    balls_free(ends, 3);
    return status;
}

/* A step that can shrink no more is beside a pole, a kink, an end of the domain, or a zero that is
 * too flat. The walk passes a pole, and ends where f underflows. */
static Status pass_obstacle(Walk *walk, Search *s, const Real *span)
{
    enum { WIDER = 4, UNDERFLOW_SIZE = -(1 << 29), WORK_OF_A_GUESS = 4000 };
    s->work += WORK_OF_A_GUESS;
    Real *wide = balls_new(2, real_precision(span)), *value = wide + 1;
    real_set(wide, span);
    mpfr_mul_2ui(wide->radius, wide->radius, WIDER, MPFR_RNDU);
    real_copy(&walk->zero, wide);
    walk->multiplicity = walk->is_exact = find_exactly(&walk->exact, s, wide, 1);
    const bool doubt = !walk->is_exact && evaluates(value, s, 0, wide) && !real_sign(value);
    walk->ended = doubt && ball_size(value) < UNDERFLOW_SIZE;
    bool clear = false;
    Status status = doubt && !walk->ended ? look_between(&clear, walk, s, 1, wide) : OK;
    if (!status && doubt && !walk->ended && !walk->multiplicity)
        status = fail("cannot tell whether the formula is zero at about %.10g: it is too flat "
                      "there, or not smooth",
                      ball_to_double(span));
    balls_free(wide, 2);
    return status;
}

/* A span reaches a little behind its step, so that no zero can hide at the ends. */
static Status advance(Walk *walk, Search *s)
{
    const long size = ball_size(&walk->step), place = ball_size(&walk->place);
    const long depth = larger(place, 0) - size;
    Real span;
    real_init(&span, BITS + s->bits + 2 * larger(depth, 0));
    real_scale(&span, &walk->step, 7, 16);
    real_add(&span, &span, &walk->place);
    mpfr_abs(span.radius, walk->step.mid, MPFR_RNDU);
    mpfr_mul_d(span.radius, span.radius, 0.6, MPFR_RNDU);
    const int k = is_plainly_clear(s, &span) ? 0 : first_signed(s, &span);
    bool clear = k == 0;
    Status status = k > 0 ? look_between(&clear, walk, s, k, &span) : OK;
    const bool stuck = !clear && (size < place - FINEST - s->bits || size < SMALLEST - s->bits);
    if (!status && stuck && !walk->multiplicity)
        status = pass_obstacle(walk, s, &span);
    if (clear || stuck) {
        mpfr_add(span.mid, walk->place.mid, walk->step.mid, MPFR_RNDN);
        mpfr_swap(span.mid, walk->place.mid);
    }
    s->halvings += !clear;
    if (!stuck)
        ball_scale(&walk->step, &walk->step, clear ? 1 : -1);
    walk->ended = walk->ended || walk->multiplicity || place > FARTHEST + s->bits;
    real_clear(&span);
    return status ? status : budget_check();
}

/* The sign of the difference in how far the two walks have come, the rising one first. */
static int lead(const Walk *walks, const Real *near)
{
    const Real *up = walks[0].multiplicity ? &walks[0].zero : &walks[0].place;
    const Real *down = walks[1].multiplicity ? &walks[1].zero : &walks[1].place;
    Real *w = balls_new(2, real_precision(up) + real_precision(down));
    for (int i = 0; i < 2; i++) {
        real_sub(w + i, i ? down : up, near);
        mpfr_abs(w[i].mid, w[i].mid, MPFR_RNDN);
    }
    real_sub(w, w, w + 1);
    const int sign = real_sign(w);
    balls_free(w, 2);
    return sign;
}

static Status run_walks(Walk **best, Walk *walks, Search *s, const Real *near)
{
    while (s->work < MOST_WORK) {
        const int behind = lead(walks, near) > 0;
        *best = walks + (walks[behind].ended && !walks[behind].multiplicity ? !behind : behind);
        if ((*best)->multiplicity)
            return OK;
        if ((*best)->ended)
            break;
        TRY(advance(*best, s));
    }
    if (mpfr_equal_p(walks[0].place.mid, walks[1].place.mid))
        return fail("the formula cannot be told from zero anywhere about %.10g",
                    ball_to_double(near));
    char range[96];
    mpfr_snprintf(range, sizeof range, "%.6RUg to %.6RDg", walks[1].place.mid, walks[0].place.mid);
    return fail(
        "no zero was found from %s, where the search ended: to look elsewhere, change `near`",
        range);
}

Status formula_root(Real *out, Poly *exact, bool *is_exact, Formula *f, const Real *near,
                    bool close)
{
    Search s;
    search_prepare(&s, innermost(f), real_precision(out));
    Walk walks[2] = {0}, *best = walks;
    for (int i = 0; i < 2; i++) {
        real_init(&walks[i].place, real_precision(near));
        real_init(&walks[i].step, 64);
        real_init(&walks[i].zero, s.precision);
        ball_set_mpfr(&walks[i].place, near->mid);
        ball_set_double(&walks[i].step, i ? -0.618034 : 0.618034);
        if (close && real_sign(near))
            ball_scale(&walks[i].step, &walks[i].step, ball_size(near) - 32);
    }
    real_set(&best->zero, near);
    best->is_exact = !close && find_exactly(&best->exact, &s, &best->zero, 1);
    Status status = best->is_exact ? OK : run_walks(&best, walks, &s, near);
    real_set(out, &best->zero);
    poly_set(exact, &best->exact);
    *is_exact = best->is_exact;
    for (int i = 0; i < 2; i++) {
        real_clear(&walks[i].place);
        real_clear(&walks[i].step);
        real_clear(&walks[i].zero);
        poly_clear(&walks[i].exact);
    }
    for (int k = 0; k <= s.top; k++)
        formula_release(s.derivatives[k]);
    enclosure_free(s.enclosure);
    return status;
}
