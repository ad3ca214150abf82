/* The whole check of a system's expansions: how far each is proved, and how far sampled. */
#ifndef PEND_VERIFY_AUDIT_H
#define PEND_VERIFY_AUDIT_H

#include "base/text.h"
#include "verify/sampled.h"

typedef struct {
    Claims claims;
    long exact_order; /* negative for an order that takes a moment */
    /* Otherwise t, position and angle, which cost the solver far more than the others do, are
     * checked to a modest order unless they are given. So is the reduction to lowest terms. */
    bool in_full;
    Lottery lottery;
} Audit;

/* Runs the checks, and adds lines that say what was checked and how. */
Status audit_run(Text *report, Audit *audit);

#endif
