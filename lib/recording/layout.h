/* The ways to read a grid: which columns hold the motion, and what kind of measurement they are. */
#ifndef PEND_RECORDING_LAYOUT_H
#define PEND_RECORDING_LAYOUT_H

#include "recording/roles.h"

typedef enum {
    READING_ANGLE,
    READING_POSITION, /* x and y, or x alone with the length */
    READING_VELOCITY, /* about up to three axes */
    READING_PERIODS,  /* `time` is the column of periods, and any signal is the amplitude */
} Reading;

enum { SIGNALS_MOST = 3 };

typedef struct {
    size_t time; /* or NO_COLUMN, where the rows are counted */
    size_t signals[SIGNALS_MOST];
    size_t signal_count;
    size_t length; /* in a table, the column of lengths; or NO_COLUMN */
} Run;

/* One way to read a grid. */
typedef struct {
    Reading reading;
    Run *runs;
    size_t count, capacity;
    size_t run_column; /* numbers the trials that are stacked; or NO_COLUMN */
    int prior;         /* how well the headings speak for it */
    double least_bow;  /* for a guess at x and y: of the arc, in thirds of the scatter about it */
    bool polar;        /* an angle that is computed from x and y, about their origin */
    bool guessed;      /* no heading does */
    bool contested;    /* one of several that the headings cannot tell apart */
} Layout;

/* The readings worth trying, the likeliest first. Start from {0}. */
typedef struct {
    Layout *items;
    size_t count, capacity;
    Status doubt; /* says what to add, should none of them swing */
    Text hint;    /* the options for a table that the numbers would allow, but do not prove */
} Layouts;

Run *layout_add_run(Layout *layout, size_t time, size_t signal) __attribute__((returns_nonnull));
bool layout_uses(const Layout *layout, size_t column);
void layout_describe(Text *out, const Layout *layout, const Grid *grid);
/* Appends the options that ask for this reading of a trace: `x = 2, y = 3`. */
void layout_advise(Text *out, const Layout *layout);

/* Takes the layout over. One without runs, or one that is listed already, is dropped. */
void layouts_add(Layouts *list, Layout layout);
void layouts_clear(Layouts *list);

/* Lists the readings as a table of periods. True where that leaves no room for a trace. */
bool layouts_of_tables(Layouts *list, Grid *grid, const LoadOptions *options);
/* Its last resort. Where it finds none, it may leave a hint. */
bool layouts_guess_table(Layouts *list, Grid *grid);
/* Lists the readings as times and signals. */
void layouts_of_traces(Layouts *list, Grid *grid, const LoadOptions *options);

#endif
