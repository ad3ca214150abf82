/* Continuing a series by its differential equation. */
#ifndef PEND_GUESS_CONTINUE_H
#define PEND_GUESS_CONTINUE_H

#include "guess/equation.h"
#include "series/series.h"

/* `s` through the power `last`. Fails unless both are rational, `s` obeys `e` as far as it is
 * known, and its terms determine the rest. It scales the equation to whole coefficients. */
Status equation_continue(Series *out, const Series *s, Equation *e, long last);

#endif
