/* Errors as values. A Status is OK, or owns a message that its receiver passes on or frees. */
#ifndef PEND_BASE_STATUS_H
#define PEND_BASE_STATUS_H

#include <stddef.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef enum {
    FAILURE_ERROR,     /* bad input, or a check that failed */
    FAILURE_SYNTAX,    /* text that is not in the language */
    FAILURE_PRECISION, /* too few terms or digits were known; more might succeed */
    FAILURE_LIMIT,     /* past a limit on memory or size */
    FAILURE_INTERRUPT, /* Ctrl-C */
    FAILURE_QUIT,      /* not an error: unwinds to the top */
} FailureKind;

typedef struct {
    FailureKind kind;
    char *message; /* what and why: lower case, no full stop */
    char *place;   /* "file:line:column", once the interpreter has added it */
    char *excerpt; /* that line, and a caret under the place */
} Failure;

typedef Failure *Status;

#define OK NULL

/* Returns a failure at once. Only for functions that hold nothing to clear. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status tried = (call);                                                                     \
        if (tried)                                                                                 \
            return tried;                                                                          \
    } while (0)

Status fail(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
Status fail_as(FailureKind kind, const char *format, ...) PRINTF_LIKE(2, 3)
    __attribute__((returns_nonnull));

/* Puts text before the message of a failure, and returns it. OK stays OK. */
Status status_prefix(Status status, const char *format, ...) PRINTF_LIKE(2, 3);

void status_free(Status status);

#endif
