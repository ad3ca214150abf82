#include "spectrum/mesh.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "spectrum/inertia.h"

#include <math.h>

enum {
    NEAR_DOUBTS = 6000, /* cells that are split to show U > x, within the reach */
    FAR_DOUBTS = 96,    /* and in each doubling of the distance beyond it, until that fails */
    HORIZON = 24,       /* doublings that are searched */
};

void side_init(Side *out, Profile *p, int side, bool periodic, long bits)
{
    *out = (Side){0};
    end_init(&out->end, p, side, periodic, bits);
    out->roots[0] = cell_root(side, periodic ? 0 : p->reach, false);
    out->roots[1] = periodic ? NULL : cell_root(side, p->reach, true);
}

void side_clear(Side *side)
{
    end_clear(&side->end);
    cell_free(side->roots[0]);
    cell_free(side->roots[1]);
    memory_free(side->used.pieces);
    memory_free(side->found.pieces);
}

/* A pass over one side. The outward one finds the wells; the inward one, what their states reach
 * behind them. */
typedef struct {
    Cells *cells;
    const End *end;
    Trial *trial;
    Pieces *out;
    bool inward;
    double depth;         /* since U <= x */
    double known;         /* the depth that the outward pass found here */
    double enough;        /* the depth that no state reaches */
    double most_action;   /* of a cell */
    double states, phase; /* of the wells so far, and of the present one */
    long slack, height, doubts;
    bool trusted; /* whether it has taken U > x on trust */
    mpfr_t point;
} Pass;

/* The exponent of the kinetic energy. */
static long height_of(const Profile *p, mpfr_srcptr x)
{
    MPFR_DECL_INIT(height, 16);
    mpfr_sub(height, x, p->bottom, MPFR_RNDA);
    return larger(size_of(height), profile_scale(p));
}

/* The square of a normalised state is at most about its wavenumber. */
long mesh_slack(const Profile *p, const Trial *trial)
{
    return trial->tolerance - height_of(p, trial->x) / 2;
}

/* 4^size (value - x) */
static double excess(const Pass *s, const Cell *cell, mpfr_srcptr value)
{
    MPFR_DECL_INIT(gap, 53);
    mpfr_sub(gap, value, s->trial->x, MPFR_RNDN);
    mpfr_mul_2si(gap, gap, 2 * cell->size, MPFR_RNDN);
    return mpfr_get_d(gap, MPFR_RNDN);
}

static double half_waves(double excess)
{
    return excess < 0 ? M_2_PI * sqrt(-excess) : 0;
}

static bool is_barrier(const Pass *s, const Cell *cell)
{
    return mpfr_greater_p(cell->range->low, s->trial->x);
}

/* Half the cell's width, over the distance from its centre to the wall. */
static double share_to_wall(const Pass *s, const Cell *cell)
{
    MPFR_DECL_INIT(distance, 32);
    mpfr_sub(distance, s->end->place, cell->centre, MPFR_RNDA);
    mpfr_mul_2si(distance, distance, -cell->size, MPFR_RNDA);
    return 1 / fabs(mpfr_get_d(distance, MPFR_RNDA));
}

/* Fewer than the levels that the cell adds. Where U is like -1/q^2, at a wall or far out, that
 * takes Langer's correction, which is less than 1. */
static double sure_waves(const Pass *s, const Cell *cell)
{
    return half_waves(excess(s, cell, cell->range->high) + 1);
}

/* By Sturm's comparison with the two ends of the range. The margin keeps x away from the cell's own
 * eigenvalues, where its stiffness is infinite. */
static bool is_short(Piece *piece, const Pass *s)
{
    const double margin = 0.02;
    const double low = excess(s, piece->cell, piece->cell->range->low);
    const double high = excess(s, piece->cell, piece->cell->range->high);
    piece->span.action = sqrt(fmax(fabs(low), fabs(high)));
    if (!(piece->span.action <= s->most_action))
        return false;
    piece->held = (long)(half_waves(low) + margin);
    return piece->held == (long)fmax(half_waves(high) - margin, 0);
}

/* Where the terms of U cancel, a polynomial shows its range better than intervals do. */
static void tighten(Pass *s, Cell *cell)
{
    MPFR_DECL_INIT(gap, 16);
    if (!cell->untried)
        return;
    mpfr_sub(gap, cell->middle->low, s->trial->x, MPFR_RNDN);
    const long size = mpfr_number_p(gap) ? size_of(gap) : BALL_TINY;
    if (size < s->height + 4096)
        cell_tighten(s->cells, cell, larger(size, smaller(-2 * cell->size, s->height) - 4) - 6);
}

static bool can_use(Piece *piece, Pass *s)
{
    Cell *cell = piece->cell;
    if (cell->endless || (s->end->kind == END_REPEATS && cell->size > -3))
        return false;
    const double middle =
        interval_is_bounded(cell->middle) ? excess(s, cell, cell->middle->low) : 0;
    if (sqrt(fabs(middle)) > s->most_action)
        return false;
    /* The range of a polynomial is seldom far too wide, but for a well much deeper than that at 0.
     */
    if (!is_short(piece, s) &&
        (s->cells->profile->degree < 0 || piece->span.action > 4 * s->most_action))
        tighten(s, cell);
    if (!is_short(piece, s))
        return false;
    piece->depth = is_barrier(s, cell) ? fmin(s->depth, s->known) : 0;
    /* Beside a wall, the square of a state is at most about the distance. */
    const long lower =
        (long)fmax(2 * M_LOG2E * fmin(piece->depth, s->enough),
                   log2(share_to_wall(s, cell)) - (double)cell->size - (double)s->height / 2);
    const long error = piece->span.error =
        smaller(larger(s->slack - cell->size, s->trial->tolerance) + lower, -2 * cell->size - 14);
    return cell_model(s->cells, cell, error, 28 + 2 * (-2 * cell->size - error) / 5) &&
           is_short(piece, s);
}

static void add_piece(Pass *s, Piece piece)
{
    Pieces *list = s->out;
    list->pieces = memory_grow(list->pieces, &list->capacity, list->count + 1, sizeof piece);
    list->pieces[list->count++] = piece;
}

/* A wall acts as if U were higher by 1/(4 d^2). */
static void use(Pass *s, Piece piece)
{
    const Cell *cell = piece.cell;
    add_piece(s, piece);
    const double wall = pow(share_to_wall(s, cell) / 2, 2);
    const double rise =
        fmin(2 * excess(s, cell, cell->range->low), excess(s, cell, cell->middle->low));
    s->depth = is_barrier(s, cell) ? s->depth + 2 * sqrt(fmax(rise, 0) + wall) : 0;
    const double waves = sure_waves(s, cell);
    s->states += waves > 0 ? 0 : fmax(s->phase - 1, 0);
    s->phase = waves > 0 ? s->phase + waves : 0;
}

/* For a cell that no state reaches from the wells so far, and that is not shown to hold no well. */
static bool can_trust(Pass *s, const Cell *cell)
{
    const Profile *p = s->cells->profile;
    if (s->cells->strict || mpfr_lessequal_p(cell->middle->high, s->trial->x))
        return false;
    if (cell->endless) {
        s->doubts = s->trusted ? 0 : FAR_DOUBTS;
        if (cell->size < smaller(p->reach + HORIZON, s->end->far) &&
            interval_is_bounded(cell->middle))
            return false;
    } else if (s->doubts-- > 0) {
        return false;
    }
    s->trusted = true;
    s->trial->doubtful = s->trial->doubtful || p->waves || !cell->far;
    return true;
}

static Status cover(Pass *s, Cell *cell);

/* A cell of a polynomial is cheap, unless that is long. */
static long most_cells(const Profile *p)
{
    const long work = p->degree * (long)p->formula->poly.length;
    return p->degree < 0 ? LIMIT_CELLS : 8L * LIMIT_CELLS * 64 / larger(work, 64);
}

static Status split(Pass *s, Cell *cell)
{
    const Profile *p = s->cells->profile;
    if (s->cells->count > most_cells(p))
        return fail_as(FAILURE_LIMIT,
                       "these digits cannot be reached: the potential has too many wells, or too "
                       "much detail, for the limit of %ld cells",
                       most_cells(p));
    if (cell->size > s->end->far ||
        p->width - cell->size > 5 * (s->height - s->trial->tolerance) + 1024)
        return fail_as(FAILURE_LIMIT, "these digits cannot be reached: the potential %s",
                       cell->endless ? "changes too slowly far out" : "is too singular at a point");
    TRY(cover(s, cell_half(s->cells, cell, s->inward)));
    return cover(s, cell_half(s->cells, cell, !s->inward));
}

/* -1 for a cell on this side of the wall, 1 for one beyond it, and 0 for one that holds it. */
static int beside_wall(Pass *s, const Cell *cell)
{
    if (mpfr_inf_p(s->end->place))
        return -1;
    cell_end(s->point, cell, 1);
    if (mpfr_cmpabs(s->point, s->end->place) <= 0)
        return -1;
    cell_end(s->point, cell, -1);
    return mpfr_cmpabs(s->point, s->end->place) >= 0;
}

static Status cover(Pass *s, Cell *cell)
{
    const int where = s->inward ? -1 : beside_wall(s, cell);
    if (where > 0 || s->trial->crowded || budget_stopped())
        return budget_check();
    if (where == 0)
        return split(s, cell);
    cell_survey(s->cells, cell);
    if (!s->inward && !cell->endless &&
        s->states + s->phase + sure_waves(s, cell) > 1.25 * (double)s->trial->index + 16) {
        s->trial->crowded = true;
        return OK;
    }
    const bool deep = fmin(s->depth, s->known) >= s->enough;
    if (deep && !s->inward && !is_barrier(s, cell) && (!cell->far || s->cells->strict) &&
        mpfr_greater_p(cell->middle->low, s->trial->x))
        tighten(s, cell);
    Piece piece = {.cell = cell, .depth = INFINITY, .span.size = cell->size};
    const bool skip = deep && (s->inward || is_barrier(s, cell));
    if (!skip && can_use(&piece, s))
        use(s, piece);
    else if (skip || (deep && can_trust(s, cell)))
        add_piece(s, (Piece){.cell = cell, .depth = INFINITY});
    else
        return split(s, cell);
    return OK;
}

Status mesh_cover(Side *side, Cells *cells, Trial *trial)
{
    const long height = height_of(cells->profile, trial->x);
    const double bits = (double)larger(height - trial->tolerance, 8);
    Pass s = {.cells = cells,
              .end = &side->end,
              .trial = trial,
              .out = &side->found,
              .known = INFINITY,
              .enough = bits * M_LN2 / 2,
              .most_action = cells->profile->degree < 0 ? 3 + bits / 24 : 8 + bits / 32,
              .slack = mesh_slack(cells->profile, trial),
              .height = height,
              .doubts = NEAR_DOUBTS};
    mpfr_init(s.point);
    side->found.count = side->used.count = 0;
    Status status = cover(&s, side->roots[0]);
    if (!status && side->roots[1])
        status = cover(&s, side->roots[1]);
    s.out = &side->used;
    s.inward = true;
    s.depth = side->end.kind == END_REPEATS ? 0 : INFINITY;
    for (size_t i = side->found.count; !status && i-- > 0;) {
        s.known = side->found.pieces[i].depth;
        status = cover(&s, side->found.pieces[i].cell);
    }
    mpfr_clear(s.point);
    return status;
}
