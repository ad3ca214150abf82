#include "unit.h"

#include "number/ball.h"
#include "spectrum/confined.h"
#include "spectrum/level.h"
#include "spectrum/mathieu.h"

#include <math.h>
#include <stdlib.h>

enum { BITS = 140 };

static void expect_overlap(const Real *a, const Real *b)
{
    Real *gap = balls_new(1, 2 * BITS);
    real_sub(gap, a, b);
    ck_assert_int_eq(real_sign(gap), 0);
    balls_free(gap, 1);
}

static Formula *leaf(long numerator, unsigned long denominator, Variable x, long power)
{
    Poly p = {0};
    poly_set_power(&p, x, power);
    poly_scale_si(&p, &p, numerator, (long)denominator);
    Formula *f = formula_from_poly(&p);
    poly_clear(&p);
    return f;
}

/* It takes over both operands. */
static Formula *join(FormulaKind kind, Formula *a, Formula *b)
{
    Formula *f = NULL;
    EXPECT_OK(formula_combine(&f, kind, a, b));
    formula_release(a);
    formula_release(b);
    return f;
}

static Formula *apply(Elementary fn, Formula *a)
{
    Formula *f = NULL;
    EXPECT_OK(formula_apply(&f, fn, a));
    formula_release(a);
    return f;
}

/* It takes over the formula. */
static void start(Operator *op, Formula *u, const Formula *bloch)
{
    EXPECT_OK(operator_init(op, u, bloch, BITS));
    formula_release(u);
}

static void find(Real *out, Operator *op, long level)
{
    Verdict verdict;
    EXPECT_OK(level_find(out, &verdict, op, level));
    ck_assert_int_eq(verdict.outcome, LEVEL_FOUND);
    ck_assert_int_ge(ball_good_bits(out), BITS - 64);
}

START_TEST(oscillator_states_and_cells_agree_on_polynomials)
{
    Real *w = balls_new(2, BITS);
    long quick = 0;
    for (long round = 0; round < test_rounds(12); round++) {
        const long degree = 2 * test_random(1, 4), strength = test_random(1, 300);
        Formula *u = leaf(strength * test_random(1, 3), 1, VAR_Q, degree);
        for (long i = 0; i < degree; i += round % 3 ? 1 : 2)
            u = join(FORMULA_ADD, u, leaf(strength * test_random(-4, 4), 3, VAR_Q, i));
        if (round % 2)
            u = join(FORMULA_MUL, u, leaf(1, 1, VAR_PI, 1));
        Operator op;
        bool done = false;
        const long level = test_random(0, 12);
        start(&op, u, NULL);
        EXPECT_OK(confined_eigenvalue(w, &done, &op, level, HASTY));
        find(w + 1, &op, level);
        if (done) {
            ck_assert_int_ge(ball_good_bits(w), BITS - 16);
            expect_overlap(w, w + 1);
        }
        quick += done;
        operator_clear(&op);
    }
    ck_assert_int_gt(quick, test_rounds(12) * 3 / 4);
    balls_free(w, 2);
}
END_TEST

/* 2 s pi^2 cos(2 pi q) has the levels pi^2 a(s): a_0, b_2, a_2, ... at the centre of the zone, and
 * b_1, a_1, b_3, ... at its edge. */
START_TEST(a_ring_has_the_values_of_mathieu)
{
    Real *w = balls_new(3, BITS);
    mpq_t s;
    mpq_init(s);
    for (long round = 0; round < test_rounds(16); round++) {
        const long level = test_random(0, 14), edge = round % 2,
                   size = test_random(1, 1L << test_random(1, 14));
        Formula *bloch = leaf(edge, 2, VAR_Q, 0);
        Formula *wave =
            apply(FN_COS, join(FORMULA_MUL, leaf(2, 1, VAR_PI, 1), leaf(1, 1, VAR_Q, 1)));
        Operator op;
        start(&op, join(FORMULA_MUL, leaf(-size, 4, VAR_PI, 2), wave), bloch);
        find(w, &op, level);
        mpq_set_si(s, size, 8);
        mpq_canonicalize(s);
        const long odd = (level + edge) % 2;
        EXPECT_OK(mathieu_value(w + 1, odd ? MATHIEU_B : MATHIEU_A, level + odd, s));
        real_set_pi(w + 2);
        real_mul(w + 1, w + 1, w + 2);
        real_mul(w + 1, w + 1, w + 2);
        expect_overlap(w, w + 1);
        operator_clear(&op);
        formula_release(bloch);
    }
    mpq_clear(s);
    balls_free(w, 3);
}
END_TEST

/* Three wells whose levels are known: 2 k + 1; -1/(k + 2)^2; and -(12 - k)^2. */
static Formula *known_well(int which)
{
    if (which == 0)
        return apply(FN_LOG, apply(FN_EXP, leaf(1, 1, VAR_Q, 2)));
    if (which == 2)
        return join(FORMULA_DIV, leaf(-156, 1, VAR_Q, 0),
                    join(FORMULA_POW, apply(FN_COSH, leaf(1, 1, VAR_Q, 1)), leaf(2, 1, VAR_Q, 0)));
    Formula *r = join(FORMULA_ADD, leaf(1, 1, VAR_Q, 1), leaf(2, 1, VAR_Q, 0));
    Formula *inverse = join(FORMULA_DIV, leaf(1, 1, VAR_Q, 0), r);
    return join(
        FORMULA_MUL, formula_retain(inverse),
        join(FORMULA_SUB, join(FORMULA_MUL, leaf(2, 1, VAR_Q, 0), inverse), leaf(2, 1, VAR_Q, 0)));
}

/* However coarse the mesh, and so however much it cuts off and rounds, no count may put a level on
 * the wrong side of a point. A fine one must put it on the right side. */
START_TEST(counts_that_are_bounds_hold_on_coarse_meshes)
{
    Operator op;
    mpfr_t x;
    mpfr_init2(x, BITS);
    long undecided = 0;
    for (long round = 0; round < test_rounds(40); round++) {
        const long level = test_random(0, 8), distance = -test_random(10, 50);
        const int side = round % 2 ? 1 : -1;
        mpfr_set_si(x,
                    _i == 0   ? 2 * level + 1
                    : _i == 1 ? -1
                              : -(12 - level) * (12 - level),
                    MPFR_RNDN);
        mpfr_div_si(x, x, _i == 1 ? (level + 2) * (level + 2) : 1, MPFR_RNDN);
        mpfr_add_d(x, x, ldexp(side, (int)distance), MPFR_RNDN);
        bool right = false, wrong = false;
        const long coarse = smaller(distance + test_random(0, 40), -8);
        start(&op, known_well(_i), NULL);
        EXPECT_OK(level_is_bounded(&wrong, &op, level, -side, x, coarse));
        ck_assert(!wrong);
        EXPECT_OK(level_is_bounded(&right, &op, level, side, x, coarse));
        undecided += !right;
        EXPECT_OK(level_is_bounded(&right, &op, level, side, x, distance - 16));
        ck_assert(right);
        operator_clear(&op);
    }
    ck_assert_int_gt(undecided, 0);
    mpfr_clear(x);
}
END_TEST

/* The energy of the solution with these values at the ends, or a bound on it from that side. */
static void energy_of(mpfr_ptr out, Cells *cells, Cell *cell, Span span, mpfr_srcptr x, int side,
                      const long *ends)
{
    Stiffness k;
    stiffness_init(&k);
    ck_assert(cell_model(cells, cell, span.error, 400));
    model_stiffness(&k, &cell->model, &span, x, side);
    ck_assert_int_lt(k.error, span.error + cell->size + 16);
    const long weights[] = {ends[0] * ends[0], 2 * ends[0] * ends[1], ends[1] * ends[1]};
    mpfr_ptr entries[] = {k.left, k.across, k.right};
    mpfr_set_si_2exp(out, side * (weights[0] + labs(weights[1]) + weights[2]), k.error, MPFR_RNDN);
    for (int i = 0; i < 3; i++) {
        mpfr_prec_round(entries[i], mpfr_get_prec(out), MPFR_RNDN);
        mpfr_mul_si(entries[i], entries[i], weights[i], MPFR_RNDN);
        mpfr_add(out, out, entries[i], MPFR_RNDN);
    }
    stiffness_clear(&k);
}

START_TEST(a_rough_stiffness_bounds_a_sharp_one)
{
    Profile profile;
    Formula *u = known_well(2);
    EXPECT_OK(profile_init(&profile, u, 0));
    Cells cells = {.profile = &profile, .strict = true};
    Real *w = balls_new(3, 4 * BITS), *x = w + 2;
    for (long round = 0; round < test_rounds(40); round++) {
        Cell *root = cell_root(1, 3, false), *cell = root;
        for (long depth = test_random(5, 8); depth > 0; depth--)
            cell = cell_half(&cells, cell, (int)test_random(0, 1));
        cell_survey(&cells, cell);
        real_set_si(x, test_random(-4000, 100));
        const double action = ldexp(sqrt(fabs(ball_to_double(x)) + 156), (int)cell->size);
        const Span rough = {cell->size, action, -test_random(14, 80)},
                   sharp = {cell->size, action, -2L * BITS};
        const long ends[] = {test_random(1, 5), test_random(-5, 5)};
        const int side = round % 2 ? 1 : -1;
        energy_of(w[0].mid, &cells, cell, rough, x->mid, side, ends);
        energy_of(w[1].mid, &cells, cell, sharp, x->mid, 0, ends);
        ck_assert_int_gt(side * mpfr_cmp(w[0].mid, w[1].mid), 0);
        cell_free(root);
    }
    balls_free(w, 3);
    tables_clear(&cells.tables);
    profile_clear(&profile);
    formula_release(u);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, oscillator_states_and_cells_agree_on_polynomials);
    tcase_add_test(tests, a_ring_has_the_values_of_mathieu);
    tcase_add_loop_test(tests, counts_that_are_bounds_hold_on_coarse_meshes, 0, 3);
    tcase_add_test(tests, a_rough_stiffness_bounds_a_sharp_one);
}
