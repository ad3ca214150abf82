/* The graphs of functions, formulas and series. */
#include "builtins/plots/items.h"

#include "builtins/motion/resum.h"
#include "lang/state.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "output/figure_sample.h"
#include "value/arithmetic.h"

#include <math.h>
#include <string.h>

enum { SAMPLES = 201, MOST_SAMPLES = 1000000 };

/* The first name in the expression that stands for a bare symbol. */
static const char *find_symbol(Interp *in, const Node *node, Value **symbol)
{
    for (size_t i = node->kind == NODE_CALL; i < node->count; i++) {
        const char *name = find_symbol(in, node->children[i], symbol);
        if (name)
            return name;
    }
    if (node->kind != NODE_NAME)
        return NULL;
    Variable x = 0;
    Status status = evaluate(in, node, symbol);
    const bool found =
        !status && (*symbol)->kind == VALUE_POLY && poly_is_variable(&(*symbol)->poly, &x);
    status_free(status);
    return found ? node->text : NULL;
}

Status plot_read_argument(Call *call, Argument *arg, Value **value, const char **symbol)
{
    Status status = arg_value(call, arg, value);
    *symbol = status && status->kind == FAILURE_ERROR && arg->node
                  ? find_symbol(call->in, arg->node, value)
                  : NULL;
    if (!*symbol)
        return status;
    status_free(status);
    return OK;
}

static bool is_builtin(const Value *v, const char *name)
{
    return v->kind == VALUE_FUNCTION && v->function.builtin &&
           !strcmp(v->function.builtin->name, name);
}

typedef struct {
    Interp *in;
    const Item *item;
    int refusals;   /* of `period`, in a row */
    double ceiling; /* the energy of the third of them */
} Graph;

static Status read_point(Point *out, double t, const Value *v)
{
    out->x = t;
    const bool pair = v->kind == VALUE_LIST && v->list.length == 2;
    const Value *y = pair ? v->list.items[1] : v;
    if (!value_is_number(y) || (pair && !value_is_number(v->list.items[0])))
        /* Not a plain failure, which would only leave a gap. */
        return fail_as(
            FAILURE_LIMIT,
            "its value is %s, not a number or a pair [x, y]: plot needs one variable, and "
            "numbers for any other symbol",
            value_kind_name(v));
    if (!value_as_double(&out->y, y) || (pair && !value_as_double(&out->x, v->list.items[0])))
        out->y = NAN;
    return OK;
}

static Status item_value(Value **out, Interp *in, const Item *item, Value *at)
{
    *out = item->value;
    if (!item->symbol)
        return value_is_number(*out) ? OK : interp_apply(in, item->value, &at, 1, out);
    const size_t locals = in->local_count;
    local_push(in, name_for(in, item->symbol), at);
    Status status = evaluate(in, item->arg->node, out);
    local_pop(in, locals);
    /* In f - period(alpha), the series still holds the symbol. */
    Variable x = 0;
    if (status || value_is_number(*out) || !value_main_symbol(&x, item->value))
        return status;
    return interp_substitute(in, *out, x, at, out);
}

static Status graph_point(Point *out, double t, void *context)
{
    const Graph *graph = context;
    const size_t mark = pool_mark();
    Value *result = NULL;
    Status status = item_value(&result, graph->in, graph->item, value_double(t, 15));
    if (!status)
        status = read_point(out, t, result);
    pool_drain(mark, NULL);
    return status;
}

/* The same as graph_point for `period`, without the cost of all of `digits`. Finding that a motion
 * escapes can be slow, and where several energies in a row have no period, no higher one has. */
static Status period_point(Point *out, double t, void *context)
{
    Graph *graph = context;
    if (t > graph->ceiling)
        return fail("this energy is too high for the well");
    const size_t mark = pool_mark();
    Real period;
    real_init(&period, 56);
    Status status = orbit_period(&period, interp_potential(graph->in), value_double(t, 15)->number);
    *out = (Point){t, ball_to_double(&period), 0, 0};
    graph->refusals = status && t > 0 ? graph->refusals + 1 : 0;
    if (graph->refusals == 3)
        graph->ceiling = t;
    real_clear(&period);
    pool_drain(mark, NULL);
    return status;
}

/* VAR_END where the item does not say. */
static Variable item_variable(const Item *item)
{
    Variable x = VAR_END;
    if (is_builtin(item->value, "period"))
        return VAR_ALPHA;
    return value_main_symbol(&x, item->value) ? x : VAR_END;
}

static Status name_axis(Plot *plot, Variable x)
{
    const Notation notation = interp_notation(plot->call->in, DIALECT_PEND);
    Text name = {0};
    Status status = notation_write(&name, value_variable(x), &notation);
    axis_suggest_label(&plot->panel->x, text_string(&name));
    text_clear(&name);
    return status;
}

/* The option; else the extent of the lists; else what suits the variable. */
static Status choose_range(Plot *plot, Sampling *sampling)
{
    Variable x = VAR_END;
    bool has_series = false;
    double from = INFINITY, to = -INFINITY;
    for (const Item *item = plot->items; item != plot->items + plot->count; item++) {
        x = x == VAR_END ? item_variable(item) : x;
        has_series = has_series || item->value->kind == VALUE_SERIES;
        for (size_t i = 0; i < item->trace->count; i++) {
            from = fmin(from, item->trace->points[i].x);
            to = fmax(to, item->trace->points[i].x);
        }
    }
    TRY(x == VAR_END ? OK : name_axis(plot, x));
    TRY(arg_interval(plot->call, call_option(plot->call, "range"), "the range", &from, &to));
    if (!(from < to)) {
        double radius = INFINITY;
        if (x == VAR_ALPHA)
            TRY(rough_radius(plot->call->in, interp_potential(plot->call->in), &radius));
        const bool angle = variable_is_angle(x);
        const bool positive = x == VAR_ALPHA || x == VAR_B || x == VAR_ETA || angle;
        to = angle ? 2 * M_PI : positive || has_series ? 1 : 10;
        to = isfinite(radius) && radius > 0 ? 0.95 * radius : to;
        from = positive ? 0 : -to;
    }
    sampling->from = sampling->logarithmic && from <= 0 ? to / 1000 : from;
    sampling->to = to;
    return OK;
}

Status plot_functions(Plot *plot)
{
    Call *call = plot->call;
    Panel *panel = plot->panel;
    Sampling sampling = {.logarithmic = panel->x.logarithmic, .count = SAMPLES};
    sampling.refine = !call_option(call, "samples");
    TRY(arg_long(call, call_option(call, "samples"), "samples", 2, MOST_SAMPLES, &sampling.count));
    sampling.count--;
    TRY(choose_range(plot, &sampling));
    Axis poles = {.from = INFINITY, .to = -INFINITY};
    for (const Item *item = plot->items; item != plot->items + plot->count; item++) {
        if (item->is_data)
            continue;
        Graph graph = {call->in, item, 0, INFINITY};
        Axis bulk = {0};
        sampling.point = is_builtin(item->value, "period") ? period_point : graph_point;
        sampling.context = &graph;
        Sampling own = sampling;
        if (own.refine && own.point == period_point &&
            potential_hamiltonian(interp_potential(call->in)))
            own.count /= 4; /* each of these periods is costly */
        TRY(arg_blame(call, item->arg, trace_sample(item->trace, &bulk, &own)));
        if (bulk.from < bulk.to)
            poles = (Axis){.from = fmin(poles.from, bulk.from), .to = fmax(poles.to, bulk.to)};
        /* The range of a parametric curve is that of its parameter. */
        const Point *points = item->trace->points;
        if (!trace_is_graph(item->trace) ||
            fabs(points[0].x - sampling.from) > 1e-9 * fabs(sampling.to))
            panel->x.from = panel->x.to = 0;
    }
    if (poles.from < poles.to && panel->y.from == panel->y.to && !panel->y.logarithmic)
        panel->y = (Axis){panel->y.label, poles.from, poles.to, false};
    return OK;
}
