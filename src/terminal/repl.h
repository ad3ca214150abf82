/* The read-evaluate-print loop. */
#ifndef PEND_TERMINAL_REPL_H
#define PEND_TERMINAL_REPL_H

#include "lang/interp.h"

/* Where standard output is a terminal, wraps and shortens results from now on.
 * The host's context must be `in`. */
void repl_fit_results(Interp *in);

/* Runs standard input a statement at a time, going on after any error, until `quit` or its end.
 * Prompts, editing and history are for a terminal only. */
RunResult repl_run(Interp *in);

#endif
