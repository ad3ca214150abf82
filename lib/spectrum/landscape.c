#include "spectrum/landscape.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/ball.h"
#include "number/float_series.h"
#include "number/floats.h"
#include "spectrum/band.h"

#include <math.h>

enum {
    MOST_PRECISION = 8192,
    LIMIT_TURN_WORK = 200000000, /* turns times bits times the square of the degree, times cost */
    SAMPLES = 8,
};

struct Landscape {
    long degree;
    mpfr_prec_t precision;
    long energy_unit; /* the exponent of a lower bound on the ground state's height */
    mpfr_ptr c;       /* of V, or of a derivative */
    mpfr_ptr turns;   /* V is monotonic between these, which rise; the outer two are far out */
    long turn_count;
    mpfr_t kinetic, bottom;
    PhaseBox region;
};

/* Whether the polynomial, which is monotonic from a to b, crosses `level` there; and where. */
static bool find_crossing(mpfr_ptr out, mpfr_srcptr c, long degree, mpfr_srcptr level,
                          mpfr_srcptr a, mpfr_srcptr b)
{
    mpfr_prec_t precision = mpfr_get_prec(out);
    mpfr_t value, x, step;
    mpfr_inits2(precision, value, x, step, (mpfr_ptr)NULL);
    floats_horner(value, c, degree + 1, a);
    bool starts_below = mpfr_less_p(value, level);
    floats_horner(value, c, degree + 1, b);
    bool crosses = starts_below != (bool)mpfr_less_p(value, level);
    mpfr_sub(step, b, a, MPFR_RNDN);
    mpfr_set(out, a, MPFR_RNDN);
    for (long i = 0; crosses && i < precision - 32 && !budget_stopped(); i++) {
        mpfr_div_2ui(step, step, 1, MPFR_RNDN);
        mpfr_add(x, out, step, MPFR_RNDN);
        floats_horner(value, c, degree + 1, x);
        if ((bool)mpfr_less_p(value, level) == starts_below)
            mpfr_swap(out, x);
    }
    mpfr_clears(value, x, step, (mpfr_ptr)NULL);
    return crosses;
}

static void set_derivative(Landscape *land, const Hamiltonian *h, long times)
{
    mpz_t factor;
    mpz_init(factor);
    for (long i = times; i <= h->degree; i++) {
        mpz_bin_uiui(factor, (unsigned long)i, (unsigned long)times);
        mpfr_set_q(land->c + i - times, h->c + i, MPFR_RNDN);
        mpfr_mul_z(land->c + i - times, land->c + i - times, factor, MPFR_RNDN);
    }
    mpz_clear(factor);
}

/* Each derivative is monotonic between the zeros of the next. */
static Status find_turns(Landscape *land, const Hamiltonian *h, long reach)
{
    mpfr_ptr found = floats_new(h->degree + 2, land->precision);
    mpfr_t zero;
    mpfr_init2(zero, 2);
    mpfr_set_zero(zero, 1);
    mpfr_set_si_2exp(land->turns, -1, reach, MPFR_RNDN);
    mpfr_set_si_2exp(land->turns + 1, 1, reach, MPFR_RNDN);
    land->turn_count = 2;
    const double work =
        (double)(land->precision * h->degree * h->degree) * product_cost(land->precision);
    Status status = OK;
    for (long times = h->degree - 1; times >= 1; times--) {
        if ((double)land->turn_count * work > LIMIT_TURN_WORK) {
            status = fail_as(FAILURE_LIMIT, "these digits cannot be reached: for its degree, this "
                                            "potential has too many wells, or too wide a scale");
            break;
        }
        long count = 0;
        set_derivative(land, h, times);
        for (long i = 0; i + 1 < land->turn_count; i++)
            count += find_crossing(found + count, land->c, h->degree - times, zero, land->turns + i,
                                   land->turns + i + 1);
        for (long i = 0; i < count; i++)
            mpfr_swap(land->turns + i + 1, found + i);
        mpfr_set_si_2exp(land->turns + count + 1, 1, reach, MPFR_RNDN);
        land->turn_count = count + 2;
    }
    set_derivative(land, h, 0);
    mpfr_set_inf(land->bottom, 1);
    for (long i = 0; i < land->turn_count; i++) {
        floats_horner(found, land->c, h->degree + 1, land->turns + i);
        mpfr_min(land->bottom, land->bottom, found, MPFR_RNDN);
    }
    mpfr_clear(zero);
    floats_free(found, h->degree + 2);
    return status;
}

Status landscape_new(Landscape **out, const Hamiltonian *h)
{
    /* At the length 2^unit the leading term of V balances the kinetic energy. By Fujiwara's
     * bound, no zero of V or of a derivative lies past 2^reach. */
    long leading = rational_size(h->c + h->degree);
    long unit = (rational_size(h->kinetic) - leading) / (h->degree + 2), reach = unit;
    for (long i = 0; i < h->degree; i++) {
        long bound = (rational_size(h->c + i) - leading + 2) / (h->degree - i) + 2;
        if (mpq_sgn(h->c + i) != 0 && bound > reach)
            reach = bound;
    }
    mpfr_prec_t precision = 80 + h->degree * (reach - unit);
    if (precision > MOST_PRECISION)
        return fail_as(FAILURE_LIMIT, "these digits cannot be reached: eta is too small for the "
                                      "scale of this potential; level(k) suits it");
    Landscape *land = *out = memory_new(1, sizeof *land);
    PhaseBox *r = &land->region;
    land->degree = h->degree;
    land->precision = precision;
    land->energy_unit = rational_size(h->kinetic) - 2 * unit - h->degree - 8;
    land->c = floats_new(h->degree + 1, precision);
    land->turns = floats_new(h->degree + 2, precision);
    mpfr_inits2(precision, land->kinetic, land->bottom, r->energy, r->height, r->centre,
                r->half_width, r->wavenumber, (mpfr_ptr)NULL);
    mpfr_set_q(land->kinetic, h->kinetic, MPFR_RNDN);
    Status status = find_turns(land, h, reach);
    if (status)
        landscape_free(land);
    return status;
}

void landscape_free(Landscape *land)
{
    PhaseBox *r = &land->region;
    floats_free(land->c, land->degree + 1);
    floats_free(land->turns, land->degree + 2);
    mpfr_clears(land->kinetic, land->bottom, r->energy, r->height, r->centre, r->half_width,
                r->wavenumber, (mpfr_ptr)NULL);
    memory_free(land);
}

/* The integral of the wavenumber from a to b, over pi. */
static double states_between(const Landscape *land, mpfr_srcptr a, mpfr_srcptr b)
{
    mpfr_t length, x, value;
    mpfr_inits2(land->precision, length, x, value, (mpfr_ptr)NULL);
    mpfr_sub(length, b, a, MPFR_RNDN);
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        mpfr_mul_d(x, length, (i + 0.5) / SAMPLES, MPFR_RNDN);
        mpfr_add(x, x, a, MPFR_RNDN);
        floats_horner(value, land->c, land->degree + 1, x);
        mpfr_dim(value, land->region.energy, value, MPFR_RNDN);
        mpfr_div(value, value, land->kinetic, MPFR_RNDN);
        mpfr_sqrt(value, value, MPFR_RNDN);
        mpfr_mul(value, value, length, MPFR_RNDN);
        sum += mpfr_get_d(value, MPFR_RNDN);
    }
    mpfr_clears(length, x, value, (mpfr_ptr)NULL);
    return sum / (SAMPLES * M_PI);
}

/* Moves the outer two turns out until V there is above the energy. */
static void widen_outer_turns(Landscape *land, mpfr_ptr value)
{
    for (long end = 0; end < land->turn_count; end += land->turn_count - 1)
        for (;;) {
            floats_horner(value, land->c, land->degree + 1, land->turns + end);
            if (mpfr_greater_p(value, land->region.energy))
                break;
            mpfr_mul_2ui(land->turns + end, land->turns + end, 1, MPFR_RNDN);
        }
}

/* Fills in the region of height 2^exponent, and returns the states that it holds. */
static double survey(Landscape *land, double exponent)
{
    PhaseBox *r = &land->region;
    mpfr_t value, crossing, left, right;
    mpfr_inits2(land->precision, value, crossing, left, right, (mpfr_ptr)NULL);
    mpfr_set_d(r->height, exp2(exponent - floor(exponent)), MPFR_RNDN);
    mpfr_mul_2si(r->height, r->height, (long)floor(exponent), MPFR_RNDN);
    mpfr_add(r->energy, land->bottom, r->height, MPFR_RNDN);
    widen_outer_turns(land, value);
    double states = 0;
    for (long i = 0; i + 1 < land->turn_count; i++) {
        mpfr_srcptr a = land->turns + i, b = a + 1;
        floats_horner(value, land->c, land->degree + 1, a);
        bool starts_below = mpfr_less_p(value, r->energy);
        if (find_crossing(crossing, land->c, land->degree, r->energy, a, b))
            *(starts_below ? &b : &a) = crossing;
        else if (!starts_below)
            continue;
        states += states_between(land, a, b);
        mpfr_min(left, left, a, MPFR_RNDN); /* these pass over the NaN that they start as */
        mpfr_max(right, right, b, MPFR_RNDN);
    }
    mpfr_sub(r->half_width, right, left, MPFR_RNDN);
    mpfr_div_2ui(r->half_width, r->half_width, 1, MPFR_RNDN);
    mpfr_add(r->centre, left, r->half_width, MPFR_RNDN);
    mpfr_div(r->wavenumber, r->height, land->kinetic, MPFR_RNDN);
    mpfr_sqrt(r->wavenumber, r->wavenumber, MPFR_RNDN);
    mpfr_clears(value, crossing, left, right, (mpfr_ptr)NULL);
    return states;
}

/* The states grow about as a power of the height, so two steps in three aim by their logarithms. */
const PhaseBox *landscape_region(Landscape *land, double states)
{
    const double close = 1.0 / 64;
    double low = (double)land->energy_unit, step = 8, fewer = 0, more = 0;
    while ((more = survey(land, low + step)) < states && !budget_stopped()) {
        fewer = more;
        low += step;
        step *= step < 64 ? 2 : 1;
    }
    double found = more;
    for (int turn = 0; step > close && more > states * (1 + close); turn++) {
        const double aim =
            log2(more / states / (1 + close / 2)) / (fewer > 0 ? log2(more / fewer) : step);
        const double share = turn % 3 < 2 && aim > 0 && aim < 1 ? 1 - aim : 0.5;
        found = survey(land, low + share * step);
        *(found < states ? &fewer : &more) = found;
        low += found < states ? share * step : 0;
        step *= found < states ? 1 - share : share;
    }
    if (found < states)
        survey(land, low + step);
    return &land->region;
}
