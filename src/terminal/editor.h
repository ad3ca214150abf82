/* Reading a line from the terminal, with GNU Readline. There is one editor. */
#ifndef PEND_TERMINAL_EDITOR_H
#define PEND_TERMINAL_EDITOR_H

#include "base/text.h"
#include "terminal/completion.h"

#include <stdio.h>

typedef enum { INPUT_LINE, INPUT_CANCELLED, INPUT_END } InputResult;

/* It draws on `screen`, and completes the names of `in`. */
void editor_open(const Interp *in, FILE *screen);

/* Appends a line to `entry`, which holds the earlier lines of the statement, if any.
 * Ctrl-C cancels, and Ctrl-D is the end. */
InputResult editor_read(Text *entry);

#endif
