/* With B = 1 + G and T_n = weight B^(-n - halves/2), d_(n-i) is one coefficient of T_n B^i.
 * So n falls from the order in giant steps T_(n-m) = T_n B^m, and the baby steps B^i, i < m, give
 * the coefficients between. Going down, each giant step is shorter than the last. */
#include "algebra/diagonal.h"

#include "algebra/grading.h"
#include "algebra/integers.h"
#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

/* A series as integers over one denominator. Start from {0}. */
typedef struct {
    mpz_ptr at; /* `length` numerators, then the denominator */
    size_t length;
} Scaled;

static mpz_ptr denominator_of(const Scaled *s)
{
    return s->at + s->length;
}

static void scaled_clear(Scaled *s)
{
    if (s->at)
        integers_free(s->at, s->length + 1);
    *s = (Scaled){0};
}

static Scaled scaled_new(size_t length)
{
    const Scaled s = {integers_new(length + 1), length};
    mpz_set_ui(denominator_of(&s), 1);
    return s;
}

/* The terms up to `top`, without the zeros at the end; a 1 for the first if `from_one`. */
static Scaled scaled_from_terms(const Poly *terms, long top, bool from_one)
{
    while (top > 0 && poly_is_zero(terms + top))
        top--;
    const Scaled s = scaled_new((size_t)top + 1);
    mpq_ptr numbers = rationals_new(s.length);
    mpq_set_ui(numbers, 1, 1);
    for (long j = from_one; j <= top; j++)
        grading_strip(numbers + j, terms + j);
    integers_from_rationals(s.at, denominator_of(&s), numbers, s.length);
    rationals_free(numbers, s.length);
    return s;
}

static void remove_content(Scaled *s)
{
    mpz_t content;
    mpz_init_set(content, denominator_of(s));
    /* The last terms have the largest denominators, so they settle the gcd soonest. */
    for (size_t i = s->length; i-- > 0 && mpz_cmp_ui(content, 1) != 0 && !budget_stopped();)
        mpz_gcd(content, content, s->at + i);
    if (mpz_cmp_ui(content, 1) != 0 && !budget_stopped())
        for (size_t i = 0; i <= s->length; i++)
            mpz_divexact(s->at + i, s->at + i, content);
    mpz_clear(content);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* out = a b + O(y^length). `out` may be an input. */
static void scaled_mul(Scaled *out, const Scaled *a, const Scaled *b, size_t length)
{
    Scaled product = scaled_new(smaller(length, a->length + b->length - 1));
    if (!budget_stopped())
        integers_mullow(product.at, product.length, a->at, smaller(a->length, length), b->at,
                        smaller(b->length, length));
    mpz_mul(denominator_of(&product), denominator_of(a), denominator_of(b));
    remove_content(&product);
    scaled_clear(out);
    *out = product;
}

/* base^(-halves/2) + O(y^length), by the recurrence of a power. The denominator grows by just
 * what each new term needs. */
static Scaled negative_power(const Scaled *base, long halves, size_t length)
{
    const Scaled a = scaled_new(length);
    mpz_t factor, common;
    mpz_inits(factor, common, NULL);
    mpz_set_ui(a.at, 1);
    for (size_t k = 1; k < length && !budget_stopped(); k++) {
        for (size_t j = 1; j <= k && j < base->length; j++) {
            mpz_mul_si(factor, base->at + j, (2 - halves) * (long)j - 2 * (long)k);
            mpz_addmul(a.at + k, factor, a.at + k - j);
        }
        mpz_mul_ui(factor, denominator_of(base), 2 * k);
        mpz_gcd(common, factor, a.at + k);
        mpz_divexact(a.at + k, a.at + k, common);
        mpz_divexact(factor, factor, common);
        for (size_t j = 0; j < k && mpz_cmp_ui(factor, 1) != 0; j++)
            mpz_mul(a.at + j, a.at + j, factor);
    }
    mpz_set(denominator_of(&a), a.at);
    mpz_clears(factor, common, NULL);
    return a;
}

/* [y^k] a b, where a has that many terms. */
static void product_coefficient(mpq_ptr out, const Scaled *a, const Scaled *b, size_t k)
{
    for (size_t j = 0; j <= k && j < b->length && !budget_stopped(); j++)
        mpz_addmul(mpq_numref(out), a->at + k - j, b->at + j);
    mpz_mul(mpq_denref(out), denominator_of(a), denominator_of(b));
    mpq_canonicalize(out);
}

/* m baby steps at full length and order/m giant steps, at a third of that cost on average.
 * Against a short base, a step is cheap and there is nothing to balance. */
static long baby_step_count(const Diagonal *d, const Scaled *base)
{
    return base->length <= 16 ? 1 : 1 + (long)sqrt((double)d->order / 3);
}

static Status reserve(const Diagonal *d, const Scaled *base, long steps)
{
    const size_t length = (size_t)diagonal_top(d) + 1, sample = smaller(length, 48);
    Scaled start = negative_power(base, 2 * d->order + d->halves, sample);
    const double growth = (double)integers_bits(start.at, sample) / (double)sample;
    const double bits = fmax(growth * (double)length, (double)integers_bits(base->at, base->length));
    scaled_clear(&start);
    /* A packed product holds several times its operands. */
    const double copies = steps == 1 ? 3 : (double)steps / 2 + 16;
    return budget_reserve(copies * (double)length * (bits / 8 + 32), "%s at order %ld", d->job,
                          d->order);
}

/* B^0 to B^steps. Each round doubles the powers known, by products that are independent. */
static Scaled *baby_steps(const Scaled *base, long steps, size_t length)
{
    Scaled *powers = memory_new((size_t)steps + 1, sizeof *powers);
    powers[0] = scaled_new(1);
    mpz_set_ui(powers[0].at, 1);
    scaled_mul(powers + 1, powers, base, length);
    for (long known = 1; known < steps; known *= 2) {
        const long last = 2 * known < steps ? 2 * known : steps;
#pragma omp parallel for schedule(dynamic) num_threads(budget_threads()) if (length > 100)
        for (long i = known + 1; i <= last; i++)
            scaled_mul(powers + i, powers + i / 2, powers + (i + 1) / 2, length);
    }
    return powers;
}

/* Fills in d_n down to d_(n - steps + 1), and meanwhile takes the giant step to the next block. */
static void descend(mpq_ptr out, Scaled *giant, const Scaled *powers, long steps, const Diagonal *d,
                    long n)
{
    Scaled next = {0};
    const long count = steps <= n ? steps : n + 1;
#pragma omp parallel for schedule(dynamic) num_threads(budget_threads()) if (steps > 1 && n > 100)
    for (long i = -1; i < count; i++) {
        if (i >= 0)
            product_coefficient(out + n - i, giant, powers + i, (size_t)(d->stride * (n - i)));
        else if (steps <= n)
            scaled_mul(&next, giant, powers + steps, (size_t)(d->stride * (n - steps)) + 1);
    }
    scaled_clear(giant);
    *giant = next;
}

static void run(mpq_ptr out, const Diagonal *d, const Scaled *base, long steps)
{
    const size_t length = (size_t)diagonal_top(d) + 1;
    budget_progress(d->job, 0);
    Scaled giant = negative_power(base, 2 * d->order + d->halves, length);
    if (d->weight) {
        Scaled weight = scaled_from_terms(d->weight, diagonal_top(d), false);
        scaled_mul(&giant, &giant, &weight, length);
        scaled_clear(&weight);
    }
    budget_progress(d->job, 0.15);
    Scaled *powers = baby_steps(base, steps, length);
    for (long n = d->order; n >= 0 && !budget_stopped(); n -= steps) {
        budget_progress(d->job, 0.99 - 0.6 * pow((double)n / (double)(d->order + 1), 3));
        descend(out, &giant, powers, steps, d, n);
    }
    budget_progress(d->job, 1);
    for (long i = 0; i <= steps; i++)
        scaled_clear(powers + i);
    memory_free(powers);
    scaled_clear(&giant);
}

Status diagonal_numeric(mpq_ptr out, const Diagonal *d)
{
    Scaled base = scaled_from_terms(d->g, diagonal_top(d), true);
    const long steps = baby_step_count(d, &base);
    Status status = reserve(d, &base, steps);
    if (!status)
        run(out, d, &base, steps);
    scaled_clear(&base);
    return status ? status : budget_check();
}
