/* Every lifted operation against the plain one, on inputs that try the bounds. */
#include "random_poly.h"

#include "base/budget.h"
#include "series/series_internal.h"

static Series a, b, lifted, plain;
static Poly exponent;
static Elementary function;

static void clear_all(void)
{
    series_clear(&a);
    series_clear(&b);
    series_clear(&lifted);
    series_clear(&plain);
    poly_clear(&exponent);
    lift_set_choice(LIFT_IF_QUICKER);
}

typedef enum {
    SMALL_FRACTIONS,
    ONES,       /* nothing cancels, so the sizes reach their bounds */
    FACTORIALS, /* and so do the denominators */
    SPIKES,     /* a few large numbers, some with large prime factors */
    GAPS,
    ONE_SYMBOL,
    GRADED,      /* g^k or g^-k times a number */
    TWO_SYMBOLS, /* one of them a root of 3, or a sine */
    KIND_COUNT,
} Kind;

static void random_coefficient(Poly *out, Kind kind, long k)
{
    const Variable pairs[][2] = {{VAR_USER, VAR_N}, {3, VAR_N}, {VAR_COS_PHI, VAR_SIN_PHI}};
    Poly power = {0};
    random_poly(out, pairs[(a.order + 300) % 3],
                kind == TWO_SYMBOLS ? 2 : kind == ONE_SYMBOL && a.order % 3 == 0, 2, 2);
    if (kind == ONES || kind == FACTORIALS)
        poly_set_si(out, -1, 1);
    for (long j = 2; kind == FACTORIALS && j <= k; j++)
        poly_scale_si(out, out, 1, j);
    for (long left = kind == SPIKES && test_random(0, 4) == 0 ? 3 : 0; left > 0; left--) {
        const long large = test_random(2, 4000000000000), up = test_random(0, 1);
        poly_scale_si(out, out, up ? large : 1, up ? 1 : large);
    }
    if (kind == GAPS && test_random(0, 3))
        poly_clear(out);
    poly_set_power(&power, VAR_USER,
                   kind == GRADED       ? (a.order % 2 ? 2 * k : -k)
                   : kind == ONE_SYMBOL ? test_random(-1, 2)
                                        : 0);
    poly_mul(out, out, &power);
    poly_clear(&power);
}

static void fill(Series *out, Kind kind, long start)
{
    const long length = test_random(1, kind == TWO_SYMBOLS ? 7 : kind == ONE_SYMBOL ? 12 : 28);
    series_prepare(out, VAR_ALPHA, start, start + length);
    poly_set_si(out->coefficients, 1, 1);
    for (long k = 1; k < length; k++)
        random_coefficient(&out->coefficients[k], kind, k);
    series_normalize(out);
}

static void expect_agreement(Status (*operation)(Series *))
{
    lift_set_choice(LIFT_ALWAYS);
    EXPECT_OK(operation(&lifted));
    lift_set_choice(LIFT_NEVER);
    EXPECT_OK(operation(&plain));
    ck_assert_int_eq(lifted.order, plain.order);
    ck_assert(series_equal(&lifted, &plain));
}

static Status product(Series *out)
{
    return series_mul(out, &a, &b);
}

static Status quotient(Series *out)
{
    return series_div(out, &a, &b);
}

static Status power(Series *out)
{
    return series_pow(out, &a, &exponent);
}

static Status applied(Series *out)
{
    return series_apply(out, function, &a);
}

static Status composition(Series *out)
{
    return series_compose(out, &a, &b);
}

static Status reversion(Series *out)
{
    return series_revert(out, &b);
}

static Kind kind_of(long round)
{
    return (Kind)(round % KIND_COUNT);
}

START_TEST(products_and_quotients)
{
    for (long round = 0; round < test_rounds(96); round++) {
        fill(&a, (Kind)test_random(0, KIND_COUNT - 1), test_random(-2, 2));
        fill(&b, kind_of(round), test_random(-2, 2));
        poly_scale_si(b.coefficients, b.coefficients, test_random(1, 3), test_random(1, 2));
        expect_agreement(product);
        expect_agreement(quotient);
    }
}
END_TEST

START_TEST(powers)
{
    const long denominators[] = {1, 2, 3, 4, 6, 23, 1000003, 5000000029L * 3};
    for (long round = 0; round < test_rounds(96); round++) {
        fill(&a, kind_of(round), 0);
        poly_set_si(&exponent, test_random(-40, 9), (unsigned long)denominators[test_random(0, 7)]);
        expect_agreement(power);
    }
}
END_TEST

START_TEST(functions)
{
    const Elementary all[] = {FN_EXP,  FN_SIN,  FN_COS,  FN_TAN, FN_SINH,
                              FN_COSH, FN_TANH, FN_ATAN, FN_ASIN};
    for (long round = 0; round < test_rounds(144); round++) {
        function = all[round % 9];
        fill(&a, kind_of(round), test_random(1, 2));
        expect_agreement(applied);
    }
}
END_TEST

START_TEST(functions_at_a_constant_term)
{
    Poly angle = {0};
    poly_set_power(&angle, VAR_PI, 1);
    poly_scale_si(&angle, &angle, 1, 6);
    for (long round = 0; round < test_rounds(24); round++) {
        function = round % 3 == 0 ? FN_SIN : round % 3 == 1 ? FN_COS : FN_TAN;
        fill(&a, (Kind)(round % ONE_SYMBOL), 1);
        EXPECT_OK(series_add_poly(&a, &a, &angle));
        expect_agreement(applied);
    }
    poly_clear(&angle);
}
END_TEST

START_TEST(compositions_and_reversions)
{
    for (long round = 0; round < test_rounds(64); round++) {
        fill(&a, (Kind)test_random(0, KIND_COUNT - 1), test_random(-1, 2));
        fill(&b, kind_of(round), round % 3 ? 1 : 2);
        poly_scale_si(b.coefficients, b.coefficients, test_random(1, 3), test_random(1, 2));
        expect_agreement(composition);
        if (b.start == 1)
            expect_agreement(reversion);
    }
}
END_TEST

/* Euler's product: the bound on its inverse is far too large, and Newton's iteration takes over. */
START_TEST(a_long_quotient_with_small_terms)
{
    enum { ORDER = 1500 };
    series_prepare(&b, VAR_ALPHA, 0, ORDER);
    for (long k = -40; k <= 40; k++)
        if (k * (3 * k - 1) / 2 < ORDER)
            poly_set_si(&b.coefficients[k * (3 * k - 1) / 2], k % 2 ? -1 : 1, 1);
    series_normalize(&b);
    EXPECT_OK(series_mul(&a, &b, &b));
    EXPECT_OK(series_mul(&b, &a, &b));
    expect_agreement(quotient);
}
END_TEST

START_TEST(an_interrupt_leaves_nothing_behind)
{
    lift_set_choice(LIFT_ALWAYS);
    fill(&a, TWO_SYMBOLS, 0);
    fill(&b, FACTORIALS, 1);
    budget_interrupt();
    EXPECT_FAILURE(product(&lifted), "interrupted");
    EXPECT_FAILURE(composition(&lifted), "interrupted");
    budget_reset();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, clear_all);
    tcase_add_test(tests, products_and_quotients);
    tcase_add_test(tests, powers);
    tcase_add_test(tests, functions);
    tcase_add_test(tests, functions_at_a_constant_term);
    tcase_add_test(tests, compositions_and_reversions);
    tcase_add_test(tests, a_long_quotient_with_small_terms);
    tcase_add_test(tests, an_interrupt_leaves_nothing_behind);
}
