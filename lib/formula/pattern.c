#include "formula/pattern.h"

#include <string.h>

static char peek(const char **at)
{
    *at += strspn(*at, " ");
    return **at;
}

static void *read_sum(const char **at, const Ring *ring);

static void *read_operand(const char **at, const Ring *ring)
{
    const char first = peek(at);
    ++*at;
    if (first == '-')
        return ring->combine(ring->context, FORMULA_SUB, ring->operand(ring->context, '0'),
                             read_operand(at, ring));
    if (first != '(')
        return ring->operand(ring->context, first);
    void *inner = read_sum(at, ring);
    ++*at;
    return inner;
}

static void *read_product(const char **at, const Ring *ring)
{
    void *product = read_operand(at, ring);
    while (peek(at) == '*' || peek(at) == '/') {
        const FormulaKind kind = *(*at)++ == '*' ? FORMULA_MUL : FORMULA_DIV;
        product = ring->combine(ring->context, kind, product, read_operand(at, ring));
    }
    return product;
}

static void *read_sum(const char **at, const Ring *ring)
{
    void *sum = read_product(at, ring);
    while (peek(at) == '+' || peek(at) == '-') {
        const FormulaKind kind = *(*at)++ == '+' ? FORMULA_ADD : FORMULA_SUB;
        sum = ring->combine(ring->context, kind, sum, read_product(at, ring));
    }
    return sum;
}

void *pattern_evaluate(const char *pattern, const Ring *ring)
{
    return read_sum(&pattern, ring);
}

const char *pattern_of_slope(Elementary fn, int position)
{
    static const char *const slopes[FN_COUNT][MOST_ARGUMENTS] = {
        [FN_COMPLETE_K] = {"(E - (1 - m)*F)/(2*m*(1 - m))"},
        [FN_COMPLETE_E] = {"(E - F)/(2*m)"},
        [FN_COMPLETE_PI] = {"(n*E + (m - n)*F + (n*n - m)*P)/(2*n*(m - n)*(n - 1))",
                            "(E + (m - 1)*P)/(2*(n - m)*(m - 1))"},
        [FN_ELLIPF] = {"1/d", "(E - (1 - m)*F - m*s*c/d)/(2*m*(1 - m))"},
        [FN_ELLIPE] = {"d", "(E - F)/(2*m)"},
        [FN_ELLIPPI] = {"(n*E + (m - n)*F + (n*n - m)*P - n*n*s*c*d/(1 - n*s*s))/"
                        "(2*n*(m - n)*(n - 1))",
                        "1/((1 - n*s*s)*d)", "(E + (m - 1)*P - m*s*c/d)/(2*(n - m)*(m - 1))"},
        [FN_SN] = {"c*d", "c*(d*((1 - m)*x - E) + m*s*c)/(2*m*(1 - m))"},
        [FN_CN] = {"-g*s*d", "g*s*(d*((1 - m)*x - E) + m*s*c)/(2*m*(m - 1))"},
        [FN_DN] = {"-g*m*s*c", "g*s*(c*((1 - m)*x - E) + s*d)/(2*(m - 1))"},
        [FN_EPSILON] = {"d*d", "(c*(s*d - c*E) - g*(1 - m)*x*s*s)/(2*(1 - m))"},
    };
    return slopes[fn][position];
}
