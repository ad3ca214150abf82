/* From a formula to the series in q whose time average period/period.h takes. */
#include "period/period.h"

#include "algebra/divisor.h"
#include "curve/forecast.h"
#include "oscillator/hamiltonian.h"
#include "oscillator/taylor.h"

/* As in the potential, a symbol under a root is taken to be positive. */
static Status expand(Series *out, Formula *g, long order, bool both_sides)
{
    bool two_sided = true;
    series_set_positive_symbols(true);
    Status status = formula_expand(out, g, VAR_Q, order);
    if (!status && both_sides)
        status = formula_is_two_sided(&two_sided, g, out);
    series_set_positive_symbols(false);
    return status || two_sided ? status
                               : fail("it is not analytic there, since its two sides differ");
}

/* On the orbit alpha is as small as q^2, so with alpha q^2 for alpha the power of q is the grade of
 * a term. Lowers *known below each term that an expansion up to q^powers leaves out. */
static Status allow_for_poles(long *known, Formula *g, long powers)
{
    Poly value = {0};
    poly_set_power(&value, VAR_Q, 2);
    poly_shift(&value, &value, VAR_ALPHA, 1);
    Formula *graded = formula_retain(g);
    Series s = {0};
    Status status = formula_replace(&graded, VAR_ALPHA, &value);
    if (!status)
        status = expand(&s, graded, powers, false);
    bool singular = status && status->kind == FAILURE_ERROR;
    for (long i = 0, grade = s.start; !status && i < s.length; i++, grade++) {
        const Poly *c = s.coefficients + i;
        const long lowest = poly_low_degree(c, VAR_ALPHA),
                   first = grade > 0 ? (grade + 1) / 2 : grade / 2;
        singular = singular || poly_divides_by(c, VAR_ALPHA);
        if (c->length && grade - 2 * lowest >= powers && first < *known)
            *known = first;
    }
    if (singular) {
        status_free(status);
        status = fail("as alpha falls, no few powers of q describe it over the whole swing");
    }
    formula_release(graded);
    series_clear(&s);
    poly_clear(&value);
    return status;
}

Status average_of_formula(Series *out, Potential *v, Formula *g, long order)
{
    TRY(forecast_period(v, order, "average"));
    TRY(potential_check_series(v));
    bool in_plane = potential_hamiltonian(v);
    for (Variable x = VAR_P; variable_is_coordinate(x); x++)
        in_plane = in_plane || formula_depends_on(g, x);
    Formula *centred = NULL;
    Series expansion = {0};
    Status status = in_plane ? potential_along_ray(&centred, v, g)
                             : taylor_centre(&centred, g, potential_minimum(v));
    if (!status)
        status = in_plane ? potential_expand(&expansion, v, g, 2 * order + 2)
                          : expand(&expansion, centred, 2 * order + 2, true);
    long known = order + 1;
    if (!status && formula_depends_on(centred, VAR_ALPHA))
        status = allow_for_poles(&known, centred, 2 * order + 2);
    if (status && (status->kind == FAILURE_ERROR || status->kind == FAILURE_PRECISION))
        status = status_prefix(status, "cannot expand this formula about the minimum: ");
    if (!status)
        status = (in_plane ? average_in_plane : average_series)(out, v, &expansion, order);
    if (!status)
        series_truncate(out, out, known);
    series_clear(&expansion);
    formula_release(centred);
    return status;
}
