/* The last operator, kept with its cells, so that its other levels and bands come quickly. */
#ifndef PEND_SPECTRUM_KEPT_H
#define PEND_SPECTRUM_KEPT_H

#include "algebra/lineage.h"
#include "formula/formula.h"

typedef struct Operator Operator;

/* Start from {0}. */
typedef struct {
    Operator *op;
    long bits;
    Lineage **constants; /* what those in its formula stood for, since their table may be emptied */
    size_t count, capacity;
} Kept;

void kept_clear(Kept *kept);

/* Makes kept->op the operator of operator_init, unless it is that already. */
Status kept_prepare(Kept *kept, Formula *u, const Formula *bloch, long bits);
/* Clears it after a failure, and where it has grown large. */
void kept_review(Kept *kept, Status status);

#endif
