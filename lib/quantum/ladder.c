#include "quantum/ladder.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "quantum/stock.h"

#include <stdlib.h>
#include <string.h>

static void add_term(Ladder *h, const Poly *c, const Term *monomial, Effect effect)
{
    h->terms = memory_grow(h->terms, &h->capacity, h->term_count + 1, sizeof *h->terms);
    LadderTerm *term = &h->terms[h->term_count++];
    *term = (LadderTerm){.effect = effect};
    mpq_t half;
    mpq_init(half);
    mpq_set_ui(half, 1, 1);
    for (int i = 0; i < h->modes; i++) {
        const long a = term_exponent(monomial, VAR_Q_1 + i);
        const long b = term_exponent(monomial, VAR_P_1 + i);
        term->effect.shift[i] = (int32_t)(a - b);
        term->pairs[i] = (int32_t)(a < b ? a : b);
        mpq_div_2exp(half, half, (mp_bitcnt_t)term->pairs[i]);
    }
    Term others = term_built_in_part(monomial); /* such as n, in an observable */
    while (others.count && variable_is_coordinate(others.powers[others.count - 1].variable))
        others.count--;
    poly_append(&term->coefficient, half, others.powers, others.count);
    poly_mul(&term->coefficient, &term->coefficient, c);
    mpq_clear(half);
    h->has_slope = h->has_slope || effect.slope;
}

void ladder_add(Ladder *h, const Poly *symbol, Effect effect)
{
    Poly c = {0};
    for (size_t next = 0; next < symbol->length && !budget_stopped();) {
        const Term *monomial = &symbol->terms[next];
        poly_next_coefficient(&c, &next, symbol);
        add_term(h, &c, monomial, effect);
    }
    poly_clear(&c);
}

static int compare_effects(const void *first, const void *second)
{
    const Effect *a = &((const LadderTerm *)first)->effect;
    const Effect *b = &((const LadderTerm *)second)->effect;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    if (a->slope != b->slope)
        return a->slope - b->slope;
    if (a->imaginary != b->imaginary)
        return a->imaginary - b->imaginary;
    return memcmp(a->shift, b->shift, sizeof a->shift);
}

void ladder_finish(Ladder *h)
{
    if (h->term_count)
        qsort(h->terms, h->term_count, sizeof *h->terms, compare_effects);
    h->jumps = memory_new(h->term_count, sizeof *h->jumps);
    long degree = 0;
    for (size_t at = 0; at < h->term_count; at++) {
        const LadderTerm *term = &h->terms[at];
        if (at == 0 || compare_effects(term - 1, term))
            h->jumps[h->jump_count++] =
                (Jump){&term->effect, at, 0, shift_length(term->effect.shift, h->modes), 0};
        for (int i = 0; i < h->modes; i++)
            degree = larger(degree, labs(term->effect.shift[i]) + 2L * term->pairs[i]);
        h->jumps[h->jump_count - 1].count++;
        h->jumps[h->jump_count - 1].degree = degree;
    }
}

void ladder_clear(Ladder *h)
{
    for (int i = 0; i < LIMIT_MODES; i++)
        poly_clear(&h->frequencies[i]);
    poly_clear(&h->square);
    for (size_t i = 0; i < h->term_count; i++)
        poly_clear(&h->terms[i].coefficient);
    memory_free(h->terms);
    memory_free(h->jumps);
    *h = (Ladder){0};
}

bool ladder_is_rational(const Ladder *h)
{
    for (int i = 0; i < h->modes; i++)
        if (!poly_rational(&h->frequencies[i]))
            return false;
    for (const LadderTerm *t = h->terms; h->term_count && t < h->terms + h->term_count; t++)
        if (!poly_rational(&t->coefficient) || (t->effect.imaginary && !poly_rational(&h->square)))
            return false;
    return true;
}

long ladder_decimal_bits(const Ladder *h)
{
    long bits = 0;
    bool plain = stock_admits(&bits, &h->square);
    for (int i = 0; i < h->modes && plain; i++)
        plain = stock_admits(&bits, &h->frequencies[i]);
    for (size_t at = 0; at < h->term_count && plain; at++)
        plain = stock_admits(&bits, &h->terms[at].coefficient);
    return plain ? bits : 0;
}

void ladder_gap(Poly *out, const Ladder *h, const int32_t *shift)
{
    Poly part = {0};
    poly_clear(out);
    for (int i = 0; i < h->modes; i++)
        if (shift[i]) {
            poly_scale_si(&part, &h->frequencies[i], shift[i], 1);
            poly_add(out, out, &part);
        }
    poly_clear(&part);
}
