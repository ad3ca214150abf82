/* The lineages of the values of polynomials. */
#include "algebra/constant.h"

static Lineage *fraction(long top, unsigned long bottom)
{
    mpq_t x;
    mpq_init(x);
    mpq_set_si(x, top, bottom);
    mpq_canonicalize(x);
    Lineage *leaf = lineage_rational(x);
    mpq_clear(x);
    return leaf;
}

static Lineage *variable_lineage(Variable y, Variable x, Lineage *at)
{
    if (variable_is_constant(y))
        return y == VAR_PI ? lineage_pi() : constant_lineage(y);
    return y == x ? lineage_retain(at)
                  : lineage_apply(variable_is_sine(y) ? FN_SIN : FN_COS, lineage_retain(at));
}

static Lineage *power_lineage(Power power, Variable x, Lineage *at)
{
    if (variable_is_radical(power.variable) && 2 * power.exponent == RADICAL_DEGREE)
        return lineage_apply(FN_SQRT, fraction(power.variable, 1));
    if (variable_is_radical(power.variable))
        return lineage_combine(FORMULA_POW, fraction(power.variable, 1),
                               fraction(power.exponent, RADICAL_DEGREE));
    Lineage *base = variable_lineage(power.variable, x, at);
    return power.exponent == 1 ? base
                               : lineage_combine(FORMULA_POW, base, fraction(power.exponent, 1));
}

/* `so_far` may be NULL. */
static Lineage *extend(Lineage *so_far, FormulaKind op, Lineage *next)
{
    return so_far ? lineage_combine(op, so_far, next) : next;
}

/* Without `at`, the symbols are left out. */
static Lineage *sum_lineage(const Term *terms, size_t length, Variable x, Lineage *at)
{
    Lineage *sum = NULL;
    for (size_t i = 0; i < length; i++) {
        const Term *term = &terms[i];
        Lineage *product = NULL;
        for (size_t j = 0; j < term->count; j++)
            if (at || variable_is_constant(term->powers[j].variable))
                product = extend(product, FORMULA_MUL, power_lineage(term->powers[j], x, at));
        if (!product || mpq_cmp_ui(term->coefficient, 1, 1) != 0)
            product = extend(product, FORMULA_MUL, lineage_rational(term->coefficient));
        sum = extend(sum, FORMULA_ADD, product);
    }
    return sum ? sum : fraction(0, 1);
}

Lineage *terms_lineage(const Term *terms, size_t length)
{
    return sum_lineage(terms, length, 0, NULL);
}

Lineage *poly_lineage(const Poly *p, Variable x, Lineage *at)
{
    return sum_lineage(p->terms, p->length, x, at);
}
