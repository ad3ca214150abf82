#include "help/reference.h"

#include "help/help.h"

#include <string.h>

/* The * of a formula must not become emphasis, nor its < a tag. */
static void add_prose(Text *out, const char *prose)
{
    bool in_code = false;
    for (const char *c = prose; *c; c++) {
        in_code ^= *c == '`';
        if (!in_code && strchr("*<\\$~", *c))
            text_add_char(out, '\\');
        text_add_char(out, *c);
    }
    text_add_char(out, '\n');
}

static void add_block(Text *out, const char *tag, const char *lines)
{
    size_t length = strlen(lines);
    while (length && lines[length - 1] == '\n')
        length--;
    text_printf(out, "\n```%s\n%.*s\n```\n", tag, (int)length, lines);
}

static void add_entry(Text *out, const Builtin *builtin)
{
    text_printf(out, "\n### %s\n", builtin->name);
    add_block(out, "text", builtin->usage);
    text_add_char(out, '\n');
    add_prose(out, builtin->help);
    Text options = {0};
    if (help_add_options(&options, builtin))
        text_printf(out, "\nOptions: `%s`.\n", text_string(&options));
    text_clear(&options);
    add_block(out, "pend", builtin->example);
}

static void add_topic(Text *out, const Topic *topic)
{
    text_printf(out, "\n## %s\n", topic->title);
    if (topic->explain) {
        Text lines = {0};
        topic->explain(&lines);
        add_block(out, "text", text_string(&lines));
        text_clear(&lines);
    }
    for (const Builtin *builtin = topic->builtins; builtin->name; builtin++)
        add_entry(out, builtin);
}

void reference_write(Text *out, const Topic *const *topics)
{
    text_add(out, "# Reference\n"
                  "\n"
                  "Every built-in name, as `help NAME` gives it. `make reference` writes this page "
                  "from the table of built-ins.\n"
                  "\n"
                  "| topic | names |\n"
                  "| --- | --- |\n");
    const Topic *topic = NULL;
    for (size_t i = 0; (topic = help_topic_at(topics, i)); i++) {
        text_printf(out, "| %s |", topic->name);
        for (const Builtin *builtin = topic->builtins; builtin->name; builtin++)
            text_printf(out, " `%s`", builtin->name);
        text_add(out, " |\n");
    }
    for (size_t i = 0; (topic = help_topic_at(topics, i)); i++)
        add_topic(out, topic);
}
