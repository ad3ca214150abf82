/* From the forms of a run to polynomials. */
#include "modes/lie.h"

#include "algebra/poly_terms.h"
#include "base/budget.h"
#include "base/memory.h"
#include "guess/recovery.h"
#include "modes/field.h"
#include "modular/chinese.h"
#include "modular/kernel.h"
#include "number/integers.h"

#include <math.h>

/* A coefficient that is not 0, and where it stands. */
typedef struct {
    Block block; /* without its parts */
    uint32_t form, index;
    int side;
} Cell;

typedef struct {
    Space space;
    Form *forms;
    size_t form_count;
    Cell *cells; /* by rising degree */
    size_t count, capacity;
} Result;

/* Returns what lie_run does. Either way, result_end follows. */
static Status result_begin(Result *r, NormalForm *out, const Problem *problem, Ring *ring)
{
    r->form_count = 2 * ((size_t)out->degree + 1);
    r->forms = memory_new(r->form_count, sizeof *r->forms);
    TRY(space_init(&r->space, ring, problem->modes, problem->resonances, out->degree));
    return lie_run(r->forms, r->cells ? NULL : &out->small, &r->space, problem);
}

static void result_end(Result *r)
{
    for (size_t i = 0; i < r->form_count; i++)
        form_clear(&r->space, r->forms + i);
    memory_free(r->forms);
    space_clear(&r->space);
}

static void list_block(Result *r, uint32_t form, const Block *block, int side)
{
    const Ring *ring = r->space.ring;
    for (uint32_t i = 0; block->parts[side] && i < r->space.lengths[block->actions]; i++) {
        if (ring->is_zero(ring, item_at(&r->space, block->parts[side], i)))
            continue;
        r->cells = memory_grow(r->cells, &r->capacity, r->count + 1, sizeof(Cell));
        r->cells[r->count++] = (Cell){{block->c, block->key, block->actions, {0}}, form, i, side};
    }
}

static void list_cells(Result *r, NormalGoal goal)
{
    for (size_t i = 0; i < r->form_count && !budget_stopped(); i++) {
        const uint32_t form = (uint32_t)(i / 2 + i % 2 * r->form_count / 2);
        const int sides = i % 2 && goal != NORMAL_GENERATORS ? 1 : 2;
        for (size_t j = 0; j < r->forms[form].count; j++)
            for (int side = 0; side < sides; side++)
                list_block(r, form, r->forms[form].blocks + j, side);
    }
}

/* NULL for 0. */
static const void *cell_item(const Result *r, const Cell *cell)
{
    const Block *block = form_find(r->forms + cell->form, &cell->block.c, cell->block.key);
    const void *part = block ? block->parts[cell->side] : NULL;
    return part ? item_at(&r->space, part, cell->index) : NULL;
}

static void append_cell(NormalForm *out, const Result *r, const Cell *cell, const Poly *coefficient)
{
    const int n = r->space.n;
    const size_t half = r->form_count / 2;
    Complex *target = (cell->form < half ? out->form : out->parts) + cell->form % half;
    int exponents[2 * LIMIT_MODES];
    block_exponents(exponents, &r->space, &cell->block, cell->index);
    for (size_t i = 0; i < coefficient->length; i++) {
        const Term *source = coefficient->terms + i;
        Term *term =
            poly_push(cell->side ? &target->im : &target->re, source->count + 2 * (size_t)n);
        mpq_set(term->coefficient, source->coefficient);
        term->count = powers_multiply(term->powers, source->powers, source->count, NULL, 0);
        for (int j = 0; j < 2 * n; j++)
            if (exponents[j])
                term->powers[term->count++] = (Power){modes_coordinate(n, j), exponents[j]};
    }
}

static Status finish(NormalForm *out, Result *r, Status status)
{
    for (long d = 0; d <= out->degree; d++) {
        Poly *const polys[] = {&out->form[d].re, &out->form[d].im, &out->parts[d].re,
                               &out->parts[d].im};
        for (size_t i = 0; i < sizeof polys / sizeof *polys; i++)
            poly_normalize(polys[i]);
    }
    memory_free(r->cells);
    return status ? status : budget_check();
}

static Status read_out(NormalForm *out, Result *r, NormalGoal goal, Status status)
{
    const Ring *ring = r->space.ring;
    Poly coefficient = {0};
    if (!status)
        list_cells(r, goal);
    for (size_t i = 0; i < r->count && !budget_stopped(); i++) {
        ring->get(ring, &coefficient, cell_item(r, r->cells + i));
        field_settle(&coefficient);
        append_cell(out, r, r->cells + i, &coefficient);
    }
    poly_clear(&coefficient);
    result_end(r);
    return finish(out, r, status);
}

Status lie_solve(NormalForm *out, const Problem *problem, Ring *ring)
{
    Result r = {0};
    Status status = result_begin(&r, out, problem, ring);
    return read_out(out, &r, problem->request->goal, status);
}

Status lie_convert(Complex *out, const Modes *modes, const Poly *p, long degree)
{
    Ring ring = ring_of_polys();
    Result r = {.form_count = 2, .forms = memory_new(2, sizeof(Form))};
    Status status = space_init(&r.space, &ring, modes, NULL, degree);
    Change change;
    change_init(&change, &r.space, modes->matrix);
    if (!status)
        status = form_from_poly(&r.space, r.forms, p, degree, &change, (Wanted){REACH_ALL, true});
    change_clear(&change, &r.space);
    Complex none = {0};
    return read_out(&(NormalForm){.form = out, .parts = &none}, &r, NORMAL_FORM, status);
}

/* The cells from `done` on are still to be found. */
typedef struct {
    Remainders remainders;
    size_t done;
    mpz_t common[2]; /* denominators: of K, and of the rest */
    double *bits;    /* of the modulus that it took to get through each degree */
    long reached;    /* the degree through which that is known */
} Recovery;

static void take_residues(Recovery *recovery, const Result *r)
{
    const Ring *ring = r->space.ring;
    const void **items = memory_new(r->count, sizeof *items);
    uint64_t *residues = memory_new(r->count, sizeof *residues);
    const size_t done = recovery->done;
    for (size_t i = done; i < r->count; i++)
        items[i] = cell_item(r, r->cells + i);
    for (size_t prime = 0; prime < ring->width && !budget_stopped(); prime++)
        if (!ring->spoilt[prime]) {
            ring_residues(residues + done, ring, prime, items + done, r->count - done);
            remainders_add_from(&recovery->remainders, done, residues, ring->primes[prime]);
        }
    memory_free(items);
    memory_free(residues);
}

static void recover(NormalForm *out, Recovery *recovery, const Result *r)
{
    const Remainders *all = &recovery->remainders;
    Term term = {0};
    mpq_init(term.coefficient);
    long degree = 0;
    for (; recovery->done < r->count && !budget_stopped(); recovery->done++) {
        const Cell *cell = r->cells + recovery->done;
        mpz_ptr common = recovery->common[2 * (size_t)cell->form >= r->form_count];
        const double before = log2_integer(common);
        degree = r->forms[cell->form].degree;
        if (!remainders_fraction(term.coefficient, common, all, recovery->done))
            break;
        append_cell(out, r, cell, &(Poly){.terms = &term, .length = 1});
        if (mpq_sgn(term.coefficient))
            recovery->bits[degree] =
                fmax(recovery->bits[degree],
                     log2_rational(term.coefficient) + 2 * log2_integer(common) - before);
    }
    recovery->reached = recovery->done < r->count ? degree - 1 : out->degree;
    for (long d = 1; d <= recovery->reached; d++)
        recovery->bits[d] = fmax(recovery->bits[d], recovery->bits[d - 1]);
    mpq_clear(term.coefficient);
}

/* The bits grow as a power of the degree, from 1 to 2. A run costs about as much again as 24 more
 * primes in it would, so this errs on the high side. */
static double forecast_primes(const Recovery *recovery, long degree)
{
    const long top = recovery->reached / 2 * 2, lower = top / 4 * 2;
    if (top < 4)
        return 0;
    const double bits = recovery->bits[top] + 1, steps = (double)top - 2;
    const double power =
        lower < 4 ? 1 : log(bits / (recovery->bits[lower] + 1)) / log(steps / ((double)lower - 2));
    return (1.1 * bits * pow(((double)degree - 2) / steps, fmin(fmax(power, 1), 2)) +
            REMAINDERS_MARGIN_BITS) /
           residue_bits();
}

static size_t choose_width(double wanted, double bytes_for_a_prime)
{
    size_t count = KERNEL_LANES;
    while (count < RING_MOST_PRIMES && (double)count < wanted &&
           budget_holds((double)memory_used() + 2 * (double)count * bytes_for_a_prime))
        count += KERNEL_LANES;
    return count;
}

static Status run_modulo(NormalForm *out, Result *r, Recovery *recovery, const Problem *problem,
                         Ring *ring)
{
    Status status = result_begin(r, out, problem, ring);
    if (!status && !r->cells && !ring_is_spoilt(ring)) {
        list_cells(r, problem->request->goal);
        remainders_clear(&recovery->remainders);
        remainders_init(&recovery->remainders, r->count);
    }
    if (!status && r->cells) {
        take_residues(recovery, r);
        recover(out, recovery, r);
    }
    result_end(r);
    return status ? status : budget_check();
}

/* *primes is a forecast of what it takes, and becomes one for the degree `next`. */
static Status lift(NormalForm *out, const Problem *problem, double *primes, long next)
{
    Result r = {0};
    Recovery recovery = {.bits = memory_new((size_t)out->degree + 1, sizeof(double))};
    Problem share = *problem;
    mpz_init_set_ui(recovery.common[0], 1);
    mpz_init_set_ui(recovery.common[1], 1);
    remainders_init(&recovery.remainders, 0);
    Status status = OK;
    share.end = share.begin;
    for (size_t used = 0; !status && (!r.cells || recovery.done < r.count);) {
        const double wanted = *primes - (double)used;
        const size_t count = choose_width(wanted, problem->items * sizeof(uint64_t));
        share.begin = share.end;
        share.end +=
            (problem->end - share.end) * 0.95 * (double)count / fmax(wanted, (double)count);
        Ring ring = ring_of_residues(used, count, problem->request->arithmetic != ARITHMETIC_BEST);
        status = run_modulo(out, &r, &recovery, &share, &ring);
        used += count;
        *primes = fmax(forecast_primes(&recovery, out->degree), 1.25 * (double)used);
    }
    *primes = forecast_primes(&recovery, next);
    remainders_clear(&recovery.remainders);
    mpz_clears(recovery.common[0], recovery.common[1], NULL);
    memory_free(recovery.bits);
    return finish(out, &r, status);
}

/* A trial at half of the degree takes a few hundredths of the time, and tells how many primes to
 * take at once. */
Status lie_solve_by_residues(NormalForm *out, const Problem *problem)
{
    enum { TRIAL_FROM = 8 };
    double primes = 0;
    if (out->degree >= TRIAL_FROM) {
        NormalRequest request = *problem->request;
        Problem smaller = *problem;
        NormalForm trial = {0};
        normal_form_begin(&trial, request.degree = (out->degree + 2) / 4 * 2);
        smaller.request = &request;
        smaller.end = smaller.begin;
        Status status = lift(&trial, &smaller, &primes, out->degree);
        normal_form_clear(&trial);
        TRY(status);
    }
    return lift(out, problem, &primes, out->degree);
}
