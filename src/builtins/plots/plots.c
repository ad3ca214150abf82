#include "builtins/library.h"

#include "base/budget.h"
#include "builtins/lab/figures.h"
#include "builtins/plots/items.h"
#include "builtins/plots/pictures.h"
#include "lang/interp.h"
#include "output/cells.h"
#include "output/gnuplot.h"
#include "output/screen.h"

#include <math.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { AS_CSV = -1, MOST_PANELS = 16 };

static const char *const picture_names[] = {
    "phase",     "surface", "contours",  "section", "elliptic", "seiffert", "wavefunction",
    "recording", "fit",     "amplitude", "decay",   "length",   NULL};

static const struct {
    Status (*draw)(Call *call, Figure *figure);
    const char *options;
} pictures[] = {
    {picture_phase, " alpha order "},
    {picture_surface, " alpha order "},
    {picture_contours, " alpha "},
    {picture_section, " energy orbits points plane keep "},
    {picture_elliptic, " alpha order "},
    {picture_seiffert, " alpha order "},
    {picture_wavefunction, " level eta order "},
    {recording_figure, ""},
    {fit_figure, ""},
    {amplitude_figure, ""},
    {decay_figure, ""},
    {length_figure, ""},
};

static const char common_options[] = " to title xlabel ylabel range yrange log size aspect ";
static const char item_options[] = " labels style x y samples ";

/* An option that nothing in this plot reads would be ignored in silence. */
static Status check_options(Call *call, const Text *used)
{
    for (size_t i = 0; i < call->option_count; i++) {
        const Argument *option = call->arguments + call->count + i;
        char word[32];
        snprintf(word, sizeof word, " %s ", option->name);
        if (!strstr(text_string(used), word))
            return arg_fail(call, option, "the option `%s` does not apply to what is plotted here",
                            option->name);
    }
    return OK;
}

static Status set_axis(Call *call, Axis *axis, const char *label_option, const char *range_option)
{
    const char *label = NULL;
    Argument *range = call_option(call, range_option);
    TRY(arg_text(call, call_option(call, label_option), label_option, &label));
    if (label)
        figure_set_text(&axis->label, label);
    TRY(arg_interval(call, range, "the range", &axis->from, &axis->to));
    if (range && axis->logarithmic && axis->from <= 0)
        return arg_fail(call, range, "the range of a logarithmic axis must be above 0");
    if (range && !(axis->to - axis->from > 1e-13 * fabs(axis->to)))
        return arg_fail(call, range, "the range is too narrow to draw");
    return OK;
}

static Status set_axes(Call *call, Panel *panel)
{
    static const char *const scales[] = {"none", "x", "y", "xy", NULL};
    static const char *const aspects[] = {"free", "equal", NULL};
    int scale = panel->x.logarithmic | panel->y.logarithmic << 1, aspect = panel->same_scale;
    TRY(arg_choice(call, call_option(call, "log"), "log", scales, &scale));
    TRY(arg_choice(call, call_option(call, "aspect"), "the aspect", aspects, &aspect));
    panel->x.logarithmic = scale & 1;
    panel->y.logarithmic = scale & 2;
    panel->same_scale = aspect;
    TRY(set_axis(call, &panel->x, "xlabel", "range"));
    return set_axis(call, &panel->y, "ylabel", "yrange");
}

/* The standard pictures come first. A script's own values go on the last of their panels. */
static Status compose(Call *call, Figure *figure, Text *used)
{
    bool has_items = false;
    for (size_t i = 0; i < call->count; i++) {
        Value *v = NULL;
        int picture = 0;
        const char *symbol = NULL;
        TRY(plot_read_argument(call, call->arguments + i, &v, &symbol));
        has_items = has_items || v->kind != VALUE_TEXT;
        if (v->kind != VALUE_TEXT)
            continue;
        TRY(arg_choice(call, call->arguments + i, "the picture", picture_names, &picture));
        text_add(used, pictures[picture].options);
        TRY(pictures[picture].draw(call, figure));
        if (figure->count > MOST_PANELS)
            return arg_fail(call, call->arguments + i, "a plot holds at most %d panels",
                            MOST_PANELS);
    }
    text_add(used, common_options);
    text_add(used, has_items ? item_options : "");
    TRY(check_options(call, used));
    if (!figure->count)
        figure_add_panel(figure, NULL, NULL, NULL);
    for (size_t i = 0; i < figure->count; i++)
        TRY(set_axes(call, figure->panels[i]));
    const char *title = NULL;
    TRY(arg_text(call, call_option(call, "title"), "the title", &title));
    if (title)
        figure_set_text(figure->count > 1 ? &figure->title : &figure->panels[0]->title, title);
    return has_items ? plot_items(call, figure->panels[figure->count - 1]) : OK;
}

static Status read_medium(Call *call, const char *path, int *medium)
{
    static const struct {
        const char *ending;
        int medium;
    } kinds[] = {{".svg", MEDIUM_SVG},
                 {".png", MEDIUM_PNG},
                 {".pdf", MEDIUM_PDF},
                 {".txt", MEDIUM_TERMINAL},
                 {".csv", AS_CSV}};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < sizeof kinds / sizeof *kinds; i++) {
        *medium = kinds[i].medium;
        if (!strcasecmp(ending, kinds[i].ending))
            return OK;
    }
    return arg_fail(call, call_option(call, "to"),
                    "the file's name must end in .svg, .png, .pdf, .txt or .csv");
}

static void fit_terminal(Canvas *canvas, FILE *stream)
{
    const long columns = (long)screen_columns(stream);
    canvas->colour = screen_has_colour(stream);
    canvas->width = columns > 120 ? 120 : columns > 40 ? columns - 1 : 0;
}

static Status read_size(Call *call, Canvas *canvas)
{
    Argument *arg = call_option(call, "size");
    const bool text = canvas->medium == MEDIUM_TERMINAL;
    const long least = text ? 12 : 200, most = text ? 1000 : 8000;
    Value *size = NULL;
    TRY(arg_kind(call, arg, "the size", VALUE_LIST, &size));
    long *const sides[] = {&canvas->width, &canvas->height};
    for (size_t i = 0; size && i < 2; i++)
        if (size->list.length != 2 || !value_as_long(sides[i], size->list.items[i]) ||
            *sides[i] < least || *sides[i] > most)
            return arg_fail(call, arg, "the size must be [width, height], each %ld to %ld %s",
                            least, most, text ? "characters" : "pixels");
    return OK;
}

static void note_altered_labels(Interp *in, const Figure *figure)
{
    for (size_t i = 0; i < figure->count; i++)
        for (size_t j = 0; j < figure->panels[i]->count; j++) {
            const char *label = figure->panels[i]->traces[j]->label;
            if (label && csv_text_is_altered(label))
                interp_note_once(in,
                                 "a spreadsheet may change the label \"%s\"; one such as \"k = "
                                 "1/2\" stays as it is",
                                 label);
        }
}

static Status deliver(Call *call, const Figure *figure, const char *path, int medium, Text *picture)
{
    Sink *sink = NULL;
    if (medium == AS_CSV) {
        TRY(budget_check());
        note_altered_labels(call->in, figure);
        TRY(interp_open_output(call->in, path, &sink));
        return sink_close(sink, figure_write_csv(sink, figure));
    }
    const Host *host = interp_host(call->in);
    const bool inline_picture = !path && host->picture;
    Canvas canvas = {.medium = inline_picture ? MEDIUM_SVG : (Medium)medium};
    if (!path && !inline_picture)
        fit_terminal(&canvas, host->out);
    TRY(read_size(call, &canvas));
    if (host->no_files)
        return fail("no other program may be started here");
    TRY(gnuplot_draw(picture, figure, canvas));
    if (inline_picture)
        return host->picture(host->context, picture);
    TRY(interp_open_output(call->in, path, &sink));
    return sink_close(sink, sink_write(sink, picture->bytes, picture->length));
}

static Status run_plot(Call *call)
{
    const char *path = NULL;
    int medium = MEDIUM_TERMINAL;
    TRY(arg_text(call, call_option(call, "to"), "the file's name", &path));
    TRY(path ? read_medium(call, path, &medium) : OK);
    Figure figure = {0};
    Text used = {0}, picture = {0};
    Status status = compose(call, &figure, &used);
    if (!status)
        status = deliver(call, &figure, path, medium, &picture);
    text_clear(&used);
    text_clear(&picture);
    figure_clear(&figure);
    return status;
}

static void explain(Text *lines)
{
    text_add(
        lines,
        "Options of every plot:\n"
        "  to              a file ending in .svg, .png, .pdf, .txt or .csv\n"
        "  title, xlabel, ylabel\n"
        "  range, yrange   [from, to]\n"
        "  log             \"x\", \"y\" or \"xy\"\n"
        "  aspect          \"equal\" makes a circle round\n"
        "  size            [width, height], in pixels or characters\n"
        "For functions and lists:\n"
        "  labels          a text for each curve\n"
        "  style           \"line\", \"thin\", \"dashed\", \"dots\", \"points\" or \"rings\"\n"
        "  x, y            the columns of rows, by number or heading\n"
        "  samples         exactly so many points of a function\n"
        "Standard pictures, and their options:\n"
        "  \"phase\"         motion in phase space: alpha, order\n"
        "  \"surface\"       the energy surface: alpha, order\n"
        "  \"contours\"      the level curves of H, and its separatrices: alpha\n"
        "  \"section\"       a Poincare section of two modes: energy, orbits, points, plane, keep\n"
        "  \"elliptic\"      sn and cn with their approximations: alpha, order\n"
        "  \"seiffert\"      Seiffert's spirals: alpha, order\n"
        "  \"wavefunction\"  a perturbed state: level, eta, order\n"
        "  \"recording\"     what `load` read\n"
        "  \"fit\"           the last fit\n"
        "  \"amplitude\"     its periods against the amplitude, with the law\n"
        "  \"decay\"         its amplitudes against time, with their envelope\n"
        "  \"length\"        its T^2 against length\n");
}

static const Builtin builtins[] = {
    {.name = "plot",
     .kind = BUILTIN_VERB,
     .run = run_plot,
     .lazy = true,
     .least = 1,
     .most = ANY_COUNT,
     .options = "to title xlabel ylabel range yrange log size aspect labels style x y samples "
                "alpha order level eta energy orbits points plane keep",
     .usage = "plot what, ..., range = [from, to], to = \"file.svg\"",
     .help = "Draws series, formulas, functions, lists of numbers and lists of rows, or a standard "
             "picture such as \"phase\". It needs gnuplot, except to write the points as CSV. "
             "Without `to` it draws in the terminal. `help plots` lists the options.",
     .example = "potential pendulum\nplot f, period, range = [0, 0.9], to = \"period.csv\""},
    {0},
};

const Topic plots_topic = {
    .name = "plots", .title = "Plots", .builtins = builtins, .explain = explain};
