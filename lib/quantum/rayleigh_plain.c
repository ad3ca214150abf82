/* The recursion on polynomials, for coefficients of any kind; or on balls, for decimals. */
#include "quantum/rayleigh.h"

#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "modes/field.h"
#include "number/integers.h"
#include "quantum/stock.h"

#include <math.h>
#include <string.h>

/* Items of the stock. */
enum { SQUARE, MINUS_ONE, SCRATCH, FIRST_FREE };

typedef struct {
    const Lattice *lattice;
    Stock stock;
    size_t orders; /* of e */
    /* Where these start in the stock: */
    size_t coefficients, factors; /* of the terms; and what each is multiplied by, for one link */
    size_t weights;               /* minus those of the arrivals */
    size_t inverses;              /* of each site's gap, or of a partner's detuning */
    size_t detunings;             /* minus each site's, where there are partners */
    size_t cells, e;              /* by jet */
} Work;

static void fill_table(mpz_ptr u, long side, long degree, long n)
{
    for (long a = 0; a <= degree; a++)
        for (long b = 0; a + b <= degree; b++) {
            mpz_ptr out = u + a * side + b;
            if (b == 0)
                mpz_set_ui(out, 1);
            else
                mpz_mul_si(out, a ? out - side - 1 : out - 1, (a ? 2 * n + a : n) - b + 1);
            if (a > 1 && b > 1)
                mpz_addmul_ui(out, out - 2 * side - 2, (unsigned long)((a - 1) * (b - 1)));
        }
}

/* `products` has room for the jump's terms. */
static void weigh_jump(const Work *work, size_t out, const Jump *jump, mpz_srcptr tables,
                       mpz_ptr factor, Factors *products)
{
    const Ladder *h = work->lattice->h;
    size_t count = 0;
    for (size_t at = jump->first; at < jump->first + jump->count; at++, count++) {
        mpz_set_si(factor, -1);
        for (int i = 0; i < h->modes; i++)
            mpz_mul(factor, factor, tables + ladder_place(&h->terms[at], i, ladder_side(h)));
        products[count] = (Factors){work->coefficients + at, work->factors + count};
        stock_set_integer(&work->stock, products[count].right, factor);
    }
    stock_dot(&work->stock, out, products, count);
}

static void weigh(const Work *work)
{
    const Lattice *l = work->lattice;
    const Ladder *h = l->h;
    const long side = ladder_side(h);
    const size_t size = (size_t)(h->modes * side * side);
    mpz_ptr tables = integers_new(size + 1);
    Factors *products = memory_new(work->weights - work->factors, sizeof *products);
    stock_set(&work->stock, SQUARE, &h->square);
    for (size_t at = 0; at < h->term_count; at++)
        stock_set(&work->stock, work->coefficients + at, &h->terms[at].coefficient);
    for (const Site *site = l->sites; site < l->sites + l->site_count && !budget_stopped();
         site++) {
        for (int i = 0; i < h->modes; i++)
            fill_table(tables + i * side * side, side, lattice_degree(l, site),
                       l->level[i] + site->shift[i]);
        for (const Link *link = l->links + site->leaving; link < l->links + site[1].leaving;
             link++) {
            const size_t weight = work->weights + link->arrival;
            weigh_jump(work, weight, &h->jumps[link->jump], tables, tables + size, products);
            if (site->imaginary && h->jumps[link->jump].effect->imaginary)
                stock_multiply(&work->stock, weight, SQUARE);
        }
    }
    memory_free(products);
    integers_free(tables, size + 1);
}

static Status invert_gaps(const Work *work)
{
    const Lattice *l = work->lattice;
    Poly gap = {0};
    Status status = OK;
    for (size_t i = 1; i < l->site_count && !status; i++) {
        const long detuning = lattice_detuning(l, &l->sites[i]);
        if (work->cells > work->detunings)
            stock_set_si(&work->stock, work->detunings + i, -detuning, 1);
        if (l->sites[i].partner)
            poly_set_si(&gap, detuning, 1);
        else
            ladder_gap(&gap, l->h, l->sites[i].shift);
        status = field_invert(&gap, &gap);
        stock_set(&work->stock, work->inverses + i, &gap);
    }
    poly_clear(&gap);
    return status;
}

/* Term t of the right side, less the detuning's part of the left side. */
static void right_side(const Work *work, size_t out, const Site *site, long order, size_t t)
{
    const Lattice *l = work->lattice;
    const size_t before = site == l->sites ? 0 : (size_t)(order - site->first) / 2;
    const size_t room = site[1].arriving - site->arriving + (t + 1) * before + 1;
    Factors *products = memory_resize(NULL, room, sizeof *products), *next = products;
    for (size_t i = site->arriving; i < site[1].arriving; i++) {
        const Arrival *from = &l->arrivals[i];
        if (from->ready <= order && from->slope <= t)
            *next++ = (Factors){work->weights + i, work->cells + (t - from->slope) * l->cell_count +
                                                       arrival_cell(from, order)};
    }
    for (size_t f = 0; f <= t; f++)
        for (size_t a = 1; a <= before; a++)
            *next++ = (Factors){work->e + f * work->orders + a,
                                work->cells + (t - f) * l->cell_count + site->cell + before - a};
    if (t > 0 && !site->partner && work->cells > work->detunings)
        *next++ = (Factors){work->detunings + (size_t)(site - l->sites),
                            work->cells + (t - 1) * l->cell_count + site_cell(site, order)};
    stock_dot(&work->stock, out, products, (size_t)(next - products));
    memory_free(products);
}

static void solve_site(const Work *work, size_t i, long order)
{
    const Lattice *l = work->lattice;
    const Site *site = &l->sites[i];
    for (size_t t = 0; t < (size_t)l->jets[order]; t++) {
        const size_t out = i ? work->cells + t * l->cell_count + site_cell(site, order)
                             : work->e + t * work->orders + (size_t)order / 2;
        right_side(work, out, site, order, t + site->partner);
        stock_multiply(&work->stock, out, i ? work->inverses + i : MINUS_ONE);
    }
}

static Status find_tie(Tie *tie, const Work *work, long order)
{
    const Lattice *l = work->lattice;
    Poly sum = {0};
    Status status = budget_check();
    bool zero = true;
    for (const Site *site = l->sites; site < l->sites + l->site_count && zero && !status; site++) {
        if (!site->partner || !site_has_order(site, order))
            continue;
        right_side(work, SCRATCH, site, order, 0);
        stock_get(&sum, &work->stock, SCRATCH);
        status = poly_may_be_zero(&zero, &sum);
        tie->order = zero ? 0 : order;
        memcpy(tie->shift, site->shift, sizeof tie->shift);
    }
    poly_clear(&sum);
    return status;
}

static bool is_large(const Work *work)
{
    return work->lattice->cell_count > (work->stock.wides ? 20000 : 2000);
}

static Status solve(LevelAnswer *out, const Work *work)
{
    const Lattice *l = work->lattice;
    TRY(invert_gaps(work));
    weigh(work);
    stock_set_si(&work->stock, work->cells, 1, 1);
    stock_set_si(&work->stock, MINUS_ONE, -1, 1);
    for (long order = 1; order <= l->top; order++) {
        const double behind = (double)(order - 1) / (double)l->top;
        budget_progress(out->job, out->done + out->share * behind * behind * (3 - 2 * behind));
        TRY(find_tie(&out->tie, work, order));
        if (out->tie.order)
            return OK;
#pragma omp parallel for schedule(dynamic, 8) num_threads(is_large(work) ? budget_threads() : 1)
        for (size_t i = 0; i < l->site_count; i++)
            if (site_has_order(&l->sites[i], order) && !budget_stopped())
                solve_site(work, i, order);
    }
    for (size_t a = 1; a < work->orders; a++)
        if (!stock_get(&out->e[a], &work->stock, work->e + l->h->has_slope * work->orders + a))
            out->rounded = (long)a;
    return budget_check();
}

Status rayleigh_plain(LevelAnswer *out, const Lattice *lattice, long bits)
{
    enum { POLY_BYTES = 160 }; /* from below */
    const Ladder *h = lattice->h;
    const size_t jets = (size_t)lattice->jets[0];
    Work work = {lattice, .orders = (size_t)lattice->top / 2 + 1, .coefficients = FIRST_FREE};
    work.weights = work.factors = work.coefficients + h->term_count;
    for (size_t at = 0; at < h->jump_count; at++)
        if (work.weights < work.factors + h->jumps[at].count)
            work.weights = work.factors + h->jumps[at].count;
    work.inverses = work.weights + lattice->link_count;
    work.detunings = work.inverses + lattice->site_count;
    work.cells = work.detunings + (jets > 1 && !h->has_slope ? lattice->site_count : 0);
    work.e = work.cells + jets * lattice->cell_count;
    const size_t count = work.e + jets * work.orders;
    const double bytes =
        bits ? (double)wide_bytes(bits) : POLY_BYTES + lgamma((double)work.orders) / log(256) / 2;
    TRY(budget_reserve((double)count * bytes, "the %s at order %ld", out->job, lattice->top / 2));
    work.stock = stock_new(count, bits);
    Status status = solve(out, &work);
    stock_clear(&work.stock);
    return status;
}
