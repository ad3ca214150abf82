#include "curve/numeric_curve.h"

#include "base/budget.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "curve/harmonics.h"
#include "number/integers.h"

#include <stdlib.h>

enum { PARALLEL_TOP = 40, SAMPLE_ROWS = 8, TERM_BYTES = 120 };

/* Row n in lowest terms. A row of time has more terms, each as wide as the widest. */
static double reduced_bytes(const NumericCurve *curve, long n)
{
    const PowerBounds *bounds = &curve->powers.bounds;
    if (curve->kind == CURVE_TIME)
        return 2.0 * (double)n * (power_bounds_widest(bounds, n) / 8 + TERM_BYTES);
    return power_bounds_row_bits(bounds, n) / 8 +
           (double)power_bounds_entries(bounds, n) * TERM_BYTES;
}

static double series_bytes(const NumericCurve *curve)
{
    const long top = curve->powers.job.top;
    double sum = 0;
    for (long i = 0; i < SAMPLE_ROWS; i++)
        sum += reduced_bytes(curve, top * (2 * i + 1) / (2L * SAMPLE_ROWS));
    return sum * (double)top / SAMPLE_ROWS;
}

static double slot_bytes(const NumericCurve *curve, RowUse use)
{
    const Powers *powers = &curve->powers;
    const long top = powers->job.top;
    const double exponents = (double)power_bounds_entries(&powers->bounds, top) *
                             (double)(powers->bounds.base.count * sizeof(Exponent));
    /* A byte is 2.4 digits, and a text's storage grows by doubling. */
    const double copies = use == USE_TEXT ? 5 : 1;
    return powers->method->row_bytes(powers) + exponents + copies * reduced_bytes(curve, top) +
           (double)top * TERM_BYTES;
}

static double shared_bytes(const NumericCurve *curve, RowUse use)
{
    return curve->powers.method->shared_bytes(&curve->powers) +
           (use == USE_SERIES ? series_bytes(curve) : 0);
}

static Status open_powers(NumericCurve *curve, const Shape *shape, CurveKind kind)
{
    *curve = (NumericCurve){.kind = kind, .g = rationals_new((size_t)shape->top + 1)};
    for (long j = 1; j <= shape->top; j++)
        if (!poly_is_zero(&shape->g[j]))
            mpq_set(curve->g + j, poly_rational(&shape->g[j]));
    const PowersJob table = {curve->g, shape->top, shape->even, kind == CURVE_PHIDOT};
    return powers_open(&curve->powers, table, powers_choose(&table));
}

Status numeric_curve_bytes(double *out, const Shape *shape, CurveKind kind, RowUse use)
{
    NumericCurve curve;
    Status status = open_powers(&curve, shape, kind);
    if (!status)
        *out = shared_bytes(&curve, use) + slot_bytes(&curve, use);
    numeric_curve_close(&curve);
    return status;
}

Status numeric_curve_open(NumericCurve *curve, const Shape *shape, CurveKind kind, RowUse use,
                          long first, const char *job)
{
    TRY(open_powers(curve, shape, kind));
    TRY(pipeline_plan(&curve->slots, shared_bytes(curve, use), slot_bytes(curve, use),
                      shape->top < PARALLEL_TOP, job));
    curve->rows = memory_new(curve->slots, sizeof(PowersRow));
    return powers_start(&curve->powers, first);
}

void numeric_curve_close(NumericCurve *curve)
{
    for (size_t i = 0; curve->rows && i < curve->slots; i++)
        powers_row_clear(&curve->rows[i]);
    memory_free(curve->rows);
    powers_close(&curve->powers);
    rationals_free(curve->g, (size_t)curve->powers.job.top + 1);
}

void numeric_curve_claim(NumericCurve *curve, size_t slot, long n)
{
    powers_claim(&curve->powers, &curve->rows[slot], n);
}

PowersRow *numeric_curve_row(NumericCurve *curve, size_t slot, bool tight)
{
    PowersRow *row = &curve->rows[slot];
    powers_fill(&curve->powers, row);
    if (tight)
        powers_tighten(&curve->powers, row);
    weight_apply(row, weight_of(curve->kind, curve->powers.job.even, row->n),
                 &curve->powers.bounds.base);
    return row;
}

typedef struct {
    NumericCurve curve;
    long divisor;
    Part part;
} NumericStream;

static void claim_run(void *context, size_t slot, const Run *run)
{
    numeric_curve_claim(&((NumericStream *)context)->curve, slot, run->row);
}

static void divide_row(PowersRow *row, long divisor, const FactorBase *base)
{
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        Factored *entry = &row->entries[m];
        if (divisor < 0)
            mpz_neg(entry->integer, entry->integer);
        if (mpz_sgn(entry->integer) != 0)
            exponents_mul_small(entry->exponents, labs(divisor), -1, base);
    }
}

static void fill_run(void *context, size_t slot, Run *run)
{
    NumericStream *stream = context;
    const Powers *powers = &stream->curve.powers;
    const FactorBase *base = &powers->bounds.base;
    PowersRow *row = numeric_curve_row(&stream->curve, slot, true);
    divide_row(row, stream->divisor, base);
    Canceller canceller;
    canceller_init(&canceller, base);
    if (stream->curve.kind == CURVE_TIME && !budget_stopped())
        harmonics_integrate(run->terms, run->column, (long)run->count, stream->part, row,
                            weight_of(CURVE_TIME, powers->job.even, row->n).degree, &canceller);
    else
        for (size_t i = 0; i < run->count && !budget_stopped(); i++)
            factored_reduce(run->terms + i, &row->entries[run->column + (long)i + 1], stream->part,
                            &canceller);
    canceller_clear(&canceller);
}

Status numeric_curve_stream(const Shape *shape, const CurveTable *table, long divisor,
                            Selection selection, const Receiver *receiver, const char *job)
{
    NumericStream stream = {.divisor = divisor, .part = selection.part};
    Status status = numeric_curve_open(&stream.curve, shape, table->kind, USE_TEXT,
                                       rows_find(table->rows, selection.from), job);
    const TermSource source = {job, table->rows, stream.curve.slots, 0,
                               1.8, claim_run,   fill_run,           &stream};
    if (!status)
        status = terms_stream(&source, selection, receiver);
    numeric_curve_close(&stream.curve);
    return status;
}
