#include "verify/audit.h"

#include "algebra/constant.h"
#include "base/extremes.h"
#include "oscillator/hamiltonian.h"
#include "verify/exact.h"
#include "verify/sample.h"

#include <inttypes.h>
#include <math.h>

/* Powers of the curve's variable, so half the order where the system is uneven. */
enum { EXACT_NUMERIC = 12, EXACT_SYMBOLIC = 8, MODEST = 200 };
enum { POLAR_EXACT_NUMERIC = 8, POLAR_EXACT_SYMBOLIC = 4, POLAR_MODEST = 16 };

/* Coefficients that are long sums of symbols end the proof sooner. */
enum { EXACT_TERMS = 16 };

/* How far the checks go, and by what means. */
typedef struct {
    Audit *audit;
    Variable z;
    bool polar;                /* H is no potential */
    bool by_primes, decimals;  /* where it is polar, the primes serve only for area and f */
    long exact, modest;        /* the first is -1 where nothing is proved */
    long sampled[CLAIM_COUNT]; /* no more than `exact` where there is nothing left to sample */
} Course;

static long order_of_power(const Course *course, long power)
{
    return course->z == VAR_B ? power / 2 : power;
}

/* Through the order that was asked for, or else the usual one. */
static Status prove(Course *course, long usual)
{
    const Audit *audit = course->audit;
    course->exact =
        smaller(audit->exact_order < 0 ? usual : audit->exact_order, audit->claims.order);
    const Claims low = claims_at_order(&audit->claims, course->exact);
    return verify_exactly(&low);
}

static Status choose_exact_order(long *out, const Claims *claims)
{
    Shape shape = {0};
    Status status = potential_shape(&shape, claims->v, smaller(claims->order, EXACT_NUMERIC));
    const long most = smaller(shape.top, shape.numeric ? EXACT_NUMERIC : EXACT_SYMBOLIC);
    long top = 0;
    for (size_t terms = 0; !status && top < most; top++) {
        terms += poly_is_number(shape.g + top + 1) ? 1 : shape.g[top + 1].length;
        if (terms > EXACT_TERMS)
            break;
    }
    *out = shape.even ? top : top / 2;
    shape_clear(&shape);
    return status;
}

static Status find_kind(Course *course, const Claims *claims)
{
    Shape shape = {0};
    TRY(potential_shape(&shape, claims->v, claims->order));
    course->by_primes = poly_has_residue(potential_curvature(claims->v));
    for (long j = 1; j <= shape.top; j++) {
        course->by_primes = course->by_primes && poly_has_residue(shape.g + j);
        course->decimals = course->decimals || poly_has_error(shape.g + j);
    }
    shape_clear(&shape);
    return OK;
}

static Status sample_claims(const Course *course, const Claims *claims)
{
    Lottery *lottery = &course->audit->lottery;
    return course->by_primes ? verify_residues(lottery, claims)
                             : verify_at_an_angle(claims, lottery->seed);
}

/* At the modest order the curves are sampled in lowest terms; past it they need not be. */
static Status check_potential(Course *course)
{
    const Audit *audit = course->audit;
    const long order = audit->claims.order;
    long usual = 0;
    TRY(find_kind(course, &audit->claims));
    TRY(choose_exact_order(&usual, &audit->claims));
    TRY(prove(course, usual));
    if (course->exact == order)
        return OK;
    course->modest = audit->in_full ? order : smaller(order, order_of_power(course, MODEST));
    Claims full = audit->claims, modest = claims_at_order(&full, course->modest);
    full.uncancelled = course->modest < order;
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const bool whole = audit->in_full || full.given[claim];
        course->sampled[claim] = !whole && claim == CLAIM_TIME       ? course->modest
                                 : !whole && claim >= CLAIM_POSITION ? 0
                                                                     : order;
        full.wanted[claim] &= course->sampled[claim] == order;
        modest.wanted[claim] &= claim <= CLAIM_TIME;
    }
    TRY(sample_claims(course, &full));
    return full.uncancelled ? sample_claims(course, &modest) : OK;
}

/* A curve costs far more than f does. So unless it is named or given it is checked to a modest
 * order, and f is sampled without it. */
static Status check_polar(Course *course, bool symbolic)
{
    Audit *audit = course->audit;
    const long order = audit->claims.order;
    TRY(prove(course,
              order_of_power(course, symbolic ? POLAR_EXACT_SYMBOLIC : POLAR_EXACT_NUMERIC)));
    if (course->exact == order)
        return OK;
    course->modest =
        smaller(order, larger(course->exact, symbolic ? 0 : order_of_power(course, POLAR_MODEST)));
    Claims full = audit->claims, modest = claims_at_order(&full, course->modest);
    if (full.wanted[CLAIM_AREA] || full.wanted[CLAIM_PERIOD])
        TRY(verify_area_residues(&course->by_primes, &audit->lottery, &full));
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const bool mean = claim_is_mean(claim), done = mean && course->by_primes;
        const bool whole = audit->in_full || (full.given[claim] && !mean) || modest.order == order;
        course->sampled[claim] = done || whole ? order : modest.order;
        full.wanted[claim] &= whole && !done;
        modest.wanted[claim] &= !whole && !done;
    }
    if (modest.order > course->exact)
        TRY(verify_at_an_angle(&modest, audit->lottery.seed));
    return verify_at_an_angle(&full, audit->lottery.seed);
}

/* The curve may need a root of symbols, which area and f do not. */
static bool has_curve(const Claims *claims)
{
    const long degree = potential_hamiltonian_degree(claims->v), last = 2 * claims->order + 2;
    Poly part = {0};
    bool has = true;
    for (long d = degree >= 0 ? smaller(degree, last) : last; d > 2 && has; d--)
        has = !status_succeeded(potential_sheared_taylor(&part, claims->v, d)) ||
              status_succeeded(potential_balance(&part, claims->v, &part));
    poly_clear(&part);
    return has;
}

static Status check_without_curve(Course *course)
{
    Audit *audit = course->audit;
    Claims *claims = &audit->claims, curves = *claims;
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        curves.wanted[claim] &= audit->in_full && !claim_is_mean(claim);
        claims->wanted[claim] &= claim_is_mean(claim);
        course->sampled[claim] = claims->order;
    }
    TRY(verify_exactly(&curves)); /* which says why there are none */
    course->exact = -1;
    TRY(verify_area_residues(&course->by_primes, &audit->lottery, claims));
    return course->by_primes ? OK : verify_exactly(claims);
}

static const char *means_of_sampling(const Course *course, Claim claim)
{
    if (course->by_primes && (!course->polar || claim_is_mean(claim)))
        return "modulo primes";
    if (claim_is_mean(claim))
        return course->polar ? "and on" : "by the turning point";
    return claim > CLAIM_PERIOD && !course->polar ? "and on" : "at a random angle";
}

static void add_claim(Text *report, const Course *course, Claim claim)
{
    static const char *const facts[CLAIM_COUNT][2] = {
        [CLAIM_PSI] = {"conserves energy (Eqs. 18, 19)", "conserves energy"},
        [CLAIM_DT] = {"is dq/p (Eq. 27)", "obeys Hamilton's equations"},
        [CLAIM_PHIDOT] = {"obeys Hamilton's equations (Eq. 31)", "obeys Hamilton's equations"},
        [CLAIM_TIME] = {"is the integral of dt (Eq. 30)", "is the integral of dt"},
        [CLAIM_AREA] = {"is what psi encloses (Eq. 22a)", "is what psi encloses"},
        [CLAIM_PERIOD] = {"is the slope of the area (Eq. 13)", "is the slope of the area"},
        [CLAIM_POSITION] = {"conserves energy with the period f", "is psi*cos(phi) at that time"},
        [CLAIM_ANGLE] = {"is the polar angle of that motion", "is the inverse of t"},
    };
    text_printf(report, "%s %s:", claim_name(claim), facts[claim][course->polar]);
    if (course->exact >= 0) {
        text_printf(report, " %s through ", course->decimals ? "to all digits" : "exactly");
        claim_write_power(report, claim, course->z, course->exact);
    }
    if (course->sampled[claim] > course->exact) {
        text_printf(report, "%s %s through ", course->exact >= 0 ? "," : "",
                    means_of_sampling(course, claim));
        claim_write_power(report, claim, course->z, course->sampled[claim]);
    }
    if (larger(course->exact, course->sampled[claim]) < course->audit->claims.order)
        text_printf(report, " only; `verify %s` goes on", claim_name(claim));
    text_add_char(report, '\n');
}

static void add_lottery(Text *report, const Course *course)
{
    const Lottery *lottery = &course->audit->lottery;
    if (course->by_primes && !course->polar && course->modest < course->audit->claims.order) {
        text_add(report, "past ");
        claim_write_power(report, CLAIM_PSI, course->z, course->modest);
        text_add(report, ", the reduction to lowest terms is left to `verify psi, dt, phidot`\n");
    }
    for (size_t i = 0; course->by_primes && i < lottery->count; i++)
        text_printf(report, "%s %" PRIu64, i ? "" : "primes:", lottery->primes[i]);
    if (course->polar)
        text_printf(report, "%sthe random choices are from seed = %" PRIu64 "\n",
                    course->by_primes ? "\n" : "", lottery->seed);
    else if (!course->by_primes)
        text_printf(report, "the angle is from seed = %" PRIu64 "\n", lottery->seed);
    else
        text_printf(report,
                    ", at random angles and symbols (seed = %" PRIu64 ")\n"
                    "the chance of missing a wrong coefficient is below 1e%d\n",
                    lottery->seed, (int)ceil((double)lottery->count * log10(sample_miss_chance())));
}

Status audit_run(Text *report, Audit *audit)
{
    const Claims *claims = &audit->claims;
    TRY(potential_check_series(claims->v));
    const Formula *h = potential_hamiltonian(claims->v);
    Course course = {audit, .polar = h != NULL};
    TRY(claims_variable(&course.z, &(long){0}, claims));
    const bool symbolic = h && formula_has_parameter(h);
    TRY(!h                               ? check_potential(&course)
        : symbolic && !has_curve(claims) ? check_without_curve(&course)
                                         : check_polar(&course, symbolic));
    course.decimals = h ? potential_precision(claims->v) != 0 : course.decimals;
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
        if (claims->wanted[claim])
            add_claim(report, &course, claim);
    if (course.exact < claims->order)
        add_lottery(report, &course);
    return OK;
}
