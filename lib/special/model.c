/* One method serves them all. Write each argument as P(y) + r(y), with P a polynomial of exact
 * coefficients. Then g = fn(P) is analytic, and at most M, on some disc |y| <= R > 1. The model's
 * polynomial meets g at n real nodes y_i close to 0, so by Hermite's formula it is within
 *     M R/(R - 1) times the product of (1 + |y_i|)/(R - |y_i|)
 * of g on the unit disc. Cauchy's bound on the slopes of fn allows for each r. */
#include "special/model.h"

#include "number/ball.h"
#include "special/bounds.h"
#include "special/special.h"

#include <math.h>
#include <stdlib.h>

enum { NODE_BITS = 10 }; /* the nodes are 2^-NODE_BITS apart */

typedef struct {
    Disc *const *arguments;
    Elementary fn;
    int count;
    Real *discs, *bound;
} Job;

/* The radius is at least |P - P(0)| for |y| <= 2^(halves/2). */
static void set_disc(Real *out, const Disc *f, long halves)
{
    MPFR_DECL_INIT(reach, DISC_BOUND_BITS);
    MPFR_DECL_INIT(sum, DISC_BOUND_BITS);
    mpfr_set_ui_2exp(reach, 1, halves, MPFR_RNDU);
    mpfr_sqrt(reach, reach, MPFR_RNDU);
    mpfr_set_zero(sum, 1);
    for (long k = f->length - 1; k > 0; k--) {
        (mpfr_signbit(f->c[k].mid) ? mpfr_sub : mpfr_add)(sum, sum, f->c[k].mid, MPFR_RNDU);
        mpfr_mul(sum, sum, reach, MPFR_RNDU);
    }
    ball_set_mpfr(out, f->c->mid);
    real_add_error(out, sum);
}

static bool bound_within(Job *job, long halves)
{
    for (int i = 0; i < job->count; i++)
        set_disc(job->discs + i, job->arguments[i], halves);
    return special_bound(job->bound, job->fn, job->discs);
}

/* Hermite's bound for R = 2^(halves/2), or infinity. */
static void interpolation_error(mpfr_ptr out, Job *job, long halves, long nodes)
{
    mpfr_set_inf(out, 1);
    if (!bound_within(job, halves))
        return;
    const double reach = 0.999999 * exp2((double)halves / 2);
    ball_sizes(NULL, out, job->bound);
    mpfr_mul_d(out, out, reach / (reach - 1), MPFR_RNDU);
    for (long i = 0; i < nodes; i++) {
        const double node = ldexp((double)labs(i - nodes / 2), -NODE_BITS);
        mpfr_mul_d(out, out, (1 + node) / (reach - node), MPFR_RNDU);
    }
}

/* The least of those bounds that a search by halving finds. */
static void least_error(mpfr_ptr out, Job *job, long nodes)
{
    enum { FIRST_STEP = 512 };
    MPFR_DECL_INIT(error, DISC_BOUND_BITS);
    long halves = 1;
    interpolation_error(out, job, halves, nodes);
    for (long step = FIRST_STEP; step && mpfr_number_p(out); step /= 2) {
        interpolation_error(error, job, halves + step, nodes);
        if (mpfr_less_p(error, out)) {
            mpfr_set(out, error, MPFR_RNDU);
            halves += step;
        }
    }
}

static void size_of_rest(mpfr_ptr out, const Disc *f)
{
    mpfr_set(out, f->rest, MPFR_RNDU);
    for (long k = 0; k < f->length; k++)
        mpfr_add(out, out, f->c[k].radius, MPFR_RNDU);
}

/* Where fn is at most M with each argument free to move by `room` more than its r, those move it
 * by at most M/room times the sum of their sizes. */
static bool add_rests(mpfr_ptr error, Job *job)
{
    enum { LEAST_ROOM = -64 };
    MPFR_DECL_INIT(rest, DISC_BOUND_BITS);
    MPFR_DECL_INIT(sum, DISC_BOUND_BITS);
    for (long room = -2; room >= LEAST_ROOM - real_precision(job->discs); room += room / 2 - 1) {
        mpfr_set_zero(sum, 1);
        for (int i = 0; i < job->count; i++) {
            set_disc(job->discs + i, job->arguments[i], 0);
            size_of_rest(rest, job->arguments[i]);
            mpfr_add(sum, sum, rest, MPFR_RNDU);
            real_add_error(job->discs + i, rest);
            mpfr_set_ui_2exp(rest, !mpfr_zero_p(rest), room, MPFR_RNDU);
            real_add_error(job->discs + i, rest);
        }
        if (special_bound(job->bound, job->fn, job->discs)) {
            ball_sizes(NULL, rest, job->bound);
            mpfr_mul_2si(rest, rest, -room, MPFR_RNDU);
            mpfr_fma(error, rest, sum, error, MPFR_RNDU);
            return true;
        }
    }
    return false;
}

static void set_node(Real *out, long i, long nodes)
{
    real_set_si(out, i - nodes / 2);
    ball_scale(out, out, -NODE_BITS);
}

static bool value_at_node(Real *out, const Job *job, const Real *node)
{
    Real *x = balls_new((size_t)job->count + 1, real_precision(out)), *term = x + job->count;
    Number numbers[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < job->count; i++) {
        for (long k = job->arguments[i]->length - 1; k >= 0; k--) {
            ball_set_mpfr(term, job->arguments[i]->c[k].mid);
            real_mul(x + i, x + i, node);
            real_add(x + i, x + i, term);
        }
        numbers[i].ball = x + i;
    }
    Status status = special_apply(out, NULL, job->fn, numbers);
    balls_free(x, (size_t)job->count + 1);
    return status_succeeded(status);
}

/* By divided differences, and then from Newton's form to powers of y. */
static bool interpolate(Disc *out, const Job *job, long nodes)
{
    Real *a = balls_new((size_t)nodes + 1, real_precision(out->c) + nodes * (NODE_BITS + 1));
    Real *spare = a + nodes;
    bool done = true;
    for (long i = 0; i < nodes && done; i++) {
        set_node(spare, i, nodes);
        done = value_at_node(a + i, job, spare);
    }
    for (long k = 1; k < nodes; k++)
        for (long i = nodes - 1; i >= k; i--) {
            real_sub(a + i, a + i, a + i - 1);
            real_scale(a + i, a + i, 1L << NODE_BITS, k);
        }
    for (long k = nodes - 2; k >= 0; k--)
        for (long i = k; i < nodes - 1; i++) {
            set_node(spare, k, nodes);
            real_mul(spare, spare, a + i + 1);
            real_sub(a + i, a + i, spare);
        }
    disc_reset(out, nodes);
    for (long k = 0; k < nodes; k++)
        real_set(out->c + k, a + k);
    balls_free(a, (size_t)nodes + 1);
    return done;
}

bool special_model(Disc *const *arguments, Elementary fn)
{
    Disc *f = arguments[0];
    const int count = function_arity(fn);
    Real *w = balls_new((size_t)count + 1, real_precision(f->c));
    Job job = {arguments, fn, count, w, w + count};
    MPFR_DECL_INIT(error, DISC_BOUND_BITS);
    least_error(error, &job, f->room);
    const bool done =
        mpfr_number_p(error) && add_rests(error, &job) && interpolate(f, &job, f->room);
    mpfr_set(f->rest, error, MPFR_RNDU);
    balls_free(w, (size_t)count + 1);
    return done;
}
