/* What is said of a linear flow that has no modes. */
#include "modes/squares.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/text.h"
#include "formula/rooted.h"
#include "modes/field.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

typedef long double complex Root;

Status flow_has_symbols(void)
{
    return fail("pend finds no formula for the frequencies in these symbols: give them values, or "
                "write the quadratic part with a symbol for each frequency, as in w^2*q_1^2/2");
}

/* The polynomial in VAR_N whose zeros are the squares of the eigenvalues, by Newton's identities.
 * Its coefficient k from the top is c[k]. */
static void characteristic(Poly *out, const Poly *flow, size_t size)
{
    const size_t n = size / 2, entries = size * size;
    Poly *square = poly_array_new(entries), *power = poly_array_new(entries),
         *next = poly_array_new(entries), *sums = poly_array_new(n + 1), *c = poly_array_new(n + 1);
    matrix_multiply(square, flow, flow, size);
    for (size_t i = 0; i < size; i++)
        poly_set_si(power + i * (size + 1), 1, 2);
    poly_set_si(c, 1, 1);
    poly_set(out, c);
    for (size_t k = 1; k <= n; k++) {
        matrix_trace_of_product(sums + n - k, power, square, size);
        field_dot(c + k, c, 1, sums + n - k, 1, k);
        poly_scale_si(c + k, c + k, -1, (long)k);
        poly_shift(out, out, VAR_N, 1);
        if (!field_is_zero(c + k))
            poly_add(out, out, c + k);
        matrix_multiply(next, power, square, size);
        for (size_t i = 0; i < entries; i++)
            poly_swap(power + i, next + i);
    }
    poly_array_free(square, entries);
    poly_array_free(power, entries);
    poly_array_free(next, entries);
    poly_array_free(sums, n + 1);
    poly_array_free(c, n + 1);
}

/* Those that are not 0, by the iteration of Weierstrass. Returns their count. */
static int find_zeros(Root *zeros, const Poly *p)
{
    enum { ITERATIONS = 2000 };
    const long top = poly_degree(p, VAR_N);
    const int count = (int)(top - poly_low_degree(p, VAR_N));
    long double c[LIMIT_MODES + 1] = {0}, radius = 0;
    Poly coefficient = {0};
    for (int k = 0; k <= count; k++) {
        poly_coefficient(&coefficient, p, VAR_N, top - k);
        c[k] = field_estimate(&coefficient);
        radius = k ? fmaxl(radius, powl(fabsl(c[k] / c[0]), 1.0L / k)) : 0;
    }
    poly_clear(&coefficient);
    for (int i = 0; i < count; i++)
        zeros[i] = radius * cpowl(0.4L + 0.9L * I, i);
    for (int step = 0; step < ITERATIONS * count; step++) {
        Root *zero = zeros + step % count, value = c[0], slope = c[0];
        for (int k = 0; k < count; k++) {
            value = value * *zero + c[k + 1];
            slope *= zeros + k == zero ? 1 : *zero - zeros[k];
        }
        *zero -= slope != 0 ? value / slope : 0;
    }
    return count;
}

/* In the first quadrant, without a part that is only noise. */
static Root eigenvalue_of(Root square)
{
    const Root root = csqrtl(square);
    const long double noise = 1e-7L * cabsl(root), re = fabsl(creall(root)),
                      im = fabsl(cimagl(root));
    return (re > noise ? re : 0) + (im > noise ? im : 0) * I;
}

static int by_falling_growth(const void *first, const void *second)
{
    const Root a = *(const Root *)first, b = *(const Root *)second;
    const long double gap = creall(a) == creall(b) ? cimagl(b - a) : creall(b - a);
    return (gap > 0) - (gap < 0);
}

/* *grows says whether one has a real part. False where they are out of the range of floats. */
static bool write_eigenvalues(Text *out, bool *grows, const Poly *p)
{
    Root roots[LIMIT_MODES];
    const int count = find_zeros(roots, p);
    for (int i = 0; i < count; i++) {
        roots[i] = eigenvalue_of(roots[i]);
        if (!isnormal(cabsl(roots[i])))
            return false;
    }
    qsort(roots, (size_t)count, sizeof *roots, by_falling_growth);
    for (int i = 0; i < count; i++) {
        const long double re = creall(roots[i]), im = cimagl(roots[i]);
        if (i && cabsl(roots[i] - roots[i - 1]) < 1e-6L * cabsl(roots[i]))
            continue;
        text_add(out, i ? ", " : "");
        if (re > 0)
            text_printf(out, "+-%.6Lg%s", re, im > 0 ? " " : "");
        if (im > 0)
            text_printf(out, "+-%.6Lg*i", im);
    }
    *grows = count && creall(roots[0]) > 0;
    return true;
}

/* *symbolic says whether there was a symbol. False where they cannot all be given that value. */
static bool put_ones(Poly *out, bool *symbolic, const Poly *flow, size_t entries)
{
    Poly one = {0};
    poly_set_si(&one, 1, 1);
    bool done = true;
    for (size_t i = 0; i < entries && done; i++) {
        poly_set(out + i, flow + i);
        for (Variable x = VAR_USER - 1; poly_next_variable(&x, out + i); *symbolic = true)
            if (!variable_is_divisor(x))
                status_free(poly_substitute(out + i, out + i, x, &one));
        done = poly_is_number(out + i) && !poly_has_root_of_sum(flow + i, 0);
    }
    poly_clear(&one);
    return done;
}

/* Each eigenvalue once. False as write_eigenvalues is. */
static bool list_eigenvalues(Text *out, bool *grows, bool *has_zero, const Poly *flow, size_t size)
{
    Poly p = {0}, common = {0};
    characteristic(&p, flow, size);
    *has_zero = poly_low_degree(&p, VAR_N) > 0;
    if (!poly_has_constant(&p) && !budget_stopped()) {
        poly_partial(&common, &p, VAR_N);
        poly_gcd(&common, &common, &p);
        poly_divide(&p, &p, &common);
    }
    const bool done = !budget_stopped() && write_eigenvalues(out, grows, &p);
    text_add(out, !*has_zero ? "" : out->length ? ", 0" : "0");
    poly_clear(&p);
    poly_clear(&common);
    return done;
}

Status flow_refusal(const Poly *flow, size_t size, Stability stability)
{
    Poly *numbers = poly_array_new(size * size);
    Text list = {0};
    bool symbolic = false, grows = false, has_zero = false;
    const bool listed = put_ones(numbers, &symbolic, flow, size * size) &&
                        list_eigenvalues(&list, &grows, &has_zero, numbers, size);
    const char *kind =
        stability == FLOW_UNSTABLE || (grows && !symbolic) ? "unstable" : "degenerate";
    Status status = budget_check();
    if (!status && !listed)
        status = fail("the equilibrium is %s, so it has no normal modes", kind);
    else if (!status)
        status = fail("the equilibrium is %s: %sthe eigenvalues of the motion about it are %s%s",
                      kind, symbolic ? "with 1 for each symbol, " : "", text_string(&list),
                      stability == FLOW_UNSTABLE || grows || has_zero
                          ? ". Normal modes need them all imaginary, and none 0"
                          : ", and one of those is repeated without a second mode, so the motion "
                            "grows in proportion to time");
    text_clear(&list);
    poly_array_free(numbers, size * size);
    return status;
}
