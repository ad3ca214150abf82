/* Functions of numbers, most of which take series and formulas too. */
#include "builtins/library.h"

#include "base/limits.h"
#include "builtins/algebra/expansion.h"
#include "lang/state.h"
#include "number/ball.h"
#include "number/number.h"
#include "value/arithmetic.h"
#include "value/inexact.h"

static Status run_elementary(Call *call)
{
    const Elementary fn = (Elementary)call->builtin->variant;
    return advise_on_function(call, value_call(&call->result, fn, &call->arguments[0].value), fn);
}

static Status run_polygamma(Call *call)
{
    long k = 0;
    TRY(arg_long(call, call_argument(call, 0), "the index", 0, LIMIT_POLYGAMMA, &k));
    return value_call(&call->result, FN_POLYGAMMA,
                      (Value *[]){value_long(k), call->arguments[1].value});
}

static Status run_reciprocal(Call *call)
{
    const Elementary fn = (Elementary)call->builtin->variant;
    Value *top = value_long(1), *bottom = NULL, *x = call->arguments[0].value;
    if (fn == FN_TAN) /* cot is finite at the poles of tan */
        TRY(value_apply(&top, FN_COS, x));
    TRY(value_apply(&bottom, fn == FN_TAN ? FN_SIN : fn, x));
    return value_combine(&call->result, FORMULA_DIV, top, bottom);
}

static Status run_pi(Call *call)
{
    Poly pi = {0};
    poly_set_power(&pi, VAR_PI, 1);
    call->result = value_poly(&pi);
    poly_clear(&pi);
    return OK;
}

static Status in_decimals(Value **out, Value *x, const void *context)
{
    if (value_has_items(x))
        return value_map(out, x, in_decimals, context);
    (*out = value_copy(x))->traits.decimal = true;
    (*out)->traits.irrational = false;
    return OK;
}

static Status run_num(Call *call)
{
    return in_decimals(&call->result, call->arguments[0].value, NULL);
}

static Status run_digits(Call *call)
{
    long digits = interp_digits(call->in);
    if (call->count == 0)
        return call->show ? interp_show(call->in, "digits", value_long(digits)) : OK;
    TRY(arg_long(call, call_argument(call, 0), "digits", 1, LIMIT_DIGITS, &digits));
    set_digits(call->in, digits);
    return OK;
}

static bool is_integer(const Value *x)
{
    return x->kind == VALUE_NUMBER && number_is_integer(x->number);
}

static Status run_binomial(Call *call)
{
    Value *top = call->arguments[0].value, *bottom = call->arguments[1].value;
    if (is_integer(top) && is_integer(bottom))
        return number_binomial(mpq_numref((call->result = value_new(VALUE_NUMBER))->number),
                               mpq_numref(top->number), mpq_numref(bottom->number));
    long k = 0;
    TRY(arg_long(call, call_argument(call, 1), "k", -LIMIT_DEGREE, LIMIT_ORDER, &k));
    Value *factors = value_new(VALUE_LIST), *factor = NULL;
    list_add(factors, value_long(k >= 0));
    for (long j = 0; j < k; j++) {
        TRY(value_combine(&factor, FORMULA_SUB, top, value_long(j)));
        TRY(value_combine(&factor, FORMULA_DIV, factor, value_long(j + 1)));
        list_add(factors, factor);
    }
    return value_fold(&call->result, FORMULA_MUL, factors->list.items, factors->list.length);
}

static bool is_known_to_units(const Real *x)
{
    return mpfr_cmp_d(x->radius, 1e-3) <= 0 && ball_size(x) <= LIMIT_NUMBER_BITS;
}

/* It may turn out to be an exact number. */
static Status narrow_to_units(Value **x)
{
    enum { BELOW_THE_UNITS = 32 };
    const Real *ball = value_ball(*x);
    if (!is_known_to_units(ball))
        TRY(value_narrow(*x, RETRY_SIGN));
    if (!is_known_to_units(ball) && ball_size(ball) <= LIMIT_NUMBER_BITS)
        TRY(value_narrow(*x, ball_size(ball) + BELOW_THE_UNITS));
    if (is_known_to_units(ball) || (*x = value_unrounded(*x))->kind == VALUE_NUMBER)
        return OK;
    return fail("too few digits are known for floor: raise digits");
}

static Status floor_of(Value **out, Value *x, const void *context)
{
    if (value_is_plain_list(x))
        return value_map(out, x, floor_of, context);
    if (!value_is_number(x))
        return fail("floor needs a number, not %s", value_kind_name(x));
    if (x->kind == VALUE_REAL)
        TRY(narrow_to_units(&x));
    Value *result = *out = value_new(VALUE_NUMBER);
    mpz_ptr whole = mpq_numref(result->number);
    if (x->kind == VALUE_NUMBER) {
        mpz_fdiv_q(whole, mpq_numref(x->number), mpq_denref(x->number));
        return OK;
    }
    int sign = 0;
    mpfr_get_z(whole, x->real.ball.mid, MPFR_RNDN);
    TRY(value_order(&sign, x, value_rational(result->number), ASSUMED_WHOLE));
    mpz_sub_ui(whole, whole, sign < 0);
    return OK;
}

static Status run_floor(Call *call)
{
    return floor_of(&call->result, call->arguments[0].value, NULL);
}

static bool floor_small(Small *out, const Small *arguments)
{
    *out = small_floor(*arguments);
    return true;
}

static bool mod_small(Small *out, const Small *arguments)
{
    return small_mod(out, arguments[0], arguments[1]);
}

static Status run_mod(Call *call)
{
    Value *x = call->arguments[0].value, *modulus = call->arguments[1].value, *part = NULL;
    if (is_integer(x) && is_integer(modulus) && mpq_sgn(modulus->number)) {
        part = value_new(VALUE_NUMBER);
        mpz_fdiv_r(mpq_numref(part->number), mpq_numref(x->number), mpq_numref(modulus->number));
        return value_finish(&call->result, part, x, modulus);
    }
    TRY(value_combine(&part, FORMULA_DIV, x, modulus));
    TRY(floor_of(&part, part, NULL));
    TRY(value_combine(&part, FORMULA_MUL, part, modulus));
    return value_combine(&call->result, FORMULA_SUB, x, part);
}

#define ELEMENTARY(word, fn, sentence, script)                                                     \
    {                                                                                              \
        .name = (word), .kind = BUILTIN_FUNCTION, .run = run_elementary, .variant = (fn),          \
        .least = 1, .most = 1, .usage = word "(x)",                                                \
        .help = sentence " It takes a number, a series, a formula or a list of these.",            \
        .example = (script)                                                                        \
    }

#define RECIPROCAL(word, fn, of, script)                                                           \
    {                                                                                              \
        .name = (word), .kind = BUILTIN_FUNCTION, .run = run_reciprocal, .variant = (fn),          \
        .least = 1, .most = 1, .usage = word "(x)", .help = "The reciprocal of " of "(x).",        \
        .example = (script)                                                                        \
    }

static const Builtin builtins[] = {
    {.name = "digits",
     .kind = BUILTIN_VERB,
     .run = run_digits,
     .most = 1,
     .usage = "digits 50",
     .help = "Sets how many significant digits a decimal is worked out to and shown with; the "
             "default is 30. Fewer are shown where fewer are known. Alone, it shows the setting.",
     .example = "digits 50\nprint pi"},
    {.name = "num",
     .kind = BUILTIN_FUNCTION,
     .run = run_num,
     .least = 1,
     .most = 1,
     .usage = "num(x)",
     .help = "The same value, shown in decimals.",
     .example = "potential pendulum\nprint num(f)"},
    {.name = "pi",
     .kind = BUILTIN_VARIABLE,
     .run = run_pi,
     .usage = "pi",
     .help = "The number 3.14159... Its rational multiples stay exact, so that cos(pi/3) is 1/2.",
     .example = "print pi, cos(pi/3)"},
    ELEMENTARY("sqrt", FN_SQRT, "The square root, exact where it is rational.",
               "print sqrt(9/4), sqrt(2)"),
    ELEMENTARY("exp", FN_EXP, "The exponential function.", "print series(exp(q), q, 4)"),
    ELEMENTARY("log", FN_LOG, "The natural logarithm.", "print log(2)"),
    ELEMENTARY("sin", FN_SIN, "The sine, of an angle in radians.", "print sin(3*phi)"),
    ELEMENTARY("cos", FN_COS, "The cosine, of an angle in radians.", "print cos(3*phi)"),
    ELEMENTARY("tan", FN_TAN, "The tangent, of an angle in radians.", "print series(tan(q), q, 7)"),
    ELEMENTARY("asin", FN_ASIN, "The inverse of the sine.", "print 2*asin(sqrt(0.5))"),
    ELEMENTARY("acos", FN_ACOS, "The inverse of the cosine.", "print acos(1/3)"),
    ELEMENTARY("atan", FN_ATAN, "The inverse of the tangent.", "print 4*atan(1)"),
    ELEMENTARY("sinh", FN_SINH, "The hyperbolic sine.", "potential sinh(q)^2\nderive f"),
    ELEMENTARY("cosh", FN_COSH, "The hyperbolic cosine.", "print cosh(1)"),
    ELEMENTARY("tanh", FN_TANH, "The hyperbolic tangent.", "potential tanh(q)^2\nderive f"),
    ELEMENTARY("asinh", FN_ASINH, "The inverse of sinh.", "potential asinh(q)^2\nderive f"),
    ELEMENTARY("acosh", FN_ACOSH, "The inverse of cosh, for x >= 1.", "print acosh(2)"),
    ELEMENTARY("atanh", FN_ATANH, "The inverse of tanh, for -1 < x < 1.",
               "print series(atanh(q), q, 5)"),
    ELEMENTARY("gamma", FN_GAMMA, "Euler's gamma function, exact at the positive integers.",
               "print gamma(5), gamma(1/4)"),
    {.name = "polygamma",
     .kind = BUILTIN_FUNCTION,
     .run = run_polygamma,
     .least = 2,
     .most = 2,
     .usage = "polygamma(k, x)",
     .help = "Derivative k + 1 of log(gamma(x)), for k = 0, 1, 2, ...",
     .example = "print -polygamma(0, 1), diff(gamma(q))"},
    RECIPROCAL("sec", FN_COS, "cos", "print series(sec(q), q, 6)"),
    RECIPROCAL("csc", FN_SIN, "sin", "print csc(pi/6)"),
    RECIPROCAL("cot", FN_TAN, "tan", "print series(cot(q), q, 3)"),
    RECIPROCAL("sech", FN_COSH, "cosh", "potential -sech(q)^2\nderive f"),
    RECIPROCAL("csch", FN_SINH, "sinh", "print csch(1)"),
    RECIPROCAL("coth", FN_TANH, "tanh", "print series(coth(q) - 1/q, q, 5)"),
    ELEMENTARY("abs", FN_ABS, "The absolute value.", "print abs([-2, 1/3])"),
    {.name = "binomial",
     .kind = BUILTIN_FUNCTION,
     .run = run_binomial,
     .least = 2,
     .most = 2,
     .usage = "binomial(a, k)",
     .help = "The binomial coefficient, for a whole number k and any number or polynomial a.",
     .example = "print binomial(6, 3), binomial(-1/2, 3), binomial(n, 2)"},
    {.name = "floor",
     .kind = BUILTIN_FUNCTION,
     .run = run_floor,
     .run_small = floor_small,
     .least = 1,
     .most = 1,
     .usage = "floor(x)",
     .help = "The largest integer that is at most x.",
     .example = "print floor(7/2), floor(-pi)"},
    {.name = "mod",
     .kind = BUILTIN_FUNCTION,
     .run = run_mod,
     .run_small = mod_small,
     .least = 2,
     .most = 2,
     .usage = "mod(x, m)",
     .help = "The remainder x - m*floor(x/m).",
     .example = "print [mod(k, 3) for k in -1..4]"},
    {0},
};

const Topic numbers_topic = {
    .name = "numbers", .title = "Numbers", .builtins = builtins, .independent = true};
