/* The oscillator's state: its potential and order, and the names of its coefficients. */
#include "lang/state.h"

#include "algebra/constant.h"
#include "formula/quotient.h"
#include "oscillator/hamiltonian.h"

#include <stdlib.h>
#include <string.h>

const char *family_prefix(const char *name, Family *family)
{
    const size_t length = strcspn(name, "_");
    *family = length == 1 ? FAMILY_V : FAMILY_EPSILON;
    const char *prefix = length == 1 ? "v" : "epsilon";
    return length == strlen(prefix) && strncmp(name, prefix, length) == 0 ? name + length : NULL;
}

bool coefficient_name(const char *name, Family *family, long *index)
{
    const char *rest = family_prefix(name, family);
    if (!rest || !rest[0] || !rest[1] || rest[1 + strspn(rest + 1, "0123456789")])
        return false;
    *index = strtol(rest + 1, NULL, 10);
    return *index >= family_first(*family); /* v_0 and epsilon_0 are free for other uses */
}

Status read_coefficient(Interp *in, Family family, long index, Value **out)
{
    remember_state_read(&in->remembering);
    Family own = family;
    const bool symbol = in->formal || potential_is_generic(in->potential, &own);
    if (in->in_rule && !in->formal)
        return fail("a rule cannot read the coefficients that it defines; for a recurrence, write "
                    "a function that calls itself");
    Potential *source = symbol ? potential_generic(family) : potential_retain(in->potential);
    Poly c = {0};
    Status status = potential_coefficient(&c, source, family, index);
    *out = value_poly(&c);
    poly_clear(&c);
    potential_release(source);
    return status;
}

Status read_epsilons(Interp *in, Value **out)
{
    remember_state_read(&in->remembering);
    *out = value_new(VALUE_LIST);
    for (long n = 1; n <= in->order; n++) {
        Value *item = NULL;
        TRY(read_coefficient(in, FAMILY_EPSILON, n, &item));
        list_add(*out, item);
    }
    return OK;
}

static void replace_potential(Interp *in, Potential *potential)
{
    remember_change(&in->remembering, &in->remembering.state_readers);
    scope_clear(&in->quantities);
    potential_release(in->potential);
    in->potential = potential;
    in->said_positive = false;
}

void set_potential(Interp *in, Potential *potential)
{
    replace_potential(in, potential);
    text_truncate(&in->declaration, 0);
    node_spelling(&in->declaration, in->statement);
}

Status as_coefficient(Poly *out, const Value *value)
{
    bool done = value_as_poly(out, value);
    if (value->kind == VALUE_FORMULA)
        TRY(quotient_from_formula(out, &done, value->formula));
    return done ? OK
                : fail("a coefficient must be a number, or a polynomial in symbols or a quotient "
                       "of them, not %s",
                       value_kind_name(value));
}

static void add_to_declaration(Interp *in, Family family, long index, const Value *value)
{
    enum { LONG_ENOUGH = 400 };
    Text *text = &in->declaration;
    if (text->length > LONG_ENOUGH)
        return;
    text_printf(text, "%s%s_%ld = ", text->length ? "; " : "", family == FAMILY_V ? "v" : "epsilon",
                index);
    const Notation notation = interp_notation(in, DIALECT_PEND);
    status_free(notation_write(text, value, &notation));
    if (text->length > LONG_ENOUGH) {
        text_truncate(text, LONG_ENOUGH);
        text_add(text, " ...");
    }
}

Status declare_coefficient(Interp *in, Family family, long index, const Value *value)
{
    Potential *base = NULL, *changed = NULL;
    if (interp_potential_declared(in))
        base = potential_retain(in->potential);
    else
        TRY(potential_from_list(&base, family, NULL, 0));
    Poly c = {0};
    Status status = as_coefficient(&c, value);
    if (!status)
        status = potential_with(&changed, base, family, index, &c);
    poly_clear(&c);
    potential_release(base);
    TRY(status);
    replace_potential(in, changed);
    add_to_declaration(in, family, index, value);
    return OK;
}

Status declare_list(Interp *in, const Value *list)
{
    const size_t count = list->list.length;
    Poly *coefficients = poly_array_new(count);
    Potential *potential = NULL;
    Status status = OK;
    for (size_t i = 0; i < count && !status; i++)
        status = as_coefficient(&coefficients[i], list->list.items[i]);
    if (!status)
        status = potential_from_list(&potential, FAMILY_EPSILON, coefficients, count);
    if (!status)
        set_potential(in, potential);
    poly_array_free(coefficients, count);
    return status;
}

void set_order(Interp *in, long order)
{
    if (order != in->order)
        scope_clear(&in->quantities);
    in->order = order;
}

/* Frequencies may be irrational where no coefficient is. What depends on them is a list, or the
 * levels of a system in q_i and p_i. */
void set_digits(Interp *in, long digits)
{
    if (digits != in->digits)
        remember_change(&in->remembering, &(Readers){~(Readers)0});
    bool decimals = potential_precision(in->potential) || potential_modes(in->potential);
    for (size_t i = 0; i < in->quantities.capacity && !decimals; i++)
        decimals = in->quantities.values[i] && in->quantities.values[i]->kind == VALUE_LIST;
    if (digits > in->digits && decimals)
        scope_clear(&in->quantities);
    in->digits = digits;
    constant_set_precision(real_precision_for(digits));
}

Potential *interp_potential(const Interp *in)
{
    return in->potential;
}

bool interp_potential_declared(const Interp *in)
{
    return in->declaration.length > 0;
}

const char *interp_potential_text(const Interp *in)
{
    return interp_potential_declared(in) ? text_string(&in->declaration) : "potential even";
}

long interp_order(const Interp *in)
{
    remember_state_read(&((Interp *)in)->remembering); /* as `series` does, for its default */
    return in->order;
}

long interp_digits(const Interp *in)
{
    return in->digits;
}

Status interp_quantity(Interp *in, const char *name, Value **out)
{
    const Builtin *builtin = interp_builtin(in, name);
    return builtin ? read_builtin(in, builtin, out) : fail("there is no quantity %s", name);
}

bool interp_has_quantity(const Interp *in, const char *name)
{
    const Name *known = names_find(&in->names, name);
    return known && scope_get(&in->quantities, known);
}
