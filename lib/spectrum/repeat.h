/* The least period of a formula in q alone. */
#ifndef PEND_SPECTRUM_REPEAT_H
#define PEND_SPECTRUM_REPEAT_H

#include "formula/formula_builder.h"

/* A number, or NULL where the formula's form shows no period. The form gives one that is
 * common to its periodic functions. That is divided by each prime below 100 for which the values
 * repeat, to over 300 digits, at points that resolve each feature of the formula. */
Formula *repeat_least_period(Builder *b, Formula *f);

/* f(factor q) */
Formula *repeat_stretch(Builder *b, Formula *f, Formula *factor);

#endif
