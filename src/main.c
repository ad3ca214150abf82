/* The program: it reads the command line, and drives the interpreter. */
#include "config.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/textfile.h"
#include "builtins/language/session.h"
#include "builtins/library.h"
#include "help/reference.h"
#include "options.h"
#include "output/draft.h"
#include "output/screen.h"
#include "preset.h"
#include "protocol/server.h"
#include "signals.h"
#include "terminal/progress.h"
#include "terminal/repl.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

static _Noreturn void out_of_memory(size_t bytes)
{
    draft_abandon_all();
    fprintf(stderr, "pend: error: out of memory: the system refused %zu more bytes\n", bytes);
    fflush(stdout);
    /* Other threads may be running, so no exit handler may. */
    _exit(EXIT_FAILURE);
}

/* Where a standard stream is closed, the first file opened would take its number and receive its
 * output. A descriptor that is open the wrong way holds the place, and fails as a closed one. */
static void hold_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static void report(Status status)
{
    fprintf(stderr, "pend: error: %s\n", status->message);
    status_free(status);
}

static RunResult run_text(Interp *in, const Step *step)
{
    Text text = {0};
    const bool input = step->kind == STEP_INPUT;
    Status status = input ? textfile_read(&text, NULL, LIMIT_SCRIPT_BYTES)
                          : textfile_decode(&text, step->argument, strlen(step->argument));
    RunResult result = RUN_ERROR;
    if (status)
        report(status);
    else
        result = interp_run(in, input ? "<stdin>" : "-e", text_string(&text), text.length);
    text_clear(&text);
    return result;
}

static RunResult run_step(Interp *in, const Step *step)
{
    if (signals_interrupted())
        return RUN_INTERRUPTED;
    switch (step->kind) {
    case STEP_PRESET:
        return preset_expression(in, step->argument);
    case STEP_PRESET_TEXT:
        preset_text(in, step->argument);
        return RUN_OK;
    case STEP_FILE:
        return interp_run_file(in, step->argument);
    default:
        return run_text(in, step);
    }
}

static int exit_status(RunResult result)
{
    if (result == RUN_OK || result == RUN_QUIT)
        return EXIT_SUCCESS;
    return result == RUN_SYNTAX_ERROR ? EXIT_USAGE : EXIT_FAILURE;
}

static void before_output(void *context)
{
    (void)context;
    progress_clear();
}

static void after_statement(void *context, const char *text)
{
    progress_end();
    session_after_statement(context, text);
}

static Interp *start_interpreter(const Options *options)
{
    if (!options->quiet)
        progress_install();
    Interp *in = interp_new(library_topics, (Host){.out = stdout,
                                                   .err = stderr,
                                                   .quiet = options->quiet,
                                                   .colour = screen_has_colour(stderr),
                                                   .before_output = before_output,
                                                   .after_statement = after_statement});
    interp_host(in)->context = in;
    return in;
}

static int run(const Options *options)
{
    if (options->threads)
        budget_set_threads(options->threads);
    if (options->memory)
        budget_set_memory(options->memory);
    if (options->protocol)
        return protocol_serve(options->quiet) ? EXIT_SUCCESS : EXIT_FAILURE;
    Interp *in = start_interpreter(options);
    if (options->interactive) {
        signals_set_mode(INTERRUPT_STATEMENT);
        repl_fit_results(in);
    }
    RunResult result = RUN_OK;
    size_t done = 0;
    while (result == RUN_OK && done < options->step_count)
        result = run_step(in, &options->steps[done++]);
    progress_end();
    /* The REPL is the place to look into a script that failed, but not into bad usage. */
    const bool presets_failed = result != RUN_OK && done <= options->preset_count;
    if (options->interactive && result != RUN_QUIT && !presets_failed)
        result = repl_run(in);
    interp_free(in);
    return exit_status(result);
}

static int perform(const Options *options)
{
    switch (options->task) {
    case TASK_HELP:
        options_print_help(stdout);
        return EXIT_SUCCESS;
    case TASK_VERSION:
        printf("%s\nLicence: GPL-3.0-or-later. Uses GMP %s and MPFR %s.\n", PACKAGE_STRING,
               gmp_version, mpfr_get_version());
        return EXIT_SUCCESS;
    case TASK_REFERENCE: {
        Text page = {0};
        reference_write(&page, library_topics);
        fputs(text_string(&page), stdout);
        text_clear(&page);
        return EXIT_SUCCESS;
    }
    default:
        return run(options);
    }
}

/* After an earlier failure, which has been reported, it stays silent. */
static int flush_output(int code)
{
    errno = 0;
    if ((fflush(stdout) == 0 && !ferror(stdout)) || code != EXIT_SUCCESS)
        return code;
    report(fail("cannot write standard output: %s", strerror(errno ? errno : EIO)));
    return EXIT_FAILURE;
}

/* The default buffer for a file or a pipe makes a system call of every few long terms. */
static void widen_output(void)
{
    static char buffer[1 << 16];
    if (!isatty(STDOUT_FILENO))
        setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
}

int main(int argc, char **argv)
{
    hold_standard_descriptors();
    widen_output();
    memory_install(out_of_memory);
    signals_install();
    atexit(draft_abandon_all); /* for a library that gives up, as OpenMP's runtime may */
    Options options;
    Status status = options_parse(&options, argc, argv, isatty(STDIN_FILENO));
    int code = EXIT_USAGE;
    if (status) {
        report(status);
        fputs("Try 'pend --help'.\n", stderr);
    } else {
        code = perform(&options);
    }
    options_clear(&options);
    mpfr_free_cache();
    code = flush_output(code);
    if (signals_interrupted())
        signals_die(SIGINT);
    return code;
}
