/* The means that give f and averages: the choice of a method, and those that take no primes. */
#include "period/polar_period.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "base/memory.h"
#include "lagrange/diagonal.h"
#include "number/ball.h"

static Diagonal diagonal_of(const Polar *polar, const Poly *g, const Poly *weight, const char *job)
{
    return (Diagonal){g,  polar->weight ? weight : NULL, polar->shape.even ? 1 : 2, 2, polar->order,
                      job};
}

/* Stands for the root of the ratio, where that has none. No script can name it: it is past the
 * index of any v_i. Only its even powers survive a mean. */
enum { VAR_AXIS = VAR_DIVISOR - 1 };

static Status onto_circle(Poly *out, const Poly *p, Potential *v, bool has_root)
{
    Poly scaled = {0};
    poly_set_power(&scaled, VAR_P, 1);
    poly_shift(&scaled, &scaled, VAR_AXIS, 1);
    Status status =
        has_root ? potential_balance(out, v, p) : poly_substitute(out, p, VAR_P, &scaled);
    potential_on_circle(out);
    poly_clear(&scaled);
    return status;
}

static Status take_mean(Poly *p, const Poly *ratio)
{
    trig_mean(p, p, VAR_PHI);
    for (size_t i = 0; i < p->length; i++)
        for (size_t j = 0; j < p->terms[i].count; j++)
            if (p->terms[i].powers[j].variable == VAR_AXIS)
                p->terms[i].powers[j].exponent /= 2;
    return poly_substitute(p, p, VAR_AXIS, ratio);
}

Status polar_means_plain(Poly *out, const Polar *polar, Potential *v, const char *job)
{
    const size_t length = (size_t)polar->shape.top + 1;
    Poly *g = poly_array_new(2 * length), *weight = g + length;
    bool odd = false;
    for (size_t j = 0; j < length; j++)
        odd = odd || is_odd_in_p(polar->shape.g + j) ||
              (polar->weight && is_odd_in_p(polar->weight + j));
    const bool has_root = !odd || poly_is_number(&polar->ratio);
    Status status = OK;
    for (size_t j = 0; j < length && !status; j++) {
        status = onto_circle(g + j, polar->shape.g + j, v, has_root);
        if (!status && polar->weight)
            status = onto_circle(weight + j, polar->weight + j, v, has_root);
    }
    const Diagonal d = diagonal_of(polar, g, weight, job);
    if (!status)
        status = diagonal_coefficients(out, &d);
    for (long n = 0; n <= polar->order && !status; n++)
        status = take_mean(out + n, &polar->ratio);
    poly_array_free(g, 2 * length);
    return status;
}

/* A homogeneous polynomial with numbers for coefficients, by rising power of p. */
typedef struct {
    Real *coefficients;
    long count, degree;
} BallForm;

static Status read_form(BallForm *out, const Poly *p, long degree, mpfr_prec_t precision)
{
    const long count = p->length ? poly_degree(p, VAR_P) + 1 : 0;
    *out = (BallForm){balls_new((size_t)count + 2, precision), count, degree};
    Real *term = out->coefficients + count, *ones = balls_new(2, precision);
    real_set_si(ones, 1);
    real_set_si(ones + 1, 1);
    Status status = OK;
    for (size_t i = 0; i < p->length && !status; i++) {
        Real *c = out->coefficients + term_exponent(p->terms + i, VAR_P);
        status = poly_evaluate_at(term, &(Poly){.terms = p->terms + i, .length = 1},
                                  (Assignment){VAR_Q, 2, ones});
        real_add(c, c, term);
    }
    balls_free(ones, 2);
    return status;
}

static Status evaluate_form(Poly *out, const BallForm *form, const Real *q, const Real *slope)
{
    Real *value = form->coefficients + form->count, *scale = value + 1;
    if (!form->count)
        return OK;
    ball_horner(value, form->coefficients, form->count, slope);
    TRY(real_pow_si(scale, q, form->degree));
    real_mul(value, value, scale);
    poly_set_real(out, value);
    return OK;
}

enum { AT_ROOT, AT_Q, AT_SLOPE, AT_COUNT };

/* The angle is pi (k + 1/4)/count, which is never a right one. */
static Status move_to(Real *at, long k, long count)
{
    real_set_pi(at + AT_SLOPE);
    real_scale(at + AT_SLOPE, at + AT_SLOPE, 4 * k + 1, 4 * count);
    TRY(real_apply(at + AT_Q, FN_COS, at + AT_SLOPE));
    TRY(real_apply(at + AT_SLOPE, FN_TAN, at + AT_SLOPE));
    real_mul(at + AT_SLOPE, at + AT_SLOPE, at + AT_ROOT);
    return OK;
}

static Status sum_over_angles(Poly *out, const Polar *polar, const BallForm *forms, Real *at,
                              const char *job)
{
    const size_t length = (size_t)polar->shape.top + 1, rows = (size_t)polar->order + 1;
    const long count = polar_half_degree(polar, polar->order) + 1;
    Poly *values = poly_array_new(2 * length);
    const Diagonal d = diagonal_of(polar, values, values + length, NULL);
    Status status = OK;
    for (long k = 0; k < count && !status; k++) {
        budget_progress(job, (double)k / (double)count);
        status = move_to(at, k, count);
        for (size_t j = 0; j < 2 * length && !status; j++)
            status = evaluate_form(values + j, forms + j, at + AT_Q, at + AT_SLOPE);
        Poly *terms = poly_array_new(rows);
        if (!status)
            status = diagonal_by_steps(terms, &d);
        for (size_t n = 0; n < rows; n++)
            poly_add(out + n, out + n, terms + n);
        poly_array_free(terms, rows);
    }
    for (size_t n = 0; n < rows; n++)
        poly_scale_si(out + n, out + n, 1, count);
    if (!polar->weight)
        poly_set_si(out, 1, 1);
    budget_progress(job, 1);
    poly_array_free(values, 2 * length);
    return status ? status : budget_check();
}

Status polar_means_decimal(Poly *out, const Polar *polar, mpfr_prec_t precision, const char *job)
{
    const long length = polar->shape.top + 1, step = polar->shape.even ? 2 : 1;
    BallForm *forms = memory_new(2 * (size_t)length, sizeof *forms);
    Real *at = balls_new(AT_COUNT, precision);
    Status status = poly_evaluate(at + AT_ROOT, &polar->ratio, 0, NULL);
    if (!status)
        status = real_apply(at + AT_ROOT, FN_SQRT, at + AT_ROOT);
    for (long j = 0; j < length && !status; j++) {
        status = read_form(forms + j, polar->shape.g + j, step * j + 2, precision);
        if (!status && polar->weight)
            status = read_form(forms + length + j, polar->weight + j, step * j, precision);
    }
    if (!status)
        status = sum_over_angles(out, polar, forms, at, job);
    for (long j = 0; j < 2 * length; j++)
        if (forms[j].coefficients)
            balls_free(forms[j].coefficients, (size_t)forms[j].count + 2);
    memory_free(forms);
    balls_free(at, AT_COUNT);
    return status;
}

/* What some coefficients hold besides the coordinates. */
typedef struct {
    bool symbols, constants, errors;
} Content;

static void look_at(Content *content, const Poly *polys, long count)
{
    for (long j = 0; polys && j < count; j++)
        for (Variable x = -1; poly_next_variable(&x, polys + j);) {
            content->errors = content->errors || x == VAR_ERROR;
            content->constants = content->constants || variable_is_constant(x);
            content->symbols =
                content->symbols || (!variable_is_constant(x) && !variable_is_coordinate(x));
        }
}

Status polar_means(Poly *out, const Polar *polar, Potential *v, const char *job)
{
    Content content = {0};
    look_at(&content, &polar->ratio, 1);
    look_at(&content, polar->shape.g, polar->shape.top + 1);
    look_at(&content, polar->weight, polar->shape.top + 1);
    if (content.symbols || (content.constants && !content.errors))
        return polar_means_plain(out, polar, v, job);
    const mpfr_prec_t precision = potential_precision(v);
    return content.errors
               ? polar_means_decimal(out, polar, precision ? precision : constant_precision(), job)
               : polar_means_modular(out, polar, job);
}
