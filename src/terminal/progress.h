/* The progress line of a long job, on standard error. */
#ifndef PEND_TERMINAL_PROGRESS_H
#define PEND_TERMINAL_PROGRESS_H

/* Where standard error is a terminal, shows each job of budget_progress once it is a second old. */
void progress_install(void);

/* Erases the line, to make way for output. Safe in any thread. */
void progress_clear(void);

/* Also forgets the job, which an error may have left unfinished. */
void progress_end(void);

#endif
