/* Split G into its numeric terms R and its symbolic terms S. Then G^m is the sum over i of
 * C(m, i) S^i R^(m-i): the powers of S go by partitions, and those of R come from its table. */
#include "curve/symbolic_curve.h"

#include "base/budget.h"
#include "base/memory.h"
#include "curve/rational_table.h"
#include "number/integers.h"

typedef struct {
    long j;
    Poly *powers; /* of [x^j] S, from 0 to top/j */
} SymbolicPart;

typedef struct {
    SymbolicPart *parts; /* by rising j */
    size_t count;
    RationalTable plain, marked; /* of R */
} Split;

typedef struct {
    Poly *out;
    const SymbolicCurve *curve;
    mpq_srcptr weights;
    long degree;
} Walk;

/* Some symbolic parts, chosen by falling size. */
typedef struct {
    long rest; /* of n */
    long count, marks;
    Poly product;
    mpz_t orderings;
} Choice;

static void add_part(Split *split, const Poly *symbols, long j, long top)
{
    Poly *powers = poly_array_new((size_t)(top / j) + 1);
    poly_set_si(&powers[0], 1, 1);
    for (long times = 1; times <= top / j; times++)
        poly_mul(&powers[times], &powers[times - 1], symbols);
    split->parts[split->count++] = (SymbolicPart){j, powers};
}

static void split_coefficient(Split *split, mpq_ptr number, const Shape *shape, long j)
{
    Poly symbols = {0};
    for (size_t i = 0; i < shape->g[j].length; i++) {
        const Term *term = shape->g[j].terms + i;
        if (term->count == 0)
            mpq_set(number, term->coefficient);
        else
            poly_append(&symbols, term->coefficient, term->powers, term->count);
    }
    poly_normalize(&symbols);
    if (!poly_is_zero(&symbols))
        add_part(split, &symbols, j, shape->top);
    poly_clear(&symbols);
}

static Status open_split(SymbolicCurve *curve, const char *job)
{
    const Shape *shape = curve->shape;
    Split *split = curve->state = memory_new(1, sizeof *split);
    split->parts = memory_new((size_t)shape->top, sizeof(SymbolicPart));
    mpq_ptr numbers = rationals_new((size_t)shape->top + 1);
    for (long j = 1; j <= shape->top; j++)
        split_coefficient(split, numbers + j, shape, j);
    PowersJob table = {numbers, shape->top, shape->even, false};
    const PowersMethod *method = powers_choose(&table);
    Status status = rational_table_init(&split->plain, table, method, job);
    table.marked = curve->kind == CURVE_PHIDOT;
    if (!status && table.marked)
        status = rational_table_init(&split->marked, table, method, job);
    rationals_free(numbers, (size_t)shape->top + 1);
    return status;
}

static void close_split(SymbolicCurve *curve)
{
    Split *split = curve->state;
    for (size_t i = 0; i < split->count; i++)
        poly_array_free(split->parts[i].powers,
                        (size_t)(curve->shape->top / split->parts[i].j) + 1);
    memory_free(split->parts);
    rational_table_clear(&split->plain);
    rational_table_clear(&split->marked);
    memory_free(split);
}

/* What `count` numeric parts contribute. The marked table takes the mean of all the parts' marks,
 * since each part comes first equally often. */
static void numeric_share(mpq_ptr out, const Split *split, const Choice *choice, long count)
{
    mpq_srcptr plain = split->plain.rows[choice->rest];
    mpq_set_ui(out, 0, 1);
    if (!split->marked.rows) {
        mpq_set(out, plain + count);
        return;
    }
    mpq_t share;
    mpq_init(share);
    mpq_srcptr tables[] = {plain, split->marked.rows[choice->rest]};
    const long factors[] = {choice->marks, count};
    for (size_t i = 0; i < 2; i++) {
        if (!tables[i])
            continue;
        mpq_set_si(share, factors[i], (unsigned long)(choice->count + count));
        mpq_canonicalize(share);
        mpq_mul(share, share, tables[i] + count);
        mpq_add(out, out, share);
    }
    mpq_clear(share);
}

static bool numbers_can_fill(const Split *split, long rest)
{
    return split->plain.rows[rest] || (split->marked.rows && split->marked.rows[rest]);
}

static void complete_with_numbers(const Walk *walk, const Choice *choice)
{
    mpq_t term, ways;
    mpq_inits(term, ways, NULL);
    for (long count = choice->rest > 0; count <= choice->rest; count++) {
        numeric_share(term, walk->curve->state, choice, count);
        if (mpq_sgn(term) == 0)
            continue;
        const long m = choice->count + count;
        mpz_bin_uiui(mpq_numref(ways), (unsigned long)m, (unsigned long)count);
        mpz_mul(mpq_numref(ways), mpq_numref(ways), choice->orderings);
        mpq_mul(term, term, ways);
        mpq_mul(term, term, walk->weights + m);
        poly_append_multiple(walk->out, &choice->product, term, VAR_COS_PHI, walk->degree + 2 * m);
    }
    mpq_clears(term, ways, NULL);
}

/* Extends the choice in every way by the first `allowed` symbolic parts. */
static void visit(const Walk *walk, const Choice *choice, size_t allowed)
{
    const Split *split = walk->curve->state;
    if (numbers_can_fill(split, choice->rest))
        complete_with_numbers(walk, choice);
    Choice next = {0};
    mpz_init(next.orderings);
    for (size_t i = 0; i < allowed && split->parts[i].j <= choice->rest; i++) {
        const SymbolicPart *part = &split->parts[i];
        for (long times = 1; times * part->j <= choice->rest && !budget_stopped(); times++) {
            next.rest = choice->rest - times * part->j;
            if ((i == 0 || next.rest < split->parts[0].j) && !numbers_can_fill(split, next.rest))
                continue;
            next.count = choice->count + times;
            next.marks = choice->marks + times * power_mark(part->j, walk->curve->shape->even);
            poly_mul(&next.product, &choice->product, &part->powers[times]);
            mpz_bin_uiui(next.orderings, (unsigned long)next.count, (unsigned long)times);
            mpz_mul(next.orderings, next.orderings, choice->orderings);
            visit(walk, &next, i);
        }
    }
    poly_clear(&next.product);
    mpz_clear(next.orderings);
}

static void split_row(Poly *out, const SymbolicCurve *curve, long n, mpq_srcptr weights,
                      long degree)
{
    Choice none = {.rest = n};
    poly_set_si(&none.product, 1, 1);
    mpz_init_set_ui(none.orderings, 1);
    visit(&(Walk){out, curve, weights, degree}, &none, ((const Split *)curve->state)->count);
    poly_clear(&none.product);
    mpz_clear(none.orderings);
}

const SymbolicMethod symbolic_partitions = {open_split, NULL, split_row, close_split};
