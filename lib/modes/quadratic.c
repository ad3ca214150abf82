#include "modes/quadratic.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "modes/field.h"
#include "modes/squares.h"
#include "number/ball.h"

static void fill_flow(Group *g)
{
    const size_t entries = g->size * g->size, half = entries / 2;
    g->flow = poly_array_new(entries);
    for (size_t i = 0; i < half; i++) {
        poly_set(g->flow + i, g->hessian + half + i);
        poly_neg(g->flow + half + i, g->hessian + i);
    }
}

/* Long fractions can part two frequencies by very little. */
static long exact_height(const Poly *p)
{
    long height = 0;
    for (size_t i = 0; i < p->length && !poly_has_error(p); i++)
        if (rational_bits(p->terms[i].coefficient) > height)
            height = rational_bits(p->terms[i].coefficient);
    return height;
}

/* Only square roots are a field that poly_invert knows. */
static Status read_hessian(Quadratic *s, const Modes *modes, Potential *v)
{
    const int n = modes_degrees(potential_modes(v));
    const size_t size = s->whole.size = 2 * (size_t)n;
    Poly quadratic = {0}, *hessian = s->whole.hessian = poly_array_new(size * size);
    Status status = modes_taylor(&quadratic, modes, v, 2);
    s->precision += 2 * exact_height(&quadratic);
    for (size_t i = 0; i < size * size && !status; i++) {
        poly_partial(hessian + i, &quadratic, modes_coordinate(n, (int)(i / size)));
        poly_partial(hessian + i, hessian + i, modes_coordinate(n, (int)(i % size)));
        field_settle(hessian + i);
        const bool number = poly_is_number(hessian + i);
        s->symbolic = s->symbolic || !number;
        if (number && !poly_is_surd(hessian + i))
            status = poly_to_decimals(hessian + i, hessian + i, s->precision);
    }
    fill_flow(&s->whole);
    poly_clear(&quadratic);
    return status;
}

static void split_groups(Quadratic *s)
{
    const size_t size = s->whole.size, n = size / 2;
    size_t leaders[LIMIT_MODES] = {0};
    for (size_t i = 0; i < n; i++)
        leaders[i] = i;
    for (size_t i = 0; i < size * size; i++) {
        const size_t a = leaders[i / size % n], b = leaders[i % n];
        for (size_t j = 0; a != b && !poly_is_zero(s->whole.hessian + i) && j < n; j++)
            leaders[j] = leaders[j] == a || leaders[j] == b ? (a < b ? a : b) : leaders[j];
    }
    for (size_t leader = 0; leader < n; leader++) {
        if (leaders[leader] != leader)
            continue;
        Group *g = s->groups + s->group_count++;
        for (size_t i = 0; i < size; i++)
            if (leaders[i % n] == leader)
                g->places[g->size++] = i;
        g->hessian = poly_array_new(g->size * g->size);
        for (size_t i = 0; i < g->size * g->size; i++)
            poly_set(g->hessian + i,
                     s->whole.hessian + g->places[i / g->size] * size + g->places[i % g->size]);
        fill_flow(g);
    }
}

Status quadratic_read(Quadratic *out, const Modes *modes, Potential *v, long precision)
{
    *out = (Quadratic){.precision = precision};
    potential_sharpen(v, precision);
    TRY(read_hessian(out, modes, v));
    split_groups(out);
    return OK;
}

void quadratic_clear(Quadratic *q)
{
    for (int i = -1; i < q->group_count; i++) {
        const Group *g = i < 0 ? &q->whole : q->groups + i;
        poly_array_free(g->hessian, g->size * g->size);
        poly_array_free(g->flow, g->size * g->size);
    }
}

Status modes_check_stability(Poly *conditions, Potential *v)
{
    Quadratic q;
    Status status = quadratic_read(&q, &(Modes){0}, v, constant_precision());
    for (int i = 0; i < q.group_count && !status; i++) {
        Squares squares = {0};
        const bool known =
            status_succeeded(squares_begin(&squares, q.groups[i].flow, q.groups[i].size));
        if (known && squares.stability)
            status = flow_refusal(q.whole.flow, q.whole.size, squares.stability);
        for (int k = 0; known && conditions && k < squares.count; k++)
            poly_swap(conditions++, squares.conditions + k);
        squares_clear(&squares);
    }
    quadratic_clear(&q);
    return status ? status : budget_check();
}
