#include "unit.h"

#include "base/budget.h"
#include "modular/chinese.h"
#include "quantum/height.h"
#include "quantum/hypervirial.h"
#include "quantum/levels.h"
#include "quantum/state.h"
#include "verify/quantum_series.h"
#include "verify/sample.h"

static Rigour rigour; /* of the last check */

static Potential *random_potential(long height)
{
    enum { MOST = 5 };
    size_t count = (size_t)test_random(1, MOST);
    Poly *c = poly_array_new(count);
    mpq_t x;
    mpq_init(x);
    for (size_t i = 0; i < count; i++) {
        test_random_rational(x, height);
        if (test_random(0, 3))
            poly_set_rational(&c[i], x);
    }
    Potential *v = NULL;
    EXPECT_OK(potential_from_list(&v, test_random(0, 1) ? FAMILY_V : FAMILY_EPSILON, c, count));
    mpq_clear(x);
    poly_array_free(c, count);
    return v;
}

/* 3 q^2/2 + cubic q^3 + q^4: a curvature other than 1. */
static Potential *stiff_potential(long cubic)
{
    Poly p = {0}, term = {0};
    poly_set_power(&p, VAR_Q, 4);
    poly_set_power(&term, VAR_Q, 3);
    poly_scale_si(&term, &term, cubic, 1);
    poly_add(&p, &p, &term);
    poly_set_power(&term, VAR_Q, 2);
    poly_scale_si(&term, &term, 3, 2);
    poly_add(&p, &p, &term);
    poly_clear(&term);
    Formula *formula = formula_from_poly(&p);
    Potential *v = NULL;
    EXPECT_OK(potential_from_formula(&v, formula, &term));
    formula_release(formula);
    poly_clear(&p);
    return v;
}

static void expect_methods_agree(Potential *v, long order, long first)
{
    const long levels = order % 3 == 1 ? 11 : 2; /* side by side, or one at a time */
    Perturbation h = {0};
    EXPECT_OK(perturbation_from_potential(&h, v, order));
    ck_assert(h.scalable);
    size_t size = (size_t)(levels * (order + 1));
    Poly *plain = poly_array_new(size), *modular = poly_array_new(size);
    const Question question = {&h, NULL, first, levels, false};
    EXPECT_OK(hypervirial_solve_plain(plain, &question, 0));
    EXPECT_OK(hypervirial_solve_modular(modular, &question));
    for (size_t i = 0; i < size; i++)
        ck_assert(poly_equal(&plain[i], &modular[i]));
    poly_array_free(plain, size);
    poly_array_free(modular, size);
    perturbation_clear(&h);
    potential_release(v);
}

START_TEST(modular_levels_equal_plain_ones)
{
    for (long round = 0; round < test_rounds(60); round++)
        expect_methods_agree(random_potential(round % 3 ? 9 : 1000000), test_random(0, 12),
                             round % 4 ? test_random(0, 5) : LIMIT_SERIES_LEVEL - 1);
    expect_methods_agree(potential_pendulum(), 30, 0);
}
END_TEST

START_TEST(a_prime_that_divides_a_denominator_is_passed_over)
{
    Poly c = {0};
    poly_set_si(&c, 1, residue_prime(0));
    Potential *v = NULL;
    EXPECT_OK(potential_from_list(&v, FAMILY_V, &c, 1));
    expect_methods_agree(v, 4, 0);
    poly_clear(&c);
}
END_TEST

START_TEST(one_coupling_constant_is_scaled_out_and_two_are_not)
{
    Poly *c = poly_array_new(4);
    poly_set_power(&c[1], VAR_USER, 1);
    poly_set_power(&c[3], VAR_USER, 2);
    Potential *v = NULL;
    EXPECT_OK(potential_from_list(&v, FAMILY_V, c, 4));
    expect_methods_agree(v, 7, 0);

    Perturbation h = {0};
    poly_set_power(&c[3], VAR_USER, 1);
    EXPECT_OK(potential_from_list(&v, FAMILY_V, c, 4));
    EXPECT_OK(perturbation_from_potential(&h, v, 7));
    ck_assert(!h.scalable);
    perturbation_clear(&h);
    potential_release(v);
    poly_array_free(c, 4);
}
END_TEST

START_TEST(the_height_bounds_every_coefficient)
{
    const long order = 14;
    Poly *e = poly_array_new(order + 1);
    mpq_t scaled;
    mpq_init(scaled);
    for (long round = 0; round < test_rounds(30); round++) {
        Potential *v = random_potential(50);
        Perturbation h = {0};
        long level = test_random(0, 1) * test_random(0, 1000);
        EXPECT_OK(perturbation_from_potential(&h, v, order));
        EXPECT_OK(hypervirial_solve_plain(e, &(Question){&h, NULL, level, 1, false}, 0));
        Heights heights = heights_new(&h, level, NULL, 0);
        for (long a = 0; a <= order; a++) {
            if (poly_is_zero(&e[a]))
                continue;
            mpq_set_z(scaled, heights.denominators + a);
            mpq_mul(scaled, scaled, poly_rational(&e[a]));
            ck_assert_int_eq(mpz_cmp_ui(mpq_denref(scaled), 1), 0);
            ck_assert((double)mpz_sizeinbase(mpq_numref(scaled), 2) <= heights.bits[a]);
        }
        heights_clear(&heights);
        perturbation_clear(&h);
        potential_release(v);
    }
    mpq_clear(scaled);
    poly_array_free(e, order + 1);
}
END_TEST

START_TEST(levels_do_not_depend_on_threads)
{
    Potential *v = potential_pendulum();
    Series one = {0}, several = {0};
    budget_set_threads(1);
    EXPECT_OK(level_series(&one, v, 3, 90));
    budget_set_threads(3);
    EXPECT_OK(level_series(&several, v, 3, 90));
    ck_assert_int_eq(one.length, 91);
    ck_assert(series_equal(&one, &several));
    series_clear(&one);
    series_clear(&several);
    potential_release(v);
}
END_TEST

enum { LEVEL = 2 };

typedef struct {
    Potential *v;
    Series energy, maslov, level, state;
    Sample sample;
    ModPoint point;
} Solution;

static void solve(Solution *s, Potential *v, long order)
{
    uint64_t seed = (uint64_t)test_random(1, 1000000);
    *s = (Solution){.v = v, .sample = sample_draw(&seed)};
    s->point = sample_point(&s->sample);
    EXPECT_OK(energy_series(&s->energy, v, order));
    EXPECT_OK(maslov_series(&s->maslov, v, &s->energy));
    EXPECT_OK(level_series(&s->level, v, LEVEL, order));
    EXPECT_OK(state_series(&s->state, v, LEVEL, order));
}

static void solution_clear(Solution *s)
{
    series_clear(&s->energy);
    series_clear(&s->maslov);
    series_clear(&s->level);
    series_clear(&s->state);
    potential_release(s->v);
}

static void expect_checks_pass(Potential *v, long order)
{
    Solution s;
    solve(&s, v, order);
    EXPECT_OK(check_level(&rigour, v, &s.energy, -1, &s.point));
    EXPECT_OK(check_level(&rigour, v, &s.level, LEVEL, &s.point));
    EXPECT_OK(check_state(v, &s.state, &s.level, LEVEL));
    EXPECT_OK(check_classical_limit(v, &s.energy, &s.maslov));
    solution_clear(&s);
}

START_TEST(independent_routes_agree)
{
    for (long round = 0; round < test_rounds(25); round++)
        expect_checks_pass(random_potential(20), test_random(0, 6));
    expect_checks_pass(stiff_potential(0), 5);
    expect_checks_pass(stiff_potential(1), 5);
    expect_checks_pass(potential_generic(FAMILY_EPSILON), 5);
    expect_checks_pass(potential_generic(FAMILY_V), 3);
}
END_TEST

/* A copy of `s` with x^exponent added to the coefficient of `power`. */
static const Series *corrupt(Series *copy, const Series *s, long power, Variable x, long exponent)
{
    Poly error = {0}, place = {0};
    poly_set_power(&error, x, exponent);
    poly_set_power(&place, s->variable, power);
    poly_mul(&error, &error, &place);
    EXPECT_OK(series_add_poly(copy, s, &error));
    poly_clear(&error);
    poly_clear(&place);
    return copy;
}

START_TEST(each_check_fails_on_any_one_wrong_coefficient)
{
    Solution s;
    Series bad = {0};
    solve(&s, stiff_potential(_i), 3);
    for (long power = 1; power < s.energy.order; power++) {
        corrupt(&bad, &s.level, power, VAR_N, 0);
        EXPECT_FAILURE(check_level(&rigour, s.v, &bad, LEVEL, &s.point), "level(2) fails");
        EXPECT_FAILURE(check_state(s.v, &s.state, &bad, LEVEL), "residual");
        corrupt(&bad, &s.energy, power, VAR_N, power);
        EXPECT_FAILURE(check_classical_limit(s.v, &bad, NULL), "classical limit");
        for (long exponent = 0; exponent <= power; exponent++) {
            corrupt(&bad, &s.energy, power, VAR_N, exponent);
            EXPECT_FAILURE(check_level(&rigour, s.v, &bad, -1, &s.point), "energy fails");
            corrupt(&bad, &s.maslov, power - 1, VAR_N, exponent);
            EXPECT_FAILURE(check_classical_limit(s.v, &s.energy, &bad), "maslov");
        }
    }
    for (long power = 0; power < s.state.order; power++)
        for (long exponent = 0; exponent <= LEVEL + 3 * power; exponent++) {
            corrupt(&bad, &s.state, power, VAR_Q, exponent);
            EXPECT_FAILURE(check_state(s.v, &bad, &s.level, LEVEL), "residual");
        }
    series_clear(&bad);
    solution_clear(&s);
}
END_TEST

START_TEST(a_rescaled_state_fails_only_its_normalisation)
{
    Solution s;
    Poly factor = {0}, one = {0};
    solve(&s, potential_pendulum(), 3);
    poly_set_power(&factor, VAR_ETA, 2);
    poly_set_si(&one, 1, 1);
    poly_add(&factor, &factor, &one);
    EXPECT_OK(series_mul_poly(&s.state, &s.state, &factor));
    EXPECT_FAILURE(check_state(s.v, &s.state, &s.level, LEVEL), "Hermite polynomial at eta^2");
    poly_clear(&factor);
    poly_clear(&one);
    solution_clear(&s);
}
END_TEST

START_TEST(an_interrupt_stops_every_series)
{
    Potential *v = potential_pendulum();
    Series s = {0};
    EXPECT_OK(level_series(&s, v, 0, 20));
    budget_interrupt();
    Status statuses[] = {level_series(&s, v, 0, 20), energy_series(&s, v, 20),
                         state_series(&s, v, 0, 20)};
    budget_reset();
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++) {
        ck_assert(statuses[i] && statuses[i]->kind == FAILURE_INTERRUPT);
        status_free(statuses[i]);
    }
    series_clear(&s);
    potential_release(v);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, modular_levels_equal_plain_ones);
    tcase_add_test(tests, a_prime_that_divides_a_denominator_is_passed_over);
    tcase_add_test(tests, one_coupling_constant_is_scaled_out_and_two_are_not);
    tcase_add_test(tests, the_height_bounds_every_coefficient);
    tcase_add_test(tests, levels_do_not_depend_on_threads);
    tcase_add_test(tests, independent_routes_agree);
    tcase_add_loop_test(tests, each_check_fails_on_any_one_wrong_coefficient, 0, 2);
    tcase_add_test(tests, a_rescaled_state_fails_only_its_normalisation);
    tcase_add_test(tests, an_interrupt_stops_every_series);
}
