/* The methods for f of a Hamiltonian agree, a canonical change alters no f, and the checks find
 * errors. */
#include "unit.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "period/period.h"
#include "period/polar_period.h"
#include "verify/exact.h"
#include "verify/sampled.h"

typedef enum { ANY, EVEN, TWO_TERMS, ONE_TERM, SEPARABLE, QUADRATIC, KINDS } Kind;

static void add_term(Poly *h, mpq_srcptr c, long i, long j)
{
    poly_append(h, c, (Power[]){{VAR_Q, (int32_t)i}, {VAR_P, (int32_t)j}}, 2);
}

static bool allows(Kind kind, long i, long j)
{
    switch (kind) {
    case EVEN:
        return (i + j) % 2 == 0;
    case TWO_TERMS:
        return i + j == 3 || i + j == 6;
    case ONE_TERM:
        return i + j == 4;
    case SEPARABLE:
        return !i || !j;
    default:
        return kind == ANY || j <= 2;
    }
}

static void random_energy(Poly *h, Kind kind)
{
    mpq_t c;
    mpq_init(c);
    poly_clear(h);
    for (long j = 0; j <= 2; j++) {
        mpq_set_si(c, j == 1 ? (kind != SEPARABLE) * test_random(-1, 1) : test_random(2, 9),
                   j == 1 ? 2 : (unsigned long)test_random(1, 3));
        mpq_canonicalize(c);
        add_term(h, c, 2 - j, j);
    }
    for (long degree = 3; degree <= 6; degree++)
        for (long j = 0; j <= degree; j++) {
            test_random_rational(c, 7);
            if (allows(kind, degree - j, j))
                add_term(h, c, degree - j, j);
        }
    poly_normalize(h);
    mpq_clear(c);
}

static Potential *system_of(const Poly *h)
{
    Formula *formula = formula_from_poly(h);
    Potential *v = NULL;
    EXPECT_OK(potential_from_hamiltonian(&v, formula, 0, (Poly[]){{0}, {0}}));
    formula_release(formula);
    return v;
}

static void expect_same_means(Potential *v, const Series *weight, long order)
{
    const size_t rows = (size_t)order + 1;
    Polar polar = {0};
    Poly *plain = poly_array_new(3 * rows), *modular = plain + rows, *decimal = modular + rows;
    EXPECT_OK(polar_set(&polar, v, weight, order, "f"));
    EXPECT_OK(polar_means_plain(plain, &polar, v, "f"));
    EXPECT_OK(polar_means_modular(modular, &polar, "f"));
    EXPECT_OK(polar_means_decimal(decimal, &polar, 400, "f"));
    for (size_t n = 0; n < rows; n++) {
        bool zero = false;
        ck_assert(poly_equal(plain + n, modular + n));
        poly_sub(decimal + n, decimal + n, plain + n);
        EXPECT_OK(poly_may_be_zero(&zero, decimal + n));
        ck_assert(zero && poly_largest(decimal + n, true) < -200);
    }
    poly_array_free(plain, 3 * rows);
    polar_clear(&polar);
}

START_TEST(the_methods_for_the_means_agree)
{
    Poly h = {0};
    Series weight = {0};
    for (long round = 0; round < test_rounds(3); round++) {
        const long order = test_random(0, 7);
        random_energy(&h, _i);
        Potential *v = system_of(&h);
        expect_same_means(v, NULL, order);
        random_energy(&h, ANY);
        Formula *g = formula_from_poly(&h);
        EXPECT_OK(potential_expand(&weight, v, g, 2 * order + 2));
        expect_same_means(v, &weight, order);
        formula_release(g);
        potential_release(v);
    }
    series_clear(&weight);
    poly_clear(&h);
}
END_TEST

START_TEST(the_reduction_to_potentials_agrees)
{
    Poly h = {0};
    Series reduced = {0}, direct = {0};
    for (long round = 0; round < test_rounds(3); round++) {
        const long order = test_random(0, 36);
        bool done = false;
        random_energy(&h, _i);
        Potential *v = system_of(&h);
        EXPECT_OK(polar_period_reduced(&reduced, &done, v, order));
        EXPECT_OK(period_series_direct(&direct, v, order));
        ck_assert(done && reduced.order == direct.order && series_equal(&reduced, &direct));
        potential_release(v);
    }
    series_clear(&reduced);
    series_clear(&direct);
    poly_clear(&h);
}
END_TEST

/* Adds to x a random polynomial in the other coordinate, which keeps areas. */
static void shear_randomly(Poly *h, Variable x)
{
    Poly moved = {0};
    mpq_t c;
    mpq_init(c);
    for (int32_t power = 1; power <= 2; power++) {
        test_random_rational(c, 4);
        poly_append(&moved, c, &(Power){VAR_Q + VAR_P - x, power}, 1);
    }
    mpq_set_ui(c, 1, 1);
    poly_append(&moved, c, &(Power){x, 1}, 1);
    poly_normalize(&moved);
    EXPECT_OK(poly_substitute(h, h, x, &moved));
    poly_clear(&moved);
    mpq_clear(c);
}

START_TEST(a_canonical_change_alters_no_period)
{
    Poly h = {0};
    Series f[2] = {0};
    for (long round = 0; round < test_rounds(2); round++) {
        random_energy(&h, _i);
        for (int changed = 0; changed <= 1; changed++) {
            if (changed) {
                shear_randomly(&h, VAR_P);
                shear_randomly(&h, VAR_Q);
                poly_scale_si(&h, &h, test_random(0, 1) ? 1 : -1, 1);
            }
            Potential *v = system_of(&h);
            EXPECT_OK(period_series(f + changed, v, 12));
            potential_release(v);
        }
        ck_assert(f[1].order == 13 && series_equal(f, f + 1));
    }
    series_clear(f);
    series_clear(f + 1);
    poly_clear(&h);
}
END_TEST

static void expect_wrong(Status status, Claim claim, const Series *s, long power)
{
    Status wanted = claim_wrong(claim, s->variable, power);
    ck_assert_str_eq(status ? status->message : "success", wanted->message);
    status_free(wanted);
    status_free(status);
}

static void expect_each_error_found(Claims *claims, Claim claim, const Series *right, long power)
{
    static const Variable factors[] = {VAR_END, VAR_SIN_PHI, VAR_SIN_THETA};
    Poly error = {0}, factor = {0};
    Series wrong = {0};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        poly_set_power(&error, right->variable, power);
        poly_set_power(&factor, factors[i], factors[i] != VAR_END);
        poly_mul(&error, &error, &factor);
        poly_scale_si(&error, &error, 1, 1000003);
        EXPECT_OK(series_add_poly(&wrong, right, &error));
        claims->given[claim] = &wrong;
        expect_wrong(verify_exactly(claims), claim, right, power);
        expect_wrong(verify_at_an_angle(claims, 5), claim, right, power);
        bool done = false;
        if (claim == CLAIM_AREA || claim == CLAIM_PERIOD)
            expect_wrong(verify_area_residues(&done, &(Lottery){.seed = 5, .count = 1}, claims),
                         claim, right, power);
    }
    claims->given[claim] = NULL;
    series_clear(&wrong);
    poly_clear(&error);
    poly_clear(&factor);
}

START_TEST(each_check_passes_the_solver_and_names_a_corrupted_coefficient)
{
    Poly h = {0};
    random_energy(&h, _i);
    Claims claims = {.v = system_of(&h), .order = _i == EVEN ? 2 : 1};
    Series right = {0};
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const Series *lent = NULL;
        EXPECT_OK(claims_series(&lent, &right, &claims, claim));
        claims.wanted[claim] = true;
        EXPECT_OK(verify_exactly(&claims));
        for (long power = 1; power < right.order; power++)
            expect_each_error_found(&claims, claim, &right, power);
        claims.wanted[claim] = false;
    }
    series_clear(&right);
    potential_release(claims.v);
    poly_clear(&h);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_methods_for_the_means_agree, ANY, SEPARABLE);
    tcase_add_loop_test(tests, the_reduction_to_potentials_agrees, SEPARABLE, KINDS);
    tcase_add_loop_test(tests, a_canonical_change_alters_no_period, ANY, KINDS);
    tcase_add_loop_test(tests, each_check_passes_the_solver_and_names_a_corrupted_coefficient, ANY,
                        TWO_TERMS);
}
