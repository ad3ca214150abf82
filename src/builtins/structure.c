#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic structure_topic = {.name = "structure", .title = "structure", .builtins = builtins};
