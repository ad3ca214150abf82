#include "terminal/progress.h"

#include "base/budget.h"
#include "base/clock.h"
#include "base/text.h"
#include "output/screen.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum { ECHO_WIDTH = 2 }; /* of the ^C that the terminal may add to the line */
static const double first_delay = 1, redraw_delay = 0.2;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool output_is_on_screen;

static struct {
    char name[64]; /* empty where there is no job */
    double start, first_share, share;
    double next_drawing;
    int drawn; /* columns on the screen */
} job;

static void erase(void)
{
    if (job.drawn)
        fprintf(stderr, "\r%*s\r", job.drawn + ECHO_WIDTH, "");
    job.drawn = 0;
}

static void add_estimate(Text *line, double seconds)
{
    if (seconds < 90)
        text_printf(line, ", about %.0f s left", seconds < 1 ? 1 : seconds);
    else if (seconds < 90 * 60)
        text_printf(line, ", about %.0f min left", seconds / 60);
    else
        text_printf(line, ", about %.1f h left", seconds / 3600);
}

static void draw(double now)
{
    Text line = {0};
    text_printf(&line, "%s: %d%%", job.name, (int)(100 * job.share));
    if (job.share > job.first_share)
        add_estimate(&line, (now - job.start) * (1 - job.share) / (job.share - job.first_share));
    /* A line that wraps could not be erased. */
    const size_t columns = screen_columns(stderr);
    const size_t room = columns > ECHO_WIDTH ? columns - ECHO_WIDTH - 1 : 0;
    const int length = (int)(line.length < room ? line.length : room);
    /* A row of spaces ends on the next row only if output has left this one unfinished. */
    if (!job.drawn)
        fprintf(stderr, "%*s", (int)columns, "");
    job.drawn = length > job.drawn ? length : job.drawn;
    fprintf(stderr, "\r%-*.*s", job.drawn, length, text_string(&line));
    text_clear(&line);
}

static bool in_background(void)
{
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void advance(const char *name, double share)
{
    const double now = clock_wall();
    if (strncmp(name, job.name, sizeof job.name - 1) != 0 || share < job.share) {
        /* One stage of a long job hands the line to the next without a pause. */
        if (!*job.name)
            job.next_drawing = now + first_delay;
        snprintf(job.name, sizeof job.name, "%s", name);
        job.start = now;
        job.first_share = share;
    }
    job.share = share;
    if (now < job.next_drawing)
        return;
    job.next_drawing = now + redraw_delay;
    if (!in_background())
        draw(now);
}

static void observe(const char *name, double share)
{
    if (share >= 1) {
        progress_end();
        return;
    }
    pthread_mutex_lock(&lock);
    advance(name, share);
    pthread_mutex_unlock(&lock);
}

void progress_install(void)
{
    output_is_on_screen = isatty(STDOUT_FILENO);
    if (isatty(STDERR_FILENO))
        budget_on_progress(observe);
}

void progress_clear(void)
{
    pthread_mutex_lock(&lock);
    /* Rows that stream to the screen show the progress well enough. */
    if (*job.name && output_is_on_screen)
        job.next_drawing = clock_wall() + first_delay;
    erase();
    pthread_mutex_unlock(&lock);
}

void progress_end(void)
{
    pthread_mutex_lock(&lock);
    erase();
    job.name[0] = '\0';
    pthread_mutex_unlock(&lock);
}
