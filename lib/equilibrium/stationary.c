#include "equilibrium/stationary.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"

enum { SLOTS = VAR_PHI - VAR_Q };

Status relief_new(Relief **out, Formula *h, int modes)
{
    const int n = 2 * modes_degrees(modes);
    Relief *s = *out = memory_new(1, sizeof *s);
    *s = (Relief){1,
                  modes,
                  n,
                  formula_retain(h),
                  memory_new((size_t)n, sizeof(Formula *)),
                  memory_new((size_t)n * (size_t)n, sizeof(Formula *))};
    for (int i = 0; i < n; i++) {
        TRY(formula_diff(s->slope + i, h, modes_coordinate(modes, i)));
        for (int j = 0; j <= i; j++)
            TRY(formula_diff(&s->bend[i * n + j], s->slope[i], modes_coordinate(modes, j)));
    }
    return OK;
}

void relief_release(Relief *s)
{
    if (!s || --s->references > 0)
        return;
    for (int i = 0; i < s->count * s->count; i++)
        formula_release(s->bend[i]);
    for (int i = 0; i < s->count; i++)
        formula_release(s->slope[i]);
    formula_release(s->value);
    memory_free(s->bend);
    memory_free(s->slope);
    memory_free(s);
}

bool relief_evaluate(Real *out, const Relief *s, const Formula *f, const Real *x)
{
    Real slots[SLOTS] = {0}; /* borrowed, and read only where the formula has a coordinate */
    for (int i = 0; i < s->count; i++)
        slots[modes_coordinate(s->modes, i) - VAR_Q] = x[i];
    return status_succeeded(formula_evaluate_at(out, f, (Assignment){VAR_Q, SLOTS, slots}));
}

/* Working storage. A row of `rows` holds one of the Hessian, and then one of the identity. */
typedef struct {
    const Relief *relief;
    int n;
    Real *slope, *rows, *step, *trial, *scratch;
} Newton;

enum { SCRATCH = 4 };

static size_t newton_size(int n)
{
    return (size_t)n * (2 * (size_t)n + 3) + SCRATCH;
}

static Newton newton_new(const Relief *s, mpfr_prec_t precision)
{
    const int n = s->count;
    Real *all = balls_new(newton_size(n), precision), *step = all + n, *trial = step + n,
         *scratch = trial + n;
    return (Newton){s, n, all, scratch + SCRATCH, step, trial, scratch};
}

static void newton_free(Newton *w)
{
    balls_free(w->slope, newton_size(w->n));
}

static Real *entry(const Newton *w, int i, int j)
{
    return &w->rows[2 * w->n * i + j];
}

static void drop_radius(Real *x)
{
    mpfr_set_zero(x->radius, 1);
}

static bool read_slope(Newton *w, const Real *x)
{
    bool done = true;
    for (int i = 0; i < w->n && done; i++)
        done = relief_evaluate(w->slope + i, w->relief, w->relief->slope[i], x);
    return done;
}

static bool read_hessian(Newton *w, const Real *x)
{
    for (int i = 0; i < w->n; i++)
        for (int j = 0; j <= i; j++) {
            if (!relief_evaluate(entry(w, i, j), w->relief, w->relief->bend[i * w->n + j], x))
                return false;
            real_set(entry(w, j, i), entry(w, i, j));
            real_set_si(entry(w, i, w->n + j), i == j);
            real_set_si(entry(w, j, w->n + i), i == j);
        }
    return true;
}

/* Scales row k to a pivot of 1, and clears its column from row `first` on. */
static bool eliminate(Newton *w, int k, int first)
{
    Real *factor = w->scratch, *product = w->scratch + 1;
    real_set(factor, entry(w, k, k));
    for (int j = k; j < 2 * w->n; j++)
        if (!real_sign(factor) ||
            !status_succeeded(real_div(entry(w, k, j), entry(w, k, j), factor)))
            return false;
    for (int i = first; i < w->n; i++) {
        real_set(factor, entry(w, i, k));
        for (int j = k; i != k && j < 2 * w->n && !mpfr_zero_p(factor->mid); j++) {
            real_mul(product, factor, entry(w, k, j));
            real_sub(entry(w, i, j), entry(w, i, j), product);
        }
    }
    return true;
}

/* Leaves a guess at the inverse of the Hessian in the place of the identity, and step = inverse
 * slope. */
static bool solve(Newton *w)
{
    for (int k = 0; k < w->n; k++) {
        int best = k;
        for (int i = k; i < w->n; i++)
            best = mpfr_cmpabs(entry(w, i, k)->mid, entry(w, best, k)->mid) > 0 ? i : best;
        for (int j = 0; j < 2 * w->n; j++)
            ball_swap(entry(w, k, j), entry(w, best, j));
        if (!eliminate(w, k, 0))
            return false;
        for (int i = 0; i < 2 * w->n * w->n; i++)
            drop_radius(w->rows + i);
    }
    for (int i = 0; i < w->n; i++) {
        real_set_si(w->step + i, 0);
        for (int j = 0; j < w->n; j++) {
            real_mul(w->scratch, entry(w, i, w->n + j), w->slope + j);
            real_add(w->step + i, w->step + i, w->scratch);
        }
    }
    return true;
}

/* Turns the step so that it goes the right way, or else replaces it by the slope. */
static void direct(Newton *w, bool solved, int descent)
{
    Real *sum = w->scratch, *product = w->scratch + 1;
    real_set_si(sum, 0);
    for (int i = 0; i < w->n; i++) {
        if (!solved)
            real_set(w->step + i, w->slope + i);
        real_mul(product, w->step + i, w->slope + i);
        real_add(sum, sum, product);
    }
    for (int i = 0; mpfr_sgn(sum->mid) * descent < 0 && i < w->n; i++)
        real_neg(w->step + i, w->step + i);
}

/* Halves the step until it stays in the domain, and does not go the wrong way. */
static bool advance(Real *x, Newton *w, int descent)
{
    enum { MOST_HALVINGS = 40 };
    Real *before = w->scratch + 2, *after = w->scratch + 3;
    if (!relief_evaluate(before, w->relief, w->relief->value, x))
        return false;
    for (long halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (int i = 0; i < w->n; i++) {
            ball_scale(w->trial + i, w->step + i, -halvings);
            real_sub(w->trial + i, x + i, w->trial + i);
            drop_radius(w->trial + i);
        }
        if (!relief_evaluate(after, w->relief, w->relief->value, w->trial))
            continue;
        real_sub(after, after, before);
        if (real_sign(after) * descent > 0)
            continue;
        for (int i = 0; i < w->n; i++)
            real_set(x + i, w->trial + i);
        return true;
    }
    return false;
}

static long largest(const Real *x, int n)
{
    long size = BALL_TINY;
    for (int i = 0; i < n; i++)
        size = ball_size(x + i) > size ? ball_size(x + i) : size;
    return size;
}

/* It has settled once rounding hides the slope, or the step is below the last place. */
bool stationary_approach(Real *x, const Relief *s, int descent)
{
    enum { MOST_STEPS = 60, FURTHEST_BITS = 200 };
    const mpfr_prec_t precision = real_precision(x);
    Newton w = newton_new(s, precision);
    bool settled = false;
    for (int i = 0; i < w.n; i++)
        drop_radius(x + i);
    for (int k = 0; k < MOST_STEPS && !settled && !budget_stopped(); k++) {
        if (largest(x, w.n) > FURTHEST_BITS || !read_slope(&w, x) || !read_hessian(&w, x))
            break;
        const bool solved = solve(&w);
        const long size = largest(x, w.n);
        settled = solved;
        for (int i = 0; i < w.n; i++)
            settled =
                settled && (!real_sign(w.step + i) ||
                            ball_size(w.step + i) < (size > -precision ? size : 0) - precision + 4);
        if (settled || (!solved && !descent))
            break;
        direct(&w, solved, descent);
        if (!advance(x, &w, descent))
            break;
    }
    newton_free(&w);
    return settled;
}

static StationaryKind classify(Newton *w)
{
    const int sign = real_sign(entry(w, 0, 0));
    for (int k = 0; k < w->n; k++)
        if (real_sign(entry(w, k, k)) != sign || !eliminate(w, k, k + 1))
            return STATIONARY_SADDLE;
    return sign > 0 ? STATIONARY_MINIMUM : STATIONARY_MAXIMUM;
}

/* Whether each row of I - Y H sums to less than 1/2 in size, for the guess Y and the Hessian H over
 * the box. */
static bool contracts(const Newton *guess, const Newton *box)
{
    Real *sum = guess->scratch, *product = sum + 1, *row = sum + 2;
    bool small = true;
    for (int i = 0; i < box->n && small; i++) {
        real_set_si(row, 0);
        for (int j = 0; j < box->n; j++) {
            real_set_si(sum, i == j);
            for (int k = 0; k < box->n; k++) {
                real_mul(product, entry(guess, i, box->n + k), entry(box, k, j));
                real_sub(sum, sum, product);
            }
            ball_widen(row, sum);
        }
        small = ball_size(row) <= -1;
    }
    return small;
}

/* x - Y slope(x) then maps a cube of twice the first step into itself, and contracts it. */
bool stationary_prove(Real *x, StationaryKind *kind, const Relief *s)
{
    Newton guess = newton_new(s, real_precision(x)), box = newton_new(s, real_precision(x));
    bool proved = read_slope(&guess, x) && read_hessian(&guess, x) && solve(&guess);
    const long size = largest(guess.step, guess.n);
    real_set_si(box.scratch, size > BALL_TINY);
    ball_scale(box.scratch, box.scratch, size > BALL_TINY ? size + 1 : 0);
    for (int i = 0; proved && i < box.n; i++)
        ball_widen(x + i, box.scratch);
    proved = proved && read_hessian(&box, x) && contracts(&guess, &box);
    if (proved)
        *kind = classify(&box);
    newton_free(&guess);
    newton_free(&box);
    return proved;
}
