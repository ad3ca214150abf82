/* Elliptic integrals of series. With fixed parameters, the series of the integrand is integrated.
 * Otherwise D = F - E and E obey
 *     D' = m' (E - s c/d)/(2 (1 - m)) + x' m s^2/d,    E' = -m' D/(2 m) + x' d,
 * in the letters of formula/pattern.h. At m = 0 or 1 only one of the two is singular, so they can
 * still be solved term by term. Pi - F then obeys one linear equation. */
#include "formula/series_families.h"

#include "algebra/constant.h"
#include "base/budget.h"

#include <math.h>

/* The sums over j of a_j m^j and of a_j d_j m^j. For K, a_j = ((1/2)_j/j!)^2 and d_j is the sum
 * over i <= j of 1/i - 2/(2i - 1). Near m = 1, E takes a_j 2j/(2j - 1), and d_j + 1/(2j (2j - 1));
 * near 0 it takes a_j/(1 - 2j). `weighted` is NULL near 0. */
static Status hypergeometric(Series *plain, Series *weighted, int kind, const Series *m)
{
    const long count = (m->order + m->start - 1) / m->start;
    TRY(budget_reserve((double)count * (double)count, "the series of an elliptic integral"));
    TRY(series_begin(plain, m->variable, 0, count));
    if (weighted)
        TRY(series_begin(weighted, m->variable, 0, count));
    Poly a = {0}, d = {0}, step = {0};
    poly_set_si(&a, 1, 1);
    for (long j = 0; j < count && !budget_stopped(); j++) {
        if (j)
            poly_scale_si(&a, &a, (2 * j - 1) * (2 * j - 1), 4 * j * j);
        const long top = kind == 1 ? 1 : weighted ? 2 * j : -1;
        poly_scale_si(plain->coefficients + j, &a, top, kind == 1 ? 1 : 2 * j - 1);
        if (!weighted || !j)
            continue;
        poly_set_si(&step, -1, (unsigned long)(j * (2 * j - 1)));
        poly_add(&d, &d, &step);
        poly_scale_si(&step, &step, 1 - kind, 2);
        poly_add(&step, &step, &d);
        poly_mul(weighted->coefficients + j, plain->coefficients + j, &step);
    }
    poly_clear(&a);
    poly_clear(&d);
    poly_clear(&step);
    series_normalize(plain);
    TRY(series_compose(plain, plain, m));
    if (!weighted)
        return OK;
    series_normalize(weighted);
    return series_compose(weighted, weighted, m);
}

static Status complete_near_zero(Series *out, int kind, const Series *m)
{
    TRY(hypergeometric(out, NULL, kind, m));
    Poly quarter = {0};
    poly_set_power(&quarter, VAR_PI, 1);
    poly_scale_si(&quarter, &quarter, 1, 2);
    Status status = series_scale(out, out, &quarter);
    poly_clear(&quarter);
    return status;
}

static Status complete_near_one(Series *out, int kind, const Series *m, const Poly *logarithm)
{
    Sheet sheet = {.variable = m->variable, .order = m->order};
    Series *gap = sheet_letter(&sheet, 'm'), *l = sheet_letter(&sheet, 'l');
    series_set(gap, m);
    sheet_set(&sheet, 'm', "1 - m");
    if (!sheet.status)
        sheet.status = series_with_leader(gap, gap);
    sheet_set(&sheet, 'l', "m/4/4");
    if (!sheet.status)
        sheet.status = series_call(l, FN_LOG, l, logarithm);
    if (!sheet.status)
        sheet.status =
            hypergeometric(sheet_letter(&sheet, 'a'), sheet_letter(&sheet, 'b'), kind, gap);
    sheet_set(&sheet, 'y', kind == 1 ? "b - a*l/2" : "1 + b - a*l/2");
    return sheet_finish(out, &sheet, 'y', m->order);
}

static const char *argument_names(Elementary fn)
{
    static const char *const names[] = {"m", "m", "nm", "xm", "xm", "nxm"};
    return names[fn - FN_COMPLETE_K];
}

static Elementary of_kind(Elementary fn, int kind)
{
    return (Elementary)((int)fn - integral_kind(fn) + kind);
}

/* Lays a letter out from power 0, with the value of an integral for its first term. */
static Series *begin_integral(Sheet *sheet, char letter, Elementary fn)
{
    const Series *arguments[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < function_arity(fn); i++)
        arguments[i] = sheet_letter(sheet, argument_names(fn)[i]);
    Series *y = sheet_letter(sheet, letter);
    series_prepare(y, sheet->variable, 0, sheet->order);
    if (!sheet->status)
        sheet->status = call_at_start(y->coefficients, fn, arguments);
    return y;
}

static void set_derivative(Sheet *sheet, char letter, char of)
{
    if (!sheet->status)
        sheet->status =
            series_diff(sheet_letter(sheet, letter), sheet_letter(sheet, of), sheet->variable);
}

static void set_amplitude(Sheet *sheet)
{
    sheet_apply(sheet, 's', FN_SIN, "x");
    sheet_apply(sheet, 'c', FN_COS, "x");
    sheet_apply(sheet, 'd', FN_SQRT, "1 - m*s*s");
}

static void integrate(Sheet *sheet, char letter, Elementary fn)
{
    series_normalize(begin_integral(sheet, letter, fn));
    sheet_slope(sheet, 'y', fn, argument_names(fn));
    Series *y = sheet_letter(sheet, 'y');
    if (!sheet->status)
        sheet->status = series_integral(y, y, sheet->variable);
    sheet_set(sheet, letter, (char[]){letter, '+', 'y', 0});
}

/* Sets F and E, where m varies. M and X are the derivatives of m and x. */
static void solve_first_two(Sheet *sheet, Elementary fn, bool near_one)
{
    Series *d = begin_integral(sheet, 'D', of_kind(fn, 1));
    Series *e = begin_integral(sheet, 'E', of_kind(fn, 2));
    poly_sub(d->coefficients, d->coefficients, e->coefficients);
    sheet_set(sheet, 'a', "M/(2*(1 - m))");
    sheet_set(sheet, 'b', "-M/(2*m)");
    if (!integral_is_complete(fn)) {
        set_derivative(sheet, 'X', 'x');
        sheet_set(sheet, 'p', "(X*m*s - a*c)*s/d");
        sheet_set(sheet, 'q', "X*d");
    }
    const Equation for_d = {d, sheet_letter(sheet, 'a'), e, sheet_letter(sheet, 'p')};
    const Equation for_e = {e, sheet_letter(sheet, 'b'), d, sheet_letter(sheet, 'q')};
    if (!sheet->status)
        sheet->status =
            solve_equations((Equation[]){near_one ? for_e : for_d, near_one ? for_d : for_e}, 2);
    if (!sheet->status)
        sheet_set(sheet, 'F', "D + E");
}

/* Pi - F is O(n), so it has no term where n = 0 makes its equation resonate. */
static void solve_third(Sheet *sheet, Elementary fn)
{
    sheet_set(sheet, 'P', "F");
    sheet_slope(sheet, 'p', fn, argument_names(fn));
    set_derivative(sheet, 'q', 'F');
    sheet_set(sheet, 'p', "p - q");
    sheet_set(sheet, 'a', "M/(2*(n - m))");
    set_derivative(sheet, 'N', 'n');
    if (sheet_letter(sheet, 'N')->length)
        sheet_set(sheet, 'a', "a + N*(n*n - m)/(2*n*(m - n)*(n - 1))");
    Series *y = begin_integral(sheet, 'Y', fn);
    if (sheet->status)
        return;
    poly_sub(y->coefficients, y->coefficients, series_at(sheet_letter(sheet, 'F'), 0));
    sheet->status =
        solve_equations(&(Equation){y, sheet_letter(sheet, 'a'), y, sheet_letter(sheet, 'p')}, 1);
    if (!sheet->status)
        sheet_set(sheet, 'P', "F + Y");
}

/* The unknown terms of the arguments are taken for 0, up to the working order. */
static Status attempt(Series *out, Elementary fn, const Series *arguments, long working,
                      bool near_one)
{
    Sheet sheet = {.variable = arguments->variable, .order = working};
    for (int i = 0; i < function_arity(fn); i++) {
        Series *s = sheet_letter(&sheet, argument_names(fn)[i]);
        series_set(s, arguments + i);
        series_set_order(s, working);
    }
    const char letter = "FEP"[integral_kind(fn) - 1];
    const bool m_varies = !series_is_constant(sheet_letter(&sheet, 'm'));
    const bool fixed = !m_varies && series_is_constant(sheet_letter(&sheet, 'n'));
    series_normalize(begin_integral(&sheet, letter, fn)); /* for its own message */
    if (!integral_is_complete(fn))
        set_amplitude(&sheet);
    set_derivative(&sheet, 'M', 'm');
    if (fixed) {
        integrate(&sheet, letter, fn);
    } else if (m_varies) {
        solve_first_two(&sheet, fn, near_one);
    } else {
        integrate(&sheet, 'F', of_kind(fn, 1));
        integrate(&sheet, 'E', of_kind(fn, 2));
    }
    if (!fixed && letter == 'P' && !sheet.status)
        solve_third(&sheet, fn);
    return sheet_finish(out, &sheet, letter, arguments->order);
}

/* Whether the amplitude starts at pi/2 or beyond, in size. */
static Status reaches_quarter(bool *reaches, const Series *x)
{
    Real start;
    real_init(&start, constant_precision());
    Status status =
        poly_is_number(series_at(x, 0)) ? poly_evaluate(&start, series_at(x, 0), 0, NULL) : OK;
    *reaches = fabs(mpfr_get_d(start.mid, MPFR_RNDN)) >= M_PI_2;
    real_clear(&start);
    return status;
}

Status series_legendre(Series *out, Elementary fn, const Series *arguments, const Poly *logarithm)
{
    const Series *m = arguments + function_arity(fn) - 1;
    const int kind = integral_kind(fn);
    const bool complete = integral_is_complete(fn);
    bool near_one = false, singular = complete;
    TRY(series_starts_at(&near_one, m, 1));
    if (near_one && !complete)
        TRY(reaches_quarter(&singular, m - 1));
    if (complete && kind < 3 && m->start > 0)
        return complete_near_zero(out, kind, m);
    if (complete && kind < 3 && near_one && logarithm)
        return complete_near_one(out, kind, m, logarithm);
    if (near_one && singular && (complete || !series_is_constant(m)))
        return fail("%s is not analytic at m = 1, where it has a logarithm", elementary_name(fn));
    /* A divisor that starts at the power v costs up to 2 v terms. */
    for (long extra = 3;; extra += m->order - out->order) {
        TRY(attempt(out, fn, arguments, m->order + extra, near_one));
        if (out->order >= m->order || extra > 8 * m->order)
            return OK;
    }
}
