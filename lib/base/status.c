#include "base/status.h"

#include "base/memory.h"
#include "base/text.h"

Status failure_new(FailureKind kind, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    Status status = memory_new(1, sizeof *status);
    *status = (Failure){.kind = kind, .message = text_take(&message)};
    return status;
}

Status status_prefix(Status status, const char *format, ...)
{
    if (!status || status->kind == FAILURE_INTERRUPT)
        return status;
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_add(&message, status->message);
    memory_free(status->message);
    status->message = text_take(&message);
    return status;
}

void status_free(Status status)
{
    if (!status)
        return;
    memory_free(status->message);
    memory_free(status->place);
    memory_free(status->excerpt);
    memory_free(status);
}
