#include "series/majorant.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/envelope.h"
#include "number/integers.h"

#include <math.h>
#include <stdlib.h>

/* Exponents below MOST_DEGREE keep the rounding of doubles far within the margin. */
enum { MOST_DEGREE = 1 << 16 };
static const double margin = 1e-3;

struct Place {
    double constants[OPERANDS]; /* the measures at power 0 */
    Envelope tails[OPERANDS];   /* above those of the other powers, or for the size: */
    double *sizes[OPERANDS];
    long lengths[OPERANDS];
    double reach;     /* no measure is further from 0 */
    double factorial; /* the measure of 1/m! is at most m times this */
    double root;      /* the measure of 1/root */
};

static Place place_new(void)
{
    return (Place){.constants = {-INFINITY, -INFINITY}};
}

/* By rising k. */
static void place_add(Place *place, int operand, long k, long measure)
{
    place->reach = fmax(place->reach, fabs((double)measure));
    if (k)
        envelope_add(&place->tails[operand], k, measure);
    else
        place->constants[operand] = (double)measure;
}

static bool is_size(const Place *place)
{
    return place->sizes[0] != NULL;
}

static double sum_of_sizes(const double *sizes, long first, long length, double radius)
{
    enum { NEGLIGIBLE = 30 };
    double most = -INFINITY, sum = 0;
    for (long k = first; k < length; k++)
        most = sizes[k] + radius * (double)k > most ? sizes[k] + radius * (double)k : most;
    for (long k = first; k < length && isfinite(most); k++) {
        const double size = sizes[k] + radius * (double)k - most;
        sum += size > -NEGLIGIBLE ? exp2(size) : 1.0 / (1 << NEGLIGIBLE);
    }
    return most + log2(sum);
}

double norm_of_tail(const Place *place, int operand, double radius)
{
    if (is_size(place))
        return sum_of_sizes(place->sizes[operand], 1, place->lengths[operand], radius);
    const Envelope *tail = &place->tails[operand];
    double most = -INFINITY;
    for (size_t i = 0; i < tail->count; i++)
        most = fmax(most, (double)tail->corners[i].height + radius * (double)tail->corners[i].j);
    return most;
}

double norm_of(const Place *place, int operand, double radius)
{
    return is_size(place) ? sum_of_sizes(place->sizes[operand], 0, place->lengths[operand], radius)
                          : fmax(place->constants[operand], norm_of_tail(place, operand, radius));
}

/* C(a, m) is whole but for root^m, and for the primes of the root in m!. */
double norm_of_binomial(const Place *place, double u)
{
    if (is_size(place))
        return u < -margin ? -log2(1 - exp2(u)) : INFINITY;
    return u + (place->root > 0 ? place->root + place->factorial : 0) <= 0 ? 0 : INFINITY;
}

double norm_of_exponential(const Place *place, double u)
{
    if (is_size(place))
        return exp2(u) / M_LN2;
    return u + place->factorial <= 0 ? 0 : INFINITY;
}

static double line_at(Line line, double k)
{
    return line.offset + line.slope * k;
}

static double bound_at(const Bound *bound, long k)
{
    double least = INFINITY;
    for (int i = 0; i < MAJORANT_LINES; i++) {
        const double value = line_at(bound->lines[i], (double)k);
        least = value < least ? value : least;
    }
    return least + margin;
}

/* A golden-section search. The bound is convex in the radius, and infinite only for large ones. */
static Line best_line(const Operation *operation, const Place *place, double k)
{
    const double golden = 0.6180339887498949, length = (double)operation->length;
    const double reach = place->reach + place->root + log2(length) + 24;
    const double close = (is_size(place) ? 0.5 : 0.01) / length;
    double low = -reach, high = reach,
           at[2] = {high - golden * 2 * reach, low + golden * 2 * reach};
    Line lines[2] = {operation->bound(operation, place, at[0]),
                     operation->bound(operation, place, at[1])};
    for (;;) {
        const int better = line_at(lines[1], k) < line_at(lines[0], k);
        if (high - low < close)
            return lines[better];
        *(better ? &low : &high) = at[!better];
        at[!better] = at[better];
        lines[!better] = lines[better];
        at[better] = better ? low + golden * (high - low) : high - golden * (high - low);
        lines[better] = operation->bound(operation, place, at[better]);
    }
}

/* It clears the place. */
static Bound settle(const Operation *operation, Place *place)
{
    static const double shares[MAJORANT_LINES] = {0.1, 0.5, 0.95};
    Bound bound;
    for (int i = 0; i < MAJORANT_LINES; i++) {
        bound.lines[i] = best_line(operation, place, shares[i] * ((double)operation->length - 0.5));
        bound.lines[i].offset = fmax(bound.lines[i].offset, -1e15); /* for an operand that is 0 */
    }
    for (int i = 0; i < OPERANDS; i++) {
        envelope_clear(&place->tails[i]);
        memory_free(place->sizes[i]);
    }
    return bound;
}

/* Of the sum of the sizes of its terms. */
static double size_of(const Poly *p)
{
    double size = -INFINITY;
    for (size_t i = 0; i < p->length; i++)
        size = log2_add(size, log2_rational(p->terms[i].coefficient));
    return size;
}

static void bound_size(Majorant *m, const Operation *operation)
{
    Place place = place_new();
    for (int i = 0; i < OPERANDS; i++) {
        const Operand *x = &operation->operands[i];
        place.lengths[i] = x->length;
        place.sizes[i] = memory_new((size_t)x->length, sizeof(double));
        for (long k = 0; k < x->length; k++) {
            place.sizes[i][k] = size_of(x->terms + k);
            place.reach =
                x->terms[k].length ? fmax(place.reach, fabs(place.sizes[i][k])) : place.reach;
        }
    }
    m->size = settle(operation, &place);
}

/* The step to each denominator, from that of the last coefficient that is not 0. */
static void find_steps(mpz_ptr steps, const Operand *x)
{
    mpz_t last, next;
    mpz_init_set_ui(last, 1);
    mpz_init_set_ui(next, 1);
    for (long k = 0; k < x->length; k++) {
        if (x->terms[k].length && !budget_stopped())
            poly_denominator(next, x->terms + k);
        if (x->terms[k].length) {
            integers_step(steps + 2 * k, last, next);
        } else {
            mpz_set_ui(steps + 2 * k, 1);
            mpz_set_ui(steps + 2 * k + 1, 1);
        }
    }
    mpz_clears(last, next, NULL);
}

/* An envelope needs only the ends of each stretch over which its exponent stays the same. */
static void measure_factors(Place *places, const FactorBase *base, mpz_ptr steps, const Operand *x,
                            int operand)
{
    Exponent *held = exponents_new(base), *change = exponents_new(base);
    uint32_t *changed = memory_new(base->count + 1, sizeof *changed);
    long *added = memory_new(base->count, sizeof *added), last = -1;
    for (long k = 0; k < x->length && !budget_stopped(); k++) {
        if (poly_is_zero(x->terms + k))
            continue;
        exponents_absorb(change, steps + 2 * k, 1, base);
        exponents_absorb(change, steps + 2 * k + 1, -1, base);
        const size_t count = last < 1 ? base->count : exponents_support(changed, change, base);
        for (size_t at = 0; at < count; at++) {
            const size_t i = last < 1 ? at : changed[at];
            if (added[i] < last)
                place_add(&places[i], operand, last, held[i]);
            held[i] += change[i];
            change[i] = 0;
            place_add(&places[i], operand, added[i] = k, held[i]);
        }
        last = k;
    }
    for (size_t i = 0; i < base->count; i++)
        if (added[i] < last)
            place_add(&places[i], operand, last, held[i]);
    memory_free(held);
    memory_free(change);
    memory_free(changed);
    memory_free(added);
}

static void bound_factors(Majorant *m, const Operation *operation)
{
    const Operand *x = operation->operands;
    const size_t second = 2 * (size_t)x[0].length, count = second + 2 * (size_t)x[1].length + 1;
    mpz_ptr steps = integers_new(count), root = steps + count - 1;
    find_steps(steps, x);
    find_steps(steps + second, x + 1);
    operation->root ? mpz_set(root, operation->root) : mpz_set_ui(root, 1);
    const bool whole = !operation->factorials && integers_bits(steps, count) == 1;
    const long longest = x[0].length > operation->length ? x[0].length : operation->length;
    factor_base_init(&m->base, whole ? 2 : longest + 2, steps, count);

    const FactorBase *base = &m->base;
    Place *places = memory_new(base->count, sizeof *places);
    Exponent *of_root = exponents_new(base);
    exponents_absorb(of_root, root, 1, base);
    for (size_t i = 0; i < base->count; i++) {
        places[i] = place_new();
        places[i].root = of_root[i];
        if (i < base->prime_count && (long)base->primes[i].value < longest)
            places[i].factorial = 1 / (double)(base->primes[i].value - 1);
    }
    measure_factors(places, base, steps, x, 0);
    measure_factors(places, base, steps + second, x + 1, 1);
    m->factors = memory_new(base->count, sizeof *m->factors);
    for (size_t i = 0; i < base->count; i++) {
        const Place *place = &places[i];
        const bool occurs =
            place->reach > 0 || place->root > 0 || (operation->factorials && place->factorial > 0);
        if (occurs && !budget_stopped())
            m->factors[m->factor_count++] = (struct FactorBound){i, settle(operation, &places[i])};
        for (int j = 0; j < OPERANDS; j++)
            envelope_clear(&places[i].tails[j]);
    }
    memory_free(of_root);
    memory_free(places);
    integers_free(steps, count);
}

static bool note_power(Majorant *m, Power power)
{
    size_t at = 0;
    while (at < m->symbol_count && m->symbols[at].variable < power.variable)
        at++;
    if (at == m->symbol_count || m->symbols[at].variable != power.variable) {
        if (m->symbol_count == MAJORANT_SYMBOLS)
            return false;
        for (size_t i = m->symbol_count++; i > at; i--)
            m->symbols[i] = m->symbols[i - 1];
        m->symbols[at] = (SymbolBound){.variable = power.variable};
    }
    m->symbols[at].step = gcd_long(m->symbols[at].step, power.exponent);
    return abs(power.exponent) < MOST_DEGREE && power.variable != VAR_ERROR;
}

static bool find_symbols(Majorant *m, const Operand *x)
{
    for (const Poly *p = x->terms; x->length && p < x->terms + x->length; p++)
        for (size_t i = 0; i < p->length; i++)
            for (size_t j = 0; j < p->terms[i].count; j++)
                if (!note_power(m, p->terms[i].powers[j]))
                    return false;
    return true;
}

static void bound_symbol(SymbolBound *symbol, const Operation *operation)
{
    Place up = place_new(), down = place_new();
    for (int i = 0; i < OPERANDS; i++)
        for (long k = 0; k < operation->operands[i].length; k++) {
            const Poly *p = operation->operands[i].terms + k;
            if (poly_is_zero(p))
                continue;
            place_add(&up, i, k, poly_degree(p, symbol->variable) / symbol->step);
            place_add(&down, i, k, -poly_low_degree(p, symbol->variable) / symbol->step);
        }
    symbol->up = settle(operation, &up);
    symbol->down = settle(operation, &down);
}

bool majorant_init(Majorant *out, const Operation *operation)
{
    *out = (Majorant){0};
    if (!find_symbols(out, operation->operands) || !find_symbols(out, operation->operands + 1))
        return false;
    for (size_t i = 0; i < out->symbol_count; i++)
        bound_symbol(&out->symbols[i], operation);
    bound_size(out, operation);
    bound_factors(out, operation);
    return true;
}

void majorant_clear(Majorant *m)
{
    factor_base_clear(&m->base);
    memory_free(m->factors);
}

/* Rounded down. A bound past the range is too large for any memory, so none is relied on. */
static long whole_bound(const Bound *bound, long k)
{
    const double most = 1 << 30, value = bound_at(bound, k);
    return (long)floor(value < -most ? -most : value > most ? most : value);
}

double majorant_denominator(Exponent *exponents, const Majorant *m, long k)
{
    double bits = bound_at(&m->size, k) + 1;
    for (size_t i = 0; i < m->factor_count; i++) {
        const long bound = whole_bound(&m->factors[i].bound, k), exponent = bound > 0 ? bound : 0;
        exponents[m->factors[i].index] = (Exponent)-exponent;
        bits += (double)exponent * m->base.bits[m->factors[i].index];
    }
    return fmax(bits, 0);
}

long majorant_width(long *lowest, const SymbolBound *symbol, long k)
{
    *lowest = -whole_bound(&symbol->down, k);
    const long width = whole_bound(&symbol->up, k) - *lowest + 1;
    return width > 0 ? width : 0;
}
