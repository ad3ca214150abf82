#include "unit.h"

#include "number/ball.h"
#include "quantum/levels.h"
#include "resum/borel.h"
#include "spectrum/band.h"
#include "spectrum/eigenvalue.h"
#include "spectrum/mathieu.h"

/* Two results for one number: `sharp` has twice the precision of `rough`. */
typedef struct {
    Real rough, sharp;
} Pair;

enum { BITS = 70 };

static void pair_init(Pair *pair)
{
    real_init(&pair->rough, BITS);
    real_init(&pair->sharp, 2 * BITS);
}

static void pair_expect_overlap(Pair *pair)
{
    real_sub(&pair->sharp, &pair->sharp, &pair->rough);
    ck_assert_int_eq(real_sign(&pair->sharp), 0);
    real_clear(&pair->rough);
    real_clear(&pair->sharp);
}

/* With 2 on the diagonal and -1 at distance `width`, there are `width` equal chains of n sites:
 * each eigenvalue 2 - 2 cos(pi j/(n + 1)) occurs `width` times. */
START_TEST(band_eigenvalues_are_found_by_index_even_where_they_coincide)
{
    const long width = _i, sites = 7;
    Band band = {0};
    EXPECT_OK(band_prepare(&band, (double)(sites * width), width, 200, HASTY));
    band.error = -190;
    for (long row = 0; row < band.size; row++) {
        mpfr_set_si(band_entry(&band, row, 0), 2, MPFR_RNDN);
        mpfr_set_si(band_entry(&band, row, width), -1, MPFR_RNDN);
    }
    Real *w = balls_new(3, 200), *found = w, *exact = w + 1, *start = w + 2;
    for (long index = 0; index < band.size; index++) {
        real_set_si(start, test_random(-100, 100));
        EXPECT_OK(
            band_eigenvalue(found, &band, (Aim){index, start->mid, test_random(-9, 9), -80, 1, 0}));
        ck_assert_int_le(ball_error(found), -76);
        real_set_pi(exact);
        const long mode = index / width + 1;
        ball_set_double(start, (double)mode / (double)(2 * sites + 2));
        real_mul(exact, exact, start);
        EXPECT_OK(real_apply(exact, FN_SIN, exact));
        real_mul(exact, exact, exact);
        ball_scale(exact, exact, 2);
        real_sub(exact, exact, found);
        ck_assert_int_eq(real_sign(exact), 0);
    }
    balls_free(w, 3);
    band_clear(&band);
}
END_TEST

START_TEST(a_mathieu_value_holds_the_one_of_higher_precision)
{
    mpq_t q;
    mpq_init(q);
    for (long round = 0; round < test_rounds(60); round++) {
        MathieuKind kind = round % 2 ? MATHIEU_B : MATHIEU_A;
        long k = test_random(kind == MATHIEU_B, round % 3 ? 5 : 200);
        test_random_rational(q, 100);
        (round % 5 ? mpq_mul_2exp : mpq_div_2exp)(q, q, (mp_bitcnt_t)test_random(0, 20));
        Pair pair;
        pair_init(&pair);
        EXPECT_OK(mathieu_value(&pair.rough, kind, k, q));
        EXPECT_OK(mathieu_value(&pair.sharp, kind, k, q));
        ck_assert_int_ge(ball_good_bits(&pair.rough), BITS - 16);
        pair_expect_overlap(&pair);
    }
    mpq_clear(q);
}
END_TEST

START_TEST(the_error_estimate_of_borel_covers_the_eigenvalue)
{
    Poly c = {0};
    Potential *v = NULL;
    Series s = {0};
    Kept kept = {0};
    mpq_t eta;
    mpq_init(eta);
    poly_set_si(&c, 24, 1);
    EXPECT_OK(potential_from_list(&v, FAMILY_EPSILON, &c, 1));
    for (long round = 0; round < test_rounds(12); round++) {
        long level = test_random(0, 3);
        mpq_set_si(eta, 1, 1UL << test_random(3, 8));
        EXPECT_OK(level_series(&s, v, level, test_random(4, 24)));
        Pair pair;
        BorelReport report;
        pair_init(&pair);
        EXPECT_OK(borel_sum(&pair.rough, NULL, &report, &s, eta));
        poly_set_rational(&c, eta);
        const Question question = {.level = level, .eta = formula_from_poly(&c)};
        EXPECT_OK(eigenvalue_of_potential(&pair.sharp, &(Remarks){0}, &kept, v, &question));
        formula_release(question.eta);
        pair_expect_overlap(&pair);
    }
    mpq_clear(eta);
    kept_clear(&kept);
    series_clear(&s);
    potential_release(v);
    poly_clear(&c);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, band_eigenvalues_are_found_by_index_even_where_they_coincide, 1, 4);
    tcase_add_test(tests, a_mathieu_value_holds_the_one_of_higher_precision);
    tcase_add_test(tests, the_error_estimate_of_borel_covers_the_eigenvalue);
}
