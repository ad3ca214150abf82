/* The energy equation q'^2/(2 f^2) + V(q) = b^2/2, differentiated once by theta and once by b,
 * gives two equations from which V'(q) cancels. With q = b X, K = X'^2 and E = b d/db:
 *
 *     (1 + E/2 - (E f)/f) K - X'' (1 + E) X = f^2.
 *
 * So whatever V is, X costs two products of series, and nothing is composed or reverted. V enters
 * through f, and through the mean of q, which settles the one constant that the equation leaves
 * open at each odd power of b. */
#include "period/uniform.h"

#include "algebra/trig.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "curve/forecast.h"
#include "lagrange/diagonal.h"
#include "period/period.h"
#include "period/polar_period.h"

#include <math.h>
#include <stdio.h>

/* Arrays hold the coefficients of a series, from power 0 to `top`. */
typedef struct {
    const char *job;
    Variable variable;
    long top, step; /* the variable is b^step, but for a constant factor */
    Series f, f_squared, f_rate, mean_q;
    Poly *x, *slope, *bend, *swell, *k; /* X, dX/dcos, X'', (1 + E) X, K */
} Motion;

static void motion_clear(Motion *m)
{
    series_clear(&m->f);
    series_clear(&m->f_squared);
    series_clear(&m->f_rate);
    series_clear(&m->mean_q);
    Poly *const arrays[] = {m->x, m->slope, m->bend, m->swell, m->k};
    for (size_t i = 0; m->x && i < sizeof arrays / sizeof *arrays; i++)
        poly_array_free(arrays[i], (size_t)m->top + 1);
}

/* Rewrites a series in alpha = k b^2/2 as one in b. */
static void change_to_b(Series *s, const Potential *v)
{
    Series in_b = {0};
    Poly ratio = {0}, power = {0};
    poly_scale_si(&ratio, potential_curvature(v), 1, 2);
    poly_set_si(&power, 1, 1);
    series_prepare(&in_b, VAR_B, 0, 2 * s->order);
    for (long n = 0; n < s->order; n++) {
        poly_mul(in_b.coefficients + 2 * n, series_at(s, n), &power);
        poly_mul(&power, &power, &ratio);
    }
    series_normalize(&in_b);
    series_swap(s, &in_b);
    series_clear(&in_b);
    poly_clear(&ratio);
    poly_clear(&power);
}

static Status find_mean_q(Motion *m, Potential *v, long order)
{
    Series q = {0};
    series_prepare(&q, VAR_Q, 1, 2 * order + 2);
    poly_set_si(q.coefficients, 1, 1);
    series_normalize(&q);
    Status status = average_series(&m->mean_q, v, &q, order);
    series_clear(&q);
    if (!status)
        change_to_b(&m->mean_q, v);
    return status;
}

/* `harmonics` is how many each power of the variable adds to the result. */
static Status choose_variable(Motion *m, Potential *v, long order, double harmonics)
{
    char job[64];
    snprintf(job, sizeof job, "%s at order %ld", m->job, order);
    TRY(forecast_curve(v, CURVE_PSI, USE_SERIES, order, job));
    Shape shape = {0};
    Status status = potential_shape(&shape, v, order);
    if (!status) {
        m->variable = shape.even ? VAR_ALPHA : VAR_B;
        m->step = shape.even ? 2 : 1;
        m->top = shape.top;
        DiagonalSize size = diagonal_size(&(Diagonal){.g = shape.g, .stride = 1, .order = m->top});
        size.terms *= 1 + harmonics * (double)(m->step * m->top) / 2;
        size.bits += 4 * (double)order * log2((double)order + 1); /* factorials in denominators */
        status = budget_reserve(5 * diagonal_bytes(size), "%s", job);
    }
    shape_clear(&shape);
    return status;
}

static Status motion_prepare(Motion *m, Potential *v, long order, double harmonics)
{
    TRY(choose_variable(m, v, order, harmonics));
    TRY(period_series(&m->f, v, order));
    if (m->variable == VAR_B) {
        change_to_b(&m->f, v);
        TRY(find_mean_q(m, v, order));
    }
    TRY(series_mul(&m->f_squared, &m->f, &m->f));
    series_set(&m->f_rate, &m->f);
    for (long n = 0; n < m->f.length; n++)
        poly_scale_si(m->f_rate.coefficients + n, m->f.coefficients + n, m->step * n, 1);
    series_normalize(&m->f_rate);
    TRY(series_div(&m->f_rate, &m->f_rate, &m->f));
    Poly **const arrays[] = {&m->x, &m->slope, &m->bend, &m->swell, &m->k};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] = poly_array_new((size_t)m->top + 1);
    return OK;
}

/* The sum of a[i] b[n - i] for i from `first` to `last`. */
static void convolve(Poly *out, const Poly *a, const Poly *b, long n, long first, long last)
{
    const Poly **left = memory_new((size_t)n + 1, sizeof *left);
    const Poly **right = memory_new((size_t)n + 1, sizeof *right);
    size_t count = 0;
    for (long i = first; i <= last; i++) {
        left[count] = a + i;
        right[count++] = b + n - i;
    }
    poly_dot(out, left, right, count);
    memory_free(left);
    memory_free(right);
}

/* K_n += sin^2 part */
static void add_to_k(Motion *m, long n, const Poly *part)
{
    Poly sine_squared = {0};
    poly_set_power(&sine_squared, VAR_SIN_THETA, 1);
    poly_mul(&sine_squared, &sine_squared, &sine_squared);
    poly_addmul(m->k + n, &sine_squared, part);
    poly_clear(&sine_squared);
}

/* What the terms in X_n must add up to. It leaves in K_n the part that is free of X_n. */
static void right_side(Poly *out, Motion *m, long n)
{
    Poly part = {0};
    convolve(&part, m->slope, m->slope, n, 1, (n - 1) / 2);
    poly_scale_si(&part, &part, 2, 1);
    if (n % 2 == 0)
        poly_addmul(&part, m->slope + n / 2, m->slope + n / 2);
    add_to_k(m, n, &part);

    poly_scale_si(out, m->k + n, -(2 + m->step * n), 2);
    convolve(&part, m->bend, m->swell, n, 1, n - 1);
    poly_add(out, out, &part);
    const Series *rate = &m->f_rate;
    const long last = rate->start + rate->length - 1;
    if (rate->start <= n && rate->length > 0) {
        convolve(&part, rate->coefficients, m->k, n - rate->start, 0,
                 smaller(last, n) - rate->start);
        poly_add(out, out, &part);
    }
    poly_add(out, out, series_at(&m->f_squared, n));
    poly_clear(&part);
}

/* At the power b^w the unknown c^j, with c = cos(theta), contributes
 *     (j - 1)(j - w - 1) c^(j+1) + j (w + 3 - j) c^(j-1),
 * so the coefficients follow from the lowest up. `constant` is that of c^0, for an odd w. */
static void solve_upward(Poly *out, const Poly *right, long w, const Poly *constant)
{
    Poly a = {0}, part = {0};
    poly_set(&a, constant);
    poly_set(out, constant);
    for (long j = 1 + w % 2; j <= w + 1; j += 2) {
        poly_coefficient(&part, right, VAR_COS_THETA, j - 1);
        poly_scale_si(&part, &part, 1, j * (w + 3 - j));
        poly_scale_si(&a, &a, j - 3, j);
        poly_add(&a, &a, &part);
        poly_append_multiple(out, &a, NULL, VAR_COS_THETA, j);
    }
    poly_normalize(out);
    poly_clear(&a);
    poly_clear(&part);
}

/* X_n for an odd power of b, with the constant term that gives it the right mean. */
static void solve_with_mean(Motion *m, const Poly *right, long n)
{
    const Poly zero = {0};
    Poly constant = {0}, spare = {0}, mean = {0};
    poly_set_si(&constant, 1, 1);
    solve_upward(&spare, &zero, n, &constant);
    solve_upward(m->x + n, right, n, &zero);
    trig_mean(&mean, m->x + n, VAR_THETA);
    poly_sub(&constant, series_at(&m->mean_q, n + 1), &mean);
    /* `spare` is the series of |sin| cut short, which lies above it: its mean is not 0. */
    trig_mean(&mean, &spare, VAR_THETA);
    poly_invert(&mean, &mean);
    poly_mul(&constant, &constant, &mean);
    poly_addmul(m->x + n, &constant, &spare);
    poly_clear(&constant);
    poly_clear(&spare);
    poly_clear(&mean);
}

/* Everything else that follows from X_n. */
static void complete(Motion *m, long n)
{
    Poly part = {0};
    poly_partial(m->slope + n, m->x + n, VAR_COS_THETA);
    poly_diff(&part, m->x + n, VAR_THETA);
    poly_diff(m->bend + n, &part, VAR_THETA);
    poly_scale_si(m->swell + n, m->x + n, 1 + m->step * n, 1);
    poly_scale_si(&part, m->slope + n, n ? 2 : 1, 1);
    add_to_k(m, n, &part);
    poly_clear(&part);
}

static Status motion_solve(Motion *m)
{
    const Poly zero = {0};
    Poly right = {0};
    poly_set_power(m->x, VAR_COS_THETA, 1);
    complete(m, 0);
    for (long n = 1; n <= m->top && !budget_stopped(); n++) {
        budget_progress(m->job, pow((double)n / (double)(m->top + 1), 5));
        right_side(&right, m, n);
        if (m->step * n % 2)
            solve_with_mean(m, &right, n);
        else
            solve_upward(m->x + n, &right, m->step * n, &zero);
        complete(m, n);
    }
    budget_progress(m->job, 1);
    poly_clear(&right);
    return budget_check();
}

/* Moves the coefficients out of one of the arrays. */
static void take_series(Series *out, const Motion *m, Poly *array)
{
    series_prepare(out, m->variable, 0, m->top + 1);
    for (long n = 0; n <= m->top; n++)
        poly_swap(out->coefficients + n, array + n);
    series_normalize(out);
}

Status position_series(Series *out, Potential *v, long order)
{
    if (potential_hamiltonian(v))
        return polar_position(out, v, order);
    Motion m = {.job = "position"};
    Status status = motion_prepare(&m, v, order, 1);
    if (!status)
        status = motion_solve(&m);
    if (!status)
        take_series(out, &m, m.x);
    motion_clear(&m);
    return status;
}

/* tan(phi) = p/q = -X'/(f X), so dphi/dtheta = f (K - X X'')/(f^2 X^2 + K); and
 * K - X X'' = 2 K - (X^2)''/2 saves a product. This uses up `x`. */
static Status angular_speed(Series *out, const Series *f, const Series *f_squared, Series *x,
                            const Series *k)
{
    TRY(series_mul(x, x, x));
    TRY(series_diff(out, x, VAR_THETA));
    TRY(series_diff(out, out, VAR_THETA));
    for (long n = 0; n < out->length; n++)
        poly_scale_si(out->coefficients + n, out->coefficients + n, -1, 2);
    TRY(series_add(out, out, k));
    TRY(series_add(out, out, k));
    TRY(series_mul(out, out, f));
    TRY(series_mul(x, x, f_squared));
    TRY(series_add(x, x, k));
    return series_div(out, out, x);
}

Status angle_series(Series *out, Potential *v, long order)
{
    if (potential_hamiltonian(v))
        return polar_angle(out, v, order);
    Motion m = {.job = "angle"};
    Series x = {0}, k = {0};
    Status status = motion_prepare(&m, v, order, 2);
    if (!status)
        status = motion_solve(&m);
    if (!status) {
        take_series(&x, &m, m.x);
        take_series(&k, &m, m.k);
        status = angular_speed(out, &m.f, &m.f_squared, &x, &k);
    }
    if (!status)
        status = series_integral(out, out, VAR_THETA);
    /* phi turns once as theta does, so a further multiple of theta is only rounding. */
    for (long n = 1; !status && n < out->length; n++)
        poly_coefficient(out->coefficients + n, out->coefficients + n, VAR_THETA, 0);
    series_clear(&x);
    series_clear(&k);
    motion_clear(&m);
    return status;
}
