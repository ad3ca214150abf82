#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic periods_topic = {.name = "periods", .title = "periods", .builtins = builtins};
