#include "terminal/history.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>

enum { MOST_ENTRIES = 5000 };

static char *path; /* NULL where there is no file */

static void choose_path(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    Text text = {0};
    if (state && *state == '/')
        text_printf(&text, "%s/pend/history", state);
    else if (home && *home)
        text_printf(&text, "%s/.local/state/pend/history", home);
    path = text.length ? text_take(&text) : NULL;
}

/* With the folders above it, all private. Returns 0 or an error number. */
static int create_file(void)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    const int file = open(path, O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
    return file < 0 || close(file) != 0 ? errno : 0;
}

static void give_up_on(int error)
{
    if (!error)
        return;
    fprintf(stderr, "pend: warning: cannot keep the history in %s: %s\n", path, strerror(error));
    history_close();
}

void history_open(void)
{
    using_history();
    /* A time stamp before each entry is what tells Readline where one of several lines ends. */
    history_comment_char = '#';
    history_write_timestamps = 1;
    choose_path();
    if (path)
        give_up_on(create_file());
    if (path)
        read_history(path);
    const int entries = history_length;
    stifle_history(MOST_ENTRIES);
    if (path && entries > 2 * MOST_ENTRIES)
        give_up_on(write_history(path));
}

void history_remember(const char *entry)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!entry[strspn(entry, " \t\n")] || (last && strcmp(last->line, entry) == 0))
        return;
    add_history(entry);
    if (path)
        give_up_on(append_history(1, path));
}

void history_close(void)
{
    memory_free(path);
    path = NULL;
}
