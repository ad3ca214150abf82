/* A series with decimal coefficients is worked out again from a sharper potential, until each has
 * its digits. */
#include "lang/state.h"

#include "algebra/constant.h"
#include "algebra/sharpening.h"

/* About what an order loses to cancellation. */
enum { BITS_FOR_AN_ORDER = 2 };

static mpfr_prec_t first_guess(const Interp *in)
{
    return constant_precision() + BITS_FOR_AN_ORDER * in->order;
}

static void measure(Sharpening *s, const Value *value)
{
    for (long i = 0; value->kind == VALUE_SERIES && i < value->series.length; i++)
        sharpening_add(s, value->series.coefficients + i);
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list.length; i++)
        measure(s, value->list.items[i]);
}

static void mark_constants(Value *value)
{
    Traits *traits = &value->traits;
    if (value->kind == VALUE_SERIES && (!traits->decimal || traits->irrational)) {
        traits->decimal = traits->irrational = value_has_constant(value);
        traits->roots = true;
    }
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list.length; i++)
        mark_constants(value->list.items[i]);
}

/* Digits that an argument lacks cannot be had from the potential. */
static bool takes_a_series(const Call *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].value && (call->arguments[i].value->kind == VALUE_SERIES ||
                                         call->arguments[i].value->kind == VALUE_LIST))
            return true;
    return false;
}

static Status sharpen(Call *call)
{
    Potential *v = call->in->potential;
    for (Sharpening s = {0};;) {
        measure(&s, call->result);
        const mpfr_prec_t precision = potential_precision(v);
        const mpfr_prec_t next =
            sharpening_next(&s, precision, s.repeated || precision < 4 * first_guess(call->in));
        if (!next)
            return OK;
        potential_sharpen(v, next);
        TRY(call->builtin->run(call));
    }
}

Status run_on_potential(Call *call)
{
    Interp *in = call->in;
    potential_sharpen(in->potential, first_guess(in));
    TRY(call->builtin->run(call));
    return finish_on_potential(call);
}

Status finish_on_potential(Call *call)
{
    Interp *in = call->in;
    if (!call->result || call->builtin->kind == BUILTIN_VERB || takes_a_series(call))
        return OK;
    if (potential_precision(in->potential))
        TRY(sharpen(call));
    mark_constants(call->result);
    return OK;
}
