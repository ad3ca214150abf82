/* Trigonometric polynomials in multiple angles. */
#ifndef PEND_ALGEBRA_TRIG_H
#define PEND_ALGEBRA_TRIG_H

#include "algebra/poly.h"

/* The sum over k < length of cosine[k] cos(k angle) + sine[k] sin(k angle). Start from {0}. */
typedef struct {
    Poly *cosine, *sine;
    size_t length;
} Fourier;

void fourier_clear(Fourier *f);
/* `length` zero harmonics, to fill. */
void fourier_zero(Fourier *out, size_t length);
void fourier_from_poly(Fourier *out, const Poly *p, Variable angle);
void fourier_to_poly(Poly *out, const Fourier *f, Variable angle);

/* The mean over a turn, of a polynomial that holds the angle only through its cosine and sine. */
void trig_mean(Poly *out, const Poly *p, Variable angle);

/* cos(k angle) and sin(k angle), in powers of the cosine. */
void trig_cos(Poly *out, Variable angle, long k);
void trig_sin(Poly *out, Variable angle, long k);

/* The cosine and sine of an angle, or their hyperbolic kin. Start from {0}. */
typedef struct {
    Poly cosine, sine;
} Turn;

void turn_clear(Turn *turn);
/* Adds the angle of `other`. */
void turn_add(Turn *turn, const Turn *other, bool circular);

#endif
