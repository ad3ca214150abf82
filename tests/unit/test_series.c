#include "random_poly.h"

#include "series/series_internal.h"

static Series a, b, c, d;
static Poly p;

static void clear_all(void)
{
    series_clear(&a);
    series_clear(&b);
    series_clear(&c);
    series_clear(&d);
    poly_clear(&p);
}

static void expect_same(const Series *x, const Series *y)
{
    ck_assert_int_eq(x->order, y->order);
    ck_assert(series_equal(x, y));
}

START_TEST(the_rational_product_equals_the_classical_one)
{
    for (long round = 0; round < test_rounds(60); round++) {
        random_series(&a, test_random(-3, 3), test_random(4, 40), false);
        random_series(&b, test_random(-3, 3), test_random(4, 40), false);
        EXPECT_OK(series_mul_rational(&c, &a, &b));
        EXPECT_OK(series_mul_classical(&d, &a, &b));
        expect_same(&c, &d);
    }
}
END_TEST

START_TEST(quotients_and_roots_multiply_back)
{
    for (long round = 0; round < test_rounds(20); round++) {
        const bool symbolic = round % 2;
        random_series(&a, 2 * test_random(-2, 2), symbolic ? 9 : test_random(5, 120), symbolic);
        EXPECT_OK(series_apply(&b, FN_SQRT, &a));
        EXPECT_OK(series_div(&c, &a, &b));
        expect_same(&b, &c);
    }
}
END_TEST

START_TEST(each_function_is_undone_by_its_inverse)
{
    static const Elementary pairs[][2] = {{FN_EXP, FN_LOG}, {FN_SIN, FN_ASIN}, {FN_TAN, FN_ATAN}};
    for (long round = 0; round < test_rounds(30); round++) {
        random_series(&a, test_random(1, 3), test_random(4, 10), round % 2);
        EXPECT_OK(series_apply(&b, pairs[round % 3][0], &a));
        EXPECT_OK(series_apply(&b, pairs[round % 3][1], &b));
        expect_same(&a, &b);
    }
}
END_TEST

START_TEST(composition_in_blocks_equals_plain_substitution)
{
    for (long round = 0; round < test_rounds(80); round++) {
        random_series(&a, test_random(-2, 2), test_random(3, 12), round % 2);
        random_series(&b, test_random(1, 3), test_random(4, 14), false);
        for (long i = 1; round % 3 == 0 && i < b.length; i++)
            poly_clear(b.coefficients + i); /* a monomial has a path of its own */
        series_normalize(&b);
        EXPECT_OK(series_compose(&c, &a, &b));
        series_to_poly(&p, &a);
        EXPECT_OK(series_substitute_in_poly(&d, &p, VAR_ALPHA, &b));
        ck_assert(series_equal(&c, &d));
        ck_assert_int_le(c.order, a.order * b.start);
        ck_assert_int_ge(c.order, smaller(d.order, a.order * b.start));
    }
}
END_TEST

START_TEST(a_reverted_series_composes_to_its_variable)
{
    poly_set_power(&p, VAR_ALPHA, 1);
    for (long round = 0; round < test_rounds(30); round++) {
        random_series(&a, 1, test_random(2, round % 2 ? 9 : 30), round % 2);
        EXPECT_OK(series_revert(&b, &a));
        EXPECT_OK(series_compose(&c, &a, &b));
        EXPECT_OK(series_from_poly(&d, &p, VAR_ALPHA, a.order));
        expect_same(&c, &d);
    }
}
END_TEST

/* Whatever an operation claims from a short series must hold for any longer one. */
START_TEST(no_result_claims_a_term_that_the_input_leaves_open)
{
    for (long round = 0; round < test_rounds(120); round++) {
        const Elementary fn = (Elementary)(round % FN_GAMMA);
        if (fn == FN_ACOSH) /* it has no series at 0 or 1 */
            continue;
        const bool from_one = fn == FN_SQRT || fn == FN_LOG;
        random_series(&a, from_one ? 0 : test_random(1, 2), 16, false);
        series_truncate(&b, &a, test_random(3, 8));
        EXPECT_OK(series_apply(&c, fn, &a));
        EXPECT_OK(series_apply(&d, fn, &b));
        ck_assert(series_equal(&c, &d));
        EXPECT_OK(series_div(&c, &c, &a));
        EXPECT_OK(series_div(&d, &d, &b));
        ck_assert(series_equal(&c, &d));
    }
}
END_TEST

START_TEST(poles_and_branch_points_are_refused)
{
    random_series(&a, -1, 4, false);
    EXPECT_FAILURE(series_apply(&b, FN_EXP, &a), "not analytic");
    EXPECT_FAILURE(series_apply(&b, FN_SQRT, &a), "not analytic");
    EXPECT_FAILURE(series_integral(&b, &a, VAR_ALPHA), "logarithm");
    EXPECT_OK(series_sub(&b, &a, &a));
    EXPECT_FAILURE(series_div(&c, &a, &b), "zero");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, clear_all);
    tcase_add_test(tests, the_rational_product_equals_the_classical_one);
    tcase_add_test(tests, quotients_and_roots_multiply_back);
    tcase_add_test(tests, each_function_is_undone_by_its_inverse);
    tcase_add_test(tests, composition_in_blocks_equals_plain_substitution);
    tcase_add_test(tests, a_reverted_series_composes_to_its_variable);
    tcase_add_test(tests, no_result_claims_a_term_that_the_input_leaves_open);
    tcase_add_test(tests, poles_and_branch_points_are_refused);
}
