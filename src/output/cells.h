/* Single values as terms of a line, as fields of CSV (RFC 4180) and as JSON (RFC 8259). */
#ifndef PEND_OUTPUT_CELLS_H
#define PEND_OUTPUT_CELLS_H

#include "output/notation.h"

/* In pend's notation. */
Status cell_add_value(Text *out, const Value *value, const Notation *notation);

/* A guarded field gets an apostrophe in front. */
void csv_add_field(Text *out, const char *field, bool quoted, bool guarded);
bool csv_starts_formula(const char *text);
/* Whether it has a digit, and no sign that dates, times, amounts and numbers all lack. */
bool csv_looks_numeric(const char *text);
/* Whether a spreadsheet is likely to take what csv_add_text writes for one of those, or to split
 * it. */
bool csv_text_is_altered(const char *text);

/* A text that a spreadsheet would run as a formula gets an apostrophe in front. */
void csv_add_text(Text *out, const char *text);
/* Anything but a text is written in pend's notation. */
Status csv_add_value(Text *out, const Value *value, const Notation *notation);

/* Whether it is written as one, though perhaps with zeros in front. */
bool json_is_number(const char *text);
void json_add_text(Text *out, const char *text);
/* A number where every reader keeps it exactly: an integer below 2^53 in size. Else a string. */
void json_add_rational(Text *out, mpq_srcptr x);
/* Decimals that fit a double are numbers. Anything else that JSON has no kind for is a string in
 * pend's notation. */
Status json_add_scalar(Text *out, const Value *value, const Notation *notation);

#endif
