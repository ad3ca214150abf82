#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic elliptic_topic = {.name = "elliptic", .title = "elliptic", .builtins = builtins};
