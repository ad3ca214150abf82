#include "analysis/recognise.h"

#include "algebra/constant.h"
#include "number/ball.h"
#include "number/integers.h"

#include <stdlib.h>

enum {
    SPARE_BITS = 40, /* that a guess has to explain beyond its own length */
    MOST_LATTICE_BITS = 768,
};

/* By the continued fraction that the two ends share. */
static bool simplest_between(mpq_ptr out, mpq_ptr low, mpq_ptr high, long most_bits)
{
    mpz_t whole, top, bottom; /* the last two are those of the convergent before `out` */
    mpz_inits(whole, top, bottom, NULL);
    mpz_set_ui(mpq_numref(out), 1);
    mpz_set_ui(mpq_denref(out), 0);
    mpz_set_ui(bottom, 1);
    bool last = false;
    while (!last && rational_bits(out) <= most_bits) {
        mpz_cdiv_q(whole, mpq_numref(low), mpq_denref(low));
        last = mpq_cmp_z(high, whole) >= 0;
        mpz_sub_ui(whole, whole, !last);
        mpz_addmul(top, whole, mpq_numref(out));
        mpz_addmul(bottom, whole, mpq_denref(out));
        mpz_swap(top, mpq_numref(out));
        mpz_swap(bottom, mpq_denref(out));
        for (int i = 0; i < 2 && !last; i++) {
            mpq_ptr end = i ? high : low;
            mpz_submul(mpq_numref(end), whole, mpq_denref(end));
            mpq_inv(end, end);
        }
        mpq_swap(low, high);
    }
    mpz_clears(whole, top, bottom, NULL);
    return last && rational_bits(out) <= most_bits;
}

bool recognise_fraction(mpq_ptr out, const Real *x, long most_bits)
{
    mpq_set_ui(out, 0, 1);
    if (!real_sign(x) || labs(ball_size(x)) > most_bits)
        return real_is_finite(x) && !real_sign(x);
    Real *w = balls_new(2, real_precision(x));
    mpq_ptr ends = rationals_new(2);
    ball_sizes(w[0].mid, w[1].mid, x);
    mpfr_get_q(ends, w[0].mid);
    mpfr_get_q(ends + 1, w[1].mid);
    const bool found = simplest_between(out, ends, ends + 1, most_bits);
    if (!found)
        mpq_set_ui(out, 0, 1);
    if (real_sign(x) < 0)
        mpq_neg(out, out);
    rationals_free(ends, 2);
    balls_free(w, 2);
    return found;
}

static long known_bits(const Real *x)
{
    return mpfr_zero_p(x->radius) ? real_precision(x) : ball_good_bits(x);
}

static bool recognise_root(Poly *out, const Real *x, long degree)
{
    Real *power = balls_new(1, real_precision(x));
    mpq_ptr fraction = rationals_new(1);
    Status status = real_pow_si(power, x, degree);
    bool found = !status && recognise_fraction(fraction, power, known_bits(power) - SPARE_BITS);
    mpq_abs(fraction, fraction);
    poly_set_rational(out, fraction);
    found = found && (degree == 1 || poly_root_exactly(out, out, degree));
    poly_scale_si(out, out, real_sign(x), 1);
    status_free(status);
    rationals_free(fraction, 1);
    balls_free(power, 1);
    return found;
}

/* A vector of the lattice is (a, b, c, 2^bits (a + b x + c x^2)). */
enum { WIDTH = 4 };
typedef mpz_t Vector[WIDTH];

static void dot(mpz_ptr out, Vector u, Vector v)
{
    mpz_set_ui(out, 0);
    for (int i = 0; i < WIDTH; i++)
        mpz_addmul(out, u[i], v[i]);
}

/* v -= round(top/bottom) u, for bottom > 0. It uses up `top`. */
static void take_multiple(Vector v, Vector u, mpz_ptr top, mpz_srcptr bottom)
{
    mpz_mul_2exp(top, top, 1);
    mpz_add(top, top, bottom);
    mpz_fdiv_q(top, top, bottom);
    mpz_fdiv_q_2exp(top, top, 1);
    for (int i = 0; i < WIDTH; i++)
        mpz_submul(v[i], top, u[i]);
}

static void swap_vectors(Vector u, Vector v)
{
    for (int i = 0; i < WIDTH; i++)
        mpz_swap(u[i], v[i]);
}

/* Reduces the second vector by the first and the third by both, and lets a shorter one move ahead,
 * until none does. Then the first is within a small factor of the shortest. */
static void reduce(Vector u, Vector v, Vector w)
{
    mpz_t uu, uv, vv, top, bottom;
    mpz_inits(uu, uv, vv, top, bottom, NULL);
    for (bool moved = true; moved;) {
        dot(uu, u, u);
        dot(top, u, v);
        take_multiple(v, u, top, uu);
        dot(vv, v, v);
        if (mpz_cmp(vv, uu) < 0) {
            swap_vectors(u, v);
            continue;
        }
        dot(uv, u, v);
        dot(top, v, w);
        dot(bottom, u, w);
        mpz_mul(top, top, uu);
        mpz_submul(top, bottom, uv);
        mpz_mul(bottom, uu, vv);
        mpz_submul(bottom, uv, uv);
        take_multiple(w, v, top, bottom);
        dot(top, u, w);
        take_multiple(w, u, top, uu);
        dot(top, w, w);
        if ((moved = mpz_cmp(top, vv) < 0))
            swap_vectors(v, w);
    }
    mpz_clears(uu, uv, vv, top, bottom, NULL);
}

/* The root of a + b x + c x^2 that is on the same side of their mean as x. */
static bool solve_quadratic(Poly *out, Vector relation, const Real *x)
{
    mpq_ptr square = rationals_new(2), mean = square + 1;
    mpq_set_num(square, relation[0]);
    mpq_set_den(square, relation[2]);
    mpz_neg(mpq_numref(mean), relation[1]);
    mpz_mul_2exp(mpq_denref(mean), relation[2], 1);
    mpq_canonicalize(square);
    mpq_canonicalize(mean);
    Poly centre = {0};
    poly_set_rational(&centre, mean);
    poly_set_rational(out, square);
    poly_neg(out, out);
    poly_addmul(out, &centre, &centre);
    const bool done = poly_apply_exactly(out, FN_SQRT, out);
    poly_scale_si(out, out, mpfr_cmp_q(x->mid, mean) < 0 ? -1 : 1, 1);
    poly_add(out, out, &centre);
    poly_clear(&centre);
    rationals_free(square, 2);
    return done;
}

static bool recognise_quadratic(Poly *out, const Real *x)
{
    const long size = labs(ball_size(x));
    const long known = known_bits(x) < MOST_LATTICE_BITS ? known_bits(x) : MOST_LATTICE_BITS;
    const long bits = known - 2 * size - 2;
    if (bits < 2 * SPARE_BITS)
        return false;
    Vector basis[3];
    Real *power = balls_new(1, real_precision(x));
    mpfr_set_ui_2exp(power->mid, 1, bits, MPFR_RNDN);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < WIDTH; j++)
            mpz_init_set_ui(basis[i][j], i == j);
        mpfr_get_z(basis[i][WIDTH - 1], power->mid, MPFR_RNDN);
        real_mul(power, power, x);
    }
    reduce(basis[0], basis[1], basis[2]);
    bool found = mpz_sgn(basis[0][2]) != 0;
    for (int j = 0; j < WIDTH; j++)
        found = found && 3 * (long)mpz_sizeinbase(basis[0][j], 2) < bits - SPARE_BITS;
    found = found && solve_quadratic(out, basis[0], x);
    if (found) { /* a tiny x is nearly a root of x^2 */
        status_free(poly_evaluate(power, out, 0, NULL));
        real_sub(power, power, x);
        found = !real_sign(power);
    }
    for (int i = 0; i < 3 * WIDTH; i++)
        mpz_clear(basis[i / WIDTH][i % WIDTH]);
    balls_free(power, 1);
    return found;
}

bool recognise_algebraic(Poly *out, const Real *x)
{
    for (long degree = 1; degree <= RADICAL_DEGREE; degree++)
        if (RADICAL_DEGREE % degree == 0 && recognise_root(out, x, degree))
            return true;
    return recognise_quadratic(out, x);
}
