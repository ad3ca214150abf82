/* Identities written as text, such as "(E - F)/(2*m)", and worked out on formulas or on series.
 * A pattern has + - * / and brackets. Each operand is one letter or one digit. */
#ifndef PEND_FORMULA_PATTERN_H
#define PEND_FORMULA_PATTERN_H

#include "formula/formula.h"

/* The context owns what these give, and keeps the first failure. */
typedef struct {
    void *(*operand)(void *context, char letter);
    void *(*combine)(void *context, FormulaKind kind, void *left, void *right);
    void *context;
} Ring;

void *pattern_evaluate(const char *pattern, const Ring *ring);

/* The derivative of an elliptic integral or of one of Jacobi's functions by its argument at that
 * position. x is the amplitude or u, m the parameter, and n the characteristic.
 *
 * For an integral, F, E and P are the three kinds, s and c the sine and cosine of x, and d is
 * sqrt(1 - m s^2). For the others, s, c, d and E are sn, cn, dn and epsilon, and g is 1; with
 * g = -1 they are those of i u, with sn and epsilon divided by i. */
const char *pattern_of_slope(Elementary fn, int position);

#endif
