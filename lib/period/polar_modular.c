/* The means modulo many primes, at points of the ellipse. The count of primes follows from proved
 * bounds on the numerators and denominators. */
#include "period/polar_period.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "modular/modseries.h"
#include "number/integers.h"
#include "period/conic.h"

#include <math.h>
#include <string.h>

enum { FEWEST_POINTS = 16, PARALLEL_ORDER = 24 };

typedef struct {
    const Polar *polar;
    size_t length, stride, rows, points;
    size_t parts[2], part_count; /* the indices of the first terms of G, and the count of all */
    mpz_ptr denominators;        /* that make each mean whole */
    size_t *needed;              /* primes for each; they do not fall */
    ResidueSystem system;
    uint64_t *residues; /* by row, and then by prime */
} Job;

/* log2 of a bound on the ellipse. */
static double form_size(const Poly *form, double axis)
{
    double size = -INFINITY;
    for (size_t i = 0; i < form->length; i++)
        size = log2_add(size, log2_rational(form->terms[i].coefficient) +
                                  axis * (double)term_exponent(form->terms + i, VAR_P));
    return size;
}

static double sum_at(const double *sizes, size_t length, double radius)
{
    double sum = -INFINITY;
    for (size_t j = 0; j < length; j++)
        if (isfinite(sizes[j]))
            sum = log2_add(sum, sizes[j] + radius * (double)j);
    return sum;
}

/* log2 of a radius at which |G| is at most 5/8. */
static double choose_radius(const double *sizes, size_t length)
{
    double radius = INFINITY;
    for (size_t j = 1; j < length; j++)
        radius = fmin(radius, -sizes[j] / (double)j);
    radius = isfinite(radius) ? radius : 0;
    while (sum_at(sizes, length, radius) > log2(0.625))
        radius -= 0.0625;
    return radius;
}

/* common[k] is a multiple of the denominator of any product of terms of G whose indices add up to k
 * or less. */
static void find_denominators(Job *job)
{
    const Polar *polar = job->polar;
    mpz_ptr own = integers_new(2 * job->length + 2), common = own + job->length,
            product = common + job->length, weights = product + 1;
    mpz_set_ui(common, 1);
    mpz_set_ui(weights, 1);
    for (size_t k = 0; k < job->length && !budget_stopped(); k++) {
        poly_denominator(own + k, polar->shape.g + k);
        mpz_set(common + k, common + (k ? k - 1 : 0));
        for (size_t j = 1; j <= k; j++)
            if (!poly_is_zero(polar->shape.g + j)) {
                mpz_mul(product, own + j, common + k - j);
                include_denominator(common + k, product);
            }
        if (polar->weight) {
            poly_denominator(product, polar->weight + k);
            include_denominator(weights, product);
        }
        if (k % job->stride)
            continue;
        /* The mean of a monomial of degree 2 d has at most 4^d below it, and a power of the ratio.
         */
        mpz_ptr denominator = job->denominators + k / job->stride;
        mpz_mul_2exp(denominator, mpq_denref(poly_rational(&polar->ratio)), 2);
        mpz_pow_ui(denominator, denominator,
                   (unsigned long)polar_half_degree(polar, (long)(k / job->stride)));
        mpz_mul(denominator, denominator, common + k);
        mpz_mul(denominator, denominator, weights);
    }
    integers_free(own, 2 * job->length + 2);
}

/* By Cauchy's inequality. */
static void count_primes(Job *job)
{
    const Polar *polar = job->polar;
    const double axis = log2_rational(poly_rational(&polar->ratio)) / 2;
    double *sizes = memory_new(job->length, sizeof *sizes);
    for (size_t j = 0; j < job->length; j++)
        sizes[j] = form_size(polar->shape.g + j, axis);
    const double radius = choose_radius(sizes, job->length);
    for (size_t j = 0; polar->weight && j < job->length; j++)
        sizes[j] = form_size(polar->weight + j, axis);
    const double weight = polar->weight ? sum_at(sizes, job->length, radius) : 0;
    for (size_t n = 0; n < job->rows && !budget_stopped(); n++) {
        const double size =
            weight - log2(0.374) * (double)(n + 1) - radius * (double)(job->stride * n);
        const size_t needed =
            residues_needed(fmax(size + log2_integer(job->denominators + n), 0) + 1);
        job->needed[n] = n && job->needed[n - 1] > needed ? job->needed[n - 1] : needed;
    }
    memory_free(sizes);
}

static void choose_primes(Job *job)
{
    const size_t count = job->needed[job->rows - 1];
    mpz_t avoided;
    mpz_init_set_ui(avoided, 1);
    for (size_t i = 0, good = 0; good < count && !budget_stopped(); i++) {
        const uint64_t p = residue_prime(i);
        uint64_t ratio = 0;
        if (mod_rational(&ratio, poly_rational(&job->polar->ratio), p) &&
            conic_has_points(job->points, ratio, p) &&
            !mpz_divisible_ui_p(job->denominators + job->rows - 1, p))
            good++;
        else
            mpz_mul_ui(avoided, avoided, p);
    }
    residues_init(&job->system, count, avoided, 1);
    mpz_clear(avoided);
}

static size_t points_for(const Job *job, size_t n)
{
    const size_t count = conic_count(polar_half_degree(job->polar, (long)n));
    return count > FEWEST_POINTS ? count : FEWEST_POINTS;
}

static void reduce(Forms *out, const Job *job, const Poly *polys, size_t count, size_t first,
                   uint64_t p)
{
    forms_reduce(out, polys, count, first, 2 / job->stride, &(ModPoint){.prime = p});
}

/* One diagonal at each point. */
static void means_by_points(uint64_t *means, const Job *job, const ConicPoint *points, uint64_t p)
{
    const Polar *polar = job->polar;
    Forms g = {0}, weight = {0};
    reduce(&g, job, polar->shape.g, job->length, 2, p);
    reduce(&weight, job, polar->weight, polar->weight ? job->length : 0, 0, p);
    uint64_t *base = modseries_new(3 * job->length), *w = base + job->length,
             *terms = w + job->length;
    for (size_t i = 0; i < job->points && !budget_stopped(); i++) {
        forms_evaluate(base, &g, points[i]);
        forms_evaluate(w, &weight, points[i]);
        base[0] = 1;
        modseries_diagonal(terms, base, polar->weight ? w : NULL, job->stride, 2, job->rows, p);
        modseries_addmul_scalar(means, terms, 1, job->rows, p);
    }
    modseries_scale(means, means, mod_invert(job->points, p), job->rows, p);
    memory_free(base);
    forms_clear(&g);
    forms_clear(&weight);
}

/* Row i of the result holds the power i of one term of G at every point. */
static uint64_t *tabulate_powers(const Job *job, size_t part, const ConicPoint *points, uint64_t p)
{
    const size_t count = job->points, rows = (job->length - 1) / part + 1;
    const Kernel *kernel = kernel_for(p, count);
    const Modulus m = {p, word_inverse(p)};
    const uint64_t one = mod_pow(2, (uint64_t)kernel->bits, p);
    uint64_t *table = memory_resize(NULL, (rows + 1) * count, sizeof *table),
             *factors = table + rows * count;
    memset(factors, 0, count * sizeof *factors);
    Forms form = {0};
    reduce(&form, job, job->polar->shape.g + part, rows > 1, 2 / job->stride * part + 2, p);
    for (size_t i = 0; i < count; i++) {
        forms_evaluate(factors + i, &form, points[i]);
        table[i] = 1;
    }
    kernel->scale(factors, factors, mod_mul(one, one, p), count, m);
    for (uint64_t *row = table + count; row < factors; row += count) {
        memcpy(row, row - count, count * sizeof *row);
        kernel->multiply(row, factors, count, m);
        kernel->scale(row, row, one, count, m);
    }
    forms_clear(&form);
    return table;
}

/* For G of two terms, the multinomial theorem leaves one dot product for each pair of their powers.
 */
static void means_by_pairs(uint64_t *means, const Job *job, const ConicPoint *points, size_t first,
                           uint64_t p)
{
    const size_t a = job->parts[0], b = job->parts[1], most = job->rows + job->length;
    uint64_t *left = tabulate_powers(job, a, points, p),
             *right = tabulate_powers(job, b, points, p);
    uint64_t *factorials = modseries_new(2 * most), *inverses = factorials + most;
    factorials[0] = 1;
    for (size_t i = 1; i < most; i++)
        factorials[i] = mod_mul(factorials[i - 1], i, p);
    inverses[most - 1] = mod_invert(factorials[most - 1], p);
    for (size_t i = most - 1; i > 0; i--)
        inverses[i - 1] = mod_mul(inverses[i], i, p);
    for (size_t n = first; n < job->rows && !budget_stopped(); n++) {
        const size_t count = points_for(job, n), top = job->stride * n;
        uint64_t sum = 0;
        for (size_t j = 0; j * b <= top; j++) {
            const size_t i = (top - j * b) / a;
            if (i * a + j * b != top)
                continue;
            const uint64_t ways =
                mod_mul(mod_mul(factorials[n + i + j], inverses[i], p), inverses[j], p);
            const uint64_t term = mod_mul(
                ways, mod_dot(left + i * job->points, right + j * job->points, count, p), p);
            sum = (i + j) % 2 ? mod_sub(sum, term, p) : mod_add(sum, term, p);
        }
        means[n] = mod_mul(mod_mul(sum, inverses[n], p), mod_invert(count, p), p);
    }
    memory_free(left);
    memory_free(right);
    memory_free(factorials);
}

static bool goes_by_pairs(const Job *job)
{
    return job->part_count <= 2 && !job->polar->weight;
}

static void work_modulo(const Job *job, size_t index)
{
    const uint64_t p = job->system.primes[index];
    uint64_t ratio = 0, *means = modseries_new(job->rows);
    ConicPoint *points = memory_new(job->points, sizeof *points);
    mod_rational(&ratio, poly_rational(&job->polar->ratio), p);
    conic_points(points, job->points, ratio, p);
    size_t first = 0;
    while (job->needed[first] <= index)
        first++;
    if (goes_by_pairs(job))
        means_by_pairs(means, job, points, first, p);
    else
        means_by_points(means, job, points, p);
    for (size_t n = first; n < job->rows; n++)
        job->residues[n * job->system.count + index] =
            mod_mul(means[n], mpz_fdiv_ui(job->denominators + n, p), p);
    memory_free(points);
    memory_free(means);
}

static Status run(Poly *out, Job *job, const char *name)
{
    choose_primes(job);
    TRY(budget_check());
    const size_t count = job->system.count;
    job->residues = modseries_new(job->rows * count);
    size_t done = 0;
#pragma omp parallel for num_threads(job->rows > PARALLEL_ORDER ? budget_threads() : 1)            \
    schedule(dynamic)
    for (size_t i = 0; i < count; i++) {
        if (!budget_stopped())
            work_modulo(job, i);
#pragma omp critical(polar_progress)
        budget_progress(name, (double)++done / (double)count);
    }
    mpq_ptr mean = rationals_new(1);
    for (size_t n = 0; n < job->rows && !budget_stopped(); n++) {
        residues_combine(mpq_numref(mean), job->residues + n * count, job->needed[n], &job->system);
        mpz_set(mpq_denref(mean), job->denominators + n);
        mpq_canonicalize(mean);
        poly_set_rational(out + n, mean);
    }
    rationals_free(mean, 1);
    return budget_check();
}

/* A missing term is one past the end, whose only power is 1. */
static void find_parts(Job *job)
{
    job->parts[0] = job->parts[1] = job->length;
    for (size_t j = 1; j < job->length; j++)
        if (!poly_is_zero(job->polar->shape.g + j) && job->part_count++ < 2)
            job->parts[job->part_count - 1] = j;
}

Status polar_means_modular(Poly *out, const Polar *polar, const char *job_name)
{
    Job job = {.polar = polar,
               .length = (size_t)polar->shape.top + 1,
               .stride = polar->shape.even ? 1 : 2,
               .rows = (size_t)polar->order + 1};
    job.points = points_for(&job, job.rows - 1);
    find_parts(&job);
    const double length = (double)job.length,
                 tables = goes_by_pairs(&job)
                              ? 12 * length * (double)job.points
                              : 4 * length * length + modseries_compose_bytes(job.length);
    TRY(budget_reserve(tables * budget_threads() + 8 * length * length, "%s at order %ld", job_name,
                       polar->order));
    job.denominators = integers_new(job.rows);
    job.needed = memory_new(job.rows, sizeof *job.needed);
    find_denominators(&job);
    count_primes(&job);
    Status status = budget_check();
    if (!status)
        status = run(out, &job, job_name);
    residues_clear(&job.system);
    integers_free(job.denominators, job.rows);
    memory_free(job.needed);
    memory_free(job.residues);
    return status;
}
