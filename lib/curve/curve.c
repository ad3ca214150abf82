#include "curve/curve.h"

#include "base/budget.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "curve/forecast.h"
#include "curve/harmonics.h"
#include "curve/numeric_curve.h"
#include "curve/polar.h"
#include "curve/symbolic_curve.h"

#include <math.h>
#include <stdio.h>

enum { JOB_LENGTH = 64 };

typedef struct {
    long n;
    Status outcome;
} Slot;

/* Makes each row in turn, and either keeps it in `series` or reduces it at the points. */
typedef struct {
    CurveKind kind;
    char job[JOB_LENGTH];
    Shape shape;
    NumericCurve numeric;
    SymbolicCurve symbolic;
    long claimed;
    Slot *slots;
    Series *series;
    uint64_t *const *residues;
    const ModPoint *points;
    size_t point_count;
    Reducer *reducers; /* for each point; only their factors are shared between threads */
} Solver;

static Status vanishing_denominator(const ModPoint *point)
{
    return fail_as(FAILURE_PRECISION, "a denominator vanishes modulo %llu",
                   (unsigned long long)point->prime);
}

static void numeric_row(Poly *out, Solver *solver, size_t slot)
{
    PowersRow *row = numeric_curve_row(&solver->numeric, slot, true);
    const long degree = weight_of(solver->kind, solver->shape.even, row->n).degree;
    mpq_t term;
    mpq_init(term);
    Canceller canceller;
    canceller_init(&canceller, &solver->numeric.powers.bounds.base);
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        if (mpz_sgn(row->entries[m].integer) == 0)
            continue;
        factored_reduce(term, &row->entries[m], PART_WHOLE, &canceller);
        poly_append(out, term, &(Power){VAR_COS_PHI, (int32_t)(degree + 2 * m)}, 1);
    }
    poly_normalize(out);
    canceller_clear(&canceller);
    mpq_clear(term);
}

/* Takes over the coefficient of power n, of dt where the curve is time. */
static Status use_coefficient(Solver *solver, Poly *coefficient, long n)
{
    if (solver->kind == CURVE_TIME)
        harmonics_integrate_powers(coefficient);
    if (solver->series)
        poly_swap(&solver->series->coefficients[n], coefficient);
    for (size_t i = 0; i < solver->point_count; i++)
        if (!mod_poly(&solver->residues[i][n], coefficient, &solver->points[i]))
            return vanishing_denominator(&solver->points[i]);
    return OK;
}

static uint64_t cosine_power(const ModPoint *point, long exponent)
{
    return mod_pow(point->value(point, VAR_COS_PHI), (uint64_t)exponent, point->prime);
}

/* A residue does not depend on lowest terms, so the entries are reduced as the table has them. */
static void reduce_numeric_row(Solver *solver, size_t slot)
{
    const PowersRow *row = numeric_curve_row(&solver->numeric, slot, false);
    const long degree = weight_of(solver->kind, solver->shape.even, row->n).degree;
    const size_t count = solver->point_count;
    uint64_t *sums = memory_new(2 * count, sizeof *sums), *squares = sums + count;
    for (size_t i = 0; i < count; i++)
        squares[i] = cosine_power(&solver->points[i], 2);
    reducers_sum(sums, solver->reducers, squares, count, row->entries + 1, (size_t)row->n);
    for (size_t i = 0; i < count; i++) {
        const ModPoint *point = &solver->points[i];
        solver->residues[i][row->n] =
            mod_mul(sums[i], cosine_power(point, degree + 2), point->prime);
    }
    memory_free(sums);
}

static bool claim_row(void *context, size_t slot)
{
    Solver *solver = context;
    if (solver->claimed == solver->shape.top)
        return false;
    solver->slots[slot].n = ++solver->claimed;
    if (solver->shape.numeric)
        numeric_curve_claim(&solver->numeric, slot, solver->claimed);
    else
        symbolic_curve_claim(&solver->symbolic, solver->claimed);
    return true;
}

static void make_row(void *context, size_t index)
{
    Solver *solver = context;
    Slot *slot = &solver->slots[index];
    if (solver->reducers) {
        reduce_numeric_row(solver, index);
        return;
    }
    Poly coefficient = {0};
    if (solver->shape.numeric)
        numeric_row(&coefficient, solver, index);
    else
        symbolic_curve_row(&coefficient, &solver->symbolic, slot->n);
    slot->outcome = use_coefficient(solver, &coefficient, slot->n);
    poly_clear(&coefficient);
}

static Status deliver_row(void *context, size_t index)
{
    Solver *solver = context;
    Slot *slot = &solver->slots[index];
    if (slot->n < solver->shape.top)
        budget_progress(solver->job, pow((double)slot->n / (double)solver->shape.top, 3.6));
    Status outcome = slot->outcome;
    slot->outcome = OK;
    return outcome;
}

static Status run_rows(Solver *solver, size_t slots)
{
    Poly first = {0};
    poly_set_si(&first, solver->kind == CURVE_PSI ? 1 : -1, 1);
    Status status = use_coefficient(solver, &first, 0);
    poly_clear(&first);
    TRY(status);
    solver->slots = memory_new(slots, sizeof(Slot));
    status = pipeline_run(&(Pipeline){slots, claim_row, make_row, deliver_row, solver});
    budget_progress(solver->job, 1);
    for (size_t i = 0; i < slots; i++)
        status_free(solver->slots[i].outcome);
    memory_free(solver->slots);
    return status;
}

static Status run_numeric_rows(Solver *solver)
{
    if (!solver->point_count || solver->kind == CURVE_TIME)
        return run_rows(solver, solver->numeric.slots);
    Status status = OK;
    solver->reducers = memory_new(solver->point_count, sizeof(Reducer));
    for (size_t i = 0; i < solver->point_count && !status; i++)
        if (!reducer_init(&solver->reducers[i], &solver->numeric.powers.bounds.base,
                          solver->points[i].prime))
            status = vanishing_denominator(&solver->points[i]);
    if (!status)
        status = run_rows(solver, solver->numeric.slots);
    for (size_t i = 0; i < solver->point_count; i++)
        reducer_clear(&solver->reducers[i]);
    memory_free(solver->reducers);
    return status;
}

static Status solve_shape(Solver *solver)
{
    const Shape *shape = &solver->shape;
    if (solver->series)
        series_prepare(solver->series, shape->even ? VAR_ALPHA : VAR_B, 0, shape->top + 1);
    Status status;
    if (shape->numeric) {
        status = numeric_curve_open(&solver->numeric, shape, solver->kind,
                                    solver->series ? USE_SERIES : USE_RESIDUES, 1, solver->job);
        status = status ? status : run_numeric_rows(solver);
        numeric_curve_close(&solver->numeric);
    } else {
        status = symbolic_curve_open(&solver->symbolic, shape, solver->kind, symbolic_choose(shape),
                                     solver->series != NULL, solver->job);
        status = status ? status : run_rows(solver, solver->symbolic.slots);
        symbolic_curve_close(&solver->symbolic);
    }
    return status;
}

static Status solve(Solver *solver, Potential *v, long order)
{
    snprintf(solver->job, sizeof solver->job, "%s at order %ld", curve_name(solver->kind), order);
    TRY(forecast_curve(v, solver->kind, solver->series ? USE_SERIES : USE_RESIDUES, order,
                       solver->job));
    Status status = potential_shape(&solver->shape, v, order);
    if (!status)
        status = solve_shape(solver);
    shape_clear(&solver->shape);
    return status;
}

Status curve_series(Series *out, Potential *v, CurveKind kind, long order)
{
    if (potential_hamiltonian(v))
        return polar_curve(out, v, kind, order);
    Series series = {0};
    Status status = solve(&(Solver){.kind = kind, .series = &series}, v, order);
    if (!status) {
        series_normalize(&series);
        series_swap(out, &series);
    }
    series_clear(&series);
    return status;
}

Status curve_residues(uint64_t *const *out, const ModPoint *points, size_t count, Potential *v,
                      CurveKind kind, long order)
{
    Solver solver = {.kind = kind, .residues = out, .points = points, .point_count = count};
    return solve(&solver, v, order);
}
