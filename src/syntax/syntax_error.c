/* The wording of syntax errors. */
#include "syntax/token.h"

#include "grammar/parser.h"

/* The innermost bracket that is still open at `index`, or NULL. */
static const Token *open_bracket(const Tokens *tokens, size_t index)
{
    for (long depth = 0; index-- > 0;) {
        depth += token_closes(tokens->items[index].kind) - token_opens(tokens->items[index].kind);
        if (depth < 0)
            return &tokens->items[index];
    }
    return NULL;
}

static void add_hint(Text *message, const Tokens *tokens, size_t index,
                     const Vocabulary *vocabulary)
{
    const Token *token = &tokens->items[index];
    const int before = index ? token[-1].kind : '\n', earlier = index > 1 ? token[-2].kind : '\n';
    const bool operand =
        token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token->kind == TOKEN_STRING;
    if (operand && before == TOKEN_NAME && (earlier == '\n' || earlier == ';' || earlier == '{')) {
        const char *near = vocabulary->near_verb(vocabulary->context, token[-1].text);
        text_printf(message, ", since %.40s is not a command", token[-1].text);
        if (near)
            text_printf(message, "; did you mean %s?", near);
    } else if (operand && (before == TOKEN_NAME || before == TOKEN_NUMBER || before == ')')) {
        text_add(message, "; a product needs *, and arguments need a comma between them");
    } else if (token->kind == '=') {
        text_add(message, "; == compares");
    } else if (token->kind == '{' && token_wants_operand(before)) {
        text_add(message, "; a list is written in [ ]");
    }
}

Status syntax_failure(const Source *source, const Tokens *tokens, size_t index,
                      const char *expected, const Vocabulary *vocabulary)
{
    const Token *token = &tokens->items[index], *open = open_bracket(tokens, index);
    Span span = token->span;
    Text message = {0};
    if (token->kind == TOKEN_INVALID) {
        text_add(&message, token->text);
    } else if (token->kind == TOKEN_END && open) {
        text_printf(&message, "this %c is never closed", open->kind);
        span = open->span;
    } else if (token->kind == TOKEN_END || token->kind == '\n') {
        text_add(&message, "the statement ends too early");
        span = index ? token[-1].span : span;
    } else {
        const size_t length = span.end - span.begin;
        text_printf(&message, "unexpected %.*s", length <= 40 ? (int)length : 4,
                    length <= 40 ? source->text + span.begin : "text");
        add_hint(&message, tokens, index, vocabulary);
        if (open && open->kind != '{') {
            text_printf(&message, " (inside the %c at ", open->kind);
            source_write_place(&message, source, open->span.begin);
            text_add(&message, ")");
        }
    }
    if (expected && token->kind != TOKEN_INVALID)
        text_printf(&message, "; expected %s", expected);
    Status status = fail_as(FAILURE_SYNTAX, "%s", text_string(&message));
    text_clear(&message);
    return source_blame(status, source, span);
}
