#include "spectrum/operator.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "spectrum/band.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

Status operator_init(Operator *out, Formula *u, const Formula *bloch, long bits)
{
    *out = (Operator){.cells = {.profile = &out->profile}, .bloch = bloch};
    Profile *p = &out->profile;
    TRY(profile_init(p, u, bloch ? -2 : LONG_MAX));
    side_init(out->sides + out->side_count++, p, 1, bloch, bits);
    if (!operator_is_ring(out) && !formula_looks_even(u, VAR_Q))
        side_init(out->sides + out->side_count++, p, -1, bloch, bits);
    out->cells.strict = p->degree >= 0 || bloch;
    if (out->sides[0].end.kind == END_LEVELS || out->sides[1].end.kind == END_LEVELS)
        p->precision += DOMAIN_LIMIT_BITS;
    return budget_check();
}

void operator_clear(Operator *op)
{
    for (int i = 0; i < op->side_count; i++)
        side_clear(op->sides + i);
    tables_clear(&op->cells.tables);
    profile_clear(&op->profile);
}

long operator_select(Operator *op, long level)
{
    op->odd = level % 2;
    return operator_is_ring(op) ? 2 * level : op->side_count == 1 ? level / 2 : level;
}

/* A cell between the points `from` and `from + 1`. */
typedef struct {
    const Piece *piece;
    long from;
    Stiffness stiffness;
} Link;

typedef struct {
    const Operator *op;
    Sense sense;
    Link *links; /* from left to right */
    size_t count;
    long points, copies;
    bool *held; /* at 0, by point */
    Band band;
    mpfr_t term;
} Chain;

static void link_pieces(Chain *c)
{
    const Pieces *right = &c->op->sides[0].used, *left = &c->op->sides[1].used;
    const size_t total = left->count + right->count;
    c->links = memory_new(total, sizeof *c->links);
    c->held = memory_new(2 * total + 1, sizeof *c->held);
    const bool cuts_held = c->sense != COUNT_AT_MOST;
    bool joined = false;
    for (size_t i = 0; i < total; i++) {
        const Piece *piece = i < left->count ? left->pieces + i : right->pieces + (total - 1 - i);
        const bool used = isfinite(piece->depth);
        if (used && !joined)
            c->held[c->points++] = cuts_held;
        if (used)
            c->links[c->count++] = (Link){.piece = piece, .from = c->points++ - 1};
        else if (joined)
            c->held[c->points - 1] = cuts_held;
        joined = used;
    }
    c->held[c->points - 1] = cuts_held;
    if (c->op->side_count == 1)
        c->held[0] = c->op->odd && !operator_is_ring(c->op);
    c->points -= operator_is_ring(c->op);
}

/* A ring is folded, so that its neighbours stay close. */
static long row_of(const Chain *c, long point, long copy)
{
    if (c->copies == 1)
        return point;
    return 2 * (2 * point < c->points ? 2 * point : 2 * (c->points - 1 - point) + 1) + copy;
}

static void add_entry(Chain *c, long row, long column, mpfr_srcptr value)
{
    mpfr_ptr entry = band_entry(&c->band, larger(row, column), labs(row - column));
    mpfr_add(entry, entry, value, MPFR_RNDN);
}

static void add_diagonal(Chain *c, long point, mpfr_srcptr value)
{
    for (long copy = 0; copy < c->copies && !c->held[point]; copy++)
        add_entry(c, row_of(c, point, copy), row_of(c, point, copy), value);
}

static void allow_for(Chain *c, long point, long error)
{
    mpfr_set_si_2exp(c->term, -c->sense, error, MPFR_RNDN);
    add_diagonal(c, point, c->term);
}

/* The link that closes a ring turns the two copies into each other. */
static Status close_ring(Chain *c, Link *link)
{
    enum { ANGLE, COSINE, SINE, COUNT };
    Real *w = balls_new(COUNT, c->band.precision + 64);
    Status status = formula_evaluate(w + ANGLE, c->op->bloch, VAR_Q, NULL);
    real_set_pi(w + SINE);
    real_mul(w + ANGLE, w + ANGLE, w + SINE);
    ball_scale(w + ANGLE, w + ANGLE, 1);
    for (int i = COSINE; !status && i <= SINE; i++)
        status = real_apply(w + i, i == SINE ? FN_SIN : FN_COS, w + ANGLE);
    for (long from = 0; from < 2 && !c->held[link->from]; from++)
        for (long to = 0; to < 2; to++) {
            mpfr_mul(c->term, link->stiffness.across, w[from == to ? COSINE : SINE].mid, MPFR_RNDN);
            mpfr_mul_si(c->term, c->term, from > to ? -1 : 1, MPFR_RNDN);
            add_entry(c, row_of(c, link->from, from), row_of(c, 0, to), c->term);
        }
    const long turned = larger(ball_error(w + COSINE), ball_error(w + SINE));
    link->stiffness.error =
        larger(link->stiffness.error, turned + size_of(link->stiffness.across) + 1) + 1;
    balls_free(w, COUNT);
    return status;
}

static Status add_link(Chain *c, Link *link)
{
    const long from = link->from, to = (from + 1) % c->points;
    add_diagonal(c, from, link->stiffness.left);
    add_diagonal(c, to, link->stiffness.right);
    if (to == 0)
        TRY(close_ring(c, link));
    for (long copy = 0; to && copy < c->copies && !c->held[from] && !c->held[to]; copy++)
        add_entry(c, row_of(c, from, copy), row_of(c, to, copy), link->stiffness.across);
    allow_for(c, from, link->stiffness.error + 1);
    allow_for(c, to, link->stiffness.error + 1);
    return OK;
}

/* By Hardy's inequality, the stretch of length d from the last cell to a wall adds at least
 * 1/(2 d) times the square of the value there. */
static void add_wall(Chain *c, const End *end, const Link *last, long point)
{
    mpfr_t edge;
    MPFR_DECL_INIT(distance, 32);
    MPFR_DECL_INIT(sliver, 32);
    mpfr_init(edge);
    cell_end(edge, last->piece->cell, 1);
    mpfr_sub(distance, end->place, edge, MPFR_RNDA);
    mpfr_abs(distance, distance, MPFR_RNDU);
    mpfr_set_ui_2exp(sliver, (1UL << DOMAIN_SLIVER_BITS) + 1, end->sliver - DOMAIN_SLIVER_BITS,
                     MPFR_RNDU);
    mpfr_add(distance, distance, sliver, MPFR_RNDU);
    mpfr_d_div(distance, 0.5, distance, MPFR_RNDD);
    add_diagonal(c, point, distance);
    mpfr_clear(edge);
}

/* Elimination near an eigenvalue of a part of the chain loses up to as many bits as are wanted. So
 * the precision is twice that, and the elimination is allowed an error of 2^slack. */
static Status assemble(Chain *c, long slack)
{
    long largest = slack;
    for (const Link *link = c->links; link < c->links + c->count; link++)
        largest =
            larger(larger(largest, -link->piece->cell->size),
                   larger(larger(size_of(link->stiffness.left), size_of(link->stiffness.right)),
                          size_of(link->stiffness.across)));
    TRY(band_prepare(&c->band, (double)(c->points * c->copies), c->copies == 1 ? 1 : 5,
                     2 * (largest - slack) + 64, PATIENT));
    c->band.error = largest - c->band.precision + 12;
    mpfr_set_prec(c->term, c->band.precision);
    for (size_t i = 0; i < c->count; i++)
        TRY(add_link(c, c->links + i));
    if (!operator_is_ring(c->op))
        add_wall(c, &c->op->sides[0].end, c->links + c->count - 1, c->points - 1);
    if (c->op->side_count == 2)
        add_wall(c, &c->op->sides[1].end, c->links, 0);
    for (long point = 0; point < c->points; point++) {
        allow_for(c, point, slack);
        for (long copy = 0; copy < c->copies && c->held[point]; copy++)
            mpfr_set_ui_2exp(band_entry(&c->band, row_of(c, point, copy), 0), 1, largest,
                             MPFR_RNDN);
    }
    return OK;
}

/* *known is false where the errors are too large for a count. */
static Status count_in_chain(Probe *probe, bool *known, Chain *c, long slack)
{
    long held = 0;
    for (Link *link = c->links; *known && link < c->links + c->count; link++) {
        const Piece *piece = link->piece;
        model_stiffness(&link->stiffness, &piece->cell->model, &piece->span, probe->x, -c->sense);
        *known = link->stiffness.error < -BALL_TINY;
        held += piece->held;
        TRY(budget_check());
    }
    if (!*known)
        return OK;
    TRY(assemble(c, slack));
    Probe zero;
    probe_init(&zero, mpfr_get_prec(probe->x));
    mpfr_set_zero(zero.x, 1);
    band_probe(&zero, &c->band);
    mpfr_swap(probe->mantissa, zero.mantissa);
    probe->exponent = zero.exponent;
    for (long point = 0; point < c->points; point++)
        probe->exponent -=
            c->held[point] ? c->copies * size_of(band_entry(&c->band, row_of(c, point, 0), 0)) : 0;
    probe->below = zero.below + c->copies * held;
    *known = c->sense == COUNT_ABOUT || zero.error <= slack;
    probe_clear(&zero);
    return budget_check();
}

Status operator_count(Probe *probe, Operator *op, Sense sense, long tolerance, long index)
{
    Chain c = {.op = op, .sense = sense, .copies = operator_is_ring(op) ? 2 : 1};
    Trial trial = {.x = probe->x, .tolerance = tolerance, .index = index / c.copies};
    for (int i = 0; i < op->side_count; i++)
        TRY(mesh_cover(op->sides + i, &op->cells, &trial));
    op->doubtful = trial.doubtful;
    bool known = !trial.crowded;
    Status status = OK;
    if (known) {
        link_pieces(&c);
        mpfr_init(c.term);
        for (size_t i = 0; i < c.count; i++)
            stiffness_init(&c.links[i].stiffness);
        status = count_in_chain(probe, &known, &c, mesh_slack(&op->profile, &trial));
        for (size_t i = 0; i < c.count; i++)
            stiffness_clear(&c.links[i].stiffness);
        mpfr_clear(c.term);
        band_clear(&c.band);
        memory_free(c.links);
        memory_free(c.held);
    }
    if (!known)
        probe->below = sense == COUNT_AT_LEAST ? 0 : PROBE_TOO_MANY;
    if (!status && !known && !trial.crowded && sense == COUNT_ABOUT)
        status = fail_as(FAILURE_PRECISION,
                         "the numbers in this problem are too uncertain to give a level");
    return status;
}
