/* A triangle's terms, in lowest terms as they are printed, summed modulo primes. */
#ifndef PEND_VERIFY_PRINTED_H
#define PEND_VERIFY_PRINTED_H

#include "curve/curve.h"

/* Whether the table's terms are numbers that go with powers of cos(phi), or with sines. */
bool printed_is_numeric(const CurveTable *table);

/* For such a table: out[i][n] is row n at points[i], from n = 1 on. The table of time has no term
 * in phi itself. */
Status printed_residues(uint64_t *const *out, const ModPoint *points, size_t count,
                        const CurveTable *table);

#endif
