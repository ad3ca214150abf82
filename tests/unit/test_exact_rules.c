/* Exact values of functions, and guesses at exact forms, against plain balls. */
#include "unit.h"

#include "algebra/constant.h"
#include "algebra/radical.h"
#include "analysis/recognise.h"
#include "number/ball.h"

static void add_function(Poly *sum, Elementary fn, long top, long bottom, long times, long share)
{
    Poly part = {0};
    bool done = false;
    poly_set_si(&part, top, 1);
    poly_scale_si(&part, &part, 1, bottom);
    EXPECT_OK(poly_apply(&part, &done, fn, &part));
    poly_scale_si(&part, &part, times, share);
    poly_add(sum, sum, &part);
    poly_clear(&part);
}

static void expect_exact(Elementary fn, const Poly *x)
{
    Poly exact = {0};
    Real *w = balls_new(2, 200);
    ck_assert_msg(poly_apply_exactly(&exact, fn, x), "no rule for %s", elementary_name(fn));
    ck_assert(poly_is_exact(&exact));
    EXPECT_OK(poly_evaluate(w, x, 0, NULL));
    EXPECT_OK(real_apply(w, fn, w));
    EXPECT_OK(poly_evaluate(w + 1, &exact, 0, NULL));
    real_sub(w, w, w + 1);
    ck_assert_int_lt(ball_size(w) - (ball_size(w + 1) > 0 ? ball_size(w + 1) : 0), -120);
    balls_free(w, 2);
    poly_clear(&exact);
}

START_TEST(each_exact_rule_agrees_with_the_number)
{
    Poly x = {0};
    for (long round = test_rounds(100); round > 0; round--) {
        poly_set_power(&x, VAR_PI, 1);
        poly_scale_si(&x, &x, test_random(-40, 40), 12);
        for (Elementary fn = FN_ASIN; fn <= FN_ATAN; fn++)
            add_function(&x, fn, test_random(-12, 12), 13, test_random(-2, 2), 1);
        expect_exact(FN_SIN, &x);
        expect_exact(FN_COS, &x);
        poly_clear(&x);
        for (int i = 0; i < 2; i++)
            add_function(&x, FN_LOG, test_random(1, 30), test_random(1, 30), test_random(-4, 4),
                         test_random(1, 6));
        expect_exact(FN_EXP, &x);
        expect_exact(FN_SINH, &x);
        expect_exact(FN_COSH, &x);
        poly_clear(&x);
        add_function(&x, FN_ASINH, test_random(-9, 9), 4, test_random(-2, 2), 1);
        add_function(&x, FN_ACOSH, test_random(4, 9), 4, test_random(-2, 2), 1);
        add_function(&x, FN_ATANH, test_random(-3, 3), 4, test_random(-2, 2), 1);
        expect_exact(FN_TANH, &x);
    }
    for (long k = -5; k <= 5; k++)
        for (Elementary fn = FN_SIN; fn <= FN_TAN; fn++) {
            poly_set_power(&x, VAR_PI, 1);
            poly_scale_si(&x, &x, k, 12);
            expect_exact(fn, &x);
            ck_assert(poly_apply_exactly(&x, fn, &x));
            expect_exact((Elementary)(fn - FN_SIN + FN_ASIN), &x);
        }
    poly_clear(&x);
}
END_TEST

START_TEST(a_quadratic_irrational_is_recognised_and_its_exponential_is_not)
{
    Poly x = {0}, guess = {0};
    Real *ball = balls_new(1, 256);
    for (long round = test_rounds(40); round > 0; round--) {
        poly_set_si(&x, test_random(1, 99), 1);
        poly_scale_si(&x, &x, test_random(0, 1) ? 1 : -1, test_random(1, 30));
        add_function(&x, FN_SQRT, test_random(2, 200), 1, test_random(1, 9), -101);
        EXPECT_OK(poly_evaluate(ball, &x, 0, NULL));
        ck_assert(recognise_algebraic(&guess, ball) && poly_equal(&guess, &x));
        EXPECT_OK(real_apply(ball, FN_EXP, ball));
        ck_assert(!recognise_algebraic(&guess, ball));
        poly_mul(&guess, &x, &x);
        ck_assert(poly_apply_exactly(&guess, FN_SQRT, &guess));
        ck_assert(poly_apply_exactly(&x, FN_ABS, &x) && poly_equal(&guess, &x));
    }
    balls_free(ball, 1);
    poly_clear(&x);
    poly_clear(&guess);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_exact_rule_agrees_with_the_number);
    tcase_add_test(tests, a_quadratic_irrational_is_recognised_and_its_exponential_is_not);
}
