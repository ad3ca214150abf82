#include "curve/harmonics.h"

#include "base/budget.h"
#include "base/memory.h"
#include "curve/cosine_sum.h"
#include "number/integers.h"

/* The integral of c^k is c^(k-1) sin(phi)/k, plus (k-1)/k times that of c^(k-2). The terms come by
 * rising power of c, which is the last of their variables. */
void harmonics_integrate_powers(Poly *p)
{
    Poly integral = {0}, carried[2] = {{0}}, factor = {0};
    size_t next = p->length;
    for (long k = poly_degree(p, VAR_COS_PHI); k >= 0 && !budget_stopped(); k--) {
        Poly *sum = &carried[k % 2];
        for (; next > 0 && term_exponent(&p->terms[next - 1], VAR_COS_PHI) == k; next--) {
            const Term *term = &p->terms[next - 1];
            poly_append(sum, term->coefficient, term->powers, term->count - (k > 0));
        }
        poly_normalize(sum);
        if (k > 0) {
            poly_scale_si(sum, sum, 1, k);
            poly_append_multiple(&integral, sum, NULL, VAR_COS_PHI, k - 1);
            poly_scale_si(sum, sum, k - 1, 1);
        }
    }
    poly_normalize(&integral);
    poly_set_power(&factor, VAR_SIN_PHI, 1);
    poly_mul(p, &integral, &factor);
    poly_set_power(&factor, VAR_PHI, 1);
    poly_addmul(p, &carried[0], &factor);
    poly_clear(&integral);
    poly_clear(&carried[0]);
    poly_clear(&carried[1]);
    poly_clear(&factor);
}

/* Writes the entries from m = 1 on, as coefficients of powers of 2 cos(phi), with common exponents.
 * Returns the last m whose entry is not 0, or 0. */
static long share_exponents(mpz_ptr out, Exponent *common, PowersRow *row, long degree,
                            const FactorBase *base)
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
        mpz_mul(out + m - 1, entry->integer, factor);
    }
    product_clear(&product);
    mpz_clear(factor);
    return last;
}

void harmonics_integrate(mpq_ptr terms, long first, long count, Part part, PowersRow *row,
                         long degree, Canceller *canceller)
{
    const FactorBase *base = canceller->above.base;
    Exponent *common = exponents_new(base);
    const size_t length = (size_t)(degree / 2 + row->n + 1);
    mpz_ptr sum = integers_new(length);
    mpz_ptr powers = integers_new((size_t)row->n);
    const long last = share_exponents(powers, common, row, degree, base);
    if (last)
        cosine_sum(sum, powers, last, degree + 2);
    integers_free(powers, (size_t)row->n);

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
