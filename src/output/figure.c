#include "output/figure.h"

#include "base/memory.h"
#include "output/cells.h"

#include <math.h>

unsigned colour_distinct(size_t index)
{
    /* Their yellow is left out: a thin line of it is lost on white. */
    static const unsigned colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                       0xe69f00, 0x56b4e9, 0x000000};
    return colours[index % (sizeof colours / sizeof *colours)];
}

unsigned colour_graded(size_t index, size_t count)
{
    /* Lightness falls all the way, so the order can be read without the hue. */
    static const unsigned stops[] = {0xf0b030, 0x40a890, 0x2068b0, 0x301860};
    const double place = count > 1 ? 3.0 * (double)index / (double)(count - 1) : 2;
    const size_t stop = place < 2 ? (size_t)place : 2;
    const double share = place - (double)stop;
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const double from = (stops[stop] >> shift) & 0xff, to = (stops[stop + 1] >> shift) & 0xff;
        colour |= (unsigned)lround(from + share * (to - from)) << shift;
    }
    return colour;
}

static void panel_free(Panel *panel)
{
    for (size_t i = 0; i < panel->count; i++) {
        memory_free(panel->traces[i]->label);
        memory_free(panel->traces[i]->points);
        memory_free(panel->traces[i]);
    }
    memory_free(panel->traces);
    memory_free(panel->title);
    memory_free(panel->x.label);
    memory_free(panel->y.label);
    memory_free(panel);
}

void figure_clear(Figure *figure)
{
    for (size_t i = 0; i < figure->count; i++)
        panel_free(figure->panels[i]);
    memory_free(figure->panels);
    memory_free(figure->title);
    *figure = (Figure){0};
}

void figure_set_text(char **field, const char *text)
{
    char *copy = text ? memory_string(text) : NULL;
    memory_free(*field);
    *field = copy;
}

void axis_suggest_label(Axis *axis, const char *label)
{
    if (!axis->label)
        figure_set_text(&axis->label, label);
}

Panel *figure_add_panel(Figure *figure, const char *title, const char *x_label, const char *y_label)
{
    Panel *panel = memory_new(1, sizeof *panel);
    figure_set_text(&panel->title, title);
    figure_set_text(&panel->x.label, x_label);
    figure_set_text(&panel->y.label, y_label);
    figure->panels =
        memory_grow(figure->panels, &figure->capacity, figure->count + 1, sizeof *figure->panels);
    return figure->panels[figure->count++] = panel;
}

Trace *panel_add_trace(Panel *panel, TraceStyle style, unsigned colour, const char *label)
{
    Trace *trace = memory_new(1, sizeof *trace);
    trace->style = style;
    trace->colour = colour;
    figure_set_text(&trace->label, label);
    panel->traces =
        memory_grow(panel->traces, &panel->capacity, panel->count + 1, sizeof *panel->traces);
    return panel->traces[panel->count++] = trace;
}

void trace_add_errors(Trace *trace, double x, double y, double x_error, double y_error)
{
    trace->points =
        memory_grow(trace->points, &trace->capacity, trace->count + 1, sizeof *trace->points);
    trace->points[trace->count++] = (Point){x, y, x_error, y_error};
}

void trace_add(Trace *trace, double x, double y)
{
    trace_add_errors(trace, x, y, 0, 0);
}

void trace_add_gap(Trace *trace)
{
    trace_add(trace, NAN, NAN);
}

bool trace_is_graph(const Trace *trace)
{
    for (size_t i = 1; i < trace->count; i++)
        if (trace->points[i].x < trace->points[i - 1].x)
            return false;
    return true;
}

static Status write_trace(Sink *sink, const Trace *trace, size_t panel, size_t index)
{
    Text row = {0};
    text_printf(&row, "%zu,", panel + 1);
    if (trace->label && *trace->label)
        csv_add_text(&row, trace->label);
    else
        text_printf(&row, "curve %zu", index + 1);
    const size_t heading = row.length;
    Status status = OK;
    for (const Point *p = trace->points; !status && p != trace->points + trace->count; p++) {
        if (!isfinite(p->x) || !isfinite(p->y))
            continue;
        text_truncate(&row, heading);
        if (trace->style == TRACE_MARKS)
            text_printf(&row, ",%.15g,,,\n", p->x);
        else if (trace->style == TRACE_ERROR_BARS)
            text_printf(&row, ",%.15g,%.15g,%.15g,%.15g\n", p->x, p->y, p->x_error, p->y_error);
        else
            text_printf(&row, ",%.15g,%.15g,,\n", p->x, p->y);
        status = sink_write(sink, row.bytes, row.length);
    }
    text_clear(&row);
    return status;
}

Status figure_write_csv(Sink *sink, const Figure *figure)
{
    static const char header[] = "panel,curve,x,y,x_error,y_error\n";
    TRY(sink_write(sink, header, sizeof header - 1));
    for (size_t i = 0; i < figure->count; i++)
        for (size_t j = 0; j < figure->panels[i]->count; j++)
            if (figure->panels[i]->traces[j]->count)
                TRY(write_trace(sink, figure->panels[i]->traces[j], i, j));
    return OK;
}
