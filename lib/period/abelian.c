/* Recognizing the potentials whose period is an abelian integral. An even V is W(x) = x (1 + G)
 * in x = k q^2/2, and V'^2 = 2 k P(V) reads x W'^2 = P(W). */
#include "period/abelian.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "analysis/exponential.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "formula/quotient.h"
#include "guess/relation.h"
#include "number/integers.h"
#include "oscillator/hamiltonian.h"

enum {
    SAMPLE_ORDER = 20,            /* of the first look for P */
    MOST_EXPONENTIAL_DEGREE = 100 /* of a formula whose pattern is proved */
};

void abelian_clear(Abelian *a)
{
    poly_clear(&a->radicand);
    poly_clear(&a->energy);
    poly_clear(&a->numerator);
    poly_clear(&a->scale);
    poly_clear(&a->bottom);
    grading_clear(&a->grading);
    *a = (Abelian){0};
}

long abelian_degree(const Abelian *a)
{
    return poly_degree(&a->radicand, VAR_Q) +
           larger(poly_degree(&a->energy, VAR_Q), poly_degree(&a->scale, VAR_Q));
}

/* q^shift (1 + G(q)) */
static void shape_to_poly(Poly *out, const Shape *shape, long shift)
{
    poly_set_power(out, VAR_Q, shift);
    for (long j = 1; j <= shape->top; j++)
        poly_append_multiple(out, shape->g + j, NULL, VAR_Q, shift + j);
    poly_normalize(out);
}

static bool has_root(const Poly *p)
{
    Variable x = VAR_PI;
    return poly_next_variable(&x, p) && variable_is_radical(x);
}

/* An uneven G goes by powers of b, and alpha is k b^2/2. A root is no symbol there, since a product
 * of roots leaves part of itself in the number. */
static Status find_grading(Abelian *a, const Shape *shape, const Potential *v)
{
    a->graded = grading_find(&a->grading, shape->g, shape->top);
    if (!shape->even && (has_root(&a->grading.unit) || has_root(potential_curvature(v))))
        a->graded = false;
    if (!a->graded || shape->even)
        return OK;
    Poly factor = {0};
    Status status = poly_pow(&factor, potential_curvature(v), -a->grading.index);
    poly_mul(&factor, &factor, &a->grading.unit);
    poly_mul(&a->grading.unit, &a->grading.unit, &factor);
    poly_clear(&factor);
    return status;
}

static Status polynomial_form(Abelian *a, const Shape *shape, const Potential *v)
{
    shape_to_poly(&a->energy, shape, shape->even ? 1 : 2);
    poly_set_power(&a->radicand, VAR_Q, shape->even ? 1 : 0);
    if (!shape->even) {
        poly_mul(&a->energy, &a->energy, potential_curvature(v));
        poly_scale_si(&a->energy, &a->energy, 1, 2);
    }
    if (poly_degree(&a->energy, VAR_Q) <= ABELIAN_MOST_DEGREE)
        a->kind = ABELIAN_POLYNOMIAL;
    return find_grading(a, shape, v);
}

/* W, and x W'^2. */
static Status slope_series(Series *w, Series *slope, const Shape *shape)
{
    series_prepare(w, VAR_Q, 1, shape->top + 2);
    poly_set_si(w->coefficients, 1, 1);
    for (long j = 1; j <= shape->top; j++)
        poly_set(w->coefficients + j, shape->g + j);
    series_normalize(w);
    TRY(series_diff(slope, w, VAR_Q));
    TRY(series_mul(slope, slope, slope));
    series_shift(slope, slope, 1);
    return OK;
}

/* Takes powers of W out of x W'^2, lowest first. *found says whether that leaves nothing. */
static Status fit_slope(Poly *p, bool *found, const Shape *shape)
{
    Series w = {0}, rest = {0}, power = {0}, part = {0};
    Poly monomial = {0};
    poly_clear(p);
    Status status = slope_series(&w, &rest, shape);
    series_set(&power, &w);
    for (long i = 1; !status && rest.length && i <= ABELIAN_MOST_SLOPE_DEGREE; i++) {
        poly_set_power(&monomial, VAR_Q, i);
        poly_addmul(p, &monomial, series_at(&rest, i));
        status = series_scale(&part, &power, series_at(&rest, i));
        if (!status)
            status = series_sub(&rest, &rest, &part);
        if (!status && rest.length)
            status = series_mul(&power, &power, &w);
    }
    *found = !status && rest.length == 0;
    poly_clear(&monomial);
    series_clear(&w);
    series_clear(&rest);
    series_clear(&power);
    series_clear(&part);
    return status;
}

/* Whether the P of the sample holds through that order. */
static Status slope_holds(bool *holds, const Poly *p, Potential *v, long order)
{
    if (poly_degree(p, VAR_Q) <= 2) {
        /* The pendulum's pattern shows without the factorials of the shape. */
        mpq_ptr ratio = rationals_new(1);
        Status status = potential_is_geometric(holds, ratio, v, order);
        rationals_free(ratio, 1);
        if (status || *holds)
            return status;
    }
    Shape shape = {0};
    Poly again = {0};
    *holds = false;
    Status status = potential_shape(&shape, v, order);
    if (!status && shape.even)
        status = fit_slope(&again, holds, &shape);
    poly_clear(&again);
    shape_clear(&shape);
    return status;
}

/* The order through which P must hold for it to hold exactly, or 0 where none is known.
 * Where V has the degree d in an exponential, V'^2 - 2 k P(V) has at most d max(4, deg P). */
static long proving_order(const Poly *p, const Potential *v)
{
    if (potential_is_pendulum(v))
        return 1;
    const Formula *formula = potential_formula(v);
    const long d = formula ? exponential_degree(formula, VAR_Q, MOST_EXPONENTIAL_DEGREE) : -1;
    return d < 0 ? 0 : d * larger(poly_degree(p, VAR_Q), 4) / 2 + 1;
}

static Status slope_form(Abelian *a, const Shape *sample, Potential *v, long order)
{
    Variable symbols[RELATION_MOST_SYMBOLS];
    size_t count = 0;
    if (!sample->even || !relation_symbols(symbols, &count, sample->g, (size_t)sample->top + 1))
        return OK;
    bool holds = false;
    TRY(fit_slope(&a->radicand, &holds, sample));
    if (!holds)
        return OK;
    const long proving = proving_order(&a->radicand, v), needed = proving ? proving : order;
    if (needed > SAMPLE_ORDER)
        TRY(slope_holds(&holds, &a->radicand, v, needed));
    if (!holds)
        return OK;
    a->kind = ABELIAN_SLOPE;
    a->checked = proving ? 0 : larger(order, SAMPLE_ORDER);
    poly_set_power(&a->energy, VAR_Q, 1);
    return find_grading(a, sample, v);
}

static void set_symbols_to_one(Poly *p)
{
    Poly numeric = {0};
    for (size_t i = 0; i < p->length; i++)
        poly_append(&numeric, p->terms[i].coefficient,
                    &(Power){VAR_Q, (int32_t)term_exponent(p->terms + i, VAR_Q)}, 1);
    poly_normalize(&numeric);
    poly_swap(p, &numeric);
    poly_clear(&numeric);
}

static Status potential_form(Abelian *out, Potential *v, long order)
{
    const long degree = potential_degree(v);
    if (degree > 2 * ABELIAN_MOST_DEGREE)
        return OK;
    Shape shape = {0};
    Status status = potential_shape(&shape, v, degree < 0 ? SAMPLE_ORDER : degree / 2);
    if (!status)
        status = degree < 0 ? slope_form(out, &shape, v, order) : polynomial_form(out, &shape, v);
    if (out->graded) {
        set_symbols_to_one(&out->radicand);
        set_symbols_to_one(&out->energy);
    }
    shape_clear(&shape);
    return status;
}

/* Whether V is a polynomial in q that divides by a sum of symbols, and so is no leaf. */
static bool has_quotient_coefficients(const Formula *v)
{
    Poly p = {0};
    bool rational = false;
    const bool polynomial = formula_has_parameter(v) &&
                            status_succeeded(quotient_from_formula(&p, &rational, v)) && rational &&
                            poly_has_divisor(&p) && !poly_divides_by(&p, VAR_Q);
    poly_clear(&p);
    return polynomial;
}

Status abelian_find(Abelian *out, Potential *v, long order)
{
    abelian_clear(out);
    TRY(potential_check_series(v));
    poly_set_si(&out->numerator, 1, 1);
    poly_set_si(&out->scale, 1, 1);
    if (!potential_hamiltonian(v))
        TRY(potential_form(out, v, order));
    const bool unproved = out->kind == ABELIAN_NONE || out->checked;
    const bool displaced = !out->graded && poly_has_constant(potential_minimum(v));
    const Formula *formula = potential_formula(v);
    if (potential_hamiltonian(v) ||
        (formula &&
         (unproved ? potential_mass(v) || has_quotient_coefficients(formula) : displaced)))
        TRY(abelian_from_hamiltonian(out, v));
    return budget_check();
}
