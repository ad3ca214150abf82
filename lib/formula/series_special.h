/* The special functions of series, and logarithms at 0. */
#ifndef PEND_FORMULA_SERIES_SPECIAL_H
#define PEND_FORMULA_SERIES_SPECIAL_H

#include "series/series.h"

/* Any function, of as many series in one variable x as it has arguments. `out` may be one of them.
 * Where the result holds log(x), the symbol `logarithm` stands for that; if it is NULL, the call
 * fails. */
Status series_call(Series *out, Elementary fn, const Series *arguments, const Poly *logarithm);

/* constant_condense on each coefficient. */
void series_tidy(Series *s);

#endif
