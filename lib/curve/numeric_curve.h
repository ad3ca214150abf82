/* The rows of a curve whose potential holds no symbol. The series, the residues and the stream
 * of terms all come from these. */
#ifndef PEND_CURVE_NUMERIC_CURVE_H
#define PEND_CURVE_NUMERIC_CURVE_H

#include "curve/weights.h"

typedef struct {
    CurveKind kind;
    mpq_ptr g;
    Powers powers;
    size_t slots;
    PowersRow *rows; /* one for each slot */
} NumericCurve;

/* What the caller will do with the rows, which sets the memory that it needs. */
typedef enum { USE_TEXT, USE_SERIES, USE_RESIDUES } RowUse;

/* An estimate of the least memory that the job needs. */
Status numeric_curve_bytes(double *out, const Shape *shape, CurveKind kind, RowUse use);

/* Prepares for the rows from `first` on. Refuses `job` where it cannot fit in memory. Close the
 * curve even after a failure. */
Status numeric_curve_open(NumericCurve *curve, const Shape *shape, CurveKind kind, RowUse use,
                          long first, const char *job);
void numeric_curve_close(NumericCurve *curve);

/* One call at a time, by rising n >= 1. */
void numeric_curve_claim(NumericCurve *curve, size_t slot, long n);

/* Finishes the claimed row, in any thread: entry m is the coefficient of cos(phi)^(degree + 2m),
 * in dt where the curve is time. Ask for it `tight` before factored_reduce. */
PowersRow *numeric_curve_row(NumericCurve *curve, size_t slot, bool tight);

Status numeric_curve_stream(const Shape *shape, const CurveTable *table, long divisor,
                            Selection selection, const Receiver *receiver, const char *job);

#endif
