/* What a pendulum's motion looks like: the evidence by which readings and units are chosen. */
#ifndef PEND_RECORDING_PLAUSIBLE_H
#define PEND_RECORDING_PLAUSIBLE_H

#include "recording/recording.h"
#include "recording/statistics.h"

#define STANDARD_GRAVITY 9.80665
#define PERIOD_USUAL_LEAST 0.25 /* seconds, for 1.6 cm */
#define RADIANS_MOST 3.2        /* of an amplitude, with some room for noise */
#define DEGREES_MOST 185
#define LAW_FACTOR 2.5

/* Of a pendulum from 1.6 cm to 25 m. */
bool is_usual_period(double seconds);

/* T/T0 = (2/pi) K(m), with m = sin(amplitude/2)^2 < 1. */
double pendulum_period(double m);

/* Whether the period changes with the amplitude as a pendulum's does, within LAW_FACTOR. */
typedef enum { LAW_BROKEN = -1, LAW_UNSURE, LAW_OBEYED } Lawfulness;

/* A recording in brief, before its angles are converted. */
typedef struct {
    double period;    /* typical */
    double amplitude; /* the largest, in `unit` */
    Unit unit;        /* UNIT_NONE unless all angles have the same */
    double share;     /* of the time, in which it swings freely */
    size_t cycles;
    Lawfulness law;
} Outline;

Outline outline_of(const Recording *recording);
/* Whether both could be the same motion. */
bool outlines_agree(const Outline *a, const Outline *b);
/* Appends " (a period of 1.2 s, swings of 30)". */
void outline_describe(Text *out, const Outline *outline);

/* A trend of periods against the pendulum's T/T0 - 1 at each amplitude, in radians. */
void add_growth(Trend *trend, double amplitude, double period);
/* That of the timings, or of the widest trial, if a unit of the angles is so many radians. */
Trend recording_growth(const Recording *recording, double radians);
/* Whether it surely grows as the pendulum's does, within a factor; or surely hardly at all. */
bool grows_as_pendulum(const Trend *trend, double factor);
bool stays_level(const Trend *trend);

/* A trend of the logarithms, without any point that has none. */
void add_logarithms(Trend *trend, double x, double y);
/* Whether y surely grows with x, as a power that is within `margin` of a half. */
bool grows_as_root(const Trend *trend, double margin);
/* By more than a ruler would, on one pendulum. */
bool lengths_differ(double least, double greatest);

#endif
