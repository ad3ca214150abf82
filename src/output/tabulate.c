#include "output/tabulate.h"

#include "algebra/divisor.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "formula/quotient.h"
#include "lagrange/partition.h"

/* One row in the making. */
typedef struct {
    const Value *source;
    Rows rows;
    bool even;
    long n;
    Poly *cells;
    long length;
} Row;

static Value *cell_value(const Poly *p, const Value *source)
{
    Value *cell = value_poly(p);
    value_inherit(cell, source);
    return cell;
}

static Status misfit(const Row *row)
{
    const char *name = row->even ? "alpha" : "b";
    const long degree = row->even ? 2 * row->n : row->n;
    Status status;
    if (row->n < 0)
        status = fail("a table has no negative powers");
    else if (row->rows == ROWS_EVEN_SINES || row->rows == ROWS_SINES)
        status = fail("that row holds a multiple of phi and sin(k*phi) for %s k up to %ld",
                      degree % 2 ? "odd" : "even", row->even ? 2 * degree : 3 * degree);
    else if (row->n == 0)
        status = fail("the rows start at power 1, after a constant");
    else if (row->rows == ROWS_PARTITIONS)
        status = fail("that row holds one product of the potential's symbols for each partition "
                      "of %ld, with its own power of cos(phi)",
                      row->n);
    else
        status = fail("that row holds every second power of cos(phi) from %ld to %ld", degree + 2,
                      degree + 2 * row->n);
    return status_prefix(status, "a term with %s^%ld does not fit the table: ", name, row->n);
}

/* The part of a partition that a symbol of the generic potential stands for, or 0. */
static long part_of(const Row *row, Variable x)
{
    if (row->rows != ROWS_PARTITIONS)
        return 0;
    if (row->even)
        return x > VAR_EPSILON && x < VAR_V ? x - VAR_EPSILON : 0;
    return x > VAR_V + 2 && x < VAR_DIVISOR ? x - VAR_V - 2 : 0;
}

/* Appends the term, less what its place says, to its cell. Each array has room for its powers. */
static bool place_term(const Row *row, const Term *term, Power *rest, Block *blocks)
{
    size_t rest_count = 0, block_count = 0;
    long cosines = 0, total = 0, parts = 0;
    for (size_t i = term->count; i-- > 0;) {
        const Power power = term->powers[i];
        const long part = part_of(row, power.variable);
        if (power.variable == VAR_COS_PHI) {
            cosines = power.exponent;
        } else if (variable_base(power.variable) == VAR_PHI || (part && power.exponent < 0)) {
            return false;
        } else if (part) {
            blocks[block_count++] = (Block){part, power.exponent};
            total += part * power.exponent;
            parts += power.exponent;
        } else {
            rest[rest_count++] = power;
        }
    }
    const long twice_m = cosines - (row->even ? 2 * row->n : row->n);
    if (twice_m % 2 || twice_m < 2 || twice_m > 2 * row->n)
        return false;
    int64_t place = twice_m / 2 - 1;
    if (row->rows == ROWS_PARTITIONS) {
        if (total != row->n || twice_m != 2 * parts)
            return false;
        place = partition_rank(blocks, block_count, total);
    }
    poly_append(&row->cells[place], term->coefficient, rest, rest_count);
    return true;
}

static bool place_cosines(const Row *row, const Poly *p)
{
    if (row->n == 0)
        return !poly_depends_on(p, VAR_PHI);
    size_t most = 0;
    for (size_t i = 0; i < p->length; i++)
        most = p->terms[i].count > most ? p->terms[i].count : most;
    Power *rest = memory_new(most, sizeof *rest);
    Block *blocks = memory_new(most, sizeof *blocks);
    bool fits = true;
    for (size_t i = 0; fits && i < p->length; i++)
        fits = place_term(row, &p->terms[i], rest, blocks);
    for (long i = 0; i < row->length; i++)
        poly_normalize(&row->cells[i]);
    memory_free(rest);
    memory_free(blocks);
    return fits;
}

static bool is_multiple_of_phi(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (term_exponent(&p->terms[i], VAR_PHI) != 1)
            return false;
    return true;
}

/* The multiple of phi is the period, which has its own series. */
static bool place_sines(const Row *row, const Poly *p)
{
    Fourier harmonics = {0};
    fourier_from_poly(&harmonics, p, VAR_PHI);
    const long parity = row->even ? 0 : row->n % 2;
    bool fits = !harmonics.length || is_multiple_of_phi(&harmonics.cosine[0]);
    for (long k = 1; fits && k < (long)harmonics.length; k++) {
        Poly *sine = &harmonics.sine[k];
        const long place = (k - 1) / 2;
        fits = poly_is_zero(&harmonics.cosine[k]) && !poly_depends_on(sine, VAR_PHI);
        if (k % 2 == parity && place < row->length)
            poly_swap(&row->cells[place], sine);
        fits = fits && poly_is_zero(sine);
    }
    fourier_clear(&harmonics);
    return fits;
}

static Status add_row(Value *table, Row *row, Value *zero)
{
    row->length = row->n > 0 ? rows_length(row->rows, row->n) : 0;
    row->cells = poly_array_new((size_t)row->length);
    const Poly *p = series_at(&row->source->series, row->n);
    const bool sines = row->rows == ROWS_EVEN_SINES || row->rows == ROWS_SINES;
    const bool fits = row->n >= 0 && (sines ? place_sines(row, p) : place_cosines(row, p));
    if (fits && row->n > 0) {
        Value *list = value_new(VALUE_LIST);
        for (long i = 0; i < row->length; i++)
            list_add(list,
                     poly_is_zero(&row->cells[i]) ? zero : cell_value(&row->cells[i], row->source));
        list_add(table, list);
    }
    poly_array_free(row->cells, (size_t)row->length);
    TRY(budget_check());
    return fits ? OK : misfit(row);
}

static Status tabulate_triangle(Value **out, const Value *x)
{
    const Series *s = &x->series;
    Row row = {.source = x, .even = s->variable == VAR_ALPHA};
    if (x->traits.layout & LAYOUT_SINES)
        row.rows = row.even ? ROWS_EVEN_SINES : ROWS_SINES;
    else
        row.rows = x->traits.layout & LAYOUT_PARTITIONS ? ROWS_PARTITIONS : ROWS_COSINES;
    TRY(budget_reserve((double)rows_start(row.rows, s->order) * 2 * sizeof(Value *),
                       "a table of %ld rows", s->order - 1));
    *out = value_new(VALUE_LIST);
    Value *zero = value_long(0);
    for (row.n = s->start < 0 ? s->start : 0; row.n < s->order; row.n++)
        TRY(add_row(*out, &row, zero));
    return OK;
}

/* Once phi has been given a value, the series is a plain one. */
bool tabulate_is_triangle(const Value *series)
{
    const Series *s = &series->series;
    if (!series->traits.layout || (s->variable != VAR_ALPHA && s->variable != VAR_B))
        return false;
    for (long i = 0; i < s->length; i++)
        if (poly_depends_on(&s->coefficients[i], VAR_PHI))
            return true;
    return s->length == 0 || s->start + s->length <= 1;
}

Status tabulate(Value **out, Value *x)
{
    *out = x;
    if (x->kind != VALUE_SERIES)
        return OK;
    if (tabulate_is_triangle(x))
        return tabulate_triangle(out, x);
    const Series *s = &x->series;
    if (s->start < 0 && s->length > 0)
        return fail("the term of power %ld does not fit the table, which starts at power 0",
                    s->start);
    *out = value_new(VALUE_LIST);
    (*out)->traits.from_zero = true;
    for (long n = 0; n < s->order; n++)
        list_add(*out, cell_value(series_at(s, n), x));
    return budget_check();
}

static Status polynomial_part(Value **out, const Poly *p, Part part)
{
    mpq_t common;
    mpq_init(common);
    poly_denominator(mpq_numref(common), p);
    Poly numerator = {0};
    poly_scale(&numerator, p, common);
    *out = part == PART_NUMERATOR ? value_poly(&numerator) : value_rational(common);
    poly_clear(&numerator);
    mpq_clear(common);
    return budget_check();
}

static Status no_part(const Value *x, Part part)
{
    return fail("%s has no %s: only exact numbers, polynomials and their quotients do",
                value_kind_name(x), part == PART_NUMERATOR ? "numerator" : "denominator");
}

/* Both have whole coefficients. */
static Status quotient_part(Value **out, const Value *x, Part part)
{
    Poly above = {0}, below = {0};
    mpq_t common;
    mpq_init(common);
    bool done = false;
    Status status = quotient_from_formula(&above, &done, x->formula);
    if (!status && done && !value_has_constant(x)) {
        poly_split_quotient(&above, &below, &above);
        poly_expand_divisors(&below, &below);
        poly_denominator(mpq_numref(common), &above);
        poly_scale(&above, part == PART_NUMERATOR ? &above : &below, common);
        *out = value_poly(&above);
    } else if (!status) {
        status = no_part(x, part);
    }
    mpq_clear(common);
    poly_clear(&above);
    poly_clear(&below);
    return status ? status : budget_check();
}

Status tabulate_part(Value **out, Value *table, Part part)
{
    *out = table;
    if (part == PART_WHOLE)
        return OK;
    if (table->kind == VALUE_NUMBER) {
        *out = value_new(VALUE_NUMBER);
        mpq_set_z((*out)->number,
                  part == PART_NUMERATOR ? mpq_numref(table->number) : mpq_denref(table->number));
        return budget_check();
    }
    if (table->kind == VALUE_POLY)
        return polynomial_part(out, &table->poly, part);
    if (table->kind == VALUE_FORMULA)
        return quotient_part(out, table, part);
    if (table->kind == VALUE_SERIES) {
        TRY(tabulate(&table, table));
        return tabulate_part(out, table, part);
    }
    if (table->kind != VALUE_LIST)
        return no_part(table, part);
    Value *list = *out = value_new(VALUE_LIST);
    list->traits.from_zero = table->traits.from_zero;
    for (size_t i = 0; i < table->list.length; i++) {
        Value *item;
        TRY(tabulate_part(&item, table->list.items[i], part));
        list_add(list, item);
    }
    return OK;
}
