#include "value/inexact.h"

#include "algebra/constant.h"
#include "value/operands.h"

Lineage *value_lineage(const Value *value)
{
    if (value->lineage)
        return value->lineage;
    const Poly *exact = &value->real.exact;
    return ((Value *)value)->lineage = value->kind == VALUE_NUMBER ? lineage_rational(value->number)
                                       : exact->length ? terms_lineage(exact->terms, exact->length)
                                                       : lineage_ball(&value->real.ball);
}

static Status keep_lineage(Value *fresh, Status status, Lineage *lineage)
{
    fresh->lineage = status ? lineage : lineage_trimmed(lineage, &fresh->real.ball);
    return status;
}

Status value_record(Value *fresh, Status status, Lineage *lineage)
{
    return keep_lineage(fresh, retry(&fresh->real.ball, status, lineage, RETRY_ANY), lineage);
}

const Real *value_ball(const Value *real)
{
    const Real *known = real->lineage ? lineage_known(real->lineage) : NULL;
    if (known && mpfr_less_p(known->radius, real->real.ball.radius))
        real_copy((Real *)&real->real.ball, known);
    return &real->real.ball;
}

Status value_narrow(const Value *value, long bits)
{
    if (value->kind != VALUE_REAL || value->traits.estimate ||
        (!value->lineage && !value->real.exact.length))
        return OK;
    return retry((Real *)value_ball(value), OK, value_lineage(value), bits);
}

Value *value_unrounded(const Value *value)
{
    mpq_srcptr exact =
        value->kind == VALUE_REAL && value->lineage ? lineage_exactly(value->lineage) : NULL;
    if (!exact)
        return (Value *)value;
    Value *number = value_rational(exact);
    number->traits.decimal = true;
    return number;
}

Value *value_whole(const Value *value)
{
    if (value->kind != VALUE_REAL)
        return (Value *)value;
    Real *rest = &value_new(VALUE_REAL)->real.ball;
    real_copy(rest, &value->real.ball);
    mpfr_round(rest->mid, rest->mid);
    mpfr_sub(rest->mid, rest->mid, value->real.ball.mid, MPFR_RNDZ);
    return real_sign(rest) ? (Value *)value : value_unrounded(value);
}

static const Real *operand_ball(const Value *x)
{
    return x->kind == VALUE_REAL ? value_ball(x) : NULL;
}

Status combine_as_reals(Value **out, FormulaKind op, Value *a, Value *b)
{
    Real *ball = &(*out = value_new(VALUE_REAL))->real.ball;
    if (a->traits.estimate || b->traits.estimate) {
        Real *right = &value_new(VALUE_REAL)->real.ball;
        value_as_real(ball, a);
        value_as_real(right, b);
        return combine_reals(ball, op, ball, right);
    }
    Lineage *lineage =
        lineage_combine(op, lineage_retain(value_lineage(a)), lineage_retain(value_lineage(b)));
    return keep_lineage(*out, retry_step(ball, lineage, operand_ball(a), operand_ball(b)), lineage);
}

Status apply_as_real(Value **out, Elementary fn, const Value *x)
{
    Real *ball = &(*out = value_new(VALUE_REAL))->real.ball;
    if (x->traits.estimate) {
        value_as_real(ball, x);
        return real_apply(ball, fn, ball);
    }
    Lineage *lineage = lineage_apply(fn, lineage_retain(value_lineage(x)));
    return keep_lineage(*out, retry_step(ball, lineage, operand_ball(x), NULL), lineage);
}
