/* The inside of a lineage. */
#ifndef PEND_ALGEBRA_LINEAGE_INTERNAL_H
#define PEND_ALGEBRA_LINEAGE_INTERNAL_H

#include "algebra/lineage.h"

#include <stdint.h>

typedef enum {
    LINEAGE_RATIONAL,
    LINEAGE_PI,
    LINEAGE_BALL,
    LINEAGE_COMBINED,
    LINEAGE_APPLIED,
    LINEAGE_COMPUTED, /* or a special function, where `operation` is not 0 */
} LineageKind;

/* Each passes to whatever is made from it. */
enum {
    LINEAGE_INEXACT = 1, /* it is not to be had as a fraction */
    LINEAGE_BOUNDED = 2, /* more precision may not narrow it */
    LINEAGE_RETRIED = 4, /* it has had to be worked out again */
};

typedef struct {
    Real ball;
    unsigned long pass; /* the last evaluation that used it, */
    uint32_t uses;      /* and how often */
} Known;

typedef struct {
    Computation computation;
    size_t count;
    Lineage *operands[];
} Computed;

struct Lineage {
    uint32_t references;
    uint8_t kind, operation, flags; /* a LineageKind; a FormulaKind or an Elementary */
    uint8_t size;                   /* its steps, counted as a tree, up to UINT8_MAX */
    union {
        Known *known;
        Lineage *next; /* of those that wait to be freed */
    };
    union {
        Lineage *operands[2];
        mpq_ptr rational;
        Computed *computed;
    };
};

static inline Lineage *const *lineage_operands(size_t *count, const Lineage *x)
{
    if (x->kind == LINEAGE_COMPUTED) {
        *count = x->computed->count;
        return x->computed->operands;
    }
    *count = x->kind == LINEAGE_COMBINED ? 2 : x->kind == LINEAGE_APPLIED;
    return x->operands;
}

Known *known_new(mpfr_prec_t precision);
/* Accepts NULL. */
void known_free(Known *known);

/* Turns a lineage into the fraction that it has been found to be. */
void lineage_set_rational(Lineage *x, mpq_srcptr value);

/* The last step of a combination or application, from the balls of its operands. A ball may be NULL
 * where that operand is a fraction. */
Status lineage_step(Real *out, const Lineage *x, const Real *a, const Real *b);

/* The same for a special function. */
Status lineage_special_step(Real *out, const Lineage *x, const Number *arguments);

#endif
