/* What a built-in asks of its arguments. */
#include "lang/state.h"

#include "base/memory.h"
#include "number/number.h"
#include "value/inexact.h"

#include <math.h>
#include <string.h>
#include <strings.h>

Argument *call_argument(Call *call, size_t index)
{
    return index < call->count ? &call->arguments[index] : NULL;
}

Argument *call_option(Call *call, const char *name)
{
    for (size_t i = call->count; i < call->count + call->option_count; i++)
        if (strcmp(call->arguments[i].name, name) == 0)
            return &call->arguments[i];
    return NULL;
}

Status arg_blame(Call *call, const Argument *arg, Status status)
{
    (void)call;
    return arg && arg->node ? node_blame(status, arg->node) : status;
}

Status arg_fail(Call *call, const Argument *arg, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    Status status = fail("%s", text_string(&message));
    text_clear(&message);
    arg_blame(call, arg, status);
    return status;
}

Status arg_value(Call *call, Argument *arg, Value **out)
{
    if (!arg)
        return OK;
    if (!arg->value) {
        if (!arg->node) /* an argument has one or the other */
            __builtin_unreachable();
        Value *value = NULL;
        TRY(evaluate(call->in, arg->node, &value));
        if (call->builtin->kind == BUILTIN_VERB)
            TRY(arg_blame(call, arg, narrow_to_show(call->in, value)));
        arg->value = value;
    }
    *out = arg->value;
    return OK;
}

/* Evaluates an argument that is there. */
static Status force(Call *call, Argument *arg)
{
    return arg_value(call, arg, &arg->value);
}

static Status wrong_kind(Call *call, const Argument *arg, const char *what, const char *wanted)
{
    return arg_fail(call, arg, "%s must be %s, not %s", what, wanted, value_kind_name(arg->value));
}

Status arg_kind(Call *call, Argument *arg, const char *what, ValueKind kind, Value **out)
{
    if (!arg)
        return OK;
    TRY(force(call, arg));
    if (kind == VALUE_NUMBER)
        arg->value = value_unrounded(arg->value);
    if (arg->value->kind != kind)
        return wrong_kind(call, arg, what,
                          kind == VALUE_NUMBER ? "an exact number"
                          : kind == VALUE_TEXT ? "a text in quotes"
                                               : value_kind_name(&(Value){.kind = kind}));
    *out = arg->value;
    return OK;
}

Status arg_boolean(Call *call, Argument *arg, const char *what, bool *out)
{
    Value *value = NULL;
    TRY(arg_kind(call, arg, what, VALUE_BOOLEAN, &value));
    *out = value ? value->boolean : *out;
    return OK;
}

Status arg_long(Call *call, Argument *arg, const char *what, long least, long most, long *out)
{
    if (!arg)
        return OK;
    TRY(force(call, arg));
    const Value *value = value_whole(arg->value);
    if (value->kind != VALUE_NUMBER)
        return wrong_kind(call, arg, what, "a whole number");
    if (!number_is_integer(value->number))
        return arg_fail(call, arg, "%s must be a whole number, not a fraction", what);
    if (mpq_cmp_si(value->number, least, 1) < 0)
        return arg_fail(call, arg, "%s must be at least %ld", what, least);
    if (mpq_cmp_si(value->number, most, 1) > 0)
        return arg_fail(call, arg, "%s is too large: the limit is %ld", what, most);
    *out = mpz_get_si(mpq_numref(value->number));
    return OK;
}

Status arg_number(Call *call, Argument *arg, const char *what, Value **out)
{
    if (!arg)
        return OK;
    TRY(force(call, arg));
    if (!value_is_number(arg->value))
        return wrong_kind(call, arg, what, "a number");
    *out = arg->value;
    return arg_blame(call, arg, value_narrow(arg->value, retry_bits_to_show()));
}

Status arg_double(Call *call, Argument *arg, const char *what, double *out)
{
    Value *value = NULL;
    TRY(arg_number(call, arg, what, &value));
    if (value && value_as_double(out, value) && !isfinite(*out))
        return arg_fail(call, arg, "%s is too large", what);
    return OK;
}

Status arg_text(Call *call, Argument *arg, const char *what, const char **out)
{
    Value *value = NULL;
    TRY(arg_kind(call, arg, what, VALUE_TEXT, &value));
    *out = value ? value->text : *out;
    return OK;
}

Status arg_choice(Call *call, Argument *arg, const char *what, const char *const *choices, int *out)
{
    const char *text = NULL;
    TRY(arg_text(call, arg, what, &text));
    if (!text)
        return OK;
    for (int i = 0; choices[i]; i++)
        if (strcasecmp(choices[i], text) == 0) {
            *out = i;
            return OK;
        }
    Text list = {0};
    for (int i = 0; choices[i]; i++)
        text_printf(&list, "%s\"%s\"", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
    Status status =
        arg_fail(call, arg, "%s must be %s, not \"%s\"", what, text_string(&list), text);
    text_clear(&list);
    return status;
}

Status arg_interval(Call *call, Argument *arg, const char *what, double *from, double *to)
{
    if (!arg)
        return OK;
    TRY(force(call, arg));
    const Value *list = arg->value;
    const bool range = arg->node && arg->node->kind == NODE_RANGE;
    const size_t length = list->kind == VALUE_LIST ? list->list.length : 0;
    if (length < 2 || (length > 2 && !range) || !value_as_double(from, list->list.items[0]) ||
        !value_as_double(to, list->list.items[length - 1]))
        return arg_fail(call, arg, "%s must be two numbers, [from, to]", what);
    if (!isfinite(*to - *from))
        return arg_fail(call, arg, "%s is too large", what);
    return *from < *to ? OK : arg_fail(call, arg, "%s must rise: [from, to] with from < to", what);
}

Status arg_formula(Call *call, Argument *arg, const char *what, Formula **out)
{
    if (!arg)
        return OK;
    TRY(force(call, arg));
    Formula *f = value_as_formula(arg->value);
    if (!f)
        return wrong_kind(call, arg, what, "a formula");
    *out = value_new(VALUE_FORMULA)->formula = f; /* the pool keeps it */
    return OK;
}

Status arg_formal(Call *call, Argument *arg, Value **out)
{
    const bool formal = call->in->formal;
    call->in->formal = true;
    Status status = arg_value(call, arg, out);
    call->in->formal = formal;
    return status;
}

Status arg_symbol(Call *call, Argument *arg, Variable *out)
{
    Value *value = NULL;
    TRY(arg_formal(call, arg, &value));
    if (!value || (value->kind == VALUE_POLY && poly_is_variable(&value->poly, out) &&
                   variable_base(*out) == *out))
        return OK;
    const char *word = arg_word(arg);
    if (word && interp_variable(call->in, word))
        return arg_fail(call, arg, "a symbol is needed here, but the script has made %s %s", word,
                        value_kind_name(value));
    return arg_fail(call, arg, "a symbol is needed here, not %s", value_kind_name(value));
}

Status arg_range(Call *call, Argument *arg, const char *what, long *first, long *last,
                 bool *is_range)
{
    if (!arg)
        return OK;
    *is_range = arg->node && arg->node->kind == NODE_RANGE;
    if (*is_range)
        return evaluate_range(call->in, arg->node, first, last);
    TRY(force(call, arg));
    const Items *list = &arg->value->list;
    *is_range = arg->value->kind == VALUE_LIST;
    if (!*is_range) {
        *first = 1;
        return arg_long(call, arg, what, 0, 1000000000000000000, last);
    }
    /* A range that was kept in a variable. */
    bool rising = list->length && value_as_long(first, list->items[0]);
    for (size_t i = 0; rising && i < list->length; i++)
        rising = value_as_long(last, list->items[i]) &&
                 (unsigned long)*last - (unsigned long)*first == i && *last >= *first;
    return rising ? OK : arg_fail(call, arg, "%s must be a count, or a range such as 11..20", what);
}

const char *arg_word(const Argument *arg)
{
    return arg && arg->node && arg->node->kind == NODE_NAME ? arg->node->text : NULL;
}

const Builtin *arg_builtin(const Call *call, const Argument *arg)
{
    const char *word = arg_word(arg);
    return word && !interp_variable(call->in, word) ? interp_builtin(call->in, word) : NULL;
}

const Builtin *arg_unwrap(const Call *call, const Argument *arg, Argument *inner)
{
    const Node *node = arg ? arg->node : NULL;
    if (!node || node->kind != NODE_CALL || node->count != 2 ||
        node->children[1]->kind == NODE_OPTION)
        return NULL;
    const Builtin *builtin = arg_builtin(call, &(Argument){.node = node->children[0]});
    if (builtin)
        *inner = (Argument){.node = node->children[1]};
    return builtin;
}

void arg_spelling(Text *out, const Argument *arg)
{
    if (arg && arg->node)
        node_spelling(out, arg->node);
}

Status values_propagate(Real *out, RealFunction *function, void *context, Value *const *numbers,
                        size_t count)
{
    mpq_srcptr *exact = memory_new(count, sizeof *exact);
    const Real **inexact = memory_new(count, sizeof *inexact);
    for (size_t i = 0; i < count; i++)
        if (numbers[i]->kind == VALUE_NUMBER)
            exact[i] = numbers[i]->number;
        else
            inexact[i] = value_ball(numbers[i]);
    Status status = real_propagate(out, function, context, exact, inexact, count);
    memory_free(exact);
    memory_free(inexact);
    return status;
}

Status call_real_function(Call *call, size_t count, RealFunction *function, void *context)
{
    Value *numbers = value_new(VALUE_LIST);
    for (size_t i = 0; i < count; i++) {
        Value *value = NULL;
        TRY(arg_number(call, call_argument(call, i), "the argument", &value));
        list_add(numbers, value);
    }
    call->result = value_new(VALUE_REAL);
    Real *out = &call->result->real.ball;
    TRY(values_propagate(out, function, context, numbers->list.items, count));
    return real_check_finite(out);
}
