/* A level or a mean against the recursion of Bender and Wu. */
#include "verify/quantum_series.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"
#include "verify/bender_wu.h"
#include "verify/sample.h"

#include <math.h>

enum {
    EXACT_ORDER = 12,      /* past which roots are checked as decimals */
    BITS_FOR_AN_ORDER = 6, /* about what the recursion loses */
    MOST_DOUBLINGS = 6,
    LEVEL_BITS = 20, /* of a random n */
};

typedef struct {
    Potential *v;
    const Series *claim, *observable; /* the second is NULL for a level */
    long level;
    const ModPoint *point;
    Recursion r;
    Poly constant;           /* e[0], without n + 1/2 */
    Poly *claimed;           /* e[2a], as the claim has it */
    long start, count;       /* of the claim's powers of eta */
    bool residues, decimals; /* what the coefficients have */
} Check;

static void note_kind(Check *c, const Poly *p)
{
    c->residues = c->residues && poly_has_residue(p);
    c->decimals = c->decimals || poly_has_error(p);
}

/* Takes w. */
static void add_term(Check *c, Branch branch, Poly *w, long j, long p)
{
    Pushes *pushes = &c->r.pushes[branch];
    note_kind(c, w);
    if (j == 0 && branch == c->r.wanted) {
        poly_add(&c->constant, &c->constant, w);
    } else if (j > 0 && j <= c->r.top && !poly_is_zero(w)) {
        pushes->terms =
            memory_grow(pushes->terms, &pushes->capacity, pushes->count + 1, sizeof(Push));
        pushes->terms[pushes->count++] = (Push){j, p, *w};
        *w = (Poly){0};
        c->r.step = j % 2 ? 1 : c->r.step;
    }
    poly_clear(w);
}

static Status read_potential(Check *c)
{
    Poly w = {0};
    Status status = OK;
    /* The last first, so that a formula is expanded once. */
    for (long j = c->r.top; j >= 0 && !status; j--)
        for (int tier = 0; tier < TIERS && !status; tier++) {
            status = hamiltonian_coefficient(&w, c->v, tier, j);
            add_term(c, BRANCH_STATE, &w, j, j + 2 - 2L * tier);
        }
    return status;
}

/* The claim holds for every value within the errors of the observable, so for its midpoints. */
static void read_observable(Check *c, long a, const Poly *unit)
{
    Poly rest = {0}, w = {0};
    poly_coefficient(&rest, series_at(c->observable, c->start + a), VAR_ERROR, 0);
    for (long m = 0; rest.length;) {
        poly_take_leading(&w, &m, &rest, VAR_Q);
        poly_mul(&w, &w, unit);
        add_term(c, BRANCH_SLOPE, &w, m + 2 * a, m);
    }
    poly_clear(&rest);
}

/* Each series is divided by eta^start, and eta is k ell^2. */
static Status read_all(Check *c)
{
    c->r = (Recursion){
        .wanted = c->observable ? BRANCH_SLOPE : BRANCH_STATE, .top = 2 * c->count - 2, .step = 2};
    c->residues = true;
    TRY(read_potential(c));
    Poly unit = {0};
    poly_set_si(&unit, 1, 1);
    for (long a = 0; a < c->count; a++) {
        if (c->observable)
            read_observable(c, a, &unit);
        poly_mul(&c->claimed[a], series_at(c->claim, c->start + a), &unit);
        note_kind(c, &c->claimed[a]);
        note_kind(c, &unit);
        poly_mul(&unit, &unit, potential_curvature(c->v));
    }
    if (!c->observable) {
        poly_set_si(&unit, 2 * (c->level == EVERY_LEVEL ? 0 : c->level) + 1, 2);
        poly_add(&c->constant, &c->constant, &unit);
        poly_set_power(&unit, VAR_N, 1);
        if (c->level == EVERY_LEVEL)
            poly_add(&c->constant, &c->constant, &unit);
    }
    poly_clear(&unit);
    return budget_check();
}

static void forget_terms(Check *c)
{
    for (Pushes *pushes = c->r.pushes; pushes < c->r.pushes + BRANCH_COUNT; pushes++) {
        for (size_t i = 0; i < pushes->count; i++)
            poly_clear(&pushes->terms[i].w);
        memory_free(pushes->terms);
    }
    poly_clear(&c->constant);
}

/* In these two, *agreed counts the coefficients before the first that differs. */
static Status compare_residues(long *agreed, const Check *c)
{
    const ModPoint *point = c->point;
    const uint64_t n = c->level == EVERY_LEVEL ? point->value(point, VAR_N) : (uint64_t)c->level;
    uint64_t *e = memory_new((size_t)c->r.top + 1, sizeof *e), claimed = 0;
    Status status = sample_evaluate(e, &c->constant, point);
    if (!status)
        status = bender_wu_residues(e, &c->r, n, point);
    for (*agreed = 0; !status && *agreed < c->count; ++*agreed) {
        status = sample_evaluate(&claimed, &c->claimed[*agreed], point);
        if (claimed != e[2 * *agreed])
            break;
    }
    memory_free(e);
    return status;
}

/* Puts in the level, and rounds unless the precision is 0. */
static Status make_plain(Poly *p, const Poly *n, mpfr_prec_t precision)
{
    TRY(poly_substitute(p, p, VAR_N, n));
    return precision ? poly_to_decimals(p, p, precision) : OK;
}

/* Agreement shows nothing unless the error of the check is within that of the claim, or small. */
static Status compare_coefficient(bool *same, Poly *e, const Poly *claimed)
{
    const double bits = (double)(constant_precision() - real_precision_for(0));
    const double allowed = fmax(poly_largest(claimed, true), poly_largest(claimed, false) - bits);
    const bool blurred = !poly_is_zero(claimed) && poly_largest(e, true) > allowed;
    poly_sub(e, e, claimed);
    TRY(poly_may_be_zero(same, e));
    if (*same && blurred)
        return fail_as(FAILURE_PRECISION, "too few digits are left for the check");
    return OK;
}

static Status compare_plainly(long *agreed, Check *c, mpfr_prec_t precision)
{
    const size_t rows = (size_t)c->r.top + 1;
    Poly *e = poly_array_new(rows), n = {0}, one = {0};
    /* Near 1, where no power of n is small enough to hide a wrong term. */
    const long unit = 1L << LEVEL_BITS;
    const long draw = (long)(c->point->value(c->point, VAR_N) % (uint64_t)unit);
    poly_set_si(&n, c->level == EVERY_LEVEL ? unit / 2 + draw : c->level,
                c->level == EVERY_LEVEL ? (unsigned long)unit : 1);
    poly_set_si(&one, 1, 1);
    if (precision) {
        poly_set_power(e, VAR_ERROR, 1);
        mpq_div_2exp(e->terms->coefficient, e->terms->coefficient, (mp_bitcnt_t)precision);
        poly_add(&one, &one, e);
    }
    poly_swap(e, &c->constant);
    Status status = make_plain(e, &n, precision);
    for (Pushes *pushes = c->r.pushes; pushes < c->r.pushes + BRANCH_COUNT; pushes++)
        for (size_t i = 0; i < pushes->count && !status; i++)
            status = make_plain(&pushes->terms[i].w, &n, precision);
    if (!status)
        status = bender_wu_plain(e, &c->r, &n, &one);
    bool same = true;
    for (*agreed = 0; !status && same && *agreed < c->count; *agreed += same) {
        status = make_plain(&c->claimed[*agreed], &n, precision);
        if (!status)
            status = compare_coefficient(&same, &e[2 * *agreed], &c->claimed[*agreed]);
    }
    poly_array_free(e, rows);
    poly_clear(&n);
    poly_clear(&one);
    return status;
}

static Status compare(long *agreed, Rigour *rigour, Check *c, mpfr_prec_t precision)
{
    Status status = read_all(c);
    *rigour = c->residues                                 ? RIGOUR_RESIDUES
              : c->decimals || c->count > EXACT_ORDER + 1 ? RIGOUR_DIGITS
                                                          : RIGOUR_EXACT;
    if (!status)
        status = c->residues ? compare_residues(agreed, c)
                             : compare_plainly(agreed, c, *rigour == RIGOUR_DIGITS ? precision : 0);
    forget_terms(c);
    return status;
}

/* *wrong is the first power of eta that differs, or the claim's order. */
static Status find_wrong(long *wrong, Rigour *rigour, Check *c)
{
    mpfr_prec_t precision = constant_precision() + BITS_FOR_AN_ORDER * c->count;
    long agreed = 0;
    Status status = OK;
    c->claimed = poly_array_new((size_t)c->count);
    for (int i = 0; i <= MOST_DOUBLINGS; i++, precision *= 2) {
        status_free(status);
        potential_sharpen(c->v, precision);
        status = compare(&agreed, rigour, c, precision);
        if (!status || status->kind != FAILURE_PRECISION)
            break;
    }
    poly_array_free(c->claimed, (size_t)c->count);
    *wrong = c->claim->start < c->start ? c->claim->start : c->start + agreed;
    return status;
}

Status check_level(Rigour *rigour, Potential *v, const Series *energy, long level,
                   const ModPoint *point)
{
    Check c = {v, energy, NULL, level, point, .start = 1, .count = energy->order - 1};
    long wrong = 0;
    TRY(find_wrong(&wrong, rigour, &c));
    if (wrong == energy->order)
        return OK;
    if (level == EVERY_LEVEL)
        return fail("energy fails the Bender-Wu recursion at eta^%ld", wrong);
    return fail("level(%ld) fails the Bender-Wu recursion at eta^%ld", level, wrong);
}

Status check_mean(Rigour *rigour, Potential *v, const Series *mean, const Series *observable,
                  long level, const ModPoint *point)
{
    const long count = observable_reach(observable) + 1;
    Check c = {v, mean, observable, level, point, .start = mean->order - count, .count = count};
    long wrong = 0;
    TRY(find_wrong(&wrong, rigour, &c));
    if (wrong == mean->order)
        return OK;
    return fail("fails the Hellmann-Feynman theorem at eta^%ld", wrong);
}
