#include "builtins/library.h"

#include "builtins/oscillator/average.h"
#include "lang/interp.h"
#include "period/period.h"
#include "period/uniform.h"

typedef Status SeriesMaker(Series *out, Potential *v, long order);

enum { QUANTITY_F, QUANTITY_AREA, QUANTITY_ANGLE, QUANTITY_POSITION };

static Status run_quantity(Call *call)
{
    static SeriesMaker *const makers[] = {period_series, area_series, angle_series,
                                          position_series};
    const int which = call->builtin->variant;
    Potential *v = interp_potential(call->in);
    call->result = value_new(VALUE_SERIES);
    call->result->traits.origin = potential_retain(v);
    call->result->traits.fourier = which == QUANTITY_ANGLE || which == QUANTITY_POSITION;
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
    {.name = "angle",
     .kind = BUILTIN_QUANTITY,
     .run = run_quantity,
     .variant = QUANTITY_ANGLE,
     .usage = "angle",
     .help = "The phase angle phi as a function of the uniform angle theta = -t/f. It is a series "
             "in alpha for an even potential, and in b otherwise.",
     .example = "potential pendulum\norder 1\nderive angle"},
    {.name = "position",
     .kind = BUILTIN_QUANTITY,
     .run = run_quantity,
     .variant = QUANTITY_POSITION,
     .usage = "position",
     .help = "The Lindstedt-Poincare series: q/b as a function of the uniform angle theta = -t/f. "
             "Here q is measured from the minimum, and theta = 0 is the right turning point. It "
             "is a series in alpha for an even potential, and in b otherwise.",
     .example = "potential q^2/2 + q^4/4\norder 2\nderive position"},
    {.name = "average",
     .kind = BUILTIN_FUNCTION,
     .run = run_average,
     .least = 1,
     .most = 1,
     .options = "level",
     .usage = "average(expr), average(expr, level = k)",
     .help = "The time average of a formula in q and p over one period, as a series in alpha. Here "
             "q is "
             "the potential's own coordinate, so the minimum lies at minimum.at. The formula "
             "must be analytic there, and may hold symbols and alpha. With level = k it is the "
             "quantum expectation value in that level, as a series in eta through eta^N; with "
             "level = n, in every level at once. The formula may then hold eta and n too, and "
             "alpha stands for the energy of the level.",
     .example = "potential 1/q^12 - 2/q^6, at = 1\naverage(q)\norder 2\naverage(q, level = n)"},
    {0},
};

const Topic periods_topic = {
    .name = "periods", .title = "Period, area and motion in time", .builtins = builtins};
