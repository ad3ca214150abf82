/* Gauss's rules on pieces of the swing. The pieces are taken from the widest down, and one that has
 * no bound is cut in two. */
#include "motion/transit_internal.h"

#include "base/budget.h"
#include "base/memory.h"
#include "motion/kink.h"
#include "number/ball.h"
#include "number/floats.h"

#include <math.h>

enum {
    MOST_PIECES = 20000, /* besides a few for each bit */
    MOST_WORK = 400000,  /* pieces times the operations of the formula */
    ESTIMATE_POINTS = 8
};

/* The major axis of a plain piece's ellipse. It is less than 3, so that a piece will do whose
 * distance from a singular point is its own width. */
static const double AXIS = 2.5;

typedef enum { END_PLAIN, END_TURN, END_ORIGIN, END_KINK } EndKind;

typedef struct {
    Real at; /* exact for a plain end */
    EndKind kind;
    const Formula *vanishing; /* at a kink */
    long root;                /* V is analytic in this root of the distance, as far as is known */
} End;

/* Indices of ends. Where just one is not plain, that is the first. */
typedef struct {
    size_t from, to;
} Piece;

enum { WIDTH, CENTRE, RADIUS, PROBE, GAP, SUM, PART, SPARE, WORK_COUNT };

typedef struct {
    Transit *t;
    End *ends;
    Piece *queue;
    size_t end_count, end_capacity, length, capacity;
    long summed;      /* pieces */
    long most_points; /* of Legendre's rule */
    Real *w;
    /* Of the piece in hand: */
    End *from, *to;
    long lost; /* the bits that G loses there */
    Real *x;   /* two balls, at the precision of its sum */
} Pieces;

static size_t add_end(Pieces *p, const Real *at, EndKind kind, const Formula *vanishing)
{
    p->ends = memory_grow(p->ends, &p->end_capacity, p->end_count + 1, sizeof *p->ends);
    End *end = p->ends + p->end_count;
    *end = (End){.kind = kind, .vanishing = vanishing, .root = 1};
    real_init(&end->at, real_precision(p->w));
    real_set(&end->at, at);
    return p->end_count++;
}

static void add_piece(Pieces *p, size_t from, size_t to)
{
    p->queue = memory_grow(p->queue, &p->capacity, p->length + 1, sizeof *p->queue);
    p->queue[p->length++] = p->ends[from].kind == END_PLAIN ? (Piece){to, from} : (Piece){from, to};
}

/* At x = from + width s^root. The weight of a turning point has 1/(2 sqrt(s)). */
static Status integrand(Real *out, const Real *s, void *context)
{
    const Pieces *p = context;
    const bool turns = p->from->kind == END_TURN;
    Real *x = p->x, *factor = p->x + 1;
    TRY(real_pow_si(factor, s, p->from->root - 1));
    real_mul(x, factor, s);
    real_mul(x, x, p->w + WIDTH);
    real_add(x, x, &p->from->at);
    TRY(transit_slowness(out, p->t, turns ? s : NULL, x));
    real_set_si(x, turns ? 2 : p->from->root);
    real_mul(factor, factor, x);
    real_mul(out, out, factor);
    return OK;
}

/* The rule of Legendre with this many points on the piece, to about `bits`. */
static Status sum_piece(Real *out, Pieces *p, long points, long bits)
{
    const bool turns = p->from->kind == END_TURN;
    p->x = balls_new(3, transit_precision(p->t, (bits > 0 ? bits : 0) + p->lost));
    Status status =
        quadrature_mean(p->x + 2, &p->t->quadrature, turns ? WEIGHT_ONE_END : WEIGHT_PLAIN,
                        turns ? points / 2 : points, integrand, p);
    real_mul(out, p->x + 2, p->w + WIDTH);
    mpfr_abs(out->mid, out->mid, MPFR_RNDN);
    balls_free(p->x, 3);
    return status;
}

/* A disc about a special end has this radius, in widths. It gives the rule the same rate as that of
 * a plain piece. */
static double reach_from_end(const End *end)
{
    return end->kind == END_TURN ? AXIS * AXIS : pow((AXIS + 1) / 2, fmin(64, (double)end->root));
}

/* In t = s^(1/d), a disc of radius R about the end is one of radius R^(1/d). That holds the ellipse
 * whose far vertex is there. On it |t^(d - 1)| and, at a turning point, |s/y| are at most R. */
static bool bound_piece(Ellipse *out, Pieces *p)
{
    End *from = p->from;
    const bool plain = from->kind == END_PLAIN;
    const double reach = plain ? AXIS / 2 : reach_from_end(from);
    mpfr_mul_d(p->w[RADIUS].mid, p->w[WIDTH].mid, 1.002 * reach, MPFR_RNDN);
    const Region region = {plain ? p->w + CENTRE : &from->at, p->w + RADIUS,
                           from->kind == END_ORIGIN, from->vanishing, 64 + p->lost};
    Disc g;
    const long root = transit_model(&g, p->t, &region);
    if (from->kind == END_TURN)
        disc_deflate(&g, NULL);
    const bool bounded = root && disc_avoids_zero(&g);
    if (bounded) {
        from->root = root;
        const double factor = from->kind == END_TURN ? 2 * sqrt(reach) : (double)root * reach;
        *out = (Ellipse){plain ? AXIS : 2 * pow(reach, 1 / (double)root) - 1,
                         log2(1.01 * factor) - float_size(g.floor) / 2};
    }
    disc_clear(&g);
    return bounded;
}

/* `error` is what the mean may be off by. */
static Status try_rule(bool *done, Pieces *p, double error)
{
    Ellipse ellipse;
    if (p->to->kind != END_PLAIN || !bound_piece(&ellipse, p))
        return OK;
    const long share = p->from->kind == END_TURN ? 2 : 1;
    const double needed = (double)share * quadrature_points(ellipse, error);
    *done = needed <= (double)p->most_points;
    if (!*done)
        return OK;
    /* A rule is costly to make, so only a few are used. */
    long points = p->most_points;
    for (long fewer = 0; points > 2 && (fewer = (points + 2) / 4 * 2) >= (long)needed;)
        points = fewer;
    transit_add_error(p->t, p->w + WIDTH, quadrature_error(ellipse, points / share));
    transit_add_error(p->t, p->w + WIDTH, quadrature_drift(&p->t->quadrature, ellipse));
    return sum_piece(p->w + PART, p, points, (long)(-(double)ball_size(p->w + GAP) / 2 - error));
}

/* The integral is |width|/sqrt(G) for some value of G on the piece. From a turning point it is
 * 2 |width|/sqrt(|V' width|), for some value of V'. */
static bool try_enclosure(Pieces *p, double error)
{
    Real *w = p->w;
    const bool turns = p->from->kind == END_TURN;
    ball_hull(w + SPARE, &p->from->at, &p->to->at);
    if (p->to->kind == END_TURN || !well_enclose(w + PART, p->t->well, turns, w + SPARE))
        return false;
    if (turns) {
        real_mul(w + PART, w + PART, w + WIDTH);
        real_neg(w + PART, w + PART);
        ball_scale(w + PART, w + PART, -2);
    } else {
        real_sub(w + PART, p->t->level, w + PART);
    }
    ball_set_double(w + SPARE, -0.5);
    const bool done = status_succeeded(real_pow(w + PART, w + PART, w + SPARE)) &&
                      (double)ball_error(w + PART) <= error;
    real_mul(w + PART, w + PART, w + WIDTH);
    mpfr_abs(w[PART].mid, w[PART].mid, MPFR_RNDN);
    return done;
}

static Status estimate(Pieces *p)
{
    Real *w = p->w;
    p->t->proved = false;
    TRY(sum_piece(w + SPARE, p, ESTIMATE_POINTS / 2, p->t->bits));
    TRY(sum_piece(w + PART, p, ESTIMATE_POINTS, p->t->bits));
    real_sub(w + SPARE, w + SPARE, w + PART);
    transit_add_error(p->t, w + SPARE, 1);
    return OK;
}

/* At a kink, or else at the probe. */
static Status cut(Pieces *p, Piece piece)
{
    Real *at = p->w + SPARE;
    const Formula *vanishing = NULL;
    TRY(kink_between(at, &vanishing, p->t->well->derivatives[0], &p->from->at, &p->to->at));
    const size_t end =
        add_end(p, vanishing ? at : p->w + PROBE, vanishing ? END_KINK : END_PLAIN, vanishing);
    add_piece(p, piece.from, end);
    add_piece(p, end, piece.to);
    return OK;
}

/* Finds G at a point a little off the middle, so as not to fall on a round number such as a kink.
 */
static Status open_piece(Pieces *p, Piece piece)
{
    Real *w = p->w, *probe = w + PROBE;
    p->from = p->ends + piece.from;
    p->to = p->ends + piece.to;
    real_sub(w + WIDTH, &p->to->at, &p->from->at);
    if (ball_good_bits(w + WIDTH) < 16)
        return fail_as(FAILURE_PRECISION, "too few digits are left near q = %.6g",
                       p->t->well->minimum + ball_to_double(&p->from->at));
    ball_scale(w + CENTRE, w + WIDTH, -1);
    real_add(w + CENTRE, w + CENTRE, &p->from->at);
    real_set_si(probe, 0);
    mpfr_mul_d(probe->mid, w[WIDTH].mid, 0.5 - M_1_PI / 256, MPFR_RNDN);
    mpfr_add(probe->mid, probe->mid, p->from->at.mid, MPFR_RNDN);
    TRY(transit_gap(w + GAP, p->t, probe));
    const long place = ball_size(w + CENTRE) - ball_size(w + WIDTH);
    p->lost = (place > 0 ? place : 0) + transit_lost(w + GAP);
    return OK;
}

static Status take_piece(Pieces *p, Piece piece, bool last)
{
    Real *w = p->w;
    TRY(open_piece(p, piece));
    /* The piece n may be off by 1/n of what the sum may, in the unit of its mean. */
    const double own = -(double)ball_size(w + GAP) / 2;
    const double scale = fmax(own, (double)(ball_size(w + SUM) - ball_size(w + WIDTH)));
    const double error = scale - (double)p->t->bits - log2((double)p->summed + 1);
    bool done = scale - own > (double)p->t->bits / 4 && try_enclosure(p, error);
    if (!done)
        TRY(try_rule(&done, p, error));
    if (!done && !last)
        return cut(p, piece);
    if (!done)
        TRY(estimate(p));
    real_add(w + SUM, w + SUM, w + PART);
    p->summed++;
    return OK;
}

Status transit_pieces(Real *out, Transit *t)
{
    Pieces p = {.t = t, .w = balls_new(WORK_COUNT, real_precision(out))};
    p.most_points = 2 * (long)ceil(quadrature_points((Ellipse){AXIS, 16}, -(double)t->bits) / 2);
    for (int side = t->even; side < 2; side++) {
        const size_t turn = add_end(&p, t->turns + side, END_TURN, NULL);
        add_piece(&p, turn,
                  add_end(&p, p.w + SUM, t->well->regular ? END_PLAIN : END_ORIGIN, NULL));
    }
    const long affordable = MOST_WORK / (1 + t->well->derivatives[0]->size);
    const size_t most =
        (size_t)((affordable < MOST_PIECES ? affordable : MOST_PIECES) + 32 * real_precision(out));
    Status status = OK;
    for (size_t i = 0; !status && i < p.length; i++) {
        status = take_piece(&p, p.queue[i], p.length >= most);
        if (!status)
            status = budget_check();
    }
    ball_scale(out, p.w + SUM, t->even);
    ball_scale(t->error, t->error, t->even);
    for (size_t i = 0; i < p.end_count; i++)
        real_clear(&p.ends[i].at);
    memory_free(p.ends);
    memory_free(p.queue);
    balls_free(p.w, WORK_COUNT);
    return status;
}
