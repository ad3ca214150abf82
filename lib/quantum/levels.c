#include "quantum/levels.h"

#include "base/budget.h"
#include "period/period.h"
#include "quantum/hypervirial.h"
#include "quantum/interpolation.h"
#include "quantum/weyl.h"

/* A coefficient has the degree of its diagonal in n. Changing the signs of eta and n + 1/2 changes
 * only that of W; so without W it has the parity of its degree in n + 1/2. */
static Status solve_every_level(Poly *out, Question question)
{
    const Interpolation job = {.count = question.h->order + 1,
                               .lowest = !question.g,
                               .parity = !perturbation_has_tier(question.h, 1)};
    TRY(interpolation_reserve(&job, hypervirial_job(&question)));
    question.first = 0;
    question.count = (long)interpolation_levels(&job);
    const size_t size = (size_t)(question.count * job.count);
    Poly *values = poly_array_new(size);
    Status status = hypervirial_solve(values, &question);
    if (!status)
        interpolate(out, values, &job);
    poly_array_free(values, size);
    return status;
}

/* Fills out[a] with the coefficient of eta^a in e, or in the mean of g (quantum/hypervirial.h). */
static Status solve(Poly *out, const Perturbation *h, const Poly *g, long level)
{
    const Question question = {.h = h, .g = g, .first = level, .count = 1};
    TRY(level == EVERY_LEVEL ? solve_every_level(out, question)
                             : hypervirial_solve(out, &question));
    perturbation_to_eta(out, h);
    return budget_check();
}

Status levels_reserve(const Potential *v, long level, long order, const char *job)
{
    TRY(potential_check_series(v));
    TRY(perturbation_check_order(order));
    if (level == EVERY_LEVEL)
        TRY(interpolation_reserve(&(Interpolation){.count = order + 1, .parity = true}, job));
    const double moments = (double)order * (double)order / 2;
    return budget_reserve(moments * (double)potential_precision(v) / 8, "the %s at order %ld", job,
                          order);
}

Status level_series(Series *out, Potential *v, long level, long order)
{
    TRY(levels_reserve(v, level, order, "levels"));
    if (potential_hamiltonian(v))
        return weyl_level(out, v, level, order);
    Perturbation h = {0};
    TRY(perturbation_from_potential(&h, v, order));
    series_prepare(out, VAR_ETA, 1, order + 2);
    Status status = solve(out->coefficients, &h, NULL, level);
    for (long a = 0; a < TIERS - 1 && a <= order; a++)
        poly_add(&out->coefficients[a], &out->coefficients[a], &h.offsets[a]);
    series_normalize(out);
    perturbation_clear(&h);
    return status;
}

Status energy_series(Series *out, Potential *v, long order)
{
    return level_series(out, v, EVERY_LEVEL, order);
}

/* The powers of eta in an observable pass through the recurrence like any other symbol. */
static Status mean_from_perturbation(Series *out, const Perturbation *h, const Series *observable,
                                     long level)
{
    const size_t count = (size_t)h->order + 1;
    Poly *g = poly_array_new(2 * count), *means = poly_array_new(count), rest = {0}, c = {0};
    series_to_poly(&rest, observable);
    for (long m = 0; !poly_is_zero(&rest);) {
        poly_take_leading(&c, &m, &rest, VAR_Q);
        if (m <= 2 * h->order)
            poly_swap(&g[m], &c);
    }
    perturbation_scale_powers(g, h);
    Status status = solve(means, h, g, level);
    for (size_t a = 0; a < count; a++)
        poly_append_multiple(&rest, &means[a], NULL, VAR_ETA, (long)a);
    poly_array_free(means, count);
    poly_normalize(&rest);
    if (!status)
        status = series_from_poly(out, &rest, VAR_ETA, observable->order);
    poly_array_free(g, 2 * count);
    poly_clear(&rest);
    poly_clear(&c);
    return status;
}

bool mean_is_general(const Potential *v, const Series *observable)
{
    bool general = potential_hamiltonian(v);
    for (long i = 0; i < observable->length && !general; i++)
        general = poly_depends_on(&observable->coefficients[i], VAR_P);
    return general;
}

Status mean_series(Series *out, Potential *v, const Series *observable, long level)
{
    if (mean_is_general(v, observable))
        return weyl_mean(out, v, observable, level);
    Perturbation h = {0};
    TRY(perturbation_from_potential(&h, v, observable_reach(observable)));
    Status status = mean_from_perturbation(out, &h, observable, level);
    perturbation_clear(&h);
    return status;
}

Status energy_at_level(Series *out, const Series *energy, long level)
{
    Poly n = {0};
    Status status = OK;
    poly_set_si(&n, level, 1);
    series_set(out, energy);
    for (long i = 0; i < out->length && !status; i++)
        status = poly_substitute(&out->coefficients[i], &out->coefficients[i], VAR_N, &n);
    series_normalize(out);
    poly_clear(&n);
    return status ? status : budget_check();
}

/* The coefficient of eta^p, for p > 0, loses its term in n^(p+1) by the classical limit; and
 * without W, by parity, that in n^p. Decimals and quotients would not show that by themselves. */
static void drop_cancelled_terms(Series *maslov, const Potential *v)
{
    const Formula *w = potential_eta_formula(v, 1);
    const bool parity = !w || (w->kind == FORMULA_POLY && poly_is_zero(&w->poly));
    Poly leading = {0};
    for (long i = 0, degree = 0; i < maslov->length; i++) {
        const long power = maslov->start + i;
        while (power > 0 && poly_degree(&maslov->coefficients[i], VAR_N) > power - parity)
            poly_take_leading(&leading, &degree, &maslov->coefficients[i], VAR_N);
    }
    poly_clear(&leading);
    series_normalize(maslov);
}

Status maslov_series(Series *out, Potential *v, const Series *energy)
{
    Series area = {0};
    Poly minus_n = {0};
    poly_set_power(&minus_n, VAR_N, 1);
    poly_neg(&minus_n, &minus_n);
    Status status = area_series(&area, v, energy->order - 2);
    if (!status)
        status = series_compose(out, &area, energy);
    if (!status) {
        series_shift(out, out, -1);
        status = series_add_poly(out, out, &minus_n);
    }
    if (!status)
        drop_cancelled_terms(out, v);
    series_clear(&area);
    poly_clear(&minus_n);
    return status;
}
