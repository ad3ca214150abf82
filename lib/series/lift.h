/* Operations on series, carried out modulo many primes and lifted to fractions. The bounds of
 * series/majorant.h say how many primes make that certain. Symbols in the coefficients are set to
 * roots of unity, at as many points as their degrees call for. */
#ifndef PEND_SERIES_LIFT_H
#define PEND_SERIES_LIFT_H

#include "series/majorant.h"

typedef struct {
    Operation operation;
    /* The same operation modulo p, in any thread. Each array has room for the longest of the
     * operands and the result, and the operands are padded with zeros. */
    void (*image)(uint64_t *out, const uint64_t *a, const uint64_t *b, const Operation *operation,
                  uint64_t p);
    double products; /* about what that costs, in products of series */
    const char *job; /* for messages and progress; or NULL */
} Lift;

/* A lift with its bounds, and estimates from them. */
typedef struct {
    Lift lift;
    Majorant majorant;
    double seconds, bytes;
    double primes;       /* the most that a coefficient takes */
    double terms, limbs; /* in the whole result, and in a typical term */
} Plan;

/* False, with nothing to clear, where there are too many symbols or points. */
bool plan_init(Plan *out, const Lift *lift);
/* Also false where a plain method is likely to be quicker, if that multiplies each of `terms`
 * terms with half of `others`, or with half of the result's where `others` is 0. */
bool plan_if_quicker(Plan *out, const Lift *lift, double terms, double others);
void plan_clear(Plan *plan);

/* Sets out[0] to out[length - 1], which are 0, and clears the plan. */
Status plan_run(Poly *out, Plan *plan);

/* In all its coefficients. */
double operand_terms(Operand x);

/* For the tests, which compare the two ways. */
typedef enum { LIFT_IF_QUICKER, LIFT_ALWAYS, LIFT_NEVER } LiftChoice;
void lift_set_choice(LiftChoice choice);

#endif
