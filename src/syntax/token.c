/* Lists of tokens, and the spelling inside one. */
#include "syntax/token.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

void tokens_add(Tokens *tokens, int kind, Span span, char *text)
{
    tokens->items = memory_grow(tokens->items, &tokens->capacity, tokens->count + 1, sizeof(Token));
    Token *token = &tokens->items[tokens->count++];
    token->kind = kind;
    token->span = span;
    token->text = text;
}

void tokens_clear(Tokens *tokens)
{
    for (size_t i = 0; i < tokens->count; i++)
        memory_free(tokens->items[i].text);
    memory_free(tokens->items);
    *tokens = (Tokens){0};
}

/* The lexer has matched it, so it is well formed. */
static uint32_t next_character(const char **at)
{
    uint32_t code = 0;
    *at += utf8_decode(&code, *at, SIZE_MAX);
    return code;
}

static const char *letter_name(uint32_t code)
{
    static const char *const names[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    if (code >= 0x3B1 && code <= 0x3C9)
        return names[code - 0x3B1];
    if (code == 0x127 || code == 0x210F || code == 0x2113)
        return code == 0x2113 ? "ell" : "hbar";
    return code == 0x3D1 ? "theta" : code == 0x3D5 ? "phi" : code == 0x3F5 ? "epsilon" : NULL;
}

static char subscript_character(uint32_t code)
{
    if (code >= 0x2080 && code <= 0x2089)
        return "0123456789"[code - 0x2080];
    return (char)(code == 0x2099 ? 'n' : code == 0x2096 ? 'k' : code == 0x1D62 ? 'i' : 0);
}

char *token_name(const char *begin, const char *end)
{
    Text name = {0};
    for (bool lowered = false; begin < end;) {
        const uint32_t code = next_character(&begin);
        const char subscript = subscript_character(code);
        if (subscript && !lowered)
            text_add_char(&name, '_');
        lowered = subscript != 0;
        if (letter_name(code))
            text_add(&name, letter_name(code));
        else
            text_add_char(&name, (char)(subscript ? subscript : (char)code));
    }
    return text_take(&name);
}

char *token_superscript(const char *begin, const char *end)
{
    Text digits = {0};
    while (begin < end) {
        /* The low bits of each superscript digit are its value, but for U+00B9, the 1. */
        const uint32_t code = next_character(&begin);
        text_add_char(&digits, "0123456789--"[code == 0xB9 ? 1 : code & 0xF]);
    }
    return text_take(&digits);
}

char *token_string(const char *begin, const char *end)
{
    static const char escapes[] = "\"\\nt", meanings[] = "\"\\\n\t";
    Text text = {0};
    for (; begin < end; begin++) {
        const char *escape = *begin == '\\' && begin + 1 < end ? strchr(escapes, begin[1]) : NULL;
        text_add_bytes(&text, escape ? &meanings[escape - escapes] : begin, 1);
        begin += escape != NULL;
    }
    return text_take(&text);
}
