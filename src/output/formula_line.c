#include "output/formula_line.h"

#include "base/budget.h"
#include "number/decimal.h"

#include <stdlib.h>

/* Factors a n + b are looked for up to these sizes. */
enum { MOST_SLOPE = 64, MOST_INTERCEPT = 512 };

static void add_power(Text *out, long exponent)
{
    if (exponent > 1)
        text_printf(out, "^%ld", exponent);
}

/* By falling powers and without spaces: 2*n^2-n+1. The leading coefficient is positive. */
static void add_polynomial(Text *out, const Poly *p)
{
    mpz_t size;
    mpz_init(size);
    for (size_t i = p->length; i-- > 0;) {
        const long exponent = term_exponent(p->terms + i, VAR_N);
        if (i + 1 < p->length)
            text_add_char(out, mpq_sgn(p->terms[i].coefficient) < 0 ? '-' : '+');
        mpz_abs(size, mpq_numref(p->terms[i].coefficient));
        if (exponent == 0 || mpz_cmp_ui(size, 1) != 0) {
            decimal_add_integer(out, size);
            text_add(out, exponent ? "*" : "");
        }
        text_add(out, exponent ? "n" : "");
        add_power(out, exponent);
    }
    mpz_clear(size);
}

static void add_factor(Text *out, const Poly *factor, long times)
{
    if (times == 0)
        return;
    text_add(out, factor->length > 1 ? "(" : "");
    add_polynomial(out, factor);
    text_add(out, factor->length > 1 ? ")" : "");
    add_power(out, times);
    text_add_char(out, '*');
}

static void set_linear(Poly *out, long slope, long intercept)
{
    Poly constant = {0};
    poly_set_power(out, VAR_N, 1);
    poly_scale_si(out, out, slope, 1);
    poly_set_si(&constant, intercept, 1);
    poly_add(out, out, &constant);
    poly_clear(&constant);
}

/* Writes slope n + intercept as often as it divides p, and divides it out. */
static void split_linear(Text *out, Poly *p, long slope, long intercept)
{
    Poly factor = {0}, quotient = {0};
    set_linear(&factor, slope, intercept);
    long times = 0;
    for (; poly_degree(p, VAR_N) > 0 && poly_divide(&quotient, p, &factor); times++)
        poly_swap(p, &quotient);
    add_factor(out, &factor, times);
    poly_clear(&factor);
    poly_clear(&quotient);
}

static bool divides(long d, const Term *term)
{
    return mpz_divisible_ui_p(mpq_numref(term->coefficient), (unsigned long)labs(d));
}

/* Writes each factor of a primitive p with a constant term, followed by `*`. By rising slope, so
 * that a multiple of a linear factor is tried only after that factor is gone. */
static void add_factors(Text *out, Poly *p)
{
    for (long slope = 1; slope <= MOST_SLOPE && !budget_stopped(); slope++)
        for (long b = -MOST_INTERCEPT; b <= MOST_INTERCEPT && p->length > 1; b++)
            if (b && divides(slope, p->terms + p->length - 1) && divides(b, p->terms))
                split_linear(out, p, slope, b);
    add_factor(out, p, !poly_is_one(p));
}

/* Appends p a(n - back) to a sum, for a nonzero p. It uses p up. */
static void add_summand(Text *out, Poly *p, long back, bool leading)
{
    Poly content = {0};
    poly_split_content(&content, p, p);
    const bool negative = mpq_sgn(content.terms->coefficient) < 0;
    text_add(out, leading ? (negative ? "-" : "") : negative ? " - " : " + ");
    poly_scale_si(&content, &content, negative ? -1 : 1, 1);
    add_factor(out, &content, !poly_is_one(&content));
    poly_clear(&content);
    add_factors(out, p);
    if (back)
        text_printf(out, "a(n-%ld)", back);
    else
        text_add(out, "a(n)");
}

/* The terms from a(n - nearest) back, times `sign`; or 0 where there are none. */
static Status add_sum(Text *out, const Equation *recurrence, long nearest, long sign)
{
    const long order = (long)recurrence->length - 1;
    Poly shift = {0}, p = {0};
    set_linear(&shift, 1, -order);
    Status status = OK;
    bool leading = true;
    for (long back = nearest; !status && back <= order; back++) {
        status = poly_substitute(&p, recurrence->coefficients + order - back, VAR_N, &shift);
        poly_scale_si(&p, &p, sign, 1);
        if (status || poly_is_zero(&p))
            continue;
        add_summand(out, &p, back, leading);
        leading = false;
    }
    text_add(out, leading ? "0" : "");
    poly_clear(&shift);
    poly_clear(&p);
    return status;
}

Status formula_line_write(Text *out, const Equation *recurrence, long first)
{
    const long order = (long)recurrence->length - 1;
    if (poly_is_one(recurrence->coefficients + order)) {
        text_add(out, "Conjecture: a(n) = ");
        TRY(add_sum(out, recurrence, 1, -1));
    } else {
        text_add(out, "Conjecture: D-finite with recurrence ");
        TRY(add_sum(out, recurrence, 0, 1));
        text_add(out, " = 0");
    }
    text_printf(out, " for n >= %ld.", first + order);
    return budget_check();
}
