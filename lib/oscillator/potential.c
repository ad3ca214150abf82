/* Where the coefficients of a potential come from. */
#include "oscillator/potential_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "base/limits.h"
#include "base/memory.h"

long family_first(Family family)
{
    return family == FAMILY_EPSILON ? 1 : 3;
}

static long power_of(Family family, long index)
{
    return family == FAMILY_EPSILON ? 2 * index + 2 : index;
}

static const char *family_name(Family family)
{
    return family == FAMILY_EPSILON ? "epsilon" : "v";
}

Potential *potential_new(Family family)
{
    Potential *v = memory_new(1, sizeof *v);
    v->references = 1;
    v->root = v;
    v->family = family;
    poly_set_si(&v->curvature, 1, 1);
    return v;
}

Potential *potential_retain(Potential *v)
{
    v->references++;
    return v;
}

void potential_release(Potential *v)
{
    if (!v || --v->references > 0)
        return;
    for (size_t i = 0; i < v->override_count; i++)
        poly_clear(&v->overrides[i].value);
    memory_free(v->overrides);
    for (size_t i = 0; i < v->known_count; i++)
        poly_array_free(v->known[i], 1);
    memory_free(v->known);
    if (v->rule.release)
        v->rule.release(v->rule.context);
    if (v->root != v)
        potential_release(v->root);
    for (int j = 0; j < ETA_POWERS; j++) {
        formula_release(v->parts[j].formula);
        series_clear(&v->parts[j].taylor);
        series_clear(&v->parts[j].rounded);
    }
    phase_space_free(v->phase);
    poly_clear(&v->mass);
    memory_free(v->no_series);
    poly_clear(&v->correction);
    poly_clear(&v->curvature);
    poly_clear(&v->exact_curvature);
    poly_clear(&v->minimum);
    memory_free(v);
}

Status potential_finish(Potential **out, Potential *v, Status status)
{
    if (!status)
        status = budget_check();
    if (status)
        potential_release(v);
    else
        *out = v;
    return status;
}

Status potential_check_symbols(const Poly *c)
{
    for (Variable x = VAR_DIVISOR - 1; poly_next_variable(&x, c);) {
        if (!variable_is_divisor(x))
            return fail("holds %s, which the expansions use: give that symbol another name",
                        variable_name(x));
        TRY(potential_check_symbols(divisor_value(x)));
    }
    return OK;
}

static Status check_member(const Poly *c, Family family, long index)
{
    return status_prefix(potential_check_symbols(c), "%s_%ld ", family_name(family), index);
}

static Status check_index(Family family, long index)
{
    if (index < family_first(family))
        return fail("there is no %s_%ld: the first is %s_%ld", family_name(family), index,
                    family_name(family), family_first(family));
    const long last = family == FAMILY_EPSILON ? LIMIT_ORDER : 2 * LIMIT_ORDER + 2;
    if (index > last)
        return fail_as(FAILURE_LIMIT, "the index of %s_%ld is too large: the limit is %ld",
                       family_name(family), index, last);
    return OK;
}

/* Multiplies by the ratio of the coefficient of q^power in V to its member of the family, or
 * divides by it: 2 k for v, and k^(power/2)/power! for epsilon. */
static Status rescale(Poly *c, const Potential *v, Family family, long power, bool divide)
{
    if (poly_is_zero(c))
        return OK;
    mpq_t number;
    mpq_init(number);
    mpq_set_ui(number, family == FAMILY_V ? 2 : 1, 1);
    if (family == FAMILY_EPSILON)
        mpz_fac_ui(mpq_denref(number), (unsigned long)power);
    if (divide)
        mpq_inv(number, number);
    Poly factor = {0};
    const long exponent = family == FAMILY_V ? 1 : power / 2;
    Status status = poly_pow(&factor, potential_curvature(v), divide ? -exponent : exponent);
    poly_scale(&factor, &factor, number);
    poly_mul(c, c, &factor);
    poly_clear(&factor);
    mpq_clear(number);
    return status ? status : budget_check();
}

static Status convert(Poly *c, const Potential *v, long power, Family from, Family to)
{
    if (from == to)
        return OK;
    TRY(rescale(c, v, from, power, false));
    return rescale(c, v, to, power, true);
}

/* Adds to `sum` the term of V that the member `c` of the family stands for. */
static Status add_term(Poly *sum, const Potential *v, Family family, long power, const Poly *c)
{
    Poly term = {0};
    poly_set(&term, c);
    Status status = rescale(&term, v, family, power, false);
    poly_append_multiple(sum, &term, NULL, VAR_Q, power);
    poly_normalize(sum);
    poly_clear(&term);
    return status;
}

Potential *potential_generic(Family family)
{
    Potential *v = potential_new(family);
    v->generic = true;
    return v;
}

Potential *potential_from_rule(Family family, Rule rule)
{
    Potential *v = potential_new(family);
    v->rule = rule;
    return v;
}

static Status pendulum_coefficient(Poly *out, long index, void *context)
{
    (void)context;
    poly_set_si(out, index % 2 ? -1 : 1, 1);
    mpq_mul_2exp(out->terms->coefficient, out->terms->coefficient, (mp_bitcnt_t)index);
    return OK;
}

Potential *potential_pendulum(void)
{
    return potential_from_rule(FAMILY_EPSILON, (Rule){.coefficient = pendulum_coefficient});
}

Status potential_from_list(Potential **out, Family family, const Poly *coefficients, size_t count)
{
    TRY(check_index(family, family_first(family) + (long)(count ? count - 1 : 0)));
    Potential *v = potential_new(family);
    Poly sum = {0};
    poly_set_power(&sum, VAR_Q, 2);
    poly_scale_si(&sum, &sum, 1, 2);
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        const long index = family_first(family) + (long)i;
        status = check_member(&coefficients[i], family, index);
        if (!status && !poly_is_zero(&coefficients[i]))
            status = add_term(&sum, v, family, power_of(family, index), &coefficients[i]);
    }
    v->parts->formula = formula_from_poly(&sum);
    if (!status)
        status = expansion_begin(v);
    poly_clear(&sum);
    return potential_finish(out, v, status);
}

static Status corrected_formula(Potential *v, Potential *base, const Override *change, long index)
{
    Poly difference = {0};
    Status status = potential_coefficient(&difference, base, change->family, index);
    poly_sub(&difference, &change->value, &difference);
    poly_set(&v->correction, &base->correction);
    if (!status)
        status = add_term(&v->correction, v, change->family, change->power, &difference);
    Formula *correction = formula_from_poly(&v->correction);
    if (!status)
        status =
            formula_combine(&v->parts->formula, FORMULA_ADD, v->root->parts->formula, correction);
    formula_release(correction);
    poly_clear(&difference);
    return status;
}

static Status check_coefficients(const Potential *v)
{
    if (v->phase && !v->phase->modes)
        return fail(
            "this needs H = p^2/(2*m) + V(q), and the declared Hamiltonian is not of that form");
    return potential_check_series(v);
}

Status potential_with(Potential **out, Potential *base, Family family, long index,
                      const Poly *value)
{
    TRY(check_index(family, index));
    TRY(check_member(value, family, index));
    TRY(check_coefficients(base));
    Potential *v = potential_new(base->family);
    v->root = potential_retain(base->root);
    poly_set(&v->minimum, &base->minimum);
    poly_set(&v->mass, &base->mass);
    v->root->irrational = v->root->irrational || poly_has_constant(value);
    const Override change = {power_of(family, index), family, *value};
    v->overrides = memory_new(base->override_count + 1, sizeof *v->overrides);
    for (size_t i = 0; i <= base->override_count; i++) {
        const Override *from = i < base->override_count ? &base->overrides[i] : &change;
        if (from != &change && from->power == change.power)
            continue;
        Override *to = &v->overrides[v->override_count++];
        *to = (Override){.power = from->power, .family = from->family};
        poly_set(&to->value, &from->value);
    }
    return potential_finish(out, v,
                            base->parts->formula ? corrected_formula(v, base, &change, index) : OK);
}

static Status rule_coefficient(Poly *out, Potential *v, long index)
{
    if ((size_t)index >= v->known_count) {
        const size_t old_count = v->known_count;
        v->known = memory_grow(v->known, &v->known_count, (size_t)index + 1, sizeof *v->known);
        for (size_t i = old_count; i < v->known_count; i++)
            v->known[i] = NULL;
    }
    if (!v->known[index]) {
        TRY(v->rule.coefficient(out, index, v->rule.context));
        TRY(check_member(out, v->family, index));
        TRY(budget_check());
        v->known[index] = poly_array_new(1);
        poly_set(v->known[index], out);
    }
    poly_set(out, v->known[index]);
    return OK;
}

Status potential_coefficient(Poly *out, Potential *v, Family family, long index)
{
    TRY(check_index(family, index));
    TRY(check_coefficients(v));
    const long power = power_of(family, index);
    TRY(expansion_refresh(v->root));
    for (size_t i = 0; i < v->override_count; i++)
        if (v->overrides[i].power == power) {
            poly_set(out, &v->overrides[i].value);
            TRY(expansion_round(out, v->root));
            return convert(out, v, power, v->overrides[i].family, family);
        }
    v = v->root;
    if (v->parts->formula) {
        TRY(expansion_coefficient(out, v, 0, power));
        return rescale(out, v, family, power, true);
    }
    const long own_index = v->family == FAMILY_EPSILON ? power / 2 - 1 : power;
    if (v->family == FAMILY_EPSILON && power % 2)
        poly_clear(out);
    else if (v->generic)
        poly_set_power(out, (v->family == FAMILY_V ? VAR_V : VAR_EPSILON) + (Variable)own_index, 1);
    else
        TRY(rule_coefficient(out, v, own_index));
    TRY(expansion_round(out, v));
    return convert(out, v, power, v->family, family);
}

void potential_sharpen(Potential *v, mpfr_prec_t precision)
{
    v->root->wanted = larger(v->root->wanted, precision);
}

mpfr_prec_t potential_precision(const Potential *v)
{
    const Potential *root = v->root;
    return root->rounds ? larger(root->precision, larger(root->wanted, constant_precision())) : 0;
}

bool potential_is_irrational(const Potential *v)
{
    return v->root->irrational;
}

const Poly *potential_curvature(const Potential *v)
{
    return &v->root->curvature;
}

const Poly *potential_exact_curvature(const Potential *v)
{
    return v->root->decimal ? &v->root->exact_curvature : &v->root->curvature;
}

const Poly *potential_minimum(const Potential *v)
{
    return &v->minimum;
}

Formula *potential_formula(const Potential *v)
{
    return v->parts->formula;
}

long potential_degree(const Potential *v)
{
    const bool polynomial = v->parts->formula && v->parts->formula->kind == FORMULA_POLY;
    return polynomial ? poly_degree(&v->parts->formula->poly, VAR_Q) : -1;
}

bool potential_is_generic(const Potential *v, Family *family)
{
    if (family)
        *family = v->family;
    return v->generic;
}

bool potential_is_pendulum(const Potential *v)
{
    return v->rule.coefficient == pendulum_coefficient;
}

long potential_probe_order(const Potential *v)
{
    long order = 32;
    for (size_t i = 0; i < v->override_count; i++)
        order = larger(order, v->overrides[i].power / 2);
    return smaller(order, LIMIT_ORDER);
}

Status potential_is_even(bool *even, Potential *v, long order)
{
    TRY(check_coefficients(v));
    *even = v->parts->formula ? formula_looks_even(v->parts->formula, VAR_Q)
                              : v->family == FAMILY_EPSILON;
    for (size_t i = 0; !v->parts->formula && i < v->override_count; i++)
        if (v->overrides[i].power % 2 && !poly_is_zero(&v->overrides[i].value)) {
            *even = false;
            return OK;
        }
    if (*even || potential_degree(v) >= 0)
        return OK;
    const long probe = potential_probe_order(v);
    Poly c = {0};
    Status status = OK;
    long index = 1;
    while (!status && poly_is_zero(&c) && index < 2 * larger(order, probe))
        status = potential_coefficient(&c, v, FAMILY_V, index += 2);
    *even = status || poly_is_zero(&c);
    poly_clear(&c);
    if (status && status->kind == FAILURE_ERROR && index > 2 * order + 2) {
        status_free(status); /* a rule need not reach past the order */
        return OK;
    }
    return status;
}
