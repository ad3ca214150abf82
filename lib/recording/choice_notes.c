#include "recording/choice.h"

enum { COLUMNS_TO_LIST = 6 };

/* Why a column that might have been read was not, or NULL where nobody would expect it to be. */
static const char *excuse(const Choice *choice, const Attempt *best, size_t at)
{
    const Column *column = &choice->grid->columns[at];
    const Layout *taken = best->layout;
    const bool table = taken->reading == READING_PERIODS;
    if (layout_uses(taken, at) || column->numbers <= column->texts)
        return NULL;
    const bool expected =
        column->named == ROLE_ANGLE ||
        (table && (column->named == ROLE_AMPLITUDE || column->heading.role == ROLE_PERIOD));
    if (expected && !column_varies(column))
        return " (it never changes)";
    const char *reason = expected ? "" : NULL;
    for (const Attempt *a = choice->attempts; a < choice->attempts + choice->tried; a++) {
        const Layout *layout = a->layout;
        if (!layout_uses(layout, at) || layout->prior < taken->prior)
            continue;
        if (!a->failure && layout->polar && best->firm)
            return " (it is measured about the origin, which is not the pivot)";
        if (!a->failure)
            return a->outline.law == LAW_BROKEN && best->outline.law != LAW_BROKEN
                       ? " (its periods break the pendulum's law)"
                       : "";
        if (!layout->guessed || layout->reading != READING_POSITION)
            reason = " (no pendulum swings in it)";
    }
    return reason;
}

static void note_passed_over(const Choice *choice, const Attempt *best)
{
    Text names = {0};
    size_t count = 0;
    for (size_t i = 0; i < choice->grid->width && count <= COLUMNS_TO_LIST; i++) {
        const char *reason = excuse(choice, best, i);
        if (!reason)
            continue;
        text_add(&names, count ? ", " : "");
        if (count++ == COLUMNS_TO_LIST) {
            text_add(&names, "...");
        } else {
            grid_name_column(&names, choice->grid, i);
            text_add(&names, reason);
        }
    }
    Remarks *remarks = &choice->recording->remarks;
    const char *layout = text_string(&choice->recording->layout);
    const Layout *taken = best->layout;
    const bool named = choice->grid->columns[taken->runs[0].signals[0]].name.length > 0;
    if (count || (taken->guessed && (named || taken->reading != READING_ANGLE)))
        remark(remarks, REMARK_NOTE, "taking %s%s%s", layout, count ? "; passing over " : "",
               text_string(&names));
    text_clear(&names);
}

/* With a rate, rows are counted, though a column might number the frames. */
static void warn_of_frames(const Choice *choice, const Layout *taken)
{
    for (size_t i = 0; i < choice->list.count && taken->runs[0].time == NO_COLUMN; i++) {
        const size_t time = choice->list.items[i].runs[0].time;
        if (time != NO_COLUMN)
            remark(&choice->recording->remarks, REMARK_WARNING,
                   "the rate is taken for rows a second: add time = %zu if it is that of the "
                   "frames in that column",
                   time + 1);
    }
}

void choice_explain(const Choice *choice, const Attempt *best)
{
    if (!roles_given(choice->options))
        note_passed_over(choice, best);
    if (best->layout->polar)
        remark(&choice->recording->remarks, REMARK_NOTE,
               "the angle is computed about the origin of x and y: if that is not the pivot, add "
               "x = COLUMN, y = COLUMN");
    warn_of_frames(choice, best->layout);
}
