/* Sorting of plain numbers. */
#ifndef PEND_BASE_SORT_H
#define PEND_BASE_SORT_H

#include <stddef.h>

/* They rise afterwards. None may be NaN; `values` may be NULL where there are none. */
void sort_doubles(double *values, size_t count);

#endif
