/* The steps that formulas and lineages are made of, and the five operators on single numbers. */
#ifndef PEND_ALGEBRA_COMBINE_H
#define PEND_ALGEBRA_COMBINE_H

#include "number/real.h"

typedef enum {
    FORMULA_POLY,
    FORMULA_ADD,
    FORMULA_SUB,
    FORMULA_MUL,
    FORMULA_DIV,
    FORMULA_POW,
    FORMULA_APPLY,
    FORMULA_PAIR, /* two arguments of a function; the right one may be a pair again */
} FormulaKind;

/* The operators but the power. */
Status combine_rationals(mpq_ptr out, FormulaKind kind, mpq_srcptr a, mpq_srcptr b);
/* Whether the result of that, or of a power, may have more than `bits` bits. No decimal is kept
 * exact past MOST_DECIMAL_BITS. */
bool decimal_outgrows(FormulaKind kind, mpq_srcptr a, mpq_srcptr b, long bits);
enum { MOST_DECIMAL_BITS = 1 << 20 };
Status combine_reals(Real *out, FormulaKind kind, const Real *a, const Real *b);

#endif
