/* Help on the words of the language that are not built-ins. The records have no `run`. */
#ifndef PEND_HELP_SYNTAX_H
#define PEND_HELP_SYNTAX_H

#include "lang/builtin.h"

extern const Topic syntax_topic, symbols_topic;

/* The record that covers a word or sign with none of its own: "if" for "else". Else `word`. */
const char *syntax_entry_for(const char *word);

#endif
