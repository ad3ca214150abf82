#include "equilibrium/equilibrium.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "analysis/recognise.h"
#include "base/budget.h"
#include "base/memory.h"
#include "equilibrium/stationary.h"
#include "formula/quotient.h"
#include "number/ball.h"
#include "number/integers.h"

#include <math.h>

enum { STARTS = 36, SEARCH_BITS = 96, MOST_COORDINATES = 2 * LIMIT_MODES };

/* Whether a slope is 0 once the coordinates that `known` marks are put in. */
static bool slope_is_exactly_zero(const Relief *s, int which, const Poly *point, const bool *known)
{
    Formula *f = formula_retain(s->slope[which]);
    Poly slope = {0};
    bool done = true;
    for (int i = 0; i < s->count && done; i++)
        done = !known[i] ||
               status_succeeded(formula_replace(&f, modes_coordinate(s->modes, i), point + i));
    done = done && status_succeeded(quotient_from_formula(&slope, &done, f)) && done;
    poly_cancel(&slope, &slope);
    done = done && poly_is_zero(&slope);
    poly_clear(&slope);
    formula_release(f);
    return done;
}

/* One coordinate of a point that has been proved. */
typedef struct {
    Relief *relief;
    Real *box;
    int which;
} Coordinate;

/* A proved point at a higher precision, or as it was where that fails. For balls_free. */
static Real *refine(const Relief *s, const Real *box, mpfr_prec_t precision)
{
    Real *x = balls_new((size_t)s->count, precision + SEARCH_BITS);
    StationaryKind kind = STATIONARY_SADDLE;
    for (int i = 0; i < s->count; i++)
        real_set(x + i, box + i);
    const bool proved = stationary_approach(x, s, 0) && stationary_prove(x, &kind, s);
    for (int i = 0; !proved && i < s->count; i++)
        real_copy(x + i, box + i);
    return x;
}

static Status compute_coordinate(Real *out, void *context)
{
    const Coordinate *c = context;
    Real *x = refine(c->relief, c->box, real_precision(out));
    real_set(out, x + c->which);
    balls_free(x, (size_t)c->relief->count);
    return budget_check();
}

static void release_coordinate(void *context)
{
    Coordinate *c = context;
    balls_free(c->box, (size_t)c->relief->count);
    relief_release(c->relief);
    memory_free(c);
}

static void place_inexactly(Poly *out, Relief *s, const Real *x, int which)
{
    Coordinate *c = memory_new(1, sizeof *c);
    s->references++;
    *c = (Coordinate){s, balls_new((size_t)s->count, real_precision(x)), which};
    for (int i = 0; i < s->count; i++)
        real_set(c->box + i, x + i);
    Lineage *lineage =
        lineage_computed((Computation){compute_coordinate, release_coordinate, c, false}, NULL, 0);
    constant_from_real(out, x + which, lineage);
    lineage_release(lineage);
}

static bool recognise_angle(Poly *out, const Real *x)
{
    enum { SHORT_BITS = 16 };
    Real *turns = balls_new(1, real_precision(x));
    mpq_ptr fraction = rationals_new(1);
    real_set_pi(turns);
    const bool found = status_succeeded(real_div(turns, x, turns)) &&
                       recognise_fraction(fraction, turns, SHORT_BITS);
    poly_set_power(out, VAR_PI, 1);
    poly_scale(out, out, fraction);
    rationals_free(fraction, 1);
    balls_free(turns, 1);
    return found;
}

/* Short forms of some coordinates are right if they make as many slopes 0, whatever the others are:
 * the rest then have a zero of their own in the box. */
static void place(Poly *out, Relief *s, const Real *x)
{
    bool known[MOST_COORDINATES] = {0};
    for (int i = 0; i < s->count; i++)
        known[i] = !real_sign(x + i) || recognise_algebraic(out + i, x + i) ||
                   recognise_angle(out + i, x + i);
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < s->count; i++)
            if (known[i] && !slope_is_exactly_zero(s, i, out, known)) {
                known[i] = false;
                changed = true;
            }
    }
    for (int i = 0; i < s->count; i++)
        if (!known[i])
            place_inexactly(out + i, s, x, i);
}

/* How a point stands among the others. The first of these that differs decides, and less is better.
 */
typedef struct {
    int rank;
    Real depth;      /* 0 where it does not count */
    double distance; /* from the centre */
    double side;     /* falls along each axis, and tells the points apart */
} Score;

/* The points found so far. */
typedef struct {
    const Declaration *d;
    Relief *relief;
    double centre[MOST_COORDINATES];
    Real *best;
    Score score;              /* of the best */
    double sides[3 * STARTS]; /* of all */
    long count;
    bool saw_saddle;
} Search;

/* A lower rank is preferred whatever its score, and -1 does not serve. */
static int rank_of(const Declaration *d, StationaryKind kind)
{
    if (kind == STATIONARY_MINIMUM)
        return 0;
    if (d->minimum_only || (kind == STATIONARY_SADDLE && !d->modes))
        return -1;
    return d->near ? 0 : kind == STATIONARY_MAXIMUM ? 1 : 2;
}

static bool is_better(const Score *a, const Score *b)
{
    Real *gap = balls_new(1, SEARCH_BITS);
    real_sub(gap, &a->depth, &b->depth);
    const int deeper = real_sign(gap);
    balls_free(gap, 1);
    if (a->rank != b->rank)
        return a->rank < b->rank;
    if (deeper)
        return deeper < 0;
    const bool tied = fabs(a->distance - b->distance) <= 1e-13 * a->distance;
    return tied ? a->side < b->side : a->distance < b->distance;
}

static bool is_known(const Search *search, double side)
{
    for (long i = 0; i < search->count; i++)
        if (fabs(search->sides[i] - side) <= 1e-12 * (fabs(side) + 1e-6))
            return true;
    return false;
}

static void consider(Search *search, const Real *x, StationaryKind kind)
{
    const Relief *s = search->relief;
    Score score = {.rank = rank_of(search->d, kind)};
    search->saw_saddle = search->saw_saddle || kind == STATIONARY_SADDLE;
    for (int i = 0; i < s->count; i++) {
        score.distance = hypot(score.distance, ball_to_double(x + i) - search->centre[i]);
        score.side -= ball_to_double(x + i) * sqrt(2 + 1.1 * i);
    }
    real_init(&score.depth, SEARCH_BITS);
    if (score.rank >= 0 && !is_known(search, score.side) &&
        relief_evaluate(&score.depth, s, s->value, x)) {
        if (search->d->near || kind == STATIONARY_SADDLE)
            real_set_si(&score.depth, 0);
        if (kind == STATIONARY_MAXIMUM)
            real_neg(&score.depth, &score.depth);
        search->sides[search->count++] = score.side;
        if (search->count == 1 || is_better(&score, &search->score)) {
            const Score worse = search->score;
            search->score = score;
            score = worse;
            for (int i = 0; i < s->count; i++)
                real_set(search->best + i, x + i);
        }
    }
    real_clear(&score.depth);
}

/* The starts lie on a Kronecker sequence, in ever larger cubes. Every other one has positive
 * offsets, for logarithms and roots. */
static void scatter(Real *x, const Search *search, int k)
{
    for (int i = 0; i < search->relief->count; i++) {
        const double u = fmod(k * sqrt(2.3 + 3.1 * i + i * i), 1);
        const double offset = ldexp(k % 2 ? u : 2 * u - 1, k * 9 / STARTS - 3);
        ball_set_double(x + i, search->centre[i] + (k ? offset : 0));
    }
}

static void run_search(Search *search)
{
    const Declaration *d = search->d;
    const size_t n = (size_t)search->relief->count;
    Real *x = balls_new(n, SEARCH_BITS);
    for (int k = 0; k < STARTS && !budget_stopped(); k++)
        for (int descent = 1; descent >= (d->minimum_only ? 1 : -1); descent--) {
            StationaryKind kind = STATIONARY_SADDLE;
            scatter(x, search, k);
            if (stationary_approach(x, search->relief, descent) &&
                stationary_prove(x, &kind, search->relief))
                consider(search, x, kind);
        }
    balls_free(x, n);
}

static Status read_centre(Search *search)
{
    Real *x = balls_new(1, SEARCH_BITS);
    Status status = OK;
    for (int i = 0; search->d->near && i < search->relief->count && !status; i++) {
        status = poly_is_number(search->d->near + i)
                     ? poly_evaluate(x, search->d->near + i, 0, NULL)
                     : fail("near must hold numbers, not symbols");
        search->centre[i] = ball_to_double(x);
    }
    balls_free(x, 1);
    return status;
}

static Status declare_best(Potential **out, const Search *search)
{
    Relief *s = search->relief;
    const size_t n = (size_t)s->count;
    Real *x = refine(s, search->best, constant_precision());
    Poly *point = poly_array_new(n);
    place(point, s, x);
    Status status = potential_from_hamiltonian(out, s->value, s->modes, point);
    poly_array_free(point, n);
    balls_free(x, n);
    return status;
}

/* Leaves *out NULL where it finds none. */
static Status search_numbers(Potential **out, long *found, bool *saw_saddle, const Declaration *d)
{
    Search search = {.d = d};
    Status status = relief_new(&search.relief, d->h, d->modes);
    real_init(&search.score.depth, SEARCH_BITS);
    search.best = balls_new((size_t)search.relief->count, SEARCH_BITS);
    if (!status)
        status = read_centre(&search);
    if (!status)
        run_search(&search);
    if (!status && search.count)
        status = declare_best(out, &search);
    *found = search.count;
    *saw_saddle = search.saw_saddle;
    real_clear(&search.score.depth);
    balls_free(search.best, (size_t)search.relief->count);
    relief_release(search.relief);
    return status ? status : budget_check();
}

static bool rises_from_origin(const Declaration *d)
{
    Relief *s = NULL;
    bool proved = status_succeeded(relief_new(&s, d->h, d->modes));
    Real *x = balls_new((size_t)s->count, SEARCH_BITS);
    StationaryKind kind = STATIONARY_SADDLE;
    proved = proved && stationary_prove(x, &kind, s);
    balls_free(x, (size_t)s->count);
    relief_release(s);
    return !proved || kind == STATIONARY_MINIMUM;
}

static Status refuse_unfound(const Declaration *d, bool saw_saddle, bool singular)
{
    const char *wanted = d->minimum_only ? "minimum"
                         : d->modes      ? "equilibrium"
                                         : "minimum or maximum";
    if (formula_has_parameter(d->h))
        return fail("%s, and with symbols pend does not search: name the place of the %s with at = "
                    "[...], or give the symbols values",
                    d->near    ? "near needs a search"
                    : singular ? "pend finds no Taylor series at the origin"
                               : "the origin is no equilibrium",
                    wanted);
    return fail("%sno %s with a nonzero determinant of second derivatives was found%s; if there is "
                "one, give a point close to it with near = [...]",
                singular ? "pend finds no Taylor series at the origin, and elsewhere " : "", wanted,
                saw_saddle ? ", only a saddle" : "");
}

Status equilibrium_declare(Potential **out, long *found, const Declaration *d)
{
    static const Poly origin[MOST_COORDINATES];
    Potential *given = NULL;
    bool level = false, saw_saddle = false;
    *out = NULL;
    *found = 0;
    Status refusal =
        d->near ? OK : hamiltonian_is_level(&level, d->h, d->modes, d->at ? d->at : origin);
    if (d->at && !refusal && !level)
        return fail("the slope is not zero there; if that place is only close to the equilibrium, "
                    "write near for at");
    if (!refusal && level)
        refusal = potential_from_hamiltonian(&given, d->h, d->modes, d->at ? d->at : origin);
    const bool symbolic = formula_has_parameter(d->h);
    const bool settled = d->at || budget_stopped() ||
                         (given && (symbolic || !d->minimum_only || rises_from_origin(d)));
    Status status = settled || symbolic ? OK : search_numbers(out, found, &saw_saddle, d);
    if (status || *out) {
        potential_release(given);
        status_free(refusal);
        return status;
    }
    *out = given;
    if (given || level || d->at || budget_stopped())
        return refusal ? refusal : budget_check();
    return refuse_unfound(d, saw_saddle, !status_succeeded(refusal));
}
