#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic spectrum_topic = {.name = "spectrum", .title = "spectrum", .builtins = builtins};
