#include "special/families.h"

#include "number/ball.h"
#include "number/number.h"
#include "special/elliptic.h"

#include <stdlib.h>

enum { GUARD_BITS = 32 };

static MathieuMethod *mathieu_method;

void special_lend_mathieu(MathieuMethod *method)
{
    mathieu_method = method;
}

void set_complement(Real *out, const Real *x)
{
    mpfr_set(out->radius, x->radius, MPFR_RNDU);
    real_add_rounding(out, mpfr_ui_sub(out->mid, 1, x->mid, MPFR_RNDN));
}

/* q multiplies 2 cos 2z in the equation, so no value has a slope above 2. */
static Status mathieu_function(Real *out, Elementary fn, long k, const Real *q, mpq_srcptr exact)
{
    if (exact)
        return mathieu_method(out, fn, k, exact);
    if (!mpfr_zero_p(q->mid))
        TRY(number_check_bits((double)labs(mpfr_get_exp(q->mid))));
    mpq_t middle;
    mpq_init(middle);
    mpfr_get_q(middle, q->mid);
    Status status = mathieu_method(out, fn, k, middle);
    real_add_error(out, q->radius);
    real_add_error(out, q->radius);
    mpq_clear(middle);
    return status;
}

static Status choose(Real *out, Real *edge, Elementary fn, const Real *const *x, mpq_srcptr exact)
{
    const int last = function_arity(fn) - 1;
    if (function_is_integral(fn))
        return legendre_integral(out, edge, integral_kind(fn), x[0],
                                 integral_is_complete(fn) ? NULL : x[last - 1], x[last]);
    if (function_is_jacobi(fn))
        return jacobi_function(out, fn, x[0], x[1]);
    if (fn == FN_GAMMA)
        return gamma_function(out, x[0], exact);
    const long k = mpfr_get_si(x[0]->mid, MPFR_RNDN);
    return fn == FN_POLYGAMMA ? polygamma_function(out, k, x[1])
                              : mathieu_function(out, fn, k, x[1], exact);
}

Status special_apply(Real *out, Real *edge, Elementary fn, const Number *arguments)
{
    const int count = function_arity(fn);
    /* A fraction can be as close to a singular point, or as many periods long, as it has bits. */
    mpfr_prec_t precision = real_precision(out) + GUARD_BITS;
    for (int i = 0; i < count; i++)
        precision += arguments[i].exact ? rational_bits(arguments[i].exact) : 0;
    Real *fractions = balls_new((size_t)count, precision), value;
    real_init(&value, real_precision(out) + (fn >= FN_MATHIEU_A ? 0 : GUARD_BITS));
    const Real *x[MOST_ARGUMENTS] = {fractions, fractions, fractions};
    Status status = OK;
    for (int i = 0; i < count && !status; i++) {
        if (arguments[i].exact)
            real_set_rational(fractions + i, arguments[i].exact);
        x[i] = arguments[i].exact ? fractions + i : arguments[i].ball;
        status = real_check_finite(x[i]);
    }
    if (!status)
        status = choose(&value, edge, fn, x, arguments[count - 1].exact);
    real_set(out, &value);
    real_clear(&value);
    balls_free(fractions, (size_t)count);
    return status ? status : real_check_finite(out);
}

typedef struct {
    Elementary fn;
    Number arguments[MOST_ARGUMENTS];
} Request;

static Status apply_once(Real *out, void *context)
{
    const Request *request = context;
    return special_apply(out, NULL, request->fn, request->arguments);
}

/* With the precision raised until the result fills `out`. */
static Status at_fractions(Real *out, Elementary fn, const mpq_srcptr *arguments, int count)
{
    Request request = {.fn = fn};
    long most = 256; /* a value can be as small as the arguments are close to a zero */
    for (int i = 0; i < count; i++) {
        request.arguments[i].exact = arguments[i];
        most += 2 * rational_bits(arguments[i]);
    }
    return ball_refine(out, apply_once, &request, 0, most);
}

Status elliptic_k(Real *out, mpq_srcptr m)
{
    return at_fractions(out, FN_COMPLETE_K, &m, 1);
}

Status elliptic_jacobi(Real *out, Elementary which, mpq_srcptr u, mpq_srcptr m)
{
    return at_fractions(out, which, (mpq_srcptr[]){u, m}, 2);
}
