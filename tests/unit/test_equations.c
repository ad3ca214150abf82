#include "guess/guess.h"
#include "guess/recovery.h"
#include "modular/word.h"
#include "number/integers.h"
#include "period/period.h"
#include "period/picard_fuchs.h"
#include "random_wells.h"

START_TEST(fractions_come_back_from_enough_residues)
{
    enum { LENGTH = 12 };
    mpq_ptr fractions = rationals_new(LENGTH);
    mpz_ptr expected = integers_new(LENGTH + 1), found = integers_new(LENGTH);
    for (size_t i = 0; i < LENGTH; i++)
        test_random_rational(fractions + i, 1000000);
    integers_from_rationals(expected, expected + LENGTH, fractions, LENGTH);
    Remainders r;
    remainders_init(&r, LENGTH);
    uint64_t prime = UINT64_C(1) << 62, residues[LENGTH];
    int primes = 0;
    do {
        prime = mod_prime_below(prime);
        for (size_t i = 0; i < LENGTH; i++)
            ck_assert(mod_rational(residues + i, fractions + i, prime));
        remainders_add(&r, residues, prime);
        ck_assert(++primes < 12);
    } while (!remainders_recover(found, &r));
    for (size_t i = 0; i < LENGTH; i++)
        ck_assert(mpz_cmp(found + i, expected + i) == 0);
    remainders_clear(&r);
    rationals_free(fractions, LENGTH);
    integers_free(expected, LENGTH + 1);
    integers_free(found, LENGTH);
}
END_TEST

/* Whole coefficients, and a last polynomial that is monic and positive for n >= 0. */
static void random_recurrence(Equation *out, long order, long degree, bool symbolic)
{
    mpq_t c;
    mpq_init(c);
    equation_prepare(out, (size_t)order + 1);
    for (long i = 0; i <= order; i++) {
        for (long j = 0; j <= degree; j++) {
            const Power powers[] = {{VAR_N, (int32_t)j}, {VAR_USER, symbolic && i < order && !j}};
            mpq_set_si(c, i == order && j == degree ? 1 : test_random(1, 1000000000), 1);
            poly_append(out->coefficients + i, c, powers, 2);
        }
        poly_normalize(out->coefficients + i);
    }
    mpq_clear(c);
}

static Poly *terms_of(const Equation *e, long count)
{
    const long order = (long)e->length - 1;
    Poly *terms = poly_array_new((size_t)count), n = {0}, c = {0};
    for (long k = 0; k < order; k++)
        poly_set_si(terms + k, test_random(1, 1000), 1);
    for (long k = order; k < count; k++) {
        poly_set_si(&n, k - order, 1);
        for (long i = 0; i <= order; i++) {
            EXPECT_OK(poly_substitute(&c, e->coefficients + i, VAR_N, &n));
            if (i < order)
                poly_addmul(terms + k, &c, terms + k - order + i);
        }
        poly_neg(&c, &c);
        ck_assert(poly_divide(terms + k, terms + k, &c));
    }
    poly_clear(&n);
    poly_clear(&c);
    return terms;
}

static Search search_in(const Poly *terms, long count)
{
    return (Search){
        .terms = terms, .count = count, .variable = VAR_N, .order = 8, .degree = 20, .spare = 4};
}

static void expect_same(const Equation *a, const Equation *b)
{
    ck_assert_uint_eq(a->length, b->length);
    for (size_t i = 0; i < a->length; i++)
        ck_assert(poly_equal(a->coefficients + i, b->coefficients + i));
}

START_TEST(a_recurrence_is_found_from_just_enough_terms_and_no_fewer)
{
    for (long round = 0; round < test_rounds(24); round++) {
        const long order = test_random(1, 4), degree = test_random(0, 3);
        const long count = (order + 1) * (degree + 1) - 1 + order + 4;
        Equation planted = {0}, found = {0};
        long spare = 0;
        random_recurrence(&planted, order, degree, round % 3 == 0);
        Poly *terms = terms_of(&planted, count);
        Search search = search_in(terms, count);
        EXPECT_OK(guess_equation(&found, &spare, &search));
        expect_same(&planted, &found);
        ck_assert_int_eq(spare, 4);
        search.count--;
        EXPECT_OK(guess_equation(&found, &spare, &search));
        ck_assert_uint_eq(found.length, 0);
        poly_array_free(terms, (size_t)count);
        equation_clear(&planted);
    }
}
END_TEST

START_TEST(noise_has_no_recurrence_even_between_zeros)
{
    for (long round = 0; round < test_rounds(40); round++) {
        const long count = test_random(12, 70), gap = 1 + round % 4;
        Poly *terms = poly_array_new((size_t)count);
        for (long k = round % gap; k < count; k += gap)
            poly_set_si(terms + k, test_random(1, 1000000000), 1);
        const Search search = search_in(terms, count);
        Equation found = {0};
        long spare = 0;
        EXPECT_OK(guess_equation(&found, &spare, &search));
        ck_assert_msg(found.length == 0, "%ld terms with the gap %ld", count, gap);
        poly_array_free(terms, (size_t)count);
    }
}
END_TEST

static void expect_solution(const Equation *e, const Series *f)
{
    Series derivative = {0}, part = {0}, sum = {0};
    series_set(&derivative, f);
    EXPECT_OK(series_sub(&sum, f, f));
    for (size_t i = 0; i < e->length; i++) {
        EXPECT_OK(series_mul_poly(&part, &derivative, e->coefficients + i));
        EXPECT_OK(series_add(&sum, &sum, &part));
        EXPECT_OK(series_diff(&derivative, &derivative, VAR_ALPHA));
    }
    ck_assert(e->length >= 2 && !poly_is_zero(e->coefficients + e->length - 1));
    ck_assert(sum.length == 0 && sum.order >= f->order - (long)e->length);
    series_clear(&derivative);
    series_clear(&part);
    series_clear(&sum);
}

START_TEST(hermite_reduction_gives_an_equation_of_the_period)
{
    for (long round = 0; round < test_rounds(18); round++) {
        const Mix mix = (Mix)(round % MIX_COUNT);
        Potential *v = random_well(round % 2, mix == MIX_SYMBOLS ? 1 : test_random(1, 4), mix);
        PicardFuchs found = {0};
        Series f = {0};
        EXPECT_OK(picard_fuchs_find(&found, v, 3));
        ck_assert(found.proof == ABELIAN_POLYNOMIAL && found.checked == 0);
        EXPECT_OK(period_series_direct(&f, v, 24));
        expect_solution(&found.equation, &f);
        series_clear(&f);
        equation_clear(&found.equation);
        potential_release(v);
    }
}
END_TEST

START_TEST(the_proved_equation_is_the_lowest_that_the_terms_allow)
{
    for (long round = 0; round < test_rounds(8); round++) {
        Potential *v = random_well(round % 2, 1 + round / 2 % 4, MIX_NUMBERS);
        PicardFuchs proved = {0};
        Series f = {0};
        EXPECT_OK(picard_fuchs_find(&proved, v, 3));
        EXPECT_OK(period_series_direct(&f, v, 100));
        Search search = search_in(f.coefficients, f.length);
        search.differential = true;
        search.variable = VAR_ALPHA;
        Equation guessed = {0};
        long spare = 0;
        EXPECT_OK(guess_equation(&guessed, &spare, &search));
        expect_same(&proved.equation, &guessed);
        equation_clear(&guessed);
        equation_clear(&proved.equation);
        series_clear(&f);
        potential_release(v);
    }
}
END_TEST

/* The pendulum's rule, but for one index. */
static Status broken_rule(Poly *out, long index, void *context)
{
    Poly two = {0};
    poly_set_si(&two, index == *(const long *)context ? 3 : -2, 1);
    Status status = poly_pow(out, &two, index);
    poly_clear(&two);
    return status;
}

START_TEST(a_pattern_in_a_rule_counts_only_as_far_as_it_was_seen)
{
    long fault = 50;
    Potential *v =
        potential_from_rule(FAMILY_EPSILON, (Rule){.coefficient = broken_rule, .context = &fault});
    PicardFuchs found = {0};
    EXPECT_OK(picard_fuchs_find(&found, v, fault - 1));
    ck_assert(found.proof == ABELIAN_SLOPE && found.checked == fault - 1);
    Series direct = {0}, chosen = {0};
    EXPECT_OK(period_series_direct(&direct, v, fault));
    for (long order = fault - 1; order <= fault; order++) {
        EXPECT_OK(period_series(&chosen, v, order));
        ck_assert(chosen.order == order + 1 && series_equal(&direct, &chosen));
    }
    series_clear(&direct);
    series_clear(&chosen);
    equation_clear(&found.equation);
    potential_release(v);
}
END_TEST

START_TEST(a_guess_never_contradicts_the_period_at_its_order)
{
    long fault = 100;
    Potential *v =
        potential_from_rule(FAMILY_EPSILON, (Rule){.coefficient = broken_rule, .context = &fault});
    PicardFuchs found = {0};
    Series f = {0};
    EXPECT_OK(picard_fuchs_find(&found, v, 150));
    ck_assert(found.proof == ABELIAN_NONE && found.checked >= 150);
    EXPECT_OK(period_series(&f, v, 150));
    expect_solution(&found.equation, &f);
    series_clear(&f);
    equation_clear(&found.equation);
    potential_release(v);
}
END_TEST

START_TEST(a_search_takes_up_to_2000_unknowns)
{
    const Search search = {.count = 9000, .order = 100, .degree = 500, .spare = 4};
    ck_assert_int_eq(search_degree(&search, 2), 500);
    ck_assert_int_eq(search_degree(&search, 3), 499);
    ck_assert_int_eq(search_degree(&search, 22), 85); /* 23 times 87 is 2001 */
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_search_takes_up_to_2000_unknowns);
    tcase_add_test(tests, fractions_come_back_from_enough_residues);
    tcase_add_test(tests, a_recurrence_is_found_from_just_enough_terms_and_no_fewer);
    tcase_add_test(tests, noise_has_no_recurrence_even_between_zeros);
    tcase_add_test(tests, hermite_reduction_gives_an_equation_of_the_period);
    tcase_add_test(tests, the_proved_equation_is_the_lowest_that_the_terms_allow);
    tcase_add_test(tests, a_pattern_in_a_rule_counts_only_as_far_as_it_was_seen);
    tcase_add_test(tests, a_guess_never_contradicts_the_period_at_its_order);
}
