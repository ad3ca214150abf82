/* Greatest common divisors, by the heuristic method of Char, Geddes and Gonnet: a variable becomes
 * a large integer, and the gcd is read from the digits of the gcd of the values. Past twice the
 * height of either polynomial, a result that divides both is certainly the greatest. */
#include "algebra/poly_terms.h"

#include "base/budget.h"

enum { TRIES = 8, MOST_BITS = 1 << 24 };

/* The positive fraction that leaves whole coefficients without a common factor. */
static void find_content(mpq_ptr out, const Poly *p)
{
    mpq_set_ui(out, 0, 1);
    for (size_t i = 0; i < p->length; i++)
        mpz_gcd(mpq_numref(out), mpq_numref(out), mpq_numref(p->terms[i].coefficient));
    poly_denominator(mpq_denref(out), p);
    if (poly_is_zero(p))
        mpq_set_ui(out, 1, 1);
}

void poly_split_content(Poly *content, Poly *primitive, const Poly *p)
{
    Poly monomial = {0}, inverse = {0};
    mpq_t c;
    mpq_init(c);
    find_content(c, p);
    if (p->length && mpq_sgn(p->terms[p->length - 1].coefficient) < 0)
        mpq_neg(c, c);
    poly_set_rational(&monomial, c);
    for (Variable x = VAR_USER - 1; poly_next_variable(&x, p);)
        if (variable_base(x) == x)
            poly_shift(&monomial, &monomial, x, poly_low_degree(p, x));
    poly_invert(&inverse, &monomial);
    poly_mul(primitive, p, &inverse);
    poly_swap(content, &monomial);
    poly_clear(&monomial);
    poly_clear(&inverse);
    mpq_clear(c);
}

static size_t height_bits(const Poly *p)
{
    size_t bits = 0;
    for (size_t i = 0; i < p->length; i++) {
        const size_t size = mpz_sizeinbase(mpq_numref(p->terms[i].coefficient), 2);
        bits = size > bits ? size : bits;
    }
    return bits;
}

/* The polynomial with small coefficients whose value at x = radix is p. */
static void read_digits(Poly *out, const Poly *p, Variable x, mpz_srcptr radix)
{
    Poly built = {0};
    mpz_t rest, digit, twice;
    mpz_inits(rest, digit, twice, NULL);
    for (size_t i = 0; i < p->length; i++) {
        mpz_set(rest, mpq_numref(p->terms[i].coefficient));
        for (long power = 0; mpz_sgn(rest) && !budget_stopped(); power++) {
            mpz_fdiv_qr(rest, digit, rest, radix);
            mpz_mul_2exp(twice, digit, 1);
            if (mpz_cmp(twice, radix) > 0) {
                mpz_sub(digit, digit, radix);
                mpz_add_ui(rest, rest, 1);
            }
            const Term bare = {.powers = p->terms[i].powers, .count = p->terms[i].count};
            mpq_set_z(poly_push_monomial(&built, &bare, x, power)->coefficient, digit);
        }
    }
    poly_finish(out, &built);
    mpz_clears(rest, digit, twice, NULL);
}

static bool divides(const Poly *divisor, const Poly *p)
{
    Poly quotient = {0};
    bool exact = poly_rational(divisor) || poly_divide(&quotient, p, divisor);
    for (Variable x = 0; exact && poly_next_variable(&x, &quotient);)
        exact = poly_low_degree(&quotient, x) >= 0;
    poly_clear(&quotient);
    return exact;
}

static bool whole_gcd(Poly *out, const Poly *a, const Poly *b);

static void remove_content(Poly *out, mpq_ptr content, const Poly *p)
{
    find_content(content, p);
    mpq_inv(content, content);
    poly_scale(out, p, content);
    mpq_inv(content, content);
}

/* For polynomials without a whole content, of which one holds x. */
static bool primitive_gcd(Poly *out, const Poly *a, const Poly *b, Variable x)
{
    const size_t height = height_bits(a) < height_bits(b) ? height_bits(a) : height_bits(b);
    const long degree =
        poly_degree(a, x) > poly_degree(b, x) ? poly_degree(a, x) : poly_degree(b, x);
    Poly radix = {0}, left = {0}, right = {0};
    mpq_t number;
    mpq_init(number);
    bool found = false;
    for (size_t i = 0, bits = height + 8; i < TRIES && !found; i++, bits += bits / 4 + 3) {
        if ((double)bits * (double)degree > MOST_BITS || budget_stopped())
            break;
        mpq_set_ui(number, 2 * i + 29, 1);
        mpz_setbit(mpq_numref(number), bits);
        poly_set_rational(&radix, number);
        status_free(poly_substitute(&left, a, x, &radix));
        status_free(poly_substitute(&right, b, x, &radix));
        if (!left.length || !right.length || budget_stopped())
            continue;
        if (!whole_gcd(out, &left, &right))
            break;
        read_digits(out, out, x, mpq_numref(number));
        if (!out->length)
            break;
        remove_content(out, number, out);
        found = divides(out, a) && divides(out, b);
    }
    mpq_clear(number);
    poly_clear(&radix);
    poly_clear(&left);
    poly_clear(&right);
    return found;
}

/* With whole coefficients and no negative exponent; neither is 0. False where it gives up. */
static bool whole_gcd(Poly *out, const Poly *a, const Poly *b)
{
    Poly left = {0}, right = {0};
    mpq_t content, other;
    mpq_inits(content, other, NULL);
    remove_content(&left, content, a);
    remove_content(&right, other, b);
    mpz_gcd(mpq_numref(content), mpq_numref(content), mpq_numref(other));
    Variable x = 0;
    poly_set_si(out, 1, 1);
    const bool found = poly_rational(&right) || !poly_next_variable(&x, &left) ||
                       primitive_gcd(out, &left, &right, x);
    poly_scale(out, out, content);
    mpq_clears(content, other, NULL);
    poly_clear(&left);
    poly_clear(&right);
    return found;
}

/* g = gcd(g, p), for a primitive g. A factor of g divides each coefficient of p by a variable that
 * g lacks, so those are taken one at a time. */
static void narrow(Poly *g, const Poly *p)
{
    Variable x = -1;
    bool foreign = false;
    while (!foreign && poly_next_variable(&x, p))
        foreign = poly_degree(g, x) == 0;
    Poly rest = {0}, part = {0};
    poly_set(&rest, p);
    for (long exponent = 0; foreign && rest.length && g->length > 1 && !budget_stopped();) {
        poly_take_leading(&part, &exponent, &rest, x);
        narrow(g, &part);
    }
    if (!foreign) {
        poly_split_content(&part, &rest, p);
        if (budget_stopped() || !whole_gcd(&part, &rest, g))
            poly_set_si(&part, 1, 1);
        if (part.length)
            poly_split_content(&part, g, &part);
    }
    poly_clear(&rest);
    poly_clear(&part);
}

/* Whether its variables are all independent of one another. */
static bool is_free(const Poly *p)
{
    for (Variable x = -1; poly_next_variable(&x, p);)
        if (variable_is_constant(x) || variable_is_sine(x))
            return false;
    return true;
}

void poly_gcd(Poly *out, const Poly *a, const Poly *b)
{
    Poly g = {0}, spare = {0};
    poly_split_content(&spare, &g, b);
    const bool exact = !poly_has_error(a) && !poly_has_error(b);
    if (exact && is_free(&g) && a->length)
        narrow(&g, a);
    else if (!exact || !poly_divide(&spare, a, &g))
        poly_set_si(&g, 1, 1);
    poly_swap(out, &g);
    poly_clear(&g);
    poly_clear(&spare);
}
