/* A sheet as columns under headings. */
#ifndef PEND_RECORDING_GRID_H
#define PEND_RECORDING_GRID_H

#include "base/text.h"
#include "recording/heading.h"
#include "sheet/sheet.h"

enum { LIMIT_COLUMNS = 1000 };

typedef struct {
    Text name;  /* its heading, with the unit; may be empty */
    Text title; /* all the lines above it */
    Heading heading;
    Role named;     /* by the heading, before the data and the options correct it */
    Unit cell_unit; /* written in its first cell */
    size_t numbers, texts;
    size_t rises, falls, unit_steps; /* from one number to the next */
    size_t fractions;                /* numbers that are not whole */
    double least, greatest, last, sum;
    CellKind kind; /* of its first number */
    bool chosen;   /* an option gave it its role */
} Column;

typedef struct {
    const Sheet *sheet;
    size_t body;    /* the first row of data */
    size_t header;  /* the row after the headings; 0 without any */
    size_t width;   /* columns */
    uint32_t shape; /* of most rows */
    Column *columns;
} Grid;

/* Clear the grid even after a failure. */
Status grid_read(Grid *out, const Sheet *sheet);
void grid_clear(Grid *grid);

/* Whether the cells of the row can be trusted to lie in their columns. */
bool grid_aligns(const Grid *grid, const Row *row);

/* Reads the lines above the body into the columns, and sets `header`. */
void grid_read_headings(Grid *grid);
/* Its parts: the labels inside the first row of the body; and the heading of one column. */
void grid_read_labels(Grid *grid);
void column_set_heading(Column *column, Span name, Span unit);
/* Whether the row is a line of headings, one of them known. */
bool grid_is_header(const Grid *grid, const Row *row);
/* Fails where a line of headings inside the body gives a column another meaning or unit. */
Status grid_check_header(const Grid *grid, const Row *row);

static inline bool column_varies(const Column *column)
{
    return column->least < column->greatest;
}

bool column_keeps_rising(const Column *column);
bool column_counts_rows(const Column *column);

/* Appends `"Angle (rad)"`, or `column 2` where it has no heading. */
void grid_name_column(Text *out, const Grid *grid, size_t column);

/* Appends the start of a user's text, in quotes and safe to print. */
void quote_excerpt(Text *out, Span text);

#endif
