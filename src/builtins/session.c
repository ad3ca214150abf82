#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic session_topic = {.name = "session", .title = "session", .builtins = builtins};
