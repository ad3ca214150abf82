/* The table of irrational constants, and the numeric value of polynomials. */
#include "algebra/constant.h"

#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum { FIRST_BALL = VAR_ERROR + 1 };

/* Item i is the variable FIRST_BALL + i. */
static struct {
    Real first; /* its ball as it came */
    Lineage *lineage;
} * table;
static size_t table_length, table_capacity;
static mpfr_prec_t working_precision = 200;

void constant_set_precision(mpfr_prec_t precision)
{
    working_precision = precision;
}

mpfr_prec_t constant_precision(void)
{
    return working_precision;
}

size_t constant_count(void)
{
    return table_length;
}

void constant_forget_all(void)
{
    for (size_t i = 0; i < table_length; i++) {
        real_clear(&table[i].first);
        lineage_release(table[i].lineage);
    }
    memory_free(table);
    table = NULL;
    table_length = table_capacity = 0;
}

/* For two numbers that have come with the same ball. */
static bool is_same_number(const Real *ball, Lineage *a, Lineage *b)
{
    if (lineage_same(a, b))
        return true;
    Lineage *difference = lineage_combine(FORMULA_SUB, lineage_retain(a), lineage_retain(b));
    Real gap;
    real_init(&gap, working_precision);
    real_sub(&gap, ball, ball);
    Status status = retry(&gap, OK, difference, RETRY_SIGN);
    const bool same = !status && real_sign(&gap) == 0;
    if (same)
        retry_assume(ASSUMED_EQUAL, &gap);
    status_free(status);
    real_clear(&gap);
    lineage_release(difference);
    return same;
}

static Variable enter(const Real *x, Lineage *lineage)
{
    if (FIRST_BALL + table_length == VAR_USER) {
        budget_raise("too many irrational coefficients: the limit is 15 million");
        return VAR_PI;
    }
    table = memory_grow(table, &table_capacity, table_length + 1, sizeof *table);
    real_init(&table[table_length].first, real_precision(x));
    real_set(&table[table_length].first, x);
    table[table_length].lineage = lineage_retain(lineage);
    lineage_learn(lineage, x);
    return FIRST_BALL + (Variable)table_length++;
}

static Variable intern(const Real *x, Lineage *lineage)
{
    /* The same number, met again soon, is the same constant: so exp(1)/exp(1) cancels exactly. */
    enum { RECENT = 64 };
    for (size_t i = table_length; i-- > 0 && i + RECENT >= table_length;)
        if (table[i].lineage == lineage || (mpfr_equal_p(table[i].first.mid, x->mid) &&
                                            mpfr_equal_p(table[i].first.radius, x->radius) &&
                                            is_same_number(x, table[i].lineage, lineage)))
            return FIRST_BALL + (Variable)i;
    return enter(x, lineage);
}

void constant_from_real(Poly *out, const Real *x, Lineage *lineage)
{
    if (rounding_precision()) {
        poly_set_real(out, x);
        return;
    }
    Lineage *own = lineage ? lineage_retain(lineage) : lineage_ball(x);
    poly_set_power(out, intern(x, own), 1);
    lineage_release(own);
}

static void set_any_error(Real *out)
{
    real_set_si(out, 0);
    mpfr_set_ui(out->radius, 1, MPFR_RNDU);
}

Lineage *constant_lineage(Variable x)
{
    if (x != VAR_ERROR)
        return lineage_retain(table[x - FIRST_BALL].lineage);
    Real error;
    real_init(&error, working_precision);
    set_any_error(&error);
    Lineage *lineage = lineage_ball(&error);
    real_clear(&error);
    return lineage;
}

/* A constant is as precise as it is asked to be, except to threads. */
static Status read_constant(Real *out, Lineage *lineage)
{
    Status status = OK;
#ifdef _OPENMP
    if (!omp_in_parallel())
#endif
        status = lineage_evaluate(lineage, real_precision(out));
    status_free(status);
    real_set(out, lineage_known(lineage));
    return budget_check();
}

bool poly_has_constant(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (term_count_constants(&p->terms[i]))
            return true;
    for (Variable x = VAR_DIVISOR - 1;
         poly_has_divisor(p) && poly_next_variable(&x, p) && variable_is_divisor(x);)
        if (poly_has_constant(divisor_value(x)))
            return true;
    return false;
}

bool poly_is_number(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (term_count_constants(&p->terms[i]) < p->terms[i].count)
            return false;
    return true;
}

static Status evaluate_variable(Real *out, Variable y, Assignment at)
{
    const int place = variable_base(y) - at.first;
    if (y == VAR_PI)
        real_set_pi(out);
    else if (y == VAR_ERROR)
        set_any_error(out);
    else if (variable_is_divisor(y))
        return poly_evaluate_at(out, divisor_value(y), at);
    else if (variable_is_constant(y))
        return read_constant(out, table[y - FIRST_BALL].lineage);
    else if (place < 0 || place >= at.count)
        return fail("a symbol is left where a number is needed");
    else if (y == variable_base(y))
        real_set(out, at.values + place);
    else
        return real_apply(out, variable_is_sine(y) ? FN_SIN : FN_COS, at.values + place);
    return OK;
}

static Status evaluate_power(Real *out, Power power, Assignment at)
{
    if (!variable_is_radical(power.variable)) {
        TRY(evaluate_variable(out, power.variable, at));
        return real_pow_si(out, out, power.exponent);
    }
    unsigned long degree = 1;
    while (degree * (unsigned long)power.exponent % RADICAL_DEGREE)
        degree++;
    real_set_si(out, power.variable);
    real_add_rounding(out, mpfr_rootn_ui(out->mid, out->mid, degree, MPFR_RNDN));
    return real_pow_si(out, out, (long)degree * power.exponent / RADICAL_DEGREE);
}

/* Adds the coefficient times the first `count` powers of a term. */
static Status add_term(Real *sum, const Term *term, size_t count, Assignment at)
{
    Real product, factor;
    real_init(&product, real_precision(sum));
    real_init(&factor, real_precision(sum));
    real_set_rational(&product, term->coefficient);
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        status = evaluate_power(&factor, term->powers[i], at);
        real_mul(&product, &product, &factor);
    }
    real_add(sum, sum, &product);
    real_clear(&product);
    real_clear(&factor);
    return status ? status : real_check_finite(sum);
}

Status poly_evaluate_at(Real *out, const Poly *p, Assignment at)
{
    Real sum;
    real_init(&sum, real_precision(out));
    Status status = OK;
    for (size_t i = 0; i < p->length && !status && !budget_stopped(); i++)
        status = add_term(&sum, &p->terms[i], p->terms[i].count, at);
    real_set(out, &sum);
    real_clear(&sum);
    return status ? status : budget_check();
}

Status poly_evaluate(Real *out, const Poly *p, Variable x, const Real *at)
{
    return poly_evaluate_at(out, p, (Assignment){x, at != NULL, at});
}

bool terms_are_alike(const Term *a, const Term *b)
{
    const Term left = term_symbolic_part(a), right = term_symbolic_part(b);
    return term_compare(&left, &right) == 0;
}

/* Where the ball holds 0, that is put on record as `assumption`. */
static Status group_value(Real *out, const Term *terms, size_t length, Assumption assumption)
{
    real_set_si(out, 0);
    Status status = OK;
    for (size_t i = 0; i < length && !status; i++)
        status = add_term(out, &terms[i], term_count_constants(&terms[i]), (Assignment){0});
    if (!status && ball_good_bits(out) >= retry_bits_to_show())
        return OK;
    Lineage *lineage = terms_lineage(terms, length);
    status = retry(out, status, lineage, retry_bits_to_show());
    lineage_release(lineage);
    if (!status && real_sign(out) == 0)
        retry_assume(assumption, out);
    return status;
}

Status constant_group_value(Real *out, const Term *terms, size_t length)
{
    return group_value(out, terms, length, ASSUMED_ZERO);
}

size_t poly_count_alike(const Poly *p, size_t first)
{
    size_t end = first + 1;
    while (end < p->length && terms_are_alike(&p->terms[first], &p->terms[end]))
        end++;
    return end - first;
}

/* Whether those terms are a sum of square roots, or a decimal: either has an inverse as it is. */
static bool is_collected(const Term *first, size_t length)
{
    enum { MOST_ROOTS = 8 };
    bool surd = length <= MOST_ROOTS;
    for (const Term *term = first; surd && term < first + length; term++) {
        Term constants = *term;
        constants.count = term_count_constants(term);
        surd = poly_is_surd(&(Poly){.terms = &constants, .length = 1});
    }
    return surd || length == 1 || (length == 2 && term_is_midpoint_of(first, first + 1));
}

typedef Variable Naming(const Real *x, Lineage *lineage);

static Status collect_group(Poly *built, const Term *first, size_t length, Naming *name)
{
    Real sum;
    real_init(&sum, working_precision);
    const bool rational = length == 1 && !term_count_constants(first);
    Status status = rational ? OK : constant_group_value(&sum, first, length);
    const bool kept = rational || (!status && real_sign(&sum) != 0);
    if (kept && is_collected(first, length)) {
        for (size_t i = 0; i < length; i++)
            poly_push_shifted(built, first + i, 0, 0);
    } else if (kept) {
        Lineage *lineage = terms_lineage(first, length);
        const Term symbols = term_symbolic_part(first);
        const Power constant = {name(&sum, lineage), 1};
        Term *term = poly_push(built, symbols.count + 1);
        mpq_set_ui(term->coefficient, 1, 1);
        term->count = powers_multiply(term->powers, &constant, 1, symbols.powers, symbols.count);
        lineage_release(lineage);
    }
    real_clear(&sum);
    return status;
}

static Status collect(Poly *out, const Poly *p, Naming *name)
{
    Poly built = {0};
    Status status = OK;
    if (poly_has_divisor(p)) {
        poly_cancel(out, p);
        p = out;
    }
    for (size_t i = 0, length = 0; i < p->length && !status; i += length)
        status = collect_group(&built, &p->terms[i], length = poly_count_alike(p, i), name);
    poly_finish(out, &built);
    return status ? status : budget_check();
}

Status constant_collect(Poly *out, const Poly *p)
{
    return collect(out, p, intern);
}

void constant_condense(Poly *p, size_t most)
{
    bool crowded = false;
    for (size_t i = most; i < p->length && !crowded; i++) {
        const Term *term = p->terms + i;
        const size_t count = term_count_constants(term);
        crowded = count && term->powers[count - 1].variable > VAR_ERROR &&
                  terms_are_alike(term - most, term);
    }
    Poly condensed = {0};
    Status status = crowded ? collect(&condensed, p, enter) : OK;
    if (crowded && !status)
        poly_swap(p, &condensed);
    status_free(status);
    poly_clear(&condensed);
}

Status poly_vanishes(bool *zero, const Poly *p)
{
    Poly cancelled = {0};
    if (poly_has_divisor(p)) {
        poly_cancel(&cancelled, p);
        p = &cancelled;
    }
    Real sum;
    real_init(&sum, working_precision);
    Status status = OK;
    *zero = true;
    for (size_t i = 0, length = 0; i < p->length && *zero && !status; i += length) {
        status = group_value(&sum, &p->terms[i], length = poly_count_alike(p, i), ASSUMED_EQUAL);
        *zero = real_sign(&sum) == 0;
    }
    poly_clear(&cancelled);
    real_clear(&sum);
    return status;
}
