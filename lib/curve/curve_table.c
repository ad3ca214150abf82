#include "curve/curve.h"

#include "curve/forecast.h"
#include "curve/partition_terms.h"
#include "oscillator/hamiltonian.h"

#include <stdio.h>
#include <stdlib.h>

enum { JOB_LENGTH = 64 };

/* Whether the coefficients that the table reads hold no symbol. */
static Status is_rational(bool *rational, const CurveTable *table)
{
    const Family family = table->even ? FAMILY_EPSILON : FAMILY_V;
    const long degree = potential_degree(table->potential);
    long count = table->last_row;
    if (degree >= 0 && count > (degree - 2) / (table->even ? 2 : 1))
        count = (degree - 2) / (table->even ? 2 : 1);
    Poly c = {0};
    Status status = OK;
    *rational = true;
    /* From the last, so that a formula is expanded once. */
    for (long j = count; j >= 1 && *rational && !status; j--) {
        status = potential_coefficient(&c, table->potential, family, family_first(family) + j - 1);
        *rational = poly_rational(&c) != NULL;
    }
    poly_clear(&c);
    return status;
}

Status curve_table(CurveTable *out, Potential *v, CurveKind kind, long order)
{
    *out = (CurveTable){.potential = v, .kind = kind};
    if (potential_hamiltonian(v))
        return OK;
    Family family;
    const bool generic = potential_is_generic(v, &family);
    char job[JOB_LENGTH];
    snprintf(job, sizeof job, "%s at order %ld", curve_name(kind), order);
    if (!generic)
        TRY(forecast_curve(v, kind, USE_TEXT, order, job));
    TRY(potential_is_even(&out->even, v, order));
    out->last_row = out->even ? order : 2 * order;
    if (kind == CURVE_TIME)
        out->rows = out->even ? ROWS_EVEN_SINES : ROWS_SINES;
    else
        out->rows = generic ? ROWS_PARTITIONS : ROWS_COSINES;
    out->rational = out->rows == ROWS_PARTITIONS;
    return generic ? OK : is_rational(&out->rational, out);
}

typedef struct {
    const CurveTable *table;
    long divisor;
} GenericCurve;

static void weigh_generic(mpq_ptr weights, long row, long total, const void *context)
{
    const GenericCurve *curve = context;
    Weight weight = weight_of(curve->table->kind, curve->table->even, row);
    weight.sign *= curve->divisor < 0 ? -1 : 1;
    weight.divisor *= labs(curve->divisor);
    weight_values(weights, weight, total);
}

Status curve_stream(const CurveTable *table, long divisor, Selection selection,
                    const Receiver *receiver)
{
    if (selection.from >= selection.to)
        return OK;
    const long last = rows_find(table->rows, selection.to - 1);
    char job[JOB_LENGTH];
    snprintf(job, sizeof job, "%s to row %ld", curve_name(table->kind), last);
    if (table->rows == ROWS_PARTITIONS) {
        const GenericCurve curve = {table, divisor};
        const PartitionTriangle triangle = {
            job, table->rows, table->even, table->kind == CURVE_PHIDOT, weigh_generic, &curve};
        return partition_terms_stream(&triangle, selection, receiver);
    }
    const long order = table->even ? last : (last + 1) / 2;
    TRY(forecast_curve(table->potential, table->kind, USE_TEXT, order, job));
    Shape shape = {0};
    Status status =
        (table->even ? potential_shape : potential_general_shape)(&shape, table->potential, order);
    if (!status)
        status = numeric_curve_stream(&shape, table, divisor, selection, receiver, job);
    shape_clear(&shape);
    return status;
}
