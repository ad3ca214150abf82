/* Equality and order of values. */
#include "value/arithmetic.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "formula/rooted.h"
#include "value/identity.h"
#include "value/inexact.h"

#include <string.h>

/* Leaves a multiple in which each root stands at most to the first power. */
static void clear_roots(Poly *p)
{
    Poly factor = {0};
    poly_split_quotient(p, &factor, p);
    if (!poly_is_zero(p))
        poly_split_content(&factor, p, p);
    poly_expand_roots(p, p);
    poly_clear(&factor);
}

static Status formula_vanishes(bool *zero, Formula *f)
{
    Formula *rooted = NULL;
    TRY(formula_to_rooted(&rooted, f));
    Poly numerator = {0}, denominator = {0};
    bool rational = false;
    Status status = formula_as_quotient(&numerator, &denominator, &rational, rooted);
    formula_release(rooted);
    /* Roots of sums may be related in ways that do not show. */
    const bool related = rational && poly_has_root_of_sum(&numerator, 0);
    if (related)
        clear_roots(&numerator);
    if (!status && rational)
        status = poly_vanishes(zero, &numerator);
    if (!status && (!rational || (related && !*zero)))
        status = fail("cannot decide whether these formulas are equal: compare their series");
    poly_clear(&numerator);
    poly_clear(&denominator);
    return status;
}

static Status vanishes(bool *zero, Value *x)
{
    if (x->kind == VALUE_POLY)
        return poly_vanishes(zero, &x->poly);
    if (x->kind == VALUE_FORMULA)
        return formula_vanishes(zero, x->formula);
    *zero = true;
    for (size_t i = 0; x->traits.graded && *zero && i < x->list.length; i++)
        TRY(vanishes(zero, x->list.items[i]));
    if (x->traits.graded)
        return OK;
    if (x->kind != VALUE_SERIES) {
        int sign = 0;
        TRY(value_order(&sign, x, value_long(0), ASSUMED_EQUAL));
        *zero = sign == 0;
        return OK;
    }
    for (long i = 0; *zero && i < x->series.length; i++)
        TRY(poly_vanishes(zero, &x->series.coefficients[i]));
    return OK;
}

static Status items_equal(bool *equal, const Value *a, const Value *b)
{
    *equal = a->list.length == b->list.length;
    for (size_t i = 0; *equal && i < a->list.length; i++) {
        const size_t mark = pool_mark();
        Value *other = a->list.names ? record_field(b, a->list.names[i]) : b->list.items[i];
        *equal = other != NULL;
        if (other)
            TRY(value_equal(equal, a->list.items[i], other));
        pool_drain(mark, NULL);
        TRY(budget_check());
    }
    return OK;
}

static bool is_mathematical(const Value *x)
{
    return value_is_expression(x) || x->traits.graded;
}

Status value_equal(bool *equal, Value *a, Value *b)
{
    const bool graded = a->traits.graded || b->traits.graded;
    const ValueKind kind = a->kind == b->kind && !graded ? a->kind : VALUE_NOTHING;
    if (kind == VALUE_LIST || kind == VALUE_RECORD)
        return items_equal(equal, a, b);
    if (kind == VALUE_NUMBER) {
        *equal = mpq_equal(a->number, b->number);
    } else if (kind == VALUE_BOOLEAN) {
        *equal = a->boolean == b->boolean;
    } else if (kind == VALUE_TEXT || kind == VALUE_SEQUENCE) {
        *equal = strcmp(a->text, b->text) == 0;
    } else if (kind == VALUE_FORMULA && formula_equal(a->formula, b->formula)) {
        *equal = true;
    } else if (value_is_number(a) && value_is_number(b)) {
        int sign = 0;
        TRY(value_order(&sign, a, b, ASSUMED_EQUAL));
        *equal = sign == 0;
    } else if (is_mathematical(a) && is_mathematical(b)) {
        Value *difference = NULL;
        TRY(value_combine(&difference, FORMULA_SUB, a, b));
        return vanishes(equal, difference);
    } else {
        return fail("cannot compare %s with %s", value_kind_name(a), value_kind_name(b));
    }
    return OK;
}

/* Whether a ball around 0 is as narrow, beside `scale`, as the digits that are shown. */
static bool is_negligible(const Real *difference, const Value *scale)
{
    Real *size = &value_new(VALUE_REAL)->real.ball;
    value_as_real(size, scale);
    if (mpfr_cmpabs_ui(size->mid, 1) < 0)
        real_set_si(size, 1);
    mpfr_mul_2si(size->mid, size->mid, real_precision_for(0) - constant_precision(), MPFR_RNDN);
    return mpfr_cmpabs(difference->radius, size->mid) <= 0;
}

Status value_order(int *sign, Value *a, Value *b, Assumption tie)
{
    if (!value_is_number(a) || !value_is_number(b))
        return fail("only numbers have an order, not %s",
                    value_kind_name(value_is_number(a) ? b : a));
    if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER) {
        const int order = mpq_cmp(a->number, b->number);
        *sign = (order > 0) - (order < 0);
        return OK;
    }
    Value *difference = NULL;
    TRY(value_combine(&difference, FORMULA_SUB, a, b));
    if (difference->kind == VALUE_NUMBER) {
        *sign = mpq_sgn(difference->number);
        return OK;
    }
    TRY(value_narrow(difference, RETRY_SIGN));
    const Real *gap = &difference->real.ball;
    *sign = real_sign(gap);
    if (*sign != 0)
        return OK;
    if (is_negligible(gap, a))
        retry_assume(tie, gap);
    else if (difference->traits.estimate)
        *sign = mpfr_sgn(gap->mid);
    else
        return fail("too few digits are known to compare these numbers");
    return OK;
}

Status value_compare(int *sign, Value *a, Value *b)
{
    return value_order(sign, a, b, ASSUMED_TIE);
}
