/* Tools for the series of special functions: patterns, and linear differential equations. */
#include "formula/series_families.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "formula/pattern.h"
#include "number/ball.h"

#include <ctype.h>
#include <math.h>

void series_tidy(Series *s)
{
    for (long i = 0; i < s->length; i++)
        constant_condense(s->coefficients + i, ALIKE_IN_SPECIAL);
    series_normalize(s);
}

static Series *zero_new(const Sheet *sheet)
{
    Series *s = memory_new(1, sizeof *s);
    series_prepare(s, sheet->variable, sheet->order, sheet->order);
    return s;
}

Series *sheet_letter(Sheet *sheet, char letter)
{
    Series **place = sheet->letters + (unsigned char)letter;
    return *place ? *place : (*place = zero_new(sheet));
}

static void series_free(Series *s)
{
    if (s)
        series_clear(s);
    memory_free(s);
}

static Series *part_new(Sheet *sheet)
{
    sheet->parts =
        memory_grow(sheet->parts, &sheet->capacity, sheet->count + 1, sizeof *sheet->parts);
    return sheet->parts[sheet->count++] = zero_new(sheet);
}

static void *operand(void *context, char letter)
{
    Sheet *sheet = context;
    if (!isdigit((unsigned char)letter))
        return sheet_letter(sheet, letter);
    Series *s = part_new(sheet);
    Poly digit = {0};
    poly_set_si(&digit, letter - '0', 1);
    if (!sheet->status)
        sheet->status = series_add_poly(s, s, &digit);
    poly_clear(&digit);
    return s;
}

static void *combine(void *context, FormulaKind kind, void *left, void *right)
{
    Sheet *sheet = context;
    Series *s = part_new(sheet);
    if (!sheet->status)
        sheet->status = formula_combine_series(s, kind, left, right);
    series_tidy(s);
    return s;
}

static Series *evaluate(Sheet *sheet, const char *pattern)
{
    return pattern_evaluate(pattern, &(Ring){operand, combine, sheet});
}

static void store(Sheet *sheet, char letter, const Series *result)
{
    series_set(sheet_letter(sheet, letter), result);
    while (sheet->count)
        series_free(sheet->parts[--sheet->count]);
}

void sheet_set(Sheet *sheet, char letter, const char *pattern)
{
    store(sheet, letter, evaluate(sheet, pattern));
}

void sheet_apply(Sheet *sheet, char letter, Elementary fn, const char *pattern)
{
    sheet_set(sheet, letter, pattern);
    Series *s = sheet_letter(sheet, letter);
    if (!sheet->status)
        sheet->status = series_apply(s, fn, s);
    series_tidy(s);
}

void sheet_slope(Sheet *sheet, char letter, Elementary fn, const char *arguments)
{
    Series *sum = part_new(sheet), *inner = part_new(sheet);
    for (int i = 0; arguments[i] && !sheet->status; i++) {
        sheet->status = series_diff(inner, sheet_letter(sheet, arguments[i]), sheet->variable);
        if (inner->length)
            sum = combine(
                sheet, FORMULA_ADD, sum,
                combine(sheet, FORMULA_MUL, evaluate(sheet, pattern_of_slope(fn, i)), inner));
    }
    store(sheet, letter, sum);
}

Status sheet_finish(Series *out, Sheet *sheet, char letter, long order)
{
    if (!sheet->status)
        series_truncate(out, sheet_letter(sheet, letter), order);
    for (size_t i = 0; i < sizeof sheet->letters / sizeof *sheet->letters; i++)
        series_free(sheet->letters[i]);
    memory_free(sheet->parts);
    return sheet->status ? sheet->status : budget_check();
}

/* Twice the residue of a rate that is half a logarithmic derivative, and so an integer. */
static Status doubled_residue(long *out, const Series *rate)
{
    Real residue;
    real_init(&residue, constant_precision());
    Status status = poly_evaluate(&residue, series_at(rate, -1), 0, NULL);
    *out = lround(2 * ball_to_double(&residue));
    real_clear(&residue);
    return status;
}

static Status next_term(const Equation *e, long n)
{
    Poly *term = e->y->coefficients + n;
    const long first = e->z == e->y || e->rate->start >= 0 ? 0 : -1;
    const Poly **factors = memory_new(2 * (size_t)n + 2, sizeof *factors);
    for (long k = first; k < n; k++) {
        factors[k - first] = series_at(e->rate, k);
        factors[n + 1 + k - first] = e->z->coefficients + n - 1 - k;
    }
    poly_dot(term, factors, factors + n + 1, (size_t)(n - first));
    memory_free(factors);
    if (e->source)
        poly_add(term, term, series_at(e->source, n - 1));
    long residue = 0;
    if (e->z == e->y)
        TRY(doubled_residue(&residue, e->rate));
    if (residue == 2 * n)
        poly_clear(term);
    else
        poly_scale_si(term, term, 2, 2 * n - residue);
    constant_condense(term, ALIKE_IN_SPECIAL);
    return budget_check();
}

Status solve_equations(const Equation *equations, int count)
{
    long order = equations->y->order;
    for (const Equation *e = equations; e < equations + count; e++)
        order = smaller(order, 1 + smaller(e->rate->order, e->source ? e->source->order : order));
    for (long n = 1; n < order; n++)
        for (int i = 0; i < count; i++)
            TRY(next_term(equations + i, n));
    for (int i = 0; i < count; i++) {
        series_normalize(equations[i].y);
        series_truncate(equations[i].y, equations[i].y, order);
    }
    return OK;
}
