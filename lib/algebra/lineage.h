/* The lineage of an inexact number: the operations that made it from exact ones, from which it can
 * be worked out again at any precision (algebra/retry.h). Lineages never change their meaning, and
 * are shared by count. For the main thread only. */
#ifndef PEND_ALGEBRA_LINEAGE_H
#define PEND_ALGEBRA_LINEAGE_H

#include "algebra/combine.h"
#include "special/special.h"

typedef struct Lineage Lineage;

/* Any other way to a number. */
typedef struct {
    /* At the precision of `out`. The operands have been worked out: see lineage_known. */
    Status (*compute)(Real *out, void *context);
    void (*release)(void *context);
    void *context;
    bool costly; /* so that the retry raises its precision only a little */
} Computation;

/* Each gives a new reference, and takes over those to its operands. */
Lineage *lineage_rational(mpq_srcptr x);
Lineage *lineage_pi(void);
/* A ball that cannot be made narrower. */
Lineage *lineage_ball(const Real *x);
/* `op` is one of the five operators. */
Lineage *lineage_combine(FormulaKind op, Lineage *a, Lineage *b);
Lineage *lineage_apply(Elementary fn, Lineage *x);
/* A special function, of as many operands as it has arguments. */
Lineage *lineage_special(Elementary fn, Lineage *const *operands);
Lineage *lineage_computed(Computation computation, Lineage *const *operands, size_t count);

Lineage *lineage_retain(Lineage *x);
/* Accepts NULL. */
void lineage_release(Lineage *x);

/* Takes over `x`, whose value is `ball`. It gives `x` back, or the bare ball where the lineages
 * have outgrown their share of memory. */
Lineage *lineage_trimmed(Lineage *x, const Real *ball);

/* The narrowest ball that it has at hand, or NULL; and a way to give it one. */
const Real *lineage_known(const Lineage *x);
void lineage_learn(Lineage *x, const Real *ball);

/* True only where the two are certainly made alike. */
bool lineage_same(const Lineage *a, const Lineage *b);

/* Works it out once, at `precision` or above; lineage_known then has the result. It fails with
 * FAILURE_PRECISION where that is too little for some step, and FAILURE_LIMIT where the work is
 * too long. */
Status lineage_evaluate(Lineage *x, mpfr_prec_t precision);

/* The fraction that it is, where it was made of fractions alone and that is not too long to work
 * out; else NULL. Borrowed. */
mpq_srcptr lineage_exactly(Lineage *x);

#endif
