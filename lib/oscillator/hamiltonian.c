/* Declaring a Hamiltonian, and its Taylor series. */
#include "oscillator/hamiltonian.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/memory.h"
#include "formula/quotient.h"
#include "oscillator/potential_internal.h"
#include "oscillator/ray.h"

enum { FIRST_LOOK = 4 }; /* the degree through which the kind of the coefficients is judged */

void phase_space_free(PhaseSpace *phase)
{
    if (!phase)
        return;
    poly_array_free(phase->point, 2 * (size_t)modes_degrees(phase->modes));
    formula_release(phase->centred);
    formula_release(phase->graded.formula);
    series_clear(&phase->graded.taylor);
    series_clear(&phase->graded.rounded);
    poly_clear(&phase->stiffness);
    poly_clear(&phase->shear);
    memory_free(phase);
}

static Status graded_part(Poly *out, Potential *v, long degree)
{
    Status status = expansion_of_part(out, v, &v->phase->graded, degree, false);
    if (!status)
        status = ray_ungrade(out, v->phase->modes);
    return ray_explain(status, "the Hamiltonian");
}

/* Replaces f by p + f or p - f. */
static Status combine_with(Formula **f, const Poly *p, FormulaKind kind)
{
    Formula *leaf = formula_from_poly(p), *result = NULL;
    Status status = formula_combine(&result, kind, leaf, *f);
    if (!status) {
        formula_release(*f);
        *f = result;
    }
    formula_release(leaf);
    return status;
}

static Status negate(Formula **f)
{
    return combine_with(f, &(Poly){0}, FORMULA_SUB);
}

/* a, h and c, and then a c - h^2, of the quadratic part. */
enum { FORM_A, FORM_H, FORM_C, FORM_DETERMINANT, FORM_PARTS };

static Status split_form(Poly *form, const Poly *quadratic)
{
    Poly *determinant = form + FORM_DETERMINANT;
    for (int j = FORM_A; j <= FORM_C; j++) {
        poly_coefficient(form + j, quadratic, VAR_P, j);
        poly_coefficient(form + j, form + j, VAR_Q, 2 - j);
        poly_scale_si(form + j, form + j, j == FORM_H ? 1 : 2, 1);
        TRY(constant_collect(form + j, form + j));
    }
    poly_mul(determinant, form + FORM_H, form + FORM_H);
    poly_neg(determinant, determinant);
    poly_addmul(determinant, form + FORM_A, form + FORM_C);
    poly_cancel(determinant, determinant);
    return constant_collect(determinant, determinant);
}

static Status read_form(Poly *form, Potential *v)
{
    TRY(graded_part(form + FORM_DETERMINANT, v, 2));
    return split_form(form, form + FORM_DETERMINANT);
}

/* Symbols are taken to make a minimum, unless a sign shows otherwise. */
static Status find_frame(Potential *v, Poly *form)
{
    PhaseSpace *phase = v->phase;
    TRY(read_form(form, v));
    if (poly_is_zero(form + FORM_DETERMINANT))
        return fail("the Hamiltonian is degenerate there: the determinant of its second "
                    "derivatives is 0, so small orbits have no frequency");
    if (taylor_is_negative(form + FORM_DETERMINANT) || poly_is_zero(form + FORM_A) ||
        poly_is_zero(form + FORM_C))
        return fail("the Hamiltonian has a saddle there, not a minimum or a maximum, so no orbit "
                    "closes about it");
    phase->maximum = taylor_is_negative(form + FORM_A) || taylor_is_negative(form + FORM_C);
    if (phase->maximum) {
        TRY(negate(&phase->centred));
        TRY(negate(&phase->graded.formula));
        series_clear(&phase->graded.taylor);
        TRY(read_form(form, v));
    }
    Poly *inverse = form + FORM_A;
    if (!poly_make_invertible(&phase->stiffness, form + FORM_C) ||
        !poly_invert(inverse, &phase->stiffness) ||
        !poly_make_invertible(&v->curvature, form + FORM_DETERMINANT))
        return fail("the second derivatives of the Hamiltonian hold an angle, or mix symbols with "
                    "the decimals of an earlier result");
    poly_mul(&phase->shear, form + FORM_H, inverse);
    poly_mul(&v->curvature, &v->curvature, inverse);
    return OK;
}

static Status begin_expansion(Potential *v)
{
    Poly *form = poly_array_new(FORM_PARTS), part = {0};
    const Formula *whole = v->phase->graded.formula;
    bool transcendental = whole->kind == FORMULA_POLY && holds_transcendental(&whole->poly);
    Status status = OK;
    for (long degree = FIRST_LOOK; degree >= 2 && !status; degree--) {
        status = graded_part(&part, v, degree);
        transcendental = transcendental || holds_transcendental(&part);
    }
    if (!status && !v->phase->modes)
        status = find_frame(v, form);
    poly_array_free(form, FORM_PARTS);
    poly_clear(&part);
    return status || !transcendental ? status : expansion_use_decimals(v);
}

Status potential_from_hamiltonian(Potential **out, Formula *h, int modes, const Poly *point)
{
    const size_t count = 2 * (size_t)modes_degrees(modes);
    Potential *v = potential_new(FAMILY_V);
    PhaseSpace *phase = v->phase = memory_new(1, sizeof *phase);
    *phase =
        (PhaseSpace){.modes = modes, .point = poly_array_new(count), .centred = formula_retain(h)};
    for (size_t i = 0; i < count; i++)
        poly_set(phase->point + i, point + i);
    poly_set(&v->minimum, point);
    Status status = ray_centre(&phase->centred, modes, point);
    phase->graded.formula = formula_retain(phase->centred);
    if (!status)
        status = ray_grade(&phase->graded.formula, modes);
    return potential_finish(out, v, status ? status : begin_expansion(v));
}

bool hamiltonian_separates(Formula **v, Poly *mass, Formula *h)
{
    Formula *slope = NULL, *rest = formula_retain(h);
    Poly speed = {0}, c = {0};
    bool done = status_succeeded(formula_diff(&slope, h, VAR_P)) &&
                !formula_depends_on(slope, VAR_Q) && !formula_depends_on(slope, VAR_ETA);
    done = done && status_succeeded(quotient_from_formula(&speed, &done, slope)) && done;
    done = done && poly_degree(&speed, VAR_P) == 1 && poly_low_degree(&speed, VAR_P) == 1 &&
           !poly_divides_by(&speed, VAR_P);
    poly_coefficient(&c, &speed, VAR_P, 1);
    done = done && taylor_sign(&c, true) >= 0 && poly_make_invertible(&c, &c) &&
           poly_invert(mass, &c) && status_succeeded(formula_replace(&rest, VAR_P, &(Poly){0})) &&
           formula_depends_on(rest, VAR_Q);
    *v = done ? formula_retain(rest) : NULL;
    formula_release(rest);
    formula_release(slope);
    poly_clear(&speed);
    poly_clear(&c);
    return done;
}

bool hamiltonian_has_saddle(Formula *h, const Poly *point)
{
    static const Poly origin[2];
    Series s = {0};
    Poly *form = poly_array_new(FORM_PARTS);
    const bool saddle = status_succeeded(ray_expand(&s, h, 0, point ? point : origin, 3, false)) &&
                        poly_is_zero(series_at(&s, 1)) &&
                        status_succeeded(split_form(form, series_at(&s, 2))) &&
                        taylor_is_negative(form + FORM_DETERMINANT);
    poly_array_free(form, FORM_PARTS);
    series_clear(&s);
    return saddle;
}

Status hamiltonian_add_kinetic(Formula **h, int modes)
{
    Poly sum = {0}, square = {0};
    for (int i = 1; i <= modes; i++) {
        poly_set_power(&square, variable_mode(MODE_P, i), 2);
        poly_add(&sum, &sum, &square);
    }
    poly_scale_si(&sum, &sum, 1, 2);
    Status status = combine_with(h, &sum, FORMULA_ADD);
    poly_clear(&sum);
    poly_clear(&square);
    return status;
}

/* By substitution, or at a removable singularity by the series. */
Status hamiltonian_value(Formula **out, Potential *v)
{
    static const Poly origin[2 * LIMIT_MODES];
    const int modes = v->phase->modes;
    Formula *value = formula_retain(v->phase->graded.formula);
    Series s = {0};
    Status status = OK;
    if (!status_succeeded(formula_replace(&value, VAR_Q, origin))) {
        formula_release(value);
        status = ray_expand(&s, v->phase->centred, modes, origin, 1, true);
        value = formula_from_poly(status ? origin : series_at(&s, 0));
    }
    if (!status && v->phase->maximum)
        status = negate(&value);
    *out = status ? NULL : formula_retain(value);
    formula_release(value);
    series_clear(&s);
    return status;
}

void potential_set_mass(Potential *v, const Poly *mass)
{
    poly_set(&v->mass, mass);
}

const Poly *potential_mass(const Potential *v)
{
    return poly_is_zero(&v->mass) ? NULL : &v->mass;
}

int potential_modes(const Potential *v)
{
    return v->phase ? v->phase->modes : 0;
}

Formula *potential_hamiltonian(const Potential *v)
{
    return v->phase ? v->phase->centred : NULL;
}

bool potential_is_maximum(const Potential *v)
{
    return v->phase && v->phase->maximum;
}

const Poly *potential_equilibrium(const Potential *v, int i)
{
    static const Poly zero;
    return v->phase ? v->phase->point + i : i ? &zero : &v->minimum;
}

long potential_hamiltonian_degree(const Potential *v)
{
    if (!v->phase)
        return potential_degree(v);
    const Formula *graded = v->phase->graded.formula;
    return graded->kind == FORMULA_POLY ? poly_degree(&graded->poly, VAR_Q) : -1;
}

/* (k q^2 + c p^2)/2, or 2 k v_i q^i. */
static Status plain_part(Poly *out, Potential *v, long degree)
{
    if (degree > 2) {
        TRY(potential_coefficient(out, v, FAMILY_V, degree));
        poly_shift(out, out, VAR_Q, degree);
        poly_mul(out, out, potential_curvature(v));
        poly_scale_si(out, out, 2, 1);
        return OK;
    }
    Poly c = {0};
    Status status = potential_frame(&c, out, v);
    poly_shift(&c, &c, VAR_P, 2);
    poly_shift(out, potential_curvature(v), VAR_Q, 2);
    poly_add(out, out, &c);
    poly_scale_si(out, out, 1, 2);
    poly_clear(&c);
    return status;
}

Status potential_taylor(Poly *out, Potential *v, long degree)
{
    if (!v->phase)
        return plain_part(out, v, degree);
    TRY(graded_part(out, v, degree));
    return expansion_round(out, v);
}

Status potential_is_symmetric(bool *symmetric, Potential *v, long order)
{
    if (!v->phase)
        return potential_is_even(symmetric, v, order);
    enum { PROBE_ORDER = 8 };
    const long degree = potential_hamiltonian_degree(v);
    const long last = degree >= 0 ? degree : 2 * (order > PROBE_ORDER ? order : PROBE_ORDER) + 1;
    *symmetric = formula_looks_even(v->phase->graded.formula, VAR_Q);
    if (*symmetric || degree >= 0)
        return OK;
    Poly part = {0};
    Status status = OK;
    for (long d = 3; d <= last && !status && poly_is_zero(&part); d += 2)
        status = potential_taylor(&part, v, d);
    *symmetric = poly_is_zero(&part);
    poly_clear(&part);
    return status;
}
