#include "builtins/library.h"

#include "base/limits.h"
#include "lang/interp.h"
#include "motion/approximant.h"
#include "value/arithmetic.h"

/* With an argument fewer, an integral is complete. */
static Status run_special(Call *call)
{
    const Elementary first = (Elementary)call->builtin->variant;
    const bool fewer = (int)call->count < function_arity(first);
    const Elementary fn = fewer ? integral_completed(first) : first;
    Value *arguments[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; i < call->count; i++)
        arguments[i] = call->arguments[i].value;
    return value_call(&call->result, fn, arguments);
}

/* The last approximation, since a plot or a loop asks for many values of one. */
typedef struct {
    Approximant approximant;
    long order;
    bool ready;
} Recent;

static void recent_clear(void *state)
{
    approximant_clear(&((Recent *)state)->approximant);
}

static const StateKind recent_kind = {sizeof(Recent), recent_clear};

typedef struct {
    Interp *in;
    Elementary which;
    long order;
} Request;

static Status approximate(Real *out, mpq_srcptr arguments, void *context)
{
    const Request *request = context;
    mpq_srcptr u = arguments, m = arguments + 1;
    if (mpz_cmpabs(mpq_numref(m), mpq_denref(m)) >= 0)
        interp_warn(request->in, "these approximations converge only for -1 < m < 1: leave out "
                                 "`order` for the function itself");
    Recent *recent = interp_state(request->in, &recent_kind);
    if (!recent->ready || recent->order != request->order ||
        !mpq_equal(m, poly_rational(&recent->approximant.m))) {
        recent->ready = false;
        TRY(approximant_prepare(&recent->approximant, m, request->order));
        recent->order = request->order;
        recent->ready = true;
    }
    return approximant_evaluate(out, &recent->approximant, request->which, u);
}

static Status run_jacobi(Call *call)
{
    if (!call_option(call, "order"))
        return run_special(call);
    Request request = {call->in, (Elementary)call->builtin->variant, 0};
    TRY(arg_long(call, call_option(call, "order"), "the order", 0, LIMIT_ORDER, &request.order));
    return call_real_function(call, 2, approximate, &request);
}

#define JACOBI(function, which)                                                                    \
    .name = #function, .kind = BUILTIN_FUNCTION, .run = run_jacobi, .variant = (which),            \
    .least = 2, .most = 2, .options = "order", .quick = true,                                      \
    .usage = #function "(u, m, order = N)"

#define SPECIAL(function, fn, fewest, all)                                                         \
    .name = #function, .kind = BUILTIN_FUNCTION, .run = run_special, .variant = (fn),              \
    .least = (fewest), .most = (all)

static const Builtin builtins[] = {
    {SPECIAL(ellipk, FN_COMPLETE_K, 1, 1), .usage = "ellipk(m)",
     .help = "The complete elliptic integral of the first kind, K(m), for m < 1. The argument is "
             "the parameter m = k^2, not the modulus k.",
     .example = "ellipk(1/2)"},
    {SPECIAL(ellipf, FN_ELLIPF, 2, 2), .usage = "ellipf(x, m)",
     .help = "The elliptic integral of the first kind, of 1/sqrt(1 - m sin(t)^2) from 0 to x.",
     .example = "ellipf(2, -3)"},
    {SPECIAL(ellipe, FN_ELLIPE, 1, 2), .usage = "ellipe(x, m)",
     .help = "The elliptic integral of the second kind, of sqrt(1 - m sin(t)^2) from 0 to x. "
             "ellipe(m) is the complete integral, to pi/2.",
     .example = "ellipe(1/2)\nseries(2/pi*ellipe(alpha), alpha, 3)"},
    {SPECIAL(ellippi, FN_ELLIPPI, 2, 3), .usage = "ellippi(c, x, m)",
     .help =
         "The elliptic integral of the third kind, of 1/((1 - c sin(t)^2) sqrt(1 - m sin(t)^2)) "
         "from 0 to x. ellippi(c, m) is the complete integral, to pi/2.",
     .example = "ellippi(0.3, 3, 0.9)"},
    {JACOBI(sn, FN_SN),
     .help = "Jacobi's elliptic sine, for any real u and parameter m = k^2. With `order`, it is "
             "the approximation from the pendulum's psi and t through alpha^N, at alpha = m.",
     .example = "sn(1, 0.9)\nsn(1, 0.9, order = 3)"},
    {JACOBI(cn, FN_CN),
     .help = "Jacobi's elliptic cosine, for any real u and parameter m = k^2. With `order`, it is "
             "approximated as sn is.",
     .example = "sn(2, 1/3)^2 + cn(2, 1/3)^2"},
    {JACOBI(dn, FN_DN),
     .help = "Jacobi's delta amplitude, for any real u and parameter m = k^2. With `order`, it is "
             "approximated as sn is.",
     .example = "dn(ellipk(3/4), 3/4)"},
    {SPECIAL(jacobi_epsilon, FN_EPSILON, 2, 2), .usage = "jacobi_epsilon(u, m)",
     .help =
         "The integral of dn(t, m)^2 from 0 to u. The derivatives of sn, cn and dn by m hold it.",
     .example = "jacobi_epsilon(ellipk(1/2), 1/2)"},
    {0},
};

const Topic elliptic_topic = {
    .name = "elliptic", .title = "Elliptic functions", .builtins = builtins, .independent = true};
