/* The bounds of the special functions: a ball or a model holds every value that it stands for. */
#include "unit.h"

#include "number/ball.h"
#include "special/model.h"
#include "special/ranges.h"
#include "special/special.h"

enum { ROUGH = 64, FINE = 192, TERMS = 10 };

static void set_random(Real *out, long scale)
{
    real_set_si(out, test_random(-1000, 1000));
    ball_scale(out, out, scale - 10);
}

static Elementary random_function(void)
{
    return (Elementary)test_random(FN_GAMMA, FN_EPSILON);
}

static bool holds(const Real *ball, const Real *point)
{
    Real gap;
    real_init(&gap, FINE);
    real_sub(&gap, ball, point);
    const bool inside = real_sign(&gap) == 0;
    real_clear(&gap);
    return inside;
}

/* Some of the intervals go on to infinity. */
static bool range_holds(Elementary fn, const Real *balls, const Real *value)
{
    Interval *x = intervals_new(MOST_ARGUMENTS + 1, ROUGH), *range = x + MOST_ARGUMENTS;
    for (int i = 0; i < function_arity(fn); i++) {
        interval_set_real(x + i, balls + i);
        const long end = i || !function_has_index(fn) ? test_random(0, 11) : -1;
        if (end == 0 || end == 1)
            mpfr_set_inf(end ? x[i].high : x[i].low, end ? 1 : -1);
    }
    special_range(range, fn, x);
    const bool inside = range->texture != INTERVAL_EMPTY &&
                        mpfr_lessequal_p(range->low, value->mid) &&
                        mpfr_lessequal_p(value->mid, range->high);
    intervals_free(x, MOST_ARGUMENTS + 1);
    return inside;
}

/* A ball may be cut at the end of the domain, so a point of it may have no value. */
START_TEST(a_wide_ball_holds_its_values)
{
    Real *wide = balls_new(MOST_ARGUMENTS + 1, ROUGH),
         *points = balls_new(MOST_ARGUMENTS + 1, FINE);
    long compared = 0;
    for (long round = 0; round < test_rounds(3000); round++) {
        const Elementary fn = random_function();
        Number balls[MOST_ARGUMENTS] = {0}, inside[MOST_ARGUMENTS] = {0};
        for (int i = 0; i < function_arity(fn); i++) {
            const long width = -test_random(1, test_random(0, 3) ? 8 : ROUGH);
            set_random(wide + i, test_random(0, 3));
            set_random(points + i, width);
            if (test_random(0, 9) == 0)
                real_set_si(wide + i, 1);
            real_add(points + i, points + i, wide + i);
            mpfr_set_ui_2exp(wide[i].radius, 1, width, MPFR_RNDU);
            balls[i].ball = wide + i;
            inside[i].ball = points + i;
        }
        if (fn == FN_POLYGAMMA) {
            real_set_si(wide, test_random(0, 4));
            real_set(points, wide);
        }
        if (!status_succeeded(special_apply(points + MOST_ARGUMENTS, NULL, fn, inside)))
            continue;
        ck_assert_msg(range_holds(fn, wide, points + MOST_ARGUMENTS), "the range of %s, round %ld",
                      elementary_name(fn), round);
        if (!status_succeeded(special_apply(wide + MOST_ARGUMENTS, NULL, fn, balls)))
            continue;
        ck_assert_msg(holds(wide + MOST_ARGUMENTS, points + MOST_ARGUMENTS), "%s, round %ld",
                      elementary_name(fn), round);
        compared++;
    }
    ck_assert_int_gt(compared, test_rounds(1000));
    balls_free(wide, MOST_ARGUMENTS + 1);
    balls_free(points, MOST_ARGUMENTS + 1);
}
END_TEST

START_TEST(gamma_keeps_its_sign_beside_a_pole)
{
    Interval *x = intervals_new(3, ROUGH), *range = x + 2;
    Real *w = balls_new(3, FINE), *point = w + 1, *value = w + 2;
    for (long round = 0; round < test_rounds(100); round++) {
        const long k = test_random(-1, 3), pole = -test_random(0, 9),
                   side = 2 * test_random(0, 1) - 1;
        const long gap = test_random(10, pole ? 40 : 400);
        const Elementary fn = k < 0 ? FN_GAMMA : FN_POLYGAMMA;
        real_set_si(w, k);
        interval_set_real(x, w);
        for (int i = 0; i < 3; i++) { /* the near end, the far end, and a point between them */
            mpfr_set_si_2exp(point->mid,
                             side * (i == 2 ? test_random(2, 14)
                                     : i    ? 15
                                            : 1),
                             -gap, MPFR_RNDN);
            mpfr_add_si(point->mid, point->mid, pole, MPFR_RNDN);
            if (i < 2)
                mpfr_set((side > 0) == i ? x[1].high : x[1].low, point->mid, MPFR_RNDN);
        }
        const Number numbers[] = {{NULL, w}, {NULL, point}};
        EXPECT_OK(special_apply(value, NULL, fn, numbers + (k < 0)));
        special_range(range, fn, x + (k < 0));
        ck_assert_int_eq(interval_sign(range), real_sign(value));
        ck_assert(mpfr_less_p(range->low, value->mid) && mpfr_less_p(value->mid, range->high));
    }
    intervals_free(x, 3);
    balls_free(w, 3);
}
END_TEST

/* A quadratic with a rest, and its value at y for some function within that rest. */
static void random_model(Disc *f, Real *value, const Real *y)
{
    disc_init(f, TERMS, ROUGH);
    disc_reset(f, test_random(1, 3));
    for (long k = 0; k < f->length; k++)
        set_random(f->c + k, k ? -test_random(1, 5) : test_random(0, 2));
    ball_horner(value, f->c, f->length, y);
    mpfr_set_ui_2exp(f->rest, (unsigned long)test_random(0, 1), -test_random(8, 40), MPFR_RNDU);
    mpfr_add(value->mid, value->mid, f->rest, MPFR_RNDN);
}

START_TEST(a_model_holds_its_values)
{
    enum { Y = MOST_ARGUMENTS, VALUE, MODELLED, COUNT };
    Real *w = balls_new(COUNT, FINE);
    long tight = 0;
    for (long round = 0; round < test_rounds(600); round++) {
        const Elementary fn =
            round % 5 ? random_function() : (Elementary)test_random(FN_ASINH, FN_ATANH);
        Disc f[MOST_ARGUMENTS];
        real_set_si(w + Y, test_random(0, 1) ? 1 : -1);
        for (int i = 0; i < MOST_ARGUMENTS; i++)
            random_model(f + i, w + i, w + Y);
        if (fn == FN_POLYGAMMA) {
            real_set_si(w, test_random(0, 4));
            disc_set_real(f, w);
        }
        const bool special = function_is_special(fn);
        if (special ? special_model((Disc *[]){f, f + 1, f + 2}, fn) : disc_apply(f, fn)) {
            const Number at[] = {{.ball = w}, {.ball = w + 1}, {.ball = w + 2}};
            EXPECT_OK(special ? special_apply(w + VALUE, NULL, fn, at)
                              : real_apply(w + VALUE, fn, w));
            ball_horner(w + MODELLED, f->c, f->length, w + Y);
            real_add_error(w + MODELLED, f->rest);
            ck_assert_msg(holds(w + MODELLED, w + VALUE), "%s, round %ld", elementary_name(fn),
                          round);
            tight += mpfr_cmp_d(f->rest, 1e-3) < 0;
        }
        for (int i = 0; i < MOST_ARGUMENTS; i++)
            disc_clear(f + i);
    }
    ck_assert_int_gt(tight, test_rounds(120));
    balls_free(w, COUNT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_wide_ball_holds_its_values);
    tcase_add_test(tests, gamma_keeps_its_sign_beside_a_pole);
    tcase_add_test(tests, a_model_holds_its_values);
}
