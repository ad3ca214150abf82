/* The samples of one run as a file gives them, and the steps that make trials of them. */
#ifndef PEND_RECORDING_TRACK_H
#define PEND_RECORDING_TRACK_H

#include "recording/layout.h"

/* What lies between a sample and the one before. */
typedef enum {
    BREAK_NONE,
    BREAK_POSSIBLE, /* a blank line or a text: a new trial, if the time starts again */
    BREAK_SURE,
} Break;

typedef struct {
    double time, value[SIGNALS_MOST];
    uint32_t line;
    uint32_t index; /* its place among the rows, also where some lack a value */
    Break before;
} Sample;

typedef struct {
    Sample *samples;
    size_t count, capacity;
    Reading reading;
    size_t signal_count;
    Unit unit, time_unit; /* as the file names them */
    bool clock;           /* the times are times of day */
    bool counted;         /* the times count samples, to be divided by the rate */
    double least_bow;     /* as in Layout */
    bool no_arc;          /* track_finish failed because the positions fit no circle */
} Track;

/* Room for one more sample, zeroed. */
Sample *track_add(Track *track) __attribute__((returns_nonnull));

/* Turns the track into trials of the recording, and leaves it empty. */
Status track_finish(Track *track, Recording *recording, const LoadOptions *options);

/* Brings the times into order and into seconds, and applies the window. Within each trial they then
 * rise strictly; BREAK_SURE starts the next. */
Status track_settle_time(Track *track, Recording *recording, const LoadOptions *options);

/* Where the settled samples are turning points, makes timings of them and empties the track. */
Status track_take_peaks(Track *track, Recording *recording, const LoadOptions *options);

/* These fill the angles of a trial, which has its times already. */
/* The angle about the centre of the circle that fits the points best. */
Status angles_from_circle(Trial *trial, const Sample *samples, double least_bow,
                          Recording *recording);
/* The integral of the velocity about the main axis, less its drift. It may shorten the trial. */
void angles_from_velocity(Trial *trial, const Sample *samples, size_t axes, Remarks *remarks);

/* The samples in which a gyroscope swings freely. */
typedef struct {
    size_t first, count;
    double alignment; /* the cosine between its axis and that of the whole log */
} Release;

/* Returns how many there are, in order. Free *out. */
size_t find_releases(Release **out, const Sample *samples, size_t count, size_t axes);

/* The unit of a column of angles: the option's if there is one, with a warning if they differ. */
Unit settle_angle_unit(Unit written, const LoadOptions *options, Remarks *remarks);

#endif
