#include "output/cells.h"

#include "base/utf8.h"
#include "number/decimal.h"
#include "output/rounded.h"

#include <string.h>

enum { EXACT_DOUBLE_BITS = 53 };

Status cell_add_value(Text *out, const Value *value, const Notation *notation)
{
    if (value->kind != VALUE_NUMBER || value->traits.decimal)
        return notation_write(out, value, notation);
    decimal_add_rational(out, value->number);
    return OK;
}

static bool needs_quotes(const char *field)
{
    return !*field || strpbrk(field, ",\"\r\n") || *field == ' ' || field[strlen(field) - 1] == ' ';
}

void csv_add_field(Text *out, const char *field, bool quoted, bool guarded)
{
    if (quoted)
        text_add_char(out, '"');
    if (guarded)
        text_add_char(out, '\'');
    for (; *field; field++) {
        if (*field == '"')
            text_add_char(out, '"');
        text_add_char(out, *field);
    }
    if (quoted)
        text_add_char(out, '"');
}

bool csv_starts_formula(const char *text)
{
    return *text && strchr("=+-@\t\r", *text);
}

bool csv_looks_numeric(const char *text)
{
    return strpbrk(text, "0123456789") && !strpbrk(text, "*^_[=") && !strchr(text + 1, '(');
}

bool csv_text_is_altered(const char *text)
{
    const bool split = strpbrk(text, ";\t") && !needs_quotes(text);
    return split || (*text && strchr("0123456789.($ ", *text) && csv_looks_numeric(text));
}

void csv_add_text(Text *out, const char *text)
{
    csv_add_field(out, text, needs_quotes(text), csv_starts_formula(text));
}

Status csv_add_value(Text *out, const Value *value, const Notation *notation)
{
    if (value->kind == VALUE_NOTHING)
        return OK;
    if (value->kind == VALUE_TEXT) {
        csv_add_text(out, value->text);
        if (csv_text_is_altered(value->text))
            notation_caveat(notation, CAVEAT_CSV_ALTERED);
        return OK;
    }
    if (value->kind == VALUE_NUMBER && !value->traits.decimal)
        return cell_add_value(out, value, notation);
    Text written = {0};
    Status status = notation_write(&written, value, notation);
    const char *field = text_string(&written);
    csv_add_field(out, field, needs_quotes(field), false);
    if (value_is_number(value) ? !rounded_fits_double(field) : csv_starts_formula(field))
        notation_caveat(notation, CAVEAT_CSV_ALTERED);
    text_clear(&written);
    return status;
}

void json_add_text(Text *out, const char *text)
{
    text_add_char(out, '"');
    for (size_t length = 0; *text; text += length ? length : 1) {
        if (!(length = utf8_decode(&(uint32_t){0}, text, SIZE_MAX)))
            text_add(out, "\\ufffd");
        else if (*text == '"' || *text == '\\')
            text_printf(out, "\\%c", *text);
        else if (*text == '\n')
            text_add(out, "\\n");
        else if ((unsigned char)*text < ' ')
            text_printf(out, "\\u%04x", (unsigned)*text);
        else if (length > 1)
            text_add_bytes(out, text, length);
        else
            text_add_char(out, *text);
    }
    text_add_char(out, '"');
}

void json_add_rational(Text *out, mpq_srcptr x)
{
    const bool exact =
        mpz_cmp_ui(mpq_denref(x), 1) == 0 && mpz_sizeinbase(mpq_numref(x), 2) <= EXACT_DOUBLE_BITS;
    text_add(out, exact ? "" : "\"");
    decimal_add_rational(out, x);
    text_add(out, exact ? "" : "\"");
}

/* The end of a run of digits, or NULL where there is none. */
static const char *skip_digits(const char *text)
{
    const size_t count = strspn(text, "0123456789");
    return count ? text + count : NULL;
}

bool json_is_number(const char *text)
{
    text = skip_digits(text + (*text == '-'));
    if (text && *text == '.')
        text = skip_digits(text + 1);
    if (text && (*text == 'e' || *text == 'E'))
        text = skip_digits(text + 1 + (text[1] == '-' || text[1] == '+'));
    return text && !*text;
}

static Status add_notation(Text *out, const Value *value, const Notation *notation)
{
    Text written = {0};
    Status status = notation_write(&written, value, notation);
    const char *text = text_string(&written);
    const bool number = json_is_number(text), fits = number && rounded_fits_double(text);
    if (fits)
        text_add(out, text);
    else
        json_add_text(out, text);
    if (number && !fits)
        notation_caveat(notation, CAVEAT_JSON_RANGE);
    text_clear(&written);
    return status;
}

Status json_add_scalar(Text *out, const Value *value, const Notation *notation)
{
    if (value->kind == VALUE_NOTHING)
        text_add(out, "null");
    else if (value->kind == VALUE_BOOLEAN)
        text_add(out, value->boolean ? "true" : "false");
    else if (value->kind == VALUE_TEXT)
        json_add_text(out, value->text);
    else if (value->kind == VALUE_NUMBER && !value->traits.decimal)
        json_add_rational(out, value->number);
    else
        return add_notation(out, value, notation);
    return OK;
}
