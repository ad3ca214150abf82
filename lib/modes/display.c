#include "modes/display.h"

#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "formula/formula_builder.h"
#include "formula/quotient.h"
#include "formula/rooted.h"
#include "modes/field.h"

#include <stdlib.h>
#include <string.h>

/* The terms that share a cosine or a sine, and the roots that no polynomial holds. */
typedef struct {
    Combination c;
    bool sine;
    unsigned roots; /* a bit for each mode */
    Poly sum;
} Piece;

typedef struct {
    int n;
    Poly bases[LIMIT_MODES], roots[LIMIT_MODES]; /* a root is 0 where it is no polynomial */
    Piece *pieces;
    size_t count, capacity;
    Builder builder;
} Display;

/* Each base is `top` over the scale of its mode. */
static void display_init(Display *d, const Modes *modes, long top)
{
    *d = (Display){.n = modes->count};
    for (int i = 0; i < d->n && !d->builder.status; i++) {
        Poly *base = d->bases + i;
        poly_set_si(base, top, 1);
        d->builder.status = field_divide(base, base, modes->scales + i);
        if (!field_root(d->roots + i, &(Variable){0}, base, true, field_precision(base)))
            poly_clear(d->roots + i);
    }
}

/* Multiplies by each base to half of its exponent, and returns the roots that are left. */
static unsigned rescale(Poly *x, Display *d, const int *halves)
{
    Poly power = {0};
    unsigned roots = 0;
    for (int i = 0; i < d->n && !d->builder.status; i++) {
        const int odd = halves[i] % 2 != 0;
        if (!halves[i] || poly_is_one(d->bases + i))
            continue;
        if (!poly_make_invertible(&power, d->bases + i))
            poly_set(&power, d->bases + i);
        d->builder.status = poly_pow(&power, &power, (halves[i] - odd) / 2);
        poly_mul(x, x, &power);
        if (odd && poly_is_zero(d->roots + i))
            roots |= 1U << i;
        else if (odd)
            poly_mul(x, x, d->roots + i);
        field_settle(x);
    }
    poly_clear(&power);
    return roots;
}

static void add_terms(Display *d, Piece key, const Poly *x, const Power *monomial, size_t count)
{
    size_t at = 0;
    while (at < d->count && (d->pieces[at].sine != key.sine || d->pieces[at].roots != key.roots ||
                             memcmp(&d->pieces[at].c, &key.c, sizeof key.c) != 0))
        at++;
    if (at == d->count) {
        d->pieces = memory_grow(d->pieces, &d->capacity, d->count + 1, sizeof(Piece));
        d->pieces[d->count++] = key;
    }
    for (size_t i = 0; i < x->length; i++) {
        Term *term = poly_push(&d->pieces[at].sum, x->terms[i].count + count);
        mpq_set(term->coefficient, x->terms[i].coefficient);
        term->count =
            powers_multiply(term->powers, x->terms[i].powers, x->terms[i].count, monomial, count);
    }
}

/* The function stays as it is written, and is not expanded in single angles. The angle is a formula
 * too, so that it reads from the first mode on. */
static Formula *write_wave(Builder *b, const Piece *piece)
{
    Formula *angle = NULL, *wave = NULL;
    Poly term = {0};
    for (int i = 0; i < LIMIT_MODES && !b->status; i++) {
        if (!piece->c.k[i])
            continue;
        poly_set_power(&term, variable_mode(MODE_THETA, i + 1), 1);
        poly_scale_si(&term, &term, piece->c.k[i], 1);
        Formula *next = leaf(b, &term);
        if (angle && !(b->status = formula_branch(&next, FORMULA_ADD, angle, next)))
            hold(b, next);
        angle = next;
    }
    poly_clear(&term);
    if (!angle)
        return integer(b, 1);
    if (!b->status && !(b->status = formula_branch(&wave, FORMULA_APPLY, angle, NULL)))
        hold(b, wave)->fn = piece->sine ? FN_SIN : FN_COS;
    return wave;
}

static Formula *write_poly(Builder *b, const Poly *p)
{
    Formula *f = NULL;
    if (!b->status)
        b->status = formula_from_rooted(&f, p);
    return hold(b, f);
}

static Formula *write_pieces(Display *d, Piece *pieces, size_t count)
{
    Builder *b = &d->builder;
    if (count > 1) {
        Formula *first = write_pieces(d, pieces, count / 2);
        return combine(b, FORMULA_ADD, first,
                       write_pieces(d, pieces + count / 2, count - count / 2));
    }
    poly_normalize(&pieces->sum);
    Formula *product = write_poly(b, &pieces->sum);
    for (int i = 0; i < d->n; i++)
        if (pieces->roots >> i & 1)
            product = times(b, product, apply(b, FN_SQRT, write_poly(b, d->bases + i)));
    return times(b, product, write_wave(b, pieces));
}

static int by_rising_order(const void *first, const void *second)
{
    const Piece *a = first, *b = second;
    long gap = combination_order(&a->c) - combination_order(&b->c);
    for (int i = 0; !gap && i < LIMIT_MODES; i++)
        gap = b->c.k[i] - a->c.k[i];
    return (int)(gap                  ? gap
                 : a->sine != b->sine ? a->sine - b->sine
                                      : (long)a->roots - (long)b->roots);
}

static Status display_finish(Formula **out, Display *d)
{
    if (d->count)
        qsort(d->pieces, d->count, sizeof(Piece), by_rising_order);
    Formula *sum = d->count ? write_pieces(d, d->pieces, d->count) : integer(&d->builder, 0);
    for (size_t i = 0; i < d->count; i++)
        poly_clear(&d->pieces[i].sum);
    for (int i = 0; i < d->n; i++) {
        poly_clear(d->bases + i);
        poly_clear(d->roots + i);
    }
    memory_free(d->pieces);
    if (!d->builder.status)
        d->builder.status = budget_check();
    return builder_finish(out, &d->builder, sum);
}

static Combination combination_of(const int *exponents, int n)
{
    Combination c = {0};
    for (int i = 0; i < n; i++)
        c.k[i] = (int16_t)(exponents[i] - exponents[n + i]);
    return c;
}

/* z^a w^b is J^((a + b)/2) (2/scale)^(k/2) exp(i k theta), and its mirror image the conjugate. */
static void add_action_term(Display *d, Poly *x, const int *exponents, bool imaginary, int by)
{
    const Combination c = combination_of(exponents, d->n);
    const int sign = combination_sign(&c);
    if (sign < 0)
        return;
    Power monomial[LIMIT_MODES];
    int halves[LIMIT_MODES] = {0};
    size_t count = 0;
    poly_scale_si(x, x, !sign ? 1 : imaginary ? -2 : 2, 1);
    for (int i = 0; i < d->n; i++) {
        const int power = exponents[i] + exponents[d->n + i], left = power - 2 * (i == by);
        halves[i] = c.k[i];
        if (i == by)
            poly_scale_si(x, x, power, 2);
        if (left)
            monomial[count++] = (Power){variable_root(variable_mode(MODE_J, i + 1)), left};
    }
    add_terms(d, (Piece){.c = c, .sine = imaginary, .roots = rescale(x, d, halves)}, x, monomial,
              count);
}

Status display_in_actions(Formula **out, const NormalForm *form, long degree, int by)
{
    Display d;
    Poly x = {0};
    display_init(&d, &form->modes, 2);
    for (int side = 0; side < 2; side++) {
        const Poly *p = side ? &form->form[degree].im : &form->form[degree].re;
        for (size_t next = 0; next < p->length && !budget_stopped();) {
            int exponents[2 * LIMIT_MODES] = {0};
            term_exponents(exponents, p->terms + next, d.n);
            poly_next_coefficient(&x, &next, p);
            add_action_term(&d, &x, exponents, side, by);
        }
    }
    poly_clear(&x);
    return display_finish(out, &d);
}

Status display_in_coordinates(Formula **out, const NormalForm *form, long degree, NormalGoal goal,
                              int modes)
{
    Display d;
    Poly x = {0};
    const Poly *p = &form->parts[degree].re;
    display_init(&d, &form->modes, 1);
    for (size_t next = 0; next < p->length && !budget_stopped();) {
        int exponents[2 * LIMIT_MODES] = {0}, halves[LIMIT_MODES] = {0};
        Power monomial[2 * LIMIT_MODES];
        size_t count = 0;
        term_exponents(exponents, p->terms + next, d.n);
        for (int i = 0; i < 2 * d.n; i++) {
            halves[i % d.n] += goal == NORMAL_CARTESIAN ? exponents[i] : 0;
            if (exponents[i])
                monomial[count++] = (Power){modes_coordinate(modes, i), exponents[i]};
        }
        poly_next_coefficient(&x, &next, p);
        add_terms(&d, (Piece){.roots = rescale(&x, &d, halves)}, &x, monomial, count);
    }
    poly_clear(&x);
    return display_finish(out, &d);
}

/* Adds x times the wave of `key`, and turns the angles from that of `mode` on into waves too. */
static void add_waves(Display *d, Piece key, const Poly *x, int mode)
{
    while (mode < LIMIT_MODES && !poly_depends_on(x, variable_mode(MODE_THETA, mode + 1)))
        mode++;
    if (mode == LIMIT_MODES) {
        if (!poly_is_zero(x))
            add_terms(d, key, x, NULL, 0);
        return;
    }
    Fourier f = {0};
    Poly half = {0};
    fourier_from_poly(&f, x, variable_mode(MODE_THETA, mode + 1));
    const bool first = !combination_sign(&key.c);
    for (size_t i = 0; i < 2 * f.length && !budget_stopped(); i++) {
        const bool sine = i % 2;
        for (int sign = 1; sign >= (first ? 1 : -1); sign -= 2) {
            Piece next = {.c = key.c, .sine = key.sine != sine};
            next.c.k[mode] = (int16_t)(sign * (int)(i / 2));
            poly_scale_si(&half, (sine ? f.sine : f.cosine) + i / 2,
                          !sine      ? 1
                          : key.sine ? -sign
                                     : sign,
                          first ? 1 : 2);
            add_waves(d, next, &half, mode + 1);
        }
    }
    fourier_clear(&f);
    poly_clear(&half);
}

Status display_poly(Formula **out, const Poly *p)
{
    Display d = {0};
    add_waves(&d, (Piece){0}, p, 0);
    return display_finish(out, &d);
}

bool normal_form_has_angle(Combination *out, const NormalForm *form, int mode)
{
    for (long i = 0; i < 2 * (form->degree + 1); i++) {
        const Poly *p = i % 2 ? &form->form[i / 2].im : &form->form[i / 2].re;
        for (size_t j = 0; j < p->length; j++) {
            int exponents[2 * LIMIT_MODES] = {0};
            term_exponents(exponents, p->terms + j, form->modes.count);
            *out = combination_of(exponents, form->modes.count);
            combination_reduce(out);
            if (out->k[mode])
                return true;
        }
    }
    return false;
}
