#include "workbook/xml.h"

#include "base/budget.h"
#include "workbook/library.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH_MOST = 200 };

/* clang-format off */
#define FUNCTIONS(X) \
    X(XML_ParserCreate) X(XML_ParserFree) \
    X(XML_SetUserData) X(XML_SetElementHandler) \
    X(XML_SetCharacterDataHandler) X(XML_SetStartDoctypeDeclHandler) \
    X(XML_Parse) X(XML_StopParser)
/* clang-format on */

static struct {
    FUNCTIONS(LIBRARY_MEMBER)
} api;

typedef struct {
    XML_Parser parser;
    XmlVisitor *visit;
    void *context;
    Text text;
    int depth;
    Status status;
} Parse;

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void on_element(Parse *parse, const char *name, const char **attributes)
{
    parse->depth += attributes ? 1 : -1;
    if (!parse->status)
        parse->status = budget_stopped()
                            ? budget_check()
                            : parse->visit(parse->context,
                                           &(Element){local_name(name), attributes, &parse->text});
    if (parse->status || parse->depth > DEPTH_MOST)
        api.XML_StopParser(parse->parser, XML_FALSE);
}

static void on_start(void *parse, const char *name, const char **attributes)
{
    on_element(parse, name, attributes);
}

static void on_end(void *parse, const char *name)
{
    on_element(parse, name, NULL);
}

static void on_text(void *parse, const char *text, int length)
{
    text_add_bytes(&((Parse *)parse)->text, text, (size_t)length);
}

/* No workbook has one, and its entities could expand past the limit. */
static void on_doctype(void *parse, const char *name, const char *system, const char *public_id,
                       int has_subset)
{
    (void)name, (void)system, (void)public_id, (void)has_subset;
    api.XML_StopParser(((Parse *)parse)->parser, XML_FALSE);
}

Status xml_read(const Member *member, XmlVisitor *visit, void *context)
{
    static const Symbol symbols[] = {FUNCTIONS(LIBRARY_SYMBOL)};
    TRY(library_load(EXPAT_FILE, "libexpat1-dev", symbols, sizeof symbols / sizeof *symbols));
    Parse parse = {.parser = api.XML_ParserCreate(NULL), .visit = visit, .context = context};
    if (!parse.parser)
        return fail_as(FAILURE_LIMIT, "there is no memory left to read it");
    api.XML_SetUserData(parse.parser, &parse);
    api.XML_SetElementHandler(parse.parser, on_start, on_end);
    api.XML_SetCharacterDataHandler(parse.parser, on_text);
    api.XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
    const Text *contents = &member->contents;
    if (api.XML_Parse(parse.parser, text_string(contents), (int)contents->length, XML_TRUE) !=
            XML_STATUS_OK &&
        !parse.status)
        parse.status = fail("the workbook is damaged: its part %s is no sound XML; save it again, "
                            "or export the data as CSV",
                            member->name);
    api.XML_ParserFree(parse.parser);
    text_clear(&parse.text);
    return parse.status;
}

bool xml_starts(const Element *element, const char *name)
{
    return element->attributes && strcmp(element->name, name) == 0;
}

bool xml_ends(const Element *element, const char *name)
{
    return !element->attributes && strcmp(element->name, name) == 0;
}

const char *xml_attribute(const Element *element, const char *name)
{
    for (const char **pair = element->attributes; pair && *pair; pair += 2)
        if (strcmp(local_name(pair[0]), name) == 0)
            return pair[1];
    return "";
}

uint32_t xml_number(const char *text, uint32_t otherwise)
{
    if (!is_digit(*text))
        return otherwise;
    const unsigned long long number = strtoull(text, NULL, 10);
    return number > UINT32_MAX ? UINT32_MAX : (uint32_t)number;
}
