#include "output/sink.h"

#include "base/budget.h"
#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct Sink {
    FILE *stream;
    bool owned;
    char *name;
    char *target, *draft; /* of a regular file: where it goes, and where it is written first */
    void (*notice)(void *context);
    void *context;
};

enum { MOST_DRAFTS = 8 };
static _Atomic(const char *) drafts[MOST_DRAFTS];

static void replace_draft(const char *old, const char *next)
{
    for (size_t i = 0; i < MOST_DRAFTS; i++)
        if (atomic_load(&drafts[i]) == old) {
            atomic_store(&drafts[i], next);
            return;
        }
}

void sink_abandon_all(void)
{
    for (size_t i = 0; i < MOST_DRAFTS; i++) {
        const char *draft = atomic_load(&drafts[i]);
        if (draft)
            unlink(draft);
    }
}

static Status write_failure(const Sink *sink)
{
    const int cause = errno;
    TRY(budget_check());
    return fail("cannot write %s: %s", sink->name,
                cause == EPIPE ? "the pipe was closed by its reader" : strerror(cause));
}

Sink *sink_open_stream(FILE *stream, const char *name)
{
    Sink *sink = memory_new(1, sizeof *sink);
    sink->stream = stream;
    sink->name = memory_string(name);
    return sink;
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* `old` describes the file that is to be replaced, or is NULL. A link to it stays a link. */
static FILE *open_draft(Sink *sink, const struct stat *old)
{
    if (old && access(sink->name, W_OK) != 0)
        return NULL;
    char *resolved = old ? realpath(sink->name, NULL) : NULL;
    sink->target = memory_string(resolved ? resolved : sink->name);
    free(resolved);
    const char *slash = strrchr(sink->target, '/');
    Text draft = {0};
    text_add_bytes(&draft, sink->target, slash ? (size_t)(slash + 1 - sink->target) : 0);
    text_add(&draft, ".pend-XXXXXX");
    char *path = text_take(&draft);
    const int descriptor = mkstemp(path);
    if (descriptor < 0) {
        const int cause = errno;
        memory_free(path);
        errno = cause;
        return NULL;
    }
    replace_draft(NULL, sink->draft = path);
    fchmod(descriptor, old ? old->st_mode & 0777 : new_file_mode());
    FILE *stream = fdopen(descriptor, "w");
    if (!stream)
        close(descriptor);
    return stream;
}

static bool is_open_as(FILE *stream, const struct stat *file)
{
    struct stat open;
    return fstat(fileno(stream), &open) == 0 && open.st_dev == file->st_dev &&
           open.st_ino == file->st_ino;
}

Status sink_open_file(Sink **out, const char *path)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    Sink *sink = sink_open_stream(NULL, path);
    if (exists && (is_open_as(stdout, &old) || is_open_as(stderr, &old))) {
        sink->stream = is_open_as(stdout, &old) ? stdout : stderr; /* as /dev/stdout is */
    } else {
        sink->owned = true;
        sink->stream = exists && !S_ISREG(old.st_mode) ? fopen(path, "w")
                                                       : open_draft(sink, exists ? &old : NULL);
    }
    if (!sink->stream)
        return sink_close(sink, write_failure(sink));
    *out = sink;
    return OK;
}

void sink_on_write(Sink *sink, void (*notice)(void *context), void *context)
{
    sink->notice = notice;
    sink->context = context;
}

Status sink_write(Sink *sink, const char *bytes, size_t length)
{
    if (sink->notice)
        sink->notice(sink->context);
    return length == 0 || fwrite(bytes, 1, length, sink->stream) == length ? OK
                                                                           : write_failure(sink);
}

Status sink_close(Sink *sink, Status outcome)
{
    if (!outcome && sink->draft)
        outcome = budget_check();
    if (sink->stream && (sink->owned ? fclose : fflush)(sink->stream) != 0 && !outcome)
        outcome = write_failure(sink);
    if (sink->stream && !sink->owned)
        clearerr(sink->stream);
    if (sink->draft) {
        if (!outcome && rename(sink->draft, sink->target) != 0)
            outcome = write_failure(sink);
        if (outcome)
            unlink(sink->draft);
        replace_draft(sink->draft, NULL);
    }
    memory_free(sink->name);
    memory_free(sink->target);
    memory_free(sink->draft);
    memory_free(sink);
    return outcome;
}
