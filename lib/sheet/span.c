#include "sheet/span.h"

#include "base/utf8.h"

#include <string.h>

Span span_of(const char *string)
{
    return (Span){string, string + strlen(string)};
}

Span span_of_text(const Text *text)
{
    const char *start = text_string(text);
    return (Span){start, start + text->length};
}

size_t span_length(Span text)
{
    return (size_t)(text.end - text.start);
}

void span_append(Text *out, Span text)
{
    text_add_bytes(out, text.start, span_length(text));
}

Span span_trim(Span text)
{
    while (text.start < text.end && (unsigned char)*text.start <= ' ')
        text.start++;
    while (text.start < text.end && (unsigned char)text.end[-1] <= ' ')
        text.end--;
    return text;
}

bool span_take(Span *text, const char *word)
{
    const size_t length = strlen(word);
    const bool found = span_length(*text) >= length && memcmp(text->start, word, length) == 0;
    text->start += found ? length : 0;
    return found;
}

bool span_holds(Span text, const char *word)
{
    for (; (text.start = memchr(text.start, *word, span_length(text))); text.start++)
        if (span_take(&text, word))
            return true;
    return false;
}

uint32_t span_take_character(Span *text)
{
    uint32_t code = (unsigned char)*text->start;
    const size_t length = code < 0x80 ? 1 : utf8_decode(&code, text->start, span_length(*text));
    text->start += length ? length : 1;
    if (!length)
        return 0xFFFD;
    if (code >= 0xFF01 && code <= 0xFF5E)
        return code - 0xFF01 + '!';
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2014))
        return '-';
    if (code == 0x3000 || code == 0x200B)
        return ' ';
    return code;
}
