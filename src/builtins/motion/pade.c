#include "builtins/motion/resum.h"

#include "algebra/constant.h"
#include "builtins/motion/estimate.h"
#include "lang/interp.h"
#include "number/floats.h"
#include "number/integers.h"
#include "resum/pade.h"
#include "resum/pade_sum.h"
#include "resum/radius.h"
#include "value/arithmetic.h"

#include <math.h>

/* A series as x^shift times `count` rational coefficients, which go by powers of x^stride. */
typedef struct {
    mpq_ptr coefficients;
    long count, shift, stride;
    long top, bottom; /* the degrees */
    bool chosen;      /* whether the script chose them */
    bool exact;       /* whether no coefficient was rounded */
    PadeReport report;
} Resummation;

static Status read_coefficients(Resummation *r, const Series *s)
{
    Real value;
    real_init(&value, constant_precision());
    Status status = OK;
    r->exact = series_is_rational(s);
    for (long i = 0; !status && i < r->count; i++) {
        const Poly *c = series_at(s, r->shift + i * r->stride);
        if (poly_rational(c))
            mpq_set(r->coefficients + i, poly_rational(c));
        else if (!poly_is_number(c))
            status = fail("a Pade approximant needs coefficients that are numbers, and these hold "
                          "a symbol: give it a value with subs");
        else if (!(status = poly_evaluate(&value, c, s->variable, NULL)))
            mpfr_get_q(r->coefficients + i, value.mid);
    }
    real_clear(&value);
    return status;
}

static Status read_degrees(Call *call, Resummation *r)
{
    Argument *arg = call_option(call, "degrees");
    Value *list = NULL;
    r->top = (r->count - 1) / 2;
    r->bottom = r->count / 2;
    TRY(arg_kind(call, arg, "degrees", VALUE_LIST, &list));
    if (!list)
        return OK;
    if (list->list.length != 2 || !value_as_long(&r->top, list->list.items[0]) ||
        !value_as_long(&r->bottom, list->list.items[1]) || r->top < 0 || r->bottom < 0)
        return arg_fail(call, arg, "degrees must be two whole numbers, [numerator, denominator]");
    if (r->top >= r->count || r->bottom >= r->count - r->top)
        return arg_fail(call, arg,
                        "these degrees need more than the %ld known terms: raise the order",
                        r->count);
    r->chosen = true;
    return OK;
}

static Status pade_formula(Call *call, const Resummation *r, Variable x, Value *at)
{
    Value *parts[2] = {NULL, NULL};
    Poly numerator = {0}, denominator = {0};
    Status status = pade_exact(&numerator, &denominator, x, r->coefficients, r->top, r->bottom);
    if (!status) {
        parts[0] = value_poly(&numerator);
        parts[1] = value_poly(&denominator);
    }
    poly_clear(&numerator);
    poly_clear(&denominator);
    TRY(status);
    TRY(value_substitute(parts, parts[0], x, at));
    TRY(value_substitute(parts + 1, parts[1], x, at));
    if (parts[1]->kind == VALUE_NUMBER && !mpq_sgn(parts[1]->number))
        return fail("the Pade approximant has a pole there");
    return value_combine(&call->result, FORMULA_DIV, parts[0], parts[1]);
}

static Status resummed(Real *out, mpq_srcptr x, void *context)
{
    Resummation *r = context;
    mpq_t power;
    mpq_init(power);
    Real leading;
    real_init(&leading, real_precision(out));
    real_set_rational(&leading, x);
    Status status = real_pow_si(&leading, &leading, r->shift);
    if (!status && !(status = stride_power(power, x, r->stride)))
        status = pade_sum(out, &r->report, r->coefficients, r->count, power);
    real_mul(out, out, &leading);
    r->report.error += float_size(leading.mid);
    real_clear(&leading);
    mpq_clear(power);
    return status;
}

static void warn_of_no_digit(Interp *in, const Real *sum, const PadeReport *report, bool unseen)
{
    const ErrorWords error = estimate_error_words(sum->radius, report->error < INFINITY);
    if (unseen)
        interp_warn(
            in,
            "the potential has terms too high for this series to tell their effect, so no digit is "
            "certain: the error %s. See period and eigenvalue",
            error.text);
    else if (report->crosses_cut)
        interp_warn(in,
                    "the Pade approximants do not agree on the way there, so no digit is "
                    "certain: they may have crossed a cut, onto another branch of the function");
    else
        interp_warn(in,
                    "the Pade approximants do not agree there, so no digit is certain: the error "
                    "%s. A higher order helps, except on a singularity or a cut",
                    error.text);
}

static Status pade_number(Call *call, Resummation *r, const Value *series, Value *at)
{
    call->result = value_new(VALUE_REAL);
    call->result->traits.estimate = true;
    Real *sum = &call->result->real.ball;
    TRY(values_propagate(sum, resummed, r, &at, 1));
    const PadeReport *report = &r->report;
    const double unseen = estimate_unseen_error(sum, series, at);
    const double error = fmax(unseen, report->error);
    estimate_widen(sum, error < INFINITY ? error : float_size(sum->mid));
    if (report->terminates)
        interp_warn(call->in,
                    "this series ends in zeros, and pade takes its unknown terms to be 0 too");
    TRY(estimate_review_level(call->in, sum, series, at, true));
    if (error == INFINITY || (error > -INFINITY && estimate_lacks_digits(sum))) {
        warn_of_no_digit(call->in, sum, report, unseen > report->error);
        estimate_show_two_digits(sum);
    }
    return OK;
}

static Status resum(Call *call, Resummation *r, const Value *series, Value *at)
{
    TRY(arg_blame(call, call_argument(call, 0), read_coefficients(r, &series->series)));
    TRY(read_degrees(call, r));
    if (value_is_number(at) && !r->chosen)
        return pade_number(call, r, series, at);
    if (!r->exact)
        return fail("an exact Pade approximant needs rational coefficients");
    TRY(pade_formula(call, r, series->series.variable, at));
    if (!r->shift)
        return OK;
    Value *power = NULL;
    TRY(value_combine(&power, FORMULA_POW, at, value_long(r->shift)));
    return value_combine(&call->result, FORMULA_MUL, call->result, power);
}

Status run_pade(Call *call)
{
    Value *series = NULL, *at = NULL;
    TRY(arg_kind(call, call_argument(call, 0), "the first argument", VALUE_SERIES, &series));
    TRY(arg_value(call, call_argument(call, 1), &at));
    const Series *s = &series->series;
    at = at ? at : value_variable(s->variable);
    if (!value_is_number(at) && at->kind != VALUE_POLY && at->kind != VALUE_FORMULA)
        return arg_fail(call, call_argument(call, 1),
                        "the place must be a number or a symbol, not %s", value_kind_name(at));
    if (!s->length)
        return arg_fail(call, call_argument(call, 0), "no term of this series is known");
    /* A leading power comes out, unless the degrees that the script chose are to count it. */
    Resummation r = {.shift = s->start > 0 && call_option(call, "degrees") ? 0 : s->start};
    /* Every approximant predicts the gaps of a sparse series, which would pass for agreement. */
    r.stride = value_is_number(at) && !call_option(call, "degrees") ? stride_of_series(s, 0) : 1;
    r.count = (s->order - r.shift - 1) / r.stride + 1;
    r.coefficients = rationals_new((size_t)r.count);
    Status status = resum(call, &r, series, at);
    rationals_free(r.coefficients, (size_t)r.count);
    return status;
}
