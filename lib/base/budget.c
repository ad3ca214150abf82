#include "base/budget.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { STOP_INTERRUPT = 1, STOP_LIMIT = 2 };
static atomic_int stop;
static _Atomic(const char *) limit_reason;
static atomic_size_t memory_limit;
static int thread_count;
static void (*progress_observer)(const char *job, double share);

bool budget_stopped(void)
{
    return atomic_load_explicit(&stop, memory_order_relaxed) != 0;
}

bool budget_interrupt(void)
{
    return (atomic_fetch_or(&stop, STOP_INTERRUPT) & STOP_INTERRUPT) != 0;
}

void budget_raise(const char *reason)
{
    if (!(atomic_fetch_or(&stop, STOP_LIMIT) & STOP_LIMIT))
        atomic_store(&limit_reason, reason);
}

void budget_reset(void)
{
    atomic_store(&stop, 0);
}

static void add_size(Text *out, double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
        bytes /= 1000;
    text_printf(out, "%.3g %s", isfinite(bytes) ? bytes : 1e300, units[unit]);
}

static Status memory_failure(Text *message)
{
    text_add(message, "the limit is ");
    add_size(message, (double)budget_memory());
    Status status = fail_as(FAILURE_LIMIT, "%s (see --max-memory)", text_string(message));
    text_clear(message);
    return status;
}

Status budget_check(void)
{
    const int flags = atomic_load(&stop);
    if (!flags)
        return OK;
    if (flags & STOP_INTERRUPT)
        return fail_as(FAILURE_INTERRUPT, "interrupted");
    const char *reason = atomic_load(&limit_reason);
    if (reason)
        return fail_as(FAILURE_LIMIT, "%s", reason);
    Text message = {0};
    text_add(&message, "out of memory: ");
    return memory_failure(&message);
}

Status budget_reserve(double bytes, const char *format, ...)
{
    if (bytes + (double)memory_used() <= (double)budget_memory())
        return budget_check();
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_add(&message, " needs about ");
    add_size(&message, bytes + (double)memory_used());
    text_add(&message, " of memory, and ");
    return memory_failure(&message);
}

static double container_limit(void)
{
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file)
        return INFINITY;
    const double bytes = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

static double process_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    /* Address space also holds code, stacks and malloc's reserves, which are not counted. */
    return 0.6 * (double)limit.rlim_cur;
}

size_t budget_memory(void)
{
    if (!atomic_load(&memory_limit)) {
        const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
        const double process = fmin(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA));
        budget_set_memory((size_t)(0.75 * fmin(fmin(machine, container_limit()), process)));
    }
    return atomic_load(&memory_limit);
}

void budget_set_memory(size_t bytes)
{
    atomic_store(&memory_limit, bytes);
}

int budget_threads(void)
{
#ifdef _OPENMP
    return thread_count ? thread_count : omp_get_max_threads();
#else
    return 1;
#endif
}

void budget_set_threads(int threads)
{
    thread_count = threads;
}

void budget_progress(const char *job, double share)
{
    if (progress_observer)
        progress_observer(job, share);
}

void budget_on_progress(void (*observer)(const char *job, double share))
{
    progress_observer = observer;
}
