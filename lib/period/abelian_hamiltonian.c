/* For H = A p^2 + B p + C, the time dq/(dH/dp) is dq/sqrt(4 A (alpha - W)), with W = C - B^2/(4 A).
 * That is an abelian integral where A and W are rational in q, or in one exponential of q. B need
 * not be: each function in H is first taken for a symbol, so that it has the chance to cancel. */
#include "period/abelian.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "analysis/exponential.h"
#include "base/budget.h"
#include "base/extremes.h"
#include "formula/quotient.h"
#include "oscillator/hamiltonian.h"

#include <math.h>

enum {
    MOST_FUNCTIONS = 16,
    MOST_POWER = 4 * ABELIAN_MOST_DEGREE, /* of any polynomial on the way */
    VAR_T = ABELIAN_STAND_IN + MOST_FUNCTIONS,
};

/* The stand-in i is for items[i], which is borrowed. */
typedef struct {
    Formula *items[MOST_FUNCTIONS];
    size_t count;
    double degree; /* roughly that of H */
} Functions;

static bool is_function(const Formula *f)
{
    if (f->kind != FORMULA_POW)
        return f->kind == FORMULA_APPLY;
    mpq_srcptr power = formula_rational(f->right);
    return !power || mpz_cmp_ui(mpq_denref(power), 1) != 0;
}

static double rough_degree(const Formula *f)
{
    if (f->kind == FORMULA_POLY)
        return fmax((double)poly_degree(&f->poly, VAR_Q),
                    -(double)poly_low_degree(&f->poly, VAR_Q));
    if (is_function(f))
        return 2; /* as a sine has in the tangent of half its angle */
    const double left = rough_degree(f->left);
    if (f->kind == FORMULA_POW)
        return fmax(left, 1) * fabs(mpq_get_d(formula_rational(f->right)));
    const double right = rough_degree(f->right);
    return f->kind == FORMULA_ADD || f->kind == FORMULA_SUB ? fmax(left, right) : left + right;
}

static Formula *stand_in_for(Formula *f, Functions *functions)
{
    size_t i = 0;
    while (i < functions->count && !formula_equal(functions->items[i], f))
        i++;
    if (i == MOST_FUNCTIONS || formula_depends_on(f, VAR_P))
        return NULL;
    functions->items[i] = f;
    functions->count += i == functions->count;
    Formula *leaf = formula_from_poly(&(Poly){0});
    poly_set_power(&leaf->poly, ABELIAN_STAND_IN + (Variable)i, 1);
    return leaf;
}

/* A rational function, as a new reference; or NULL where a function holds p. */
static Formula *without_functions(Formula *f, Functions *functions)
{
    if (f->kind == FORMULA_POLY)
        return formula_retain(f);
    if (is_function(f))
        return stand_in_for(f, functions);
    Formula *left = without_functions(f->left, functions);
    Formula *right = without_functions(f->right, functions), *result = NULL;
    if (left && right)
        status_free(formula_branch(&result, f->kind, left, right));
    formula_release(left);
    formula_release(right);
    return result;
}

/* A and W, as quotients. */
enum { INERTIA, WELL, PARTS };

static bool complete_square(Poly *parts, Poly *h)
{
    poly_cancel(h, h);
    if (poly_divides_by(h, VAR_P) || poly_degree(h, VAR_P) != 2 || poly_low_degree(h, VAR_P) < 0)
        return false;
    poly_coefficient(parts + INERTIA, h, VAR_P, 2);
    poly_coefficient(parts + WELL, h, VAR_P, 0);
    poly_coefficient(h, h, VAR_P, 1);
    poly_mul(h, h, h);
    poly_scale_si(h, h, -1, 4);
    const bool done = quotient_divide(h, parts + INERTIA);
    poly_add(parts + WELL, parts + WELL, h);
    return done;
}

/* `h` is H, or V alone. */
static Status split_hamiltonian(Poly *parts, bool *done, Functions *functions, Formula *h)
{
    Formula *rational = without_functions(h, functions);
    Poly quotient = {0};
    *done = false;
    Status status = rational ? quotient_from_formula(&quotient, done, rational) : OK;
    if (formula_depends_on(h, VAR_P)) {
        *done = *done && complete_square(parts, &quotient);
    } else {
        poly_set_si(parts + INERTIA, 1, 1);
        poly_swap(parts + WELL, &quotient);
    }
    formula_release(rational);
    poly_clear(&quotient);
    return status;
}

/* The value of the centred formula at its minimum. */
static Status find_bottom(Poly *out, bool *done, Formula *centred)
{
    Formula *value = formula_retain(centred);
    Status status = formula_replace(&value, VAR_Q, &(Poly){0});
    if (!status)
        status = formula_replace(&value, VAR_P, &(Poly){0});
    if (!status)
        status = quotient_from_formula(out, done, value);
    formula_release(value);
    /* A formula such as sin(q)/q has no value there. */
    *done = *done && !status;
    status_free(status);
    return budget_check();
}

static bool parts_hold(Poly *parts, Variable x)
{
    return poly_depends_on(parts + INERTIA, x) || poly_depends_on(parts + WELL, x);
}

static Status substitute(Poly *parts, Variable x, const Poly *value)
{
    for (Poly *part = parts; part < parts + PARTS; part++) {
        TRY(poly_substitute(part, part, x, value));
        poly_cancel(part, part);
    }
    return OK;
}

/* Leaves the parts rational in a coordinate x, which is written as q.
 * `speed` is dx/dq. */
static Status choose_coordinate(Poly *parts, Poly *speed, bool *done, const Functions *functions)
{
    Formula *left[MOST_FUNCTIONS];
    Variable symbols[MOST_FUNCTIONS];
    size_t count = 0;
    poly_cancel(parts + INERTIA, parts + INERTIA);
    poly_cancel(parts + WELL, parts + WELL);
    for (size_t i = 0; i < functions->count; i++) {
        left[count] = functions->items[i];
        symbols[count] = ABELIAN_STAND_IN + (Variable)i;
        count += parts_hold(parts, symbols[count]);
    }
    poly_set_si(speed, 1, 1);
    if (!count)
        return OK;
    Poly *values = poly_array_new(count);
    *done = exponential_parametrize(values, speed, left, count, VAR_Q, VAR_T,
                                    (long)(2 * MOST_POWER / fmax(functions->degree, 2)));
    Status status = OK;
    for (size_t i = 0; *done && !status && i < count; i++)
        status = substitute(parts, symbols[i], values + i);
    *done = *done && !parts_hold(parts, VAR_Q);
    poly_set_power(values, VAR_Q, 1);
    if (*done && !status)
        status = substitute(parts, VAR_T, values);
    if (*done && !status)
        status = poly_substitute(speed, speed, VAR_T, values);
    poly_array_free(values, count);
    return status;
}

static void split(Poly *above, Poly *below, const Poly *quotient)
{
    poly_split_quotient(above, below, quotient);
    poly_expand_divisors(below, below);
    const long pole = larger(-poly_low_degree(above, VAR_Q), 0);
    poly_shift(above, above, VAR_Q, pole);
    poly_shift(below, below, VAR_Q, pole);
}

/* With W = U/E, the integrand is sqrt(E/(A speed^2)) over sqrt(alpha E - U). Its first factor
 * is sqrt(G/D) in lowest terms, which is G/sqrt(G D). */
static bool assemble(Abelian *a, Poly *parts, const Poly *speed)
{
    if (!poly_has_constant(&a->bottom)) {
        poly_sub(parts + WELL, parts + WELL, &a->bottom);
        poly_clear(&a->bottom);
    }
    split(&a->energy, &a->scale, parts + WELL);
    Poly weight = {0}, divisor = {0};
    poly_set(&weight, &a->scale);
    poly_mul(&divisor, speed, speed);
    const bool done =
        quotient_divide(&weight, parts + INERTIA) && quotient_divide(&weight, &divisor);
    split(&a->numerator, &a->radicand, &weight);
    poly_mul(&a->radicand, &a->radicand, &a->numerator);
    poly_clear(&weight);
    poly_clear(&divisor);
    return done;
}

static bool is_even(const Poly *p)
{
    for (size_t i = 0; i < p->length; i++)
        if (term_exponent(p->terms + i, VAR_Q) % 2)
            return false;
    return true;
}

/* Where all is even, x^2 serves as the coordinate, at half the degree. */
static void fold(Abelian *a)
{
    Poly *const all[] = {&a->radicand, &a->energy, &a->numerator, &a->scale};
    const size_t count = sizeof all / sizeof *all;
    for (size_t i = 0; i < count; i++)
        if (!is_even(all[i]))
            return;
    Poly rest = {0}, c = {0};
    for (size_t i = 0; i < count; i++) {
        poly_swap(&rest, all[i]);
        for (long exponent = 0; rest.length;) {
            poly_take_leading(&c, &exponent, &rest, VAR_Q);
            poly_append_multiple(all[i], &c, NULL, VAR_Q, exponent / 2 + (all[i] == &a->radicand));
        }
        poly_normalize(all[i]);
    }
    poly_clear(&rest);
    poly_clear(&c);
}

/* The cost goes by the count of branch points and poles, whatever their multiplicity. */
static bool is_within_limit(const Abelian *a)
{
    if (abelian_degree(a) > MOST_POWER)
        return false;
    Poly repeated = {0};
    poly_partial(&repeated, &a->radicand, VAR_Q);
    poly_gcd(&repeated, &repeated, &a->radicand);
    const long points = abelian_degree(a) - poly_degree(&repeated, VAR_Q);
    poly_clear(&repeated);
    return points <= ABELIAN_MOST_DEGREE + 1;
}

static bool holds_variable_below(const Abelian *a, Variable limit)
{
    const Poly *const all[] = {&a->radicand, &a->energy, &a->numerator, &a->scale};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        Variable x = -1;
        if (poly_next_variable(&x, all[i]) && x < limit)
            return true;
    }
    return false;
}

/* The form with the minimum at q = origin. It replaces `out` if that is none, or is not as exact.
 */
static Status try_origin(Abelian *out, Formula *centred, const Poly *origin)
{
    Abelian a = {.kind = ABELIAN_QUADRATIC};
    Functions functions = {.degree = rough_degree(centred)};
    Poly *parts = poly_array_new(PARTS), speed = {0}, moved = {0};
    Formula *h = formula_retain(centred);
    poly_set_power(&moved, VAR_Q, 1);
    poly_sub(&moved, &moved, origin);
    bool done = false;
    Status status = find_bottom(&a.bottom, &done, centred);
    if (!status && done)
        status = formula_replace(&h, VAR_Q, &moved);
    if (!status && done)
        status = split_hamiltonian(parts, &done, &functions, h);
    if (!status && done)
        status = choose_coordinate(parts, &speed, &done, &functions);
    done = done && !status && assemble(&a, parts, &speed);
    if (done)
        fold(&a);
    if (done && is_within_limit(&a) &&
        (out->kind != ABELIAN_QUADRATIC || !holds_variable_below(&a, VAR_USER))) {
        a.graded = !holds_variable_below(&a, VAR_Q) && poly_is_zero(&a.bottom);
        const Abelian before = *out;
        *out = a;
        a = before;
    }
    abelian_clear(&a);
    formula_release(h);
    poly_array_free(parts, PARTS);
    poly_clear(&speed);
    poly_clear(&moved);
    return status ? status : budget_check();
}

/* The equation does not depend on the origin of q. The user's own comes first, since it keeps the
 * irrational place of a minimum out of the coefficients. */
Status abelian_from_hamiltonian(Abelian *out, Potential *v)
{
    Formula *centred = potential_hamiltonian(v) ? potential_hamiltonian(v) : potential_formula(v);
    if (rough_degree(centred) > MOST_POWER)
        return OK;
    const Poly *minimum = potential_equilibrium(v, 0);
    if (!poly_is_zero(minimum) && poly_is_number(minimum))
        TRY(try_origin(out, centred, minimum));
    if (out->kind == ABELIAN_QUADRATIC && !holds_variable_below(out, VAR_USER))
        return OK;
    return try_origin(out, centred, &(Poly){0});
}
