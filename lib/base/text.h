/* A growing string. Start from {0}; text_string is always terminated. */
#ifndef PEND_BASE_TEXT_H
#define PEND_BASE_TEXT_H

#include "base/status.h"

#include <gmp.h>
#include <stdarg.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

void text_clear(Text *text);
const char *text_string(const Text *text) __attribute__((returns_nonnull));

/* Hands the string over, for memory_free, and leaves the text empty. */
char *text_take(Text *text) __attribute__((returns_nonnull));
void text_truncate(Text *text, size_t length);

/* Room for `extra` bytes and a terminator. The caller fills it and adds to `length`. */
char *text_reserve(Text *text, size_t extra) __attribute__((returns_nonnull));

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_char(Text *text, char c);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* A new string, for memory_free. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

#endif
