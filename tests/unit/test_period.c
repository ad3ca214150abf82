#include "base/budget.h"
#include "lagrange/diagonal.h"
#include "number/integers.h"
#include "period/period.h"
#include "period/uniform.h"
#include "random_wells.h"
#include "series/lift.h"

static Poly *random_terms(long top, long last, Mix mix)
{
    Poly *terms = poly_array_new((size_t)top + 1);
    for (long j = 0; j <= top && j <= last; j++)
        if (test_random(0, 5))
            random_coefficient(terms + j, mix, j);
    return terms;
}

typedef void Method(Poly *out, const Diagonal *d);

static void chosen_method(Poly *out, const Diagonal *d)
{
    EXPECT_OK(diagonal_coefficients(out, d));
}

static void numeric_method(Poly *out, const Diagonal *d,
                           Status (*method)(mpq_ptr, const Diagonal *))
{
    mpq_ptr numbers = rationals_new((size_t)d->order + 1);
    EXPECT_OK(method(numbers, d));
    for (long n = 0; n <= d->order; n++)
        poly_set_rational(out + n, numbers + n);
    rationals_free(numbers, (size_t)d->order + 1);
}

static void sparse_method(Poly *out, const Diagonal *d)
{
    numeric_method(out, d, diagonal_sparse);
}

static void modular_method(Poly *out, const Diagonal *d)
{
    numeric_method(out, d, diagonal_modular);
}

static void lifted_method(Poly *out, const Diagonal *d)
{
    bool lifted = false;
    lift_set_choice(LIFT_ALWAYS);
    EXPECT_OK(diagonal_lifted(out, &lifted, d));
    lift_set_choice(LIFT_IF_QUICKER);
    ck_assert(lifted);
}

/* Numbers of very unequal size and with large prime factors, which try the bounds. */
static void roughen(Poly *terms, long top)
{
    for (long left = test_random(0, 6); left > 0; left--) {
        Poly *term = terms + test_random(0, top);
        const long large = test_random(2, 4000000000000);
        poly_scale_si(term, term, left % 2 ? large : 1, left % 2 ? 1 : large);
    }
}

static void expect_plain_result(Method *method, Mix mix, long order)
{
    Diagonal d = {.stride = test_random(1, 2), .halves = test_random(1, 2), .order = order};
    d.job = "a test";
    const long top = diagonal_top(&d);
    Poly *g = random_terms(top, test_random(0, 2) ? top : 4, mix);
    Poly *weight = random_terms(top, test_random(0, top), mix);
    roughen(g, top);
    roughen(weight, top);
    d.g = g;
    d.weight = test_random(0, 1) ? weight : NULL;
    Poly *plain = poly_array_new((size_t)order + 1), *fast = poly_array_new((size_t)order + 1);
    diagonal_plain(plain, &d);
    method(fast, &d);
    for (long n = 0; n <= order; n++)
        ck_assert_msg(poly_equal(plain + n, fast + n), "term %ld of %ld differs", n, order);
    poly_array_free(plain, (size_t)order + 1);
    poly_array_free(fast, (size_t)order + 1);
    poly_array_free(g, (size_t)top + 1);
    poly_array_free(weight, (size_t)top + 1);
}

START_TEST(both_numeric_methods_give_the_plain_diagonal)
{
    for (long round = 0; round < test_rounds(60); round++) {
        expect_plain_result(sparse_method, MIX_NUMBERS, round % 20);
        expect_plain_result(modular_method, MIX_NUMBERS, round % 30);
    }
}
END_TEST

START_TEST(symbols_that_only_rescale_give_the_plain_diagonal)
{
    for (long round = 0; round < test_rounds(20); round++) {
        expect_plain_result(chosen_method, MIX_GRADED, round % 10);
        expect_plain_result(lifted_method, round % 2 ? MIX_GRADED : MIX_SYMBOLS, round % 7);
    }
}
END_TEST

START_TEST(partitions_give_the_plain_diagonal)
{
    for (long round = 0; round < test_rounds(30); round++)
        expect_plain_result(diagonal_by_partitions, (Mix)(round % MIX_COUNT), round % 7);
}
END_TEST

START_TEST(the_period_does_not_depend_on_the_threads)
{
    Potential *v = random_well(true, 20, MIX_NUMBERS);
    Series one = {0}, three = {0};
    budget_set_threads(1);
    EXPECT_OK(period_series_direct(&one, v, 120));
    budget_set_threads(3);
    EXPECT_OK(period_series_direct(&three, v, 120));
    ck_assert(three.order == 121 && series_equal(&one, &three));
    series_clear(&one);
    series_clear(&three);
    potential_release(v);
}
END_TEST

START_TEST(the_equation_gives_the_direct_period)
{
    for (long round = 0; round < test_rounds(24); round++) {
        Potential *v =
            random_well(round % 2, round % 3 + 1, round % 4 < 2 ? MIX_NUMBERS : MIX_GRADED);
        Series direct = {0}, fast = {0};
        EXPECT_OK(period_series_direct(&direct, v, 70));
        EXPECT_OK(period_series(&fast, v, 70));
        ck_assert(fast.order == 71 && series_equal(&direct, &fast));
        series_clear(&direct);
        series_clear(&fast);
        potential_release(v);
    }
}
END_TEST

/* The mean of q V'/2 is the mean kinetic energy, which is area/(2 f). */
START_TEST(averages_obey_the_virial_theorem)
{
    for (long round = 0; round < test_rounds(18); round++) {
        Potential *v = random_well(round % 2, test_random(1, 5), (Mix)(round % MIX_COUNT));
        Poly virial = {0}, q = {0};
        poly_set_power(&q, VAR_Q, 1);
        poly_diff(&virial, &potential_formula(v)->poly, VAR_Q);
        poly_mul(&virial, &virial, &q);
        Formula *g = formula_from_poly(&virial);
        Series mean = {0}, f = {0}, area = {0};
        EXPECT_OK(average_of_formula(&mean, v, g, 6));
        EXPECT_OK(period_series(&f, v, 6));
        EXPECT_OK(area_series(&area, v, 6));
        EXPECT_OK(series_mul(&mean, &mean, &f));
        ck_assert(mean.order == 7 && area.order == 8 && series_equal(&mean, &area));
        series_clear(&mean);
        series_clear(&f);
        series_clear(&area);
        formula_release(g);
        poly_clear(&virial);
        poly_clear(&q);
        potential_release(v);
    }
}
END_TEST

START_TEST(inverting_the_period_gives_the_potential_back)
{
    for (long round = 0; round < test_rounds(12); round++) {
        const Mix mix = (Mix)(round % MIX_COUNT);
        const long order = mix == MIX_SYMBOLS ? 7 : 24;
        Potential *v = random_well(true, test_random(1, 8), mix);
        Series f = {0};
        Poly *epsilon = poly_array_new((size_t)order), expected = {0};
        EXPECT_OK(period_series(&f, v, order));
        EXPECT_OK(period_invert(epsilon, &f));
        for (long n = 1; n <= order; n++) {
            EXPECT_OK(potential_coefficient(&expected, v, FAMILY_EPSILON, n));
            ck_assert(poly_equal(epsilon + n - 1, &expected));
        }
        poly_clear(&expected);
        poly_array_free(epsilon, (size_t)order);
        series_clear(&f);
        potential_release(v);
    }
}
END_TEST

/* s with alpha = k b^2/2, where it is a series in alpha. */
static void rewrite_in_b(Series *s, const Potential *v)
{
    Poly energy = {0};
    Series inner = {0};
    poly_set_power(&energy, VAR_B, 2);
    poly_mul(&energy, &energy, potential_curvature(v));
    poly_scale_si(&energy, &energy, 1, 2);
    EXPECT_OK(series_from_poly(&inner, &energy, VAR_B, 2 * s->order + 2));
    if (s->variable == VAR_ALPHA)
        EXPECT_OK(series_compose(s, s, &inner));
    series_clear(&inner);
    poly_clear(&energy);
}

/* The solver never uses V', so k q'' + f^2 V'(q) = 0 is an independent check. */
START_TEST(the_position_obeys_newtons_law)
{
    for (long round = 0; round < test_rounds(12); round++) {
        Potential *v = random_well(round % 2, test_random(1, 4), (Mix)(round % MIX_COUNT));
        Series q = {0}, f = {0}, force = {0};
        Poly slope = {0};
        EXPECT_OK(position_series(&q, v, 4));
        EXPECT_OK(period_series(&f, v, 4));
        rewrite_in_b(&q, v);
        rewrite_in_b(&f, v);
        series_shift(&q, &q, 1);
        poly_diff(&slope, &potential_formula(v)->poly, VAR_Q);
        EXPECT_OK(series_substitute_in_poly(&force, &slope, VAR_Q, &q));
        EXPECT_OK(series_mul(&force, &force, &f));
        EXPECT_OK(series_mul(&force, &force, &f));
        EXPECT_OK(series_diff(&q, &q, VAR_THETA));
        EXPECT_OK(series_diff(&q, &q, VAR_THETA));
        EXPECT_OK(series_scale(&q, &q, potential_curvature(v)));
        EXPECT_OK(series_add(&force, &force, &q));
        ck_assert(q.start == 1 && force.order >= 10 && force.length == 0);
        series_clear(&q);
        series_clear(&f);
        series_clear(&force);
        poly_clear(&slope);
        potential_release(v);
    }
}
END_TEST

START_TEST(a_period_that_cannot_fit_is_refused)
{
    Potential *generic = potential_generic(FAMILY_V), *pendulum = potential_pendulum();
    Series s = {0};
    budget_set_memory(50000000);
    EXPECT_FAILURE(period_series(&s, generic, 60), "needs about");
    EXPECT_FAILURE(position_series(&s, generic, 30), "needs about");
    EXPECT_FAILURE(period_series(&s, pendulum, 20000), "needs about");
    series_clear(&s);
    potential_release(generic);
    potential_release(pendulum);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, both_numeric_methods_give_the_plain_diagonal);
    tcase_add_test(tests, symbols_that_only_rescale_give_the_plain_diagonal);
    tcase_add_test(tests, partitions_give_the_plain_diagonal);
    tcase_add_test(tests, the_period_does_not_depend_on_the_threads);
    tcase_add_test(tests, the_equation_gives_the_direct_period);
    tcase_add_test(tests, averages_obey_the_virial_theorem);
    tcase_add_test(tests, inverting_the_period_gives_the_potential_back);
    tcase_add_test(tests, the_position_obeys_newtons_law);
    tcase_add_test(tests, a_period_that_cannot_fit_is_refused);
}
