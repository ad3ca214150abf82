/* What a stream of terms is built from. */
#include "unit.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "lagrange/census.h"
#include "lagrange/partition.h"
#include "lagrange/terms.h"
#include "modular/word.h"
#include "number/decimal.h"
#include "number/factored.h"
#include "number/multiples.h"

#include <limits.h>
#include <string.h>

START_TEST(partitions_are_ranked_in_the_order_that_they_come)
{
    Partition z = {0}, found = {0};
    mpz_t ways, sum;
    mpz_inits(ways, sum, NULL);
    for (long n = 1; n <= 24; n++) {
        int64_t rank = 0;
        mpz_set_ui(sum, 0);
        partition_at(&z, n, 0);
        do {
            partition_at(&found, n, rank);
            if (found.length != z.length || found.parts != z.parts ||
                memcmp(found.blocks, z.blocks, z.length * sizeof(Block)) != 0 ||
                partition_rank(z.blocks, z.length, n) != rank++)
                ck_abort_msg("partition %ld of %ld", (long)rank, n);
            partition_orderings(ways, &z);
            mpz_add(sum, sum, ways);
        } while (partition_next(&z));
        ck_assert_int_eq(rank, partition_count(n));
        ck_assert_uint_eq(mpz_get_ui(sum), 1UL << (n - 1));
    }
    ck_assert_int_eq(partition_count(100), 190569292);
    mpz_clears(ways, sum, NULL);
    partition_clear(&z);
    partition_clear(&found);
}
END_TEST

START_TEST(orderings_are_multinomial_coefficients_past_a_word)
{
    Partition z = {0};
    mpz_t ways, factorial;
    mpz_inits(ways, factorial, NULL);
    for (long n = 60; n <= 160; n++) {
        partition_at(&z, n, partition_count(n) - test_random(1, 100000));
        partition_orderings(ways, &z);
        for (size_t i = 0; i < z.length; i++) {
            mpz_fac_ui(factorial, z.blocks[i].times);
            mpz_mul(ways, ways, factorial);
        }
        mpz_fac_ui(factorial, z.parts);
        ck_assert(mpz_cmp(ways, factorial) == 0);
    }
    mpz_clears(ways, factorial, NULL);
    partition_clear(&z);
}
END_TEST

START_TEST(each_position_lies_in_the_row_that_starts_before_it)
{
    for (Rows rows = ROWS_SINGLE; rows <= ROWS_EVEN_PARTITIONS; rows++) {
        for (long n = rows_first(rows); n < 40; n++) {
            const int64_t start = rows_start(rows, n);
            ck_assert_int_eq(rows_find(rows, start), n);
            ck_assert_int_eq(rows_find(rows, start + rows_length(rows, n) - 1), n);
        }
    }
    const long last = 2 * LIMIT_ORDER; /* of a curve in b */
    ck_assert_int_eq(rows_find(ROWS_COSINES, rows_start(ROWS_COSINES, last)), last);
    ck_assert_int_eq(rows_start(ROWS_EVEN_PARTITIONS, 11), 1537);
    ck_assert_int_eq(rows_start(ROWS_PARTITION_SUMS, 5000), TERMS_LIMIT);
}
END_TEST

static void check_decimal(mpz_srcptr x)
{
    Text ours = {0}, portable = {0}, gmp = {0};
    decimal_add_integer(&ours, x);
    decimal_add_portably(&portable, x);
    mpz_get_str(text_reserve(&gmp, mpz_sizeinbase(x, 10) + 1), 10, x);
    if (strcmp(text_string(&ours), gmp.bytes) != 0 ||
        strcmp(text_string(&portable), gmp.bytes) != 0)
        ck_abort_msg("%.60s or %.60s is not %.60s", ours.bytes, portable.bytes, gmp.bytes);
    text_clear(&ours);
    text_clear(&portable);
    text_clear(&gmp);
}

START_TEST(decimals_match_gmp_at_every_size_and_carry)
{
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t x;
    mpz_init(x);
    for (unsigned long bits = 0; bits < 30000; bits += 1 + bits / 200) {
        mpz_rrandomb(x, random, bits);
        check_decimal(x);
        mpz_ui_pow_ui(x, 2, bits);
        mpz_ui_sub(x, 1, x);
        check_decimal(x);
        mpz_ui_pow_ui(x, 10, bits / 3);
        mpz_sub_ui(x, x, bits % 2);
        check_decimal(x);
    }
    Text text = {0};
    decimal_add_long(&text, LONG_MIN);
    decimal_add_long(&text, 0);
    ck_assert_str_eq(text_string(&text), "-92233720368547758080");
    text_clear(&text);
    mpz_clear(x);
    gmp_randclear(random);
}
END_TEST

static void plain_product(mpz_ptr out, const Exponent *e, int sign, const FactorBase *base)
{
    mpz_t word, power;
    mpz_init(power);
    mpz_set_ui(out, 1);
    for (size_t i = 0; i < base->count; i++) {
        mpz_pow_ui(power, factor_base_factor(word, base, i), sign * e[i] > 0 ? sign * e[i] : 0);
        mpz_mul(out, out, power);
    }
    mpz_clear(power);
}

START_TEST(factored_fractions_reduce_as_a_gcd_would)
{
    FactorBase base;
    mpz_t factor;
    mpz_init_set_ui(factor, 1000003UL * 1000033);
    factor_base_init(&base, 200, factor, 1);
    Factored *x = factored_array_new(1);
    Exponent *e = factored_exponents(x, &base);
    Canceller canceller;
    canceller_init(&canceller, &base);
    mpq_t expected, reduced;
    mpq_inits(expected, reduced, NULL);
    for (long round = 0; round < test_rounds(300); round++) {
        const long most = round % 10 ? 8 : 1200;
        for (size_t i = 0; i < base.count; i++)
            e[i] = (Exponent)test_random(-most, most) / (Exponent)(1 + i * i / 50);
        plain_product(x->integer, e, 1, &base);
        mpz_mul_si(x->integer, x->integer, test_random(-1000, 1000) * 1000003);
        for (size_t i = 0; i < base.count; i++)
            e[i] = (Exponent)(test_random(-most, most / 4) / (long)(1 + i / 25));
        plain_product(factor, e, 1, &base);
        mpz_mul(mpq_numref(expected), x->integer, factor);
        plain_product(mpq_denref(expected), e, -1, &base);
        mpq_canonicalize(expected);
        factored_reduce(reduced, x, PART_WHOLE, &canceller);
        ck_assert(mpq_equal(reduced, expected));
    }
    mpq_clears(expected, reduced, NULL);
    mpz_clear(factor);
    canceller_clear(&canceller);
    factored_array_free(x, 1);
    factor_base_clear(&base);
}
END_TEST

START_TEST(multiples_sum_as_gmp_would_for_any_sizes_and_signs)
{
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_t x[MULTIPLES], sum, expected, term;
    mpz_inits(x[0], x[1], x[2], x[3], sum, expected, term, NULL);
    for (long round = 0; round < test_rounds(3000); round++) {
        Multiple terms[MULTIPLES];
        mpz_set_ui(expected, 0);
        for (size_t i = 0; i < MULTIPLES; i++) {
            const long factor = test_random(0, 1023) * (i == MULTIPLES - 1 ? -1 : 1);
            const long shift = test_random(0, 1) ? 51 : test_random(0, round % 4 ? 51 : 60);
            mpz_rrandomb(x[i], random, test_random(0, 1) ? 256 : test_random(0, 400));
            terms[i] = (Multiple){x[i], factor * ((__int128_t)1 << shift)};
            mpz_mul_2exp(term, x[i], shift);
            mpz_mul_si(term, term, factor);
            mpz_add(expected, expected, term);
        }
        multiples_sum(sum, terms);
        if (mpz_cmp(sum, expected) != 0)
            ck_abort_msg("round %ld differs", round);
    }
    mpz_clears(x[0], x[1], x[2], x[3], sum, expected, term, NULL);
    gmp_randclear(random);
}
END_TEST

enum { JOBS = 500, SLOTS = 7 };

typedef struct {
    long claimed, delivered, fail_at, interrupt_at;
    long slots[SLOTS];
} Squares;

static bool claim_square(void *context, size_t slot)
{
    Squares *squares = context;
    squares->slots[slot] = squares->claimed;
    return squares->claimed++ < JOBS;
}

static void make_square(void *context, size_t slot)
{
    Squares *squares = context;
    if (squares->slots[slot] == squares->interrupt_at)
        budget_interrupt();
    else
        squares->slots[slot] *= squares->slots[slot];
}

static Status deliver_square(void *context, size_t slot)
{
    Squares *squares = context;
    const long n = squares->delivered++;
    if (squares->slots[slot] != n * n)
        return fail_as(FAILURE_ERROR, "out of order");
    return n == squares->fail_at ? fail_as(FAILURE_ERROR, "the disk is full") : OK;
}

START_TEST(a_pipeline_delivers_in_order_and_nothing_after_a_failure)
{
    for (size_t slots = 1; slots <= SLOTS; slots += 2) {
        Squares squares = {.fail_at = -1, .interrupt_at = -1};
        const Pipeline pipeline = {slots, claim_square, make_square, deliver_square, &squares};
        EXPECT_OK(pipeline_run(&pipeline));
        ck_assert_int_eq(squares.delivered, JOBS);
        squares = (Squares){.fail_at = 100, .interrupt_at = -1};
        EXPECT_FAILURE(pipeline_run(&pipeline), "full");
        ck_assert_int_eq(squares.delivered, 101);
        squares = (Squares){.fail_at = -1, .interrupt_at = 100};
        EXPECT_FAILURE(pipeline_run(&pipeline), "interrupted");
        ck_assert_int_le(squares.delivered, 100);
        budget_reset();
    }
}
END_TEST

START_TEST(a_census_is_exact_in_low_rows_and_close_in_high_ones)
{
    /* With g[j] = 1 + epsilon_1, [x^n] G^m has every power of the symbol from 0 to m. */
    enum { TOP = 600, LOW = 20 };
    Poly *g = poly_array_new(TOP + 1);
    poly_set_power(g, VAR_EPSILON + 1, 1);
    for (long j = 1; j <= TOP; j++) {
        poly_set_si(g + j, 1, 1);
        poly_add(g + j, g + j, g);
    }
    double *apart = census_monomials(g, TOP, true), *together = census_monomials(g, TOP, false);
    ck_assert_double_eq(2 * apart[LOW], LOW * (LOW + 3));
    ck_assert_double_eq(together[LOW], LOW + 1);
    ck_assert_double_eq_tol(2 * apart[TOP] / (TOP * (TOP + 3)), 0.8, 0.3);
    ck_assert_double_eq_tol(together[TOP] / (TOP + 1), 0.8, 0.3);
    memory_free(apart);
    memory_free(together);
    poly_array_free(g, TOP + 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_census_is_exact_in_low_rows_and_close_in_high_ones);
    tcase_add_test(tests, partitions_are_ranked_in_the_order_that_they_come);
    tcase_add_test(tests, orderings_are_multinomial_coefficients_past_a_word);
    tcase_add_test(tests, each_position_lies_in_the_row_that_starts_before_it);
    tcase_add_test(tests, decimals_match_gmp_at_every_size_and_carry);
    tcase_add_test(tests, factored_fractions_reduce_as_a_gcd_would);
    tcase_add_test(tests, multiples_sum_as_gmp_would_for_any_sizes_and_signs);
    tcase_add_test(tests, a_pipeline_delivers_in_order_and_nothing_after_a_failure);
}
