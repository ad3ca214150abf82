/* One cell of a table: a number or a time of day, however it is spelled. */
#ifndef PEND_SHEET_CELL_H
#define PEND_SHEET_CELL_H

#include "sheet/unit.h"

typedef enum {
    CELL_EMPTY, /* also NaN, n/a and a spreadsheet's errors */
    CELL_TEXT,
    CELL_STAMP, /* the time of day that a serial monitor puts before every line */
    CELL_CLOCK, /* seconds since midnight; a date before it is ignored */
    CELL_NUMBER,
} CellKind;

typedef struct {
    double value;
    CellKind kind;
    Unit unit; /* written after the number */
} Cell;

/* `decimal` is the decimal mark, '.' or ','; the other may then group thousands. With 0, both are
 * decimal marks. */
Cell cell_read(Span text, char decimal);

/* These read from the start of the text, and return where they stopped, or NULL. */
/* A finite number in ASCII, without grouping. */
const char *scan_number(double *out, Span text, char decimal);
const char *scan_clock(double *out, Span text);

#endif
