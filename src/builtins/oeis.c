#include "builtins/library.h"

static const Builtin builtins[] = {
    {0},
};

const Topic oeis_topic = {.name = "oeis", .title = "oeis", .builtins = builtins};
