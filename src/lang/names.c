/* What a name means: a local, a global, a built-in, a symbol, a subscript or an A-number. */
#include "lang/state.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void local_push(Interp *in, const char *name, Value *value)
{
    in->locals = memory_grow(in->locals, &in->local_capacity, in->local_count + 1, sizeof(Local));
    in->locals[in->local_count++] = (Local){name, value_retain(value)};
}

void local_pop(Interp *in, size_t count)
{
    while (in->local_count > count)
        value_release(in->locals[--in->local_count].value);
}

Local *local_find(const Interp *in, const char *name)
{
    for (size_t i = in->local_count; i-- > in->frame;)
        if (strcmp(in->locals[i].name, name) == 0)
            return &in->locals[i];
    return NULL;
}

void bind_name(Interp *in, const char *name, Value *value)
{
    Local *local = local_find(in, name);
    if (local) {
        Value *old = local->value;
        local->value = value_retain(value);
        value_release(old);
    } else if (in->call_depth > 0) {
        local_push(in, name, value);
    } else {
        scope_set(&in->globals, name, value);
    }
}

Value *interp_variable(const Interp *in, const char *name)
{
    const Local *local = local_find(in, name);
    return local ? local->value : scope_get(&in->globals, name);
}

void interp_assign(Interp *in, const char *name, Value *value)
{
    scope_set(&in->globals, name, value);
}

const Builtin *interp_builtin(const Interp *in, const char *name)
{
    const Value *value = scope_get(&in->builtins, name);
    return value ? value->function.builtin : NULL;
}

static bool builtin_symbol(const char *name, Variable *out)
{
    for (Variable x = VAR_ALPHA; x < VAR_END; x++)
        if (variable_base(x) == x && strcmp(variable_name(x), name) == 0) {
            *out = x;
            return true;
        }
    return false;
}

void declare_symbol(Interp *in, const char *name)
{
    Variable x = 0;
    Family family = FAMILY_EPSILON;
    long index = 0;
    if (builtin_symbol(name, &x) || coefficient_name(name, &family, &index)) {
        scope_set(&in->globals, name, NULL);
        return;
    }
    size_t i = 0;
    while (i < in->symbol_count && strcmp(in->symbols[i], name) != 0)
        i++;
    if (i == in->symbol_count) {
        in->symbols = memory_resize(in->symbols, i + 1, sizeof *in->symbols);
        in->symbols[in->symbol_count++] = memory_string(name);
    }
    scope_set(&in->globals, name, value_variable(VAR_USER + (Variable)i));
}

static bool all_digits(const char *text)
{
    return *text && text[strspn(text, "0123456789")] == '\0';
}

bool is_entry_number(const char *text)
{
    return all_digits(text) && strlen(text) > 3;
}

/* Leaves *out NULL where the name is none of the script's and no built-in. */
static Status find_plain(Interp *in, const char *name, Value **out)
{
    Value *value = interp_variable(in, name);
    value = value ? value : scope_get(&in->builtins, name);
    const Builtin *builtin =
        value && value->kind == VALUE_FUNCTION ? value->function.builtin : NULL;
    if (builtin && builtin->kind == BUILTIN_VERB)
        return fail("%s is a command, and has no value%s", name,
                    strcmp(name, "order") == 0 ? "; N reads the order" : "");
    if (builtin && builtin->kind != BUILTIN_FUNCTION)
        return read_builtin(in, builtin, out);
    Variable x = 0;
    *out = value ? pool_hold(value) : builtin_symbol(name, &x) ? value_variable(x) : NULL;
    return OK;
}

/* psi_2 is psi[2], and psi_k is psi[k] where k is a variable. */
static Status find_subscripted(Interp *in, const char *name, Value **out)
{
    const char *bar = strrchr(name, '_');
    if (!bar || bar == name)
        return OK;
    Value *index =
        all_digits(bar + 1) ? value_long(strtol(bar + 1, NULL, 10)) : interp_variable(in, bar + 1);
    long k = 0;
    if (!index || !value_as_long(&k, index))
        return OK;
    Family family = FAMILY_EPSILON;
    const char *base = (value_new(VALUE_TEXT)->text = memory_substring(name, (size_t)(bar - name)));
    Value *subject = NULL;
    TRY(find_plain(in, base, &subject));
    const bool indexed = subject && (subject->kind == VALUE_SERIES || subject->kind == VALUE_LIST);
    if (indexed)
        return index_value(out, subject, index);
    return family_prefix(name, &family) == bar ? read_coefficient(in, family, k, out) : OK;
}

Status find_name(Interp *in, const char *name, Value **out)
{
    *out = NULL;
    TRY(find_plain(in, name, out));
    if (!*out)
        TRY(find_subscripted(in, name, out));
    if (*out)
        return OK;
    Family family = FAMILY_EPSILON;
    const char *rest = family_prefix(name, &family);
    if (rest && !*rest && family == FAMILY_EPSILON)
        return read_epsilons(in, out);
    if (name[0] == 'A' && is_entry_number(name + 1))
        (*out = value_new(VALUE_SEQUENCE))->text = memory_string(name);
    return OK;
}

Status evaluate_name(Interp *in, const char *name, Value **out)
{
    TRY(find_name(in, name, out));
    return *out ? OK : unknown_name(in, name, false);
}

void interp_each_name(const Interp *in, void (*visit)(void *context, const char *name),
                      void *context)
{
    static const char *const words[] = {"for", "in",  "if",   "else",  "and",
                                        "or",  "not", "true", "false", "epsilon"};
    for (size_t i = 0; i < in->globals.capacity; i++)
        if (in->globals.slots[i].value)
            visit(context, in->globals.slots[i].name);
    for (const Topic *const *topic = in->topics; *topic; topic++)
        for (const Builtin *builtin = (*topic)->builtins; builtin->name; builtin++)
            visit(context, builtin->name);
    for (Variable x = VAR_ALPHA; x < VAR_END; x++)
        if (variable_base(x) == x)
            visit(context, variable_name(x));
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        visit(context, words[i]);
}
