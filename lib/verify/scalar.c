#include "verify/scalar.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "verify/sample.h"

#include <math.h>

enum {
    BALL_WORK = 20,   /* for one product */
    SYMBOL_BITS = 20, /* of a symbol's value among balls */
    MOST_DOUBLINGS = 6,
    SURE_ORDER = 2, /* through which no check is cut short */
};
enum { PRODUCT, FACTOR, SCRATCH_COUNT };

bool domain_stopped(const Domain *f)
{
    return f->trouble || f->work > f->most || budget_stopped();
}

static void note_trouble(Domain *f, Status status)
{
    if (f->trouble)
        status_free(status);
    else
        f->trouble = status;
}

void scalar_clear(const Domain *f, Scalar *x)
{
    for (int i = 0; i < 2 && f->precision; i++)
        if (x->parts[i].ball)
            balls_free(x->parts[i].ball, 1);
    *x = (Scalar){0};
}

Scalar *scalars_new(size_t count)
{
    return memory_new(count, sizeof(Scalar));
}

void scalars_free(const Domain *f, Scalar *array, size_t count)
{
    for (size_t i = 0; i < count && f->precision; i++)
        scalar_clear(f, &array[i]);
    memory_free(array);
}

static bool part_is_zero(const Domain *f, ScalarPart x)
{
    if (!f->precision)
        return !x.residue;
    return !x.ball || real_is_zero(x.ball);
}

bool scalar_is_zero(const Domain *f, const Scalar *x)
{
    return part_is_zero(f, x->parts[0]) && part_is_zero(f, x->parts[1]);
}

bool scalar_may_be_zero(const Domain *f, const Scalar *x)
{
    for (int i = 0; i < 2; i++)
        if (!part_is_zero(f, x->parts[i]) && (!f->precision || real_sign(x->parts[i].ball)))
            return false;
    return true;
}

/* The greatest of ball_size or ball_error. */
static long largest(const Scalar *x, long (*measure)(const Real *))
{
    long most = BALL_TINY;
    for (int i = 0; i < 2; i++)
        if (x->parts[i].ball && measure(x->parts[i].ball) > most)
            most = measure(x->parts[i].ball);
    return most;
}

bool scalar_confirms(Domain *f, const Scalar *found, const Scalar *claimed)
{
    Scalar difference = {0};
    scalar_add_scaled(f, &difference, found, 1, 1);
    scalar_add_scaled(f, &difference, claimed, -1, 1);
    const bool same = scalar_may_be_zero(f, &difference);
    scalar_clear(f, &difference);
    if (!same || !f->precision)
        return same;
    const long size = scalar_may_be_zero(f, claimed) ? 0 : largest(claimed, ball_size);
    const long error = largest(found, ball_error);
    if (error > size - f->digits_bits && error > largest(claimed, ball_error))
        note_trouble(f, fail_as(FAILURE_PRECISION, "too few digits are left for the check"));
    return true;
}

static void add_ball(const Domain *f, ScalarPart *out, const Real *x)
{
    if (!out->ball)
        out->ball = balls_new(1, f->precision);
    real_add(out->ball, out->ball, x);
}

static void add_product(Domain *f, ScalarPart *out, ScalarPart a, ScalarPart b)
{
    if (part_is_zero(f, a) || part_is_zero(f, b))
        return;
    f->work += f->precision ? BALL_WORK : 1;
    if (f->precision) {
        real_mul(f->scratch + PRODUCT, a.ball, b.ball);
        add_ball(f, out, f->scratch + PRODUCT);
    } else {
        const uint64_t p = f->point->prime;
        out->residue = mod_add(out->residue, mod_mul(a.residue, b.residue, p), p);
    }
}

void scalar_add_product(Domain *f, Scalar *out, const Scalar *a, const Scalar *b)
{
    add_product(f, &out->parts[0], a->parts[0], b->parts[0]);
    add_product(f, &out->parts[1], a->parts[0], b->parts[1]);
    add_product(f, &out->parts[1], a->parts[1], b->parts[0]);
    if (part_is_zero(f, a->parts[1]) || part_is_zero(f, b->parts[1]))
        return;
    Scalar both = {0};
    add_product(f, both.parts, a->parts[1], b->parts[1]);
    add_product(f, out->parts, both.parts[0], f->square.parts[0]);
    scalar_clear(f, &both);
}

/* It lasts until the next one. */
static ScalarPart fraction(Domain *f, long numerator, long denominator)
{
    if (f->precision) {
        real_set_si(f->scratch + FACTOR, numerator);
        ball_div_si(f->scratch + FACTOR, f->scratch + FACTOR, denominator);
        return (ScalarPart){.ball = f->scratch + FACTOR};
    }
    const uint64_t p = f->point->prime;
    const uint64_t top = numerator < 0 ? p - (uint64_t)-numerator : (uint64_t)numerator;
    return (ScalarPart){denominator == 1 ? top
                                         : mod_mul(top, mod_invert((uint64_t)denominator, p), p)};
}

void scalar_add_scaled(Domain *f, Scalar *out, const Scalar *x, long numerator, long denominator)
{
    const ScalarPart factor = fraction(f, numerator, denominator);
    for (int i = 0; i < 2; i++)
        add_product(f, &out->parts[i], x->parts[i], factor);
}

void scalar_add_si(Domain *f, Scalar *out, int part, long x)
{
    const ScalarPart term = fraction(f, x, 1);
    if (f->precision)
        add_ball(f, &out->parts[part], term.ball);
    else
        out->parts[part].residue = mod_add(out->parts[part].residue, term.residue, f->point->prime);
}

static Status evaluate(Real *out, const Domain *f, const Poly *p);

/* A symbol lies near 1, where no power of it is small enough to hide a wrong term. */
static Status evaluate_variable(Real *out, const Domain *f, Variable x)
{
    if (variable_is_divisor(x))
        return evaluate(out, f, divisor_value(x));
    const long unit = 1L << SYMBOL_BITS;
    real_set_si(out, unit / 2 + (long)(f->point->value(f->point, x) % (uint64_t)unit));
    ball_scale(out, out, -SYMBOL_BITS);
    return OK;
}

static Status evaluate(Real *out, const Domain *f, const Poly *p)
{
    enum { VALUE, POWER, COUNT };
    Real *w = balls_new(COUNT, f->precision);
    Poly number = {0};
    Status status = OK;
    real_set_si(out, 0);
    for (const Term *term = p->terms; p->length && term < p->terms + p->length && !status; term++) {
        size_t at = term_count_constants(term);
        poly_clear(&number);
        poly_append(&number, term->coefficient, term->powers, at);
        Decimal error;
        if (term_is_error(term) && poly_as_decimal(&error, &number)) {
            real_set_si(w + VALUE, 0);
            real_set_rational(w + POWER, error.radius);
            ball_widen(w + VALUE, w + POWER);
        } else {
            status = poly_evaluate(w + VALUE, &number, 0, NULL);
        }
        for (; at < term->count && !status; at++) {
            status = evaluate_variable(w + POWER, f, term->powers[at].variable);
            if (!status)
                status = real_pow_si(w + POWER, w + POWER, term->powers[at].exponent);
            real_mul(w + VALUE, w + VALUE, w + POWER);
        }
        real_add(out, out, w + VALUE);
    }
    poly_clear(&number);
    balls_free(w, COUNT);
    return status;
}

void scalar_add_poly(Domain *f, Scalar *out, int part, const Poly *p)
{
    uint64_t value = 0;
    if (f->precision) {
        note_trouble(f, evaluate(f->scratch + FACTOR, f, p));
        add_ball(f, &out->parts[part], f->scratch + FACTOR);
    } else if (poly_has_residue(p)) {
        note_trouble(f, sample_evaluate(&value, p, f->point));
        out->parts[part].residue = mod_add(out->parts[part].residue, value, f->point->prime);
    } else if (!f->trouble) {
        f->trouble = fail_as(FAILURE_PRECISION, "a root or a decimal has no residue");
    }
}

void scalar_multiply(Domain *f, Scalar *x, const Scalar *by)
{
    Scalar product = {0};
    scalar_add_product(f, &product, x, by);
    scalar_clear(f, x);
    *x = product;
}

void scalar_invert(Domain *f, Scalar *x)
{
    if (scalar_may_be_zero(f, x))
        note_trouble(f, fail_as(FAILURE_PRECISION, "the check met a divisor that may be 0"));
    else if (f->precision)
        note_trouble(f, real_pow_si(x->parts->ball, x->parts->ball, -1));
    else
        x->parts->residue = mod_invert(x->parts->residue, f->point->prime);
}

/* Everything that the check asks for is worked out at the domain's precision. */
static Status attempt(Domain *f, long order, DomainCheck *check, void *context)
{
    const mpfr_prec_t usual = constant_precision();
    constant_set_precision(f->precision ? f->precision : usual);
    f->scratch = balls_new(SCRATCH_COUNT, constant_precision());
    f->work = 0;
    scalar_add_si(f, &f->square, 0, -1);
    Status status = check(f, order, context);
    scalar_clear(f, &f->square);
    balls_free(f->scratch, SCRATCH_COUNT);
    constant_set_precision(usual);
    if (domain_stopped(f)) {
        status_free(status);
        status = f->trouble;
        f->trouble = OK;
    }
    return status ? status : budget_check();
}

static Status attempt_sharply(Domain *f, long order, DomainCheck *check, void *context)
{
    enum { BITS_FOR_AN_ORDER = 12 };
    const mpfr_prec_t least = constant_precision() + BITS_FOR_AN_ORDER * order;
    f->precision = f->precision && f->precision < least ? least : f->precision;
    for (int i = 0;; i++) {
        Status status = attempt(f, order, check, context);
        if (!status || status->kind != FAILURE_PRECISION || i > MOST_DOUBLINGS)
            return status;
        status_free(status);
        f->precision = f->precision ? 2 * f->precision : least;
    }
}

Status domain_run(Rigour *rigour, long *order, const ModPoint *point, DomainCheck *check,
                  void *context)
{
    static const double most_work = 2e8;
    Domain f = {point, .digits_bits = constant_precision() - real_precision_for(0)};
    const long wanted = *order;
    double before = 0;
    Status status = OK;
    for (long next = wanted < SURE_ORDER ? wanted : SURE_ORDER;;) {
        f.most = next <= SURE_ORDER ? INFINITY : most_work;
        budget_progress("verify", before / most_work < 1 ? before / most_work : 0);
        status = attempt_sharply(&f, next, check, context);
        if (status || f.work > f.most)
            break;
        /* The work goes as a power of the order. Aim a little below the most. */
        const double power = before ? log(f.work / before) / log((double)next / (double)*order) : 1;
        const double reach =
            (double)next * fmin(pow(most_work / 2 / f.work, 1 / fmax(power, 1)), 2);
        *order = next;
        before = f.work;
        next = reach < (double)wanted ? (long)reach : wanted;
        if (next <= *order || (next < wanted && next < *order + *order / 4))
            break;
    }
    budget_progress("verify", 1);
    *rigour = f.precision ? RIGOUR_DIGITS : RIGOUR_RESIDUES;
    return status;
}
