/* Wells with terms in eta, and expectation values. */
#include "random_wells.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "modular/chinese.h"
#include "quantum/height.h"
#include "quantum/hypervirial.h"
#include "quantum/levels.h"
#include "quantum/observable.h"
#include "quantum/state.h"
#include "verify/modes_level.h"
#include "verify/sample.h"

#include <math.h>
#include <stdlib.h>

static Rigour rigour; /* of the last check */

/* Adds a few terms c eta^tier q^power, from the power `lowest` on. Each c is graded by the power
 * of lambda that it goes with, and may be far from 1. */
static void add_terms(Poly *sum, long tier, long lowest, bool even, Mix mix)
{
    Poly c = {0}, monomial = {0};
    for (long power = lowest, last = test_random(0, 6); power <= last; power++) {
        if ((even && power % 2) || !test_random(0, 2))
            continue;
        random_coefficient(&c, mix, power - 2 + 2 * tier);
        if (!test_random(0, 5))
            poly_scale_si(&c, &c, test_random(1, 1000000), test_random(1, 1000));
        poly_set_power(&monomial, VAR_Q, power);
        poly_mul(&c, &c, &monomial);
        poly_set_power(&monomial, VAR_ETA, tier);
        poly_addmul(sum, &c, &monomial);
    }
    poly_clear(&c);
    poly_clear(&monomial);
}

/* Each of V, W and U may be even or not, or trivial. */
static Potential *random_eta_well(Mix mix)
{
    Poly sum = {0};
    const bool all_even = test_random(0, 1);
    poly_set_power(&sum, VAR_Q, 2);
    poly_scale_si(&sum, &sum, test_random(1, 5), test_random(1, 5));
    for (long tier = 0; tier < TIERS; tier++)
        add_terms(&sum, tier, tier ? 0 : 3, all_even || !test_random(0, 2), mix);
    Formula *formula = formula_from_poly(&sum);
    Potential *v = NULL;
    EXPECT_OK(potential_from_formula(&v, formula, &(Poly){0}));
    formula_release(formula);
    poly_clear(&sum);
    return v;
}

static long random_level(void)
{
    return test_random(0, 3) ? test_random(0, 4) : LIMIT_SERIES_LEVEL - 20;
}

static void expect_methods_agree(const Question *question)
{
    const size_t size = (size_t)(question->count * (question->h->order + 1));
    Poly *plain = poly_array_new(size), *modular = poly_array_new(size);
    ck_assert(question->h->scalable);
    EXPECT_OK(hypervirial_solve_plain(plain, question, 0));
    EXPECT_OK(hypervirial_solve_modular(modular, question));
    for (size_t i = 0; i < size; i++)
        ck_assert(poly_equal(&plain[i], &modular[i]));
    poly_array_free(plain, size);
    poly_array_free(modular, size);
}

START_TEST(modular_levels_and_means_equal_plain_ones)
{
    for (long round = 0; round < test_rounds(120); round++) {
        Potential *v = random_eta_well(round % 3 ? MIX_NUMBERS : MIX_GRADED);
        Perturbation h = {0};
        EXPECT_OK(perturbation_from_potential(&h, v, test_random(0, 9)));
        const size_t count = 2 * (size_t)h.order + 1;
        Poly *g = poly_array_new(count);
        for (size_t m = 0; m < count; m++)
            if (test_random(0, 2))
                random_coefficient(&g[m], test_random(0, 2) ? MIX_NUMBERS : MIX_SYMBOLS, 0);
        if (round % 10 == 0)
            poly_set_si(&g[count - 1], 1, residue_prime(0));
        perturbation_scale_powers(g, &h);
        const long levels = round % 4 ? 1 : 11; /* one at a time, or side by side */
        expect_methods_agree(&(Question){&h, NULL, random_level(), levels, false});
        expect_methods_agree(&(Question){&h, g, random_level(), levels, false});
        poly_array_free(g, count);
        perturbation_clear(&h);
        potential_release(v);
    }
}
END_TEST

/* A decimal of so many bits, with the fraction at one of its ends. */
static void blur(Poly *w, long bits)
{
    mpq_t midpoint, radius;
    mpq_inits(midpoint, radius, NULL);
    mpq_abs(radius, poly_rational(w));
    mpq_div_2exp(radius, radius, (mp_bitcnt_t)bits);
    (test_random(0, 1) ? mpq_add : mpq_sub)(midpoint, poly_rational(w), radius);
    poly_set_decimal(w, midpoint, radius);
    mpq_clears(midpoint, radius, NULL);
}

/* It holds the true value, is a fraction where the plain one is, and is about as narrow. */
static void expect_as_good(const Poly *fast, const Poly *plain, const Poly *exact)
{
    Poly miss = {0};
    Decimal x, y, gap;
    poly_sub(&miss, fast, exact);
    ck_assert(poly_as_decimal(&x, fast) && poly_as_decimal(&y, plain));
    ck_assert(poly_as_decimal(&gap, &miss));
    ck_assert(!gap.midpoint ||
              (gap.radius && fabs(mpq_get_d(gap.midpoint)) <= mpq_get_d(gap.radius)));
    ck_assert(!x.radius == !y.radius);
    ck_assert(!x.radius || mpq_get_d(x.radius) <= 4 * mpq_get_d(y.radius));
    poly_clear(&miss);
}

START_TEST(decimal_levels_and_means_hold_the_exact_ones)
{
    enum { ORDER = 9, POWERS = 2 * ORDER + 1, LEVELS = 2, SIZE = LEVELS * (ORDER + 1) };
    for (long round = 0; round < test_rounds(100); round++) {
        Potential *v = random_eta_well(MIX_NUMBERS);
        Perturbation h = {0};
        EXPECT_OK(perturbation_from_potential(&h, v, ORDER));
        Poly *g = poly_array_new(POWERS), *exact = poly_array_new(SIZE);
        Poly *plain = poly_array_new(SIZE), *fast = poly_array_new(SIZE);
        for (long m = test_random(0, 4); m < POWERS; m += test_random(1, 8))
            random_coefficient(&g[m], MIX_NUMBERS, 0);
        perturbation_scale_powers(g, &h);
        const Question question = {&h, round % 2 ? g : NULL, test_random(0, 30), LEVELS, false};
        EXPECT_OK(hypervirial_solve(exact, &question));
        const long bits = test_random(64, 900), one = test_random(0, 99);
        for (long at = 0; at < h.count; at++)
            if (at == one % h.count || test_random(0, 1))
                blur(&h.couplings[at].w, bits);
        ck_assert(!h.count || labs(hypervirial_decimal_bits(&h) - bits) <= 2);
        EXPECT_OK(hypervirial_solve_plain(plain, &question, 0));
        EXPECT_OK(hypervirial_solve_plain(fast, &question, hypervirial_decimal_bits(&h)));
        for (size_t i = 0; i < SIZE; i++)
            expect_as_good(fast + i, plain + i, exact + i);
        poly_array_free(g, POWERS);
        poly_array_free(exact, SIZE);
        poly_array_free(plain, SIZE);
        poly_array_free(fast, SIZE);
        perturbation_clear(&h);
        potential_release(v);
    }
}
END_TEST

static void expect_within_heights(const Question *question, const MomentSum *sum)
{
    Heights heights = heights_new(question->h, question->first, sum, 1);
    Poly *answer = poly_array_new(heights.count);
    mpq_t scaled;
    mpq_init(scaled);
    EXPECT_OK(hypervirial_solve_plain(answer, question, 0));
    for (size_t a = 0; a < heights.count; a++) {
        mpq_set_z(scaled, heights.denominators + a);
        mpq_mul(scaled, scaled, poly_rational(&answer[a]));
        ck_assert_int_eq(mpz_cmp_ui(mpq_denref(scaled), 1), 0);
        /* Without the margin for rounding. */
        ck_assert((double)mpz_sizeinbase(mpq_numref(scaled), 2) <= heights.bits[a] - 6);
    }
    mpq_clear(scaled);
    poly_array_free(answer, heights.count);
    heights_clear(&heights);
}

START_TEST(the_heights_bound_levels_and_means)
{
    enum { ORDER = 10, POWERS = 2 * ORDER + 1 };
    for (long round = 0; round < test_rounds(80); round++) {
        Potential *v = random_eta_well(MIX_NUMBERS);
        Perturbation h = {0};
        EXPECT_OK(perturbation_from_potential(&h, v, ORDER));
        Poly *g = poly_array_new(POWERS);
        Moment terms[POWERS];
        MomentSum sum = {terms, 0};
        for (long m = test_random(0, 2) << h.even; m < POWERS; m += test_random(1, 8) << h.even) {
            random_coefficient(&g[m], MIX_NUMBERS, 0);
            terms[sum.count++] = (Moment){m, poly_rational(&g[m])};
        }
        expect_within_heights(&(Question){&h, NULL, random_level(), 1, false}, NULL);
        expect_within_heights(&(Question){&h, g, random_level(), 1, false}, &sum);
        poly_array_free(g, POWERS);
        perturbation_clear(&h);
        potential_release(v);
    }
}
END_TEST

/* With eta, alpha and symbols in it. */
static void random_observable(Series *out, Potential *v, long level, long order)
{
    Poly sum = {0}, alpha = {0};
    add_terms(&sum, 0, 0, false, MIX_NUMBERS);
    poly_set_power(&alpha, VAR_ALPHA, test_random(0, 1));
    poly_mul(&sum, &sum, &alpha);
    add_terms(&sum, test_random(-1, 1), 0, false, MIX_SYMBOLS);
    Formula *g = formula_from_poly(&sum);
    EXPECT_OK(observable_from_formula(out, v, g, level, order));
    ck_assert_int_eq(out->order, order + 1);
    formula_release(g);
    poly_clear(&sum);
    poly_clear(&alpha);
}

static Sample random_sample(void)
{
    uint64_t seed = (uint64_t)test_random(1, 1000000);
    return sample_draw(&seed);
}

START_TEST(independent_routes_agree)
{
    Series energy = {0}, maslov = {0}, state = {0}, observable = {0}, mean = {0};
    for (long round = 0; round < test_rounds(60); round++) {
        const Mix mix = (Mix)(round % MIX_COUNT);
        const long order = test_random(0, mix == MIX_SYMBOLS ? 3 : 6), level = test_random(0, 3);
        const Sample sample = random_sample();
        const ModPoint point = sample_point(&sample);
        Potential *v = random_eta_well(mix);
        EXPECT_OK(energy_series(&energy, v, order));
        EXPECT_OK(check_level(&rigour, v, &energy, EVERY_LEVEL, &point));
        EXPECT_OK(maslov_series(&maslov, v, &energy));
        EXPECT_OK(check_classical_limit(v, &energy, &maslov));
        EXPECT_OK(level_series(&energy, v, level, order));
        EXPECT_OK(check_level(&rigour, v, &energy, level, &point));
        EXPECT_OK(state_series(&state, v, level, order));
        EXPECT_OK(check_state(v, &state, &energy, level));
        const long which = round % 2 ? level : EVERY_LEVEL;
        random_observable(&observable, v, which, order);
        EXPECT_OK(mean_series(&mean, v, &observable, which));
        ck_assert_int_eq(mean.order, order + 1);
        EXPECT_OK(check_mean(&rigour, v, &mean, &observable, which, &point));
        const LevelClaim claim = {v, &mean, round % 2 ? &level : NULL, &observable};
        long through = 0;
        EXPECT_OK(check_any_level(&rigour, &through, &claim, &point));
        ck_assert_int_eq(through, order);
        potential_release(v);
    }
    series_clear(&energy);
    series_clear(&maslov);
    series_clear(&state);
    series_clear(&observable);
    series_clear(&mean);
}
END_TEST

START_TEST(the_check_of_a_mean_fails_on_any_one_wrong_coefficient)
{
    Series observable = {0}, mean = {0}, bad = {0};
    Poly error = {0};
    for (long round = 0; round < test_rounds(12); round++) {
        const long level = round % 2 ? 1 : EVERY_LEVEL;
        const Sample sample = random_sample();
        const ModPoint point = sample_point(&sample);
        Potential *v = random_eta_well(MIX_NUMBERS);
        random_observable(&observable, v, level, 3);
        EXPECT_OK(mean_series(&mean, v, &observable, level));
        for (long power = -2; power < mean.order; power++) {
            poly_set_power(&error, VAR_ETA, power);
            EXPECT_OK(series_add_poly(&bad, &mean, &error));
            EXPECT_FAILURE(check_mean(&rigour, v, &bad, &observable, level, &point),
                           "Hellmann-Feynman");
        }
        potential_release(v);
    }
    poly_clear(&error);
    series_clear(&observable);
    series_clear(&mean);
    series_clear(&bad);
}
END_TEST

/* q^2/2 + q^3 + c q^4 + eta c q, where c is fn(2). */
static Potential *irrational_well(Elementary fn)
{
    Poly c = {0}, sum = {0};
    bool done = false;
    poly_set_si(&c, 2, 1);
    EXPECT_OK(poly_apply(&c, &done, fn, &c));
    mpq_t x;
    mpq_init(x);
    mpq_set_ui(x, 1, 1);
    poly_append(&sum, x, (Power[]){{VAR_Q, 4}}, 1);
    poly_append(&sum, x, (Power[]){{VAR_ETA, 1}, {VAR_Q, 1}}, 2);
    poly_normalize(&sum);
    poly_mul(&sum, &sum, &c);
    poly_append(&sum, x, (Power[]){{VAR_Q, 3}}, 1);
    mpq_set_ui(x, 1, 2);
    poly_append(&sum, x, (Power[]){{VAR_Q, 2}}, 1);
    poly_normalize(&sum);
    Formula *formula = formula_from_poly(&sum);
    Potential *v = NULL;
    EXPECT_OK(potential_from_formula(&v, formula, &(Poly){0}));
    formula_release(formula);
    mpq_clear(x);
    poly_clear(&sum);
    poly_clear(&c);
    return v;
}

/* The coefficient of eta^power is wrong in its twelfth digit. */
static const Series *nudged(Series *copy, const Series *s, long power)
{
    series_set(copy, s);
    Poly *c = &copy->coefficients[power - copy->start];
    poly_scale_si(c, c, 1000000000001, 1000000000000);
    return copy;
}

START_TEST(roots_and_decimals_are_checked_without_residues)
{
    static const struct {
        Elementary fn;
        Rigour rigour;
        long order, level;
    } cases[] = {{FN_SQRT, RIGOUR_EXACT, 3, EVERY_LEVEL},
                 {FN_SQRT, RIGOUR_DIGITS, 14, 1},
                 {FN_LOG, RIGOUR_DIGITS, 5, EVERY_LEVEL},
                 {FN_LOG, RIGOUR_DIGITS, 5, LIMIT_SERIES_LEVEL}};
    const long order = cases[_i].order, level = cases[_i].level;
    const Sample sample = random_sample();
    const ModPoint point = sample_point(&sample);
    constant_set_precision(real_precision_for(30));
    Potential *v = irrational_well(cases[_i].fn);
    Series energy = {0}, observable = {0}, mean = {0}, bad = {0};
    EXPECT_OK(level_series(&energy, v, level, order));
    EXPECT_OK(check_level(&rigour, v, &energy, level, &point));
    ck_assert_int_eq(rigour, cases[_i].rigour);
    EXPECT_OK(observable_from_formula(&observable, v, potential_formula(v), level, order));
    EXPECT_OK(mean_series(&mean, v, &observable, level));
    EXPECT_OK(check_mean(&rigour, v, &mean, &observable, level, &point));
    for (long power = 1; power <= order; power += order - 1) {
        EXPECT_FAILURE(check_level(&rigour, v, nudged(&bad, &energy, power + 1), level, &point),
                       "Bender-Wu");
        EXPECT_FAILURE(
            check_mean(&rigour, v, nudged(&bad, &mean, power), &observable, level, &point),
            "Hellmann-Feynman");
    }
    series_clear(&energy);
    series_clear(&observable);
    series_clear(&mean);
    series_clear(&bad);
    potential_release(v);
}
END_TEST

START_TEST(an_interrupt_stops_a_mean)
{
    Potential *v = random_eta_well(_i ? MIX_NUMBERS : MIX_SYMBOLS);
    Series observable = {0}, mean = {0};
    random_observable(&observable, v, EVERY_LEVEL, 3);
    budget_interrupt();
    Status status = mean_series(&mean, v, &observable, EVERY_LEVEL);
    budget_reset();
    ck_assert(status && status->kind == FAILURE_INTERRUPT);
    status_free(status);
    series_clear(&observable);
    series_clear(&mean);
    potential_release(v);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, modular_levels_and_means_equal_plain_ones);
    tcase_add_test(tests, decimal_levels_and_means_hold_the_exact_ones);
    tcase_add_test(tests, the_heights_bound_levels_and_means);
    tcase_add_test(tests, independent_routes_agree);
    tcase_add_test(tests, the_check_of_a_mean_fails_on_any_one_wrong_coefficient);
    tcase_add_loop_test(tests, roots_and_decimals_are_checked_without_residues, 0, 4);
    tcase_add_loop_test(tests, an_interrupt_stops_a_mean, 0, 2);
}
