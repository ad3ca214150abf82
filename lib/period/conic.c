#include "period/conic.h"

#include "base/memory.h"
#include "modular/modseries.h"
#include "modular/transform.h"

typedef struct {
    uint64_t q, p;
} Element;

typedef struct {
    uint64_t prime, inverse_ratio;
} Group;

static Element multiply(Element a, Element b, Group g)
{
    const uint64_t p = g.prime;
    return (Element){
        mod_sub(mod_mul(a.q, b.q, p), mod_mul(mod_mul(a.p, b.p, p), g.inverse_ratio, p), p),
        mod_add(mod_mul(a.q, b.p, p), mod_mul(a.p, b.q, p), p)};
}

static Element raise_to(Element a, uint64_t exponent, Group g)
{
    Element result = {1, 0};
    for (; exponent; exponent /= 2, a = multiply(a, a, g))
        if (exponent % 2)
            result = multiply(result, a, g);
    return result;
}

static uint64_t group_order(uint64_t ratio, uint64_t p)
{
    return mod_pow(p - ratio, p / 2, p) == 1 ? p - 1 : p + 1;
}

size_t conic_count(long half)
{
    return transform_size((size_t)half + 1);
}

bool conic_has_points(size_t count, uint64_t ratio, uint64_t p)
{
    return ratio && group_order(ratio, p) % (2 * count) == 0;
}

/* The points are turned by an element of large order, so that q is 0 at none. */
static void find_generator(Element *offset, Element *turn, size_t count, uint64_t ratio, Group g)
{
    const uint64_t p = g.prime, cofactor = group_order(ratio, p) / (2 * count);
    for (uint64_t t = 1;; t++) {
        const uint64_t inverse = mod_invert(mod_add(ratio, t * t, p), p);
        *offset = (Element){mod_mul(mod_sub(ratio, t * t, p), inverse, p),
                            mod_mul(mod_mul(ratio, 2 * t, p), inverse, p)};
        *turn = raise_to(*offset, cofactor, g);
        if (inverse && raise_to(*turn, count, g).q == p - 1 &&
            raise_to(*offset, 4 * count, g).q != 1)
            return;
    }
}

void conic_points(ConicPoint *out, size_t count, uint64_t ratio, uint64_t p)
{
    const Group g = {p, mod_invert(ratio, p)};
    Element *points = memory_new(count, sizeof *points), turn = {0};
    find_generator(points, &turn, count, ratio, g);
    for (size_t size = 1; size < count; size *= 2) {
        const Element step = raise_to(turn, count / (2 * size), g);
        for (size_t i = 0; i < size; i++)
            points[size + i] = multiply(points[i], step, g);
    }
    /* One inversion serves all: each slope holds the product of the q before it for a while. */
    uint64_t product = 1;
    for (size_t i = 0; i < count; i++) {
        out[i] = (ConicPoint){points[i].q, product};
        product = mod_mul(product, points[i].q, p);
    }
    product = mod_invert(product, p);
    for (size_t i = count; i-- > 0;) {
        out[i].slope = mod_mul(mod_mul(out[i].slope, product, p), points[i].p, p);
        product = mod_mul(product, points[i].q, p);
    }
    memory_free(points);
}

static uint64_t value_off_the_plane(const ModPoint *point, Variable x)
{
    const ModPoint *rest = point->context;
    return variable_is_coordinate(x) ? 1 : rest->value(rest, x);
}

bool forms_reduce(Forms *out, const Poly *polys, size_t count, size_t first, size_t step,
                  const ModPoint *point)
{
    const ModPoint rest = {point->prime, value_off_the_plane, point};
    *out = (Forms){point->prime, count, first, step, NULL, memory_new(count + 1, sizeof(size_t))};
    for (size_t j = 0; j < count; j++)
        out->starts[j + 1] =
            out->starts[j] + (polys[j].length ? (size_t)poly_degree(polys + j, VAR_P) + 1 : 0);
    out->coefficients = modseries_new(out->starts[count] + 1);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < polys[j].length; i++) {
            uint64_t value = 0, *c = out->coefficients + out->starts[j] +
                                     term_exponent(polys[j].terms + i, VAR_P);
            if (!mod_poly(&value, &(Poly){.terms = polys[j].terms + i, .length = 1}, &rest))
                return false;
            *c = mod_add(*c, value, point->prime);
        }
    return true;
}

void forms_clear(Forms *forms)
{
    memory_free(forms->coefficients);
    memory_free(forms->starts);
    *forms = (Forms){0};
}

void forms_evaluate(uint64_t *out, const Forms *forms, ConicPoint at)
{
    const uint64_t p = forms->prime, step = mod_pow(at.q, forms->step, p);
    uint64_t *powers = modseries_new(forms->first + forms->count * forms->step + 1),
             scale = mod_pow(at.q, forms->first, p);
    powers[0] = 1;
    for (size_t j = 0, known = 1; j < forms->count; j++, scale = mod_mul(scale, step, p)) {
        const size_t length = forms->starts[j + 1] - forms->starts[j];
        for (; known < length; known++)
            powers[known] = mod_mul(powers[known - 1], at.slope, p);
        out[j] =
            mod_mul(mod_dot(forms->coefficients + forms->starts[j], powers, length, p), scale, p);
    }
    memory_free(powers);
}
