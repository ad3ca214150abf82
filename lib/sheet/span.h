/* A stretch of a text that someone else owns. */
#ifndef PEND_SHEET_SPAN_H
#define PEND_SHEET_SPAN_H

#include "base/text.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *start, *end;
} Span;

Span span_of(const char *string);
Span span_of_text(const Text *text);
Span span_trim(Span text);
size_t span_length(Span text);
void span_append(Text *out, Span text);
/* Takes the word off the start of the text, if it is there. */
bool span_take(Span *text, const char *word);
bool span_holds(Span text, const char *word);

/* Takes one character off a UTF-8 text that is not empty. Full-width forms, and the dashes and
 * spaces of typesetting, come back as ASCII. */
uint32_t span_take_character(Span *text);

static inline bool is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

/* In ASCII. */
static inline bool is_letter(char c)
{
    return (unsigned char)((c | 0x20) - 'a') < 26;
}

#endif
