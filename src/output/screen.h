/* What the terminal behind a stream can do. */
#ifndef PEND_OUTPUT_SCREEN_H
#define PEND_OUTPUT_SCREEN_H

#include <stdbool.h>
#include <stdio.h>

/* Only on a terminal that is not dumb, and not where NO_COLOR is set to anything. */
bool screen_has_colour(FILE *stream);

/* Its size as it is now; 80 by 24 where it does not say. */
size_t screen_columns(FILE *stream);
size_t screen_rows(FILE *stream);

#endif
