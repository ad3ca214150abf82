/* A whole table of powers, stored in lowest terms. */
#ifndef PEND_CURVE_RATIONAL_TABLE_H
#define PEND_CURVE_RATIONAL_TABLE_H

#include "curve/powers.h"

/* T(n, m) is rows[n] + m, for 0 <= m <= n <= top. A row of zeros is NULL. Start from {0}. */
typedef struct {
    long top;
    mpq_ptr *rows;
} RationalTable;

/* Refuses `name` where it cannot fit in memory. Clear the table even after a failure. */
Status rational_table_init(RationalTable *table, PowersJob job, const PowersMethod *method,
                           const char *name);
void rational_table_clear(RationalTable *table);

#endif
