/* Newton's interpolation: in each n_i, or with parity in (n + 1/2)^2, which at the levels i and j
 * differs by (i - j)(i + j + 1). */
#include "quantum/interpolation.h"

#include "base/budget.h"
#include "base/memory.h"
#include "oscillator/hamiltonian.h"

#include <math.h>
#include <string.h>

/* out = p (x + numerator/denominator) */
static void multiply_by_linear(Poly *out, const Poly *p, Variable x, long numerator,
                               unsigned long denominator)
{
    Poly n = {0}, factor = {0};
    poly_set_power(&n, x, 1);
    poly_set_si(&factor, numerator, denominator);
    poly_add(&factor, &factor, &n);
    poly_mul(out, p, &factor);
    poly_clear(&n);
    poly_clear(&factor);
}

/* The most quanta in the levels that determine polynomial a. */
static long most_quanta(const Interpolation *job, long a)
{
    return (job->lowest + a) >> job->parity;
}

/* The count of the levels with at most `degree` quanta. */
static double simplex_size(int modes, long degree)
{
    double size = 1;
    for (int i = 1; i <= modes; i++)
        size = round(size * (double)(degree + i) / i);
    return size;
}

static long total(const long *level, int modes)
{
    long sum = 0;
    for (int i = 0; i < modes; i++)
        sum += level[i];
    return sum;
}

double interpolation_levels(const Interpolation *job)
{
    return simplex_size(modes_degrees(job->modes), most_quanta(job, job->count - 1));
}

void interpolation_next(long *level, const Interpolation *job)
{
    const int modes = modes_degrees(job->modes);
    for (int i = modes - 1; i >= 0; level[i--] = 0)
        if (total(level, modes) < most_quanta(job, job->count - 1)) {
            level[i]++;
            return;
        }
}

Status interpolation_reserve(const Interpolation *job, const char *name)
{
    enum { FRACTION_BYTES = 128 }; /* besides its digits, which grow with the order */
    const double count = (double)job->count;
    return budget_reserve(interpolation_levels(job) * count * (FRACTION_BYTES + count / 2),
                          "the %s at order %ld", name, job->count - 1);
}

/* The number of the level that has one quantum fewer in a mode. */
static size_t level_below(const long *level, int mode, int modes, long degree)
{
    double before = 0;
    for (int i = 0; i < modes; i++) {
        const long quanta = level[i] - (i == mode);
        before += simplex_size(modes - i, degree) - simplex_size(modes - i, degree - quanta);
        degree -= quanta;
    }
    return (size_t)before;
}

typedef struct {
    long level[LIMIT_MODES];
    size_t below[LIMIT_MODES];
    Poly basis; /* Newton's: the product of the falling powers of the n_i, unless with parity */
} Node;

static void interpolate_one(Poly *out, Poly *values, const Interpolation *job, long a,
                            const Node *nodes)
{
    const int modes = modes_degrees(job->modes);
    const size_t size = (size_t)interpolation_levels(job), stride = (size_t)job->count;
    const long quanta = most_quanta(job, a);
    const bool odd = job->parity && (job->lowest + a) % 2 != 0;
    size_t *used = memory_new(size, sizeof *used), count = 0;
    const Poly **factors = memory_new(2 * size, sizeof *factors), **basis = factors + size;
    for (size_t at = 0; at < size; at++) {
        Poly *value = &values[at * stride];
        if (total(nodes[at].level, modes) > quanta)
            continue;
        if (odd)
            poly_scale_si(value, value, 2, 2 * nodes[at].level[0] + 1);
        factors[count] = value;
        basis[count] = &nodes[at].basis;
        used[count++] = at;
    }
    for (int i = 0; i < modes; i++)
        for (long step = 1; step <= quanta && !budget_stopped(); step++)
            for (const size_t *at = used + count; at-- > used + 1;) {
                Poly *value = &values[*at * stride];
                const long n = nodes[*at].level[i];
                if (n < step)
                    continue;
                poly_sub(value, value, &values[nodes[*at].below[i] * stride]);
                poly_scale_si(value, value, 1, job->parity ? step * (2 * n - step + 1) : step);
            }
    poly_dot(out, factors, basis, count);
    if (odd)
        multiply_by_linear(out, out, VAR_N, 1, 2);
    for (size_t at = 0; at < size; at++)
        poly_clear(&values[at * stride]);
    memory_free(factors);
    memory_free(used);
}

void interpolate(Poly *out, Poly *values, const Interpolation *job)
{
    const int modes = modes_degrees(job->modes);
    const size_t size = (size_t)interpolation_levels(job);
    Node *nodes = memory_new(size, sizeof *nodes);
    poly_set_si(&nodes->basis, 1, 1);
    for (Node *node = nodes + 1; node < nodes + size && !budget_stopped(); node++) {
        memcpy(node->level, node[-1].level, sizeof node->level);
        interpolation_next(node->level, job);
        int raised = 0;
        for (int i = 0; i < modes; i++)
            if (node->level[i])
                node->below[raised = i] =
                    level_below(node->level, i, modes, most_quanta(job, job->count - 1));
        const long n = node->level[raised];
        multiply_by_linear(&node->basis, &nodes[node->below[raised]].basis,
                           job->modes ? VAR_N_1 + raised : VAR_N, 1 - n, 1);
        if (job->parity)
            multiply_by_linear(&node->basis, &node->basis, VAR_N, n, 1);
    }
    for (long a = 0; a < job->count && !budget_stopped(); a++)
        interpolate_one(&out[a], values + a, job, a, nodes);
    for (size_t at = 0; at < size; at++)
        poly_clear(&nodes[at].basis);
    memory_free(nodes);
}
