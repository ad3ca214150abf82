#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic statements_topic = {.name = "statements", .title = "statements", .builtins = builtins};
