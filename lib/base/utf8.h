/* Characters in UTF-8. */
#ifndef PEND_BASE_UTF8_H
#define PEND_BASE_UTF8_H

#include "base/text.h"

#include <stdint.h>

static inline bool utf8_is_character(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/* False for a byte that continues one. */
static inline bool utf8_starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

/* The length of the character at `bytes`, or 0 where it is not well formed. It reads at most `room`
 * >= 1 bytes, and none past a NUL. */
size_t utf8_decode(uint32_t *code, const char *bytes, size_t room);
bool utf8_is_valid(const char *bytes, size_t length);
/* Writes 1 to 4 bytes, without a NUL, and returns their number. */
size_t utf8_encode(char *out, uint32_t code);
void utf8_add(Text *out, uint32_t code);

#endif
