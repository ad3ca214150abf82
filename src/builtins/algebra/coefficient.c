#include "builtins/algebra/coefficient.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "algebra/trig.h"
#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "formula/rooted.h"
#include "lang/state.h"
#include "modes/display.h"
#include "value/arithmetic.h"
#include "value/graded.h"

/* One harmonic of an angle. */
typedef struct {
    bool wanted, sine;
    size_t multiple;
} Harmonic;

enum { ANGLES = (VAR_END - VAR_PHI) / ANGLE_STEP };

/* The monomial: a harmonic of each angle, if any, and powers. An exponent may be 0. */
typedef struct {
    Harmonic harmonics[ANGLES];
    Power *powers;
    size_t count;
} Pattern;

static void add_power(Pattern *pattern, Variable x, long exponent)
{
    pattern->powers = memory_resize(pattern->powers, pattern->count + 1, sizeof(Power));
    pattern->powers[pattern->count++] = (Power){x, (int32_t)exponent};
}

/* If `monomial` is one harmonic of the angle times a factor, leaves that factor. */
static void split_harmonic(Harmonic *out, Poly *monomial, Variable angle)
{
    Fourier f = {0};
    fourier_from_poly(&f, monomial, angle);
    size_t found = 0, at = 0;
    for (size_t i = 0; i < 2 * f.length; i++)
        if (!poly_is_zero(i % 2 ? &f.sine[i / 2] : &f.cosine[i / 2])) {
            found++;
            at = i;
        }
    if (found == 1 && at > 0) {
        *out = (Harmonic){true, at % 2, at / 2};
        poly_swap(monomial, at % 2 ? &f.sine[at / 2] : &f.cosine[at / 2]);
    }
    fourier_clear(&f);
}

static bool read_monomial(Pattern *out, Poly *monomial, bool fourier)
{
    const bool one = poly_is_one(monomial);
    const bool by_harmonics =
        fourier || monomial->length != 1 || mpq_cmp_ui(monomial->terms->coefficient, 1, 1) != 0;
    for (int i = 0; by_harmonics && i < ANGLES; i++) {
        out->harmonics[i].wanted = one;
        split_harmonic(&out->harmonics[i], monomial, VAR_PHI + ANGLE_STEP * i);
    }
    if (monomial->length != 1 || poly_has_constant(monomial) ||
        mpq_cmp_ui(monomial->terms->coefficient, 1, 1) != 0)
        return false;
    const Term *term = monomial->terms;
    for (size_t i = 0; i < term->count; i++) {
        const Variable x = term->powers[i].variable;
        add_power(out, x, term->powers[i].exponent);
        if (variable_square(x) && term_exponent(term, variable_square(x)) == 0)
            add_power(out, variable_square(x), 0);
        /* cos^2 and sin cos^2 are different monomials. */
        const Variable partner = variable_is_cosine(x) ? x + 1 : variable_is_sine(x) ? x - 1 : x;
        if (term_exponent(term, partner) == 0)
            add_power(out, partner, 0);
    }
    return true;
}

static void extract(Poly *p, const Pattern *pattern)
{
    for (int i = 0; i < ANGLES; i++) {
        const Harmonic *harmonic = &pattern->harmonics[i];
        if (!harmonic->wanted ||
            (!harmonic->multiple && !poly_depends_on(p, VAR_PHI + ANGLE_STEP * i)))
            continue;
        Fourier f = {0};
        fourier_from_poly(&f, p, VAR_PHI + ANGLE_STEP * i);
        poly_clear(p);
        if (harmonic->multiple < f.length)
            poly_swap(p, &(harmonic->sine ? f.sine : f.cosine)[harmonic->multiple]);
        fourier_clear(&f);
    }
    for (size_t i = 0; i < pattern->count; i++)
        poly_coefficient(p, p, pattern->powers[i].variable, pattern->powers[i].exponent);
    /* x and x sqrt(x) are different monomials. */
    for (size_t i = 0; i < pattern->count; i++)
        if (variable_root(pattern->powers[i].variable))
            poly_coefficient(p, p, variable_root(pattern->powers[i].variable), 0);
}

static bool divides_by(const Poly *p, Variable x)
{
    return poly_divides_by(p, x) || (variable_root(x) && poly_divides_by(p, variable_root(x)));
}

static Status check_divisors(const Series *s, const Pattern *pattern)
{
    for (long i = 0; i < s->length; i++)
        for (size_t j = 0; j < pattern->count; j++)
            if (divides_by(s->coefficients + i, pattern->powers[j].variable))
                return fail("that symbol stands in a denominator with others: expand a "
                            "coefficient in it with series(...) first");
    return OK;
}

static Status extract_from_series(Value **out, Value *subject, const Pattern *pattern)
{
    TRY(check_divisors(&subject->series, pattern));
    Value *result = value_new(VALUE_SERIES);
    Series *s = &result->series;
    series_set(s, &subject->series);
    Pattern rest = *pattern;
    rest.powers = NULL;
    rest.count = 0;
    const Power *own = NULL;
    for (size_t i = 0; i < pattern->count; i++) {
        if (pattern->powers[i].variable == s->variable)
            own = &pattern->powers[i];
        else
            add_power(&rest, pattern->powers[i].variable, pattern->powers[i].exponent);
    }
    for (long i = 0; i < s->length; i++)
        if (!own || own->exponent == s->start + i)
            extract(&s->coefficients[i], &rest);
    series_normalize(s);
    memory_free(rest.powers);
    TRY(value_finish(out, result, value_decimal_mark(subject), NULL));
    return own ? index_value(out, result, value_long(own->exponent)) : OK;
}

static bool has_degree(const Pattern *pattern)
{
    for (size_t i = 0; i < pattern->count; i++)
        if (variable_degree(pattern->powers[i].variable))
            return true;
    return false;
}

static Status extract_from(Value **out, Value *subject, const void *context)
{
    const Pattern *pattern = context;
    if (subject->kind == VALUE_LIST) {
        TRY(value_map(out, subject, extract_from, pattern));
        return subject->traits.graded && has_degree(pattern) ? graded_total(out, *out) : OK;
    }
    if (subject->kind == VALUE_SERIES)
        return extract_from_series(out, subject, pattern);
    Poly p = {0};
    bool done = value_as_poly(&p, subject);
    Status status =
        subject->kind == VALUE_FORMULA ? rooted_from_formula(&p, &done, subject->formula) : OK;
    if (subject->kind == VALUE_FORMULA)
        poly_reduce_roots(&p, &p);
    for (size_t i = 0; i < pattern->count; i++)
        done = done && !poly_has_root_of_sum(&p, pattern->powers[i].variable);
    if (!status && done)
        status = check_divisors(&(Series){.length = 1, .coefficients = &p}, pattern);
    if (status || !done)
        poly_clear(&p);
    TRY(status);
    if (!done)
        return fail("%s has no coefficients%s", value_kind_name(subject),
                    subject->kind == VALUE_FORMULA ? ": expand it with series(...) first" : "");
    extract(&p, pattern);
    Formula *f = NULL;
    status = (subject->kind == VALUE_FORMULA ? display_poly : formula_from_rooted)(&f, &p);
    poly_clear(&p);
    TRY(status);
    Value *result = value_formula(f);
    formula_release(f);
    return value_finish(out, result, subject, NULL);
}

/* coefficient(x, symbol, k), and coefficient(x, symbol^0), whose symbol evaluation would lose. */
static Status read_power(Call *call, Pattern *out, Argument *base, Argument *exponent, bool *done)
{
    Value *value = NULL;
    long k = 0;
    Variable x = 0;
    TRY(arg_long(call, exponent, "the power", -LIMIT_DEGREE, LIMIT_DEGREE, &k));
    if (k != 0 && call->count == 2)
        return OK;
    TRY(arg_formal(call, base, &value));
    if (value->kind != VALUE_POLY || !poly_is_variable(&value->poly, &x))
        return arg_fail(call, base, "a symbol is needed here, not %s", value_kind_name(value));
    add_power(out, x, k);
    *done = true;
    return OK;
}

static Status read_pattern(Call *call, Pattern *out, const Value *subject)
{
    Argument *arg = call_argument(call, 1);
    bool done = false;
    if (call->count == 3)
        return read_power(call, out, arg, call_argument(call, 2), &done);
    if (arg->node && arg->node->kind == NODE_POWER)
        TRY(read_power(call, out, &(Argument){.node = arg->node->children[0]},
                       &(Argument){.node = arg->node->children[1]}, &done));
    if (done)
        return OK;
    Value *value = NULL;
    TRY(arg_formal(call, arg, &value));
    Poly monomial = {0};
    done = value_as_poly(&monomial, value);
    if (value->kind == VALUE_FORMULA && subject->kind != VALUE_SERIES) {
        done = status_succeeded(rooted_from_formula(&monomial, &done, value->formula)) && done &&
               !poly_has_divisor(&monomial) && !poly_has_root_of_sum(&monomial, 0);
        poly_reduce_roots(&monomial, &monomial);
    }
    done = done && read_monomial(out, &monomial, subject->traits.fourier);
    const bool one = value->kind == VALUE_NUMBER;
    poly_clear(&monomial);
    TRY(budget_check());
    if (!done)
        return arg_fail(call, arg, "this must be a monomial, such as g^2*cos(phi)^4 or sin(2*phi)");
    if (!one || subject->traits.fourier)
        return OK;
    Variable x = 0;
    if (value_main_symbol(&x, subject)) {
        add_power(out, x, 0);
        add_power(out, variable_is_angle(x) ? variable_cosine(x) : x, 0);
        add_power(out, variable_is_angle(x) ? variable_sine(x) : x, 0);
    }
    return out->count || value_is_number(subject)
               ? OK
               : arg_fail(call, arg, "say of which symbol: coefficient(x, symbol, 0)");
}

Status run_coefficient(Call *call)
{
    Value *subject = NULL;
    TRY(arg_value(call, call_argument(call, 0), &subject));
    Pattern pattern = {0};
    Status status = read_pattern(call, &pattern, subject);
    if (!status)
        status = extract_from(&call->result, subject, &pattern);
    memory_free(pattern.powers);
    return status;
}
