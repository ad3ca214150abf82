/* The recurrence of quantum/hypervirial.h modulo one prime, for a scalable perturbation with mu set
 * to 1, and some levels side by side. An item is a word for each level (modular/lanes.h). */
#ifndef PEND_QUANTUM_MOMENT_TABLE_H
#define PEND_QUANTUM_MOMENT_TABLE_H

#include "quantum/perturbation.h"

typedef struct MomentTable MomentTable;

/* `width` is from lanes_width. A lean table, of width 1, stores few of its weights, and takes two
 * sums for one. */
MomentTable *moment_table_new(const Perturbation *h, size_t width, bool lean);
void moment_table_free(MomentTable *x);
double moment_table_bytes(const Perturbation *h, size_t width, bool lean);

/* A prime of modular/chinese.h that divides no denominator of a strength. */
void moment_table_set_prime(MomentTable *x, uint64_t p);
/* For the levels from `first` on, through the diagonal last <= order + 1. */
void moment_table_solve(const MomentTable *x, long first, long last);
/* The derivatives by the level of all that `base` has just been solved for. */
void moment_table_solve_slope(MomentTable *x, const MomentTable *base, long last);

/* The items for lambda^(2a) in e, where a < last; and for lambda^l in X(m). */
const uint64_t *moment_table_level(const MomentTable *x, long a);
const uint64_t *moment_table_at(const MomentTable *x, long m, long l);

#endif
