/* The rules by which an elementary function of a number is exact. Each is an identity. */
#include "algebra/constant.h"

#include "algebra/constant_unfold.h"
#include "algebra/radical.h"
#include "algebra/trig.h"
#include "number/number.h"

#include <stdlib.h>

bool poly_pow_exactly(Poly *out, const Poly *p, mpq_srcptr exponent)
{
    mpq_t root;
    mpq_init(root);
    const bool rational = poly_rational(p) && mpz_cmp_ui(mpq_numref(exponent), 1) == 0 &&
                          number_root(root, poly_rational(p), mpq_denref(exponent));
    if (rational)
        poly_set_rational(out, root);
    mpq_clear(root);
    return rational || radical_pow(out, p, exponent);
}

bool poly_root_exactly(Poly *out, const Poly *p, long degree)
{
    Poly exponent = {0};
    poly_set_si(&exponent, 1, (unsigned long)degree);
    const bool done = poly_pow_exactly(out, p, poly_rational(&exponent));
    poly_clear(&exponent);
    return done;
}

/* sqrt(1 + sign x^2) */
static bool other_side(Poly *out, const Poly *x, long sign)
{
    Poly square = {0};
    poly_mul(&square, x, x);
    poly_scale_si(&square, &square, sign, 1);
    poly_set_si(out, 1, 1);
    poly_add(&square, &square, out);
    const bool done = poly_root_exactly(out, &square, 2);
    poly_clear(&square);
    return done;
}

/* sin(k pi/12), for k >= 0. */
static void sine_of_twelfths(Poly *out, long k)
{
    /* It is (sqrt(a) + sign(b) sqrt(|b|))/4. */
    static const long squares[7][2] = {{0, 0}, {6, -2}, {4, 0}, {8, 0}, {12, 0}, {6, 2}, {16, 0}};
    const long *square = squares[6 - labs(k % 12 - 6)];
    Poly second = {0};
    poly_set_si(out, square[0], 1);
    poly_set_si(&second, labs(square[1]), 1);
    poly_root_exactly(out, out, 2);
    poly_root_exactly(&second, &second, 2);
    (square[1] < 0 ? poly_sub : poly_add)(out, out, &second);
    poly_scale_si(out, out, k % 24 < 12 ? 1 : -1, 4);
    poly_clear(&second);
}

static void turn_by_twelfths(Turn *out, long k)
{
    sine_of_twelfths(&out->cosine, k + 30);
    sine_of_twelfths(&out->sine, k + 24);
}

/* Whether the angle is k pi/12 for an integer; then *k is that, modulo 24. */
static bool count_twelfths(long *k, const Poly *angle)
{
    Poly count = {0};
    poly_shift(&count, angle, VAR_PI, -1);
    poly_scale_si(&count, &count, 12, 1);
    const bool whole = poly_rational(&count) && number_is_integer(poly_rational(&count));
    if (whole)
        *k = (long)mpz_fdiv_ui(mpq_numref(poly_rational(&count)), 24);
    poly_clear(&count);
    return whole;
}

/* By the angle fn(x). */
static bool turn_by_inverse(Turn *out, Elementary fn, const Poly *x)
{
    if ((fn != FN_ASIN && fn != FN_ACOS && fn != FN_ATAN) ||
        !other_side(&out->cosine, x, fn == FN_ATAN ? 1 : -1))
        return false;
    poly_set(&out->sine, x);
    if (fn == FN_ACOS)
        poly_swap(&out->cosine, &out->sine);
    if (fn != FN_ATAN)
        return true;
    const bool done = poly_invert(&out->cosine, &out->cosine);
    poly_mul(&out->sine, x, &out->cosine);
    return done;
}

/* By a multiple of pi/12, and whole multiples of the inverse circular functions. */
static bool turn_by(Turn *out, const Unfolded *angle)
{
    enum { MOST_MULTIPLE = 64 };
    long k = 0;
    if (!count_twelfths(&k, &angle->rest))
        return false;
    turn_by_twelfths(out, k);
    Turn part = {0};
    bool done = true;
    for (size_t i = 0; i < angle->count && done; i++) {
        done = poly_as_long(&k, &angle->parts[i].multiple) && labs(k) <= MOST_MULTIPLE &&
               turn_by_inverse(&part, angle->parts[i].fn, &angle->parts[i].argument);
        poly_scale_si(&part.sine, &part.sine, k < 0 ? -1 : 1, 1);
        for (long j = 0; done && j < labs(k); j++)
            turn_add(out, &part, true);
    }
    turn_clear(&part);
    return done;
}

/* exp(fn(x)), where fn is a logarithm or an inverse hyperbolic function. */
static bool exponential_of(Poly *out, Elementary fn, const Poly *x)
{
    Poly root = {0};
    bool done = fn == FN_LOG;
    poly_set(out, x);
    if (fn == FN_ASINH || fn == FN_ACOSH) {
        poly_set_si(&root, fn == FN_ASINH ? 1 : -1, 1);
        poly_addmul(&root, x, x);
        done = poly_root_exactly(&root, &root, 2);
        poly_add(out, x, &root);
    } else if (fn == FN_ATANH) {
        done = other_side(&root, x, -1) && poly_invert(&root, &root);
        poly_mul(out, x, &root);
        poly_add(out, out, &root);
    }
    poly_clear(&root);
    return done;
}

/* exp(sign x), for rational multiples of those. */
static bool exponential(Poly *out, const Unfolded *x, long sign)
{
    Poly factor = {0}, exponent = {0};
    bool done = poly_is_zero(&x->rest);
    poly_set_si(out, 1, 1);
    for (size_t i = 0; i < x->count && done; i++) {
        poly_scale_si(&exponent, &x->parts[i].multiple, sign, 1);
        done = exponential_of(&factor, x->parts[i].fn, &x->parts[i].argument) &&
               poly_pow_exactly(&factor, &factor, poly_rational(&exponent));
        poly_mul(out, out, &factor);
    }
    poly_clear(&factor);
    poly_clear(&exponent);
    return done;
}

static bool turn_hyperbolic(Turn *out, const Unfolded *x)
{
    if (!exponential(&out->cosine, x, 1) || !exponential(&out->sine, x, -1))
        return false;
    poly_add(&out->cosine, &out->cosine, &out->sine);
    poly_scale_si(&out->cosine, &out->cosine, 1, 2);
    poly_sub(&out->sine, &out->cosine, &out->sine);
    return true;
}

/* One of the six circular and hyperbolic functions. It uses up the turn. */
static bool read_turn(Poly *out, Elementary fn, Turn *turn)
{
    poly_swap(out, fn == FN_COS || fn == FN_COSH ? &turn->cosine : &turn->sine);
    if (fn != FN_TAN && fn != FN_TANH)
        return true;
    const bool done = poly_invert(&turn->cosine, &turn->cosine);
    poly_mul(out, out, &turn->cosine);
    return done;
}

/* Where the angle is a multiple of pi/12. */
static bool inverse_circular(Poly *out, Elementary fn, const Poly *x)
{
    Turn turn = {0};
    Poly sine = {0};
    bool found = false;
    long k = -6;
    for (; k <= 6 && !found; k += !found) {
        turn_by_twelfths(&turn, k);
        if (fn == FN_ATAN)
            poly_mul(&sine, x, &turn.cosine);
        found = poly_equal(fn == FN_ATAN ? &sine : x, &turn.sine);
    }
    poly_set_power(out, VAR_PI, 1);
    poly_scale_si(out, out, fn == FN_ACOS ? 6 - k : k, 12);
    turn_clear(&turn);
    poly_clear(&sine);
    return found;
}

static bool absolute(Poly *out, const Poly *x)
{
    Real value;
    real_init(&value, constant_precision());
    Status status = poly_evaluate(&value, x, 0, NULL);
    const int sign = x->length == 1 ? mpq_sgn(x->terms->coefficient)
                     : status       ? 0
                                    : real_sign(&value);
    poly_scale_si(out, x, sign, 1);
    status_free(status);
    real_clear(&value);
    return sign || poly_is_zero(x);
}

static bool apply_to_exact(Poly *out, Elementary fn, const Poly *x)
{
    if (fn == FN_SQRT)
        return poly_root_exactly(out, x, 2);
    if (fn == FN_ABS)
        return absolute(out, x);
    if (fn == FN_ASIN || fn == FN_ACOS || fn == FN_ATAN)
        return inverse_circular(out, fn, x);
    poly_clear(out);
    return fn == FN_LOG || fn == FN_ACOSH ? poly_is_one(x)
                                          : function_is_inverse(fn) && poly_is_zero(x);
}

static bool apply_to_unfolded(Poly *out, Elementary fn, const Unfolded *x)
{
    const bool circular = fn == FN_SIN || fn == FN_COS || fn == FN_TAN;
    if (fn == FN_EXP)
        return exponential(out, x, 1);
    if (!circular && fn != FN_SINH && fn != FN_COSH && fn != FN_TANH)
        return x->count == 0 && apply_to_exact(out, fn, &x->rest);
    Turn turn = {0};
    const bool done = (circular ? turn_by : turn_hyperbolic)(&turn, x) && read_turn(out, fn, &turn);
    turn_clear(&turn);
    return done;
}

bool poly_apply_exactly(Poly *out, Elementary fn, const Poly *p)
{
    Unfolded x = {0};
    Poly result = {0};
    const bool done = constant_unfold(&x, p) && apply_to_unfolded(&result, fn, &x);
    if (done)
        poly_swap(out, &result);
    unfolded_clear(&x);
    poly_clear(&result);
    return done;
}
