#include "recording/layout.h"

#include "base/memory.h"
#include "recording/plausible.h"

#include <string.h>

Run *layout_add_run(Layout *layout, size_t time, size_t signal)
{
    layout->runs = memory_grow(layout->runs, &layout->capacity, layout->count + 1, sizeof(Run));
    layout->runs[layout->count] =
        signal == NO_COLUMN ? (Run){time, {0}, 0, NO_COLUMN} : (Run){time, {signal}, 1, NO_COLUMN};
    return &layout->runs[layout->count++];
}

bool layout_uses(const Layout *layout, size_t column)
{
    for (const Run *run = layout->runs; run < layout->runs + layout->count; run++) {
        if (run->time == column || run->length == column)
            return true;
        for (size_t k = 0; k < run->signal_count; k++)
            if (run->signals[k] == column)
                return true;
    }
    return false;
}

void layout_describe(Text *out, const Layout *layout, const Grid *grid)
{
    static const char *const signals[] = {"angle", "position", "angular velocity", "amplitude"};
    const Run *run = &layout->runs[0];
    const bool table = layout->reading == READING_PERIODS;
    if (layout->count > 1)
        text_printf(out, "%zu runs side by side, the first with ", layout->count);
    text_add(out, table ? "period from " : "time from ");
    if (run->time == NO_COLUMN)
        text_add(out, "the rate");
    else
        grid_name_column(out, grid, run->time);
    const bool energies = table && grid->columns[run->signals[0]].heading.role == ROLE_ALPHA;
    if (run->signal_count)
        text_printf(out, ", %s from ", energies ? "alpha" : signals[layout->reading]);
    for (size_t i = 0; i < run->signal_count; i++) {
        text_add(out, i == 0 ? "" : i + 1 < run->signal_count ? ", " : " and ");
        grid_name_column(out, grid, run->signals[i]);
    }
    const Column *lengths = run->length == NO_COLUMN ? NULL : &grid->columns[run->length];
    if (lengths && lengths_differ(lengths->least, lengths->greatest)) {
        text_add(out, ", length from ");
        grid_name_column(out, grid, run->length);
    }
}

/* The signals from `from` to before `to` of every run. */
static void advise_columns(Text *out, const Layout *layout, Role role, size_t from, size_t to)
{
    const bool several = layout->count > 1 || to - from > 1;
    text_printf(out, "%s = %s", role_name(role), several ? "[" : "");
    for (size_t i = 0; i < layout->count; i++)
        for (size_t k = from; k < to && k < layout->runs[i].signal_count; k++)
            text_printf(out, "%s%zu", i || k > from ? ", " : "", layout->runs[i].signals[k] + 1);
    text_add(out, several ? "]" : "");
}

void layout_advise(Text *out, const Layout *layout)
{
    const size_t signals = layout->runs[0].signal_count;
    if (layout->reading != READING_POSITION) {
        advise_columns(out, layout, layout->reading == READING_ANGLE ? ROLE_ANGLE : ROLE_VELOCITY,
                       0, signals);
        return;
    }
    for (size_t k = 0; k < signals; k++) {
        text_add(out, k ? ", " : "");
        advise_columns(out, layout, k ? ROLE_Y : ROLE_X, k, k + 1);
    }
}

static bool is_listed(const Layouts *list, const Layout *layout)
{
    for (const Layout *other = list->items; other && other < list->items + list->count; other++)
        if (other->reading == layout->reading && other->count == layout->count &&
            memcmp(other->runs, layout->runs, layout->count * sizeof(Run)) == 0)
            return true;
    return false;
}

void layouts_add(Layouts *list, Layout layout)
{
    if (!layout.count || is_listed(list, &layout)) {
        memory_free(layout.runs);
        return;
    }
    list->items = memory_grow(list->items, &list->capacity, list->count + 1, sizeof layout);
    size_t at = list->count++;
    for (; at && list->items[at - 1].prior < layout.prior; at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = layout;
}

void layouts_clear(Layouts *list)
{
    for (size_t i = 0; i < list->count; i++)
        memory_free(list->items[i].runs);
    memory_free(list->items);
    status_free(list->doubt);
    text_clear(&list->hint);
    *list = (Layouts){0};
}
