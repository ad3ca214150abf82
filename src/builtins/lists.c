#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic lists_topic = {.name = "lists", .title = "lists", .builtins = builtins};
