/* The enclosures and the circuits of random formulas, against their values as balls. */
#include "unit.h"

#include "analysis/circuit.h"
#include "analysis/enclosure.h"
#include "number/ball.h"
#include "random_poly.h"

#include <math.h>

static bool succeeded(Status status)
{
    status_free(status);
    return !status;
}

static Formula *random_formula(int depth)
{
    Formula *f = formula_from_poly(&(Poly){0});
    random_poly(&f->poly, (const Variable[]){VAR_Q}, 1, 4, 4);
    if (!depth)
        return f;
    const FormulaKind kind = (FormulaKind)test_random(FORMULA_ADD, FORMULA_APPLY + 2);
    if (kind == FORMULA_POW) {
        poly_set_si(&f->poly, test_random(-5, 5), 1);
        poly_scale_si(&f->poly, &f->poly, 1, test_random(1, 2));
    }
    Formula *left = random_formula(depth - 1), *whole = NULL;
    Formula *right = kind == FORMULA_POW ? formula_retain(f) : random_formula(depth - 1);
    if (succeeded(kind >= FORMULA_APPLY
                      ? formula_apply(&whole, (Elementary)test_random(0, FN_ABS), left)
                      : formula_combine(&whole, kind, left, right))) {
        formula_release(f);
        f = whole;
    }
    formula_release(left);
    formula_release(right);
    return f;
}

/* Narrow or wide; from 0 or to infinity; around `inside`, which it sets. */
static void random_interval(Interval *out, Real *inside)
{
    const double x = ldexp((double)test_random(-999, 999), (int)test_random(-12, -6));
    ball_set_double(inside, x);
    for (int side = -1; side <= 1; side += 2) {
        const long kind = test_random(0, 9);
        const double end = kind == 0                    ? side * (double)INFINITY
                           : kind == 1 && side * x <= 0 ? 0
                           : kind == 2                  ? x
                                                        : x + ldexp(side, (int)test_random(-12, 2));
        mpfr_set_d(side < 0 ? out->low : out->high, end, MPFR_RNDN);
    }
}

START_TEST(an_enclosure_holds_every_value)
{
    Interval *q = intervals_new(3, 64), *range = q + 1, *point = q + 2;
    Real *x = balls_new(2, 256), *value = x + 1;
    long bounded = 0;
    for (long round = test_rounds(1500); round > 0; round--) {
        Formula *f = random_formula((int)test_random(0, 3));
        Enclosure *e = enclosure_new(f, 64);
        random_interval(q, x);
        enclosure_over(range, e, q);
        Status status = formula_evaluate(value, f, VAR_Q, x);
        if (!status && ball_good_bits(value) > 100) {
            interval_set_real(point, value);
            ck_assert(range->texture != INTERVAL_EMPTY);
            ck_assert(mpfr_lessequal_p(range->low, point->high));
            ck_assert(mpfr_lessequal_p(point->low, range->high));
            bounded += interval_is_bounded(range);
        }
        ck_assert(!status || status->kind != FAILURE_ERROR || range->texture != INTERVAL_SMOOTH);
        status_free(status);
        enclosure_free(e);
        formula_release(f);
    }
    ck_assert_int_gt(bounded, test_rounds(500));
    intervals_free(q, 3);
    balls_free(x, 2);
}
END_TEST

static bool overlap(Real *spare, const Real *a, const Real *b)
{
    real_sub(spare, a, b);
    return !real_sign(spare);
}

/* The model is of a disc whose point y = 1/2 is x. Returns whether there is one. */
static bool check_model(const Registers *r, const Real *x, const Real *value)
{
    Real *w = balls_new(2, 128);
    Disc in, out;
    disc_init(&in, 6, 128);
    disc_init_like(&out, &in);
    disc_reset(&in, 2);
    ball_set_double(in.c, ball_to_double(x) - 1.0 / 64);
    ball_set_double(in.c + 1, 1.0 / 32);
    const bool analytic = circuit_models(&out, r, &in);
    ball_set_double(w, 0.5);
    ball_horner(w + 1, out.c, out.length, w);
    real_add_error(w + 1, out.rest);
    ck_assert(!analytic || overlap(w, w + 1, value));
    disc_clear(&in);
    disc_clear(&out);
    balls_free(w, 2);
    return analytic;
}

START_TEST(a_circuit_has_the_value_of_its_formula)
{
    Real *x = balls_new(3, 64), *value = x + 1;
    long floats = 0, models = 0;
    for (long round = test_rounds(400); round > 0; round--) {
        Formula *f = random_formula((int)test_random(0, 3));
        Circuit circuit = {0};
        Registers r = {0};
        EXPECT_OK(circuit_compile(&circuit, &f, 1, (const Variable[]){VAR_Q}, 1));
        EXPECT_OK(registers_prepare(&r, &circuit, 64));
        ball_set_double(x, (double)test_random(-999, 999) / 512);
        real_set(r.balls, x);
        if (succeeded(formula_evaluate(value, f, VAR_Q, x)) && succeeded(registers_run(&r))) {
            ck_assert(overlap(x + 2, value, registers_output(&r, 0)));
            models += check_model(&r, x, value);
            Float rough = 0;
            circuit_floats(&rough, &circuit, &(Float){ball_to_double(x)});
            if (ball_good_bits(value) > 50 && isnormal(ball_to_double(value))) {
                ck_assert(fabsl(rough / ball_to_double(value) - 1) < 1e-12L);
                floats++;
            }
        }
        registers_clear(&r);
        circuit_clear(&circuit);
        formula_release(f);
    }
    ck_assert_int_gt(floats, test_rounds(150));
    ck_assert_int_gt(models, test_rounds(150));
    balls_free(x, 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_enclosure_holds_every_value);
    tcase_add_test(tests, a_circuit_has_the_value_of_its_formula);
}
