/* The U of -y'' + U y = x y, a formula in q alone with a well at 0: its scales, and its values.
 * Sizes and errors are exponents of 2. */
#ifndef PEND_SPECTRUM_PROFILE_H
#define PEND_SPECTRUM_PROFILE_H

#include "analysis/enclosure.h"

typedef struct {
    Formula *formula;
    long degree;  /* of a polynomial; else -1 */
    bool waves;   /* whether it holds a periodic function */
    bool partial; /* whether it holds a function that is not real everywhere */
    bool special; /* whether it holds one that is not elementary */
    long width;   /* of the ground state of the well at 0, roughly */
    long reach;   /* past this, each polynomial in the formula is ruled by its leading term */
    long order;   /* that a zero of one of those may have */
    long least, greatest; /* of the coefficients in the formula, and 1 */
    mpfr_t bottom;
    mpfr_prec_t precision; /* that resolves the energies which matter */
    struct Prepared *prepared;
    struct Continuation *continuation;
} Profile;

/* The width is at most `widest`. */
Status profile_init(Profile *out, Formula *formula, long widest);
void profile_clear(Profile *p);

/* The exponent of the energies of low states, above the bottom. */
static inline long profile_scale(const Profile *p)
{
    return -2 * p->width;
}

/* The precision that resolves each part of the formula on a cell, though a zero may be close by. */
mpfr_prec_t profile_precision(const Profile *p, mpfr_srcptr centre, long size);

/* The values between two points, which come in either order. `out` gets at least `precision`. */
void profile_over(Interval *out, Profile *p, mpfr_srcptr a, mpfr_srcptr b, mpfr_prec_t precision);

/* The value at a point, with the precision raised until it is within 2^error or has `bits` good
 * bits, if that can be had. `out` is left with that precision. */
void profile_at(Interval *out, Profile *p, mpfr_srcptr q, long error, long bits);

/* Whether U is shown to be analytic on the complex disc of radius 2^radius. Then it differs there
 * by at most 2^*bound from some constant. */
bool profile_is_analytic(long *bound, Profile *p, mpfr_srcptr centre, long radius,
                         mpfr_prec_t precision);

/* The least e with |x| < 2^e; the same for the width of an interval. They are BALL_TINY for 0, and
 * its negative for infinity. */
long size_of(mpfr_srcptr x);
long size_of_width(const Interval *x);

/* out = x + count 2^exponent, exactly: it sets the precision of `out`, which is not x. */
void step_exactly(mpfr_ptr out, mpfr_srcptr x, long count, long exponent);

#endif
