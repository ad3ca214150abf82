#include "signals.h"

#include "base/budget.h"
#include "output/sink.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_int interrupt_mode;
static atomic_bool interrupted;

static _Noreturn void exit_interrupted(void)
{
    static const char message[] = "\npend: interrupted\n";
    sink_abandon_all();
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(EXIT_INTERRUPTED);
}

static void on_interrupt(int number)
{
    (void)number;
    interrupted = true;
    if (interrupt_mode == INTERRUPT_PROMPT)
        return;
    if (budget_interrupt())
        exit_interrupted();
    /* One operation of GMP on huge numbers can take many seconds, and polls nothing. */
    if (interrupt_mode == INTERRUPT_SCRIPT)
        alarm(1);
}

static void on_termination(int number)
{
    sink_abandon_all();
    signal(number, SIG_DFL);
    raise(number);
}

static void on_alarm(int number)
{
    if (!interrupted)
        on_termination(number);
    else if (budget_stopped())
        exit_interrupted();
}

/* Without SA_RESTART, so that Ctrl-C also ends a wait for input. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void signals_install(void)
{
    handle(SIGINT, on_interrupt);
    handle(SIGALRM, on_alarm);
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
    static const int fatal[] = {SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGUSR1, SIGUSR2};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        /* One that nohup has turned off stays off. */
        struct sigaction present;
        if (sigaction(fatal[i], NULL, &present) == 0 && present.sa_handler != SIG_IGN)
            handle(fatal[i], on_termination);
    }
}

void signals_set_mode(InterruptMode mode)
{
    interrupt_mode = (int)mode;
    interrupted = false;
    budget_reset();
}

bool signals_interrupted(void)
{
    return interrupted;
}
