/* Drawing a figure through gnuplot. It gets no file name, and every text reaches it as octal
 * escapes, so nothing that a user wrote can act as a command. */
#ifndef PEND_OUTPUT_GNUPLOT_H
#define PEND_OUTPUT_GNUPLOT_H

#include "base/text.h"
#include "output/figure.h"

typedef enum { MEDIUM_SVG, MEDIUM_PNG, MEDIUM_PDF, MEDIUM_TERMINAL } Medium;

typedef struct {
    Medium medium;
    long width, height; /* in pixels, or in characters for a terminal; 0 to suit the figure */
    bool colour;        /* whether a terminal shows it */
} Canvas;

/* Appends the picture's bytes. Without gnuplot it fails, and says what to do. */
Status gnuplot_draw(Text *out, const Figure *figure, Canvas canvas);

#endif
