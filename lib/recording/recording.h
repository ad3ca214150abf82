/* A recording of free swings: trials of time and angle, or a table of periods. Start from {0}. */
#ifndef PEND_RECORDING_RECORDING_H
#define PEND_RECORDING_RECORDING_H

#include "recording/heading.h"
#include "recording/remarks.h"
#include "recording/swings.h"

/* Once loading has finished, angles are in radians. `unit` is then that of the file. */
typedef struct {
    double *time; /* in seconds, rising strictly */
    double *angle;
    size_t length;
    Swings swings;
    Unit unit;
    bool whole_numbers; /* in the file */
} Trial;

/* A row of a table of periods. */
typedef struct {
    double amplitude; /* NaN where a table of lengths gives none */
    double period;    /* of one swing, in seconds */
    size_t line;
    Unit unit;
    double length; /* of the pendulum, in metres; 0 where the table gives none */
    double time;   /* of its middle, for a cycle from a list of peaks; else 0 */
} Timing;

typedef struct {
    Trial *trials;
    size_t trial_count, trial_capacity;
    Timing *timings;
    size_t timing_count, timing_capacity;
    bool energies;  /* the timings hold alpha in place of the amplitude */
    bool lengths;   /* the timings are of pendulums of several lengths */
    double swings;  /* what the entries of the table were divided by; 0 for a list of peaks */
    bool geometric; /* the angles come from a fitted circle */
    bool shallow;   /* one whose radius is in doubt */
    bool frames;    /* the times have no unit, and are so even that they may count frames */
    bool guessed;   /* no heading named the columns that were read */
    bool simulated; /* the first line of a file says so */
    size_t files, samples;
    char *name;  /* of the first file */
    Text layout; /* and how it was read */
    Unit time_unit, angle_unit;
    double counts_per_turn;
    Remarks remarks;
    bool swings_given; /* by the user */
} Recording;

void recording_clear(Recording *recording);
void recording_add_timing(Recording *recording, Timing timing);
/* Both hold traces, or tables of the same quantities. */
bool recording_is_like(const Recording *a, const Recording *b);
/* Moves the measurements and remarks of `part` to the end of the recording, and clears it. */
void recording_absorb(Recording *recording, Recording *part);
/* The same, but it fails where they are not alike. `first` names what the recording holds. */
Status recording_join(Recording *recording, Recording *part, const char *first);
void trial_clear(Trial *trial);

/* Two or three lines on what was understood, each with its line end. */
void recording_describe(Text *out, const Recording *recording);

#endif
