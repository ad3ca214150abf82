#include "terminal/repl.h"

#include "config.h"

#include "base/limits.h"
#include "base/locales.h"
#include "base/textfile.h"
#include "builtins/language/session.h"
#include "output/screen.h"
#include "signals.h"
#include "terminal/editor.h"
#include "terminal/history.h"
#include "terminal/progress.h"
#include "terminal/shorten.h"

#include <poll.h>
#include <unistd.h>

static size_t bytes_shown; /* by the present entry */

static Status show_fitted(void *context, const char *text)
{
    Text screen = {0};
    const size_t columns = screen_columns(stdout), rows = screen_rows(stdout);
    /* Many long results in a row, as from `solve`, would flood the screen. */
    const bool full = bytes_shown > columns * rows;
    if (fit_text(&screen, text, columns, full ? 2 : rows * 2 / 3))
        session_keep_whole(context, text);
    bytes_shown += screen.length;
    progress_clear();
    Sink *sink = sink_open_stream(stdout, "standard output");
    Status status = sink_close(sink, sink_write(sink, text_string(&screen), screen.length));
    text_clear(&screen);
    return status;
}

void repl_fit_results(Interp *in)
{
    if (isatty(STDOUT_FILENO))
        interp_host(in)->show = show_fitted;
}

/* Past the limit on a script it stops storing, and the interpreter refuses the line. */
static InputResult read_plain_line(Text *entry)
{
    const size_t start = entry->length;
    int c = 0;
    while ((c = getchar()) != EOF && c != '\n')
        if (entry->length <= LIMIT_SCRIPT_BYTES)
            text_add_char(entry, (char)c);
    if (signals_interrupted()) {
        clearerr(stdin);
        return INPUT_CANCELLED;
    }
    return c == EOF && entry->length == start ? INPUT_END : INPUT_LINE;
}

/* Lines up to the end of a statement. One that the input leaves unfinished is still run, so that
 * its error says what is missing. */
static InputResult read_entry(Text *entry, bool terminal)
{
    signals_set_mode(INTERRUPT_PROMPT);
    for (;;) {
        const InputResult result = terminal ? editor_read(entry) : read_plain_line(entry);
        if (result == INPUT_END && entry->length) {
            text_truncate(entry, entry->length - 1);
            return INPUT_LINE;
        }
        if (result != INPUT_LINE || !interp_needs_more(text_string(entry), entry->length))
            return result;
        text_add_char(entry, '\n');
    }
}

static RunResult run_entry(Interp *in, const Text *entry)
{
    signals_set_mode(INTERRUPT_STATEMENT);
    session_begin_entry(in);
    bytes_shown = 0;
    Text clean = {0};
    Status status = textfile_decode(&clean, text_string(entry), entry->length);
    if (status)
        fprintf(stderr, "pend: error: %s\n", status->message);
    /* Readline takes its letters from the user's locale; the language must not. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t users = uselocale(plain);
    const RunResult result =
        status ? RUN_ERROR : interp_run(in, "<input>", text_string(&clean), clean.length);
    uselocale(users);
    if (plain)
        freelocale(plain);
    progress_end();
    status_free(status);
    text_clear(&clean);
    return result;
}

/* No later result could reach anyone. */
static bool output_has_no_reader(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0;
}

static void open_terminal(Interp *in)
{
    FILE *screen = isatty(STDOUT_FILENO) ? stdout : stderr;
    if (!interp_host(in)->quiet)
        fputs(PACKAGE_STRING ". Type help for help; Tab completes; quit or Ctrl-D leaves.\n",
              screen);
    history_open();
    editor_open(in, screen);
}

RunResult repl_run(Interp *in)
{
    const bool terminal = isatty(STDIN_FILENO);
    if (terminal)
        open_terminal(in);
    RunResult result = RUN_OK;
    while (result != RUN_QUIT && !(result == RUN_ERROR && output_has_no_reader())) {
        Text entry = {0};
        const InputResult input = read_entry(&entry, terminal);
        if (input == INPUT_LINE && terminal)
            history_remember(text_string(&entry));
        if (input != INPUT_CANCELLED)
            result = input == INPUT_END ? RUN_QUIT : run_entry(in, &entry);
        text_clear(&entry);
    }
    history_close();
    return result;
}
