#include "output/priority.h"

#include "algebra/divisor.h"
#include "base/budget.h"
#include "base/memory.h"
#include "output/dialect.h"

#include <string.h>

typedef struct {
    Variable variable; /* of the series that hold symbols */
    bool mixed;        /* whether they have more than one */
    Variable *symbols; /* rising */
    size_t count, capacity;
} Survey;

static void add_symbol(Survey *survey, Variable x)
{
    size_t low = 0;
    for (size_t high = survey->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (survey->symbols[middle] == x)
            return;
        if (survey->symbols[middle] < x)
            low = middle + 1;
        else
            high = middle;
    }
    survey->symbols = memory_grow(survey->symbols, &survey->capacity, survey->count + 1, sizeof x);
    memmove(survey->symbols + low + 1, survey->symbols + low, (survey->count++ - low) * sizeof x);
    survey->symbols[low] = x;
}

static void survey_term(Survey *survey, const Term *term, Variable variable)
{
    for (size_t i = 0; i < term->count; i++) {
        if (variable_is_constant(term->powers[i].variable))
            continue;
        if (variable_is_divisor(term->powers[i].variable)) {
            const Poly *divisor = divisor_value(term->powers[i].variable);
            for (size_t j = 0; j < divisor->length; j++)
                survey_term(survey, &divisor->terms[j], variable);
            continue;
        }
        survey->mixed = survey->mixed || (survey->count && survey->variable != variable);
        survey->variable = variable;
        add_symbol(survey, variable_base(term->powers[i].variable));
    }
}

static void survey_value(Survey *survey, const Value *value)
{
    if (value_has_items(value))
        for (size_t i = 0; i < value->list.length && !survey->mixed && !budget_stopped(); i++)
            survey_value(survey, value->list.items[i]);
    if (value->kind != VALUE_SERIES)
        return;
    const Series *s = &value->series;
    for (long i = 0; i < s->length; i++)
        for (size_t j = 0; j < s->coefficients[i].length; j++)
            survey_term(survey, &s->coefficients[i].terms[j], s->variable);
}

/* GP cannot change a rank, so an outranked name is bound to a new variable that prints alike, for
 * later series to share. A name that holds a value keeps it. */
static void write_opening(Text *out, const Survey *survey, const Notation *notation)
{
    Text name = {0};
    dialect_write_symbol(&name, survey->variable, notation);
    const char *x = text_string(&name);
    text_printf(out, "if(1, my(top = variable([%s, '%s", x, x);
    for (size_t i = 0; i < survey->count; i++) {
        text_add(out, ", ");
        dialect_write_symbol(out, survey->symbols[i], notation);
    }
    text_printf(out, "]), %s = if(%s === top, top, ", x, x);
    text_printf(out, "%s && %s === variable(%s), %s = varhigher(\"%s\"), ", x, x, x, x, x);
    text_printf(out, "varhigher(\"%s\", top))); ", x);
    text_clear(&name);
}

Priority priority_open(Text *out, const Value *value, const Notation *notation)
{
    Survey survey = {0};
    survey_value(&survey, value);
    const Priority priority = survey.mixed   ? PRIORITY_BY_ITEM
                              : survey.count ? PRIORITY_OPENED
                                             : PRIORITY_NEEDLESS;
    if (priority == PRIORITY_OPENED)
        write_opening(out, &survey, notation);
    memory_free(survey.symbols);
    return priority;
}
