/* What signals do. None of them leaves a partial file. */
#ifndef PEND_SIGNALS_H
#define PEND_SIGNALS_H

#include <stdbool.h>

enum { EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };

/* What Ctrl-C means. Outside the prompt it raises the budget's flag, and a second one exits. */
typedef enum {
    INTERRUPT_SCRIPT,    /* it also exits where the work has not stopped a second later */
    INTERRUPT_STATEMENT, /* it waits, since exiting would lose the REPL's state */
    INTERRUPT_PROMPT,    /* it is only noted */
} InterruptMode;

/* A closed pipe and a limit on file size become failures of the write. */
void signals_install(void);

/* It also forgets any Ctrl-C so far. */
void signals_set_mode(InterruptMode mode);
bool signals_interrupted(void);

#endif
