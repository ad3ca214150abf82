#include "unit.h"

#include "algebra/constant.h"
#include "number/ball.h"
#include "number/integers.h"
#include "resum/pade.h"
#include "special/elliptic.h"

enum { BITS = 160 };

/* The balls overlap, and the first is narrow. */
static void expect_same(const Real *value, const Real *truth, long bits)
{
    Real difference;
    real_init(&difference, real_precision(truth));
    real_sub(&difference, value, truth);
    ck_assert_int_eq(real_sign(&difference), 0);
    ck_assert_int_ge(ball_good_bits(value), bits);
    real_clear(&difference);
}

START_TEST(jacobi_balls_hold_the_value_at_a_higher_precision)
{
    mpq_ptr x = rationals_new(2);
    Real rough, fine;
    real_init(&rough, 40);
    real_init(&fine, 400);
    for (long round = 0; round < test_rounds(300); round++) {
        test_random_rational(x, 1000);
        test_random_rational(x + 1, 30);
        const Elementary which = (Elementary)test_random(FN_SN, FN_DN);
        EXPECT_OK(elliptic_jacobi(&rough, which, x, x + 1));
        EXPECT_OK(elliptic_jacobi(&fine, which, x, x + 1));
        expect_same(&rough, &fine, 30);
    }
    real_clear(&rough);
    real_clear(&fine);
    rationals_free(x, 2);
}
END_TEST

static void expect_coefficients(const Real *balls, long length, const Poly *p)
{
    ck_assert_int_eq(length, poly_is_zero(p) ? 0 : poly_degree(p, VAR_Q) + 1);
    Poly c = {0};
    Real truth;
    real_init(&truth, 4 * BITS);
    for (long i = 0; i < length; i++) {
        poly_coefficient(&c, p, VAR_Q, i);
        real_set_rational(&truth, poly_rational(&c));
        expect_same(balls + i, &truth, BITS - 2);
    }
    real_clear(&truth);
    poly_clear(&c);
}

/* Coefficients from -1 to 1 make many of the approximants degenerate. */
START_TEST(pade_in_balls_is_pade_in_fractions)
{
    enum { MOST = 8 };
    mpq_ptr c = rationals_new(2 * MOST + 1);
    Poly numerator = {0}, denominator = {0};
    Pade pade = {0};
    for (long round = 0; round < test_rounds(300); round++) {
        const long top = test_random(0, MOST), bottom = test_random(0, MOST);
        for (long i = 0; i <= top + bottom; i++)
            test_random_rational(c + i, round % 2 ? 1 : 50);
        EXPECT_OK(pade_exact(&numerator, &denominator, VAR_Q, c, top, bottom));
        EXPECT_OK(pade_approximant(&pade, c, top, bottom, BITS));
        ck_assert(poly_degree(&numerator, VAR_Q) <= top);
        ck_assert(poly_degree(&denominator, VAR_Q) <= bottom);
        expect_coefficients(pade.numerator, pade.numerator_length, &numerator);
        expect_coefficients(pade.denominator, pade.denominator_length, &denominator);
    }
    pade_clear(&pade);
    poly_clear(&numerator);
    poly_clear(&denominator);
    rationals_free(c, 2 * MOST + 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, jacobi_balls_hold_the_value_at_a_higher_precision);
    tcase_add_test(tests, pade_in_balls_is_pade_in_fractions);
}
