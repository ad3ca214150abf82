#include "terminal/editor.h"

#include "output/screen.h"
#include "signals.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

/* Readline's callbacks take no context. */
static struct {
    const Interp *in;
    Text *entry;
    bool reading;
    InputResult result;
    Completions completions;
    size_t offered;
} editor;

/* The matches one at a time, which Readline frees: ours, then any files. */
static char *next_match(const char *prefix, int state)
{
    (void)state;
    const size_t index = editor.offered++;
    const Completions *found = &editor.completions;
    if (index < found->count)
        return strdup(found->words[index]);
    return found->files ? rl_filename_completion_function(prefix, index > found->count) : NULL;
}

static char **complete(const char *prefix, int start, int end)
{
    (void)end;
    Text before = {0};
    text_printf(&before, "%s%.*s", text_string(editor.entry), start, rl_line_buffer);
    editor.completions = completions_find(editor.in, text_string(&before), prefix);
    editor.offered = 0;
    text_clear(&before);
    char **matches = rl_completion_matches(prefix, next_match);
    completions_clear(&editor.completions);
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    return matches;
}

static void accept_line(char *line)
{
    editor.result = line ? INPUT_LINE : INPUT_END;
    editor.reading = false;
    if (line)
        text_add(editor.entry, line);
    free(line);
    rl_callback_handler_remove();
}

void editor_open(const Interp *in, FILE *screen)
{
    editor.in = in;
    /* Scripts are UTF-8. Readline keeps this choice where the environment names no locale. */
    if (!getenv("LC_ALL") && !getenv("LC_CTYPE") && !getenv("LANG"))
        setlocale(LC_CTYPE, "C.UTF-8");
    rl_readline_name = "pend";
    rl_outstream = screen;
    rl_persistent_signal_handlers = 1;
    rl_change_environment = 0;
    rl_attempted_completion_function = complete;
    static char breaks[] = COMPLETION_BREAKS;
    rl_completer_word_break_characters = breaks;
    rl_completer_quote_characters = "\"";
    rl_initialize();
    /* In the C locale, too, the bytes of a pasted α are text and not Meta keys. */
    rl_variable_bind("convert-meta", "off");
    rl_variable_bind("input-meta", "on");
    rl_variable_bind("output-meta", "on");
}

/* Whether a key waits, or the terminal has gone; false after a signal. Signals are let in only
 * during the wait itself, so that none can slip in just before it and go unseen. */
static bool wait_for_key(void)
{
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    bool ready = false;
    if (!rl_pending_signal() && !signals_interrupted()) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        ready = pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) > 0 || errno != EINTR;
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return ready;
}

static void handle_signal(void)
{
    const bool suspended = rl_pending_signal() == SIGTSTP;
    rl_check_signals();
    if (suspended)
        rl_forced_update_display();
}

static void cancel_line(void)
{
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    fputc('\n', rl_outstream);
    editor.result = INPUT_CANCELLED;
    editor.reading = false;
}

static const char *prompt(bool continued)
{
    /* Readline does not count what lies between \1 and \2. */
    if (screen_has_colour(rl_outstream))
        return continued ? "\1\033[1;34m\2 ...>\1\033[0m\2 " : "\1\033[1;34m\2pend>\1\033[0m\2 ";
    return continued ? " ...> " : "pend> ";
}

InputResult editor_read(Text *entry)
{
    editor.entry = entry;
    editor.reading = true;
    /* Readline misses a change of size that happens while a statement runs. */
    rl_reset_screen_size();
    rl_callback_handler_install(prompt(entry->length > 0), accept_line);
    while (editor.reading) {
        if (wait_for_key())
            rl_callback_read_char();
        else
            handle_signal();
        if (editor.reading && signals_interrupted())
            cancel_line();
    }
    return editor.result;
}
