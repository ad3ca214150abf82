#include "unit.h"

#include "formula/formula.h"

/* Applies one random step to both balls. Returns false where either refuses it. */
static bool step_both(Real *coarse, Real *fine)
{
    const long choice = test_random(0, FN_GAMMA + FORMULA_POW - 1);
    mpq_t number;
    mpq_init(number);
    test_random_rational(number, 9);
    bool ok = true;
    for (int i = 0; i < 2; i++) {
        Real *x = i ? fine : coarse, operand;
        real_init(&operand, real_precision(x));
        real_set_rational(&operand, number);
        Status status = choice < FN_GAMMA
                            ? real_apply(x, (Elementary)choice, x)
                            : combine_reals(x, (FormulaKind)(choice - FN_GAMMA + 1), x, &operand);
        ok = ok && !status;
        status_free(status);
        real_clear(&operand);
    }
    mpq_clear(number);
    return ok;
}

START_TEST(a_coarse_ball_holds_the_value_from_a_far_higher_precision)
{
    Real coarse, fine, difference;
    real_init(&coarse, 24);
    real_init(&fine, 400);
    real_init(&difference, 400);
    long compared = 0;
    for (long round = 0; round < test_rounds(1500); round++) {
        real_set_pi(&coarse);
        real_set_pi(&fine);
        for (int steps = 0; steps < 6 && step_both(&coarse, &fine); steps++, compared++) {
            real_sub(&difference, &coarse, &fine);
            ck_assert_int_eq(real_sign(&difference), 0);
        }
    }
    ck_assert_int_gt(compared, 3000);
    real_clear(&coarse);
    real_clear(&fine);
    real_clear(&difference);
}
END_TEST

static Status steep(Real *out, mpq_srcptr arguments, void *context)
{
    (void)context;
    real_set_rational(out, arguments);
    return real_pow_si(out, out, 1000);
}

START_TEST(the_error_of_an_argument_reaches_the_result)
{
    Real x, y;
    real_init(&x, 40);
    real_init(&y, 200);
    real_set_pi(&x);
    EXPECT_OK(real_propagate(&y, steep, NULL, (const mpq_srcptr[]){NULL}, (const Real *[]){&x}, 1));
    ck_assert_int_ge(real_good_digits(&y), 6);
    ck_assert_int_le(real_good_digits(&y), 9);
    real_clear(&x);
    real_clear(&y);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_coarse_ball_holds_the_value_from_a_far_higher_precision);
    tcase_add_test(tests, the_error_of_an_argument_reaches_the_result);
}
