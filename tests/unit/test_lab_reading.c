#include "unit.h"

#include "fit/cycles.h"
#include "recording/load.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static Status load(Recording *out, const char *text, const LoadOptions *options)
{
    Text bytes = {0};
    text_add(&bytes, text);
    *out = (Recording){0};
    TRY(recording_add_file(out, "data", &bytes, options));
    return recording_finish(out, options);
}

START_TEST(a_number_reads_as_strtod_reads_it)
{
    for (long round = 0; round < test_rounds(5000); round++) {
        char text[64];
        const double x =
            (double)test_random(-999999999, 999999999) * pow(7, (double)test_random(-18, 8));
        snprintf(text, sizeof text, round % 2 ? "%.*f" : "%.*E", (int)test_random(0, 20), x);
        const Cell cell = cell_read(span_of(text), '.');
        ck_assert_int_eq(cell.kind, CELL_NUMBER);
        ck_assert_double_le(fabs(cell.value - strtod(text, NULL)), 5e-16 * fabs(cell.value));
    }
}

START_TEST(a_cell_reads_in_each_of_its_spellings)
{
    static const struct {
        const char *text;
        double value;
        CellKind kind;
        char decimal;
    } cases[] = {
        {"-1,5E-2", -0.015, CELL_NUMBER, ','},  {"1.234,5", 1234.5, CELL_NUMBER, ','},
        {"1,234", 1234, CELL_NUMBER, '.'},      {"1,234", 1.234, CELL_NUMBER, 0},
        {"0,234", 0, CELL_TEXT, '.'},           {"1\u202F234", 1234, CELL_NUMBER, 0},
        {"−１２．５", -12.5, CELL_NUMBER, '.'}, {"(2.5)", -2.5, CELL_NUMBER, '.'},
        {"30 °", 30, CELL_NUMBER, '.'},         {"3 apples", 0, CELL_TEXT, '.'},
        {"1.2.3", 0, CELL_TEXT, '.'},           {"1e999", 0, CELL_TEXT, '.'},
        {"01.02.2024", 0, CELL_TEXT, ','},      {"00.01.02.500", 62.5, CELL_CLOCK, ','},
        {"1:02,5", 62.5, CELL_CLOCK, ','},      {"2024-03-01T00:01:02.5Z", 62.5, CELL_CLOCK, '.'},
        {"#DIV/0!", 0, CELL_EMPTY, '.'},        {"NaN", 0, CELL_EMPTY, '.'},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Cell cell = cell_read(span_of(cases[i].text), cases[i].decimal);
        ck_assert_msg(cell.kind == cases[i].kind, "%s", cases[i].text);
        ck_assert_msg(cell.kind < CELL_CLOCK || cell.value == cases[i].value, "%s", cases[i].text);
    }
}

START_TEST(a_heading_gives_its_quantity_and_unit)
{
    static const struct {
        const char *text;
        Role role;
        Unit unit;
    } cases[] = {
        {"Angle (rad) Run #2", ROLE_ANGLE, UNIT_RADIAN},
        {"Angular Velocity (°/s) Run #2", ROLE_VELOCITY, UNIT_DEGREE},
        {"Angular Acceleration (rad/s²)", ROLE_ACCELERATION, UNIT_RADIAN},
        {"Large angle: Time (s)", ROLE_TIME, UNIT_SECOND},
        {"VideoAnalysis: X Velocity", ROLE_OTHER, UNIT_NONE},
        {"uncertainty θ (degrees)", ROLE_OTHER, UNIT_DEGREE},
        {"Temperature (°C)", ROLE_OTHER, UNIT_OTHER},
        {"Winkelgeschwindigkeit", ROLE_VELOCITY, UNIT_NONE},
        {"PÉRIODE / ms", ROLE_PERIOD, UNIT_MILLISECOND},
        {"Время, мс", ROLE_TIME, UNIT_MILLISECOND},
        {"timeMicros", ROLE_TIME, UNIT_MICROSECOND},
        {"t [μs]", ROLE_TIME, UNIT_MICROSECOND},
        {"encoder_ticks", ROLE_ANGLE, UNIT_COUNT},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Heading heading = heading_read(span_of(cases[i].text));
        ck_assert_msg(heading.role == cases[i].role && heading.unit == cases[i].unit, "%s",
                      cases[i].text);
    }
}

static double noise(void)
{
    return (double)(test_random(-1000, 1000) + test_random(-1000, 1000)) / 816;
}

/* At rest; lifted and held; 20 s of free swings of 1.25 s; caught; and all that again. */
static double handled_swing(double time)
{
    const double t = fmod(time, 30);
    if (t < 5)
        return fmax(0, fmin(1, (t - 1) / 2));
    return t < 25.3 ? exp(-0.04 * (t - 5)) * cos(2 * M_PI * (t - 5) / 1.25) : 0;
}

static void expect_free_swings(double rate, double sigma, bool gap)
{
    Text text = {0};
    text_add(&text, "t (s),angle (rad)\n");
    for (int i = 0; i < 60 * rate; i++)
        if (!gap || fabs(i / rate - 12) > 0.9)
            text_printf(&text, "%.5f,%.4f\n", i / rate,
                        7 + handled_swing(i / rate) + sigma * noise());
    Recording recording;
    Cycles cycles;
    EXPECT_OK(load(&recording, text.bytes, &(LoadOptions){0}));
    EXPECT_OK(recording_cycles(&cycles, &recording, CYCLES_WAVEFORM));
    ck_assert_uint_ge(cycles.count, 24);
    for (const Cycle *cycle = cycles.items; cycle < cycles.items + cycles.count; cycle++) {
        const double amplitude = exp(-0.04 * (fmod(cycle->time, 30) - 5));
        ck_assert_double_eq_tol(cycle->period, 1.25, 0.001 + 4 * sigma / sqrt(rate));
        ck_assert_double_eq_tol(cycle->amplitude, amplitude, 0.002 + 8 * sigma / sqrt(rate));
    }
    ck_assert_double_eq_tol(recording.trials[0].swings.rest, 7, 0.01 + sigma);
    cycles_clear(&cycles);
    recording_clear(&recording);
    text_clear(&text);
}

START_TEST(only_free_swings_become_cycles)
{
    expect_free_swings(6, 0.002, false);
    expect_free_swings(30, 0, true);
    expect_free_swings(30, 0.02, true);
    expect_free_swings(500, 0.05, false);
}

START_TEST(a_random_walk_is_no_oscillation)
{
    for (long round = 0; round < test_rounds(60); round++) {
        Text text = {0};
        double angle = 0, velocity = 0;
        for (int i = 0; i < 1500; i++) {
            velocity = (round % 2 ? 0.9 : 0) * velocity + noise();
            text_printf(&text, "%.2f,%.4f\n", i / 100.0, angle += 0.001 * velocity);
        }
        Recording recording;
        EXPECT_FAILURE(load(&recording, text.bytes, &(LoadOptions){0}), "no oscillation");
        recording_clear(&recording);
        text_clear(&text);
    }
}

START_TEST(a_file_without_a_row_is_refused)
{
    Recording recording = {0};
    EXPECT_FAILURE(load(&recording, "\"\"", &(LoadOptions){0}), "number");
    recording_clear(&recording);
}
END_TEST

START_TEST(a_damaged_file_is_refused_or_keeps_its_period)
{
    static const char damage[] = "0123456789,.;-e \t\n\"#:=x";
    long loaded = 0;
    for (long round = 0; round < test_rounds(300); round++) {
        Text text = {0};
        text_add(&text, "time (s),angle (rad)\n");
        for (int i = 0; i < 400; i++)
            text_printf(&text, "%.2f,%.4f\n", i / 20.0, handled_swing(5 + i / 20.0));
        for (int i = 0; i < 3; i++)
            text.bytes[test_random(0, (long)text.length - 1)] =
                damage[test_random(0, sizeof damage - 2)];
        text_truncate(&text, text.length - (size_t)test_random(0, 30));
        Recording recording;
        const Status status =
            load(&recording, text.bytes, &(LoadOptions){.backwards = BACKWARDS_DROP});
        if (!status)
            ck_assert_double_eq_tol(recording.trials[0].swings.period, 1.25, 0.03);
        loaded += !status;
        status_free(status);
        recording_clear(&recording);
        text_clear(&text);
    }
    ck_assert_int_ge(loaded, test_rounds(290));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_number_reads_as_strtod_reads_it);
    tcase_add_test(tests, a_cell_reads_in_each_of_its_spellings);
    tcase_add_test(tests, a_heading_gives_its_quantity_and_unit);
    tcase_add_test(tests, only_free_swings_become_cycles);
    tcase_add_test(tests, a_random_walk_is_no_oscillation);
    tcase_add_test(tests, a_file_without_a_row_is_refused);
    tcase_add_test(tests, a_damaged_file_is_refused_or_keeps_its_period);
}
