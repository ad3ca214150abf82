#include "verify/modes_level.h"

#include "algebra/constant.h"
#include "base/memory.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"
#include "verify/modes_frame.h"
#include "verify/position.h"

typedef struct {
    Domain *f;
    const LevelClaim *claim;
    Modes modes; /* of a system in q_i and p_i */
    Position h;
    Scalar *matrix; /* row j gives coordinate j in [x..., w...] */
} Check;

/* With H = (a q^2 + 2 h q p + c p^2)/2, k = a - h^2/c, and j^2 = -k/c:
 *     q = x,    p = j (x - w/k) - (h/c) x. */
static Status frame_of_one(Check *c)
{
    enum { A, H, C, SHEAR, UNIT, COUNT };
    Domain *f = c->f;
    Poly quadratic = {0};
    Table form = {.size = 2, .width = 1};
    TRY(potential_taylor(&quadratic, c->claim->v, 2));
    table_add_poly(f, &form, 0, &quadratic, 0);
    Scalar *s = scalars_new(COUNT), *k = s + A;
    for (int32_t i = A; i <= C; i++)
        scalar_add_scaled(f, s + i, table_entry(&form, &(Exponents){{2 - i, i}}), i == H ? 1 : 2,
                          1);
    scalar_invert(f, s + C);
    scalar_multiply(f, s + C, &f->square);
    scalar_add_product(f, s + SHEAR, s + H, s + C);
    scalar_add_product(f, k, s + SHEAR, s + H);
    scalar_clear(f, &f->square);
    scalar_add_product(f, &f->square, k, s + C);
    scalar_add_si(f, &c->matrix[0], 0, 1);
    scalar_add_si(f, &c->matrix[2], 1, 1);
    scalar_add_scaled(f, &c->matrix[2], s + SHEAR, 1, 1);
    scalar_add_si(f, s + UNIT, 1, -1);
    scalar_invert(f, k);
    scalar_add_product(f, &c->matrix[3], s + UNIT, k);
    scalars_free(f, s, COUNT);
    table_clear(f, &form);
    poly_clear(&quadratic);
    return OK;
}

/* z = x - w */
static Status frame_of_several(Check *c)
{
    const size_t count = c->h.modes;
    TRY(modes_find(&c->modes, c->claim->v, constant_precision(), false));
    TRY(modes_matrix_read(c->f, c->matrix, &c->modes));
    for (Scalar *row = c->matrix; row < c->matrix + 4 * count * count; row += 2 * count)
        for (size_t i = 0; i < count; i++)
            scalar_add_scaled(c->f, &row[count + i], &row[i], -1, 1);
    return OK;
}

static void multiply_by_coordinate(const Check *c, Table *t, size_t coordinate)
{
    Table product = {.size = t->size, .width = 1};
    for (size_t j = 0; j < t->size; j++) {
        const Scalar *factor = &c->matrix[coordinate * t->size + j];
        for (size_t i = 0; i < t->length && !scalar_is_zero(c->f, factor); i++) {
            Exponents key = table_key(t, i);
            key.at[j]++;
            scalar_add_product(c->f, table_entry(&product, &key), table_values(t, i), factor);
        }
    }
    table_clear(c->f, t);
    *t = product;
}

/* Horner's rule for some terms, in their first `count` coordinates. The last of those rises. */
static void substitute(const Check *c, Table *out, const Table *terms, size_t first, size_t end,
                       size_t count)
{
    Table sum = {.size = terms->size, .width = 1};
    if (count == 0) {
        scalar_add_scaled(c->f, table_entry(out, &(Exponents){0}), table_values(terms, first), 1,
                          1);
        return;
    }
    const int32_t *powers = terms->keys + count - 1;
    for (long power = powers[(end - 1) * terms->size]; power >= 0 && !domain_stopped(c->f);
         power--) {
        size_t start = end;
        while (start > first && powers[(start - 1) * terms->size] == power)
            start--;
        multiply_by_coordinate(c, &sum, count - 1);
        if (start < end)
            substitute(c, &sum, terms, start, end, count - 1);
        end = start;
    }
    for (size_t i = 0; i < sum.length; i++) {
        const Exponents key = table_key(&sum, i);
        scalar_add_scaled(c->f, table_entry(out, &key), table_values(&sum, i), 1, 1);
    }
    table_clear(c->f, &sum);
}

/* Adds a polynomial in the coordinates, as one in x and w. */
static void add_symbol(const Check *c, Table *out, const Poly *symbol)
{
    Table terms = {.size = out->size, .width = 1};
    table_add_poly(c->f, &terms, 0, symbol, potential_modes(c->claim->v));
    if (terms.length)
        substitute(c, out, &terms, 0, terms.length, terms.size);
    table_clear(c->f, &terms);
}

/* Weyl's x^a w^b is the sum of k! C(a, k) C(b, k)/2^k x^(a-k) w^(b-k), with w on the right. */
static void reorder(Domain *f, Table *t)
{
    for (size_t a = 0, b = t->size / 2; b < t->size; a++, b++) {
        Table ordered = {.size = t->size, .width = 1};
        for (size_t i = 0; i < t->length && !domain_stopped(f); i++) {
            Exponents key = table_key(t, i);
            Scalar *c = table_values(t, i);
            for (long k = 1; !scalar_is_zero(f, c); k++) {
                Scalar next = {0};
                scalar_add_scaled(f, table_entry(&ordered, &key), c, 1, 1);
                scalar_add_scaled(f, &next, c, (long)key.at[a] * key.at[b], 2 * k);
                key.at[a]--;
                key.at[b]--;
                scalar_clear(f, c);
                *c = next;
            }
        }
        table_clear(f, t);
        *t = ordered;
    }
}

/* Takes omega and g from the quadratic part, which must hold nothing else. */
static Status read_oscillator(Check *c)
{
    Domain *f = c->f;
    Position *h = &c->h;
    Poly quadratic = {0};
    Table *form = h->terms;
    TRY(potential_taylor(&quadratic, c->claim->v, 2));
    add_symbol(c, form, &quadratic);
    poly_clear(&quadratic);
    for (size_t i = 0; i < h->modes; i++) {
        Exponents mixed = {0}, lowering = {0};
        mixed.at[i] = mixed.at[h->modes + i] = 1;
        lowering.at[h->modes + i] = 2;
        Scalar *entry = table_entry(form, &mixed);
        scalar_add_scaled(f, &h->frequencies[i], entry, 1, 1);
        h->lowering[i] = *entry;
        *entry = (Scalar){0};
        entry = table_entry(form, &lowering);
        scalar_invert(f, &h->lowering[i]);
        scalar_multiply(f, &h->lowering[i], entry);
        scalar_clear(f, entry);
    }
    for (size_t i = 0; i < form->length; i++)
        if (!scalar_confirms(f, table_values(form, i), &(Scalar){0}))
            return fail("has normal modes that do not separate the quadratic part");
    table_clear(f, form);
    return OK;
}

static Status read_terms(Check *c)
{
    Poly part = {0}, term = {0};
    Status status = OK;
    for (long j = c->h.top; j > 0 && !status && !domain_stopped(c->f); j--) {
        status = potential_taylor(&part, c->claim->v, j + 2);
        for (int tier = 1; !status && !c->modes.count && tier < TIERS && j + 2 > 2L * tier;
             tier++) {
            status = potential_eta_coefficient(&term, c->claim->v, tier, j + 2 - 2L * tier);
            poly_shift(&term, &term, VAR_Q, j + 2 - 2L * tier);
            poly_add(&part, &part, &term);
        }
        add_symbol(c, &c->h.terms[j], &part);
        reorder(c->f, &c->h.terms[j]);
    }
    poly_clear(&part);
    poly_clear(&term);
    return status;
}

/* The claim holds for every value within the errors of the observable, so for its midpoints. */
static void read_observable(Check *c)
{
    const Series *g = c->claim->observable;
    Poly midpoints = {0};
    for (long a = 0; a < g->length && 2 * a <= c->h.top; a++) {
        poly_coefficient(&midpoints, &g->coefficients[a], VAR_ERROR, 0);
        for (size_t i = 0; i < midpoints.length; i++) {
            Term *term = &midpoints.terms[i];
            const long j = 2 * a + term_exponent(term, VAR_Q) + term_exponent(term, VAR_P);
            if (j <= c->h.top)
                add_symbol(c, &c->h.observable[j], &(Poly){.terms = term, .length = 1});
        }
    }
    for (long j = 0; j <= c->h.top; j++)
        reorder(c->f, &c->h.observable[j]);
    poly_clear(&midpoints);
}

/* Also gives e[0]. */
static void read_level(Check *c, Scalar *e)
{
    Position *h = &c->h;
    Poly n = {0};
    for (size_t i = 0; i < h->modes; i++) {
        if (c->claim->level)
            poly_set_si(&n, c->claim->level[i], 1);
        else
            poly_set_power(&n, c->modes.count ? VAR_N_1 + (Variable)i : VAR_N, 1);
        scalar_add_poly(c->f, &h->quanta[i], 0, &n);
        if (!h->observable) {
            scalar_add_product(c->f, e, &h->quanta[i], &h->frequencies[i]);
            scalar_add_scaled(c->f, e, &h->frequencies[i], 1, 2);
        }
    }
    if (h->observable) {
        scalar_add_scaled(c->f, e, table_entry(h->observable, &(Exponents){0}), 1, 1);
        table_clear(c->f, h->observable);
    }
    poly_clear(&n);
}

/* The power of the claim that goes with lambda^0. */
static long first_power(const LevelClaim *claim)
{
    return claim->observable ? claim->series->order - observable_reach(claim->observable) - 1 : 1;
}

static Status compare(Check *c, Scalar *e)
{
    const Series *series = c->claim->series;
    const long first = first_power(c->claim);
    long tied = 0;
    TRY(potential_modes(c->claim->v) ? frame_of_several(c) : frame_of_one(c));
    TRY(read_oscillator(c));
    TRY(read_terms(c));
    if (c->h.observable)
        read_observable(c);
    read_level(c, e);
    position_solve(c->f, e, &tied, &c->h);
    if (tied)
        return fail("is tied to another level, by a term of degree %ld", tied + 2);
    for (long power = series->start < first ? series->start : first; power <= first + c->h.top / 2;
         power++) {
        Scalar claimed = {0};
        scalar_add_poly(c->f, &claimed, 0, series_at(series, power));
        const bool same = power >= first && scalar_confirms(c->f, &e[power - first], &claimed);
        scalar_clear(c->f, &claimed);
        if (!same)
            return fail("fails the %s at %s^%ld",
                        c->h.observable ? "Hellmann-Feynman theorem" : "Bender-Wu recursion",
                        variable_name(series->variable), power);
    }
    return OK;
}

static Status check_through(Domain *f, long order, void *context)
{
    const LevelClaim *claim = context;
    const size_t modes = (size_t)modes_degrees(potential_modes(claim->v));
    const size_t rows = 2 * (size_t)order + 1;
    Table *tables = memory_new(2 * rows, sizeof *tables);
    for (size_t i = 0; i < 2 * rows; i++)
        tables[i] = (Table){.size = 2 * modes, .width = 1};
    Check c = {f, claim, .matrix = scalars_new(4 * modes * modes)};
    c.h = (Position){modes, 2 * order, .terms = tables,
                     .observable = claim->observable ? tables + rows : NULL};
    Scalar *e = scalars_new((size_t)order + 1);
    potential_sharpen(claim->v, f->precision);
    Status status = compare(&c, e);
    for (size_t i = 0; i < modes; i++) {
        scalar_clear(f, &c.h.quanta[i]);
        scalar_clear(f, &c.h.frequencies[i]);
        scalar_clear(f, &c.h.lowering[i]);
    }
    for (size_t i = 0; i < 2 * rows; i++)
        table_clear(f, &tables[i]);
    memory_free(tables);
    scalars_free(f, e, (size_t)order + 1);
    scalars_free(f, c.matrix, 4 * modes * modes);
    modes_clear(&c.modes);
    return status;
}

Status check_any_level(Rigour *rigour, long *through, const LevelClaim *claim,
                       const ModPoint *point)
{
    LevelClaim context = *claim;
    long order = claim->series->order - 1 - first_power(claim);
    Status status = domain_run(rigour, &order, point, check_through, &context);
    *through = first_power(claim) + order;
    return status;
}
