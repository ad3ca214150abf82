#include "modes/shortcuts.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "modes/field.h"
#include "number/ball.h"
#include "period/period.h"
#include "series/series_lifts.h"

#include <math.h>

bool normal_form_suits_area(const Potential *v, const NormalRequest *request)
{
    enum { FROM_DEGREE = 20 };
    return !potential_modes(v) && request->degree >= FROM_DEGREE &&
           (request->goal == NORMAL_FORM || request->goal == NORMAL_CARTESIAN) &&
           !request->keep_count;
}

/* From the first terms of the area: their digits grow with the power, and they bound those of the
 * inverse at any order. Where that lift does not fit, the plain method needs still more. */
static double reversion_bytes(const Series *area, long length)
{
    enum { COPIES = 3 }; /* the area, its unit, and the digits of that in the lift */
    double bits = 0;
    for (const Poly *c = area->coefficients; c < area->coefficients + area->length; c++)
        for (size_t i = 0; i < c->length; i++)
            bits += (double)rational_bits(c->terms[i].coefficient);
    double bytes = COPIES * bits / 8 * pow((double)length / (double)area->order, 2);
    const Lift lift = lift_reversion((Operand){area->coefficients, area->length}, length);
    Plan plan;
    if (plan_init(&plan, &lift)) {
        bytes += plan.bytes;
        plan_clear(&plan);
    }
    return bytes;
}

/* Decimals are reverted by the plain method, which holds sqrt(length) powers. */
Status normal_form_reserve_area(Potential *v, const NormalRequest *request, const char *job)
{
    enum { PILOT_ORDER = 16, FROM_ORDER = 1000, TERM_BYTES = 128 };
    const long order = request->degree / 2 - 1;
    const double length = (double)order + 1;
    if (order < FROM_ORDER)
        return OK;
    double bytes = sqrt(length) * length * (double)potential_precision(v) / 8;
    Series area = {0};
    if (!potential_precision(v) && status_succeeded(area_series(&area, v, PILOT_ORDER)) &&
        area.length > 1)
        bytes = reversion_bytes(&area, order + 1);
    series_clear(&area);
    if (request->goal == NORMAL_CARTESIAN && bytes > 0)
        bytes += length * length / 2 * (TERM_BYTES + length / 8);
    TRY(budget_check());
    return budget_reserve(bytes, "%s at order %ld", job, order);
}

/* alpha is |omega| J, where J = z w = scale (X^2 + Y^2)/2. About a maximum it is measured down. */
Status normal_form_from_area(NormalForm *out, Potential *v, NormalGoal goal)
{
    enum { COEFFICIENT, FACTOR, ACTION, CIRCLE, ACTION_POWER, CIRCLE_POWER, COUNT };
    const long sign = potential_is_maximum(v) ? -1 : 1;
    Series energy = {0};
    Status status = area_series(&energy, v, out->degree / 2 - 1);
    if (!status)
        status = series_revert(&energy, &energy);
    Poly *w = poly_array_new(COUNT);
    poly_scale_si(w + ACTION, out->modes.frequencies, sign, 1);
    poly_mul(w + FACTOR, w + ACTION, out->modes.scales);
    poly_scale_si(w + FACTOR, w + FACTOR, 1, 2);
    for (int i = 0; i < 2; i++) {
        poly_set_power(w + COEFFICIENT, modes_coordinate(1, i), 1);
        poly_mul(w + ACTION, w + ACTION, w + COEFFICIENT);
        poly_mul(w + COEFFICIENT, w + COEFFICIENT, w + COEFFICIENT);
        poly_addmul(w + CIRCLE, w + FACTOR, w + COEFFICIENT);
        poly_set_si(w + ACTION_POWER + i, sign, 1);
    }
    for (long m = 1; 2 * m <= out->degree && !status; m++) {
        poly_set(w + COEFFICIENT, series_at(&energy, m));
        status = modes_put_roots(w + COEFFICIENT, &out->modes);
        for (int i = 0; i <= (goal == NORMAL_CARTESIAN); i++) {
            Poly *part = &(i ? out->parts : out->form)[2 * m].re;
            poly_mul(w + ACTION_POWER + i, w + ACTION_POWER + i, w + ACTION + i);
            poly_mul(part, w + ACTION_POWER + i, w + COEFFICIENT);
            field_settle(part);
        }
        status = status ? status : budget_check();
    }
    poly_array_free(w, COUNT);
    series_clear(&energy);
    return status;
}

/* The monomial in the symbols of a term. */
static void set_symbols(Poly *out, const Term *term)
{
    poly_clear(out);
    Term *monomial = poly_push(out, term->count);
    mpq_set_ui(monomial->coefficient, 1, 1);
    for (size_t i = 0; i < term->count; i++)
        if (term->powers[i].variable >= VAR_USER && term->powers[i].variable < VAR_ALPHA)
            monomial->powers[monomial->count++] = term->powers[i];
}

void taylor_strip_scale(Grading *out, Poly *taylor, long degree)
{
    Poly *units = poly_array_new((size_t)degree - 1), other = {0};
    bool shared = true;
    for (long d = 3; d <= degree; d++)
        for (size_t i = 0; shared && i < taylor[d].length; i++) {
            set_symbols(i ? &other : units + d - 2, taylor[d].terms + i);
            shared = !i || poly_equal(&other, units + d - 2);
        }
    if (!shared || !grading_find(out, units, degree - 2) || poly_rational(&out->unit))
        grading_clear(out);
    for (long d = 3; d <= degree && out->index; d++)
        if (poly_invert(&other, units + d - 2))
            poly_mul(taylor + d, taylor + d, &other);
    poly_array_free(units, (size_t)degree - 1);
    poly_clear(&other);
}

void normal_form_attach_scale(NormalForm *form, const Grading *scale)
{
    Poly factor = {0};
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (long d = 3; d <= form->degree && scale->index; d++) {
        grading_attach(&factor, scale, one, d - 2);
        for (Complex *part = form->form + d; part;
             part = part == form->form + d ? form->parts + d : NULL) {
            poly_mul(&part->re, &part->re, &factor);
            poly_mul(&part->im, &part->im, &factor);
        }
    }
    mpq_clear(one);
    poly_clear(&factor);
}
