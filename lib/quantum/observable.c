/* In a level, eta and alpha are as small as q^2. So a formula is expanded in all three together, by
 * putting eta q^2 for eta, alpha q^2 for alpha and p q for p: the power of q is then the grade of a
 * term. */
#include "quantum/observable.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/rounding.h"
#include "oscillator/hamiltonian.h"
#include "quantum/levels.h"

static const Variable energies[] = {VAR_ETA, VAR_ALPHA};
enum { ENERGY_COUNT = sizeof energies / sizeof *energies };

static Status expand_by_grade(Series *out, Potential *v, Formula *g, long level, long order)
{
    Poly value = {0};
    poly_set_power(&value, VAR_Q, 1);
    poly_add(&value, &value, potential_equilibrium(v, 0));
    formula_retain(g);
    Status status = formula_replace(&g, VAR_Q, &value);
    poly_set_power(&value, VAR_P, 1);
    poly_shift(&value, &value, VAR_Q, 1);
    poly_add(&value, &value, potential_equilibrium(v, 1));
    if (!status)
        status = formula_replace(&g, VAR_P, &value);
    poly_set_si(&value, level, 1);
    if (!status && level != EVERY_LEVEL)
        status = formula_replace(&g, VAR_N, &value);
    for (size_t i = 0; i < ENERGY_COUNT && !status; i++) {
        poly_set_power(&value, energies[i], 1);
        poly_shift(&value, &value, VAR_Q, 2);
        status = formula_replace(&g, energies[i], &value);
    }
    bool two_sided = true;
    if (!status)
        status = formula_expand(out, g, VAR_Q, 2 * order + 2);
    if (!status)
        status = formula_is_two_sided(&two_sided, g, out);
    formula_release(g);
    poly_clear(&value);
    return two_sided ? status : fail("it is not analytic there, since its two sides differ");
}

/* The terms as they were. *lowest falls to their least degree in eta and alpha together. */
static Status remove_grade(Poly *out, long *lowest, const Series *graded)
{
    for (long i = 0; i < graded->length; i++) {
        const Poly *c = &graded->coefficients[i];
        for (size_t at = 0; at < c->length; at++) {
            const Poly term = {.terms = c->terms + at, .length = 1};
            long degree = 0;
            for (size_t e = 0; e < ENERGY_COUNT; e++)
                degree += term_exponent(term.terms, energies[e]);
            const long power = graded->start + i - 2 * degree - term_exponent(term.terms, VAR_P);
            *lowest = degree < *lowest ? degree : *lowest;
            poly_append_multiple(out, &term, NULL, VAR_Q, power);
        }
    }
    poly_normalize(out);
    if (poly_low_degree(out, VAR_Q) < 0 || poly_low_degree(out, VAR_P) < 0 ||
        poly_divides_by(out, VAR_P) || poly_divides_by(out, VAR_ETA) ||
        poly_divides_by(out, VAR_ALPHA))
        return fail("it has a pole there, or a singularity that comes closer as eta falls");
    return OK;
}

static Status put_in_energy(Series *out, Potential *v, const Poly *g, long level, long order)
{
    TRY(level_series(out, v, level, order));
    if (out->start > 1 && poly_low_degree(g, VAR_ALPHA) < 0)
        return fail("cannot divide by alpha, since this level has no term in eta^1");
    return series_substitute_in_poly(out, g, VAR_ALPHA, out);
}

Status observable_from_formula(Series *out, Potential *v, Formula *g, long level, long order)
{
    TRY(levels_reserve(v, level, order, "averages"));
    for (Variable x = VAR_Q_1; variable_is_coordinate(x); x++)
        if (formula_depends_on(g, x))
            return fail("this system has the coordinates q and p, and no %s", variable_name(x));
    Poly terms = {0};
    long lowest = 0;
    /* It takes the kind of the potential's coefficients. A divisor cannot hold decimals. */
    const mpfr_prec_t usual = constant_precision(), decimals = potential_precision(v);
    constant_set_precision(decimals ? decimals : usual);
    rounding_set(formula_has_symbol_besides(g, VAR_Q) ? 0 : decimals);
    Status status = expand_by_grade(out, v, g, level, order);
    rounding_set(0);
    constant_set_precision(usual);
    if (!status)
        status = remove_grade(&terms, &lowest, out);
    if (!status && decimals)
        status = poly_to_decimals(&terms, &terms, decimals);
    if (status && (status->kind == FAILURE_ERROR || status->kind == FAILURE_PRECISION))
        status = status_prefix(status, "cannot expand this formula about the minimum: ");
    if (!status)
        status = poly_depends_on(&terms, VAR_ALPHA)
                     ? put_in_energy(out, v, &terms, level, order - lowest)
                     : series_from_poly(out, &terms, VAR_ETA, order + 1);
    if (!status)
        series_truncate(out, out, order + 1);
    poly_clear(&terms);
    return status;
}

Status observable_from_series(Series *out, Potential *v, const Series *g, long level, long order)
{
    if (g->start < 0 || g->order < 1)
        return fail("cannot average a formula that has a pole at the minimum");
    Poly terms = {0};
    series_to_poly(&terms, g);
    Formula *formula = formula_from_poly(&terms);
    Status status = OK;
    for (size_t i = 0; i < ENERGY_COUNT && !status; i++)
        if (poly_low_degree(&terms, energies[i]) < 0)
            status = fail("this series divides by %s, so its unknown terms may matter at any "
                          "order; average the formula itself",
                          variable_name(energies[i]));
    if (!status)
        status = observable_from_formula(out, v, formula, level,
                                         2 * order < g->order ? order : (g->order - 1) / 2);
    formula_release(formula);
    poly_clear(&terms);
    return status;
}
