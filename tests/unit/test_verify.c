/* Each check passes the solver's series, and fails once a coefficient is corrupted. */
#include "unit.h"

#include "base/budget.h"
#include "verify/audit.h"
#include "verify/exact.h"
#include "verify/sample.h"

#include <string.h>

typedef enum { PENDULUM, GENERIC_EVEN, GENERIC, CURVED_UNEVEN, CURVED_EVEN, WELL_COUNT } WellKind;

/* g q^2 + q^power/3 - g q^6, whose curvature is a symbol. */
static Potential *curved_well(int32_t power)
{
    Poly p = {0}, zero = {0};
    mpq_t c;
    mpq_init(c);
    mpq_set_si(c, 1, 1);
    poly_append(&p, c, (Power[]){{VAR_USER, 1}, {VAR_Q, 2}}, 2);
    mpq_set_si(c, 1, 3);
    poly_append(&p, c, (Power[]){{VAR_Q, power}}, 1);
    mpq_set_si(c, -1, 1);
    poly_append(&p, c, (Power[]){{VAR_USER, 1}, {VAR_Q, 6}}, 2);
    poly_normalize(&p);
    Formula *formula = formula_from_poly(&p);
    Potential *v = NULL;
    EXPECT_OK(potential_from_formula(&v, formula, &zero));
    formula_release(formula);
    poly_clear(&p);
    mpq_clear(c);
    return v;
}

static Claims claims_for(WellKind kind)
{
    switch (kind) {
    case PENDULUM:
        return (Claims){.v = potential_pendulum(), .order = 5};
    case GENERIC_EVEN:
        return (Claims){.v = potential_generic(FAMILY_EPSILON), .order = 3};
    case GENERIC:
        return (Claims){.v = potential_generic(FAMILY_V), .order = 2};
    default:
        return (Claims){.v = curved_well(kind == CURVED_EVEN ? 4 : 3), .order = 2};
    }
}

static void want_all(Claims *claims)
{
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
        claims->wanted[claim] = true;
}

static void solve(Series *out, const Claims *claims, Claim claim)
{
    const Series *lent = NULL;
    EXPECT_OK(claims_series(&lent, out, claims, claim));
}

/* out = s + error z^power */
static void corrupt(Series *out, const Series *s, long power, const Poly *error)
{
    Poly term = {0};
    poly_set_power(&term, s->variable, power);
    poly_mul(&term, &term, error);
    EXPECT_OK(series_add_poly(out, s, &term));
    poly_clear(&term);
}

static Lottery lottery(void)
{
    return (Lottery){.seed = (uint64_t)test_random(0, INT32_MAX), .count = 2};
}

static void expect_wrong(Status status, Claim claim, const Series *s, long power)
{
    Status wanted = claim_wrong(claim, s->variable, power);
    ck_assert_str_eq(status ? status->message : "success", wanted->message);
    status_free(wanted);
    status_free(status);
}

START_TEST(the_solver_passes_both_checks)
{
    Claims claims = claims_for(_i);
    want_all(&claims);
    for (; claims.order >= 0; claims.order--) {
        Lottery drawn = lottery();
        EXPECT_OK(verify_exactly(&claims));
        EXPECT_OK(verify_residues(&drawn, &claims));
    }
    potential_release(claims.v);
}
END_TEST

/* A constant and sin(theta) are the errors that the derivatives in the checks do not see. */
static void expect_each_error_found(Claims *claims, Claim claim, const Series *right, long power)
{
    static const Variable factors[] = {VAR_END,       VAR_COS_PHI,   VAR_PHI,
                                       VAR_COS_THETA, VAR_SIN_THETA, VAR_EPSILON + 1};
    Poly error = {0};
    Series wrong = {0};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        poly_set_power(&error, factors[i], factors[i] != VAR_END);
        poly_scale_si(&error, &error, 1, 1000000007);
        corrupt(&wrong, right, power, &error);
        claims->given[claim] = &wrong;
        Lottery drawn = lottery();
        expect_wrong(verify_exactly(claims), claim, right, power);
        expect_wrong(verify_residues(&drawn, claims), claim, right, power);
    }
    claims->given[claim] = NULL;
    series_clear(&wrong);
    poly_clear(&error);
}

START_TEST(both_checks_name_any_corrupted_coefficient)
{
    Claims claims = claims_for(_i);
    Series right = {0};
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        solve(&right, &claims, claim);
        claims.wanted[claim] = true;
        for (long power = 0; power < right.order; power++)
            expect_each_error_found(&claims, claim, &right, power);
        claims.wanted[claim] = false;
    }
    series_clear(&right);
    potential_release(claims.v);
}
END_TEST

START_TEST(a_mirrored_short_or_renamed_series_fails)
{
    Claims claims = claims_for(PENDULUM);
    Series s = {0};
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        Claims one = claims;
        Lottery drawn = lottery();
        solve(&s, &claims, claim);
        one.wanted[claim] = true;
        one.given[claim] = &s;
        series_neg(&s, &s);
        expect_wrong(verify_exactly(&one), claim, &s, s.start);
        expect_wrong(verify_residues(&drawn, &one), claim, &s, s.start);
        series_neg(&s, &s);
        series_truncate(&s, &s, s.order - 1);
        EXPECT_FAILURE(verify_exactly(&one), "where it should be");
        s.variable = VAR_B;
        EXPECT_FAILURE(verify_residues(&drawn, &one), "wrong variable");
    }
    series_clear(&s);
    potential_release(claims.v);
}
END_TEST

START_TEST(an_audit_finds_an_error_past_its_exact_order)
{
    Audit audit = {
        {.v = potential_pendulum(), .order = 20}, .exact_order = 2, .lottery = lottery()};
    want_all(&audit.claims);
    Series s = {0};
    Poly error = {0};
    poly_set_si(&error, 1, 1);
    Text report = {0};
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        solve(&s, &audit.claims, claim);
        corrupt(&s, &s, 20, &error);
        audit.claims.given[claim] = &s;
        expect_wrong(audit_run(&report, &audit), claim, &s, 20);
        ck_assert_uint_eq(report.length, 0);
        audit.claims.given[claim] = NULL;
    }
    EXPECT_OK(audit_run(&report, &audit));
    ck_assert(strstr(text_string(&report), "alpha^2, modulo primes through alpha^20\n"));
    ck_assert(strstr(text_string(&report), "alpha^2 only; `verify angle` goes on\n"));
    text_clear(&report);
    poly_clear(&error);
    series_clear(&s);
    potential_release(audit.claims.v);
}
END_TEST

/* The error is a multiple of the first prime, so only the second can show it. */
START_TEST(every_prime_takes_part)
{
    Claims claims = claims_for(PENDULUM);
    Lottery drawn = lottery();
    claims.wanted[CLAIM_PSI] = true;
    EXPECT_OK(verify_residues(&drawn, &claims));
    Series s = {0};
    Poly error = {0};
    solve(&s, &claims, CLAIM_PSI);
    poly_set_si(&error, (long)drawn.primes[0], 1);
    corrupt(&s, &s, 4, &error);
    claims.given[CLAIM_PSI] = &s;
    expect_wrong(verify_residues(&drawn, &claims), CLAIM_PSI, &s, 4);
    drawn.count = 1;
    EXPECT_OK(verify_residues(&drawn, &claims));
    poly_clear(&error);
    series_clear(&s);
    potential_release(claims.v);
}
END_TEST

START_TEST(a_prime_in_the_potentials_denominator_is_drawn_again)
{
    Lottery drawn = lottery();
    uint64_t state = drawn.seed;
    const uint64_t first = sample_draw(&state).prime;
    Poly coefficient = {0};
    poly_set_si(&coefficient, 1, first);
    Claims claims = {.order = 4};
    want_all(&claims);
    EXPECT_OK(potential_from_list(&claims.v, FAMILY_EPSILON, &coefficient, 1));
    EXPECT_OK(verify_residues(&drawn, &claims));
    ck_assert(drawn.primes[0] != first);
    poly_clear(&coefficient);
    potential_release(claims.v);
}
END_TEST

START_TEST(samples_are_large_primes_with_points_on_the_circle)
{
    uint64_t state = 1;
    for (long round = 0; round < test_rounds(50); round++) {
        const Sample s = sample_draw(&state);
        const uint64_t p = s.prime;
        ck_assert(p >> 61 == 1 && mod_prime_below(p + 1) == p);
        const uint64_t cosine = s.phi.cosine, sine = s.phi.sine;
        ck_assert(mod_add(mod_mul(cosine, cosine, p), mod_mul(sine, sine, p), p) == 1);
        const ModPoint point = sample_point(&s);
        ck_assert(point.value(&point, VAR_USER) != point.value(&point, VAR_USER + 1));
    }
    const uint64_t seed = sample_fresh_seed();
    ck_assert(sample_fresh_seed() != seed);
}
END_TEST

START_TEST(an_interrupt_is_not_taken_for_a_wrong_answer)
{
    Claims claims = claims_for(PENDULUM);
    Lottery drawn = lottery();
    want_all(&claims);
    budget_interrupt();
    EXPECT_FAILURE(verify_exactly(&claims), "interrupted");
    EXPECT_FAILURE(verify_residues(&drawn, &claims), "interrupted");
    potential_release(claims.v);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_solver_passes_both_checks, 0, WELL_COUNT);
    tcase_add_loop_test(tests, both_checks_name_any_corrupted_coefficient, 0, WELL_COUNT);
    tcase_add_test(tests, a_mirrored_short_or_renamed_series_fails);
    tcase_add_test(tests, an_audit_finds_an_error_past_its_exact_order);
    tcase_add_test(tests, every_prime_takes_part);
    tcase_add_test(tests, a_prime_in_the_potentials_denominator_is_drawn_again);
    tcase_add_test(tests, samples_are_large_primes_with_points_on_the_circle);
    tcase_add_test(tests, an_interrupt_is_not_taken_for_a_wrong_answer);
}
