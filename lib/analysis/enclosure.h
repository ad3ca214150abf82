/* The values of a formula in q over an interval, however wide. It holds no other symbol. */
#ifndef PEND_ANALYSIS_ENCLOSURE_H
#define PEND_ANALYSIS_ENCLOSURE_H

#include "formula/formula.h"
#include "number/interval.h"

/* The formula, with its coefficients worked out. */
typedef struct Enclosure Enclosure;

Enclosure *enclosure_new(Formula *formula, mpfr_prec_t precision);
/* Accepts NULL. */
void enclosure_free(Enclosure *e);

/* `out` is not q. */
void enclosure_over(Interval *out, const Enclosure *e, const Interval *q);

#endif
