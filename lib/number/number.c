#include "number/number.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/text.h"
#include "number/integers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double integer_bits(mpz_srcptr x)
{
    return mpz_sgn(x) ? log2_integer(x) : 0;
}

double number_bits(mpq_srcptr x)
{
    return fmax(integer_bits(mpq_numref(x)), integer_bits(mpq_denref(x)));
}

Status number_check_bits(double bits)
{
    if (bits <= LIMIT_NUMBER_BITS)
        return OK;
    return fail_as(FAILURE_LIMIT,
                   "the number is too large: it would have %s %.3g digits, and the limit is "
                   "2^26 bits, about 20 million digits",
                   bits < 1e250 ? "about" : "over", bits < 1e250 ? bits * log10(2) : 1e249);
}

void number_watch_coefficient(size_t bits)
{
    if (bits > LIMIT_NUMBER_BITS)
        budget_raise("a coefficient is too large: the limit is 2^26 bits, about 20 million digits");
}

Status number_pow(mpq_ptr out, mpq_srcptr x, mpz_srcptr exponent)
{
    const int sign = mpz_sgn(exponent);
    if (sign < 0 && mpq_sgn(x) == 0)
        return fail("division by zero: 0 to a negative power");
    const double bits = number_bits(x);
    unsigned long power = mpz_odd_p(exponent) ? 1 : sign ? 2 : 0; /* all that 0 and +-1 need */
    if (bits > 0) {
        const bool huge = mpz_sizeinbase(exponent, 2) > 900;
        TRY(number_check_bits(huge ? INFINITY : bits * fabs(mpz_get_d(exponent))));
        power = mpz_get_ui(exponent);
    }
    mpz_pow_ui(mpq_numref(out), mpq_numref(x), power);
    mpz_pow_ui(mpq_denref(out), mpq_denref(x), power);
    if (sign < 0)
        mpq_inv(out, out);
    return OK;
}

/* An estimate that is off by less than a bit refuses only what is surely past the limit. */
static Status check_estimate(double bits)
{
    return bits - 1 > LIMIT_NUMBER_BITS ? number_check_bits(bits) : OK;
}

static double log2_factorial(double n)
{
    return lgamma(n + 1) / log(2);
}

static double as_count(mpz_srcptr n)
{
    return mpz_sizeinbase(n, 2) > 900 ? INFINITY : mpz_get_d(n);
}

Status number_factorial(mpz_ptr out, mpz_srcptr n, unsigned step)
{
    const double count = fmax(as_count(n), 1);
    TRY(check_estimate(step == 1 ? log2_factorial(count) : count / 2 + log2_factorial(count / 2)));
    mpz_mfac_uiui(out, (unsigned long)count, step);
    return number_check_bits(integer_bits(out));
}

/* For 0 <= k <= n/2. Past 2^40, a difference of lgamma would lose its units. */
static double binomial_bits(mpz_srcptr n, mpz_srcptr k)
{
    const double top = as_count(n), count = as_count(k);
    if (isinf(count))
        return count;
    if (top < 0x1p40)
        return log2_factorial(top) - log2_factorial(count) - log2_factorial(top - count);
    return count * (integer_bits(n) + log2(1 - count / top / 2)) - log2_factorial(count);
}

/* For 0 <= k <= n. */
static Status natural_binomial(mpz_ptr out, mpz_srcptr n, mpz_srcptr k)
{
    mpz_sub(out, n, k);
    if (mpz_cmp(k, out) < 0)
        mpz_set(out, k);
    TRY(check_estimate(binomial_bits(n, out)));
    if (mpz_fits_ulong_p(n))
        mpz_bin_uiui(out, mpz_get_ui(n), mpz_get_ui(out));
    else
        mpz_bin_ui(out, n, mpz_get_ui(out));
    return mpz_size(out) > 1 ? number_check_bits(integer_bits(out)) : OK;
}

Status number_binomial(mpz_ptr out, mpz_srcptr n, mpz_srcptr k)
{
    if (mpz_sgn(k) < 0 || (mpz_sgn(n) >= 0 && mpz_cmp(k, n) > 0)) {
        mpz_set_ui(out, 0);
        return OK;
    }
    if (mpz_sgn(n) >= 0)
        return natural_binomial(out, n, k);
    mpz_t top; /* C(n, k) = (-1)^k C(k - n - 1, k) */
    mpz_init(top);
    mpz_sub(top, k, n);
    mpz_sub_ui(top, top, 1);
    Status status = natural_binomial(out, top, k);
    if (mpz_odd_p(k))
        mpz_neg(out, out);
    mpz_clear(top);
    return status;
}

bool number_root(mpq_ptr out, mpq_srcptr x, mpz_srcptr degree)
{
    if (mpq_sgn(x) < 0)
        return false;
    const double bits = number_bits(x);
    if (bits == 0) {
        mpq_set(out, x);
        return true;
    }
    if (mpz_cmp_d(degree, bits + 1) > 0)
        return false;
    mpq_t root;
    mpq_init(root);
    const bool exact = mpz_root(mpq_numref(root), mpq_numref(x), mpz_get_ui(degree)) &&
                       mpz_root(mpq_denref(root), mpq_denref(x), mpz_get_ui(degree));
    if (exact)
        mpq_swap(out, root);
    mpq_clear(root);
    return exact;
}

Status number_parse(mpq_ptr out, const char *literal)
{
    Text digits = {0};
    double exponent = 0;
    bool after_point = false;
    for (; *literal && *literal != 'e' && *literal != 'E'; literal++) {
        if (*literal == '.') {
            after_point = true;
            continue;
        }
        text_add_char(&digits, *literal);
        exponent -= after_point;
    }
    if (*literal)
        exponent += (double)strtol(literal + 1, NULL, 10);
    /* The least size that the numerator or the denominator can have. */
    const double figures = (double)strlen(text_string(&digits) + strspn(text_string(&digits), "0"));
    exponent = figures ? exponent : 0;
    Status status = check_estimate(fmax(figures - 1 + exponent, -exponent - figures) * log2(10));
    if (!status) {
        mpz_set_str(mpq_numref(out), text_string(&digits), 10);
        mpz_ui_pow_ui(mpq_denref(out), 10, (unsigned long)fabs(exponent));
        if (exponent > 0) {
            mpz_mul(mpq_numref(out), mpq_numref(out), mpq_denref(out));
            mpz_set_ui(mpq_denref(out), 1);
        }
        mpq_canonicalize(out);
        status = number_check_bits(number_bits(out));
    }
    text_clear(&digits);
    return status;
}
