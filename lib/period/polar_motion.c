/* The motion in time, from theta = phi + u(phi) by the formula of Lagrange and Buermann:
 *
 *     F(phi) = F + the sum over m >= 1 of (-1)^m/m! (d/dtheta)^(m-1) (u^m F'),   all at theta. */
#include "period/polar_period.h"

#include "base/budget.h"
#include "base/memory.h"

/* u = -t/f - phi, which is periodic. */
static Status find_lag(Series *u, Potential *v, long order)
{
    Series f = {0};
    TRY(polar_curve(u, v, CURVE_TIME, order));
    series_set(&f, u);
    for (long i = 0; i < u->length; i++) {
        poly_coefficient(f.coefficients + i, u->coefficients + i, VAR_PHI, 1);
        poly_coefficient(u->coefficients + i, u->coefficients + i, VAR_PHI, 0);
    }
    series_normalize(&f);
    series_normalize(u);
    Status status = series_div(u, u, &f);
    series_clear(&f);
    return status;
}

static void rename_angle(Series *s)
{
    for (Poly *c = s->coefficients; s->length && c < s->coefficients + s->length; c++)
        for (size_t i = 0; i < c->length; i++)
            for (size_t j = 0; j < c->terms[i].count; j++)
                if (c->terms[i].powers[j].variable >= VAR_PHI)
                    c->terms[i].powers[j].variable += VAR_THETA - VAR_PHI;
}

/* Replaces F by F(phi(theta)). The derivatives are nested, as in Horner's rule. */
static Status compose(Series *x, const Series *u, const char *job)
{
    const long order = x->order;
    Series *terms = memory_new((size_t)order + 1, sizeof *terms), sum = {0};
    Poly factor = {0};
    Status status = series_diff(terms, x, VAR_PHI);
    long m = 0;
    for (; !status && m < order && terms[m].length; m++) {
        budget_progress(job, (double)m / (double)order);
        series_truncate(&sum, terms + m, order - u->start);
        status = series_mul(terms + m + 1, &sum, u);
    }
    series_prepare(&sum, x->variable, order, order);
    for (; !status && m >= 1; m--) {
        poly_set_si(&factor, -1, (unsigned long)m);
        if (!(status = series_diff(&sum, &sum, VAR_PHI)) &&
            !(status = series_add(&sum, &sum, terms + m)))
            status = series_scale(&sum, &sum, &factor);
    }
    if (!status)
        status = series_add(x, x, &sum);
    rename_angle(x);
    budget_progress(job, 1);
    for (long i = 0; i <= order; i++)
        series_clear(terms + i);
    memory_free(terms);
    series_clear(&sum);
    poly_clear(&factor);
    return status;
}

/* `factor` times psi, or alone. */
static Status in_time(Series *out, Potential *v, long order, Variable factor, const char *job)
{
    Series u = {0};
    Poly p = {0};
    poly_set_power(&p, factor, 1);
    Status status = find_lag(&u, v, order);
    if (!status && factor == VAR_PHI)
        status = series_from_poly(out, &p, u.variable, u.order);
    else if (!status && !(status = polar_curve(out, v, CURVE_PSI, order)))
        status = series_scale(out, out, &p);
    if (!status)
        status = compose(out, &u, job);
    series_clear(&u);
    poly_clear(&p);
    return status;
}

Status polar_angle(Series *out, Potential *v, long order)
{
    return in_time(out, v, order, VAR_PHI, "angle");
}

Status polar_position(Series *out, Potential *v, long order)
{
    return in_time(out, v, order, VAR_COS_PHI, "position");
}
