/* The comparison of a b-file with the OEIS entry that pend computes. */
#ifndef PEND_VERIFY_SEQUENCE_H
#define PEND_VERIFY_SEQUENCE_H

#include "oeis/entries.h"

enum { A_NUMBER_SIZE = 8 };

/* Whether the file's name holds an A-number, as "b273506 (1).txt" does; then `out` is "A273506". */
bool sequence_in_name(char out[A_NUMBER_SIZE], const char *path);

typedef struct {
    const OeisEntry *entry;
    int64_t offset;       /* the index that the file gives to the entry's first term */
    size_t batch_bytes;   /* the most of the file to hold at once; 0 for the default */
    int64_t first, count; /* set by the check: the file's indices */
} SequenceCheck;

/* Reads the file once. A failure names its first fault, in form or in value, with the line. */
Status sequence_check_file(SequenceCheck *check, const char *path);

#endif
