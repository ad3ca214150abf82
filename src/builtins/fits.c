#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic fits_topic = {.name = "fits", .title = "fits", .builtins = builtins};
