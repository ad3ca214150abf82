/* What the heading of a column says: which quantity, in which unit. */
#ifndef PEND_RECORDING_HEADING_H
#define PEND_RECORDING_HEADING_H

#include "sheet/unit.h"

/* The roles up to ROLE_LENGTH are those that a user can give to a column. */
typedef enum {
    ROLE_TIME,
    ROLE_ANGLE,
    ROLE_X,
    ROLE_Y,
    ROLE_VELOCITY, /* angular */
    ROLE_AMPLITUDE,
    ROLE_PERIOD,
    ROLE_ALPHA,
    ROLE_LENGTH, /* of the pendulum */
    ROLE_Z,
    ROLE_INDEX, /* of a frame or sample */
    ROLE_RUN,
    ROLE_SWINGS, /* how many periods each row of a table times */
    ROLE_ACCELERATION,
    ROLE_GATE,
    ROLE_OTHER, /* known, and of no use */
    ROLE_UNKNOWN,
} Role;
enum { CHOSEN_ROLES = ROLE_LENGTH + 1 };

/* What a heading says of where its numbers come from. */
typedef enum { TRUST_NOMINAL = -2, TRUST_MODELLED, TRUST_PLAIN, TRUST_MEASURED } Trust;

typedef struct {
    Role role;
    Unit unit;
    Trust trust;
    double metres;    /* in its unit of length; 0 if it names none of a fixed size */
    double swings;    /* the 10 of "10 T" or "time for 10 periods", or a half; else 0 */
    long suffix;      /* the 10 of "T10"; else 0 */
    unsigned stem;    /* equal for headings that differ only in the number or letter of a run */
    bool capital_t;   /* just "T": a time or a period */
    bool only_timed;  /* taken for periods, though it does not say how many */
    bool frequency;   /* in cycles a second */
    bool instant;     /* a start or an end */
    bool squared;     /* the square of a time, whose role is ROLE_OTHER */
    bool from_origin; /* a polar angle, as video trackers name it */
    bool has_axis;    /* one of several directions */
} Heading;

/* It knows the usual words of several languages, in any letter case. */
Heading heading_read(Span text);

#endif
