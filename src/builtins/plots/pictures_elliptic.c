/* The pictures of Jacobi's functions beside their order-N approximations. */
#include "builtins/plots/pictures.h"

#include "base/budget.h"
#include "base/memory.h"
#include "motion/approximant.h"
#include "number/ball.h"

#include <math.h>

enum { EXACT = -1, MOST_TURNS = 12 };

typedef struct {
    double u, values[3]; /* by Jacobi */
} Sample;

/* CURVE_POINTS steps over one period, which is the last u. */
typedef Sample Cycle[CURVE_POINTS + 1];

static Status exact_cycle(Cycle cycle, mpq_srcptr m)
{
    Real value;
    real_init(&value, 53);
    mpq_t u;
    mpq_init(u);
    Status status = elliptic_k(&value, m);
    const double period = 4 * ball_to_double(&value);
    for (int i = 0; i <= CURVE_POINTS; i++) {
        cycle[i].u = period * i / CURVE_POINTS;
        mpq_set_d(u, cycle[i].u);
        for (int which = FN_SN; !status && which <= FN_CN; which++) {
            status = elliptic_jacobi(&value, (Elementary)which, u, m);
            cycle[i].values[which - FN_SN] = ball_to_double(&value);
        }
    }
    mpq_clear(u);
    real_clear(&value);
    return status;
}

static Status find_cycle(Cycle cycle, double m, long order)
{
    mpq_srcptr exact = value_double(m, 15)->number;
    if (order == EXACT)
        return exact_cycle(cycle, exact);
    Approximant a = {0};
    Status status = approximant_prepare(&a, exact, order);
    for (int i = 0; !status && i <= CURVE_POINTS; i++)
        status = approximant_at_angle(&cycle[i].u, cycle[i].values, &a,
                                      M_PI / 2 - 2 * M_PI * i / CURVE_POINTS);
    approximant_clear(&a);
    return status ? status : budget_check();
}

/* Sample i of the cycle repeated without end. */
static Sample sample_at(const Cycle cycle, long i)
{
    const long turns = i / CURVE_POINTS;
    Sample sample = cycle[i % CURVE_POINTS];
    sample.u += (double)turns * cycle[CURVE_POINTS].u;
    return sample;
}

static Status read_parameters(Call *call, Choices *out)
{
    TRY(picture_numbers(call, "alpha", out));
    for (size_t i = 0; i < out->count; i++)
        if (out->values[i] > 1 - 1e-14)
            return arg_fail(call, call_option(call, "alpha"), "alpha must be below 1");
    return OK;
}

static Panel *add_titled_panel(Figure *figure, const char *name, double m)
{
    Panel *panel = figure_add_panel(figure, NULL, NULL, NULL);
    panel->title = text_format("%s at α = %.6g", name, m);
    return panel;
}

/* Curve 0 is the function itself. The approximations go on top, from light to dark. */
static long order_of_curve(const Choices *orders, size_t i)
{
    return i ? (long)orders->values[i - 1] : EXACT;
}

static Trace *add_order_trace(Panel *panel, const Choices *orders, size_t i)
{
    if (i == 0)
        return panel_add_trace(panel, TRACE_LINE, COLOUR_BLACK, "exact");
    const bool alone = orders->count == 1;
    return picture_trace(panel, alone ? TRACE_DASHED : TRACE_THIN,
                         colour_graded(i - 1, orders->count + alone), "N = %ld",
                         order_of_curve(orders, i));
}

static Status add_graphs(Figure *figure, double m, const Choices *orders)
{
    Cycle cycle;
    TRY(find_cycle(cycle, m, EXACT));
    const double end = 1.04 * cycle[CURVE_POINTS].u;
    Panel *panels[2];
    for (int which = 0; which < 2; which++) {
        panels[which] = add_titled_panel(figure, which ? "cn" : "sn", m);
        figure_set_text(&panels[which]->x.label, "u  (dashed: the end of one period)");
        figure_set_text(&panels[which]->y.label, which ? "cn(u, α)" : "sn(u, α)");
        panels[which]->x.to = end;
    }
    for (size_t i = 0; i <= orders->count; i++) {
        TRY(find_cycle(cycle, m, order_of_curve(orders, i)));
        for (int which = 0; which < 2; which++) {
            Trace *trace = add_order_trace(panels[which], orders, i);
            for (int j = 0; j <= CURVE_POINTS; j++)
                trace_add(trace, cycle[j].u, cycle[j].values[which]);
            trace_add(panel_add_trace(panels[which], TRACE_MARKS, trace->colour, NULL),
                      cycle[CURVE_POINTS].u, 0);
        }
    }
    return OK;
}

Status picture_elliptic(Call *call, Figure *figure)
{
    Choices parameters = {{0.9}, 1}, orders = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, 10};
    TRY(read_parameters(call, &parameters));
    TRY(picture_orders(call, &orders));
    for (size_t i = 0; i < parameters.count; i++)
        TRY(add_graphs(figure, parameters.values[i], &orders));
    return OK;
}

/* Adds the point at distance rho from the axis to `front` or `back`, as seen from above the
 * equator, and a gap to the other. Either may be NULL. */
static void add_on_sphere(Trace *front, Trace *back, double rho, double longitude, double z)
{
    const double tilt = 0.35, turn = -1.35;
    const double x = rho * sin(longitude + turn), depth = rho * cos(longitude + turn);
    const double y = z * cos(tilt) - depth * sin(tilt);
    const bool visible = depth * cos(tilt) + z * sin(tilt) >= 0;
    Trace *shown = visible ? front : back, *other = visible ? back : front;
    if (shown)
        trace_add(shown, x, y);
    if (other && other->count && isfinite(other->points[other->count - 1].x)) {
        trace_add(other, x, y);
        trace_add_gap(other);
    }
}

static void add_globe(Panel *panel)
{
    enum { BANDS = 6 };
    Trace *grid = panel_add_trace(panel, TRACE_THIN, COLOUR_FAINT, NULL);
    for (int line = 0; line < 2 * BANDS; line++) {
        const double fixed = M_PI * line / BANDS;
        for (int i = 0; i <= CURVE_POINTS; i++) {
            const double angle = 2 * M_PI * i / CURVE_POINTS;
            if (line < BANDS)
                add_on_sphere(grid, NULL, sin(fixed), angle, cos(fixed));
            else
                add_on_sphere(grid, NULL, sin(angle), fixed, cos(angle));
        }
        trace_add_gap(grid);
    }
    Trace *rim = panel_add_trace(panel, TRACE_THIN, COLOUR_GREY, NULL);
    for (int i = 0; i <= CURVE_POINTS; i++)
        trace_add(rim, cos(2 * M_PI * i / CURVE_POINTS), sin(2 * M_PI * i / CURVE_POINTS));
}

/* Seiffert's spiral has rho = sn u, z = cn u and the longitude sqrt(m) u. It is followed for as
 * many periods as take it about once around the axis. */
static Status add_spirals(Figure *figure, double m, const Choices *orders)
{
    Cycle cycle;
    TRY(find_cycle(cycle, m, EXACT));
    const double turns = fmax(1, fmin(MOST_TURNS, 2 * M_PI / (sqrt(m) * cycle[CURVE_POINTS].u)));
    Panel *panel = add_titled_panel(figure, "Seiffert spiral", m);
    panel->same_scale = panel->bare = true;
    add_globe(panel);
    for (size_t i = 0; i <= orders->count; i++) {
        TRY(find_cycle(cycle, m, order_of_curve(orders, i)));
        Trace *behind = i ? NULL : panel_add_trace(panel, TRACE_DASHED, COLOUR_GREY, "far side");
        Trace *trace = add_order_trace(panel, orders, i);
        for (long j = 0; j <= lround(turns) * CURVE_POINTS; j++) {
            const Sample s = sample_at(cycle, j);
            add_on_sphere(trace, behind, s.values[0], sqrt(m) * s.u, s.values[1]);
        }
    }
    return OK;
}

Status picture_seiffert(Call *call, Figure *figure)
{
    Choices parameters = {{0.105, 0.628}, 2};
    TRY(read_parameters(call, &parameters));
    figure->side_by_side = !figure->count && parameters.count > 1;
    for (size_t i = 0; i < parameters.count; i++) {
        Choices orders = {{1, 2, 3, 4, 5, 6, 7}, parameters.values[i] < 0.2 ? 1 : 7};
        TRY(picture_orders(call, &orders));
        TRY(add_spirals(figure, parameters.values[i], &orders));
    }
    return OK;
}
