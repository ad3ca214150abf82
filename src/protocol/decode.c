/* Values that a client sends. No part of one is ever read as a script. */
#include "protocol/encode.h"

#include "base/budget.h"
#include "base/limits.h"
#include "lang/state.h"
#include "number/number.h"
#include "output/cells.h"
#include "protocol/json.h"
#include "value/arithmetic.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

static bool is_identifier(const char *name)
{
    static const char *const keywords[] = {"for", "in",  "if",   "else", "and",
                                           "or",  "not", "true", "false"};
    bool good = *name && strchr(LETTERS, *name) && !name[strspn(name, LETTERS "0123456789")];
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        good = good && strcmp(name, keywords[i]) != 0;
    return good;
}

static Status check_identifier(const char *name)
{
    return is_identifier(name) ? OK
                               : fail("\"%.80s\" is no name: write ASCII letters, digits and _, "
                                      "with no digit first, and no keyword",
                                      name);
}

Status decode_check_name(const char *name)
{
    Family family = FAMILY_EPSILON;
    long index = 0;
    TRY(check_identifier(name));
    if (strcmp(name, "epsilon") == 0 || coefficient_name(name, &family, &index))
        return fail("%s belongs to the potential: set a variable x, and then run %s = x", name,
                    name);
    return OK;
}

static Status read_integer(mpz_ptr out, const Value *json, const char *name)
{
    Value *digits = NULL;
    TRY(json_field(&digits, json, name, VALUE_TEXT));
    TRY(number_check_bits(4 * (double)strlen(digits->text)));
    return mpz_set_str(out, digits->text, 16) == 0
               ? OK
               : fail("the %s must be an integer in base 16", name);
}

static Status decode_fraction(Value **out, Interp *in, Value *json)
{
    (void)in;
    mpq_t x;
    mpq_init(x);
    Status status = read_integer(mpq_numref(x), json, "numerator");
    if (!status && !(status = read_integer(mpq_denref(x), json, "denominator")) &&
        !mpz_sgn(mpq_denref(x)))
        status = fail("the denominator is 0");
    if (!status) {
        mpq_canonicalize(x);
        *out = value_rational(x);
    }
    mpq_clear(x);
    return status;
}

static Status decode_decimal(Value **out, Interp *in, Value *json)
{
    (void)in;
    Value *text = NULL;
    TRY(json_field(&text, json, "text", VALUE_TEXT));
    const bool negative = *text->text == '-';
    if (!json_is_number(text->text))
        return fail("\"%.80s\" is no decimal", text->text);
    *out = value_new(VALUE_NUMBER);
    (*out)->traits.decimal = true;
    TRY(number_parse((*out)->number, text->text + negative));
    if (negative)
        mpq_neg((*out)->number, (*out)->number);
    return OK;
}

static Status find_symbol(Value **out, Interp *in, const Value *json, const char *field)
{
    Value *name = NULL;
    Family family = FAMILY_EPSILON;
    long index = 0;
    Variable x = 0;
    TRY(json_field(&name, json, field, VALUE_TEXT));
    TRY(check_identifier(name->text));
    *out = interp_variable(in, name->text);
    if (*out && ((*out)->kind != VALUE_POLY || !poly_is_variable(&(*out)->poly, &x)))
        return fail("%s is a variable here, so it cannot be a symbol too", name->text);
    if (*out)
        return OK;
    if (coefficient_name(name->text, &family, &index) && index <= LIMIT_ORDER) {
        *out = value_variable((family == FAMILY_V ? VAR_V : VAR_EPSILON) + (Variable)index);
    } else if (variable_named(name->text)) {
        *out = value_variable(variable_named(name->text));
    } else {
        TRY(decode_check_name(name->text));
        declare_symbol(in, name->text);
        *out = interp_variable(in, name->text);
    }
    return OK;
}

static Status decode_symbol(Value **out, Interp *in, Value *json)
{
    return find_symbol(out, in, json, "name");
}

static Status decode_item(Value **out, Value *item, const void *context)
{
    return decode_value(out, *(Interp *const *)context, item);
}

static Status decode_field(Value **out, Interp *in, const Value *json, const char *name,
                           ValueKind kind)
{
    Value *items = NULL;
    TRY(json_field(&items, json, name, kind));
    return value_map(out, items, decode_item, (const void *)&in);
}

static Status decode_record(Value **out, Interp *in, Value *json)
{
    TRY(decode_field(out, in, json, "fields", VALUE_RECORD));
    for (size_t i = 0; i < (*out)->list.length; i++)
        TRY(check_identifier((*out)->list.names[i]));
    return OK;
}

static Status decode_series(Value **out, Interp *in, Value *json)
{
    Value *x = NULL, *terms = NULL, *start = NULL, *order = NULL;
    long first = 0, end = 0;
    Variable variable = 0;
    TRY(find_symbol(&x, in, json, "variable"));
    TRY(decode_field(&terms, in, json, "coefficients", VALUE_LIST));
    TRY(json_field(&start, json, "start", VALUE_NUMBER));
    TRY(json_field(&order, json, "order", VALUE_NUMBER));
    if (!value_as_long(&first, start) || !value_as_long(&end, order) || first < -LIMIT_DEGREE ||
        end > LIMIT_DEGREE || first + (long)terms->list.length > end ||
        !poly_is_variable(&x->poly, &variable))
        return fail("the powers of a series must lie below its order, and within 10^8 of 0");
    TRY(series_check_span(first, end));
    Series *s = &(*out = value_new(VALUE_SERIES))->series;
    series_prepare(s, variable, first, end);
    Status status = OK;
    for (size_t i = 0; i < terms->list.length && !status; i++) {
        status = as_coefficient(s->coefficients + i, terms->list.items[i]);
        (*out)->traits.decimal |= terms->list.items[i]->traits.decimal;
        if (!status && poly_depends_on(s->coefficients + i, variable))
            status = fail("a coefficient of a series cannot hold its variable");
    }
    series_normalize(s);
    return status;
}

/* An operator, pi, or a built-in function of numbers. */
static Status decode_call(Value **out, Interp *in, Value *json)
{
    Value *name = NULL, *arguments = NULL;
    TRY(json_field(&name, json, "name", VALUE_TEXT));
    TRY(decode_field(&arguments, in, json, "arguments", VALUE_LIST));
    Value *const *items = arguments->list.items;
    const size_t count = arguments->list.length;
    const char *word = name->text;
    if (count && (strcmp(word, "+") == 0 || strcmp(word, "*") == 0))
        return value_fold(out, *word == '+' ? FORMULA_ADD : FORMULA_MUL, items, count);
    if (count == 2 && strcmp(word, "^") == 0)
        return value_combine(out, FORMULA_POW, items[0], items[1]);
    if (!count && strcmp(word, "pi") == 0)
        return interp_quantity(in, word, out);
    for (Elementary fn = 0; fn < FN_COUNT; fn++)
        if (strcmp(word, elementary_name(fn)) == 0 && (size_t)function_arity(fn) == count &&
            interp_builtin(in, word))
            return value_call(out, fn, items);
    return fail("%.80s of %zu arguments is not among the functions that can be sent", word, count);
}

Status decode_value(Value **out, Interp *in, Value *json)
{
    static const struct {
        const char *kind;
        Status (*decode)(Value **out, Interp *in, Value *json);
    } kinds[] = {{"fraction", decode_fraction}, {"decimal", decode_decimal},
                 {"symbol", decode_symbol},     {"record", decode_record},
                 {"series", decode_series},     {"call", decode_call}};
    *out = json;
    if (json->kind != VALUE_RECORD)
        return json->kind == VALUE_LIST ? value_map(out, json, decode_item, (const void *)&in) : OK;
    Value *kind = NULL;
    TRY(json_field(&kind, json, "kind", VALUE_TEXT));
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strcmp(kind->text, kinds[i].kind) == 0) {
            TRY(kinds[i].decode(out, in, json));
            return budget_check();
        }
    return fail("a value of the kind \"%.80s\" cannot be sent", kind->text);
}
