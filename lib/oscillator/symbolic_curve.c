#include "oscillator/symbolic_curve.h"

#include "algebra/integers.h"
#include "base/budget.h"
#include "base/memory.h"
#include "base/pipeline.h"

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
        dependent += is_symbolic(&shape->g[j]) && !brings_a_symbol(&seen, &shape->g[j]);
    memory_free(seen.items);
    return dependent <= 1 ? &symbolic_partitions : &symbolic_products;
}

static void allow_part(double *terms, long part, long top)
{
    for (long n = part; n <= top; n++)
        terms[n] += terms[n - part];
}

/* Counts each row's terms as partitions, into the parts that bring a symbol and two others: n and m
 * settle how often those two occur. Symbols that only set scales add no terms. Returns whether
 * there are so many others that they can fill any gap, as a part of size 1 would. */
static bool count_terms(double *terms, const Shape *shape)
{
    const long top = shape->top;
    const bool scaled = symbolic_is_scaled(shape);
    Variables seen = {0};
    long others[2], other_count = 0;
    terms[0] = 1;
    for (long j = 1; j <= top && terms[top] < 1e30; j++) {
        if (poly_is_zero(&shape->g[j]))
            continue;
        if (!scaled && brings_a_symbol(&seen, &shape->g[j]))
            allow_part(terms, j, top);
        else if (other_count++ < 2)
            others[other_count - 1] = j;
    }
    const bool dense = other_count > 2 + top / 4;
    for (long i = 0; i < other_count && i < 2; i++)
        allow_part(terms, dense && i ? 1 : others[i], top);
    memory_free(seen.items);
    return dense;
}

double symbolic_bytes(const Shape *shape, bool all_rows)
{
    double *terms = memory_new((size_t)shape->top + 1, sizeof *terms);
    const bool factorials = count_terms(terms, shape) || shape->even;
    double bytes = 0;
    for (long n = 1; n <= shape->top; n++) {
        const double digits = factorials ? (double)n * log2((double)n + 1) / 8 : (double)n / 2;
        const double row = terms[n] * (TERM_BYTES + digits);
        bytes = all_rows ? bytes + row : fmax(bytes, row);
    }
    memory_free(terms);
    return bytes;
}

Status symbolic_curve_open(SymbolicCurve *curve, const Shape *shape, CurveKind kind,
                           const SymbolicMethod *method, bool kept, const char *job)
{
    *curve = (SymbolicCurve){shape, kind, method, NULL, 1};
    /* Integrating a power of the cosine gives a term for every second power below it. Under
     * scales alone, those of a row may all fall together. */
    const double powers = method == &symbolic_scaled ? 2 : (double)shape->top + 1;
    const double spread = kind == CURVE_TIME ? powers : 1;
    const double row = spread * symbolic_bytes(shape, false);
    const double all = kept ? spread * symbolic_bytes(shape, true) : 0;
    TRY(pipeline_plan(&curve->slots, all, row, row < PARALLEL_BYTES, job));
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
