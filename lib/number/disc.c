/* The ring operations on Taylor models, and their bounds. */
#include "number/disc.h"

#include "base/memory.h"
#include "number/ball.h"

enum { MOST_SHIFTED = 129 }; /* the count of terms up to which a polynomial is moved whole */

void disc_init(Disc *f, long room, mpfr_prec_t precision)
{
    *f = (Disc){.c = memory_new((size_t)room, sizeof *f->c), .length = 1, .room = room};
    real_init(f->c, precision);
    mpfr_inits2(DISC_BOUND_BITS, f->rest, f->floor, (mpfr_ptr)NULL);
    disc_reset(f, 1);
}

void disc_init_like(Disc *f, const Disc *other)
{
    disc_init(f, other->room, real_precision(other->c));
}

void disc_clear(Disc *f)
{
    balls_free(f->c, (size_t)f->length);
    mpfr_clears(f->rest, f->floor, (mpfr_ptr)NULL);
}

void disc_swap(Disc *f, Disc *g)
{
    const Disc kept = *f;
    *f = *g;
    *g = kept;
}

/* Pads the polynomial with zeros, or cuts it, within the room. */
static void resize(Disc *f, long length)
{
    while (f->length < length && f->length < f->room)
        real_init(f->c + f->length++, real_precision(f->c));
    while (f->length > length)
        real_clear(f->c + --f->length);
}

void disc_reset(Disc *f, long length)
{
    resize(f, length);
    for (long k = 0; k < f->length; k++)
        real_set_si(f->c + k, 0);
    mpfr_set_zero(f->rest, 1);
    mpfr_set_zero(f->floor, 1);
}

static void add_size(mpfr_ptr sum, const Real *x)
{
    (mpfr_signbit(x->mid) ? mpfr_sub : mpfr_add)(sum, sum, x->mid, MPFR_RNDU);
    mpfr_add(sum, sum, x->radius, MPFR_RNDU);
}

void disc_norm(mpfr_ptr out, const Disc *f, long first)
{
    mpfr_set(out, f->rest, MPFR_RNDU);
    for (long k = first; k < f->length; k++)
        add_size(out, f->c + k);
}

void disc_set(Disc *f, const Disc *g)
{
    resize(f, g->length);
    for (long k = 0; k < f->length; k++)
        real_set(f->c + k, g->c + k);
    disc_norm(f->rest, g, f->length);
    mpfr_set(f->floor, g->floor, MPFR_RNDD);
}

void disc_set_real(Disc *f, const Real *x)
{
    disc_reset(f, 1);
    real_set(f->c, x);
}

void disc_set_bounded(Disc *f, mpfr_srcptr ceiling)
{
    disc_reset(f, 1);
    mpfr_set(f->rest, ceiling, MPFR_RNDU);
}

/* By Horner's rule. The terms of a long polynomial spill into the rest as it goes, and so cannot
 * cancel there. */
void disc_set_polynomial(Disc *f, const Real *p, long count, const Real *centre, const Real *radius)
{
    Disc sum;
    disc_init(&sum, count && count <= MOST_SHIFTED ? count : f->room, real_precision(f->c));
    Real term;
    real_init(&term, real_precision(f->c));
    MPFR_DECL_INIT(reach, DISC_BOUND_BITS);
    mpfr_set_zero(reach, 1);
    add_size(reach, centre);
    add_size(reach, radius);
    for (long i = count - 1; i >= 0; i--) {
        resize(&sum, count - i);
        mpfr_mul(sum.rest, sum.rest, reach, MPFR_RNDU);
        for (long k = count - i > sum.length ? sum.length - 1 : sum.length - 2; k >= 0; k--) {
            real_mul(&term, sum.c + k, radius);
            if (k + 1 < sum.length)
                real_add(sum.c + k + 1, sum.c + k + 1, &term);
            else
                add_size(sum.rest, &term);
            real_mul(sum.c + k, sum.c + k, centre);
        }
        real_add(sum.c, sum.c, p + i);
    }
    disc_set(f, &sum);
    real_clear(&term);
    disc_clear(&sum);
}

void disc_restrict(Disc *f, const Real *centre, const Real *radius)
{
    Disc part;
    disc_init_like(&part, f);
    disc_set_polynomial(&part, f->c, f->length, centre, radius);
    mpfr_add(part.rest, part.rest, f->rest, MPFR_RNDU);
    mpfr_set(part.floor, f->floor, MPFR_RNDD);
    disc_swap(f, &part);
    disc_clear(&part);
}

void disc_floor(mpfr_ptr out, const Disc *f)
{
    MPFR_DECL_INIT(spread, DISC_BOUND_BITS);
    disc_norm(spread, f, 1);
    mpfr_add(spread, spread, f->c->radius, MPFR_RNDU);
    mpfr_abs(out, f->c->mid, MPFR_RNDD);
    mpfr_sub(out, out, spread, MPFR_RNDD);
    mpfr_max(out, out, f->floor, MPFR_RNDD);
}

/* By the lemma of Schwarz and Pick, the slope of the rest is at most rest/(1 - y^2). */
void disc_enclose(Real *out, const Disc *f, int derivative)
{
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    real_set_si(out, 0);
    if (derivative < f->length)
        real_set(out, f->c + derivative);
    mpfr_mul_2si(size, f->rest, derivative, MPFR_RNDU);
    real_add_error(out, size);
    for (long k = derivative + 1; k < f->length; k++) {
        mpfr_set_zero(size, 1);
        add_size(size, f->c + k);
        mpfr_mul_si(size, size, derivative ? k : 1, MPFR_RNDU);
        mpfr_mul_2si(size, size, derivative - k, MPFR_RNDU);
        real_add_error(out, size);
    }
}

void disc_neg(Disc *f)
{
    for (long k = 0; k < f->length; k++)
        real_neg(f->c + k, f->c + k);
}

/* A floor for f + g, where f is the larger. */
static void floor_of_sum(mpfr_ptr out, const Disc *f, const Disc *g)
{
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    disc_norm(size, g, 0);
    mpfr_sub(size, f->floor, size, MPFR_RNDD);
    mpfr_max(out, out, size, MPFR_RNDD);
}

void disc_add(Disc *f, const Disc *g)
{
    MPFR_DECL_INIT(least, DISC_BOUND_BITS);
    mpfr_set_zero(least, 1);
    if (!mpfr_zero_p(f->floor))
        floor_of_sum(least, f, g);
    if (!mpfr_zero_p(g->floor))
        floor_of_sum(least, g, f);
    mpfr_set(f->floor, least, MPFR_RNDD);
    if (g->length > f->length)
        resize(f, g->length);
    for (long k = 0; k < g->length && k < f->length; k++)
        real_add(f->c + k, f->c + k, g->c + k);
    disc_norm(least, g, f->length);
    mpfr_add(f->rest, f->rest, least, MPFR_RNDU);
}

void disc_add_real(Disc *f, const Real *x)
{
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    mpfr_set_zero(size, 1);
    add_size(size, x);
    mpfr_dim(f->floor, f->floor, size, MPFR_RNDD);
    real_add(f->c, f->c, x);
}

void disc_mul(Disc *f, const Disc *g)
{
    Disc product;
    disc_init_like(&product, f);
    resize(&product, f->length + g->length - 1);
    Real term;
    real_init(&term, real_precision(f->c));
    MPFR_DECL_INIT(size, DISC_BOUND_BITS);
    MPFR_DECL_INIT(spilt, DISC_BOUND_BITS); /* what of g finds no room beside the term i of f */
    disc_norm(spilt, g, 0);
    mpfr_mul(product.rest, f->rest, spilt, MPFR_RNDU);
    disc_norm(spilt, g, product.length);
    for (long i = 0; i < f->length; i++) {
        if (i && product.length - i < g->length)
            add_size(spilt, g->c + product.length - i);
        for (long j = 0; !real_is_zero(f->c + i) && j < g->length && i + j < product.length; j++) {
            if (real_is_zero(g->c + j))
                continue;
            real_mul(&term, f->c + i, g->c + j);
            real_add(product.c + i + j, product.c + i + j, &term);
        }
        mpfr_set_zero(size, 1);
        add_size(size, f->c + i);
        mpfr_fma(product.rest, size, spilt, product.rest, MPFR_RNDU);
    }
    if (!mpfr_zero_p(f->floor) || !mpfr_zero_p(g->floor)) {
        disc_floor(size, f);
        disc_floor(spilt, g);
        mpfr_mul(product.floor, size, spilt, MPFR_RNDD);
    }
    disc_swap(f, &product);
    real_clear(&term);
    disc_clear(&product);
}

void disc_blur(Disc *f)
{
    disc_norm(f->rest, f, 0);
    resize(f, 1);
    real_set_si(f->c, 0);
}

void disc_shift(Disc *f, long power)
{
    if (!power)
        return;
    const long length = f->length;
    resize(f, length + power);
    for (long k = length - 1; k >= 0; k--) {
        if (k + power < f->length)
            real_set(f->c + k + power, f->c + k);
        else
            add_size(f->rest, f->c + k);
        real_set_si(f->c + k, 0);
    }
    mpfr_set_zero(f->floor, 1);
}

/* With f = p + r and f(z) = 0, the quotient is (p(y) - p(z))/(y - z) + (r(y) - r(z))/(y - z).
 * The second term is analytic, so it is largest on the circle, where |y - z| >= 1 - |z|. */
void disc_deflate(Disc *f, const Real *zero)
{
    MPFR_DECL_INIT(gap, DISC_BOUND_BITS);
    mpfr_set_zero(gap, 1);
    if (zero)
        add_size(gap, zero);
    mpfr_ui_sub(gap, 1, gap, MPFR_RNDD);
    mpfr_div(f->rest, f->rest, gap, MPFR_RNDU);
    mpfr_mul_2ui(f->rest, f->rest, 1, MPFR_RNDU);
    for (long k = f->length - 2; zero && k >= 1; k--) {
        real_mul(f->c, f->c + k + 1, zero);
        real_add(f->c + k, f->c + k, f->c);
    }
    real_set_si(f->c, 0);
    for (long k = 1; k < f->length; k++)
        ball_swap(f->c + k - 1, f->c + k);
    resize(f, f->length > 1 ? f->length - 1 : 1);
    mpfr_set_zero(f->floor, 1);
}
