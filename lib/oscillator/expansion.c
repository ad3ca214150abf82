/* The coefficients of a potential that is given by a formula, of the most exact kind that serves.
 */
#include "oscillator/potential_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/rounding.h"
#include "base/memory.h"
#include "lagrange/grading.h"
#include "oscillator/point.h"

enum { FIRST_LOOK = 9 }; /* the powers that the default order needs */

static const Poly *as_polynomial(const Formula *f)
{
    return f->kind == FORMULA_POLY && poly_low_degree(&f->poly, VAR_Q) >= 0 &&
                   !poly_divides_by(&f->poly, VAR_Q)
               ? &f->poly
               : NULL;
}

bool holds_transcendental(const Poly *c)
{
    for (Variable x = -1; poly_next_variable(&x, c) && variable_is_constant(x);)
        if (!variable_is_radical(x))
            return true;
    return false;
}

Status expansion_round(Poly *c, Potential *v)
{
    const bool rounded = v->decimal || holds_transcendental(c);
    v->rounds = v->rounds || rounded;
    v->irrational = v->irrational || poly_has_constant(c);
    return rounded ? poly_to_decimals(c, c, v->precision) : OK;
}

Status expansion_refresh(Potential *v)
{
    const mpfr_prec_t wanted = v->wanted > constant_precision() ? v->wanted : constant_precision();
    if (wanted <= v->precision)
        return OK;
    Poly curvature = {0};
    Status status = v->decimal ? poly_to_decimals(&curvature, &v->exact_curvature, wanted) : OK;
    if (!status && v->decimal)
        poly_swap(&v->curvature, &curvature);
    poly_clear(&curvature);
    TRY(status);
    for (int j = 0; j < ETA_POWERS; j++)
        series_clear(&v->parts[j].rounded);
    if (v->phase)
        series_clear(&v->phase->graded.rounded);
    v->precision = wanted;
    return OK;
}

/* A divisor cannot hold decimals, so a formula with symbols is rounded only at the end. */
static Status expand_further(Series *taylor, const Potential *v, Formula *formula, long power,
                             bool with_constant)
{
    const long grown = taylor->order + taylor->order / 2;
    const mpfr_prec_t usual = constant_precision();
    if (v->decimal && !formula_has_parameter(formula)) {
        constant_set_precision(v->precision);
        rounding_set(v->precision);
    }
    Status status =
        taylor_expand(taylor, formula, power < grown ? grown : power + 1, with_constant);
    rounding_set(0);
    constant_set_precision(usual);
    return status;
}

/* A fraction among decimals is one too, since sums of decimals alone are the quickest. */
static Status make_decimal(Poly *c, Potential *v)
{
    TRY(expansion_round(c, v));
    if (poly_has_error(c))
        return OK;
    Poly error = {0};
    poly_set_power(&error, VAR_ERROR, 1);
    mpq_div_2exp(error.terms->coefficient, error.terms->coefficient, (mp_bitcnt_t)v->precision);
    poly_addmul(c, c, &error);
    poly_clear(&error);
    return OK;
}

Status expansion_of_part(Poly *out, Potential *v, EtaPart *part, long power, bool with_constant)
{
    Series *taylor = v->decimal ? &part->rounded : &part->taylor;
    TRY(expansion_refresh(v));
    if (as_polynomial(part->formula)) {
        poly_coefficient(out, &part->formula->poly, VAR_Q, power);
    } else {
        if (power >= taylor->order)
            TRY(expand_further(taylor, v, part->formula, power, with_constant));
        poly_set(out, series_at(taylor, power));
    }
    if (v->decimal)
        TRY(make_decimal(out, v));
    else if (power >= 2 || with_constant)
        v->irrational = v->irrational || poly_has_constant(out);
    return OK;
}

Status expansion_coefficient(Poly *out, Potential *v, int j, long power)
{
    TRY(expansion_of_part(out, v, &v->parts[j], power, j > 0));
    return status_prefix(potential_check_symbols(out), "the coefficient of q^%ld in the potential ",
                         power);
}

/* ratios[i] becomes the coefficient of q^(i + 2) in V, over the curvature, for 0 < i < count. */
static Status look_at_part(bool *transcendental, Poly *ratios, long count, Potential *v, int j)
{
    const Poly *whole = as_polynomial(v->parts[j].formula);
    Poly c = {0}, inverse = {0};
    poly_invert(&inverse, &v->curvature);
    Status status = OK;
    for (size_t i = 0; !status && i < (whole ? whole->length : FIRST_LOOK); i++) {
        const long power = whole ? term_exponent(&whole->terms[i], VAR_Q) : (long)i;
        const bool repeated = whole && i > 0 && power == term_exponent(&whole->terms[i - 1], VAR_Q);
        if (repeated || (power < 2 && j == 0))
            continue;
        status = expansion_coefficient(&c, v, j, power);
        if (j == 0)
            poly_mul(&c, &c, &inverse);
        *transcendental = *transcendental || ((power != 2 || j > 0) && holds_transcendental(&c));
        if (j == 0 && power > 2 && power - 2 < count)
            poly_swap(ratios + power - 2, &c);
    }
    poly_clear(&c);
    poly_clear(&inverse);
    return status;
}

Status expansion_use_decimals(Potential *v)
{
    v->decimal = v->rounds = true;
    v->precision = 0;
    poly_set(&v->exact_curvature, &v->curvature);
    return expansion_refresh(v);
}

/* Constants stay exact where they are roots, or only rescale q and V. */
Status expansion_begin(Potential *v)
{
    enum { MOST_RATIOS = 256 };
    Poly *ratios = poly_array_new(MOST_RATIOS);
    Grading grading = {0};
    bool transcendental = false;
    Status status = OK;
    for (int j = 0; j < ETA_POWERS && !status && v->parts[j].formula; j++)
        status = look_at_part(&transcendental, ratios, MOST_RATIOS, v, j);
    const bool rescaled = !v->parts[1].formula && grading_find(&grading, ratios, MOST_RATIOS - 1);
    grading_clear(&grading);
    poly_array_free(ratios, MOST_RATIOS);
    if (status || !transcendental || rescaled)
        return status;
    return expansion_use_decimals(v);
}

/* A minimum without a curvature is still a well. */
static Status find_curvature(Potential *v, bool level)
{
    EtaPart *part = v->parts;
    Status status = taylor_expand(&part->taylor, part->formula, FIRST_LOOK, false);
    if (!status && level && part->taylor.start <= 1 &&
        part->taylor.start + part->taylor.length > 1) {
        poly_clear(part->taylor.coefficients + 1 - part->taylor.start);
        series_normalize(&part->taylor);
    }
    if (!status)
        status = taylor_curvature(&v->curvature, &part->taylor);
    bool flat = false;
    if (status && status->kind <= FAILURE_PRECISION)
        status_free(poly_vanishes(&flat, series_at(&part->taylor, 2)));
    if (!flat || !point_is_minimum_at_zero(part->formula))
        return status;
    v->no_series = memory_string(status->message);
    poly_clear(&v->curvature);
    status_free(status);
    return OK;
}

static Status from_formula(Potential **out, Formula *formula, const Poly *at, bool level)
{
    Potential *v = potential_new(FAMILY_V);
    Formula *parts[ETA_POWERS] = {0};
    poly_set(&v->minimum, at);
    Status status = taylor_split(parts, formula);
    if (!status && !formula_depends_on(parts[0], VAR_Q))
        status = fail("the potential does not depend on q%s, so it has no minimum: write it in q, "
                      "or in q_1, q_2, ...",
                      parts[1] ? " but for its terms in eta" : "");
    for (int j = 0; j < ETA_POWERS; j++) {
        if (!status && parts[j])
            status = taylor_centre(&v->parts[j].formula, parts[j], at);
        formula_release(parts[j]);
    }
    if (!status)
        status = find_curvature(v, level);
    if (!status && !v->no_series)
        status = expansion_begin(v);
    return potential_finish(out, v, status);
}

Status potential_from_formula(Potential **out, Formula *formula, const Poly *at)
{
    return from_formula(out, formula, at, false);
}

Status potential_from_level_formula(Potential **out, Formula *formula)
{
    return from_formula(out, formula, &(Poly){0}, true);
}

Status potential_check_series(const Potential *v)
{
    if (v->phase && v->phase->modes)
        return fail(
            "this is for one degree of freedom, in q and p; the declared system is in q_i and p_i, "
            "and has normal_form, frequencies, energy and level([k1, k2, ...])");
    if (!v->no_series)
        return OK;
    return fail("this well has no series, since %s; period(a, mass = m) and "
                "eigenvalue(k, hbar = h) give its periods and levels as numbers",
                v->no_series);
}

Formula *potential_eta_formula(const Potential *v, int j)
{
    return v->root->parts[j].formula;
}

Status potential_eta_coefficient(Poly *out, Potential *v, int j, long power)
{
    TRY(potential_check_series(v));
    poly_clear(out);
    return potential_eta_formula(v, j) ? expansion_coefficient(out, v->root, j, power) : OK;
}
