/* With k and c of oscillator/hamiltonian.h, and a unit j whose square is -k/c,
 *     q = lambda (z + w/2k),    p + h q/c = lambda j (z - w/2k).
 * That makes the quadratic part eta z w, and takes no root. */
#include "quantum/weyl.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "quantum/ladder_levels.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"

/* Adds a polynomial in q and p. */
static Status add_symbol(Ladder *h, Potential *v, const Poly *symbol, Effect effect)
{
    enum { SHEARED, Z, W, POSITION, MOMENTUM, SQUARE, PART, SUM, COUNT };
    Poly *t = poly_array_new(COUNT);
    Status status = potential_shear(t + SHEARED, v, symbol);
    poly_set_power(t + Z, VAR_Q_1, 1);
    poly_set_power(t + W, VAR_P_1, 1);
    poly_invert(t + PART, potential_curvature(v));
    poly_mul(t + W, t + W, t + PART);
    poly_scale_si(t + W, t + W, 1, 2);
    poly_add(t + POSITION, t + Z, t + W);
    poly_sub(t + MOMENTUM, t + Z, t + W);
    poly_mul(t + SQUARE, t + MOMENTUM, t + MOMENTUM);
    poly_mul(t + SQUARE, t + SQUARE, &h->square);
    const long degree = poly_degree(t + SHEARED, VAR_P);
    for (long odd = 0; odd < 2 && !status; odd++) {
        poly_clear(t + SUM);
        for (long power = degree - (degree + odd) % 2; power >= 0 && !status; power -= 2) {
            poly_mul(t + SUM, t + SUM, t + SQUARE);
            poly_coefficient(t + PART, t + SHEARED, VAR_P, power);
            status = poly_substitute(t + PART, t + PART, VAR_Q, t + POSITION);
            poly_add(t + SUM, t + SUM, t + PART);
        }
        if (odd)
            poly_mul(t + SUM, t + SUM, t + MOMENTUM);
        effect.imaginary = odd;
        ladder_add(h, t + SUM, effect);
    }
    poly_array_free(t, COUNT);
    return status ? status : budget_check();
}

/* The terms of H, W and U that go with lambda^j. */
static Status read_order(Poly *out, Potential *v, long j)
{
    Poly c = {0};
    Status status = potential_taylor(out, v, j + 2);
    for (int tier = 1; tier < TIERS && j + 2 > 2L * tier && !status; tier++) {
        status = potential_eta_coefficient(&c, v, tier, j + 2 - 2L * tier);
        poly_shift(&c, &c, VAR_Q, j + 2 - 2L * tier);
        poly_add(out, out, &c);
    }
    poly_clear(&c);
    return status;
}

/* For the terms of a polynomial of that degree, or with -1 of any formula. */
static Status reserve(long degree, long order, const char *job)
{
    TRY(perturbation_check_order(order));
    const double last = (double)(degree >= 0 && degree < 2 * order ? degree : 2 * order);
    return budget_reserve(last * last / 4 * (sizeof(LadderTerm) + last), "the %s at order %ld", job,
                          order);
}

/* H/eta through lambda^(2 order), with lambda^2 = eta; without the constants W(0) and U(0). It is
 * not finished. Clear it even after a failure. */
static Status weyl_ladder(Ladder *out, Potential *v, long order)
{
    TRY(reserve(potential_hamiltonian_degree(v), order, "levels"));
    Poly part = {0}, shear = {0};
    Status status = potential_taylor(&part, v, 2 * order + 2); /* which settles the precision */
    if (!status)
        status = potential_frame(&part, &shear, v);
    out->modes = 1;
    poly_set_si(out->frequencies, 1, 1);
    poly_invert(&part, &part);
    poly_mul(&out->square, &part, potential_curvature(v));
    poly_neg(&out->square, &out->square);
    for (long j = 2 * order; j > 0 && !status; j--) {
        status = read_order(&part, v, j);
        if (!status && !poly_is_zero(&part))
            status = add_symbol(out, v, &part, (Effect){.order = j});
    }
    poly_clear(&part);
    poly_clear(&shear);
    return status;
}

Status weyl_level(Series *out, Potential *v, long level, long order)
{
    Ladder h = {0};
    Status status = weyl_ladder(&h, v, order);
    if (!status) {
        ladder_finish(&h);
        const LadderQuestion question = {&h, level == EVERY_LEVEL ? NULL : &level, order,
                                         .single = true, .parity = true};
        series_prepare(out, VAR_ETA, 1, order + 2);
        status = ladder_levels(out->coefficients, &question, "levels");
        series_normalize(out);
    }
    ladder_clear(&h);
    return status;
}

/* parts[j] gets the terms that go with lambda^j, once the lowest power of eta is taken out. */
static void grade_observable(Poly *parts, const Series *observable, long top)
{
    for (long a = 0; a < observable->length; a++) {
        const Poly *c = &observable->coefficients[a];
        for (const Term *term = c->terms; c->length && term < c->terms + c->length; term++) {
            const long j = 2 * a + term_exponent(term, VAR_Q) + term_exponent(term, VAR_P);
            if (j <= top)
                poly_append(&parts[j], term->coefficient, term->powers, term->count);
        }
    }
    for (long j = 0; j <= top; j++)
        poly_normalize(&parts[j]);
}

Status weyl_mean(Series *out, Potential *v, const Series *observable, long level)
{
    const long order = observable_reach(observable);
    long degree = 0;
    for (long a = 0; a < observable->length; a++)
        for (Variable x = VAR_Q; x <= VAR_P; x++)
            degree = larger(degree, poly_degree(&observable->coefficients[a], x));
    TRY(reserve(degree, order, "averages"));
    Ladder h = {0};
    Status status = weyl_ladder(&h, v, order);
    const size_t count = status ? 0 : 2 * (size_t)order + 1;
    Poly *parts = poly_array_new(count);
    if (!status)
        grade_observable(parts, observable, 2 * order);
    for (size_t j = 1; j < count && !status; j++)
        if (!poly_is_zero(&parts[j]))
            status = add_symbol(&h, v, &parts[j], (Effect){.order = (long)j, .slope = true});
    if (!status) {
        ladder_finish(&h);
        const LadderQuestion question = {
            &h, level == EVERY_LEVEL ? NULL : &level, order, .single = true,
            .parity = observable->length == 1 && !potential_eta_formula(v, 1)};
        series_prepare(out, VAR_ETA, observable->order - order - 1, observable->order);
        if (h.has_slope)
            status = ladder_levels(out->coefficients, &question, "averages");
        poly_swap(out->coefficients, parts);
        series_normalize(out);
    }
    poly_array_free(parts, count);
    ladder_clear(&h);
    return status;
}
