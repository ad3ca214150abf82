/* The pictures of the declared system that its series give. */
#include "builtins/plots/pictures.h"

#include "base/limits.h"
#include "builtins/motion/resum.h"
#include "curve/curve.h"
#include "lang/interp.h"
#include "motion/evolve.h"
#include "number/ball.h"
#include "quantum/wave.h"

#include <math.h>

/* What a picture works with; `draw_with_scene` clears it. */
typedef struct {
    Call *call;
    Figure *figure;
    Potential *v;
    Series psi, phidot;
    Surface surface;
    Trajectory motion;
    Real *balls; /* its energy and duration */
    Choices energies;
    long order;
    Wave *wave;
} Scene;

static Status draw_with_scene(Call *call, Figure *figure, Status (*draw)(Scene *scene))
{
    Scene scene = {.call = call, .figure = figure, .order = interp_order(call->in)};
    scene.balls = balls_new(2, 64);
    Status status = picture_system(&scene.v, call);
    if (!status)
        status = draw(&scene);
    balls_free(scene.balls, 2);
    trajectory_clear(&scene.motion);
    series_clear(&scene.psi);
    series_clear(&scene.phidot);
    surface_clear(&scene.surface);
    wave_free(scene.wave);
    potential_release(scene.v);
    return status;
}

/* The option `alpha`, or else these shares of the radius of convergence; then the curves. */
static Status set_scene(Scene *scene, Choices shares)
{
    Call *call = scene->call;
    double radius = INFINITY;
    TRY(rough_radius(call->in, scene->v, &radius));
    scene->energies = shares;
    for (size_t i = 0; i < shares.count; i++)
        scene->energies.values[i] *= picture_round_down(radius);
    TRY(picture_numbers(call, "alpha", &scene->energies));
    for (size_t i = 0; i < scene->energies.count; i++)
        TRY(warn_of_energy(call->in, scene->v, scene->energies.values[i]));
    TRY(arg_long(call, call_option(call, "order"), "the order", 0, LIMIT_ORDER, &scene->order));
    TRY(curve_series(&scene->psi, scene->v, CURVE_PSI, scene->order));
    return curve_series(&scene->phidot, scene->v, CURVE_PHIDOT, scene->order);
}

/* Makes scene->surface the curve of this energy, with psi cut after alpha^order. */
static Status choose_surface(Scene *scene, double energy, long order)
{
    Series psi = {0};
    series_truncate(&psi, &scene->psi, (scene->psi.variable == VAR_B ? 2 * order : order) + 1);
    Status status = surface_prepare(&scene->surface, scene->v, &psi, &scene->phidot, energy);
    series_clear(&psi);
    return status;
}

static Status add_orbit(Trace *trace, Scene *scene, double energy, long order)
{
    TRY(choose_surface(scene, energy, order));
    for (int i = 0; i <= CURVE_POINTS; i++) {
        const State state = surface_state(&scene->surface, -2 * M_PI * i / CURVE_POINTS);
        trace_add(trace, state.q, state.p);
    }
    trace_add_gap(trace);
    return OK;
}

enum { MARKS = 8, STEPS_A_MARK = 32, STEPS = MARKS * STEPS_A_MARK };

static void add_marks(Trace *trace, const Trajectory *motion)
{
    for (size_t i = STEPS_A_MARK; i <= STEPS; i += STEPS_A_MARK)
        trace_add(trace, motion->points[2 * i], motion->points[2 * i + 1]);
}

static Status add_times(Panel *panel, Scene *scene)
{
    Trace *starts = panel_add_trace(panel, TRACE_POINTS, COLOUR_BLACK, "t = 0");
    Trace *marks = panel_add_trace(panel, TRACE_RINGS, COLOUR_BLACK, "every T₀/8");
    Trace *checks = panel_add_trace(panel, TRACE_LARGE_RINGS, colour_distinct(1), "symplectic");
    Trajectory *motion = &scene->motion;
    Real *energy = scene->balls, *duration = energy + 1;
    *motion = trajectory_new(2, STEPS);
    ball_set_double(duration, 2 * M_PI);
    for (size_t i = 0; i < scene->energies.count; i++) {
        Flight flight = {0};
        TRY(choose_surface(scene, scene->energies.values[i], scene->order));
        TRY(evolve_on_surface(motion, &scene->surface, METHOD_RK4, 2 * M_PI / STEPS));
        trace_add(starts, motion->points[0], motion->points[1]);
        add_marks(marks, motion);
        ball_set_double(energy, scene->energies.values[i]);
        TRY(evolve_symplectic(motion, &flight, scene->v, energy, duration));
        if (flight.turns)
            add_marks(checks, motion);
    }
    return OK;
}

static Status draw_phase(Scene *scene)
{
    TRY(set_scene(scene, (Choices){{0.01, 0.1, 0.2, 0.3, 0.4, 0.5}, 6}));
    const Choices *energies = &scene->energies;
    Panel *panel = figure_add_panel(scene->figure, "Motion in phase space", "q", "p");
    Chart chart;
    TRY(chart_read(&chart, scene->v));
    panel->same_scale = picture_is_round(1, hypot(chart.scale, chart.shear));
    const char *harmonic = chart.scale == 1 && chart.shear == 0 ? "circle" : "ellipse";
    for (long order = 0; order < 2 && order < scene->order; order++) {
        Trace *trace = panel_add_trace(panel, order ? TRACE_THIN : TRACE_DASHED,
                                       order ? COLOUR_GREY : 0xb4b4b4, order ? "N = 1" : harmonic);
        for (size_t i = 0; i < energies->count; i++)
            TRY(add_orbit(trace, scene, energies->values[i], order));
    }
    for (size_t i = 0; i < energies->count; i++) {
        Trace *trace = picture_trace(panel, TRACE_LINE, colour_graded(i, energies->count),
                                     "N = %ld, α = %.4g", scene->order, energies->values[i]);
        TRY(add_orbit(trace, scene, energies->values[i], scene->order));
    }
    return add_times(panel, scene);
}

Status picture_phase(Call *call, Figure *figure)
{
    return draw_with_scene(call, figure, draw_phase);
}

/* A view from above and to the side, in units of the largest orbit and energy. */
typedef struct {
    State centre, size;
    double top;
} View;

static void add_projected(Trace *trace, const View *view, State state, double energy)
{
    const double q = (state.q - view->centre.q) / view->size.q;
    const double p = (state.p - view->centre.p) / view->size.p;
    const double turn = 0.5, tilt = 0.3, height = 1.5;
    trace_add(trace, q * cos(turn) + p * sin(turn),
              tilt * (p * cos(turn) - q * sin(turn)) + height * energy / view->top);
}

static void add_level(Trace *trace, const View *view, const Surface *surface, double energy)
{
    for (int i = 0; i <= CURVE_POINTS; i++)
        add_projected(trace, view, surface_state(surface, 2 * M_PI * i / CURVE_POINTS), energy);
}

static Status add_meridians(Panel *panel, Scene *scene, const View *view)
{
    enum { MERIDIANS = 24, RINGS = 24 };
    State states[RINGS + 1][MERIDIANS];
    for (int ring = 0; ring <= RINGS; ring++) {
        TRY(choose_surface(scene, view->top * ring * ring / (RINGS * RINGS), scene->order));
        for (int i = 0; i < MERIDIANS; i++)
            states[ring][i] = surface_state(&scene->surface, 2 * M_PI * i / MERIDIANS);
    }
    Trace *mesh = panel_add_trace(panel, TRACE_THIN, COLOUR_FAINT, "H(q, p)");
    for (int i = 0; i < MERIDIANS; i++) {
        for (int ring = 0; ring <= RINGS; ring++)
            add_projected(mesh, view, states[ring][i], view->top * ring * ring / (RINGS * RINGS));
        trace_add_gap(mesh);
    }
    return OK;
}

static void add_axes(Panel *panel, const View *view)
{
    static const char *const names[] = {"q", "p", "α"};
    Trace *axes = panel_add_trace(panel, TRACE_THIN, COLOUR_BLACK, NULL);
    for (int axis = 0; axis < 3; axis++) {
        const double lengths[] = {axis == 2 ? 0 : -1.3, 1.3, axis == 2 ? 1.35 : 1.42};
        for (int i = 0; i < 3; i++) {
            const State state = {view->centre.q + (axis == 0) * lengths[i] * view->size.q,
                                 view->centre.p + (axis == 1) * lengths[i] * view->size.p};
            add_projected(i < 2 ? axes : panel_add_trace(panel, TRACE_TEXT, 0, names[axis]), view,
                          state, (axis == 2) * lengths[i] * view->top);
        }
        trace_add_gap(axes);
    }
}

static Status draw_surface(Scene *scene)
{
    TRY(set_scene(scene, (Choices){{0.1, 0.2, 0.3, 0.4, 0.5}, 5}));
    const Choices *energies = &scene->energies;
    View view = {0};
    for (size_t i = 0; i < energies->count; i++)
        view.top = fmax(view.top, energies->values[i]);
    if (view.top == 0)
        return arg_fail(scene->call, call_option(scene->call, "alpha"), "alpha must be above 0");
    TRY(choose_surface(scene, view.top, scene->order));
    const Chart *chart = &scene->surface.chart;
    view.centre = chart->centre;
    view.size.q = fmax(surface_state(&scene->surface, 0).q - view.centre.q,
                       view.centre.q - surface_state(&scene->surface, M_PI).q);
    view.size.p = view.size.q * hypot(chart->scale, chart->shear);
    Panel *panel = figure_add_panel(scene->figure, "The energy surface", NULL, NULL);
    panel->same_scale = panel->bare = true;
    TRY(add_meridians(panel, scene, &view));
    add_axes(panel, &view);
    for (size_t i = 0; i < energies->count; i++) {
        const double energy = energies->values[i];
        const unsigned colour = colour_graded(i, energies->count);
        TRY(choose_surface(scene, energy, scene->order));
        add_level(picture_trace(panel, TRACE_LINE, colour, "α = %.4g", energy), &view,
                  &scene->surface, energy);
        add_level(panel_add_trace(panel, TRACE_DASHED, colour,
                                  i + 1 == energies->count ? "phase curve" : NULL),
                  &view, &scene->surface, 0);
    }
    return OK;
}

Status picture_surface(Call *call, Figure *figure)
{
    return draw_with_scene(call, figure, draw_surface);
}

static Status add_wave(Trace *trace, const Wave *wave, double from, double to)
{
    mpq_t x;
    mpq_init(x);
    Real value;
    real_init(&value, 64);
    Status status = OK;
    for (int i = 0; !status && i <= 2 * CURVE_POINTS; i++) {
        mpq_set_d(x, from + (to - from) * i / (2 * CURVE_POINTS));
        status = wave_evaluate(&value, wave, x);
        trace_add(trace, mpq_get_d(x), ball_to_double(&value));
    }
    real_clear(&value);
    mpq_clear(x);
    return status;
}

static Status draw_wavefunction(Scene *scene)
{
    Call *call = scene->call;
    Choices orders = {{0, 1, 2}, 3};
    long level = 0;
    double eta = 1;
    TRY(picture_orders(call, &orders));
    TRY(arg_long(call, call_option(call, "level"), "the level", 0, 1000, &level));
    TRY(arg_double(call, call_option(call, "eta"), "eta", &eta));
    if (eta < 0)
        return arg_fail(call, call_option(call, "eta"), "eta cannot be negative");
    double to = ceil(sqrt(2 * (double)level + 1) + 3.5), from = -to;
    TRY(arg_interval(call, call_option(call, "range"), "the range", &from, &to));
    const char *axis = poly_is_one(potential_curvature(scene->v)) ? "x = q/√η" : "x = q/√(η/k)";
    Panel *panel = figure_add_panel(scene->figure, NULL, axis, "wavefunction");
    panel->title = text_format("Level %ld at η = %.6g", level, eta);
    for (size_t i = 0; i < orders.count; i++) {
        const long order = (long)orders.values[i];
        wave_free(scene->wave);
        scene->wave = NULL;
        TRY(wave_new(&scene->wave, scene->v, level, order, value_double(eta, 15)->number, 64));
        TRY(add_wave(
            picture_trace(panel, TRACE_LINE, colour_graded(i, orders.count), "N = %ld", order),
            scene->wave, from, to));
    }
    return OK;
}

Status picture_wavefunction(Call *call, Figure *figure)
{
    return draw_with_scene(call, figure, draw_wavefunction);
}
