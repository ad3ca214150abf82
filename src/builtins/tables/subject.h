/* What `table` and `emit` are asked for: the terms of a value, and how many of them. A curve with
 * rational terms and an OEIS entry are streamed, and never built whole. So is the table of a plain
 * series of exact numbers. */
#ifndef PEND_BUILTINS_TABLES_SUBJECT_H
#define PEND_BUILTINS_TABLES_SUBJECT_H

#include "builtins/tables/entries.h"
#include "curve/curve.h"

typedef struct {
    Interp *in;
    Value *value;         /* NULL for a stream, which is either */
    OeisEntry entry;      /* an entry, if this has a recipe, */
    const Series *series; /* a plain series, */
    CurveTable curve;     /* or else this; */
    long divisor;         /* the last two over 1, -1 or 2 */
    Rows rows;
    Selection selection; /* of a value, `to` counts only in subject_stream */
    long offset;         /* the b-file index of position 0 */
} Subject;

/* Reads an argument of a lazy built-in as a table, and takes `part` of each term. */
Status subject_read(Subject *out, Call *call, Argument *arg, Part part);
/* The entry of that name, at its default length. */
Status subject_of_entry(Subject *out, Interp *in, const char *name);
/* How many terms there are to choose from. */
int64_t subject_length(const Subject *subject);
/* Narrows it by the option `rows` or `terms`. */
Status subject_select(Subject *subject, Call *call);

/* That of a value, which is a list, fails on reaching a term that is no exact number. */
Status subject_stream(const Subject *subject, const Receiver *receiver);
/* The selected terms, as a list or a list of rows. */
Status subject_value(Value **out, const Subject *subject);

/* The `run` of table, numerators and denominators, whose variant is a Part. */
Status subject_run_table(Call *call);

#endif
