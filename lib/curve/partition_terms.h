/* Triangles with a term for each partition. With every coefficient of G a symbol, [x^n] G^m is a
 * sum over the partitions of n into m parts, so each term is a short product. */
#ifndef PEND_CURVE_PARTITION_TERMS_H
#define PEND_CURVE_PARTITION_TERMS_H

#include "lagrange/terms.h"

/* A partition with m parts gets weights[m] times its monomial's coefficient in G^m, for the
 * generic potential of the epsilon_n if `even`, else of the v_i. */
typedef struct PartitionTriangle {
    const char *job;
    Rows rows; /* one of the three kinds that go by partitions */
    bool even, marked;
    /* Sets weights[0] to weights[total], for the partitions of `total` in the row. */
    void (*weigh)(mpq_ptr weights, long row, long total, const void *context);
    const void *context;
} PartitionTriangle;

Status partition_terms_stream(const PartitionTriangle *triangle, Selection selection,
                              const Receiver *receiver);

#endif
