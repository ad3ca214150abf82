#include "analysis/enclosure.h"

#include "algebra/constant.h"
#include "analysis/dense.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/disc.h"
#include "special/ranges.h"

enum { MOST_SHIFTED = 128 }; /* the degree up to which a polynomial is expanded afresh */

struct Enclosure {
    Formula *formula;
    Enclosure *left, *right;
    mpfr_prec_t precision;
    /* Of a leaf, by falling power. */
    Interval *coefficients;
    long *powers;
    size_t count;
    Dense dense;
};

static void prepare_leaf(Enclosure *e)
{
    const Poly *p = &e->formula->poly;
    Poly rest = {0}, coefficient = {0};
    Real *ball = balls_new(1, e->precision);
    e->coefficients = intervals_new(p->length, e->precision);
    e->powers = memory_new(p->length, sizeof *e->powers);
    for (poly_set(&rest, p); rest.length; e->count++) {
        poly_take_leading(&coefficient, e->powers + e->count, &rest, VAR_Q);
        interval_set_result(e->coefficients + e->count, ball,
                            poly_evaluate(ball, &coefficient, VAR_Q, NULL));
    }
    if (e->count > 2 && e->powers[0] <= MOST_SHIFTED && dense_suits(p))
        status_free(dense_prepare(&e->dense, p, e->precision));
    balls_free(ball, 1);
    poly_clear(&rest);
    poly_clear(&coefficient);
}

Enclosure *enclosure_new(Formula *formula, mpfr_prec_t precision)
{
    Enclosure *e = memory_new(1, sizeof *e);
    e->formula = formula_retain(formula);
    e->precision = precision;
    if (formula->kind == FORMULA_POLY)
        prepare_leaf(e);
    e->left = formula->left ? enclosure_new(formula->left, precision) : NULL;
    e->right = formula->right ? enclosure_new(formula->right, precision) : NULL;
    return e;
}

void enclosure_free(Enclosure *e)
{
    if (!e)
        return;
    enclosure_free(e->left);
    enclosure_free(e->right);
    intervals_free(e->coefficients, e->formula->poly.length);
    memory_free(e->powers);
    dense_clear(&e->dense);
    formula_release(e->formula);
    memory_free(e);
}

/* By the Taylor expansion about the middle, whose terms do not cancel. */
static void tighten_leaf(Interval *out, Interval *spare, const Enclosure *e, const Interval *q)
{
    enum { CENTRE, RADIUS, VALUE, COUNT };
    Real *w = balls_new(COUNT, e->precision);
    interval_to_real(w + CENTRE, q);
    mpfr_mul_2ui(w[RADIUS].mid, w[CENTRE].radius, 1, MPFR_RNDU);
    mpfr_set_zero(w[CENTRE].radius, 1);
    Disc shifted;
    disc_init(&shifted, e->dense.count, e->precision);
    disc_set_polynomial(&shifted, e->dense.coefficients, e->dense.count, w + CENTRE, w + RADIUS);
    disc_enclose(w + VALUE, &shifted, 0);
    interval_set_result(spare, w + VALUE, real_check_finite(w + VALUE));
    interval_intersect(out, spare);
    disc_clear(&shifted);
    balls_free(w, COUNT);
}

static bool is_loose(const Interval *x)
{
    MPFR_DECL_INIT(width, 32);
    interval_width(width, x);
    mpfr_mul_2ui(width, width, 5, MPFR_RNDU);
    return mpfr_cmpabs(width, x->low) > 0;
}

/* Horner's rule lets the highest power show far out, and the lowest near 0. */
static void enclose_leaf(Interval *out, Interval *spare, const Enclosure *e, const Interval *q)
{
    interval_set(out, e->count ? e->coefficients : spare);
    for (size_t i = 1; i <= e->count; i++) {
        const long drop = e->powers[i - 1] - (i < e->count ? e->powers[i] : 0);
        if (drop) {
            interval_pow_si(spare, q, drop);
            interval_mul(out, out, spare);
        }
        if (i < e->count)
            interval_add(out, out, e->coefficients + i);
    }
    if (e->dense.count && interval_is_bounded(q) && mpfr_less_p(q->low, q->high) && is_loose(out))
        tighten_leaf(out, spare, e, q);
}

static void combine(Interval *out, const Formula *f, Interval *right)
{
    long whole = 0;
    if (f->kind == FORMULA_DIV)
        interval_pow_si(right, right, -1);
    if (f->kind == FORMULA_POW && formula_as_long(&whole, f->right))
        interval_pow_si(out, out, whole);
    else
        (f->kind == FORMULA_ADD   ? interval_add
         : f->kind == FORMULA_SUB ? interval_sub
         : f->kind == FORMULA_POW ? interval_pow
                                  : interval_mul)(out, out, right);
}

static void enclose_special(Interval *out, const Enclosure *e, const Interval *q)
{
    const size_t count = (size_t)function_arity(e->formula->fn);
    Interval *arguments = intervals_new(count, mpfr_get_prec(out->low));
    const Enclosure *rest = e->left;
    for (size_t i = 0; i < count; i++, rest = rest->right)
        enclosure_over(arguments + i, i + 1 < count ? rest->left : rest, q);
    special_range(out, e->formula->fn, arguments);
    intervals_free(arguments, count);
}

void enclosure_over(Interval *out, const Enclosure *e, const Interval *q)
{
    const Formula *f = e->formula;
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn)) {
        enclose_special(out, e, q);
        return;
    }
    if (e->left)
        enclosure_over(out, e->left, q);
    if (f->kind == FORMULA_APPLY) {
        interval_apply(out, f->fn, out);
    } else if (formula_is_step(f)) {
        interval_step(out, out);
    } else {
        Interval *other = intervals_new(1, e->precision);
        if (e->right) {
            enclosure_over(other, e->right, q);
            combine(out, f, other);
        } else {
            enclose_leaf(out, other, e, q);
        }
        intervals_free(other, 1);
    }
}
