/* The evaluator's side of the retry (algebra/retry.h): running a built-in again at a higher
 * precision, narrowing what is shown, and saying what was assumed. No part of a script runs twice.
 */
#include "lang/state.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "value/inexact.h"

#include <stdlib.h>

/* A call of a built-in, with what it saw. */
typedef struct {
    Call call;            /* with references to its arguments */
    Potential *potential; /* a reference, or NULL where the built-in reads none */
    long order;
    long item; /* of a list or record that it gives; -1 for the result itself */
} Rerun;

static size_t argument_count(const Call *call)
{
    return call->count + call->option_count;
}

static Status run_at(Call *call, mpfr_prec_t precision)
{
    for (size_t i = 0; i < argument_count(call); i++)
        if (call->arguments[i].value->kind == VALUE_REAL)
            value_ball(call->arguments[i].value);
    const mpfr_prec_t usual = constant_precision();
    constant_set_precision(call->builtin->quick ? precision : retry_for_costly(precision));
    call->result = NULL;
    Status status = call->builtin->run(call);
    constant_set_precision(usual);
    return status ? status : budget_check();
}

static void ignore_remark(void *context, bool warning, const char *message)
{
    (void)context;
    (void)warning;
    (void)message;
}

/* With the oscillator as it was, and with its remarks, which have been made, thrown away. */
static Status run_as_before(Rerun *rerun, mpfr_prec_t precision)
{
    Interp *in = rerun->call.in;
    const Interp now = *in;
    const bool other =
        rerun->potential && (rerun->potential != in->potential || rerun->order != in->order);
    in->host.remark = ignore_remark;
    in->in_rule = false;
    if (other) {
        in->potential = rerun->potential;
        in->order = rerun->order;
        in->quantities = (Scope){0};
    }
    Status status = run_at(&rerun->call, precision);
    if (other) {
        scope_clear(&in->quantities);
        in->quantities = now.quantities;
        in->order = now.order;
        in->potential = now.potential;
    }
    in->in_rule = now.in_rule;
    in->host.remark = now.host.remark;
    return status;
}

static Status compute_again(Real *out, void *context)
{
    Rerun *rerun = context;
    const size_t mark = pool_mark();
    Status status = run_as_before(rerun, real_precision(out));
    const Value *result = status ? NULL : rerun->call.result;
    if (result && rerun->item >= 0)
        result = value_has_items(result) && (size_t)rerun->item < result->list.length
                     ? result->list.items[rerun->item]
                     : NULL;
    const bool done = result && !result->traits.estimate && value_as_real(out, result);
    pool_drain(mark, NULL);
    status_free(status);
    /* The value that it gave before still holds. */
    return done ? OK
                : fail_as(FAILURE_LIMIT, "%s cannot give more digits", rerun->call.builtin->name);
}

static void release_rerun(void *context)
{
    Rerun *rerun = context;
    for (size_t i = 0; i < argument_count(&rerun->call); i++) {
        value_release(rerun->call.arguments[i].value);
        memory_free((char *)rerun->call.arguments[i].name);
    }
    memory_free(rerun->call.arguments);
    potential_release(rerun->potential);
    memory_free(rerun);
}

/* Where a built-in has made a ball by its own means, the call is the ball's lineage. */
static void record_call(Value *result, const Call *call, long item)
{
    if (result->kind != VALUE_REAL || result->lineage || result->real.exact.length ||
        result->traits.estimate)
        return;
    Interp *in = call->in;
    Rerun *rerun = memory_new(1, sizeof *rerun);
    *rerun = (Rerun){.call = *call, .order = in->order, .item = item};
    if (name_for(in, call->builtin->name)->dependent)
        rerun->potential = potential_retain(in->potential);
    rerun->call.arguments = memory_new(argument_count(call), sizeof(Argument));
    Lineage **operands = memory_new(argument_count(call), sizeof *operands);
    size_t count = 0;
    for (size_t i = 0; i < argument_count(call); i++) {
        const Argument *arg = &call->arguments[i];
        rerun->call.arguments[i] = (Argument){.name = arg->name ? memory_string(arg->name) : NULL,
                                              .value = value_retain(arg->value)};
        if (arg->value->kind == VALUE_REAL)
            operands[count++] = lineage_retain(value_lineage(arg->value));
        in->constants_pinned = in->constants_pinned || value_has_constant(arg->value);
    }
    const Computation computation = {compute_again, release_rerun, rerun, !call->builtin->quick};
    result->lineage =
        lineage_trimmed(lineage_computed(computation, operands, count), &result->real.ball);
    memory_free(operands);
}

/* A function among the arguments would run a part of the script again. */
static bool can_run_again(const Call *call)
{
    bool can = call->builtin->kind == BUILTIN_FUNCTION && !call->builtin->lazy;
    for (size_t i = 0; can && i < argument_count(call); i++)
        can = call->arguments[i].value->kind != VALUE_FUNCTION;
    return can;
}

static bool has_inexact_argument(const Call *call)
{
    for (size_t i = 0; i < argument_count(call); i++)
        if (call->arguments[i].value->kind == VALUE_REAL &&
            !call->arguments[i].value->traits.estimate)
            return true;
    return false;
}

/* With exact arguments it may have been terms that were too few, so the failure is left as it is.
 */
static Status retry_call(Call *call, Status status)
{
    const bool inexact = has_inexact_argument(call);
    const long most = call->builtin->quick ? RETRY_MOST_DIGITS
                      : inexact            ? RETRY_ARGUMENT_DIGITS
                                           : RETRY_COSTLY_DIGITS;
    mpfr_prec_t reached = constant_precision();
    while (status && status->kind == FAILURE_PRECISION && retry_next(reached, most)) {
        reached = retry_next(reached, most);
        for (size_t i = 0; i < argument_count(call); i++)
            if (call->arguments[i].value->kind == VALUE_REAL) /* or else it stays as it is */
                status_free(lineage_evaluate(value_lineage(call->arguments[i].value), reached));
        status_free(status);
        status = run_at(call, reached);
    }
    return inexact ? retry_give_up(status, reached) : status;
}

Status finish_call(Call *call, Status status)
{
    if (!can_run_again(call))
        return status;
    if (status)
        TRY(retry_call(call, status));
    Value *result = call->result;
    if (!result)
        return OK;
    record_call(result, call, -1);
    for (size_t i = 0; value_has_items(result) && i < result->list.length; i++)
        record_call(result->list.items[i], call, (long)i);
    return OK;
}

Status narrow_to_show(Interp *in, const Value *value)
{
    for (size_t i = 0; value_has_items(value) && i < value->list.length; i++)
        TRY(budget_stopped() ? budget_check() : narrow_to_show(in, value->list.items[i]));
    if (value->kind != VALUE_REAL || value->traits.estimate)
        return OK;
    const Real *ball = &value->real.ball;
    TRY(value_narrow(value, retry_bits_to_show()));
    if (ball_good_bits(ball) < 8 && ball_error(ball) > -retry_bits_to_show() &&
        real_good_digits(ball) == 0)
        interp_warn(in, "no digit of a number is known, even at a higher precision: 0e5 means a "
                        "number within 1e5 of zero");
    return OK;
}

static void note_positive_symbols(Interp *in)
{
    if (!in->said_positive)
        interp_note(in, "a symbol under a root is taken to be positive");
    in->said_positive = true;
}

void report_assumptions(Interp *in)
{
    for (long decade = 0; retry_has_assumed();) {
        const Assumption what = retry_take_assumption(&decade);
        if (what == ASSUMED_EQUAL)
            interp_note_once(in, "two numbers within 1e%ld of each other are taken as equal",
                             decade);
        else if (what == ASSUMED_POSITIVE)
            note_positive_symbols(in);
        else if (what == ASSUMED_TIE)
            interp_warn(in,
                        "two numbers within 1e%ld of each other cannot be put in order, and are "
                        "taken as equal",
                        decade);
        else if (what == ASSUMED_WHOLE)
            interp_warn(in,
                        "for its floor, a number within 1e%ld of an integer is taken as that "
                        "integer",
                        decade);
        else if (what == ASSUMED_ZERO)
            interp_warn(in, "a coefficient within 1e%ld of zero is taken as zero", decade);
        else
            interp_warn(in,
                        "an argument within 1e%ld of the end of its function's domain is taken "
                        "to be inside it",
                        decade);
    }
}
