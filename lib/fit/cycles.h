/* The amplitude and period of each cycle of a recording. */
#ifndef PEND_FIT_CYCLES_H
#define PEND_FIT_CYCLES_H

#include "recording/recording.h"

typedef enum {
    CYCLES_WAVEFORM, /* from a fitted waveform about each crossing */
    CYCLES_PAPER,    /* from the signs and extremes of the samples, as in Klee's analysis */
} CycleMethod;

/* The variances of a time and of an amplitude. */
typedef struct {
    double time, amplitude;
} Doubt;

/* Where a cycle starts or ends. */
typedef struct {
    double time, amplitude;
    Doubt doubt;
} Passage;

typedef struct {
    double amplitude;   /* radians; NaN in a table that has none */
    double alpha;       /* set by a table of energies, or else by oscillator_assign_energies */
    double period;      /* as measured */
    double error;       /* of the period, once the default fit has used it */
    double friction;    /* the share by which friction has lengthened it */
    double time;        /* of its middle; 0 in a table without times */
    double length;      /* of the pendulum in metres, where a table gives it; else 0 */
    size_t line;        /* in a table */
    size_t trial;       /* from 0 */
    bool follows;       /* it starts where the last one ended, and shares that passage */
    Passage start, end; /* all 0 but by the waveform method */
} Cycle;

/* Without the share of friction. */
static inline double cycle_free_period(const Cycle *cycle)
{
    return cycle->period / (1 + cycle->friction);
}

typedef struct {
    Cycle *items;
    size_t count, capacity;
} Cycles;

/* In order of trial and time. A table gives its rows, whatever the method. Clear *out even after a
 * failure. */
Status recording_cycles(Cycles *out, const Recording *recording, CycleMethod method);
void cycles_clear(Cycles *cycles);
void cycles_add(Cycles *cycles, Cycle cycle);

/* The waveform method, for one stretch of one trial. */
void waveform_cycles(Cycles *out, const Trial *trial, const Stretch *stretch, size_t trial_index);

#endif
