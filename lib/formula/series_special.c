#include "formula/series_families.h"

#include "algebra/constant.h"
#include "base/limits.h"
#include "formula/formula.h"

#include <stdlib.h>

Status series_starts_at(bool *is, const Series *s, long value)
{
    Poly gap = {0};
    poly_set_si(&gap, value, 1);
    poly_sub(&gap, &gap, series_at(s, 0));
    Status status = poly_vanishes(is, &gap);
    poly_clear(&gap);
    return status;
}

Status call_at_start(Poly *out, Elementary fn, const Series *const *arguments)
{
    Formula *leaves[MOST_ARGUMENTS] = {0}, *value = NULL;
    for (int i = 0; i < function_arity(fn); i++)
        leaves[i] = formula_from_poly(series_at(arguments[i], 0));
    Status status = formula_call(&value, fn, leaves);
    if (!status && value->kind != FORMULA_POLY)
        status = fail("the coefficients would hold %s of a symbol, which is no polynomial: give "
                      "that symbol a number%s",
                      elementary_name(fn),
                      fn >= FN_SN && fn <= FN_CN && poly_is_zero(&leaves[1]->poly)
                          ? ", or write the angle phi for it"
                          : "");
    if (!status)
        poly_set(out, &value->poly);
    formula_release(value);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        formula_release(leaves[i]);
    return status;
}

/* log(s/x^v) + v log(x) */
static Status split_logarithm(Series *out, const Series *s, const Poly *logarithm)
{
    TRY(series_with_leader(out, s));
    Poly multiple = {0};
    poly_scale_si(&multiple, logarithm, out->start, 1);
    series_shift(out, out, -out->start);
    Status status = series_apply(out, FN_LOG, out);
    if (!status)
        status = series_add_poly(out, out, &multiple);
    poly_clear(&multiple);
    return status;
}

/* atanh at 1 or -1, and asinh or acosh at a pole. */
static Status as_logarithm(Series *out, Elementary fn, const Series *s, const Poly *logarithm)
{
    Sheet sheet = {.variable = s->variable, .order = s->order - 2 * s->start};
    series_set(sheet_letter(&sheet, 's'), s);
    if (fn == FN_ATANH) {
        sheet_set(&sheet, 'y', "(1 + s)/(1 - s)");
    } else {
        sheet_apply(&sheet, 'y', FN_SQRT, fn == FN_ASINH ? "s*s + 1" : "s*s - 1");
        sheet_apply(&sheet, 'a', FN_ABS, "s");
        sheet_set(&sheet, 'y', fn == FN_ASINH ? "a + y" : "s + y");
    }
    Series *y = sheet_letter(&sheet, 'y');
    if (!sheet.status && fn == FN_ACOSH && !series_equal(s, sheet_letter(&sheet, 'a')))
        sheet.status = fail("acosh of a number below 1 is not real");
    if (!sheet.status)
        sheet.status = split_logarithm(y, y, logarithm);
    sheet_set(&sheet, 'y', fn == FN_ATANH ? "y/2" : "y*(a/s)");
    return sheet_finish(out, &sheet, 'y', y->order);
}

/* exp(v log(x) + s) is x^v exp(s). */
static Status exponential(Series *out, const Series *s, const Poly *logarithm)
{
    Variable symbol = 0;
    poly_is_variable(logarithm, &symbol);
    Poly multiple = {0};
    poly_coefficient(&multiple, series_at(s, 0), symbol, 1);
    long power = 0;
    Status status =
        poly_as_long(&power, &multiple) && labs(power) <= LIMIT_DEGREE
            ? OK
            : fail("the result holds a power that is not whole, and so is not analytic");
    poly_scale_si(&multiple, logarithm, -power, 1);
    if (!status)
        status = series_add_poly(out, s, &multiple);
    if (!status)
        status = series_apply(out, FN_EXP, out);
    if (!status)
        series_shift(out, out, power);
    poly_clear(&multiple);
    return status;
}

static Status elementary(Series *out, Elementary fn, const Series *s, const Poly *logarithm)
{
    if (logarithm && fn == FN_LOG)
        return split_logarithm(out, s, logarithm);
    if (logarithm && fn == FN_EXP && s->order > 0)
        return exponential(out, s, logarithm);
    bool singular = (fn == FN_ASINH || fn == FN_ACOSH) && s->length && s->start < 0;
    for (int end = -1; logarithm && fn == FN_ATANH && s->order > 0 && end <= 1 && !singular;
         end += 2)
        TRY(series_starts_at(&singular, s, end));
    return logarithm && singular ? as_logarithm(out, fn, s, logarithm) : series_apply(out, fn, s);
}

static Status choose(Series *out, Elementary fn, const Series *arguments, const Poly *logarithm)
{
    if (function_is_integral(fn))
        return series_legendre(out, fn, arguments, logarithm);
    if (function_is_jacobi(fn))
        return series_jacobi(out, fn, arguments);
    if (fn == FN_GAMMA)
        return series_gamma(out, arguments);
    long k = 0;
    poly_as_long(&k, series_at(arguments, 0));
    return fn == FN_POLYGAMMA ? series_polygamma(out, k, arguments + 1)
                              : series_mathieu(out, fn, k, arguments + 1);
}

Status series_call(Series *out, Elementary fn, const Series *arguments, const Poly *logarithm)
{
    if (!function_is_special(fn))
        return elementary(out, fn, arguments, logarithm);
    const int count = function_arity(fn);
    long order = arguments->order;
    for (int i = 0; i < count; i++) {
        TRY(series_check_variables(arguments, arguments + i));
        TRY(series_check_argument(arguments + i, fn));
        order = smaller(order, arguments[i].order);
    }
    Series cut[MOST_ARGUMENTS] = {0}, result = {0};
    for (int i = 0; i < count; i++)
        series_truncate(cut + i, arguments + i, order);
    Status status = choose(&result, fn, cut, logarithm);
    for (int i = 0; i < count; i++)
        series_clear(cut + i);
    return series_finish(out, &result, status);
}
