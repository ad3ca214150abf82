/* Turning a function into a line. */
#ifndef PEND_OUTPUT_FIGURE_SAMPLE_H
#define PEND_OUTPUT_FIGURE_SAMPLE_H

#include "output/figure.h"

typedef struct {
    /* Sets the point of the parameter t. A plain failure leaves a gap there. */
    Status (*point)(Point *out, double t, void *context);
    void *context;
    double from, to;
    bool logarithmic; /* in t */
    long count;       /* of even steps; at least 1 */
    bool refine;      /* add points where the line is steep or ends, and break it where it jumps */
} Sampling;

/* Fails with the function's first failure if it has no value anywhere. *bulk receives a range of y
 * that leaves out the flanks of poles, or an empty one where there are none. */
Status trace_sample(Trace *trace, Axis *bulk, const Sampling *sampling);

#endif
