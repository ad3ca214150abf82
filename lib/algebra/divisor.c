#include "algebra/divisor.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"

/* Item i is the variable VAR_DIVISOR + i. Each is primitive, and has no square factor. */
static Poly **table;
static size_t table_length, table_capacity;

const Poly *divisor_value(Variable x)
{
    return table[x - VAR_DIVISOR];
}

void divisor_forget_all(void)
{
    for (size_t i = 0; i < table_length; i++)
        poly_array_free(table[i], 1);
    memory_free(table);
    table = NULL;
    table_length = table_capacity = 0;
}

static Variable intern(const Poly *p)
{
    for (size_t i = table_length; i-- > 0;)
        if (poly_equal(table[i], p))
            return VAR_DIVISOR + (Variable)i;
    if (VAR_DIVISOR + table_length == VAR_ALPHA) {
        budget_raise("too many different divisors: the limit is 15 million");
        return VAR_DIVISOR;
    }
    table = memory_grow(table, &table_capacity, table_length + 1, sizeof *table);
    poly_set(table[table_length] = poly_array_new(1), p);
    return VAR_DIVISOR + (Variable)table_length++;
}

static bool next_divisor(Variable *x, const Poly *p)
{
    *x = *x < VAR_DIVISOR ? VAR_DIVISOR - 1 : *x;
    return table_length && poly_next_variable(x, p) && variable_is_divisor(*x);
}

bool poly_has_divisor(const Poly *p)
{
    Variable x = 0;
    return next_divisor(&x, p);
}

bool poly_divides_by(const Poly *p, Variable x)
{
    for (Variable y = 0; next_divisor(&y, p);)
        if (poly_depends_on(divisor_value(y), x))
            return true;
    return false;
}

void poly_expand_divisors(Poly *out, const Poly *p)
{
    poly_set(out, p);
    for (Variable x = 0; next_divisor(&x, out) && !budget_stopped();) {
        Status status = poly_substitute(out, out, x, divisor_value(x));
        if (status && !budget_stopped())
            budget_raise("a quotient of polynomials is too large to bring to lowest terms");
        status_free(status);
    }
}

/* Sums with their exponents, in a product. */
typedef struct {
    struct Sum {
        Poly value;
        long exponent;
    } * items;
    size_t length, capacity;
} Sums;

/* A factor that two share is split off both, so that all stay coprime. */
static void sums_add(Sums *sums, const Poly *p, long exponent)
{
    if (p->length < 2 || budget_stopped())
        return;
    Poly common = {0}, rest = {0};
    size_t i = 0;
    for (; i < sums->length && common.length < 2; i++)
        poly_gcd(&common, p, &sums->items[i].value);
    if (common.length < 2) {
        sums->items =
            memory_grow(sums->items, &sums->capacity, sums->length + 1, sizeof *sums->items);
        sums->items[sums->length] = (struct Sum){.exponent = exponent};
        poly_set(&sums->items[sums->length++].value, p);
    } else {
        struct Sum other = sums->items[i - 1];
        sums->items[i - 1] = sums->items[--sums->length];
        sums_add(sums, &common, exponent + other.exponent);
        if (poly_divide(&rest, &other.value, &common))
            sums_add(sums, &rest, other.exponent);
        if (poly_divide(&rest, p, &common))
            sums_add(sums, &rest, exponent);
        poly_clear(&other.value);
    }
    poly_clear(&common);
    poly_clear(&rest);
}

/* Multiplies by them all, as divisors, and clears them. */
static void sums_finish(Poly *product, Sums *sums)
{
    for (struct Sum *sum = sums->items; sums->length && sum < sums->items + sums->length; sum++) {
        if (sum->exponent)
            poly_shift(product, product, intern(&sum->value), sum->exponent);
        poly_clear(&sum->value);
    }
    memory_free(sums->items);
}

/* A square factor divides the derivative by any of its variables. */
static void add_without_squares(Sums *sums, const Poly *p)
{
    Poly common = {0};
    for (Variable x = VAR_USER - 1; common.length < 2 && poly_next_variable(&x, p);) {
        poly_partial(&common, p, x);
        poly_gcd(&common, &common, p);
    }
    Poly rest = {0};
    if (common.length > 1 && !budget_stopped() && poly_divide(&rest, p, &common)) {
        add_without_squares(sums, &common);
        add_without_squares(sums, &rest);
    } else {
        sums_add(sums, p, 1);
    }
    poly_clear(&common);
    poly_clear(&rest);
}

/* Cancels what the numerator shares with the sums, whose exponents are positive. */
static void cancel(Poly *numerator, Sums *sums)
{
    Poly common = {0};
    for (size_t i = 0; i < sums->length && !budget_stopped();) {
        struct Sum *sum = &sums->items[i];
        if (sum->exponent > 0)
            poly_gcd(&common, numerator, &sum->value);
        if (sum->exponent <= 0 || common.length < 2 ||
            !poly_divide(numerator, numerator, &common)) {
            i++;
            continue;
        }
        sums_add(sums, &common, -1);
        i = 0;
    }
    poly_clear(&common);
}

void poly_split_quotient(Poly *numerator, Poly *powers, const Poly *p)
{
    Poly scale = {0};
    Sums sums = {0};
    poly_set_si(&scale, 1, 1);
    for (Variable x = 0; next_divisor(&x, p);) {
        const long lowest = poly_low_degree(p, x);
        if (lowest < 0) {
            poly_shift(&scale, &scale, x, -lowest);
            sums_add(&sums, divisor_value(x), -lowest);
        }
    }
    poly_mul(numerator, p, &scale);
    poly_expand_divisors(numerator, numerator);
    for (size_t i = 0; i < sums.length && poly_is_zero(numerator); i++)
        sums.items[i].exponent = 0;
    cancel(numerator, &sums);
    poly_set_si(powers, 1, 1);
    sums_finish(powers, &sums);
    poly_clear(&scale);
}

void poly_cancel(Poly *out, const Poly *p)
{
    if (!poly_has_divisor(p)) {
        poly_set(out, p);
        return;
    }
    Poly powers = {0};
    poly_split_quotient(out, &powers, p);
    if (poly_invert(&powers, &powers))
        poly_mul(out, out, &powers);
    poly_clear(&powers);
}

static bool holds_angle(const Poly *p)
{
    Variable x = VAR_PHI - 1;
    return poly_next_variable(&x, p);
}

bool poly_make_invertible(Poly *out, const Poly *p)
{
    Poly sum = {0}, powers = {0}, content = {0};
    bool done = poly_invert(&sum, p);
    if (done) {
        poly_set(out, p);
    } else if (!holds_angle(p) && !poly_has_error(p)) {
        poly_split_quotient(&sum, &powers, p);
        done = sum.length && poly_invert(&powers, &powers);
    }
    if (done && powers.length) {
        poly_split_content(&content, &sum, &sum);
        poly_mul(out, &content, &powers);
        Sums sums = {0};
        if (poly_is_number(&sum)) {
            status_free(constant_collect(&sum, &sum));
            done = sum.length > 0;
        }
        if (!done || poly_invert(&content, &sum))
            poly_mul(out, out, &sum);
        else
            add_without_squares(&sums, &sum);
        sums_finish(out, &sums);
    }
    poly_clear(&sum);
    poly_clear(&powers);
    poly_clear(&content);
    return done;
}
