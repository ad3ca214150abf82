#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic motion_topic = {.name = "motion", .title = "motion", .builtins = builtins};
