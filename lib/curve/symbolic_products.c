/* The plain method: T(n, m) is the sum over j of g[j] T(n - j, m - 1), in polynomials. */
#include "curve/symbolic_curve.h"

#include "base/budget.h"
#include "base/memory.h"

typedef struct {
    Poly **rows;  /* T(n, m) is rows[n][m] */
    Poly *marked; /* K */
} Products;

static Status open_products(SymbolicCurve *curve, const char *job)
{
    (void)job;
    const Shape *shape = curve->shape;
    Products *table = curve->state = memory_new(1, sizeof *table);
    table->rows = memory_new((size_t)shape->top + 1, sizeof(Poly *));
    table->rows[0] = poly_array_new(1);
    poly_set_si(table->rows[0], 1, 1);
    table->marked = poly_array_new((size_t)shape->top + 1);
    for (long j = 1; j <= shape->top; j++)
        poly_scale_si(&table->marked[j], &shape->g[j], power_mark(j, shape->even), 1);
    return OK;
}

static void close_products(SymbolicCurve *curve)
{
    Products *table = curve->state;
    for (long n = 0; n <= curve->shape->top && table->rows[n]; n++)
        poly_array_free(table->rows[n], (size_t)n + 1);
    memory_free(table->rows);
    poly_array_free(table->marked, (size_t)curve->shape->top + 1);
    memory_free(table);
}

/* [x^n] first G^(m-1) */
static void compute_entry(Poly *out, const Products *table, const Poly *first, long n, long m)
{
    const Poly **left = memory_new(2 * (size_t)n, sizeof(Poly *)), **right = left + n;
    size_t count = 0;
    for (long j = 1; j <= n - m + 1; j++) {
        left[count] = &first[j];
        right[count] = &table->rows[n - j][m - 1];
        count += !poly_is_zero(left[count]) && !poly_is_zero(right[count]);
    }
    poly_dot(out, left, right, count);
    memory_free(left);
}

static void claim_products(SymbolicCurve *curve, long n)
{
    Products *table = curve->state;
    table->rows[n] = poly_array_new((size_t)n + 1);
    for (long m = 1; m <= n && !budget_stopped(); m++)
        compute_entry(&table->rows[n][m], table, curve->shape->g, n, m);
}

static void products_row(Poly *out, const SymbolicCurve *curve, long n, mpq_srcptr weights,
                         long degree)
{
    const Products *table = curve->state;
    Poly marked = {0};
    for (long m = 1; m <= n && !budget_stopped(); m++) {
        if (curve->kind == CURVE_PHIDOT)
            compute_entry(&marked, table, table->marked, n, m);
        const Poly *entry = curve->kind == CURVE_PHIDOT ? &marked : &table->rows[n][m];
        poly_append_multiple(out, entry, weights + m, VAR_COS_PHI, degree + 2 * m);
    }
    poly_clear(&marked);
}

const SymbolicMethod symbolic_products = {open_products, claim_products, products_row,
                                          close_products};
