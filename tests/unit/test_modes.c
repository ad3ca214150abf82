#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "guess/recovery.h"
#include "modes/field.h"
#include "modes/form.h"
#include "modes/normal.h"
#include "unit.h"

static void add_monomial(Poly *h, long top, long bottom, const Power *powers, size_t count)
{
    mpq_t c;
    mpq_init(c);
    mpq_set_si(c, top, (unsigned long)bottom);
    mpq_canonicalize(c);
    poly_append(h, c, powers, count);
    poly_normalize(h);
    mpq_clear(c);
}

/* x_i becomes x_i + c y_j, and x_j becomes x_j + c y_i, where x is q and y is p, or the reverse. */
static void shear_at_random(Poly *h, int n)
{
    const int side = (int)test_random(0, 1) * n,
              modes[] = {(int)test_random(0, n - 1), (int)test_random(0, n - 1)};
    const long c = test_random(-2, 2);
    Poly value = {0};
    for (int k = 0; k < 2; k++) {
        const Variable x = modes_coordinate(n, side + modes[k]);
        poly_set_power(&value, x, 1);
        add_monomial(&value, c, 2, &(Power){modes_coordinate(n, n - side + modes[!k]), 1}, 1);
        EXPECT_OK(poly_substitute(h, h, x, &value));
    }
    poly_clear(&value);
}

/* The frequencies are small whole numbers of either sign, so they often resonate or are equal; or
 * else their roots. */
static Potential *random_system(int n, bool rational, long shears)
{
    static const Poly origin[2 * LIMIT_MODES];
    Poly h = {0};
    for (int i = 0; i < n; i++) {
        const long sign = test_random(0, 2) ? 1 : -1, size = test_random(1, 5);
        add_monomial(&h, sign * (rational ? size * size : size + 1), 2,
                     &(Power){modes_coordinate(n, i), 2}, 1);
        add_monomial(&h, sign, 2, &(Power){modes_coordinate(n, n + i), 2}, 1);
    }
    for (long terms = test_random(2, 5); terms > 0; terms--) {
        Power powers[5];
        const size_t degree = terms == 1 ? 3 : (size_t)test_random(3, 5);
        for (size_t j = 0; j < degree; j++)
            powers[j] = (Power){modes_coordinate(n, (int)test_random(0, 2 * n - 1)), 1};
        add_monomial(&h, test_random(1, 9), test_random(1, 4), powers, degree);
    }
    while (shears-- > 0)
        shear_at_random(&h, n);
    Formula *formula = formula_from_poly(&h);
    Potential *v = NULL;
    EXPECT_OK(potential_from_hamiltonian(&v, formula, n, origin));
    formula_release(formula);
    poly_clear(&h);
    return v;
}

static void expect_same(const Poly *a, const Poly *b)
{
    Poly gap = {0};
    poly_sub(&gap, a, b);
    ck_assert(field_is_zero(&gap));
    ck_assert(poly_largest(&gap, true) < -100);
    poly_clear(&gap);
}

static void expect_same_parts(const Complex *a, const Complex *b, long degree)
{
    for (long d = 0; d <= degree; d++) {
        expect_same(&a[d].re, &b[d].re);
        expect_same(&a[d].im, &b[d].im);
    }
}

/* {z_i, w_j} = i where i = j, and every other bracket is 0. */
static void expect_canonical(const Modes *modes)
{
    const int n = modes->count, size = 2 * n;
    Poly sum = {0}, product = {0}, expected = {0};
    for (int pair = 0; pair < 2 * size * size; pair++) {
        const int row = pair / 2 / size, other = pair / 2 % size, imaginary = pair % 2;
        poly_clear(&sum);
        for (int k = 0; k < 2 * size; k++) {
            const Complex *a = modes->inverse + (size_t)(row * size + k / 2),
                          *b = modes->inverse + (size_t)(other * size + (k / 2 + n) % size);
            poly_mul(&product, k % 2 ? &a->im : &a->re, k % 2 == imaginary ? &b->re : &b->im);
            ((k / 2 >= n) != (k % 2 && !imaginary) ? poly_sub : poly_add)(&sum, &sum, &product);
        }
        poly_set_si(&expected, (long)imaginary * ((other == row + n) - (row == other + n)), 1);
        expect_same(&sum, &expected);
    }
    poly_clear(&sum);
    poly_clear(&product);
    poly_clear(&expected);
}

START_TEST(the_modes_are_canonical_and_make_the_quadratic_part_diagonal)
{
    for (long round = test_rounds(40); round > 0; round--) {
        const int n = (int)test_random(1, 4);
        Potential *v = random_system(n, round % 2, test_random(0, 6));
        Modes modes = {0};
        Complex *parts = complex_array_new(2);
        Poly action = {0};
        EXPECT_OK(modes_check_stability(NULL, v));
        EXPECT_OK(modes_find(&modes, v, 400, false));
        EXPECT_OK(modes_complex_taylor(parts, &modes, v, 2));
        for (int i = 0; i < n; i++) {
            ck_assert(!(round % 2) || poly_rational(modes.frequencies + i));
            ck_assert_int_eq(field_sign(modes.scales + i), 1);
            poly_clear(&action);
            add_monomial(&action, 1, 1,
                         (Power[]){{modes_coordinate(n, i), 1}, {modes_coordinate(n, n + i), 1}},
                         2);
            poly_addmul(&parts[1].re, &action, modes.frequencies + i);
        }
        expect_same_parts(parts, parts + 1, 0);
        expect_canonical(&modes);
        poly_clear(&action);
        complex_array_free(parts, 2);
        modes_clear(&modes);
        potential_release(v);
    }
}
END_TEST

START_TEST(every_arithmetic_gives_the_plain_result)
{
    for (long round = test_rounds(15); round > 0; round--) {
        const int n = (int)test_random(1, 2);
        Potential *v = random_system(n, round % 3, test_random(0, 2));
        NormalRequest request = {.goal = (NormalGoal)(round % 5), .degree = n == 1 ? 12 : 6};
        NormalForm forms[3] = {0};
        for (int i = 0; i < 3; i++) {
            request.arithmetic = (Arithmetic)i;
            EXPECT_OK(normal_form_solve(forms + i, v, &request));
            expect_same_parts(forms[i].form, forms->form, request.degree);
            expect_same_parts(forms[i].parts, forms->parts, request.degree);
        }
        for (int i = 0; i < 3; i++)
            normal_form_clear(forms + i);
        potential_release(v);
    }
}
END_TEST

START_TEST(the_terms_that_are_left_out_do_not_count)
{
    for (long round = test_rounds(16); round > 0; round--) {
        const int n = (int)test_random(2, 3);
        Potential *v = random_system(n, true, test_random(0, 1));
        const Combination keep = {{(int16_t)test_random(1, 2), (int16_t)test_random(-3, 3)}};
        NormalRequest request = {
            .degree = test_random(4, n == 2 ? 12 : 7), .keep = &keep, .keep_count = round % 4 == 0};
        NormalForm pruned = {0}, whole = {0};
        EXPECT_OK(normal_form_solve(&pruned, v, &request));
        request.goal = NORMAL_GENERATORS;
        EXPECT_OK(normal_form_solve(&whole, v, &request));
        expect_same_parts(pruned.form, whole.form, request.degree);
        normal_form_clear(&pruned);
        normal_form_clear(&whole);
        potential_release(v);
    }
}
END_TEST

/* Sizes lie far apart, and the second half of the products takes the first away again. */
START_TEST(a_sum_of_balls_holds_the_exact_one)
{
    enum { COUNT = 6 };
    for (long round = test_rounds(300); round > 0; round--) {
        Ring ring = ring_of_balls(test_random(64, 400));
        char *items = memory_new(COUNT + 1, ring.item_size);
        void *sum = memory_new(1, ring.sum_size), *result = items + COUNT * ring.item_size;
        Poly *exact = poly_array_new(COUNT), total = {0}, term = {0};
        Move moves[2 * COUNT];
        for (uint32_t i = 0; i < COUNT; i++) {
            poly_set_si(&term, 2, 1);
            EXPECT_OK(poly_pow(&term, &term, test_random(-300, 300)));
            poly_scale_si(exact + i, &term, test_random(-999, 999), test_random(1, 999));
            ring.set(&ring, items + i * ring.item_size, exact + i);
            moves[i] = (Move){i, (uint32_t)test_random(0, i), 0, (int32_t)test_random(1, 99999)};
            moves[COUNT + i] = (Move){moves[i].right, i, 0, -moves[i].weight};
        }
        const size_t count = (size_t)test_random(1, 2L * COUNT);
        for (size_t i = 0; i < count; i++) {
            poly_scale_si(&term, exact + moves[i].left, moves[i].weight, 1);
            poly_addmul(&total, &term, exact + moves[i].right);
        }
        ring.add(&ring, sum, items, items, moves, count, 1);
        ring.close(&ring, result, sum, 1);
        ring.get(&ring, &term, result);
        ck_assert(count > 1 || !total.length ||
                  poly_largest(&term, true) < poly_largest(&total, false) - 60);
        poly_sub(&term, &term, &total);
        ck_assert(field_is_zero(&term));
        poly_array_free(exact, COUNT);
        poly_clear(&total);
        poly_clear(&term);
        memory_free(items);
        memory_free(sum);
    }
}
END_TEST

START_TEST(a_fraction_is_recovered_or_left_open)
{
    mpq_t x, found;
    mpz_t modulus, residue, common;
    mpq_inits(x, found, NULL);
    mpz_inits(modulus, residue, common, NULL);
    for (long round = test_rounds(300); round > 0; round--) {
        mpz_ui_pow_ui(mpq_numref(x), 3, (unsigned long)test_random(0, 100));
        mpz_mul_si(mpq_numref(x), mpq_numref(x), test_random(-2, 2));
        mpz_ui_pow_ui(mpq_denref(x), 5, (unsigned long)test_random(0, 60));
        mpq_canonicalize(x);
        mpz_ui_pow_ui(modulus, 1000003, (unsigned long)test_random(4, 20));
        mpz_invert(residue, mpq_denref(x), modulus);
        mpz_mul(residue, residue, mpq_numref(x));
        mpz_set_ui(common, 1);
        const size_t bits = mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2);
        if (remainders_fraction(found, common, &(Remainders){residue, {*modulus}, 1}, 0))
            ck_assert(mpq_equal(found, x) && mpz_cmp(common, mpq_denref(x)) == 0);
        else
            ck_assert_uint_gt(bits + REMAINDERS_MARGIN_BITS + 3, mpz_sizeinbase(modulus, 2));
    }
    mpq_clears(x, found, NULL);
    mpz_clears(modulus, residue, common, NULL);
}
END_TEST

static double last_share, stop_at;

static void watch(const char *job, double share)
{
    (void)job;
    ck_assert(share >= last_share);
    last_share = share;
    if (share >= stop_at)
        budget_interrupt();
}

START_TEST(progress_rises_and_an_interrupt_stops_the_run)
{
    budget_on_progress(watch);
    for (int round = 0; round < 12; round++) {
        Potential *v = random_system(2, round % 2, 1);
        const NormalRequest request = {.goal = round % 3 ? NORMAL_INVARIANT : NORMAL_FORM,
                                       .degree = 8,
                                       .arithmetic =
                                           round % 4 ? ARITHMETIC_BEST : ARITHMETIC_PLAIN};
        NormalForm form = {0};
        last_share = 0;
        stop_at = round / 13.0;
        EXPECT_FAILURE(normal_form_solve(&form, v, &request), "interrupted");
        budget_reset();
        normal_form_clear(&form);
        potential_release(v);
    }
    budget_on_progress(NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_modes_are_canonical_and_make_the_quadratic_part_diagonal);
    tcase_add_test(tests, every_arithmetic_gives_the_plain_result);
    tcase_add_test(tests, the_terms_that_are_left_out_do_not_count);
    tcase_add_test(tests, a_sum_of_balls_holds_the_exact_one);
    tcase_add_test(tests, a_fraction_is_recovered_or_left_open);
    tcase_add_test(tests, progress_rises_and_an_interrupt_stops_the_run);
}
