/* Arrays of plain floating-point numbers, for methods that bound their error as a whole. */
#ifndef PEND_QUANTUM_FLOATS_H
#define PEND_QUANTUM_FLOATS_H

#include <gmp.h>
#include <mpfr.h>

/* `count` zeros. Item i is `array + i`. */
mpfr_ptr floats_new(long count, mpfr_prec_t precision);
void floats_free(mpfr_ptr array, long count);

/* log2 |x| to within 1, for x other than 0. */
long rational_exponent(mpq_srcptr x);

#endif
