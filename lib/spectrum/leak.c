#include "spectrum/leak.h"

#include "base/budget.h"
#include "number/floats.h"
#include "number/integers.h"

#include <math.h>

enum { GUARD_BITS = 48, FEW_SOLUTIONS = 4, MOST_BASES = 8, MOST_STEPS = 2000 };

/* The size of k, where k q^2 matches the largest term of U as far as so many states reach. */
static double stiffness_for(const Leak *leak, double states)
{
    double most = -INFINITY;
    for (long j = 2; j <= leak->u.degree; j++)
        if (mpq_sgn(plane_at(&leak->u, j, 0)))
            most = fmax(most, (4 * log2_rational(plane_at(&leak->u, j, 0)) +
                               (double)(j - 2) * log2(states)) /
                                  (double)(j + 2));
    return most;
}

void leak_start(Leak *leak)
{
    leak->basis = ladder_basis(&leak->u, leak->level);
    leak->stiffness = stiffness_for(leak, (double)leak->level + 1);
    leak->unit = lround(leak->stiffness / 2);
    leak->guard = GUARD_BITS + 2 * leak->level;
}

Plane leak_symbol(const Leak *leak, const Plane *plane)
{
    MPFR_DECL_INIT(scale, 16);
    float_set_size(scale, -stiffness_for(leak, leak->basis.states / 2) / 4 - 0.5);
    Plane symbol = plane_copy(plane);
    ladder_symbol(&symbol, scale);
    return symbol;
}

/* Multiplies the coefficient of q^a p^b by (1 + i slope)^(a - b), for b = 0 or 2. */
static void rotate(const Plane *real, const Plane *imaginary)
{
    enum { SLOPE, X, Y, COUNT };
    mpq_ptr w = rationals_new(COUNT);
    for (long a = 0; a <= real->degree; a++) {
        mpq_ptr x = plane_at(real, a, a ? 0 : 2), y = plane_at(imaginary, a, a ? 0 : 2);
        mpq_set_si(w + SLOPE, a ? 8 : -8, 5 * ((unsigned long)real->degree + 2));
        mpq_canonicalize(w + SLOPE);
        for (long i = 0; i < (a ? a : 2); i++) {
            mpq_mul(w + X, x, w + SLOPE);
            mpq_mul(w + Y, y, w + SLOPE);
            mpq_sub(x, x, w + Y);
            mpq_add(y, y, w + X);
        }
    }
    /* The kinetic term has had the conjugate in place of the inverse. */
    mpq_mul(w + X, w + SLOPE, w + SLOPE);
    mpz_add(mpq_numref(w + X), mpq_numref(w + X), mpq_denref(w + X));
    mpq_mul(w + X, w + X, w + X);
    mpq_div(plane_at(real, 0, 2), plane_at(real, 0, 2), w + X);
    mpq_div(plane_at(imaginary, 0, 2), plane_at(imaginary, 0, 2), w + X);
    rationals_free(w, COUNT);
}

/* p^2 + share U + (1 - share) k q^2 */
static Plane blend(const Leak *leak, double share)
{
    Plane h = plane_copy(&leak->u);
    MPFR_DECL_INIT(k, 53);
    mpq_t x;
    mpq_init(x);
    mpq_set_d(x, share);
    for (long j = 1; j <= h.degree; j++)
        mpq_mul(plane_at(&h, j, 0), plane_at(&h, j, 0), x);
    float_set_size(k, leak->stiffness);
    mpfr_mul_d(k, k, 1 - share, MPFR_RNDN);
    mpfr_get_q(x, k);
    mpq_add(plane_at(&h, 2, 0), plane_at(&h, 2, 0), x);
    mpq_set_ui(plane_at(&h, 0, 2), 1, 1);
    mpq_clear(x);
    return h;
}

Status leak_prepare(Leak *leak, double share, long tolerance)
{
    Plane h = blend(leak, share);
    Plane parts[2] = {leak_symbol(leak, &h), plane_new(h.degree)};
    rotate(parts, parts + 1);
    Status status = OK;
    for (int i = 0; i < 2 && !status; i++)
        status = ladder_matrix(leak->parts + i, parts + i, leak->basis, tolerance - leak->guard);
    if (!status)
        eigenpair_prepare(&leak->trial, &leak->pair, leak->parts->size, leak->parts->precision);
    plane_clear(&h);
    plane_clear(parts);
    plane_clear(parts + 1);
    return status ? status : budget_check();
}

void leak_accept(Leak *leak)
{
    const Eigenpair old = leak->pair;
    leak->pair = leak->trial;
    leak->trial = old;
}

/* Whether the state stays much the same over that step. `slope` is that of the eigenvalue. */
static Status try_step(bool *taken, Leak *leak, Complex *slope, double share, double step)
{
    TRY(leak_prepare(leak, share + step, leak->unit - LEAK_BITS));
    Complex *from = leak->pair.value, *to = leak->trial.value;
    MPFR_DECL_INIT(length, 64);
    mpfr_set_d(length, step, MPFR_RNDN);
    if (share > 0) {
        complex_scale(to, slope, length);
        complex_add(to, to, from);
    }
    *taken = eigenpair_settle(&leak->trial, leak->parts, leak->unit - LEAK_BITS, FEW_SOLUTIONS) &&
             eigenpair_angle(&leak->trial, &leak->pair) < 0.25;
    if (*taken) {
        mpfr_ui_div(length, 1, length, MPFR_RNDN);
        complex_sub(slope, to, from);
        complex_scale(slope, slope, length);
    }
    return budget_check();
}

/* From the harmonic well to U. *arrived stays false where the basis is too small. */
static Status follow(bool *arrived, Leak *leak, Complex *slope)
{
    eigenpair_clear(&leak->pair);
    TRY(leak_prepare(leak, 0, leak->unit - LEAK_BITS));
    const double harmonic = leak->stiffness / 2 + log2(2 * (double)leak->level + 1);
    float_set_size(leak->trial.value->re, harmonic);
    if (!eigenpair_settle(&leak->trial, leak->parts, leak->unit - LEAK_BITS, LEAK_SOLUTIONS) ||
        fabs(float_size(leak->trial.value->re) - harmonic) > 1e-4)
        return budget_check();
    leak_accept(leak);
    double share = 0, step = 1;
    for (int steps = 0; steps < MOST_STEPS && step > 1e-9 && !*arrived; steps++) {
        if (eigenpair_tail(&leak->pair, leak->parts->width) > -LEAK_BITS)
            return OK;
        *arrived = share == 1;
        bool taken = false;
        budget_progress("resonance", share / 2);
        if (!*arrived)
            TRY(try_step(&taken, leak, slope, share, fmin(step, 1 - share)));
        if (taken) {
            leak_accept(leak);
            share = fmin(share + step, 1);
        }
        step = taken ? 1.5 * step : fmin(step, 1 - share) / 2;
    }
    return OK;
}

Status leak_identify(Leak *leak)
{
    Complex *slope = complexes_new(1, 64);
    Status status = OK;
    bool arrived = false;
    leak->basis.states = (double)(32 + 10 * leak->level + 6 * leak->u.degree);
    for (int i = 0; i < MOST_BASES && !status && !arrived; i++) {
        leak->basis.states *= i ? 1.5 : 1;
        status = follow(&arrived, leak, slope);
    }
    complexes_free(slope, 1);
    return status || arrived ? status
                             : fail_as(FAILURE_LIMIT,
                                       "resonance cannot follow this level from the harmonic well");
}
