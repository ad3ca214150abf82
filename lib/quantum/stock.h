/* Numbered coefficients for a recursion of sums of products: polynomials, or balls of one length
 * where that is enough. Different items may be written in different threads. */
#ifndef PEND_QUANTUM_STOCK_H
#define PEND_QUANTUM_STOCK_H

#include "algebra/poly.h"
#include "number/wide.h"

typedef struct {
    size_t count;
    Poly *polys; /* one of these is NULL */
    Wide **wides;
} Stock;

typedef struct {
    size_t left, right;
} Factors;

/* Whether balls can take x, and are the quicker for it: a fraction, or a decimal of not very many
 * digits. *bits, which starts as 0, rises to the precision of a decimal. */
bool stock_admits(long *bits, const Poly *x);

/* `count` zeros: balls of so many bits, or polynomials for 0. */
Stock stock_new(size_t count, long bits);
void stock_clear(Stock *stock);

/* Balls take only fractions and decimals. */
void stock_set(const Stock *stock, size_t item, const Poly *x);
void stock_set_si(const Stock *stock, size_t item, long numerator, long denominator);
void stock_set_integer(const Stock *stock, size_t item, mpz_srcptr x);
/* False where that is a ball only by rounding: no decimal went into it. */
bool stock_get(Poly *out, const Stock *stock, size_t item);

/* The sum of the products. `out` may be among the factors. */
void stock_dot(const Stock *stock, size_t out, const Factors *products, size_t count);
/* The same, where each factor is the item after the one before. */
void stock_dot_runs(const Stock *stock, size_t out, Factors first, size_t count);
void stock_multiply(const Stock *stock, size_t item, size_t by);

#endif
