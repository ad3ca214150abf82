/* The coordinates in which small orbits of one degree of freedom are circles. */
#include "oscillator/hamiltonian.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "number/integers.h"
#include "oscillator/potential_internal.h"

Status potential_frame(Poly *c, Poly *shear, Potential *v)
{
    TRY(potential_check_series(v));
    TRY(expansion_refresh(v->root));
    poly_set_si(c, 1, 1);
    poly_clear(shear);
    if (v->phase) {
        poly_set(c, &v->phase->stiffness);
        poly_set(shear, &v->phase->shear);
    } else if (potential_mass(v)) {
        poly_invert(c, potential_mass(v));
    }
    TRY(expansion_round(c, v->root));
    return expansion_round(shear, v->root);
}

Status potential_shear(Poly *out, Potential *v, const Poly *p)
{
    Poly c = {0}, shear = {0}, momentum = {0};
    Status status = potential_frame(&c, &shear, v);
    poly_set(out, p);
    if (!status && !poly_is_zero(&shear)) {
        poly_shift(&shear, &shear, VAR_Q, 1);
        poly_set_power(&momentum, VAR_P, 1);
        poly_sub(&momentum, &momentum, &shear);
        status = poly_substitute(out, out, VAR_P, &momentum);
    }
    poly_clear(&c);
    poly_clear(&shear);
    poly_clear(&momentum);
    return status;
}

Status potential_sheared_taylor(Poly *out, Potential *v, long degree)
{
    TRY(potential_taylor(out, v, degree));
    TRY(potential_shear(out, v, out));
    Poly inverse = {0};
    poly_invert(&inverse, potential_curvature(v));
    poly_mul(out, out, &inverse);
    poly_clear(&inverse);
    return budget_check();
}

Status potential_axis_ratio(Poly *out, Potential *v)
{
    Poly shear = {0};
    Status status = potential_frame(out, &shear, v);
    poly_invert(out, out);
    poly_mul(out, out, potential_curvature(v));
    poly_clear(&shear);
    return status;
}

bool is_odd_in_p(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (term_exponent(p->terms + i, VAR_P) % 2)
            return true;
    return false;
}

void potential_on_circle(Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        for (size_t j = 0; j < p->terms[i].count; j++)
            if (variable_is_coordinate(p->terms[i].powers[j].variable))
                p->terms[i].powers[j].variable += VAR_COS_PHI - VAR_Q;
    poly_normalize(p);
}

/* k/c, and its root if that is wanted. */
static Status find_scale(Poly *ratio, Poly *root, Potential *v, bool odd)
{
    TRY(potential_axis_ratio(ratio, v));
    if (!odd)
        return OK;
    const mpfr_prec_t usual = constant_precision();
    bool done = false;
    constant_set_precision(larger(v->root->precision, usual));
    mpq_ptr half = rationals_new(1);
    mpq_set_ui(half, 1, 2);
    Status status = poly_pow_positive(root, &done, ratio, half);
    rationals_free(half, 1);
    constant_set_precision(usual);
    TRY(status);
    if (!done)
        return fail("with odd powers of p this needs the square root of k/c, the ratio of the "
                    "second derivatives by q and by p, which holds symbols: "
                    "give them values, or write them so that it is a square, as in w^2*q^2/2 + "
                    "p^2/2. f and area need no root");
    return expansion_round(root, v->root);
}

Status potential_balance(Poly *out, Potential *v, const Poly *sheared)
{
    Poly ratio = {0}, root = {0}, power = {0}, part = {0}, sum = {0};
    Status status = find_scale(&ratio, &root, v, is_odd_in_p(sheared));
    poly_set_si(&power, 1, 1);
    for (long j = 0, last = poly_degree(sheared, VAR_P); !status && j <= last; j++) {
        poly_coefficient(&part, sheared, VAR_P, j);
        poly_mul(&part, &part, &power);
        if (j % 2) {
            poly_mul(&part, &part, &root);
            poly_mul(&power, &power, &ratio);
        }
        poly_append_multiple(&sum, &part, NULL, VAR_P, j);
    }
    poly_normalize(&sum);
    poly_swap(out, &sum);
    Poly *const used[] = {&ratio, &root, &power, &part, &sum};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++)
        poly_clear(used[i]);
    return status ? status : budget_check();
}
