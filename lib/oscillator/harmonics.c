#include "oscillator/harmonics.h"

#include "algebra/integers.h"
#include "base/budget.h"
#include "base/memory.h"

/* The integral of c^k is c^(k-1) sin(phi)/k, plus (k-1)/k times that of c^(k-2). The terms come by
 * rising power of c, which is the last of their variables. */
void harmonics_integrate_powers(Poly *p)
{
    Poly integral = {0}, carried[2] = {{0}}, factor = {0};
    size_t next = p->length;
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (long k = poly_degree(p, VAR_COS_PHI); k >= 0 && !budget_stopped(); k--) {
        Poly *sum = &carried[k % 2];
        for (; next > 0 && term_exponent(&p->terms[next - 1], VAR_COS_PHI) == k; next--) {
            const Term *term = &p->terms[next - 1];
            poly_append(sum, term->coefficient, term->powers, term->count - (k > 0));
        }
        poly_normalize(sum);
        if (k > 0) {
            poly_scale_si(sum, sum, 1, k);
            poly_append_multiple(&integral, sum, one, VAR_COS_PHI, k - 1);
            poly_scale_si(sum, sum, k - 1, 1);
        }
    }
    poly_normalize(&integral);
    poly_set_power(&factor, VAR_SIN_PHI, 1);
    poly_mul(p, &integral, &factor);
    poly_set_power(&factor, VAR_PHI, 1);
    poly_addmul(p, &carried[0], &factor);
    mpq_clear(one);
    poly_clear(&integral);
    poly_clear(&carried[0]);
    poly_clear(&carried[1]);
    poly_clear(&factor);
}

/* Writes the entries, as coefficients of powers of 2 cos(phi), with common exponents.
 * Returns the last m whose entry is not 0, or 0. */
static long share_exponents(Exponent *common, PowersRow *row, long degree, const FactorBase *base)
{
    long last = 0;
    for (long m = 1; m <= row->n; m++) {
        Factored *entry = &row->entries[m];
        if (mpz_sgn(entry->integer) == 0)
            continue;
        factored_take_twos(entry);
        entry->exponents[0] -= (Exponent)(degree + 2 * m);
        for (size_t i = 0; i < base->count; i++)
            if (!last || entry->exponents[i] < common[i])
                common[i] = entry->exponents[i];
        last = m;
    }
    mpz_t factor;
    mpz_init(factor);
    Product product;
    product_init(&product, base);
    for (long m = 1; m <= last && !budget_stopped(); m++) {
        Factored *entry = &row->entries[m];
        if (mpz_sgn(entry->integer) == 0)
            continue;
        exponents_mul(entry->exponents, common, -1, base);
        product_whole(factor, &product, entry->exponents, 1);
        mpz_mul(entry->integer, entry->integer, factor);
    }
    product_clear(&product);
    mpz_clear(factor);
    return last;
}

/* Horner's rule in z + 1/z = 2 cos(phi), which takes only additions. At each stage sum[i] is the
 * coefficient of z^k and of z^-k, where k = 2i or 2i + 1. */
static void expand(mpz_ptr sum, const PowersRow *row, long last, long degree)
{
    const long top = degree + 2 * last;
    for (long done = 0; !budget_stopped(); done++) {
        if (done % 2 == 0 && done / 2 < last)
            mpz_add(sum, sum, row->entries[last - done / 2].integer);
        if (done == top)
            return;
        if (done % 2 == 0) {
            for (long i = 0; i < done / 2; i++)
                mpz_add(sum + i, sum + i, sum + i + 1);
        } else {
            for (long i = (done + 1) / 2; i > 0; i--)
                mpz_add(sum + i, sum + i, sum + i - 1);
            mpz_mul_2exp(sum, sum, 1);
        }
    }
}

void harmonics_integrate(mpq_ptr terms, long first, long count, Part part, PowersRow *row,
                         long degree, Canceller *canceller)
{
    const FactorBase *base = canceller->above.base;
    Exponent *common = exponents_new(base);
    const size_t length = (size_t)(degree / 2 + row->n + 1);
    mpz_ptr sum = integers_new(length);
    const long last = share_exponents(common, row, degree, base);
    if (last)
        expand(sum, row, last, degree);

    Factored *term = factored_array_new(1);
    for (long i = 0; i < count && !budget_stopped(); i++) {
        /* z^k + z^-k = 2 cos(k phi), whose integral is 2 sin(k phi)/k. */
        const long k = 2 * (first + i + 1) - degree % 2;
        mpz_swap(term->integer, sum + k / 2);
        exponents_set(factored_exponents(term, base), common, base);
        exponents_mul_small(term->exponents, 2, 1, base);
        exponents_mul_small(term->exponents, k, -1, base);
        factored_reduce(terms + i, term, part, canceller);
    }
    factored_array_free(term, 1);
    integers_free(sum, length);
    memory_free(common);
}
