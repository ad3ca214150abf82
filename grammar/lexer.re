/* The lexer, for re2c. It reads UTF-8, and takes what papers and word processors put in the place
 * of ASCII. The text ends with a NUL. */
#include "syntax/token.h"

#include "base/budget.h"
#include "base/memory.h"
#include "grammar/parser.h"

typedef struct {
    Tokens *out;
    const char *text, *start, *cursor;
} Lexer;

static bool add_text(Lexer *lexer, int kind, char *text)
{
    const Span span = {(size_t)(lexer->start - lexer->text), (size_t)(lexer->cursor - lexer->text)};
    tokens_add(lexer->out, kind, span, text);
    return true;
}

static bool add(Lexer *lexer, int kind)
{
    return add_text(lexer, kind, NULL);
}

static bool add_invalid(Lexer *lexer, const char *why)
{
    return add_text(lexer, TOKEN_INVALID, memory_string(why));
}

static char *slice(const char *begin, const char *end)
{
    return memory_substring(begin, (size_t)(end - begin));
}

static bool add_superscript(Lexer *lexer)
{
    char *digits = token_superscript(lexer->start, lexer->cursor);
    add(lexer, '^');
    if (*digits == '-')
        add(lexer, '-');
    add_text(lexer, TOKEN_NUMBER, memory_string(digits + (*digits == '-')));
    memory_free(digits);
    return true;
}

/* Reads one token or gap. Returns false at the end. */
static bool step(Lexer *lexer, const char *end)
{
    const char *marker = NULL, *from = NULL, *to = NULL;
    /*!stags:re2c format = "const char *@@ = NULL;"; */
    lexer->start = lexer->cursor;
    /*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = "lexer->cursor";
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    digit = [0-9];
    exponent = [eE] ([-+])? digit+;
    letter = [a-zA-Z_\u03b1-\u03c9\u03d1\u03d5\u03f5\u0127\u210f\u2113];
    subscript = [\u2080-\u2089\u2096\u2099\u1d62];
    superscript = [\u2070\u00b9\u00b2\u00b3\u2074-\u2079];
    space = [ \t\f\v\u00a0\u00ad\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff];
    inline = [^\x00\r\n];
    curly = [\u201c\u201d\u201e];
    curly_single = [\u2018\u2019];

    "\x00" {
        if (lexer->start != end)
            return add_invalid(lexer, "a NUL byte: this is not a text file");
        return false;
    }
    space+ | "#" inline* | "\\" "\r"? "\n" { return true; }
    "\r\n" | [\r\n\u2028\u2029] { return add(lexer, '\n'); }

    digit+ / ".." { return add_text(lexer, TOKEN_NUMBER, slice(lexer->start, lexer->cursor)); }
    (digit+ ("." digit*)? | "." digit+) exponent? {
        return add_text(lexer, TOKEN_NUMBER, slice(lexer->start, lexer->cursor));
    }
    "\u207b"? superscript+ { return add_superscript(lexer); }

    "for" { return add(lexer, TOKEN_FOR); }
    "in" { return add(lexer, TOKEN_IN); }
    "if" { return add(lexer, TOKEN_IF); }
    "else" { return add(lexer, TOKEN_ELSE); }
    "and" | "&&" { return add(lexer, TOKEN_AND); }
    "or" | "||" { return add(lexer, TOKEN_OR); }
    "not" { return add(lexer, TOKEN_NOT); }
    "true" { return add(lexer, TOKEN_TRUE); }
    "false" { return add(lexer, TOKEN_FALSE); }
    letter (letter | digit | subscript)* {
        return add_text(lexer, TOKEN_NAME, token_name(lexer->start, lexer->cursor));
    }

    ["] (inline \ ["\\] | "\\" inline)* ["] {
        return add_text(lexer, TOKEN_STRING, token_string(lexer->start + 1, lexer->cursor - 1));
    }
    curly @from (inline \ (curly | ["\\]) | "\\" inline)* @to (curly | ["]) {
        return add_text(lexer, TOKEN_STRING, token_string(from, to));
    }
    ['] (inline \ ['])* ['] {
        return add_text(lexer, TOKEN_STRING, slice(lexer->start + 1, lexer->cursor - 1));
    }
    curly_single @from (inline \ curly_single)* @to curly_single {
        return add_text(lexer, TOKEN_STRING, slice(from, to));
    }
    ["'] | curly | curly_single { return add_invalid(lexer, "this text has no closing quote on its line"); }

    "==" { return add(lexer, TOKEN_EQUAL); }
    "!" / "==" { return add(lexer, '!'); }
    "!=" | "\u2260" { return add(lexer, TOKEN_UNEQUAL); }
    "<=" | "\u2264" { return add(lexer, TOKEN_LESS_EQUAL); }
    ">=" | "\u2265" { return add(lexer, TOKEN_GREATER_EQUAL); }
    "!!" { return add(lexer, TOKEN_DOUBLE_FACTORIAL); }
    ".." { return add(lexer, TOKEN_RANGE); }
    "**" { return add(lexer, '^'); }
    [\u2010-\u2013\u2212] { return add(lexer, '-'); }
    [\u00b7\u00d7\u2217\u22c5] { return add(lexer, '*'); }
    [\u00f7\u2044\u2215] { return add(lexer, '/'); }
    [-+*/^!<>=,;.()[\]{}?] { return add(lexer, *lexer->start); }

    [^] { return add_invalid(lexer, "this character is not in the language"); }
    * { return add_invalid(lexer, "this byte is not UTF-8 text"); }
    */
}

void lex(Tokens *out, const char *text, size_t length)
{
    Lexer lexer = {out, text, text, text};
    while (!budget_stopped() && step(&lexer, text + length))
        continue;
    tokens_add(out, TOKEN_END, (Span){length, length}, NULL);
}
