#include "output/notation.h"

#include "algebra/divisor.h"
#include "base/budget.h"
#include "formula/quotient.h"
#include "number/number.h"
#include "output/dialect.h"
#include "output/priority.h"
#include "output/regroup.h"
#include "output/sums.h"
#include "syntax/source.h"

#include <string.h>

/* GP 2.15 overflows its first stack on a polynomial of 1.4 MB. SymPy overflows Python's on a
 * continued fraction of 190 levels. */
enum { GP_STACK_BYTES = 1000000, SYMPY_DEPTH = 150 };

/* How tightly a written formula holds together. */
typedef enum { LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } Level;

static Status write_formula(Text *out, Level *level, const Formula *f, const Style *style);

/* In brackets where it is looser than `needed`, or would put a minus after an operator. */
static Status write_operand(Text *out, const Formula *f, Level needed, bool may_be_negative,
                            const Style *style)
{
    const Frame *group = &dialect_spelling(style->notation->dialect)->group;
    Text text = {0};
    Level level = LEVEL_SUM;
    Status status = write_formula(&text, &level, f, style);
    const bool bracket = level < needed || (*text_string(&text) == '-' && !may_be_negative);
    text_add(out, bracket ? group->open : "");
    text_add(out, text_string(&text));
    text_add(out, bracket ? group->close : "");
    text_clear(&text);
    return status;
}

static Status write_leaf(Text *out, Level *level, const Poly *p, const Style *style)
{
    const size_t start = out->length;
    size_t terms = 0;
    *level = LEVEL_PRODUCT;
    if (poly_has_divisor(p))
        return write_quotient(out, p, style);
    TRY(write_poly(out, &terms, p, style));
    Variable x = 0;
    const bool whole = poly_rational(p) && number_is_integer(poly_rational(p)) && !style->decimal;
    /* A constant is a variable too, which LaTeX may write as a product with a power of ten. */
    const bool single = poly_is_variable(p, &x) && !strstr(text_string(out) + start, "\\times");
    *level = terms > 1 ? LEVEL_SUM : whole || single ? LEVEL_ATOM : LEVEL_PRODUCT;
    return OK;
}

static Status write_sum(Text *out, const Formula *f, const Style *style)
{
    TRY(write_operand(out, f->left, LEVEL_SUM, true, style));
    Text right = {0};
    Status status =
        write_operand(&right, f->right, f->kind == FORMULA_ADD ? LEVEL_SUM : LEVEL_PRODUCT,
                      f->kind == FORMULA_ADD, style);
    const bool negative = *text_string(&right) == '-';
    text_add(out, negative || f->kind == FORMULA_SUB ? " - " : " + ");
    text_add(out, text_string(&right) + negative);
    text_clear(&right);
    return status;
}

static Status write_product(Text *out, const Formula *f, const Style *style)
{
    const Dialect dialect = style->notation->dialect;
    mpq_srcptr factor = formula_rational(f->left);
    if (factor && mpq_cmp_si(factor, -1, 1) == 0) {
        text_add_char(out, '-');
    } else {
        TRY(write_operand(out, f->left, LEVEL_PRODUCT, true, style));
        text_add(out, dialect == DIALECT_LATEX ? " \\cdot " : dialect_spelling(dialect)->times);
    }
    return write_operand(out, f->right, LEVEL_PRODUCT, false, style);
}

/* GP takes a^3.0 for exp(3.0*log(a)), which is complex for a negative a, and no series at 0. */
static bool needs_exact_exponent(const Formula *f, Dialect dialect)
{
    mpq_srcptr exponent =
        dialect == DIALECT_GP && f->kind == FORMULA_POW ? formula_rational(f->right) : NULL;
    return exponent && number_is_integer(exponent);
}

/* A frame that closes holds its right part by itself; one that opens, its left part too. */
static Status write_framed(Text *out, const Formula *f, const Frame *frame, Level left, Level right,
                           const Style *style)
{
    text_add(out, frame->open);
    TRY(write_operand(out, f->left, *frame->open ? LEVEL_SUM : left,
                      *frame->open || f->kind == FORMULA_DIV, style));
    text_add(out, frame->middle);
    Style of_right = *style;
    of_right.decimal = style->decimal && !needs_exact_exponent(f, style->notation->dialect);
    TRY(write_operand(out, f->right, *frame->close ? LEVEL_SUM : right, *frame->close, &of_right));
    text_add(out, frame->close);
    return OK;
}

static Status write_call(Text *out, const Formula *f, const Style *style)
{
    Formula *arguments[MOST_ARGUMENTS];
    formula_arguments(arguments, f->fn, f->left);
    Text texts[MOST_ARGUMENTS] = {0};
    Status status = OK;
    for (int i = 0; i < function_arity(f->fn) && !status; i++) {
        Style own = *style;
        own.decimal = style->decimal && (i || !function_has_index(f->fn));
        Level level = LEVEL_SUM;
        status = write_formula(texts + i, &level, arguments[i], &own);
    }
    dialect_write_call(out, f->fn, texts, style->notation);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        text_clear(texts + i);
    return status;
}

static Status write_formula(Text *out, Level *level, const Formula *f, const Style *style)
{
    const Spelling *spelling = dialect_spelling(style->notation->dialect);
    switch (f->kind) {
    case FORMULA_POLY:
        return write_leaf(out, level, &f->poly, style);
    case FORMULA_ADD:
    case FORMULA_SUB:
        *level = LEVEL_SUM;
        return write_sum(out, f, style);
    case FORMULA_MUL:
        *level = LEVEL_PRODUCT;
        return write_product(out, f, style);
    case FORMULA_DIV:
        *level = LEVEL_PRODUCT;
        return write_framed(out, f, &spelling->quotient, LEVEL_PRODUCT, LEVEL_POWER, style);
    case FORMULA_POW:
        *level = LEVEL_POWER;
        return write_framed(out, f, &spelling->power, LEVEL_ATOM, LEVEL_ATOM, style);
    default:
        *level = LEVEL_ATOM;
        return write_call(out, f, style);
    }
}

Status write_quotient(Text *out, const Poly *p, const Style *style)
{
    Formula *f = NULL;
    TRY(quotient_to_formula(&f, p));
    Status status = write_operand(out, f, LEVEL_PRODUCT, true, style);
    formula_release(f);
    return status;
}

static Status write_mathematics(Text *out, const Value *value, const Style *style)
{
    size_t terms = 0;
    Level level = LEVEL_SUM;
    switch (value->kind) {
    case VALUE_NUMBER:
        return write_number(out, value->number, style);
    case VALUE_REAL:
        return style->roots && value->real.exact.length
                   ? write_poly(out, &terms, &value->real.exact, style)
                   : write_real(out, &value->real.ball, style);
    case VALUE_POLY:
        return write_poly(out, &terms, &value->poly, style);
    case VALUE_SERIES:
        return write_series(out, &value->series, style);
    default:
        return write_formula(out, &level, value->formula, style);
    }
}

static Status write_readably(Text *out, const Value *value, const Notation *notation)
{
    const Dialect dialect = notation->dialect;
    /* Python itself would divide 1/4 in floating point, and know no symbol. */
    const bool wrapped =
        dialect == DIALECT_SYMPY &&
        (value->kind != VALUE_NUMBER || value->traits.decimal || !number_is_integer(value->number));
    text_add(out, wrapped ? "sympify(\"" : "");
    const size_t start = out->length;
    const Traits *traits = &value->traits;
    const bool roots = traits->roots && traits->irrational;
    TRY(write_mathematics(out, value,
                          &(Style){notation, traits->decimal && !roots, traits->fourier, roots}));
    if (dialect == DIALECT_GP || dialect == DIALECT_SYMPY)
        regroup_chains(out, start, dialect);
    if (wrapped && value->kind == VALUE_FORMULA && value->formula->depth > SYMPY_DEPTH)
        notation_caveat(notation, CAVEAT_SYMPY_DEPTH);
    text_add(out, wrapped ? "\")" : "");
    return OK;
}

/* `ranked` says that the series in it need nothing more for GP's priorities. */
static Status write_value(Text *out, const Value *value, const Notation *notation, bool ranked);

static Status write_items(Text *out, const Value *value, const Notation *notation, bool ranked)
{
    const Dialect dialect = notation->dialect;
    const Spelling *spelling = dialect_spelling(dialect);
    const Frame *frame = value->kind == VALUE_RECORD ? &spelling->record : &spelling->list;
    text_add(out, frame->open);
    for (size_t i = 0; i < value->list.length; i++) {
        text_add(out, i ? frame->middle : "");
        if (value->kind == VALUE_RECORD) {
            text_add(out, spelling->field.open);
            if (dialect == DIALECT_PEND || dialect == DIALECT_C)
                text_add(out, value->list.names[i]);
            else
                dialect_write_text(out, value->list.names[i], notation);
            text_add(out, spelling->field.middle);
        }
        TRY(write_value(out, value->list.items[i], notation, ranked));
    }
    text_add(out, frame->close);
    return OK;
}

/* Whether a sign stands between spaces, outside all brackets. */
static bool is_sum(const char *text)
{
    for (int open = 0; *text; text++) {
        open += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
        if (!open && (strncmp(text, " + ", 3) == 0 || strncmp(text, " - ", 3) == 0))
            return true;
    }
    return false;
}

/* The parts that are not 0, each in brackets if it is a sum. Other systems have no O() for this. */
static Status write_graded(Text *out, const Value *value, const Notation *notation)
{
    const Dialect dialect = notation->dialect;
    const Frame *group = &dialect_spelling(dialect)->group;
    const size_t start = out->length, order = value->list.length;
    Text part = {0};
    Status status = OK;
    for (size_t i = 0; i < order && !status; i++) {
        text_truncate(&part, 0);
        status = write_value(&part, value->list.items[i], notation, true);
        const char *text = text_string(&part);
        const bool first = out->length == start, sum = is_sum(text),
                   negative = !first && !sum && *text == '-';
        if (strcmp(text, "0") == 0 || strcmp(text, "0.0") == 0)
            continue;
        text_add(out, first ? "" : negative ? " - " : " + ");
        text_add(out, sum ? group->open : "");
        text_add(out, text + negative);
        text_add(out, sum ? group->close : "");
    }
    const char *joint = out->length > start ? " + " : "";
    if (dialect == DIALECT_PEND)
        text_printf(out, "%sO(degree %zu)", joint, order);
    else if (dialect == DIALECT_LATEX)
        text_printf(out, "%sO_{%zu}", joint, order);
    else if (!*joint)
        text_add(out, dialect == DIALECT_C ? "0.0" : "0");
    text_clear(&part);
    return status;
}

static Status write_function(Text *out, const Value *value, Dialect dialect)
{
    if (dialect != DIALECT_PEND)
        return fail("%s has no formula in another system", value_kind_name(value));
    if (value->kind == VALUE_NOTHING)
        text_add(out, "nothing");
    else if (value->function.builtin)
        text_add(out, value->function.name);
    else
        node_spelling(out, value->function.definition);
    return OK;
}

static Status write_value(Text *out, const Value *value, const Notation *notation, bool ranked)
{
    const Dialect dialect = notation->dialect;
    TRY(budget_check());
    const Priority priority = ranked ? PRIORITY_NEEDLESS : priority_open(out, value, notation);
    if (value->traits.graded)
        TRY(write_graded(out, value, notation));
    else if (value_has_items(value))
        TRY(write_items(out, value, notation, priority != PRIORITY_BY_ITEM));
    else if (value->kind == VALUE_FUNCTION || value->kind == VALUE_NOTHING)
        TRY(write_function(out, value, dialect));
    else if (value->kind == VALUE_BOOLEAN)
        text_add(out, dialect_spelling(dialect)->truth[value->boolean]);
    else if (value->kind == VALUE_SEQUENCE && dialect == DIALECT_PEND)
        text_add(out, value->text);
    else if (value->kind == VALUE_TEXT || value->kind == VALUE_SEQUENCE)
        dialect_write_text(out, value->text, notation);
    else
        TRY(write_readably(out, value, notation));
    text_add(out, priority == PRIORITY_OPENED ? ")" : "");
    return OK;
}

Status notation_write(Text *out, const Value *value, const Notation *notation)
{
    const Dialect dialect = notation->dialect;
    const size_t start = out->length;
    TRY(write_value(out, value, notation, dialect != DIALECT_GP));
    if (dialect == DIALECT_SYMPY) {
        TRY(budget_check());
        regroup_nests(out, start);
    }
    if (dialect == DIALECT_GP && out->length - start > GP_STACK_BYTES)
        notation_caveat(notation, CAVEAT_GP_STACK);
    return OK;
}
