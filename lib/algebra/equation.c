#include "algebra/equation.h"

#include "algebra/integers.h"
#include "base/budget.h"

#include <limits.h>

void equation_clear(Equation *e)
{
    if (e->coefficients)
        poly_array_free(e->coefficients, e->length);
    *e = (Equation){0};
}

void equation_prepare(Equation *out, size_t length)
{
    equation_clear(out);
    *out = (Equation){poly_array_new(length), length};
}

/* The term x^j (d/dx)^i reaches i - j places ahead in the sequence. */
typedef struct {
    long least, most;
} Reach;

static Reach reach_of(const Equation *e, Variable x)
{
    Reach reach = {LONG_MAX, LONG_MIN};
    for (long i = 0; i < (long)e->length; i++) {
        for (size_t k = 0; k < e->coefficients[i].length; k++) {
            const long ahead = i - term_exponent(e->coefficients[i].terms + k, x);
            reach.least = ahead < reach.least ? ahead : reach.least;
            reach.most = ahead > reach.most ? ahead : reach.most;
        }
    }
    return reach;
}

/* Multiplies by the power of the symbol that makes its lowest exponent 0. */
static void level_symbol(Equation *e, Variable symbol)
{
    long lowest = LONG_MAX;
    for (size_t i = 0; i < e->length; i++)
        if (!poly_is_zero(e->coefficients + i) &&
            poly_low_degree(e->coefficients + i, symbol) < lowest)
            lowest = poly_low_degree(e->coefficients + i, symbol);
    Poly power = {0};
    poly_set_power(&power, symbol, -lowest);
    for (size_t i = 0; i < e->length; i++)
        poly_mul(e->coefficients + i, e->coefficients + i, &power);
    poly_clear(&power);
}

void equation_regrade(Equation *e, Variable x, const Grading *grading)
{
    const Reach reach = reach_of(e, x);
    Poly sum = {0}, monomial = {0};
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (long i = 0; i < (long)e->length; i++) {
        for (size_t k = 0; k < e->coefficients[i].length; k++) {
            const Term *term = e->coefficients[i].terms + k;
            const long j = term_exponent(term, x);
            grading_attach(&monomial, grading, term->coefficient, reach.most - (i - j));
            poly_append_multiple(&sum, &monomial, one, x, j);
        }
        poly_normalize(&sum);
        poly_swap(e->coefficients + i, &sum);
        poly_clear(&sum);
    }
    for (size_t k = 0; grading->unit.length && k < grading->unit.terms->count; k++)
        level_symbol(e, grading->unit.terms->powers[k].variable);
    mpq_clear(one);
    poly_clear(&monomial);
}

/* The recurrence that ends at s[n]: the sum of out[back] s[n - back] is 0. */
static void recurrence_at(mpz_ptr out, const Equation *e, Variable x, Reach reach, long n)
{
    mpz_t product;
    mpz_init(product);
    for (long back = 0; back <= reach.most - reach.least; back++)
        mpz_set_ui(out + back, 0);
    for (long i = 0; i < (long)e->length; i++) {
        for (size_t k = 0; k < e->coefficients[i].length; k++) {
            const Term *term = e->coefficients[i].terms + k;
            const long back = reach.most - (i - term_exponent(term, x));
            mpz_set(product, mpq_numref(term->coefficient));
            for (long step = 0; step < i; step++)
                mpz_mul_si(product, product, n - back - step);
            mpz_add(out + back, out + back, product);
        }
    }
    mpz_clear(product);
}

long equation_seed_count(const Equation *e, Variable x, long order)
{
    const Reach reach = reach_of(e, x);
    const size_t width = (size_t)(reach.most - reach.least) + 1;
    mpz_ptr row = integers_new(width);
    long seeds = 1;
    for (long n = 1; n <= order && !budget_stopped(); n++) {
        recurrence_at(row, e, x, reach, n);
        if (mpz_sgn(row) == 0)
            seeds = n + 1;
    }
    integers_free(row, width);
    return seeds;
}

/* The latest terms as integers over one denominator. */
typedef struct {
    mpz_ptr window; /* s[n - back] at `back` */
    size_t width;
    mpz_t denominator;
    mpz_t radical; /* a short multiple of each odd prime in the denominator */
} Stepper;

static void note_primes(Stepper *s, mpz_srcptr factor)
{
    mpz_t odd;
    mpz_init(odd);
    mpz_fdiv_q_2exp(odd, factor, mpz_scan1(factor, 0));
    mpz_lcm(s->radical, s->radical, odd);
    mpz_clear(odd);
}

static void stepper_init(Stepper *s, const Poly *terms, long seeds, size_t width)
{
    s->window = integers_new(width);
    s->width = width;
    mpz_init(s->denominator);
    mpz_init_set_ui(s->radical, 1);
    mpq_ptr latest = rationals_new(width);
    for (long back = 0; back < (long)width && back < seeds; back++)
        grading_strip(latest + back, terms + seeds - 1 - back);
    integers_from_rationals(s->window, s->denominator, latest, width);
    note_primes(s, s->denominator);
    rationals_free(latest, width);
}

static void stepper_clear(Stepper *s)
{
    integers_free(s->window, s->width);
    mpz_clears(s->denominator, s->radical, NULL);
}

/* Every operation here pairs a long number with a short one. */
static void step(Stepper *s, mpz_srcptr row)
{
    for (size_t back = s->width - 1; back > 0; back--)
        mpz_swap(s->window + back, s->window + back - 1);
    mpz_set_ui(s->window, 0);
    for (size_t back = 1; back < s->width; back++)
        mpz_submul(s->window, row + back, s->window + back);
    mpz_t common, growth;
    mpz_inits(common, growth, NULL);
    mpz_gcd(common, s->window, row);
    if (mpz_sgn(row) < 0)
        mpz_neg(common, common);
    mpz_divexact(s->window, s->window, common);
    mpz_divexact(growth, row, common);
    if (mpz_cmp_ui(growth, 1) != 0) {
        for (size_t back = 1; back + 1 < s->width; back++)
            mpz_mul(s->window + back, s->window + back, growth);
        mpz_mul(s->denominator, s->denominator, growth);
        note_primes(s, growth);
    }
    mpz_clears(common, growth, NULL);
}

/* The latest term in lowest terms, with no gcd of two long numbers. */
static void latest_term(mpq_ptr out, const Stepper *s)
{
    if (mpz_sgn(s->window) == 0) {
        mpq_set_ui(out, 0, 1);
        return;
    }
    const mp_bitcnt_t above = mpz_scan1(s->window, 0), below = mpz_scan1(s->denominator, 0);
    mpz_tdiv_q_2exp(mpq_numref(out), s->window, above < below ? above : below);
    mpz_tdiv_q_2exp(mpq_denref(out), s->denominator, above < below ? above : below);
    mpz_t common;
    mpz_init_set(common, s->radical);
    while (mpz_cmp_ui(common, 1) != 0) {
        mpz_gcd(common, common, mpq_numref(out));
        mpz_gcd(common, common, mpq_denref(out));
        mpz_divexact(mpq_numref(out), mpq_numref(out), common);
        mpz_divexact(mpq_denref(out), mpq_denref(out), common);
        mpz_mul(common, common, common);
    }
    mpz_clear(common);
}

/* After this many steps, the length of the terms shows what all of them will take. */
enum { SAMPLE_STEPS = 100 };

static Status reserve_rest(const Stepper *s, long n, long order, const char *job)
{
    const size_t bits = integers_bits(s->window, s->width) + mpz_sizeinbase(s->denominator, 2);
    const double last = (double)bits / 8 * (double)order / (double)n;
    return budget_reserve((double)order * (last / 2 + 128), "%s at order %ld", job, order);
}

Status equation_extend(Poly *terms, long seeds, long order, const Equation *e, Variable x,
                       const Grading *grading, const char *job)
{
    const Reach reach = reach_of(e, x);
    const size_t width = (size_t)(reach.most - reach.least) + 1;
    Stepper stepper;
    stepper_init(&stepper, terms, seeds, width);
    mpz_ptr row = integers_new(width);
    mpq_t term;
    mpq_init(term);
    Status status = OK;
    for (long n = seeds; !status && n <= order; n++) {
        recurrence_at(row, e, x, reach, n);
        step(&stepper, row);
        latest_term(term, &stepper);
        grading_attach(terms + n, grading, term, n);
        status = n == seeds + SAMPLE_STEPS ? reserve_rest(&stepper, n, order, job) : budget_check();
        if (n % 64 == 0)
            budget_progress(job, (double)n * (double)n / ((double)order * (double)order + 1));
    }
    budget_progress(job, 1);
    mpq_clear(term);
    integers_free(row, width);
    stepper_clear(&stepper);
    return status;
}
