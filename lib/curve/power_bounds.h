/* What is known of T(n, m) = [x^n] G^m before it is computed. It is a sum of at most
 * C(n-1, m-1) products of m coefficients whose indices add up to n, so an envelope over the
 * coefficients bounds its size, and one for each prime bounds its denominator. */
#ifndef PEND_CURVE_POWER_BOUNDS_H
#define PEND_CURVE_POWER_BOUNDS_H

#include "number/envelope.h"
#include "number/factor_base.h"

typedef struct {
    long low, high; /* the first and last j with g[j] != 0; 0 where there is none */
    FactorBase base;
    Envelope size;           /* of log2 |g[j]|, in sixteenths */
    Envelope *denominators;  /* for each factor, of its exponent in the denominator of g[j] */
    size_t *factors_through; /* the denominators of g[1] to g[j] need only the first so many */
    double *factorial_bits;
} PowerBounds;

/* From g[0] = 0 to g[top]. */
void power_bounds_init(PowerBounds *bounds, mpq_srcptr g, long top);
void power_bounds_clear(PowerBounds *bounds);

/* T(n, m) is 0 unless least <= m <= most. The functions that take an m need one in that range. */
long power_bounds_least(const PowerBounds *bounds, long n);
long power_bounds_most(const PowerBounds *bounds, long n);

/* Exponents, none above 0, of a number 1/D such that D T(n, m) is an integer. */
void power_bounds_denominator(Exponent *out, const PowerBounds *bounds, long n, long m);
/* At least log2 |D T(n, m)|, given the exponents of 1/D. */
double power_bounds_bits(const PowerBounds *bounds, const Exponent *denominator, long n, long m);

/* Estimates for row n of a curve, from a sample of its entries: how many are not 0, the bits in
 * all their numerators and denominators, and the bits in the widest. */
long power_bounds_entries(const PowerBounds *bounds, long n);
double power_bounds_row_bits(const PowerBounds *bounds, long n);
double power_bounds_widest(const PowerBounds *bounds, long n);

#endif
