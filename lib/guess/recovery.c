#include "guess/recovery.h"

#include "base/budget.h"
#include "modular/word.h"
#include "number/integers.h"

void remainders_init(Remainders *r, size_t length)
{
    r->residues = integers_new(length);
    r->length = length;
    mpz_init_set_ui(r->modulus, 1);
}

void remainders_clear(Remainders *r)
{
    integers_free(r->residues, r->length);
    mpz_clear(r->modulus);
}

void remainders_add_from(Remainders *r, size_t first, const uint64_t *residues, uint64_t prime)
{
    const uint64_t inverse = mod_invert(mpz_fdiv_ui(r->modulus, prime), prime);
    for (size_t i = first; i < r->length; i++) {
        const uint64_t gap = mod_sub(residues[i], mpz_fdiv_ui(r->residues + i, prime), prime);
        mpz_addmul_ui(r->residues + i, r->modulus, mod_mul(gap, inverse, prime));
    }
    mpz_mul_ui(r->modulus, r->modulus, prime);
}

/* Euclid's algorithm on the modulus and the residue times the guess keeps
 * numerator = denominator residue. The pair sought is the one before a quotient of more than
 * `margin` bits. */
static bool find_fraction(mpq_ptr out, mpz_ptr common, const Remainders *r, size_t i, size_t margin)
{
    mpz_ptr numerator = mpq_numref(out), denominator = mpq_denref(out);
    mpz_t remainder, cofactor, quotient;
    mpz_inits(remainder, cofactor, quotient, NULL);
    mpz_set(remainder, r->modulus);
    mpz_mul(numerator, r->residues + i, common);
    mpz_mod(numerator, numerator, r->modulus);
    mpz_set_ui(denominator, 1);
    bool found = mpz_sgn(numerator) == 0;
    while (!found && mpz_sgn(numerator) && !budget_stopped()) {
        found = mpz_sizeinbase(remainder, 2) > mpz_sizeinbase(numerator, 2) + margin;
        if (found)
            break;
        mpz_fdiv_qr(quotient, remainder, remainder, numerator);
        mpz_submul(cofactor, quotient, denominator);
        mpz_swap(remainder, numerator);
        mpz_swap(cofactor, denominator);
    }
    if (found) {
        mpz_mul(denominator, denominator, common);
        mpz_abs(common, denominator);
    }
    mpq_canonicalize(out);
    mpz_clears(remainder, cofactor, quotient, NULL);
    return found;
}

bool remainders_fraction(mpq_ptr out, mpz_ptr common, const Remainders *r, size_t i)
{
    return find_fraction(out, common, r, i, REMAINDERS_MARGIN_BITS);
}

bool remainders_recover(mpz_ptr out, const Remainders *r)
{
    enum { MARGIN_BITS = 24 }; /* so that one prime is often enough */
    mpq_ptr fractions = rationals_new(r->length);
    mpz_t common;
    mpz_init_set_ui(common, 1);
    bool found = true;
    for (size_t i = 0; found && i < r->length; i++)
        found = find_fraction(fractions + i, common, r, i, MARGIN_BITS);
    if (found)
        integers_from_rationals(out, common, fractions, r->length);
    mpz_clear(common);
    rationals_free(fractions, r->length);
    return found;
}
