/* Any value as the rows and the header of a CSV file. */
#ifndef PEND_OUTPUT_CSV_TABLE_H
#define PEND_OUTPUT_CSV_TABLE_H

#include "value/value.h"

/* *header is a list of texts, or NULL. Fails where records differ in their fields. */
Status csv_table(Value **rows, Value **header, Value *value);

#endif
