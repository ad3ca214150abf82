#include "tunnel/identity.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "number/ball.h"

#include <math.h>

enum { SPARE_BITS = 1024, POINTS = 64, ROUNDS = 4 };

mpfr_prec_t identity_precision(void)
{
    return constant_precision() + SPARE_BITS;
}

/* Gives each symbol of the two formulas a value, which is small or large by the round. */
static Status sample_symbols(Formula *pair[2], int round)
{
    Poly number = {0};
    Status status = OK;
    Variable x = 0;
    for (long i = 0; !status && (formula_other_symbol(&x, pair[0], VAR_Q, VAR_Q) ||
                                 formula_other_symbol(&x, pair[1], VAR_Q, VAR_Q));
         i++) {
        poly_set_si(&number, 701 + 262 * i * i, (round >> (i % 2)) % 2 ? 17 : 65537);
        for (int j = 0; j < 2 && !status; j++)
            status = formula_replace(pair + j, x, &number);
    }
    poly_clear(&number);
    return status;
}

static bool agree_at(Formula *const pair[2], const Real *places, Real *values)
{
    const bool first = status_succeeded(formula_evaluate(values, pair[0], VAR_Q, places));
    const bool second = status_succeeded(formula_evaluate(values + 1, pair[1], VAR_Q, places + 1));
    real_sub(values, values, values + 1);
    return first == second && !(first && real_sign(values));
}

bool identity_holds(Formula *f, Formula *g, const Real *shift, int sign, const Real *span)
{
    Formula *pair[2] = {formula_retain(f), formula_retain(g)};
    Real *places = balls_new(4, identity_precision());
    const bool varies = formula_depends_on(f, VAR_Q) || formula_depends_on(g, VAR_Q);
    bool holds = status_succeeded(sample_symbols(pair, 0));
    for (int i = 0; holds && i < (varies ? POINTS : 1) && !budget_stopped(); i++) {
        ball_set_double(places, 2 * fmod((i + 1) * (sqrt(5) - 1) / 2, 1) - 0.5);
        if (span)
            real_mul(places, places, span);
        real_scale(places + 1, places, sign, 1);
        if (shift)
            real_add(places + 1, places + 1, shift);
        holds = agree_at(pair, places, places + 2);
    }
    balls_free(places, 4);
    formula_release(pair[0]);
    formula_release(pair[1]);
    return holds;
}

int steady_sign(Formula *f)
{
    Real *value = balls_new(1, identity_precision());
    int total = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Formula *pair[2] = {formula_retain(f), formula_retain(f)};
        if (status_succeeded(sample_symbols(pair, round)) &&
            status_succeeded(formula_evaluate(value, pair[0], VAR_Q, NULL)))
            total += real_sign(value);
        formula_release(pair[0]);
        formula_release(pair[1]);
    }
    balls_free(value, 1);
    return total / ROUNDS;
}
