/* Jacobi's functions of series, from their differential equations in u and in m. */
#include "formula/series_families.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

/* In the order of the functions, with their letters in formula/pattern.h. */
enum { SN, CN, DN, EPSILON, COUNT };
static const char letters[] = "scdE";

/* The coefficient of x^n in a b, both laid out from power 0. */
static void product_term(Poly *out, const Poly *a, const Poly *b, long n)
{
    const Support support = support_new(a, 0, n + 1);
    series_convolve(out, &support, b, n + 1, n);
    memory_free(support.indices);
    constant_condense(out, ALIKE_IN_SPECIAL);
}

/* For a fixed m, each new term takes one term of a product, and one of its product with u'. */
static void extend_fixed(Series *y, int count, const Series *slope, const Poly *m)
{
    static const int factors[COUNT][2] = {{CN, DN}, {SN, DN}, {SN, CN}, {DN, DN}};
    const long order = y->order;
    Poly *products = poly_array_new((size_t)(count * order)), *rate = series_borrow(slope);
    const Support support = support_new(rate, 0, slope->length ? slope->start + slope->length : 0);
    for (long n = 1; n < order && !budget_stopped(); n++)
        for (int i = 0; i < count; i++) {
            Poly *term = y[i].coefficients + n, *product = products + i * order;
            product_term(product + n - 1, y[factors[i][0]].coefficients,
                         y[factors[i][1]].coefficients, n - 1);
            series_convolve(term, &support, product, n, n - 1);
            poly_scale_si(term, term, i == CN || i == DN ? -1 : 1, n);
            if (i == DN)
                poly_mul(term, term, m);
            constant_condense(term, ALIKE_IN_SPECIAL);
        }
    memory_free(support.indices);
    memory_free(rate);
    poly_array_free(products, (size_t)(count * order));
}

static Status with_fixed_parameter(Series *out, int which, const Series *u, const Series *m)
{
    const int count = which == EPSILON ? COUNT : EPSILON;
    const Poly *parameter = series_at(m, 0);
    const double order = (double)u->order, degree = poly_rational(parameter) ? 1 : order / 4;
    TRY(budget_reserve(degree * order * order * log2(order + 1) / 8,
                       "the series of %s to power %ld", elementary_name(FN_SN + which),
                       u->order - 1));
    Series y[COUNT] = {0}, slope = {0};
    Status status = series_diff(&slope, u, u->variable);
    for (int i = 0; i < count && !status; i++) {
        series_prepare(y + i, u->variable, 0, u->order);
        status = call_at_start(y[i].coefficients, FN_SN + i, (const Series *[]){u, m});
    }
    if (!status)
        extend_fixed(y, count, &slope, parameter);
    series_swap(out, y + which);
    for (int i = 0; i < COUNT; i++)
        series_clear(y + i);
    series_clear(&slope);
    return status;
}

/* Makes a letter known through x^n. */
static void add_term(Sheet *sheet, char letter, const Poly *term, long n)
{
    Series *y = sheet_letter(sheet, letter);
    Poly monomial = {0};
    poly_shift(&monomial, term, y->variable, n);
    series_set_order(y, n + 1);
    if (!sheet->status)
        sheet->status = series_add_poly(y, y, &monomial);
    poly_clear(&monomial);
}

/* Of i u, the four are sinh, cosh, 1 and u at m = 0. */
static void set_first_terms(Sheet *sheet, bool imaginary)
{
    const Series *arguments[] = {sheet_letter(sheet, 'x'), sheet_letter(sheet, 'm')};
    Poly term = {0};
    for (int i = 0; i < COUNT && !sheet->status; i++) {
        const Elementary fn = imaginary && i <= CN ? FN_SINH + i : FN_SN + i;
        sheet->status = call_at_start(&term, fn, arguments);
        add_term(sheet, letters[i], &term, 0);
    }
    poly_clear(&term);
}

/* Epsilon comes first, since at m = 0 the slopes of sn and cn need its new term. */
static void extend_varying(Sheet *sheet, long order)
{
    Poly term = {0};
    for (long n = 1; n < order; n++)
        for (int i = EPSILON; i >= SN && !sheet->status; i--) {
            sheet_slope(sheet, 'y', FN_SN + i, "xm");
            if (!sheet->status)
                poly_scale_si(&term, series_at(sheet_letter(sheet, 'y'), n - 1), 1, n);
            add_term(sheet, letters[i], &term, n);
        }
    poly_clear(&term);
}

/* Where m starts at 1, the functions of i u and 1 - m serve instead, by Jacobi's transformation. */
static Status with_varying_parameter(Series *out, int which, const Series *u, const Series *m)
{
    static const char *const from_imaginary[] = {"s/c", "1/c", "d/c", "x - E + d*s/c"};
    bool at_zero = false, imaginary = false;
    TRY(series_starts_at(&at_zero, m, 0));
    TRY(series_starts_at(&imaginary, m, 1));
    /* The unknown terms are taken for 0, far enough to divide by m. */
    Sheet sheet = {.variable = u->variable, .order = 2 * u->order + 2};
    for (int i = 0; i < 2; i++) {
        series_set(sheet_letter(&sheet, "xm"[i]), i ? m : u);
        series_set_order(sheet_letter(&sheet, "xm"[i]), sheet.order);
    }
    sheet_set(&sheet, 'g', imaginary ? "-1" : "1");
    sheet_set(&sheet, 'm', imaginary ? "1 - m" : "m");
    if (!sheet.status && (at_zero || imaginary))
        sheet.status = series_with_leader(sheet_letter(&sheet, 'm'), sheet_letter(&sheet, 'm'));
    set_first_terms(&sheet, imaginary);
    extend_varying(&sheet, u->order);
    if (imaginary)
        sheet_set(&sheet, letters[which], from_imaginary[which]);
    return sheet_finish(out, &sheet, letters[which], u->order);
}

Status series_jacobi(Series *out, Elementary fn, const Series *arguments)
{
    const Series *m = arguments + 1;
    return (series_is_constant(m) ? with_fixed_parameter
                                  : with_varying_parameter)(out, (int)(fn - FN_SN), arguments, m);
}
