/* Arithmetic on exact numbers: in machine words where the operands and the result fit, else by
 * GMP. */
#include "value/operands.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "number/number.h"
#include "value/inexact.h"

static bool combine_small(Small *out, FormulaKind op, Small a, Small b)
{
    if (op == FORMULA_ADD || op == FORMULA_SUB)
        return small_add(out, a, op == FORMULA_ADD ? b : small_negated(b));
    return (op == FORMULA_MUL   ? small_multiply
            : op == FORMULA_DIV ? small_divide
                                : small_raise)(out, a, b);
}

static Status raise_number(Value **out, Value *a, Value *b)
{
    Value *result = *out = value_new(VALUE_NUMBER);
    const bool whole = number_is_integer(b->number);
    if (!whole && !number_root(result->number, a->number, mpq_denref(b->number)))
        return raise_to_real(out, a, b);
    return number_pow(result->number, whole ? a->number : result->number, mpq_numref(b->number));
}

/* An iteration in decimals lengthens them at each step, so after a few steps they are rounded. */
static Status combine_long_numbers(Value **out, FormulaKind op, Value *a, Value *b)
{
    enum { FEW_STEPS = 16 };
    const int steps = a->steps > b->steps ? a->steps : b->steps;
    if ((a->traits.decimal || b->traits.decimal) &&
        decimal_outgrows(op, a->number, b->number,
                         steps < FEW_STEPS ? MOST_DECIMAL_BITS : 2 * constant_precision()))
        return combine_as_reals(out, op, a, b);
    if (op == FORMULA_POW)
        TRY(raise_number(out, a, b));
    else
        TRY(combine_rationals((*out = value_new(VALUE_NUMBER))->number, op, a->number, b->number));
    if (a->traits.decimal || b->traits.decimal)
        (*out)->steps = (uint8_t)(steps + (steps < FEW_STEPS));
    return OK;
}

Status value_combine(Value **out, FormulaKind op, Value *a, Value *b)
{
    if (a->kind != VALUE_NUMBER || b->kind != VALUE_NUMBER)
        return combine_any(out, op, a, b);
    Small left, right, small;
    Value *result = NULL;
    if (value_as_small(&left, a) && value_as_small(&right, b) &&
        combine_small(&small, op, left, right))
        result = value_small(small);
    else
        TRY(combine_long_numbers(&result, op, a, b));
    value_inherit(result, a);
    value_inherit(result, b);
    *out = result;
    return result->in_place || !budget_stopped() ? OK : budget_check();
}

static Status factorial_of_item(Value **out, Value *item, const void *step)
{
    return value_factorial(out, item, *(const unsigned *)step);
}

Status value_factorial(Value **out, Value *x, unsigned step)
{
    if (value_is_plain_list(x))
        return value_map(out, x, factorial_of_item, &step);
    x = value_whole(x);
    if (x->kind != VALUE_NUMBER || !number_is_integer(x->number) ||
        mpq_cmp_si(x->number, 1 - (long)step, 1) < 0)
        return fail("a factorial needs a whole number from %d up", 1 - (int)step);
    Value *result = value_new(VALUE_NUMBER);
    TRY(number_factorial(mpq_numref(result->number), mpq_numref(x->number), step));
    return value_finish(out, result, x, NULL);
}
