/* The branches of value/arithmetic.h, by the kinds of the operands. For this folder alone. */
#ifndef PEND_VALUE_OPERANDS_H
#define PEND_VALUE_OPERANDS_H

#include "value/arithmetic.h"

/* A rational, one term in pi and roots of primes, or a sum of square roots. */
static inline bool is_known_exactly(const Value *x)
{
    return x->kind == VALUE_NUMBER || (x->kind == VALUE_REAL && x->real.exact.length);
}

/* value_combine, for anything but two exact numbers. */
Status combine_any(Value **out, FormulaKind op, Value *a, Value *b);

/* For up to MOST_ARGUMENTS operands, among them plain lists. The others go with every item. */
typedef Status OnItems(Value **out, Value *const *items, const void *context);
Status item_by_item(Value **out, Value *const *operands, int count, OnItems *operation,
                    const void *context);

/* For numbers, exact or not. These leave the traits to value_finish. */
Status combine_as_reals(Value **out, FormulaKind op, Value *a, Value *b);
Status apply_as_real(Value **out, Elementary fn, const Value *x);
Status raise_to_real(Value **out, Value *a, Value *b);

#endif
