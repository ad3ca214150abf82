/* Proved bounds on the coefficients of a series that is still to be computed.
 *
 * A place is a way to measure a coefficient: its size, the power of one factor in its denominator,
 * or its highest or lowest degree in one symbol. All measures are logarithms. At a radius r, the
 * norm of a series is the sum of |c_k| r^k for the size, and the greatest such term at any other
 * place. So the norm of a product is at most the product of the norms, and, as in Cauchy's
 * estimate, |c_k| is at most the norm over r^k. Every radius gives a true bound. A search finds
 * those that are best for a few k. */
#ifndef PEND_SERIES_MAJORANT_H
#define PEND_SERIES_MAJORANT_H

#include "algebra/poly.h"
#include "number/factor_base.h"

enum { OPERANDS = 2, MAJORANT_SYMBOLS = 4, MAJORANT_LINES = 3 };

/* The coefficients of a series, from power 0. */
typedef struct {
    const Poly *terms;
    long length;
} Operand;

/* At most offset + slope k, at the power k. */
typedef struct {
    double offset, slope;
} Line;

typedef struct Place Place;

/* Of an operand, and of it without its constant term. */
double norm_of(const Place *place, int operand, double radius);
double norm_of_tail(const Place *place, int operand, double radius);
/* These take the norm of a series u without a constant term, and may be infinite. */
/* Of (1 + u)^a over |a|, where the denominator of a divides the operation's `root`. */
double norm_of_binomial(const Place *place, double u);
/* Of exp(u), for an operation with `factorials`. */
double norm_of_exponential(const Place *place, double u);

/* An operation on series, as its bounds see it. */
typedef struct Operation {
    Operand operands[OPERANDS];
    long length; /* of the result */
    Line (*bound)(const struct Operation *operation, const Place *place, double radius);
    mpz_srcptr root; /* or NULL for 1 */
    bool factorials;
    const void *context;
} Operation;

/* The least of these holds. */
typedef struct {
    Line lines[MAJORANT_LINES];
} Bound;

typedef struct {
    Variable variable;
    long step;      /* it divides every exponent */
    Bound up, down; /* on the exponent over the step, and on its negative */
} SymbolBound;

typedef struct {
    Bound size;
    FactorBase base;
    struct FactorBound {
        size_t index; /* in the base */
        Bound bound;
    } * factors; /* those that can occur */
    size_t factor_count;
    SymbolBound symbols[MAJORANT_SYMBOLS]; /* by rising variable */
    size_t symbol_count;
} Majorant;

/* False, with nothing to clear, where the operands hold decimals, too many symbols or huge
 * exponents. */
bool majorant_init(Majorant *out, const Operation *operation);
void majorant_clear(Majorant *m);

/* Sets the exponents of 1/D, where D times the coefficient k has whole terms; those of other
 * factors stay as they are. Returns a bound on the bits of those terms. */
double majorant_denominator(Exponent *exponents, const Majorant *m, long k);
/* How many exponents a symbol may have in the coefficient k, from step *lowest up. */
long majorant_width(long *lowest, const SymbolBound *symbol, long k);

#endif
