#include "algebra/radical.h"

#include "number/number.h"

bool poly_is_exact(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (p->terms[i].count && p->terms[i].powers[p->terms[i].count - 1].variable >= VAR_BALL)
            return false;
    return true;
}

bool poly_is_exact_number(const Poly *p)
{
    return p->length <= 1 && poly_is_exact(p);
}

/* Multiplies by the root of n > 0 of that degree, or divides by it where `sign` is -1. False
 * where n has a large factor that is neither a prime below VAR_BALL nor a perfect power. */
static bool multiply_by_root(Poly *product, mpz_srcptr n, long degree, long sign)
{
    const long share = sign * (RADICAL_DEGREE / degree);
    mpq_t rest;
    mpq_init(rest);
    mpz_ptr left = mpq_numref(rest);
    mpz_set(left, n);
    for (long p = 2; p * p < VAR_BALL && mpz_cmp_si(left, p * p) >= 0; p += 1 + p % 2) {
        long count = 0;
        for (; mpz_divisible_ui_p(left, (unsigned long)p); count++)
            mpz_divexact_ui(left, left, (unsigned long)p);
        if (count)
            poly_shift(product, product, (Variable)p, count * share);
    }
    bool done = true;
    if (mpz_cmp_ui(left, VAR_BALL) >= 0) {
        done = mpz_root(left, left, (unsigned long)degree) != 0;
        if (sign < 0)
            mpq_inv(rest, rest);
        poly_scale(product, product, rest);
    } else if (mpz_cmp_ui(left, 1) > 0) {
        poly_shift(product, product, (Variable)mpz_get_si(left), share);
    }
    mpq_clear(rest);
    return done;
}

static bool root_of_term(Poly *out, const Term *term, long degree)
{
    poly_set_si(out, 1, 1);
    for (size_t i = 0; i < term->count; i++) {
        if (term->powers[i].exponent % degree)
            return false;
        poly_shift(out, out, term->powers[i].variable, term->powers[i].exponent / degree);
    }
    return mpq_sgn(term->coefficient) > 0 &&
           multiply_by_root(out, mpq_numref(term->coefficient), degree, 1) &&
           multiply_by_root(out, mpq_denref(term->coefficient), degree, -1);
}

/* sqrt(a + s) = sqrt((a + r)/2) + sign(s) sqrt((a - r)/2), where r = sqrt(a^2 - s^2) is rational.
 */
static bool root_of_sum(Poly *out, const Poly *p)
{
    const Poly a = {.terms = p->terms, .length = 1}, s = {.terms = p->terms + 1, .length = 1};
    Poly r = {0}, half = {0}, root = {0};
    poly_mul(&r, &s, &s);
    poly_neg(&r, &r);
    poly_addmul(&r, &a, &a);
    bool done = poly_rational(&a) && poly_rational(&r) && root_of_term(&root, r.terms, 2) &&
                poly_rational(&root);
    poly_swap(&r, &root);
    for (int side = 0; side < 2 && done; side++) {
        (side ? poly_sub : poly_add)(&half, &a, &r);
        poly_scale_si(&half, &half, 1, 2);
        done = root_of_term(side ? &root : out, half.terms, 2);
    }
    poly_scale_si(&root, &root, mpq_sgn(s.terms->coefficient), 1);
    poly_add(out, out, &root);
    poly_clear(&r);
    poly_clear(&half);
    poly_clear(&root);
    return done;
}

static bool is_short(const Poly *p, mpq_srcptr exponent)
{
    enum { MOST_TERMS = 4, MOST_EXPONENT = 1000, MOST_OF_A_SUM = 24, MOST_BITS = 4096 };
    for (size_t i = 0; i < p->length; i++)
        if (number_bits(p->terms[i].coefficient) > MOST_BITS)
            return false;
    return p->length <= MOST_TERMS && mpz_cmp_ui(mpq_denref(exponent), RADICAL_DEGREE) <= 0 &&
           mpz_cmpabs_ui(mpq_numref(exponent), p->length > 1 ? MOST_OF_A_SUM : MOST_EXPONENT) <= 0;
}

bool radical_pow(Poly *out, const Poly *p, mpq_srcptr exponent)
{
    if (!p->length || !is_short(p, exponent) || !poly_is_exact(p))
        return false;
    const long degree = mpz_get_si(mpq_denref(exponent));
    Poly root = {0};
    poly_set(&root, p);
    bool done = degree == 1;
    if (!done && p->length == 1)
        done = RADICAL_DEGREE % degree == 0 && root_of_term(&root, p->terms, degree);
    else if (degree == 2 && p->length == 2)
        done = root_of_sum(&root, p);
    done = done && status_succeeded(poly_pow(&root, &root, mpz_get_si(mpq_numref(exponent))));
    if (done)
        poly_swap(out, &root);
    poly_clear(&root);
    return done;
}
