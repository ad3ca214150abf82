#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic plots_topic = {.name = "plots", .title = "plots", .builtins = builtins};
