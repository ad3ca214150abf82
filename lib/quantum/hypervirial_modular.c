#include "quantum/hypervirial.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "modular/lanes.h"
#include "modular/modseries.h"
#include "number/factor_base.h"
#include "number/integers.h"
#include "quantum/height.h"
#include "quantum/moment_table.h"

#include <math.h>

/* Every level modulo every prime. The answer is a sum of rows, each a series with rational
 * coefficients times a factor. For e there is one row, and for a mean each is a sum of moments. */
typedef struct {
    const Question *question;
    const Perturbation *h;
    size_t rows, moment_count;
    Moment *moments;
    MomentSum *sums; /* NULL for e */
    const Poly **factors;
    Poly one;
    bool lean; /* the quickest tables do not fit in memory */
    ResidueSystem system;
    uint64_t *values; /* by prime, then by level, then by row, then by a */
} Job;

/* The rational coefficients of g share row 0, unless their moments differ by powers of mu. Any
 * other is the factor of a row with one moment. */
static void choose_rows(Job *job)
{
    const Poly *g = job->question->g;
    const size_t room = 2 * (size_t)job->h->order + 2;
    const bool numeric = perturbation_is_numeric(job->h);
    poly_set_si(&job->one, 1, 1);
    job->factors = memory_new(room, sizeof *job->factors);
    job->factors[job->rows++] = &job->one;
    if (!g)
        return;
    job->moments = memory_new(room, sizeof *job->moments);
    job->sums = memory_new(room, sizeof *job->sums);
    for (long m = 0; m <= 2 * job->h->order; m++)
        if (!poly_is_zero(&g[m]) && numeric && poly_rational(&g[m]))
            job->moments[job->moment_count++] = (Moment){m, poly_rational(&g[m])};
    job->sums[0] = (MomentSum){job->moments, job->moment_count};
    for (long m = 0; m <= 2 * job->h->order; m++)
        if (!poly_is_zero(&g[m]) && !(numeric && poly_rational(&g[m]))) {
            job->factors[job->rows] = &g[m];
            job->sums[job->rows++] = (MomentSum){job->moments + job->moment_count, 1};
            job->moments[job->moment_count++] = (Moment){m, poly_rational(&job->one)};
        }
}

static size_t values_a_level(const Job *job)
{
    return job->rows * ((size_t)job->h->order + 1);
}

static size_t value_count(const Job *job)
{
    return (size_t)job->question->count * values_a_level(job);
}

static size_t width_of(const Job *job)
{
    return job->lean ? 1 : lanes_width((size_t)job->question->count, 2 * (size_t)job->h->order + 2);
}

/* Adds the rows of the level in one lane to `out`. The weights are those of the job's moments. */
static void read_rows(uint64_t *out, const MomentTable *x, size_t lane, const Job *job,
                      const uint64_t *weights, uint64_t p)
{
    const long order = job->h->order;
    for (long a = 0; !job->sums && a <= order; a++)
        out[a] = moment_table_level(x, a)[lane];
    for (size_t row = 0; job->sums && row < job->rows; row++, out += order + 1)
        for (size_t i = 0; i < job->sums[row].count; i++, weights++) {
            const long m = job->sums[row].terms[i].m;
            for (long a = (m + 1) / 2; a <= order; a++) {
                const uint64_t moment = moment_table_at(x, m, 2 * a - m)[lane];
                out[a] = mod_add(out[a], mod_mul(*weights, moment, p), p);
            }
        }
}

/* `slope` is NULL unless the question is for that. */
static void solve_prime(uint64_t *out, MomentTable *x, MomentTable *slope, const Job *job,
                        uint64_t p)
{
    const Question *question = job->question;
    const size_t width = width_of(job);
    uint64_t *weights = modseries_new(job->moment_count);
    for (size_t i = 0; i < job->moment_count; i++)
        mod_rational(&weights[i], job->moments[i].weight, p);
    moment_table_set_prime(x, p);
    for (size_t i = 0; i < (size_t)question->count; i++) {
        if (i % width == 0)
            moment_table_solve(x, question->first + (long)i, hypervirial_last_diagonal(question));
        if (slope) {
            moment_table_set_prime(slope, p);
            moment_table_solve_slope(slope, x, hypervirial_last_diagonal(question));
        }
        read_rows(out + i * values_a_level(job), slope ? slope : x, i % width, job, weights, p);
    }
    memory_free(weights);
}

static bool is_large(const Job *job)
{
    return (double)(job->system.count * value_count(job)) * (double)job->h->order > 1e5;
}

static void solve_all(Job *job)
{
    const size_t primes = job->system.count;
    size_t done = 0;
#pragma omp parallel num_threads(is_large(job) ? budget_threads() : 1)
    {
        MomentTable *x = moment_table_new(job->h, width_of(job), job->lean);
        MomentTable *slope =
            job->question->slope ? moment_table_new(job->h, width_of(job), job->lean) : NULL;
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < primes; i++) {
            if (budget_stopped())
                continue;
            solve_prime(job->values + i * value_count(job), x, slope, job, job->system.primes[i]);
#pragma omp critical(hypervirial_progress)
            budget_progress(hypervirial_job(job->question), (double)done++ / (double)primes);
        }
        moment_table_free(x);
        if (slope)
            moment_table_free(slope);
    }
    budget_progress(hypervirial_job(job->question), 1);
}

static void choose_primes(Job *job, size_t count)
{
    const Perturbation *h = job->h;
    const size_t total = (size_t)h->count + job->moment_count;
    mpz_ptr denominators = integers_new(total);
    for (long at = 0; at < h->count; at++)
        mpz_set(denominators + at, mpq_denref(h->couplings[at].strength));
    for (size_t i = 0; i < job->moment_count; i++)
        mpz_set(denominators + h->count + i, mpq_denref(job->moments[i].weight));
    FactorBase base;
    factor_base_init(&base, 2 * h->order + 4, denominators, total);
    residues_init(&job->system, count, base.rough, base.count - base.prime_count);
    factor_base_clear(&base);
    integers_free(denominators, total);
}

/* Coefficient `at` of the heights in each level, from no more primes than it needs. */
static void recover_fractions(Poly *out, size_t stride, const Job *job, size_t at,
                              const Heights *heights)
{
    const size_t count = residues_needed(heights->bits[at]);
    const uint64_t *primes = job->system.primes;
    uint64_t *scales = memory_new(2 * count, sizeof *scales), *residues = scales + count;
    mpq_t fraction;
    mpq_init(fraction);
    for (size_t i = 0; i < count; i++)
        scales[i] = mpz_fdiv_ui(heights->denominators + at, primes[i]);
    for (size_t level = 0; level < (size_t)job->question->count && !budget_stopped(); level++) {
        const uint64_t *values = job->values + level * values_a_level(job) + at;
        for (size_t i = 0; i < count; i++)
            residues[i] = mod_mul(values[i * value_count(job)], scales[i], primes[i]);
        residues_combine(mpq_numref(fraction), residues, count, &job->system);
        mpz_set(mpq_denref(fraction), heights->denominators + at);
        mpq_canonicalize(fraction);
        poly_set_rational(&out[level * stride], fraction);
    }
    mpq_clear(fraction);
    memory_free(scales);
}

/* The coefficient of lambda^(2a) in each level. */
static void recover_power(Poly *out, const Job *job, long a, const Heights *heights)
{
    const size_t rows = job->rows, length = (size_t)job->h->order + 1;
    const size_t levels = (size_t)job->question->count;
    Poly *fractions = poly_array_new(levels * rows), *factors = poly_array_new(rows);
    const Poly **left = memory_new(2 * rows, sizeof *left), **right = left + rows;
    for (size_t row = 0; row < rows; row++) {
        const long l = 2 * a - (row ? job->sums[row].terms->m : 0);
        left[row] = &factors[row];
        if (l < 0 || !perturbation_scale(&factors[row], job->h, l))
            continue;
        poly_mul(&factors[row], &factors[row], job->factors[row]);
        recover_fractions(fractions + row, rows, job, row * length + (size_t)a, heights);
    }
    for (size_t level = 0; level < levels; level++) {
        for (size_t row = 0; row < rows; row++)
            right[row] = &fractions[level * rows + row];
        Poly *answer = &out[level * length + (size_t)a];
        if (rows == 1)
            poly_mul(answer, *left, *right); /* which takes no common denominator */
        else
            poly_dot(answer, left, right, rows);
    }
    memory_free(left);
    poly_array_free(fractions, levels * rows);
    poly_array_free(factors, rows);
}

static double job_bytes(const Job *job, double bits)
{
    const double primes = bits / residue_bits();
    return moment_table_bytes(job->h, width_of(job), job->lean) * (1 + job->question->slope) *
               budget_threads() +
           8 * primes * (primes / 2 + 1.5 * (double)value_count(job));
}

static Status reserve(Job *job, double bits)
{
    job->lean = job->lean || !budget_holds((double)memory_used() + job_bytes(job, bits));
    return budget_reserve(job_bytes(job, bits), "the %s at order %ld",
                          hypervirial_job(job->question), job->h->order);
}

static Status run(Poly *out, Job *job, const Heights *heights)
{
    TRY(budget_check());
    TRY(reserve(job, heights->most_bits));
    choose_primes(job, residues_needed(heights->most_bits));
    job->values = modseries_new(job->system.count * value_count(job));
    solve_all(job);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(value_count(job) > 1000 ? budget_threads() : 1)
    for (long a = 0; a <= job->h->order; a++)
        recover_power(out, job, a, heights);
    residues_clear(&job->system);
    memory_free(job->values);
    return budget_check();
}

Status hypervirial_solve_modular(Poly *out, const Question *question)
{
    Job job = {.question = question, .h = question->h};
    choose_rows(&job);
    /* The bound is at least order!, which may settle the matter before it is worked out. */
    Status status = reserve(&job, lgamma((double)job.h->order + 1) / log(2));
    if (!status) {
        /* The bounds hold for complex levels too, so by Cauchy the next level's hold a slope. */
        const long highest = question->first + question->count - 1 + question->slope;
        Heights heights = heights_new(job.h, highest, job.sums, job.rows);
        status = run(out, &job, &heights);
        heights_clear(&heights);
    }
    memory_free(job.moments);
    memory_free(job.sums);
    memory_free(job.factors);
    poly_clear(&job.one);
    return status;
}
