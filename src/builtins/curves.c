#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic curves_topic = {.name = "curves", .title = "curves", .builtins = builtins};
