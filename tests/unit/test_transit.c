/* The proof behind `period`: Taylor models, Gauss's rules, and the balls that come of them. */
#include "unit.h"

#include "algebra/constant.h"
#include "analysis/continuation.h"
#include "base/memory.h"
#include "motion/orbit.h"
#include "motion/transit.h"
#include "number/ball.h"
#include "number/integers.h"
#include "number/quadrature.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BITS = 160 };

static Formula *leaf(const char *word)
{
    Poly p = {0};
    mpq_ptr number = rationals_new(1);
    if (*word == 'q') {
        poly_set_power(&p, VAR_Q, 1);
    } else {
        ck_assert_int_eq(mpq_set_str(number, word, 10), 0);
        mpq_canonicalize(number);
        poly_set_rational(&p, number);
    }
    Formula *f = formula_from_poly(&p);
    rationals_free(number, 1);
    poly_clear(&p);
    return f;
}

/* Reads a formula whose operators come first: "- 1 cos q". */
static Formula *read_formula(const char **text)
{
    static const char operators[] = "+-*/^";
    char word[64] = "";
    const size_t length = strcspn(*text, " ");
    memcpy(word, *text, length);
    *text += length + ((*text)[length] == ' ');
    const char *sign = length == 1 ? strchr(operators, *word) : NULL;
    int fn = 0;
    while (fn < FN_COUNT && strcmp(word, elementary_name((Elementary)fn)) != 0)
        fn++;
    if (!sign && fn == FN_COUNT)
        return leaf(word);
    Formula *f = NULL, *left = read_formula(text), *right = sign ? read_formula(text) : NULL;
    EXPECT_OK(
        sign ? formula_combine(&f, (FormulaKind)(FORMULA_ADD + (sign - operators)), left, right)
             : formula_apply(&f, (Elementary)fn, left));
    formula_release(left);
    formula_release(right);
    return f;
}

static Formula *formula_of(const char *text)
{
    return read_formula(&text);
}

/* The balls overlap, and the first is narrow. */
static void expect_same(const Real *value, const Real *truth, long bits, const char *what)
{
    Real difference;
    real_init(&difference, real_precision(truth));
    real_sub(&difference, value, truth);
    ck_assert_msg(!real_sign(&difference), "%s: %.17g is not %.17g", what, ball_to_double(value),
                  ball_to_double(truth));
    ck_assert_msg(ball_good_bits(value) >= bits, "%s: %ld bits", what, ball_good_bits(value));
    real_clear(&difference);
}

static double uniform(double from, double to)
{
    return from + (to - from) * (double)test_random(0, 1 << 30) / (1 << 30);
}

/* The continuation from the real point `from`. */
static double complex value_at(const Formula *f, double complex z, double from)
{
    static double complex (*const functions[FN_COUNT])(double complex) = {
        csqrt, cexp, clog, csin, ccos, ctan, casin, cacos, catan, csinh, ccosh, ctanh};
    if (f->kind == FORMULA_POLY) {
        double complex sum = 0;
        for (const Term *term = f->poly.terms; term != f->poly.terms + f->poly.length; term++)
            sum += mpq_get_d(term->coefficient) * cpow(z, (double)term_exponent(term, VAR_Q));
        return sum;
    }
    const double complex a = value_at(f->left, z, from);
    if (f->kind == FORMULA_APPLY && f->fn == FN_ABS)
        return creal(value_at(f->left, from, from)) < 0 ? -a : a;
    if (f->kind == FORMULA_APPLY)
        return functions[f->fn](a);
    const double complex b = value_at(f->right, z, from);
    const double complex results[] = {a + b, a - b, a * b, a / b, cpow(a, b)};
    return results[f->kind - FORMULA_ADD];
}

static void expect_model_holds(const Disc *model, const Formula *f, double centre, double radius,
                               const char *text)
{
    for (int i = 0; i < 24; i++) {
        const double complex y = cexp(I * (i < 2 ? i * M_PI : uniform(-M_PI, M_PI)));
        const double complex truth = value_at(f, centre + radius * y, centre);
        double complex sum = 0;
        double slack = 1e-11 * (1 + cabs(truth));
        for (long k = model->length - 1; k >= 0; k--) {
            sum = sum * y + ball_to_double(model->c + k);
            slack += 1e-11 * fabs(ball_to_double(model->c + k));
        }
        ck_assert_msg(!(cabs(sum - truth) > mpfr_get_d(model->rest, MPFR_RNDU) + slack),
                      "%s at %g +- %g is outside its model", text, centre, radius);
        ck_assert_msg(!(cabs(truth) < mpfr_get_d(model->floor, MPFR_RNDD) - slack),
                      "%s at %g +- %g is below its floor", text, centre, radius);
    }
}

START_TEST(a_model_holds_its_function_on_the_complex_disc)
{
    static const char *const texts[] = {"exp q",
                                        "sin * 3 q",
                                        "cos ^ q 2",
                                        "tan q",
                                        "sinh * 5 q",
                                        "cosh - q 1",
                                        "tanh * 4 q",
                                        "log + 3 q",
                                        "atan * 2 q",
                                        "asin / q 3",
                                        "acos / q 3",
                                        "sqrt + 4 q",
                                        "abs - q 1",
                                        "^ + 4 q -7/2",
                                        "^ + 3 q 25/2",
                                        "^ + 3 q -12",
                                        "^ + 3 q q",
                                        "/ 1 + 1 ^ q 2",
                                        "^ q 40",
                                        "^ + 1 / q 99 140",
                                        "exp - 0 ^ * 3 q 2",
                                        "/ 1 + 1 exp * 9 q",
                                        "^ cosh * 7 q -2",
                                        "* sin q exp cos q",
                                        "/ sin q q",
                                        "- / 1 q / 1 tan q",
                                        "/ - 1 cos q ^ q 2",
                                        "* abs q / q - exp q 1",
                                        "+ ^ q -2 ^ q 3"};
    Real *w = balls_new(2, 64);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        Formula *f = formula_of(texts[i]);
        Continuation *c = continuation_new(f, false);
        long modelled = 0;
        for (long round = 0; round < test_rounds(60); round++) {
            const double centre = uniform(-2, 2), radius = exp2(uniform(-4, 2));
            ball_set_double(w, centre);
            ball_set_double(w + 1, radius);
            Disc model;
            if (continuation_model(&model, c, &(Region){w, w + 1, .precision = 80})) {
                disc_avoids_zero(&model);
                expect_model_holds(&model, f, centre, radius, texts[i]);
                modelled += mpfr_cmp_d(model.rest, 1e-3) < 0;
            }
            disc_clear(&model);
        }
        ck_assert_msg(modelled > 0, "%s has no tight model", texts[i]);
        continuation_free(c);
        formula_release(f);
    }
    balls_free(w, 2);
}
END_TEST

/* 1/(1 + 3 s), whose pole is on the ellipse of axis 5/3. */
static Status near_a_pole(Real *out, const Real *s, void *context)
{
    const Real *one = context;
    ball_scale(out, s, 1);
    real_add(out, out, s);
    real_add(out, out, one);
    return real_div(out, one, out);
}

START_TEST(each_rule_is_within_its_bound_and_not_far_within)
{
    enum { ONE, MEAN, SPARE, TRUTHS, COUNT = TRUTHS + 3 };
    Real *w = balls_new(COUNT, 1200), *truths = w + TRUTHS;
    real_set_si(w + ONE, 1);
    real_set_si(truths + WEIGHT_PLAIN, 4);
    EXPECT_OK(real_apply(truths + WEIGHT_PLAIN, FN_LOG, truths + WEIGHT_PLAIN));
    ball_div_si(truths + WEIGHT_PLAIN, truths + WEIGHT_PLAIN, 3);
    real_set_si(w + SPARE, 27);
    EXPECT_OK(real_apply(w + SPARE, FN_SQRT, w + SPARE));
    real_set_pi(truths + WEIGHT_ONE_END);
    EXPECT_OK(real_div(truths + WEIGHT_ONE_END, truths + WEIGHT_ONE_END, w + SPARE));
    ball_set_double(truths + WEIGHT_TWO_ENDS, 0.5);
    Quadrature quadrature = {.bits = 1100};
    const Ellipse ellipse = {1.66, log2(100)};
    for (int weight = WEIGHT_PLAIN; weight <= WEIGHT_TWO_ENDS; weight++)
        for (long points = 2; points <= 256; points *= 2) {
            EXPECT_OK(quadrature_mean(w + MEAN, &quadrature, (Weight)weight, points, near_a_pole,
                                      w + ONE));
            ck_assert_int_ge(ball_good_bits(w + MEAN), 1090);
            real_sub(w + MEAN, w + MEAN, truths + weight);
            const double bound = quadrature_error(ellipse, points);
            ck_assert_double_le((double)ball_size(w + MEAN), bound);
            ck_assert_double_ge((double)ball_size(w + MEAN), bound - 16);
            ck_assert_double_eq(quadrature_points(ellipse, bound + 0.1), (double)points);
        }
    quadrature_clear(&quadrature);
    balls_free(w, COUNT);
}
END_TEST

static void time_of(Real *out, const char *text, mpq_srcptr energy)
{
    Formula *f = formula_of(text);
    Well well = {0};
    Swing swings[2] = {{0}, {0}};
    bool proved = true;
    EXPECT_OK(well_from_function(&well, f));
    for (int i = 0; i < 2; i++) {
        EXPECT_OK(swing_find(swings + i, &well, energy, i ? 1 : -1));
        ck_assert_int_eq(swings[i].end, SWING_TURNS);
    }
    EXPECT_OK(transit_time(out, &proved, &well, swings, energy));
    ck_assert_msg(proved, "%s has no proved period", text);
    ball_scale(out, out, 1);
    swing_clear(swings);
    swing_clear(swings + 1);
    well_clear(&well);
    formula_release(f);
}

START_TEST(the_pendulum_has_one_period_by_k_and_by_quadrature)
{
    mpq_ptr x = rationals_new(2);
    Real *w = balls_new(3, BITS);
    mpq_set_si(x + 1, -2, 1);
    real_set_pi(w + 2);
    ball_scale(w + 2, w + 2, 1);
    for (long round = 0; round < test_rounds(20); round++) {
        mpq_set_si(x, round ? test_random(1, 1008) : 1008, 1009);
        time_of(w, "/ - 1 cos * 2 / q sqrt 2 2", x);
        EXPECT_OK(orbit_period_elliptic(w + 1, x + 1, x));
        real_mul(w + 1, w + 1, w + 2);
        expect_same(w, w + 1, BITS - 24, "the pendulum");
    }
    balls_free(w, 3);
    rationals_free(x, 2);
}
END_TEST

/* With few bits the error of the rules is most of the radius, so a false bound would show. */
START_TEST(a_rough_period_holds_the_fine_one)
{
    static const char *const texts[] = {"+ ^ q 2 * 9 ^ q 4",
                                        "- + exp q exp * -3 q * -2 q",
                                        "+ ^ q 2 * * 1/99 ^ q 2 exp - 0 ^ * 400 - q 1/3 2",
                                        "+ ^ q 2 / ^ q 2 + 3 * 1000000 ^ + q 2/7 2",
                                        "* ^ q 2 + 3 tanh * 5000 - q 2/5",
                                        "* ^ q 2 + 2 sin * 20 q",
                                        "* ^ q 2 + 1 ^ abs - ^ q 2 1/5 1/3",
                                        "+ abs q ^ abs q 3/2",
                                        "- / q tanh q 1"};
    mpq_ptr energy = rationals_new(1);
    Real fine;
    real_init(&fine, 100);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        for (long round = 0; round < test_rounds(3); round++) {
            mpq_set_si(energy, test_random(1, 3000), 1009);
            time_of(&fine, texts[i], energy);
            Real rough;
            real_init(&rough, test_random(12, 40));
            time_of(&rough, texts[i], energy);
            expect_same(&rough, &fine, real_precision(&rough) - 9, texts[i]);
            real_clear(&rough);
        }
    real_clear(&fine);
    rationals_free(energy, 1);
}
END_TEST

/* For V = |q|^p, T = sqrt(8 pi) E^(1/p - 1/2) Gamma(1 + 1/p)/Gamma(1/2 + 1/p). */
static void power_law_time(Real *out, mpq_srcptr power, mpq_srcptr energy)
{
    mpfr_t time, x, y;
    mpfr_inits2(2 * BITS, time, x, y, (mpfr_ptr)NULL);
    mpfr_set_q(x, power, MPFR_RNDN);
    mpfr_ui_div(x, 1, x, MPFR_RNDN);
    mpfr_sub_d(x, x, 0.5, MPFR_RNDN);
    mpfr_set_q(y, energy, MPFR_RNDN);
    mpfr_pow(time, y, x, MPFR_RNDN);
    mpfr_add_ui(x, x, 1, MPFR_RNDN);
    mpfr_set_d(y, 0.5, MPFR_RNDN);
    mpfr_beta(y, x, y, MPFR_RNDN);
    mpfr_div(time, time, y, MPFR_RNDN);
    mpfr_const_pi(y, MPFR_RNDN);
    mpfr_mul(time, time, y, MPFR_RNDN);
    mpfr_sqrt_ui(y, 8, MPFR_RNDN);
    mpfr_mul(time, time, y, MPFR_RNDN);
    real_set_approximation(out, time, BITS + 32);
    mpfr_clears(time, x, y, (mpfr_ptr)NULL);
}

START_TEST(a_well_needs_no_curvature)
{
    static const char *const wells[][2] = {{"^ q 4", "4"},
                                           {"^ q 60", "60"},
                                           {"abs q", "1"},
                                           {"^ abs q 3", "3"},
                                           {"sqrt abs q", "1/2"},
                                           {"^ abs q 3/2", "3/2"},
                                           {"^ abs q 21/10", "21/10"},
                                           {"sqrt ^ q 2", "1"},
                                           {"^ ^ q 2 1/3", "2/3"},
                                           {"+ 7 ^ q 6", "6"},
                                           {"/ ^ sin q 4 ^ / sin q q 4", "4"},
                                           {"- exp log + 1 ^ q 4 1", "4"}};
    static const char *const energies[] = {"1", "3/7", "1/1000000000000000000000000000000",
                                           "1000000000000000000000000000000"};
    mpq_ptr x = rationals_new(2);
    Real *w = balls_new(2, BITS);
    for (size_t i = 0; i < sizeof wells / sizeof *wells; i++)
        for (size_t j = 0; j < (strstr(wells[i][0], "sin") ? 3 : 4); j++) {
            mpq_set_str(x, wells[i][1], 10);
            mpq_set_str(x + 1, energies[j], 10);
            time_of(w, wells[i][0], x + 1);
            power_law_time(w + 1, x, x + 1);
            expect_same(w, w + 1, BITS - 12, wells[i][0]);
        }
    balls_free(w, 2);
    rationals_free(x, 2);
}
END_TEST

/* On each straight stretch the time is the change of speed over the force. */
START_TEST(kinks_and_scales_leave_a_fall_in_a_constant_force)
{
    static const char *const wells[][3] = {
        {"+ * 5/4 abs q * 3/4 q", "2", "10"},
        {"* 1/1000000000000000000000000000000000000000000000000000000000000 abs q", "1/2",
         "4000000000000000000000000000000000000000000000000000000000000"},
        {"+ abs - q 1 abs + q 1", "2", "6"},
        {"+ * 9/2 abs q + abs - q 1 abs + q 1", "25/2", "392/117"}};
    mpq_ptr x = rationals_new(2);
    Real *w = balls_new(3, BITS);
    for (size_t i = 0; i < sizeof wells / sizeof *wells; i++) {
        mpq_set_str(x, wells[i][1], 10);
        mpq_set_str(x + 1, wells[i][2], 10);
        time_of(w, wells[i][0], x);
        real_set_rational(w + 1, x + 1);
        expect_same(w, w + 1, BITS - 12, wells[i][0]);
    }
    balls_free(w, 3);
    rationals_free(x, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_model_holds_its_function_on_the_complex_disc);
    tcase_add_test(tests, each_rule_is_within_its_bound_and_not_far_within);
    tcase_add_test(tests, the_pendulum_has_one_period_by_k_and_by_quadrature);
    tcase_add_test(tests, a_rough_period_holds_the_fine_one);
    tcase_add_test(tests, a_well_needs_no_curvature);
    tcase_add_test(tests, kinks_and_scales_leave_a_fall_in_a_constant_force);
}
