/* The critical energies of a polynomial H(q, p). Newton's method looks for them in double precision
 * from scattered complex points. It goes on with the same Hessian and exact gradients. */
#include "motion/critical.h"

#include "base/budget.h"
#include "base/memory.h"
#include "motion/flow.h"
#include "number/ball.h"
#include "number/complex.h"
#include "oscillator/hamiltonian.h"
#include "spectrum/plane.h"

#include <complex.h>
#include <math.h>

enum {
    MOST_DEGREE = 16,
    SIDE = MOST_DEGREE + 1,
    STARTS_A_POINT = 12,
    MOST_ROUNDS = 80,
    GUARD_BITS = 128
};

/* Of H, less its value at 0. */
typedef struct {
    int degree;
    Plane exact;
    double rough[SIDE][SIDE];
} Coefficients;

typedef struct {
    double complex x[2];
    double complex d[3][3]; /* the derivatives there, i times by q and j times by p */
} Place;

static void differentiate(Place *at, const Coefficients *h)
{
    double complex powers[2][3][SIDE] = {0}; /* of each coordinate, and their two derivatives */
    for (int c = 0; c < 2; c++) {
        powers[c][0][0] = 1;
        for (int n = 1; n <= h->degree; n++)
            for (int k = 0; k < 3; k++)
                powers[c][k][n] = k ? n * powers[c][k - 1][n - 1] : at->x[c] * powers[c][0][n - 1];
    }
    for (int k = 0; k < 3; k++)
        for (int l = 0; k + l < 3; l++) {
            at->d[k][l] = 0;
            for (int i = 0; i <= h->degree; i++)
                for (int j = 0; i + j <= h->degree; j++)
                    at->d[k][l] += h->rough[i][j] * powers[0][k][i] * powers[1][l][j];
        }
}

/* Turns a gradient into Newton's step. */
static void divide_by_hessian(double complex *g, const Place *at)
{
    const double complex determinant = at->d[2][0] * at->d[0][2] - at->d[1][1] * at->d[1][1];
    const double complex first = (at->d[0][2] * g[0] - at->d[1][1] * g[1]) / determinant;
    g[1] = (at->d[2][0] * g[1] - at->d[1][1] * g[0]) / determinant;
    g[0] = first;
}

static bool settle(Place *at, const Coefficients *h, const double *scales)
{
    for (int round = 0; round < MOST_ROUNDS; round++) {
        differentiate(at, h);
        double complex step[] = {at->d[1][0], at->d[0][1]};
        divide_by_hessian(step, at);
        double moved = 0;
        for (int c = 0; c < 2; c++) {
            at->x[c] -= step[c];
            moved += cabs(step[c]) / (scales[c] + cabs(at->x[c]));
        }
        if (!(moved > 1e-12))
            return isfinite(moved);
    }
    return false;
}

enum { Q, P, SLOPES, INNER = SLOPES + 2, SPARE, WORK_COUNT };

/* H, differentiated by each coordinate once or not at all. */
static void evaluate(Complex *out, Complex *w, const Coefficients *h, int by_q, int by_p)
{
    mpfr_ptr spare = w[SPARE].re;
    complex_set_zero(out);
    for (int i = h->degree; i >= by_q; i--) {
        complex_set_zero(w + INNER);
        for (int j = h->degree - i; j >= by_p; j--) {
            complex_mul(w + INNER, w + INNER, w + P, spare);
            mpfr_set_q(spare, plane_at(&h->exact, i, j), MPFR_RNDN);
            mpfr_mul_si(spare, spare, (by_q ? i : 1) * (by_p ? j : 1), MPFR_RNDN);
            mpfr_add(w[INNER].re, w[INNER].re, spare, MPFR_RNDN);
        }
        complex_mul(out, out, w + Q, spare);
        complex_add(out, out, w + INNER);
    }
}

static void set_double(Complex *out, double complex z)
{
    mpfr_set_d(out->re, creal(z), MPFR_RNDN);
    mpfr_set_d(out->im, cimag(z), MPFR_RNDN);
}

/* Returns log2 of the change in H that the step makes. */
static double polish(Complex *w, const Coefficients *h, const Place *at)
{
    evaluate(w + SLOPES, w, h, 1, 0);
    evaluate(w + SLOPES + 1, w, h, 0, 1);
    const double size = floor(fmax(complex_size(w + SLOPES), complex_size(w + SLOPES + 1)));
    if (!isfinite(size))
        return size;
    double complex slopes[2], step[2];
    float_set_size(w[SPARE].re, -size);
    for (int c = 0; c < 2; c++) {
        complex_scale(w + INNER, w + SLOPES + c, w[SPARE].re);
        step[c] = slopes[c] =
            mpfr_get_d(w[INNER].re, MPFR_RNDN) + I * mpfr_get_d(w[INNER].im, MPFR_RNDN);
    }
    divide_by_hessian(step, at);
    float_set_size(w[SPARE].re, size);
    for (int c = 0; c < 2; c++) {
        set_double(w + INNER, step[c]);
        complex_scale(w + INNER, w + INNER, w[SPARE].re);
        complex_sub(w + Q + c, w + Q + c, w + INNER);
    }
    return 2 * size + log2(cabs(step[0] * slopes[0]) + cabs(step[1] * slopes[1]));
}

/* False where it does not converge quickly, as at a degenerate point. */
static bool find_size(Real *out, const Coefficients *h, const Place *at)
{
    const mpfr_prec_t bits = real_precision(out);
    Complex *w = complexes_new(WORK_COUNT, bits + GUARD_BITS);
    for (int c = 0; c < 2; c++)
        set_double(w + Q + c, at->x[c]);
    const double enough = log2(cabs(at->d[0][0])) - (double)bits - 8;
    double change = INFINITY;
    for (bool quick = true; quick && change > enough && !budget_stopped();) {
        const double before = change;
        change = polish(w, h, at);
        quick = change < before - 16;
    }
    evaluate(w + SLOPES, w, h, 0, 0);
    mpfr_hypot(w[SPARE].re, w[SLOPES].re, w[SLOPES].im, MPFR_RNDN);
    real_set_approximation(out, w[SPARE].re, bits);
    complexes_free(w, WORK_COUNT);
    return change <= enough;
}

/* The starts are spread by irrational rotations, over sizes about those of an orbit of `energy`. */
static void search(Real *sizes, size_t count, const Coefficients *h, const PhaseFrame *frame,
                   double energy)
{
    const double scales[] = {
        sqrt(2 * energy / frame->k),
        sqrt(2 * energy * (1 / frame->c + frame->shear * frame->shear / frame->k))};
    Place *places = memory_new(count, sizeof *places);
    size_t found = 0;
    for (size_t start = 1; start <= STARTS_A_POINT * count && found < count; start++) {
        Place at = {0};
        for (int c = 0; c < 2; c++) {
            const double size = fmod((double)start * sqrt(c ? 2 : 3), 1);
            const double angle = (double)start * sqrt(c ? 5 : 7);
            at.x[c] = scales[c] * exp2(5 * size - 2) * cexp(2 * M_PI * I * angle);
        }
        const bool settled = !budget_stopped() && settle(&at, h, scales);
        const double size = cabs(at.d[0][0]);
        bool fresh = settled && size > energy / 4 && size < 4 * energy;
        for (size_t i = 0; fresh && i < found; i++)
            fresh = cabs(places[i].x[0] - at.x[0]) > 1e-9 * scales[0] ||
                    cabs(places[i].x[1] - at.x[1]) > 1e-9 * scales[1];
        if (fresh && find_size(sizes + found, h, &at))
            places[found++] = at;
        else
            real_set_si(sizes + found, 0);
    }
    memory_free(places);
}

Status critical_sizes_near(Real **sizes, size_t *count, Potential *v, const Real *energy)
{
    const long degree = potential_hamiltonian_degree(v);
    const Formula *formula = potential_hamiltonian(v);
    *sizes = NULL;
    *count = 0;
    if (degree < 3 || degree > MOST_DEGREE || formula->kind != FORMULA_POLY)
        return OK;
    PhaseFrame frame = {0};
    if (!status_succeeded(frame_read(&frame, v)))
        return budget_check();
    Coefficients h = {.degree = (int)plane_degree_of(&formula->poly)};
    Plane errors;
    Status status = plane_read(&h.exact, &errors, &formula->poly, real_precision(energy));
    mpq_set_ui(h.exact.c, 0, 1);
    for (int i = 0; i <= h.degree; i++)
        for (int j = 0; i + j <= h.degree; j++)
            h.rough[i][j] = mpq_get_d(plane_at(&h.exact, i, j));
    *count = (size_t)((degree - 1) * (degree - 1)); /* by Bezout's theorem */
    *sizes = balls_new(*count, real_precision(energy));
    if (!status)
        search(*sizes, *count, &h, &frame, ball_to_double(energy));
    plane_clear(&h.exact);
    plane_clear(&errors);
    return status ? status : budget_check();
}
