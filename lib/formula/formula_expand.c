/* The series of a formula. */
#include "formula/formula.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "formula/series_special.h"
#include "number/ball.h"
#include "number/number.h"

static Status raise_series(Series *out, const Series *a, const Series *b, const Poly *logarithm)
{
    Series exponent = {0};
    Status status = series_call(&exponent, FN_LOG, a, logarithm);
    if (!status)
        status = series_mul(&exponent, &exponent, b);
    if (!status)
        status = series_call(out, FN_EXP, &exponent, logarithm);
    series_clear(&exponent);
    return status;
}

Status formula_combine_series(Series *out, FormulaKind kind, const Series *a, const Series *b)
{
    if (kind == FORMULA_ADD || kind == FORMULA_SUB)
        return (kind == FORMULA_ADD ? series_add : series_sub)(out, a, b);
    if (kind == FORMULA_MUL || kind == FORMULA_DIV)
        return (kind == FORMULA_MUL ? series_mul : series_div)(out, a, b);
    return raise_series(out, a, b, NULL);
}

/* One attempt, in which each leaf keeps `working` powers from x^0 or from its lowest. */
typedef struct {
    Variable x;
    long working;
    const Poly *logarithm;
} Attempt;

static Status expand(Series *out, const Formula *f, const Attempt *attempt);

static Status expand_call(Series *out, const Formula *f, const Attempt *attempt)
{
    Formula *arguments[MOST_ARGUMENTS];
    formula_arguments(arguments, f->fn, f->left);
    Series series[MOST_ARGUMENTS] = {0};
    Status status = OK;
    for (int i = 0; i < function_arity(f->fn) && !status; i++) {
        status = expand(series + i, arguments[i], attempt);
        if (f->fn != FN_SQRT && f->fn != FN_ABS)
            series_truncate(series + i, series + i, attempt->working + 1);
    }
    if (!status)
        status = series_call(out, f->fn, series, attempt->logarithm);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        series_clear(series + i);
    return status;
}

static Status expand(Series *out, const Formula *f, const Attempt *attempt)
{
    const Variable x = attempt->x;
    if (f->kind == FORMULA_POLY) {
        const long low = poly_low_degree(&f->poly, x);
        return series_from_poly(out, &f->poly, x, attempt->working + (low > 0 ? low : 0));
    }
    if (f->kind == FORMULA_APPLY)
        return expand_call(out, f, attempt);
    TRY(expand(out, f->left, attempt));
    if (f->kind == FORMULA_POW && f->right->kind == FORMULA_POLY &&
        !formula_depends_on(f->right, x))
        return series_pow(out, out, &f->right->poly);
    Series right = {0};
    Status status = expand(&right, f->right, attempt);
    if (!status)
        status = f->kind == FORMULA_POW ? raise_series(out, out, &right, attempt->logarithm)
                                        : formula_combine_series(out, f->kind, out, &right);
    series_clear(&right);
    return status;
}

Status formula_expand(Series *out, const Formula *f, Variable x, long order)
{
    return formula_expand_with(out, f, x, order, NULL);
}

Status formula_expand_with(Series *out, const Formula *f, Variable x, long order,
                           const Poly *logarithm)
{
    /* A divisor that is zero through this many more powers is taken for zero. */
    enum { MOST_CANCELLED = 256, MOST_ATTEMPTS = 24 };
    const long first = order > 1 ? order : 1;
    long extra = 0;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        Status status = expand(out, f, &(Attempt){x, first + extra, logarithm});
        if (!status && out->order >= order) {
            series_truncate(out, out, order);
            return OK;
        }
        if (status && (status->kind != FAILURE_PRECISION || extra >= MOST_CANCELLED))
            return status;
        extra += status ? extra + 4 : order - out->order;
        status_free(status);
    }
    return fail("the expansion does not reach that order");
}

/* Whether an operation that has a branch point may meet it at x = 0. */
static bool may_branch(const Formula *f, Variable x)
{
    enum { AT, U, SINE, COUNT };
    Formula *arguments[MOST_ARGUMENTS] = {f->left};
    const Elementary fn = f->kind == FORMULA_POW || f->fn == FN_ABS ? FN_SQRT : f->fn;
    const int last = function_arity(fn) - 1;
    formula_arguments(arguments, fn, f->left);
    Real *w = balls_new(COUNT, constant_precision());
    mpfr_set_ui_2exp(w[AT].radius, 1, -constant_precision(), MPFR_RNDU);
    Status status = formula_evaluate(w + U, arguments[last], x, w + AT);
    if (!status && last) /* of an integral, which is singular where m sin(x)^2 is 1 */
        status = formula_evaluate(w + SINE, arguments[last - 1], x, w + AT);
    if (!status && last)
        status = real_apply(w + SINE, FN_SIN, w + SINE);
    for (int i = 0; i < 2 && last; i++)
        real_mul(w + U, w + U, w + SINE);
    real_add_error(w + U, w[AT].radius);
    const bool may = status || real_is_at_edge(last ? FN_ACOSH : fn, w + U);
    status_free(status);
    balls_free(w, COUNT);
    return may;
}

static bool may_have_a_corner(const Formula *f, Variable x)
{
    if (f->kind == FORMULA_POLY || !formula_depends_on(f, x))
        return false;
    bool branches = false;
    if (f->kind == FORMULA_APPLY) {
        branches = f->fn == FN_SQRT || f->fn == FN_ABS || f->fn == FN_ASIN || f->fn == FN_ACOS ||
                   f->fn == FN_ACOSH || (f->fn >= FN_ELLIPF && f->fn <= FN_ELLIPPI);
    } else if (f->kind == FORMULA_POW) {
        mpq_srcptr exponent = formula_rational(f->right);
        branches = !exponent || !number_is_integer(exponent);
    }
    return (branches && may_branch(f, x)) || may_have_a_corner(f->left, x) ||
           (f->right && may_have_a_corner(f->right, x));
}

Status formula_expand_mirrored(Series *out, Formula *f, Variable x, long order)
{
    Poly minus_x = {0};
    poly_set_power(&minus_x, x, 1);
    poly_neg(&minus_x, &minus_x);
    Formula *value = formula_from_poly(&minus_x), *mirrored = NULL;
    Status status = formula_substitute(&mirrored, f, x, value);
    if (!status)
        status = formula_expand(out, mirrored, x, order);
    formula_release(mirrored);
    formula_release(value);
    poly_clear(&minus_x);
    return status;
}

Status formula_is_two_sided(bool *two_sided, Formula *f, const Series *expansion)
{
    *two_sided = true;
    if (!may_have_a_corner(f, expansion->variable))
        return OK;
    Series other = {0};
    Status status = formula_expand_mirrored(&other, f, expansion->variable, expansion->order);
    if (status && status->kind == FAILURE_ERROR) { /* as where it is not real on that side */
        status_free(status);
        series_clear(&other);
        *two_sided = false;
        return OK;
    }
    for (long i = 0; i < other.length; i++)
        if ((other.start + i) % 2)
            poly_neg(&other.coefficients[i], &other.coefficients[i]);
    if (!status)
        status = series_sub(&other, &other, expansion);
    for (long i = 0; i < other.length && !status && *two_sided; i++)
        status = (rounding_precision() ? poly_may_be_zero : poly_vanishes)(two_sided,
                                                                           &other.coefficients[i]);
    series_clear(&other);
    return status;
}
