/* The recurrence on polynomials, for coefficients of any kind; or on balls, for decimals. */
#include "quantum/hypervirial.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "quantum/stock.h"

#include <math.h>

/* What X(m) takes of e X(m-2) and of X(m-4); the weights of the couplings follow. */
enum { OF_PRODUCT, OF_LOWER, OF_COUPLINGS };

typedef struct {
    const Perturbation *h;
    long bits;
    Stock stock;
    /* Where these start in the stock, after the triangle: */
    size_t weights;    /* a row for each m; that for m = 0 gives l e */
    size_t e;          /* backwards: the coefficient of lambda^(2a) is item order - a */
    size_t inverses;   /* of 1 to 2 (order + 1) */
    size_t couplings;  /* their w */
    Factors *products; /* room for a row */
} Moments;

/* The coefficient of lambda^l in X(m). */
static size_t moment(const Moments *x, long m, long l)
{
    return (size_t)(hypervirial_column(x->h, m) + l / 2);
}

/* That of lambda^(2a) in e. */
static size_t level_term(const Moments *x, long a)
{
    return x->e + (size_t)(x->h->order - a);
}

static size_t weights_for(const Moments *x, long m)
{
    return x->weights + (size_t)((m >> x->h->even) * (OF_COUPLINGS + x->h->count));
}

static void set_weights(const Moments *x)
{
    const Perturbation *h = x->h;
    const Stock *stock = &x->stock;
    for (long at = 0; at < h->count; at++)
        stock_set(stock, x->couplings + (size_t)at, &h->couplings[at].w);
    for (long m = 0; m <= 2 * h->order + 2 && !budget_stopped(); m += h->even ? 2 : 1) {
        const size_t row = weights_for(x, m), inverse = x->inverses + (size_t)m;
        stock_set_si(stock, inverse, 1, m ? m : 1);
        if (m >= 2) {
            stock_set_si(stock, row + OF_PRODUCT, 2 * (m - 1), m);
            stock_set_si(stock, row + OF_LOWER, (m - 1) * (m - 2) * (m - 3), 4 * m);
        }
        for (long at = 0; at < h->count && h->couplings[at].j <= 2 * h->order + 2 - m; at++) {
            const Coupling *c = h->couplings + at;
            const size_t weight = row + OF_COUPLINGS + (size_t)at;
            stock_set_si(stock, weight, m ? 2 - 2 * m - coupling_power(c) : c->j, 1);
            stock_multiply(stock, weight, inverse);
            stock_multiply(stock, weight, x->couplings + (size_t)at);
        }
    }
}

/* Sets a moment to the coefficient of lambda^l in e X(m-2). */
static void start_moment(const Moments *x, long m, long l)
{
    stock_dot_runs(&x->stock, moment(x, m, l), (Factors){level_term(x, l / 2), moment(x, m - 2, 0)},
                   (size_t)(l / 2 + 1));
}

/* Completes X(m), or with m = 0 gives l e. */
static void finish(const Moments *x, size_t out, long m, long l)
{
    const size_t row = weights_for(x, m);
    Factors *next = x->products;
    if (m >= 2)
        *next++ = (Factors){row + OF_PRODUCT, out};
    if (m >= 4)
        *next++ = (Factors){row + OF_LOWER, moment(x, m - 4, l)};
    size_t weight = row + OF_COUPLINGS;
    for (const Coupling *c = x->h->couplings; c < x->h->couplings + x->h->count && c->j <= l; c++)
        *next++ = (Factors){weight++, moment(x, (m ? m - 2 : 0) + coupling_power(c), l - c->j)};
    stock_dot(&x->stock, out, x->products, (size_t)(next - x->products));
}

static bool is_large(const Moments *x, long d)
{
    enum { PARALLEL_DIAGONAL = 16, PARALLEL_BITS = 150000 };
    return x->bits ? d * x->bits > PARALLEL_BITS : d >= PARALLEL_DIAGONAL;
}

static void solve_diagonal(const Moments *x, long d)
{
    const long step = x->h->even ? 2 : 1;
#pragma omp parallel for schedule(dynamic, 4) num_threads(is_large(x, d) ? budget_threads() : 1)
    for (long m = 2 + step; m <= 2 * d; m += step)
        if (!budget_stopped())
            start_moment(x, m, 2 * d - m);
    for (long m = 2 * d; m >= 1 && !budget_stopped(); m -= step) {
        const long l = 2 * d - m;
        if (m == 2 && l > 0) {
            finish(x, level_term(x, l / 2), 0, l);
            stock_multiply(&x->stock, level_term(x, l / 2), x->inverses + (size_t)l);
        }
        if (m <= 2 && d > x->h->order)
            return;
        if (m == 2)
            start_moment(x, m, l);
        finish(x, moment(x, m, l), m, l);
    }
}

/* The coefficient of lambda^(2d) in the mean of g. False as stock_get is. */
static bool sum_diagonal(Poly *out, const Moments *x, const Poly *g, long d)
{
    const size_t room = 2 * (size_t)d + 1;
    const Poly **left = memory_new(2 * room, sizeof *left), **right = left + room;
    Poly *moments = poly_array_new(room);
    size_t count = 0;
    bool proper = false;
    for (long m = 0; m <= 2 * d; m++)
        if (!poly_is_zero(&g[m])) {
            proper |= stock_get(&moments[m], &x->stock, moment(x, m, 2 * d - m)) &&
                      !poly_is_zero(&moments[m]);
            left[count] = &g[m];
            right[count++] = &moments[m];
        }
    poly_dot(out, left, right, count);
    poly_array_free(moments, room);
    memory_free(left);
    return proper || poly_is_zero(out);
}

/* Level number i of the question. Gives the last a for which balls have made a decimal of a
 * fraction, or -1. */
static long solve_level(Poly *out, const Moments *x, const Question *question, long i)
{
    const long last = hypervirial_last_diagonal(question);
    stock_set_si(&x->stock, level_term(x, 0), 2 * (question->first + i) + 1, 2);
    for (long d = 1; d <= last && !budget_stopped(); d++) {
        const double share = pow((double)(d - 1) / (double)last, x->bits ? 3 : 6);
        budget_progress(hypervirial_job(question), ((double)i + share) / (double)question->count);
        solve_diagonal(x, d);
    }
    long rounded = -1;
    for (long a = 0; a <= x->h->order && !budget_stopped(); a++)
        if (question->g ? !sum_diagonal(out + a, x, question->g, a)
                        : !stock_get(out + a, &x->stock, level_term(x, a)))
            rounded = a;
    return rounded;
}

/* Replaces the first coefficients, through that order, by those that polynomials give. */
static Status restore_fractions(Poly *out, Question question, long order)
{
    const long stride = question.h->order + 1, count = question.count * (order + 1);
    Perturbation start = *question.h;
    start.order = order;
    question.h = &start;
    Poly *exact = poly_array_new((size_t)count);
    Status status = hypervirial_solve_plain(exact, &question, 0);
    for (long i = 0; i < count; i++)
        poly_swap(&out[i / (order + 1) * stride + i % (order + 1)], &exact[i]);
    poly_array_free(exact, (size_t)count);
    return status;
}

/* From below. */
static double stock_bytes(const Question *question, size_t count, long bits)
{
    enum { POLY_BYTES = 128, DECIMAL_BYTES = 600 };
    const Perturbation *h = question->h;
    if (bits)
        return (double)(count * wide_bytes(bits));
    const bool decimal = h->count && poly_has_error(&h->couplings->w);
    return perturbation_coefficient_bytes(h) * (double)((question->count + 4) * 4) +
           (double)count * (decimal ? DECIMAL_BYTES : POLY_BYTES);
}

Status hypervirial_solve_plain(Poly *out, const Question *question, long bits)
{
    const Perturbation *h = question->h;
    Moments x = {.h = h, .bits = bits, .weights = hypervirial_triangle_size(h)};
    x.e = weights_for(&x, 2 * h->order + 4);
    x.inverses = x.e + (size_t)h->order + 1;
    x.couplings = x.inverses + 2 * (size_t)h->order + 3;
    const size_t count = x.couplings + (size_t)h->count;
    TRY(budget_reserve(stock_bytes(question, count, bits), "the %s at order %ld",
                       hypervirial_job(question), h->order));
    x.stock = stock_new(count, bits);
    x.products = memory_new(OF_COUPLINGS + (size_t)h->count, sizeof *x.products);
    set_weights(&x);
    stock_set_si(&x.stock, moment(&x, 0, 0), 1, 1);
    long rounded = -1;
    for (long i = 0; i < question->count && !budget_stopped(); i++)
        rounded = larger(rounded, solve_level(out + i * (h->order + 1), &x, question, i));
    budget_progress(hypervirial_job(question), 1);
    memory_free(x.products);
    stock_clear(&x.stock);
    return rounded < 0 ? budget_check() : restore_fractions(out, *question, rounded);
}

long hypervirial_decimal_bits(const Perturbation *h)
{
    long bits = 0;
    for (const Coupling *c = h->couplings; c < h->couplings + h->count; c++)
        if (!stock_admits(&bits, &c->w))
            return 0;
    return bits;
}

Status hypervirial_solve(Poly *out, const Question *question)
{
    if (question->h->scalable)
        return hypervirial_solve_modular(out, question);
    return hypervirial_solve_plain(out, question, hypervirial_decimal_bits(question->h));
}
