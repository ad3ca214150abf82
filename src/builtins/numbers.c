#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic numbers_topic = {.name = "numbers", .title = "numbers", .builtins = builtins};
