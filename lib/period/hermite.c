/* With Y = alpha E - U, the derivatives of the integrand up to the order r are
 *
 *     (-1/2)(-3/2)...(1/2 - i) G E^i Y^(r-i) w,    where w = P^(-1/2) Y^(-r-1/2) dx.
 *
 * A differential d(x^j S P^(-1/2) Y^(1/2-r)) integrates to 0 around a cycle. With S the squarefree
 * part of P it is w times a polynomial, so such differentials lower the degree of the numerators
 * until only a few coefficients are left. A linear relation between those is the equation. */
#include "period/abelian.h"

#include "base/budget.h"
#include "guess/relation.h"

typedef struct {
    Poly s, t;  /* S, and T = S P'/P */
    Poly y, dy; /* Y and Y' */
    long reach; /* the differential for x^j has the degree j + reach, or else a lower one */
    long p_degree, y_degree;
} Curve;

static void curve_clear(Curve *c)
{
    poly_clear(&c->s);
    poly_clear(&c->t);
    poly_clear(&c->y);
    poly_clear(&c->dy);
}

static void add_shifted(Poly *out, const Poly *p, long shift)
{
    Poly power = {0};
    poly_set_power(&power, VAR_Q, shift);
    poly_addmul(out, p, &power);
    poly_clear(&power);
}

/* S P' - T P = 0 with S of the lowest degree. As a linear relation it needs no gcd, and so allows
 * symbols. Column 2 j is x^j P', and column 2 j + 1 is -x^j P. */
static Status find_squarefree_part(Curve *c, const Poly *p)
{
    const size_t degree = (size_t)poly_degree(p, VAR_Q);
    const size_t rows = 2 * degree + 1, columns = 2 * degree + 1;
    Poly *entries = poly_array_new(rows * columns), sides[2] = {{0}};
    poly_partial(sides, p, VAR_Q);
    poly_neg(sides + 1, p);
    for (size_t column = 0; column < columns; column++)
        for (size_t row = column / 2; row < rows; row++)
            poly_coefficient(entries + column * rows + row, sides + column % 2, VAR_Q,
                             (long)(row - column / 2));
    const Matrix matrix = {entries, rows * columns, rows, columns, NULL, NULL};
    Relation relation = {0};
    Status status = relation_locate(&relation, &matrix);
    if (!status)
        status = relation_solve(&relation, &matrix);
    for (size_t j = 0; !status && j < relation.length; j++)
        add_shifted(relation.columns[j] % 2 ? &c->t : &c->s, relation.coefficients + j,
                    (long)relation.columns[j] / 2);
    relation_clear(&relation);
    poly_clear(sides);
    poly_clear(sides + 1);
    poly_array_free(entries, rows * columns);
    return status;
}

static Status curve_init(Curve *c, const Abelian *a)
{
    TRY(find_squarefree_part(c, &a->radicand));
    poly_shift(&c->y, &a->scale, VAR_ALPHA, 1);
    poly_sub(&c->y, &c->y, &a->energy);
    poly_partial(&c->dy, &c->y, VAR_Q);
    c->p_degree = poly_degree(&a->radicand, VAR_Q);
    c->y_degree = poly_degree(&c->y, VAR_Q);
    c->reach = poly_degree(&c->s, VAR_Q) + c->y_degree - 1;
    return OK;
}

/* ((x^j S)' - x^j T/2) Y + (1/2 - r) x^j S Y' */
static void exact_differential(Poly *out, const Curve *c, long r, long j)
{
    Poly xs = {0}, part = {0};
    add_shifted(&xs, &c->s, j);
    poly_partial(out, &xs, VAR_Q);
    poly_scale_si(&part, &c->t, -1, 2);
    add_shifted(out, &part, j);
    poly_mul(out, out, &c->y);
    poly_scale_si(&part, &c->dy, 1 - 2 * r, 2);
    poly_addmul(out, &xs, &part);
    poly_clear(&xs);
    poly_clear(&part);
}

/* Takes x^degree out of each numerator by a multiple of `exact`, which holds that power.
 * Where its coefficient has no inverse, all the numerators are multiplied by it alike. */
static void eliminate(Poly *numerators, size_t count, const Poly *exact, long degree)
{
    Poly pivot = {0}, inverse = {0}, factor = {0};
    poly_coefficient(&pivot, exact, VAR_Q, degree);
    const bool invertible = poly_invert(&inverse, &pivot);
    for (size_t i = 0; i < count && !budget_stopped(); i++) {
        poly_coefficient(&factor, numerators + i, VAR_Q, degree);
        poly_neg(&factor, &factor);
        if (invertible)
            poly_mul(&factor, &factor, &inverse);
        else
            poly_mul(numerators + i, numerators + i, &pivot);
        poly_addmul(numerators + i, &factor, exact);
    }
    poly_clear(&pivot);
    poly_clear(&inverse);
    poly_clear(&factor);
}

/* The leading coefficient of a differential vanishes only at j = (r - 1/2) deg Y + deg P/2 - deg S.
 * If that is whole, its differential is reduced along with the numerators, in numerators[r + 1],
 * and used last. */
static void reduce(Poly *numerators, const Curve *c, long r)
{
    long highest = ((2 * r - 1) * c->y_degree + c->p_degree) / 2 - poly_degree(&c->s, VAR_Q);
    if (highest < poly_degree(numerators, VAR_Q) - c->reach)
        highest = poly_degree(numerators, VAR_Q) - c->reach;
    Poly exact = {0}, *stray = numerators + r + 1;
    for (long j = highest; j >= 0 && !budget_stopped(); j--) {
        exact_differential(&exact, c, r, j);
        if (poly_degree(&exact, VAR_Q) == j + c->reach && !poly_is_zero(&exact))
            eliminate(numerators, (size_t)r + 2, &exact, j + c->reach);
        else
            poly_swap(stray, &exact);
    }
    if (!poly_is_zero(stray))
        eliminate(numerators, (size_t)r + 1, stray, poly_degree(stray, VAR_Q));
    poly_clear(&exact);
}

static void derivative_numerators(Poly *out, const Curve *c, const Abelian *a, long r)
{
    poly_set(out, &a->numerator);
    for (long i = 1; i <= r; i++) {
        poly_mul(out + i, out + i - 1, &a->scale);
        poly_scale_si(out + i, out + i, 1 - 2 * i, 2);
        for (long j = 0; j < i; j++)
            poly_mul(out + j, out + j, &c->y);
    }
}

/* Leaves no equation where the reduced numerators are independent. */
static Status relate(Equation *out, const Poly *numerators, size_t columns)
{
    size_t rows = 1;
    for (size_t i = 0; i < columns; i++)
        if ((size_t)poly_degree(numerators + i, VAR_Q) >= rows)
            rows = (size_t)poly_degree(numerators + i, VAR_Q) + 1;
    Poly *entries = poly_array_new(rows * columns);
    for (size_t i = 0; i < rows * columns; i++)
        poly_coefficient(entries + i, numerators + i / rows, VAR_Q, (long)(i % rows));
    const Matrix matrix = {entries, rows * columns, rows, columns, NULL, NULL};
    Relation relation = {0};
    Status status = relation_locate(&relation, &matrix);
    if (!status && relation.length)
        status = relation_solve(&relation, &matrix);
    if (!status && relation.length) {
        equation_prepare(out, relation.columns[relation.length - 1] + 1);
        for (size_t j = 0; j < relation.length; j++)
            poly_swap(out->coefficients + relation.columns[j], relation.coefficients + j);
    }
    relation_clear(&relation);
    poly_array_free(entries, rows * columns);
    return status;
}

Status abelian_equation(Equation *out, const Abelian *a)
{
    Curve curve = {0};
    equation_clear(out);
    Status status = curve_init(&curve, a);
    /* At most reach + 1 coefficients survive a reduction, so this ends by r = reach + 1. */
    for (long r = 1; !status && !out->length; r++) {
        Poly *numerators = poly_array_new((size_t)r + 2);
        derivative_numerators(numerators, &curve, a, r);
        reduce(numerators, &curve, r);
        status = budget_check();
        if (!status)
            status = relate(out, numerators, (size_t)r + 1);
        poly_array_free(numerators, (size_t)r + 2);
    }
    curve_clear(&curve);
    return status;
}
