/* The line, cut into stretches, and what intervals and Taylor models show of V on each. */
#ifndef PEND_EQUILIBRIUM_MINIMUM_STRETCH_H
#define PEND_EQUILIBRIUM_MINIMUM_STRETCH_H

#include "equilibrium/minimum_internal.h"

typedef enum {
    STRETCH_OPEN,
    /* V is monotonic or convex or concave there, or has no value. So a minimum inside it shows in
     * the slopes at its ends. */
    STRETCH_SETTLED,
    STRETCH_GIVEN_UP, /* it is too narrow, too far out, or V is lost in rounding */
} Progress;

/* An end of a stretch. */
typedef struct {
    int slope;    /* its sign, or 0 where that is not certain */
    bool outside; /* of the domain */
} Post;

/* None has 0 inside it. */
typedef struct Stretch {
    Interval *q, *value;
    Interval *cut; /* the point at which it would be cut */
    Post ends[2], at_cut;
    Progress progress;
    bool bottomless; /* V may have a pole or a gap there */
    long depth;      /* the cuts that led to it */
    struct Stretch *beside[2];
} Stretch;

typedef struct Gauge Gauge;

Gauge *gauge_new(const Terrain *terrain);
void gauge_free(Gauge *gauge);
/* V, V' or V'' over an interval. */
void gauge_enclose(Interval *out, const Gauge *gauge, int derivative, const Interval *q);

/* The stretches of a range, as a list from the left. */
Stretch *stretches_new(Gauge *gauge, const Interval *range);
void stretches_free(Stretch *first);
/* An open stretch becomes its own left part, with the right part beside it. */
void stretch_cut(Stretch *s, Gauge *gauge);

/* The minimum in a bracket. Where V may be bottomless there, it is found only if an exact expansion
 * shows it. Clear `out` in any case. */
Status dip_find(Dip *out, bool *found, const Terrain *terrain, const Gauge *gauge,
                const Interval *bracket, bool bottomless);

#endif
