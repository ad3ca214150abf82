#include "fuzz.h"

#include "base/budget.h"
#include "base/memory.h"

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

/* In processor time, so that a busy machine makes no findings. */
enum { INTERRUPT_AFTER_MICROSECONDS = 50000, DEAF_AFTER_SECONDS = 10 };
enum { MEMORY_BUDGET = 64 << 20 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static volatile sig_atomic_t ticks;

static void on_tick(int signal_number)
{
    static const char complaint[] = "fuzz: the input ignores the interrupt\n";
    (void)signal_number;
    budget_interrupt();
    if (ticks++ && write(STDERR_FILENO, complaint, sizeof complaint - 1))
        abort();
}

static void start_once(void)
{
    static bool started;
    if (started)
        return;
    started = true;
    memory_install(NULL);
    budget_set_memory(MEMORY_BUDGET);
    budget_set_threads(1);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = on_tick, .sa_flags = SA_RESTART}, NULL);
    /* No input may start another program, such as gnuplot. */
    setenv("PATH", "/nonexistent", 1);
}

const char *fuzz_file(const char *bytes, size_t length)
{
    static FILE *file;
    static char path[32];
    if (!file)
        file = tmpfile();
    if (!file || ftruncate(fileno(file), 0) != 0 ||
        pwrite(fileno(file), bytes, length, 0) != (ssize_t)length)
        abort();
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static const struct itimerval stopped = {0},
                                  running = {.it_value = {0, INTERRUPT_AFTER_MICROSECONDS},
                                             .it_interval = {DEAF_AFTER_SECONDS, 0}};
    start_once();
    ticks = 0;
    budget_reset();
    setitimer(ITIMER_PROF, &running, NULL);
    fuzz_one((const char *)bytes, length);
    setitimer(ITIMER_PROF, &stopped, NULL);
    return 0;
}
