/* The value of a formula at a number, and its lineage. */
#include "formula/formula.h"

#include "number/ball.h"
#include "special/special.h"

static Status evaluate_special(Real *out, const Formula *f, Assignment at)
{
    const size_t count = (size_t)function_arity(f->fn);
    Formula *arguments[MOST_ARGUMENTS];
    formula_arguments(arguments, f->fn, f->left);
    Real *balls = balls_new(count, real_precision(out));
    Number numbers[MOST_ARGUMENTS] = {0};
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++) {
        numbers[i] = (Number){formula_rational(arguments[i]), balls + i};
        if (!numbers[i].exact)
            status = formula_evaluate_at(balls + i, arguments[i], at);
    }
    if (!status)
        status = special_apply(out, NULL, f->fn, numbers);
    balls_free(balls, count);
    return status;
}

Status formula_evaluate_at(Real *out, const Formula *f, Assignment at)
{
    if (f->kind == FORMULA_POLY)
        return poly_evaluate_at(out, &f->poly, at);
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn))
        return evaluate_special(out, f, at);
    Real left;
    real_init(&left, real_precision(out));
    Status status = formula_evaluate_at(&left, f->left, at);
    if (!status && f->right)
        status = formula_evaluate_at(out, f->right, at);
    if (!status)
        status = f->right ? combine_reals(out, f->kind, &left, out) : real_apply(out, f->fn, &left);
    real_clear(&left);
    return status;
}

Status formula_evaluate(Real *out, const Formula *f, Variable x, const Real *at)
{
    return formula_evaluate_at(out, f, (Assignment){x, at != NULL, at});
}

Lineage *formula_lineage(const Formula *f, Variable x, Lineage *at)
{
    if (f->kind == FORMULA_POLY)
        return poly_lineage(&f->poly, x, at);
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn)) {
        Formula *arguments[MOST_ARGUMENTS];
        Lineage *operands[MOST_ARGUMENTS] = {0};
        formula_arguments(arguments, f->fn, f->left);
        for (int i = 0; i < function_arity(f->fn); i++)
            operands[i] = formula_lineage(arguments[i], x, at);
        return lineage_special(f->fn, operands);
    }
    Lineage *left = formula_lineage(f->left, x, at);
    return f->right ? lineage_combine(f->kind, left, formula_lineage(f->right, x, at))
                    : lineage_apply(f->fn, left);
}
