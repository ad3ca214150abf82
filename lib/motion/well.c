#include "motion/well.h"

#include "algebra/constant.h"
#include "analysis/continuation.h"
#include "analysis/dense.h"
#include "analysis/enclosure.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"

#include <math.h>

enum { MOST_FLOOR_BITS = 16384 };

/* What is made of a derivative when it is needed, for the precision at hand. */
typedef struct Prepared {
    Dense dense;
    Enclosure *enclosure;
    mpfr_prec_t precision; /* of the enclosure */
} Prepared;

static Status symbol_failure(void)
{
    return fail("the potential holds a symbol, and this needs numbers: declare one such as "
                "`potential pendulum`");
}

Status well_constant(double *out, const Poly *p)
{
    Real x;
    real_init(&x, 64);
    Status status = poly_is_number(p) ? poly_evaluate(&x, p, VAR_Q, NULL) : symbol_failure();
    *out = ball_to_double(&x);
    real_clear(&x);
    return status;
}

Status well_check_numeric(Potential *v)
{
    const Formula *formula = potential_hamiltonian(v);
    for (int i = 0; formula && i < 2 * modes_degrees(potential_modes(v)); i++)
        if (formula_has_parameter(formula) || !poly_is_number(potential_equilibrium(v, i)))
            return fail("the Hamiltonian holds a symbol, and this needs numbers");
    if (formula)
        return OK;
    formula = potential_formula(v);
    if (formula)
        return formula_has_symbol_besides(formula, VAR_Q) || !poly_is_number(potential_minimum(v))
                   ? symbol_failure()
                   : OK;
    Family family = FAMILY_EPSILON;
    if (potential_is_generic(v, &family))
        return symbol_failure();
    Shape shape = {0};
    Status status = potential_general_shape(&shape, v, potential_probe_order(v));
    for (long j = 0; !status && j <= shape.top; j++)
        if (!poly_is_number(shape.g + j))
            status = symbol_failure();
    shape_clear(&shape);
    return status;
}

long well_floor_bits(const Real *value)
{
    return smaller(larger(ball_size(value), 0), MOST_FLOOR_BITS);
}

static void examine_minimum(Well *well)
{
    Real *w = balls_new(2, 128), *value = w + 1;
    well->regular = status_succeeded(formula_evaluate(value, well->derivatives[0], VAR_Q, w));
    well->floor_bits = well->regular ? well_floor_bits(value) : 0;
    well->regular =
        well->regular && status_succeeded(formula_evaluate(value, well->derivatives[2], VAR_Q, w));
    balls_free(w, 2);
}

Status well_from_function(Well *out, Formula *formula)
{
    well_clear(out);
    out->reach = INFINITY;
    out->dense = formula->kind == FORMULA_POLY && dense_suits(&formula->poly);
    out->prepared = memory_new(3, sizeof *out->prepared);
    out->derivatives[0] = formula_retain(formula);
    TRY(formula_diff(out->derivatives + 1, formula, VAR_Q));
    TRY(formula_diff(out->derivatives + 2, out->derivatives[1], VAR_Q));
    examine_minimum(out);
    out->continuation = continuation_new(formula, out->regular);
    return OK;
}

static Status well_fill(Well *out, Potential *v, Formula *formula, double reach)
{
    TRY(well_from_function(out, formula));
    out->reach = reach;
    TRY(well_constant(&out->minimum, potential_minimum(v)));
    return well_constant(&out->curvature, potential_curvature(v));
}

Status well_from_formula(Well *out, Potential *v)
{
    Formula *formula = NULL;
    TRY(well_check_numeric(v));
    TRY(orbit_closed_form(&formula, v));
    Status status = formula ? well_fill(out, v, formula, INFINITY) : OK;
    formula_release(formula);
    return status;
}

static Status find_reach(double *reach, const Shape *shape, mpfr_prec_t bits)
{
    Real g;
    real_init(&g, 64);
    Status status = OK;
    *reach = INFINITY;
    for (long j = shape->top - shape->top / 4; !status && j <= shape->top; j++) {
        status = poly_is_number(shape->g + j) ? poly_evaluate(&g, shape->g + j, VAR_Q, NULL)
                                              : symbol_failure();
        if (!status && !poly_is_zero(shape->g + j))
            *reach = fmin(*reach, exp2(-(double)(bits + ball_size(&g)) / (double)j));
    }
    real_clear(&g);
    return status;
}

/* V = k (q^2/2) (1 + G) */
static Formula *taylor_polynomial(const Shape *shape, const Poly *curvature)
{
    Poly sum = {0};
    mpq_t half;
    mpq_init(half);
    mpq_set_ui(half, 1, 2);
    poly_append(&sum, half, &(Power){VAR_Q, 2}, 1);
    for (long j = 1; j <= shape->top; j++)
        poly_append_multiple(&sum, shape->g + j, half, VAR_Q, j + 2);
    poly_normalize(&sum);
    poly_mul(&sum, &sum, curvature);
    Formula *formula = formula_from_poly(&sum);
    mpq_clear(half);
    poly_clear(&sum);
    return formula;
}

Status well_from_series(Well *out, Potential *v, long order, mpfr_prec_t bits)
{
    TRY(well_check_numeric(v));
    Shape shape = {0};
    double reach = 0;
    Status status = potential_general_shape(&shape, v, order);
    if (!status)
        status = find_reach(&reach, &shape, bits);
    if (!status) {
        Formula *formula = taylor_polynomial(&shape, potential_curvature(v));
        status = formula_has_symbol_besides(formula, VAR_Q) ? symbol_failure()
                                                            : well_fill(out, v, formula, reach);
        formula_release(formula);
    }
    shape_clear(&shape);
    return status;
}

void well_clear(Well *well)
{
    for (int i = 0; well->prepared && i < 3; i++) {
        formula_release(well->derivatives[i]);
        dense_clear(&well->prepared[i].dense);
        enclosure_free(well->prepared[i].enclosure);
    }
    memory_free(well->prepared);
    continuation_free(well->continuation);
    *well = (Well){0};
}

Status well_evaluate(Real *out, const Well *well, int derivative, const Real *x)
{
    if (!well->dense)
        return formula_evaluate(out, well->derivatives[derivative], VAR_Q, x);
    Dense *dense = &well->prepared[derivative].dense;
    TRY(dense_prepare(dense, &well->derivatives[derivative]->poly, real_precision(out)));
    ball_horner(out, dense->coefficients, dense->count, x);
    return real_check_finite(out);
}

bool well_enclose(Real *out, const Well *well, int derivative, const Real *x)
{
    /* A Taylor series is long, and within its reach its terms cancel little. */
    if (isfinite(well->reach))
        return status_succeeded(well_evaluate(out, well, derivative, x));
    Prepared *prepared = well->prepared + derivative;
    if (prepared->precision != real_precision(out)) {
        enclosure_free(prepared->enclosure);
        prepared->precision = real_precision(out);
        prepared->enclosure = enclosure_new(well->derivatives[derivative], prepared->precision);
    }
    Interval *q = intervals_new(2, prepared->precision), *values = q + 1;
    interval_set_real(q, x);
    enclosure_over(values, prepared->enclosure, q);
    const bool bounded = interval_is_bounded(values);
    if (bounded)
        interval_to_real(out, values);
    intervals_free(q, 2);
    return bounded && real_is_finite(out);
}

Status well_level(Real *out, const Well *well, mpq_srcptr energy)
{
    Real x;
    real_init(&x, real_precision(out));
    Status status = well_evaluate(out, well, 0, &x);
    if (status) {
        status_free(status);
        Series start = {0};
        status = formula_expand(&start, well->derivatives[0], VAR_Q, 1);
        if (!status)
            status = poly_evaluate(out, series_at(&start, 0), VAR_Q, NULL);
        series_clear(&start);
    }
    /* A power of abs(u) at a zero of u has no series, and only an interval keeps its base from
     * going below 0. */
    if (status && status->kind <= FAILURE_PRECISION && well_enclose(out, well, 0, &x)) {
        status_free(status);
        status = OK;
    }
    real_set_rational(&x, energy);
    real_add(out, out, &x);
    real_clear(&x);
    return status;
}
