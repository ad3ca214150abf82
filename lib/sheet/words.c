#include "sheet/words.h"

#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

typedef enum { CLASS_SPACE, CLASS_LETTER, CLASS_DIGIT, CLASS_SIGN } CharacterClass;

enum { DEGREE_SIGN = 0xB0, PLUS_MINUS = 0xB1 };

static bool is_capital(uint32_t code)
{
    return code >= 'A' && code <= 'Z';
}

static uint32_t fold(uint32_t code)
{
    static const char latin[] = "aaaaaaaceeeeiiiidnooooo ouuuuyps";
    static const uint16_t same[][2] = {
        {'[', '('},           {'{', ' '},   {']', ')'},    {0xB2, '2'},    {0xB5, 'u'},
        {0x3BC, 'u'},         {0xA0, ' '},  {0x202F, ' '}, {0x3D1, 0x3B8}, {0x3D5, 0x3C6},
        {0xBA, DEGREE_SIGN},  {0x105, 'a'}, {0x10D, 'c'},  {0x10C, 'c'},   {0x131, 'i'},
        {0x2DA, DEGREE_SIGN}, {0xB7, ' '},  {0x207B, ' '}, {0xB9, '1'}};
    for (size_t i = 0; i < sizeof same / sizeof *same; i++)
        if (code == same[i][0])
            return same[i][1];
    if (code >= 0xC0 && code <= 0xFF)
        return (unsigned char)latin[code & 0x1F];
    const bool greek = code >= 0x391 && code <= 0x3A9, cyrillic = code >= 0x410 && code <= 0x42F;
    return is_capital(code) || greek || cyrillic ? code + 0x20 : code;
}

static CharacterClass classify(uint32_t code)
{
    if (code >= '0' && code <= '9')
        return CLASS_DIGIT;
    if (code == DEGREE_SIGN || code == PLUS_MINUS || code == '(' || code == ')' || code == '/' ||
        code == ':')
        return CLASS_SIGN;
    return (code >= 'a' && code <= 'z') || code > 0xFF ? CLASS_LETTER : CLASS_SPACE;
}

static void append(char *word, uint32_t code)
{
    char *end = word + strlen(word);
    if (end - word <= WORD_BYTES - 4 && code <= 0xFFFF)
        end[utf8_encode(end, code)] = '\0';
}

void words_split(Words *out, Span text)
{
    out->count = 0;
    CharacterClass last = CLASS_SPACE;
    size_t small_letters = 0;
    while (text.start < text.end) {
        const uint32_t written = span_take_character(&text), code = fold(written);
        const CharacterClass class = classify(code);
        const bool hump = is_capital(written) && small_letters >= 2;
        if (class != CLASS_SPACE && (class != last || class == CLASS_SIGN || hump)) {
            if (out->count == WORDS_MOST)
                return;
            out->word[out->count++][0] = '\0';
        }
        if (class != CLASS_SPACE)
            append(out->word[out->count - 1], code);
        small_letters = written >= 'a' && written <= 'z' ? small_letters + 1 : 0;
        last = class;
    }
}

static bool entry_matches(const char *word, const char *entry, size_t length)
{
    if (entry[0] == '*') {
        for (; *word; word++)
            if (strncmp(word, entry + 1, length - 1) == 0)
                return true;
        return false;
    }
    if (entry[length - 1] == '*')
        return strncmp(word, entry, length - 1) == 0;
    return strncmp(word, entry, length) == 0 && !word[length];
}

bool word_in(const char *word, const char *list)
{
    while (*list) {
        const size_t length = strcspn(list, " ");
        if (entry_matches(word, list, length))
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

bool words_at(const Words *words, size_t i, const char *list)
{
    return i < words->count && word_in(words->word[i], list);
}

size_t words_find(const Words *words, size_t from, const char *list)
{
    while (from < words->count && !words_at(words, from, list))
        from++;
    return from;
}

bool words_hold(const Words *words, size_t from, size_t to, const char *list)
{
    return words_find(words, from, list) < to;
}

long words_number(const Words *words, size_t i)
{
    const bool is_number = i < words->count && is_digit(words->word[i][0]);
    return is_number && strlen(words->word[i]) <= 4 ? strtol(words->word[i], NULL, 10) : 0;
}

static bool holds_at(const Words *words, size_t at, const Words *part)
{
    for (size_t i = 0; i < part->count; i++)
        if (at + i >= words->count || strcmp(words->word[at + i], part->word[i]) != 0)
            return false;
    return part->count > 0;
}

Match words_match(Span text, const char *name)
{
    Span rest = text;
    if (*name && span_take(&rest, name) && !span_length(rest))
        return MATCH_EXACT;
    Words words, part;
    words_split(&words, text);
    words_split(&part, span_of(name));
    for (size_t at = 0; at < words.count; at++) {
        if (!holds_at(&words, at, &part))
            continue;
        const size_t end = at + part.count;
        if (at == 0 && end == words.count)
            return MATCH_WORDS;
        const bool starts = at == 0 || words_at(&words, at - 1, ":");
        const bool ends =
            end == words.count || words_at(&words, end, "( /") || words_number(&words, end);
        return starts && ends ? MATCH_NAME : MATCH_PART;
    }
    return MATCH_NONE;
}
