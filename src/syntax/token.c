/* Lists of tokens, and the spelling inside one. */
#include "syntax/token.h"

#include "base/memory.h"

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

/* One character of UTF-8 that the lexer has matched, so at most three bytes and well formed. */
static uint32_t next_character(const char **at)
{
    uint32_t code = (unsigned char)*(*at)++;
    const int more = code < 0x80 ? 0 : code < 0xE0 ? 1 : 2;
    code &= more ? 0x3FU >> more : 0x7FU;
    for (int i = 0; i < more; i++)
        code = code << 6 | ((unsigned char)*(*at)++ & 0x3FU);
    return code;
}

static const char *greek_name(uint32_t code)
{
    static const char *const names[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    if (code >= 0x3B1 && code <= 0x3C9)
        return names[code - 0x3B1];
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
        if (greek_name(code))
            text_add(&name, greek_name(code));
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
