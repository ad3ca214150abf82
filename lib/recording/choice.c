/* Tries the readings of a grid, the likeliest first, and takes the one in which a pendulum swings.
 */
#include "recording/choice.h"

#include "base/budget.h"
#include "base/memory.h"
#include "recording/columns.h"
#include "recording/readers.h"

enum { HEADERS_TO_CHECK = 200, RIVALS_TO_LIST = 4, GUESSED_CYCLES = 5 };

static Status check_inner_headers(const Grid *grid)
{
    const Sheet *sheet = grid->sheet;
    size_t checked = 0;
    for (size_t i = grid->body; i < sheet->row_count && checked < HEADERS_TO_CHECK; i++) {
        if (!sheet->rows[i].numbers) {
            TRY(grid_check_header(grid, &sheet->rows[i]));
            checked++;
        }
    }
    return OK;
}

/* The height of a bob goes twice as fast, and so may swing in a trace too short for its angle. */
static bool is_half_of_arc(const Choice *choice, const Layout *layout)
{
    for (const Attempt *a = choice->attempts; a < choice->attempts + choice->tried; a++)
        if (a->arc && a->failure && layout->guessed &&
            layout_uses(a->layout, layout->runs[0].signals[0]))
            return true;
    return false;
}

static Status try_next(Choice *choice)
{
    const Layout *layout = &choice->list.items[choice->tried];
    Attempt *attempt = &choice->attempts[choice->tried++];
    Recording found = {0};
    *attempt = (Attempt){.layout = layout,
                         .failure = read_layout(&found, choice->grid, layout, choice->options)};
    attempt->outline = outline_of(&found);
    attempt->arc = found.geometric;
    attempt->firm = found.geometric && !found.shallow;
    if (!attempt->failure && is_half_of_arc(choice, layout))
        attempt->failure = refuse_stillness(&(Recording){.layout = found.layout},
                                            choice->grid->sheet->text, choice->options);
    /* The integral of noise wanders, and may seem to swing once or twice. */
    if (!attempt->failure && layout->guessed && layout->reading == READING_VELOCITY &&
        attempt->outline.cycles < GUESSED_CYCLES)
        attempt->failure = fail("too few cycles");
    if (!attempt->failure && !choice->held) {
        choice->held = attempt;
        *choice->recording = found;
    } else {
        recording_clear(&found);
    }
    return budget_check();
}

static bool agree(const Attempt *a, const Attempt *b)
{
    Outline first = a->outline, second = b->outline;
    /* An angle and its velocity are in one unit, whichever it is. */
    if (!first.unit && !second.unit && a->layout->reading != b->layout->reading)
        first.unit = second.unit = UNIT_RADIAN;
    return outlines_agree(&first, &second);
}

static bool is_patchy(const Attempt *attempt)
{
    return attempt->outline.share < 0.25;
}

/* Rows counted at the rate of the frames make the period some times too short. */
static bool is_hurried(const Attempt *attempt)
{
    return attempt->layout->runs[0].time == NO_COLUMN && attempt->outline.period < 0.4;
}

/* Whether the data speak so plainly for one reading that the headings do not count. */
static bool outweighs(const Attempt *a, const Attempt *b)
{
    /* Only about the pivot is a polar angle the pendulum's. */
    if (b->layout->polar && a->firm && 2 * a->outline.share > b->outline.share && !agree(a, b))
        return true;
    if (is_patchy(b) && a->outline.share > 3 * b->outline.share)
        return true;
    if (is_hurried(b) && a->layout->runs[0].time != NO_COLUMN && is_usual_period(a->outline.period))
        return true;
    /* Three nameless axes are likelier a gyroscope's than one of them an angle that breaks the law.
     */
    const bool gyroscope = a->layout->guessed && a->layout->runs[0].signal_count == SIGNALS_MOST;
    if (b->outline.law == LAW_BROKEN && a->outline.law > (gyroscope ? LAW_BROKEN : LAW_UNSURE) &&
        !agree(a, b) && 2 * a->outline.share > b->outline.share)
        return true;
    /* A sensor that is not mounted square shows a little of the swing about its other axes. */
    return a->layout->contested && b->layout->contested && !a->layout->guessed &&
           !b->layout->guessed && 2 * a->outline.share > b->outline.share &&
           a->outline.amplitude > 3 * b->outline.amplitude;
}

static bool is_peer(const Attempt *a, const Attempt *best)
{
    return !a->failure && a->layout->contested && best->layout->contested &&
           a->layout->prior == best->layout->prior && !outweighs(best, a);
}

static bool is_rival(const Attempt *a, const Attempt *best)
{
    return is_peer(a, best) && !agree(a, best);
}

static bool has_rival(const Choice *choice, const Attempt *best)
{
    for (size_t i = 0; i < choice->tried; i++)
        if (is_rival(&choice->attempts[i], best))
            return true;
    return false;
}

/* How many readings of other columns find the same motion: a velocity or a position beside its
 * angle. */
static size_t count_witnesses(const Choice *choice, const Attempt *a)
{
    size_t count = 0;
    for (const Attempt *b = choice->attempts; b < choice->attempts + choice->tried; b++)
        count += !b->failure && agree(a, b) &&
                 (a->layout->reading == READING_ANGLE) != (b->layout->reading == READING_ANGLE) &&
                 !layout_uses(a->layout, b->layout->runs[0].signals[0]);
    return count;
}

static Status ask(const Choice *choice, const Attempt *best)
{
    Text readings = {0};
    size_t listed = 0;
    for (const Attempt *a = choice->attempts; a < choice->attempts + choice->tried; a++) {
        if ((a != best && !is_rival(a, best)) || listed++ >= RIVALS_TO_LIST)
            continue;
        text_add(&readings, listed > 1 ? "; or " : "");
        layout_advise(&readings, a->layout);
        outline_describe(&readings, &a->outline);
    }
    if (best->layout->guessed && best->layout->reading == READING_ANGLE)
        text_add(&readings, "; or a list of the columns if each is a run; or velocity = COLUMN for "
                            "a gyroscope");
    const Status status = fail_with_columns(
        choice->grid, "it can be read in ways that disagree: add %s", text_string(&readings));
    text_clear(&readings);
    return status;
}

static Status settle_rivalry(Choice *choice, const Attempt **best)
{
    while (choice->tried < choice->list.count)
        TRY(try_next(choice));
    const Attempt *first = *best, *end = choice->attempts + choice->tried;
    for (const Attempt *a = choice->attempts; a < end; a++)
        if (is_peer(a, first) && count_witnesses(choice, a) > count_witnesses(choice, *best))
            *best = a;
    for (const Attempt *a = choice->attempts; a < end; a++)
        if (is_rival(a, *best) && count_witnesses(choice, a) == count_witnesses(choice, *best))
            return ask(choice, *best);
    return OK;
}

/* The failure of the likeliest reading, unless the list knows better what is missing. */
static Status refuse(Choice *choice)
{
    Status *cause = &choice->list.doubt;
    for (Attempt *a = choice->attempts; !*cause && a < choice->attempts + choice->tried; a++)
        if (!a->layout->guessed || a->layout->reading != READING_POSITION)
            cause = &a->failure;
    Status status = *cause;
    *cause = OK;
    if (!status)
        status = fail_with_columns(choice->grid,
                                   "no column with a changing angle was found: add angle = COLUMN, "
                                   "or x and y, or velocity, or amplitude and period");
    return choice->list.hint.length
               ? status_prefix(status, "%s; otherwise, ", text_string(&choice->list.hint))
               : status;
}

static Status find_best(Choice *choice, const Attempt **best)
{
    while (choice->tried < choice->list.count) {
        const Layout *next = &choice->list.items[choice->tried];
        if (*best && !is_patchy(*best) && !is_hurried(*best) &&
            (*best)->outline.law != LAW_BROKEN && !((*best)->layout->polar && !next->guessed) &&
            !(next->contested && next->prior == (*best)->layout->prior))
            break;
        TRY(try_next(choice));
        const Attempt *attempt = &choice->attempts[choice->tried - 1];
        if (!attempt->failure && (!*best || outweighs(attempt, *best)))
            *best = attempt;
    }
    if (!*best)
        return failure_certain(refuse(choice));
    return has_rival(choice, *best) ? settle_rivalry(choice, best) : OK;
}

static Status choose(Choice *choice, Grid *grid, const Sheet *sheet)
{
    TRY(grid_read(grid, sheet));
    TRY(check_inner_headers(grid));
    TRY(roles_assign(grid, choice->options));
    if (!layouts_of_tables(&choice->list, grid, choice->options))
        layouts_of_traces(&choice->list, grid, choice->options);
    choice->attempts = memory_new(choice->list.count, sizeof *choice->attempts);
    const Attempt *best = NULL;
    TRY(find_best(choice, &best));
    if (best != choice->held) {
        recording_clear(choice->recording);
        TRY(read_layout(choice->recording, grid, best->layout, choice->options));
    }
    choice_explain(choice, best);
    return OK;
}

/* In a first line of headings, as "time, measured, simulated", the word is of its column alone. */
static bool heads_only_others_as_simulated(const Grid *grid, const Recording *found)
{
    const Row *row = grid->header ? &grid->sheet->rows[grid->header - 1] : NULL;
    return row && row->line == 1 && row->count &&
           !words_match(span_of_text(&found->layout), "simulated");
}

Status read_columns(Recording *recording, const Sheet *sheet, const LoadOptions *options)
{
    Grid grid;
    Recording found = {0};
    Choice choice = {.grid = &grid, .options = options, .recording = &found};
    const Status status = choose(&choice, &grid, sheet);
    recording->simulated &= !heads_only_others_as_simulated(&grid, &found);
    recording_absorb(recording, &found);
    for (size_t i = 0; i < choice.tried; i++)
        status_free(choice.attempts[i].failure);
    memory_free(choice.attempts);
    layouts_clear(&choice.list);
    grid_clear(&grid);
    return status;
}
