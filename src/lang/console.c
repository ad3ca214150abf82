/* The interpreter's way to its host: results, diagnostics and files. */
#include "lang/state.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void before_output(const Interp *in)
{
    if (in->host.before_output)
        in->host.before_output(in->host.context);
}

Notation interp_notation(const Interp *in, Dialect dialect)
{
    return (Notation){.dialect = dialect,
                      .digits = in->digits,
                      .symbols = (const char *const *)in->symbols,
                      .symbol_count = in->symbol_count};
}

Status interp_open_output(Interp *in, const char *path, Sink **out)
{
    if (!path && in->host.write) {
        *out = sink_open_writer(in->host.write, in->host.context);
        return OK;
    }
    if (!path) {
        *out = sink_open_stream(in->host.out, "standard output");
        sink_on_write(*out, in->host.before_output, in->host.context);
        return OK;
    }
    TRY(interp_expand_path(in, path, &path));
    return sink_open_file(out, path);
}

Status interp_print(Interp *in, const char *line)
{
    Sink *sink = NULL;
    TRY(interp_open_output(in, NULL, &sink));
    Status status = sink_write(sink, line, strlen(line));
    return sink_close(sink, status ? status : sink_write(sink, "\n", 1));
}

Status interp_show_text(Interp *in, const char *text)
{
    if (!in->host.show)
        return interp_print(in, text);
    before_output(in);
    return in->host.show(in->host.context, text);
}

Status interp_show(Interp *in, const char *label, Value *value)
{
    remember_result(in, value);
    if (in->host.result)
        return in->host.result(in->host.context, label, value);
    Text line = {0};
    if (label)
        text_printf(&line, "%s = ", label);
    const Notation notation = interp_notation(in, DIALECT_PEND);
    Status status = notation_write(&line, value, &notation);
    if (!status)
        status = interp_show_text(in, text_string(&line));
    text_clear(&line);
    return status;
}

/* A message may quote a file, whose control characters must not reach the terminal. */
static void write_diagnostic(Interp *in, const char *place, const char *kind, const char *colour,
                             const char *message, const char *excerpt)
{
    if (in->host.diagnose) {
        in->host.diagnose(in->host.context, kind, message, place, excerpt);
        return;
    }
    Text line = {0};
    const bool coloured = in->host.colour;
    text_printf(&line, "%s: %s%s:%s ", place ? place : "pend", coloured ? colour : "", kind,
                coloured ? "\033[0m" : "");
    for (const char *c = message; *c; c++)
        text_add_bytes(&line, (unsigned char)*c < ' ' && *c != '\n' && *c != '\t' ? "?" : c, 1);
    before_output(in);
    fprintf(in->host.err, "%s\n", text_string(&line));
    if (excerpt)
        fprintf(in->host.err, "%s\n", excerpt);
    text_clear(&line);
}

void report_failure(Interp *in, const Failure *failure)
{
    write_diagnostic(in, failure->place, "error", "\033[1;31m", failure->message, failure->excerpt);
}

typedef enum { REMARK_NOTE, REMARK_NOTE_ONCE, REMARK_WARNING } Remark;

/* The format is the key, so that a loop does not repeat a remark with each new number. */
static bool is_repeat(Interp *in, const char *format, const char *message)
{
    const char *key = strcmp(format, "%s") == 0 ? message : format;
    if (strstr(text_string(&in->warnings), key))
        return true;
    text_printf(&in->warnings, "%s\n", key);
    return false;
}

static void remark(Interp *in, Remark kind, const char *format, va_list arguments)
{
    const bool warning = kind == REMARK_WARNING;
    Text message = {0}, place = {0};
    text_vprintf(&message, format, arguments);
    if (in->host.remark) {
        in->host.remark(in->host.context, warning, text_string(&message));
    } else if ((warning || !in->host.quiet) &&
               (kind == REMARK_NOTE || !is_repeat(in, format, text_string(&message)))) {
        if (in->statement)
            source_write_place(&place, in->statement->source, in->statement->span.begin);
        write_diagnostic(in, in->statement ? text_string(&place) : NULL,
                         warning ? "warning" : "note", warning ? "\033[1;35m" : "\033[1;36m",
                         text_string(&message), NULL);
    }
    text_clear(&message);
    text_clear(&place);
}

void interp_note(Interp *in, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(in, REMARK_NOTE, format, arguments);
    va_end(arguments);
}

void interp_note_once(Interp *in, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(in, REMARK_NOTE_ONCE, format, arguments);
    va_end(arguments);
}

void interp_warn(Interp *in, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(in, REMARK_WARNING, format, arguments);
    va_end(arguments);
}

const char *interp_script_folder(const Interp *in)
{
    return text_string(&in->folder);
}

static const char *joined(const char *folder, const char *path)
{
    return value_new(VALUE_TEXT)->text = text_format("%s%s", folder, path);
}

Status interp_expand_path(const Interp *in, const char *path, const char **out)
{
    if (in->host.no_files)
        return fail("files are switched off here");
    if (!*path)
        return fail("the file name is empty");
    const char *home = getenv("HOME");
    *out = home && strncmp(path, "~/", 2) == 0 ? joined(home, path + 1) : path;
    return OK;
}

Status interp_find_file(Interp *in, const char *path, const char **out)
{
    TRY(interp_expand_path(in, path, out));
    if (**out == '/' || access(*out, F_OK) == 0)
        return OK;
    const char *beside = joined(interp_script_folder(in), path);
    *out = access(beside, F_OK) == 0 ? beside : path;
    return OK;
}
