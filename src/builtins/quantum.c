#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic quantum_topic = {.name = "quantum", .title = "quantum", .builtins = builtins};
