#include "output/screen.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool screen_has_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(refusal && *refusal) && kind && strcmp(kind, "dumb") != 0;
}

static struct winsize screen_size(FILE *stream)
{
    struct winsize size;
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0 || !size.ws_col || !size.ws_row)
        return (struct winsize){.ws_col = 80, .ws_row = 24};
    return size;
}

size_t screen_columns(FILE *stream)
{
    return screen_size(stream).ws_col;
}

size_t screen_rows(FILE *stream)
{
    return screen_size(stream).ws_row;
}
