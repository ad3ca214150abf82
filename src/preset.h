/* Variables that the command line sets. Each `setting` reads name=value. */
#ifndef PEND_PRESET_H
#define PEND_PRESET_H

#include "lang/interp.h"

/* The value is an expression, unless it can only be a path. It reports its own errors. */
RunResult preset_expression(Interp *in, const char *setting);

/* The value is a text, byte for byte. */
void preset_text(Interp *in, const char *setting);

#endif
