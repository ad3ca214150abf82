/* The phase-space curve, and time along it: series in alpha for an even potential, else in b,
 * through alpha^order. A potential goes by its table of powers, which is far faster than the method
 * for any Hamiltonian (curve/polar.h), and can be streamed. */
#ifndef PEND_CURVE_CURVE_H
#define PEND_CURVE_CURVE_H

#include "algebra/poly_modular.h"
#include "lagrange/terms.h"
#include "oscillator/potential.h"

typedef enum { CURVE_PSI, CURVE_DT, CURVE_PHIDOT, CURVE_TIME } CurveKind;

static inline const char *curve_name(CurveKind kind)
{
    static const char *const names[] = {"psi", "dt", "phidot", "t"};
    return names[kind];
}

Status curve_series(Series *out, Potential *v, CurveKind kind, long order);

/* The same exact coefficients, reduced at each of `count` points without being stored.
 * out[i] receives those at points[i], from power 0 to Shape.top. */
Status curve_residues(uint64_t *const *out, const ModPoint *points, size_t count, Potential *v,
                      CurveKind kind, long order);

/* The series as a triangle: a row for each power from 1 to last_row. */
typedef struct {
    Potential *potential; /* borrowed */
    CurveKind kind;
    bool even;
    Rows rows;
    long last_row;
    bool rational; /* V is a potential and every term a number, so curve_stream can make them */
} CurveTable;

Status curve_table(CurveTable *out, Potential *v, CurveKind kind, long order);

/* The selected terms of a rational table, each divided by `divisor`: 1, -1 or 2. */
Status curve_stream(const CurveTable *table, long divisor, Selection selection,
                    const Receiver *receiver);

#endif
