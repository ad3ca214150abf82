#include "period/picard_fuchs.h"

#include "algebra/poly_modular.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "guess/guess.h"
#include "guess/relation.h"
#include "oscillator/hamiltonian.h"
#include "period/period.h"

enum {
    GUESS_ORDER = 12,
    GUESS_DEGREE = 60,
    GUESS_SPARE = 10,
    NUMBER_TERMS = 160, /* the most terms of f to work out unasked, if each is one product ... */
    SYMBOL_TERMS = 40,  /* ... and if they are sums */
    HAMILTONIAN_PROBE = 24, /* the order of the first search, as the terms of an H cost more */
};

/* How many terms of f come cheaply, by the symbols in terms[1] to terms[top]: more, where those
 * only rescale alpha. Fails where there are too many for any equation. */
static Status weigh_symbols(long *out, const Poly *terms, long top)
{
    Variable symbols[RELATION_MOST_SYMBOLS];
    size_t count = 0;
    Grading grading = {0};
    *out = grading_find(&grading, terms, top) ? NUMBER_TERMS : SYMBOL_TERMS;
    grading_clear(&grading);
    if (relation_symbols(symbols, &count, terms, (size_t)top + 1))
        return OK;
    return fail("picard_fuchs needs a particular potential, with at most %d symbols; declare one, "
                "as in `potential pendulum`",
                RELATION_MOST_SYMBOLS);
}

/* A Hamiltonian has no G to show them, so the first terms of f do. */
static Status affordable_terms(long *out, Potential *v)
{
    enum { SAMPLE_ORDER = 4 };
    Shape shape = {0};
    Series f = {0};
    Status status = potential_hamiltonian(v) ? period_series(&f, v, SAMPLE_ORDER)
                                             : potential_shape(&shape, v, potential_probe_order(v));
    if (!status)
        status = shape.g ? weigh_symbols(out, shape.g, shape.top)
                         : weigh_symbols(out, f.coefficients, f.length - 1);
    shape_clear(&shape);
    series_clear(&f);
    return status;
}

static Search search_for(long count)
{
    return (Search){.count = count,
                    .differential = true,
                    .variable = VAR_ALPHA,
                    .order = GUESS_ORDER,
                    .degree = GUESS_DEGREE,
                    .spare = GUESS_SPARE};
}

/* *roots says whether f holds one, which the search takes for a symbol. */
static Status guess_from(PicardFuchs *out, bool *roots, Potential *v, long count)
{
    Series f = {0};
    Status status = period_series(&f, v, count - 1);
    if (!status) {
        Poly *terms = memory_new((size_t)count, sizeof *terms); /* borrowed from f */
        for (long n = 0; n < count; n++) {
            terms[n] = *series_at(&f, n);
            *roots = *roots || !poly_has_residue(terms + n);
        }
        Search search = search_for(count);
        search.terms = terms;
        status = guess_equation(&out->equation, &out->spare, &search);
        out->checked = count - 1;
        memory_free(terms);
    }
    series_clear(&f);
    return status;
}

static Status refuse_irrational(const char *what)
{
    return fail(
        "picard_fuchs guesses from exact fractions and symbols, and these coefficients %s: put a "
        "symbol in the place of each irrational number",
        what);
}

static Status none_found(long count)
{
    const Search search = search_for(count);
    Text limits = {0};
    search_describe(&limits, &search);
    Status status = fail("no differential equation found for f %s. There may be none; a higher "
                         "`order` than %ld gives the search more terms",
                         text_string(&limits), count - 1);
    text_clear(&limits);
    return status;
}

/* The terms double until two searches in a row find an equation, since the equation of the lowest
 * order may have a high degree, and show only in the second. The last search takes in all of f. */
static Status guess(PicardFuchs *out, Potential *v, long order)
{
    long most = 0;
    TRY(affordable_terms(&most, v));
    const long shows = (potential_hamiltonian_degree(v) - 1) / 2;
    if (shows > larger(NUMBER_TERMS, order))
        return fail_as(FAILURE_LIMIT,
                       "a guess must see the highest term of H, which f shows only from alpha^%ld "
                       "on; set that `order`",
                       shows);
    /* A guess must see the effect of every coefficient that was set singly, or that H has. */
    const long probe =
        potential_hamiltonian(v) ? larger(HAMILTONIAN_PROBE, shows + 1) : potential_probe_order(v);
    long count = probe + 1;
    most = larger(larger(most, count), order + 1);
    for (bool found_before = false, roots = false;;) {
        TRY(guess_from(out, &roots, v, count));
        const bool found = out->equation.length > 0;
        if (found && (found_before || count == most))
            return OK;
        if (count == most)
            return roots ? refuse_irrational("hold roots") : none_found(count);
        found_before = found;
        count = larger(2 * count, found ? order + 1 : 0);
        count = count < most - most / 4 ? count : most;
    }
}

/* The search modulo primes cannot take roots or decimals, so a symbol stands in for each such
 * coefficient, and values[i] keeps it. */
static void replace_irrationals(Poly *p, Poly *values, size_t *count)
{
    Poly rest = {0}, c = {0};
    poly_swap(&rest, p);
    for (long exponent = 0; rest.length;) {
        poly_take_leading(&c, &exponent, &rest, VAR_Q);
        if (!poly_has_residue(&c)) {
            poly_swap(values + *count, &c);
            poly_set_power(&c, ABELIAN_STAND_IN + (Variable)(*count)++, 1);
        }
        poly_append_multiple(p, &c, NULL, VAR_Q, exponent);
    }
    poly_normalize(p);
    poly_clear(&rest);
    poly_clear(&c);
}

static Status put_back(Equation *e, const Poly *values, size_t count)
{
    bool vanishes = true;
    for (Poly *c = e->coefficients; c < e->coefficients + e->length; c++) {
        for (size_t i = 0; i < count; i++)
            TRY(poly_substitute(c, c, ABELIAN_STAND_IN + (Variable)i, values + i));
        TRY(poly_may_be_zero(&vanishes, c));
    }
    return vanishes
               ? fail("the general equation of such wells loses its highest term for this one; "
                      "rescale q or V so that the coefficients are fractions")
               : OK;
}

static Status measure_from(Equation *e, const Poly *bottom)
{
    Poly energy = {0};
    poly_set_power(&energy, VAR_ALPHA, 1);
    poly_add(&energy, &energy, bottom);
    Status status = OK;
    for (Poly *c = e->coefficients; !status && c < e->coefficients + e->length; c++)
        status = poly_substitute(c, c, VAR_ALPHA, &energy);
    poly_clear(&energy);
    return status;
}

static Status prove(Equation *out, Abelian *form)
{
    const size_t room =
        form->energy.length + form->radicand.length + form->numerator.length + form->scale.length;
    Poly *values = poly_array_new(room);
    size_t count = 0;
    replace_irrationals(&form->energy, values, &count);
    replace_irrationals(&form->radicand, values, &count);
    replace_irrationals(&form->numerator, values, &count);
    replace_irrationals(&form->scale, values, &count);
    Status status = abelian_equation(out, form);
    if (status && status->kind == FAILURE_LIMIT && count && !budget_stopped()) {
        status_free(status);
        status = fail_as(
            FAILURE_LIMIT,
            "the equation is too large, since each irrational coefficient counts as a symbol: "
            "put a symbol in the place of each irrational number");
    }
    if (!status && count)
        status = put_back(out, values, count);
    if (!status && !poly_is_zero(&form->bottom))
        status = measure_from(out, &form->bottom);
    if (!status && form->graded)
        equation_regrade(out, VAR_ALPHA, &form->grading);
    poly_array_free(values, room);
    return status ? status : budget_check();
}

Status picard_fuchs_find(PicardFuchs *out, Potential *v, long order)
{
    Abelian form = {0};
    Status status = abelian_find(&form, v, larger(order, potential_probe_order(v)));
    out->proof = form.kind;
    out->checked = form.checked;
    if (!status && form.kind != ABELIAN_NONE)
        status = prove(&out->equation, &form);
    else if (!status && potential_degree(v) >= 0)
        status = fail_as(FAILURE_LIMIT,
                         "picard_fuchs takes polynomials up to degree %d, and even ones up to %d; "
                         "this potential has degree %ld",
                         ABELIAN_MOST_DEGREE, 2 * ABELIAN_MOST_DEGREE, potential_degree(v));
    else if (!status && potential_precision(v))
        status = refuse_irrational("are decimals");
    else if (!status)
        status = guess(out, v, order);
    abelian_clear(&form);
    return status;
}
