#include "base/text.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void text_clear(Text *text)
{
    memory_free(text->bytes);
    *text = (Text){0};
}

const char *text_string(const Text *text)
{
    if (!text->bytes)
        return "";
    text->bytes[text->length] = '\0';
    return text->bytes;
}

char *text_take(Text *text)
{
    *text_reserve(text, 0) = '\0';
    char *string = text->bytes;
    *text = (Text){0};
    return string;
}

void text_truncate(Text *text, size_t length)
{
    if (length < text->length)
        text->length = length;
}

char *text_reserve(Text *text, size_t extra)
{
    text->bytes = memory_grow(text->bytes, &text->capacity, text->length + extra + 1, 1);
    return text->bytes + text->length;
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    if (length)
        memcpy(text_reserve(text, length), bytes, length);
    text->length += length;
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char c)
{
    *text_reserve(text, 1) = c;
    text->length++;
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    if (length > 0) {
        vsnprintf(text_reserve(text, (size_t)length), (size_t)length + 1, format, again);
        text->length += (size_t)length;
    }
    va_end(again);
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

char *text_format(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_take(&text);
}
