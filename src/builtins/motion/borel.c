#include "builtins/motion/resum.h"

#include "builtins/motion/estimate.h"
#include "lang/interp.h"
#include "number/ball.h"
#include "number/number.h"
#include "resum/borel.h"

#include <math.h>

typedef enum { SIDE_ABOVE, SIDE_BELOW, SIDE_NEITHER } Side;

typedef struct {
    const Series *series;
    Real *other; /* takes the part of a lateral sum that is not asked for; else NULL */
    bool imaginary;
    BorelReport report;
} Summation;

static Status compute_borel(Real *out, mpq_srcptr x, void *context)
{
    Summation *sum = context;
    return sum->imaginary ? borel_sum(sum->other, out, &sum->report, sum->series, x)
                          : borel_sum(out, sum->other, &sum->report, sum->series, x);
}

/* The error of an inexact x is carried through each part in turn. */
static Status find_sum(Real *real, Real *imaginary, Summation *sum, Value *x)
{
    sum->other = imaginary;
    TRY(values_propagate(real, compute_borel, sum, &x, 1));
    if (x->kind == VALUE_NUMBER || !imaginary)
        return OK;
    sum->other = &value_new(VALUE_REAL)->real.ball;
    sum->imaginary = true;
    return values_propagate(imaginary, compute_borel, sum, &x, 1);
}

/* The power of ten just above 2^exponent. */
static long decade(long exponent)
{
    return (long)ceil((double)exponent * log10(2));
}

static void describe_pole(Text *out, const BorelReport *report)
{
    text_add(out, "a pole of the Borel-Pade approximant lies on the path of the integral");
    if (report->pole != 0)
        text_printf(out, ", near %.2g", report->pole);
}

static Status refuse_no_digit(const BorelReport *report)
{
    if (!report->obstructed)
        return fail("borel can reach no digit of this sum: raise the order, or take a smaller x; "
                    "for a level of one mode, see eigenvalue");
    Text pole = {0};
    describe_pole(&pole, report);
    Status status =
        fail("%s, and leaves no digit of the sum certain; for a level of one mode, see eigenvalue",
             text_string(&pole));
    text_clear(&pole);
    return status;
}

static bool lacks_digits(const Real *sum, const BorelReport *report)
{
    return !report->terminates && estimate_lacks_digits(sum);
}

static void comment_on_sum(Interp *in, const Real *sum, const BorelReport *report, bool details,
                           bool lateral)
{
    if (report->terminates)
        interp_warn(in, "this series ends in zeros, and borel takes its unknown terms to be 0 too");
    if (report->obstructed && !lateral) {
        Text pole = {0};
        describe_pole(&pole, report);
        interp_warn(in,
                    "%s: the series may not be Borel summable, and this is its principal value. "
                    "Tunnelling, which the series cannot see, may move a level by more than the "
                    "last digit shown; for one mode, see eigenvalue",
                    text_string(&pole));
        text_clear(&pole);
    }
    if (lacks_digits(sum, report))
        interp_warn(in,
                    "no digit of this Borel sum is certain: the error of the [%ld/%ld] approximant "
                    "%s. Raise the order; for a level of one mode, see eigenvalue",
                    report->top, report->bottom, estimate_error_words(sum->radius, true).text);
    else if (!details && real_good_digits(sum) < interp_digits(in))
        interp_note_once(in,
                         "borel: the error of the [%ld/%ld] approximant is estimated below 1e%ld",
                         report->top, report->bottom, decade(ball_error(sum)));
}

static Status add_details(Value *record, const Real *sum, const BorelReport *report)
{
    Value *error = value_new(VALUE_NUMBER);
    char rounded_up[64];
    mpfr_snprintf(rounded_up, sizeof rounded_up, "%.1RUe", sum->radius);
    error->traits.decimal = true;
    record_add(record, "error", error);
    record_add(record, "summable", value_boolean(!report->obstructed));
    return number_parse(error->number, rounded_up);
}

/* One that cannot be told from 0 is shown as a bound, which needs no warning. */
static void add_imaginary(Value *record, Interp *in, Value *part, Side side)
{
    Real *ball = &part->real.ball;
    if (side == SIDE_BELOW)
        real_neg(ball, ball);
    if (!real_sign(ball)) {
        estimate_show_bound(ball);
    } else if (estimate_lacks_digits(ball)) {
        interp_warn(in, "no digit of the imaginary part is certain: its error %s. Raise the order",
                    estimate_error_words(ball->radius, true).text);
        estimate_show_two_digits(ball);
    }
    part->traits.estimate = true;
    record_add(record, "imaginary", part);
}

Status run_borel(Call *call)
{
    static const char *const sides[] = {"above", "below", NULL};
    Value *series = NULL, *x = NULL, *sum = value_new(VALUE_REAL), *part = value_new(VALUE_REAL);
    bool details = false;
    int side = SIDE_NEITHER;
    TRY(arg_kind(call, call_argument(call, 0), "the series", VALUE_SERIES, &series));
    TRY(arg_number(call, call_argument(call, 1), "the point", &x));
    TRY(arg_boolean(call, call_option(call, "details"), "the option details", &details));
    TRY(arg_choice(call, call_option(call, "side"), "the side", sides, &side));
    const bool lateral = side != SIDE_NEITHER;
    Summation summation = {.series = &series->series};
    const BorelReport *report = &summation.report;
    Real *ball = &sum->real.ball;
    TRY(find_sum(ball, lateral ? &part->real.ball : NULL, &summation, x));
    const double unseen = report->terminates ? -INFINITY : estimate_unseen_error(ball, series, x);
    if (unseen > -INFINITY) {
        estimate_widen(ball, unseen);
        estimate_widen(&part->real.ball, unseen);
    }
    TRY(estimate_review_level(call->in, ball, series, x, !report->obstructed));
    if (report->hopeless)
        return refuse_no_digit(report);
    comment_on_sum(call->in, ball, report, details, lateral);
    sum->traits.estimate = true;
    call->result = details || lateral ? value_new(VALUE_RECORD) : sum;
    if (details || lateral)
        record_add(call->result, lateral ? "real" : "value", sum);
    if (lateral)
        add_imaginary(call->result, call->in, part, (Side)side);
    if (details)
        TRY(add_details(call->result, ball, report));
    if (lacks_digits(ball, report))
        estimate_show_two_digits(ball);
    return OK;
}
