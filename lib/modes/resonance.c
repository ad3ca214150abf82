#include "modes/resonance.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "modes/field.h"
#include "number/integers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int combination_sign(const Combination *c)
{
    for (int i = 0; i < LIMIT_MODES; i++)
        if (c->k[i])
            return c->k[i] > 0 ? 1 : -1;
    return 0;
}

void combination_reduce(Combination *c)
{
    long common = 0;
    for (int i = 0; i < LIMIT_MODES; i++)
        common = gcd_long(common, abs(c->k[i]));
    common *= combination_sign(c);
    for (int i = 0; common && i < LIMIT_MODES; i++)
        c->k[i] = (int16_t)(c->k[i] / common);
}

void combination_frequency(Poly *out, const Combination *c, const Modes *modes)
{
    Poly term = {0};
    poly_clear(out);
    for (int i = 0; i < modes->count; i++) {
        poly_scale_si(&term, modes->frequencies + i, c->k[i], 1);
        poly_add(out, out, &term);
    }
    field_settle(out);
    poly_clear(&term);
}

bool combination_is_small(const Combination *c, const Modes *modes)
{
    enum { SHARE = 20 };
    Poly beat = {0};
    combination_frequency(&beat, c, modes);
    bool small = poly_is_number(&beat);
    const long double size = small ? SHARE * fabsl(field_estimate(&beat)) : 0;
    for (int i = 0; small && i < modes->count; i++)
        small = !c->k[i] || (poly_is_number(modes->frequencies + i) &&
                             size < fabsl(field_estimate(modes->frequencies + i)));
    poly_clear(&beat);
    return small;
}

void combination_write(Text *out, const Combination *c)
{
    bool first = true;
    for (int i = 0; i < LIMIT_MODES; i++) {
        if (!c->k[i])
            continue;
        text_add(out, first ? (c->k[i] < 0 ? "-" : "") : c->k[i] < 0 ? " - " : " + ");
        if (abs(c->k[i]) > 1)
            text_printf(out, "%d*", abs(c->k[i]));
        text_printf(out, "omega_%d", i + 1);
        first = false;
    }
}

void combination_write_list(Text *out, const Combination *c, int modes)
{
    for (int i = 0; i < modes; i++)
        text_printf(out, "%s%d%s", i ? ", " : "[", c->k[i], i + 1 < modes ? "" : "]");
}

static long condition_at(const Resonances *r, int row, const Combination *c)
{
    long sum = 0;
    for (int i = 0; i < r->modes; i++)
        sum += r->conditions[row][i] * c->k[i];
    return sum;
}

bool resonances_reach(const Resonances *r, const Combination *c, long reach)
{
    if (!r->rank)
        return combination_order(c) <= reach;
    for (int row = 0; row < r->modes - r->rank; row++)
        if (labs(condition_at(r, row, c)) > (__int128_t)reach * r->largest[row])
            return false;
    return true;
}

/* The row becomes a row - b pivot, over its common factor. That is a minor of the basis. */
static void eliminate(Resonances *r, int row, long a, long b, const long *pivot)
{
    mpz_ptr entries = integers_new(LIMIT_MODES + 1), common = entries + LIMIT_MODES;
    for (int i = 0; i < r->modes; i++) {
        mpz_set_si(entries + i, r->conditions[row][i]);
        mpz_mul_si(entries + i, entries + i, a);
        mpz_set_si(common, pivot[i]);
        mpz_mul_si(common, common, b);
        mpz_sub(entries + i, entries + i, common);
    }
    mpz_set_ui(common, 0);
    for (int i = 0; i < r->modes; i++)
        mpz_gcd(common, common, entries + i);
    r->largest[row] = 0;
    for (int i = 0; i < r->modes; i++) {
        mpz_divexact(entries + i, entries + i, common);
        r->conditions[row][i] = mpz_get_si(entries + i);
        if (labs(r->conditions[row][i]) > r->largest[row])
            r->largest[row] = labs(r->conditions[row][i]);
    }
    integers_free(entries, LIMIT_MODES + 1);
}

static void include(Resonances *r, const Combination *c)
{
    const int rows = r->modes - r->rank;
    int at = 0;
    while (at < rows && !condition_at(r, at, c))
        at++;
    if (at == rows)
        return;
    const long value = condition_at(r, at, c);
    long pivot[LIMIT_MODES];
    memcpy(pivot, r->conditions[at], sizeof pivot);
    memmove(r->conditions[at], r->conditions[rows - 1], sizeof pivot);
    for (int row = 0; row < rows - 1; row++)
        eliminate(r, row, value, condition_at(r, row, c), pivot);
    r->basis[r->rank++] = *c;
}

/* For the combinations whose frequency is 0, and that have no k_i below -depths[i]. */
typedef struct {
    Resonances *found; /* takes in each; or with NULL, the first ends the search */
    const Modes *modes;
    long depths[LIMIT_MODES];
    bool ended;
    Combination c;
    long double estimates[LIMIT_MODES];
    /* How far the modes from each on can lower a sum, and raise it: for one unit, and in all. */
    long double rates[2][LIMIT_MODES + 1], totals[2][LIMIT_MODES + 1];
} Search;

static void measure(Search *s)
{
    for (int i = s->modes->count; i-- > 0;) {
        const long double omega = s->estimates[i] = field_estimate(s->modes->frequencies + i);
        for (int up = 0; up < 2; up++) {
            const long double units =
                (up ? omega > 0 : omega < 0) ? INFINITY : (long double)s->depths[i];
            s->rates[up][i] = fmaxl(s->rates[up][i + 1], units > 0 ? fabsl(omega) : 0);
            s->totals[up][i] = s->totals[up][i + 1] + (units > 0 ? units * fabsl(omega) : 0);
        }
    }
}

static void try_combination(Search *s)
{
    if (s->found && (combination_sign(&s->c) < 0 || resonances_reach(s->found, &s->c, 0)))
        return;
    Poly beat = {0};
    combination_frequency(&beat, &s->c, s->modes);
    if (!s->found)
        s->ended = field_is_zero(&beat);
    else if (field_is_zero(&beat))
        include(s->found, &s->c);
    poly_clear(&beat);
}

/* Spends all that is `left` of the order on the modes from `mode` on. */
static void search(Search *s, int mode, long left, long double sum, long double size)
{
    const long double tolerance = 1e-12L, most = (long double)left * s->rates[sum < 0][mode];
    const long double reach = most < s->totals[sum < 0][mode] ? most : s->totals[sum < 0][mode];
    if (fabsl(sum) - reach > tolerance * (size + reach) || s->ended || budget_stopped())
        return;
    if (mode == s->modes->count) {
        try_combination(s);
        return;
    }
    const long step = mode + 1 < s->modes->count || !left ? 1 : 2 * left;
    for (long k = left; k >= -smaller(left, s->depths[mode]); k -= step) {
        const long double term = (long double)k * s->estimates[mode];
        s->c.k[mode] = (int16_t)k;
        search(s, mode + 1, left - labs(k), sum + term, size + fabsl(term));
    }
}

long resonance_longest(const Modes *modes, const long *depths, long order)
{
    Search s = {.modes = modes};
    memcpy(s.depths, depths, (size_t)modes->count * sizeof *depths);
    measure(&s);
    for (long size = order; size >= 2; size--) {
        search(&s, 0, size, 0, 0);
        if (s.ended)
            return size;
    }
    return 0;
}

Status resonances_find(Resonances *out, const Modes *modes, long order, const Combination *keep,
                       size_t keep_count)
{
    *out = (Resonances){.modes = modes->count};
    Search s = {.found = out, .modes = modes};
    for (int i = 0; i < modes->count; i++) {
        out->conditions[i][i] = out->largest[i] = 1;
        s.depths[i] = order;
    }
    measure(&s);
    for (long size = 2; size <= order && out->rank + 1 < out->modes; size++)
        search(&s, 0, size, 0, 0);
    for (size_t i = 0; i < keep_count; i++) {
        Combination c = keep[i];
        combination_reduce(&c);
        if (combination_order(&c) <= order)
            include(out, &c);
    }
    return budget_check();
}
