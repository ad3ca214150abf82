/* Special functions in formulas: their arguments, the rules that reduce them, and their values. */
#include "formula/formula_builder.h"

#include "algebra/constant.h"
#include "formula/pattern.h"
#include "number/ball.h"
#include "number/number.h"

#include <ctype.h>
#include <stdlib.h>

void formula_arguments(Formula **out, Elementary fn, Formula *f)
{
    for (int i = function_arity(fn); i > 1; i--, f = f->right)
        *out++ = f->left;
    *out = f;
}

Status formula_call(Formula **out, Elementary fn, Formula *const *arguments)
{
    Builder b = {0};
    Formula *all = arguments[function_arity(fn) - 1];
    for (int i = function_arity(fn) - 2; i >= 0; i--)
        all = combine(&b, FORMULA_PAIR, arguments[i], all);
    return builder_finish(out, &b, apply(&b, fn, all));
}

/* A call of an elliptic function, with its arguments by the letters of formula/pattern.h. */
typedef struct {
    Builder *b;
    Elementary fn;
    Formula *n, *x, *m;
} Elliptic;

static Elliptic elliptic_of(Builder *b, Elementary fn, Formula *const *arguments)
{
    const int last = function_arity(fn) - 1;
    return (Elliptic){b, fn, arguments[0], last ? arguments[last - 1] : NULL, arguments[last]};
}

static Formula *integral(const Elliptic *e, int kind, bool complete)
{
    Formula *const arguments[] = {e->n, complete ? e->m : e->x, e->m};
    return call(e->b, (Elementary)((complete ? FN_COMPLETE_K : FN_ELLIPF) + kind - 1),
                arguments + (kind < 3));
}

static Formula *read_pattern(Elliptic *e, const char *pattern);

static void *operand(void *context, char letter)
{
    Elliptic *e = context;
    if (isdigit((unsigned char)letter) || letter == 'g')
        return integer(e->b, letter == 'g' ? 1 : letter - '0');
    if (letter == 'n' || letter == 'x' || letter == 'm')
        return letter == 'n' ? e->n : letter == 'x' ? e->x : e->m;
    if (function_is_jacobi(e->fn))
        return call(e->b,
                    letter == 's'   ? FN_SN
                    : letter == 'c' ? FN_CN
                    : letter == 'd' ? FN_DN
                                    : FN_EPSILON,
                    (Formula *[]){e->x, e->m});
    if (letter == 's' || letter == 'c')
        return apply(e->b, letter == 's' ? FN_SIN : FN_COS, e->x);
    if (letter == 'd')
        return apply(e->b, FN_SQRT,
                     combine(e->b, FORMULA_SUB, integer(e->b, 1),
                             times(e->b, e->m, square(e->b, read_pattern(e, "s")))));
    return integral(e, letter == 'F' ? 1 : letter == 'E' ? 2 : 3, integral_is_complete(e->fn));
}

static void *operate(void *context, FormulaKind kind, void *left, void *right)
{
    return combine(((Elliptic *)context)->b, kind, left, right);
}

static Formula *read_pattern(Elliptic *e, const char *pattern)
{
    return pattern_evaluate(pattern, &(Ring){operand, operate, e});
}

Formula *build_pattern(Builder *b, const char *pattern, Elementary fn, Formula *const *arguments)
{
    Elliptic e = elliptic_of(b, fn, arguments);
    return read_pattern(&e, pattern);
}

static bool equals(const Formula *f, long value)
{
    return formula_rational(f) && mpq_cmp_si(formula_rational(f), value, 1) == 0;
}

/* The integer k where x is k pi/2; else NULL. */
static Formula *quarter_turns(Builder *b, Formula *x)
{
    if (!formula_is_number(x) || x->poly.length != 1 || term_exponent(x->poly.terms, VAR_PI) != 1)
        return NULL;
    Formula *turns = over(b, times(b, integer(b, 2), x), variable(b, VAR_PI));
    return turns && formula_rational(turns) && number_is_integer(formula_rational(turns)) ? turns
                                                                                          : NULL;
}

static Formula *reduce_complete(Elliptic *e, int kind)
{
    Builder *b = e->b;
    if (kind == 2 && equals(e->m, 1))
        return e->m;
    if (!equals(e->m, 0) ||
        (kind == 3 && formula_is_number(e->n) &&
         (!formula_rational(e->n) || mpq_cmp_si(formula_rational(e->n), 1, 1) >= 0)))
        return NULL;
    Formula *quarter = over(b, variable(b, VAR_PI), integer(b, 2));
    return kind < 3 ? quarter : over(b, quarter, apply(b, FN_SQRT, read_pattern(e, "1 - n")));
}

static Formula *reduce_integral(Elliptic *e)
{
    const int kind = integral_kind(e->fn);
    const bool complete = integral_is_complete(e->fn);
    if (kind == 3 && equals(e->n, 0))
        return integral(e, 1, complete);
    /* The derivatives of Pi divide by c - m. */
    if (kind == 3 && !formula_is_number(e->m) && formula_equal(e->n, e->m))
        return read_pattern(e, complete ? "E/(1 - m)" : "(E - m*s*c/d)/(1 - m)");
    if (complete)
        return reduce_complete(e, kind);
    if (equals(e->x, 0) || (kind < 3 && equals(e->m, 0)))
        return e->x;
    Formula *turns = quarter_turns(e->b, e->x);
    return turns ? times(e->b, turns, integral(e, kind, true)) : NULL;
}

static Formula *reduce_jacobi(const Elliptic *e)
{
    Builder *b = e->b;
    const bool odd = e->fn == FN_SN || e->fn == FN_EPSILON;
    if (equals(e->x, 0) || (equals(e->m, 0) && e->fn >= FN_DN))
        return odd ? e->x : integer(b, 1);
    if (equals(e->m, 0) && !formula_rational(e->x))
        return apply(b, odd ? FN_SIN : FN_COS, e->x);
    if (!equals(e->m, 1) || formula_is_number(e->x))
        return NULL;
    return odd ? apply(b, FN_TANH, e->x) : over(b, integer(b, 1), apply(b, FN_COSH, e->x));
}

/* gamma(k + 1) = k!, gamma(k + 1/2) = sqrt(pi) (2k - 1)!!/2^k, and gamma(1/2 - k) is
 * sqrt(pi) (-2)^k/(2k - 1)!!. */
static Formula *reduce_gamma(Builder *b, mpq_srcptr x)
{
    enum { MOST_EXACT = 100000 };
    Small small;
    if (!x || !number_as_small(&small, x) || small.bottom > 2 || labs(small.top) > MOST_EXACT ||
        (small.bottom == 1 && small.top < 1))
        return NULL;
    const unsigned long k = (unsigned long)labs(small.top - 1) / (unsigned long)small.bottom;
    Poly factor = {0};
    poly_set_si(&factor, 1, 1);
    mpq_ptr value = factor.terms->coefficient;
    if (small.bottom == 1) {
        mpz_fac_ui(mpq_numref(value), k);
    } else if (k) {
        mpz_2fac_ui(mpq_numref(value), 2 * k - 1);
        mpq_div_2exp(value, value, k);
    }
    if (small.top < 0)
        mpq_inv(value, value);
    if (small.top < 0 && k % 2)
        mpq_neg(value, value);
    Formula *f = leaf(b, &factor);
    poly_clear(&factor);
    return small.bottom == 1 ? f : times(b, f, apply(b, FN_SQRT, variable(b, VAR_PI)));
}

Status formula_call_by_rule(Formula **out, Elementary fn, Formula *const *arguments)
{
    Builder b = {0};
    Elliptic e = elliptic_of(&b, fn, arguments);
    Formula *result = NULL;
    if (function_is_integral(fn))
        result = reduce_integral(&e);
    else if (function_is_jacobi(fn))
        result = reduce_jacobi(&e);
    else if (fn == FN_GAMMA)
        result = reduce_gamma(&b, formula_rational(arguments[0]));
    else if (fn != FN_POLYGAMMA && equals(arguments[1], 0))
        result = square(&b, arguments[0]);
    return builder_finish(out, &b, result);
}

/* K(m), or for m > 1, K(1/m)/sqrt(m). */
Status formula_quarter_period(Formula **out, Formula *m)
{
    Real value;
    real_init(&value, constant_precision());
    Builder b = {.status = formula_evaluate(&value, m, 0, NULL)};
    const bool above = mpfr_cmp_ui(value.mid, 1) > 0;
    real_clear(&value);
    Formula *k = apply(&b, FN_COMPLETE_K, above ? over(&b, integer(&b, 1), m) : m);
    return builder_finish(out, &b, above ? over(&b, k, apply(&b, FN_SQRT, m)) : k);
}

static Status call_as_constant(Formula **out, Elementary fn, Formula *const *arguments)
{
    const size_t count = (size_t)function_arity(fn);
    Real *balls = balls_new(count + 1, constant_precision());
    Lineage *operands[MOST_ARGUMENTS] = {0};
    Number numbers[MOST_ARGUMENTS] = {0};
    Status status = OK;
    for (size_t i = 0; i < count; i++) {
        const Poly *p = &arguments[i]->poly;
        operands[i] = terms_lineage(p->terms, p->length);
        numbers[i] = (Number){poly_rational(p), balls + i};
        if (!status && !numbers[i].exact)
            status = retry(balls + i, poly_evaluate(balls + i, p, 0, NULL), operands[i], RETRY_ANY);
    }
    Lineage *lineage = lineage_special(fn, operands);
    if (!status)
        status = retry_special(balls + count, lineage, numbers);
    if (!status)
        constant_from_real(&(*out = formula_from_poly(&(Poly){0}))->poly, balls + count, lineage);
    lineage_release(lineage);
    balls_free(balls, count + 1);
    return status;
}

Status formula_reduce_call(Formula **out, Elementary fn, Formula *f)
{
    Formula *arguments[MOST_ARGUMENTS] = {f, f, f};
    formula_arguments(arguments, fn, f);
    TRY(formula_call_by_rule(out, fn, arguments));
    for (int i = 0; i < function_arity(fn); i++)
        if (*out || !formula_is_number(arguments[i]))
            return OK;
    return call_as_constant(out, fn, arguments);
}
