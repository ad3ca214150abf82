/* The table of irrational constants, and the numeric value of polynomials. */
#include "algebra/constant.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/memory.h"

/* Item i is the variable VAR_BALL + i. */
static Real *table;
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
    for (size_t i = 0; i < table_length; i++)
        real_clear(&table[i]);
    memory_free(table);
    table = NULL;
    table_length = table_capacity = 0;
}

static Variable intern(const Real *x)
{
    /* The same ball, met again soon, is the same constant: so exp(1)/exp(1) cancels exactly. */
    enum { RECENT = 64 };
    for (size_t i = table_length; i-- > 0 && i + RECENT >= table_length;)
        if (mpfr_equal_p(table[i].mid, x->mid) && mpfr_equal_p(table[i].radius, x->radius))
            return VAR_BALL + (Variable)i;
    if (VAR_BALL + table_length == VAR_USER) {
        budget_raise("too many irrational coefficients: the limit is 15 million");
        return VAR_PI;
    }
    table = memory_grow(table, &table_capacity, table_length + 1, sizeof *table);
    real_init(&table[table_length], real_precision(x));
    real_set(&table[table_length], x);
    return VAR_BALL + (Variable)table_length++;
}

void constant_from_real(Poly *out, const Real *x)
{
    poly_set_power(out, intern(x), 1);
}

/* Constants come first among the powers of a term. */
static size_t count_constants(const Term *term)
{
    size_t count = 0;
    while (count < term->count && variable_is_constant(term->powers[count].variable))
        count++;
    return count;
}

bool poly_has_constant(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (count_constants(&p->terms[i]))
            return true;
    return false;
}

bool poly_is_number(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (count_constants(&p->terms[i]) < p->terms[i].count)
            return false;
    return true;
}

static Status evaluate_variable(Real *out, Variable y, Variable x, const Real *at)
{
    if (y == VAR_PI)
        real_set_pi(out);
    else if (variable_is_constant(y))
        real_set(out, &table[y - VAR_BALL]);
    else if (!at || variable_base(y) != x)
        return fail("a symbol is left where a number is needed");
    else if (y == x)
        real_set(out, at);
    else
        return real_apply(out, variable_is_sine(y) ? FN_SIN : FN_COS, at);
    return OK;
}

static Status evaluate_power(Real *out, Power power, Variable x, const Real *at)
{
    if (!variable_is_radical(power.variable)) {
        TRY(evaluate_variable(out, power.variable, x, at));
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
static Status add_term(Real *sum, const Term *term, size_t count, Variable x, const Real *at)
{
    Real product, factor;
    real_init(&product, real_precision(sum));
    real_init(&factor, real_precision(sum));
    real_set_rational(&product, term->coefficient);
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        status = evaluate_power(&factor, term->powers[i], x, at);
        real_mul(&product, &product, &factor);
    }
    real_add(sum, sum, &product);
    real_clear(&product);
    real_clear(&factor);
    return status ? status : real_check_finite(sum);
}

Status poly_evaluate(Real *out, const Poly *p, Variable x, const Real *at)
{
    Real sum;
    real_init(&sum, real_precision(out));
    Status status = OK;
    for (size_t i = 0; i < p->length && !status && !budget_stopped(); i++)
        status = add_term(&sum, &p->terms[i], p->terms[i].count, x, at);
    real_set(out, &sum);
    real_clear(&sum);
    return status ? status : budget_check();
}

/* The part of a term without its constants; it borrows the powers and has no coefficient. */
static Term symbolic_part(const Term *term)
{
    const size_t skipped = count_constants(term);
    return (Term){.powers = term->count ? term->powers + skipped : NULL,
                  .count = term->count - skipped};
}

bool terms_are_alike(const Term *a, const Term *b)
{
    const Term left = symbolic_part(a), right = symbolic_part(b);
    return term_compare(&left, &right) == 0;
}

Status constant_group_value(Real *out, const Term *terms, size_t length)
{
    real_set_si(out, 0);
    for (size_t i = 0; i < length; i++)
        TRY(add_term(out, &terms[i], count_constants(&terms[i]), 0, NULL));
    return OK;
}

Status constant_collect(Poly *out, const Poly *p)
{
    Poly built = {0};
    Real sum;
    real_init(&sum, working_precision);
    Status status = OK;
    for (size_t i = 0, length = 0; i < p->length && !status; i += length) {
        const Term *first = &p->terms[i];
        for (length = 1; i + length < p->length && terms_are_alike(first, first + length);)
            length++;
        if (length > 1 || count_constants(first)) {
            status = constant_group_value(&sum, first, length);
            if (status || real_sign(&sum) == 0)
                continue;
        }
        if (length == 1) {
            poly_push_shifted(&built, first, 0, 0);
            continue;
        }
        const Term symbols = symbolic_part(first);
        const Power constant = {intern(&sum), 1};
        Term *term = poly_push(&built, symbols.count + 1);
        mpq_set_ui(term->coefficient, 1, 1);
        term->count = powers_multiply(term->powers, &constant, 1, symbols.powers, symbols.count);
    }
    poly_finish(out, &built);
    real_clear(&sum);
    return status ? status : budget_check();
}
