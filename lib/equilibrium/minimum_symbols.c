/* The minimum of a formula with symbols. Either its slope has one zero, which is solved for; or the
 * symbols are given values, and the minimum found there suggests a form that is proved for all. */
#include "equilibrium/minimum_internal.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "base/budget.h"
#include "formula/quotient.h"
#include "number/integers.h"

enum { ROUNDS = 3 };

static bool add_symbol(Sample *sample, Variable x)
{
    for (size_t i = 0; i < sample->count; i++)
        if (sample->symbols[i] == x)
            return true;
    if (sample->count == SAMPLE_MOST_SYMBOLS)
        return false;
    sample->symbols[sample->count++] = x;
    return true;
}

static bool collect_in_leaf(Sample *sample, const Poly *p)
{
    bool room = true;
    for (Variable x = VAR_USER - 1; room && poly_next_variable(&x, p);)
        room = variable_is_divisor(x) ? collect_in_leaf(sample, divisor_value(x))
                                      : x == VAR_Q || add_symbol(sample, variable_base(x));
    return room;
}

static bool collect_symbols(Sample *sample, const Formula *f)
{
    if (!f)
        return true;
    const bool room = collect_symbols(sample, f->left) && collect_symbols(sample, f->right);
    return room && collect_in_leaf(sample, &f->poly);
}

/* False where there are too many. Each round gives other values. */
static bool sample_choose(Sample *out, const Formula *v, int round)
{
    /* Below 1024, so that algebra/radical.h finds them; and no neighbours are close. */
    static const long primes[SAMPLE_MOST_SYMBOLS] = {701, 439, 977, 563, 227, 839, 331, 641,
                                                     911, 503, 281, 769, 389, 607, 877, 193,
                                                     733, 467, 947, 541, 257, 809, 359, 673};
    *out = (Sample){0};
    const bool room = collect_symbols(out, v);
    for (size_t i = 0; i < out->count; i++)
        out->primes[i] = primes[(i + (size_t)round) % SAMPLE_MOST_SYMBOLS];
    return room;
}

Status sample_apply(Formula **out, const Sample *sample, Formula *f)
{
    Poly number = {0};
    *out = formula_retain(f);
    Status status = OK;
    for (size_t i = 0; i < sample->count && !status; i++) {
        poly_set_si(&number, sample->primes[i], SAMPLE_SCALE);
        status = formula_replace(out, sample->symbols[i], &number);
    }
    poly_clear(&number);
    return status;
}

static void lift_term(Poly *sum, const Term *term, const Sample *sample)
{
    mpq_ptr c = rationals_new(2), prime = c + 1;
    Poly lifted = {0}, factor = {0};
    mpq_set(c, term->coefficient);
    poly_set_si(&lifted, 1, 1);
    for (size_t i = 0; i < sample->count; i++) {
        mpq_set_si(prime, sample->primes[i], 1);
        const long exponent = (long)mpz_remove(mpq_numref(c), mpq_numref(c), mpq_numref(prime)) -
                              (long)mpz_remove(mpq_denref(c), mpq_denref(c), mpq_numref(prime));
        poly_set_power(&factor, sample->symbols[i], 1);
        poly_scale_si(&factor, &factor, SAMPLE_SCALE, 1);
        status_free(poly_pow(&factor, &factor, exponent));
        poly_mul(&lifted, &lifted, &factor);
    }
    poly_clear(&factor);
    poly_append(&factor, c, term->powers, term->count);
    poly_normalize(&factor);
    poly_addmul(sum, &lifted, &factor);
    poly_clear(&lifted);
    poly_clear(&factor);
    rationals_free(c, 2);
}

void sample_lift(Poly *number, const Sample *sample)
{
    Poly sum = {0};
    for (size_t i = 0; i < number->length; i++)
        lift_term(&sum, &number->terms[i], sample);
    poly_swap(number, &sum);
    poly_clear(&sum);
}

/* The zero of a polynomial that is linear in x, but for a power of x as a factor. */
static Formula *solve_linear(const Poly *p, Variable x)
{
    const long low = poly_low_degree(p, x);
    if (poly_degree(p, x) != low + 1)
        return NULL;
    Formula *parts[2], *zero = NULL;
    for (int i = 0; i < 2; i++) {
        parts[i] = formula_from_poly(&(Poly){0});
        poly_coefficient(&parts[i]->poly, p, x, low + i);
    }
    poly_neg(&parts[0]->poly, &parts[0]->poly);
    status_free(formula_combine(&zero, FORMULA_DIV, parts[0], parts[1]));
    formula_release(parts[0]);
    formula_release(parts[1]);
    return zero;
}

/* Leaves it 0 where V' is no rational function. */
static Status slope_numerator(Poly *out, Formula *v)
{
    Formula *slope = NULL;
    Poly denominator = {0};
    bool rational = false;
    TRY(formula_diff(&slope, v, VAR_Q));
    Status status = formula_as_quotient(out, &denominator, &rational, slope);
    if (!rational)
        poly_clear(out);
    poly_clear(&denominator);
    formula_release(slope);
    return status;
}

typedef enum {
    OUTCOME_NONE,    /* no minimum at those values */
    OUTCOME_SEVERAL, /* one was proved, but there are others of other depths */
    OUTCOME_NO_FORM, /* none was proved */
    OUTCOME_PROVED,
} Outcome;

static Status map_sample(Map *map, const Sample *sample, Formula *v, const Poly *near)
{
    Formula *sampled = NULL, *given = formula_from_poly(near ? near : &(Poly){0}), *target = NULL;
    Status status = sample_apply(&target, sample, given);
    if (!status && (target->kind != FORMULA_POLY || !poly_is_number(&target->poly)))
        status = fail("near may hold only the symbols of the potential");
    if (!status && !(status = sample_apply(&sampled, sample, v)))
        status = map_make(map, sampled, near ? &target->poly : NULL, false);
    formula_release(sampled);
    formula_release(given);
    formula_release(target);
    return status;
}

static Status try_sample(Poly *out, Outcome *outcome, Formula *v, const Sample *sample,
                         const Poly *near)
{
    Map map = {0};
    const Survey *survey = &map.survey;
    Status status = map_sample(&map, sample, v, near);
    bool alike = true;
    for (size_t i = 1; i < survey->count && !near && !survey->tilted; i++)
        alike = alike && dips_are_tied(survey->dips, survey->dips + i);
    *outcome = status || !survey->count               ? OUTCOME_NONE
               : !place_exactly(out, v, sample, &map) ? OUTCOME_NO_FORM
               : alike                                ? OUTCOME_PROVED
                                                      : OUTCOME_SEVERAL;
    map_clear(&map);
    return status ? status : budget_check();
}

/* The value of the symbol x that makes q = r a minimum, with x itself standing for r; or NULL. */
static Formula *tuning_of(Variable x, Formula *v, const Poly *slope)
{
    Formula *in_q = poly_low_degree(slope, x) ? NULL : solve_linear(slope, x);
    Formula *place = formula_from_poly(&(Poly){0}), *tuning = NULL, *tuned = NULL;
    poly_set_power(&place->poly, x, 1);
    Status status = in_q ? formula_substitute(&tuning, in_q, VAR_Q, place) : OK;
    if (tuning)
        status = formula_substitute(&tuned, v, x, tuning);
    if (!tuned || !point_is_proved(tuned, &place->poly)) {
        formula_release(tuning);
        tuning = NULL;
    }
    status_free(status);
    formula_release(in_q);
    formula_release(place);
    formula_release(tuned);
    return tuning;
}

static Status search(Poly *out, Finding *finding, Formula *v, const Poly *near, const Poly *slope)
{
    Sample sample;
    Outcome outcome = OUTCOME_NONE;
    for (int round = 0; round < ROUNDS && outcome == OUTCOME_NONE; round++)
        if (sample_choose(&sample, v, round))
            TRY(try_sample(out, &outcome, v, &sample, near));
    if (outcome == OUTCOME_PROVED)
        return OK;
    if (outcome == OUTCOME_NONE && point_classify(v, &(Poly){0}) == POINT_MAXIMUM)
        return fail("the potential has a maximum at 0, and pend finds no minimum: check its sign");
    finding->needs_place = true;
    finding->has_other = outcome == OUTCOME_SEVERAL;
    if (finding->has_other) {
        poly_set(&finding->other, out);
        return fail("the potential can have several minima, and which is the lowest may depend on "
                    "its symbols");
    }
    for (size_t i = sample.count; i-- > 0 && !finding->tuning;)
        if ((finding->symbol = sample.symbols[i]) < VAR_EPSILON)
            finding->tuning = tuning_of(finding->symbol, v, slope);
    return fail(
        "pend finds no minimum whose place it can write exactly in the potential's symbols");
}

Status minimum_with_symbols(Poly *out, Finding *finding, Formula *v, const Poly *near)
{
    Poly slope = {0};
    Status status = slope_numerator(&slope, v);
    const bool maybe_at_0 = near && poly_low_degree(&slope, VAR_Q) > 0;
    Formula *zero = status || maybe_at_0 ? NULL : solve_linear(&slope, VAR_Q);
    bool solved = false;
    if (zero)
        status = quotient_from_formula(out, &solved, zero);
    solved = !status && solved && point_is_proved(v, out);
    finding->rank = solved ? RANK_ONLY : RANK_SYMBOLIC;
    if (!status && !solved && near && point_is_proved(v, near))
        poly_set(out, near);
    else if (!status && !solved)
        status = search(out, finding, v, near, &slope);
    formula_release(zero);
    poly_clear(&slope);
    return status;
}
