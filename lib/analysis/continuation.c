#include "analysis/continuation.h"

#include "algebra/constant.h"
#include "analysis/dense.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/integers.h"
#include "number/number.h"
#include "special/model.h"

#include <stdlib.h>

enum {
    TERMS = 10,       /* of a model, besides those that cancel at the origin */
    MOST_ZERO = 32,   /* the order to which a zero at the origin is looked for */
    WHOLE = 25200,    /* an order is a multiple of 1/WHOLE */
    MOST_ORDER = 4096 /* in size */
};

typedef struct Node {
    Formula *formula;
    struct Node *left, *right;
    Dense dense;
    bool expanded[2];
    long zero[2]; /* it is O(q^zero) to the left of the origin, and to the right */
} Node;

struct Continuation {
    Node *root;
    bool regular;
    long terms;
};

/* y^(order/WHOLE) times the model. */
typedef struct {
    Disc disc;
    long order;
} Germ;

typedef struct {
    Continuation *continuation;
    const Region *region;
    long grain;    /* divides WHOLE and every order */
    bool cornered; /* whether the other side of the anchor may differ from the continuation */
} Pass;

static Node *node_new(Formula *f)
{
    if (!f)
        return NULL;
    Node *node = memory_new(1, sizeof *node);
    *node = (Node){.formula = f, .left = node_new(f->left), .right = node_new(f->right)};
    return node;
}

static void node_free(Node *node)
{
    if (!node)
        return;
    node_free(node->left);
    node_free(node->right);
    dense_clear(&node->dense);
    memory_free(node);
}

Continuation *continuation_new(Formula *formula, bool regular)
{
    Continuation *c = memory_new(1, sizeof *c);
    *c = (Continuation){node_new(formula_retain(formula)), regular, TERMS};
    return c;
}

void continuation_free(Continuation *c)
{
    if (!c)
        return;
    formula_release(c->root->formula);
    node_free(c->root);
    memory_free(c);
}

/* Makes the model stand beside a lower order. */
static bool lower_order(Germ *f, long order)
{
    const long drop = f->order - order;
    if (drop < 0)
        return false;
    if (drop % WHOLE)
        disc_blur(&f->disc);
    disc_shift(&f->disc, (drop + WHOLE - 1) / WHOLE);
    f->order = order;
    return true;
}

static bool add(Germ *f, Germ *g)
{
    const long order = f->order < g->order ? f->order : g->order;
    const bool done = lower_order(f, order) && lower_order(g, order);
    disc_add(&f->disc, &g->disc);
    return done;
}

static bool multiply(Germ *f, const Germ *g)
{
    disc_mul(&f->disc, &g->disc);
    f->order += g->order;
    return labs(f->order) <= (long)MOST_ORDER * WHOLE;
}

static bool scale_order(Germ *f, Pass *pass, long numerator, long denominator)
{
    if (!f->order)
        return true;
    if (labs(numerator) > WHOLE || f->order * numerator % denominator)
        return false;
    f->order = f->order * numerator / denominator;
    pass->grain = gcd_long(pass->grain, f->order);
    return labs(f->order) <= (long)MOST_ORDER * WHOLE;
}

/* For abs and for roots, which are smooth only from an even order to an even order. */
static bool take_root(Germ *f, Pass *pass, long numerator, long denominator)
{
    const long before = f->order;
    const bool done = scale_order(f, pass, numerator, denominator);
    pass->cornered = pass->cornered || before % (2 * WHOLE) || f->order % (2 * WHOLE);
    return done;
}

/* Adds the terms of `p` one by one, as a sparse polynomial and the origin need. */
static bool sum_terms(Germ *out, const Poly *p, const Region *region)
{
    Poly rest = {0}, coefficient = {0};
    Germ term = {0};
    disc_init_like(&term.disc, &out->disc);
    Real *line = balls_new(3, region->precision), *factor = line + 2;
    real_set_si(line + 1, 1);
    Disc constant;
    disc_init_like(&constant, &out->disc);
    poly_set(&rest, p);
    out->order = region->at_origin ? WHOLE * poly_degree(p, VAR_Q) : 0;
    bool done = true;
    for (long power = 0; done && rest.length;) {
        poly_take_leading(&coefficient, &power, &rest, VAR_Q);
        if (region->at_origin)
            disc_set_real(&term.disc, region->radius);
        else
            disc_set_polynomial(&term.disc, line, 2, region->centre, region->radius);
        term.order = region->at_origin ? WHOLE * power : 0;
        done = status_succeeded(poly_evaluate(factor, &coefficient, VAR_Q, NULL)) &&
               disc_pow_si(&term.disc, power);
        disc_set_real(&constant, factor);
        disc_mul(&term.disc, &constant);
        done = done && add(out, &term);
    }
    disc_clear(&term.disc);
    disc_clear(&constant);
    balls_free(line, 3);
    poly_clear(&rest);
    poly_clear(&coefficient);
    return done;
}

static bool model_leaf(Germ *out, Node *node, const Region *region)
{
    const Poly *p = &node->formula->poly;
    if (!dense_suits(p) || (region->at_origin && poly_degree(p, VAR_Q) > 0))
        return sum_terms(out, p, region);
    if (!status_succeeded(dense_prepare(&node->dense, p, region->precision)))
        return false;
    disc_set_polynomial(&out->disc, node->dense.coefficients, node->dense.count, region->centre,
                        region->radius);
    return true;
}

static bool raise_to(Germ *f, Pass *pass, Germ *exponent, const Formula *written)
{
    mpq_srcptr ratio = formula_rational(written);
    long whole = 0;
    if (formula_as_long(&whole, written))
        return scale_order(f, pass, whole, 1) && disc_pow_si(&f->disc, whole);
    if (f->order &&
        !(ratio && rational_bits(ratio) < 32 &&
          take_root(f, pass, mpz_get_si(mpq_numref(ratio)), mpz_get_si(mpq_denref(ratio)))))
        return false;
    if (written->kind == FORMULA_POLY && !formula_depends_on(written, VAR_Q))
        return disc_pow(&f->disc, exponent->disc.c);
    return disc_apply(&f->disc, FN_LOG) && multiply(f, exponent) && lower_order(f, 0) &&
           disc_apply(&f->disc, FN_EXP);
}

static bool combine(Germ *f, Pass *pass, Germ *g, const Formula *formula)
{
    if (formula->kind == FORMULA_POW)
        return raise_to(f, pass, g, formula->right);
    if (formula->kind == FORMULA_SUB)
        disc_neg(&g->disc);
    if (formula->kind == FORMULA_ADD || formula->kind == FORMULA_SUB)
        return add(f, g);
    if (formula->kind == FORMULA_MUL)
        return multiply(f, g);
    g->order = -g->order;
    return disc_invert(&g->disc) && multiply(f, g);
}

static bool apply(Germ *f, Pass *pass, Elementary fn)
{
    const bool ready = fn == FN_ABS || fn == FN_SQRT ? take_root(f, pass, 1, fn == FN_ABS ? 1 : 2)
                                                     : lower_order(f, 0);
    return ready && disc_apply(&f->disc, fn);
}

/* From the exact series on one side. */
static long zero_at_origin(Node *node, bool right)
{
    if (node->expanded[right])
        return node->zero[right];
    Series series = {0};
    bool done = true;
    for (long order = 4; done && !series.length && order <= MOST_ZERO; order *= 2)
        done =
            status_succeeded(right ? formula_expand(&series, node->formula, VAR_Q, order)
                                   : formula_expand_mirrored(&series, node->formula, VAR_Q, order));
    node->expanded[right] = true;
    node->zero[right] = done ? series.start : -MOST_ORDER;
    series_clear(&series);
    return node->zero[right];
}

/* Moves what is known of a zero at the anchor from the model into the order. */
static void factor_zero(Germ *f, Pass *pass, Node *node)
{
    const Region *region = pass->region;
    long zero = region->vanishing && formula_equal(node->formula, region->vanishing);
    if (f->order % WHOLE || (!zero && !region->at_origin))
        return;
    if (region->at_origin) {
        if (real_sign(f->disc.c) && mpfr_cmpabs(f->disc.c->mid, f->disc.rest) > 0)
            return;
        zero = zero_at_origin(node, real_sign(region->radius) > 0);
        const long terms = TERMS + 2 * (zero - f->order / WHOLE);
        if (terms > pass->continuation->terms && terms <= TERMS + 4 * MOST_ZERO)
            pass->continuation->terms = terms;
    }
    for (; f->order < zero * WHOLE; f->order += WHOLE)
        disc_deflate(&f->disc, NULL);
}

static bool model(Germ *out, Pass *pass, Node *node);

static bool model_special(Germ *out, Pass *pass, Node *node)
{
    const int count = function_arity(node->formula->fn);
    Germ later[MOST_ARGUMENTS] = {0};
    Disc *arguments[MOST_ARGUMENTS] = {0};
    bool done = true;
    Node *rest = node->left;
    for (int i = 0; i < count; i++, rest = rest->right) {
        Germ *germ = i ? later + i : out;
        if (i)
            disc_init_like(&germ->disc, &out->disc);
        arguments[i] = &germ->disc;
        done = done && model(germ, pass, i < count - 1 ? rest->left : rest) && lower_order(germ, 0);
    }
    done = done && special_model(arguments, node->formula->fn);
    for (int i = 1; i < count; i++)
        disc_clear(&later[i].disc);
    return done;
}

static bool model_operation(Germ *out, Pass *pass, Node *node)
{
    const Formula *f = node->formula;
    if (f->kind == FORMULA_APPLY && function_is_special(f->fn))
        return model_special(out, pass, node);
    bool done = node->left ? model(out, pass, node->left) : model_leaf(out, node, pass->region);
    if (done && node->right) {
        Germ right = {0};
        disc_init_like(&right.disc, &out->disc);
        done = model(&right, pass, node->right) && combine(out, pass, &right, f);
        disc_clear(&right.disc);
    } else if (done && node->left) {
        done = apply(out, pass, f->fn);
    }
    return done;
}

/* `out` starts as 0. */
static bool model(Germ *out, Pass *pass, Node *node)
{
    const bool done = model_operation(out, pass, node);
    if (done)
        factor_zero(out, pass, node);
    return done && !budget_stopped();
}

static bool run_pass(Disc *out, Pass *pass)
{
    Germ germ = {0};
    disc_init(&germ.disc, pass->continuation->terms, pass->region->precision);
    const bool done = model(&germ, pass, pass->continuation->root) && lower_order(&germ, 0);
    *out = germ.disc;
    return done && mpfr_number_p(out->rest);
}

/* Near a limit at the origin the rests of the parts do not cancel as the parts do. A disc about the
 * origin has no such loss, so this cuts the region out of one, where that is tighter. */
static bool cut_from_origin(Disc *out, bool done, Continuation *c, const Region *region)
{
    enum { ZERO, REACH, CENTRE, RADIUS, COUNT };
    Real *w = balls_new(COUNT, region->precision);
    MPFR_DECL_INIT(reach, DISC_BOUND_BITS);
    real_set(w + CENTRE, region->centre);
    ball_widen(w + CENTRE, region->radius);
    const int side = real_sign(w + CENTRE);
    ball_sizes(NULL, reach, w + CENTRE);
    mpfr_setsign(w[REACH].mid, reach, side < 0, MPFR_RNDN);
    const Region about = {w + ZERO, w + REACH, true, NULL, region->precision};
    Pass pass = {c, &about, WHOLE, false};
    Disc other;
    if (run_pass(&other, &pass) && (side || !pass.cornered) &&
        status_succeeded(real_div(w + CENTRE, region->centre, w + REACH)) &&
        status_succeeded(real_div(w + RADIUS, region->radius, w + REACH))) {
        disc_restrict(&other, w + CENTRE, w + RADIUS);
        if (!done || mpfr_less_p(other.rest, out->rest))
            disc_swap(out, &other);
        done = true;
    }
    disc_clear(&other);
    balls_free(w, COUNT);
    return done;
}

long continuation_model(Disc *out, Continuation *c, const Region *region)
{
    Pass pass = {c, region, WHOLE, false};
    const bool done = run_pass(out, &pass);
    if (!c->regular && !region->at_origin && !region->vanishing)
        return cut_from_origin(out, done, c, region);
    return done ? WHOLE / pass.grain : 0;
}
