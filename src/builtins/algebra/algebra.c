/* Functions of polynomials, series and formulas. */
#include "builtins/library.h"

#include "base/limits.h"
#include "builtins/algebra/calculus.h"
#include "builtins/algebra/coefficient.h"
#include "builtins/algebra/expansion.h"
#include "builtins/algebra/root.h"
#include "lang/state.h"
#include "value/arithmetic.h"
#include "value/graded.h"

static Status run_big_o(Call *call)
{
    /* Read as written, since x^0 has lost its symbol once it is evaluated. */
    const Node *node = call->arguments[0].node;
    Variable x = 0;
    long order = 0;
    Value *value = NULL;
    if (node && node->kind == NODE_POWER) {
        TRY(arg_symbol(call, &(Argument){.node = node->children[0]}, &x));
        TRY(arg_long(call, &(Argument){.node = node->children[1]}, "the order", -LIMIT_DEGREE,
                     LIMIT_DEGREE, &order));
    } else {
        TRY(arg_formal(call, call_argument(call, 0), &value));
        const Term *term =
            value->kind == VALUE_POLY && value->poly.length == 1 ? value->poly.terms : NULL;
        if (!term || term->count != 1 ||
            variable_base(term->powers->variable) != term->powers->variable)
            return arg_fail(call, call_argument(call, 0),
                            "O takes a power of a symbol, as in O(alpha^4)");
        x = term->powers->variable;
        order = term->powers->exponent;
    }
    call->result = value_new(VALUE_SERIES);
    series_prepare(&call->result->series, x, order, order);
    return OK;
}

static Status truncate_graded(Call *call, const Value *graded)
{
    long top = 0;
    if (call->count == 1)
        return graded_total(&call->result, graded);
    TRY(arg_long(call, call_argument(call, 1), "the degree", 0, (long)graded->list.length - 1,
                 &top));
    call->result = graded_truncate(graded, (size_t)top);
    return OK;
}

static Status run_truncate(Call *call)
{
    Value *s = call_argument(call, 0)->value;
    if (s->traits.graded)
        return truncate_graded(call, s);
    TRY(arg_kind(call, call_argument(call, 0), "what is truncated", VALUE_SERIES, &s));
    if (call->count == 1) {
        Poly known = {0};
        series_to_poly(&known, &s->series);
        Value *result = value_poly(&known);
        poly_clear(&known);
        return value_finish(&call->result, result, s, NULL);
    }
    long top = 0;
    TRY(arg_long(call, call_argument(call, 1), "the order", -LIMIT_DEGREE, LIMIT_DEGREE, &top));
    if (top >= s->series.order)
        return arg_fail(call, call_argument(call, 1),
                        "that is past the order of the series, which is known through power %ld",
                        s->series.order - 1);
    call->result = value_copy(s);
    series_truncate(&call->result->series, &s->series, top + 1);
    return value_finish(&call->result, call->result, s, NULL);
}

static Status run_revert(Call *call)
{
    Value *s = NULL;
    TRY(arg_kind(call, call_argument(call, 0), "what is reverted", VALUE_SERIES, &s));
    Value *result = value_new(VALUE_SERIES);
    TRY(series_revert(&result->series, &s->series));
    return value_finish(&call->result, result, value_decimal_mark(s), NULL);
}

static Status run_subs(Call *call)
{
    if (call->count % 2 == 0)
        return fail("each symbol needs its value; write %s", call->builtin->usage);
    TRY(arg_value(call, call_argument(call, 0), &call->result));
    for (size_t i = 1; i < call->count; i += 2) {
        Variable x = 0;
        Value *value = NULL;
        TRY(arg_symbol(call, call_argument(call, i), &x));
        TRY(arg_value(call, call_argument(call, i + 1), &value));
        TRY(interp_substitute(call->in, call->result, x, value, &call->result));
    }
    return OK;
}

static Status in_multiple_angles(Value **out, Value *x, const void *context)
{
    if (x->kind == VALUE_LIST)
        return value_map(out, x, in_multiple_angles, context);
    if (!value_is_expression(x))
        return fail("fourier needs a polynomial or a series, not %s", value_kind_name(x));
    (*out = value_copy(x))->traits.fourier = true;
    return OK;
}

static Status run_fourier(Call *call)
{
    return in_multiple_angles(&call->result, call->arguments[0].value, NULL);
}

static const Builtin builtins[] = {
    {.name = "series",
     .kind = BUILTIN_FUNCTION,
     .run = run_series,
     .least = 2,
     .most = 3,
     .options = "log",
     .lazy = true,
     .usage = "series(expr, x, N, log = L)",
     .help = "Expands a formula about x = 0, through x^N. Negative powers are allowed, and the "
             "working order rises by itself where terms cancel. N defaults to the current order. "
             "With `log`, the symbol L stands for log(x) in the coefficients.",
     .example = "symbol x\nprint series(x/(exp(x) - 1), x, 6)"},
    {.name = "root",
     .kind = BUILTIN_FUNCTION,
     .run = run_root,
     .least = 1,
     .most = 2,
     .options = "near order",
     .usage = "root(formula, x, near = x0, order = N)",
     .help = "The real zero of a formula that is nearest to x0, by default 0. It is exact where it "
             "is shown to be. With one more symbol, name the unknown x and give `order`: the root "
             "is then a series in that symbol.",
     .example = "print root(cos(q) - q, near = 1)\nsymbol x, a\nprint root(x^5 + a*x - 1, x, near "
                "= 1, order = 3)"},
    {.name = "O",
     .kind = BUILTIN_FUNCTION,
     .run = run_big_o,
     .least = 1,
     .most = 1,
     .lazy = true,
     .usage = "O(x^k)",
     .help = "The unknown rest of a series, from the power k on.",
     .example = "print 1/(1 - alpha + O(alpha^5))"},
    {.name = "truncate",
     .kind = BUILTIN_FUNCTION,
     .run = run_truncate,
     .least = 1,
     .most = 2,
     .usage = "truncate(s, N)",
     .help = "Shortens a series, or drops its O() term. With N it is the series through the power "
             "N; without, the polynomial of its known terms. A graded sum, such as normal_form, is "
             "cut by degree in the same way.",
     .example = "potential pendulum\nprint truncate(f, 1)\nprint truncate(f)"},
    {.name = "revert",
     .kind = BUILTIN_FUNCTION,
     .run = run_revert,
     .least = 1,
     .most = 1,
     .usage = "revert(s)",
     .help = "The inverse, under composition, of a series that starts with its first power.",
     .example = "potential pendulum\nprint revert(area)"},
    {.name = "coefficient",
     .kind = BUILTIN_FUNCTION,
     .run = run_coefficient,
     .least = 2,
     .most = 3,
     .lazy = true,
     .usage = "coefficient(x, monomial)",
     .help = "What multiplies a monomial in a polynomial or series. Symbols that the monomial does "
             "not hold stay in the result. With cos(k*phi) or sin(k*phi) it is a Fourier "
             "coefficient; for k = 1 and for k = 0, which is written 1, pass fourier(x). "
             "coefficient(x, symbol, k) takes the power k, which may be 0.",
     .example = "print coefficient(psi_2, epsilon_1^2*cos(phi)^8)\n"
                "print coefficient(t[1], sin(2*phi))"},
    {.name = "subs",
     .kind = BUILTIN_FUNCTION,
     .run = run_subs,
     .least = 3,
     .most = ANY_COUNT,
     .lazy = true,
     .usage = "subs(x, symbol, value, ...)",
     .help = "Puts a value in the place of a symbol. Further pairs of symbol and value follow in "
             "turn.",
     .example = "print subs(f, epsilon_1, -2, epsilon_2, 4, epsilon_3, -8)"},
    {.name = "diff",
     .kind = BUILTIN_FUNCTION,
     .run = run_calculus,
     .least = 1,
     .most = 3,
     .lazy = true,
     .usage = "diff(x, symbol, count)",
     .help = "The derivative of a polynomial, series or formula. The symbol defaults to the "
             "variable of a series, or to the only symbol; the count to 1.",
     .example = "potential pendulum\nassert diff(area) == f and diff(t, phi) == dt"},
    {.name = "integral",
     .kind = BUILTIN_FUNCTION,
     .run = run_calculus,
     .variant = 1,
     .least = 1,
     .most = 4,
     .lazy = true,
     .usage = "integral(x, symbol, from, to)",
     .help = "The integral of a polynomial or series, also over phi or theta. Without limits it "
             "runs from 0 to the symbol, whose default is that of diff.",
     .example = "print fourier(integral(cos(phi)^4, phi))"},
    {.name = "fourier",
     .kind = BUILTIN_FUNCTION,
     .run = run_fourier,
     .least = 1,
     .most = 1,
     .usage = "fourier(x)",
     .help = "The same value, shown in multiple angles instead of powers of the cosine.",
     .example = "potential pendulum\nprint fourier(t[1])"},
    {0},
};

const Topic algebra_topic = {.name = "algebra",
                             .title = "Polynomials and series",
                             .builtins = builtins,
                             .independent = true};
