#include "verify/claims.h"

#include "oscillator/hamiltonian.h"
#include "period/period.h"
#include "period/uniform.h"

CurveKind claim_curve(Claim claim)
{
    static const CurveKind curves[] = {CURVE_PSI, CURVE_DT, CURVE_PHIDOT, CURVE_TIME};
    return curves[claim];
}

const char *claim_name(Claim claim)
{
    static const char *const names[CLAIM_COUNT] = {"psi",  "dt", "phidot",   "t",
                                                   "area", "f",  "position", "angle"};
    return names[claim];
}

Status claim_wrong(Claim claim, Variable variable, long power)
{
    return fail("%s is wrong, first in the coefficient of %s^%ld", claim_name(claim),
                variable == VAR_B ? "b" : "alpha", power);
}

Status claims_variable(Variable *z, long *top, const Claims *claims)
{
    bool even = false;
    TRY(potential_is_symmetric(&even, claims->v, claims->order));
    *z = even ? VAR_ALPHA : VAR_B;
    *top = even ? claims->order : 2 * claims->order;
    return OK;
}

static Status ask_solver(Series *out, const Claims *claims, Claim claim)
{
    switch (claim) {
    case CLAIM_AREA:
        return area_series(out, claims->v, claims->order);
    case CLAIM_PERIOD:
        return period_series(out, claims->v, claims->order);
    case CLAIM_POSITION:
        return position_series(out, claims->v, claims->order);
    case CLAIM_ANGLE:
        return angle_series(out, claims->v, claims->order);
    default:
        return curve_series(out, claims->v, claim_curve(claim), claims->order);
    }
}

/* The equations also hold on the mirror images of the motion. Its start rules those out. */
static bool starts_rightly(const Series *s, Claim claim)
{
    const Poly *first = series_at(s, 0);
    Variable x = VAR_END;
    if (claim == CLAIM_POSITION || claim == CLAIM_ANGLE)
        return poly_is_variable(first, &x) &&
               x == (claim == CLAIM_ANGLE ? VAR_THETA : VAR_COS_THETA);
    return claim != CLAIM_PSI || poly_is_one(first);
}

Status claims_series(const Series **out, Series *store, const Claims *claims, Claim claim)
{
    Variable z = VAR_ALPHA;
    long top = claims->order + (claim == CLAIM_AREA);
    if (!claim_is_mean(claim))
        TRY(claims_variable(&z, &top, claims));
    if (!claims->given[claim])
        TRY(ask_solver(store, claims, claim));
    const Series *s = *out = claims->given[claim] ? claims->given[claim] : store;
    if (s->variable != z)
        return fail("%s is a series in the wrong variable", claim_name(claim));
    if (s->order != top + 1)
        return fail("%s is known below the power %ld, where it should be %ld", claim_name(claim),
                    s->order, top + 1);
    if (s->start < 0 || !starts_rightly(s, claim))
        return claim_wrong(claim, z, s->start < 0 ? s->start : 0);
    return OK;
}

Claims claims_at_order(const Claims *claims, long order)
{
    Claims lower = *claims;
    lower.order = order;
    for (Claim claim = 0; claim < CLAIM_COUNT && order != claims->order; claim++)
        lower.given[claim] = NULL;
    return lower;
}

void claim_write_power(Text *report, Claim claim, Variable z, long order)
{
    if (z == VAR_B && !claim_is_mean(claim))
        text_printf(report, "b^%ld", 2 * order);
    else
        text_printf(report, "alpha^%ld", order + (claim == CLAIM_AREA));
}
