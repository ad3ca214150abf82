#include "quantum/stock.h"

#include "algebra/rounding.h"
#include "base/extremes.h"
#include "base/memory.h"

bool stock_admits(long *bits, const Poly *x)
{
    enum { LEAST_BITS = 64 };
    Decimal decimal;
    if (!poly_as_decimal(&decimal, x))
        return false;
    if (decimal.radius)
        *bits = larger(*bits, larger(LEAST_BITS, dyadic_good_bits(decimal)));
    return *bits <= WIDE_MOST_BITS;
}

Stock stock_new(size_t count, long bits)
{
    return bits ? (Stock){count, .wides = wides_new(count, bits)}
                : (Stock){count, .polys = poly_array_new(count)};
}

void stock_clear(Stock *stock)
{
    if (stock->polys)
        poly_array_free(stock->polys, stock->count);
    memory_free(stock->wides);
    *stock = (Stock){0};
}

void stock_set(const Stock *stock, size_t item, const Poly *x)
{
    Decimal decimal;
    if (stock->polys)
        poly_set(&stock->polys[item], x);
    else if (poly_as_decimal(&decimal, x))
        wide_set(stock->wides[item], decimal);
}

void stock_set_si(const Stock *stock, size_t item, long numerator, long denominator)
{
    if (!stock->polys && denominator == 1 && numerator == (int)numerator) {
        wide_set_si(stock->wides[item], (int)numerator);
        return;
    }
    Poly fraction = {0};
    poly_set_si(&fraction, numerator, (unsigned long)denominator);
    stock_set(stock, item, &fraction);
    poly_clear(&fraction);
}

void stock_set_integer(const Stock *stock, size_t item, mpz_srcptr x)
{
    if (mpz_fits_slong_p(x)) {
        stock_set_si(stock, item, mpz_get_si(x), 1);
        return;
    }
    Term term = {0};
    mpq_init(term.coefficient);
    mpq_set_z(term.coefficient, x);
    stock_set(stock, item, &(Poly){.terms = &term, .length = 1});
    mpq_clear(term.coefficient);
}

bool stock_get(Poly *out, const Stock *stock, size_t item)
{
    if (stock->polys) {
        poly_set(out, &stock->polys[item]);
        return true;
    }
    poly_set_wide(out, stock->wides[item]);
    return stock->wides[item]->decimal || poly_is_zero(out);
}

void stock_dot(const Stock *stock, size_t out, const Factors *products, size_t count)
{
    if (stock->wides) {
        Wide **a = memory_resize(NULL, 2 * count, sizeof *a);
        for (size_t i = 0; i < count; i++) {
            a[i] = stock->wides[products[i].left];
            a[count + i] = stock->wides[products[i].right];
        }
        wide_dot(stock->wides[out], a, a + count, count);
        memory_free(a);
    } else if (count == 1) {
        poly_mul(&stock->polys[out], &stock->polys[products->left], &stock->polys[products->right]);
    } else {
        const Poly **a = memory_resize(NULL, 2 * count, sizeof *a);
        for (size_t i = 0; i < count; i++) {
            a[i] = &stock->polys[products[i].left];
            a[count + i] = &stock->polys[products[i].right];
        }
        poly_dot(&stock->polys[out], a, a + count, count);
        memory_free(a);
    }
}

void stock_dot_runs(const Stock *stock, size_t out, Factors first, size_t count)
{
    if (stock->wides) {
        wide_dot(stock->wides[out], stock->wides + first.left, stock->wides + first.right, count);
        return;
    }
    Factors *products = memory_resize(NULL, count, sizeof *products);
    for (size_t i = 0; i < count; i++)
        products[i] = (Factors){first.left + i, first.right + i};
    stock_dot(stock, out, products, count);
    memory_free(products);
}

void stock_multiply(const Stock *stock, size_t item, size_t by)
{
    stock_dot_runs(stock, item, (Factors){item, by}, 1);
}
