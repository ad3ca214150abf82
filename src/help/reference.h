/* The reference page of the manual, made from the records of the built-ins. */
#ifndef PEND_HELP_REFERENCE_H
#define PEND_HELP_REFERENCE_H

#include "lang/builtin.h"

/* Appends it as Markdown: a `##` heading for each topic, and a `###` for each name. */
void reference_write(Text *out, const Topic *const *topics);

#endif
