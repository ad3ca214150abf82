#include "output/spreadsheet.h"

#include "base/budget.h"
#include "number/decimal.h"
#include "number/number.h"
#include "output/cells.h"
#include "output/csv_table.h"
#include "output/rounded.h"

#include <string.h>
#include <strings.h>

/* Excel's limits. */
enum { CELL_DIGITS = 15, CELL_CHARACTERS = 32767 };

bool spreadsheet_keeps(mpq_srcptr x)
{
    return number_is_integer(x) && !has_more_digits(mpq_numref(x), CELL_DIGITS);
}

bool spreadsheet_cuts(mpq_srcptr x)
{
    const size_t below = number_is_integer(x) ? 0 : 1 + mpz_sizeinbase(mpq_denref(x), 10);
    const size_t rest = strlen("'") + (mpq_sgn(x) < 0) + below;
    return rest >= CELL_CHARACTERS || has_more_digits(mpq_numref(x), CELL_CHARACTERS - rest);
}

static bool is_ascii(const Value *value)
{
    if (value->kind == VALUE_TEXT)
        for (const char *c = value->text; *c; c++)
            if ((unsigned char)*c >= 0x80)
                return false;
    if (!value_has_items(value))
        return true;
    bool ascii = !value->list.columns || is_ascii(value->list.columns);
    for (size_t i = 0; ascii && i < value->list.length && !budget_stopped(); i++)
        ascii = is_ascii(value->list.items[i]);
    return ascii;
}

void spreadsheet_begin(Text *out, const Value *table)
{
    text_add(out, is_ascii(table) ? "" : "\xEF\xBB\xBF");
}

void spreadsheet_add_rational(Text *out, mpq_srcptr x)
{
    if (!spreadsheet_keeps(x))
        text_add_char(out, '\'');
    decimal_add_rational(out, x);
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Any word beside a number may be a month in the reader's language. But one letter, as in g + 1, is
 * none, and a heading such as chi2 is spared unless it starts like a Western European month. */
static bool is_name(const char *text, size_t letters)
{
    static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec"
                                 "abragoavrdezdicenefevgengiujuilugmagmaimajmeimrtmrzoktottoutset";
    if (letters == 1)
        return (unsigned char)text[1] < 0x80;
    bool name = letters > 2 && !text[letters + strspn(text + letters, "0123456789")];
    for (const char *month = months; name && *month; month += 3)
        name = strncasecmp(text, month, 3) != 0;
    return name;
}

static bool needs_guard(const char *text)
{
    text += strspn(text, " \n");
    /* An apostrophe is guarded too, so that taking one off always gives the text back. # starts
     * the errors. The lead byte is that of the full-width signs and digits. */
    if (csv_starts_formula(text) || (*text && strchr("'#\xEF", *text)))
        return true;
    size_t letters = 0;
    while (is_letter(text[letters]))
        letters++;
    if (!text[letters + strspn(text + letters, " ")])
        return (letters == 4 && strncasecmp(text, "true", 4) == 0) ||
               (letters == 5 && strncasecmp(text, "false", 5) == 0);
    return strncasecmp(text, "sep=", 4) == 0 ||
           (csv_looks_numeric(text) && !is_name(text, letters));
}

/* Always in quotes, since a spreadsheet may split at semicolons, tabs or spaces too. */
static void add_text(Text *out, const char *text, const Notation *notation)
{
    const bool guarded = needs_guard(text);
    csv_add_field(out, text, true, guarded);
    if (strlen(text) + guarded > CELL_CHARACTERS)
        notation_caveat(notation, CAVEAT_CELL_TOO_LONG);
}

Status spreadsheet_add_value(Text *out, const Value *value, const Notation *notation)
{
    if (value->kind == VALUE_NOTHING || value->kind == VALUE_BOOLEAN)
        return csv_add_value(out, value, notation);
    if (value->kind == VALUE_TEXT) {
        add_text(out, value->text, notation);
        return OK;
    }
    if (value->kind == VALUE_NUMBER && !value->traits.decimal) {
        spreadsheet_add_rational(out, value->number);
        return OK;
    }
    Notation rounded = *notation;
    if (value_is_number(value) && rounded.digits > CELL_DIGITS)
        rounded.digits = CELL_DIGITS;
    Text field = {0};
    Status status = notation_write(&field, value, &rounded);
    if (value_is_number(value) && rounded_fits_double(text_string(&field)))
        text_add(out, text_string(&field));
    else
        add_text(out, text_string(&field), notation);
    text_clear(&field);
    return status;
}
