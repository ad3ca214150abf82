/* G, and the curve from it by Lagrange inversion. */
#include "curve/polar.h"

#include "base/budget.h"
#include "lagrange/diagonal.h"
#include "oscillator/potential_internal.h"

#include <math.h>

void polar_clear(Polar *polar)
{
    if (polar->weight)
        poly_array_free(polar->weight, (size_t)polar->shape.top + 1);
    shape_clear(&polar->shape);
    poly_clear(&polar->ratio);
    *polar = (Polar){0};
}

static Status fill(Polar *polar, Potential *v, const Series *weight)
{
    Shape *shape = &polar->shape;
    const long degree = potential_hamiltonian_degree(v), step = shape->even ? 2 : 1;
    /* The last first, so that a formula is expanded once. */
    for (long j = shape->top; j >= 1; j--) {
        if (degree < 0 || step * j + 2 <= degree)
            TRY(potential_sheared_taylor(shape->g + j, v, step * j + 2));
        poly_scale_si(shape->g + j, shape->g + j, 2, 1);
    }
    for (long j = 0; weight && j <= shape->top; j++) {
        TRY(potential_shear(polar->weight + j, v, series_at(weight, step * j)));
        TRY(expansion_round(polar->weight + j, v->root));
    }
    if (shape->even)
        potential_rescale_to_energy(shape->g, shape->top, v);
    if (shape->even && weight)
        potential_rescale_to_energy(polar->weight, shape->top, v);
    TRY(potential_axis_ratio(&polar->ratio, v));
    return budget_check();
}

Status polar_set(Polar *out, Potential *v, const Series *weight, long order, const char *job)
{
    TRY(potential_check_series(v));
    const double n = (double)order + 2; /* a formula has up to 2 n^2 terms, with factorials */
    if (potential_hamiltonian_degree(v) < 0)
        TRY(budget_reserve(4 * n * n * (200 + n * log2(n) / 4), "%s at order %ld", job, order));
    bool even = false;
    TRY(potential_is_symmetric(&even, v, order));
    const long top = even ? order : 2 * order;
    *out = (Polar){.shape = {even, false, top, poly_array_new((size_t)top + 1)},
                   .weight = weight ? poly_array_new((size_t)top + 1) : NULL,
                   .order = order};
    return fill(out, v, weight);
}

long polar_half_degree(const Polar *polar, long n)
{
    const long top = polar->shape.even ? n : 2 * n;
    for (long j = 1; j <= top; j++)
        if (!poly_is_zero(polar->shape.g + j))
            return n + top / j;
    return n;
}

/* The coefficient of b^n is [r^n] (1 + G)^(-(n + halves)/2): times 1/(n + 1) in psi, with halves =
 * 1, and -1 in dt, with halves = 2. */
static Status invert(Poly *out, const Shape *shape, long halves, const char *job)
{
    Diagonal d = {.g = shape->g,
                  .stride = shape->even ? 1 : 2,
                  .halves = halves,
                  .order = shape->even ? shape->top : shape->top / 2,
                  .job = job};
    Poly *terms = poly_array_new((size_t)d.order + 1), *r = poly_array_new((size_t)shape->top + 2);
    Status status = diagonal_coefficients(terms, &d);
    for (long n = 0; n <= d.order; n++)
        poly_swap(out + d.stride * n, terms + n);
    if (!status && !shape->even) {
        poly_set_si(r + 1, 1, 1);
        d.weight = r;
        d.halves--;
        status = diagonal_coefficients(terms, &d);
        for (long n = 1; n <= d.order; n++)
            poly_swap(out + 2 * n - 1, terms + n);
    }
    poly_array_free(terms, (size_t)d.order + 1);
    poly_array_free(r, (size_t)shape->top + 2);
    return status;
}

static Status solve(Series *out, Polar *polar, Potential *v, CurveKind kind)
{
    const Shape *shape = &polar->shape;
    for (long j = 1; j <= shape->top; j++) {
        TRY(potential_balance(shape->g + j, v, shape->g + j));
        potential_on_circle(shape->g + j);
    }
    series_prepare(out, shape->even ? VAR_ALPHA : VAR_B, 0, shape->top + 1);
    Status status = invert(out->coefficients, shape, kind == CURVE_PSI ? 1 : 2, curve_name(kind));
    for (long n = 0; n <= shape->top; n++)
        poly_scale_si(out->coefficients + n, out->coefficients + n, kind == CURVE_PSI ? 1 : -1,
                      kind == CURVE_PSI ? (shape->even ? 2 * n : n) + 1 : 1);
    series_normalize(out);
    TRY(status);
    return kind == CURVE_TIME     ? series_integral(out, out, VAR_PHI)
           : kind == CURVE_PHIDOT ? series_pow_si(out, out, -1)
                                  : OK;
}

Status polar_curve(Series *out, Potential *v, CurveKind kind, long order)
{
    Polar polar = {0};
    Series curve = {0};
    Status status = polar_set(&polar, v, NULL, order, curve_name(kind));
    if (!status)
        status = solve(&curve, &polar, v, kind);
    if (!status)
        series_swap(out, &curve);
    series_clear(&curve);
    polar_clear(&polar);
    return status;
}
