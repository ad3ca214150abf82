#include "quantum/perturbation.h"

#include "base/memory.h"

#include <math.h>

/* g[j] goes with x^2/2 times (x^2/2)^j if V is even, and times x^j if it is not. */
static void copy_shape(Perturbation *h, const Shape *shape)
{
    mpq_t factor;
    mpq_init(factor);
    for (long j = 1; j <= shape->top; j++) {
        long index = shape->even ? 2 * j : j;
        mpq_set_ui(factor, 1, 1);
        mpq_div_2exp(factor, factor, shape->even ? (mp_bitcnt_t)j + 1 : 1);
        poly_scale(&h->w[index], &shape->g[j], factor);
        if (!poly_is_zero(&h->w[index]))
            h->support[h->support_count++] = index;
    }
    mpq_clear(factor);
}

Status perturbation_from_potential(Perturbation *out, Potential *v, long order)
{
    if (order > LIMIT_QUANTUM_ORDER)
        return fail_as(FAILURE_LIMIT,
                       "order %ld is too large for a quantum series: the limit is %d", order,
                       LIMIT_QUANTUM_ORDER);
    Shape shape = {0};
    Status status = potential_shape(&shape, v, order);
    if (!status) {
        size_t count = 2 * (size_t)order + 1;
        perturbation_clear(out);
        out->even = shape.even;
        out->order = order;
        out->w = poly_array_new(count);
        out->support = memory_new(count, sizeof *out->support);
        copy_shape(out, &shape);
    }
    shape_clear(&shape);
    return status;
}

void perturbation_clear(Perturbation *h)
{
    if (h->w)
        poly_array_free(h->w, 2 * (size_t)h->order + 1);
    memory_free(h->support);
    *h = (Perturbation){0};
}

/* Whether the monomials satisfy a^j = b^i. */
static bool proportional(const Term *a, long i, const Term *b, long j)
{
    if (a->count != b->count)
        return false;
    for (size_t at = 0; at < a->count; at++) {
        Power x = a->powers[at], y = b->powers[at];
        if (x.variable != y.variable || x.exponent * j != y.exponent * i)
            return false;
    }
    return true;
}

bool perturbation_is_scalable(const Perturbation *h)
{
    for (long at = 0; at < h->support_count; at++) {
        long first = h->support[0], j = h->support[at];
        if (h->w[j].length != 1 || !proportional(h->w[first].terms, first, h->w[j].terms, j))
            return false;
    }
    return true;
}

void perturbation_restore_scale(Poly *p, const Perturbation *h, long power)
{
    if (h->support_count == 0 || poly_is_zero(p))
        return;
    long first = h->support[0];
    const Term *term = h->w[first].terms;
    Poly factor = {0};
    for (size_t at = 0; at < term->count; at++) {
        poly_set_power(&factor, term->powers[at].variable,
                       term->powers[at].exponent * power / first);
        poly_mul(p, p, &factor);
    }
    poly_clear(&factor);
}

/* Whether the highest symbol of `p` is above *highest, which then moves up to it. */
static bool brings_new_symbol(const Poly *p, Variable *highest)
{
    const Term *last = &p->terms[p->length - 1];
    if (last->count == 0 || last->powers[last->count - 1].variable <= *highest)
        return false;
    *highest = last->powers[last->count - 1].variable;
    return true;
}

/* Each partition of the power of lambda into parts with symbols of their own is a monomial. */
static double count_monomials(const Perturbation *h)
{
    long top = 2 * h->order;
    double *ways = memory_new((size_t)top + 1, sizeof *ways), most = 1;
    Variable highest = -1;
    ways[0] = 1;
    for (long at = 0; at < h->support_count; at++) {
        long j = h->support[at];
        if (!brings_new_symbol(&h->w[j], &highest) && at > 0)
            continue;
        for (long power = j; power <= top; power++) {
            ways[power] += ways[power - j];
            most = fmax(most, ways[power]);
        }
    }
    memory_free(ways);
    return most;
}

double perturbation_coefficient_bytes(const Perturbation *h)
{
    double factorial_bytes = lgamma((double)h->order + 1) / log(256);
    return count_monomials(h) * (sizeof(Term) + 48 + factorial_bytes);
}
