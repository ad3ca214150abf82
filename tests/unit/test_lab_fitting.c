#include "unit.h"

#include "fit/fit.h"
#include "fit/simulate.h"
#include "recording/load.h"

#include <math.h>

static Status load(Recording *out, const char *text, const LoadOptions *options)
{
    Text bytes = {0};
    text_add(&bytes, text);
    *out = (Recording){0};
    TRY(recording_add_file(out, "data", &bytes, options));
    return recording_finish(out, options);
}

static const FitOptions plain = {.alpha_min = NAN, .alpha_max = INFINITY, .degree = 3};

static void fit_simulation(Fit *fit, const Simulation *simulation)
{
    Potential *v = potential_pendulum();
    Oscillator oscillator;
    Text text = {0};
    Recording recording;
    Cycles cycles;
    EXPECT_OK(oscillator_init(&oscillator, v));
    EXPECT_OK(simulate(&text, &oscillator, simulation));
    EXPECT_OK(load(&recording, text.bytes, &(LoadOptions){0}));
    EXPECT_OK(recording_cycles(&cycles, &recording, CYCLES_WAVEFORM));
    EXPECT_OK(oscillator_assign_energies(&oscillator, &cycles));
    EXPECT_OK(oscillator_prepare_law(&oscillator, 0.5));
    EXPECT_OK(fit_jointly(fit, &recording, &cycles, &oscillator, &plain));
    cycles_clear(&cycles);
    recording_clear(&recording);
    text_clear(&text);
    oscillator_clear(&oscillator);
    potential_release(v);
}

/* With 100 experiments, chance moves the share of 68 % by 4.7 points. */
START_TEST(one_sigma_holds_the_truth_two_times_in_three)
{
    Simulation simulation = simulation_default();
    simulation.rate = 40;
    simulation.seconds = 25;
    simulation.friction = 0.015;
    int periods = 0, coefficients = 0;
    for (simulation.seed = 0; simulation.seed < 100; simulation.seed++) {
        Fit fit;
        fit_simulation(&fit, &simulation);
        ck_assert_uint_ge(fit.degree, 1);
        periods += fabs(fit.laws[0].T0 - 1) < fit.laws[0].T0_error;
        coefficients += fabs(fit.c[1] - 0.25) < fit.c_error[1];
        fit_clear(&fit);
    }
    ck_assert_msg(periods >= 56 && periods <= 80, "T0: %d of 100", periods);
    ck_assert_msg(coefficients >= 56 && coefficients <= 80, "c1: %d of 100", coefficients);
}

/* Left in, this friction would lengthen T0 by more than ten times the tolerance. */
START_TEST(the_effect_of_friction_on_the_period_is_taken_off)
{
    static const double frictions[][2] = {{0.12, 0}, {0, 0.08}, {0.06, 0.04}};
    for (size_t i = 0; i < 3; i++) {
        Simulation simulation = simulation_default();
        simulation.damping = frictions[i][0];
        simulation.friction = frictions[i][1];
        simulation.noise = simulation.jitter = simulation.counts_per_turn = 0;
        simulation.seconds = 20;
        Fit fit;
        fit_simulation(&fit, &simulation);
        ck_assert_double_gt(fit.friction, 3e-4);
        ck_assert_double_eq_tol(fit.laws[0].T0, 1, 3e-5);
        ck_assert_double_eq_tol(fit.c[1], 0.25, 1.5e-3);
        fit_clear(&fit);
    }
}

START_TEST(a_short_piece_of_a_recording_gives_true_cycles)
{
    Potential *v = potential_pendulum();
    Oscillator oscillator;
    Simulation simulation = simulation_default();
    simulation.amplitude = 2.4;
    simulation.damping = 0.08;
    simulation.seconds = 14;
    Text text = {0};
    EXPECT_OK(oscillator_init(&oscillator, v));
    EXPECT_OK(simulate(&text, &oscillator, &simulation));
    for (long round = 0; round < test_rounds(150); round++) {
        const double from = (double)test_random(0, 700) / 100;
        const LoadOptions options = {.from = from,
                                     .to = from + (double)test_random(380, 700) / 100};
        Recording recording;
        Cycles cycles;
        EXPECT_OK(load(&recording, text.bytes, &options));
        EXPECT_OK(recording_cycles(&cycles, &recording, CYCLES_WAVEFORM));
        EXPECT_OK(oscillator_assign_energies(&oscillator, &cycles));
        ck_assert_uint_ge(cycles.count, 1);
        for (size_t i = 0; i < cycles.count; i++)
            ck_assert_double_eq_tol(
                cycles.items[i].period / law_at(&oscillator.law, cycles.items[i].alpha), 1, 0.005);
        cycles_clear(&cycles);
        recording_clear(&recording);
    }
    text_clear(&text);
    oscillator_clear(&oscillator);
    potential_release(v);
}

START_TEST(the_papers_crossings_follow_the_signs_of_three_samples)
{
    double angle[] = {2, -1, -3, 1, 4, 0, -2, 3, 0, 0, -1, 5, -1, 2, -1, 0, 1, 0, 1, 6, -4, -4};
    enum { LENGTH = sizeof angle / sizeof *angle };
    double time[LENGTH];
    for (size_t i = 0; i < LENGTH; i++)
        time[i] = (double)i;
    Trial trial = {.time = time, .angle = angle, .length = LENGTH};
    Cycles cycles;
    EXPECT_OK(
        recording_cycles(&cycles, &(Recording){.trials = &trial, .trial_count = 1}, CYCLES_PAPER));
    static const double expected[][2] = {{4.5, 3.5}, {3, 2.5}, {11.5, 3.5}};
    ck_assert_uint_eq(cycles.count, 3);
    for (size_t i = 0; i < 3; i++) {
        ck_assert_double_eq(cycles.items[i].period, expected[i][0]);
        ck_assert_double_eq(cycles.items[i].amplitude, expected[i][1]);
    }
    cycles_clear(&cycles);
}

START_TEST(the_rule_for_splits_gives_the_papers_values)
{
    Potential *v = potential_pendulum();
    Oscillator oscillator;
    FitOptions options = plain;
    EXPECT_OK(oscillator_init(&oscillator, v));
    EXPECT_OK(oscillator_prepare_law(&oscillator, 0.5));
    choose_splits(&options, &oscillator, 0.5);
    ck_assert_double_eq_tol(options.splits[0], 0.0827, 1e-4);
    ck_assert_double_eq_tol(options.splits[1], 0.2087, 1e-4);
    oscillator_clear(&oscillator);
    potential_release(v);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_sigma_holds_the_truth_two_times_in_three);
    tcase_add_test(tests, the_effect_of_friction_on_the_period_is_taken_off);
    tcase_add_test(tests, a_short_piece_of_a_recording_gives_true_cycles);
    tcase_add_test(tests, the_papers_crossings_follow_the_signs_of_three_samples);
    tcase_add_test(tests, the_rule_for_splits_gives_the_papers_values);
}
