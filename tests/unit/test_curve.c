#include "unit.h"

#include "algebra/trig.h"
#include "base/budget.h"
#include "curve/symbolic_curve.h"

enum { ORDER = 6, COEFFICIENTS = 12, KINDS = CURVE_TIME + 1 };

typedef enum { NUMBERS, OWN_SYMBOLS, SHARED_SYMBOLS, SCALES, STYLES } Style;

static void random_coefficient(Poly *out, Style style, long index)
{
    mpq_t number;
    mpq_init(number);
    test_random_rational(number, 12);
    poly_clear(out);
    Power powers[] = {{VAR_USER, 2}, {VAR_USER + 1, (int32_t)(1 - index)}};
    if (style == OWN_SYMBOLS)
        powers[0] = (Power){VAR_USER + (int32_t)index, 1};
    const long count = style == NUMBERS ? 0 : style == SCALES ? 2 : test_random(0, 1);
    poly_append(out, number, powers, (size_t)count);
    if (style == SHARED_SYMBOLS && test_random(0, 1))
        poly_append(out, number, powers + 1, 1);
    poly_normalize(out);
    mpq_clear(number);
}

static Potential *random_potential(Family family, Style style)
{
    Poly coefficients[COEFFICIENTS] = {0};
    for (long i = 0; i < COEFFICIENTS; i++)
        if (test_random(0, 3))
            random_coefficient(&coefficients[i], style, i);
    Potential *v = NULL;
    EXPECT_OK(potential_from_list(&v, family, coefficients, COEFFICIENTS));
    for (long i = 0; i < COEFFICIENTS; i++)
        poly_clear(&coefficients[i]);
    return v;
}

static long order_for(Family family)
{
    return family == FAMILY_EPSILON ? ORDER : ORDER / 2;
}

static bool is_one(const Series *s)
{
    return s->start == 0 && s->length == 1 && poly_is_one(s->coefficients);
}

/* psi^2 (1 + c^2 G(x)) = 1, where x = b c psi, or alpha (c psi)^2 for an even potential. */
static void check_energy(const Series *psi, const Shape *shape)
{
    Series x = {0}, g = {0}, energy = {0};
    Poly c = {0};
    poly_set_power(&c, VAR_COS_PHI, 1);
    EXPECT_OK(series_scale(&x, psi, &c));
    EXPECT_OK(series_pow_si(&x, &x, shape->even ? 2 : 1));
    series_shift(&x, &x, 1);
    series_prepare(&g, psi->variable, 0, shape->top + 1);
    poly_set_power(&c, VAR_COS_PHI, 2);
    for (long j = 1; j <= shape->top; j++)
        poly_mul(&g.coefficients[j], &shape->g[j], &c);
    poly_set_si(g.coefficients, 1, 1);
    series_normalize(&g);
    EXPECT_OK(series_compose(&energy, &g, &x));
    EXPECT_OK(series_mul(&energy, &energy, psi));
    EXPECT_OK(series_mul(&energy, &energy, psi));
    ck_assert(is_one(&energy) && energy.order > shape->top);
    series_clear(&x);
    series_clear(&g);
    series_clear(&energy);
    poly_clear(&c);
}

/* Time is the rate at which area grows with energy: dt = -d(alpha psi^2)/d(alpha). */
static void check_time(Series *curves)
{
    Series s = {0};
    const long step = curves->variable == VAR_ALPHA ? 1 : 2;
    Poly factor = {0};
    poly_set_si(&factor, -1, (unsigned long)step);
    EXPECT_OK(series_pow_si(&s, &curves[CURVE_PSI], 2));
    series_shift(&s, &s, step);
    EXPECT_OK(series_diff(&s, &s, s.variable));
    series_shift(&s, &s, 1 - step);
    EXPECT_OK(series_scale(&s, &s, &factor));
    ck_assert(series_equal(&s, &curves[CURVE_DT]));
    EXPECT_OK(series_mul(&s, &curves[CURVE_DT], &curves[CURVE_PHIDOT]));
    ck_assert(is_one(&s));
    EXPECT_OK(series_diff(&s, &curves[CURVE_TIME], VAR_PHI));
    ck_assert(series_equal(&s, &curves[CURVE_DT]));
    series_clear(&s);
    poly_clear(&factor);
}

static uint64_t value_at(const ModPoint *point, Variable x)
{
    return mod_pow((uint64_t)x + 2, 12345, point->prime);
}

static void check_residues(const Series *curve, Potential *v, CurveKind kind, long order)
{
    const ModPoint points[] = {{mod_prime_below(UINT64_C(1) << 62), value_at, NULL},
                               {1000003, value_at, NULL}};
    uint64_t residues[2][ORDER + 1], expected;
    EXPECT_OK(curve_residues((uint64_t *[]){residues[0], residues[1]}, points, 2, v, kind, order));
    for (size_t i = 0; i < 2; i++) {
        for (long n = 0; n < curve->order; n++) {
            ck_assert(mod_poly(&expected, series_at(curve, n), &points[i]));
            ck_assert_uint_eq(residues[i][n], expected);
        }
    }
}

/* Takes over the potential. */
static void check_curves(Potential *v, long order)
{
    Series curves[KINDS] = {0};
    Shape shape = {0};
    EXPECT_OK(potential_shape(&shape, v, order));
    for (CurveKind kind = CURVE_PSI; kind <= CURVE_TIME; kind++) {
        EXPECT_OK(curve_series(&curves[kind], v, kind, order));
        ck_assert_int_eq(curves[kind].order, shape.top + 1);
        check_residues(&curves[kind], v, kind, order);
    }
    check_energy(&curves[CURVE_PSI], &shape);
    check_time(curves);
    for (size_t i = 0; i < KINDS; i++)
        series_clear(&curves[i]);
    shape_clear(&shape);
    potential_release(v);
}

START_TEST(the_curves_and_their_residues_obey_the_equations_of_motion)
{
    for (long round = 0; round < test_rounds(32); round++) {
        const Family family = round % 2 ? FAMILY_EPSILON : FAMILY_V;
        check_curves(random_potential(family, round / 2 % STYLES), order_for(family));
    }
    check_curves(potential_pendulum(), ORDER);
    check_curves(potential_pendulum(), 0);
    check_curves(potential_generic(FAMILY_EPSILON), ORDER);
    check_curves(potential_generic(FAMILY_V), ORDER / 2);
}
END_TEST

static void check_against_products(const Shape *shape, CurveKind kind, const SymbolicMethod *method)
{
    SymbolicCurve plain, fast;
    EXPECT_OK(symbolic_curve_open(&plain, shape, kind, &symbolic_products, false, "a test"));
    EXPECT_OK(symbolic_curve_open(&fast, shape, kind, method, false, "a test"));
    Poly expected = {0}, row = {0};
    for (long n = 1; n <= shape->top; n++) {
        symbolic_curve_claim(&plain, n);
        symbolic_curve_claim(&fast, n);
        symbolic_curve_row(&expected, &plain, n);
        symbolic_curve_row(&row, &fast, n);
        ck_assert(poly_equal(&row, &expected));
    }
    poly_clear(&expected);
    poly_clear(&row);
    symbolic_curve_close(&plain);
    symbolic_curve_close(&fast);
}

START_TEST(each_symbolic_method_matches_plain_products)
{
    for (long round = 0; round < test_rounds(32); round++) {
        const Style style = round % STYLES;
        Potential *v = random_potential(FAMILY_EPSILON, style);
        Shape shape = {0};
        EXPECT_OK(potential_shape(&shape, v, 9));
        const CurveKind kind = round / STYLES % 2 ? CURVE_PHIDOT : CURVE_PSI;
        check_against_products(&shape, kind, &symbolic_partitions);
        ck_assert(style != SCALES || symbolic_choose(&shape) == &symbolic_scaled);
        ck_assert(style != OWN_SYMBOLS || symbolic_choose(&shape) != &symbolic_products);
        if (symbolic_is_scaled(&shape))
            check_against_products(&shape, kind, &symbolic_scaled);
        shape_clear(&shape);
        potential_release(v);
    }
}
END_TEST

static Status compare_sines(const Run *run, const Text *rendered, void *context)
{
    (void)rendered;
    const Series *time = context;
    Fourier harmonics = {0};
    fourier_from_poly(&harmonics, series_at(time, run->row), VAR_PHI);
    Poly term = {0};
    for (size_t i = 0; i < run->count; i++) {
        const size_t k =
            2 * ((size_t)run->column + i + 1) - (time->variable == VAR_B) * run->row % 2;
        poly_set_rational(&term, run->terms + i);
        ck_assert(k < harmonics.length ? poly_equal(&term, &harmonics.sine[k]) : !term.length);
    }
    poly_clear(&term);
    fourier_clear(&harmonics);
    return run->row == time->order - 1 ? fail_as(FAILURE_ERROR, "the last row") : OK;
}

START_TEST(streamed_time_is_the_integral_of_dt_in_multiple_angles)
{
    for (long round = 0; round < test_rounds(12); round++) {
        Potential *v = random_potential(round % 2 ? FAMILY_EPSILON : FAMILY_V, NUMBERS);
        Series time = {0};
        CurveTable table;
        EXPECT_OK(curve_series(&time, v, CURVE_TIME, 30));
        EXPECT_OK(curve_table(&table, v, CURVE_TIME, 30));
        const int64_t count = rows_start(table.rows, table.last_row + 1);
        const Selection selection = {test_random(0, count / 2), count, PART_WHOLE};
        EXPECT_FAILURE(curve_stream(&table, 1, selection, &(Receiver){NULL, compare_sines, &time}),
                       "the last row");
        series_clear(&time);
        potential_release(v);
    }
}
END_TEST

START_TEST(a_prime_in_a_denominator_is_reported)
{
    Potential *v = potential_pendulum();
    uint64_t residues[ORDER + 1];
    const ModPoint point = {5, value_at, NULL};
    EXPECT_FAILURE(curve_residues((uint64_t *[]){residues}, &point, 1, v, CURVE_PSI, ORDER),
                   "vanishes");
    potential_release(v);
}
END_TEST

START_TEST(a_series_that_cannot_fit_is_refused_with_an_estimate)
{
    Potential *potentials[] = {potential_pendulum(), potential_generic(FAMILY_V)};
    const size_t before = budget_memory();
    budget_set_memory(50000000);
    for (size_t i = 0; i < 2; i++) {
        Series s = {0};
        EXPECT_FAILURE(curve_series(&s, potentials[i], CURVE_PSI, 600), "needs about");
        potential_release(potentials[i]);
    }
    budget_set_memory(before);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_curves_and_their_residues_obey_the_equations_of_motion);
    tcase_add_test(tests, each_symbolic_method_matches_plain_products);
    tcase_add_test(tests, streamed_time_is_the_integral_of_dt_in_multiple_angles);
    tcase_add_test(tests, a_prime_in_a_denominator_is_reported);
    tcase_add_test(tests, a_series_that_cannot_fit_is_refused_with_an_estimate);
}
