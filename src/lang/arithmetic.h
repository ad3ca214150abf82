/* The operators of the language, on values of any kind. Lists work item by item. */
#ifndef PEND_LANG_ARITHMETIC_H
#define PEND_LANG_ARITHMETIC_H

#include "lang/value.h"

/* `op` is one of the five operators of a formula. */
Status value_combine(Value **out, FormulaKind op, Value *a, Value *b);
Status value_negate(Value **out, Value *x);
Status value_factorial(Value **out, Value *x);
Status value_apply(Value **out, Elementary fn, Value *x);

/* Series and reals are equal where they agree as far as both are known. */
Status value_equal(bool *equal, Value *a, Value *b);
/* -1, 0 or 1, for numbers. */
Status value_compare(int *sign, Value *a, Value *b);

/* `target` with `value` for x. A series in x is summed at a number, or composed. */
Status value_substitute(Value **out, Value *target, Variable x, Value *value);

#endif
