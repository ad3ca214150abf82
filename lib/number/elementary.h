/* The functions that reals, series and formulas share: the elementary ones, then the special. */
#ifndef PEND_NUMBER_ELEMENTARY_H
#define PEND_NUMBER_ELEMENTARY_H

#include <stdbool.h>

typedef enum {
    FN_SQRT,
    FN_EXP,
    FN_LOG,
    FN_SIN,
    FN_COS,
    FN_TAN,
    FN_ASIN,
    FN_ACOS,
    FN_ATAN,
    FN_SINH,
    FN_COSH,
    FN_TANH,
    FN_ASINH,
    FN_ACOSH,
    FN_ATANH,
    FN_ABS,
    FN_GAMMA,
    FN_POLYGAMMA,   /* (k, x) */
    FN_COMPLETE_K,  /* (m) */
    FN_COMPLETE_E,  /* (m) */
    FN_COMPLETE_PI, /* (c, m) */
    FN_ELLIPF,      /* (x, m) */
    FN_ELLIPE,      /* (x, m) */
    FN_ELLIPPI,     /* (c, x, m) */
    FN_SN,          /* (u, m), as are the next three */
    FN_CN,
    FN_DN,
    FN_EPSILON,   /* Jacobi's, the integral of dn^2 */
    FN_MATHIEU_A, /* (k, q) */
    FN_MATHIEU_B,
    FN_COUNT,
} Elementary;

enum { MOST_ARGUMENTS = 3 };

static inline const char *elementary_name(Elementary fn)
{
    static const char *const names[FN_COUNT] = {
        "sqrt",      "exp",      "log",     "sin",       "cos",    "tan",    "asin",
        "acos",      "atan",     "sinh",    "cosh",      "tanh",   "asinh",  "acosh",
        "atanh",     "abs",      "gamma",   "polygamma", "ellipk", "ellipe", "ellippi",
        "ellipf",    "ellipe",   "ellippi", "sn",        "cn",     "dn",     "jacobi_epsilon",
        "mathieu_a", "mathieu_b"};
    return names[fn];
}

/* These are for special/special.h and formula/series_special.h, not for real_apply and its kin. */
static inline bool function_is_special(Elementary fn)
{
    return fn >= FN_GAMMA;
}

/* log, and the inverse circular and hyperbolic functions: those whose slope is algebraic. */
static inline bool function_is_inverse(Elementary fn)
{
    return fn == FN_LOG || (fn >= FN_ASIN && fn <= FN_ATAN) || (fn >= FN_ASINH && fn <= FN_ATANH);
}

static inline int function_arity(Elementary fn)
{
    if (fn <= FN_GAMMA || fn == FN_COMPLETE_K || fn == FN_COMPLETE_E)
        return 1;
    return fn == FN_ELLIPPI ? 3 : 2;
}

static inline bool function_is_integral(Elementary fn)
{
    return fn >= FN_COMPLETE_K && fn <= FN_ELLIPPI;
}

static inline bool function_is_jacobi(Elementary fn)
{
    return fn >= FN_SN && fn <= FN_EPSILON;
}

/* Whether the first argument is a whole number that picks one function of a family. */
static inline bool function_has_index(Elementary fn)
{
    return fn == FN_POLYGAMMA || fn >= FN_MATHIEU_A;
}

/* Of an elliptic integral: its kind, from 1 to 3; whether it is complete; and its complete form. */
static inline int integral_kind(Elementary fn)
{
    return (int)(fn - FN_COMPLETE_K) % 3 + 1;
}

static inline bool integral_is_complete(Elementary fn)
{
    return fn < FN_ELLIPF;
}

static inline Elementary integral_completed(Elementary fn)
{
    return (Elementary)(FN_COMPLETE_K + integral_kind(fn) - 1);
}

#endif
