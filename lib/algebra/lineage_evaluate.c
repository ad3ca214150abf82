/* Working a lineage out again, in balls or in fractions. Both walks keep their own stack. */
#include "algebra/lineage_internal.h"

#include "algebra/retry.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/number.h"

#include <math.h>

typedef struct {
    Lineage **items;
    size_t count, capacity;
} Stack;

static void push(Stack *stack, Lineage *x)
{
    stack->items = memory_grow(stack->items, &stack->capacity, stack->count + 1, sizeof x);
    stack->items[stack->count++] = x;
}

static Status accept_edge(Elementary fn, const Real *doubtful, mpfr_prec_t precision)
{
    if (retry_goes_on(doubtful, precision))
        return fail_as(FAILURE_PRECISION,
                       "the argument of %s cannot be told from the end of its domain",
                       elementary_name(fn));
    retry_assume(ASSUMED_INSIDE, doubtful);
    return OK;
}

static Status apply_step(Real *out, Elementary fn, const Real *x)
{
    if (real_is_at_edge(fn, x))
        TRY(accept_edge(fn, x, real_precision(out)));
    return real_apply(out, fn, x);
}

Status lineage_special_step(Real *out, const Lineage *x, const Number *arguments)
{
    const mpfr_prec_t precision = real_precision(out);
    Real value, edge;
    real_init(&value, x->computed->computation.costly ? retry_for_costly(precision) : precision);
    real_init(&edge, MPFR_PREC_MIN);
    Status status = special_apply(&value, &edge, x->operation, arguments);
    if (!status && !mpfr_zero_p(edge.radius))
        status = accept_edge(x->operation, &edge, precision);
    real_set(out, &value);
    real_clear(&value);
    real_clear(&edge);
    return status;
}

static Status step(Real *out, const Lineage *x, const Real *a, const Real *b)
{
    if (x->kind == LINEAGE_APPLIED)
        return apply_step(out, x->operation, a);
    TRY(combine_reals(out, x->operation, a, b));
    if (x->operation == FORMULA_SUB && real_sign(out) == 0 &&
        lineage_same(x->operands[0], x->operands[1]))
        real_set_si(out, 0);
    return OK;
}

/* A product with a small fraction takes a time linear in the precision. */
static bool scale(Real *out, const Lineage *x, const Real *a, const Real *b)
{
    const bool product = x->kind == LINEAGE_COMBINED && x->operation == FORMULA_MUL;
    const bool quotient = x->kind == LINEAGE_COMBINED && x->operation == FORMULA_DIV;
    Small factor;
    if (!((product && !a != !b) || (quotient && a && !b)) ||
        !number_as_small(&factor, x->operands[a != NULL]->rational) ||
        (quotient && !small_divide(&factor, (Small){1, 1}, factor)))
        return false;
    real_scale(out, a ? a : b, factor.top, factor.bottom);
    return true;
}

static bool is_wide(const Real *x)
{
    return x && mpfr_cmp_ui(x->radius, 1) >= 0;
}

static Status step_with_fractions(Real *out, const Lineage *x, const Real *a, const Real *b)
{
    const Real *balls[] = {a, b};
    const size_t count = x->kind == LINEAGE_APPLIED ? 1 : 2;
    Real fractions[2];
    for (size_t i = 0; i < count; i++)
        if (!balls[i]) {
            real_init(fractions + i, real_precision(out));
            real_set_rational(fractions + i, x->operands[i]->rational);
            balls[i] = fractions + i;
        }
    Status status = step(out, x, balls[0], balls[1]);
    /* It may be only the error that has overflowed. */
    if (status && status->kind == FAILURE_LIMIT && (is_wide(balls[0]) || is_wide(balls[1]))) {
        status_free(status);
        status = fail_as(FAILURE_PRECISION,
                         "the result, or the bound on its error, is too large to hold");
    }
    for (size_t i = 0; i < count; i++)
        if (balls[i] == fractions + i)
            real_clear(fractions + i);
    return status;
}

Status lineage_step(Real *out, const Lineage *x, const Real *a, const Real *b)
{
    return scale(out, x, a, b) && real_is_finite(out) ? OK : step_with_fractions(out, x, a, b);
}

static bool is_costly(const Lineage *x)
{
    return x->kind == LINEAGE_COMPUTED && x->computed->computation.costly;
}

static bool is_known_at(const Lineage *x, mpfr_prec_t precision)
{
    enum { SLACK = 32 };
    const Real *ball = lineage_known(x);
    if (!ball || x->kind == LINEAGE_BALL || real_precision(ball) >= precision)
        return ball != NULL;
    return is_costly(x) && ball_good_bits(ball) >= retry_for_costly(precision) - SLACK;
}

/* The longest operand that is still to do, so that few balls wait at a time; or NULL. */
static Lineage *next_operand(const Lineage *x, mpfr_prec_t precision)
{
    size_t count = 0;
    Lineage *const *operands = lineage_operands(&count, x), *next = NULL;
    for (size_t i = 0; i < count; i++)
        if ((operands[i]->kind != LINEAGE_RATIONAL || x->kind == LINEAGE_COMPUTED) &&
            !is_known_at(operands[i], precision) && (!next || operands[i]->size > next->size))
            next = operands[i];
    return next;
}

static const Real *operand_ball(const Lineage *operand)
{
    return operand && operand->kind != LINEAGE_RATIONAL ? lineage_known(operand) : NULL;
}

static Status compute_special(Real *out, const Lineage *x)
{
    Number arguments[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; i < x->computed->count; i++) {
        const Lineage *operand = x->computed->operands[i];
        arguments[i].exact = operand->kind == LINEAGE_RATIONAL ? operand->rational : NULL;
        arguments[i].ball = operand_ball(operand);
    }
    return lineage_special_step(out, x, arguments);
}

static Status compute(Real *out, const Lineage *x)
{
    if (x->kind == LINEAGE_RATIONAL) {
        real_set_rational(out, x->rational);
    } else if (x->kind == LINEAGE_PI) {
        real_set_pi(out);
    } else if (x->kind == LINEAGE_COMPUTED && x->operation) {
        return compute_special(out, x);
    } else if (x->kind == LINEAGE_COMPUTED) {
        return x->computed->computation.compute(out, x->computed->computation.context);
    } else {
        return lineage_step(out, x, operand_ball(x->operands[0]), operand_ball(x->operands[1]));
    }
    return OK;
}

/* An operand keeps its ball only while something else may ask for it, or if that is costly, or from
 * a retry at a higher precision. So a loop that retries at every turn starts from the turn before.
 * Gives a ball of this precision that has become free, or NULL. */
static Known *use_operands(const Lineage *x, unsigned long pass, mpfr_prec_t precision)
{
    size_t count = 0;
    Lineage *const *operands = lineage_operands(&count, x);
    Known *freed = NULL;
    for (size_t i = 0; i < count; i++) {
        Known *known = operands[i]->known;
        if (!known || operands[i]->kind == LINEAGE_BALL || is_costly(operands[i]) ||
            real_precision(&known->ball) != precision)
            continue;
        known->uses = known->pass == pass ? known->uses + 1 : 1;
        known->pass = pass;
        if (known->uses == operands[i]->references) {
            known_free(freed);
            freed = known;
            operands[i]->known = NULL;
        }
    }
    return freed;
}

static double work_of(const Lineage *x, mpfr_prec_t precision)
{
    enum { OF_A_FUNCTION = 32 };
    const bool arithmetic = x->kind == LINEAGE_COMBINED && x->operation != FORMULA_POW;
    return (double)precision * (arithmetic ? 1 : OF_A_FUNCTION);
}

Status lineage_evaluate(Lineage *x, mpfr_prec_t precision)
{
    const double most_work = 0x1p34;
    static unsigned long passes;
    const unsigned long pass = ++passes;
    Stack stack = {0};
    Known *spare = NULL;
    double work = 0;
    Status status = OK;
    if (!is_known_at(x, precision))
        push(&stack, x);
    while (stack.count && !status) {
        Lineage *top = stack.items[stack.count - 1], *operand = next_operand(top, precision);
        if (operand) {
            push(&stack, operand);
            continue;
        }
        spare = spare ? spare : known_new(precision);
        if ((work += work_of(top, precision)) > most_work)
            status = fail_as(FAILURE_LIMIT, "the number takes too long to work out again");
        else
            status = budget_stopped() ? budget_check() : compute(&spare->ball, top);
        if (status)
            break;
        known_free(top->known);
        top->known = spare;
        spare->pass = 0;
        spare = use_operands(top, pass, precision);
        stack.count--;
    }
    known_free(spare);
    memory_free(stack.items);
    return status;
}

/* The bits of the result, or infinity where there is none. */
static double step_exactly(mpq_ptr out, const Lineage *x)
{
    mpq_srcptr a = x->operands[0]->rational;
    if (x->kind == LINEAGE_APPLIED) {
        mpq_abs(out, a);
        return number_bits(out);
    }
    mpq_srcptr b = x->operands[1]->rational;
    if (decimal_outgrows(x->operation, a, b, MOST_DECIMAL_BITS))
        return INFINITY;
    Status status = x->operation == FORMULA_POW ? number_pow(out, a, mpq_numref(b))
                                                : combine_rationals(out, x->operation, a, b);
    const double bits = status ? INFINITY : number_bits(out);
    status_free(status);
    return bits;
}

mpq_srcptr lineage_exactly(Lineage *x)
{
    if (x->kind == LINEAGE_RATIONAL || x->flags & LINEAGE_INEXACT)
        return x->kind == LINEAGE_RATIONAL ? x->rational : NULL;
    double bits_left = 0x1p27;
    Stack stack = {0};
    mpq_t value;
    mpq_init(value);
    push(&stack, x);
    while (stack.count && !budget_stopped()) {
        Lineage *top = stack.items[stack.count - 1];
        if (top->flags & LINEAGE_INEXACT)
            break;
        Lineage *operand = top->operands[top->kind == LINEAGE_COMBINED &&
                                         top->operands[0]->kind == LINEAGE_RATIONAL];
        if (operand->kind != LINEAGE_RATIONAL) {
            push(&stack, operand);
            continue;
        }
        if ((bits_left -= step_exactly(value, top)) < 0)
            break;
        lineage_set_rational(top, value);
        stack.count--;
    }
    while (stack.count && !budget_stopped())
        stack.items[--stack.count]->flags |= LINEAGE_INEXACT;
    mpq_clear(value);
    memory_free(stack.items);
    return x->kind == LINEAGE_RATIONAL ? x->rational : NULL;
}
