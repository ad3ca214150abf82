#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic oscillator_topic = {.name = "oscillator", .title = "oscillator", .builtins = builtins};
