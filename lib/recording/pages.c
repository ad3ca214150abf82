/* Reads the sheets of a workbook that the options name, or else the one in which a pendulum swings.
 */
#include "recording/readers.h"

#include "base/budget.h"
#include "base/memory.h"
#include "recording/plausible.h"

enum { SHEETS_TO_LIST = 8 };

typedef struct {
    Recording recording;
    Status failure;
    Outline outline;
} Attempt;

static void name_sheet(Text *out, const Workbook *book, size_t i)
{
    text_printf(out, "%zu ", i + 1);
    quote_excerpt(out, span_of(book->pages[i].name));
}

static void list_sheets(Text *out, const Workbook *book)
{
    for (size_t i = 0; i < book->count && i < SHEETS_TO_LIST; i++) {
        text_add(out, i ? ", " : "; the sheets are ");
        name_sheet(out, book, i);
    }
    text_add(out, book->count > SHEETS_TO_LIST ? ", ..." : "");
}

static Status read_page(Recording *out, const Workbook *book, size_t i, const LoadOptions *options)
{
    const Page *page = &book->pages[i];
    LoadOptions own = *options;
    /* Numbers come with a point, whatever mark the cells of text have. */
    if (page->tabbed)
        own.dialect = (TableDialect){'\t', (char)(own.dialect.decimal == '.' ? '.' : 0), false};
    Text name = {0};
    text_add(&name, "sheet ");
    quote_excerpt(&name, span_of(page->name));
    Recording part = {0};
    const Status status = read_text(&part, span_of_text(&page->text), &own);
    text_printf(&out->layout, "%s, %s", text_string(&name), text_string(&part.layout));
    out->remarks.subject = book->count > 1 ? text_string(&name) : NULL;
    recording_absorb(out, &part);
    out->remarks.subject = NULL;
    const Status named = status_prefix(status, "in %s, ", text_string(&name));
    text_clear(&name);
    return named;
}

static Status find_sheet(size_t *out, const Workbook *book, ColumnName name)
{
    Match best = MATCH_NONE;
    bool tied = false;
    for (size_t i = 0; i < book->count; i++) {
        const Match match = name.heading ? words_match(span_of(book->pages[i].name), name.heading)
                            : name.number == i + 1 ? MATCH_EXACT
                                                   : MATCH_NONE;
        tied = match == best || (tied && match < best);
        *out = match > best ? i : *out;
        best = match > best ? match : best;
    }
    if (best && !tied)
        return OK;
    Text message = {0};
    if (name.heading)
        text_printf(&message, "%s sheet is named \"%s\"", best ? "more than one" : "no",
                    name.heading);
    else
        text_printf(&message, "there is no sheet %zu", name.number);
    list_sheets(&message, book);
    const Status status = fail("%s", text_string(&message));
    text_clear(&message);
    return status;
}

static Status read_chosen(Recording *recording, const Workbook *book, const LoadOptions *options)
{
    for (size_t k = 0; k < options->sheets.count; k++) {
        size_t i = 0;
        TRY(find_sheet(&i, book, options->sheets.names[k]));
        Recording part = {0};
        Status status = read_page(&part, book, i, options);
        if (!status)
            status = status_prefix(recording_join(recording, &part, "the first"),
                                   "as for sheet %zu, ", i + 1);
        recording_clear(&part);
        TRY(status);
    }
    return OK;
}

/* The failure in the largest sheet, which most likely holds the data. */
static Status refuse(const Workbook *book, Attempt *attempts)
{
    size_t largest = 0;
    for (size_t i = 0; i < book->count; i++)
        largest = book->pages[i].text.length > book->pages[largest].text.length ? i : largest;
    Text sheets = {0};
    if (book->count > 1)
        list_sheets(&sheets, book);
    const Status cause = attempts[largest].failure;
    const Status status = fail_as(cause->kind, "%s%s", cause->message, text_string(&sheets));
    text_clear(&sheets);
    return status;
}

/* A sheet whose columns had to be guessed yields to one with headings. */
static bool competes(const Attempt *attempt, const Attempt *best)
{
    return !attempt->failure && attempt->recording.guessed == best->recording.guessed;
}

static bool agree(const Attempt *a, const Attempt *b)
{
    return a->recording.trial_count && b->recording.trial_count &&
           outlines_agree(&a->outline, &b->outline);
}

/* Asks where the sheets disagree, and else notes those that are left. */
static Status report_others(const Workbook *book, Attempt *attempts, Attempt *best)
{
    Text rivals = {0}, all = {0}, others = {0};
    size_t listed = 0, passed = 0;
    bool disagree = false, alike = true;
    for (size_t i = 0; i < book->count; i++) {
        const Attempt *attempt = &attempts[i];
        if (attempt != best && book->pages[i].text.length > 1 && passed++ < SHEETS_TO_LIST) {
            text_add(&others, others.length ? ", " : "");
            name_sheet(&others, book, i);
            text_add(&others, attempt->failure ? " (it does not load)" : "");
        }
        if (!competes(attempt, best))
            continue;
        disagree |= attempt != best && !agree(attempt, best);
        alike &= recording_is_like(&attempt->recording, &best->recording);
        text_printf(&all, "%s%zu", all.length ? ", " : "", i + 1);
        if (listed++ < SHEETS_TO_LIST) {
            text_printf(&rivals, "%ssheet = %zu for ", rivals.length ? "; or " : "", i + 1);
            quote_excerpt(&rivals, span_of(book->pages[i].name));
            outline_describe(&rivals, &attempt->outline);
        }
    }
    Text together = {0};
    if (listed > 1 && alike)
        text_printf(&together, "; %s sheet = [%s] to take them together", disagree ? "or" : "add",
                    text_string(&all));
    const Status status = disagree ? fail("several sheets hold swings, and they differ: add %s%s",
                                          text_string(&rivals), text_string(&together))
                                   : OK;
    if (passed)
        remark(&best->recording.remarks, REMARK_NOTE, "taking sheet %zu; passing over %s%s%s",
               (size_t)(best - attempts) + 1, text_string(&others),
               passed > SHEETS_TO_LIST ? ", ..." : "", text_string(&together));
    text_clear(&rivals);
    text_clear(&all);
    text_clear(&others);
    text_clear(&together);
    return status;
}

static Status choose(Recording *recording, const Workbook *book, Attempt *attempts,
                     const LoadOptions *options)
{
    Attempt *best = NULL;
    for (size_t i = 0; i < book->count; i++) {
        Attempt *attempt = &attempts[i];
        attempt->failure = read_page(&attempt->recording, book, i, options);
        attempt->outline = outline_of(&attempt->recording);
        TRY(budget_check());
        if (!attempt->failure &&
            (!best || (best->recording.guessed && !attempt->recording.guessed)))
            best = attempt;
    }
    if (!best)
        return refuse(book, attempts);
    TRY(report_others(book, attempts, best));
    recording_absorb(recording, &best->recording);
    return OK;
}

Status read_workbook(Recording *recording, const Workbook *book, const LoadOptions *options)
{
    if (options->sheets.count)
        return read_chosen(recording, book, options);
    Attempt *attempts = memory_new(book->count, sizeof *attempts);
    const Status status = choose(recording, book, attempts, options);
    for (size_t i = 0; i < book->count; i++) {
        recording_clear(&attempts[i].recording);
        status_free(attempts[i].failure);
    }
    memory_free(attempts);
    return status;
}
