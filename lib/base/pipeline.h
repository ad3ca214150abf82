/* Jobs that are worked on in parallel and delivered in order, so that no result depends on the
 * number of threads. A job keeps one of a few slots from its claim to its delivery. */
#ifndef PEND_BASE_PIPELINE_H
#define PEND_BASE_PIPELINE_H

#include "base/status.h"

#include <stdbool.h>

typedef struct {
    size_t slots;
    /* Puts the next job in the slot, or returns false. One call at a time, in any thread. */
    bool (*claim)(void *context, size_t slot);
    /* In any thread. */
    void (*work)(void *context, size_t slot);
    /* In the caller's thread, and only after budget_check has passed. */
    Status (*deliver)(void *context, size_t slot);
    void *context;
} Pipeline;

/* The slots for jobs of `each` bytes, beside `shared` bytes: one where the work is `small`, and
 * otherwise what the threads can use and the memory can hold. Refuses `job` where none fits. */
Status pipeline_plan(size_t *slots, double shared, double each, bool small, const char *job);

/* Ends with the jobs, with the first failure, or when the budget stops. */
Status pipeline_run(const Pipeline *pipeline);

#endif
