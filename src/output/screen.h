/* What the terminal behind a stream can do. */
#ifndef PEND_TERMINAL_TERMINAL_H
#define PEND_TERMINAL_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

/* Only on a terminal that is not dumb, and not where NO_COLOR is set to anything. */
bool terminal_has_colour(FILE *stream);

/* Its size as it is now; 80 by 24 where it does not say. */
size_t terminal_columns(FILE *stream);
size_t terminal_rows(FILE *stream);

#endif
