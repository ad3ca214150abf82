#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic algebra_topic = {.name = "algebra", .title = "algebra", .builtins = builtins};
