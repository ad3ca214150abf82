/* Each sum of the recurrence is a dot product of two runs of memory. */
#include "quantum/moment_table.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modular/lanes.h"
#include "modular/modseries.h"
#include "quantum/hypervirial.h"

#include <string.h>

/* A moment is made of a sum over each band, a sum over lower moments, and X(m - 4). */
enum { PARTS = TIERS + 2 };
/* From row 1 on, the weights are linear in the row, so that this many fix the rest. */
enum { LEAN_ROWS = 3 };

/* The couplings of one tier. For an even perturbation, arrays go by the halves of j and m. */
typedef struct {
    long tier;
    long first, length; /* the places of its j */
    uint64_t *weights;  /* a row of (2m - 2 + p) w for each m; in row 0, -j w. Or its first rows */
} Band;

struct MomentTable {
    const Perturbation *h;
    long shift; /* 1 for an even perturbation, else 0 */
    long width;
    bool lean;
    const MomentTable *base; /* where this one holds its derivatives; else NULL */
    SideBySide lanes;
    Band bands[TIERS];
    size_t band_count;
    uint64_t **columns;  /* where each X(m) starts in the triangle */
    uint64_t *inverse;   /* of 1 to 2 (order + 1) */
    uint64_t *factors;   /* of the parts, for each m */
    uint64_t *block;     /* holds the next three, with no item astride two cache lines */
    uint64_t *triangle;  /* every moment */
    uint64_t *diagonals; /* those of the last TIERS diagonals again, by m */
    uint64_t *e;         /* backwards: the coefficient of lambda^(2a) is item order - a */
};

/* The diagonal in hand, and for each band the moment that its first coupling takes for m = 0. */
typedef struct {
    uint64_t *items;
    long partners[TIERS]; /* as words from the start of `diagonals` */
} Diagonal;

/* Items enough for a diagonal. */
static size_t room_of(const Perturbation *h)
{
    return 2 * (size_t)h->order + 4;
}

static size_t item_count(const Perturbation *h)
{
    return hypervirial_triangle_size(h) + (TIERS + 1) * room_of(h) + 1;
}

/* Without its weights; of length 0 for a tier that has no coupling. */
static Band find_band(const Perturbation *h, long tier)
{
    Band band = {.tier = tier};
    for (const Coupling *c = h->couplings; c < h->couplings + h->count; c++)
        if (c->tier == tier) {
            band.first = band.length ? band.first : c->j >> h->even;
            band.length = (c->j >> h->even) - band.first + 1;
        }
    return band;
}

static size_t weight_count(const Perturbation *h, Band band, bool lean)
{
    return (size_t)(band.length * (lean ? LEAN_ROWS : ((2 * h->order + 2) >> h->even) + 1));
}

double moment_table_bytes(const Perturbation *h, size_t width, bool lean)
{
    size_t words = width * item_count(h);
    for (long tier = 0; tier < TIERS; tier++)
        words += weight_count(h, find_band(h, tier), lean);
    return (double)words * sizeof(uint64_t);
}

MomentTable *moment_table_new(const Perturbation *h, size_t width, bool lean)
{
    MomentTable *x = memory_new(1, sizeof *x);
    *x = (MomentTable){.h = h,
                       .shift = h->even,
                       .width = (long)width,
                       .lean = lean,
                       .columns = memory_new(room_of(h), sizeof *x->columns),
                       .inverse = modseries_new(room_of(h)),
                       .factors = modseries_new(PARTS * room_of(h)),
                       .block = modseries_new(width * item_count(h))};
    for (long tier = 0; tier < TIERS; tier++) {
        Band band = find_band(h, tier);
        if (band.length == 0)
            continue;
        band.weights = modseries_new(weight_count(h, band, lean));
        x->bands[x->band_count++] = band;
    }
    x->diagonals = x->block + -((uintptr_t)x->block / sizeof *x->block) % width;
    x->e = x->diagonals + TIERS * width * room_of(h);
    x->triangle = x->e + width * room_of(h);
    for (size_t m = 0; m < room_of(h); m += (size_t)1 << h->even)
        x->columns[m] = x->triangle + x->width * hypervirial_column(h, (long)m);
    return x;
}

void moment_table_free(MomentTable *x)
{
    for (size_t i = 0; i < x->band_count; i++)
        memory_free(x->bands[i].weights);
    memory_free(x->columns);
    memory_free(x->inverse);
    memory_free(x->factors);
    memory_free(x->block);
    memory_free(x);
}

static void set_weights(const Band *band, const MomentTable *x, uint64_t p)
{
    const Perturbation *h = x->h;
    const size_t length = (size_t)band->length, count = weight_count(h, *band, x->lean);
    for (const Coupling *c = h->couplings; c < h->couplings + h->count; c++) {
        if (c->tier != band->tier)
            continue;
        const size_t column = (size_t)((c->j >> h->even) - band->first);
        const uint64_t step = UINT64_C(2) << h->even;
        uint64_t w = 0;
        mod_rational(&w, c->strength, p);
        const uint64_t rise = mod_mul(w, step, p);
        band->weights[column] = mod_mul(w, p - (uint64_t)c->j, p);
        w = mod_mul(w, step - 2 + (uint64_t)coupling_power(c), p);
        for (size_t i = column + length; i < count; i += length) {
            band->weights[i] = w;
            w = mod_add(w, rise, p);
        }
    }
}

void moment_table_set_prime(MomentTable *x, uint64_t p)
{
    x->lanes = lanes_new((size_t)x->width, p);
    for (size_t i = 0; i < x->band_count; i++)
        set_weights(&x->bands[i], x, p);
    const uint64_t last = 2 * (uint64_t)x->h->order + 2, quarter = mod_invert(4, p);
    mod_invert_range(x->inverse, last + 1, p);
    for (uint64_t m = 1; m <= last; m++) {
        uint64_t *factor = x->factors + PARTS * m;
        for (size_t i = 0; i < x->band_count; i++)
            *factor++ = p - x->inverse[m];
        factor[0] = mod_mul(2 * (m - 1), x->inverse[m], p);
        factor[1] = mod_mul(mod_mul((m - 1) * (m - 2) * (m - 3), quarter, p), x->inverse[m], p);
    }
}

static uint64_t *moment(const MomentTable *x, long m, long l)
{
    return x->columns[m] + x->width * (l >> 1);
}

const uint64_t *moment_table_at(const MomentTable *x, long m, long l)
{
    return moment(x, m, l);
}

const uint64_t *moment_table_level(const MomentTable *x, long a)
{
    return x->e + x->width * (x->h->order - a);
}

static void copy_item(uint64_t *out, const uint64_t *item, const MomentTable *x)
{
    if (x->width == 1)
        *out = *item;
    else
        memcpy(out, item, KERNEL_LANES * sizeof *out);
}

static inline void weigh(uint64_t *out, const MomentTable *x, const Band *band, long row,
                         const uint64_t *moments, size_t count)
{
    const bool stored = !x->lean || row < LEAN_ROWS;
    lanes_dot(out, band->weights + band->length * (stored ? row : 1), true, moments, count,
              &x->lanes);
    if (stored)
        return;
    const uint64_t p = x->lanes.reduction.modulus.p;
    uint64_t next[KERNEL_LANES];
    lanes_dot(next, band->weights + band->length * 2, true, moments, count, &x->lanes);
    *out = mod_add(*out, mod_mul((uint64_t)row - 1, mod_sub(*next, *out, p), p), p);
}

/* An item for each band: its sum for the moment in this place, by that row of its weights. */
static inline void sum_bands(uint64_t *parts, const MomentTable *x, const Diagonal *diagonal,
                             long row, long place, long l)
{
    for (size_t i = 0; i < x->band_count; i++, parts += x->width) {
        const Band *band = &x->bands[i];
        const long reached = (l >> x->shift) - band->first + 1;
        if (reached > 0)
            weigh(parts, x, band, row, x->diagonals + (diagonal->partners[i] + x->width * place),
                  (size_t)(reached < band->length ? reached : band->length));
        else
            memset(parts, 0, (size_t)x->width * sizeof *parts);
    }
}

/* The coefficient of lambda^l in e X(m), with each factor from its own table. */
static inline void times_level(uint64_t *out, const MomentTable *of_e, const MomentTable *x, long m,
                               long l)
{
    lanes_dot(out, moment_table_level(of_e, l / 2), false, moment(x, m, 0), (size_t)(l / 2 + 1),
              &x->lanes);
}

/* Finds the coefficient of lambda^l in X(m); and on the way, for m = 2, that in e. */
static void solve_moment(const MomentTable *x, const Diagonal *diagonal, long m, long l)
{
    const long width = x->width, place = m >> x->shift;
    _Alignas(64) uint64_t parts[PARTS * KERNEL_LANES];
    uint64_t *here = diagonal->items + width * place, *e = x->e + width * (x->h->order - l / 2);
    uint64_t *lower = parts + (size_t)width * x->band_count;
    if (m == 2 && l > 0) {
        sum_bands(parts, x, diagonal, 0, place, l);
        lanes_dot(e, x->factors + PARTS * l, true, parts, x->band_count, &x->lanes);
    }
    sum_bands(parts, x, diagonal, place, place, l);
    if (m >= 2)
        times_level(lower, x, x->base ? x->base : x, m - 2, l);
    if (m >= 2 && x->base) {
        times_level(lower + width, x->base, x, m - 2, l);
        for (long i = 0; i < width; i++)
            lower[i] = mod_add(lower[i], lower[width + i], x->lanes.reduction.modulus.p);
    }
    if (m >= 4)
        copy_item(lower + width, moment(x, m - 4, l), x);
    lanes_dot(here, x->factors + PARTS * m, true, parts, x->band_count + (m >= 2) + (m >= 4),
              &x->lanes);
    copy_item(moment(x, m, l), here, x);
}

static Diagonal start_diagonal(const MomentTable *x, long d)
{
    const long words = x->width * (long)room_of(x->h);
    Diagonal diagonal = {.items = x->diagonals + d % TIERS * words};
    for (size_t i = 0; i < x->band_count; i++) {
        const Band *band = &x->bands[i];
        diagonal.partners[i] = (d + TIERS - band->tier) % TIERS * words +
                               x->width * (band->first - (2 * band->tier >> x->shift));
    }
    for (long i = 0; i < x->width; i++)
        diagonal.items[i] = d == 0 && !x->base; /* X(0) is 1 */
    return diagonal;
}

static void solve_diagonals(const MomentTable *x, long last)
{
    for (long d = 0; d <= last && !budget_stopped(); d++) {
        const Diagonal diagonal = start_diagonal(x, d);
        for (long m = 2 * d; m >= 1; m -= 1 + x->shift)
            solve_moment(x, &diagonal, m, 2 * d - m);
    }
}

void moment_table_solve(const MomentTable *x, long first, long last)
{
    const uint64_t p = x->lanes.reduction.modulus.p;
    for (long i = 0; i < x->width; i++) {
        x->e[x->width * x->h->order + i] = mod_mul(2 * (uint64_t)(first + i) + 1, x->inverse[2], p);
        x->triangle[i] = 1;
    }
    solve_diagonals(x, last);
}

void moment_table_solve_slope(MomentTable *x, const MomentTable *base, long last)
{
    x->base = base;
    for (long i = 0; i < x->width; i++)
        x->e[x->width * x->h->order + i] = 1;
    solve_diagonals(x, last);
}
