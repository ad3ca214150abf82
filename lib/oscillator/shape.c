/* What the solvers read from a potential: the series G, and the pattern of the pendulum. */
#include "oscillator/potential_internal.h"

#include "base/budget.h"
#include "base/extremes.h"

#include <math.h>

void shape_clear(Shape *shape)
{
    poly_array_free(shape->g, (size_t)shape->top + 1);
    *shape = (Shape){0};
}

void potential_rescale_to_energy(Poly *terms, long top, const Potential *v)
{
    Poly ratio = {0}, power = {0};
    poly_invert(&ratio, potential_curvature(v));
    poly_scale_si(&ratio, &ratio, 2, 1);
    poly_set_si(&power, 1, 1);
    for (long n = 1; n <= top && !poly_is_one(&ratio) && !budget_stopped(); n++) {
        poly_mul(&power, &power, &ratio);
        poly_mul(terms + n, terms + n, &power);
    }
    poly_clear(&ratio);
    poly_clear(&power);
}

/* Both forms come from v, whose ratio to g needs no factorial: g[j] = 2^(j+2) v_(2j+2)/k^j. */
static Status fill(Shape *shape, Potential *v)
{
    const long degree = potential_degree(v), step = shape->even ? 2 : 1;
    const long last = degree >= 0 ? smaller((degree - 2) / step, shape->top) : shape->top;
    /* The last first, so that a formula is expanded once. */
    TRY(last ? potential_coefficient(&shape->g[last], v, FAMILY_V, step * last + 2) : OK);
    for (long j = 1; j <= last; j++) {
        TRY(potential_coefficient(&shape->g[j], v, FAMILY_V, step * j + 2));
        poly_scale_si(&shape->g[j], &shape->g[j], 4, 1);
        TRY(budget_check());
    }
    if (shape->even)
        potential_rescale_to_energy(shape->g, last, v);
    for (long j = 1; j <= last; j++)
        shape->numeric = shape->numeric && poly_rational(&shape->g[j]);
    return budget_check();
}

static Status make_shape(Shape *out, Potential *v, long order, bool even)
{
    const long top = even ? order : 2 * order;
    shape_clear(out);
    TRY(potential_check_series(v));
    if (potential_degree(v) < 0) /* coefficient j has about the bits of (2j)! */
        TRY(budget_reserve((double)order * (double)order * log2((double)order + 2) / 8,
                           "the potential at order %ld", order));
    *out = (Shape){even, true, top, poly_array_new((size_t)top + 1)};
    Status status = fill(out, v);
    if (status)
        shape_clear(out);
    return status;
}

Status potential_shape(Shape *out, Potential *v, long order)
{
    bool even = false;
    TRY(potential_is_even(&even, v, order));
    return make_shape(out, v, order, even);
}

Status potential_general_shape(Shape *out, Potential *v, long order)
{
    return make_shape(out, v, order, false);
}

Status potential_is_geometric(bool *geometric, mpq_ptr ratio, Potential *v, long order)
{
    TRY(potential_is_even(geometric, v, order));
    Poly c = {0};
    mpq_t power;
    mpq_init(power);
    mpq_set_ui(power, 1, 1);
    Status status = OK;
    for (long n = 1; *geometric && (n <= order || n == 1); n++) {
        status = potential_coefficient(&c, v, FAMILY_EPSILON, n);
        mpq_srcptr epsilon = status ? NULL : poly_rational(&c);
        if (epsilon && n == 1)
            mpq_set(ratio, epsilon);
        mpq_mul(power, power, ratio);
        *geometric = epsilon && mpq_equal(epsilon, power);
    }
    mpq_clear(power);
    poly_clear(&c);
    if (status && status->kind == FAILURE_ERROR) {
        status_free(status); /* a rule that ends has no such pattern */
        return OK;
    }
    return status;
}
