#include "unit.h"

#include "curve/rational_table.h"
#include "number/integers.h"

enum { TOP = 22, WIDTH = TOP + 1 };

/* [x^n] first G^(m-1), by the definition, at n WIDTH + m. */
static mpq_ptr plain_table(const PowersJob *job)
{
    mpq_ptr table = rationals_new((size_t)WIDTH * WIDTH);
    mpq_t term;
    mpq_init(term);
    for (long n = 1; n <= job->top; n++) {
        mpq_set_si(term, job->marked ? power_mark(n, job->even) : 1, 1);
        mpq_mul(table + n * WIDTH + 1, term, job->g + n);
        for (long m = 2; m <= n; m++) {
            for (long j = 1; j < n; j++) {
                mpq_mul(term, job->g + j, table + (n - j) * WIDTH + m - 1);
                mpq_add(table + n * WIDTH + m, table + n * WIDTH + m, term);
            }
        }
    }
    mpq_clear(term);
    return table;
}

/* mpq_equal also holds each entry to lowest terms. */
static void check_method(PowersJob job, const PowersMethod *method)
{
    mpq_ptr expected = plain_table(&job);
    RationalTable table = {0};
    EXPECT_OK(rational_table_init(&table, job, method, "a test"));
    for (long n = 1; n <= job.top; n++) {
        for (long m = 1; m <= n; m++) {
            mpq_srcptr entry = expected + n * WIDTH + m;
            if (table.rows[n] ? !mpq_equal(table.rows[n] + m, entry) : mpq_sgn(entry) != 0)
                ck_abort_msg("entry (%ld, %ld) differs", n, m);
        }
    }
    rational_table_clear(&table);
    rationals_free(expected, (size_t)WIDTH * WIDTH);
}

/* Denominators that are small, or share large factors, or hold the dense method's first prime. */
static void random_coefficient(mpq_ptr out, long style)
{
    static const unsigned long awkward[] = {
        65537, 4294967311UL, 4294967311UL * 65537, 1000003UL * 1000033, 576460752303423433UL, 243};
    test_random_rational(out, style == 0 ? 9 : 100000);
    for (long count = style == 2 ? test_random(0, 3) : 0; count > 0; count--) {
        mpz_ptr side = test_random(0, 2) ? mpq_denref(out) : mpq_numref(out);
        mpz_mul_ui(side, side, awkward[test_random(0, 5)]);
    }
    mpq_canonicalize(out);
}

static void set_geometric(mpq_ptr g, mpq_srcptr ratio)
{
    for (unsigned long j = 1; j <= TOP; j++) {
        mpz_fac_ui(mpq_denref(g + j), 2 * j + 2);
        mpz_ui_pow_ui(mpq_numref(g + j), 2, j + 1);
        mpq_canonicalize(g + j);
        for (unsigned long i = 0; i < j; i++)
            mpq_mul(g + j, g + j, ratio);
    }
}

START_TEST(sparse_and_dense_methods_match_the_definition)
{
    for (long round = 0; round < test_rounds(60); round++) {
        mpq_ptr g = rationals_new(WIDTH);
        const long top = test_random(0, TOP), low = test_random(1, 3), rarity = test_random(0, 5);
        for (long j = low; j <= top; j++)
            if (test_random(0, rarity) == 0)
                random_coefficient(g + j, round % 3);
        const PowersJob job = {g, top, test_random(0, 1), test_random(0, 1)};
        check_method(job, &powers_sparse);
        check_method(job, &powers_dense);
        rationals_free(g, WIDTH);
    }
}
END_TEST

START_TEST(the_recurrence_matches_the_definition_for_any_ratio)
{
    mpq_ptr g = rationals_new(WIDTH + 1), ratio = g + WIDTH;
    for (long round = 0; round < test_rounds(24); round++) {
        do
            random_coefficient(ratio, round % 3);
        while (mpq_sgn(ratio) == 0);
        set_geometric(g, ratio);
        const PowersJob job = {g, test_random(1, TOP), true, round % 2};
        ck_assert(powers_are_geometric(&job));
        check_method(job, &powers_recurrence);
        check_method(job, &powers_dense);
    }
    rationals_free(g, WIDTH + 1);
}
END_TEST

START_TEST(the_method_follows_from_the_coefficients)
{
    mpq_ptr g = rationals_new(WIDTH + 1), ratio = g + WIDTH;
    PowersJob job = {g, TOP, true, false};
    ck_assert(powers_choose(&job) == &powers_sparse);
    mpq_set_si(g + 2, 1, 3);
    ck_assert(powers_choose(&job) == &powers_sparse);
    mpq_set_si(ratio, 5, 7);
    set_geometric(g, ratio);
    ck_assert(powers_choose(&job) == &powers_recurrence);
    job.even = false;
    ck_assert(powers_choose(&job) == &powers_dense);
    job.even = true;
    mpq_neg(g + TOP, g + TOP);
    ck_assert(powers_choose(&job) == &powers_dense);
    rationals_free(g, WIDTH + 1);
}
END_TEST

START_TEST(entries_past_the_size_limit_are_refused)
{
    mpq_ptr g = rationals_new(101);
    mpz_setbit(mpq_numref(g + 1), 1 << 20);
    RationalTable table = {0};
    EXPECT_FAILURE(
        rational_table_init(&table, (PowersJob){g, 100, true, false}, &powers_sparse, "a test"),
        "too large");
    rational_table_clear(&table);
    rationals_free(g, 101);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, sparse_and_dense_methods_match_the_definition);
    tcase_add_test(tests, the_recurrence_matches_the_definition_for_any_ratio);
    tcase_add_test(tests, the_method_follows_from_the_coefficients);
    tcase_add_test(tests, entries_past_the_size_limit_are_refused);
}
