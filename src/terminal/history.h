/* The REPL's history, kept in $XDG_STATE_HOME/pend/history. Several REPLs may share the file.
 * Where it cannot be written, the history lasts only for this run. */
#ifndef PEND_TERMINAL_HISTORY_H
#define PEND_TERMINAL_HISTORY_H

void history_open(void);

/* An entry may have several lines. It is written at once, so that a crash loses nothing. */
void history_remember(const char *entry);

void history_close(void);

#endif
