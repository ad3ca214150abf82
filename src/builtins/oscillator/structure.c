#include "builtins/library.h"

#include "base/limits.h"
#include "builtins/oscillator/recurrence.h"
#include "guess/continue.h"
#include "lang/interp.h"
#include "period/nome.h"
#include "period/period.h"
#include "period/picard_fuchs.h"

static void note_standing(Interp *in, const PicardFuchs *found)
{
    static const char *const reasons[] = {[ABELIAN_POLYNOMIAL] = "V is a polynomial",
                                          [ABELIAN_SLOPE] = "V'^2 is a polynomial in V",
                                          [ABELIAN_QUADRATIC] = "H is quadratic in p"};
    if (found->proof == ABELIAN_NONE)
        interp_note(in,
                    "picard_fuchs is a guess: it fits f through alpha^%ld exactly, %ld terms more "
                    "than it takes to fix it",
                    found->checked, found->spare);
    else if (found->checked)
        interp_note(in,
                    "picard_fuchs follows by Hermite reduction if V'^2 is a polynomial in V. That "
                    "was checked only through epsilon_%ld, so it is proved for f through alpha^%ld",
                    found->checked, found->checked);
    else
        interp_note(in, "picard_fuchs is proved, by Hermite reduction: %s", reasons[found->proof]);
}

static Status run_picard_fuchs(Call *call)
{
    PicardFuchs found = {0};
    Status status = picard_fuchs_find(&found, interp_potential(call->in), interp_order(call->in));
    if (!status) {
        note_standing(call->in, &found);
        call->result = equation_as_list(&found.equation);
    }
    equation_clear(&found.equation);
    return status;
}

static Status equation_from_list(Equation *out, const Value *list)
{
    equation_prepare(out, list->list.length);
    for (size_t i = 0; i < out->length; i++)
        if (!value_as_poly(out->coefficients + i, list->list.items[i]))
            return fail("item %zu of the equation is %s, not a polynomial", i + 1,
                        value_kind_name(list->list.items[i]));
    return OK;
}

static Status run_nome(Call *call)
{
    Value *list = NULL;
    TRY(interp_quantity(call->in, "picard_fuchs", &list));
    call->result = value_new(VALUE_SERIES);
    Equation equation = {0};
    Status status = equation_from_list(&equation, list);
    if (!status)
        status = nome_series(&call->result->series, &equation, interp_potential(call->in),
                             interp_order(call->in));
    equation_clear(&equation);
    return status;
}

static Status run_extend(Call *call)
{
    Value *s = NULL, *list = NULL;
    long last = 0;
    TRY(arg_kind(call, call_argument(call, 0), "what is extended", VALUE_SERIES, &s));
    TRY(arg_kind(call, call_argument(call, 1), "the equation", VALUE_LIST, &list));
    TRY(arg_long(call, call_argument(call, 2), "the last power", 0, LIMIT_ORDER, &last));
    call->result = value_new(VALUE_SERIES);
    Equation equation = {0};
    Status status = arg_blame(call, call_argument(call, 1), equation_from_list(&equation, list));
    if (!status)
        status = equation_continue(&call->result->series, &s->series, &equation, last);
    value_inherit(call->result, s);
    equation_clear(&equation);
    return status;
}

/* A series as it is, or a formula expanded to the current order. */
static Status read_period(Call *call, Argument *arg, Value *given, const Series **out)
{
    if (given->kind == VALUE_SERIES) {
        *out = &given->series;
        if (given->series.variable != VAR_ALPHA)
            return arg_fail(call, arg, "the period must be a series in the energy alpha");
        return OK;
    }
    Formula *formula = NULL;
    TRY(arg_formula(call, arg, "the period, if it is not a series,", &formula));
    Series *expansion = &value_new(VALUE_SERIES)->series;
    *out = expansion;
    return arg_blame(call, arg,
                     formula_expand(expansion, formula, VAR_ALPHA, interp_order(call->in) + 1));
}

static Status run_invert_period(Call *call)
{
    Argument *arg = call_argument(call, 0);
    Value *given = NULL;
    const Series *f = NULL;
    TRY(arg_value(call, arg, &given));
    TRY(read_period(call, arg, given, &f));
    const size_t count = f->order > 1 ? (size_t)f->order - 1 : 0;
    Poly *epsilon = poly_array_new(count);
    Status status = period_invert(epsilon, f);
    call->result = value_new(VALUE_LIST);
    for (size_t i = 0; !status && i < count; i++) {
        Value *item = value_poly(epsilon + i);
        item->traits.decimal |= given->traits.decimal;
        list_add(call->result, item);
    }
    poly_array_free(epsilon, count);
    return arg_blame(call, arg, status);
}

static const Builtin builtins[] = {
    {.name = "picard_fuchs",
     .kind = BUILTIN_QUANTITY,
     .run = run_picard_fuchs,
     .usage = "picard_fuchs",
     .help =
         "The differential equation of f, as the list [c0, c1, c2, ...] with "
         "c0 f + c1 f' + c2 f'' + ... = 0. It is proved where V is a polynomial, or V'^2 is a "
         "polynomial in V; and for a hamiltonian that is quadratic in p, and rational in q or in "
         "one exponential. Otherwise it is guessed from terms of f and checked on spare ones. "
         "A note says which.",
     .example = "potential pendulum\nderive picard_fuchs"},
    {.name = "nome",
     .kind = BUILTIN_QUANTITY,
     .run = run_nome,
     .usage = "nome",
     .help =
         "The series alpha exp(g/f), where f log(alpha) + g is the second solution of "
         "picard_fuchs, which must have the order 2. It starts with alpha, and is known through "
         "alpha^(N+1). For the pendulum it is 16 times Jacobi's nome at m = alpha.",
     .example = "potential pendulum\nemit nome(16*alpha)/16"},
    {.name = "extend",
     .kind = BUILTIN_FUNCTION,
     .run = run_extend,
     .least = 3,
     .most = 3,
     .usage = "extend(s, equation, k)",
     .help =
         "Continues a series through the power k, by a differential equation that it obeys. The "
         "equation is a list like picard_fuchs, and neither may hold another symbol. Each new term "
         "takes a few operations, and is as certain as the equation is.",
     .example = "potential pendulum\nextend(f, picard_fuchs, 6)"},
    {.name = "recurrence",
     .kind = BUILTIN_FUNCTION,
     .run = run_recurrence,
     .least = 1,
     .most = 1,
     .options = "format order degree spare offset terms",
     .usage = "recurrence(s, format = \"oeis\", order = 12, degree = 40, spare = 4, offset = K, "
              "terms = T)",
     .help = "Guesses a linear recurrence for a series, a list or an A-number: the list "
             "[p0, p1, ...] of polynomials in n with p0 s[n] + p1 s[n+1] + ... = 0. It has the "
             "lowest order that the terms show, and fits them all exactly, with at least `spare` "
             "more than it takes to fix it. `order` and `degree` bound the search, `offset` is the "
             "index of the first term, and `terms` is how many to use. With format = \"oeis\" the "
             "result is a text, the line for an entry's formula section.",
     .example = "potential pendulum\norder 20\nrecurrence(f)\n"
                "print recurrence(f(16*alpha), format = \"oeis\")"},
    {.name = "invert_period",
     .kind = BUILTIN_FUNCTION,
     .run = run_invert_period,
     .least = 1,
     .most = 1,
     .usage = "invert_period(s)",
     .help = "The list of epsilon_n of the even potential whose period T/T0 is s. A series in "
             "alpha gives as many as it determines; a formula in alpha gives them through the "
             "current order. Either must start with 1, and may hold symbols.",
     .example = "epsilon = invert_period(1/sqrt(1 - alpha))\nderive f"},
    {0},
};

const Topic structure_topic = {
    .name = "structure", .title = "The equations behind the series", .builtins = builtins};
