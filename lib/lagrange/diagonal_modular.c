/* The diagonal as a lift (series/lift.h). */
#include "lagrange/diagonal.h"

#include "modular/modseries.h"
#include "series/lift.h"

#include <math.h>

static Line bound(const Operation *x, const Place *place, double radius)
{
    const Diagonal *d = x->context;
    const double norm = norm_of_binomial(place, norm_of_tail(place, 0, radius));
    const double weight = d->weight ? norm_of(place, 1, radius) : 0;
    return (Line){weight + norm * (double)d->halves / 2, norm - radius * (double)d->stride};
}

static void image(uint64_t *out, const uint64_t *base, const uint64_t *weight, const Operation *x,
                  uint64_t p)
{
    const Diagonal *d = x->context;
    modseries_diagonal(out, base, d->weight ? weight : NULL, (size_t)d->stride, d->halves,
                       (size_t)x->length, p);
}

/* 1 + G, for poly_array_free; perhaps with its symbols set to 1. */
static Poly *base_of(const Diagonal *d, bool stripped)
{
    Poly *base = poly_array_new((size_t)diagonal_top(d) + 1);
    poly_set_si(base, 1, 1);
    for (long j = 1; j <= diagonal_top(d); j++)
        if (stripped && !poly_is_zero(d->g + j))
            poly_set_rational(base + j, d->g[j].terms->coefficient);
        else
            poly_set(base + j, d->g + j);
    return base;
}

static Lift lift_of(const Diagonal *d, const Poly *base)
{
    static mp_limb_t limb = 2;
    static const mpz_t two = MPZ_ROINIT_N(&limb, 1);
    const long length = diagonal_top(d) + 1;
    return (Lift){.operation = {.operands = {{base, length}, {d->weight, d->weight ? length : 0}},
                                .length = d->order + 1,
                                .bound = bound,
                                .root = d->halves % 2 ? two : NULL,
                                .context = d},
                  .image = image,
                  .products = 6 + 2 * sqrt((double)d->order),
                  .job = d->job};
}

Status diagonal_modular(mpq_ptr out, const Diagonal *d)
{
    const size_t rows = (size_t)d->order + 1;
    Poly *base = base_of(d, true), *terms = poly_array_new(rows);
    const Lift lift = lift_of(d, base);
    Plan plan;
    Status status =
        plan_init(&plan, &lift) ? plan_run(terms, &plan) : fail("the weight holds symbols");
    for (size_t n = 0; n < rows; n++)
        if (terms[n].length)
            mpq_swap(out + n, terms[n].terms->coefficient);
    poly_array_free(terms, rows);
    poly_array_free(base, (size_t)diagonal_top(d) + 1);
    return status;
}

double diagonal_modular_bytes(const Diagonal *d)
{
    Poly *base = base_of(d, true);
    const Lift lift = lift_of(d, base);
    Plan plan;
    if (plan_init(&plan, &lift))
        plan_clear(&plan);
    poly_array_free(base, (size_t)diagonal_top(d) + 1);
    return plan.bytes;
}

Status diagonal_lifted(Poly *out, bool *lifted, const Diagonal *d)
{
    Poly *base = base_of(d, false);
    const Lift lift = lift_of(d, base);
    /* diagonal_plain makes a whole power for each coefficient. */
    const double terms = operand_terms(lift.operation.operands[0]) * (double)diagonal_top(d) / 2;
    Plan plan;
    *lifted = plan_if_quicker(&plan, &lift, terms, 0);
    Status status = *lifted ? plan_run(out, &plan) : OK;
    poly_array_free(base, (size_t)diagonal_top(d) + 1);
    return status;
}
