/* A Poincare section, and beside it the level curves of `invariant` through the same starts. */
#include "builtins/plots/pictures.h"

#include "base/budget.h"
#include "base/memory.h"
#include "builtins/modes/modes.h"
#include "motion/section.h"
#include "oscillator/hamiltonian.h"
#include "output/figure_contour.h"

#include <math.h>

enum { ORBITS = 16, RETURNS = 400, MOST_RETURNS = 100000 };

typedef struct {
    Call *call;
    Section section;
    double centre[2]; /* of the section's plane */
    double starts[MOST_CHOICES][2];
    long count, returns;
    bool chosen; /* whether the script gave the starts */
    Window shown;
    Circuit invariant;
} Study;

static Status read_starts(Study *study)
{
    Call *call = study->call;
    Argument *arg = call_option(call, "orbits");
    Value *list = NULL;
    TRY(arg_value(call, arg, &list));
    study->chosen = list && list->kind == VALUE_LIST;
    if (!study->chosen)
        return arg_long(call, arg, "the count of orbits", 1, MOST_CHOICES, &study->count);
    study->count = (long)list->list.length;
    for (long i = 0; i < study->count || !i; i++) {
        const Value *item = study->count ? list->list.items[i] : list;
        bool good =
            study->count <= MOST_CHOICES && item->kind == VALUE_LIST && item->list.length == 2;
        double *start = study->starts[i];
        for (int j = 0; good && j < 2; j++) {
            good = value_as_double(start + j, item->list.items[j]);
            start[j] -= study->centre[j];
        }
        if (!good)
            return arg_fail(call, arg, "orbits must be a count, or a list of 1 to %d points [q, p]",
                            MOST_CHOICES);
        if (isnan(section_lift((Float[4]){0}, &study->section, start[0], start[1])))
            return arg_fail(call, arg, "no motion of this energy crosses the section at [%g, %g]",
                            start[0] + study->centre[0], start[1] + study->centre[1]);
    }
    return OK;
}

static Status set_section(Study *study)
{
    Call *call = study->call;
    Section *s = &study->section;
    Potential *v = interp_potential(call->in);
    Argument *arg = call_option(call, "energy");
    double energy = 0;
    long plane = 1;
    if (potential_modes(v) != 2)
        return fail("a section is a picture only for two modes, in q_1, q_2, p_1 and p_2: %s",
                    potential_modes(v) > 2 ? "for more, plot the rows of `evolve`"
                                           : "for one in q and p there is plot \"contours\"");
    if (!arg)
        return fail("a section needs its energy above the equilibrium, as in plot \"section\", "
                    "energy = 1/12");
    TRY(arg_double(call, arg, "the energy", &energy));
    TRY(arg_long(call, call_option(call, "plane"), "the plane", 1, 2, &plane));
    TRY(arg_long(call, call_option(call, "points"), "the count of points", 1, MOST_RETURNS,
                 &study->returns));
    TRY(section_prepare(s, v, (int)plane - 1, energy));
    for (int i = 0; i < 2; i++)
        study->centre[i] = (double)s->flow.centre[2 - plane + 2L * i];
    if (!(call_option(call, "range") && call_option(call, "yrange")) && !section_find_window(s))
        return arg_fail(call, arg, "at this energy, which is measured from the equilibrium, %s",
                        isnan(section_lift((Float[4]){0}, s, 0, 0))
                            ? "no motion passes through it across the section: give another energy "
                              "or `plane`, or look further out with `range` and `yrange`"
                            : "the section has no end: give `range` and `yrange`");
    TRY(picture_window(call, &s->window, study->centre));
    if (!section_survey(s) && !budget_stopped())
        return arg_fail(call, arg, "no motion of this energy crosses the section in this range");
    TRY(budget_check());
    return read_starts(study);
}

/* The window grows to hold the orbits that come back. */
static Status add_orbits(Study *study, Panel *panel)
{
    const size_t most = (size_t)study->returns;
    double *points = memory_new(2 * most, sizeof *points);
    long lost = 0;
    study->shown = study->section.window;
    for (long i = 0; i < study->count && !budget_stopped(); i++) {
        if (!study->chosen)
            section_choose_start(study->starts[i], &study->section);
        points[0] = study->starts[i][0];
        points[1] = study->starts[i][1];
        const size_t count = section_follow(points, most, &study->section);
        Trace *trace = panel_add_trace(panel, TRACE_DOTS, colour_distinct((size_t)i), NULL);
        for (const double *p = points; p < points + 2 * count; p += 2) {
            trace_add(trace, study->centre[0] + p[0], study->centre[1] + p[1]);
            if (count == most)
                window_hold(&study->shown, p[0], p[1]);
        }
        lost += count < most;
        budget_progress("section", (double)i / (double)study->count);
    }
    budget_progress("section", 1);
    memory_free(points);
    TRY(budget_check());
    if (lost)
        interp_note(study->call->in,
                    "%ld of the %ld orbits escaped, met a singular point or did not come back, and "
                    "so %s fewer points",
                    lost, study->count, lost == 1 ? "has" : "have");
    return picture_window(study->call, &study->shown, study->centre);
}

static double invariant_at(double x, double y, void *context)
{
    const Study *study = context;
    Float point[4], value = NAN;
    if (!isnan(section_lift(point, &study->section, x - study->centre[0], y - study->centre[1])))
        circuit_floats(&value, &study->invariant, point);
    return (double)value;
}

/* On the plane of the section. */
static Status compile_invariant(Study *study)
{
    const Flow *flow = &study->section.flow;
    const NormalForm *form = NULL;
    TRY(modes_solve(&form, study->call, NORMAL_INVARIANT, 0));
    Poly sum = {0};
    for (long degree = 2; degree <= form->degree; degree++)
        poly_add(&sum, &sum, &form->parts[degree].re);
    poly_coefficient(&sum, &sum, flow->variables[study->section.plane], 0);
    Formula *formula = formula_from_poly(&sum);
    Status status = poly_is_zero(&sum)
                        ? fail("it is 0 through degree %ld", form->degree)
                        : circuit_compile(&study->invariant, &formula, 1, flow->variables, 4);
    formula_release(formula);
    poly_clear(&sum);
    return status;
}

/* It takes the title over. */
static Panel *add_panel(const Study *study, Figure *figure, char *title)
{
    const Variable *other = study->section.flow.variables + 1 - study->section.plane;
    Panel *panel = figure_add_panel(figure, NULL, variable_name(other[0]), variable_name(other[2]));
    panel->title = title;
    return panel;
}

static Status add_invariant(Study *study, Figure *figure)
{
    Interp *in = study->call->in;
    Argument *keep = call_option(study->call, "keep");
    TRY(arg_value(study->call, keep, &(Value *){NULL}));
    Status status = compile_invariant(study);
    if (status && !keep && status->kind <= FAILURE_PRECISION) {
        interp_warn(in, "only the orbits are drawn, as there is no invariant: %s", status->message);
        status_free(status);
        return OK;
    }
    TRY(status);
    Panel *panel = add_panel(
        study, figure, text_format("The invariant through degree %ld", 2 * interp_order(in) + 2));
    const Window w = picture_frame(panel, &study->shown, study->centre);
    Relief relief = {invariant_at, study, {w.from[0], w.from[1]}, {w.to[0], w.to[1]}, NULL};
    relief_sample(&relief);
    for (long i = 0; i < study->count; i++) {
        const double x = study->centre[0] + study->starts[i][0];
        const double y = study->centre[1] + study->starts[i][1];
        const unsigned colour = colour_distinct((size_t)i);
        trace_add_level(panel_add_trace(panel, TRACE_THIN, colour, NULL), &relief,
                        invariant_at(x, y, study));
        trace_add(panel_add_trace(panel, TRACE_DOTS, colour, NULL), x, y);
    }
    relief_clear(&relief);
    return budget_check();
}

static Status draw_section(Study *study, Figure *figure)
{
    const Section *s = &study->section;
    TRY(set_section(study));
    figure->side_by_side = true;
    Panel *panel = add_panel(study, figure,
                             text_format("Orbits at E = %.4g, %s = %.4g", s->energy,
                                         variable_name(s->flow.variables[s->plane]),
                                         (double)s->flow.centre[s->plane]));
    TRY(add_orbits(study, panel));
    picture_frame(panel, &study->shown, study->centre);
    return add_invariant(study, figure);
}

Status picture_section(Call *call, Figure *figure)
{
    Study *study = memory_new(1, sizeof *study);
    study->call = call;
    study->count = ORBITS;
    study->returns = RETURNS;
    Status status = draw_section(study, figure);
    section_clear(&study->section);
    circuit_clear(&study->invariant);
    memory_free(study);
    return status;
}
