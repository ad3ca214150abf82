/* The search for minima, by branch and bound. The line is cut until V is settled on each stretch
 * that may hold a better minimum than the best so far. A minimum lies wherever a certain fall is
 * followed by a certain rise, with V bounded between them. */
#include "equilibrium/minimum_stretch.h"

#include "algebra/constant.h"
#include "analysis/periodic.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"

enum {
    MOST_CUTS = 4000,
    MOST_WORK = 100 * MOST_CUTS, /* cuts times the operations in V and V' */
    FEW_CUTS = 300,   /* for a brief search; and for the ties and the other minima together */
    ENOUGH_DIPS = 12, /* of those */
};

typedef struct {
    Survey *survey;
    const Terrain *terrain;
    Gauge *gauge;
    Stretch *first;
    Interval *near; /* or NULL */
    Interval *home;
    Interval *w; /* two to work in */
    Stretch **open;
    size_t open_count, capacity;
} Search;

/* What is to be least: the value, or the distance. */
static const Interval *score(Interval *spare, const Search *search, const Interval *q,
                             const Interval *value)
{
    if (!search->near)
        return value;
    interval_sub(spare, q, search->near);
    interval_apply(spare, FN_ABS, spare);
    return spare;
}

static const Interval *dip_score(Interval *spare, const Search *search, const Dip *dip)
{
    interval_set_real(spare, &dip->place);
    return score(spare, search, spare, dip->value);
}

/* Of two that tie, the better is the nearer to home, and then the greater. */
static bool is_better(const Search *search, const Dip *a, const Dip *b)
{
    Interval *w = search->w;
    int order = interval_compare(dip_score(w, search, a), dip_score(w + 1, search, b));
    for (int i = 0; i < 2; i++) {
        interval_set_real(w + i, i ? &b->place : &a->place);
        interval_sub(w + i, w + i, search->home);
        interval_apply(w + i, FN_ABS, w + i);
    }
    order = order ? order : interval_compare(w, w + 1);
    return order ? order < 0 : mpfr_greater_p(a->place.mid, b->place.mid);
}

static Status add_dip(Search *search, const Stretch *from, const Stretch *to, bool bottomless)
{
    Survey *survey = search->survey;
    Dip dip;
    bool found = false;
    interval_set_ends(search->w, from->q->low, to->q->high);
    Status status = dip_find(&dip, &found, search->terrain, search->gauge, search->w, bottomless);
    if (status || !found) {
        dip_clear(&dip);
        return status;
    }
    survey->dips = memory_grow(survey->dips, &survey->capacity, survey->count + 1, sizeof dip);
    size_t i = survey->count++;
    for (; i > 0 && is_better(search, &dip, survey->dips + i - 1); i--)
        survey->dips[i] = survey->dips[i - 1];
    survey->dips[i] = dip;
    return OK;
}

/* The nearest stretch to that side whose far end has the wanted slope, if all up to it are done. */
static const Stretch *walk(const Stretch *s, int side, bool *bottomless)
{
    for (; s && s->progress != STRETCH_OPEN && !s->ends[side].outside; s = s->beside[side]) {
        *bottomless = *bottomless || s->bottomless;
        if (s->ends[side].slope)
            return s->ends[side].slope == 2 * side - 1 ? s : NULL;
    }
    return NULL;
}

/* Takes note of a fresh stretch. `*last` is the end of the last bracket that was found. */
static Status take_in(Search *search, Stretch *s, const Stretch **last)
{
    Survey *survey = search->survey;
    survey->real = survey->real || !s->at_cut.outside;
    survey->rises = survey->rises || s->at_cut.slope > 0 || s->ends[1].slope > 0;
    survey->falls = survey->falls || s->at_cut.slope < 0 || s->ends[1].slope < 0;
    if (s->progress == STRETCH_OPEN) {
        search->open =
            memory_grow(search->open, &search->capacity, search->open_count + 1, sizeof s);
        search->open[search->open_count++] = s;
    }
    bool bottomless = false;
    const Stretch *from = walk(s, 0, &bottomless), *to = walk(s, 1, &bottomless);
    if (!from || !to || to == *last)
        return OK;
    *last = to;
    return add_dip(search, from, to, bottomless);
}

static Status take_in_pair(Search *search, Stretch *left)
{
    const Stretch *last = NULL;
    TRY(take_in(search, left, &last));
    return left->beside[1] ? take_in(search, left->beside[1], &last) : OK;
}

static mpfr_srcptr floor_of(const Search *search, const Stretch *s)
{
    return score(search->w, search, s->q, s->value)->low;
}

/* The open stretch to cut next, of those that may hold a score up to `bar`; or open_count. No one
 * rule may take all the work, so three take turns: the best floor where the slopes promise a
 * minimum, the best floor of all, and the fewest cuts. */
static size_t choose(const Search *search, mpfr_srcptr bar, long turn)
{
    mpfr_t least;
    mpfr_init2(least, search->terrain->precision);
    size_t best = search->open_count;
    bool best_promises = false;
    for (size_t i = 0; i < search->open_count; i++) {
        const Stretch *s = search->open[i];
        mpfr_srcptr floor = floor_of(search, s);
        if (mpfr_greater_p(floor, bar))
            continue;
        const bool promises = turn % 3 == 0 && s->ends[0].slope < s->ends[1].slope;
        int order = best == search->open_count ? -1 : best_promises - promises;
        order = order || turn % 3 == 2 ? order : mpfr_cmp(floor, least);
        if (order ? order < 0 : s->depth < search->open[best]->depth) {
            best = i;
            best_promises = promises;
            mpfr_set(least, floor, MPFR_RNDN);
        }
    }
    mpfr_clear(least);
    return best;
}

typedef enum { SEEK_BETTER, SEEK_TIES, SEEK_ALL } Seek;

/* The highest floor under which such a minimum may lie. */
static void set_bar(mpfr_ptr bar, const Search *search, Seek seek)
{
    if (seek == SEEK_ALL || !search->survey->count) {
        mpfr_set_inf(bar, 1);
        return;
    }
    const Interval *best = dip_score(search->w, search, search->survey->dips);
    mpfr_set(bar, seek == SEEK_TIES ? best->high : best->low, MPFR_RNDN);
    if (seek == SEEK_BETTER)
        mpfr_nextbelow(bar);
}

/* Leaves *tired true where the cuts ran out. */
static Status explore(Search *search, bool *tired, long cuts, Seek seek)
{
    mpfr_t bar;
    mpfr_init2(bar, search->terrain->precision);
    Status status = OK;
    for (long turn = 0; !status && (seek != SEEK_ALL || search->survey->count < ENOUGH_DIPS);
         turn++) {
        set_bar(bar, search, seek);
        const size_t next = choose(search, bar, turn);
        *tired = next < search->open_count;
        if (!*tired || turn == cuts)
            break;
        Stretch *s = search->open[next];
        search->open[next] = search->open[--search->open_count];
        stretch_cut(s, search->gauge);
        if (!(status = budget_check()))
            status = take_in_pair(search, s);
    }
    mpfr_clear(bar);
    return status;
}

/* Gives up what is still open. A fall and a rise across that may yet show a better minimum. */
static Status glean(Search *search)
{
    mpfr_t bar;
    mpfr_init2(bar, search->terrain->precision);
    Status status = OK;
    for (size_t i = search->open_count; i-- > 0 && !status;) {
        Stretch *s = search->open[i];
        s->progress = STRETCH_GIVEN_UP;
        s->bottomless = s->value->texture != INTERVAL_SMOOTH;
        set_bar(bar, search, SEEK_BETTER);
        if (mpfr_lessequal_p(floor_of(search, s), bar))
            status = take_in(search, s, &(const Stretch *){NULL});
    }
    mpfr_clear(bar);
    return status;
}

static bool is_in_a_bracket(const Survey *survey, const Stretch *s)
{
    for (const Dip *dip = survey->dips; survey->count && dip < survey->dips + survey->count; dip++)
        if (mpfr_lessequal_p(dip->bracket->low, s->q->low) &&
            mpfr_lessequal_p(s->q->high, dip->bracket->high))
            return true;
    return false;
}

static void sum_up(const Search *search)
{
    Survey *survey = search->survey;
    mpfr_t bar;
    mpfr_init2(bar, search->terrain->precision);
    set_bar(bar, search, SEEK_BETTER);
    survey->complete = survey->proved_best = true;
    for (const Stretch *s = search->first; s; s = s->beside[1]) {
        if (s->progress == STRETCH_SETTLED)
            continue;
        survey->complete = false;
        if (mpfr_greater_p(floor_of(search, s), bar))
            continue;
        survey->proved_best = survey->proved_best && is_in_a_bracket(survey, s);
        survey->endless = survey->endless || !interval_is_bounded(s->q);
    }
    mpfr_clear(bar);
}

/* Whether V is not the same a period later, for all that can be told. */
static bool is_tilted(const Formula *v, const Real *period)
{
    Real *w = balls_new(3, real_precision(period)), *q = w + 2;
    Status status = OK;
    for (int i = 0; i < 2 && !status; i++) {
        real_scale(q, period, 7 * i + 1, 7);
        status = formula_evaluate(w + i, v, VAR_Q, q);
    }
    real_sub(w, w, w + 1);
    const bool tilted = status || real_sign(w);
    status_free(status);
    balls_free(w, 3);
    return tilted;
}

static bool find_period(Real *out, const Formula *f)
{
    Builder b = {0};
    Formula *period = periodic_by_form(&b, f), *none = NULL;
    if (period && !b.status)
        b.status = formula_evaluate(out, period, VAR_Q, NULL);
    return status_succeeded(builder_finish(&none, &b, NULL)) && period;
}

/* The whole line, or a little over one period where V' has one. */
static void choose_range(Interval *range, Survey *survey, const Terrain *terrain,
                         const Real *middle)
{
    Real *period = balls_new(2, terrain->precision), *reach = period + 1;
    const bool by_form = find_period(period, terrain->derivatives[0]);
    mpfr_set_inf(range->low, -1);
    mpfr_set_inf(range->high, 1);
    if (by_form || find_period(period, terrain->derivatives[1])) {
        survey->tilted = !by_form && is_tilted(terrain->derivatives[0], period);
        survey->periodic = !survey->tilted;
    }
    if (survey->periodic || survey->tilted) {
        real_scale(period, period, 23, 37);
        real_set(reach, middle);
        ball_widen(reach, period);
        interval_set_real(range, reach);
    }
    balls_free(period, 2);
}

/* About the count of operations, where a polynomial takes the square of its length. */
static double cost_of(const Formula *f)
{
    enum { OF_A_SPECIAL_FUNCTION = 400 };
    if (f->kind == FORMULA_POLY)
        return (double)(f->poly.length * f->poly.length) / 2;
    return (f->kind == FORMULA_APPLY && function_is_special(f->fn) ? OF_A_SPECIAL_FUNCTION : 1) +
           cost_of(f->left) + (f->right ? cost_of(f->right) : 0);
}

static long cuts_allowed(const Terrain *terrain)
{
    const double cost = 1 + cost_of(terrain->derivatives[0]) + cost_of(terrain->derivatives[1]);
    const double cuts = MOST_WORK / cost / (1 + (double)terrain->bits / 256);
    return cuts < FEW_CUTS ? FEW_CUTS : cuts < MOST_CUTS ? (long)cuts : MOST_CUTS;
}

Status survey_run(Survey *out, const Terrain *terrain, Goal goal)
{
    Interval *w = intervals_new(5, terrain->precision), *range = w + 2, *near = w + 3,
             *home = w + 4;
    choose_range(range, out, terrain, goal.near ? goal.near : goal.home);
    interval_set_real(near, goal.near ? goal.near : goal.home);
    interval_set_real(home, goal.home);
    Search search = {
        out,          terrain, gauge_new(terrain), .near = goal.near || out->tilted ? near : NULL,
        .home = home, .w = w};
    search.first = stretches_new(search.gauge, range);
    const long cuts = cuts_allowed(terrain);
    bool tired = false;
    Status status = take_in_pair(&search, search.first);
    if (!status)
        status = explore(&search, &out->tired, goal.brief ? FEW_CUTS : cuts, SEEK_BETTER);
    for (Seek seek = SEEK_TIES;
         !status && !out->tired && seek <= (goal.brief ? SEEK_TIES : SEEK_ALL); seek++)
        status = explore(&search, &tired, cuts / 8 < FEW_CUTS / 2 ? cuts / 8 : FEW_CUTS / 2, seek);
    if (!status)
        status = glean(&search);
    sum_up(&search);
    stretches_free(search.first);
    gauge_free(search.gauge);
    memory_free(search.open);
    intervals_free(w, 5);
    retry_forget_assumptions();
    return status;
}

void survey_clear(Survey *survey)
{
    for (size_t i = 0; i < survey->count; i++)
        dip_clear(survey->dips + i);
    memory_free(survey->dips);
    *survey = (Survey){0};
}
