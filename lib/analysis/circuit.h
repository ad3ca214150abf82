/* Formulas in several variables as one straight-line program, in which each common part is worked
 * out once. It runs on floats, on balls and on Taylor models. For the main thread only. */
#ifndef PEND_ANALYSIS_CIRCUIT_H
#define PEND_ANALYSIS_CIRCUIT_H

#include "formula/formula.h"
#include "number/disc.h"

typedef long double Float;

/* FORMULA_POLY is an input or a constant. The other kinds take earlier gates. */
typedef struct {
    FormulaKind kind;
    Elementary fn;
    size_t operands[MOST_ARGUMENTS];
    Poly constant;
} Gate;

/* The first `inputs` gates are the variables. Start from {0}. */
typedef struct {
    Gate *gates;
    size_t count, inputs;
    size_t *outputs, output_count;
    Float *floats; /* the last value of each gate */
} Circuit;

/* Fails where a formula holds another symbol. */
Status circuit_compile(Circuit *out, Formula *const *formulas, size_t count,
                       const Variable *variables, size_t inputs);
void circuit_clear(Circuit *c);

/* An output that has no real value is not finite. */
void circuit_floats(Float *out, const Circuit *c, const Float *in);

/* A ball for each gate, at one precision. Start from {0}. */
typedef struct {
    const Circuit *circuit;
    Real *balls; /* the caller sets the inputs, which come first */
} Registers;

/* Clear them even after a failure. */
Status registers_prepare(Registers *out, const Circuit *c, mpfr_prec_t precision);
void registers_clear(Registers *r);
Status registers_run(Registers *r);
const Real *registers_output(const Registers *r, size_t index);
/* With the constants of `r`. False where an output is not shown to be analytic. */
bool circuit_models(Disc *out, const Registers *r, const Disc *in);

#endif
