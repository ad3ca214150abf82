#include "series/series_lifts.h"

#include "base/memory.h"
#include "modular/modseries.h"
#include "modular/transform.h"

#include <math.h>

static Operand cut(Operand x, long length)
{
    return (Operand){x.terms, x.length < length ? x.length : length};
}

static Operation operation_on(Operand a, Operand b, long length,
                              Line (*bound)(const Operation *, const Place *, double))
{
    return (Operation){
        .operands = {cut(a, length), cut(b, length)}, .length = length, .bound = bound};
}

static Line product_bound(const Operation *x, const Place *place, double radius)
{
    (void)x;
    return (Line){norm_of(place, 0, radius) + norm_of(place, 1, radius), -radius};
}

static void product_image(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *x,
                          uint64_t p)
{
    modseries_mul(out, a, b, (size_t)x->length, p);
}

Lift lift_product(Operand a, Operand b, long length)
{
    return (Lift){operation_on(a, b, length, product_bound), product_image, 1, NULL};
}

static double norm_of_inverse(const Place *place, int unit, double radius)
{
    return norm_of_binomial(place, norm_of_tail(place, unit, radius));
}

static Line quotient_bound(const Operation *x, const Place *place, double radius)
{
    (void)x;
    return (Line){norm_of(place, 0, radius) + norm_of_inverse(place, 1, radius), -radius};
}

static void quotient_image(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *x,
                           uint64_t p)
{
    modseries_div(out, a, b, (size_t)x->length, p);
}

Lift lift_quotient(Operand a, Operand unit, long length)
{
    return (Lift){operation_on(a, unit, length, quotient_bound), quotient_image, 3, NULL};
}

static Line power_bound(const Operation *x, const Place *place, double radius)
{
    const double exponent = fmax(fabs(mpq_get_d(x->context)), 1e-9);
    return (Line){exponent * norm_of_inverse(place, 0, radius), -radius};
}

static void power_image(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *x,
                        uint64_t p)
{
    (void)b;
    uint64_t exponent = 0;
    mod_rational(&exponent, x->context, p);
    modseries_pow(out, a, exponent, (size_t)x->length, p);
}

Lift lift_power(Operand unit, mpq_srcptr exponent, long length)
{
    Lift lift = {operation_on(unit, (Operand){0}, length, power_bound), power_image, 6, NULL};
    lift.operation.root = mpq_denref(exponent);
    lift.operation.context = exponent;
    return lift;
}

static bool is_tangent(const Operation *x)
{
    const Elementary fn = *(const Elementary *)x->context;
    return fn == FN_TAN || fn == FN_TANH;
}

/* The coefficients of a tangent are whole numbers over factorials, and at most 1. */
static Line function_bound(const Operation *x, const Place *place, double radius)
{
    const double u = norm_of_tail(place, 0, radius), norm = norm_of_exponential(place, u);
    return (Line){is_tangent(x) ? fmax(norm, norm_of_binomial(place, u)) : norm, -radius};
}

/* From exp(c a) and exp(-c a), where c^2 is -1, or 1 for a hyperbolic function. */
static void function_image(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *x,
                           uint64_t p)
{
    (void)b;
    const Elementary fn = *(const Elementary *)x->context;
    const size_t n = (size_t)x->length;
    if (fn == FN_EXP) {
        modseries_exp(out, a, n, p);
        return;
    }
    const uint64_t c = fn == FN_SIN || fn == FN_COS || fn == FN_TAN ? transform_root(2, p) : 1;
    const uint64_t half = p / 2 + 1;
    uint64_t *other = modseries_new(n);
    modseries_scale(out, a, c, n, p);
    modseries_scale(other, a, p - c, n, p);
    modseries_exp(out, out, n, p);
    modseries_exp(other, other, n, p);
    for (size_t k = 0; k < n; k++) {
        const uint64_t sum = mod_add(out[k], other[k], p);
        out[k] = fn == FN_COS || fn == FN_COSH ? sum : mod_sub(out[k], other[k], p);
        other[k] = sum;
    }
    if (is_tangent(x))
        modseries_div(out, out, other, n, p);
    const uint64_t divisor = fn == FN_COS ? 1 : mod_invert(c, p);
    modseries_scale(out, out, is_tangent(x) ? divisor : mod_mul(divisor, half, p), n, p);
    memory_free(other);
}

Lift lift_function(const Elementary *fn, Operand a, long length)
{
    Lift lift = {operation_on(a, (Operand){0}, length, function_bound), function_image,
                 *fn == FN_EXP ? 3 : 8, NULL};
    lift.operation.factorials = true;
    lift.operation.context = fn;
    return lift;
}

static Line composition_bound(const Operation *x, const Place *place, double radius)
{
    (void)x;
    const double inner = fmax(norm_of_tail(place, 1, radius), -1e9); /* it may be 0 */
    return (Line){norm_of(place, 0, inner), -radius};
}

static void composition_image(uint64_t *out, const uint64_t *a, const uint64_t *b,
                              const Operation *x, uint64_t p)
{
    modseries_compose(out, a, b, (size_t)x->length, p);
}

Lift lift_composition(Operand outer, Operand inner, long length)
{
    return (Lift){operation_on(outer, inner, length, composition_bound), composition_image,
                  3 * sqrt((double)outer.length), NULL};
}

/* The coefficient k is that of unit^(-k - 1), over k + 1; yet it is a polynomial with whole
 * coefficients in those of the unit. */
static Line reversion_bound(const Operation *x, const Place *place, double radius)
{
    (void)x;
    const double norm = norm_of_inverse(place, 0, radius);
    return (Line){norm, norm - radius};
}

static void reversion_image(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *x,
                            uint64_t p)
{
    (void)b;
    modseries_revert(out, a, (size_t)x->length, p);
}

Lift lift_reversion(Operand unit, long length)
{
    const double products = fmin(2 * sqrt((double)length), 8 * sqrt((double)unit.length));
    return (Lift){operation_on(unit, (Operand){0}, length, reversion_bound), reversion_image,
                  products, NULL};
}
