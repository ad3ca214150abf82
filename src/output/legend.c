#include "output/legend.h"

#include "base/utf8.h"

#include <math.h>

size_t legend_width(const Panel *panel)
{
    size_t widest = 0;
    for (size_t i = 0; i < panel->count; i++) {
        const Trace *trace = panel->traces[i];
        size_t width = 0;
        for (const char *c = trace->label; c && *c && trace->style != TRACE_TEXT; c++)
            width += utf8_starts_character(*c);
        widest = width > widest ? width : widest;
    }
    return widest;
}

static double place_on(const Axis *axis, double value)
{
    return axis->logarithmic ? log(value / axis->from) / log(axis->to / axis->from)
                             : (value - axis->from) / (axis->to - axis->from);
}

const char *legend_free_corner(const Panel *panel, const Axis *x, const Axis *y, long panel_width,
                               long panel_height)
{
    static const char *const corners[] = {"left top", "right top", "left bottom", "right bottom"};
    bool taken[4] = {false};
    double rows = 0;
    for (size_t i = 0; i < panel->count; i++)
        rows += panel->traces[i]->label != NULL;
    /* The shares of the frame that it takes, guessed on the safe side. */
    const double width = (8.0 * (double)legend_width(panel) + 60) / ((double)panel_width - 130);
    const double height = (21 * rows + 10) / ((double)panel_height - 120);
    for (size_t i = 0; i < panel->count; i++) {
        const Trace *trace = panel->traces[i];
        for (const Point *p = trace->points; p != trace->points + trace->count; p++) {
            const double across = place_on(x, p->x), up = place_on(y, p->y);
            for (size_t k = 0; k < 4; k++)
                taken[k] |= (k & 1 ? 1 - across : across) < width && (k & 2 ? up : 1 - up) < height;
        }
    }
    for (size_t k = 0; k < 4 && width < 1 && height > 0 && height < 1; k++)
        if (!taken[k])
            return corners[k];
    return NULL;
}
