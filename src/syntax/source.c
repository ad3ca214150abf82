#include "syntax/source.h"

#include "base/memory.h"
#include "base/utf8.h"

Source *source_new(const char *name, const char *text, size_t length)
{
    Source *source = memory_new(1, sizeof *source);
    source->references = 1;
    source->name = memory_string(name);
    source->text = memory_substring(text, length);
    source->length = length;
    return source;
}

Source *source_retain(Source *source)
{
    source->references++;
    return source;
}

void source_release(Source *source)
{
    if (!source || --source->references > 0)
        return;
    for (size_t i = 0; i < source->node_count; i++) {
        if (source->release_notes)
            source->release_notes(source->nodes[i]);
        memory_free(source->nodes[i]->text);
        memory_free(source->nodes[i]->children);
        memory_free(source->nodes[i]);
    }
    memory_free(source->nodes);
    memory_free(source->name);
    memory_free(source->text);
    memory_free(source);
}

Node *node_new(Source *source, NodeKind kind, Span span, const char *text)
{
    Node *node = memory_new(1, sizeof *node);
    *node = (Node){.kind = kind, .span = span, .source = source, .depth = 1};
    node->text = text ? memory_string(text) : NULL;
    source->nodes =
        memory_grow(source->nodes, &source->node_capacity, source->node_count + 1, sizeof(Node *));
    return source->nodes[source->node_count++] = node;
}

void node_add(Node *node, Node *child)
{
    node->children = memory_grow(node->children, &node->capacity, node->count + 1, sizeof(Node *));
    node->children[node->count++] = child;
    if (child->depth >= node->depth)
        node->depth = (short)(child->depth + 1);
}

void node_spelling(Text *out, const Node *node)
{
    text_add_bytes(out, node->source->text + node->span.begin, node->span.end - node->span.begin);
}

static bool ends_line(const char *at)
{
    return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

void source_write_place(Text *out, const Source *source, size_t offset)
{
    size_t line = 1, column = 1;
    for (const char *at = source->text; at < source->text + offset; at++) {
        line += ends_line(at);
        column = ends_line(at) ? 1 : column + utf8_starts_character(*at);
    }
    text_printf(out, "%s:%zu:%zu", source->name, line, column);
}

/* The line around the span, cut to a window, and under it a caret. */
static void write_excerpt(Text *out, const Source *source, Span span)
{
    enum { REACH = 72 };
    const char *text = source->text;
    size_t from = span.begin, to = span.begin;
    while (from > 0 && !ends_line(text + from - 1) &&
           (span.begin - from < REACH || !utf8_starts_character(text[from])))
        from--;
    while (to < source->length && text[to] != '\n' && text[to] != '\r' &&
           (to - span.begin < REACH || !utf8_starts_character(text[to])))
        to++;
    text_add(out, "    ");
    for (size_t i = from; i < to; i++)
        text_add_bytes(out, (unsigned char)text[i] < ' ' ? " " : text + i, 1);
    text_add(out, "\n    ");
    for (size_t i = from; i < span.begin; i++)
        text_add(out, utf8_starts_character(text[i]) ? " " : "");
    text_add(out, "^");
    for (size_t i = span.begin + 1; i < span.end && i < to; i++)
        text_add(out, utf8_starts_character(text[i]) ? "~" : "");
}

void source_locate(Failure *failure, const Source *source, Span span)
{
    if (failure->place)
        return;
    Text text = {0};
    source_write_place(&text, source, span.begin);
    failure->place = text_take(&text);
    write_excerpt(&text, source, span);
    failure->excerpt = text_take(&text);
}
