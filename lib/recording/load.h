/* From a file to a recording. See doc/recordings.md, and doc/methods/lab.md for the rules.
 */
#ifndef PEND_RECORDING_LOAD_H
#define PEND_RECORDING_LOAD_H

#include "recording/grid.h"
#include "recording/recording.h"

enum { LIMIT_RECORDING_BYTES = 1 << 30 };

/* A column by its heading, or else by its number from 1. */
typedef struct {
    const char *heading;
    size_t number;
} ColumnName;

typedef struct {
    const ColumnName *names;
    size_t count;
} ColumnChoice;

/* What to do where time runs backwards. */
typedef enum { BACKWARDS_REFUSE, BACKWARDS_DROP, BACKWARDS_SPLIT, BACKWARDS_SORT } Backwards;

/* Whatever is 0 is inferred. */
typedef struct {
    ColumnChoice columns[CHOSEN_ROLES];
    ColumnChoice sheets; /* of a workbook, named in the same way */
    TableDialect dialect;
    Unit unit, time_unit;
    Unit likely_time_unit; /* for a second reading, where the first gave no pendulum's period */
    double length_unit;    /* in metres, of a column of lengths */
    double counts_per_turn;
    double rate;     /* samples a second */
    double swings;   /* periods in each timed entry */
    double length;   /* of the pendulum, in the unit of x */
    double from, to; /* the window, in seconds */
    Backwards backwards;
} LoadOptions;

/* The name of the option for a role below CHOSEN_ROLES. */
const char *role_name(Role role);

/* Adds the trials in the bytes of a workbook, or of a text in any encoding, and clears the bytes. A
 * failure names the file. */
Status recording_add_file(Recording *recording, const char *name, Text *bytes,
                          const LoadOptions *options);

/* After the last file: settles the unit of the angles, and fails where nothing swings. */
Status recording_finish(Recording *recording, const LoadOptions *options);

#endif
