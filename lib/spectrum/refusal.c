#include "spectrum/refusal.h"

#include "number/ball.h"
#include "spectrum/plane.h"
#include "spectrum/resonance.h"

Status refuse_no_well(void)
{
    return fail("at this eta the terms in eta leave the potential no well, and so no levels");
}

/* `cause` is why the well cannot hold its states. */
static Status refuse_resonances(const Problem *problem, const char *cause)
{
    const long degree = problem->v->kind == FORMULA_POLY ? plane_degree_of(&problem->v->poly) : -1;
    if (degree >= 0 && degree <= 2)
        return refuse_no_well();
    Status no_series = potential_check_series(problem->potential);
    const char *remedy =
        degree > 0 && degree <= LIMIT_RESONANCE_DEGREE
            ? "resonance, with the same arguments, gives the energy and the width of each"
        : no_series
            ? "to hold them in, add a wall such as 1e-30/(q - x)^2 at a point x of each barrier"
        : problem->absolute
            ? "at a high order, borel(level(k), eta) gives their heights above the minimum, with "
              "eta = hbar*sqrt(minimum.curvature/mass)"
            : "at a high order, borel(level(k), eta) gives their energies";
    status_free(no_series);
    return fail("%s, so the levels of its well are resonances, not eigenvalues; %s", cause, remedy);
}

static Status refuse_leak(const End *end, const Problem *problem)
{
    Text cause = {0};
    text_add(&cause, "this potential is not confining: it falls without bound ");
    if (mpfr_inf_p(end->place))
        text_printf(&cause, "to the %s", mpfr_sgn(end->place) > 0 ? "right" : "left");
    else
        text_printf(&cause, "at q = %.6g", problem_place(problem, end->place, 1));
    Status status = refuse_resonances(problem, text_string(&cause));
    text_clear(&cause);
    return status;
}

static Status refuse_missing(const Verdict *verdict, const Problem *problem, long level,
                             const char *limit, const char *margin)
{
    const char *plural = verdict->count == 1 ? "" : "s";
    if (verdict->end->kind == END_WAVES)
        return fail("pend cannot tell whether level %ld is bound: far out the potential keeps "
                    "oscillating, with troughs at %s, and it has %ld level%s below those",
                    level, limit, verdict->count, plural);
    if (verdict->end->attracts)
        return fail_as(FAILURE_LIMIT,
                       "level %ld is bound too weakly: the limit is %s below the continuum at %s, "
                       "which leaves %ld level%s",
                       level, margin, limit, verdict->count, plural);
    if (verdict->count == 0 && verdict->sunken) {
        Text cause = {0};
        text_printf(&cause, "no level is bound: far out the potential falls to %s", limit);
        Status status = refuse_resonances(problem, text_string(&cause));
        text_clear(&cause);
        return status;
    }
    return fail(
        "level %ld is not bound: the potential has %ld bound level%s, counted from 0 and up "
        "to %s below the continuum at %s",
        level, verdict->count, plural, margin, limit);
}

Status refuse_level(const Verdict *verdict, const Problem *problem, long level)
{
    if (verdict->outcome == LEVEL_LEAKS)
        return refuse_leak(verdict->end, problem);
    char limit[48], margin[48];
    Real *w = balls_new(2, 64);
    mpfr_set_ui_2exp(w[1].mid, 1, verdict->margin, MPFR_RNDN);
    if (size_of(verdict->end->limit.mid) > verdict->margin)
        ball_set_mpfr(w, verdict->end->limit.mid);
    Status status = problem_energy(w, problem, w);
    if (!status)
        status = problem_energy(w + 1, problem, w + 1);
    mpfr_snprintf(limit, sizeof limit, "%.6Rg", w[0].mid);
    mpfr_snprintf(margin, sizeof margin, "%.0RUe", w[1].mid);
    balls_free(w, 2);
    return status ? status : refuse_missing(verdict, problem, level, limit, margin);
}
