/* The period that the form of a formula in q alone shows. */
#ifndef PEND_ANALYSIS_PERIODIC_H
#define PEND_ANALYSIS_PERIODIC_H

#include "formula/formula_builder.h"

/* The bits, beyond the working precision, to which equal numbers must agree. */
enum { PERIODIC_SAME_BITS = 1024 };

static inline bool function_is_wave(Elementary fn)
{
    return (fn >= FN_SIN && fn <= FN_TAN) || (fn >= FN_SN && fn <= FN_DN);
}

/* A period common to its periodic functions: perhaps not the least, and of either sign. NULL where
 * the form shows none. */
Formula *periodic_by_form(Builder *b, const Formula *f);

#endif
