/* The terms of a triangle or a sequence, read row by row and never stored whole.
 * A term's position counts from 0, across the rows. */
#ifndef PEND_LAGRANGE_TERMS_H
#define PEND_LAGRANGE_TERMS_H

#include "base/text.h"
#include "number/number.h"

#include <stdbool.h>
#include <stdint.h>

/* What row n holds. */
typedef enum {
    ROWS_SINGLE,          /* n >= 0: one term, so a plain sequence */
    ROWS_HARMONICS,       /* n >= 0: n + 1 terms */
    ROWS_PARTITION_SUMS,  /* n >= 0: one for each partition of 0, 1, ..., n */
    ROWS_COSINES,         /* n >= 1: n terms */
    ROWS_EVEN_SINES,      /* n >= 1: 2 n terms */
    ROWS_SINES,           /* n >= 1: one for each k from 1 to 3 n with the parity of n */
    ROWS_PARTITIONS,      /* n >= 1: one for each partition of n */
    ROWS_EVEN_PARTITIONS, /* n >= 1: one for each partition of 2 n */
} Rows;

/* Counts and positions stop growing here. */
#define TERMS_LIMIT INT64_C(1000000000000000000)

/* Printing fewer limbs than this takes less time than sharing them among threads. */
enum { TERMS_PARALLEL_LIMBS = 1 << 18 };

long rows_first(Rows rows);
int64_t rows_length(Rows rows, long row);
/* The position of the row's first term. */
int64_t rows_start(Rows rows, long row);
/* The row that holds a position, or 2 LIMIT_ORDER + 1 if it lies further out: a curve in b has two
 * rows for each order. */
long rows_find(Rows rows, int64_t position);

/* The positions from <= position < to, and which part of each term. */
typedef struct {
    int64_t from, to;
    Part part;
} Selection;

/* Neighbouring terms of one row, in lowest terms. */
typedef struct {
    long row;
    int64_t position, column; /* of terms[0]; a column counts from 0 */
    int64_t row_length;
    size_t count;
    mpq_ptr terms;
} Run;

typedef struct {
    /* Optional. Turns a run into text, in any thread and in any order. */
    void (*render)(Text *out, const Run *run, const void *context);
    /* Takes each run in order, in the caller's thread. A failure ends the stream, which
     * returns it. */
    Status (*receive)(const Run *run, const Text *rendered, void *context);
    void *context;
} Receiver;

/* What makes the terms. It keeps `slots` sets of working storage, one for each run in flight. */
typedef struct {
    const char *job; /* for progress reports */
    Rows rows;
    size_t slots;   /* from pipeline_plan */
    size_t longest; /* the most terms in a run; 0 for whole rows */
    double growth;  /* the first k terms take a time proportional to k^growth */
    /* Optional. The share of the work that must go in order, one run at a time. */
    void (*claim)(void *context, size_t slot, const Run *run);
    /* Sets the terms, in any thread. Only the selected part of each has to be right. */
    void (*fill)(void *context, size_t slot, Run *run);
    void *context;
} TermSource;

Status terms_stream(const TermSource *source, Selection selection, const Receiver *receiver);

#endif
