/* The indeterminates of polynomials. Their numeric order is the order of factors in a term. */
#ifndef PEND_ALGEBRA_VARIABLE_H
#define PEND_ALGEBRA_VARIABLE_H

#include <stdbool.h>
#include <stdint.h>

typedef int32_t Variable;

enum { LIMIT_MODES = 12 }; /* degrees of freedom */

enum {
    VAR_PI = 0,           /* after it, each prime p stands for its root of degree RADICAL_DEGREE */
    VAR_BALL = 1 << 20,   /* + the number of an inexact constant: see algebra/constant.h */
    VAR_ERROR = VAR_BALL, /* the first of them: any number from -1 to 1, in a decimal coefficient */
    VAR_USER = 1 << 24,   /* + the number of a script's symbol */
    VAR_EPSILON = 2 << 24,           /* + n, for epsilon_n */
    VAR_V = 3 << 24,                 /* + i, for v_i */
    VAR_DIVISOR = VAR_V + (1 << 20), /* + the number of a sum: see algebra/divisor.h */
    VAR_ALPHA = 4 << 24,
    VAR_B,
    VAR_ETA,
    VAR_ELL, /* sqrt(eta/curvature): to eta what b is to alpha */
    VAR_HBAR,
    VAR_N,
    VAR_N_1, /* and so on for each mode */
    VAR_J_1 = VAR_N_1 + LIMIT_MODES,
    VAR_Q = VAR_J_1 + LIMIT_MODES,
    VAR_P,
    VAR_Q_1,
    VAR_P_1 = VAR_Q_1 + LIMIT_MODES,
    VAR_PHI = VAR_P_1 + LIMIT_MODES, /* each angle is followed by its cosine and its sine */
    VAR_COS_PHI,
    VAR_SIN_PHI,
    VAR_THETA,
    VAR_COS_THETA,
    VAR_SIN_THETA,
    VAR_THETA_1,
    ANGLE_STEP = 3,
    VAR_END = VAR_THETA_1 + ANGLE_STEP * LIMIT_MODES,
};

typedef enum {
    MODE_N = VAR_N_1,
    MODE_J = VAR_J_1,
    MODE_Q = VAR_Q_1,
    MODE_P = VAR_P_1,
    MODE_THETA = VAR_THETA_1,
} ModeSymbol;

/* n_i, J_i, q_i, p_i or theta_i, for i from 1 to LIMIT_MODES. */
static inline Variable variable_mode(ModeSymbol symbol, int i)
{
    return (Variable)symbol + (i - 1) * (symbol == MODE_THETA ? ANGLE_STEP : 1);
}

/* Whether it is q, p, a q_i or a p_i. */
static inline bool variable_is_coordinate(Variable x)
{
    return x >= VAR_Q && x < VAR_PHI;
}

/* The exponent of a prime's root is kept below this. */
enum { RADICAL_DEGREE = 120 };

static inline bool variable_is_radical(Variable x)
{
    return x > VAR_PI && x < VAR_BALL;
}

/* Of a variable from VAR_ALPHA on; a cosine or sine has the name of its angle. */
const char *variable_name(Variable x);
/* The built-in symbol of that name, or 0. */
Variable variable_named(const char *name);
/* Whether a script's own symbol of the same name is another variable, which hides it. */
bool variable_yields(Variable x);

static inline bool variable_is_constant(Variable x)
{
    return x < VAR_USER;
}

static inline bool variable_is_divisor(Variable x)
{
    return x >= VAR_DIVISOR && x < VAR_ALPHA;
}

static inline bool variable_is_angle(Variable x)
{
    return x >= VAR_PHI && x < VAR_END && (x - VAR_PHI) % ANGLE_STEP == 0;
}

static inline bool variable_is_cosine(Variable x)
{
    return variable_is_angle(x - 1);
}

static inline bool variable_is_sine(Variable x)
{
    return variable_is_angle(x - 2);
}

static inline Variable variable_cosine(Variable angle)
{
    return angle + 1;
}

static inline Variable variable_sine(Variable angle)
{
    return angle + 2;
}

/* The angle of a cosine or sine; any other variable is itself. */
static inline Variable variable_base(Variable x)
{
    return variable_is_cosine(x) ? x - 1 : variable_is_sine(x) ? x - 2 : x;
}

#endif
