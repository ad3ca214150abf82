#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic checks_topic = {.name = "checks", .title = "checks", .builtins = builtins};
