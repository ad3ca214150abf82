/* Carrying out a plan. A monomial stands in the slot of its exponents, read as a number in mixed
 * radices, modulo the number of points. Within one coefficient's bounds no two share a slot. */
#include "series/lift.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "modular/modseries.h"
#include "modular/transform.h"
#include "number/chain.h"
#include "number/factored.h"

/* An operand, ready to be reduced. */
typedef struct {
    Chain denominators; /* of each coefficient that is not 0 */
    Digits numerators;  /* of each term, over that */
    uint32_t *slots;    /* of each term */
} Input;

/* A coefficient of the result. Its cells are the monomials that it may have. */
typedef struct {
    size_t cells, primes;
    uint32_t *slots;
    uint64_t *residues; /* by cell, then by prime */
} Output;

typedef struct {
    const Plan *plan;
    const Operation *operation;
    const Majorant *majorant;
    size_t points, radices[MAJORANT_SYMBOLS];
    size_t longest; /* of the operands and the result */
    Input inputs[OPERANDS];
    Output *outputs;
    Chain denominators;
    ResidueSystem system;
} Job;

static uint32_t slot_of(const Job *job, const Term *term)
{
    size_t slot = 0;
    for (size_t i = 0; i < job->majorant->symbol_count; i++) {
        const SymbolBound *s = &job->majorant->symbols[i];
        slot += (size_t)(term_exponent(term, s->variable) / s->step) * job->radices[i];
    }
    return (uint32_t)(slot & (job->points - 1));
}

/* Cells rise in the order of terms. `term` has room for a power of each symbol. */
static void monomial_of(Term *term, const Majorant *m, long k, size_t cell)
{
    term->count = 0;
    for (const SymbolBound *s = m->symbols; s < m->symbols + m->symbol_count; s++) {
        long lowest = 0;
        const size_t width = (size_t)majorant_width(&lowest, s, k);
        const long exponent = (lowest + (long)(cell % width)) * s->step;
        if (exponent)
            term->powers[term->count++] = (Power){s->variable, (int32_t)exponent};
        cell /= width;
    }
}

static void lay_out(Job *job)
{
    const Majorant *m = job->majorant;
    job->points = 1;
    for (long k = 0; k < job->operation->length; k++)
        job->outputs[k].cells = 1;
    for (size_t i = 0; i < m->symbol_count; i++) {
        size_t widest = 1;
        for (long k = 0, lowest = 0; k < job->operation->length; k++) {
            const size_t width = (size_t)majorant_width(&lowest, &m->symbols[i], k);
            widest = width > widest ? width : widest;
            job->outputs[k].cells *= width;
        }
        job->radices[i] = job->points;
        job->points *= widest;
    }
    job->points = transform_size(job->points);
}

static void prepare_input(Input *input, const Job *job, Operand x)
{
    mpz_t denominator, numerator;
    mpz_inits(denominator, numerator, NULL);
    input->slots = memory_new((size_t)operand_terms(x), sizeof *input->slots);
    for (long k = 0; k < x.length && !budget_stopped(); k++) {
        const Poly *p = x.terms + k;
        if (poly_is_zero(p))
            continue;
        poly_denominator(denominator, p);
        chain_add(&input->denominators, denominator);
        for (size_t i = 0; i < p->length; i++) {
            input->slots[input->numerators.count] = slot_of(job, &p->terms[i]);
            term_numerator(numerator, &p->terms[i], denominator);
            digits_add(&input->numerators, numerator);
        }
    }
    mpz_clears(denominator, numerator, NULL);
}

/* Returns the most primes that a coefficient needs. */
static size_t prepare_outputs(Job *job)
{
    const Majorant *m = job->majorant;
    Exponent *exponents = exponents_new(&m->base);
    Power powers[MAJORANT_SYMBOLS];
    Product product;
    mpz_t denominator;
    product_init(&product, &m->base);
    mpz_init(denominator);
    size_t most = 1;
    for (long k = 0; k < job->operation->length && !budget_stopped(); k++) {
        Output *output = &job->outputs[k];
        output->primes = residues_needed(majorant_denominator(exponents, m, k));
        most = output->cells && output->primes > most ? output->primes : most;
        product_whole(denominator, &product, exponents, -1);
        chain_add(&job->denominators, denominator);
        output->residues = memory_resize(NULL, output->cells * output->primes, sizeof(uint64_t));
        output->slots = memory_new(output->cells, sizeof *output->slots);
        for (size_t cell = 0; cell < output->cells; cell++) {
            Term term = {.powers = powers};
            monomial_of(&term, m, k, cell);
            output->slots[cell] = slot_of(job, &term);
        }
    }
    mpz_clear(denominator);
    product_clear(&product);
    memory_free(exponents);
    return most;
}

/* values[k points + i] becomes the coefficient k at the point i. */
static void evaluate_input(uint64_t *values, const Input *input, Operand x, const Transform *t)
{
    const uint64_t p = t->modulus.p;
    uint64_t *numerators = modseries_new(input->numerators.count);
    uint64_t *inverses = chain_reduce(&input->denominators, true, p), *inverse = inverses;
    digits_reduce(numerators, &input->numerators, p);
    size_t term = 0;
    for (long k = 0; k < x.length; k++, values += t->size) {
        if (poly_is_zero(x.terms + k))
            continue;
        for (const size_t end = term + x.terms[k].length; term < end; term++) {
            uint64_t *value = &values[input->slots[term]];
            *value = mod_add(*value, mod_mul(numerators[term], *inverse, p), p);
        }
        inverse++;
        transform_evaluate(t, values);
    }
    memory_free(numerators);
    memory_free(inverses);
}

/* The result takes the place of the first operand. */
static void operate_at_each_point(uint64_t *values, const Job *job, uint64_t p)
{
    const size_t n = job->longest, points = job->points;
    uint64_t *columns = modseries_new((OPERANDS + 1) * n), *result = columns + OPERANDS * n;
    for (size_t i = 0; i < points && !budget_stopped(); i++) {
        for (size_t k = 0; k < OPERANDS * n; k++)
            columns[k] = values[k * points + i];
        job->plan->lift.image(result, columns, columns + n, job->operation, p);
        for (size_t k = 0; k < (size_t)job->operation->length; k++)
            values[k * points + i] = result[k];
    }
    memory_free(columns);
}

static void solve_modulo(const Job *job, size_t index)
{
    const uint64_t p = job->system.primes[index];
    const size_t plane = job->longest * job->points, length = (size_t)job->operation->length;
    uint64_t *values = modseries_new(OPERANDS * plane);
    Transform t;
    transform_init(&t, job->points, p);
    for (size_t i = 0; i < OPERANDS; i++)
        evaluate_input(values + i * plane, &job->inputs[i], job->operation->operands[i], &t);
    operate_at_each_point(values, job, p);
    uint64_t *scales = chain_reduce(&job->denominators, false, p);
    for (size_t k = 0; k < length; k++) {
        const Output *output = &job->outputs[k];
        uint64_t *row = values + k * job->points;
        if (index >= output->primes)
            continue;
        if (job->points > 1)
            transform_interpolate(&t, row);
        for (size_t cell = 0; cell < output->cells; cell++)
            output->residues[cell * output->primes + index] =
                mod_mul(row[output->slots[cell]], scales[k], p);
    }
    transform_clear(&t);
    memory_free(scales);
    memory_free(values);
}

static void recover_coefficient(Poly *out, const Job *job, long k, Canceller *canceller)
{
    const Majorant *m = job->majorant;
    Output *output = &job->outputs[k];
    Factored *x = factored_array_new(1);
    Exponent *denominator = NULL;
    for (size_t cell = 0; cell < output->cells && !budget_stopped(); cell++) {
        uint64_t *residues = output->residues + cell * output->primes;
        if (!modseries_length(residues, output->primes))
            continue;
        if (!denominator)
            majorant_denominator(denominator = exponents_new(&m->base), m, k);
        residues_combine(x->integer, residues, output->primes, &job->system);
        exponents_set(factored_exponents(x, &m->base), denominator, &m->base);
        Term *term = poly_push(out, m->symbol_count);
        factored_reduce(term->coefficient, x, PART_WHOLE, canceller);
        monomial_of(term, m, k, cell);
    }
    poly_normalize(out);
    memory_free(denominator);
    factored_array_free(x, 1);
    memory_free(output->residues);
    output->residues = NULL;
}

static void report(const Job *job, double share)
{
    if (job->plan->lift.job)
        budget_progress(job->plan->lift.job, share);
}

static void solve(Poly *out, const Job *job)
{
    const double worth_threads = 2e-3;
    size_t done = 0;
#pragma omp parallel num_threads(job->plan->seconds > worth_threads ? budget_threads() : 1)
    {
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < job->system.count; i++) {
            if (!budget_stopped())
                solve_modulo(job, i);
#pragma omp critical(lift_progress)
            report(job, 0.9 * (double)++done / (double)job->system.count);
        }
        Canceller canceller;
        canceller_init(&canceller, &job->majorant->base);
#pragma omp for schedule(dynamic, 4)
        for (long k = 0; k < job->operation->length; k++)
            recover_coefficient(out + k, job, k, &canceller);
        canceller_clear(&canceller);
    }
    report(job, 1);
}

static void run(Poly *out, const Plan *plan)
{
    const Operation *operation = &plan->lift.operation;
    const FactorBase *base = &plan->majorant.base;
    Job job = {.plan = plan,
               .operation = operation,
               .majorant = &plan->majorant,
               .longest = (size_t)operation->length,
               .outputs = memory_new((size_t)operation->length, sizeof(Output))};
    lay_out(&job);
    for (size_t i = 0; i < OPERANDS; i++) {
        const Operand x = operation->operands[i];
        job.longest = (size_t)x.length > job.longest ? (size_t)x.length : job.longest;
        prepare_input(&job.inputs[i], &job, x);
    }
    residues_init(&job.system, prepare_outputs(&job), base->rough, base->count - base->prime_count);
    solve(out, &job);
    for (size_t i = 0; i < OPERANDS; i++) {
        digits_clear(&job.inputs[i].numerators);
        chain_clear(&job.inputs[i].denominators);
        memory_free(job.inputs[i].slots);
    }
    for (long k = 0; k < operation->length; k++)
        memory_free(job.outputs[k].slots);
    memory_free(job.outputs);
    chain_clear(&job.denominators);
    residues_clear(&job.system);
}

Status plan_run(Poly *out, Plan *plan)
{
    Status status = budget_reserve(plan->bytes, "%s at order %ld",
                                   plan->lift.job ? plan->lift.job : "the series",
                                   plan->lift.operation.length - 1);
    if (!status)
        run(out, plan);
    plan_clear(plan);
    return status ? status : budget_check();
}
