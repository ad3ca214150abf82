#include "base/utf8.h"

size_t utf8_decode(uint32_t *code, const char *bytes, size_t room)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *c = (const unsigned char *)bytes;
    const size_t more = (size_t)(*c >= 0xC0) + (*c >= 0xE0) + (*c >= 0xF0);
    *code = *c;
    if (!more || *c > 0xF4 || more >= room)
        return *c < 0x80;
    *code &= 0x3FU >> more;
    for (size_t i = 1; i <= more; i++) {
        if (utf8_starts_character(bytes[i]))
            return 0;
        *code = *code << 6 | (c[i] & 0x3FU);
    }
    return *code >= least[more] && utf8_is_character(*code) ? more + 1 : 0;
}

bool utf8_is_valid(const char *bytes, size_t length)
{
    uint32_t code = 0;
    for (size_t at = 0, step = 0; at < length; at += step)
        if (!(step = utf8_decode(&code, bytes + at, length - at)))
            return false;
    return true;
}

size_t utf8_encode(char *out, uint32_t code)
{
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return (size_t)more + 1;
}

void utf8_add(Text *out, uint32_t code)
{
    char bytes[4];
    text_add_bytes(out, bytes, utf8_encode(bytes, code));
}
