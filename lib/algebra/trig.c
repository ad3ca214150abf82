#include "algebra/trig.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "number/integers.h"

#include <stdlib.h>

void fourier_clear(Fourier *f)
{
    poly_array_free(f->cosine, f->length);
    poly_array_free(f->sine, f->length);
    *f = (Fourier){0};
}

void fourier_zero(Fourier *out, size_t length)
{
    fourier_clear(out);
    *out = (Fourier){poly_array_new(length), poly_array_new(length), length};
}

/* With u = 2 cos(x) = z + 1/z, a sum of harmonics is kept as the coefficients c[k] of z^k + z^-k,
 * with c[0] that of 1; or for sines, of sin((k + 1) x)/sin(x). A product with u then only adds
 * neighbours. A Conversion goes between that and powers of u, for the indices with the parity of
 * `top`. `work` holds zeros. */
typedef void Conversion(mpz_ptr to, mpz_srcptr from, mpz_ptr work, long top, bool sine);

/* Horner's rule. */
static void powers_to_harmonics(mpz_ptr to, mpz_srcptr from, mpz_ptr c, long top, bool sine)
{
    for (long j = top; j >= 0 && !budget_stopped(); j--) {
        const long degree = top - j;
        for (long k = degree % 2; k <= degree; k += 2)
            if (k == 0)
                mpz_mul_2exp(c, c + 1, !sine);
            else
                mpz_add(c + k, c + k - 1, c + k + 1);
        if (degree % 2 == 0)
            mpz_add(c, c, from + j);
    }
    for (long k = top % 2; k <= top; k += 2)
        mpz_mul_2exp(to + k, c + k, !sine && k > 0);
}

/* Its steps backwards. The cosines are counted twice, so that c stays whole. */
static void harmonics_to_powers(mpz_ptr to, mpz_srcptr from, mpz_ptr c, long top, bool sine)
{
    for (long k = top % 2; k <= top; k += 2)
        mpz_mul_2exp(c + k, from + k, !sine && k == 0);
    for (long j = 0; j <= top && !budget_stopped(); j++) {
        const long degree = top - j;
        mpz_set_ui(c + degree + 1, 0);
        for (long k = degree; k > 0; k -= 2)
            mpz_sub(c + k - 1, c + k, c + k + 1);
        if (degree % 2)
            continue;
        mpz_submul_ui(c, c + 1, sine ? 1 : 2);
        mpz_mul_2exp(to + j, c, (mp_bitcnt_t)j);
        mpz_fdiv_q_2exp(to + j, to + j, !sine);
    }
}

typedef struct {
    const Term *term;
    long index;
} Entry;

static int compare_entries(const void *a, const void *b)
{
    const Entry *x = a, *y = b;
    const int order = term_compare(x->term, y->term);
    return order ? order : (x->index > y->index) - (x->index < y->index);
}

/* Entries that share their monomial, by rising index. */
static void convert_entries(Poly *out, const Entry *entries, size_t count, Conversion *conversion,
                            bool sine)
{
    const size_t length = (size_t)entries[count - 1].index + 2;
    mpz_ptr from = integers_new(2 * length + 1), to = from + length, denominator = to + length;
    long tops[2] = {-1, -1};
    mpz_set_ui(denominator, 1);
    for (size_t i = count; i-- > 0;)
        include_denominator(denominator, mpq_denref(entries[i].term->coefficient));
    for (const Entry *e = entries; e < entries + count; e++) {
        term_numerator(from + e->index, e->term, denominator);
        tops[e->index % 2] = e->index;
        /* Chebyshev's coefficients alternate, and radii must not cancel. */
        if (conversion == harmonics_to_powers && term_is_error(e->term) && e->index / 2 % 2)
            mpz_neg(from + e->index, from + e->index);
    }
    for (int parity = 0; parity < 2; parity++) {
        mpz_ptr work = integers_new(length);
        if (tops[parity] >= 0)
            conversion(to, from, work, tops[parity], sine);
        integers_free(work, length);
    }
    for (size_t k = 0; k < length && !budget_stopped(); k++) {
        if (mpz_sgn(to + k) == 0)
            continue;
        Term *term = poly_push_shifted(&out[k], entries->term, 0, 0);
        mpq_set_z(term->coefficient, to + k);
        term_divide(term, denominator);
        term_settle_error(term);
    }
    integers_free(from, 2 * length + 1);
}

/* `out` is an array of zeros. The coefficients of each monomial are converted by themselves. */
static void convert(Poly *out, const Poly *in, size_t length, Conversion *conversion, bool sine)
{
    size_t count = 0;
    for (size_t j = 0; j < length; j++)
        count += in[j].length;
    Entry *entries = memory_new(count, sizeof *entries), *next = entries;
    for (size_t j = 0; j < length; j++)
        for (size_t i = 0; i < in[j].length; i++)
            *next++ = (Entry){&in[j].terms[i], (long)j};
    qsort(entries, count, sizeof *entries, compare_entries);
    for (size_t i = 0, end = 0; i < count && !budget_stopped(); i = end) {
        while (end < count && term_compare(entries[i].term, entries[end].term) == 0)
            end++;
        convert_entries(out, entries + i, end - i, conversion, sine);
    }
    memory_free(entries);
}

void fourier_from_poly(Fourier *out, const Poly *p, Variable angle)
{
    const Variable cosine = variable_cosine(angle), sine = variable_sine(angle);
    if (poly_degree(p, cosine) > LIMIT_SPAN) {
        budget_raise("the power of a cosine is too large to write in multiple angles: the limit "
                     "is 400000");
        fourier_zero(out, 1);
        return;
    }
    const size_t count = (size_t)poly_degree(p, cosine) + 1;
    Poly *parts = poly_array_new(2 * count), stripped = {0};
    for (size_t i = 0; i < p->length; i++) {
        const Term *term = &p->terms[i];
        const long j = term_exponent(term, cosine), odd = term_exponent(term, sine) != 0;
        Term *copy = poly_push_shifted(&parts[(size_t)odd * count + (size_t)j],
                                       poly_push_shifted(&stripped, term, sine, -odd), cosine, -j);
        mpq_div_2exp(copy->coefficient, copy->coefficient, (mp_bitcnt_t)j);
        poly_clear(&stripped);
    }
    for (size_t j = 0; j < 2 * count; j++)
        poly_normalize(&parts[j]);
    fourier_zero(out, count + 1);
    convert(out->cosine, parts, count, powers_to_harmonics, false);
    convert(out->sine + 1, parts + count, count, powers_to_harmonics, true);
    poly_array_free(parts, 2 * count);
}

void fourier_to_poly(Poly *out, const Fourier *f, Variable angle)
{
    Poly built = {0}, sine_part = {0};
    Poly *even = poly_array_new(f->length), *odd = poly_array_new(f->length);
    convert(even, f->cosine, f->length, harmonics_to_powers, false);
    if (f->length)
        convert(odd, f->sine + 1, f->length - 1, harmonics_to_powers, true);
    for (size_t k = 0; k < f->length; k++) {
        poly_append_multiple(&built, even + k, NULL, variable_cosine(angle), (long)k);
        poly_append_multiple(&sine_part, odd + k, NULL, variable_cosine(angle), (long)k);
    }
    poly_append_multiple(&built, &sine_part, NULL, variable_sine(angle), 1);
    poly_finish(out, &built);
    poly_clear(&sine_part);
    poly_array_free(even, f->length);
    poly_array_free(odd, f->length);
}

/* T_n(cos), or sin U_(n-1)(cos), from the top: each coefficient is a small multiple of the last. */
static void chebyshev(Poly *out, Variable angle, long n, bool sine)
{
    Poly built = {0};
    mpq_t c;
    mpq_init(c);
    mpz_ptr weight = mpq_numref(c);
    mpz_setbit(weight, (mp_bitcnt_t)(n ? n - 1 : 0));
    for (long i = 0, k = n - sine; k >= 0 && !budget_stopped(); i++, k -= 2) {
        const Power powers[] = {{variable_cosine(angle), (int32_t)k}, {variable_sine(angle), sine}};
        poly_append(&built, c, powers, 2);
        if (k < 2)
            break;
        mpz_mul_si(weight, weight, -k * (k - 1));
        mpz_divexact_ui(weight, weight, (unsigned long)(4 * (i + 1) * (n - i - 1)));
    }
    mpq_clear(c);
    poly_finish(out, &built);
}

void trig_cos(Poly *out, Variable angle, long k)
{
    chebyshev(out, angle, labs(k), false);
}

void trig_sin(Poly *out, Variable angle, long k)
{
    chebyshev(out, angle, labs(k), true);
    if (k < 0)
        poly_neg(out, out);
}
void turn_clear(Turn *turn)
{
    poly_clear(&turn->cosine);
    poly_clear(&turn->sine);
}

void turn_add(Turn *turn, const Turn *other, bool circular)
{
    const Poly *const own[] = {&turn->cosine, &turn->sine};
    Poly sine = {0}, signed_sine = {0};
    (circular ? poly_neg : poly_set)(&signed_sine, &other->sine);
    poly_dot(&sine, own, (const Poly *[]){&other->sine, &other->cosine}, 2);
    poly_dot(&turn->cosine, own, (const Poly *[]){&other->cosine, &signed_sine}, 2);
    poly_swap(&turn->sine, &sine);
    poly_clear(&sine);
    poly_clear(&signed_sine);
}

/* By Horner's rule: the mean of cos^(j+2) is (j + 1)/(j + 2) times that of cos^j. */
void trig_mean(Poly *out, const Poly *p, Variable angle)
{
    Poly even = {0}, part = {0}, sum = {0};
    poly_coefficient(&even, p, variable_sine(angle), 0);
    for (long j = poly_degree(&even, variable_cosine(angle)) / 2 * 2; j >= 0; j -= 2) {
        poly_scale_si(&sum, &sum, j + 1, j + 2);
        poly_coefficient(&part, &even, variable_cosine(angle), j);
        poly_add(&sum, &sum, &part);
    }
    poly_swap(out, &sum);
    poly_clear(&even);
    poly_clear(&part);
    poly_clear(&sum);
}
