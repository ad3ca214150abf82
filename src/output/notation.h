/* Values as formulas, in pend's own notation or in another system's. */
#ifndef PEND_OUTPUT_NOTATION_H
#define PEND_OUTPUT_NOTATION_H

#include "value/value.h"

typedef enum {
    DIALECT_PEND,
    DIALECT_LATEX,
    DIALECT_GP,
    DIALECT_MATHEMATICA,
    DIALECT_SYMPY,
    DIALECT_C,
} Dialect;

typedef struct {
    Dialect dialect;
    long digits;
    const char *const *symbols; /* the names of the script's symbols, from VAR_USER on */
    size_t symbol_count;
} Notation;

/* Appends the value, without a line end. A text is quoted, so that it reads back. */
Status notation_write(Text *out, const Value *value, const Notation *notation);

#endif
