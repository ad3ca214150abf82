/* With S and A as in modes/quadratic.h, a vector e of an
 * eigenspace of A^2 with s = e S e other than 0, and f = -A e/omega, span a mode: on X e + Y f,
 * H = s (X^2 + Y^2)/2, and the scale is s/omega. What S makes orthogonal to it holds the others. */
#include "modes/linear.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "formula/rooted.h"
#include "modes/field.h"
#include "modes/quadratic.h"
#include "modes/squares.h"

enum { MOST = 2 * LIMIT_MODES };

/* Its vectors e and f, and the rows S e/s and S f/s that give X and Y, in a group's coordinates. */
typedef struct {
    const Group *group;
    Poly square, frequency, scale;
    Poly vectors[2][MOST], rows[2][MOST];
} Mode;

typedef struct {
    Quadratic q;
    Variable missing; /* a root that is needed */
    Mode modes[LIMIT_MODES];
    int mode_count;
} Search;

void modes_clear(Modes *modes)
{
    const size_t size = 2 * (size_t)modes->count;
    for (int i = 0; i < modes->count; i++) {
        poly_clear(modes->frequencies + i);
        poly_clear(modes->scales + i);
    }
    complex_array_free(modes->matrix, size * size);
    complex_array_free(modes->inverse, size * size);
    *modes = (Modes){0};
}

static void search_free(Search *s)
{
    quadratic_clear(&s->q);
    for (int i = 0; i < LIMIT_MODES; i++) {
        Mode *mode = s->modes + i;
        poly_clear(&mode->square);
        poly_clear(&mode->frequency);
        poly_clear(&mode->scale);
        for (int j = 0; j < 2 * MOST; j++) {
            poly_clear(&mode->vectors[j % 2][j / 2]);
            poly_clear(&mode->rows[j % 2][j / 2]);
        }
    }
    memory_free(s);
}

static void apply(Poly *out, const Poly *matrix, const Poly *x, size_t size)
{
    for (size_t i = 0; i < size; i++)
        field_dot(out + i, matrix + i * size, 1, x, 1, size);
}

static Status divide_all(Poly *x, size_t size, const Poly *divisor)
{
    Poly inverse = {0};
    Status status = field_invert(&inverse, divisor);
    for (size_t i = 0; i < size; i++) {
        poly_mul(x + i, x + i, &inverse);
        field_settle(x + i);
    }
    poly_clear(&inverse);
    return status;
}

static void remove_mode(Poly *x, const Mode *mode)
{
    const size_t size = mode->group->size;
    Poly share = {0};
    for (int side = 0; side < 2; side++) {
        field_dot(&share, mode->rows[side], 1, x, 1, size);
        poly_neg(&share, &share);
        for (size_t i = 0; i < size; i++) {
            poly_addmul(x + i, &share, mode->vectors[side] + i);
            field_settle(x + i);
        }
    }
    poly_clear(&share);
}

/* Leaves S e in its row, and s in the scale. */
static void measure(Mode *mode)
{
    const Group *g = mode->group;
    apply(mode->rows[0], g->hessian, mode->vectors[0], g->size);
    field_dot(&mode->scale, mode->rows[0], 1, mode->vectors[0], 1, g->size);
}

/* The first column that serves, less its part in the modes from `first` on. Where H is indefinite,
 * it may take a sum of two. Its first entry that is not 0 becomes 1. */
static Status choose_vector(Mode *mode, const Mode *first, const Poly *projector)
{
    const size_t size = mode->group->size;
    Poly *e = mode->vectors[0];
    for (size_t pair = 0; size && pair < size * size && !budget_stopped(); pair++) {
        const size_t column = pair % size, other = (column + pair / size) % size;
        for (size_t i = 0; i < size; i++)
            poly_add(e + i, projector + i * size + column, projector + i * size + other);
        for (const Mode *found = first; found < mode; found++)
            remove_mode(e, found);
        measure(mode);
        if (field_is_zero(&mode->scale))
            continue;
        size_t pivot = 0;
        while (pivot + 1 < size && field_is_zero(e + pivot))
            pivot++;
        TRY(divide_all(e, size, e + pivot));
        poly_set_si(e + pivot, 1, 1);
        measure(mode);
        return OK;
    }
    TRY(budget_check());
    return fail_as(FAILURE_PRECISION, "the normal modes cannot be told apart");
}

/* The frequency takes the sign that makes the scale positive. */
static Status complete_mode(Mode *mode)
{
    const Group *g = mode->group;
    Poly *f = mode->vectors[1];
    TRY(field_divide(f, &mode->scale, &mode->frequency));
    if (field_sign(f) < 0)
        poly_neg(&mode->frequency, &mode->frequency);
    apply(f, g->flow, mode->vectors[0], g->size);
    for (size_t i = 0; i < g->size; i++)
        poly_neg(f + i, f + i);
    TRY(divide_all(f, g->size, &mode->frequency));
    apply(mode->rows[1], g->hessian, f, g->size);
    TRY(divide_all(mode->rows[0], g->size, &mode->scale));
    TRY(divide_all(mode->rows[1], g->size, &mode->scale));
    return field_divide(&mode->scale, &mode->scale, &mode->frequency);
}

static Status add_modes(Search *s, const Group *g, const Squares *squares, const Poly *square)
{
    Poly *projector = poly_array_new(g->size * g->size), frequency = {0};
    int count = 0;
    Status status = field_root(&frequency, &s->missing, square, s->q.symbolic, s->q.precision)
                        ? squares_projector(projector, &count, squares, square)
                    : poly_is_number(square)
                        ? fail_as(FAILURE_PRECISION, "a frequency cannot be told from 0")
                        : flow_has_symbols();
    const Mode *first = s->modes + s->mode_count;
    for (; !status && count > 0 && s->mode_count < LIMIT_MODES; count--) {
        Mode *mode = s->modes + s->mode_count++;
        mode->group = g;
        poly_set(&mode->square, square);
        poly_set(&mode->frequency, &frequency);
        status = choose_vector(mode, first, projector);
        if (!status)
            status = complete_mode(mode);
    }
    poly_array_free(projector, g->size * g->size);
    poly_clear(&frequency);
    return status;
}

static Status solve_group(Search *s, const Group *g)
{
    Squares squares = {0};
    Poly *values = poly_array_new(LIMIT_MODES);
    Status status = squares_begin(&squares, g->flow, g->size);
    if (!status && squares.stability)
        status = flow_refusal(s->q.whole.flow, s->q.whole.size, squares.stability);
    if (!status)
        status = squares_solve(values, &s->missing, &squares, s->q.precision);
    for (int i = 0; i < squares.count && !status; i++)
        status = add_modes(s, g, &squares, values + i);
    poly_array_free(values, LIMIT_MODES);
    squares_clear(&squares);
    return status;
}

static bool is_faster(const Mode *a, const Mode *b)
{
    Poly gap = {0};
    poly_sub(&gap, &a->square, &b->square);
    field_settle(&gap);
    const bool faster = !field_is_zero(&gap) && field_estimate(&gap) > 0;
    poly_clear(&gap);
    return faster;
}

/* X = (z + 2 w/scale)/2, and Y = i (z - 2 w/scale)/2. */
static Status store_mode(Modes *out, size_t index, const Mode *mode)
{
    const size_t n = (size_t)out->count;
    poly_set(out->frequencies + index, &mode->frequency);
    poly_set(out->scales + index, &mode->scale);
    for (size_t i = 0; i < mode->group->size; i++) {
        const size_t place = mode->group->places[i];
        Complex *z = out->matrix + place * 2 * n + index, *w = z + n;
        poly_scale_si(&z->re, mode->vectors[0] + i, 1, 2);
        poly_scale_si(&z->im, mode->vectors[1] + i, 1, 2);
        TRY(field_divide(&w->re, mode->vectors[0] + i, &mode->scale));
        TRY(field_divide(&w->im, mode->vectors[1] + i, &mode->scale));
        poly_neg(&w->im, &w->im);
        z = out->inverse + index * 2 * n + place;
        w = z + 2 * n * n;
        poly_set(&z->re, mode->rows[0] + i);
        poly_neg(&z->im, mode->rows[1] + i);
        for (int side = 0; side < 2; side++) {
            Poly *part = side ? &w->im : &w->re;
            field_dot(part, mode->rows[side] + i, 1, &mode->scale, 1, 1);
            poly_scale_si(part, part, 1, 2);
        }
    }
    return OK;
}

static Status store_modes(Modes *out, const Search *s)
{
    const size_t size = s->q.whole.size;
    if (2 * (size_t)s->mode_count != size)
        return fail_as(FAILURE_PRECISION, "the normal modes cannot be told apart");
    int sorted[LIMIT_MODES] = {0};
    for (int i = 0; i < s->mode_count; i++) {
        int at = i;
        for (; at && s->q.group_count < s->mode_count &&
               is_faster(s->modes + i, s->modes + sorted[at - 1]);
             at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = i;
    }
    out->count = s->mode_count;
    out->matrix = complex_array_new(size * size);
    out->inverse = complex_array_new(size * size);
    for (int i = 0; i < out->count; i++)
        TRY(store_mode(out, (size_t)i, s->modes + sorted[i]));
    return budget_check();
}

Status modes_find(Modes *out, Potential *v, mpfr_prec_t precision, bool roots)
{
    modes_clear(out);
    for (;;) {
        Search *s = memory_new(1, sizeof *s);
        Status status = quadratic_read(&s->q, out, v, precision);
        for (int i = 0; i < s->q.group_count && !status; i++)
            status = solve_group(s, s->q.groups + i);
        if (!status)
            status = store_modes(out, s);
        const Variable missing = s->missing;
        search_free(s);
        Poly value = {0};
        const bool helps = missing && root_eliminates(&(Variable){0}, &value, missing);
        poly_clear(&value);
        if (!status || !roots || !helps || out->rooted_count == MOST_ROOTED)
            return status;
        status_free(status);
        out->rooted[out->rooted_count++] = missing;
    }
}
