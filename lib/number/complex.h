/* Complex floats. An output may be an input. */
#ifndef PEND_NUMBER_COMPLEX_H
#define PEND_NUMBER_COMPLEX_H

#include "base/memory.h"
#include "number/floats.h"

#include <math.h>

typedef struct {
    mpfr_t re, im;
} Complex;

static inline void complex_set_zero(Complex *z)
{
    mpfr_set_zero(z->re, 1);
    mpfr_set_zero(z->im, 1);
}

/* `count` zeros. */
static inline Complex *complexes_new(long count, mpfr_prec_t precision)
{
    Complex *array = memory_new((size_t)count, sizeof *array);
    for (long i = 0; i < count; i++) {
        mpfr_inits2(precision, array[i].re, array[i].im, (mpfr_ptr)NULL);
        complex_set_zero(array + i);
    }
    return array;
}

static inline void complexes_free(Complex *array, long count)
{
    for (long i = 0; i < count; i++)
        mpfr_clears(array[i].re, array[i].im, (mpfr_ptr)NULL);
    memory_free(array);
}

/* The real part for 0, and the imaginary for 1. */
static inline mpfr_ptr complex_part(Complex *z, int which)
{
    return which ? z->im : z->re;
}

/* The size (number/floats.h) of the larger part. */
static inline double complex_size(const Complex *z)
{
    return fmax(float_size(z->re), float_size(z->im));
}

static inline void complex_set(Complex *out, const Complex *z)
{
    mpfr_set(out->re, z->re, MPFR_RNDN);
    mpfr_set(out->im, z->im, MPFR_RNDN);
}

static inline void complex_add(Complex *out, const Complex *a, const Complex *b)
{
    mpfr_add(out->re, a->re, b->re, MPFR_RNDN);
    mpfr_add(out->im, a->im, b->im, MPFR_RNDN);
}

static inline void complex_sub(Complex *out, const Complex *a, const Complex *b)
{
    mpfr_sub(out->re, a->re, b->re, MPFR_RNDN);
    mpfr_sub(out->im, a->im, b->im, MPFR_RNDN);
}

static inline void complex_scale(Complex *out, const Complex *z, mpfr_srcptr c)
{
    mpfr_mul(out->re, z->re, c, MPFR_RNDN);
    mpfr_mul(out->im, z->im, c, MPFR_RNDN);
}

/* `spare` is to work in, and has the precision of `out`. */
static inline void complex_mul(Complex *out, const Complex *a, const Complex *b, mpfr_ptr spare)
{
    mpfr_fmms(spare, a->re, b->re, a->im, b->im, MPFR_RNDN);
    mpfr_fmma(out->im, a->re, b->im, a->im, b->re, MPFR_RNDN);
    mpfr_set(out->re, spare, MPFR_RNDN);
}

static inline void complex_invert(Complex *out, const Complex *z, mpfr_ptr spare)
{
    mpfr_fmma(spare, z->re, z->re, z->im, z->im, MPFR_RNDN);
    mpfr_div(out->re, z->re, spare, MPFR_RNDN);
    mpfr_div(out->im, z->im, spare, MPFR_RNDN);
    mpfr_neg(out->im, out->im, MPFR_RNDN);
}

#endif
