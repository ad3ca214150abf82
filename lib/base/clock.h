/* Clocks, in seconds from an arbitrary start. */
#ifndef PEND_BASE_CLOCK_H
#define PEND_BASE_CLOCK_H

/* It never runs backwards. */
double clock_wall(void);

/* Of all the threads together. */
double clock_processor(void);

#endif
