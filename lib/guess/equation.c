#include "guess/equation.h"

#include "base/budget.h"
#include "number/integers.h"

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
    for (size_t i = 0; i < e->length; i++)
        poly_shift(e->coefficients + i, e->coefficients + i, symbol, -lowest);
}

void equation_regrade(Equation *e, Variable x, const Grading *grading)
{
    const Reach reach = reach_of(e, x);
    Poly sum = {0}, monomial = {0};
    for (long i = 0; i < (long)e->length; i++) {
        for (size_t k = 0; k < e->coefficients[i].length; k++) {
            const Term *term = e->coefficients[i].terms + k;
            const long j = term_exponent(term, x);
            grading_attach(&monomial, grading, term->coefficient, reach.most - (i - j));
            poly_append_multiple(&sum, &monomial, NULL, x, j);
        }
        poly_normalize(&sum);
        poly_swap(e->coefficients + i, &sum);
        poly_clear(&sum);
    }
    for (size_t k = 0; grading->unit.length && k < grading->unit.terms->count; k++)
        level_symbol(e, grading->unit.terms->powers[k].variable);
    poly_clear(&monomial);
}

/* The sum over back < width of p_back(n) s[n - back] = 0, with p_back from at + back length. */
typedef struct {
    mpz_ptr at;
    size_t width, length;
} Recurrence;

/* out = c m (m - 1) ... (m - i + 1) at m = n - back, as a polynomial in n. */
static void falling_product(mpz_ptr out, mpz_srcptr c, long i, long back)
{
    mpz_set(out, c);
    for (long done = 0; done < i; done++) {
        mpz_set_ui(out + done + 1, 0);
        for (long k = done + 1; k >= 0; k--) {
            mpz_mul_si(out + k, out + k, -(back + done));
            if (k > 0)
                mpz_add(out + k, out + k, out + k - 1);
        }
    }
}

static Recurrence recurrence_of(const Equation *e, Variable x)
{
    const Reach reach = reach_of(e, x);
    const size_t width = (size_t)(reach.most - reach.least) + 1;
    const Recurrence r = {integers_new(width * e->length), width, e->length};
    mpz_ptr part = integers_new(e->length);
    for (long i = 0; i < (long)e->length; i++) {
        for (size_t k = 0; k < e->coefficients[i].length; k++) {
            const Term *term = e->coefficients[i].terms + k;
            const long back = reach.most - (i - term_exponent(term, x));
            mpz_ptr p = r.at + (size_t)back * r.length;
            falling_product(part, mpq_numref(term->coefficient), i, back);
            for (long j = 0; j <= i; j++)
                mpz_add(p + j, p + j, part + j);
        }
    }
    integers_free(part, e->length);
    return r;
}

static void recurrence_at(mpz_ptr out, const Recurrence *r, size_t back, long n)
{
    mpz_set_ui(out, 0);
    for (size_t j = r->length; j-- > 0;) {
        mpz_mul_si(out, out, n);
        mpz_add(out, out, r->at + back * r->length + j);
    }
}

long equation_seed_count(const Equation *e, Variable x, long order)
{
    const Recurrence r = recurrence_of(e, x);
    mpz_t lead;
    mpz_init(lead);
    long seeds = 1;
    for (long n = 1; n <= order && !budget_stopped(); n++) {
        recurrence_at(lead, &r, 0, n);
        if (mpz_sgn(lead) == 0)
            seeds = n + 1;
    }
    mpz_clear(lead);
    integers_free(r.at, r.width * r.length);
    return seeds;
}

/* The latest terms as integers over one denominator. */
typedef struct {
    Recurrence recurrence;
    mpz_ptr window; /* s[n - back] at `back` */
    mpz_t denominator;
    mpz_t radical;        /* a short multiple of each odd prime in the denominator */
    mpz_t factor, common; /* scratch */
} Stepper;

static void note_primes(Stepper *s, mpz_srcptr factor)
{
    mpz_fdiv_q_2exp(s->common, factor, mpz_scan1(factor, 0));
    mpz_lcm(s->radical, s->radical, s->common);
}

static void stepper_init(Stepper *s, Recurrence recurrence, const Poly *terms, long seeds)
{
    const size_t width = recurrence.width;
    s->recurrence = recurrence;
    s->window = integers_new(width);
    mpz_inits(s->denominator, s->factor, s->common, NULL);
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
    integers_free(s->window, s->recurrence.width);
    integers_free(s->recurrence.at, s->recurrence.width * s->recurrence.length);
    mpz_clears(s->denominator, s->radical, s->factor, s->common, NULL);
}

/* Moves on to s[n]. Every operation here pairs a long number with a short one. */
static void step(Stepper *s, long n)
{
    const size_t width = s->recurrence.width;
    for (size_t back = width - 1; back > 0; back--)
        mpz_swap(s->window + back, s->window + back - 1);
    mpz_set_ui(s->window, 0);
    for (size_t back = 1; back < width; back++) {
        recurrence_at(s->factor, &s->recurrence, back, n);
        mpz_submul(s->window, s->factor, s->window + back);
    }
    recurrence_at(s->factor, &s->recurrence, 0, n);
    mpz_gcd(s->common, s->window, s->factor);
    if (mpz_sgn(s->factor) < 0)
        mpz_neg(s->common, s->common);
    mpz_divexact(s->window, s->window, s->common);
    mpz_divexact(s->factor, s->factor, s->common);
    if (mpz_cmp_ui(s->factor, 1) == 0)
        return;
    for (size_t back = 1; back + 1 < width; back++)
        mpz_mul(s->window + back, s->window + back, s->factor);
    mpz_mul(s->denominator, s->denominator, s->factor);
    note_primes(s, s->factor);
}

/* The latest term in lowest terms, with no gcd of two long numbers. */
static void latest_term(mpq_ptr out, Stepper *s)
{
    if (mpz_sgn(s->window) == 0) {
        mpq_set_ui(out, 0, 1);
        return;
    }
    const mp_bitcnt_t above = mpz_scan1(s->window, 0), below = mpz_scan1(s->denominator, 0);
    mpz_tdiv_q_2exp(mpq_numref(out), s->window, above < below ? above : below);
    mpz_tdiv_q_2exp(mpq_denref(out), s->denominator, above < below ? above : below);
    for (mpz_set(s->common, s->radical); mpz_cmp_ui(s->common, 1) != 0;
         mpz_mul(s->common, s->common, s->common)) {
        mpz_gcd(s->common, s->common, mpq_numref(out));
        mpz_gcd(s->common, s->common, mpq_denref(out));
        mpz_divexact(mpq_numref(out), mpq_numref(out), s->common);
        mpz_divexact(mpq_denref(out), mpq_denref(out), s->common);
    }
}

/* After this many steps, the length of the terms shows what all of them will take. */
enum { SAMPLE_STEPS = 100 };

static Status reserve_rest(const Stepper *s, long n, long order, const char *job)
{
    const size_t bits =
        integers_bits(s->window, s->recurrence.width) + mpz_sizeinbase(s->denominator, 2);
    const double last = (double)bits / 8 * (double)order / (double)n;
    return budget_reserve((double)order * (last / 2 + 128), "%s at order %ld", job, order);
}

Status equation_extend(Poly *terms, long seeds, long order, const Equation *e, Variable x,
                       const Grading *grading, const char *job)
{
    Stepper stepper;
    stepper_init(&stepper, recurrence_of(e, x), terms, seeds);
    mpq_t term;
    mpq_init(term);
    Status status = OK;
    for (long n = seeds; !status && n <= order; n++) {
        step(&stepper, n);
        latest_term(term, &stepper);
        grading_attach(terms + n, grading, term, n);
        status = n == seeds + SAMPLE_STEPS ? reserve_rest(&stepper, n, order, job) : budget_check();
        if (n % 64 == 0)
            budget_progress(job, (double)n * (double)n / ((double)order * (double)order + 1));
    }
    budget_progress(job, 1);
    mpq_clear(term);
    stepper_clear(&stepper);
    return status;
}
