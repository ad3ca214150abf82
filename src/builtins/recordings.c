#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic recordings_topic = {.name = "recordings", .title = "recordings", .builtins = builtins};
