/* Compiling formulas. Equal gates are found in a hash table. */
#include "analysis/circuit.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/memory.h"
#include "formula/quotient.h"
#include "number/number.h"

#include <string.h>

/* After a failure each step gives gate 0. */
typedef struct {
    Circuit *circuit;
    const Variable *variables;
    size_t capacity;
    size_t *slots, slot_count; /* a gate's index, or 0 for none: inputs are not listed */
    Status status;
} Compiler;

static size_t *find_slot(const Compiler *c, const Gate *gate)
{
    size_t hash = gate->kind + 8 * gate->fn;
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        hash = hash * 1000003 + gate->operands[i];
    if (gate->constant.length) {
        mpq_srcptr first = gate->constant.terms->coefficient;
        hash += mpz_get_ui(mpq_numref(first)) * 8191 + mpz_get_ui(mpq_denref(first));
    }
    for (hash = hash * 0x9e3779b1U >> 8;; hash++) {
        size_t *slot = c->slots + hash % c->slot_count;
        const Gate *other = c->circuit->gates + *slot;
        if (!*slot || (other->kind == gate->kind && other->fn == gate->fn &&
                       !memcmp(other->operands, gate->operands, sizeof gate->operands) &&
                       poly_equal(&other->constant, &gate->constant)))
            return slot;
    }
}

/* Takes over the gate's constant. */
static size_t add_gate(Compiler *c, Gate gate)
{
    Circuit *circuit = c->circuit;
    if (2 * circuit->count >= c->slot_count) {
        memory_free(c->slots);
        c->slot_count = 8 * circuit->count + 1;
        c->slots = memory_new(c->slot_count, sizeof *c->slots);
        for (size_t i = circuit->inputs; i < circuit->count; i++)
            *find_slot(c, circuit->gates + i) = i;
    }
    size_t *slot = find_slot(c, &gate);
    if (*slot) {
        poly_clear(&gate.constant);
        return *slot;
    }
    circuit->gates = memory_grow(circuit->gates, &c->capacity, circuit->count + 1, sizeof gate);
    circuit->gates[circuit->count] = gate;
    return *slot = circuit->count++;
}

static size_t add_constant(Compiler *c, const Poly *p)
{
    Gate gate = {.kind = FORMULA_POLY};
    poly_set(&gate.constant, p);
    return add_gate(c, gate);
}

static size_t add_operation(Compiler *c, FormulaKind kind, size_t left, size_t right)
{
    if (kind == FORMULA_MUL && poly_is_one(&c->circuit->gates[left].constant))
        return right;
    return add_gate(c, (Gate){.kind = kind, .operands = {left, right}});
}

/* factor base^exponent, by squaring. */
static size_t times_power(Compiler *c, size_t factor, size_t base, long exponent)
{
    const FormulaKind kind = exponent < 0 ? FORMULA_DIV : FORMULA_MUL;
    for (; exponent; exponent /= 2) {
        if (exponent % 2)
            factor = add_operation(c, kind, factor, base);
        if (exponent / 2)
            base = add_operation(c, FORMULA_MUL, base, base);
    }
    return factor;
}

/* By Horner's rule in each of the first `inputs` variables. */
static size_t add_poly(Compiler *c, const Poly *p, size_t inputs)
{
    if (poly_is_number(p))
        return add_constant(c, p);
    if (!inputs) {
        c->status = c->status ? c->status : fail("the formula holds a symbol");
        return 0;
    }
    Poly rest = {0}, coefficient = {0};
    size_t sum = 0;
    long last = 0, power = 0;
    poly_set(&rest, p);
    for (bool first = true; rest.length && !budget_stopped(); first = false, last = power) {
        poly_take_leading(&coefficient, &power, &rest, c->variables[inputs - 1]);
        const size_t term = add_poly(c, &coefficient, inputs - 1);
        sum = first ? term
                    : add_operation(c, FORMULA_ADD, times_power(c, sum, inputs - 1, last - power),
                                    term);
    }
    poly_clear(&rest);
    poly_clear(&coefficient);
    return times_power(c, sum, inputs - 1, last);
}

static size_t add_formula(Compiler *c, Formula *f);

static size_t add_leaf(Compiler *c, const Poly *p)
{
    if (!poly_has_divisor(p))
        return add_poly(c, p, c->circuit->inputs);
    Formula *quotient = NULL;
    c->status = quotient_to_formula(&quotient, p);
    const size_t gate = c->status ? 0 : add_formula(c, quotient);
    formula_release(quotient);
    return gate;
}

static size_t add_formula(Compiler *c, Formula *f)
{
    if (c->status)
        return 0;
    if (f->kind == FORMULA_POLY)
        return add_leaf(c, &f->poly);
    if (f->kind == FORMULA_APPLY) {
        Formula *arguments[MOST_ARGUMENTS];
        Gate gate = {.kind = FORMULA_APPLY, .fn = f->fn};
        formula_arguments(arguments, f->fn, f->left);
        for (int i = 0; i < function_arity(f->fn); i++)
            gate.operands[i] = add_formula(c, arguments[i]);
        return add_gate(c, gate);
    }
    size_t left = add_formula(c, f->left);
    mpq_srcptr exponent = f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    if (!exponent || mpz_cmp_ui(mpq_denref(exponent), 2) > 0 ||
        !mpz_fits_sint_p(mpq_numref(exponent)))
        return add_operation(c, f->kind, left, add_formula(c, f->right));
    if (!number_is_integer(exponent))
        left = add_gate(c, (Gate){.kind = FORMULA_APPLY, .fn = FN_SQRT, .operands = {left}});
    Poly one = {0};
    poly_set_si(&one, 1, 1);
    const size_t start = add_gate(c, (Gate){.kind = FORMULA_POLY, .constant = one});
    return times_power(c, start, left, mpz_get_si(mpq_numref(exponent)));
}

static Status set_floats(Circuit *c)
{
    Registers r = {0};
    Status status = registers_prepare(&r, c, 96);
    c->floats = memory_new(c->count, sizeof *c->floats);
    for (size_t i = 0; i < c->count; i++)
        c->floats[i] = mpfr_get_ld(r.balls[i].mid, MPFR_RNDN);
    registers_clear(&r);
    return status;
}

Status circuit_compile(Circuit *out, Formula *const *formulas, size_t count,
                       const Variable *variables, size_t inputs)
{
    circuit_clear(out);
    *out = (Circuit){.gates = memory_new(inputs, sizeof *out->gates),
                     .count = inputs,
                     .inputs = inputs,
                     .outputs = memory_new(count, sizeof *out->outputs),
                     .output_count = count};
    Compiler compiler = {out, variables, .capacity = inputs};
    for (size_t i = 0; i < count; i++)
        out->outputs[i] = add_formula(&compiler, formulas[i]);
    memory_free(compiler.slots);
    TRY(compiler.status);
    TRY(budget_check());
    return set_floats(out);
}

void circuit_clear(Circuit *c)
{
    for (size_t i = 0; i < c->count; i++)
        poly_clear(&c->gates[i].constant);
    memory_free(c->gates);
    memory_free(c->outputs);
    memory_free(c->floats);
    *c = (Circuit){0};
}
