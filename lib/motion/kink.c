#include "motion/kink.h"

#include "analysis/formula_root.h"
#include "base/budget.h"

/* 0 where it is not certain, or u has no value. */
static int sign_at(Real *spare, const Formula *u, const Real *x)
{
    Status status = formula_evaluate(spare, u, VAR_Q, x);
    status_free(status);
    return status ? 0 : real_sign(spare);
}

Status kink_between(Real *out, const Formula **vanishing, const Formula *f, const Real *from,
                    const Real *to)
{
    *vanishing = NULL;
    for (int i = 0; !*vanishing && i < 2; i++)
        if (i ? f->right : f->left)
            TRY(kink_between(out, vanishing, i ? f->right : f->left, from, to));
    if (*vanishing || f->kind != FORMULA_APPLY || f->fn != FN_ABS)
        return OK;
    const int sign = sign_at(out, f->left, from);
    if (!sign || sign_at(out, f->left, to) != -sign)
        return OK;
    Formula *slope = NULL;
    TRY(formula_diff(&slope, f->left, VAR_Q));
    Status status = formula_root_between(out, f->left, slope, (sign < 0 ? from : to)->mid,
                                         (sign < 0 ? to : from)->mid);
    formula_release(slope);
    *vanishing = status ? NULL : f->left;
    status_free(status);
    return budget_check();
}
