#include "modes/squares.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "analysis/recognise.h"
#include "base/budget.h"
#include "modes/field.h"
#include "number/ball.h"
#include "number/root.h"
#include "oscillator/taylor.h"

#include <math.h>

void squares_clear(Squares *s)
{
    for (int k = 0; k <= LIMIT_MODES; k++)
        poly_array_free(s->matrices[k], s->size * s->size);
    for (int k = 0; k < LIMIT_MODES; k++) {
        poly_clear(s->a + k);
        poly_clear(s->b + k);
        poly_clear(s->norms + k);
        poly_clear(s->conditions + k);
    }
    poly_clear(&s->unit);
}

/* out -= c x */
static void subtract_multiple(Poly *out, const Poly *c, const Poly *x)
{
    Poly product = {0};
    poly_mul(&product, c, x);
    poly_sub(out, out, &product);
    field_settle(out);
    poly_clear(&product);
}

/* P_0(x) to P_count(x). */
static void evaluate(Poly *values, const Squares *s, const Poly *x)
{
    poly_set_si(values, 1, 1);
    for (int k = 0; k < s->count; k++) {
        poly_sub(values + k + 1, x, s->a + k);
        poly_mul(values + k + 1, values + k + 1, values + k);
        subtract_multiple(values + k + 1, s->b + k, values + (k ? k - 1 : 0));
    }
}

/* Whether a_k and b_k are numbers in that unit; then `out` holds the two. */
static bool in_unit(Poly *out, const Squares *s, int k)
{
    return status_succeeded(field_divide(out, s->a + k, &s->unit)) &&
           status_succeeded(field_divide(out + 1, s->b + k, &s->unit)) &&
           status_succeeded(field_divide(out + 1, out + 1, &s->unit)) && poly_is_number(out) &&
           poly_is_number(out + 1);
}

static Status add_step(Squares *s, const Poly *m)
{
    const size_t size = s->size;
    const int k = s->count++;
    const Poly *last = s->matrices[k];
    Poly *next = s->matrices[k + 1] = poly_array_new(size * size);
    matrix_multiply(next, m, last, size);
    matrix_trace_of_product(s->a + k, next, last, size);
    TRY(field_divide(s->a + k, s->a + k, s->norms + k));
    TRY(k ? field_divide(s->b + k, s->norms + k, s->norms + k - 1) : OK);
    for (size_t i = 0; i < size * size; i++) {
        subtract_multiple(next + i, s->a + k, last + i);
        subtract_multiple(next + i, s->b + k, s->matrices[k ? k - 1 : 0] + i);
    }
    if (!k && poly_is_number(s->a))
        poly_set_si(&s->unit, 1, 1);
    else if (!k)
        poly_set(&s->unit, s->a);
    Poly *numbers = poly_array_new(2);
    if (!in_unit(numbers, s, k))
        poly_clear(&s->unit);
    poly_array_free(numbers, 2);
    return budget_check();
}

static Status orthogonalise(Squares *s, const Poly *m)
{
    for (;;) {
        const Poly *last = s->matrices[s->count];
        bool zero = true;
        for (size_t i = 0; zero && i < s->size * s->size; i++)
            zero = field_is_zero(last + i);
        if (zero)
            return budget_check();
        if (2 * (size_t)s->count == s->size) {
            s->stability = FLOW_DEGENERATE;
            return OK;
        }
        if (s->count >= 2 && poly_is_zero(&s->unit))
            return flow_has_symbols();
        Poly *norm = s->norms + s->count;
        matrix_trace_of_product(norm, last, last, s->size);
        s->stability = field_is_zero(norm)        ? FLOW_DEGENERATE
                       : taylor_is_negative(norm) ? FLOW_UNSTABLE
                                                  : FLOW_STABLE;
        if (s->stability)
            return budget_check();
        TRY(add_step(s, m));
    }
}

/* The zeros are positive just where the signs of the P_k(0) alternate. */
static Stability judge_signs(Squares *s)
{
    Poly *values = poly_array_new(LIMIT_MODES + 1);
    evaluate(values, s, &(Poly){0});
    Stability stability = FLOW_STABLE;
    for (int k = 1; k <= s->count && !stability; k++) {
        if (k % 2)
            poly_neg(values + k, values + k);
        if (field_is_zero(values + k))
            stability = k == s->count ? FLOW_DEGENERATE : FLOW_UNSTABLE;
        else if (taylor_sign(values + k, true) < 0)
            stability = FLOW_UNSTABLE;
        poly_swap(s->conditions + k - 1, values + k);
    }
    poly_array_free(values, LIMIT_MODES + 1);
    return stability;
}

Status squares_begin(Squares *out, const Poly *flow, size_t size)
{
    out->size = size;
    Poly *m = poly_array_new(size * size);
    matrix_multiply(m, flow, flow, size);
    for (size_t i = 0; i < size * size; i++)
        poly_neg(m + i, m + i);
    out->matrices[0] = poly_array_new(size * size);
    for (size_t i = 0; i < size; i++)
        poly_set_si(out->matrices[0] + i * (size + 1), 1, 1);
    Status status = orthogonalise(out, m);
    if (!status && !out->stability)
        out->stability = judge_signs(out);
    poly_array_free(m, size * size);
    return status ? status : budget_check();
}

/* The recurrence in the unit, on balls: a_k and b_k stand side by side. */
typedef struct {
    int count, above; /* the zeros above the point of the last value */
    Real *steps;
} Recurrence;

static Status recurrence_value(Real *value, Real *slope, const Real *x, void *context)
{
    enum { LAST, NOW, LAST_SLOPE, SLOPE, SHIFT, PRODUCT, COUNT };
    Recurrence *r = context;
    Real *w = balls_new(COUNT, real_precision(x));
    real_set_si(w + NOW, 1);
    r->above = 0;
    bool negative = false;
    for (const Real *step = r->steps; step < r->steps + 2L * r->count; step += 2) {
        real_sub(w + SHIFT, x, step);
        for (Real *pair = w; pair <= w + LAST_SLOPE; pair += 2) {
            real_mul(pair, pair, step + 1);
            real_mul(w + PRODUCT, pair + 1, w + SHIFT);
            real_sub(pair, w + PRODUCT, pair);
            ball_swap(pair, pair + 1);
        }
        real_add(w + SLOPE, w + SLOPE, w + LAST);
        r->above += (mpfr_sgn(w[NOW].mid) < 0) != negative;
        negative = mpfr_sgn(w[NOW].mid) < 0;
    }
    real_set(value, w + NOW);
    if (slope)
        real_set(slope, w + SLOPE);
    balls_free(w, COUNT);
    return OK;
}

/* The zero that has `index` others above it. Sturm's count isolates it, from a first bracket whose
 * halves end at no short fraction. */
static Status find_zero(Real *out, Recurrence *r, int index)
{
    enum { LOW, HIGH, MIDDLE, VALUE, COUNT };
    Real *w = balls_new(COUNT, real_precision(out));
    for (long k = 0; k < r->count; k++)
        mpfr_add(w[HIGH].mid, w[HIGH].mid, r->steps[2 * k].mid, MPFR_RNDU);
    mpfr_mul_d(w[HIGH].mid, w[HIGH].mid, M_SQRT2, MPFR_RNDU);
    int above_low = r->count, above_high = 0;
    Status status = OK;
    for (long step = 0; !status && above_low - above_high > 1; step++) {
        mpfr_add(w[MIDDLE].mid, w[LOW].mid, w[HIGH].mid, MPFR_RNDN);
        mpfr_div_2ui(w[MIDDLE].mid, w[MIDDLE].mid, 1, MPFR_RNDN);
        status = step < real_precision(out) ? recurrence_value(w + VALUE, NULL, w + MIDDLE, r)
                                            : fail_as(FAILURE_PRECISION, "two frequencies are too "
                                                                         "close to tell apart");
        mpfr_set(w[r->above > index ? LOW : HIGH].mid, w[MIDDLE].mid, MPFR_RNDN);
        *(r->above > index ? &above_low : &above_high) = r->above;
    }
    if (!status)
        status = root_between(out, recurrence_value, r, w[index % 2 ? HIGH : LOW].mid,
                              w[index % 2 ? LOW : HIGH].mid);
    balls_free(w, COUNT);
    return status;
}

/* The fraction in the ball, if it proves to be a zero; else the ball. */
static void name_zero(Poly *out, const Squares *s, const Real *zero)
{
    Poly *values = poly_array_new(LIMIT_MODES + 1);
    mpq_t fraction;
    mpq_init(fraction);
    bool exact = recognise_fraction(fraction, zero, real_precision(zero) / 3);
    if (exact) {
        poly_set_rational(out, fraction);
        poly_mul(out, out, &s->unit);
        evaluate(values, s, out);
        exact = poly_is_zero(values + s->count);
    }
    if (!exact) {
        poly_set_real(out, zero);
        poly_mul(out, out, &s->unit);
    }
    field_settle(out);
    mpq_clear(fraction);
    poly_array_free(values, LIMIT_MODES + 1);
}

static Status solve_in_unit(Poly *out, const Squares *s, long precision)
{
    const size_t count = 2 * (size_t)s->count;
    Poly *steps = poly_array_new(count);
    long height = 0;
    for (int k = 0; k < s->count; k++)
        in_unit(steps + 2L * k, s, k);
    for (size_t i = 0; i < count; i++)
        if (poly_rational(steps + i) && rational_bits(poly_rational(steps + i)) > height)
            height = rational_bits(poly_rational(steps + i));
    Recurrence r = {s->count, 0, balls_new(count + 1, precision + 3 * height)};
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++)
        status = poly_evaluate(r.steps + i, steps + i, 0, NULL);
    for (int i = 0; i < s->count && !status; i++)
        if (!(status = find_zero(r.steps + count, &r, i)))
            name_zero(out + i, s, r.steps + count);
    balls_free(r.steps, count + 1);
    poly_array_free(steps, count);
    return status;
}

/* (a_0 + a_1)/2, plus or minus the root of ((a_0 - a_1)/2)^2 + b_1. */
static Status solve_pair(Poly *out, Variable *missing, const Squares *s, long precision)
{
    Poly root = {0};
    poly_sub(out, s->a, s->a + 1);
    poly_scale_si(out, out, 1, 2);
    poly_set(out + 1, s->b + 1);
    poly_addmul(out + 1, out, out);
    const bool done = field_root(&root, missing, out + 1, true, precision);
    poly_add(out, out, s->a + 1);
    poly_sub(out + 1, out, &root);
    poly_add(out, out, &root);
    field_settle(out);
    field_settle(out + 1);
    poly_clear(&root);
    return done ? OK : flow_has_symbols();
}

Status squares_solve(Poly *out, Variable *missing, const Squares *s, long precision)
{
    if (s->count > 1)
        return poly_is_zero(&s->unit) ? solve_pair(out, missing, s, precision)
                                      : solve_in_unit(out, s, precision);
    poly_set(out, s->a);
    return OK;
}

/* By Christoffel and Darboux: the sum of P_k(x) P_k(M)/norm_k. Its trace is 1. */
Status squares_projector(Poly *out, int *modes, const Squares *s, const Poly *square)
{
    Poly *values = poly_array_new(LIMIT_MODES + 1), weight = {0}, eigenvalue = {0};
    evaluate(values, s, square);
    Status status = OK;
    for (int k = 0; k < s->count && !status; k++) {
        status = field_divide(&weight, values + k, s->norms + k);
        poly_addmul(&eigenvalue, &weight, values + k);
        for (size_t i = 0; i < s->size * s->size; i++)
            poly_addmul(out + i, &weight, s->matrices[k] + i);
    }
    for (size_t i = 0; i < s->size * s->size; i++)
        field_settle(out + i);
    field_settle(&eigenvalue);
    *modes = (int)fminl(roundl(0.5L / field_estimate(&eigenvalue)), LIMIT_MODES);
    poly_array_free(values, LIMIT_MODES + 1);
    poly_clear(&weight);
    poly_clear(&eigenvalue);
    return status;
}
