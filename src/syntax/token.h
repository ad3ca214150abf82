/* From text to tokens to a tree. */
#ifndef PEND_SYNTAX_TOKEN_H
#define PEND_SYNTAX_TOKEN_H

#include "syntax/source.h"

typedef struct {
    int kind; /* a character, or a TOKEN_ of grammar/parser.y */
    Span span;
    char *text; /* of a name, number or string; for TOKEN_INVALID, what is wrong */
} Token;

typedef struct {
    Token *items;
    size_t count, capacity;
} Tokens;

static inline bool token_opens(int kind)
{
    return kind == '(' || kind == '[' || kind == '{';
}

static inline bool token_closes(int kind)
{
    return kind == ')' || kind == ']' || kind == '}';
}

/* Whether a line goes on after a token of this kind. */
bool token_wants_operand(int kind);

/* Takes over `text`, which may be NULL. */
void tokens_add(Tokens *tokens, int kind, Span span, char *text);
void tokens_clear(Tokens *tokens);

/* grammar/lexer.re: every token of the text; the last is TOKEN_END. */
void lex(Tokens *out, const char *text, size_t length);

/* The lexer's work on the inside of a token. Each result is for memory_free. */
/* A name with Greek letters, h-bar, ell and subscripts, in ASCII. */
char *token_name(const char *begin, const char *end);
/* A superscript, as an optional minus and digits. */
char *token_superscript(const char *begin, const char *end);
/* The text between quotes, with its escapes read. */
char *token_string(const char *begin, const char *end);

/* What the parser has to know of names. */
typedef struct {
    bool (*is_verb)(const void *context, const char *name);
    bool (*is_recent)(const void *context, const char *verb); /* see lang/builtin.h */
    bool (*is_hidden)(const void *context, const char *name);
    const char *(*near_verb)(const void *context, const char *name); /* or NULL */
    const void *context;
} Vocabulary;

/* Drops the line ends that end no statement, and marks each verb that begins one. That leaves a
 * grammar without conflicts, in which no verb is a reserved word. */
void tokens_find_statements(Tokens *tokens, const Source *source, const Vocabulary *vocabulary);

/* Whether the tokens stop inside brackets, or after an operator or comma. */
bool tokens_need_more(const Tokens *tokens);

/* grammar/parser.y: the block of all statements. */
Status parse(Node **out, Source *source, const Vocabulary *vocabulary);

/* Says why the token at `index` cannot stand there. `expected` may be NULL. */
Status syntax_failure(const Source *source, const Tokens *tokens, size_t index,
                      const char *expected, const Vocabulary *vocabulary);

#endif
