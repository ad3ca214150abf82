/* Symbols that only set scales, as in d (1 - exp(-a q))^2. Where g[j] = r[j] w u^j,
 * T(n, m) is w^m u^n times the table of the numbers r[j]. */
#include "curve/symbolic_curve.h"

#include "base/limits.h"
#include "base/memory.h"
#include "curve/rational_table.h"
#include "number/integers.h"

#include <stdlib.h>

/* One symbol's exponents in w and u. */
typedef struct {
    Variable variable;
    long fixed, step;
} Grade;

typedef struct {
    Grade *grades;
    size_t count;
    RationalTable table;
} Scaled;

static long next_nonzero(const Shape *shape, long j)
{
    while (j <= shape->top && poly_is_zero(&shape->g[j]))
        j++;
    return j;
}

/* Takes the grades from the first two coefficients that are not 0; `grades_hold` tests them. */
static void guess_grades(Scaled *scaled, const Shape *shape)
{
    const long first = next_nonzero(shape, 1);
    if (first > shape->top)
        return;
    const long found = next_nonzero(shape, first + 1), second = found > shape->top ? first : found;
    const Term *a = shape->g[first].terms, *b = shape->g[second].terms;
    scaled->grades = memory_new(a->count + b->count, sizeof(Grade));
    for (size_t i = 0; i < a->count + b->count; i++) {
        const Variable x = (i < a->count ? a->powers[i] : b->powers[i - a->count]).variable;
        if (i >= a->count && term_exponent(a, x) != 0)
            continue;
        const long rise = term_exponent(b, x) - term_exponent(a, x);
        const long step = second == first ? 0 : rise / (second - first);
        scaled->grades[scaled->count++] = (Grade){x, term_exponent(a, x) - step * first, step};
    }
}

static bool grades_hold(const Scaled *scaled, const Poly *g, long j, long top)
{
    size_t present = 0;
    for (size_t i = 0; i < scaled->count; i++) {
        const Grade *grade = &scaled->grades[i];
        const long exponent = grade->fixed + grade->step * j;
        if (term_exponent(g->terms, grade->variable) != exponent ||
            labs(grade->fixed) + labs(grade->step) > LIMIT_DEGREE / top)
            return false;
        present += exponent != 0;
    }
    return g->length == 1 && g->terms->count == present;
}

bool symbolic_is_scaled(const Shape *shape)
{
    Scaled scaled = {0};
    guess_grades(&scaled, shape);
    bool holds = true;
    for (long j = 1; holds && j <= shape->top; j++)
        holds = poly_is_zero(&shape->g[j]) || grades_hold(&scaled, &shape->g[j], j, shape->top);
    memory_free(scaled.grades);
    return holds;
}

static Status open_scaled(SymbolicCurve *curve, const char *job)
{
    const Shape *shape = curve->shape;
    Scaled *scaled = curve->state = memory_new(1, sizeof *scaled);
    guess_grades(scaled, shape);
    mpq_ptr numbers = rationals_new((size_t)shape->top + 1);
    for (long j = 1; j <= shape->top; j++)
        if (!poly_is_zero(&shape->g[j]))
            mpq_set(numbers + j, shape->g[j].terms->coefficient);
    const PowersJob table = {numbers, shape->top, shape->even, curve->kind == CURVE_PHIDOT};
    Status status = rational_table_init(&scaled->table, table, powers_choose(&table), job);
    rationals_free(numbers, (size_t)shape->top + 1);
    return status;
}

static void close_scaled(SymbolicCurve *curve)
{
    Scaled *scaled = curve->state;
    memory_free(scaled->grades);
    rational_table_clear(&scaled->table);
    memory_free(scaled);
}

static void scaled_row(Poly *out, const SymbolicCurve *curve, long n, mpq_srcptr weights,
                       long degree)
{
    const Scaled *scaled = curve->state;
    mpq_srcptr row = scaled->table.rows[n];
    Power *powers = memory_new(scaled->count + 1, sizeof *powers);
    mpq_t term;
    mpq_init(term);
    for (long m = 1; row && m <= n; m++) {
        if (mpq_sgn(row + m) == 0)
            continue;
        for (size_t i = 0; i < scaled->count; i++) {
            const Grade *grade = &scaled->grades[i];
            powers[i] = (Power){grade->variable, (int32_t)(grade->fixed * m + grade->step * n)};
        }
        powers[scaled->count] = (Power){VAR_COS_PHI, (int32_t)(degree + 2 * m)};
        mpq_mul(term, row + m, weights + m);
        poly_append(out, term, powers, scaled->count + 1);
    }
    mpq_clear(term);
    memory_free(powers);
}

const SymbolicMethod symbolic_scaled = {open_scaled, NULL, scaled_row, close_scaled};
