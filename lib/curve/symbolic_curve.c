#include "curve/symbolic_curve.h"

#include "base/budget.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "lagrange/census.h"
#include "number/integers.h"

#include <math.h>

enum { PARALLEL_BYTES = 1 << 18, TERM_BYTES = 150 };

typedef struct {
    Variable *items;
    size_t length, capacity;
} Variables;

static bool is_new(Variables *seen, Variable x)
{
    for (size_t i = seen->length; i-- > 0;)
        if (seen->items[i] == x)
            return false;
    seen->items = memory_grow(seen->items, &seen->capacity, seen->length + 1, sizeof x);
    seen->items[seen->length++] = x;
    return true;
}

static bool brings_a_symbol(Variables *seen, const Poly *p)
{
    bool found = false;
    for (size_t i = 0; i < p->length; i++)
        for (size_t k = 0; k < p->terms[i].count; k++)
            found |= is_new(seen, p->terms[i].powers[k].variable);
    return found;
}

static bool is_symbolic(const Poly *p)
{
    return !poly_is_zero(p) && !poly_rational(p);
}

/* Different partitions give different monomials where each symbolic coefficient brings a symbol
 * of its own. Where many do not, most of the partitions' terms would only be added together. */
const SymbolicMethod *symbolic_choose(const Shape *shape)
{
    if (symbolic_is_scaled(shape))
        return &symbolic_scaled;
    Variables seen = {0};
    long dependent = 0;
    for (long j = 1; j <= shape->top && dependent <= 1; j++)
        dependent += poly_has_error(&shape->g[j])
                         ? 2
                         : is_symbolic(&shape->g[j]) && !brings_a_symbol(&seen, &shape->g[j]);
    memory_free(seen.items);
    return dependent <= 1 ? &symbolic_partitions : &symbolic_products;
}

/* Whether the coefficients' denominators are like factorials. */
static bool has_factorials(const Shape *shape)
{
    long terms = 0;
    for (long j = 1; j <= shape->top; j++)
        terms += !poly_is_zero(&shape->g[j]);
    return shape->even || terms > 4 + shape->top / 4;
}

SymbolicSize symbolic_size(const Shape *shape, CurveKind kind)
{
    /* Integrating a power of the cosine gives a term for every second power below it, and those of
     * different m fall together. Row n has up to 2n of them, or 3n/2 in b, and most have fewer. */
    const bool integrated = kind == CURVE_TIME;
    const double harmonics = shape->even ? 1.7 : 1.1;
    double *terms = census_monomials(shape->g, shape->top, !integrated);
    const bool factorials = has_factorials(shape);
    SymbolicSize size = {0};
    for (long n = 1; n <= shape->top; n++) {
        const double digits = factorials ? (double)n * log2((double)n + 1) / 8 : (double)n / 2;
        const double row =
            terms[n] * (integrated ? harmonics * (double)n : 1) * (TERM_BYTES + digits);
        size = (SymbolicSize){fmax(size.row, row), size.all + row};
    }
    memory_free(terms);
    return size;
}

Status symbolic_curve_open(SymbolicCurve *curve, const Shape *shape, CurveKind kind,
                           const SymbolicMethod *method, bool kept, const char *job)
{
    *curve = (SymbolicCurve){shape, kind, method, NULL, 1};
    const SymbolicSize size = symbolic_size(shape, kind);
    const double table = method == &symbolic_products ? symbolic_size(shape, CURVE_DT).all : 0;
    TRY(pipeline_plan(&curve->slots, table + (kept ? size.all : 0), size.row,
                      size.row < PARALLEL_BYTES, job));
    return method->open(curve, job);
}

void symbolic_curve_close(SymbolicCurve *curve)
{
    if (curve->state)
        curve->method->close(curve);
}

void symbolic_curve_claim(SymbolicCurve *curve, long n)
{
    if (curve->method->claim)
        curve->method->claim(curve, n);
}

void symbolic_curve_row(Poly *out, const SymbolicCurve *curve, long n)
{
    const Weight weight = weight_of(curve->kind, curve->shape->even, n);
    mpq_ptr weights = rationals_new((size_t)n + 1);
    weight_values(weights, weight, n);
    poly_clear(out);
    curve->method->row(out, curve, n, weights, weight.degree);
    if (budget_stopped())
        poly_clear(out);
    poly_normalize(out);
    rationals_free(weights, (size_t)n + 1);
}
