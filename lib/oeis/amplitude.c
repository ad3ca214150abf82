#include "oeis/streams.h"

#include "base/budget.h"
#include "lagrange/stored.h"
#include "number/integers.h"
#include "period/period.h"

#include <math.h>

/* For alpha = sin(theta/2)^2, (alpha^n)'' = n (n - 1/2) alpha^(n-1) - n^2 alpha^n. This takes
 * twice the second derivative of `length` terms, of which the last is then not known. */
static void differentiate_twice(mpz_ptr c, long length)
{
    for (long n = 0; n + 1 < length; n++) {
        mpz_mul_si(c + n, c + n, -2 * n * n);
        mpz_addmul_ui(c + n, c + n + 1, (unsigned long)((n + 1) * (2 * n + 1)));
    }
}

/* Rewrites f in powers of theta^2, by Taylor's formula. */
static Status change_to_amplitude(Series *f)
{
    const long length = f->order;
    const double count = (double)length;
    TRY(budget_reserve(count * count * (log2(count + 1) + 2) / 2, "%ld terms", length));
    mpq_ptr terms = rationals_new((size_t)length);
    mpz_ptr c = integers_new((size_t)length);
    mpz_t denominator;
    mpz_init(denominator);
    for (long n = 0; n < length; n++)
        mpq_set(terms + n, poly_rational(series_at(f, n)));
    integers_from_rationals(c, denominator, terms, (size_t)length);
    for (long k = 0; k < length && !budget_stopped(); k++) {
        mpq_set_num(terms + k, c);
        mpq_set_den(terms + k, denominator);
        mpq_canonicalize(terms + k);
        differentiate_twice(c, length - k);
        mpz_mul_ui(denominator, denominator, (unsigned long)(2 * (2 * k + 1) * (2 * k + 2)));
        budget_progress("f in the amplitude", pow((double)k / count, 2));
    }
    budget_progress("f in the amplitude", 1);
    series_set_rationals(f, f->variable, terms, length);
    mpz_clear(denominator);
    integers_free(c, (size_t)length);
    rationals_free(terms, (size_t)length);
    return budget_check();
}

Status stream_amplitude_period(Selection selection, const Receiver *receiver)
{
    Potential *v = potential_pendulum();
    Series f = {0};
    Status status = period_series(&f, v, selection.to - 1);
    if (!status)
        status = change_to_amplitude(&f);
    if (!status)
        status = terms_stream_series(&f, 1, selection, receiver);
    series_clear(&f);
    potential_release(v);
    return status;
}
