#include "period/period.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "curve/forecast.h"
#include "lagrange/diagonal.h"
#include "oscillator/potential_internal.h"
#include "period/abelian.h"
#include "period/polar_period.h"

#include <math.h>

/* The mean of cos^(2n), which is C(2n, n)/4^n. */
static void cosine_mean(mpq_ptr out, long n)
{
    mpq_set_ui(out, 1, 1);
    mpz_bin_uiui(mpq_numref(out), 2 * (unsigned long)n, (unsigned long)n);
    mpq_div_2exp(out, out, 2 * (mp_bitcnt_t)n);
}

/* terms[n] = [alpha^n] f average(g) = C(2n, n)/4^n (2/k)^n [y^(2n)] g (1 + G)^(-n - 1/2).
 * An even shape is in x = k y^2/2, so there the weight takes the factors 2/k. g = NULL is 1. */
static Status weigh_shape(Poly *terms, Potential *v, const Shape *shape, const Series *g,
                          long order)
{
    Poly *weight = poly_array_new((size_t)shape->top + 1);
    for (long j = 0; g && j <= shape->top; j++)
        poly_set(weight + j, series_at(g, shape->even ? 2 * j : j));
    if (g && shape->even)
        potential_rescale_to_energy(weight, shape->top, v);
    const Diagonal diagonal = {.g = shape->g,
                               .weight = g ? weight : NULL,
                               .stride = shape->even ? 1 : 2,
                               .halves = 1,
                               .order = order,
                               .job = g ? "average" : "f"};
    Status status = diagonal_coefficients(terms, &diagonal);
    poly_array_free(weight, (size_t)shape->top + 1);
    TRY(status);

    mpq_t mean;
    mpq_init(mean);
    for (long n = 1; n <= order && !budget_stopped(); n++) {
        cosine_mean(mean, n);
        poly_scale(terms + n, terms + n, mean);
    }
    mpq_clear(mean);
    if (!shape->even)
        potential_rescale_to_energy(terms, order, v);
    return budget_check();
}

static Status weigh_polar(Poly *terms, Potential *v, const Series *g, long order)
{
    const char *job = g ? "average" : "f";
    Polar polar = {0};
    Status status = polar_set(&polar, v, g, order, job);
    if (!status)
        status = polar_means(terms, &polar, v, job);
    if (!status && !polar.shape.even)
        potential_rescale_to_energy(terms, order, v);
    polar_clear(&polar);
    return status ? status : budget_check();
}

/* Where `polar`, the coefficients of g are homogeneous polynomials in q and p. */
static Status weighted_period(Poly *terms, Potential *v, const Series *g, bool polar, long order)
{
    if (polar)
        return weigh_polar(terms, v, g, order);
    Shape shape = {0};
    Status status = potential_shape(&shape, v, order);
    if (!status)
        status = weigh_shape(terms, v, &shape, g, order);
    shape_clear(&shape);
    return status;
}

Status period_series_direct(Series *out, Potential *v, long order)
{
    TRY(forecast_period(v, order, "f"));
    series_prepare(out, VAR_ALPHA, 0, order + 1);
    Status status = weighted_period(out->coefficients, v, NULL, potential_hamiltonian(v), order);
    series_normalize(out);
    return status;
}

/* The first terms come from the direct method, and the rest from the equation. */
static Status solve_equation(Series *out, Potential *v, const Equation *e, const Grading *grading,
                             long order)
{
    const long seeds = equation_seed_count(e, VAR_ALPHA, order);
    Series start = {0};
    Status status = period_series_direct(&start, v, seeds - 1);
    if (!status) {
        series_prepare(out, VAR_ALPHA, 0, order + 1);
        for (long n = 0; n < seeds; n++)
            poly_set(out->coefficients + n, series_at(&start, n));
        status = equation_extend(out->coefficients, seeds, order, e, VAR_ALPHA, grading, "f");
        series_normalize(out);
    }
    series_clear(&start);
    return status;
}

static Status by_equation(Series *out, Potential *v, const Abelian *form, long order)
{
    Equation equation = {0};
    Status status = abelian_equation(&equation, form);
    if (!status)
        status = solve_equation(out, v, &equation, &form->grading, order);
    equation_clear(&equation);
    return status;
}

/* Finding the equation takes a time that grows steeply with the degree, but not with the order. */
static bool equation_pays(const Abelian *form, long order)
{
    const long degree = abelian_degree(form);
    return form->kind != ABELIAN_NONE && form->graded && order >= degree * degree * degree / 2;
}

static Status without_equation(Series *out, Potential *v, long order)
{
    bool done = false;
    TRY(potential_hamiltonian(v) ? polar_period_reduced(out, &done, v, order) : OK);
    return done ? OK : period_series_direct(out, v, order);
}

Status period_series(Series *out, Potential *v, long order)
{
    enum { LOW_ORDER = 32 };
    TRY(potential_check_series(v));
    if (order < LOW_ORDER)
        return without_equation(out, v, order);
    Abelian form = {0};
    Status status = abelian_find(&form, v, order);
    if (!status)
        status = equation_pays(&form, order) ? by_equation(out, v, &form, order)
                                             : without_equation(out, v, order);
    abelian_clear(&form);
    return status;
}

Status area_series(Series *out, Potential *v, long order)
{
    TRY(period_series(out, v, order));
    /* In place, since f may fill most of the memory. */
    for (long n = 0; n < out->length && !budget_stopped(); n++)
        poly_scale_si(out->coefficients + n, out->coefficients + n, 1, n + 1);
    out->start++;
    out->order++;
    return budget_check();
}

/* The sum of terms[n] alpha^n through n = order, where the terms may hold alpha^lowest and up. */
static Status collect_energy(Series *out, const Poly *terms, long order, long lowest)
{
    Poly sum = {0};
    for (long n = 0; n <= order; n++)
        poly_append_multiple(&sum, terms + n, NULL, VAR_ALPHA, n);
    poly_normalize(&sum);
    Status status = series_from_poly(out, &sum, VAR_ALPHA, order + 1 + lowest);
    poly_clear(&sum);
    return status;
}

static long lowest_energy_power(const Series *g)
{
    long lowest = 0;
    for (long i = 0; i < g->length; i++)
        lowest = smaller(lowest, poly_low_degree(g->coefficients + i, VAR_ALPHA));
    return lowest;
}

static Status average_of(Series *out, Potential *v, const Series *g, bool polar, long order)
{
    if (g->start < 0 || g->order < 1)
        return fail("cannot average a formula that has a pole at the minimum");
    if (2 * order >= g->order)
        order = (g->order - 1) / 2;
    Series f = {0};
    Poly *terms = poly_array_new((size_t)order + 1);
    Status status = weighted_period(terms, v, g, polar, order);
    if (!status)
        status = collect_energy(out, terms, order, lowest_energy_power(g));
    if (!status)
        status = period_series(&f, v, order);
    if (!status)
        status = series_div(out, out, &f);
    poly_array_free(terms, (size_t)order + 1);
    series_clear(&f);
    return status;
}

Status average_in_plane(Series *out, Potential *v, const Series *g, long order)
{
    return average_of(out, v, g, true, order);
}

Status average_series(Series *out, Potential *v, const Series *g, long order)
{
    if (!potential_hamiltonian(v))
        return average_of(out, v, g, false, order);
    Series homogeneous = {0};
    series_set(&homogeneous, g);
    for (long i = 0; i < g->length; i++)
        poly_shift(homogeneous.coefficients + i, g->coefficients + i, VAR_Q, g->start + i);
    Status status = average_in_plane(out, v, &homogeneous, order);
    series_clear(&homogeneous);
    return status;
}

/* x/alpha at the turning point x = q^2/2. By Abel's inversion its square root has the
 * coefficients f_n/((2n + 1) mean(cos^(2n))). */
static Status turning_point(Series *out, const Series *f)
{
    mpq_t factor;
    mpq_init(factor);
    series_prepare(out, VAR_ALPHA, 0, f->order);
    for (long n = 0; n < f->order && !budget_stopped(); n++) {
        cosine_mean(factor, n);
        mpz_mul_ui(mpq_numref(factor), mpq_numref(factor), 2 * (unsigned long)n + 1);
        mpq_inv(factor, factor);
        poly_scale(out->coefficients + n, series_at(f, n), factor);
    }
    series_normalize(out);
    mpq_clear(factor);
    return series_mul(out, out, out);
}

/* By Lagrange inversion, [x^(n+1)] V = [alpha^n] (x/alpha)^(-n - 1)/(n + 1); and that is
 * epsilon_n 2^(n+1)/(2n + 2)!. */
static Status invert_turning_point(Poly *epsilon, const Series *x)
{
    const long order = x->order - 1;
    Poly *g = poly_array_new((size_t)order + 1), *terms = poly_array_new((size_t)order + 1);
    for (long n = 1; n <= order; n++)
        poly_set(g + n, series_at(x, n));
    const Diagonal diagonal = {
        .g = g, .stride = 1, .halves = 2, .order = order, .job = "invert_period"};
    Status status = diagonal_coefficients(terms, &diagonal);
    mpq_t factor;
    mpq_init(factor);
    for (long n = 1; !status && n <= order; n++) {
        mpq_set_ui(factor, 1, 1);
        mpz_fac_ui(mpq_numref(factor), 2 * (unsigned long)n + 1);
        mpq_div_2exp(factor, factor, (mp_bitcnt_t)n);
        poly_scale(epsilon + n - 1, terms + n, factor);
    }
    mpq_clear(factor);
    poly_array_free(g, (size_t)order + 1);
    poly_array_free(terms, (size_t)order + 1);
    return status ? status : budget_check();
}

Status period_invert(Poly *epsilon, const Series *f)
{
    if (f->start != 0 || f->order < 1 || !poly_is_one(series_at(f, 0)))
        return fail("a period series is T/T0, so it must start with 1; divide it by its value at "
                    "alpha = 0");
    /* Each epsilon_n has a factor (2n + 1)!, unless the period is constant. */
    const double count = f->length > 1 ? (double)f->order : 1;
    TRY(budget_reserve(count * count * log2(count) / 8, "invert_period at order %ld",
                       f->order - 1));
    Series x = {0};
    Status status = turning_point(&x, f);
    if (!status)
        status = invert_turning_point(epsilon, &x);
    series_clear(&x);
    return status;
}
