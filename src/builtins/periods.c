#include "builtins/library.h"

#include "lang/interp.h"
#include "oscillator/period.h"

typedef Status SeriesMaker(Series *out, Potential *v, long order);

enum { QUANTITY_F, QUANTITY_AREA };

static Value *new_series_of(Potential *v)
{
    Value *result = value_new(VALUE_SERIES);
    result->traits.origin = potential_retain(v);
    return result;
}

static Status run_quantity(Call *call)
{
    static SeriesMaker *const makers[] = {period_series, area_series};
    const int which = call->builtin->variant;
    Potential *v = interp_potential(call->in);
    call->result = new_series_of(v);
    return makers[which](&call->result->series, v, interp_order(call->in));
}

static const Builtin builtins[] = {
    {.name = "f",
     .kind = BUILTIN_QUANTITY,
     .run = run_quantity,
     .variant = QUANTITY_F,
     .usage = "f",
     .help = "The period over the period of small swings, T/T0, as a series in the energy alpha. "
             "It is the derivative of area.",
     .example = "potential pendulum\nderive f"},
    {.name = "area",
     .kind = BUILTIN_QUANTITY,
     .run = run_quantity,
     .variant = QUANTITY_AREA,
     .usage = "area",
     .help = "The phase area inside the orbit of energy alpha, in units that make it start with "
             "alpha. It is known through alpha^(N+1), and revert(area) is the Birkhoff normal "
             "form.",
     .example = "potential 1 - cos(q)\nderive area\nrevert(area)"},
    {0},
};

const Topic periods_topic = {
    .name = "periods", .title = "Period, area and motion in time", .builtins = builtins};
