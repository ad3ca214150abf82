/* Running a circuit on each kind of number. */
#include "analysis/circuit.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "special/model.h"
#include "special/special.h"

#include <math.h>

enum { SPECIAL_BITS = 80 };

/* balls[i] is the value of the operand i. */
static Status apply_special(Real *out, const Circuit *c, const Gate *gate, const Real *const *balls)
{
    Number numbers[MOST_ARGUMENTS] = {0};
    for (int i = 0; i < function_arity(gate->fn); i++) {
        const Gate *operand = c->gates + gate->operands[i];
        const bool constant = gate->operands[i] >= c->inputs && operand->kind == FORMULA_POLY;
        numbers[i] = (Number){constant ? poly_rational(&operand->constant) : NULL, balls[i]};
    }
    return special_apply(out, NULL, gate->fn, numbers);
}

static Float apply_float(const Circuit *c, const Gate *gate)
{
    static Float (*const functions[FN_COUNT])(Float) = {sqrtl,  expl,   logl,   sinl,  cosl,  tanl,
                                                        asinl,  acosl,  atanl,  sinhl, coshl, tanhl,
                                                        asinhl, acoshl, atanhl, fabsl};
    if (!function_is_special(gate->fn))
        return functions[gate->fn](c->floats[gate->operands[0]]);
    Real *w = balls_new(MOST_ARGUMENTS + 1, SPECIAL_BITS), *result = w + MOST_ARGUMENTS;
    bool done = true;
    for (int i = 0; i < function_arity(gate->fn); i++) {
        mpfr_set_ld(w[i].mid, c->floats[gate->operands[i]], MPFR_RNDN);
        done = done && real_is_finite(w + i);
    }
    done =
        done && status_succeeded(apply_special(result, c, gate, (const Real *[]){w, w + 1, w + 2}));
    const Float value = done ? mpfr_get_ld(result->mid, MPFR_RNDN) : NAN;
    balls_free(w, MOST_ARGUMENTS + 1);
    return value;
}

void circuit_floats(Float *out, const Circuit *c, const Float *in)
{
    Float *x = c->floats;
    for (size_t i = 0; i < c->inputs; i++)
        x[i] = in[i];
    for (size_t i = c->inputs; i < c->count; i++) {
        const Gate *gate = c->gates + i;
        const size_t a = gate->operands[0], b = gate->operands[1];
        if (gate->kind == FORMULA_MUL)
            x[i] = x[a] * x[b];
        else if (gate->kind == FORMULA_ADD)
            x[i] = x[a] + x[b];
        else if (gate->kind == FORMULA_SUB)
            x[i] = x[a] - x[b];
        else if (gate->kind == FORMULA_DIV)
            x[i] = x[a] / x[b];
        else if (gate->kind != FORMULA_POLY)
            x[i] = gate->kind == FORMULA_POW ? powl(x[a], x[b]) : apply_float(c, gate);
    }
    for (size_t i = 0; i < c->output_count; i++)
        out[i] = x[c->outputs[i]];
}

Status registers_prepare(Registers *out, const Circuit *c, mpfr_prec_t precision)
{
    registers_clear(out);
    *out = (Registers){c, balls_new(c->count, precision)};
    for (size_t i = c->inputs; i < c->count; i++)
        if (c->gates[i].kind == FORMULA_POLY)
            TRY(poly_evaluate(out->balls + i, &c->gates[i].constant, VAR_Q, NULL));
    return OK;
}

void registers_clear(Registers *r)
{
    if (r->circuit)
        balls_free(r->balls, r->circuit->count);
    *r = (Registers){0};
}

Status registers_run(Registers *r)
{
    const Circuit *c = r->circuit;
    for (size_t i = c->inputs; i < c->count; i++) {
        const Gate *gate = c->gates + i;
        const size_t *at = gate->operands;
        const Real *x[] = {r->balls + at[0], r->balls + at[1], r->balls + at[2]};
        if (gate->kind == FORMULA_APPLY)
            TRY(function_is_special(gate->fn) ? apply_special(r->balls + i, c, gate, x)
                                              : real_apply(r->balls + i, gate->fn, x[0]));
        else if (gate->kind != FORMULA_POLY)
            TRY(combine_reals(r->balls + i, gate->kind, x[0], x[1]));
    }
    return OK;
}

const Real *registers_output(const Registers *r, size_t index)
{
    return r->balls + r->circuit->outputs[index];
}

/* `f` starts as the first operand, and `spare` has room for the others. */
static bool model_gate(Disc *f, Disc *spare, const Gate *gate, const Disc *models)
{
    const Disc *g = models + gate->operands[1];
    switch (gate->kind) {
    case FORMULA_ADD:
        disc_add(f, g);
        return true;
    case FORMULA_MUL:
        disc_mul(f, g);
        return true;
    case FORMULA_SUB:
        disc_neg(f);
        disc_add(f, g);
        disc_neg(f);
        return true;
    case FORMULA_DIV: {
        disc_set(spare, g);
        const bool done = disc_invert(spare);
        disc_mul(f, spare);
        return done;
    }
    case FORMULA_POW:
        if (g->length == 1 && mpfr_zero_p(g->rest))
            return disc_pow(f, g->c);
        if (!disc_apply(f, FN_LOG))
            return false;
        disc_mul(f, g);
        return disc_apply(f, FN_EXP);
    default:
        for (int i = 1; i < function_arity(gate->fn); i++)
            disc_set(spare + i - 1, models + gate->operands[i]);
        return function_is_special(gate->fn)
                   ? special_model((Disc *[]){f, spare, spare + 1}, gate->fn)
                   : disc_apply(f, gate->fn);
    }
}

bool circuit_models(Disc *out, const Registers *r, const Disc *in)
{
    const Circuit *c = r->circuit;
    const size_t count = c->count + MOST_ARGUMENTS - 1;
    Disc *models = memory_new(count, sizeof *models);
    for (size_t i = 0; i < count; i++)
        disc_init_like(models + i, in);
    bool done = true;
    for (size_t i = 0; done && i < c->count; i++) {
        const Gate *gate = c->gates + i;
        if (i >= c->inputs && gate->kind == FORMULA_POLY) {
            disc_set_real(models + i, r->balls + i);
            continue;
        }
        disc_set(models + i, i < c->inputs ? in + i : models + gate->operands[0]);
        done = (i < c->inputs || model_gate(models + i, models + c->count, gate, models)) &&
               mpfr_number_p(models[i].rest) && !budget_stopped();
    }
    for (size_t i = 0; done && i < c->output_count; i++)
        disc_set(out + i, models + c->outputs[i]);
    for (size_t i = 0; i < count; i++)
        disc_clear(models + i);
    memory_free(models);
    return done;
}
